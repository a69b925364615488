"""The fast engine as Blender sees it. Only a render engine is given a graphics context where there
is no window. It is registered for the length of one call, so no file is ever saved with it."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any

import bpy
import numpy as np

from ....kinematics_core.maths.arrays import Array
from .painter import Painter
from .shot import Reader
from .surfaces import to_linear

Note = Callable[[str], None]


class CannotDraw(Exception):
    """The graphics driver refuses the engine's shaders or textures."""


def in_context(scene: Any, work: Callable[[Any, Any], None]) -> None:
    """Render the scene by `work(engine, dependency graph)`, and raise what that raises."""
    raised: list[BaseException] = []

    class Engine(bpy.types.RenderEngine):
        bl_idname, bl_label = "CENTRODE", "Centrode"
        bl_use_gpu_context = bl_use_postprocess = True

        def render(self, depsgraph: Any) -> None:  # type: ignore[override]
            try:
                work(self, depsgraph)
            except BaseException as error:
                # Blender would print it and go on, even after Ctrl+C. Its traceback would keep
                # textures alive beyond their context.
                traceback.clear_frames(error.__traceback__)
                raised.append(error)

    settings = scene.render
    before = settings.engine, settings.use_persistent_data
    bpy.utils.register_class(Engine)
    try:
        settings.engine, settings.use_persistent_data = Engine.bl_idname, False
        bpy.ops.render.render(scene=scene.name, layer=_layer(scene).name)
    finally:
        settings.engine, settings.use_persistent_data = before
        bpy.utils.unregister_class(Engine)
    if raised:
        raise raised.pop()


def _layer(scene: Any) -> Any:
    return next((layer for layer in scene.view_layers if layer.use), scene.view_layers[0])


def draw(
    scene: Any, samples: int, frames: Iterable[int], take: Callable[[Array], None], note: Note
) -> None:
    """Give `take` the picture of each of these scene frames, as `Painter.paint` makes it."""

    def work(engine: Any, graph: Any) -> None:
        picture = _camera(engine, scene, samples, note)
        for frame in frames:
            before = scene.camera
            engine.frame_set(frame, 0.0)
            if scene.camera != before:  # Blender cuts to it only after the drivers have run.
                engine.frame_set(frame, 0.0)
            take(picture(graph))

    in_context(scene, work)


def render(scene: Any, samples: int, note: Note) -> None:
    """Leave the current frame in the Render Result, as any engine does. That is slower than `draw`,
    but passes the compositor and the colour management."""

    def work(engine: Any, graph: Any) -> None:
        pixels = _camera(engine, scene, samples, note)(graph) / np.float32(255)
        alpha = pixels[..., 3:]
        pixels[..., :3] = alpha * to_linear(pixels[..., :3] / np.maximum(alpha, 1 / 255))
        result = engine.begin_result(0, 0, engine.resolution_x, engine.resolution_y)
        result.layers[0].passes["Combined"].rect.foreach_set(pixels.ravel())
        engine.end_result(result)

    in_context(scene, work)


def _camera(engine: Any, scene: Any, samples: int, note: Note) -> Callable[[Any], Array]:
    size, reader = (engine.resolution_x, engine.resolution_y), Reader(note)
    painter = cache(partial(Painter, size, samples, scene.render.film_transparent))

    def picture(graph: Any) -> Array:
        shot = reader.shot(graph, size)
        try:
            return painter().paint(shot)
        # For a shader that does not compile, Blender raises a bare Exception.
        except Exception as error:
            traceback.clear_frames(error.__traceback__)
            raise CannotDraw(str(error)) from None

    return picture
