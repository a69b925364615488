"""Render a saved copy of the user's file in a Blender of its own, so that the window stays live
and the user's own scene and settings are never touched."""

from __future__ import annotations

import contextlib
import dataclasses
import json
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import bpy

from ...kinematics_core.errors import CentrodeError
from ...kinematics_core.messages import message, plural
from .. import compat
from ..packed_messages import pack, unpack
from ..scene import bystanders, lighting, linked, rig, scene_setup, viewer
from ..scene.fresh import show_alone
from ..scene.tags import is_linked, tag_of
from ..written import checked
from . import child, devices, frames, opengl
from .failures import cause_of_end
from .job import Job

_UNWATCHED = "unwatched"


def _cannot_start(cause: str) -> CentrodeError:
    return CentrodeError(
        message("cannot start a second Blender to render in: {cause}", cause=cause)
    )


class BackgroundRender:
    """The parent's side. The child reports by appending lines of JSON to a file. Its messages
    come untranslated, since only the parent knows the user's language."""

    def __init__(self, scene: Any, root: Any, job: Job, own_look: bool) -> None:
        job.check()
        self.job = job
        try:
            self._folder = Path(tempfile.mkdtemp(prefix="centrode-"))
        except OSError as error:
            raise CentrodeError(
                message("cannot make a temporary folder: {cause}", cause=error.strerror)
            ) from None
        self._log, self._output = self._folder / "log", self._folder / "output"
        try:
            self.process = self._start(scene, root, own_look)
        except CentrodeError as error:
            raise self._give_up(error.message) from None
        except OSError as error:
            raise self._give_up(str(error)) from None

    def _give_up(self, cause: str) -> CentrodeError:
        shutil.rmtree(self._folder, ignore_errors=True)
        return _cannot_start(cause)

    def _start(self, scene: Any, root: Any, own_look: bool) -> Any:
        self._log.touch()
        viewer.remove_all()
        copy = self._folder / "scene.blend"
        with checked(copy, message("cannot write a copy of the scene")):
            bpy.data.libraries.write(str(copy), {scene}, path_remap="ABSOLUTE")
        order = {
            "file": str(copy), "log": str(self._log), "scene": scene.name_full,
            "root": root.name_full, "own_look": own_look, "devices": devices.chosen(),
            "job": {**dataclasses.asdict(self.job), "output": str(self.job.output.absolute())},
        }  # fmt: skip
        (self._folder / "order").write_text(json.dumps(order))
        with self._output.open("wb") as output:
            return child.start(__name__, [str(self._folder / "order")], output, self._folder)

    def reports(self, kind: str) -> list[Any]:
        lines = self._log.read_text().split("\n")[:-1]
        return [value for its_kind, value in map(json.loads, lines) if its_kind == kind]

    def finish(self) -> list[str]:
        """Wait for the end, and return the child's notes."""
        self.process.wait()
        errors, notes, started, done = map(self.reports, ("error", "note", "started", "done"))
        cause = cause_of_end(self._output, self.process.returncode)
        self.cancel()
        if errors:
            raise CentrodeError(unpack(errors[0]))
        if not started:
            raise _cannot_start(cause)
        if not done:
            raise CentrodeError(
                message(
                    "Blender stopped while rendering ({cause}); render again to resume", cause=cause
                )
            )
        return [unpack(note) for note in notes]

    def interrupt(self) -> bool:
        """Whether that came in time, and not after the output was written."""
        self._stop()
        return not self.reports("done")

    def cancel(self) -> None:
        """Finished frames are kept, so rendering again resumes."""
        self._stop()
        shutil.rmtree(self._folder, ignore_errors=True)

    def let_go(self) -> None:
        """It goes on unwatched, and clears its folder away itself."""
        (self._folder / _UNWATCHED).touch()
        if self.process.poll() is not None:
            self.cancel()

    def _stop(self) -> None:
        self.process.kill()
        self.process.wait()


class _Log:
    def __init__(self, path: str) -> None:
        self.path = Path(path)

    def write(self, kind: str, value: Any) -> None:
        with self.path.open("a") as file:
            file.write(json.dumps([kind, value]) + "\n")

    def note(self, text: str, /) -> None:
        self.write("note", pack(text))

    def progress(self, done: int, total: int) -> None:
        self.write("progress", [done, total])

    def fail(self, cause: str) -> int:
        """Returns the exit status. The log itself may be what cannot be written."""
        with contextlib.suppress(OSError):
            self.write("error", pack(cause))
        return 2


def main(arguments: Sequence[str]) -> int:
    folder = Path(arguments[0]).parent
    try:
        return _carry_out(json.loads(Path(arguments[0]).read_text()))
    finally:
        if (folder / _UNWATCHED).exists():
            shutil.rmtree(folder, ignore_errors=True)


def _carry_out(order: dict[str, Any]) -> int:
    log, given = _Log(order["log"]), order["job"]
    job = Job(**given | {"output": Path(given["output"]), "size": tuple(given["size"])})
    try:
        log.write("started", True)
        if job.engine != "cycles":
            opengl.ask()
        bpy.ops.wm.open_mainfile(filepath=order["file"])
        devices.choose(order["devices"])
        scene, root = _found(order["scene"], order["root"])
        if order["own_look"]:
            scene.frame_start, scene.frame_end = rig.frame_range(root)
        else:
            # Until then, no object of a file that was just opened has its place.
            scene.view_layers[0].update()
            _leave_out(bystanders.bystanders(scene, root), log)
            _prepare(scene, root, job)
        frames.render(scene, job, rig.definition_of(root), log)
    except CentrodeError as error:
        return log.fail(error.message)
    except OSError as error:
        return log.fail(str(error))
    log.write("done", True)
    return 0


def _found(scene_name: str, root_name: str) -> tuple[Any, Any]:
    """By their full names, which tell a linked one from a local. The copy is ours to change."""
    data: Any = bpy.data
    scene = next(each for each in data.scenes if each.name_full == scene_name)
    root = next(each for each in data.objects if each.name_full == root_name)
    return linked.make_local(scene, root) if is_linked(scene) or is_linked(root) else (scene, root)


def _leave_out(objects: list[Any], log: _Log) -> None:
    theirs = [
        obj.name for obj in objects if obj.type != "EMPTY" and not (tag_of(obj) or obj.hide_render)
    ]
    for obj in objects:
        # Its keys could show it again.
        obj.animation_data_clear()
        obj.hide_render = True
    if theirs:
        said = plural(
            "{count} object, '{name}', is left out; parent it to the mechanism to render it.",
            "{count} objects such as '{name}' are left out; "
            "parent them to the mechanism to render them.",
            len(theirs),
            name=theirs[0],
        )
        log.note(said)


def _prepare(scene: Any, root: Any, job: Job) -> None:
    scene_setup.restore_factory_look(scene)
    settings = scene.render
    settings.resolution_x, settings.resolution_y = job.pixels
    compat.drop_compositor(scene)
    for marker in scene.timeline_markers:
        marker.camera = None
    show_alone(scene, root)
    rig.rebuild(scene, root, rig.definition_of(root))
    if lighting.is_machine(root):
        for obj in scene.objects:
            if obj.type == "LIGHT" and tag_of(obj) not in lighting.LAMPS:
                obj.animation_data_clear()
                obj.hide_render = True
