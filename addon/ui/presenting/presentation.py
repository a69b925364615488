"""A running presentation: what its keys, its mouse and its clock do."""

from __future__ import annotations

import time
from contextlib import suppress
from typing import Any

import bpy

from ....kinematics_core.errors import CentrodeError
from ....kinematics_core.messages import joined, message
from ...scene import rig
from ...scene.tags import members
from ..common import pause, redraw
from ..turning.grip import TICK, Grip, show_frame
from ..turning.hand_tool import MOVES, held_from_afar, pointer_of
from ..turning.picking import can_turn, is_part, pick, sight_of
from ..wording import sentence
from .bare_viewport import BareViewport
from .bars import draw_bars, draw_hint
from .slides import Slides

# In seconds: how long the hint stands and fades, and the pointer stays after it last moved.
_HINT, _FADE, _POINTER = 4.0, 1.0, 2.0
# In seconds: a window that is to change its size has done so by then.
_RESIZING = 3.0
_FRAME_STEPS = {
    **dict.fromkeys(("RIGHT_ARROW", "DOWN_ARROW", "WHEELDOWNMOUSE"), 1),
    **dict.fromkeys(("LEFT_ARROW", "UP_ARROW", "WHEELUPMOUSE"), -1),
}
_UNFOCUSED = "WINDOW_DEACTIVATE"
_BLANKING = ("B", "PERIOD", "NUMPAD_PERIOD")
_KEYS = (*_FRAME_STEPS, *_BLANKING, "SPACE", "PAGE_DOWN", "PAGE_UP", "HOME", "END", "F5", "F1")
_HINTS = (
    message("Space: play"),
    message("← →: frame"),
    message("Page Up, Page Down: step"),
    message("Drag: turn"),
    message("B: black"),
    message("Esc: leave"),
)
# At most one. Blender drops a running operator without a word when its add-on is switched off.
running: list[Presentation] = []


