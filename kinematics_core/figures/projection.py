"""Primitives as a camera sees them."""

from __future__ import annotations

import numpy as np

from ..maths import space
from ..maths.arrays import Array
from ..maths.plane import cross
from . import markers
from .camera import Camera
from .primitives import Arrow, Circle, Curve, Drawn, Label, Line, Marker


def projected(drawn: Drawn, camera: Camera) -> Drawn:
    """A line, an arrow, a marker or a label as one on the sheet. Other kinds stay as they are."""
    match drawn:
        case Line() | Arrow():
            return drawn.changed(start=camera.project(drawn.start), end=camera.project(drawn.end))
        case Marker():
            return _marker(drawn, camera)
        case Label():
            place = camera.project(drawn.place) + drawn.offset
            toward = camera.direction(drawn.place, drawn.toward)
            return drawn.changed(place=place, offset=0j, toward=toward)
    return drawn


def _marker(marker: Marker, camera: Camera) -> Marker:
    place = camera.project(marker.place)
    if camera.is_flat and marker.axes is None:
        return marker.changed(place=place)
    x, y = (
        camera.direction(marker.place, space.turned(own, marker.angle, marker.axes))
        for own in (1 + 0j, 1j)
    )
    if marker.glyph in markers.ALIGNED:
        shear = np.angle(y * np.conj(1j * x))
        return marker.changed(place=place, angle=np.angle(x), shear=shear, axes=None)
    # Seen from behind, what turns counter-clockwise seems to turn clockwise.
    sense = np.where(cross(x, y) < 0, -marker.sense, marker.sense)[()]
    return marker.changed(place=place, angle=0.0, sense=sense, axes=None)


def lines_in_space(drawn: Curve | Circle) -> list[Array]:
    """The polylines of a primitive of one frame."""
    if isinstance(drawn, Circle):
        rim = drawn.radius * drawn.rim
        place, lines = drawn.centre, [rim if drawn.arc else np.append(rim, rim[0])]
    else:
        place = drawn.place
        lines = [line[: round(float(drawn.drawn) * (len(line) - 1)) + 1] for line in drawn.lines]
    return [space.posed(line, place, float(drawn.angle), drawn.axes)[:, 0] for line in lines]
