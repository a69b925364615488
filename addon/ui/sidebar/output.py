"""Rendering from the panel, in a process of its own."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import bpy

from ....kinematics_core.errors import InputError
from ....kinematics_core.messages import message, template
from ...rendering.job import ENGINES, Job
from ...rendering.worker import BackgroundRender
from ...scene import rig
from ..common import MechanismAction, MechanismPanel, active_root, labelled_field
from ..messages.unfinished import moving_mechanism
from ..properties import BoolProperty, EnumProperty, FloatProperty, StringProperty
from ..wording import labelled, report
from . import running_render

_SIZES = {
    "1280x720": template("Slides, 720p"),
    "1920x1080": template("Full HD, 1080p"),
    "3840x2160": template("4K"),
    "1440x1080": template("Projector, 4:3"),
    "1080x1080": template("Square"),
    "640x360": template("Quick Draft"),
}
_FORMATS = {
    ".mp4": (template("MP4 Video"), template("Plays in slides and browsers")),
    ".webm": (template("WebM Video"), template("For web pages")),
    "-####.png": (template("PNG Sequence"), template("A picture for each frame")),
    ".png": (template("PNG Still"), template("The current frame")),
}
_ENGINES = {
    # Translators: the name of Centrode's own render engine.
    "fast": (template("Fast"), template("Lit, with soft shadows; takes seconds on any machine")),
    "workbench": (template("Workbench"), template("As in the viewport")),
    "eevee": (template("Eevee"), template("Lit; fast with a graphics card")),
    # Translators: the name of Blender's render engine.
    "cycles": (template("Cycles"), template("Lit, with soft shadows; slow")),
}
# Saved files hold these numbers.
_ENGINE_NUMBERS = {"workbench": 0, "eevee": 1, "cycles": 2, "fast": 3}
_ENGINE_ITEMS = [(engine, *_ENGINES[engine], _ENGINE_NUMBERS[engine]) for engine in ENGINES]


class CentrodeOutput(bpy.types.PropertyGroup):
    size: EnumProperty(
        name=template("Size"),
        description=template("The picture's size"),
        items=[(key, name, key) for key, name in _SIZES.items()],
        options=set(),
    )
    format: EnumProperty(
        name=template("Format"),
        description=template("What to write"),
        items=[(key, *words) for key, words in _FORMATS.items()],
        options=set(),
    )
    engine: EnumProperty(
        name=template("Engine"),
        description=template("The render engine"),
        items=_ENGINE_ITEMS,
        default=ENGINES[0],
        options=set(),
    )
    transparent: BoolProperty(
        name=template("Transparent"),
        description=template("Leave the background out"),
        options=set(),
    )
    own_look: BoolProperty(
        name=template("Scene's Own Look"),
        description=template(
            "Use the scene's camera, world and colour management in place of the mechanism's"
        ),
        options=set(),
    )


class CentrodeProgress(bpy.types.PropertyGroup):
    label: StringProperty()
    share: FloatProperty()
    cancelled: BoolProperty()


class CENTRODE_OT_render(MechanismAction):
    bl_idname = "centrode.render"
    bl_label = template("Render Video")
    bl_description = template(
        "Render the active mechanism. You can go on working meanwhile, open another file, or quit"
    )
    bl_options = set()
    filepath: StringProperty(
        name=template("File"),
        description=template("Its ending chooses the format"),
        subtype="FILE_PATH",
        options={"SKIP_SAVE"},
    )
    check_existing: BoolProperty(default=True, options={"HIDDEN"})
    wait: BoolProperty(
        name=template("Wait"),
        description=template("Return only when the render is finished"),
        default=True,
        options={"HIDDEN", "SKIP_SAVE"},
    )

    def invoke(self, context: Any, event: Any) -> Any:
        self.wait = False
        if self.filepath:
            return self.execute(context)
        self.filepath = (
            bpy.path.clean_name(active_root(context).name) + context.scene.centrode_output.format
        )
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def _job(self, context: Any, root: Any) -> Job:
        settings, path = (
            context.scene.centrode_output,
            Path(bpy.path.abspath(self.filepath)).absolute(),
        )
        if not path.suffix:
            path = path.with_name(path.name + settings.format)
        width, height = map(int, settings.size.split("x"))
        job = Job(path, (width, height), settings.engine)
        first, last = rig.frame_range(root)
        frame = (context.scene.frame_current - first) % (last - first + 1) + 1
        return replace(
            job,
            transparent=settings.transparent and not job.is_video,
            span=(frame, frame) if job.is_still else None,
        )

    def act(self, context: Any) -> None:
        root, manager = active_root(context), context.window_manager
        moving_mechanism(root)
        if running_render.is_running():
            raise InputError(message("a render is running already"))
        render = BackgroundRender(
            context.scene, root, self._job(context, root), context.scene.centrode_output.own_look
        )
        if self.wait:
            report(self, "INFO", running_render.finished(render))
            return
        running_render.begin(context, render)
        said = message(
            "Rendering to {path}. It goes on if you close the file or quit", path=render.job.output
        )
        report(self, "INFO", said)
        self.timer = manager.event_timer_add(running_render.POLL, window=context.window)
        manager.modal_handler_add(self)

    def execute(self, context: Any) -> Any:
        result = super().execute(context)
        return {"RUNNING_MODAL"} if "FINISHED" in result and not self.wait else result

    def modal(self, context: Any, event: Any) -> Any:
        # It is let go of when the add-on is switched off.
        if running_render.is_running():
            if event.type != "TIMER" or not (ending := running_render.look(context)):
                return {"PASS_THROUGH"}
            report(self, *ending)
        self.cancel(context)
        return {"FINISHED"}

    def cancel(self, context: Any) -> None:
        """Also called by Blender, when the file browser is dismissed or the file is closed."""
        if hasattr(self, "timer"):
            context.window_manager.event_timer_remove(self.timer)
            running_render.outlive_file()


class CENTRODE_OT_cancel_render(bpy.types.Operator):
    bl_idname = "centrode.cancel_render"
    bl_label = template("Cancel Render")
    bl_description = template(
        "Stop the render. Its finished frames are kept, and an older output is untouched"
    )

    def execute(self, context: Any) -> Any:
        context.window_manager.centrode_progress.cancelled = True
        return {"FINISHED"}


def render_button(layout: Any, context: Any) -> None:
    """Or in its place the progress of the render."""
    settings, progress = context.scene.centrode_output, context.window_manager.centrode_progress
    if progress.label:
        layout.progress(factor=progress.share, **labelled(progress.label))
        layout.operator("centrode.cancel_render", text="", icon="X")
    else:
        is_video = not settings.format.endswith(".png")
        words = message("Render Video") if is_video else message("Render Pictures")
        layout.operator("centrode.render", **labelled(words))


class CENTRODE_PT_output(MechanismPanel, bpy.types.Panel):
    bl_label = template("Video")
    tab = "PICTURE"

    def show(self, layout: Any, context: Any, root: Any) -> None:
        settings = context.scene.centrode_output
        for name in ("size", "format", "engine"):
            labelled_field(layout, settings, name)
        column = layout.column(align=True)
        column.prop(root.centrode_view, "duration")
        column.prop(root.centrode_view, "frames")
        layout.prop(settings, "own_look")
        row = layout.row()
        row.active = settings.format.endswith(".png")
        row.prop(settings, "transparent")


CLASSES = (
    CentrodeOutput,
    CentrodeProgress,
    CENTRODE_OT_render,
    CENTRODE_OT_cancel_render,
    CENTRODE_PT_output,
)
POINTERS = (
    (bpy.types.Scene, "centrode_output", CentrodeOutput),
    (bpy.types.WindowManager, "centrode_progress", CentrodeProgress),
)
