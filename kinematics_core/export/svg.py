"""One frame of a figure as SVG, through that frame's camera and in sheet units."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from html import escape

import numpy as np

from ..figures import markers, text
from ..figures.box import Box
from ..figures.camera import SHEET_CAMERA, Camera
from ..figures.figure import Figure
from ..figures.hidden_surfaces import Patch, back_to_front, before_eye
from ..figures.polylines import DASH, DASH_PERIOD
from ..figures.primitives import (
    Arrow,
    Circle,
    Curve,
    Drawn,
    Fill,
    Label,
    Line,
    Marker,
    Number,
    Solid,
)
from ..figures.projection import lines_in_space, projected
from ..figures.shading import PIXELS, Illustration, tint
from ..figures.theme import Colour, colour
from ..maths.arrays import Array
from ..maths.plane import unit

# Some readers take only the first. It is found nearly everywhere, and is no wider than ours.
FONT = "Arial, Helvetica, 'Liberation Sans', sans-serif"
# A stroke this wide, in a shape's own ink, closes the seam where the shape was cut.
_SEAM = 0.1
# The outline of a shell, in sheet units; and into how many steps each is divided for its paths.
_OUTLINE, _STEPS = 0.12, 40
_ANCHORS = {0: "start", 0.5: "middle", 1: "end"}


def to_svg(figure: Figure, frame: int = 0, name: str = "figure") -> str:
    """`name` keeps the ids of several figures on one page apart."""
    return "\n".join(_Drawing(figure, name).lines(frame))


class _Drawing:
    def __init__(self, figure: Figure, name: str) -> None:
        self.figure, self.name = figure, name
        self.clips: dict[Box, str] = {}

    def ink(self, ink: str) -> str:
        return hex_code(colour(self.figure.view.theme, ink))

    def lines(self, frame: int) -> Iterator[str]:
        figure = self.figure
        width = figure.picture.width
        yield (
            '<svg xmlns="http://www.w3.org/2000/svg" version="1.1" viewBox="0 0 '
            f'{width:.2f} 100" width="{7.2 * width:.0f}" '
            f'height="720" stroke-linejoin="round" role="img">'
        )
        yield f"<title>{escape(text.plain(text.text(figure.mechanism.name)))}</title>"
        yield f'<rect width="{width:.2f}" height="100" fill="{self.ink("paper")}"/>'
        world, annotations, sheet = (
            sorted(
                (each for drawn in layer if (each := drawn.at(frame)).shown),
                key=lambda each: each.rank,
            )
            for layer in (figure.world, figure.annotations, figure.sheet)
        )
        camera = figure.camera.at(frame)
        if shells := [each for each in world if isinstance(each, Solid) and each.shells]:
            yield from self.illustrated(Illustration(shells, camera, figure.picture), world)
        else:
            for patch in back_to_front(world, camera):
                yield from self.patch(patch, camera)
        for layer, its_camera in ((annotations, camera), (sheet, SHEET_CAMERA)):
            for drawn in layer:
                yield from self.group(drawn, self.elements(drawn, its_camera))
        yield "</svg>"

    def illustrated(self, shells: Illustration, world: Iterable[Drawn]) -> Iterator[str]:
        """Shells, and what they leave of the curves. Each tone is stroked to close its seams."""
        theme = self.figure.view.theme
        yield (
            f'<g data-centrode="solids" transform="scale({1 / _STEPS})" fill-rule="evenodd" '
            f'stroke-width="{1.3 * _STEPS / PIXELS:.1f}">'
        )
        for ink, brightness, areas in shells.tones():
            path, code = "z".join(map(_steps, areas)), hex_code(tint(theme, ink, brightness))
            yield f'<path d="{path}z" fill="{code}" stroke="{code}"/>'
        yield (
            f'<path d="{"".join(map(_steps, shells.outlines()))}" fill="none" '
            f'stroke="{hex_code(colour("light", "outline"))}" stroke-width="{_OUTLINE * _STEPS:g}" '
            'stroke-linecap="round"/></g>'
        )
        for curve in (each for each in world if isinstance(each, Curve)):
            whole = Patch("strokes", curve, curve.ink, lines_in_space(curve))
            for patch in before_eye([whole], shells.camera):
                lines = shells.unhidden(patch.lines)
                yield from self.group(curve, [self.stroked(lines, curve.ink, curve.weight)])

    def patch(self, patch: Patch, camera: Camera) -> Iterator[str]:
        drawn, lines = patch.drawn, map(camera.project, patch.lines)
        if isinstance(drawn, Curve):
            ends = ' stroke-linecap="round"' * patch.is_cut
            yield from self.group(drawn, [self.stroked(lines, patch.ink, drawn.weight, ends)])
            return
        if patch.kind == "strokes":
            wire = patch.outline / camera.length_scale
            yield self.stroked(lines, patch.ink, wire, ' stroke-linecap="round"')
            return
        ink, width = patch.ink, _SEAM * patch.is_cut
        if patch.outline and not patch.is_cut:
            ink, width = "outline", patch.outline / camera.length_scale
        edge = f' stroke="{self.ink(ink)}" stroke-width="{width:.3f}"' * bool(width)
        face = self.filled(
            lines, patch.ink, edge, "nonzero" if patch.kind == "walls" else "evenodd"
        )
        yield from [face] if isinstance(drawn, Solid) else self.group(drawn, [face])
        if patch.edges:
            edges = map(camera.project, patch.edges)
            yield self.stroked(edges, "outline", patch.outline / camera.length_scale)

    def filled(
        self, contours: Iterable[Array], ink: str, more: str = "", rule: str = "evenodd"
    ) -> str:
        path = "".join(_path(contour) + "Z" for contour in contours)
        return f'<path d="{path}" fill="{self.ink(ink)}" fill-rule="{rule}"{more}/>'

    def stroked(self, lines: Iterable[Array], ink: str, weight: float, more: str = "") -> str:
        path = "".join(map(_path, lines))
        return (
            f'<path d="{path}" fill="none" stroke="{self.ink(ink)}" '
            f'stroke-width="{weight:.3f}"{more}/>'
        )

    def group(self, drawn: Drawn, elements: Iterable[str]) -> Iterator[str]:
        clip: Box | None = getattr(drawn, "clip", None)
        if clip and clip not in self.clips:
            self.clips[clip] = f"{self.name}-clip{len(self.clips)}"
            yield f'<clipPath id="{self.clips[clip]}"><path d="{_path(clip.corners)}Z"/></clipPath>'
        clipped = f' clip-path="url(#{self.clips[clip]})"' if clip else ""
        key = escape(text.plain(text.text(drawn.key)))
        yield f'<g data-centrode="{key}"{clipped}>{"".join(elements)}</g>'

    def elements(self, drawn: Drawn, camera: Camera) -> Iterator[str]:
        match drawn := projected(drawn, camera):
            case Line():
                dashes = f' stroke-dasharray="{DASH} {DASH_PERIOD - DASH:.1f}"' * drawn.dashed
                yield self.stroked(
                    [np.array([drawn.start, drawn.end])], drawn.ink, drawn.weight, dashes
                )
            case Arrow():
                tails, rigid, least = drawn.outline
                span = drawn.end - drawn.start
                outline = (
                    drawn.start + tails * span + rigid * unit(span) * min(1, abs(span) / least)
                )
                yield self.filled([outline], drawn.ink)
            case Circle() | Curve():
                whole = Patch("strokes", drawn, drawn.ink, lines_in_space(drawn))
                for patch in before_eye([whole], camera):
                    yield self.stroked(map(camera.project, patch.lines), drawn.ink, drawn.weight)
            case Fill():
                yield self.filled([drawn.place + drawn.corners * drawn.factor], drawn.ink)
            case Marker():
                for contours, ink in markers.glyph(drawn.glyph):
                    yield self.filled(map(drawn.outline, contours), ink or drawn.ink)
            case Label():
                yield self.words(drawn)
            case Number():
                digits = text.text(drawn.digits.spell(drawn.value))
                yield self.words(Label(drawn.key, drawn.ink, digits, drawn.place, drawn.size, 1))

    def words(self, label: Label) -> str:
        """Plain SVG 1.1. Many readers know no `paint-order` and misplace a `tspan`, so each run is
        a text of its own, and a halo is a copy that lies beneath."""
        runs = "".join(_runs(label))
        letters = f'<g fill="{self.ink(label.ink)}">{runs}</g>'
        if not label.halo:
            return letters
        ink = self.ink(label.halo)
        rim = f'fill="{ink}" stroke="{ink}" stroke-width="{0.17 * label.size:.2f}"'
        return f'<g {rim} aria-hidden="true">{runs}</g>{letters}'


def _runs(label: Label) -> Iterator[str]:
    """The reader's typeface may be narrower or wider than ours. So a run is anchored at the end
    where a gap would show: a letter at its index, and else as the label is."""
    placed = list(text.placed(_merged(label.text)))
    left = complex(label.place) - label.size * (
        label.align * text.width(label.text) + 0.5j * text.CAP_HEIGHT
    )
    for number, (run, start, stop) in enumerate(placed):
        space = run.size * text.advance(" ")
        start += space * (len(run.text) - len(run.text.lstrip(" ")))
        stop -= space * (len(run.text) - len(run.text.rstrip(" ")))
        if len(placed) == 1:
            share = {0: 0.0, 1: 1.0}.get(label.align, 0.5)  # type: ignore[call-overload]
        elif run.level:
            share = 0
        else:
            is_last = number == len(placed) - 1
            share = label.align == 1 if is_last else bool(placed[number + 1][0].level)
        place = left + label.size * (start + share * (stop - start) + 1j * run.rise)
        style = ' font-style="italic"' * run.italic
        if run.text.strip():
            yield (
                f'<text x="{place.real:.2f}" y="{100 - place.imag:.2f}" '
                f'font-size="{run.size * label.size:.2f}" text-anchor="{_ANCHORS[share]}"{style} '
                f'font-family="{FONT}">'
                f"{escape(run.text.strip())}</text>"
            )


def _merged(runs: text.Text) -> text.Text:
    alike = itertools.groupby(runs, key=lambda run: (run.italic, run.level))
    return tuple(text.Run("".join(run.text for run in group), *style) for style, group in alike)


def hex_code(shade: Colour) -> str:
    return "#" + "".join(f"{round(255 * part):02x}" for part in shade)


def _steps(line: Array) -> str:
    """In whole steps from each corner to the next, which is short."""
    first, *rest = np.diff(np.round((100j + line.conj()) * _STEPS), prepend=0).tolist()
    moves = " ".join(f"{int(step.real)} {int(step.imag)}" for step in rest)
    return f"M{int(first.real)} {int(first.imag)}l{moves}".replace(" -", "-")


def _path(line: Array) -> str:
    return "M" + " ".join(f"{place.real:.2f},{100 - place.imag:.2f}" for place in line.tolist())
