"""Turning a mechanism by hand: a drag on a moving part, G or R on a selected one, and the tool."""

from __future__ import annotations

import time
from typing import Any, cast

import bpy
import numpy as np

from ....kinematics_core.errors import CentrodeError
from ....kinematics_core.maths.arrays import Array
from ....kinematics_core.messages import message, template
from ...scene import objects
from ...scene.tags import root_of
from ..common import pause
from ..keymaps import DRAGGING_TOOLS, OBJECT_MODE, Key
from ..properties import EnumProperty
from ..toolbar import toolbar_tool
from ..wording import labelled, report
from .grip import TICK, Grip, show_frame
from .picking import Sight, can_turn, is_part, pick, sight_of

MOVES = ("MOUSEMOVE", "INBETWEEN_MOUSEMOVE")
_DRAG = {"type": "LEFTMOUSE", "value": "CLICK_DRAG"}


def pointer_of(event: Any, region: Any) -> complex:
    """The middle of its pixel."""
    return complex(event.mouse_x - region.x + 0.5, event.mouse_y - region.y + 0.5)


def held_from_afar(part: Any, sight: Sight, pointer: complex) -> Array:
    """The place under the pointer, as if the part reached that far."""
    middle = np.array(part.matrix_world) @ [*np.mean(part.bound_box, axis=0), 1]
    return sight.beside(middle, pointer)


class CENTRODE_OT_turn(bpy.types.Operator):
    bl_idname = "centrode.turn"
    bl_label = template("Turn by Hand")
    bl_description = template(
        "Drag a link or pin to move the mechanism along its motion. Its shape does not change"
    )
    bl_options = {"UNDO"}
    take: EnumProperty(
        name=template("Take"),
        description=template("What the hand takes hold of"),
        items=[
            ("POINTER", template("Under the Pointer"), template("The part that is dragged")),
            ("SELECTION", template("Selected"), template("The selected part, until a click")),
            ("AIM", template("Nothing Yet"), template("Only note the frame of a button's press")),
        ],
        options={"HIDDEN", "SKIP_SAVE"},
    )
    # While it plays, a part has moved on by the time that a press has become a drag.
    pressed_at = cast("int | None", None)

    @classmethod
    def poll(cls, context: Any) -> bool:
        in_viewport = context.area and context.area.type == "VIEW_3D" and context.region_data
        return bool(in_viewport and context.mode == "OBJECT")

    def invoke(self, context: Any, event: Any) -> Any:
        scene, is_playing = context.scene, context.screen.is_animation_playing
        if self.take == "AIM":
            type(self).pressed_at = scene.frame_current if is_playing else None
            return {"PASS_THROUGH"}
        if not any(map(is_part, context.visible_objects)):
            return {"PASS_THROUGH"}
        self.before = scene.frame_current + scene.frame_subframe
        pointer = pressed = pointer_of(event, context.region)
        if self.take == "POINTER":
            if event.value == "CLICK_DRAG":
                pressed += complex(
                    event.mouse_prev_press_x - event.mouse_x,
                    event.mouse_prev_press_y - event.mouse_y,
                )
            if is_playing and self.pressed_at is not None:
                show_frame(scene, self.pressed_at)
            found = pick(context, sight_of(context), pressed)
        else:
            found = self._selected(context, pointer)
        if found is None:
            show_frame(scene, self.before)
            # Those of a file from an earlier version are not locked yet.
            for part in filter(is_part, context.selected_editable_objects):
                objects.lock(part)
            return {"PASS_THROUGH"}
        try:
            self.grip = Grip(scene, *found, pressed, lambda: sight_of(context))
        except CentrodeError as error:
            report(self, "WARNING", error.message)
            return {"CANCELLED"}
        self.was_playing, self.stepped = pause(context), time.monotonic()
        self.corner = complex(context.region.x, context.region.y)
        self.grip.pull(pointer)
        self.timer = context.window_manager.event_timer_add(TICK, window=context.window)
        context.window_manager.modal_handler_add(self)
        context.window.cursor_modal_set("HAND")
        context.workspace.status_text_set(_draw_hints)
        return {"RUNNING_MODAL"}

    def _selected(self, context: Any, pointer: complex) -> tuple[Any, Array] | None:
        """With anything else in the selection, the key is Blender's."""
        chosen, sight = context.selected_objects, sight_of(context)
        moving = [obj for obj in chosen if is_part(obj) and can_turn(obj, sight)]
        if not moving or not all(map(is_part, chosen)):
            return None
        part = context.active_object if context.active_object in moving else moving[0]
        under = pick(context, sight, pointer)
        if under and under[0] in moving and root_of(under[0]) == root_of(part):
            return under
        return part, held_from_afar(part, sight, pointer)

    def modal(self, context: Any, event: Any) -> Any:
        if event.type in ("ESC", "RIGHTMOUSE") and event.value == "PRESS":
            self.cancel(context)
            show_frame(context.scene, self.before)
            if self.was_playing:
                bpy.ops.screen.animation_play()
            return {"CANCELLED"}
        if event.type in (*MOVES, "LEFTMOUSE", "TIMER"):
            self.grip.pull(complex(event.mouse_x + 0.5, event.mouse_y + 0.5) - self.corner)
        if self._is_let_go(event):
            self.cancel(context)
            self.grip.advance(context.scene)
            return {"FINISHED"}
        if event.type in ("MOUSEMOVE", "TIMER"):
            self.grip.advance(context.scene, time.monotonic() - self.stepped)
            self.stepped = time.monotonic()
        return {"PASS_THROUGH"} if event.type.startswith("TIMER") else {"RUNNING_MODAL"}

    def _is_let_go(self, event: Any) -> bool:
        if event.type == "LEFTMOUSE":
            return bool(event.value == ("RELEASE" if self.take == "POINTER" else "PRESS"))
        # No release is told to a window that has lost the focus.
        return event.type == "WINDOW_DEACTIVATE" or (
            event.type in ("RET", "NUMPAD_ENTER", "SPACE") and event.value == "PRESS"
        )

    def cancel(self, context: Any) -> None:
        context.window_manager.event_timer_remove(self.timer)
        if context.window:
            context.window.cursor_modal_restore()
            context.workspace.status_text_set(None)


