"""The `[[drive]]` tables."""

from __future__ import annotations

import math

from ...maths.arrays import TURN
from ...maths.laws import FormulaLaw, Law, SteadyLaw
from ...maths.plane import heading_degrees
from ...messages import message
from ...reading.fields import Field, Table
from ..model.guided import prismatic_pairs
from ..model.mechanism import Drive
from ..pairs.parts import Parts

_STEADY = ("start", "speed", "rpm", "acceleration")


def read_drive(field: Field, parts: Parts) -> Drive:
    keys = field.table("turn", "slide", "move", "on", "angle", "law", *_STEADY)
    kind = keys.one_of("turn", "slide", "move")
    law = _law(keys, turns=kind == "turn")
    if kind == "move":
        keys.forbid(message("has no meaning for a moved point, whose direction is fixed"), "on")
        ground = parts.links["ground"]
        point, link = parts.holder(keys["move"], ground)
        direction = heading_degrees(keys.get("angle", 0).number())
        return Drive("move", link.name, ground.name, law, point, direction)
    reason = message(
        "has no meaning with '{key}'; the first position is given by 'start'", key=kind
    )
    keys.forbid(reason, "angle")
    link = parts.link(keys[kind])
    if kind == "turn":
        return Drive("turn", link.name, parts.carrier(keys, link).name, law)
    sliders = [pair for pair in prismatic_pairs(parts.pairs) if pair.link == link.name]
    if "on" in keys:
        sliders = [pair for pair in sliders if pair.guide.carrier == parts.carrier(keys).name]
    if not sliders:
        raise keys["slide"].fault(
            message("{link} has no such guide; give it a [[slider]] table", link=link.name)
        )
    guide = sliders[0].guide
    return Drive("slide", link.name, guide.carrier, law, sliders[0].point, guide.direction)


def _law(keys: Table, turns: bool) -> Law:
    factor = math.pi / 180 if turns else 1.0
    if "law" in keys:
        keys.forbid(message("has no meaning beside 'law', which gives the whole motion"), *_STEADY)
        field = keys["law"]
        if not isinstance(field.value, str):
            return SteadyLaw(field.number() * factor, 0.0)
        law = FormulaLaw(field.expression([*field.parameters, "t"]), field.parameters, factor)
        if not math.isfinite(law.start):
            raise field.fault(message("has no value at t = 0"))
        return law
    speed = keys.get("speed", 0).number()
    if "rpm" in keys:
        keys.one_of("speed", "rpm")
        if not turns:
            keys.forbid(message("has no meaning for travel along a line; give 'speed'"), "rpm")
        speed = keys["rpm"].number() * TURN / 60
    start = keys["start"].number() * factor if "start" in keys else None
    return SteadyLaw(start, speed, keys.get("acceleration", 0).number())
