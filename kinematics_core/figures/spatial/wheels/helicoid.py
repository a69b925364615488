"""A threaded surface about z, closed by a body of revolution."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ....maths.arrays import TURN, Array
from ...shells import Shell
from .surfaces import about_z, outwards

# The slope of the cone in which a thread runs out.
_RUN_OUT = 1.4
_MOST_STEPS = 32


class Helicoid(NamedTuple):
    """`profile` has the corners r + iz of one pitch at the bearing 0, by rising z. It advances by
    `lead` in a turn, of which it has so many `sides`."""

    profile: Array
    lead: float
    starts: int
    sides: int

    @property
    def pitch(self) -> float:
        return abs(self.lead) / self.starts

    def stepped(self, longest: float) -> Array:
        """The profile, with corners that are no further apart along z than that, within reason."""
        steps = np.diff(self.profile, append=self.profile[0] + 1j * self.pitch)
        counts = np.clip(np.ceil(steps.imag / longest), 1, _MOST_STEPS).astype(int)
        runs = zip(self.profile, steps, counts, strict=True)
        return np.concatenate([start + step * np.arange(n) / n for start, step, n in runs])


def threaded(thread: Helicoid, span: tuple[float, float], back: Array, ink: str) -> Shell:
    """The thread over a `span` of z. The contour `back` leads from its high end to its low one, and
    the thread runs out in a cone towards each end of that."""
    pitch, rise, depth = thread.pitch, thread.lead / thread.sides, np.ptp(thread.profile.real)
    profile = thread.stepped(1.5 * depth)
    columns = np.arange(thread.sides + 1)
    # Corners are numbered along z. Each column has those within the span, and one on either end.
    lifts = columns * rise
    first = math.floor((span[0] - lifts.max() - profile[0].imag) / pitch) - 1
    last = math.ceil((span[1] - lifts.min() - profile[0].imag) / pitch) + 1
    line = (profile + 1j * pitch * np.arange(first, last + 1)[:, None]).ravel()
    near = 1e-6 * pitch
    lowest = np.searchsorted(line.imag, span[0] - lifts + near) - 1
    highest = np.searchsorted(line.imag, span[1] - lifts - near)
    places = line + 1j * lifts[:, None]
    levels, end = np.clip(places.imag, *span), back[0].real
    room = _RUN_OUT * np.minimum(levels - span[0], span[1] - levels)
    places = np.clip(places.real, end - room, end + room) + 1j * levels
    back = back[1:-1]
    places = np.concatenate([places, np.tile(back, (len(columns), 1))], 1)
    rows = np.clip(np.arange(len(line)), lowest[:, None], highest[:, None])
    rows = np.concatenate([rows, np.tile(len(line) + np.arange(len(back)), (len(columns), 1))], 1)
    numbers = rows + places.shape[1] * np.arange(len(columns))[:, None]
    # After a turn, the corners are those of the first column, a lead further on.
    on_line = rows[-1] - lowest[-1] + lowest[0]
    numbers[-1] = np.where(rows[-1] < len(line), np.minimum(on_line, highest[0]), rows[-1])
    here, beside = numbers[:-1], numbers[1:]
    above, diagonal = np.roll(here, -1, 1), np.roll(beside, -1, 1)
    triangles = np.stack([here, beside, diagonal, here, diagonal, above], -1).reshape(-1, 3)
    triangles = triangles[(triangles != np.roll(triangles, 1, 1)).all(1)]
    corners = about_z(places, (columns * (TURN / thread.sides))[:, None]).reshape(-1, 3)
    return outwards(corners, triangles, ink)
