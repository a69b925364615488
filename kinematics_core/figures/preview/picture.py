"""The skeleton with its arrows, centres and paths, as shapes on the screen. Places there are
complex, in pixels."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...maths import space
from ...maths.arrays import Array
from ...maths.plane import heading, unit
from ...planar.solver.motion import Motion as PlanarMotion
from ...solved import AnyMotion
from .. import text
from ..base_context import ink_of
from ..markers import circle
from ..solids.regions import convex_hull
from .skeleton import Piece, place_of, skeleton

# In sheet units: half a bar's width, a pin's radius, and an arrow's head from its tip to a barb.
_BAR, _PIN, _HEAD = 1.9, 1.0, 3.0 + 1.0j
_OUTLINE = 0.22
_PEDESTAL = np.array([0, -3.2 - 5.2j, 3.2 - 5.2j])
_ORDERS = {"velocity": 1, "acceleration": 2}


class Shape(NamedTuple):
    """Closed, and seen whole from its middle, if it has a `fill`. `weight` is its line's width."""

    corners: Array
    ink: str
    weight: float
    fill: str = ""


class Lettering(NamedTuple):
    middle: complex
    ink: str
    words: text.Text


@dataclass(frozen=True)
class Preview:
    """`keys` are those of the baked figure, of which it follows the arrows, centres and paths;
    `scales` are its arrows' by their ink. Paths need the `sweep`."""

    motion: AnyMotion
    keys: Sequence[str] = ()
    scales: Mapping[str, float] = field(default_factory=dict)
    sweep: AnyMotion | None = None
    # The point that the mouse holds, and the z of the plane on which it does.
    held: str = ""
    height: float = 0.0

    def named(self, kind: str) -> list[str]:
        """The points or links that have an overlay of this kind."""
        mechanism = self.motion.mechanism
        names = (*mechanism.sketch, *mechanism.links)
        return [name for name in names if f"{kind}:{name}" in self.keys]


