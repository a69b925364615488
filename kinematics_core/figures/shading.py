"""Shells of one frame as a technical illustration: areas of a few tones, under their outlines.

A fine depth map tells what is hidden. The tones are traced from it, so their size as a drawing
depends on what is seen, and not on the number of triangles. The outlines are the shells' own edges.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from ..maths import space
from ..maths.arrays import Array
from ..maths.plane import cross
from . import tracing
from .box import Box
from .camera import Camera
from .depth_map import DepthMap, counted
from .primitives import Solid
from .shells import Shell
from .theme import Colour, colour, finish
from .tolerances import TINY, UNSEEN
from .tracing import Strands

# In a sheet unit: as many as a full page is printed with at 250 dots an inch.
PIXELS = 14
_TONES = 14
# In the camera's axes: a lamp above its left shoulder, as a draughtsman has it.
_LAMP = space.unit(np.array([-0.45, 0.7, 0.55]))
_GLINT = space.unit(_LAMP + np.eye(3)[2])
# The brightness at which an ink has its own colour, and the colour of no light at all.
_OWN_COLOUR, _DARKNESS = 0.68, np.array([0.08, 0.1, 0.15])
# Faces that meet at more than this angle have an outline between them.
_CREASE = math.radians(40)
# In pixels: how far a traced border and an exact line may stray, and how far behind a surface a
# line still counts as on it.
_ROUGH, _FINE, _ON_SURFACE = 1.0, 0.25, 1.5
# What is more than this share of the way to the eye is left out.
_NEAREST = 0.95


def tint(theme: str, ink: str, brightness: float) -> Colour:
    own, beyond = np.array(colour(theme, ink)), brightness - _OWN_COLOUR
    red, green, blue = own + (1.25 * (1 - own) if beyond > 0 else own - _DARKNESS) * beyond
    return red, green, blue


class Illustration:
    """All its results are in sheet units."""

    def __init__(self, solids: Iterable[Solid], camera: Camera, picture: Box) -> None:
        self.camera = camera
        shells = [_in_world(shell, solid) for solid in solids for shell in solid.shells]
        self.inks = list(dict.fromkeys(shell.ink for shell in shells))
        counts = [len(shell.corners) for shell in shells]
        self.places = np.concatenate([shell.corners for shell in shells])
        self.normals = np.concatenate([shell.normals for shell in shells])
        self.shell_of = np.repeat(np.arange(len(shells)), counts)
        self.ink_of = np.array([self.inks.index(shell.ink) for shell in shells])[self.shell_of]
        starts = np.cumsum([0, *counts])
        triangles = np.concatenate([s.triangles + k for s, k in zip(shells, starts, strict=False)])
        is_ahead = camera.convergence * camera.depth(self.places) < _NEAREST
        self.triangles = triangles[is_ahead[triangles].all(1)]

        seen = camera.project(self.places[is_ahead]) * PIXELS
        window = picture.mapped(PIXELS, 0).nearest(Box.around(seen).grown(2).corners)
        self.corner, size = np.round(window[0]), window[2] - window[0]
        self.seen, self.nearness = self._in_pixels(self.places)
        a, b, c = self.seen[self.triangles].T
        self.is_facing = cross(b - a, c - a) > 0
        self.drawn = self.triangles[self.is_facing]
        shape = int(size.imag) + 1, int(size.real) + 1
        self.map = DepthMap.of(self.seen[self.drawn], self.nearness[self.drawn], shape)

    def _in_pixels(self, places: Array) -> tuple[Array, Array]:
        """Where they are seen, and z/w, which is linear in the picture."""
        camera, depth = self.camera, self.camera.depth(places)
        w = np.maximum(1 - camera.convergence * depth, 1 - _NEAREST)
        seen = camera.project(places) * PIXELS - self.corner
        return seen, depth / w * (PIXELS / camera.length_scale)

    def _on_sheet(self, strands: Strands, tolerance: float) -> list[Array]:
        corners, lines = tracing.thinned(strands, tolerance)
        return Strands((corners + self.corner) / PIXELS, lines).split()

    def tones(self) -> Iterator[tuple[str, float, list[Array]]]:
        """Each ink at each brightness from 0 to 1, with the closed lines round its areas."""
        normals = space.to_axes(self.normals, self.camera.axes)
        gloss = np.array([_gloss(ink) for ink in self.inks])[self.ink_of]
        light = 0.4 + 0.3 * (normals @ _LAMP) + 0.1 * normals[:, 2]
        light += gloss * np.maximum(normals @ _GLINT, 0) ** 14
        tone = np.clip(self.map.blended(light[self.drawn], 0.0) * _TONES, 0, _TONES - 1).astype(int)
        inks = np.append(self.ink_of[self.drawn[:, 0]], -1)[self.map.foremost]
        strands, labels = tracing.borders(np.where(inks < 0, -1, inks * _TONES + tone))
        areas: dict[int, list[Array]] = {}
        for label, line in zip(labels.tolist(), self._on_sheet(strands, _ROUGH), strict=True):
            if len(line) > 2:
                areas.setdefault(label, []).append(line)
        for label in sorted(areas, key=lambda each: each % _TONES):
            yield self.inks[label // _TONES], (label % _TONES + 0.5) / _TONES, areas[label]

    def outlines(self) -> list[Array]:
        """What is seen of the edges where a surface turns away, or has a crease."""
        welded = self._welded()
        tails, heads = (
            welded[self.triangles].ravel(),
            welded[np.roll(self.triangles, -1, 1)].ravel(),
        )
        keys, reverse = tails * len(welded) + heads, heads * len(welded) + tails
        order = np.argsort(keys)
        twin = order[np.minimum(np.searchsorted(keys, reverse, sorter=order), len(keys) - 1)]
        a, b, c = np.moveaxis(self.places[self.triangles], 1, 0)
        normals = np.cross(b - a, c - a)
        normals /= np.maximum(space.length(normals), TINY)[:, None]
        own, other = np.arange(len(keys)) // 3, twin // 3
        is_crease = (normals[own] * normals[other]).sum(1) < math.cos(_CREASE)
        # Of its two faces, one takes the edge; mostly the same one all along a crease.
        is_crease &= (normals[own] - normals[other]) @ _LAMP > 0
        is_edge = (
            self.is_facing[own] & (keys[twin] == reverse) & (is_crease | ~self.is_facing[other])
        )
        tails, heads = tails[is_edge], heads[is_edge]
        order, lines = tracing.chained(tails, heads)
        return self._unhidden(self.places[tails[order]], self.places[heads[order]], lines)

    def _welded(self) -> Array:
        """For each corner, the first one of its shell at the same place."""
        step = UNSEEN * 100 * self.camera.length_scale
        keys = np.c_[self.shell_of, np.rint((self.places - self.places[0]) / step).astype(np.int64)]
        order = np.lexsort(keys.T)
        is_new = np.append(True, np.diff(keys[order], axis=0).any(1))
        welded = np.empty(len(order), np.int64)
        welded[order] = order[is_new][np.cumsum(is_new) - 1]
        return welded

    def unhidden(self, lines: Sequence[Array]) -> list[Array]:
        """What is seen of polylines in space."""
        numbers = np.repeat(np.arange(len(lines)), [len(line) - 1 for line in lines])
        starts, ends = (np.concatenate([line[part] for line in lines]) for part in np.s_[:-1, 1:])
        return self._unhidden(starts, ends, numbers)

    @cached_property
    def _cover(self) -> Array:
        """The least nearness round each pixel, since a line at a surface's edge is not behind it.
        It has a rim of nothing."""
        near = np.pad(
            self.map.blended(self.nearness[self.drawn], -np.inf), 2, constant_values=-np.inf
        )
        near = np.minimum(np.minimum(near[:-2], near[2:]), near[1:-1])
        return np.minimum(np.minimum(near[:, :-2], near[:, 2:]), near[:, 1:-1])

    def _unhidden(self, starts: Array, ends: Array, lines: Array) -> list[Array]:
        """Of edges that follow each other in their lines. They are tested at every other pixel."""
        (start, near), (end, far) = self._in_pixels(starts), self._in_pixels(ends)
        steps = np.clip(np.abs(end - start) / 2, 0, 100 * PIXELS).astype(int) + 1
        edge, step = counted(steps + 1)
        share = step / steps[edge]
        seen, nearness = (a[edge] + share * (b - a)[edge] for a, b in ((start, end), (near, far)))
        row, column = (
            np.clip(np.rint(part) + 1, 0, count - 1).astype(int)
            for part, count in zip((seen.imag, seen.real), self._cover.shape, strict=True)
        )
        is_seen = nearness + _ON_SURFACE >= self._cover[row, column]
        pieces = self._on_sheet(
            Strands(seen[is_seen], (lines[edge] + np.cumsum(~is_seen))[is_seen]), _FINE
        )
        return [line for line in pieces if np.abs(line - line[0]).max() * PIXELS > 1]


def _in_world(shell: Shell, solid: Solid) -> Shell:
    axes = space.turned(np.eye(3), solid.angle, solid.axes)
    return shell.placed(solid.place, axes)


def _gloss(ink: str) -> float:
    surface = finish(ink)
    return (0.1 + 0.15 * surface.metallic) * (surface.roughness < 0.35) if surface else 0.0
