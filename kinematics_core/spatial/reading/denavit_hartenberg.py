"""`[[dh]]`: an arm or a loop by its Denavit–Hartenberg table, as ordinary points, links and
pairs."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...maths import space
from ...maths.arrays import Array
from ...messages import message
from ...reading.directions import read_direction, read_vector
from ...reading.fields import Field, Table
from ...reading.names import unknown
from ...reading.roles import Role
from ...reading.spelling import MAX_NAME
from ..model.dh_joint import DhJoint
from ..model.link import Link
from ..model.pair import AxialPair
from ..pairs.hinge import Hinge
from ..pairs.parts import PARALLEL
from ..pairs.screw import Screw
from ..pairs.sleeve import Sleeve
from ..pairs.slider import Slider
from .dh_chain import THETA, D, frames, joint_frames
from .dh_rows import ROW_KEYS, Row, closed, read_row
from .sketch import read_sketch

_TABLE_KEYS = {
    "rows": Role.TABLES,
    "convention": Role.KEYWORD,
    "closed": Role.FLAG,
    "on": Role.LINK,
    "origin": Role.PLACE,
    "axis": Role.AXIS,
    "x_axis": Role.AXIS,
    "end": Role.POINT,
    "tool": Role.PLACE,
}
KEYS = _TABLE_KEYS | ROW_KEYS
MAX_ROWS = 50
# Relative: places that are nearer are the same.
_SAME = 1e-9


@dataclass(frozen=True)
class Joint:
    """A row's pair, placed in the sketch. The first of its `links` turns or travels along `axis`
    by as much as the row's θ or d grows. `values` are the row's, made exact, and `frame` is its
    link's."""

    row: Row
    links: tuple[str, str]
    place: Array
    axis: Array
    values: Array
    frame: Array

    def between(self, links: Mapping[str, Link]) -> DhJoint:
        """By their final names, which an inversion changes."""
        theta, d = float(self.values[THETA]), float(self.values[D])
        link, frame = links[self.row.link].name, self.frame[:3].T
        return DhJoint(self._pair(links), theta, d, link, frame[3], frame[:3])

    def _pair(self, links: Mapping[str, Link]) -> AxialPair:
        names, point = (links[self.links[0]].name, links[self.links[1]].name), self.row.point
        if self.row.kind == "hinge":
            return Hinge(names, point, self.axis)
        if self.row.kind == "screw":
            return Screw(names, point, self.axis, self.place, self.row.lead)
        return (Slider if self.row.kind == "slider" else Sleeve)(
            names, point, self.axis, self.place
        )


def expanded(keys: Table, unit: str) -> tuple[Table, list[Joint]]:
    """A definition with the points and links of its tables beside its own, and their joints."""
    if "dh" not in keys:
        return keys, []
    made = _Expansion(keys, unit)
    for field in keys["dh"].tables():
        made.add(field.table(*_TABLE_KEYS))
    return made.definition(), made.joints


def _name(field: Field) -> str:
    name = str(field.value) if type(field.value) is int and field.value < 10**9 else field.text()
    if not 0 < len(name) <= MAX_NAME or not name.isprintable():
        raise field.fault(
            message("a name must be printable, and at most {most} letters long", most=MAX_NAME)
        )
    return name


