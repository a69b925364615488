"""What a chart plots: a quantity over the frames, with its name and unit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...errors import InputError
from ...maths import space
from ...maths.arrays import Array, Jet, Values
from ...messages import message, unit_symbol
from .. import polylines
from ..base_context import BaseContext
from ..quantities import ANGULAR, LENGTH, LINEAR, Dimension
from ..text import Text, symbol, text
from .vectors import tangent

INKS = ("path", "velocity", "acceleration")
# Of a drive's greatest speed or acceleration: less counts as none.
_AT_REST = 1e-6


@dataclass(frozen=True)
class Series:
    """`values` are in the file's unit, or in degrees. A ratio has no `dimension`, and is given in
    its `unit`. A vector has its x, y and z as `components`, and its length as `values`."""

    name: Text
    dimension: Dimension | None
    values: Array
    ink: str = "text"
    components: tuple[Array, ...] = ()
    unit: str = ""
    has_length: bool = True


def along_path(context: BaseContext, point: str, line: Values | None) -> list[Series]:
    """s, v and a: signed along a straight path's unit vector, from one end; or else by the length
    of arc."""
    place, velocity, acceleration = context.motion.of_point(point)
    if line is None:
        times, way = context.motion.times, tangent(context, point)
        travel = np.interp(times, times[context.sweep], polylines.lengths(place[context.sweep]))
    else:
        way, travel = line, space.dot(place, line)
        travel = travel - travel[context.sweep].min()
    columns = travel, space.dot(velocity, way), space.dot(acceleration, way)
    marks = "", "", "τ" if line is None else ""
    return [
        Series(symbol(context.letter(k), point, upper=marks[k]), LINEAR[k], columns[k], INKS[k])
        for k in range(3)
    ]


def of_angle(context: BaseContext, indices: Sequence[str], angle: Jet) -> list[Series]:
    """φ in degrees, with ω and ε."""
    named = zip(("φ", "ω", context.view.epsilon), ANGULAR, angle, INKS, strict=True)
    return [
        Series(symbol(n, *indices), dimension, values, ink) for n, dimension, values, ink in named
    ]


def of_vector(name: Text, dimension: Dimension, vector: Array) -> Series:
    """A place has no length worth plotting."""
    lengths, has_length = space.length(vector), dimension != LENGTH
    return Series(name, dimension, lengths, components=tuple(vector.T), has_length=has_length)


def ratio(context: BaseContext, speed: Series, acceleration: Series) -> Series:
    """A speed over that of the first drive, or of the first that never stops. Where a lone drive
    stops, so does all else, and the ratio is that of the accelerations."""
    mechanism, jets = context.mechanism, context.motion.drives
    clock_rate = np.broadcast_to(context.cycle.clock(context.motion.times)[1], len(speed.values))

    def never_stops(number: int) -> bool:
        rates = (jets[number][1] * clock_rate)[context.sweep][
            np.abs(clock_rate[context.sweep]) > 0.1
        ]
        return bool((rates > 0).all() or (rates < 0).all())

    number = next(filter(never_stops, range(len(jets))), 0)
    if len(jets) > 1 and not never_stops(number):
        fault = message("with several drives, a ratio needs one that never stops")
        raise InputError(fault, ("view", "chart_quantities"))
    drive, (_, rate, second) = mechanism.drives[number], jets[number]
    moves, starts = (np.abs(each) > _AT_REST * np.abs(each).max() for each in (rate, second))
    # A length has no sense of its own, so it takes the drive's.
    if speed.components:
        rate, second = np.abs(rate), np.abs(second)
    values = np.where(moves, speed.values, acceleration.values)
    values = values / np.where(moves, rate, np.where(starts, second, 1))
    # While the drive dwells, the ratio stays what it was.
    if len(known := np.flatnonzero((moves | starts)[context.sweep])):
        times = context.motion.times
        values = np.where(moves | starts, values, np.interp(times, times[known], values[known]))
    name = text(speed.name, " / ", symbol("ω" if drive.turns else "v", drive.name))
    length, angle = context.unit(LENGTH), unit_symbol("rad")
    match speed.dimension in ANGULAR, drive.turns:
        case False, True:
            return Series(
                name, None, values * length.factor, "accent", unit=f"{length.symbol}/{angle}"
            )
        case True, False:
            return Series(
                name, None, values / length.factor, "accent", unit=f"{angle}/{length.symbol}"
            )
    return Series(name, None, values, "accent")


def as_shown(context: BaseContext, series: Series) -> Series:
    """In the figure's unit."""
    if not (dimension := series.dimension):
        return series
    values, *components = (context.shown(v, dimension) for v in (series.values, *series.components))
    unit = context.unit(dimension).symbol
    return replace(series, values=values, components=tuple(components), unit=unit)
