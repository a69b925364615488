"""Degrees and radians within a formula.

A formula is plain arithmetic, but what was typed with a unit keeps its meaning in it: sin(30°) is
a half, and so is sin(phi) where phi = 30°. A term is converted only if it is certainly an angle in
the other unit. Where the writer may have converted it already, or may have meant the other unit,
it is left as it is, and a doubt is raised.
"""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from ..maths.expression import MAX_DEPTH
from ..messages import message, template

AngleUnit = Literal["°", "rad"]

_DEGREE = math.pi / 180
_INTO: dict[AngleUnit, str] = {"°": "*180/pi", "rad": "*pi/180"}
_TAKES: dict[str, AngleUnit] = {
    **dict.fromkeys(("sin", "cos", "tan", "ctg"), "rad"),
    **dict.fromkeys(("sind", "cosd", "tand"), "°"),
}
# By the unit that a term is taken in.
_SEEMS_OTHER: dict[AngleUnit, str] = {
    "°": template(
        "{term} seems to be in radians, but is taken as degrees; "
        "if that is not meant, write {formula}"
    ),
    "rad": template(
        "{term} seems to be in degrees, but is taken as radians; "
        "if that is not meant, write {formula}"
    ),
}
# Numbers that betray a conversion between degrees, radians and turns.
_CONVERSIONS = (180, 360, _DEGREE, 1 / _DEGREE)
# Conversions get typed with three digits, as 3.14 and 57.3.
_ROUGHLY = 5e-3


@dataclass(frozen=True)
class Conversion:
    """A parameter that was typed in one unit, and stands in formulas in another."""

    name: str
    typed: str
    stored: str
    factor: float
    is_per_minute: bool


@dataclass(frozen=True)
class Meaning:
    """What is known of a value."""

    # The unit of an angle, or of a rate of turning, that was typed with one.
    unit: AngleUnit | None = None
    # Its power of π, where an inverse function of radians counts as one.
    pi: int = 0
    # Whether it may hold a conversion of the writer's own.
    converts: bool = False
    # Whether it holds a parameter that might be of any unit.
    is_unknown: bool = False
    varies: bool = False
    # Its value, if it is a plain number.
    number: float | None = None
    conversion: Conversion | None = None


def literal(value: float) -> Meaning:
    is_pi = math.isclose(value, math.pi, rel_tol=_ROUGHLY)
    converts = any(math.isclose(value, each, rel_tol=_ROUGHLY) for each in _CONVERSIONS)
    return Meaning(pi=int(is_pi), converts=converts or is_pi, number=value)


@dataclass
class _Term:
    sign: str
    text: str
    meaning: Meaning