class Picture:
    """`project` gives places their pixels and their distance from the eye, and a sheet unit is
    `size` pixels."""

    def __init__(
        self, preview: Preview, project: Callable[[Array], tuple[Array, Array]], size: float
    ) -> None:
        self._preview, self._project, self._size = preview, project, size
        motion = self._motion = preview.motion
        self.pins = {p: self._pixel(place_of(motion, p)) for p in motion.mechanism.sketch}
        self.letterings: list[Lettering] = []
        # What must stay in sight. Arrows, paths and far centres need not.
        self.body = [*self._pedestals(), *self._pieces(), *self._pins()]
        self.shapes = [*self.body, *self._paths(), *self._centres(), *self._arrows()]
        self.shapes += self._lengths()

    def _pixel(self, place: Array) -> complex:
        return complex(self._project(place[None])[0][0])

    def _pedestals(self) -> Iterator[Shape]:
        mechanism = self._motion.mechanism
        for point in mechanism.links[mechanism.ground].points:
            corners = self.pins[point] + self._size * _PEDESTAL
            yield Shape(corners, "outline", _OUTLINE * self._size, "ground")

    def _pieces(self) -> Iterator[Shape]:
        """From the back. In a plane the largest rim is hindmost, and blocks lie over bars."""
        seen = [(piece, *self._project(piece.places)) for piece in skeleton(self._motion)]

        def depth(each: tuple[Piece, Array, Array]) -> tuple[float, float]:
            piece, pixels, distances = each
            if self._motion.mechanism.view.is_spatial:
                return piece.kind != "rim", -distances.mean()
            return ("rim", "line", "bar", "block").index(piece.kind), -np.ptp(pixels.real)

        for piece, pixels, _ in sorted(seen, key=depth):
            ink, size = ink_of(self._motion.mechanism, piece.link), self._size
            if piece.kind == "line":
                yield Shape(pixels, "outline", 0.9 * size)
                yield Shape(pixels, ink, 0.55 * size)
            elif piece.kind == "bar":
                yield Shape(_rounded(pixels, _BAR * size), "outline", _OUTLINE * size, ink)
            else:
                fill = f"{ink}.pale" if piece.kind == "rim" else ink
                yield Shape(pixels, "outline", _OUTLINE * size, fill)
        for piece, pixels, _ in seen:
            # So that a wheel is still seen where others cover it.
            if piece.kind == "rim":
                yield Shape(np.append(pixels, pixels[0]), "outline", _OUTLINE * self._size / 2)

    def _pins(self) -> Iterator[Shape]:
        middle = np.mean(list(self.pins.values()))
        for point, at in self.pins.items():
            yield Shape(
                circle(_PIN * self._size, at, 16), "outline", _OUTLINE * self._size, "steel"
            )
            beside = at + 4.6 * self._size * unit(unit(at - middle) + 0.6j)
            self.letterings.append(Lettering(complex(beside), "text", text.name(point)))

    def _lengths(self) -> Iterator[Shape]:
        """Those that end at the held point."""
        mechanism, held = self._motion.mechanism, self._preview.held
        for shape in (mechanism.links[name].shape for name in mechanism.holders.get(held, ())):
            for other in (point for point in shape if point != held):
                length = float(space.length(shape[other] - shape[held]))
                middle = (self.pins[held] + self.pins[other]) / 2
                self.letterings.append(Lettering(middle, "text", text.text(f"{length:.4g}")))
                plate = _rounded(middle + 3.2 * self._size * np.array([-1, 1]), 2.2 * self._size)
                yield Shape(plate, "muted", 1.0, "paper")

    def _paths(self) -> Iterator[Shape]:
        sweep = self._preview.sweep
        for point in self._preview.named("path") if sweep else ():
            assert sweep
            pixels = self._project(space.lifted(sweep.of_point(point)[0]))[0]
            yield Shape(pixels, "path", 0.22 * self._size)

    def _centres(self) -> Iterator[Shape]:
        motion = self._motion
        for link in self._preview.named("instant_centre"):
            if not isinstance(motion, PlanarMotion) or not (found := motion.centre_of(link))[1][0]:
                continue
            at = self._pixel(space.lifted(found[0])[0])
            points = motion.mechanism.links[link].points
            is_pivoted = any(motion.mechanism.ground in motion.mechanism.holders[p] for p in points)
            for point in () if is_pivoted else points:
                yield Shape(np.array([at, self.pins[point]]), "centre", 0.12 * self._size)
            yield Shape(
                circle(0.55 * self._size, at, 16), "centre", _OUTLINE * self._size, "centre"
            )

    def _arrows(self) -> Iterator[Shape]:
        for ink, order in _ORDERS.items():
            scale = self._motion.mechanism.view.scales.get(ink) or self._preview.scales.get(ink)
            letter = "v" if order == 1 else self._motion.mechanism.view.a
            for point in self._preview.named(ink) if scale else ():
                jet, start = self._motion.of_point(point), self.pins[point]
                tip = self._pixel(space.lifted(jet[0] + jet[order] / scale)[0])
                if (length := abs(tip - start)) < 1:
                    continue
                along = (tip - start) / length
                head = _HEAD * min(self._size, length / _HEAD.real)
                barbs = tip - along * np.array([0, head, head.conjugate()])
                yield Shape(np.array([start, tip - along * head.real]), ink, 0.65 * self._size)
                yield Shape(barbs, ink, 1.0, ink)
                beyond = tip + 2.8 * self._size * along
                self.letterings.append(Lettering(beyond, ink, text.symbol(letter, point)))


def _rounded(places: Array, radius: float) -> Array:
    """The outline of all that lies within a radius of their hull."""
    hull = np.array(convex_hull(list(map(complex, places))))
    if len(hull) == 1:
        return circle(radius, hull[0], 16)
    leaving = np.angle(np.roll(hull, -1) - hull) - math.pi / 2
    arriving = np.roll(leaving, 1)
    turns = (leaving - arriving) % (2 * math.pi)
    angles = arriving[:, None] + turns[:, None] * np.linspace(0, 1, 9)
    return np.ravel(hull[:, None] + radius * heading(angles))
