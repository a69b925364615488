"""Adding and removing points, links, pairs and drives."""

from __future__ import annotations

import itertools
import math
import string
from collections.abc import Iterable, Iterator
from typing import Any

from ...errors import InputError
from ...maths.plane import cross, heading, unit
from ...messages import message
from ...reading.fields import Field
from ...reading.roles import Role, Roles, Schema
from ..model.guided import prismatic_pairs
from ..model.mechanism import Mechanism
from ..reading.definition import build_draft
from ..reading.pairs import pair_schema

Tables = dict[str, Any]
# P and Q name centres in the overlays, and I and O read as digits.
_LETTERS = [letter for letter in string.ascii_uppercase if letter not in "IOPQ"]
DRIVE_KEYS = {"turn": Role.LINK, "slide": Role.LINK, "move": Role.POINT, "on": Role.LINK}
# A point that is off a link's line by less than this share of its length is meant to be on it.
ON_LINE = 0.06
# Relative to the other coordinate: what turning a point leaves of a zero.
_ROUNDING = 1e-13


def rounded(value: float) -> float:
    """Without the digits that arithmetic leaves behind."""
    return float(f"{value:.12g}") + 0.0


def coordinates(place: complex) -> list[float]:
    return [
        rounded(part) if abs(part) > _ROUNDING * abs(place) else 0.0
        for part in (place.real, place.imag)
    ]


def _unused(definition: Tables, names: Iterable[str]) -> str:
    taken = {*definition.get("points", ()), *definition.get("links", ())}
    return next(name for name in names if name not in taken)


def table_of(definition: Tables, link: str) -> str:
    """The key of a link's table. An inversion calls the ground `frame`."""
    return link if link in definition.get("links", {}) else "ground"


def _link_table(definition: Tables, link: str) -> Tables:
    links = definition.setdefault("links", {})
    if link not in links and link != "ground":
        raise InputError(message("there is no link '{link}'", link=link))
    return links.setdefault(link, {})


def add_point(definition: Tables, place: complex, link: str = "") -> str:
    numbered = (f"{letter}{k}" for k in itertools.count(1) for letter in _LETTERS)
    name = _unused(definition, itertools.chain(_LETTERS, numbered))
    definition.setdefault("points", {})[name] = coordinates(place)
    if link:
        attach(definition, name, link)
    return name


def attach(definition: Tables, point: str, link: str) -> None:
    points = _link_table(definition, link).setdefault("points", [])
    if point not in points:
        points.append(point)


def add_link(definition: Tables, points: Iterable[str], stem: str = "link") -> str:
    names = (f"{stem}{k}" for k in itertools.count(1))
    name = _unused(
        definition,
        names if stem == "link" else itertools.chain([stem], itertools.islice(names, 1, None)),
    )
    definition.setdefault("links", {})[name] = {"points": list(points)}
    return name


def set_length(definition: Tables, link: str, ends: tuple[str, str], length: float) -> None:
    _link_table(definition, link).setdefault("lengths", {})["-".join(ends)] = rounded(length)


def detach(definition: Tables, point: str, link: str) -> None:
    """Take a point off a link, with the lengths that end at it."""
    table = _link_table(definition, link)
    table["points"].remove(point)
    for key in {"lengths", "discs"} & set(table):
        table[key] = {k: v for k, v in table[key].items() if point not in (k, *k.split("-"))}


def is_plain_bar(definition: Tables, link: str) -> bool:
    """Whether a link is two points and no more, and no pair or drive names it."""
    table = definition["links"].get(link, {})
    naming = _naming_tables(definition).items()
    return (
        link not in ("ground", definition.get("ground"))
        and len(table.get("points", ())) == 2
        and table.keys() <= {"points", "lengths"}
        and not any(
            link in _named(each, roles) for key, roles in naming for each in definition[key]
        )
    )


def toggle_ground(definition: Tables, point: str) -> None:
    points = _link_table(definition, "ground").setdefault("points", [])
    if point in points:
        points.remove(point)
    else:
        points.append(point)