class Presentation:
    def __init__(self, context: Any, root: Any) -> None:
        self.viewport, self.slides = BareViewport(context.window, context.area, root), Slides(root)
        self.grip: Grip | None = None
        # Where the button went down, and in which frame.
        self.pressed: tuple[complex, float] | None = None
        self.is_black = self.is_ending = False
        self.started = self.ticked = time.monotonic()
        self.moved, self.cursor = 0.0, ""
        self.say(joined("      ", _HINTS))
        self.was_playing = pause(context)
        self.size = context.window.width * context.window.height
        self.has_screen = False
        self.timer = context.window_manager.event_timer_add(TICK, window=context.window)
        self.overlay = bpy.types.SpaceView3D.draw_handler_add(self.draw, (), "WINDOW", "POST_PIXEL")

    def begin(self) -> None:
        self.viewport.set_up()
        self._toggle_screen()
        if self.was_playing:
            self._play()

    def _toggle_screen(self) -> None:
        with bpy.context.temp_override(window=self.viewport.window()):
            bpy.ops.wm.window_fullscreen_toggle()
        self.has_screen = not self.has_screen

    def _play(self) -> None:
        with self.viewport.within():
            bpy.ops.screen.animation_play()

    def end(self, keeps_window: bool = True) -> None:
        """A window that is closing is not rearranged."""
        running.remove(self)
        context: Any = bpy.context
        bpy.types.SpaceView3D.draw_handler_remove(self.overlay, "WINDOW")
        context.window_manager.event_timer_remove(self.timer)
        window = self.viewport.window() if keeps_window else None
        if window:
            with context.temp_override(window=window):
                pause(context)
        self.viewport.restore_scene()
        if window:
            window.cursor_modal_restore()
            self.viewport.restore_window()
            if self.has_screen:
                self._toggle_screen()
            if self.was_playing and self.viewport.area():
                self._play()
            redraw(context)

    def say(self, text: str) -> None:
        self.hint, self.said = text, time.monotonic()

    def tick(self) -> None:
        now, window, scene = time.monotonic(), self.viewport.window(), self.viewport.scene()
        seconds, self.ticked = now - self.ticked, now
        # Blender does not tell whether a window has the whole screen. One that shrinks had it.
        is_early = now - self.started < _RESIZING
        if is_early and self.has_screen and window.width * window.height < self.size:
            self._toggle_screen()
        self.viewport.fit()
        self.slides.play_on(scene, seconds)
        if self.grip:
            self.grip.advance(scene, seconds)
        cursor = "HAND" if self.grip else "DEFAULT" if now - self.moved < _POINTER else "NONE"
        if cursor != self.cursor:
            self.cursor = cursor
            window.cursor_modal_set(cursor)
        if self.hint and now - self.said > _HINT:
            self.hint = self.hint if now - self.said < _HINT + _FADE else ""
            self.viewport.area().tag_redraw()

    def handle(self, context: Any, event: Any) -> None:
        key, is_press = event.type, event.value == "PRESS"
        if key in MOVES:
            self.moved = time.monotonic()
        if self.pressed:
            self._hand(context, event)
        elif not is_press or (event.is_repeat and key not in _FRAME_STEPS):
            return
        elif key == "ESC":
            self.is_ending = True
        elif key == "LEFTMOUSE" and not self.is_black:
            frame = context.scene.frame_current + context.scene.frame_subframe
            self.pressed = pointer_of(event, context.region), frame
        elif key in (*_KEYS, "LEFTMOUSE"):
            self._press(context, key)
            context.area.tag_redraw()

    def _press(self, context: Any, key: str) -> None:
        scene, root, slides = context.scene, self.viewport.root(), self.slides
        self.hint = ""
        if key == "F1":
            self.say(joined("      ", _HINTS))
        elif self.is_black or key == "F5":
            # F5 is a clicker's way to start the show, which has started.
            self.is_black = False
        elif key in _BLANKING:
            self.is_black = True
            pause(context)
        elif key == "SPACE":
            if not (slides.stop() | pause(context)):
                self._play()
        else:
            pause(context)
            if key in _FRAME_STEPS:
                slides.step(scene, _FRAME_STEPS[key])
            elif key in ("HOME", "END"):
                slides.go_to(scene, scene.frame_start if key == "HOME" else scene.frame_end)
            else:
                (slides.forward if key == "PAGE_DOWN" else slides.back)(scene, root)

    def _hand(self, context: Any, event: Any) -> None:
        """From a press of the button until its release. A mere click changes nothing."""
        assert self.pressed is not None
        scene, pointer = context.scene, pointer_of(event, context.region)
        is_drag = abs(pointer - self.pressed[0]) > context.preferences.inputs.drag_threshold_mouse
        if is_drag and not self.grip:
            self._take_hold(context, *self.pressed)
        if self.grip:
            self.grip.pull(pointer)
        if event.type in ("ESC", "RIGHTMOUSE") and event.value == "PRESS":
            if self.grip:
                show_frame(scene, self.grip.before)
            self.grip = self.pressed = None
        elif (event.type, event.value) == ("LEFTMOUSE", "RELEASE") or event.type == _UNFOCUSED:
            if self.grip:
                self.grip.advance(scene)
            self.grip = self.pressed = None

    def _take_hold(self, context: Any, pointer: complex, frame: float) -> None:
        """Of the part that was under the pointer in that frame, or else of the driven link."""
        pause(context)
        self.slides.leave(frame)
        show_frame(context.scene, frame)
        sight = sight_of(context)
        found = pick(context, sight, pointer)
        if not found and (part := _driven(self.viewport.root(), sight)):
            found = part, held_from_afar(part, sight, pointer)
        self.hint = ""
        try:
            self.grip = found and Grip(context.scene, *found, pointer, lambda: sight_of(context))
        except CentrodeError as error:
            self.say(error.message)
            context.area.tag_redraw()
        if not self.grip:
            self.pressed = None

    def draw(self) -> None:
        context: Any = bpy.context
        if context.area != self.viewport.area() or not self.viewport.stands:
            return
        size = complex(context.region.width, context.region.height)
        draw_bars(size, 0j if self.is_black else self.viewport.frame())
        if self.hint and not self.is_black:
            strength = min(max((_HINT + _FADE + self.said - time.monotonic()) / _FADE, 0), 1)
            draw_hint(sentence(self.hint), size, strength)


def _driven(root: Any, sight: Any) -> Any:
    """The first drive's link, or else any that moves."""
    own, keys = members(root), []
    with suppress(CentrodeError):
        keys = [f"link:{drive.link}" for drive in rig.mechanism_of(root).drives]
    parts = (own[key] for key in (*keys, *own) if key in own and is_part(own[key]))
    return next((part for part in parts if can_turn(part, sight)), None)
