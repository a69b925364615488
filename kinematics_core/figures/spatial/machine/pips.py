"""The dark studs at points that a link's body covers anyway, and the posts at the frame's."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ....maths import space
from ....maths.arrays import Array
from ....maths.plane import cross
from ...shells import Shell
from ..wheels.wheel import Wheel
from .envelopes import capsules, gaps, globe
from .joints.marks import STUD, free_points, marked
from .kit import Part, round_part, stacked
from .site import Site
from .sizes import BAR, ROD
from .stock import ENAMEL, cylinder, sphere
from .vectors import UP, Line, frame, norm, unit

_PROUD = 0.14
_POST, _TIP = 0.3, 0.6


def pips(site: Site, link: str, body: Sequence[Part]) -> Iterator[list[Part]]:
    """The alternatives for each stud."""
    reached = marked(site, link)
    for point, place in free_points(site, link).items():
        if point in reached:
            continue
        if site.is_rod(link):
            line = Line(place, unit(site.others(link, place)[0] - place))
            yield [round_part(link, line, (-0.35, 0.35), 1.15 * ROD + _PROUD, "rubber")]
        elif wheels := [wheel for wheel in site.wheels if wheel.link == link]:
            yield [part for wheel in wheels for part in _on_wheel(wheel, place)]
        elif gaps(np.vstack([part.drums for part in body]), np.append(place, 0)[None]).min() < -0.5:
            span = -BAR[1] - _PROUD, BAR[1] + _PROUD
            yield [
                round_part(link, Line(place, way), span, STUD, "rubber")
                for way in site.grain(link)[:1]
            ]


def _on_wheel(wheel: Wheel, place: Array) -> Iterator[Part]:
    """Through it, where it has two flat faces."""
    axes = frame(wheel.axis)
    meshes = [((each.corners - place) @ axes.T)[each.triangles] for each in wheel.shells]
    triangles, found = np.vstack(meshes), []
    for probe in (STUD + 0.1) * np.array([1, 1j, -1, -1j]):
        flat = space.in_plane(triangles) - probe
        areas = cross(np.roll(flat, -1, 1), np.roll(flat, -2, 1))
        is_over = ((areas >= 0).all(1) | (areas <= 0).all(1)) & areas.any(1)
        heights = (areas * triangles[..., 2])[is_over].sum(1) / areas[is_over].sum(1)
        if not len(heights):
            return
        found.append((heights.min(), heights.max()))
    if np.ptp(found, axis=0).max() < _PROUD:
        span = float(np.min(found)) - _PROUD, float(np.max(found)) + _PROUD
        yield round_part(wheel.link, Line(place, wheel.axis), span, STUD, "rubber")


def posts(site: Site, bed: float) -> Iterator[Part]:
    """A slender one up to each point of the frame that no pair uses, such as a sphere's centre."""
    held = [hold.place for hold in site.holds[site.ground]]
    for place in site.points[site.ground].values():
        if place[2] > bed + 2 and all(norm(place - each) > 3 for each in held):
            line = Line(np.array([place[0], place[1], bed]), UP)
            drums = stacked(capsules(line.origin, place, _POST), globe(place, _TIP))
            yield Part(site.ground, drums, partial(_post, line, place))


def _post(line: Line, tip: Array) -> list[Shell]:
    rod = cylinder(line, 0.0, line.station(tip), _POST, "metal")
    return [cylinder(line, -0.1, 0.55, 0.95, ENAMEL), rod, sphere(tip, _TIP, "rubber")]
