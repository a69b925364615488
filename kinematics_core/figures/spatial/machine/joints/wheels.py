"""Gears, worms, rolling wheels and their tracks, which have one place and shape."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from .....maths.arrays import TURN
from ...wheels.wheel import Wheel
from ..envelopes import sliced
from ..kit import Design, Joint, Part, Port, round_part
from ..site import FRONT, Site
from ..vectors import Line, frame


def joints(site: Site) -> Iterator[Joint]:
    for wheel in site.wheels:
        line, link = Line(wheel.centre, wheel.axis), wheel.link
        meshes = (frozenset((link, mate)) for mate in wheel.mates)
        parts = [
            Part(link, sliced(line, wheel.profile), partial(tuple, wheel.shells), (wheel, *meshes))
        ]
        if wheel.is_track:
            ports = _legs(wheel)
        elif _is_mounted(site, wheel):
            yield Joint({}, [Design(0.0, {}, partial(tuple, parts))])
            continue
        else:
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


def _legs(track: Wheel) -> list[Port]:
    lowest = track.profile.imag.min()
    radii = track.profile.real[track.profile.imag < lowest + 0.05]
    radius = max((radii.min() + radii.max()) / 2, radii.max() - 3.0)
    x, y, z = frame(track.axis, FRONT)
    under = track.centre + (lowest + 0.2) * z
    turns = (np.arange(4) + 0.5) * TURN / 4
    return [Port(under + radius * (np.cos(a) * x + np.sin(a) * y), z, 0.0, (-1,)) for a in turns]
