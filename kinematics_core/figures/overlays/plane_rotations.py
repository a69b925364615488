"""Where ω and ε of a planar mechanism stand, square to its plane."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...maths import space
from ..anchors import on_link
from ..context import Context
from ..items import Item
from .instant_centres import default_links
from .rotations import Rotations, Spin

# In heights of the picture: a centre that strays further from its link is no place for a vector.
_NEAR = 0.6


class PlaneRotations(Rotations):
    context: Context

    def spin(self, link: str, against: str) -> Spin:
        """From the centre of rotation if that stays near, and else from the link's middle."""
        context, motion = self.context, self.context.motion
        own, other = motion.of_link(link), motion.of_link(against)
        centre, finite = motion.centre_of(link, against)
        place = context.middle(link)
        pins = [p for p in context.points_of(link) if p in context.points_of(against)]
        if pins:
            place = context.place(pins[0])
        elif (finite & (np.abs(centre - place) < _NEAR * context.extent))[context.sweep].all():
            place = np.where(finite, centre, place)
        omega, epsilon = (
            space.lifted(0j, rate)
            for rate in (own.omega - other.omega, own.epsilon - other.epsilon)
        )
        return Spin(space.lifted(place), omega, epsilon, on_link(link))

    def default_links(self) -> list[str]:
        return [n for n in default_links(self.context) if self.context.kinds[n] != "translation"]

    def carriers(self) -> dict[str, str]:
        context, kinds, found = self.context, self.context.kinds, {}
        for link in sorted(self.default_links(), key=lambda link: link in context.wheels):
            pinned = [n for p in context.points_of(link) for n in context.mechanism.holders[p]]
            turning = [n for n in pinned if kinds[n] in ("rotation", "rocking")]
            others = [n for n in pinned if n != link and kinds[n] == "general"]
            if kinds[link] == "general" and (turning or others):
                found[link] = (turning or others)[0]
        return found


def omegas(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    return PlaneRotations(context).vectors(targets, 1)


def epsilons(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    return PlaneRotations(context).vectors(targets, 2)


def omega_sums(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    return PlaneRotations(context).sums(targets)
