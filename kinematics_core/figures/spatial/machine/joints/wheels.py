"""Gears, worms, rolling wheels and their tracks, which have one place and shape."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

from .....maths import space
from .....maths.arrays import TURN, Array
from .....maths.plane import heading
from ...wheels.wheel import Wheel
from ..envelopes import sheet, sliced
from ..kit import Design, Joint, Part, Port, round_part
from ..site import FRONT, Site
from ..sizes import PLATE
from ..stock import oblong
from ..vectors import Line, frame, unit

# A track that is narrower than this share of the circle round it is a strip or an oblong.
_ROUND = 0.97
# How far a leg stands from the edge of such a track.
_INSET = 2.5


def joints(site: Site) -> Iterator[Joint]:
    for wheel in site.wheels:
        line, link = Line(wheel.centre, wheel.axis), wheel.link
        meshes = (frozenset((link, mate)) for mate in wheel.mates)
        drums, ports = sliced(line, wheel.profile), list[Port]()
        if wheel.is_track:
            drums, ports = _oblong(wheel) if _is_oblong(wheel) else (drums, _legs(wheel))
        parts = [Part(link, drums, partial(tuple, wheel.shells), (wheel, *meshes))]
        if not wheel.is_track:
            if _is_mounted(site, wheel):
                yield Joint({}, [Design(0.0, {}, partial(tuple, parts))])
                continue
            low, high = wheel.hub
            parts.append(
                round_part(link, line, (low - 0.1, high + 0.1), wheel.bore + 0.1, "metal", wheel)
            )
            ports = [
                Port(line.at(low), line.axis, 0.0, (-1,)),
                Port(line.at(high), line.axis, 0.0, (1,)),
            ]
        choices = (
            [[port] for port in ports] if link == site.ground and not wheel.is_track else [ports]
        )
        designs = [Design(0.0, {link: each}, partial(tuple, parts)) for each in choices]
        yield Joint({link: wheel.centre}, designs)


def _is_mounted(site: Site, wheel: Wheel) -> bool:
    """Whether a hinge's pin or a guide's rod runs through its hub."""
    line = Line(wheel.centre, wheel.axis)
    return any(
        axis and axis.coincides(line) and (pair.kind == "hinge" or pair.links[0] == wheel.link)
        for pair, _, axis in site.holds[wheel.link]
    )


def _is_oblong(track: Wheel) -> bool:
    x, y, _ = frame(track.axis)
    corners = np.vstack([shell.corners for shell in track.shells])
    widths = np.ptp(corners @ np.array([x, y, unit(x + y), unit(x - y)]).T, axis=0)
    return bool(widths.min() < _ROUND * 2 * track.profile.real.max())


def _oblong(track: Wheel) -> tuple[Array, list[Port]]:
    """Its drums, and legs within its corners, or within its ends if it is narrow."""
    arms = np.vstack([shell.corners for shell in track.shells]) - track.centre
    level = space.in_plane(arms @ frame(track.axis).T)
    # The box of the least area, since a square has no principal axes.
    turns = heading(np.arange(360) * TURN / 1440)
    tried = np.outer(turns.conj(), level)
    turn = turns[(np.ptp(tried.real, axis=1) * np.ptp(tried.imag, axis=1)).argmin()]
    axes = frame(track.axis, space.lifted(np.array(turn)) @ frame(track.axis))
    own = arms @ axes.T
    middle, halves = track.centre + (own.min(0) + own.max(0)) / 2 @ axes, np.ptp(own, axis=0) / 2
    steps = [(-half, half) if half > _INSET else (0.0,) for half in halves[:2] - _INSET]
    legs = [
        Port(middle + np.array([*step, 0.2 - halves[2]]) @ axes, track.axis, 0.0, (-1,))
        for step in product(*steps)
    ]
    return sheet(middle, axes, oblong(halves[0], halves[1], 0.1), max(halves[2], PLATE)), legs


def _legs(track: Wheel) -> list[Port]:
    lowest = track.profile.imag.min()
    radii = track.profile.real[track.profile.imag < lowest + 0.05]
    radius = max((radii.min() + radii.max()) / 2, radii.max() - 3.0)
    x, y, z = frame(track.axis, FRONT)
    under = track.centre + (lowest + 0.2) * z
    turns = (np.arange(4) + 0.5) * TURN / 4
    return [Port(under + radius * (np.cos(a) * x + np.sin(a) * y), z, 0.0, (-1,)) for a in turns]
