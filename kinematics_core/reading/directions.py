"""Places and directions in space."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..maths import space
from ..maths.arrays import Array
from ..messages import message
from .fields import Field
from .quantities import PLAIN_SIGNS

# With the Cyrillic letters that look like x and y.
_AXES = {"x": 0, "y": 1, "z": 2, "х": 0, "у": 1}


def read_vector(field: Field) -> Array:
    return np.array([item.number() for item in field.items(3)])


def named_points(field: Field) -> list[Field]:
    """The two points of a direction, if it is given so."""
    return field.items() if isinstance(field.value, list | tuple) and len(field.value) == 2 else []


def read_direction(field: Field, places: Mapping[str, Array]) -> Array:
    """A unit vector, from [x, y, z] of any length, from a word such as "-y", or from two points."""
    if isinstance(field.value, str):
        word = field.value.translate(PLAIN_SIGNS).replace(" ", "").lower()
        # Many books call the axes Ox, Oy and Oz.
        if (letter := word[word[:1] in "+-" :].removeprefix("o").removeprefix("о")) in _AXES:
            return np.eye(3)[_AXES[letter]] * (-1 if word[0] == "-" else 1) + 0.0
    elif ends := named_points(field):
        if all(isinstance(end.value, str) or str(end.value) in places for end in ends):
            first, second = (end.choice("point", places) for end in ends)
            return between(field, first, second, places)
    elif isinstance(field.value, list | tuple) and len(field.value) > 2:
        if not (vector := read_vector(field)).any():
            raise field.fault(message("[0, 0, 0] has no direction"))
        return space.unit(vector / np.abs(vector).max())
    raise field.fault(
        message(
            'give a direction as [x, y, z], as a word such as "x" or "-y", or as two points such '
            'as ["O", "A"]'
        )
    )


def between(field: Field, first: str, second: str, places: Mapping[str, Array]) -> Array:
    if not (span := places[second] - places[first]).any():
        raise field.fault(
            message(
                "{first} and {second} coincide: they give no direction", first=first, second=second
            )
        )
    return space.unit(span)
