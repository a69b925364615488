"""A ring of teeth, in one piece with a body of revolution."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ....maths.arrays import TURN, Array
from ...shells import Shell, bands
from .bodies import Body
from .surfaces import ENAMEL, ROUND, about_z, outwards, softened
from .wheel import Blank

# In modules: what is taken off each flank so that facets do not touch, and off the teeth's ends.
PLAY, CHAMFER = 0.012, 0.14
# Points on a flank. A wheel with many teeth has them drawn small, so its flanks share a budget.
_MOST_LEVELS, _FEWEST_LEVELS, _LEVELS_A_WHEEL = 12, 5, 480
# A power that crowds a flank's points towards the root, where it bends most.
_ROOT_CROWDING = 1.35
# Of the pitch: the least that is left of a tooth or of a space.
_SLIVER = 0.004


class Tooth(NamedTuple):
    """Its sections from one end to the other, each from root to tip, as [section, level]: the
    `places` r + iz, and the bearings of the two flanks there."""

    places: Array
    behind: Array
    ahead: Array

    def chamfered(self, chamfer: float) -> Tooth:
        """With its first and last sections thinner."""
        inset = np.minimum(chamfer / self.places.real, 0.35 * (self.ahead - self.behind))
        inset[1:-1] = 0
        return Tooth(self.places, self.behind + inset, self.ahead - inset)


def straight_tooth(places: Array, half: Array) -> Tooth:
    """All its sections span the same angles, twice `half`."""
    return Tooth(places, *(np.tile(sign * half, (len(places), 1)) for sign in (-1, 1)))


def shares_of_height(count: int) -> Array:
    levels = max(_FEWEST_LEVELS, min(_MOST_LEVELS, _LEVELS_A_WHEEL // count))
    return np.linspace(0, 1, levels) ** _ROOT_CROWDING


def toothed_blank(
    tooth: Tooth, count: int, rim: tuple[Array, Array], body: Body, chamfer: float
) -> Blank:
    """The `rim` leads from the root of the tooth's last section to the body, and from that back to
    the root of the first."""
    first, last = tooth.places[0, :1], tooth.places[-1, :1]
    whole = np.concatenate([last, rim[0], body.contour, rim[1], first])
    shell = _toothed(tooth.chamfered(chamfer), count, softened(whole, chamfer, closed=False)[1:-1])
    profile = np.concatenate([last, rim[0], body.envelope, rim[1], first, tooth.places[:, -1]])
    return Blank(
        (shell, *body.shells), profile[profile != np.roll(profile, 1)], body.hub, body.bore
    )


def _toothed(tooth: Tooth, count: int, contour: Array) -> Shell:
    pitch, (sections, levels) = TURN / count, tooth.places.shape
    middle = (tooth.behind + tooth.ahead) / 2
    half = np.clip(tooth.ahead - middle, _SLIVER * pitch, (0.5 - _SLIVER) * pitch)
    # A pitch is one flank upwards, the other downwards, and the middle of the next space.
    places = np.concatenate([tooth.places, tooth.places[:, ::-1], tooth.places[:, :1]], 1)
    angles = np.concatenate([middle - half, (middle + half)[:, ::-1], middle[:, :1] + pitch / 2], 1)
    turns, each = pitch * np.arange(count)[:, None], 2 * levels + 1
    teeth = about_z(places[:, None], angles[:, None] + turns).reshape(-1, 3)
    # Enough for a ring's facets to stay out of the way of the tips within it.
    sides = max(ROUND, 7 * math.isqrt(count))
    round_angles = np.arange(sides) * (TURN / sides)
    # Each band of the body and each end has corners of its own, or shallow edges would be smoothed.
    rings = np.repeat(contour, 2)
    rest = about_z(rings[:, None], round_angles).reshape(-1, 3)
    ring = count * each
    corners = np.concatenate([teeth[:ring], teeth, teeth[-ring:], rest])
    circles = (sections + 2) * ring + np.arange(len(rest)).reshape(-1, sides)

    up, down = np.arange(levels - 1), 2 * levels - 1 - np.arange(levels - 1)
    ladder = np.stack([up, up + 1, down - 1, up, down - 1, down], 1).reshape(-1, 3)
    starts, roots = each * np.arange(count)[:, None], [0, 2 * levels - 1, 2 * levels]

    def end(section: int, offset: int) -> Array:
        bearings = (angles[section, roots] + turns).ravel()
        skirt = _zipped(
            offset + (starts + roots).ravel(), bearings, circles[~section], round_angles
        )
        return np.concatenate([offset + (starts[:, None] + ladder).reshape(-1, 3), skirt])

    triangles = [
        end(0, 0)[:, ::-1],
        ring + bands(sections, ring),
        end(-1, (sections + 1) * ring),
        (circles[1:-1:2, :1, None] + bands(2, sides)).reshape(-1, 3),
    ]
    return outwards(corners, np.concatenate(triangles), ENAMEL)


def _zipped(first: Array, first_angles: Array, second: Array, second_angles: Array) -> Array:
    """A band, as `bands` winds it, between two rings of corners that have these bearings. Each edge
    of one is joined to the corner of the other that is nearest."""
    rings, middles = [], []
    for ring, angles in ((first, first_angles), (second, second_angles)):
        middle = (angles + np.append(angles[1:], angles[0] + TURN)) / 2 % TURN
        rings.append(np.roll(ring, -middle.argmin()))
        middles.append(np.roll(middle, -middle.argmin()))
    first, second = rings
    for_first = second[np.searchsorted(middles[1], middles[0], "left") % len(second)]
    for_second = first[np.searchsorted(middles[0], middles[1], "right") % len(first)]
    return np.concatenate(
        [
            np.stack([first, np.roll(first, -1), for_first], 1),
            np.stack([np.roll(second, -1), second, for_second], 1),
        ]
    )
