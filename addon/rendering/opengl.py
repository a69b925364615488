"""Whether Workbench and EEVEE can draw here. Where they cannot, Blender aborts the whole process,
so the question is put to a child."""

from __future__ import annotations

import subprocess
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import bpy

from . import child

_STARTED, _ANSWER = "Centrode has started", "Centrode has OpenGL"
_PATIENCE = 120


@cache
def obstacle() -> str:
    """Why they cannot be used, as the start of a sentence; nothing if they can."""
    try:
        with tempfile.TemporaryDirectory() as scratch, open(Path(scratch, "said"), "w+b") as said:
            with child.start("opengl", [], said, Path(scratch)) as probe:
                try:
                    probe.wait(_PATIENCE)
                except subprocess.TimeoutExpired:
                    probe.kill()
            said.seek(0)
            answer, cause = said.read(), child.last_words(Path(said.name), probe.returncode)
    except OSError as error:
        answer, cause = b"", str(error)
    if _STARTED.encode() not in answer:
        return f"A second Blender could not be started to look for OpenGL ({cause})"
    return "" if _ANSWER.encode() in answer else "There is no OpenGL here"


def main(arguments: Sequence[str]) -> int:
    print(_STARTED, flush=True)
    scene: Any = bpy.context.scene
    scene.render.engine, scene.display.render_aa = "BLENDER_WORKBENCH", "OFF"
    scene.render.resolution_x = scene.render.resolution_y = 8
    if scene.camera is None:
        scene.camera = bpy.data.objects.new("Camera", bpy.data.cameras.new("Camera"))
        scene.collection.objects.link(scene.camera)
    bpy.ops.render.render()
    print(_ANSWER, flush=True)
    return 0