@dataclass
class AngleReader:
    """Rewrites one formula's tokens. What is malformed passes through, for the parser to refuse."""

    tokens: list[str]
    parameters: Mapping[str, Meaning]
    doubts: list[str] = field(default_factory=list)
    is_sum: bool = False
    _at: int = 0
    # The unit that is wanted of the formula, and then of each bracket that is open in it.
    _within: list[AngleUnit | None] = field(default_factory=list)

    def read(self, wanted: AngleUnit | None) -> tuple[str, Meaning]:
        self._within = [wanted]
        terms = self._terms()
        self.is_sum = len(terms) > 1
        text, meaning = self._sum(terms, wanted)
        return text + "".join(self.tokens[self._at :]), meaning

    @property
    def _ahead(self) -> str:
        return self.tokens[self._at].strip() if self._at < len(self.tokens) else ""

    def _take(self, *words: str) -> str:
        """The next token, if it is one of these words, or any if none is named."""
        if not self._ahead or (words and self._ahead not in words):
            return ""
        self._at += 1
        return self.tokens[self._at - 1]

    def _terms(self) -> list[_Term]:
        terms = [_Term("", *self._product())]
        while sign := self._take("+", "-"):
            terms.append(_Term(sign, *self._product()))
        return terms

    def _sum(self, terms: Sequence[_Term], wanted: AngleUnit | None) -> tuple[str, Meaning]:
        meanings = [term.meaning for term in terms]
        typed = next((each.unit for each in meanings if each.unit), None)
        plain = [each for each in meanings if not each.unit]
        # In a bare bracket, the terms without a unit settle it, as they cannot be converted.
        if wanted or not typed:
            unit = wanted
        elif any(each.pi > 0 for each in plain):
            unit = "rad"
        else:
            unit = (any(each.varies for each in plain) and self._within[-1]) or typed
        text = "".join(term.sign + self._in_unit(term, unit, wanted) for term in terms)
        if len(terms) == 1:
            return text, meanings[0]
        varies = any(each.varies for each in meanings)
        if typed:
            return text, Meaning(unit, varies=varies)
        pi, converts = max(each.pi for each in meanings), any(each.converts for each in meanings)
        return text, Meaning(None, pi, converts, any(e.is_unknown for e in meanings), varies)

    def _in_unit(self, term: _Term, unit: AngleUnit | None, wanted: AngleUnit | None) -> str:
        meaning, shown = term.meaning, term.text.strip()
        if wanted == "°" and meaning.pi > 0 and not meaning.unit:
            self.doubts.append(
                message(
                    "{term} is taken as degrees; if it is in radians, write rad after the formula",
                    term=shown,
                )
            )
        if not unit or meaning.unit in (None, unit):
            return term.text
        if not meaning.is_unknown:
            return term.text + _INTO[unit]
        self.doubts.append(message(_SEEMS_OTHER[unit], term=shown, formula=shown + _INTO[unit]))
        return term.text

    def _product(self) -> tuple[str, Meaning]:
        text, meaning = self._factor()
        factors = [(1, meaning)]
        while operator := self._take("*", "/"):
            more, meaning = self._factor()
            text += operator + more
            factors.append((1 if operator.strip() == "*" else -1, meaning))
        if len(factors) == 1:
            return text, meaning
        self._check_conversions(text, factors)
        converts = any(each.converts for _, each in factors)
        units = [(power, each.unit) for power, each in factors if each.unit]
        is_angle = len(units) == 1 and units[0][0] == 1 and not converts
        return text, Meaning(
            units[0][1] if is_angle else None,
            sum(power * each.pi for power, each in factors),
            converts,
            any(each.is_unknown for _, each in factors),
            any(each.varies for _, each in factors),
        )

    def _check_conversions(self, text: str, factors: Sequence[tuple[int, Meaning]]) -> None:
        numbers = [(p, abs(m.number)) for p, m in factors if m.number and not m.conversion]
        logarithm = sum(power * math.log(number) for power, number in numbers)
        for power, meaning in factors:
            if (made := meaning.conversion) and numbers:
                again = abs(power * logarithm - math.log(made.factor)) < _ROUGHLY
                minutes = any(n in (30, 60) and p != power for p, n in numbers)
                to_degrees = abs(power * logarithm - math.log(6)) < _ROUGHLY
                to_degrees &= any(each.varies for _, each in factors)
                if again or (made.is_per_minute and (minutes or to_degrees)):
                    self.doubts.append(
                        message(
                            "{parameter} = {typed} already stands for {stored} in formulas, "
                            "so {term} converts it twice; leave out the conversion, or else "
                            "the unit of {parameter}",
                            parameter=made.name,
                            typed=made.typed,
                            stored=made.stored,
                            term=text.strip(),
                        )
                    )

    def _factor(self) -> tuple[str, Meaning]:
        signs = ""
        while sign := self._take("+", "-"):
            signs += sign
        text, meaning = self._operand()
        while operator := self._take("^", "**"):
            text += operator + self._take("+", "-")
            more, exponent = self._operand()
            text += more
            meaning = Meaning(
                converts=meaning.converts,
                is_unknown=meaning.is_unknown or bool(meaning.unit),
                varies=meaning.varies or exponent.varies,
            )
        return signs + text, meaning

    def _operand(self) -> tuple[str, Meaning]:
        word = self._ahead
        if word == "(":
            return self._bracket("")
        if re.match(r"\.?[0-9]", word):
            token = self._take()
            meaning = Meaning("°") if word.endswith("°") else literal(float(word))
            return token.removesuffix("°"), meaning
        if not re.match(r"\w", word):
            return "", Meaning()
        token = self._take()
        if self._ahead == "(":
            return self._bracket(token)
        if word.lower() == "pi":
            return token, literal(math.pi)
        return token, self.parameters.get(word, Meaning(is_unknown=word != "t", varies=word == "t"))

    def _bracket(self, function: str) -> tuple[str, Meaning]:
        if len(self._within) > MAX_DEPTH:
            return function, Meaning()
        name = function.strip().lower()
        wanted, suffix = _TAKES.get(name), ""
        self._within.append(wanted if function else self._within[-1])
        opening, terms = self._take(), self._terms()
        if wanted == "rad":
            wanted, terms = self._argument_unit(name, terms)
            suffix = "d" * (wanted == "°")
        text, meaning = self._sum(terms, wanted)
        while comma := self._take(","):
            text += comma + self._sum(self._terms(), None)[0]
        text = opening + text + self._take(")")
        self._within.pop()
        if not function:
            return text, meaning
        result = Meaning(pi=int(name in ("asin", "acos", "atan")), varies=meaning.varies)
        if name == "ctg":
            return f"(1/tan{suffix}{text})", result
        is_unknown = meaning.is_unknown and name not in _TAKES
        return function + suffix + text, replace(result, is_unknown=is_unknown)

    def _argument_unit(self, name: str, terms: list[_Term]) -> tuple[AngleUnit, list[_Term]]:
        """Whether a sine's argument is all in degrees. It can only be an angle, so its other
        factors are plain numbers."""
        terms = [replace(each, meaning=replace(each.meaning, is_unknown=False)) for each in terms]
        plain = [each for each in terms if each.meaning.unit != "°"]
        if len(plain) == len(terms):
            number, shown = terms[0].meaning.number, terms[0].text.strip()
            if len(terms) == 1 and number and abs(number) >= 10 and number % 1 == 0:
                self.doubts.append(
                    message(
                        "{function}({term}) is that of {value:g} radians; "
                        "for degrees, write {value:g}°",
                        function=name,
                        term=shown,
                        value=number,
                    )
                )
            return "rad", terms
        if any(m.unit or m.varies or m.pi > 0 for m in (each.meaning for each in plain)):
            return "rad", terms
        self.doubts += [
            message(
                "{term} is taken as degrees, like what stands beside it in {function}()",
                term=each.text.strip(),
                function=name,
            )
            for each in plain
            if each.meaning.number not in (90, 180, 270, 360)
        ]
        return "°", terms
