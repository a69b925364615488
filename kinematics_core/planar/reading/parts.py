"""The points and links that pairs and drives refer to."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ...maths.plane import heading_degrees
from ...reading.fields import Field, Table
from ..model.mechanism import Link
from ..model.pairs import Guide


@dataclass(frozen=True)
class Parts:
    """By the names that the file uses."""

    sketch: Mapping[str, complex]
    links: Mapping[str, Link]
    unit: str

    def link(self, field: Field) -> Link:
        return self.links[field.choice("link", self.links)]

    def carrier(self, keys: Table, rider: Link | None = None) -> Link:
        field = keys.get("on", "ground")
        carrier = self.link(field)
        if carrier is rider:
            raise field.fault(f"{carrier.name} cannot move against itself; name another link")
        return carrier

    def point_of(self, link: Link, field: Field) -> str:
        point = field.choice("point", self.sketch)
        if point not in link.shape:
            raise field.fault(f"{point} is not a point of {link.name}; add it to that link")
        return point

    def holder(self, field: Field, apart_from: Link) -> tuple[str, Link]:
        """A point that is to move against a link, and one link that holds it."""
        point = field.choice("point", self.sketch)
        if point in apart_from.shape:
            raise field.fault(f"{point} is a point of {apart_from.name} and cannot move against it")
        for link in self.links.values():
            if point in link.shape:
                return point, link
        raise field.fault(f"{point} belongs to no link")

    def guide(self, keys: Table, carrier: Link, through: complex, lift: float = 0) -> Guide:
        """The straight guide of a table; one given by angle passes `lift` right of `through`."""
        if keys.one_of("angle", "along") == "angle":
            direction = heading_degrees(keys["angle"].number())
            return Guide(carrier.name, through - 1j * direction * lift, direction)
        start, end = (carrier.shape[self.point_of(carrier, f)] for f in keys["along"].items(2))
        if start == end:
            raise keys["along"].fault("these points coincide, so they give no direction")
        return Guide(carrier.name, start, (end - start) / abs(end - start))

    def holds_both(self, first: str, second: str) -> Link | None:
        return next(
            (link for link in self.links.values() if first in link.shape and second in link.shape),
            None,
        )

    def distance(self, first: str, second: str) -> float:
        """Exact where one link holds both points, else as drawn."""
        places = link.shape if (link := self.holds_both(first, second)) else self.sketch
        return abs(places[first] - places[second])
