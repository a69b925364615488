"""What a derivation is given, and the equations that it states."""

from __future__ import annotations

import itertools
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...maths.arrays import Array
from ..model.pair import Pair
from ..solver.motion import Motion
from .expressions import ZERO, Expression, Symbol, cross, total

Rule = Literal[
    "rigid", "beside", "carried", "turning", "no-turning", "sliding", "coriolis", "thread", "rod",
    "rod-turning", "spin", "drive", "fixed-mesh", "willis", "mesh", "rolling", "rolling-on",
    "direction", "tangent", "contact", "screw-axis",
]  # fmt: skip
Role = Literal[
    "place", "arm", "turn", "slide", "turn-and-slide", "spin", "drive", "driven", "advance",
    "wheel", "teeth", "starts", "mesh", "radius", "normal", "tangent", "contact",
]  # fmt: skip
# In radians or sizes, and their rates likewise: less is rounding.
_ROUNDING = 1e-11


@dataclass(frozen=True, eq=False)
class Datum:
    """`links` and `points` are those that its `role` speaks of."""

    symbol: Symbol
    value: Array
    role: Role
    links: tuple[str, ...] = ()
    points: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Equation:
    """It `defines` its left side if that is new. Otherwise it is a condition on the unknowns."""

    rule: Rule
    left: Expression
    right: Expression
    links: tuple[str, ...]
    points: tuple[str, ...]
    defines: Symbol | None


