"""The values of expressions, which are linear in the unknown rates."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...maths.arrays import Array
from .expressions import Expression, Length, Product, Sum, Symbol, symbols_in

# Of the terms that make up a number: less is what their cancelling, and the pose's, has left.
_CANCELLED = 5e-9


class Linear(NamedTuple):
    """rows[component, column], where column 0 is the constant and each other belongs to an unknown.
    `bound` is, for each column, how large it would be if no terms cancelled."""

    rows: Array
    bound: Array

    def tidied(self) -> Linear:
        return Linear(
            np.where(np.abs(self.rows) > _CANCELLED * self.bound, self.rows, 0), self.bound
        )


class Values:
    """What is known so far. `definitions` give symbols in terms of earlier ones."""

    def __init__(
        self,
        known: Mapping[Symbol, Array],
        unknowns: Sequence[Symbol],
        definitions: Mapping[Symbol, Expression],
    ) -> None:
        self.known, self.unknowns, self._definitions = dict(known), unknowns, definitions
        self.columns = [part for each in unknowns for part in each.components]
        self._width = 1 + len(self.columns)
        self._cached: dict[Symbol, Linear] = {}
        self._open: dict[Symbol, set[Symbol]] = {}

    def learn(self, found: Mapping[Symbol, Array]) -> None:
        self.known |= found
        self._cached, self._open = {}, {}

    def columns_of(self, unknowns: Iterable[Symbol]) -> list[int]:
        return [1 + self.columns.index(part) for each in unknowns for part in each.components]

    def open_in(self, expression: Expression) -> set[Symbol]:
        """The symbols without a value that it rests on: unknowns, and what is defined by them."""
        found: set[Symbol] = set()
        for symbol in (each for each in symbols_in(expression) if each not in self.known):
            if symbol not in self._open:
                inner = self.open_in(self._definitions.get(symbol, 0))
                is_open = bool(inner) or symbol not in self._definitions
                self._open[symbol] = inner | {symbol} if is_open else set()
            found |= self._open[symbol]
        return found

    def of(self, expression: Expression) -> Linear:
        if isinstance(expression, Symbol):
            if expression not in self._cached:
                self._cached[expression] = self._of_symbol(expression)
            return self._cached[expression]
        if isinstance(expression, Sum):
            made = self._constant(0.0)
            for sign, term in expression.terms:
                part = self.of(term)
                made = Linear(made.rows + sign * part.rows, made.bound + part.bound)
            return made.tidied()
        if isinstance(expression, Length):
            length = np.linalg.norm(self.of(expression.of).rows[:, 0])
            return self._constant(float(length) ** (1 + expression.is_squared))
        if isinstance(expression, Product):
            return self._product(expression).tidied()
        assert isinstance(expression, int)
        return self._constant(expression)

    def _constant(self, value: Array | float) -> Linear:
        rows = np.zeros((np.size(value), self._width))
        rows[:, 0] = value
        return _exact(rows)

    def _of_symbol(self, symbol: Symbol) -> Linear:
        if symbol in self.known:
            return self._constant(self.known[symbol])
        if symbol not in self._definitions:
            return _exact(np.eye(self._width)[self.columns_of([symbol])])
        made = self.of(self._definitions[symbol])
        return made._replace(rows=np.broadcast_to(made.rows, (len(symbol.components), self._width)))

    def _product(self, product: Product) -> Linear:
        left, right = self.of(product.left), self.of(product.right)
        if product.kind == "over":
            return Linear(left.rows / right.rows[0, 0], left.bound / abs(right.rows[0, 0]))
        # No two unknowns are ever multiplied.
        if left.bound[1:].any():
            right = Linear(right.rows[:, :1], right.bound[:1])
        else:
            left = Linear(left.rows[:, :1], left.bound[:1])
        if product.kind == "cross":
            rows = np.cross(left.rows, right.rows, axis=0)
        elif product.kind == "dot":
            rows = (left.rows * right.rows).sum(0, keepdims=True)
        else:
            rows = left.rows * right.rows
        return Linear(rows, left.bound * right.bound)


def _exact(rows: Array) -> Linear:
    return Linear(rows, np.linalg.norm(rows, axis=0))
