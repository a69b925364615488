"""Velocity and acceleration arrows at the points."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...maths import space
from ...maths.arrays import Array, Values
from ...maths.plane import cross
from ...messages import message
from ..anchors import on_link, on_point
from ..base_context import BaseContext
from ..context import Context
from ..items import FarCentre, Item, Legend, Readout, ScaleBar, Tip
from ..primitives import BOLD, NORMAL, THIN, Arrow, Drawn, Label, Line, Marker
from ..quantities import (
    ANGULAR_ACCELERATION,
    LINEAR,
)
from ..text import LABEL, SMALL, Text, symbol, text
from ..tolerances import FAR
from .instant_centres import default_links

INKS = ("", "velocity", "acceleration")
# It throws a centre that does not exist beyond `FAR`, in the right direction.
_HUGE = 1e30


def labelled_arrow(
    key: str, ink: str, name: Text, start: Array, vector: Array, weight: float = BOLD,
    *, shown: Values = True, step: str = "", midway: bool = False,
) -> Iterator[Drawn]:  # fmt: skip
    """An arrow with its name at the tip, or else beside its middle."""
    yield Arrow(key, ink, start, start + vector, weight, framed=True, step=step)
    place, toward = (
        (start + vector / 2, 0j) if midway else (start + vector, space.direction(vector))
    )
    size = LABEL if weight == BOLD else SMALL
    yield Label(
        f"{key}:label", ink, name, place, size, gap=0.7, toward=toward, shown=shown, step=step
    )


def right_angle(key: str, ink: str, corner: Array, first: Array, second: Array) -> Marker:
    """The mark between two arms that are square to each other."""
    if not space.is_spatial(corner):
        angle = np.angle(np.where(cross(first, second) > 0, first, second))
        return Marker(key, ink, "right-angle", corner, angle)
    x = space.direction(first)
    # Where an arm has no length the mark is not shown, but it still needs true axes.
    normal, spare = np.cross(x, second), np.cross(x, np.eye(3)[np.abs(x).argmin(-1)])
    is_square = space.length(normal) > space.length(second) / 2
    z = space.unit(np.where(is_square[:, None], normal, spare))
    return Marker(key, ink, "right-angle", corner, axes=np.stack([x, np.cross(z, x), z], 1))


def part_arrow(
    context: BaseContext,
    key: str,
    ink: str,
    name: Text,
    start: Array,
    vector: Array,
    midway: bool = False,
) -> Iterator[Item]:
    """A thinner arrow for one term of a sum, named only while it is long enough."""
    if np.any(long := context.is_long(vector)):
        yield from labelled_arrow(
            key, ink, name, start, vector, NORMAL, shown=long, step=key, midway=midway
        )


def point_vector(context: BaseContext, point: str, order: int) -> Iterator[Item]:
    """A point's velocity (order 1) or acceleration (order 2), with its value and its scale."""
    ink, name = INKS[order], symbol(context.letter(order), point)
    key, vector, scale = (
        f"{ink}:{point}",
        context.motion.of_point(point)[order],
        context.scale(order),
    )
    shown = space.length(vector) > context.floors[order]
    arrow = labelled_arrow(
        key, ink, name, context.place(point), vector / scale, shown=shown, step=key
    )
    is_chosen = point in context.chosen_points(context.view.show.get(ink, ()), ())
    yield from on_point(point).holding(
        each.changed(is_chosen=is_chosen) if isinstance(each, Label) else each for each in arrow
    )
    yield Tip(order, context.place(point), vector / scale)
    yield Readout(key, ink, name, space.length(vector), LINEAR[order], ink, step=key)
    yield ScaleBar(ink, ink, scale, context.unit(LINEAR[order]))


def velocities(context: BaseContext, targets: Sequence[str]) -> Iterator[Item]:
    for point in context.chosen_points(targets, context.moving_points):
        yield from point_vector(context, point, 1)


def point_accelerations(
    context: BaseContext, targets: Sequence[str], default: Sequence[str]
) -> Iterator[Item]:
    points = context.chosen_points(targets, default)
    for point in points:
        yield from point_vector(context, point, 2)
    # Three arrows at each of many points would hide them all, so unasked only one is resolved.
    resolved = [
        parts
        for point in points
        if (parts := list(on_point(point).holding(_normal_and_tangential(context, point))))
    ]
    for parts in resolved if targets else resolved[-1:]:
        yield from parts


def accelerations(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    yield from point_accelerations(context, targets, context.moving_points)
    named = [target for target in targets if target in context.mechanism.links]
    links = context.chosen_links(named, [] if targets else default_links(context))
    wandering = [link for link in links if context.kinds[link] == "general"]
    for link in links:
        if context.kinds[link] not in ("fixed", "translation"):
            yield from on_link(link).holding(_angular(context, link, wandering))
    if wandering:
        yield Legend("acceleration", "diamond", text(message("acceleration centre")))


def tangent(context: BaseContext, point: str) -> Array:
    """Along its velocity; at an instant of rest, the way that it sets out."""
    _, velocity, acceleration = context.motion.of_point(point)
    moves = space.length(velocity) > context.floors[1]
    return space.direction(space.scaled(velocity, moves) + space.scaled(acceleration, ~moves))


def _normal_and_tangential(context: BaseContext, point: str) -> Iterator[Item]:
    place, _, acceleration = context.motion.of_point(point)
    tangential = space.along(acceleration, tangent(context, point))
    parts = {"n": acceleration - tangential, "τ": tangential}
    if any(context.is_nil(part, 2) for part in parts.values()):
        return
    for mark, part in parts.items():
        key, vector = f"acceleration:{point}:{mark}", part / context.acceleration_scale
        yield from part_arrow(
            context, key, "acceleration", symbol(context.view.a, point, upper=mark), place, vector
        )
        yield Tip(2, place, vector)
        tip = place + acceleration / context.acceleration_scale
        yield Line(f"{key}:side", "acceleration.pale", place + vector, tip, THIN, True, step=key)


def _angular(context: Context, link: str, wandering: Sequence[str]) -> Iterator[Item]:
    """ε as an arc round the acceleration centre Q = A + a_A / (ω² − iε)."""
    own, size = context.motion.of_link(link), context.mechanism.size
    divisor = own.omega**2 - 1j * own.epsilon
    finite = np.abs(divisor) * size > context.floors[2]
    offset = np.where(finite, own.base[2] / np.where(finite, divisor, 1), own.base[2] * _HUGE)
    place = own.base[0] + offset / np.maximum(np.abs(offset) / (FAR * size), 1)
    key, turns = f"epsilon:{link}", np.abs(own.epsilon) * size > context.floors[2]
    arc = Marker(
        key,
        "acceleration",
        "epsilon",
        place,
        0.0,
        np.where(own.epsilon < 0, -1.0, 1.0),
        shown=turns,
        step=key,
    )
    if link in wandering:
        alone = len(wandering) == 1 and "Q" not in context.mechanism.sketch
        name, known = (
            symbol("Q", *[link] * (not alone)),
            finite | (np.abs(own.base[2]) > context.floors[2]),
        )
        yield FarCentre(
            f"acceleration_centre:{link}",
            "acceleration",
            name,
            place,
            finite,
            context.middle(link),
            "diamond",
            known,
            attached=(arc,),
        )
    else:
        yield arc.changed(place=place[np.abs(divisor).argmax()])
    if turns.any():
        yield Readout(
            key,
            "acceleration",
            symbol(context.view.epsilon, link),
            own.epsilon,
            ANGULAR_ACCELERATION,
            "ε",
            key,
        )
