"""Building, editing, playing and rendering a six-bar with arrows, labels and centres.

pip install -e ".[blender]" && python benchmarks/scene.py
"""

from __future__ import annotations

import itertools
import tempfile
import time
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from timing import best_times, heading, row

import centrode
from centrode.addon import compat
from centrode.addon.rendering.frames import render
from centrode.addon.rendering.job import Job
from centrode.addon.scene import rig
from centrode.addon.scene.fresh import fresh_scene, show_alone
from centrode.addon.scene.keys import Schedule, bake
from centrode.kinematics_core.figures.keyframes import Keys
from centrode.kinematics_core.sources import example_source

FRAMES = 240
SIX_BAR = example_source("shaper-with-ram")


def keyed_channels(scene: Any) -> list[tuple[Any, str, int, Any]]:
    found = []
    for obj in scene.objects:
        for curve in compat.fcurves(obj) if obj.animation_data else ():
            keys = np.empty((len(curve.keyframe_points), 2), np.float32)
            curve.keyframe_points.foreach_get("co", keys.ravel())
            found.append((obj, curve.data_path, curve.array_index, keys.tolist()))
    return found


def key_one_by_one(channels: list[tuple[Any, str, int, Any]]) -> None:
    for obj, path, index, keys in channels:
        is_vector = path in ("location", "rotation_euler", "scale")
        for frame, value in keys:
            if is_vector:
                getattr(obj, path)[index] = value
            obj.keyframe_insert(path, index=index if is_vector else -1, frame=frame)


def editing() -> None:
    bpy.ops.wm.read_homefile(use_empty=True)
    scene: Any = bpy.context.scene
    layer = scene.view_layers[0]
    cranks = (100 + step / 7 for step in itertools.count())

    def build() -> None:
        start = time.perf_counter()
        root = rig.add(
            scene, SIX_BAR.changed({"parameters": {"crank": next(cranks)}}).stored(), FRAMES
        )
        layer.update()
        builds.append(time.perf_counter() - start)
        rig.remove(scene, root)

    builds: list[float] = []
    best_times(build, seconds=3)
    root = layer.objects.active = rig.add(scene, SIX_BAR.stored(), FRAMES)
    show_alone(scene, root)

    def edit() -> None:
        # As the panel's first field does it.
        root.centrode_fields.large_0 = next(cranks)
        layer.update()

    def play() -> None:
        for frame in range(1, 41):
            scene.frame_set(frame)

    root.centrode_view.camera = "3d"
    edited_in_3d, played_in_3d = best_times(edit, play, seconds=4)
    root.centrode_view.camera = "flat"
    edited, played = best_times(edit, play, seconds=4)
    channels = keyed_channels(scene)
    schedule, frames = Schedule(1, loops=True), np.arange(FRAMES + 1)
    curves: dict[Any, dict[tuple[str, int], Any]] = {}
    for obj, path, index, keys in channels:
        values = np.interp(frames + 1, *np.transpose(keys))
        curves.setdefault(obj, {})[path, index] = Keys(frames, values, np.ones(FRAMES + 1, bool))
    (baked,) = best_times(lambda: [bake(obj, each, schedule) for obj, each in curves.items()])
    for obj in scene.objects:
        obj.animation_data_clear()
    (one_by_one,) = best_times(lambda: key_one_by_one(channels), seconds=0, least=1)
    heading("job", "ms")
    row("first build of all, tracing the letters", round(builds[0] * 1e3))
    row("first build of a mechanism", round(min(builds[1:]) * 1e3))
    row("edit to updated scene", round(edited * 1e3))
    row("frame change", played / 40 * 1e3)
    row("edit in the 3D view", round(edited_in_3d * 1e3))
    row("frame change in the 3D view", played_in_3d / 40 * 1e3)
    heading(
        "keys",
        "`keyframe_insert`, ms",
        "our keying, ms",
        "times as fast",
        "whole edit, times as fast",
    )
    count = sum(len(channel[3]) for channel in channels)
    row(count, round(one_by_one * 1e3), baked * 1e3, round(one_by_one / baked), one_by_one / edited)


class Clock:
    """Keeps the time at which each frame is finished."""

    def __init__(self) -> None:
        self.times: list[float] = []

    def note(self, text: str) -> None:
        if "instead" in text:
            print(text)

    def progress(self, done: int, total: int) -> None:
        self.times.append(time.perf_counter())


def rendering() -> None:
    heading("engine", "flat, ms", "3D, ms")
    for engine, count in (("fast", 40), ("workbench", 6), ("cycles", 2)):
        spent = []
        for camera in ("flat", "3d"):
            source = example_source("offset-slider-crank").changed({"view": {"camera": camera}})
            scene, listener = fresh_scene(source.stored(), None, (1280, 720)), Clock()
            with tempfile.TemporaryDirectory() as scratch:
                job = Job(Path(scratch, "x.mp4"), engine=engine, span=(1, count))
                render(scene, job, "", listener, int)
            # The first frame also sets the engine up.
            spent.append(round(np.diff(listener.times[1:]).mean() * 1e3))
        row(engine, *spent)


if __name__ == "__main__":
    centrode.register()
    print(f"Blender {bpy.app.version_string}")
    editing()
    rendering()
