"""Put what the overlays draw in the mechanism's plane at the depths of the machine's parts.

Every mark stays parallel to the plane of motion, and marks that must meet share one plane, so a
construction stays true from every side. A leader along a pin's axis joins its head to each other
plane that holds marks at that pin.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from ..maths import space
from ..maths.arrays import Array, Values
from ..maths.plane import heading
from .anchors import Anchor, Rim
from .context import Context
from .faces import along_edge, foremost_faces, nearest_face
from .items import FarCentre, Item
from .primitives import THIN, Curve, Drawn, Line, Marker, Solid
from .solids.model import Solids

Mark = Drawn | FarCentre
# "point" or "link", and its name.
_Part = tuple[str, str]

# In heights of the picture. A curve's stroke faces the camera, and must not dip into a face.
_CLEARANCE = 0.004
# A pin's head that is no further than this from a construction is taken into its plane.
_NEAR = 0.024
# A shorter leader would not show beside the pin's head; and a right angle's arms are this long.
_SHORTEST_LEADER, _ARM = 0.012, 0.07
# The share of a curve that solids may hide, at so many of its places in so many frames.
_MOST_HIDDEN, _PLACES, _FRAMES = 0.25, 40, 7


def anchored(
    named: list[tuple[str, Item]], context: Context, solids: Solids
) -> list[tuple[str, Item]]:
    """The items, each with its overlay's name, and the leaders that they need. A flat drawing has
    no depths, and a mark with no anchor stays where it is."""
    if not solids.point_depths and not solids.link_depths:
        return named
    marks = [item for _, item in named if isinstance(item, Drawn | FarCentre)]
    planes = _Planes(context, solids, [mark for mark in marks if np.any(mark.shown)])
    placed = [
        (name, _at_depth(item, planes.depth(item.anchor)))
        if isinstance(item, Drawn | FarCentre) and item.anchor
        else (name, item)
        for name, item in named
    ]
    return placed + [("leaders", line) for line in (*planes.leaders(), *planes.arms())]


def _at_depth(mark: Mark, z: Values) -> Mark:
    if isinstance(mark, Drawn):
        return mark.changed(**{n: space.lifted(getattr(mark, n), z) for n in mark.PLACES})
    return mark.changed(
        place=space.lifted(mark.place, z),
        source=space.lifted(mark.source, z),
        attached=tuple(_at_depth(each, z) for each in mark.attached),
    )


class _Planes:
    """Parts whose planes have become one share the foremost of them."""

    def __init__(self, context: Context, solids: Solids, marks: Sequence[Mark]) -> None:
        self.context, self.solids = context, solids
        self.marks = [(mark, mark.anchor) for mark in marks if mark.anchor]
        faces = {link: solids.link_depths.get(link, 0.0) for link in context.mechanism.links}
        self.heads = {
            point: solids.point_depths.get(point, max(faces[link] for link in links))
            for point, links in context.mechanism.holders.items()
        }
        self._depths = {("link", name): z for name, z in faces.items()}
        self._depths |= {("point", name): z for name, z in self.heads.items()}
        self._joined: dict[_Part, _Part] = {}
        self._rims: dict[Rim, Values] = {}

        anchors = list(dict.fromkeys(anchor for _, anchor in self.marks))
        for anchor in anchors:
            self._join(self._parts(anchor))
        curves = [(m, a) for m, a in self.marks if isinstance(m, Curve) and self._parts(a)]
        self._bring_into_sight([(m, self._parts(a)[0]) for m, a in curves if not m.dashed])
        # All are judged before any is joined, or one could draw the next along, layer by layer.
        near = [
            [*self._parts(anchor)[:1], ("point", point)]
            for anchor in anchors
            for point in anchor.touches
            if self._parts(anchor)
            and abs(self.depth(anchor) - self._depth(("point", point))) <= _NEAR * context.extent
        ]
        for parts in near:
            self._join(parts)
        for plane in {self._plane(self._parts(anchor)[0]) for _, anchor in curves}:
            self._depths[plane] += _CLEARANCE * context.extent

    def depth(self, anchor: Anchor) -> Values:
        if anchor.head:
            return self.heads[anchor.head]
        if anchor.rim:
            return self._rim(anchor.rim)
        return max(map(self._depth, self._parts(anchor)), default=0.0)

    def leaders(self) -> Iterator[Line]:
        context = self.context
        needs: dict[str, list[tuple[float, Values]]] = defaultdict(list)
        for mark, anchor in self.marks:
            for point in (*anchor.points, *anchor.touches):
                z = self.depth(anchor)
                if abs(z - self.heads[point]) > _SHORTEST_LEADER * context.extent:
                    needs[point].append((z, mark.shown))
        for point, planes in needs.items():
            depths = [self.heads[point], *(z for z, _ in planes)]
            back, front = (space.lifted(context.place(point), end(depths)) for end in (min, max))
            shown = np.any(np.broadcast_arrays(*(shown for _, shown in planes)), 0)
            yield Line(f"leader:{point}", "muted", back, front, THIN, shown=shown)

    def arms(self) -> Iterator[Line]:
        """A right angle at a pin, whose arrow is in another plane, needs arms of its own."""
        for mark, anchor in self.marks:
            if not isinstance(mark, Marker) or mark.glyph != "right-angle":
                continue
            z = self.depth(anchor)
            if any(self._depth(("point", point)) != z for point in anchor.touches):
                for number, side in enumerate((1, 1j)):
                    end = mark.place + _ARM * self.context.extent * side * heading(mark.angle)
                    ends = space.lifted(mark.place, z), space.lifted(end, z)
                    yield Line(f"{mark.key}:arm:{number}", mark.ink, *ends, THIN, shown=mark.shown)

    def _parts(self, anchor: Anchor) -> list[_Part]:
        """The ground has no one face, so what is fixed in it lies with what moves against it."""
        links = (link for link in anchor.links if link != self.context.mechanism.ground)
        return [*(("point", name) for name in anchor.points), *(("link", name) for name in links)]

    def _plane(self, part: _Part) -> _Part:
        while part in self._joined:
            part = self._joined[part]
        return part

    def _depth(self, part: _Part) -> float:
        return self._depths[self._plane(part)]

    def _join(self, parts: Iterable[_Part]) -> None:
        planes = sorted(set(map(self._plane, parts)), key=self._depths.__getitem__)
        for plane in planes[:-1]:
            self._joined[plane] = planes[-1]

    @cached_property
    def _posed(self) -> list[Solid]:
        inks = dict.fromkeys(self.context.mechanism.links, "")
        return list(self.solids.posed(self.context.motion, inks))

    def _frames(self, shown: Values = True) -> Array:
        """A few in which something is shown: if it can be, of the sweep, which videos share."""
        frames = np.flatnonzero(np.broadcast_to(shown, len(self.context.motion.times)))
        frames = (
            frames[frames < self.context.samples] if frames[0] < self.context.samples else frames
        )
        return frames[np.arange(_FRAMES) * len(frames) // _FRAMES]

    def _rim(self, rim: Rim) -> Values:
        if rim not in self._rims:
            own, frames = [each for each in self._posed if each.key in rim.solids], self._frames()
            if rim.is_uneven:
                self._rims[rim] = along_edge(own, rim.place)
            else:
                z = nearest_face(own, rim.place[frames], frames)
                self._rims[rim] = z + _CLEARANCE * self.context.extent
        return self._rims[rim]

    def _bring_into_sight(self, curves: Sequence[tuple[Curve, _Part]]) -> None:
        """Move the plane of each forward, until little of it is behind a solid."""
        samples = [(*self._samples(curve), part) for curve, part in curves if curve.lines]
        samples = [each for each in samples if len(each[0])]
        if not samples:
            return
        places, frames, parts = zip(*samples, strict=True)
        counts = list(map(len, places))
        least = np.repeat(list(map(self._depth, parts)), counts)
        over = foremost_faces(self._posed, np.concatenate(places), np.concatenate(frames), least)
        for part, own in zip(parts, np.split(over, np.cumsum(counts)[:-1]), strict=True):
            z = float(np.sort(own)[int((1 - _MOST_HIDDEN) * len(own))])
            self._depths[self._plane(part)] = max(self._depth(part), z)

    def _samples(self, curve: Curve) -> tuple[Array, Array]:
        """Places of a curve about the machine, and the frame of each."""
        frames, corners = self._frames(curve.shown), np.concatenate(curve.lines)
        corners = corners[np.arange(_PLACES) * len(corners) // _PLACES, None]
        at = curve.at(frames)
        places = at.place + corners * heading(at.angle) + np.zeros(len(frames))
        is_near = self.context.swept.holds(places)
        return places[is_near], np.broadcast_to(frames, places.shape)[is_near]
