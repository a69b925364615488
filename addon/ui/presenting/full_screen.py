"""Present: the picture alone on the whole screen, run by a clicker, the keys and the mouse."""

from __future__ import annotations

from typing import Any

import bpy

from ....kinematics_core.errors import CentrodeError
from ....kinematics_core.messages import message, template
from ..common import active_root
from ..keymaps import OBJECT_MODE, Key
from ..wording import report, worded
from .presentation import Presentation, running


class CENTRODE_OT_full_screen(bpy.types.Operator):
    bl_idname = "centrode.full_screen"
    bl_label = template("Present")
    bl_description = template(
        "Show the picture alone on the whole screen. Space plays, the arrow keys step a frame, "
        "Page Up and Page Down step the lesson, the mouse turns it, and Esc comes back"
    )

    @classmethod
    def poll(cls, context: Any) -> bool:
        cls.poll_message_set(worded(message("Needs a mechanism, and a 3D viewport in Object Mode")))
        in_viewport = context.area and context.area.type == "VIEW_3D" and not bpy.app.background
        return bool(in_viewport and context.mode == "OBJECT" and active_root(context))

    def execute(self, context: Any) -> Any:
        if running:
            return {"CANCELLED"}
        self.show = Presentation(context, active_root(context))
        running.append(self.show)
        try:
            self.show.begin()
        except CentrodeError as error:
            self.show.end()
            report(self, "ERROR", error.message)
            return {"CANCELLED"}
        # It outlasts the area that it was started in, and the one that it ends in.
        with context.temp_override(area=None, region=None):
            context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> Any:
        show = self.show
        if show not in running:
            return {"CANCELLED", "PASS_THROUGH"}
        if show.viewport.stands and not show.is_ending:
            with show.viewport.within():
                show.handle(context, event)
                if event.type == "TIMER":
                    show.tick()
        if show.is_ending or not show.viewport.stands:
            show.end()
            return {"FINISHED"}
        # Every other key ends here, so that none can change the scene before a hall.
        return {"PASS_THROUGH"} if event.type.startswith("TIMER") else {"RUNNING_MODAL"}

    def cancel(self, context: Any) -> None:
        if self.show in running:
            self.show.end(keeps_window=False)


@bpy.app.handlers.persistent  # type: ignore[untyped-decorator]
def _end(*_: Any) -> None:
    for show in list(running):
        show.end()


@bpy.app.handlers.persistent  # type: ignore[untyped-decorator]
def _before_saving(*_: Any) -> None:
    """The window waits, since a dialog that asks about saving may be open in it."""
    for show in running:
        show.viewport.restore_scene()
        show.is_ending = True


def register() -> None:
    bpy.app.handlers.load_pre.append(_end)
    bpy.app.handlers.save_pre.append(_before_saving)


def unregister() -> None:
    _end()
    bpy.app.handlers.load_pre.remove(_end)
    bpy.app.handlers.save_pre.remove(_before_saving)


CLASSES = (CENTRODE_OT_full_screen,)
# What a clicker sends to start a show.
KEYS = tuple(
    Key(
        OBJECT_MODE,
        CENTRODE_OT_full_screen.bl_idname,
        {"type": "F5", "value": "PRESS", "shift": shift},
    )
    for shift in (False, True)
)
