"""The words of a summary that only a spatial mechanism needs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..maths.arrays import TURN
from ..messages import Message, amount, joined, listing, message, plural, template, unit_symbol
from .states import Report

# By the value in the JSON.
_MOTIONS = {
    "rotation": template("{links}: rotation about the axis along {direction} through {point}"),
    "rocking": template("{links}: rocking about the axis along {direction} through {point}"),
    "helical": template(
        "{links}: helical, with the lead {lead}, on the axis along {direction} through {point}"
    ),
    "cylindrical": template(
        "{links}: turning and sliding on the axis along {direction} through {point}"
    ),
    "translation": template("{links}: translation along {direction}"),
    "planar": template("{links}: planar, square to {direction}"),
    "spherical": template("{links}: spherical, about {point}"),
    "general": template("{links}: general"),
    "fixed": template("{links}: fixed"),
}
_WORMS = {
    "right": template("{links}: right-handed worm, {starts} and {teeth}, module {module}"),
    "left": template("{links}: left-handed worm, {starts} and {teeth}, module {module}"),
}
_CURVED = template("{links}: translation on a curve")


def pairs(structure: Report) -> Message:
    return joined(
        ", ",
        (
            plural(
                "{pairs} with {count} freedom",
                "{pairs} with {count} freedoms",
                each["freedoms"],
                pairs=each["count"],
            )
            for each in structure["pairs"]
        ),
    )


def worm(gear: Report, links: str, module: str) -> Message:
    starts, teeth = gear["teeth"]
    return message(
        _WORMS[gear["hand"]],
        links=links,
        starts=plural("{count} start", "{count} starts", starts),
        teeth=plural("{count} tooth", "{count} teeth", teeth),
        module=module,
    )


def shafts(gear: Report, unit: str) -> Message:
    """Of bevel gears, or of a worm and its wheel."""
    angle = amount(gear["shaft_angle"], None, 5)
    if gear["kind"] == "bevel":
        return message(
            "shafts at {angle}; pitch cones of {cones}, cone distance {distance}",
            angle=angle,
            cones=listing(amount(each, None, 5) for each in gear["pitch_angles"]),
            distance=amount(gear["cone_distance"], unit),
        )
    return message(
        "shafts at {angle}, {distance} apart; lead {lead}, lead angle {lead_angle}",
        angle=angle,
        distance=amount(gear["centre_distance"], unit),
        lead=amount(gear["lead"], unit),
        lead_angle=amount(gear["lead_angle"], None, 5),
    )


def motions(structure: Report, unit: str) -> Iterator[Message]:
    """Links that would get the same words share a line."""
    for kind in _MOTIONS:
        alike: dict[str, list[str]] = {}
        for link in (link for link, its in structure["motions"].items() if its == kind):
            alike.setdefault(_motion(kind, [], structure["invariants"][link], unit), []).append(
                link
            )
        for links in alike.values():
            if len(links) > (kind == "fixed"):
                yield _motion(kind, links, structure["invariants"][links[0]], unit)


def _motion(kind: str, links: Sequence[str], kept: Report, unit: str) -> Message:
    named = listing(links, 20)
    if kind == "translation" and not kept["direction"]:
        return message(_CURVED, links=named)
    point = message("{vector} {unit}", vector=_vector(kept["point"]), unit=unit_symbol(unit))
    lead = amount((kept["pitch"] or 0.0) * TURN, unit)
    return message(
        _MOTIONS[kind], links=named, direction=_direction(kept["direction"]), point=point, lead=lead
    )


def _vector(parts: Sequence[float] | None) -> Message:
    numbers = (message("{number:g}", number=float(f"{part:.5g}")) for part in parts or ())
    return message("({components})", components=joined(", ", numbers))


def _direction(parts: Sequence[float] | None) -> str:
    along = [name for name, part in zip("xyz", parts or (), strict=False) if part]
    return along[0] if len(along) == 1 else _vector(parts)
