"""Toothed wheels on their links, and the meshes between them."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ....maths import space
from ....maths.arrays import Array
from ....messages import Message, message
from ....planar.geometry.meshes import Mesh
from ....planar.geometry.teeth import Toothing
from ...geometry.bevels import BevelMesh, ConeToothing
from ...geometry.worms import Worm, WormMesh
from ...pairs.gear import Gear
from ...pairs.parts import PARALLEL

# In modules: teeth that are off their place by more show it in the picture.
OFF = 0.02


@dataclass(eq=False)
class ToothedWheel:
    """One wheel, however many it meshes with. Places and the unit `axis` are in its link's frame.

    `origin` is a bevel gear's apex, and else on the axis, and `span` is where the teeth are: from
    that apex along the pitch cone, and else along the axis. `phase` is the bearing of a tooth's
    middle, or of a thread's at the origin, in `space.axes_about(axis)`. A worm's wheel has a
    `WormMesh` for its teeth, and a space there.
    """

    link: str
    # The place that the file gives as its centre.
    named: Array
    origin: Array
    axis: Array
    teeth: Toothing | ConeToothing | Worm | WormMesh
    span: tuple[float, float]
    phase: float | None = None
    mates: list[str] = field(default_factory=list)


@dataclass(eq=False)
class Engagement:
    """`faults` say where the picture cannot be what the file asks for."""

    pair: Gear
    wheels: tuple[ToothedWheel, ToothedWheel]
    mesh: Mesh | BevelMesh | WormMesh
    faults: list[Message]

    @property
    def module(self) -> float:
        return self.mesh.first.module if isinstance(self.mesh, Mesh) else self.mesh.module


def wheels_meant(
    pair: Gear, side: int, place: Array, known: list[ToothedWheel]
) -> list[ToothedWheel]:
    """Those of the `known` wheels that a pair's side, with its centre at `place`, may mean."""
    return [
        each
        for each in known
        if each.link == pair.links[side]
        and each.teeth.count == pair.teeth[side]
        and np.array_equal(each.named, place)
        and space.length(np.cross(each.axis, pair.axes[side])) < PARALLEL
    ]


def doubled(pair: Gear, side: int) -> Message:
    return message(
        "the {teeth} teeth of {link} at {point} cannot suit both {other} and its other mate, so "
        "they are drawn as two wheels",
        teeth=pair.teeth[side],
        link=pair.links[side],
        point=pair.centres[side],
        other=pair.links[1 - side],
    )
