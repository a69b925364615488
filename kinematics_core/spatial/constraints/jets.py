"""Vectors with their derivatives, in the solver's layout.

An array is [component, column, frame], with 1 on an axis along which it does not vary. A rate has
one column, or else one for each unknown, which makes it a Jacobian. None is a zero that costs
nothing. A jet is a value with as many derivatives as are wanted.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...maths.arrays import Values

Series = tuple[Values, ...]

_NEXT, _PREVIOUS = np.array([1, 2, 0]), np.array([2, 0, 1])
# Numbers in a vector. Below this, calls cost more than arithmetic does.
_FEW = 1500


def plus(a: Values, b: Values) -> Values:
    return b if a is None else a if b is None else a + b


def minus(a: Values, b: Values) -> Values:
    return a if b is None else -b if a is None else a - b


def times(a: Values, b: Values) -> Values:
    return None if a is None or b is None else a * b


def dot(a: Values, b: Values) -> Values:
    return None if a is None or b is None else np.einsum("i...,i...->...", a, b)[None]


def cross(a: Values, b: Values) -> Values:
    if a is None or b is None:
        return None
    if a.size + b.size < _FEW:
        return a.take(_NEXT, 0) * b.take(_PREVIOUS, 0) - a.take(_PREVIOUS, 0) * b.take(_NEXT, 0)
    made = np.empty((3, max(a.shape[1], b.shape[1]), max(a.shape[2], b.shape[2])))
    for row, j, k in zip(made, (1, 2, 0), (2, 0, 1), strict=True):
        np.multiply(a[j], b[k], out=row)
        row -= a[k] * b[j]
    return made


def difference(a: Series, b: Series) -> Series:
    return tuple(map(minus, a, b))


def total(a: Series, b: Series) -> Series:
    return tuple(map(plus, a, b))


def scaled(a: Series, factor: float) -> Series:
    return tuple(times(each, factor) for each in a)


def product(multiply: Callable[[Values, Values], Values], a: Series, b: Series) -> Series:
    """Leibniz's rule: (ab)' = a'b + ab', and (ab)'' = a''b + 2a'b' + ab''."""
    made = [multiply(a[0], b[0])]
    if len(a) > 1:
        made.append(plus(multiply(a[1], b[0]), multiply(a[0], b[1])))
    if len(a) > 2:
        outer = plus(multiply(a[2], b[0]), multiply(a[0], b[2]))
        made.append(plus(outer, times(multiply(a[1], b[1]), 2)))
    return tuple(made)


def power(a: Series, exponent: float) -> Series:
    """(aⁿ)' = n·aⁿ·a'/a, and (aⁿ)'' = n·aⁿ·(a''/a + (n − 1)·(a'/a)²)."""
    value, inverse = a[0] ** exponent, 1 / a[0]
    relative = [times(rate, inverse) for rate in a[1:]]
    if len(a) > 2:
        relative[1] = plus(relative[1], times(times(relative[0], relative[0]), exponent - 1))
    return value, *(times(rate, exponent * value) for rate in relative)


def arctangent(y: Series, x: Series) -> Series:
    """φ' = (xy' − yx')/r², and φ'' = (xy'' − yx'' − 2φ'·(xx' + yy'))/r², where r² = x² + y²."""
    inverse = 1 / (x[0] * x[0] + y[0] * y[0])
    rates = [minus(times(x[0], dy), times(y[0], dx)) for dx, dy in zip(x[1:], y[1:], strict=True)]
    if len(x) > 2:
        outwards = plus(times(x[0], x[1]), times(y[0], y[1]))
        rates[1] = minus(rates[1], times(times(rates[0], outwards), 2 * inverse))
    return np.arctan2(y[0], x[0]), *(times(rate, inverse) for rate in rates)
