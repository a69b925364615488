"""A given tooth profile, its conjugate by Reuleaux's method, and their path of contact."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...maths.arrays import TURN, Array, wrapped
from ...maths.plane import heading
from ...messages import message
from ...planar.analysis.conjugates import conjugate_of
from ...planar.model.toothed import ToothedPair, toothed_pairs
from .. import text
from ..context import Context
from ..items import Item, Legend
from ..primitives import BOLD, NORMAL, THIN, Curve, Label, Line, Marker
from .mesh import on_teeth

_NORMALS = 7


def conjugates(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    links = set(context.chosen_links(targets, context.mechanism.moving_links))
    for gear in toothed_pairs(context.mechanism.pairs):
        if gear.given_flank and links & set(gear.links):
            yield from on_teeth(context, gear).holding(_conjugate(context, gear))


def _repeated(line: Array, count: int) -> tuple[Array, ...]:
    return tuple(line * heading(TURN * np.arange(count) / count)[:, None])


def _conjugate(context: Context, gear: ToothedPair) -> Iterator[Item]:
    motion, key = context.motion, f"conjugate:{':'.join(gear.links)}"
    hub, toward, _ = gear.line_of_centres(motion)
    first, second = (motion.of_link(link).turn for link in gear.links)
    found = conjugate_of(context.mechanism, gear, complex(toward[0] * heading(-first[0])))
    angles = [np.angle(toward[0]) + turn - turn[0] for turn in (first, second)]
    other_hub, bearing = context.place(gear.centres[1]), np.unwrap(np.angle(toward))
    yield Curve(
        f"{key}:given",
        "path",
        _repeated(found.profile, gear.teeth[0]),
        BOLD,
        place=hub,
        angle=angles[0],
        framed=True,
    )
    yield Curve(
        f"{key}:mate",
        "velocity",
        _repeated(found.mate, gear.teeth[1]),
        BOLD,
        place=other_hub,
        angle=angles[1],
        framed=True,
    )
    picks = np.linspace(0, len(found.profile) - 1, _NORMALS).astype(int)
    normals = [
        line
        for k in picks
        for line in _repeated(np.array([found.profile[k], found.pole[k]]), gear.teeth[0])
    ]
    yield Curve(
        f"{key}:normals",
        "path",
        tuple(normals),
        THIN * 0.5,
        place=hub,
        angle=angles[0],
        framed=True,
    )
    yield Curve(
        f"{key}:path", "accent", (found.contact,), NORMAL, place=hub, angle=bearing, framed=True
    )

    pitch_point = hub + gear.wheels[0].radius * toward
    yield Marker(f"{key}:pitch", "centre", "centre", pitch_point)
    yield Label(f"{key}:pitch:label", "centre", text.symbol("P"), pitch_point, gap=1.8)
    middle = (found.turn.min() + found.turn.max()) / 2
    turn = middle + wrapped(angles[0] - bearing - middle, TURN / gear.teeth[0])
    # The stretch of the profile that the wheel's turn is in; with several, the first.
    low, high = found.turn[:-1, None], found.turn[1:, None]
    within = (turn - low) * (turn - high) <= 0
    k, touching = within.argmax(0), within.any(0)
    share = (turn - found.turn[k]) / np.where(
        found.turn[k + 1] == found.turn[k], 1, found.turn[k + 1] - found.turn[k]
    )
    contact = hub + toward * (
        found.contact[k] + (found.contact[k + 1] - found.contact[k]) * np.clip(share, 0, 1)
    )
    yield Line(f"{key}:normal", "centre", pitch_point, contact, THIN * 1.2, True, shown=touching)
    yield Marker(f"{key}:contact", "text", "ring", contact, shown=touching)
    for ink, meaning in (
        ("path", message("given profile")),
        ("velocity", message("its conjugate")),
        ("accent", message("path of contact")),
    ):
        yield Legend(ink, "line", text.text(meaning))
