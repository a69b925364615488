"""Whether the engines that need OpenGL can draw here. Where they cannot, Blender aborts the whole
process, so the question is put to a child."""

from __future__ import annotations

import subprocess
import tempfile
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

import bpy
import gpu

from ...kinematics_core.messages import message
from . import child
from .failures import cause_of_end
from .fast.engine import in_context

# What the child prints on its way.
_STARTED, _ANSWER = "centrode:started", "centrode:opengl"
_TIMEOUT_SECONDS = 120


_answers: list[Future[str]] = []


def ask() -> None:
    """Put the question now, so that the answer comes while other work is done."""
    if not _answers:
        threads = ThreadPoolExecutor(1)
        _answers.append(threads.submit(probe))
        threads.shutdown(wait=False)


def fallback_note() -> str:
    """Says why Cycles must render in their place; nothing if they can draw."""
    ask()
    return _answers[0].result()


def probe() -> str:
    try:
        with tempfile.TemporaryDirectory() as scratch, open(Path(scratch, "said"), "w+b") as said:
            with child.start(__name__, [], said, Path(scratch)) as process:
                try:
                    process.wait(_TIMEOUT_SECONDS)
                except subprocess.TimeoutExpired:
                    process.kill()
            said.seek(0)
            answer, cause = said.read(), cause_of_end(Path(said.name), process.returncode)
    except OSError as error:
        answer, cause = b"", str(error)
    if _STARTED.encode() not in answer:
        return message(
            "A second Blender could not be started to look for OpenGL ({cause}), "
            "so Cycles renders instead. That is slower.",
            cause=cause,
        )
    if _ANSWER.encode() not in answer:
        return message("There is no OpenGL here, so Cycles renders instead. That is slower.")
    return ""


def main(arguments: Sequence[str]) -> int:
    print(_STARTED, flush=True)
    scene: Any = bpy.context.scene
    scene.render.resolution_x = scene.render.resolution_y = 8
    if scene.camera is None:
        scene.camera = bpy.data.objects.new("Camera", bpy.data.cameras.new("Camera"))
        scene.collection.objects.link(scene.camera)
    in_context(scene, _answer)
    return 0


def _answer(engine: Any, graph: Any) -> None:
    # This raises where Blender has gone on without a context.
    gpu.types.GPUTexture((1, 1))
    print(_ANSWER, flush=True)
