"""Reading a spatial handout as a student does: only its printed symbols and rounded numbers."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

import numpy as np


@dataclass
class Element:
    tag: str
    kind: str = ""
    children: list = field(default_factory=list)

    def all(self, tag="", kind=""):
        for child in self.children:
            if isinstance(child, Element):
                if child.tag == (tag or child.tag) and child.kind == (kind or child.kind):
                    yield child
                yield from child.all(tag, kind)

    @property
    def text(self):
        inner = "".join(each if isinstance(each, str) else each.text for each in self.children)
        return {"sub": f"_({inner})", "sup": f"^{inner}"}.get(self.tag, inner)


class _Reader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open = [Element("page")]

    def handle_starttag(self, tag, attributes):
        if tag != "meta":
            self.open[-1].children.append(made := Element(tag, dict(attributes).get("class", "")))
            self.open.append(made)

    def handle_endtag(self, tag):
        assert self.open.pop().tag == tag

    def handle_data(self, data):
        self.open[-1].children.append(data)


def page_of(html):
    reader = _Reader()
    reader.feed(re.sub(r"<svg.*?</svg>", "<svg></svg>", html, flags=re.DOTALL))
    (page,) = reader.open
    return page


@dataclass
class Rounded:
    """A scalar or a vector, and the most that rounding can have put it out."""

    value: np.ndarray
    error: np.ndarray

    def __add__(self, other):
        assert self.value.shape == other.value.shape
        return Rounded(self.value + other.value, self.error + other.error)

    def __neg__(self):
        return Rounded(-self.value, self.error)

    def times(self, other, multiply):
        def of_sizes(a, b):
            if multiply is np.cross:
                return np.roll(a, 1) * np.roll(b, 2) + np.roll(a, 2) * np.roll(b, 1)
            return multiply(a, b)

        error = of_sizes(self.error, abs(other.value) + other.error)
        return Rounded(
            np.asarray(multiply(self.value, other.value)),
            np.asarray(error + of_sizes(abs(self.value), other.error)),
        )

    def inverse(self):
        assert not self.value.shape
        return Rounded(1 / self.value, self.error / (abs(self.value) - self.error) ** 2)

    def length(self):
        return Rounded(*(np.asarray(np.linalg.norm(each)) for each in (self.value, self.error)))

    def agrees(self, other):
        """A lone 0 stands for a vector too."""
        if self.value.shape != other.value.shape:
            assert not min(self, other, key=lambda each: each.value.ndim).value.any()
        slack = 1e-8 * max(np.abs(self.value).max(), np.abs(other.value).max())
        return bool(np.all(np.abs(self.value - other.value) <= self.error + other.error + slack))


_TOKEN = re.compile(r"(\d+(?:[.,]\d+)?)(?:·10\^(−?\d+))?|\|²|\S")


class Sheet:
    """The values that a page gives its symbols, and the arithmetic to use them."""

    def __init__(self, html):
        self.page = page_of(html)
        self.digits = int(re.search(r"to (\d+) significant digits", self.page.text)[1])
        self.values, self.units = {}, {}
        for table in self.page.all("table", "vectors"):
            for row in list(table.all("tr"))[1:]:
                name, parts = next(row.all("var")).text, map(self.worth, row.all("td", "number"))
                vector = _stacked([next(parts) for _ in range(3)])
                assert all(size.agrees(vector.length()) for size in parts)
                self._learn(name, vector, next(row.all("td", "unit")).text)
        for equation in self.page.all("div", "equation"):
            first, *_, last = members(equation)
            symbol = next(first.all("var"), None)
            if symbol and first.text == symbol.text and not any(last.all("var")):
                value = self.worth(last)
                if any(symbol.all("b")) and not value.value.ndim:
                    value = _stacked([value] * 3)
                self._learn(first.text, value, "".join(u.text for u in last.all("span", "unit")))

    def _learn(self, name, value, unit):
        assert self.values.setdefault(name, value).agrees(value), name
        if unit:
            assert self.units.setdefault(name, unit) == unit

    def symbol(self, name):
        if name not in self.values and (part := re.fullmatch(r"(.*),([xyz])\)", name)):
            whole, axis = self.values[part[1] + ")"], "xyz".index(part[2])
            return Rounded(whole.value[axis], whole.error[axis])
        return self.values[name]

    def worth(self, element, symbol=None):
        tokens = list(self._tokens(element, symbol or self.symbol))
        found = _sum(tokens)
        assert not tokens, element.text
        return found

    def _tokens(self, element, symbol):
        words = ""
        for child in [*element.children, Element("end")]:
            if isinstance(child, str) or child.tag == "sup":
                words += child if isinstance(child, str) else child.text
                continue
            for token in _TOKEN.finditer(words):
                if token[1]:
                    power = (token[2] or "0").replace("−", "-")
                    value = np.asarray(float(f"{token[1].replace(',', '.')}e{power}"))
                    last = np.floor(np.log10(value or 1)) + 1 - self.digits
                    yield Rounded(value, np.asarray(0.5 * 10**last * bool(value)))
                elif token[0] != "=":
                    yield token[0]
            words = ""
            if child.tag == "var":
                yield symbol(child.text)
            elif child.kind == "column":
                yield _stacked([self.worth(each, symbol) for each in child.children])
            elif child.kind == "fraction":
                above, below = (self.worth(each, symbol) for each in child.children)
                yield above.times(below.inverse(), np.multiply)
            elif child.children and child.kind != "unit":
                yield from self._tokens(child, symbol)


def members(equation):
    return [each for each in equation.children if each.kind == "member"]


def _stacked(parts):
    return Rounded(np.array([p.value for p in parts]), np.array([p.error for p in parts]))


def _next_is(tokens, *signs):
    return bool(tokens) and isinstance(tokens[0], str) and tokens[0] in signs


def _sum(tokens):
    found = None
    while found is None or _next_is(tokens, "+", "−"):
        sign = tokens.pop(0) if _next_is(tokens, "+", "−") else "+"
        term = _product(tokens) if sign == "+" else -_product(tokens)
        found = term if found is None else found + term
    return found


def _product(tokens):
    """From left to right."""
    found = _factor(tokens)
    while tokens and not _next_is(tokens, "+", "−", ")", "|", "|²"):
        sign = tokens.pop(0) if _next_is(tokens, "×", "·", "/") else ""
        other = _factor(tokens)
        while sign == "×" and not other.value.ndim:
            other = other.times(_factor(tokens), np.multiply)
        are_vectors = bool(found.value.ndim and other.value.ndim)
        assert are_vectors == (sign == "×") or sign == "·"
        multiply = np.cross if sign == "×" else np.dot if are_vectors else np.multiply
        found = found.times(other.inverse() if sign == "/" else other, multiply)
    return found


def _factor(tokens):
    if isinstance(token := tokens.pop(0), Rounded):
        return token
    inside, closing = _sum(tokens), tokens.pop(0)
    assert token + closing in ("()", "||", "||²")
    if closing == "|²":
        return inside.times(inside, np.dot)
    return inside if closing == ")" else inside.length()
