"""Bring a mechanism's objects into line with a figure. Objects that are there already are kept,
with whatever the user has done to them."""

from __future__ import annotations

from typing import Any

import bpy
import numpy as np

from ...kinematics_core.figures.compose import Figure
from ...kinematics_core.figures.primitives import (
    STACKING,
    Drawn,
    Fill,
    Label,
    Marker,
    Number,
    Solid,
)
from ...kinematics_core.maths.arrays import Values, wrapped
from .. import compat
from . import camera
from .blueprints import Blueprint, blueprint
from .keys import Channel, Schedule, bake
from .materials import Materials
from .nodes import node_group, value_socket
from .shapes import COAT
from .tags import TAG, members, tag_of, tagged

_INKS = "centrode_inks"
# In hundredths: a move this long between two frames is a jump, and is not blended.
_JUMP = 12
# The scene's own objects, which no figure lists.
_KEPT = ("camera", "sheet", "light", "backdrop")


class Builder:
    def __init__(self, root: Any, figure: Figure, schedule: Schedule) -> None:
        self.root, self.figure, self.schedule = root, figure, schedule
        self.objects = members(root)
        self.meshes = tagged(bpy.data.meshes)
        self.materials = Materials(figure.view.theme)
        self.collection = root.users_collection[0]
        self._groups: dict[str, Any] = {}
        self._dropped: list[Any] = []

    def run(self, aims_camera: bool) -> None:
        figure = self.figure
        sheet = self.object("sheet", self.root, None)
        lens = self.objects.get("camera") or self.object(
            "camera", self.root, bpy.data.cameras.new("Camera")
        )
        if aims_camera:
            camera.aim(lens, sheet, figure)
        self._draw(
            _backdrop(figure), self.root, figure.length_scale, -figure.depth - figure.length_scale
        )
        self.objects["backdrop"].hide_render = True
        levels = _levels(figure.drawn)
        for drawn in figure.drawn:
            length_scale = 1.0 if drawn.on_sheet else figure.length_scale
            height = levels.get(_level_key(drawn), 0) * length_scale
            self._draw(drawn, sheet if drawn.on_sheet else self.root, length_scale, height)
        wanted = {*_KEPT, *(drawn.key for drawn in figure.drawn)}
        remove([obj for key, obj in self.objects.items() if key not in wanted], self._dropped)

    def object(self, key: str, parent: Any, data: Any) -> Any:
        if key not in self.objects:
            obj = self.objects[key] = bpy.data.objects.new(
                key.replace(":", " ").replace("_", " "), data
            )
            obj[TAG], obj.parent = key, parent
            obj.empty_display_size = 0
            self.collection.objects.link(obj)
        return self.objects[key]

    def _draw(self, drawn: Drawn, parent: Any, length_scale: float, height: float) -> None:
        plan, is_new = blueprint(drawn, length_scale), drawn.key not in self.objects
        obj = self.objects.get(drawn.key)
        # A mesh without our tag is the user's own, put in place of ours.
        if obj is None or tag_of(obj.data):
            mesh = self._mesh(drawn, plan, obj and obj.data)
            obj = self.object(drawn.key, parent, mesh)
            if obj.data != mesh:
                self._dropped.append(obj.data)
                obj.data = mesh
        if obj.parent != parent:
            obj.parent = parent
        if is_new and not isinstance(drawn, Solid):
            _cast_nothing(obj)
        channels = _transform(drawn, plan)
        first = [_first(values) for values in channels.values()]
        obj.location, obj.rotation_euler[2], obj.scale = (
            (first[0], first[1], height),
            first[2],
            first[3:6],
        )
        if not isinstance(drawn, Solid) and drawn.key != "backdrop":
            channels["hide_render", 0] = hidden = np.logical_not(drawn.shown)
            if obj.hide_render != bool(_first(hidden)):
                obj.hide_render = bool(_first(hidden))
        if path := self._modify(obj, plan):
            channels[path, 0] = plan.value
        bake(obj, channels, _holds(drawn, plan, length_scale), self.schedule)

    def _mesh(self, drawn: Drawn, plan: Blueprint, old: Any) -> Any:
        lit = isinstance(drawn, Solid)
        # A solid's mesh is its own, so that a material given to it changes nothing else.
        tag = f"mesh:{self.materials.theme}:{plan.signature}"
        if tag_of(old) == tag:
            return old
        if not lit and tag in self.meshes:
            return self.meshes[tag]
        data, theirs = plan.mesh(), _own_materials(old, self.materials.theme) if old else {}
        # Refilled in place where it can be, which spares Blender rebuilding its dependencies.
        mesh = (
            old
            if old and old.users == 1 and not old.is_editmode
            else bpy.data.meshes.new(drawn.key)
        )
        if self.meshes.get(tag_of(mesh)) == mesh:
            del self.meshes[tag_of(mesh)]
        materials = [theirs.get(ink) or self.materials.get(ink, lit) for ink in data.inks]
        if materials != list(mesh.materials):
            self._dropped += filter(tag_of, mesh.materials)
            mesh.materials.clear()
            for material in materials:
                mesh.materials.append(material)
        data.write(mesh)
        mesh[TAG], mesh[_INKS] = tag, " ".join(data.inks)
        self.meshes[tag] = mesh
        return mesh

    def _modify(self, obj: Any, plan: Blueprint) -> str:
        """Give the object its node group, and return the path of the value to key, if any."""
        ours = next((m for m in obj.modifiers if m.type == "NODES" and tag_of(m.node_group)), None)
        if ours and tag_of(ours.node_group) != f"nodes:{plan.nodes}":
            obj.modifiers.remove(ours)
            ours = None
        if not plan.nodes:
            return ""
        if ours is None:
            if plan.nodes not in self._groups:
                self._groups[plan.nodes] = node_group(plan.nodes)
            ours = obj.modifiers.new("Centrode", "NODES")
            ours.node_group = self._groups[plan.nodes]
        if not (socket := value_socket(ours.node_group)):
            return ""
        obj.update_tag()
        if plan.value is None:
            compat.set_modifier_input(ours, socket, obj.parent)
            return ""
        return compat.set_modifier_input(ours, socket, _first(plan.value))


