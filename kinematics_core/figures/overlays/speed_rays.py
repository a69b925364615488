"""Rim speed against diameter (Pechan's ray diagram)."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ...errors import InputError
from ...maths.arrays import TURN, Array
from ...messages import message, message_in
from .. import text
from ..box import Box
from ..context import Context
from ..items import Item, Panel
from ..numbers import written
from ..primitives import NORMAL, THIN, Curve, Drawn, Label, Marker
from ..quantities import (
    LENGTH,
    SPEED,
)
from ..sheet.axes import Axis, plot_frame


def speed_rays(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    links = context.chosen_links(targets, context.mechanism.moving_links)
    wheels = list(
        dict.fromkeys(
            (link, radius) for link, _, radius in context.mechanism.wheels if link in links
        )
    )
    rpm = {link: np.abs(context.motion.omega(link)) * 60 / TURN for link, _ in wheels}
    own = (float(f"{np.median(values[context.sweep]):.4g}") for values in rpm.values())
    speeds = sorted(set(context.view.spindle_speeds or own) - {0.0})
    if not speeds:
        raise InputError(
            message("speed-rays needs a wheel, or a list of spindle_speeds"), ("view", "show")
        )
    marks = [(link, 2 * radius, rpm[link]) for link, radius in wheels]
    yield Panel("speed-rays", (), 1.25, partial(_rays, context, speeds, marks), 42)


def _rays(
    context: Context, speeds: list[float], marks: list[tuple[str, float, Array]], box: Box, _: float
) -> Iterator[Drawn]:
    """v = π·d·n. The saw-tooth shows when to change to the next speed so as to stay under a
    limit."""
    point, key = context.view.point, "speed-rays"
    widest = 1.35 * max((diameter for _, diameter, _ in marks), default=context.mechanism.size)
    limit = math.pi * widest * speeds[0] / 60 * 0.92
    fastest = max(
        (math.pi * diameter * float(rpm.max()) / 60 for _, diameter, rpm in marks), default=0
    )
    top, lengths, velocities = 1.3 * max(limit, fastest), context.unit(LENGTH), context.unit(SPEED)
    across, up = Axis(0, widest * lengths.factor), Axis(0, top * velocities.factor)
    rows = [
        (
            up,
            text.text(text.symbol("v"), " = π", text.symbol("dn")),
            velocities.symbol,
            "velocity",
        )
    ]
    (plot,), axes_and_grid = plot_frame(
        key, box, (across, text.symbol("d"), lengths.symbol), rows, point
    )
    yield from axes_and_grid

    def to(diameter: Array | float, rpm: Array | float) -> Array:
        speed = math.pi * diameter * rpm / 60
        x, y = across.share(diameter * lengths.factor), up.share(speed * velocities.factor)
        return plot.low + x * plot.width + 1j * y * plot.height

    for number, rpm in enumerate(speeds):
        end = to(min(widest, 0.93 * top * 60 / (math.pi * rpm)), rpm)
        yield Curve(f"{key}:ray:{number}", "path", (np.array([plot.low, end]),), THIN * 1.2)
        name = written(rpm, 4, point)
        if not number:
            name = text.text(name, " ", message_in("unit", "rpm"))
        yield Label(
            f"{key}:ray:{number}:label",
            "path",
            name,
            end,
            text.SMALL,
            gap=0.3,
            toward=1j,
            steady=True,
        )
    changes = [limit * 60 / (math.pi * rpm) for rpm in speeds]
    corners = [
        to(changes[k], rpm)
        for k in range(len(speeds) - 1, 0, -1)
        for rpm in (speeds[k], speeds[k - 1])
    ]
    if corners:
        yield Curve(
            f"{key}:steps",
            "velocity",
            (np.array([*corners, to(changes[0], speeds[0])]),),
            NORMAL * 1.3,
        )
    for number, (link, diameter, rpm_now) in enumerate(marks):
        yield Marker(f"{key}:wheel:{number}", "text", "ring", to(diameter, rpm_now))
        yield Label(
            f"{key}:wheel:{number}:label",
            "text",
            text.text(link),
            to(diameter, rpm_now),
            text.SMALL,
            gap=0.9,
        )
