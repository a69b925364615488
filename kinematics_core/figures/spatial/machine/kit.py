"""What the machine is put together from."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ....maths.arrays import Array
from ....spatial.model.pair import Pair
from ...shells import Shell
from .envelopes import beads_of, clusters_of, drum
from .model import Fitting
from .stock import cylinder
from .vectors import Line


@dataclass(frozen=True, eq=False)
class Part:
    """Something of a link that lies within its `drums`. Its shells are made only if it is chosen.
    Parts that have one of their `fits` in common are shaped to fit each other."""

    link: str
    drums: Array
    shells: Callable[[], Iterable[Shell]]
    fits: tuple[Hashable, ...] = ()

    @cached_property
    def beads(self) -> Array:
        return beads_of(self.drums)

    @cached_property
    def clusters(self) -> tuple[Array, list[Array]]:
        return clusters_of(self.beads)

    @cached_property
    def box(self) -> tuple[Array, Array]:
        places, radii = self.beads[:, :3], self.beads[:, 3:]
        return (places - radii).min(0), (places + radii).max(0)


def alone(make: Callable[[], Shell]) -> list[Shell]:
    return [make()]


def round_part(
    link: str,
    line: Line,
    span: tuple[float, float],
    radius: float,
    ink: str,
    *fits: Hashable,
    bore: float = 0.0,
) -> Part:
    drums = drum(line, *span, radius, bore)
    return Part(link, drums, lambda: [cylinder(line, *span, radius, ink, bore)], fits)


@dataclass(frozen=True, eq=False)
class Port:
    """Where a link's body takes hold of a joint: something round, about an axis.

    A bar may leave its side if it has a `radius`, and then starts at the radius `bore`. A rod may
    leave along the axis in any of the `senses`. With a `spread`, it stands for two bosses that far
    to either side, which need a yoke. One that `is_needed` gets a bar though its joint has others.
    """

    place: Array
    axis: Array
    radius: float = 0.0
    senses: tuple[int, ...] = ()
    bore: float = 0.0
    spread: float = 0.0
    is_needed: bool = False

    @property
    def line(self) -> Line:
        return Line(self.place, self.axis)


@dataclass(frozen=True, eq=False)
class Design:
    """One way to build a joint. A moving link may take hold at any of its `ports`, and the frame
    must hold all of its own. The `cost` says how much less good it looks than the best."""

    cost: float
    ports: Mapping[str, Sequence[Port]]
    make: Callable[[], Iterable[Part]]
    fittings: Callable[[], Iterable[Fitting]] = tuple
    # The free faces of the outermost bosses, each with its link and looking outwards.
    ends: Sequence[tuple[str, Line]] = ()

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        return tuple(self.make())


@dataclass(frozen=True, eq=False)
class Joint:
    """One or more pairs that are built as one thing, or a wheel or a marked point. `places` say
    roughly where it is on each of its links. No bar leads through one that `is_leaf`."""

    places: Mapping[str, Array]
    designs: Sequence[Design] = field(repr=False)
    is_leaf: bool = False
    pairs: Sequence[Pair] = ()


def stacked(*drums: Array) -> Array:
    return np.vstack(drums)
