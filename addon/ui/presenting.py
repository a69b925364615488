"""Present: the picture alone on the whole screen, run by a clicker, the keys and the mouse."""

from __future__ import annotations

import time
from contextlib import suppress
from typing import Any

import blf
import bpy

from ...kinematics_core.errors import CentrodeError
from ...kinematics_core.messages import joined, message, template
from ..scene import rig
from ..scene.tags import members
from .card import fill, write
from .common import active_root, redraw
from .grip import TICK, Grip, show_frame
from .keymaps import OBJECT_MODE, Key
from .picking import can_turn, is_part, pick, sight_of
from .slides import Slides
from .stage import OVERSCAN, Stage
from .turning import MOVES, held_from_afar, pause, pointer_of
from .wording import report, sentence, worded

# In seconds: how long the hint stands and fades, and the pointer stays after it last moved.
_HINT, _FADE, _POINTER = 4.0, 1.0, 2.0
# In seconds: a window that is to change its size has done so by then.
_RESIZING = 3.0
# In heights of the screen: the hint's letters.
_LETTERS = 1 / 48
_BLACK = (0.0, 0.0, 0.0, 1.0)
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
_running: list[Presentation] = []


class Presentation:
    def __init__(self, context: Any, root: Any) -> None:
        self.stage, self.slides = Stage(context.window, context.area, root), Slides(root)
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
        self.stage.set_up()
        self._toggle_screen()
        if self.was_playing:
            self._play()

    def _toggle_screen(self) -> None:
        with bpy.context.temp_override(window=self.stage.window()):
            bpy.ops.wm.window_fullscreen_toggle()
        self.has_screen = not self.has_screen

    def _play(self) -> None:
        with self.stage.within():
            bpy.ops.screen.animation_play()

    def end(self, keeps_window: bool = True) -> None:
        """A window that is closing is not rearranged."""
        _running.remove(self)
        context: Any = bpy.context
        bpy.types.SpaceView3D.draw_handler_remove(self.overlay, "WINDOW")
        context.window_manager.event_timer_remove(self.timer)
        window = self.stage.window() if keeps_window else None
        if window:
            with context.temp_override(window=window):
                pause(context)
        self.stage.restore_scene()
        if window:
            window.cursor_modal_restore()
            self.stage.restore_window()
            if self.has_screen:
                self._toggle_screen()
            if self.was_playing and self.stage.area():
                self._play()
            redraw(context)

    def say(self, text: str) -> None:
        self.hint, self.said = text, time.monotonic()

    def tick(self) -> None:
        now, window, scene = time.monotonic(), self.stage.window(), self.stage.scene()
        seconds, self.ticked = now - self.ticked, now
        # Blender does not tell whether a window has the whole screen. One that shrinks had it.
        is_early = now - self.started < _RESIZING
        if is_early and self.has_screen and window.width * window.height < self.size:
            self._toggle_screen()
        self.stage.fit()
        self.slides.play_on(scene, seconds)
        if self.grip:
            self.grip.advance(scene, seconds)
        cursor = "HAND" if self.grip else "DEFAULT" if now - self.moved < _POINTER else "NONE"
        if cursor != self.cursor:
            self.cursor = cursor
            window.cursor_modal_set(cursor)
        if self.hint and now - self.said > _HINT:
            self.hint = self.hint if now - self.said < _HINT + _FADE else ""
            self.stage.area().tag_redraw()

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
        scene, root, slides = context.scene, self.stage.root(), self.slides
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
        if not found and (part := _driven(self.stage.root(), sight)):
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
        if context.area != self.stage.area() or not self.stage.stands:
            return
        size = complex(context.region.width, context.region.height)
        bars = size if self.is_black else (size - self.stage.frame()) / 2
        if bars.real > OVERSCAN / 2:
            fill(0j, complex(bars.real, size.imag), 0, _BLACK)
            fill(complex(size.real - bars.real, 0), size, 0, _BLACK)
        if bars.imag > OVERSCAN / 2:
            fill(0j, complex(size.real, bars.imag), 0, _BLACK)
            fill(complex(0, size.imag - bars.imag), size, 0, _BLACK)
        if self.hint and not self.is_black:
            strength = min(max((_HINT + _FADE + self.said - time.monotonic()) / _FADE, 0), 1)
            _draw_hint(sentence(self.hint), size, strength)


def _driven(root: Any, sight: Any) -> Any:
    """The first drive's link, or else any that moves."""
    own, keys = members(root), []
    with suppress(CentrodeError):
        keys = [f"link:{drive.link}" for drive in rig.mechanism_of(root).drives]
    parts = (own[key] for key in (*keys, *own) if key in own and is_part(own[key]))
    return next((part for part in parts if can_turn(part, sight)), None)


def _draw_hint(text: str, screen: complex, strength: float) -> None:
    letters = _LETTERS * min(screen.imag, screen.real / 1.6)
    blf.size(0, letters)
    half = complex(blf.dimensions(0, text)[0] / 2, 0)
    middle, margin = complex(screen.real / 2, 6 * letters), complex(1.3, 1.2) * letters
    paper, ink = (0.11, 0.11, 0.12, 0.9 * strength), (1.0, 1.0, 1.0, strength)
    fill(middle - half - margin, middle + half + margin, margin.imag, paper)
    write(text, middle - half - 0.36j * letters, ink)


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
        if _running:
            return {"CANCELLED"}
        self.show = Presentation(context, active_root(context))
        _running.append(self.show)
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
        if show not in _running:
            return {"CANCELLED", "PASS_THROUGH"}
        if show.stage.stands and not show.is_ending:
            with show.stage.within():
                show.handle(context, event)
                if event.type == "TIMER":
                    show.tick()
        if show.is_ending or not show.stage.stands:
            show.end()
            return {"FINISHED"}
        # Every other key ends here, so that none can change the scene before a hall.
        return {"PASS_THROUGH"} if event.type.startswith("TIMER") else {"RUNNING_MODAL"}

    def cancel(self, context: Any) -> None:
        if self.show in _running:
            self.show.end(keeps_window=False)


@bpy.app.handlers.persistent  # type: ignore[untyped-decorator]
def _end(*_: Any) -> None:
    for show in list(_running):
        show.end()


@bpy.app.handlers.persistent  # type: ignore[untyped-decorator]
def _before_saving(*_: Any) -> None:
    """The window waits, since a dialog that asks about saving may be open in it."""
    for show in _running:
        show.stage.restore_scene()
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
