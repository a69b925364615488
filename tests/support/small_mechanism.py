"""A mechanism that is quick to build in Blender."""

import math

from centrode.addon.scene import rig
from centrode.kinematics_core.reading.writing import dumps

from .mechanisms import four_bar


def add_four_bar(scene, **view):
    """Flat, in four frames. Its crank is 30 long, starts at 0° and goes round in a second."""
    tables = four_bar(30, 120, 80, 100, angle=0) | {"name": "Four-bar"}
    tables["drive"][0]["speed"] = math.tau
    return rig.add(scene, dumps(tables | {"view": {"camera": "flat", **view}}), frames=4)
