"""Vectors as sums, drawn at their point: about a pole, and on a moving guide."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...errors import InputError
from ...maths.arrays import Array
from ...messages import message, template
from ...planar.derivation.relations import MaterialPoint, Relation
from ...planar.model.guided import guided_pairs
from ..anchors import on_point
from ..context import Context
from ..items import Item, Legend, Readout, ScaleBar, Tip
from ..primitives import THIN, Line
from ..quantities import (
    ACCELERATION,
    LINEAR,
)
from ..text import Text, phrase, symbol, text
from .vectors import INKS, part_arrow, point_vector


def point_pairs(context: Context, targets: Sequence[str], overlay: str) -> list[Relation]:
    """Two points of one link for each target: "B/A" is B with the pole A. A link or a single point
    takes the pole that the solution takes; with no target, each link in general motion is used."""
    natural = [
        r for stage in context.stages for r in stage.relations if not (r.pair or r.target.under)
    ]
    turning = [r for r in natural if context.kinds[r.link] == "general"] or natural
    if not targets:
        return list({r.link: r for r in reversed(turning)}.values())[::-1][:3]
    found = []
    for target in targets:
        names = context.parts(target)
        if len(names) == 1:
            for choices in (turning, natural):
                if matches := [r for r in choices if target in (r.link, r.target.point)]:
                    found += matches if target in context.mechanism.links else matches[:1]
                    break
            continue
        links = [
            n for n in context.mechanism.moving_links if set(names) <= set(context.points_of(n))
        ]
        if len(set(names)) != 2 or not links:
            raise InputError(
                message(
                    "{overlay}:{target} needs two different points of one moving link",
                    overlay=overlay,
                    target=target,
                ),
                ("view", "show"),
            )
        found.append(Relation(MaterialPoint(names[0]), MaterialPoint(names[1]), links[0]))
    return found


def relative(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    """It goes with the arrows that are shown: velocities, accelerations or both."""
    show, motion = context.view.show, context.motion
    orders = [k for k in (1, 2) if INKS[k] in show] or [1]
    for relation in point_pairs(context, targets, "relative"):
        point, pole = relation.target.point, relation.base.point
        for order in orders:
            letter, ink = context.letter(order), INKS[order]
            terms: list[tuple[str, Text, Array]] = [
                (ink, symbol(letter, pole), motion.of_point(pole)[order])
            ]
            if order == 1:
                terms.append(("accent", symbol("v", point, pole), relation.velocity(motion)))
            else:
                _, normal, tangential = relation.acceleration(motion)
                terms += [
                    ("accent", symbol(letter, point, pole, upper=m), v)
                    for m, v in (("n", normal), ("τ", tangential))
                ]
            start = context.place(point)
            for number, (its_ink, name, vector) in enumerate(terms):
                key = f"relative:{ink}:{point}:{pole}:{number}"
                yield from on_point(point).holding(
                    part_arrow(
                        context, key, its_ink, name, start, vector / context.scale(order), True
                    )
                )
                start = start + vector / context.scale(order)
                yield Tip(order, context.place(point), start - context.place(point))
                if number:
                    yield Readout(key, its_ink, name, np.abs(vector), LINEAR[order], ink)
            yield from point_vector(context, pole, order)
            yield from point_vector(context, point, order)
            sum_ = text(
                symbol(letter, point),
                " = ",
                terms[0][1],
                *(text(" + ", name) for _, name, _ in terms[1:]),
            )
            yield Legend("accent", "arrow", sum_)


def coriolis(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    motion, a = context.motion, context.view.a
    names = {name for target in targets for name in context.parts(target)}
    for pair in guided_pairs(context.mechanism.pairs):
        if pair.rider == "wheel" or pair.carrier == context.mechanism.ground:
            continue
        point, carrier = pair.point, pair.carrier
        if names and not names & {point, *pair.links}:
            continue
        relation = Relation(MaterialPoint(point), MaterialPoint(point, carrier), carrier, pair)
        place, carried, pushed = relation.base.motion(motion)
        extra, normal, tangential = relation.acceleration(motion)
        terms = [
            (1, "velocity", "e", carried), (1, "velocity", "r", relation.velocity(motion)),
            (2, "acceleration", "e", pushed), (2, "acceleration", "r", normal + tangential),
            (2, "accent", "c", extra),
        ]  # fmt: skip
        for order in (1, 2):
            yield from point_vector(context, point, order)
        for order, ink, mark, vector in terms:
            key, name = (
                f"coriolis:{point}:{INKS[order]}:{mark}",
                symbol(context.letter(order), point, upper=mark),
            )
            arrow = vector / context.scale(order)
            yield from on_point(point).holding(part_arrow(context, key, ink, name, place, arrow))
            yield Tip(order, place, arrow)
            yield Readout(key, ink, name, np.abs(vector), LINEAR[order], INKS[order])
            if order == 1:
                tip = place + context.velocity(point) / context.velocity_scale
                yield Line(
                    f"{key}:side",
                    "velocity.pale",
                    place + arrow,
                    tip,
                    THIN,
                    True,
                    anchor=on_point(point),
                )
        yield ScaleBar(
            "acceleration", "acceleration", context.acceleration_scale, context.unit(ACCELERATION)
        )
        formula = text(symbol(a, upper="c"), " = 2", symbol("ω"), symbol("v", upper="r"))
        yield Legend("accent", "arrow", phrase(template("Coriolis: {formula}"), formula=formula))
        marks = phrase(template("{e} transport, {r} relative"), e=symbol("e"), r=symbol("r"))
        yield Legend("muted", "arrow", marks)
