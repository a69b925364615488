"""Vector expressions as data. The functions that build them leave out whatever is zero by the
mechanism's structure, as a person would."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from ...maths.arrays import Array

# For each letter: whether it is a vector, its base unit, and how often that is divided by time.
_LETTERS = {
    "r": (True, "length", 0), "v": (True, "length", 1), "a": (True, "length", 2),
    "ω": (True, "angle", 1), "ε": (True, "angle", 2),
    # A unit vector; the velocity of a contact itself; the coefficients of a mesh.
    "e": (True, "", 0), "u": (True, "length", 1), "g": (True, "", 0),
    # A pair's angle and travel; teeth; a radius; a thread's advance in a radian.
    "θ": (False, "angle", 0), "s": (False, "length", 0), "z": (False, "", 0),
    "R": (False, "length", 0), "h": (False, "pitch", 0),
    # A screw axis: a point of it, its direction and its pitch.
    "ρ": (True, "length", 0), "n": (True, "", 0), "p": (False, "pitch", 0),
}  # fmt: skip


@dataclass(frozen=True)
class Symbol:
    """A quantity of some `points`, of a `link`, or with a `number`. With a point and a link, it is
    of the link's point that is there at this instant. `primes` are derivatives by time, and an
    `axis` picks one component."""

    letter: str
    points: tuple[str, ...] = ()
    link: str = ""
    number: int = 0
    primes: int = 0
    axis: str = ""

    @property
    def is_vector(self) -> bool:
        return _LETTERS[self.letter][0] and not self.axis

    @property
    def base(self) -> str:
        return _LETTERS[self.letter][1]

    @property
    def order(self) -> int:
        return _LETTERS[self.letter][2] + self.primes

    @property
    def components(self) -> tuple[Symbol, ...]:
        return tuple(replace(self, axis=axis) for axis in "xyz") if self.is_vector else (self,)


@dataclass(frozen=True)
class Sum:
    """Each term comes with its sign."""

    terms: tuple[tuple[int, Expression], ...]


@dataclass(frozen=True)
class Product:
    """With `times`, the left is a scalar; with `over`, the right."""

    kind: Literal["times", "cross", "dot", "over"]
    left: Expression
    right: Expression


@dataclass(frozen=True)
class Length:
    """That of a vector, or its square."""

    of: Expression
    is_squared: bool


@dataclass(frozen=True, eq=False)
class Numbers:
    """One row for a scalar, or three for a vector: a constant, and then the coefficient of each of
    the `unknowns`."""

    rows: Array
    unknowns: tuple[Symbol, ...] = ()


Expression: TypeAlias = Symbol | Sum | Product | Length | Numbers | int
ZERO = Sum(())


def terms_of(expression: Expression) -> tuple[tuple[int, Expression], ...]:
    return expression.terms if isinstance(expression, Sum) else ((1, expression),)


def total(*parts: Expression) -> Expression:
    terms = tuple(term for part in parts for term in terms_of(part))
    return terms[0][1] if len(terms) == 1 and terms[0][0] == 1 else Sum(terms)


def minus(expression: Expression) -> Expression:
    return total(Sum(tuple((-sign, term) for sign, term in terms_of(expression))))


def difference(first: Expression, second: Expression) -> Expression:
    return ZERO if first == second else total(first, minus(second))


def _product(
    kind: Literal["times", "cross", "dot", "over"], left: Expression, right: Expression
) -> Expression:
    """A lone minus goes before the whole."""
    if ZERO in (left, right):
        return ZERO
    if isinstance(left, Sum) and len(left.terms) == 1:
        return minus(_product(kind, minus(left), right))
    if isinstance(right, Sum) and len(right.terms) == 1:
        return minus(_product(kind, left, minus(right)))
    return Product(kind, left, right)


def times(scalar: Expression, other: Expression) -> Expression:
    return _product("times", scalar, other)


def cross(left: Expression, right: Expression) -> Expression:
    return _product("cross", left, right)


def dot(left: Expression, right: Expression) -> Expression:
    return _product("dot", left, right)


def over(above: Expression, scalar: Expression) -> Expression:
    return _product("over", above, scalar)


def squared(vector: Expression) -> Expression:
    return ZERO if vector == ZERO else Length(vector, True)


def symbols_in(expression: Expression) -> Iterator[Symbol]:
    if isinstance(expression, Symbol):
        yield expression
    elif isinstance(expression, Sum):
        for _, term in expression.terms:
            yield from symbols_in(term)
    elif isinstance(expression, Product):
        yield from (*symbols_in(expression.left), *symbols_in(expression.right))
    elif isinstance(expression, Length):
        yield from symbols_in(expression.of)
