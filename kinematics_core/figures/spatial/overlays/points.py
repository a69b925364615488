"""Paths and arrows in space, and the motion of one point of a link about another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ....maths import space
from ....maths.arrays import Array
from ....messages import template
from ....spatial.model.pair import AxialPair
from ... import polylines
from ...items import Item, Legend
from ...overlays.along_links import equal_projections
from ...overlays.points import drawn_paths, drawn_traces, fewest, one_pass
from ...overlays.sums import about_pole, not_of_one_link
from ...overlays.vectors import point_accelerations, point_vector
from ...primitives import Curve
from ...text import phrase, symbol
from ...tolerances import UNSEEN
from ..context import Context
from .choices import Choices
from .plans import plan_of

# Unasked: a path that is longer than so many pictures are high would be a tangle, and more arrows
# than these would hide the machine.
_LONGEST_PATH, _MOST_ARROWS = 9, 5


def straight_line(context: Context, point: str) -> Array | None:
    """The unit vector of a straight path: its guide's, or else with its largest part positive."""
    velocity = context.velocity(point)[context.sweep]
    fastest = velocity[space.length(velocity).argmax()]
    line = space.direction(fastest)
    if space.length(np.cross(line, velocity)).max() > UNSEEN * space.length(fastest):
        return None
    ground, holders = context.mechanism.ground, context.mechanism.holders[point]
    for pair in (p for p in context.mechanism.pairs_of(ground) if isinstance(p, AxialPair)):
        if pair.slides and set(pair.links) & set(holders):
            return pair.axis * (1 if pair.links[1] == ground else -1)
    return line * np.sign(line[np.abs(line).round(6).argmax()])


def _sorted_paths(context: Context) -> tuple[list[str], list[str]]:
    """The points that circle about a fixed axis, and a few that trace other curves."""
    choices = Choices(context)
    hinged = {link for link in choices.of_kind("fixed") if not choices.axis(link).slides}
    holders, moving = context.mechanism.holders, context.moving_points
    circling = [point for point in moving if hinged & set(holders[point])]
    curved = [p for p in moving if p not in circling and straight_line(context, p) is None]
    ways = {p: polylines.lengths(one_pass(context, context.place(p)))[-1] for p in curved}
    return circling, fewest(
        context, [p for p in curved if ways[p] < _LONGEST_PATH * context.extent]
    )


def paths(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    for path in drawn_paths(context, targets, *_sorted_paths(context)):
        yield path
        if isinstance(path, Curve):
            yield from plan_of(context, path)


def traces(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    points = context.chosen_points(targets, _sorted_paths(context)[1])
    return drawn_traces(context, context.solver, [p for p in points if p in context.moving_points])


def _telling(context: Context) -> list[str]:
    """The moving points; of many, a few that do not move alike, and joints last."""
    kept: list[str] = []
    if len(points := context.moving_points) <= _MOST_ARROWS:
        return points
    for point in sorted(points, key=context.is_pin):
        gaps = ((context.velocity(point) - context.velocity(p))[context.sweep] for p in kept)
        kept += [point] * (not any(context.is_nil(gap, 1) for gap in gaps))
    return [point for point in points if point in kept[:_MOST_ARROWS]]


def velocities(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    for point in context.chosen_points(targets, _telling(context)):
        yield from point_vector(context, point, 1)


def accelerations(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    return point_accelerations(context, targets, _telling(context))


def _link_of(context: Context, points: Sequence[str]) -> str | None:
    """A moving link that holds one of two points, and in which the other keeps its place, as the
    apex does in a rolling cone."""
    holders, slack = context.mechanism.holders, UNSEEN * context.mechanism.size
    holding = [link for point in points for link in holders[point]]
    for link in sorted(dict.fromkeys(holding), key=holding.count, reverse=True):
        own = (context.motion.of_link(link).own(context.place(point)) for point in points)
        if link != context.mechanism.ground and all(np.ptp(p, axis=0).max() < slack for p in own):
            return link
    return None


def _point_pairs(
    context: Context, targets: Sequence[str], overlay: str
) -> list[tuple[str, str, str]]:
    """A point, its pole and their link. Unless the target says, the pole is where the link is
    carried, and the point is the one furthest from that."""
    choices, mechanism = Choices(context), context.mechanism
    carriers = choices.carriers()
    natural = []
    for link in (*choices.of_kind("none"), *choices.of_kind("fixed"), *choices.wandering()):
        points, shape = context.points_of(link), mechanism.links[link].shape
        pole = next((p for p in points if carriers.get(link) in mechanism.holders[p]), points[0])
        apart = {p: float(space.length(shape[p] - shape[pole])) for p in points}
        natural += [(p, pole, link) for p in sorted(points, key=apart.__getitem__) if apart[p]]
    found = []
    for target in targets:
        names = context.parts(target)
        if len(names) == 1:
            found += [each for each in natural if target in (each[0], each[2])][-1:]
            continue
        is_pair = len(set(names)) == len(names) == 2 and set(names) <= set(mechanism.sketch)
        if not (its := is_pair and _link_of(context, names)):
            raise not_of_one_link(overlay, target)
        found.append((names[0], names[1], its))
    return found if targets else natural[-1:]


def relative(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    """v = ω × r; and by Rivals's theorem a = ε × r + ω × (ω × r), for r from the pole."""
    for point, pole, link in _point_pairs(context, targets, "relative"):
        own, arm = context.motion.of_link(link), context.place(point) - context.place(pole)
        velocity = np.cross(own.omega, arm)
        parts = {
            "ω": np.cross(own.omega, velocity),
            context.view.epsilon: np.cross(own.epsilon, arm),
        }
        yield from about_pole(context, point, pole, ({"": velocity}, parts))
        if "acceleration" in context.view.show:
            axipetal, rotational = (symbol(context.view.a, upper=mark) for mark in parts)
            said = template("{first} axipetal, {second} rotational")
            yield Legend("accent", "arrow", phrase(said, first=axipetal, second=rotational))


def projections(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    for point, pole, _ in _point_pairs(context, targets, "projections"):
        yield from equal_projections(context, (pole, point))
