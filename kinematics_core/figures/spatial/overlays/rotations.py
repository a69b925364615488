"""Where ω, ε and the axes of a spatial mechanism's links stand."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ....maths import space
from ....maths.arrays import Array
from ...items import Item
from ...overlays.link_axes import triad, with_ground
from ...overlays.rotations import Rotations, Spin
from ...tolerances import UNSEEN
from ..context import Context
from .choices import Choices

_MOST_VECTORS = 3
# The sine of the least angle at which two axes still meet at a steady place.
_CROSSING = 0.05
# Of the picture's height, between vectors that stand abreast; and the least share of its length
# that a line which looks level has across the picture.
_ABREAST, _LEVEL = 0.2, 0.5


class SpaceRotations(Rotations):
    context: Context

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.choices = Choices(context)

    def spin(self, link: str, against: str) -> Spin:
        """On the axis if that stays near, and else from the link's middle: they are free
        vectors."""
        axis = self.choices.axis(link, against)
        return Spin(axis.place if axis.stays_near else axis.middle, axis.omega, axis.epsilon)

    def arranged(self, pairs: Sequence[tuple[str, str]], order: int) -> dict[tuple[str, str], Spin]:
        """Vectors along one fixed line would hide each other, so they stand abreast."""
        spins, ground = super().arranged(pairs, order), self.context.mechanism.ground
        fixed = [p for p in pairs if p[1] == ground and self.choices.axis(*p).kind == "fixed"]
        while fixed:
            first = self.choices.axis(*fixed[0])
            alike = [pair for pair in fixed if first.is_along(self.choices.axis(*pair))]
            fixed = [pair for pair in fixed if pair not in alike]
            if len(alike) > 1:
                rates = np.array([spins[pair].rate(order)[self.context.sweep] for pair in alike])
                places = self._abreast(first.place[0], first.direction[0], rates)
                for pair, place in zip(alike, places, strict=True):
                    # ε stands between the rows of ω.
                    place = place + (order - 1) * (places[1] - places[0]) / 2
                    spins[pair] = spins[pair]._replace(place=place + 0 * first.place)
        return spins

    def _abreast(self, through: Array, line: Array, rates: Array) -> Array:
        """Their starts, in a row square to the line, so that their lengths can be compared: beyond
        the machine's end if the line looks level, and else beside the machine, where there is
        room."""
        context, (right, up, back) = self.context, self.context.facing
        line = line if (rates @ line).sum() >= 0 else -line
        machine = np.concatenate([context.swept, context.frame]) - through
        aside, rows = np.cross(back, line), np.arange(len(rates)) * _ABREAST * context.extent
        aside = space.unit(aside) if space.length(aside) > _CROSSING else right
        if abs(line @ right) > max(abs(line @ up), _LEVEL):
            beyond = (machine @ line).max()
            aside = -aside * np.sign(aside @ up)
            return through + beyond * line + (rows - rows.mean())[:, None] * aside
        aside = aside * (-1 if aside @ right < 0 else 1)
        beside = (machine @ aside).max() + _ABREAST * context.extent / 2
        return through + (machine @ line).min() / 2 * line + (beside + rows)[:, None] * aside

    def default_links(self) -> list[str]:
        """Vectors from one point would hide each other, so the more telling link has it."""
        kept: dict[str, Array] = {}
        for link in [*self.choices.wandering()[-1:], *self.choices.turning(_MOST_VECTORS)]:
            place = self.spin(link, self.context.mechanism.ground).place
            if all(self.context.is_long(place - other, 0.02).any() for other in kept.values()):
                kept[link] = place
        return [link for link in self.context.mechanism.moving_links if link in kept]

    def carriers(self) -> dict[str, str]:
        choices, carriers = self.choices, self.choices.carriers()
        return {
            link: carriers[link]
            for link in choices.wandering()
            if link in carriers
            and "none"
            not in (choices.axis(carriers[link]).kind, choices.axis(link, carriers[link]).kind)
        }

    def meeting(self, link: str, carrier: str) -> Array:
        """Where the axes (a, d) and (b, e) meet, if they always do: a + d·((b − a) × e)·n/n², with
        n = d × e."""
        first, second = self.choices.axis(carrier), self.choices.axis(link, carrier)
        normal, gap = np.cross(first.direction, second.direction), second.place - first.place
        sine, slack = space.length(normal), UNSEEN * self.context.mechanism.size
        is_steady = first.stays_near and second.stays_near and sine.min() > _CROSSING
        if is_steady and np.abs(space.dot(gap, normal)).max() < slack:
            share = space.dot(np.cross(gap, second.direction), normal) / sine**2
            return first.place + space.scaled(first.direction, share)
        return super().meeting(link, carrier)


def omegas(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    return SpaceRotations(context).vectors(targets, 1)


def epsilons(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    return SpaceRotations(context).vectors(targets, 2)


def omega_sums(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    return SpaceRotations(context).sums(targets)


def link_axes(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    choices, mechanism = Choices(context), context.mechanism
    default = choices.wandering() or choices.of_kind("fixed") or mechanism.moving_links
    links = with_ground(context, targets, default[-1:])
    for link in links:
        own = context.motion.of_link(link)
        origin = own.place(np.zeros(3)) if link == mechanism.ground else own.base[0]
        axes = [own.direction(each) for each in _own_axes(choices, link)]
        if row := next(
            (j for j in mechanism.dh_joints if j.link == link != mechanism.ground), None
        ):
            origin, axes = own.place(row.origin), [own.direction(each) for each in row.axes]
        yield from triad(context, link, links, origin, axes)


def _own_axes(choices: Choices, link: str) -> Array:
    """Those of the sketch, unless the link's hinge or its length lies along none of them: then z
    is along that."""
    own, carrier = choices.mechanism.links[link], choices.carriers().get(link)
    if not carrier:
        return np.eye(3)
    spans = [place - own.anchor for place in own.shape.values()]
    pair = choices.axis(link, carrier).pair
    z = pair.axis if pair else space.direction(max(spans, key=space.length))
    if np.abs(z).max() > 1 - UNSEEN:
        return np.eye(3)
    toward = max(spans, key=lambda span: space.length(np.cross(span, z)))
    is_aside = space.length(np.cross(toward, z)) > UNSEEN * choices.mechanism.size
    return space.axes_about(z, toward if is_aside else None)
