"""What the rest of the machine needs to know of a wheel."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....maths import space
from ....maths.arrays import Array
from ...shells import Shell
from .surfaces import counter_clockwise


@dataclass(frozen=True, eq=False)
class Wheel:
    """A gear, a worm, a rolling wheel or its track. Its `centre`, unit `axis` and `shells` are in
    its link's own frame. Below, z runs along the axis from the centre, and r is off the axis."""

    link: str
    centre: Array
    axis: Array
    shells: tuple[Shell, ...]
    # Corners r + iz of a counter-clockwise contour, whose body of revolution holds the shells.
    profile: Array
    # From which z to which a shaft may join it.
    hub: tuple[float, float]
    # The radius of the hole through the hub, which a shaft of its own link or another's axle fills.
    bore: float
    # The links that it is meant to touch.
    mates: tuple[str, ...]
    # A track on the ground may be a ring with no hub, which stands on its face of least z.
    is_track: bool = False


class Blank(NamedTuple):
    """A wheel about z, with the fields of a `Wheel`. Its `profile` may run either way."""

    shells: tuple[Shell, ...]
    profile: Array
    hub: tuple[float, float]
    bore: float

    def mounted(
        self, link: str, centre: Array, axis: Array, mates: Iterable[str], turn: float = 0.0
    ) -> Wheel:
        """With its x at the bearing `turn` in `space.axes_about(axis)`."""
        axes = space.turned(np.eye(3), turn, space.axes_about(axis))
        shells = tuple(each.placed(centre, axes) for each in self.shells)
        profile, touched = counter_clockwise(self.profile), tuple(dict.fromkeys(mates))
        return Wheel(link, centre, axis, shells, profile, self.hub, self.bore, touched)
