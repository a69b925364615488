"""What meets in the plane of motion, and whether it still meets in space. It reads only the
primitives of a figure."""

import re

import numpy as np

from centrode.kinematics_core.figures.primitives import Arrow, Circle, Curve, Line, Marker, Solid
from support.strip_trees import nearest_on

# In sheet units: how near is on, and a step along a pin's axis that is lost in its head.
ON, IN_HEAD = 0.04, 1.3


def marks_of(figure):
    """All on the stage but solids, pointers at its edge, leaders, and the arms of right angles."""
    return [
        each
        for each in figure.world + figure.annotations
        if not isinstance(each, Solid) and not re.search(":pointer|^leader:|:arm:", each.key)
    ]


def rows(figure, place):
    """A place in each frame, as x + iy and z in sheet units."""
    place = np.broadcast_to(place, (len(figure.timeline.times), 3)) / figure.length_scale
    return place @ [1, 1j, 0], place[:, 2]


def head_of(figure, point):
    """The z of the foremost pin on a point's axis, in sheet units."""
    pins = [each for each in figure.world if each.key.startswith("point:")]
    axis = rows(figure, next(pin for pin in pins if pin.key == f"point:{point}").place)[0]
    fronts = [
        prism.front
        for pin in pins
        if np.abs(rows(figure, pin.place)[0] - axis).max() < ON
        for prism in pin.prisms
    ]
    return max(fronts) / figure.length_scale


def _distance(figure, mark, places):
    """In the plane, from a place in each frame to a mark; and the mark's z."""
    own, z = rows(figure, mark.places()[0])
    if isinstance(mark, Line | Arrow):
        return np.abs(places - nearest_on(own, rows(figure, mark.end)[0], places)), z
    if isinstance(mark, Circle):
        return np.abs(np.abs(places - own) - mark.radius / figure.length_scale), z
    if isinstance(mark, Curve):
        seen = ((places - own) * np.exp(-1j * np.asarray(mark.angle)))[:, None]
        lines = [line / figure.length_scale for line in mark.lines]
        start, end = (np.concatenate([line[s] for line in lines]) for s in np.s_[:-1, 1:])
        return np.abs(seen - nearest_on(start, end, seen)).min(1), z
    return np.abs(places - own), z


def incidences(figure):
    """For each marker or end of a line that lies on another mark whenever both are shown: their
    keys, and whether they meet in space, be it by way of a leader or of a pin's head."""
    count = len(figure.timeline.times)
    marks = [m for m in marks_of(figure) if isinstance(m, Line | Arrow | Marker | Curve | Circle)]
    pins = [rows(figure, each.place)[0] for each in figure.world if each.key.startswith("point:")]
    leaders = [each for each in figure.annotations if each.key.startswith("leader:")]
    for first in (mark for mark in marks if isinstance(mark, Line | Arrow | Marker)):
        for place, z in (rows(figure, each) for each in first.places()):
            for second in marks:
                both = np.broadcast_to(first.shown & second.shown, count)
                if second is first or both.sum() < min(count, 4):
                    continue
                distance, other = _distance(figure, second, place)
                if distance[both].max() > ON:
                    continue
                low, high = np.minimum(z, other), np.maximum(z, other)
                slack = 2 * IN_HEAD * any(np.abs(pin - place)[both].max() < ON for pin in pins)
                meets = high - low <= slack + 1e-9
                for leader in leaders:
                    (axis, back), (_, front) = (rows(figure, end) for end in leader.places())
                    spans = (back - IN_HEAD <= low) & (high <= front + IN_HEAD)
                    meets |= leader.shown & (np.abs(axis - place) < ON) & spans
                yield first.key, second.key, bool(meets[both].all())