class _Expansion:
    def __init__(self, keys: Table, unit: str) -> None:
        self.keys, self.unit = keys, unit
        self.points = {name: field.value for name, field in keys["points"].entries()}
        self.links = {name: field.value for name, field in keys["links"].entries()}
        self.drives = [dict(field.entries()) for field in keys.get("drive", []).tables()]
        # The points that the tables give to each link.
        self.held: dict[str, list[str]] = {"ground": []}
        self.joints: list[Joint] = []

    def add(self, table: Table) -> None:
        base = table.get("on", "ground").choice("link", {**self.held, **self.links})
        convention = table.get("convention", "standard")
        is_modified = convention.value == "craig" or (
            convention.choice("convention", ("standard", "modified")) == "modified"
        )
        rows = self._rows(table, base)
        is_loop = rows[-1].link == base
        before = [base, *(row.link for row in rows)]
        links = [(row.link, carrier) for row, carrier in zip(rows, before, strict=False)]
        chain = np.array([row.values for row in rows])
        if is_loop:
            # The base is the carrier at both ends.
            links[-1] = links[-1][::-1]
        driven = set(self._driven(rows, links))
        if is_loop:
            chain = closed(table.field, rows, is_modified, driven, self.unit)
        known = read_sketch(self.keys["points"].holding(self.points), is_partial=True).places
        every = self._base_frame(table, known) @ frames(chain, is_modified)
        tool = read_vector(table.get("tool", [0, 0, 0]))
        reach = float(np.abs(chain[:, ::2]).sum() + space.length(tool))
        own = joint_frames(every, is_modified)
        for n, (row, pair, frame) in enumerate(zip(rows, links, own, strict=True)):
            # A spherical linkage has no length of its own.
            along = row.keys.get("along", 0 if reach else 1).number()
            place, axis = (
                frame[:3] @ (0, 0, along, 1),
                frame[:3, 2] * (1 if pair[0] == row.link else -1),
            )
            self._place(row.keys.get("at", row.point), place, known, reach)
            self.joints.append(Joint(row, pair, place, axis, chain[n], every[n + 1]))
            for link in pair[::-1] if row.kind == "hinge" else pair[:1]:
                self.held.setdefault(link, []).append(row.point)
        if not is_loop:
            end = table.get("end", self._unused("P"))
            self._place(end, every[-1, :3] @ (*tool, 1), known, reach)
            self.held[rows[-1].link].append(_name(end))

    def _rows(self, table: Table, base: str) -> list[Row]:
        """A loop's last row leads back to the base."""
        tables = [field.table(*ROW_KEYS) for field in table["rows"].items(most=MAX_ROWS)]
        if not tables:
            raise table["rows"].fault(message("give a row for each joint"))
        is_loop = table.get("closed", tables[-1].get("link", "").value == base).flag()
        if is_loop:
            table.forbid(message("is for an arm, and a loop has no end"), "end", "tool")
            if len(tables) < 2:
                raise table["rows"].fault(message("a loop needs at least two rows"))
        rows: list[Row] = []
        for number, keys in enumerate(tables, len(self.joints) + 1):
            closes = is_loop and keys is tables[-1]
            link = keys.get("link", base if closes else f"link{number}")
            point = keys.get("at", self._unused(f"J{number}"))
            if closes and _name(link) != base:
                raise link.fault(
                    message("a loop's last row leads back to its base, {link}", link=base)
                )
            if not closes and _name(link) in (base, *(row.link for row in rows)):
                raise link.fault(message("{link} is in this chain already", link=_name(link)))
            if _name(point) in (row.point for row in rows):
                raise point.fault(message("{point} is listed twice", point=_name(point)))
            rows.append(read_row(keys, _name(link), _name(point)))
        return rows

    def _unused(self, point: str) -> str:
        while point in self.points:
            point += "′"
        return point

    def _driven(
        self, rows: Sequence[Row], links: Sequence[tuple[str, str]]
    ) -> Iterator[tuple[int, int]]:
        """The row and column of each variable that a drive moves. A drive with no `on` is given
        the link before its own, unless that is joined to the ground."""
        for drive in self.drives:
            for key in drive.keys() & {"turn", "slide"}:
                link, barred = str(drive[key].value), "slider" if key == "turn" else "hinge"
                fit = {n: pair for n, pair in enumerate(links) if rows[n].kind != barred}
                carriers = [carrier for rider, carrier in fit.values() if rider == link]
                if carriers and "on" not in drive:
                    drive["on"] = drive[key].holding(
                        "ground" if "ground" in carriers else carriers[0]
                    )
                ends = {link, str(drive["on"].value) if "on" in drive else "ground"}
                yield from ((n, THETA if key == "turn" else D) for n in fit if set(fit[n]) == ends)

    def _base_frame(self, table: Table, known: Mapping[str, Array]) -> Array:
        origin = table.get("origin", [0, 0, 0])
        if isinstance(origin.value, list):
            place = read_vector(origin)
        elif (name := _name(origin)) in known:
            place = known[name]
        elif name in self.points:
            raise origin.fault(
                message(
                    "{point} depends on a point that is not placed before this table", point=name
                )
            )
        else:
            raise origin.fault(unknown("point", name, known))
        z = read_direction(table.get("axis", "z"), known)
        is_along_x = space.length(z[1:]) < PARALLEL
        x = read_direction(table.get("x_axis", "y" if is_along_x else "x"), known)
        if space.length(np.cross(z, x)) < PARALLEL:
            raise table["x_axis"].fault(message("is along 'axis', and must be across it"))
        frame = np.eye(4)
        frame[:3] = np.column_stack([*space.axes_about(z, x), place])
        return frame

    def _place(self, field: Field, place: Array, known: Mapping[str, Array], reach: float) -> None:
        """A point that exists already may be named where it is."""
        if (name := _name(field)) not in self.points:
            self.points[name] = place.tolist()
        elif name not in known or space.length(known[name] - place) > _SAME * (reach or 1):
            raise field.fault(
                message(
                    "this table puts {point} at {place}, but it is placed elsewhere too; rename "
                    "it, or remove the other",
                    point=name,
                    place=f"[{', '.join(f'{each:.6g}' for each in place.round(12) + 0.0)}]",
                )
            )

    def definition(self) -> Table:
        links = dict(self.links)
        riders = {joint.links[0] for joint in self.joints}
        for name, points in self.held.items():
            links[name] = self._with_points(name, points, is_first=name in riders)
        for joint in (each for each in self.joints if each.row.kind != "hinge"):
            point, carrier = joint.row.point, joint.links[1]
            if point in map(str, links.get(carrier, {}).get("points", ())):
                raise joint.row.keys.field.fault(
                    message(
                        "{point} is a point of {link} and cannot move against it",
                        point=point,
                        link=carrier,
                    )
                )
        drives = [{key: field.value for key, field in drive.items()} for drive in self.drives]
        made = {"points": self.points, "links": links, "drive": drives}
        fields = {key: self.keys.field.child(key, value) for key, value in made.items()}
        return replace(self.keys, fields={**self.keys.fields, **fields})

    def _with_points(self, link: str, points: list[str], is_first: bool) -> dict[str, Any]:
        """`[links]` may give a row's link more points, which follow those of the table."""
        given = dict(self.keys["links"].child(link, self.links.get(link, {})).entries())
        listed = given["points"].items() if "points" in given else []
        own = [item.choice("point", self.points) for item in listed]
        every = dict.fromkeys([*points, *own] if is_first else [*own, *points])
        return {**self.links.get(link, {}), "points": list(every)}
