"""Vector expressions as HTML that needs no script and no font of its own."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape

from ..figures.numbers import MINUS, written
from ..figures.text import name
from ..maths.arrays import Array
from ..messages import message_in, translated, unit_symbol
from ..spatial.derivation.expressions import Expression, Length, Numbers, Product, Sum, Symbol
from ..view import View
from .page import as_html

STYLE = """
.equation { display: flex; flex-wrap: wrap; align-items: center; gap: .35em .45em;
  margin: .3em 0 .7em 1.2em; break-inside: avoid; }
.line { display: flex; flex-wrap: wrap; align-items: center; gap: .3em 2.2em; margin-left: 1.2em; }
.line .equation { margin: .3em 0; }
.link { font-weight: 600; }
.member, .term { display: inline-flex; align-items: center; gap: .3em; }
.member { flex-wrap: wrap; }
.term { white-space: nowrap; }
var b { font-weight: 700; }
var sub, var sup { font-style: normal; }
.unknown { color: #b3401a; }
.column { display: inline-grid; justify-items: end; padding: .05em .4em; line-height: 1.3;
  font-size: .93em; border: solid #1d232b; border-width: 0 1px; border-radius: .5em; }
.fraction { display: inline-grid; justify-items: center; gap: .15em; }
.fraction > :last-child { border-top: 1px solid; padding-top: .15em; width: 100%;
  justify-content: center; }
.unit, .remark { color: #5a626c; }
"""
_SIGNS = {"times": "", "cross": "×", "dot": "·", "over": "/"}


class Formulas:
    """In a view's notation. The symbols in `unknown` are marked as such."""

    def __init__(self, view: View, unit: str, digits: int) -> None:
        self._view, self._unit, self._digits = view, unit, digits
        self.unknown: set[Symbol] = set()

    def number(self, value: float) -> str:
        return as_html(written(value, self._digits, self._view.point))

    def symbol(self, symbol: Symbol) -> str:
        letter = {"a": self._view.a, "ε": self._view.epsilon}.get(symbol.letter, symbol.letter)
        is_short = all(len(name(point)[0].text) <= 2 for point in symbol.points)
        points = ("" if is_short else ",").join(as_html(name(point)) for point in symbol.points)
        parts = points, escape(symbol.link), str(symbol.number or ""), symbol.axis
        index, primes = ",".join(filter(None, parts)), ("", "′", "″")[symbol.primes]
        mark = ' class="unknown"' * any(part in self.unknown for part in symbol.components)
        letter = f"<b>{letter}</b>" if symbol.is_vector else letter
        return f"<var{mark}>{letter}{primes}<sub>{index}</sub></var>"

    def unit(self, symbol: Symbol) -> str:
        per_time = ("", "/s", "/s²")[symbol.order]
        if symbol.base == "pitch":
            return translated(message_in("unit", "{unit}/rad", unit=unit_symbol(self._unit)))
        if symbol.base == "":
            return translated(unit_symbol("1" + per_time)) * (symbol.letter == "e" and symbol.order)
        return translated(
            unit_symbol((self._unit if symbol.base == "length" else "rad") + per_time)
        )

    def equation(self, *members: Expression, unit: str = "") -> str:
        """The `unit` is that of them all."""
        first, *others = (self._terms(each) for each in members)
        spans = [first, *(f"<span>=</span>{each}" for each in others)]
        spans[-1] += f'<span class="unit">{unit}</span>' * bool(unit)
        inside = "".join(f'<span class="member">{each}</span>' for each in spans)
        return f'<div class="equation">{inside}</div>'

    def _terms(self, expression: Expression) -> str:
        """A line may break between them."""
        if not isinstance(expression, Sum):
            return f'<span class="term">{self._bare(expression)}</span>'
        pieces = []
        for number, (sign, term) in enumerate(expression.terms):
            is_signed = bool(number or sign < 0)
            lead = f"<span>{'+' if sign > 0 else MINUS}</span>" * is_signed
            own = (
                self._factor(term) if is_signed and isinstance(term, Numbers) else self._bare(term)
            )
            pieces.append(f'<span class="term">{lead}{own}</span>')
        return "".join(pieces) or '<span class="term">0</span>'

    def _bare(self, expression: Expression) -> str:
        if isinstance(expression, Symbol):
            return self.symbol(expression)
        if isinstance(expression, Sum):
            return self._terms(expression)
        if isinstance(expression, Numbers):
            rows = [
                f"<span>{self._linear(row, expression.unknowns)}</span>" for row in expression.rows
            ]
            return rows[0] if len(rows) == 1 else f'<span class="column">{"".join(rows)}</span>'
        if isinstance(expression, Length):
            power = "²" * expression.is_squared
            return f"<span>|</span>{self._bare(expression.of)}<span>|{power}</span>"
        if isinstance(expression, Product):
            return self._product(expression)
        return f"<span>{expression}</span>"

    def _product(self, product: Product) -> str:
        # In numbers, the vectors would make too tall a fraction.
        if product.kind == "over" and not isinstance(product.right, Numbers):
            above, below = self._terms(product.left), self._terms(product.right)
            lines = "".join(f'<span class="term">{each}</span>' for each in (above, below))
            return f'<span class="fraction">{lines}</span>'
        left, right = self._factor(product.left), self._factor(product.right)
        if isinstance(product.right, Product) and "times" in (product.kind, product.right.kind):
            right = self._bare(product.right)
        # Two numbers side by side would read as one.
        is_number = product.kind == "times" and isinstance(product.left, Numbers)
        sign = "·" if is_number else _SIGNS[product.kind]
        return left + f"<span>{sign}</span>" * bool(sign) + right

    def _factor(self, expression: Expression) -> str:
        is_compound = isinstance(expression, Sum | Product)
        if isinstance(expression, Numbers) and len(expression.rows) == 1:
            is_compound = bool(expression.unknowns) or expression.rows[0, 0] < 0
        bare = self._bare(expression)
        return f"<span>(</span>{bare}<span>)</span>" if is_compound else bare

    def _linear(self, row: Array, unknowns: Iterable[Symbol]) -> str:
        text = ""
        for value, symbol in zip(row, ("", *map(self.symbol, unknowns)), strict=True):
            if value:
                size = self.number(abs(value))
                sign = (" + ", f" {MINUS} ")[int(value < 0)] if text else MINUS * int(value < 0)
                text += sign + (symbol if symbol and size == "1" else f"{size} {symbol}".strip())
        return text or "0"
