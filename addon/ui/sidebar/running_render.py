"""The render that is under way. It works on its own copy of the scene, so it goes on when the file
is closed, and when Blender is."""

from __future__ import annotations

from typing import Any

import bpy

from ....kinematics_core.errors import CentrodeError
from ....kinematics_core.messages import joined, message
from ...rendering.worker import BackgroundRender
from ..common import redraw
from ..presenting import presentation
from ..wording import labelled, sentence, worded

# In seconds, between looks at it.
POLL = 0.3
# A report's level, and its text.
Ending = tuple[str, str]

_OPERATOR = "CENTRODE_OT_render"
_running: list[BackgroundRender] = []


def is_running() -> bool:
    return bool(_running)


def begin(context: Any, render: BackgroundRender) -> None:
    _running.append(render)
    progress = context.window_manager.centrode_progress
    progress.label, progress.cancelled = worded(message("Starting…")), False


def finished(render: BackgroundRender) -> str:
    """Wait for its end, and say where the output is."""
    notes = render.finish()
    return joined(" ", (message("Wrote {path}.", path=render.job.output), *notes))


def look(context: Any) -> Ending | None:
    """Show its progress, and tell of its end if that has come."""
    ending = _follow(context)
    redraw(context)
    # The status bar is no area of a screen, and only this draws it again. It would wipe out a
    # running tool's hints.
    for window in context.window_manager.windows:
        if ending or all(each and each.bl_idname == _OPERATOR for each in window.modal_operators):
            with context.temp_override(window=window):
                window.workspace.status_text_set_internal(None)
    return ending


def _follow(context: Any) -> Ending | None:
    (render,), progress = _running, context.window_manager.centrode_progress
    progress.label = progress.label or worded(message("Starting…"))
    for done, total in render.reports("progress")[-1:]:
        progress.label = worded(message("Frame {frame} of {total}", frame=done, total=total))
        progress.share = done / total
    if not progress.cancelled and render.process.poll() is None:
        return None
    try:
        if progress.cancelled and render.interrupt():
            return "WARNING", message("Render cancelled; render again to resume")
        return "INFO", finished(render)
    except CentrodeError as error:
        return "ERROR", error.message
    finally:
        _running.pop().cancel()
        progress.label, progress.share = "", 0


def outlive_file() -> None:
    """Its operator ends with the file, so a timer takes over."""
    if _running and not bpy.app.timers.is_registered(_watch):
        bpy.app.timers.register(_watch, first_interval=POLL, persistent=True)


def _watch() -> float | None:
    context: Any = bpy.context
    # A pop-up would stand before the hall, and take the keys.
    if presentation.running or not (ending := look(context)):
        return POLL
    level, text = ending
    # A timer has no reports.
    with context.temp_override(window=context.window_manager.windows[0]):
        context.window_manager.popup_menu(
            lambda menu, _: menu.layout.label(**labelled(sentence(text))),
            title=worded(message("Render Video")),
            icon="INFO" if level == "INFO" else "ERROR",
        )
    print(sentence(text))
    return None


def _in_status_bar(header: Any, context: Any) -> None:
    """The open file may have no mechanism, and so no button to show the progress."""
    progress = context.window_manager.centrode_progress
    if _running:
        row = header.layout.row(align=True)
        row.ui_units_x = 16
        said = joined(": ", (_running[0].job.output.name, progress.label))
        row.progress(factor=progress.share, **labelled(said))
        row.operator("centrode.cancel_render", text="", icon="X")


@bpy.app.handlers.persistent  # type: ignore[untyped-decorator]
def _after_loading(*_: Any) -> None:
    """A file may have been saved while its progress was showing."""
    manager: Any = bpy.context.window_manager
    manager.centrode_progress.label, manager.centrode_progress.cancelled = "", False


def register() -> None:
    bpy.app.handlers.load_post.append(_after_loading)


def unregister() -> None:
    """Blender calls this when it quits."""
    bpy.app.handlers.load_post.remove(_after_loading)
    if bpy.app.timers.is_registered(_watch):
        bpy.app.timers.unregister(_watch)
    if _running:
        render = _running.pop()
        render.let_go()
        print(worded(message("The render goes on, and will write {path}", path=render.job.output)))


MENUS = ((bpy.types.STATUSBAR_HT_header, _in_status_bar),)
