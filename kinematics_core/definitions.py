"""Reading a definition, whose points tell whether its mechanism is planar or spatial."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np

from .errors import InputError, Place
from .messages import joined, message
from .planar.model.mechanism import Mechanism as PlanarMechanism
from .planar.reading import definition as planar
from .planar.reading.pairs import pair_schema
from .reading import numbers, spelling
from .reading.fields import Definition
from .reading.roles import Schema
from .spatial.model.mechanism import Mechanism as SpatialMechanism
from .spatial.reading import definition as spatial
from .spatial.reading import mistakes

AnyMechanism: TypeAlias = PlanarMechanism | SpatialMechanism


def _points_by_coordinates(definition: Any) -> dict[int, dict[str, Any]]:
    """The points that have two, and those that have three. The definition may be malformed."""
    found: dict[int, dict[str, Any]] = {2: {}, 3: {}}
    for key, table in definition.items() if isinstance(definition, Mapping) else ():
        if spelling.spelled_key(str(key)) == "points" and isinstance(table, Mapping):
            for name, place in table.items():
                if isinstance(place, list | tuple) or (
                    isinstance(place, np.ndarray) and place.ndim
                ):
                    found.get(len(place), {})[name] = place
    return found


def is_spatial(definition: Any) -> bool:
    """Where the two kinds of point are mixed, the commoner is taken as meant."""
    points = _points_by_coordinates(definition)
    return len(points[3]) > len(points[2]) or spatial.has_dh_table(definition)


def schema_of(definition: Any) -> Schema:
    return spatial.schema() if is_spatial(definition) else pair_schema()


def canonical(definition: Any) -> tuple[Any, list[InputError]]:
    """A copy in the one spelling, and the doubts about its formulas."""
    return spelling.canonical(definition, schema_of(definition))


def unit_at(definition: Any, place: Place) -> str | None:
    """The unit of the number at a place, or None where no number belongs."""
    return numbers.unit_at(definition, place, schema_of(definition))


def read(
    definition: Definition,
    changes: Mapping[str, float | str],
    spell: Callable[[InputError], str] = lambda doubt: doubt.message,
) -> AnyMechanism:
    """`changes` replace parameters, and `spell` puts a doubt about the definition into words."""
    points = _points_by_coordinates(definition)
    if points[2] and points[3]:
        raise _mixed(points, is_spatial(definition))
    if is_spatial(definition):
        mistakes.refuse_in_space(definition, pair_schema().keys() - spatial.schema().keys())
        return spatial.read(definition, changes, spell)
    mistakes.refuse_in_the_plane(definition, spatial.schema().keys() - pair_schema().keys())
    return planar.read(definition, changes, spell=spell)


def _mixed(points: Mapping[int, Mapping[str, Any]], is_spatial: bool) -> InputError:
    flat, raised = next(iter(points[2])), next(iter(points[3]))
    cause = message(
        "{planar} has two coordinates and {spatial} has three; give every point two for a planar "
        "mechanism, or three for a spatial one",
        planar=flat,
        spatial=raised,
    )
    if not is_spatial and all(isinstance(each, int) for each in points[3][raised]):
        hint = message(
            'a decimal comma is ambiguous in a list, so write [0.3, 1.5] or ["0,3", "1,5"]'
        )
        cause = joined("; ", (cause, hint))
    return InputError(cause, ("points", flat if is_spatial else raised))
