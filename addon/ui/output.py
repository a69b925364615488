"""Rendering from the panel, in a process of its own."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import bpy
from bpy.app.translations import pgettext_iface, pgettext_rpt
from bpy.props import BoolProperty, EnumProperty, StringProperty

from ...kinematics_core.errors import CentrodeError, InputError
from ..rendering.job import ENGINES, Job
from ..rendering.worker import BackgroundRender
from ..scene import rig
from .common import MechanismAction, MechanismPanel, active_root, redraw, sentence

_SIZES = {
    "1280x720": "Slides, 720p", "1920x1080": "Full HD, 1080p", "3840x2160": "4K",
    "1440x1080": "Projector, 4:3", "1080x1080": "Square", "640x360": "Quick Draft",
}  # fmt: skip
_FORMATS = {
    ".mp4": ("MP4 Video", "Plays in slides and browsers"),
    ".webm": ("WebM Video", "For web pages"),
    "-####.png": ("PNG Sequence", "A picture for each frame"),
    ".png": ("PNG Still", "The current frame"),
}
_ENGINES = (
    "Flat colours; fast on any machine",
    "Lit; fast with a graphics card",
    "Lit, with soft shadows; slow",
)


class CentrodeOutput(bpy.types.PropertyGroup):
    size: EnumProperty(
        name="Size",
        description="The picture's size",
        items=[(key, name, key) for key, name in _SIZES.items()],
        options=set(),
    )
    format: EnumProperty(
        name="Format",
        description="What to write",
        items=[(key, *words) for key, words in _FORMATS.items()],
        options=set(),
    )
    engine: EnumProperty(
        name="Engine",
        description="The render engine",
        items=[(e, e.title(), d) for e, d in zip(ENGINES, _ENGINES, strict=True)],
        options=set(),
    )
    transparent: BoolProperty(
        name="Transparent", description="Leave the background out", options=set()
    )
    own_look: BoolProperty(
        name="Scene's Own Look",
        description=(
            "Use the scene's camera, world and colour management in place of the mechanism's"
        ),
        options=set(),
    )


class CentrodeProgress(bpy.types.PropertyGroup):
    label: StringProperty()
    share: bpy.props.FloatProperty()
    cancelled: BoolProperty()


class CENTRODE_OT_render(MechanismAction):
    """Render the active mechanism. You can go on working meanwhile"""

    bl_idname = "centrode.render"
    bl_label = "Render Video"
    bl_options = set()
    filepath: StringProperty(
        name="File",
        description="Its ending chooses the format",
        subtype="FILE_PATH",
        options={"SKIP_SAVE"},
    )
    check_existing: BoolProperty(default=True, options={"HIDDEN"})
    wait: BoolProperty(
        name="Wait",
        description="Return only when the render is finished",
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
        rig.mechanism_of(root)
        if manager.centrode_progress.label:
            raise InputError("a render is running already")
        self.render = BackgroundRender(
            context.scene, root, self._job(context, root), context.scene.centrode_output.own_look
        )
        if self.wait:
            self._finish()
            return
        manager.centrode_progress.label, manager.centrode_progress.cancelled = (
            pgettext_iface("Starting…"),
            False,
        )
        self.timer = manager.event_timer_add(0.3, window=context.window)
        manager.modal_handler_add(self)

    def execute(self, context: Any) -> Any:
        result = super().execute(context)
        return {"RUNNING_MODAL"} if "FINISHED" in result and not self.wait else result

    def _finish(self) -> None:
        notes = self.render.finish()
        self.report(
            {"INFO"}, " ".join([pgettext_rpt("Wrote {}.").format(self.render.job.output), *notes])
        )

    def modal(self, context: Any, event: Any) -> Any:
        if event.type != "TIMER":
            return {"PASS_THROUGH"}
        progress = context.window_manager.centrode_progress
        for done, total in self.render.reports("progress")[-1:]:
            progress.label, progress.share = (
                pgettext_iface("Frame {} of {}").format(done, total),
                done / total,
            )
        redraw(context)
        if not progress.cancelled and self.render.process.poll() is None:
            return {"PASS_THROUGH"}
        try:
            if progress.cancelled:
                self.report({"WARNING"}, "Render cancelled; render again to resume")
            else:
                self._finish()
        except CentrodeError as error:
            self.report({"ERROR"}, sentence(error))
        self.cancel(context)
        return {"FINISHED"}

    def cancel(self, context: Any) -> None:
        """Also called by Blender, when the file browser is dismissed or the file is closed."""
        if hasattr(self, "timer"):
            self.render.cancel()
            context.window_manager.event_timer_remove(self.timer)
            (
                context.window_manager.centrode_progress.label,
                context.window_manager.centrode_progress.share,
            ) = "", 0


class CENTRODE_OT_cancel_render(bpy.types.Operator):
    """Stop the render. Its finished frames are kept, and an older output is untouched"""

    bl_idname = "centrode.cancel_render"
    bl_label = "Cancel Render"

    def execute(self, context: Any) -> Any:
        context.window_manager.centrode_progress.cancelled = True
        return {"FINISHED"}


class CENTRODE_PT_output(MechanismPanel, bpy.types.Panel):
    bl_label = "Present"

    def show(self, layout: Any, context: Any, root: Any) -> None:
        settings, progress = context.scene.centrode_output, context.window_manager.centrode_progress
        for name in ("camera", "theme"):
            layout.row(align=True).prop(root.centrode_view, name, expand=True)
        column = layout.column(align=True)
        for name in ("size", "format"):
            column.prop(settings, name, text="")
        header, body = layout.panel("CENTRODE_output_options", default_closed=True)
        header.label(text="Options")
        if body:
            body.prop(root.centrode_view, "frames")
            body.prop(settings, "engine", text="")
            body.prop(settings, "own_look")
            row = body.row()
            row.active = settings.format.endswith(".png")
            row.prop(settings, "transparent")
        row = layout.row(align=True)
        row.scale_y = 1.3
        if progress.label:
            row.progress(factor=progress.share, text=progress.label, translate=False)
            row.operator("centrode.cancel_render", text="", icon="X")
        else:
            row.operator(
                "centrode.render",
                text="Render Pictures" if settings.format.endswith(".png") else "Render Video",
                icon="RENDER_ANIMATION",
            )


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
