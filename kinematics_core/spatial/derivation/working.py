"""An equation with its numbers put in."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ...maths.arrays import Array
from .expressions import Expression, Numbers, Product, Sum, symbols_in, terms_of
from .linear import Values
from .statements import Equation

Use = Literal["solves", "repeats", "empty"]
# A product of more vectors than this is given only by its value.
_MOST_FACTORS = 3


@dataclass(frozen=True)
class Component:
    """One scalar equation, with the unknowns on the left. It `solves` for them, `repeats` what
    others say, or is `empty`: 0 = 0. Its `axis` is x, y or z, if it is one of a vector's."""

    axis: str
    left: Numbers
    right: Numbers
    use: Use


@dataclass(frozen=True)
class Worked:
    """A definition's `forms` all equal its right side, and the last is its value."""

    equation: Equation
    forms: tuple[Expression, ...]


@dataclass(frozen=True)
class Condition:
    """`sides` are its two, with numbers for all that is known."""

    equation: Equation
    sides: tuple[Expression, Expression]
    components: tuple[Component, ...]


def as_numbers(values: Values, rows: Array) -> Numbers:
    """Only with the unknowns that it has."""
    kept = np.flatnonzero(rows[:, 1:].any(0))
    return Numbers(rows[:, np.append(0, 1 + kept)], tuple(values.columns[k] for k in kept))


def value_of(values: Values, expression: Expression) -> Numbers:
    return as_numbers(values, values.of(expression).rows)


def worked(values: Values, equation: Equation) -> Worked:
    """A sum is shown term by term, and a short product factor by factor."""
    right = equation.right
    forms: list[Expression] = []
    if len(terms := terms_of(right)) > 1:
        forms.append(Sum(tuple((sign, value_of(values, term)) for sign, term in terms)))
    elif terms and _shows_factors(terms[0][1]):
        forms.append(_by_factors(values, right))
    return Worked(equation, (*forms, value_of(values, equation.left)) if terms else ())


def _shows_factors(term: Expression) -> bool:
    if not isinstance(term, Product) or term.kind == "times":
        return False
    return 1 < len({each for each in symbols_in(term) if each.is_vector}) <= _MOST_FACTORS


def _by_factors(values: Values, expression: Expression) -> Expression:
    if isinstance(expression, Product):
        left, right = (_by_factors(values, each) for each in (expression.left, expression.right))
        return replace(expression, left=left, right=right)
    if isinstance(expression, Sum) and len(expression.terms) == 1:
        return Sum(tuple((sign, _by_factors(values, term)) for sign, term in expression.terms))
    return value_of(values, expression)


def in_numbers(values: Values, side: Expression) -> Expression:
    """A side of a condition: term by term, and each scalar product by its two vectors."""
    if isinstance(side, Sum):
        return Sum(tuple((sign, in_numbers(values, term)) for sign, term in side.terms))
    if isinstance(side, Product) and side.kind == "dot":
        return Product("dot", value_of(values, side.left), value_of(values, side.right))
    if isinstance(side, Product) and len(values.of(side).rows) == 1:
        return Product(side.kind, in_numbers(values, side.left), in_numbers(values, side.right))
    return value_of(values, side)
