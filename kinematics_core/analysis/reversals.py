"""Where rates change sign. All are followed together, since solving the mechanism is the cost."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..maths.arrays import Array
from ..solver import SomeMotion

# An angular velocity, or a speed in sizes a second.
Rate = Callable[[SomeMotion], Array]

# Relative to the fastest part: a rate that never exceeds the first is only rounding, even across
# a change point, and a sample under the second is a standstill.
_NEVER, _STILL = 1e-7, 1e-12
# Of the grid's step. The secant's next error is far smaller than its last step.
_SETTLED = 1e-8
_SECANT_STEPS, _MOST_STEPS = 8, 40
# Frames × parts solved at once.
_BATCH = 1_500_000


class Reversals(NamedTuple):
    """Where a rate rests before it changes sign, the time is the first sample of that rest."""

    times: Array
    has_dwell: bool


def reversals(
    at: Callable[[Array], SomeMotion],
    sampled: SomeMotion,
    rates: Sequence[Rate[SomeMotion]],
    is_cyclic: bool,
) -> list[Reversals]:
    """`sampled` is the motion on a grid; if it `is_cyclic`, its last frame repeats its first."""
    grid, pace = sampled.times, sampled.pace / sampled.mechanism.size
    rests, brackets, owners = [], [], []
    for number, rate in enumerate(rates):
        values = rate(sampled)
        floor = _STILL * np.maximum(pace, np.median(pace))
        moving = np.flatnonzero((np.abs(values) > floor)[: -1 if is_cyclic else None])
        if np.all(np.abs(values) <= floor * (_NEVER / _STILL)):
            moving = moving[:0]
        if is_cyclic:
            moving = np.append(moving, moving[:1] + len(grid) - 1)
            values = np.append(values[:-1], values)
        turns = values[moving[:-1]] * values[moving[1:]] < 0
        before, gaps = moving[:-1][turns], np.diff(moving)[turns]
        resting = before[gaps > 1] + 1
        has_dwell = bool(np.any(np.diff(moving) > 3))
        rests.append(Reversals(grid[resting % (len(grid) - is_cyclic)], has_dwell))
        left = before[gaps == 1]
        brackets.append([grid[left], grid[left + 1], values[left], values[left + 1]])
        owners.append(np.full(len(left), number))
    if not rates:
        return []
    owner = np.concatenate(owners)
    parts = len(sampled.mechanism.sketch) + len(sampled.mechanism.links)

    def evaluate(times: Array, which: Array) -> Array:
        found = np.empty(len(times))
        for first in range(0, len(times), _BATCH // parts):
            batch = slice(first, first + _BATCH // parts)
            motion, numbers = at(times[batch]), owner[which[batch]]
            for number in np.unique(numbers):
                own = numbers == number
                found[batch][own] = rates[number](motion)[own]
        return found

    roots = _refined(evaluate, *np.concatenate(brackets, 1))
    return [
        each._replace(times=np.sort(np.append(each.times, roots[owner == number])))
        for number, each in enumerate(rests)
    ]


def _refined(
    evaluate: Callable[[Array, Array], Array],
    low: Array,
    high: Array,
    at_low: Array,
    at_high: Array,
) -> Array:
    """The root in each bracket, by the secant method. Bisection takes over where that leaves the
    bracket, or is slow because the rate jumps."""
    tolerance, sign = _SETTLED * (high - low), np.sign(at_low)
    older, newer, at_older, at_newer = low.copy(), high.copy(), at_low.copy(), at_high.copy()
    roots, open_ = (low + high) / 2, np.arange(len(low))
    for step in range(_MOST_STEPS):
        with np.errstate(all="ignore"):
            secant = newer - at_newer * (newer - older) / (at_newer - at_older)
        inside = (low <= secant) & (secant <= high) & (step < _SECANT_STEPS)
        roots[open_] = np.where(inside, secant, (low + high) / 2)[open_]
        open_ = open_[np.abs(roots - newer)[open_] > tolerance[open_]]
        if not len(open_):
            break
        older[open_], at_older[open_] = newer[open_], at_newer[open_]
        newer[open_], at_newer[open_] = roots[open_], evaluate(roots[open_], open_)
        is_before = at_newer * sign > 0
        low, high = np.where(is_before, newer, low), np.where(is_before, high, newer)
    return roots
