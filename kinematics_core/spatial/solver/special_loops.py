"""The geometries that let a loop move with too few freedoms, and how nearly a loop has each."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...maths import space
from ...maths.arrays import Array
from ...messages import Message, amount, listing, message
from ..model.mechanism import Mechanism
from .loops import Axis, Loop

# In radians or sizes: a condition that is missed by less holds.
HOLDS = 1e-10
# As a sine: axes that are nearer to parallel have no one common normal.
_PARALLEL = 1e-3
_DIGITS = 3


class Miss(NamedTuple):
    """In radians or sizes, and in words."""

    size: float
    wording: Message


@dataclass(frozen=True)
class Geometry:
    """`fact` says that a loop has it, and `need` that it would have to."""

    fact: Message
    need: Message
    misses: Sequence[Miss]

    @property
    def miss(self) -> float:
        return max((each.size for each in self.misses), default=0.0)


def nearest_geometry(loop: Loop, mechanism: Mechanism, holds: float = HOLDS) -> Geometry | None:
    """Of several that are missed by less than `holds`, the narrowest."""
    tests = _Tests(loop, mechanism)
    found = [
        *tests.coaxial(),
        *tests.wedge(),
        *tests.spherical(),
        *tests.parallel(),
        *tests.bennett(),
        *tests.sarrus(),
    ]
    return min(found, key=lambda each: max(each.miss, holds), default=None)


def _names(axes: Iterable[Axis]) -> Message:
    return listing(sorted({axis.name for axis in axes}))


def _angle(first: Axis, second: Axis) -> float:
    """Between two lines, so at most a right angle."""
    a, b = first.direction, second.direction
    return math.atan2(space.length(np.cross(a, b)), abs(a @ b))


def _distance(axis: Axis, place: Array) -> float:
    return float(space.length(np.cross(place - axis.place, axis.direction)))


class _Tests:
    """Each yields its geometry if the loop's pairs are of the kinds that could have it."""

    def __init__(self, loop: Loop, mechanism: Mechanism) -> None:
        self.loop, self.mechanism = loop, mechanism
        self.links = listing(link for link in mechanism.links if link in loop.links)

    def _length(self, sizes: float) -> Message:
        return amount(sizes * self.mechanism.size, self.mechanism.unit, _DIGITS)

    def _degrees(self, radians: float) -> Message:
        return amount(math.degrees(radians), None, _DIGITS)

    def _askew(self, axes: Sequence[Axis]) -> Iterator[Miss]:
        if len(axes) > 1:
            first, second = max(itertools.combinations(axes, 2), key=lambda both: _angle(*both))
            said = message(
                "the axes at {first} and {second} are {angle} from parallel",
                first=first.name,
                second=second.name,
                angle=self._degrees(_angle(first, second)),
            )
            yield Miss(_angle(first, second), said)

    def coaxial(self) -> Iterator[Geometry]:
        if not (first := next((axis for axis in self.loop.directed if axis.turns), None)):
            return
        furthest = max(self.loop.turning, key=lambda axis: _distance(first, axis.place))
        apart = _distance(first, furthest.place)
        said = message(
            "{point} is {gap} off the axis at {other}",
            point=furthest.name,
            gap=self._length(apart),
            other=first.name,
        )
        yield Geometry(
            message("The pairs between {links} all lie on one axis", links=self.links),
            message("The pairs between {links} must all lie on one axis", links=self.links),
            [*self._askew(self.loop.directed), Miss(apart, said)],
        )

    def wedge(self) -> Iterator[Geometry]:
        axes = self.loop.axes
        if self.loop.turning:
            return
        fact = message("Nothing in the loop of {links} can turn", links=self.links)
        need = message("The guides at {points} must be parallel", points=_names(axes))
        misses = list(self._askew(axes)) if len(axes) == 2 else []
        if len(axes) == 3:
            normal = np.linalg.svd([axis.direction for axis in axes])[2][2]
            rise = max(math.asin(min(abs(axis.direction @ normal), 1)) for axis in axes)
            need = message("The guides at {points} must run along one plane", points=_names(axes))
            misses = [Miss(rise, message("they leave it by {angle}", angle=self._degrees(rise)))]
        yield Geometry(fact, need, misses)

    def spherical(self) -> Iterator[Geometry]:
        """The place x nearest to some lines has Σ(I − ddᵀ)(x − p) = 0. It is taken from all lines
        but the one that fits worst, so that this one gets the blame."""
        axes = self.loop.axes
        if len(axes) < 4 or any(axis.slides for axis in axes):
            return
        squares = np.array([np.eye(3) - np.outer(axis.direction, axis.direction) for axis in axes])
        pulls = np.einsum("kij,kj->ki", squares, [axis.place for axis in axes])
        centres = np.einsum(
            "kij,kj->ki", np.linalg.pinv(squares.sum(0) - squares), pulls.sum(0) - pulls
        )
        gaps = np.array([[_distance(axis, centre) for axis in axes] for centre in centres])
        blamed = int((gaps * (1 - np.eye(len(axes)))).max(1).argmin())
        centre, gaps = centres[blamed], gaps[blamed]
        if space.length(centre) * _PARALLEL > 1:
            return
        said = message(
            "the axis at {point} passes {gap} from where the others come nearest",
            point=axes[gaps.argmax()].name,
            gap=self._length(gaps.max()),
        )
        yield Geometry(
            message(
                "The axes at {points} meet in one point, so the loop of {links} is spherical",
                points=_names(axes),
                links=self.links,
            ),
            message("The axes at {points} must meet in one point", points=_names(axes)),
            [Miss(float(gaps.max()), said)],
        )

    def parallel(self) -> Iterator[Geometry]:
        """A ball can serve as one more hinge. With fewer than four freedoms, it would be rigid."""
        turning = [axis for axis in self.loop.directed if axis.turns]
        balls = (len(self.loop.axes) - len(self.loop.directed)) // 3
        if len(turning) < 2 or balls > 1 or len(self.loop.directed) + balls < 4:
            return
        points, misses = _names(turning), list(self._askew(turning))
        need = message("The axes at {points} must be parallel", points=points)
        sliding = [axis for axis in self.loop.axes if axis.slides]
        steepest = min(sliding, key=lambda axis: _angle(axis, turning[0]), default=None)
        rise = math.pi / 2 - _angle(steepest, turning[0]) if steepest else 0.0
        planar = message(
            "The axes at {points} are parallel, so the loop of {links} is planar",
            points=points,
            links=self.links,
        )
        if steepest and len(self.loop.directed) + balls == 4:
            said = message(
                "the guide at {point} is {angle} from square to them",
                point=steepest.name,
                angle=self._degrees(rise),
            )
            need = message(
                "The axes at {points} must be parallel, and square to any guide", points=points
            )
            yield Geometry(planar, need, [*misses, Miss(rise, said)])
        elif rise <= HOLDS:
            yield Geometry(planar, need, misses)
        else:
            fact = message(
                "The axes at {points} are parallel, so the loop of {links} turns about that "
                "direction alone",
                points=points,
                links=self.links,
            )
            yield Geometry(fact, need, misses)

    def sarrus(self) -> Iterator[Geometry]:
        axes = self.loop.axes
        for start in range(3 if self.loop.has_only_hinges and len(axes) == 6 else 0):
            one, other = axes[start : start + 3], (*axes[start + 3 :], *axes[:start])
            first, second = sorted((_names(one), _names(other)))
            yield Geometry(
                message(
                    "The axes at {first} are parallel, and so are those at {second}: both sides "
                    "forbid one and the same turn, as in Sarrus's linkage",
                    first=first,
                    second=second,
                ),
                message(
                    "For Sarrus's linkage the axes at {first} must be parallel, and so must those "
                    "at {second}",
                    first=first,
                    second=second,
                ),
                [*self._askew(one), *self._askew(other)],
            )

    def bennett(self) -> Iterator[Geometry]:
        """A link has the length a of the common normal of its axes, and the twist α between them.
        Opposite links are alike, neighbouring normals meet, and a/sin α is the same for all."""
        axes, names = self.loop.axes, self.loop.links
        if len(axes) != 4 or not self.loop.has_only_hinges:
            return
        twists = [_angle(axes[k], axes[k - 3]) for k in range(4)]
        if min(twists) < _PARALLEL:
            return
        lengths, feet = zip(*(_common_normal(axes[k], axes[k - 3]) for k in range(4)), strict=True)
        misses = []
        for k in (0, 1):
            both = listing(sorted((names[k], names[k + 2])))
            gap, angle = abs(lengths[k] - lengths[k + 2]), abs(twists[k] - twists[k + 2])
            unlike = message("{links} differ by {gap} in length", links=both, gap=self._length(gap))
            turned = message(
                "{links} differ by {gap} in twist", links=both, gap=self._degrees(angle)
            )
            misses += [Miss(gap, unlike), Miss(angle, turned)]
        for k, axis in enumerate(axes):
            offset = abs(feet[k][0] - feet[k - 1][1])
            said = message(
                "the common normals at {point} are {gap} apart",
                point=axis.name,
                gap=self._length(offset),
            )
            misses.append(Miss(offset, said))
        gap = abs(lengths[0] / math.sin(twists[0]) - lengths[1] / math.sin(twists[1]))
        both = listing(sorted(names[:2]))
        misses.append(
            Miss(
                gap,
                message("{links} differ by {gap} in a/sin α", links=both, gap=self._length(gap)),
            )
        )
        yield Geometry(
            message(
                "The loop of {links} is Bennett's linkage: opposite links have the same length a "
                "and twist α, their common normals meet, and a/sin α is the same for all",
                links=self.links,
            ),
            message(
                "For Bennett's linkage opposite links must have the same length a and twist α, "
                "their common normals must meet, and a/sin α must be the same for all"
            ),
            misses,
        )


def _common_normal(first: Axis, second: Axis) -> tuple[float, tuple[float, float]]:
    """Its length, and how far along each axis its foot is."""
    between, normal = second.place - first.place, np.cross(first.direction, second.direction)
    feet = np.cross(between, [second.direction, first.direction]) @ normal / (normal @ normal)
    return float(abs(between @ space.unit(normal))), (float(feet[0]), float(feet[1]))
