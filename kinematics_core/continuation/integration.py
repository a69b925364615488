"""Poses that are integrals over the motion, as the angle of a wheel that may slip sideways is.

A chain gives exact rates at any pose. So rough poses are solved, their rates are integrated from a
known pose, and that is solved again until nothing changes: Picard's iteration. Where the rates do
not depend on what is integrated, one round does it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ..maths.arrays import Array
from .chain import Chain, Solution
from .guesses import Poses, extrapolated
from .paths import Path

# The error after n rounds goes as (turn)ⁿ/n!, so these reach about a radian and a half.
_MOST_ROUNDS = 14
# In radians or sizes: a pose that changes by less in a round is final. Beside a dead position its
# rounding grows as its rate does, and this with it.
_SETTLED = 1e-12


def settled(
    chain: Chain[Any], path: Path, s: Array, guess: Poses, integral: Callable[[Array], Array]
) -> tuple[Solution[Any], Array, Array]:
    """The solution at s, with its `Chain.table`. `integral` gives poses from the rates of states.
    Those states that do not settle are NaN."""
    inputs, earlier = path.inputs((s, 1.0, 0.0)), guess.poses
    for rounds in range(_MOST_ROUNDS):
        solution = chain.solve(inputs, guess, None)
        states, determinants = chain.table(solution, len(s))
        if not chain.integrates:
            return solution, states, determinants
        with np.errstate(all="ignore"):
            scale = 1 + np.abs(earlier).max((1, 2)) + path.span * np.abs(states[:, 1]).max((1, 2))
            change = np.abs(states[:, 0] - earlier).max((1, 2)) / scale
            guess, earlier = Poses(integral(states), guess.in_sequence), states[:, 0]
        if rounds and not (change > _SETTLED).any():
            break
    states[~(change <= _SETTLED)] = np.nan
    return solution, states, determinants


def followed(
    chain: Chain[Any], path: Path, start: float, state: Array, s: Array
) -> tuple[Array, Array]:
    """States and determinants at places s that lead on from a known state."""
    # The first step is halved, so that it has a neighbour.
    places = np.concatenate([[start, (start + s[0]) / 2], s])

    def integral(states: Array) -> Array:
        steps = step_integrals(places, np.concatenate([state[None], states]))
        return state[0] + steps.cumsum(0)

    guess = Poses(extrapolated(state, places[1:] - start), in_sequence=True)
    _, states, determinants = settled(chain, path, places[1:], guess, integral)
    return states[1:], determinants[1:]


def step_integrals(s: Array, states: Array) -> Array:
    """The integral of the rate f over each step from a to b, with an error of O(h⁷).

    It is that of the quintic with the right f and f' at a, b and a third place c, which is the one
    before, or for the first step the one after. In divided differences, with h = b − a:

        h/2·(f(a) + f(b)) + h²/12·(f'(a) − f'(b)) + h⁵/30·(f[aabbc] + f[aabbcc]·((a + b)/2 − c)).
    """
    first = np.arange(len(s) - 1)
    nodes = np.stack([first, first + 1, np.where(first, first - 1, 2)])
    x = np.repeat(s[nodes], 2, 0)[..., None, None]
    f, slope = states[nodes, 1], states[nodes, 2]
    secants = np.diff(f, axis=0) / (x[2::2] - x[:-2:2])
    table = np.stack([slope[0], secants[0], slope[1], secants[1], slope[2]])
    for order in (2, 3, 4):
        table = np.diff(table, axis=0) / (x[order:] - x[:-order])
    a, b, c = x[::2]
    h, fifth = b - a, (table[1] - table[0]) / (c - a)
    cubic = h / 2 * (f[0] + f[1]) + h * h / 12 * (slope[0] - slope[1])
    return cubic + h**5 / 30 * (table[0] + fifth * ((a + b) / 2 - c))
