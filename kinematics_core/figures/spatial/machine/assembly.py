"""From a mechanism's motion to its machine."""

from __future__ import annotations

import numpy as np

from ....maths import space
from ....spatial.solver.motion import Motion
from ...shells import revolved
from ...solids.parts import OWN
from .model import Machine


def make_machine(sweep: Motion) -> Machine:
    """Each link is rods from its first point to its others."""
    mechanism = sweep.mechanism
    radius, links = 0.025 * mechanism.size, {}
    for name, link in mechanism.links.items():
        shells = []
        for place in link.shape.values():
            length = float(space.length(place - link.anchor))
            ends = np.array([-1j, 1 - 1j, 1 + 1j, 1j]) * radius + [0, 0, 1j * length, 1j * length]
            axes = space.axes_about(place - link.anchor) if length else np.eye(3)
            shells.append(revolved(ends, f"{OWN}.enamel").placed(link.anchor, axes))
        links[name] = tuple(shells)
    lowest = min(sweep.position(point)[:, 2].min() for point in mechanism.sketch)
    return Machine(links, float(lowest) - 4 * radius)
