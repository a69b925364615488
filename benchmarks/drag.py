"""One step of a drag against a whole edit, for the first dimension of every example.

pip install -e ".[blender]" && python benchmarks/drag.py
"""

from __future__ import annotations

import copy
import itertools
from functools import partial
from typing import Any

import bpy
import numpy as np
from timing import best_times, heading, row

import centrode
from centrode.addon.scene import rig, tags
from centrode.addon.scene.fresh import fresh_scene
from centrode.addon.ui.changes import change, tables_of
from centrode.addon.ui.dragging import preview
from centrode.addon.ui.sidebar.dimensions import dimensions_of
from centrode.addon.ui.sidebar.entries import as_in_field, in_passing
from centrode.kinematics_core.figures.preview.picture import Picture
from centrode.kinematics_core.sources import example_source

AIM = 0.016
NAMED = ("crank-rocker", "shaper-with-ram", "tangent-cam", "rssr")


def measured(name: str) -> list[float]:
    """A step ends with the shapes in pixels, and an edit with the updated scene."""
    scene = fresh_scene(example_source(name).stored(), None, (1280, 720))
    (root,), context = tags.roots(scene), bpy.context
    scene.frame_set(scene.frame_end // 3)
    dimension = next(each for each in dimensions_of(root) if not each.is_whole)
    values = (dimension.value * (1 - step / 1e5) for step in itertools.count(1))

    before = tables_of(root)

    def step() -> None:
        """As ui/dragging/field_drags.py takes it, which needs a mouse."""
        value, tables = next(values), copy.deepcopy(before)
        in_passing(root, dimension, value)(tables)
        assert preview.show(context, root, tables, final=partial(final, value))
        Picture(preview.current(), lambda at: (at[:, 0] + 1j * at[:, 1], at[:, 2]), 1)

    def final(value: float) -> dict[str, Any]:
        as_in_field(root, dimension, value, is_typed=False).edit(tables := copy.deepcopy(before))
        return tables

    def bake() -> None:
        change(context, root, as_in_field(root, dimension, next(values), is_typed=False).edit)
        scene.view_layers[0].update()

    (stepped,) = best_times(step, seconds=0.15)
    preview.hide(context)
    return [stepped, *best_times(bake, seconds=0, least=2), rig.draft_of(root).view.is_spatial]


if __name__ == "__main__":
    centrode.register()
    print(f"Blender {bpy.app.version_string}")
    times = {name: measured(name) for name in centrode.examples()}
    heading("mechanism", "a step, ms", "a whole edit, ms", "times as fast")
    rows = {f"`{name}`": times[name][:2] for name in NAMED}
    for title, is_spatial in (("planar", False), ("spatial", True)):
        own = [each[:2] for each in times.values() if each[2] == is_spatial]
        rows[f"the median of {len(own)} {title} examples"] = np.median(own, 0)
    for title, (step, edit) in rows.items():
        row(title, round(step * 1e3, 1), round(edit * 1e3), round(edit / step))
    late = {name: round(each[0] * 1e3) for name, each in times.items() if each[0] > AIM}
    print(f"\nOver {AIM * 1e3:g} ms: {late}")
