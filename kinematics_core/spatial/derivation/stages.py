"""The equations of velocities, or of accelerations, solved a few at a time."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...errors import MotionError
from ...maths.arrays import Array
from ...messages import message
from .expressions import Numbers, Sum, Symbol
from .linear import Linear, Values
from .statements import Equation, Statements
from .systems import SINGULAR, System
from .working import Component, Condition, Use, Worked, as_numbers, in_numbers, value_of, worked

# Of a rate's usual size: the solver's are good to this where branches cross.
_ACROSS_BRANCHES = 1e-7
_TOO_FEW_DIGITS = message("the equations have too few good digits in this position; choose another")


@dataclass(frozen=True)
class Stage:
    """What is `expressed` in the `unknowns` goes into the `conditions`. Their `solution` gives the
    `values` of what was expressed, and then what `follows`. Where the conditions leave some play,
    it `is_singular`, and the solution is that of the motion that passes through."""

    follows: tuple[Worked, ...]
    unknowns: tuple[Symbol, ...] = ()
    expressed: tuple[Worked, ...] = ()
    conditions: tuple[Condition, ...] = ()
    solution: tuple[tuple[Symbol, Numbers], ...] = ()
    values: tuple[tuple[Symbol, Numbers], ...] = ()
    is_singular: bool = False
    sensitivity: float = 1.0


class Solving:
    def __init__(self, said: Statements, order: int, known: Mapping[Symbol, Array]) -> None:
        self._said, self._order, equations = said, order, said.equations[order]
        self._waiting = {each.defines: each for each in equations if each.defines}
        # A loop's turning is the simpler half of it, and often enough.
        conditions = (each for each in equations if not each.defines)
        self._conditions = sorted(conditions, key=lambda e: e.rule not in ("turning", "no-turning"))
        definitions = {symbol: each.right for symbol, each in self._waiting.items()}
        self.values = Values(known, said.unknowns[order], definitions)

    def stages(self) -> Iterator[Stage]:
        """The first has only what follows from the drives."""
        yield Stage(self._following())
        while self._conditions or self._left():
            yield self._solved(self._next_unknowns())

    def require_agreement(self) -> None:
        """A handout that contradicted its own figures would be worse than none."""
        for symbol, rate in self._solvers_rates().items():
            miss = np.abs(self.values.known.get(symbol, 0.0) - rate).max()
            if not miss <= SINGULAR * self._said.scale(symbol):
                raise MotionError(_TOO_FEW_DIGITS)

    def _solvers_rates(self) -> dict[Symbol, Array]:
        said, order, motion = self._said, self._order, self._said.motion
        rates = {
            said.of_point(point, order=order): motion.of_point(point)[order][0]
            for point in said.mechanism.sketch
        }
        for link in said.mechanism.moving_links:
            rates[said.of_link(link, order)] = (motion.omega, motion.epsilon)[order - 1](link)[0]
        return rates

    def _left(self) -> list[Symbol]:
        return [each for each in self.values.unknowns if each not in self.values.known]

    def _following(self) -> tuple[Worked, ...]:
        ready = [each for each in self._waiting if not self.values.open_in(each)]
        found = tuple(worked(self.values, self._waiting.pop(each)) for each in ready)
        self.values.learn({each: self.values.of(each).rows[:, 0] for each in ready})
        return found

    def _gap(self, equation: Equation) -> Linear:
        return self.values.of(Sum(((1, equation.left), (-1, equation.right))))

    def _open_in(self, equation: Equation) -> set[Symbol]:
        return self.values.open_in(equation.left) | self.values.open_in(equation.right)

    def _system(self, gaps: Sequence[Linear], unknowns: Collection[Symbol]) -> System:
        size = self._said.mechanism.size
        scales = [size if k.base == "length" else 1.0 for k in unknowns for _ in k.components]
        return System(gaps, self.values.columns_of(unknowns), np.array(scales))

    def _next_unknowns(self) -> list[Symbol]:
        """The fewest that their own conditions determine. From each condition's unknowns, the set
        grows by those of the neighbour that brings the fewest new ones."""
        left = self._left()
        needs = {each: self._open_in(each).intersection(left) for each in self._conditions}
        gaps = {each: self._gap(each) for each in needs}
        best, tried = set(left), set()
        for taken in sorted(needs.values(), key=len):
            while len(taken) < len(best) and frozenset(taken) not in tried:
                tried.add(frozenset(taken))
                within = [gaps[each] for each, own in needs.items() if own <= taken]
                if self._system(within, [k for k in left if k in taken]).is_determined:
                    best = taken
                elif wider := [own for own in needs.values() if own & taken and own - taken]:
                    taken = min((taken | own for own in wider), key=len)
        return [each for each in left if each in best]

    def _solved(self, unknowns: list[Symbol]) -> Stage:
        values, others = self.values, set(self._left()) - set(unknowns)
        equations = [each for each in self._conditions if not self._open_in(each) & others]
        self._conditions = [each for each in self._conditions if each not in equations]
        used = set().union(*map(self._open_in, equations))
        defined = [each for each in self._waiting if each in used]
        gaps = [self._gap(each) for each in equations]
        system = self._system(gaps, unknowns)
        found = system.solution() if system.is_determined else self._of_the_motion(unknowns)
        if system.misfit(found) > SINGULAR:
            raise MotionError(_TOO_FEW_DIGITS)
        conditions = tuple(self._in_components(equations, gaps, system.pivots))
        expressed = tuple(worked(values, self._waiting.pop(each)) for each in defined)
        ends = np.cumsum([len(each.components) for each in unknowns], dtype=int)
        values.learn(dict(zip(unknowns, np.split(found, ends), strict=False)))
        values.learn({each: values.of(each).rows[:, 0] for each in defined})
        return Stage(
            self._following(),
            tuple(unknowns),
            expressed,
            conditions,
            tuple((each, value_of(values, each)) for each in unknowns),
            tuple((each, value_of(values, each)) for each in defined),
            not system.is_determined,
            system.sensitivity,
        )

    def _in_components(
        self, equations: Sequence[Equation], gaps: Sequence[Linear], pivots: Collection[int]
    ) -> Iterator[Condition]:
        number = 0
        for equation, gap in zip(equations, gaps, strict=True):
            components = []
            for axis, row in zip("xyz" if len(gap.rows) > 1 else [""], gap.rows, strict=True):
                left = as_numbers(self.values, np.append(0, row[1:])[None])
                right = Numbers(-row[None, :1] * bool(left.unknowns))
                use: Use = "solves" if number in pivots else "repeats" if left.unknowns else "empty"
                components.append(Component(axis, left, right, use))
                number += 1
            sides = in_numbers(self.values, equation.left), in_numbers(self.values, equation.right)
            yield Condition(equation, sides, tuple(components))

    def _of_the_motion(self, unknowns: list[Symbol]) -> Array:
        """The unknowns that give every link and point the rates that the solver finds."""
        said, order, rates = self._said, self._order, self._solvers_rates()
        gaps = [self._gap(each) for each in said.equations[order] if not each.defines]
        for symbol in (each for each in rates if each in self._waiting or each in unknowns):
            rows, bound = self.values.of(symbol)
            gaps.append(Linear(rows - rates[symbol][:, None] * np.eye(len(bound))[0], bound))
        # The rates go first: they are regular where the conditions are not.
        found = self._system(gaps[::-1], unknowns).solution()
        usual = np.array([said.scale(part) for each in unknowns for part in each.components])
        return np.where(np.abs(found) > _ACROSS_BRANCHES * usual, found, 0.0)
