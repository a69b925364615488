"""A spatial mechanism's solids, ready to be put into any pose."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....maths.arrays import Array
from ....spatial.solver.motion import Motion
from ...primitives import Solid
from ...shells import Shell
from ...solids.parts import OWN


@dataclass(frozen=True, eq=False)
class Fitting:
    """What moves with no one link, as the cross of a universal joint does. `pose` gives the place
    of its shells' origin, and their axes, for each frame."""

    key: str
    shells: tuple[Shell, ...]
    pose: Callable[[Motion], tuple[Array, Array]]


@dataclass(frozen=True, eq=False)
class Machine:
    """The shapes, which depend on the whole cycle but on no single frame."""

    # For each link, the ground too: its shells in the sketch's frame. `OWN` in an ink is its
    # colour.
    links: Mapping[str, tuple[Shell, ...]]
    # The height z of the floor.
    floor: float
    fittings: Sequence[Fitting] = ()
    # Links whose parts pass through each other, since nothing that was tried would avoid it.
    interferences: tuple[tuple[str, str], ...] = ()

    def posed(self, motion: Motion, inks: Mapping[str, str]) -> Iterator[Solid]:
        """A link's solid stands at its first point, and a point has an empty one."""
        for name, link in motion.mechanism.links.items():
            pose, ink = motion.of_link(name), inks[name]
            shells = tuple(
                replace(each, corners=each.corners - link.anchor, ink=each.ink.replace(OWN, ink))
                for each in self.links[name]
            )
            yield Solid(f"link:{name}", ink, (), pose.base[0], axes=pose.axes, shells=shells)
        for point in motion.mechanism.sketch:
            yield Solid(f"point:{point}", "steel", (), np.array(motion.position(point)))
        for fitting in self.fittings:
            place, axes = fitting.pose(motion)
            yield Solid(fitting.key, "steel", (), place, axes=axes, shells=fitting.shells)