def _draw_hints(header: Any, context: Any) -> None:
    header.layout.label(**labelled(message("Turn by Hand")), icon="MOUSE_MOVE")
    header.layout.label(**labelled(message("Cancel")), icon="EVENT_ESC")


def turning_tool(operator: Any, icon: str) -> Any:
    """A drag that its operator leaves turns a part, or else selects a box. A click selects."""
    tool: Any = toolbar_tool(operator, icon)
    own = () if operator is CENTRODE_OT_turn else tool.bl_keymap
    turn = CENTRODE_OT_turn.bl_idname, _DRAG, None
    # Turning must be asked first, and some versions of Blender reverse an add-on's entries.
    tool.bl_keymap = *own, turn, ("view3d.select_box", _DRAG, None), turn
    return tool


def _key(keymap: str, take: str, **event: str) -> Key:
    return Key(keymap, CENTRODE_OT_turn.bl_idname, event, (("take", take),))


CLASSES = (CENTRODE_OT_turn,)
TOOLS = (turning_tool(CENTRODE_OT_turn, "ops.armature.bone.roll"),)
KEYS = (
    *(_key(OBJECT_MODE, "SELECTION", type=letter, value="PRESS") for letter in "GR"),
    _key(OBJECT_MODE, "AIM", type="LEFTMOUSE", value="PRESS"),
    *(_key(keymap, "POINTER", **_DRAG) for keymap in (OBJECT_MODE, *DRAGGING_TOOLS)),
)
