"""One frame of a flat figure as SVG. Its unit is a hundredth of the frame's height."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from html import escape

import numpy as np

from ..plane import Array, heading, unit
from . import markers, text
from .box import Box
from .compose import Figure
from .polylines import DASH, DASH_PERIOD
from .primitives import (
    STACKING,
    Arrow,
    Circle,
    Curve,
    Drawn,
    Fill,
    Label,
    Line,
    Marker,
    Number,
    Prism,
    Solid,
)
from .theme import colour

FONT = "Inter, 'Helvetica Neue', Arial, 'Liberation Sans', sans-serif"


def to_svg(figure: Figure, frame: int = 0, name: str = "figure") -> str:
    """`name` keeps the ids of several figures on one page apart."""
    return "\n".join(_Drawing(figure, name).lines(frame))


class _Drawing:
    def __init__(self, figure: Figure, name: str) -> None:
        self.figure, self.name = figure, name
        self.clips: dict[Box, str] = {}

    def ink(self, ink: str) -> str:
        return "#" + "".join(
            f"{round(255 * part):02x}" for part in colour(self.figure.view.theme, ink)
        )

    def lines(self, frame: int) -> Iterator[str]:
        figure = self.figure
        width = 100 * figure.frame.width / figure.frame.height
        yield (
            '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 '
            f'{width:.2f} 100" width="{7.2 * width:.0f}" '
            f'height="720" font-family="{FONT}" stroke-linejoin="round" role="img">'
        )
        yield f"<title>{escape(text.plain(text.text(figure.mechanism.name)))}</title>"
        yield f'<rect width="100%" height="100%" fill="{self.ink("paper")}"/>'
        shown = [each for drawn in figure.drawn if (each := drawn.at(frame)).shown]
        prisms = [
            (prism, solid) for solid in shown if isinstance(solid, Solid) for prism in solid.prisms
        ]
        for prism, solid in sorted(prisms, key=lambda pair: pair[0].front):
            yield self.prism(prism, solid)
        for drawn in sorted(shown, key=lambda each: (each.on_sheet, STACKING.index(type(each)))):
            if not isinstance(drawn, Solid):
                yield from self.overlay(drawn)
        yield "</svg>"

    def prism(self, prism: Prism, solid: Solid) -> str:
        hundredth, corner = self.figure.hundredth, self.figure.frame.low
        contours = [
            (solid.place - corner + c * heading(float(solid.angle))) / hundredth
            for c in prism.contours
        ]
        edge = f' stroke="{self.ink("outline")}" stroke-width="{prism.outline / hundredth:.3f}"'
        return self.filled(contours, prism.ink, edge * bool(prism.outline))

    def filled(self, contours: Iterable[Array], ink: str, more: str = "") -> str:
        path = "".join(_path(contour) + "Z" for contour in contours)
        return f'<path d="{path}" fill="{self.ink(ink)}" fill-rule="evenodd"{more}/>'

    def stroked(self, lines: Iterable[Array], ink: str, weight: float, more: str = "") -> str:
        path = "".join(map(_path, lines))
        return (
            f'<path d="{path}" fill="none" stroke="{self.ink(ink)}" '
            f'stroke-width="{weight:.3f}"{more}/>'
        )

    def overlay(self, drawn: Drawn) -> Iterator[str]:
        clip: Box | None = getattr(drawn, "clip", None)
        if not drawn.on_sheet:
            space = 1 / self.figure.hundredth, -self.figure.frame.low / self.figure.hundredth
            drawn, clip = drawn.mapped(*space), clip and clip.mapped(*space)
        if clip and clip not in self.clips:
            self.clips[clip] = f"{self.name}-clip{len(self.clips)}"
            yield f'<clipPath id="{self.clips[clip]}"><path d="{_path(clip.corners)}Z"/></clipPath>'
        clipped = f' clip-path="url(#{self.clips[clip]})"' if clip else ""
        key = escape(text.plain(text.text(drawn.key)))
        yield f'<g data-centrode="{key}"{clipped}>{"".join(self.elements(drawn))}</g>'

    def elements(self, drawn: Drawn) -> Iterator[str]:
        match drawn:
            case Line():
                dashes = f' stroke-dasharray="{DASH} {DASH_PERIOD - DASH:.1f}"' * drawn.dashed
                yield self.stroked(
                    [np.array([drawn.start, drawn.end])], drawn.ink, drawn.weight, dashes
                )
            case Arrow():
                tails, rigid, least = markers.arrow(drawn.weight)
                span = drawn.end - drawn.start
                outline = (
                    drawn.start + tails * span + rigid * unit(span) * min(1, abs(span) / least)
                )
                yield self.filled([outline], drawn.ink)
            case Circle():
                rim = drawn.centre + drawn.radius * markers.fine_circle() * heading(
                    float(drawn.angle)
                )
                yield self.stroked([np.append(rim, rim[0])], drawn.ink, drawn.weight)
            case Curve():
                lines = [
                    line[: round(float(drawn.drawn) * (len(line) - 1)) + 1] for line in drawn.lines
                ]
                yield self.stroked(
                    [drawn.place + line * heading(float(drawn.angle)) for line in lines],
                    drawn.ink,
                    drawn.weight,
                )
            case Fill():
                yield self.filled([drawn.place + drawn.corners * drawn.factor], drawn.ink)
            case Marker():
                for contours, ink in markers.glyph(drawn.glyph):
                    mirrored = [drawn.sense * c.real + 1j * c.imag for c in contours]
                    yield self.filled(
                        [drawn.place + c * heading(float(drawn.angle)) for c in mirrored],
                        ink or drawn.ink,
                    )
            case Label():
                yield self.words(drawn)
            case Number():
                digits = text.text(drawn.digits.spell(drawn.value))
                yield self.words(Label(drawn.key, drawn.ink, digits, drawn.place, drawn.size, 1))

    def words(self, label: Label) -> str:
        spans, rise, end = [], 0.0, 0.0
        for run, start, stop in text.placed(label.text):
            settings = {
                "dx": f"{(start - end) * label.size:.2f}" * (start != end),
                "dy": f"{(rise - run.rise) * label.size:.2f}" * (rise != run.rise),
                "font-size": f"{run.size * label.size:.2f}" * bool(run.level),
                "font-style": "italic" * run.italic,
            }
            attributes = "".join(f' {key}="{value}"' for key, value in settings.items() if value)
            spans.append(f"<tspan{attributes}>{escape(run.text)}</tspan>")
            rise, end = run.rise, stop
        place = complex(label.place) - 0.5j * text.CAP_HEIGHT * label.size
        anchor = {0: "start", 1: "end"}.get(label.align, "middle")  # type: ignore[call-overload]
        halo = (
            f' stroke="{self.ink(label.halo)}" '
            f'stroke-width="{0.17 * label.size:.2f}" paint-order="stroke"'
            if label.halo
            else ""
        )
        return (
            f'<text x="{place.real:.2f}" y="{100 - place.imag:.2f}" font-size="{label.size:.2f}" '
            f'text-anchor="{anchor}" fill="{self.ink(label.ink)}" '
            f'xml:space="preserve"{halo}>{"".join(spans)}</text>'
        )


def _path(line: Array) -> str:
    return "M" + " ".join(f"{place.real:.2f},{100 - place.imag:.2f}" for place in line.tolist())
