"""Round scales, and how numbers are written."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..maths.arrays import Array
from .text import DIGIT_WIDTH, Run, Text, advance, text
from .tolerances import ROUNDING

MINUS = "−"
# Blender picks the digits of a live number in single precision.
_MOST_DIGITS = 6
# Outside these ranges, a fixed and a live number take a power of ten, to stay short.
_PLAIN, _PLAIN_LIVE = (1e-4, 1e7), (1e-3, 1e6)


def round_up(value: float) -> float:
    """The least of 1, 2, 5, 10, 20… times a power of ten that is not below the value."""
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in (1, 2, 5, 10) if step * decade >= value * (1 - ROUNDING))


def round_down(value: float) -> float:
    decade = 10.0 ** math.floor(math.log10(value * (1 + ROUNDING)))
    return next(step * decade for step in (5, 2, 1) if step * decade <= value * (1 + 2 * ROUNDING))


def finer_steps(value: float) -> Iterator[float]:
    """Fairly round numbers from this one on, each at most a third above the last."""
    for power in itertools.count(math.floor(math.log10(value))):
        steps = (step * 10.0**power for step in (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8))
        yield from (step for step in steps if step >= value * (1 - ROUNDING))


def written(value: float, digits: int = 4, point: str = ".") -> Text:
    """A number to so many significant digits, without trailing zeros."""
    if value and not _PLAIN[0] <= abs(value) < _PLAIN[1]:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return text(written(float(mantissa), digits, point), _power("·", int(exponent)))
    string = np.format_float_positional(float(f"{value:.{digits}g}") + 0.0, trim="-")
    return text(string.replace("-", MINUS).replace(".", point))


def _power(prefix: str, exponent: int) -> Text:
    return text(prefix + "10", (Run(str(exponent).replace("-", MINUS), level=1),))


@dataclass(frozen=True)
class Digits:
    """A fixed way to write a changing number, so that its digits stand still."""

    whole: int
    decimals: int
    signed: bool
    point: str = "."
    exponent: int = 0

    @classmethod
    def for_values(cls, typical: Array, values: Array, point: str, significant: int = 4) -> Digits:
        """Digits that suit the `typical` sizes, with room for all the `values`."""
        largest = float(np.abs(values).max())
        # A brief peak should not take the digits that the rest of the cycle needs.
        usual = max(float(np.median(typical)), largest / 50) or 1.0
        exponent = (
            0
            if usual >= _PLAIN_LIVE[0] and largest < _PLAIN_LIVE[1]
            else 3 * math.floor(math.log10(usual) / 3)
        )
        order = math.floor(math.log10(usual * 1.0005)) - exponent
        decimals = max(significant - 1 - order - (order < 1), 0) if largest else 0
        whole = len(str(int(round(largest / 10.0**exponent, decimals))))
        signed = bool(np.round(values.min() / 10.0**exponent, decimals) < 0)
        return cls(whole, decimals, signed, point, exponent)

    def fine_enough_for(self, value: float, significant: int) -> Digits:
        """With more decimals, if a value would else have fewer significant digits than these."""
        if not value:
            return self
        wanted = significant - 1 - math.floor(math.log10(abs(value))) + self.exponent
        return replace(self, decimals=max(self.decimals, min(wanted, _MOST_DIGITS - self.whole)))

    @property
    def factor(self) -> Text:
        """What stands between the digits and the unit."""
        return _power("·", self.exponent) if self.exponent else ()

    @property
    def width(self) -> float:
        digits = (self.whole + self.decimals + self.signed) * DIGIT_WIDTH
        return digits + advance(self.point) * (self.decimals > 0)

    def rounded(self, values: Array) -> Array:
        return np.round(values / 10.0**self.exponent, self.decimals) + 0.0

    def spell(self, rounded: float) -> str:
        return f"{rounded:.{self.decimals}f}".replace("-", MINUS).replace(".", self.point)
