"""A displacement as a translation with a pole and a rotation about it, for two different poles."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

import numpy as np

from ...errors import InputError
from ...maths.arrays import Array
from ...maths.plane import heading
from ...messages import message
from .. import markers
from ..anchors import on_link
from ..context import Context
from ..items import Item
from ..overlays.ghosts import skeleton
from ..primitives import BOLD, NORMAL, THIN, Arrow, Curve, Label, Line, Marker
from ..text import Text, name, symbol, text
from ..tolerances import ROUNDING
from .wording import Step, Wording, the

_INKS = ("accent", "acceleration")


class Decomposition(Wording):
    def __init__(self, context: Context, frame: int) -> None:
        super().__init__(context, frame)
        links = [
            link for link in context.mechanism.moving_links if len(context.points_of(link)) > 1
        ]
        if not links:
            raise InputError(
                message("this lesson needs a link with two points"), ("view", "lesson")
            )
        self.link = min(
            links,
            key=lambda link: (
                context.kinds[link] != "general",
                context.kinds[link] == "translation",
            ),
        )
        self.poles = sorted(context.points_of(self.link), key=lambda p: not context.is_pin(p))[:2]
        # A later position, in which both the shift and the turn are easy to see.
        cycle, now = context.cycle, context.motion.times[frame]
        times = now + np.linspace(0, 0.45, 46) * cycle.duration
        own = context.features.at(
            np.minimum(times, cycle.duration) if cycle.kind == "once" else times
        ).of_link(self.link)
        shape = context.mechanism.links[self.link].shape
        turns = np.abs(own.turn - own.turn[0])
        shifts = np.min(
            [np.abs(own.place(shape[p]) - own.place(shape[p])[0]) for p in self.poles], 0
        )
        merit = (
            np.minimum(turns, 0.7) * (turns < 1.8) * np.minimum(shifts / context.extent + 0.01, 0.5)
        )
        later = int(merit.argmax()) if merit.max() > ROUNDING else 20
        self.turn = float(own.turn[later] - own.turn[0])
        self.before, self.after = (
            {p: complex(own.place(at)[k]) for p, at in shape.items()} for k in (0, later)
        )

    def steps(self) -> Iterator[Step]:
        yield Step(
            text(f"{the(self.link, True)} is to move from here to the dashed position."),
            reveals=("displacement",),
        )
        sense = "counter-clockwise" if self.turn > 0 else "clockwise"
        angle = (
            text(self.number(abs(math.degrees(self.turn))), f"°, {sense}")
            if abs(self.turn) > ROUNDING
            else text("0")
        )
        for number, pole in enumerate(self.poles):
            shift = text(
                "Δ",
                symbol("r", pole),
                " = ",
                self.amount(abs(self.after[pole] - self.before[pole]), 0),
            )
            say = text(
                "Again, with " if number else "Take ",
                name(pole),
                " as the pole. First translate with it:",
            )
            yield Step(say, shift, (f"displacement:{number}:shift",), True)
            say = text("Then rotate about ", name(pole), ":")
            yield Step(
                say, text("Δ", symbol("φ"), " = ", angle), (f"displacement:{number}:turn",), True
            )
        yield Step(
            text(
                "The translation depends on the pole. The rotation does not, and so neither does ",
                symbol("ω"),
                ".",
            )
        )

    def _lines(self, places: Mapping[str, complex], origin: complex = 0j) -> tuple[Array, ...]:
        spoke = np.array([places[pole] for pole in self.poles])
        return tuple(line - origin for line in (*skeleton(self.context, self.link, places), spoke))

    def _primed(self, point: str) -> Text:
        return text(name(point), "′")

    def items(self, progress: Mapping[str, Array]) -> Iterator[Item]:
        """`progress` runs from 0 to 1 during each animated step."""
        return on_link(self.link).holding(self._displacement(progress))

    def _displacement(self, progress: Mapping[str, Array]) -> Iterator[Item]:
        frozen, key = self.context.frozen, "displacement"
        yield Curve(
            key, "text", self._lines(self.after), NORMAL, True, framed=True, shown=frozen, step=key
        )
        for point in self.poles:
            yield Marker(
                f"{key}:end:{point}", "text", "ring", self.after[point], shown=frozen, step=key
            )
            yield Label(
                f"{key}:end:{point}:label",
                "text",
                self._primed(point),
                self.after[point],
                gap=1.4,
                shown=frozen,
                step=key,
            )
        for number, (pole, other) in enumerate((self.poles, self.poles[::-1])):
            ink, shift, turn = _INKS[number], f"{key}:{number}:shift", f"{key}:{number}:turn"
            start, end = self.before[pole], self.after[pole]
            place, angle = start + (end - start) * progress[shift], self.turn * progress[turn]
            lines = self._lines(self.before, start)
            moving = frozen & (number == 1 or progress[f"{key}:1:shift"] == 0)
            yield Curve(
                f"{shift}:link",
                ink,
                lines,
                BOLD * 1.3,
                place=place,
                angle=angle,
                framed=True,
                shown=moving,
                step=shift,
            )
            yield Arrow(shift, ink, start, place, NORMAL, framed=True, shown=frozen, step=shift)
            arm = self.before[other] - start
            yield Line(
                f"{turn}:from",
                ink,
                end,
                end + arm,
                THIN,
                True,
                framed=True,
                shown=frozen,
                step=turn,
            )
            first = float(np.angle(arm))
            sweep = markers.arc(0.42 * abs(arm), first, first + self.turn, end)
            yield Curve(turn, ink, (sweep,), NORMAL, drawn=progress[turn], shown=frozen, step=turn)
            middle = heading(first + self.turn / 2)
            done = frozen & (progress[turn] == 1)
            yield Label(
                f"{turn}:label",
                ink,
                text("Δ", symbol("φ")),
                end + 0.42 * abs(arm) * middle,
                gap=0.6,
                toward=middle,
                shown=done,
                step=turn,
            )
