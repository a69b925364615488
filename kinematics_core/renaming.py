"""Another name for a point or a link of a mechanism of either kind."""

from __future__ import annotations

from .definitions import AnyMechanism, schema_of
from .planar.editing import parts, references
from .planar.editing.parts import Tables
from .reading.roles import Role
from .spatial.model.mechanism import Mechanism as SpatialMechanism


def rename(definition: Tables, mechanism: AnyMechanism, old: str, new: str) -> None:
    """Wherever the mechanism's definition names it."""
    if not isinstance(mechanism, SpatialMechanism):
        references.rename(definition, old, new)
        return
    new = new.strip()
    # A Denavit–Hartenberg table has parts that are not listed under points and links.
    if new in {*mechanism.sketch, *mechanism.links}:
        raise references.unfit_name(old, new)
    _write_name_out(definition, mechanism, old)
    schema = {**schema_of(definition), "drive": {**parts.DRIVE_KEYS, "axis": Role.AXIS}}
    references.rename(definition, old, new, schema)
    directions = [
        direction
        for name, roles in schema.items()
        for table in definition.get(name, [])
        for key, value in table.items()
        if roles.get(key) is Role.AXIS
        for direction in (value if key == "axes" else [value])
    ]
    offsets = (form for form in definition.get("points", {}).values() if isinstance(form, dict))
    for direction in (*directions, *(form.get("axis") for form in offsets)):
        # Three are coordinates, and a word is an axis.
        if isinstance(direction, list) and len(direction) == 2:
            direction[:] = [new if str(end) == old else end for end in direction]


def _write_name_out(definition: Tables, mechanism: SpatialMechanism, name: str) -> None:
    """If it is one that a Denavit–Hartenberg table gives by default."""
    joints = iter(mechanism.dh_joints)
    for table in definition.get("dh", []):
        for row in table["rows"]:
            joint = next(joints)
            if joint.pair.point == name:
                row.setdefault("at", name)
            if joint.link == name:
                row.setdefault("link", name)
        is_arm = not table.get("closed", row.get("link") == table.get("on", "ground"))
        is_listed = name in definition.get("points", ()) or name == joint.pair.point
        if is_arm and not is_listed and name in mechanism.links[joint.link].shape:
            table.setdefault("end", name)
