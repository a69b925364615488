"""Lines and lettering over a viewport, in a mechanism's coordinates and its theme's inks."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import Any

import blf

from ....kinematics_core.figures.markers import arc
from ....kinematics_core.figures.theme import colour
from ...scene import rig
from ..painting import fill_box, free_box, pixel_of, write
from ..wording import worded

# A piece of a line of text, with its ink. One in the ink "key" stands on a key's cap.
Run = tuple[str, str]
# In pixels at a resolution scale of 1.
_LETTERS, _LINE, _PADDING, _DASH = 13, 21, 5, 6
# The width that Blender's navigation gizmos take.
_GIZMOS = 90


class Pen:
    """Places are in the mechanism's plane, and pixels in the viewport's region."""

    def __init__(self, context: Any, root: Any) -> None:
        self.context, self.matrix = context, root.matrix_world
        self.theme, self.scale = rig.draft_of(root).view.theme, context.preferences.system.ui_scale
        self.free = free_box(context.area)

    def pixel(self, place: complex) -> complex:
        return pixel_of(self.matrix, self.context.region, self.context.region_data, place)

    def ink(self, name: str, alpha: float = 1.0) -> tuple[float, float, float, float]:
        return (*colour(self.theme, name), alpha)

    def segments(self, ends: Sequence[Any], ink: str, width: float, alpha: float = 1.0) -> None:
        """Between each two of the `ends`, which are (x, y, z) in the space that is being drawn."""
        # Neither can be imported where Blender has no window.
        import gpu
        from gpu_extras.batch import batch_for_shader

        shader = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR")
        shader.uniform_float("viewportSize", gpu.state.viewport_get()[2:])
        shader.uniform_float("lineWidth", width * self.scale)
        shader.uniform_float("color", self.ink(ink, alpha))
        gpu.state.blend_set("ALPHA")
        batch_for_shader(shader, "LINES", {"pos": ends}).draw(shader)
        gpu.state.blend_set("NONE")

    def _stroke(self, pixels: Iterable[complex], ink: str, width: float, alpha: float) -> None:
        ends = [(p.real, p.imag, 0) for pair in itertools.pairwise(pixels) for p in pair]
        self.segments(ends, ink, width, alpha)

    def line(self, places: Iterable[complex], ink: str, width: float = 2, alpha: float = 1) -> None:
        self._stroke(map(self.pixel, places), ink, width, alpha)

    def circle(self, centre: complex, radius: float, ink: str, *style: float) -> None:
        self.line((centre + radius * 1j ** (k / 18) for k in range(73)), ink, *style)

    def ring(self, place: complex, pixels: float, ink: str) -> None:
        self._stroke(arc(pixels * self.scale, 0, math.tau, self.pixel(place)), ink, 2, 1)

    def dashes(self, start: complex, end: complex, ink: str, width: float = 1.5) -> None:
        first, span = self.pixel(start), self.pixel(end) - self.pixel(start)
        count = 2 * min(int(abs(span) / (2 * _DASH * self.scale)), 400) + 1
        pixels = (first + span * k / count for k in range(count + 1))
        self.segments([(p.real, p.imag, 0) for p in pixels], ink, width)

    def width(self, runs: Iterable[Run], size: float = _LETTERS) -> float:
        blf.size(0, size * self.scale)
        caps = 2 * _PADDING * self.scale
        return sum(blf.dimensions(0, worded(text))[0] + caps * (ink == "key") for text, ink in runs)

    def write(self, runs: Iterable[Run], at: complex, size: float = _LETTERS) -> None:
        """From the middle of the line's left end."""
        for text, ink in runs:
            width, lead = self.width([(text, ink)], size), 0.0
            if ink == "key":
                half, lead = 0.65j * size * self.scale, _PADDING * self.scale
                fill_box(at - half, at + width + half, 3 * self.scale, self.ink("grid"))
            baseline = at + complex(lead, -0.36 * size * self.scale)
            write(worded(text), baseline, self.ink("text" if ink == "key" else ink))
            at += width

    def tag(self, runs: Sequence[Run], at: complex, size: float) -> None:
        """On a scrap of paper, so that it can be read over a picture and beside the sheet."""
        margin = complex(2, 0.6 * size) * self.scale
        fill_box(at - margin, at + self.width(runs, size) + margin, 0, self.ink("paper", 0.8))
        self.write(runs, at, size)

    def size(self, lines: Sequence[Sequence[Run]]) -> complex:
        """Of the card that holds them."""
        width = max(map(self.width, lines)) + 3 * _PADDING * self.scale
        return complex(width, (len(lines) * _LINE + _PADDING) * self.scale)

    def card(self, lines: Sequence[Sequence[Run]], corner: complex) -> None:
        """From its upper left corner, or as near to that as it can be seen."""
        size, scale = self.size(lines), self.scale
        corner = complex(self.free.trimmed(0, size.imag, size.real, 0).nearest(corner))
        low, high, rim = corner - 1j * size.imag, corner + size.real, scale * (1 + 1j)
        fill_box(low - rim, high + rim, 5 * scale, self.ink("muted", 0.55))
        fill_box(low, high, 4 * scale, self.ink("paper", 0.97))
        for number, runs in enumerate(lines):
            down = _PADDING / 2 + (number + 0.5) * _LINE
            self.write(runs, corner + complex(1.5 * _PADDING, -down) * scale)

    def note(self, lines: Sequence[Sequence[Run]], place: complex, away: complex = -1) -> None:
        """A card beside a place, on the other side from the direction `away`."""
        size, gap = self.size(lines), 18 * self.scale
        x = -gap - size.real if away.real > 0 and away.imag < 0 else gap
        self.card(lines, self.pixel(place) + complex(x, -gap))

    def keys(self, hints: Iterable[tuple[str, str]]) -> None:
        """What the keys do, along the top of the viewport."""
        lines: list[list[Run]] = [[]]
        free = self.free.trimmed(right=_GIZMOS * self.scale)
        room = free.width - 60 * self.scale
        for key, meaning in hints:
            runs = [(key, "key"), (" ", "text"), (meaning, "text")]
            if lines[-1] and self.width([*lines[-1], *runs]) > room:
                lines.append([])
            lines[-1] += [("    ", "text")] * bool(lines[-1]) + runs
        left = free.centre.real - self.size(lines).real / 2
        self.card(lines, complex(left, self.free.high.imag - 4 * self.scale))