def _guide(definition: Tables, point: str, on: str, angle: float | None) -> Tables:
    """Along the carrier's own line if the point is drawn on it, and else at an angle."""
    mechanism = build_draft(definition)
    ends = _link_table(definition, on).get("points", [])[:2]
    carrier = {} if on == "ground" else {"on": on}
    if angle is None and on != "ground":
        if len(ends) == 2:
            start, end = (mechanism.sketch[each] for each in ends)
            if (
                abs(cross(end - start, mechanism.sketch[point] - start))
                < ON_LINE * abs(end - start) ** 2
            ):
                return {**carrier, "along": ends}
        angle = math.degrees(mechanism.links[on].angle)
    return {**carrier, "angle": rounded(angle or 0)}


def add_slider(
    definition: Tables, point: str, on: str = "ground", angle: float | None = None,
    guide: Tables | None = None,
) -> None:  # fmt: skip
    """The keys of a `guide` take the place of `on` and `angle`."""
    guide = guide or _guide(definition, point, on, angle)
    definition.setdefault("slider", []).append(
        {"link": add_link(definition, [point], "block"), **guide}
    )


def add_slot(
    definition: Tables, point: str, on: str = "ground", angle: float | None = None,
    guide: Tables | None = None,
) -> None:  # fmt: skip
    guide = guide or _guide(definition, point, on, angle)
    definition.setdefault("slot", []).append({"point": point, **guide})


def add_wheel(
    definition: Tables, centre: str, radius: float, on: str = "ground", angle: float = 0
) -> None:
    carrier = {} if on == "ground" else {"on": on}
    roll = {
        "link": add_link(definition, [centre], "wheel"),
        "centre": centre,
        "radius": rounded(radius),
    }
    definition.setdefault("roll", []).append({**roll, **carrier, "angle": rounded(angle)})


def add_gears(
    definition: Tables, centres: tuple[str, str], teeth: tuple[int, int], internal: bool = False
) -> None:
    """Each gear goes on a link that turns about its centre alone; failing that, on a new one."""
    links = []
    for centre, other in (centres, centres[::-1]):
        tables = definition.get("links", {}).items()
        own = [
            name
            for name, table in tables
            if name != "ground" and centre in table["points"] and other not in table["points"]
        ]
        links.append(own[0] if own else add_link(definition, [centre], "gear"))
    mesh = {"links": links, "centres": list(centres), "teeth": list(teeth)}
    definition.setdefault("gear", []).append({**mesh, **({"internal": True} if internal else {})})


def toggle_drive(definition: Tables, link: str, speed: float | None = None) -> None:
    """A slider is pushed along its guide; any other link is turned."""
    drives = definition.setdefault("drive", [])
    if existing := [drive for drive in drives if link in (drive.get("turn"), drive.get("slide"))]:
        drives.remove(existing[0])
        return
    mechanism = build_draft(definition)
    if any(pair.link == link for pair in prismatic_pairs(mechanism.pairs)):
        drives.append(
            {"slide": link, "speed": float(f"{mechanism.size / 2:.1g}") if speed is None else speed}
        )
    else:
        drives.append({"turn": link, "speed": 1 if speed is None else speed})


def remove(definition: Tables, names: Iterable[str]) -> None:
    """Remove points and links, with the links left empty and whatever names any of them."""
    doomed, mechanism = set(names) - {"ground"}, build_draft(definition)
    links, points = definition.get("links", {}), definition.get("points", {})
    for name, table in links.items():
        left = [point for point in table.get("points", []) if point not in doomed]
        if name != "ground" and len(left) < min(len(table["points"]), 2):
            doomed.add(name)
        gone = set(table.get("points", [])) - set(left)
        if "outline" in table and name not in doomed and left[:2] != table["points"][:2]:
            table["outline"] = _rebased(table["outline"], mechanism, name, left)
        table["points"] = left
        for key in {"lengths", "discs"} & set(table):
            table[key] = {k: v for k, v in table[key].items() if not gone & {k, *k.split("-")}}
    for name, form in points.items():
        if isinstance(form, dict) and doomed & {form["from"], form.get("toward")}:
            points[name] = coordinates(mechanism.sketch[name])
    for table in (links, points):
        for name in doomed & set(table):
            del table[name]
    for key, roles in _naming_tables(definition).items():
        definition[key] = [table for table in definition[key] if not doomed & _named(table, roles)]
    for name in links.keys() - {table["link"] for table in definition.get("slider", [])}:
        links[name].pop("bore", None)
    view = definition.get("view", {})
    if view.get("ride") in doomed:
        del view["ride"]
    if "show" in view:
        view["show"] = [
            entry.partition(":")[0] if doomed & _targets(entry) else entry for entry in view["show"]
        ]


