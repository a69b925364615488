"""Arithmetic over parameters and time: parsed here, never run as Python."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache, reduce

import numpy as np

from ..errors import InputError
from ..messages import Message, joined, message
from .arrays import Jet, Values

# Far beyond any formula that is typed, and well within Python's limit on recursion.
MAX_LENGTH = 2000
MAX_DEPTH = 100

_DEGREE = math.pi / 180
_TOKEN = re.compile(r"\s*((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|\w+|\*\*|\S)")
_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "^": 4, "**": 4}
_SIGN_BINDING = 3

# Each function with its first and second derivative.
_PLAIN: dict[str, Callable[[Values], Jet]] = {
    "sqrt": lambda x: (np.sqrt(x), 0.5 / np.sqrt(x), -0.25 / (x * np.sqrt(x))),
    "abs": lambda x: (np.abs(x), np.where(x < 0, -1.0, 1.0), 0.0),
    "exp": lambda x: (np.exp(x), np.exp(x), np.exp(x)),
    "log": lambda x: (np.log(x), 1 / x, -1 / x**2),
    "sin": lambda x: (np.sin(x), np.cos(x), -np.sin(x)),
    "cos": lambda x: (np.cos(x), -np.sin(x), -np.cos(x)),
    "tan": lambda x: (np.tan(x), 1 / np.cos(x) ** 2, 2 * np.tan(x) / np.cos(x) ** 2),
    "asin": lambda x: (np.arcsin(x), (1 - x * x) ** -0.5, x * (1 - x * x) ** -1.5),
    "acos": lambda x: (np.arccos(x), -((1 - x * x) ** -0.5), -x * (1 - x * x) ** -1.5),
    "atan": lambda x: (np.arctan(x), 1 / (1 + x * x), -2 * x / (1 + x * x) ** 2),
}
_OF_DEGREES = ("sind", "cosd", "tand")
_TO_DEGREES = ("asind", "acosd", "atand")
FUNCTIONS = (*_PLAIN, *_OF_DEGREES, *_TO_DEGREES, "min", "max")


@dataclass(frozen=True)
class Expression:
    """A node of the syntax tree: a number, a name, or an operator or function with arguments."""

    head: str | float
    arguments: tuple[Expression, ...] = ()
    depth: int = 1

    def walk(self) -> Iterator[Expression]:
        yield self
        for argument in self.arguments:
            yield from argument.walk()

    def names(self) -> list[str]:
        leaves = (node.head for node in self.walk() if not node.arguments)
        return [head for head in leaves if isinstance(head, str)]

    def jet(self, values: Mapping[str, Jet]) -> Jet:
        """The value and two exact derivatives; not finite where the expression is undefined."""
        with np.errstate(all="ignore"):
            return _evaluate(self, values)


@lru_cache(maxsize=4096)
def parse(text: str) -> Expression:
    if len(text) > MAX_LENGTH:
        raise InputError(
            message("the expression is longer than {most} characters", most=MAX_LENGTH)
        )
    return _Parser(text).whole()


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens: list[str] = ["", *reversed(_TOKEN.findall(text))]

    def whole(self) -> Expression:
        tree = self.sum(0, 0)
        if stray := self.tokens[-1]:
            is_product = stray == "(" or stray[0].isalnum()
            remedy = message("write * for a product") if is_product else ""
            raise self.fault(joined("; ", (_unexpected(stray), remedy)))
        return tree

    def fault(self, problem: Message) -> InputError:
        shown = self.text if len(self.text) < 60 else self.text[:57] + "..."
        return InputError(
            message('cannot read "{formula}": {problem}', formula=shown, problem=problem)
        )

    def node(self, head: str, *arguments: Expression) -> Expression:
        depth = 1 + max(argument.depth for argument in arguments)
        self.check_depth(depth)
        return Expression(head, arguments, depth)

    def check_depth(self, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise self.fault(message("it is more than {most} operations deep", most=MAX_DEPTH))

    def sum(self, floor: int, depth: int) -> Expression:
        self.check_depth(depth)
        left = self.operand(depth)
        while (binding := _BINDING.get(self.tokens[-1], 0)) > floor:
            operator = self.tokens.pop().replace("**", "^")
            right = self.sum(binding - (operator == "^"), depth + 1)
            left = self.node(operator, left, right)
        return left

    def operand(self, depth: int) -> Expression:
        token = self.tokens.pop()
        if token in ("+", "-"):
            return self.node(token, Expression(0.0), self.sum(_SIGN_BINDING, depth + 1))
        if token == "(":
            inner = self.sum(0, depth + 1)
            self.close()
            return inner
        if re.match(r"\.?[0-9]", token):
            return Expression(float(token))
        if not re.match(r"\w", token):
            raise self.fault(
                _unexpected(token) if token else message("a value is missing at its end")
            )
        if self.tokens[-1] == "(":
            return self.call(token.lower(), depth)
        return Expression(math.pi if token.lower() == "pi" else token)

    def call(self, name: str, depth: int) -> Expression:
        if name not in FUNCTIONS:
            raise self.fault(
                message(
                    "'{name}' is no function; there are {choices}",
                    name=name,
                    choices=", ".join(FUNCTIONS),
                )
            )
        arguments: list[Expression] = []
        while not arguments or self.tokens[-1] == ",":
            self.tokens.pop()
            arguments.append(self.sum(0, depth + 1))
        self.close()
        several = name in ("min", "max")
        if several and len(arguments) == 1:
            raise self.fault(message("{function} takes two values or more", function=name))
        if not several and len(arguments) > 1:
            raise self.fault(message("{function} takes one value", function=name))
        if name in _OF_DEGREES:
            return self.node(name[:-1], self.node("*", arguments[0], Expression(_DEGREE)))
        if name in _TO_DEGREES:
            return self.node("/", self.node(name[:-1], *arguments), Expression(_DEGREE))
        return self.node(name, *arguments)

    def close(self) -> None:
        if (token := self.tokens.pop()) != ")":
            raise self.fault(_unexpected(token) if token else message("a bracket is not closed"))


def _unexpected(token: str) -> Message:
    return message("unexpected '{text}'", text=token)


def _evaluate(node: Expression, values: Mapping[str, Jet]) -> Jet:
    head = node.head
    if not isinstance(head, str):
        return np.float64(head), 0.0, 0.0
    if not node.arguments:
        value, first, second = values[head]
        return np.asarray(value, float), first, second
    jets = [_evaluate(argument, values) for argument in node.arguments]
    if head in _PLAIN:
        return composed(_PLAIN[head](jets[0][0]), jets[0])
    return reduce(_BINARY[head], jets)


def _is_constant(jet: Jet) -> bool:
    return all(np.ndim(rate) == 0 and rate == 0 for rate in jet[1:])


def composed(outer: Jet, inner: Jet) -> Jet:
    """The chain rule for the `outer` f and `inner` g: (f∘g)' = f'g', (f∘g)'' = f''g'² + f'g''."""
    if _is_constant(inner):
        return outer[0], 0.0, 0.0
    return outer[0], outer[1] * inner[1], outer[2] * inner[1] ** 2 + outer[1] * inner[2]