def _backdrop(figure: Figure) -> Fill:
    """Paper for the viewport, whose own grey would swallow the lettering. Renders use the world."""
    frame = figure.frame
    return Fill(
        "backdrop",
        "paper",
        (frame.corners - frame.centre) / frame.height,
        frame.centre,
        frame.height + 0j,
    )


def _moves(values: Values) -> bool:
    return isinstance(values, np.ndarray) and bool(values.ndim)


def _first(values: Values) -> float:
    return float(values.flat[0] if isinstance(values, np.ndarray) else values)


def _own_materials(mesh: Any, theme: str) -> dict[str, Any]:
    """By ink, the mesh's materials that a rebuild must keep: all but ours of another theme."""
    slots = zip(mesh.get(_INKS, "").split(), mesh.materials, strict=False)
    return {
        ink: m for ink, m in slots if not tag_of(m) or tag_of(m).startswith(f"material:{theme}:")
    }


def _cast_nothing(obj: Any) -> None:
    """An overlay is ink on the picture: it throws no shadow or light, and is not picked."""
    obj.visible_shadow = obj.visible_diffuse = obj.visible_glossy = False
    obj.display.show_shadows = False
    obj.hide_select = True


def _level_key(drawn: Drawn) -> tuple[bool, int, str]:
    is_text = isinstance(drawn, Label | Number)
    return (
        drawn.on_sheet,
        STACKING.index(Label if is_text else type(drawn)),
        "" if is_text else drawn.ink,
    )


def _levels(figure: tuple[Drawn, ...]) -> dict[tuple[bool, int, str], float]:
    """A depth for each kind and ink of overlay, so that no two inks flicker through each other."""
    keys = dict.fromkeys(_level_key(drawn) for drawn in figure if not isinstance(drawn, Solid))
    ordered = sorted(keys, key=lambda key: key[:2])
    return {key: 3 * COAT * (rank + 1) for rank, key in enumerate(ordered)}


def _transform(drawn: Drawn, plan: Blueprint) -> dict[Channel, Values]:
    """A hidden overlay has no size, which hides it in the viewport as in a render."""
    return {
        ("location", 0): plan.place.real,
        ("location", 1): plan.place.imag,
        ("rotation_euler", 2): plan.angle,
        **{("scale", axis): size * drawn.shown for axis, size in enumerate(plan.scale)},
    }


def _holds(drawn: Drawn, plan: Blueprint, length_scale: float) -> Values:
    """The frames after which an overlay appears, vanishes or jumps."""

    def change(values: Values) -> Values:
        return np.concatenate([values[1:], values[:1]]) - values if _moves(values) else 0

    if isinstance(drawn, Solid) or not any(
        map(_moves, (drawn.shown, plan.place, plan.angle, *plan.scale))
    ):
        return False
    holds = np.logical_not(drawn.shown) | (change(drawn.shown * 1) != 0)
    holds = (
        holds
        | (np.abs(change(plan.place)) > _JUMP * length_scale)
        | (np.abs(wrapped(change(plan.angle))) > 1)
    )
    return holds | (change(drawn.sense) != 0) if isinstance(drawn, Marker) else holds


def remove(objects: list[Any], leftovers: list[Any]) -> None:
    """Delete generated objects, and whichever of their data and the `leftovers` nothing else
    uses. The user's own children stay where they are."""
    doomed = set(objects)
    for obj in objects:
        leftovers += [obj.data, obj.animation_data and obj.animation_data.action]
        leftovers += [
            modifier.node_group
            for modifier in obj.modifiers
            if modifier.type == "NODES" and tag_of(modifier.node_group)
        ]
    everything: Any = bpy.data.objects if doomed else ()
    for child in everything:
        if child.parent in doomed and child not in doomed:
            placement, parent = child.matrix_world.copy(), child.parent
            while parent in doomed:
                parent = parent.parent
            child.parent, child.matrix_world = parent, placement
    if doomed:
        bpy.data.batch_remove(doomed)
    unused = {block for block in leftovers if block and not block.users}
    materials = {m for block in unused for m in getattr(block, "materials", ()) if tag_of(m)}
    for blocks in (unused, materials):
        if blocks := {block for block in blocks if not block.users}:
            bpy.data.batch_remove(blocks)