def _rebased(outline: Any, mechanism: Mechanism, name: str, base: list[str]) -> list[list[float]]:
    """The same outline, in the coordinates that other first points give a link."""
    link = mechanism.links[name]
    corners = (corner.vector() for corner in Field(outline, (), mechanism.parameters).items())
    origin, toward = link.shape[base[0]], link.shape[base[1]]
    start, turn = link.shape[link.points[0]], heading(link.angle)
    return [coordinates((start + c * turn - origin) / unit(toward - origin)) for c in corners]


def _naming_tables(definition: Tables) -> dict[str, Roles]:
    schema: dict[str, Roles] = {**pair_schema(), "drive": DRIVE_KEYS}
    return {name: roles for name, roles in schema.items() if name in definition}


def _naming_keys(tables: Tables | list[Tables], roles: Roles) -> Iterator[tuple[Tables, str]]:
    """Each key that names points or links, with its table, however deep that lies."""
    for table in tables if isinstance(tables, list) else [tables]:
        for key, value in table.items():
            role = roles.get(key)
            if role in (Role.LINK, Role.POINT) or (role is Role.PLACE and isinstance(value, str)):
                yield table, key
            elif role is Role.TABLES:
                yield from _naming_keys(value, roles)


def _named(table: Tables, roles: Roles) -> set[str]:
    values = (own[key] for own, key in _naming_keys(table, roles))
    return {name for value in values for name in (value if isinstance(value, list) else [value])}


def _targets(entry: str) -> set[str]:
    return set(entry.partition(":")[2].replace("/", "+").split("+"))


def unfit_name(old: str, new: str) -> InputError:
    return InputError(
        message(
            "'{new}' cannot be the name of {old}: it is empty, reserved or taken", new=new, old=old
        )
    )


def rename(definition: Tables, old: str, new: str, schema: Schema | None = None) -> None:
    """Give a point or a link another name, wherever it is named. The `schema` is the planar one,
    unless it is given."""
    new = new.strip()
    if (
        not new
        or old == "ground"
        or new in {"ground", *definition.get("points", ()), *definition.get("links", ())}
    ):
        raise unfit_name(old, new)

    def swapped(value: Any) -> Any:
        return (
            [swapped(each) for each in value]
            if isinstance(value, list)
            else new
            if value == old
            else value
        )

    for key in {"points", "links"} & set(definition):
        definition[key] = {swapped(name): value for name, value in definition[key].items()}
    for name, roles in (schema or _naming_tables(definition)).items():
        for table, key in _naming_keys(definition.get(name, []), roles):
            table[key] = swapped(table[key])
    tables = [form for form in definition.get("points", {}).values() if isinstance(form, dict)]
    for table in (*tables, *definition.get("links", {}).values()):
        for key in {"points", "from", "toward"} & set(table):
            table[key] = swapped(table[key])
        for key in {"lengths", "discs"} & set(table):
            table[key] = {"-".join(swapped(k.split("-"))): v for k, v in table[key].items()}
    if definition.get("ground") == old:
        definition["ground"] = new
    view = definition.get("view", {})
    if view.get("ride") == old:
        view["ride"] = new
    for table, key in ((view, "show"), *((step, "reveal") for step in definition.get("step", []))):
        if key in table:
            entries = [table[key]] if isinstance(table[key], str) else table[key]
            table[key] = [_renamed_entry(entry, old, new) for entry in entries]


def _renamed_entry(entry: str, old: str, new: str) -> str:
    overlay, colon, targets = entry.partition(":")
    groups = [
        "/".join(new if name == old else name for name in target.split("/"))
        for target in targets.split("+")
    ]
    return overlay + colon + "+".join(groups)
