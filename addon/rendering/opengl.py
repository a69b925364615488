"""Whether Workbench and EEVEE can draw here. Where they cannot, Blender aborts the whole process,
so the question is put to a child."""

from __future__ import annotations

import subprocess
import tempfile
from collections.abc import Sequence
from functools import cache
from typing import Any

import bpy

from . import child

_ANSWER = "Centrode has OpenGL"


@cache
def available() -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        try:
            probe = subprocess.run(
                child.command("addon.rendering.opengl"),
                capture_output=True,
                cwd=scratch,
                timeout=120,
                check=False,
            )
        except (OSError, subprocess.TimeoutExpired):
            return False
    return _ANSWER.encode() in probe.stdout


def main(arguments: Sequence[str]) -> int:
    scene: Any = bpy.context.scene
    scene.render.engine, scene.display.render_aa = "BLENDER_WORKBENCH", "OFF"
    scene.render.resolution_x = scene.render.resolution_y = 8
    if scene.camera is None:
        scene.camera = bpy.data.objects.new("Camera", bpy.data.cameras.new("Camera"))
        scene.collection.objects.link(scene.camera)
    bpy.ops.render.render()
    print(_ANSWER, flush=True)
    return 0
