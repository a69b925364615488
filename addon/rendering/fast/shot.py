"""All that one frame shows, read from Blender's evaluated scene."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ....kinematics_core.maths.arrays import Array
from ....kinematics_core.messages import message
from ...scene import lighting
from ...scene.tags import root_of, tag_of
from .meshes import Triangles
from .surfaces import Rgb, Surface, backdrop_of, surface_of

# Kinds of object that a render shows, and that have no faces.
_FACELESS = ("VOLUME", "POINTCLOUD", "CURVES", "GPENCIL", "GREASEPENCIL")


class Piece(NamedTuple):
    """The faces of one object that have one material."""

    triangles: Triangles
    slot: int
    surface: Surface
    matrix: Array
    casts_shadow: bool
    is_seen: bool
    # Whether it is a lit part of a mechanism, or hangs on one.
    is_ours: bool
    # Whether it is known to be closed, so that the backs of its faces are never seen.
    is_closed: bool


class Lamp(NamedTuple):
    """`towards` it is a unit vector in the world. A white face that looks at it is as bright as its
    `colour`. `spread` is the tangent of half the angle that it fills."""

    towards: Array
    colour: Array
    spread: float


@dataclass(frozen=True)
class Shot:
    pieces: list[Piece]
    # From the world to the camera's space, and from there to the picture's.
    view: Array
    projection: Array
    # The brightest first.
    lamps: list[Lamp]
    # The world's light from each of `lighting.SKY_HEIGHTS`, and its colour to the camera.
    sky: Array
    paper: Rgb
    # The matrix of the floor's object.
    floor: Array | None


class Reader:
    """It keeps the triangles of the last frame, and no others. `note` hears of each thing that is
    not drawn truly."""

    def __init__(self, note: Callable[[str], None]) -> None:
        self._say = note
        self._kept: dict[Hashable, Triangles] = {}
        self._read: dict[Hashable, Triangles] = {}
        self._surfaces: dict[Any, Surface] = {}

    def shot(self, graph: Any, size: tuple[int, int]) -> Shot:
        scene = graph.scene_eval
        camera = scene.camera.evaluated_get(graph)
        self._kept, self._read, self._surfaces = self._read, {}, {}
        pieces: list[Piece] = []
        lights, floors = [], {}
        for instance in graph.object_instances:
            obj = instance.object
            if not instance.show_self:
                continue
            matrix = np.array(instance.matrix_world)
            if obj.type == "LIGHT":
                lights.append((obj.original.name, obj.data, matrix))
            elif tag_of(obj.original) == lighting.FLOOR:
                if np.linalg.det(matrix):
                    floors[root_of(obj.original)] = matrix
            elif obj.type in _FACELESS or obj.is_shadow_catcher or obj.is_holdout:
                self._say(_left_out(obj.original.name))
            elif obj.type == "MESH":
                pieces += self._pieces(instance, matrix)
        settings, lens = scene.render, camera.data
        if lens.type not in ("PERSP", "ORTHO") or lens.dof.use_dof or settings.use_motion_blur:
            self._say(_plain_lens(camera.original.name))
        projection = camera.calc_matrix_camera(
            graph, x=size[0], y=size[1], scale_x=settings.pixel_aspect_x,
            scale_y=settings.pixel_aspect_y,
        )  # fmt: skip
        eye = np.array(camera.matrix_world)
        eye[:3, :3] /= np.linalg.norm(eye[:3, :3], axis=0)
        floor = floors.get(root_of(camera.original), next(iter(floors.values()), None))
        sky, paper = self._world(scene.world)
        return Shot(
            pieces, np.linalg.inv(eye), np.array(projection), self._lamps(lights, pieces), sky,
            paper, floor,
        )  # fmt: skip

    def _pieces(self, instance: Any, matrix: Array) -> list[Piece]:
        obj = instance.object
        mesh, original = obj.data, obj.original
        if not len(mesh.polygons) or not matrix[:3, :3].any():
            return []
        surfaces = [self._surface(slot.material) for slot in obj.material_slots] or [Surface()]
        lit = any(surface.lit for surface in surfaces)
        is_rigid = not instance.is_instance and _is_rigid(original)
        # Instances of one mesh are read once.
        key = (mesh.as_pointer() if instance.is_instance else original.name_full), lit
        if key not in self._read:
            old = self._kept.get(key)
            new = old if old and is_rigid else Triangles(mesh, lit)
            self._read[key] = old if old and (old is new or old.is_like(new)) else new
        triangles, holder = self._read[key], instance.parent or obj
        traits = (
            holder.visible_shadow,
            holder.visible_camera,
            lit and bool(root_of(holder.original)),
        )
        is_generated = lit and is_rigid and bool(tag_of(original.data))
        used = ((slot, surfaces[min(slot, len(surfaces) - 1)]) for slot in triangles.slots)
        return [
            Piece(triangles, slot, surface, matrix, *traits, is_generated and surface.lit)
            for slot, surface in used
        ]

    def _surface(self, material: Any) -> Surface:
        if material not in self._surfaces:
            surface = self._surfaces[material] = surface_of(material)
            if not surface.is_true:
                self._say(_one_colour(material.name))
        return self._surfaces[material]

    def _world(self, world: Any) -> tuple[Array, Rgb]:
        if world and tag_of(world.original):
            return np.outer(lighting.sky_of(world), np.ones(3)), lighting.paper_of(world)
        backdrop = backdrop_of(world)
        if not backdrop.is_true:
            self._say(_one_colour(world.name))
        return np.tile(backdrop.colour, (len(lighting.SKY_HEIGHTS), 1)), backdrop.colour

    def _lamps(self, lights: list[tuple[str, Any, Array]], pieces: list[Piece]) -> list[Lamp]:
        """A lamp of power P at the distance d counts as a sun of strength P/(4π d²), or four times
        that if it is a panel. A sun of strength E makes a white face as bright as E/π."""
        places = [p.matrix @ p.triangles.box.mean(0) for p in pieces if p.surface.lit]
        lamps = []
        for name, light, matrix in lights if places else ():
            towards, strength = matrix[:3, 2], light.energy * 2 ** getattr(light, "exposure", 0)
            if light.type == "SUN":
                spread = math.tan(min(light.angle / 2, 1.0))
            else:
                self._say(_as_sun(name))
                towards = matrix[:3, 3] - np.mean(places, 0)[:3]
                distance = float(np.linalg.norm(towards)) or 1.0
                strength /= math.pi * distance**2 * (1 if light.type == "AREA" else 4)
                radius = light.size / 2 if light.type == "AREA" else light.shadow_soft_size
                spread = min(radius / distance, 1.0)
            if length := np.linalg.norm(towards):
                colour = np.array(light.color) * strength / math.pi
                lamps.append(Lamp(towards / length, colour, spread))
        return sorted(lamps, key=lambda lamp: -lamp.colour.sum())


def _is_rigid(obj: Any) -> bool:
    """Whether its mesh is the same in every frame."""
    if obj.type != "MESH" or obj.parent_type in ("ARMATURE", "LATTICE"):
        return False
    return not (obj.modifiers or obj.data.shape_keys or obj.data.animation_data)


def _one_colour(name: str) -> str:
    return message(
        "The fast engine draws '{name}' in one plain colour. EEVEE and Cycles draw all of it.",
        name=name,
    )


def _left_out(name: str) -> str:
    return message(
        "The fast engine leaves '{name}' out. Cycles draws it.",
        name=name,
    )


def _as_sun(name: str) -> str:
    return message("The fast engine takes the lamp '{name}' for a distant one.", name=name)


def _plain_lens(name: str) -> str:
    return message(
        "The fast engine gives the camera '{name}' a plain lens, with no blur.",
        name=name,
    )
