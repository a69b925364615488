"""Quantities over the frames of a motion."""

from __future__ import annotations

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
# One entry a frame, or a plain number that holds for all frames.
Values: TypeAlias = Any
# A quantity with its first and second derivatives.
Jet: TypeAlias = tuple[Values, Values, Values]

TURN = 2 * math.pi


def wrapped(value: Values, period: float = TURN) -> Values:
    """The value less the nearest whole number of periods."""
    return value - period * np.rint(value / period)
