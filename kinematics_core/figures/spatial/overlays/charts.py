"""Charts of a point's motion in space, and of a link's about its own hinge."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ....maths import quaternions, space
from ....maths.arrays import TURN, Array, Jet
from ....spatial.model.pair import AxialPair
from ...items import Item
from ...overlays.chart_panel import chart
from ...overlays.rotations import indices, link_pair
from ...overlays.series import INKS, Series, along_path, of_angle, of_vector
from ...quantities import ANGULAR, LINEAR
from ...text import symbol
from ..context import Context
from .choices import Choices
from .link_axis import LinkAxis
from .points import straight_line


def charts(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    choices, links = Choices(context), context.mechanism.links
    for target in targets or [_default(choices)]:
        names = context.parts(target)
        if len(names) > 1 and set(names) <= set(links):
            axis = choices.axis(*link_pair(context, "charts", target))
            yield from chart(context, target, _link_series(axis))
            continue
        for name in names:
            if name in context.mechanism.sketch:
                yield from chart(context, name, _point_series(context, name))
            elif name != context.mechanism.ground:
                yield from chart(context, name, _link_series(_as_charted(choices, name)))


def _default(choices: Choices) -> str:
    """What the mechanism is for: the last link on a fixed hinge or guide that is not driven."""
    links, driven = choices.mechanism.moving_links, {d.link for d in choices.mechanism.drives}
    borne = [link for link in links if choices.axis(link).pair]
    sliding = [link for link in choices.of_kind("none") if link not in driven]
    return (sliding or [n for n in borne if n not in driven] or choices.wandering() or links)[-1]


def _as_charted(choices: Choices, link: str) -> LinkAxis:
    """Against the ground, unless it is driven on another link."""
    drive = next((d for d in choices.mechanism.drives if d.link == link and d.pair), None)
    return choices.axis(link, drive.on if drive else "")


def _point_series(context: Context, point: str) -> list[Series]:
    if (line := straight_line(context, point)) is not None:
        return along_path(context, point, line)
    letters, jet = ("r", "v", context.view.a), context.motion.of_point(point)
    return [of_vector(symbol(letters[k], point), LINEAR[k], jet[k]) for k in range(3)]


def _link_series(axis: LinkAxis) -> Sequence[Series | None]:
    """In its pair if it has one, by the right-hand rule about that one's axis; else its ω and ε in
    fixed axes. One that never turns moves as its first point does."""
    context, pair = axis.context, axis.pair
    names = indices(context, axis.link, axis.against)
    if pair and axis.kind != "none":
        return of_angle(context, names, _angle(axis, pair.axis))
    if pair:
        travel = _travel(axis, pair)
        return [
            Series(symbol(context.letter(k), *names), LINEAR[k], travel[k], INKS[k])
            for k in range(3)
        ]
    if axis.kind == "none" and len(names) == 1:
        return _point_series(context, context.points_of(axis.link)[0])
    rates = (("ω", 1, axis.omega), (context.view.epsilon, 2, axis.epsilon))
    return [None, *(of_vector(symbol(n, *names), ANGULAR[k], rate) for n, k, rate in rates)]


def _angle(axis: LinkAxis, about: Array) -> Jet:
    """In degrees from the drawn pose, counted on through whole turns; and its rates."""
    context, motion, sweep = axis.context, axis.context.motion, axis.context.sweep
    own, other = motion.of_link(axis.link), motion.of_link(axis.against)
    turn = quaternions.product(quaternions.conjugate(other.rotation), own.rotation)
    angle, line = quaternions.angle_about(about, turn), other.direction(about)
    counted = np.unwrap(angle[sweep])
    # Each frame takes its whole turns from the sweep, at the same time by the laws.
    clock = context.cycle.clock(motion.times)[0]
    if context.is_still:
        clock = np.append(clock[:-1], motion.times[-1])
    if context.cycle.kind == "periodic":
        clock = np.where(clock > context.cycle.duration, clock % context.cycle.duration, clock)
    order = np.argsort(clock[sweep])
    near = np.interp(clock, clock[order], counted[order])
    angle = angle + TURN * np.rint((near - angle) / TURN)
    return np.degrees(angle), space.dot(axis.omega, line), space.dot(axis.epsilon, line)


def _travel(axis: LinkAxis, pair: AxialPair) -> Jet:
    """Along the pair's axis from the drawn pose. The Coriolis term is square to that."""
    motion = axis.context.motion
    own, other = motion.of_link(axis.link), motion.of_link(axis.against)
    place, line = own.base[0], other.direction(pair.axis)
    acceleration = own.base[2] - other.acceleration_at(place)
    return (
        (other.own(place) - own.anchor) @ pair.axis,
        space.dot(axis.velocity_at(place), line),
        space.dot(acceleration, line),
    )