def _product(a: Jet, b: Jet) -> Jet:
    """(ab)' = a'b + ab',  (ab)'' = a''b + 2a'b' + ab''."""
    return a[0] * b[0], a[1] * b[0] + a[0] * b[1], a[2] * b[0] + 2 * a[1] * b[1] + a[0] * b[2]


def _quotient(a: Jet, b: Jet) -> Jet:
    """For q = a/b:  q' = (a' − qb')/b,  q'' = (a'' − 2q'b' − qb'')/b."""
    q = a[0] / b[0]
    q1 = (a[1] - q * b[1]) / b[0]
    return q, q1, (a[2] - 2 * q1 * b[1] - q * b[2]) / b[0]


def _power(base: Jet, exponent: Jet) -> Jet:
    """xⁿ has the derivatives n·xⁿ⁻¹ and n(n − 1)·xⁿ⁻² in x. If n varies, it is exp(n·log x)."""
    x, n = base[0], exponent[0]
    if not _is_constant(exponent):
        logarithm = _product(exponent, composed(_PLAIN["log"](x), base))
        return composed(_PLAIN["exp"](logarithm[0]), logarithm)
    # A zero factor must win over 0 to a negative power, or t^1 would have no rate at t = 0.
    first = n * x ** (n - 1) if n else 0.0
    second = n * (n - 1) * x ** (n - 2) if n * (n - 1) else 0.0
    return composed((x**n, first, second), base)


def _least(a: Jet, b: Jet, sign: float) -> Jet:
    """min(a, b), or for a `sign` of −1, max(a, b). At a tie it is the one that wins a moment later,
    since rates look forward in time."""
    lead = sign * np.where(a[0] == b[0], b[1] - a[1], b[0] - a[0])
    value, first, second = (np.where(lead > 0, p, q) for p, q in zip(a, b, strict=True))
    return np.where(np.isnan(lead), np.nan, value), first, second


_BINARY: dict[str, Callable[[Jet, Jet], Jet]] = {
    "+": lambda a, b: (a[0] + b[0], a[1] + b[1], a[2] + b[2]),
    "-": lambda a, b: (a[0] - b[0], a[1] - b[1], a[2] - b[2]),
    "*": _product,
    "/": _quotient,
    "^": _power,
    "min": lambda a, b: _least(a, b, 1),
    "max": lambda a, b: _least(a, b, -1),
}