class Statements:
    """Those of one frame. `order` says whether velocities (1) or accelerations (2) are being
    written; the methods that name a rate give that one, unless they are told another."""

    def __init__(self, motion: Motion) -> None:
        self.motion, self.mechanism, self.order = motion, motion.mechanism, 1
        self.data: dict[Symbol, Datum] = {}
        self.equations: dict[int, list[Equation]] = {1: [], 2: []}
        self.unknowns: dict[int, list[Symbol]] = {1: [], 2: []}
        # Each link's point from which its others are reckoned.
        self.poles: dict[str, str] = {}
        self.places = {name: motion.position(name)[0] for name in self.mechanism.sketch}
        ground = self.mechanism.links[self.mechanism.ground]
        self._fixed = {Symbol(letter, link=ground.name) for letter in "ωε"}
        self._fixed |= {Symbol(letter, (point,)) for letter in "va" for point in ground.shape}
        self._stated, self._zero = set(self._fixed), set(self._fixed)
        self._numbers: dict[str, dict[Hashable, int]] = {}
        self._contacts: dict[Pair, str] = {}
        # The axes that pairs turn about, each with a link that it is fixed in.
        self.turning_axes: list[tuple[str, Array, Symbol]] = []
        size = self.mechanism.size
        self._rate = float(motion.pace[0] / size + np.sqrt(motion.greatest(2)[0] / size))
        for name, place in self.places.items():
            self.give(Symbol("r", (name,)), place, "place", self.mechanism.holders[name], (name,))

    def scale(self, symbol: Symbol) -> float:
        """How large such a quantity may be expected to be."""
        length = self.mechanism.size if symbol.base in ("length", "pitch") else 1.0
        return length * self._rate**symbol.order

    def give(
        self,
        symbol: Symbol,
        value: Array | float,
        role: Role,
        links: tuple[str, ...] = (),
        points: tuple[str, ...] = (),
    ) -> Symbol:
        tidied = np.where(np.abs(value) > _ROUNDING * self.scale(symbol), value, 0.0)
        self.data.setdefault(symbol, Datum(symbol, np.ravel(tidied), role, links, points))
        self._stated.add(symbol)
        return symbol

    def seek(self, symbol: Symbol) -> Symbol:
        """As an unknown, unless it is given or defined."""
        if symbol not in self._stated:
            self._stated.add(symbol)
            self.unknowns[self.order].append(symbol)
        return symbol

    def state(
        self,
        rule: Rule,
        left: Expression,
        right: Expression,
        links: tuple[str, ...],
        points: tuple[str, ...] = (),
    ) -> None:
        new = left if isinstance(left, Symbol) and left not in self._stated else None
        if new:
            self._stated.add(new)
            if right == ZERO:
                self._zero.add(new)
        elif left == ZERO or left in self._fixed:
            left, right = right, ZERO
        if left != ZERO:
            self.equations[self.order].append(Equation(rule, left, right, links, points, new))

    def has(self, symbol: Symbol) -> bool:
        return symbol in self._stated

    def numbered(self, letter: str, *key: Hashable) -> Symbol:
        """The same key always gets the same number."""
        numbers = self._numbers.setdefault(letter, {})
        return Symbol(letter, number=numbers.setdefault(key, len(numbers) + 1))

    def axis(
        self,
        holder: str,
        own: Array,
        role: Role,
        links: tuple[str, ...],
        points: tuple[str, ...] = (),
    ) -> Symbol:
        """A unit vector that is fixed in a link."""
        symbol = self.numbered("e", own.tobytes(), role, links, points)
        return self.give(symbol, self.direction(holder, own), role, links, points)

    def wheel_axis(self, link: str, own: Array) -> tuple[Symbol, int]:
        """That of the wheel's own pair if it is on the same line, with its sign against `own`."""
        for holder, axis, symbol in self.turning_axes:
            if holder == link and np.abs(np.cross(axis, own)).max() < _ROUNDING:
                return symbol, round(float(axis @ own))
        return self.axis(link, own, "wheel", (link,)), 1

    def contact(self, pair: Pair, place: Array) -> str:
        """A name for its point of contact that no other point has."""
        if pair not in self._contacts:
            names = itertools.chain("K", (f"K{number}" for number in itertools.count(1)))
            self._contacts[pair] = name = next(each for each in names if each not in self.places)
            self.places[name] = place
            self.give(Symbol("r", (name,)), place, "contact", pair.links, (name,))
        return self._contacts[pair]

    def direction(self, link: str, own: Array) -> Array:
        return np.array(self.motion.of_link(link).direction(own)[0])

    def arm(self, start: str, end: str) -> Symbol:
        span = self.places[end] - self.places[start]
        return self.give(Symbol("r", (start, end)), span, "arm", points=(start, end))

    def of_link(self, link: str, order: int = 0) -> Symbol:
        return Symbol("ωε"[(order or self.order) - 1], link=link)

    def of_point(self, point: str, link: str = "", order: int = 0) -> Symbol:
        """With a `link` that does not hold the point, it is of that link's point there."""
        is_own = not link or point in self.mechanism.links[link].shape
        return Symbol("va"[(order or self.order) - 1], (point,), "" if is_own else link)

    def unless_zero(self, symbol: Symbol) -> Expression:
        return ZERO if symbol in self._zero else symbol

    def angular(self, link: str, order: int = 0) -> Expression:
        return self.unless_zero(self.of_link(link, order))

    def linear(self, point: str, order: int = 0) -> Expression:
        return self.unless_zero(self.of_point(point, order=order))

    def rigid(self, link: str, point: str, pole: str) -> Expression:
        """v = v₀ + ω × r, or a = a₀ + ε × r + ω × (ω × r), with r from the pole to the point."""
        arm, omega = self.arm(pole, point), self.angular(link, 1)
        centripetal = cross(omega, cross(omega, arm)) if self.order == 2 else ZERO
        start = self.unless_zero(self.of_point(pole, link))
        return total(start, cross(self.angular(link), arm), centripetal)

    def carried(self, link: str, point: str, order: int = 0, pole: str = "") -> Expression:
        """The rate of the link's point that is at a named one; it is stated when first needed."""
        if link == self.mechanism.ground:
            return ZERO
        if (symbol := self.of_point(point, link, order)) not in self._stated:
            right = self.rigid(link, point, pole or self.poles[link])
            self.state("carried", symbol, right, (link,), (point,))
        return self.unless_zero(symbol)
