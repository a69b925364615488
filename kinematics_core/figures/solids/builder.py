"""Gathers the parts that the pairs call for, and adds the bars, pins and supports round them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ...maths.arrays import Array
from ...maths.plane import dot, unit
from ...planar.analysis.gearing import Engagement
from ...planar.model.guided import StraightGuide
from ...planar.model.pair import Pair, Wheel
from ...planar.solver.motion import Motion
from ..polylines import runs, thinned
from . import supports, wheels
from .parts import BLOCK_HEIGHT, DETAIL, PIN, Kit, Paint, Part, Shaft
from .regions import Plate, Region, Shape, convex_hull


class PartsBuilder:
    """`width` is half the width of a bar; `motion` covers the cycle."""

    def __init__(self, motion: Motion, width: float, meshes: Sequence[Engagement]) -> None:
        self.meshes = meshes
        self.motion, self.width, self.mechanism = motion, width, motion.mechanism
        self.ground = self.mechanism.ground
        self.kit = Kit()
        # For each moving link: guides and slots that grow out of its bar, and the parts that
        # must share that bar's layer.
        self.limbs: dict[str, list[Shape]] = defaultdict(list)
        self.cuts: dict[str, list[Shape]] = defaultdict(list)
        self.riders: dict[str, list[Part]] = defaultdict(list)
        self.slotted: dict[str, list[str]] = defaultdict(list)
        self.fixed_slots: dict[str, list[Part]] = defaultdict(list)
        self.grooves: list[tuple[complex, complex, Shaft]] = []
        self.blocks: set[Part] = set()
        self.toothed: set[Part] = set()
        # Points, by link and name, at which the metal stops short, and the place where it does.
        self.shortened: dict[tuple[str, str], complex] = {}
        # Likewise, points that touch another link: the normal there, and their own radius.
        self.contacts: dict[tuple[str, str], tuple[complex, float]] = {}
        self.wheels: dict[tuple[str, str, float, bool], Part] = {}

    def finish(self) -> Kit:
        self._rails()
        for name in self.mechanism.moving_links:
            self._bar(name)
        for point in self.mechanism.sketch:
            self._pin(point)
        return self.kit

    def shape(self, link: str) -> dict[str, complex]:
        return dict(self.mechanism.links[link].shape)

    def region(self, *shapes: Shape, cuts: tuple[Shape, ...] = ()) -> Region:
        return Region(shapes, DETAIL * self.width, cuts)

    def add(self, part: Part) -> Part:
        self.kit.parts.append(part)
        return part

    def seen_from(self, link: str, point: str) -> Array:
        return self.motion.of_link(link).own(self.motion.of_point(point)[0])

    def travel(self, guide: StraightGuide, point: str, spare: float) -> tuple[complex, complex]:
        """The ends of the stretch of a guide that a point uses, and `spare` half-widths more."""
        run = dot(self.seen_from(guide.carrier, point) - guide.origin, guide.direction)
        low, high = run.min() - spare * self.width, run.max() + spare * self.width
        return complex(guide.origin + low * guide.direction), complex(
            guide.origin + high * guide.direction
        )

    def engagement_of(self, pair: Pair) -> Engagement | None:
        return next((each for each in self.meshes if each.pair == pair), None)

    def _rails(self) -> None:
        """A wall on each side of every fixed guide, broken where another guide crosses it."""
        wall = BLOCK_HEIGHT * self.width
        for start, end, shoe in self.grooves:
            for a, b in ((start, end), (end, start)):
                surface = np.linspace(a, b, 200) - 1j * unit(b - a) * wall
                depths = (
                    surface
                    + np.array([[0], [-1j]]) * unit(b - a) * supports.HATCH_DEPTH * self.width
                )
                clear = np.ones(len(surface), bool)
                for *ends, other in self.grooves:
                    if other is not shoe:
                        clear &= Plate(tuple(ends), 0.99 * wall).distance(depths).min(0) > 0
                pieces = [surface[run] for run in runs(clear) if run.stop - run.start > 1]
                shoe.supports += [
                    supports.hatched(self.ground, piece, self.width) for piece in pieces
                ]

    def wheel_on_line(self, wheel: Wheel, line: StraightGuide) -> None:
        part = self.round_part(*wheel)
        start, end = self.travel(line, wheel.centre, max(2.5, 0.6 * wheel.radius / self.width))
        if line.carrier == self.ground:
            track = self.add(supports.hatched(self.ground, np.array([start, end]), self.width))
            self.kit.ties.append((part, track))
        else:
            below = -1j * line.direction * self.width
            self.limbs[line.carrier].append(Plate((start + below, end + below), self.width))
            self.riders[line.carrier].append(part)

    def plate(self, link: str, hub: complex, outline: Array) -> Part:
        """A solid plate that carries whichever of its link's points lie within it."""
        corners = convex_hull(list(map(complex, outline[:: len(outline) // 24])))
        envelope, shape = Plate(corners, 0.05 * self.width), self.shape(link)
        depths = envelope.distance(np.array(list(shape.values())))
        held = [point for point, depth in zip(shape, depths, strict=True) if depth < 0]
        contour = thinned(outline, 0.004 * self.width)
        part = self.add(Part(link, self.region(envelope), held, (contour,)))
        if np.abs(contour - hub).min() > 2.6 * self.width:
            web = contour - 1.3 * self.width * unit(contour - hub)
            part.paints.append(Paint((web,), ".pale"))
        return part

    def round_part(
        self, link: str, point: str, radius: float, hollow: bool = False, spoked: bool = True
    ) -> Part:
        """A wheel, or a ring if `hollow`; the same one each time it is asked for."""
        key = link, point, float(f"{radius:.6g}"), hollow
        if key not in self.wheels:
            centre = self.shape(link)[point]
            if link == self.ground:
                part = supports.hatched_circle(link, centre, radius, hollow, self.width)
            elif hollow:
                part = wheels.ring(link, centre, radius, self.width)
                arms, posts = wheels.spider(link, centre, radius + 0.8 * self.width, self.width)
                self.add(arms).points.append(point)
                self.kit.shafts += [
                    Shaft(link, post, PIN * self.width, [part, arms]) for post in posts
                ]
            else:
                held = {
                    p: at
                    for p, at in self.shape(link).items()
                    if abs(at - centre) <= radius * 1.001
                }
                part = wheels.wheel(link, centre, radius, held, self.width, spoked)
            self.wheels[key] = self.add(part)
        return self.wheels[key]

    def _bar(self, link: str) -> None:
        """The bar or plate through a link's points, unless its other parts hold them all."""
        shape, width = self.shape(link), self.width
        for point, radius in self.mechanism.links[link].discs.items():
            self._disc(link, point, radius)
        others = [part for part in self.kit.parts if part.link == link]
        if not self.limbs[link] and any(len(part.points) == len(shape) for part in others):
            return
        if len(shape) == 1 and not self.limbs[link]:
            self.round_part(link, next(iter(shape)), 2.4 * width)
            return
        shape = {p: at for p, at in shape.items() if p in self.mechanism.material_points} or shape
        core = Plate(
            convex_hull([self.shortened.get((link, p), at) for p, at in shape.items()]), width
        )
        shapes: list[Shape] = [core]
        hubs = [at for p, at in shape.items() if self.mechanism.holders[p][0] == self.ground]
        if len(core.corners) == len(shape) - 1 > 2 and hubs and hubs[0] not in core.corners:
            # Round a pivot, arms leave in sight what a plate would hide.
            core = Plate((hubs[0],), width)
            shapes = [Plate((hubs[0], at), width) for at in shape.values() if at != hubs[0]]
        for limb in self.limbs[link]:
            shapes += [limb, *self._arm(core, limb)]
        merged = convex_hull([c for s in shapes if isinstance(s, Plate) for c in s.corners])
        if len(merged) == 2 and all(isinstance(s, Plate) and s.radius == width for s in shapes):
            shapes = [Plate(merged, width)]
        region = self.region(*shapes, cuts=tuple(self.cuts[link]))
        bar = self.add(Part(link, region, list(shape)))
        if len(core.corners) > 2 and not self.cuts[link] and (web := _web(core)):
            bar.paints.append(Paint(web.contours(), ".pale"))
        self.kit.ties += [(bar, rider) for rider in self.riders[link]]
        for block in others:
            # A ram and its block are one casting, so they lie in one layer.
            if block in self.blocks:
                block.is_sleeve = True
                self.kit.ties.append((bar, block))

    def _disc(self, link: str, point: str, radius: float) -> None:
        """A flywheel, a sheave or, round another link's smaller disc, a strap."""
        holders = self.mechanism.holders[point]
        bore, inner = min((self.mechanism.links[n].discs.get(point, math.inf), n) for n in holders)
        if bore < radius:
            self.limbs[link].append(Plate((self.shape(link)[point],), radius))
            self.cuts[link].append(Plate((self.shape(link)[point],), bore))
            self.riders[link].append(self.round_part(inner, point, bore, spoked=False))
        else:
            self.round_part(link, point, radius, spoked=self.ground in holders)

    def _arm(self, core: Plate, limb: Shape) -> list[Shape]:
        """What joins a guide or slot to the rest of its link, if they are apart."""
        if isinstance(limb, Plate):
            spine = np.linspace(limb.corners[0], limb.corners[-1], 101)
        else:
            spine = limb.centre + limb.bend * np.exp(
                1j * (limb.middle + np.linspace(-1, 1, 101) * limb.half_sweep)
            )
        if core.distance(spine).min() < limb.radius - self.width / 2:
            return []
        gaps = np.abs(spine - np.array(core.corners)[:, None])
        corner, at = np.unravel_index(gaps.argmin(), gaps.shape)
        return [Plate((core.corners[corner], complex(spine[at])), 0.85 * self.width)]

    def _pin(self, point: str) -> None:
        holders = self.mechanism.holders[point]
        parts = [part for part in self.kit.parts if point in part.points]
        parts += [p for p in self.kit.parts if p.link in self.slotted[point] and p.region.cuts]
        pin = Shaft(holders[0], self.shape(holders[0])[point], PIN * self.width, parts, point)
        pin.supports += self.fixed_slots[point]
        # A draft, which has one frame, shows that a point is grounded before any link turns on it.
        if holders[0] == self.ground and (parts or len(self.motion.times) == 1):
            pin.supports += supports.pedestal(
                self.ground, pin.place, self._free_side(point), self.width
            )
        self.kit.shafts.append(pin)

    def _free_side(self, pivot: str) -> complex:
        """Below a pivot, unless its links hang there or other ground is in the way."""
        here = self.motion.of_point(pivot)[0]
        arms = [
            unit(self.motion.of_point(point)[0] - here).mean()
            for link in self.mechanism.holders[pivot][1:]
            for point in self.shape(link)
            if point != pivot
        ]
        taken = [part for shaft in self.kit.shafts for part in shaft.supports]
        taken += [part for part in self.kit.parts if part.link == self.ground]

        def crowding(side: complex) -> float:
            foot = here[0] + side * self.width * np.array([2.5, 3.6 + 2.5j, 3.6, 3.6 - 2.5j])
            hits = sum(part.region.distance(foot).min() < 0.3 * self.width for part in taken)
            hanging = max((dot(arm, side) for arm in arms), default=0) > 0.72
            return float(2 * hits + hanging)

        return min((-1j, 1j, -1 + 0j, 1 + 0j), key=crowding)


def _web(plate: Plate) -> Plate | None:
    """The recessed middle of a plate, inside a rim as wide as a bar."""
    corners = np.array(plate.corners)
    after = unit(np.roll(corners, -1) - corners)
    mean = (after + np.roll(after, 1)) / 2
    inner = corners + 1.45 * plate.radius * 1j * mean / np.abs(mean) ** 2
    if np.any(dot(np.roll(inner, -1) - inner, after) < plate.radius / 2):
        return None
    return Plate(tuple(map(complex, inner)), 0.55 * plate.radius)
