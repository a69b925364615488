"""The position on screen, and ways to reach an exact one."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any, NamedTuple

import bpy
import numpy as np

from ....kinematics_core.analysis import events
from ....kinematics_core.analysis.features import Features
from ....kinematics_core.continuation.positions import next_time_at
from ....kinematics_core.definitions import AnyMechanism
from ....kinematics_core.errors import CentrodeError, InputError
from ....kinematics_core.export.states import states
from ....kinematics_core.figures.numbers import round_down
from ....kinematics_core.messages import Message, message, message_in, template
from ....kinematics_core.planar.analysis.attitudes import time_at_angle
from ....kinematics_core.planar.analysis.features import Features as PlanarFeatures
from ....kinematics_core.planar.model.mechanism import Mechanism
from ....kinematics_core.solved import AnyMotion, cycle_of, solver_of
from ....kinematics_core.spatial.analysis.features import Features as SpatialFeatures
from ...scene import rig
from ..common import MechanismAction, active_root, selected
from ..dragging import field_drags
from ..messages.remarks import refuse
from ..messages.unfinished import moving_mechanism
from ..properties import BoolProperty, EnumProperty, FloatProperty

# Of the cycle: a moment this near is the present one, not the next.
_NOW = 1e-7


class _Event(NamedTuple):
    title: str
    description: str
    absent: Message
    times: Callable[[Features[Any]], Any]


_EVENTS = {
    "EXTREME": _Event(
        template("Extreme Position"),
        template("Where a slider or rocker turns back"),
        message("this motion has no extreme position"),
        events.extreme_times,
    ),
    "DEAD": _Event(
        template("Dead Position"),
        template("A dead centre or change point, or as near to a limit as the motion goes"),
        message("this motion has no dead position"),
        events.dead_times,
    ),
    "TRANSLATION": _Event(
        template("Instantaneous Translation"),
        template("Where a link moves without turning"),
        message("this motion has no instantaneous translation"),
        events.translation_times,
    ),
}


@lru_cache(maxsize=4)
def features_of(mechanism: AnyMechanism) -> Any:
    """Those of its own kind."""
    if isinstance(mechanism, Mechanism):
        return PlanarFeatures(solver_of(mechanism), cycle_of(mechanism))
    return SpatialFeatures(solver_of(mechanism), cycle_of(mechanism))


@lru_cache(maxsize=4)
def _motion(mechanism: AnyMechanism, time: float) -> AnyMotion:
    times = np.array([time])
    return solver_of(mechanism).motion(times, cycle_of(mechanism).clock(times))


def motion_now(scene: Any, root: Any) -> AnyMotion:
    return _motion(moving_mechanism(root), rig.time_at(root, scene.frame_current_final))


def drive_value(scene: Any, root: Any) -> float:
    """The first drive's value; an angle that goes right round reads 0 to 360."""
    motion = motion_now(scene, root)
    return float(features_of(motion.mechanism).positions(motion)[0][0])


def go_to_time(scene: Any, root: Any, time: float) -> None:
    rig.rebuild_at(
        scene, root, rig.definition_of(root), time % cycle_of(moving_mechanism(root)).duration
    )


def go_to_value(scene: Any, root: Any, value: float) -> None:
    go_to_time(scene, root, _time_of_value(scene, root, value))


def _time_of_value(scene: Any, root: Any, value: float) -> float:
    """If the drive has it twice in a cycle, the nearer."""
    mechanism, now = moving_mechanism(root), rig.time_at(root, scene.frame_current_final)
    solver, cycle = solver_of(mechanism), cycle_of(mechanism)
    starts = (0.0,) if cycle.kind == "once" else (now, now - cycle.duration / 8)
    times = [next_time_at(solver, cycle, value, start) for start in starts]
    return min(times, key=lambda time: abs(time - now))


def _read_position(settings: Any) -> float:
    try:
        return drive_value(bpy.context.scene, settings.id_data)
    except CentrodeError:
        return 0.0


def _go_from_field(value: float, root: Any) -> None:
    try:
        go_to_value(bpy.context.scene, root, float(f"{value:.7g}"))
        refuse(bpy.context, root, "")
    except CentrodeError as error:
        refuse(bpy.context, root, error.message)


def _write_position(settings: Any, value: float) -> None:
    """A drag passes through the baked frames, and only its end is made exact."""
    context: Any = bpy.context
    root, scene = settings.id_data, context.scene
    if not field_drags.deferred(root, partial(_go_from_field, value)):
        _go_from_field(value, root)
    elif not field_drags.is_taken_back():
        with suppress(CentrodeError):
            time = _time_of_value(scene, root, value) % cycle_of(moving_mechanism(root)).duration
            scene.frame_set(round(rig.frame_showing(root, time, scene.frame_current)))


def angled_link(context: Any, root: Any) -> str:
    """The link whose angle has a field: the selected one, or under a sliding drive the first
    bar."""
    mechanism = moving_mechanism(root)
    if not isinstance(mechanism, Mechanism):
        return ""
    drive, kinds = mechanism.drives[0], features_of(mechanism).kinds
    turning = [
        name
        for name in mechanism.moving_links
        if kinds[name] not in ("fixed", "translation") and name != drive.link
    ]
    bars = [name for name in turning if len(mechanism.links[name].points) > 1 and not drive.turns]
    return next((name for name in (*selected(context, "link"), *bars) if name in turning), "")


def _read_angle(settings: Any) -> float:
    with suppress(CentrodeError):
        if link := angled_link(bpy.context, settings.id_data):
            state = states(motion_now(bpy.context.scene, settings.id_data))[0]
            return float(state["links"][link]["angle"])
    return 0.0


def _go_to_angle(degrees: float, root: Any) -> None:
    context: Any = bpy.context
    try:
        mechanism, now = (
            moving_mechanism(root),
            rig.time_at(root, context.scene.frame_current_final),
        )
        if (link := angled_link(context, root)) and isinstance(mechanism, Mechanism):
            go_to_time(context.scene, root, time_at_angle(mechanism, link, degrees, now))
            refuse(context, root, "")
    except CentrodeError as error:
        refuse(context, root, error.message)


def _write_angle(settings: Any, value: float) -> None:
    go = partial(_go_to_angle, float(f"{value:.7g}"))
    if not field_drags.deferred(settings.id_data, go):
        go(settings.id_data)


@lru_cache(maxsize=4)
def _round_travel(mechanism: AnyMechanism) -> float:
    """About a tenth of the stroke that is played."""
    cycle, law = cycle_of(mechanism), solver_of(mechanism).laws[0]
    places = law.jet(cycle.clock(np.linspace(0, cycle.duration, 101))[0])[0]
    return round_down(float(np.ptp(places)) / 10 or mechanism.size / 10)


def _read_travel(settings: Any) -> float:
    try:
        return settings.chosen_travel or _round_travel(moving_mechanism(settings.id_data))
    except CentrodeError:
        return 0.0


def _write_travel(settings: Any, value: float) -> None:
    settings.chosen_travel = value


class CentrodeInspection(bpy.types.PropertyGroup):
    position: FloatProperty(
        name=template("Drive"),
        description=template("The first drive's angle or travel. Type a value to go exactly there"),
        get=_read_position,
        set=_write_position,
        step=100,
        precision=3,
        options=set(),
    )
    stride: FloatProperty(
        name=template("Step"),
        description=template("How far the arrows move the drive"),
        default=15,
        min=0,
        options=set(),
    )
    # The step of a drive that slides, which suits its stroke until one is chosen.
    travel: FloatProperty(
        name=template("Step"),
        description=template("How far the arrows move the drive"),
        get=_read_travel,
        set=_write_travel,
        min=0,
        precision=3,
        options=set(),
    )
    chosen_travel: FloatProperty(options={"HIDDEN"})
    angle: FloatProperty(
        name=template("Angle"),
        description=template(
            "This link's angle from +x. Type a value to go exactly there, or select another link"
        ),
        get=_read_angle,
        set=_write_angle,
        step=100,
        precision=3,
        options=set(),
    )


class _Jump(MechanismAction):
    bl_options = {"UNDO"}


class CENTRODE_OT_go_to(_Jump):
    bl_idname = "centrode.go_to"
    bl_label = template("Go to Position")
    bl_description = template(
        "Move the drive exactly to a value, or by a step, even between two frames"
    )
    value: FloatProperty(
        name=template("Value"),
        description=template("The drive's angle in degrees, or its travel"),
        options={"SKIP_SAVE"},
    )
    relative: BoolProperty(
        name=message_in("position", "Relative"),
        description=template("Add the value to the present one"),
        options={"SKIP_SAVE"},
    )

    def act(self, context: Any) -> None:
        root = active_root(context)
        start = drive_value(context.scene, root) if self.relative else 0.0
        go_to_value(context.scene, root, start + float(f"{self.value:.7g}"))


class CENTRODE_OT_jump(_Jump):
    bl_idname = "centrode.jump"
    bl_label = template("Jump to Next")
    bl_description = template("Jump exactly to the next special position")
    to: EnumProperty(
        name=template("To"),
        description=template("The kind of position"),
        items=[(key, event.title, event.description) for key, event in _EVENTS.items()],
    )

    def act(self, context: Any) -> None:
        root = active_root(context)
        features, event = features_of(moving_mechanism(root)), _EVENTS[self.to]
        if not len(times := event.times(features)):
            raise InputError(event.absent)
        now, duration = (
            rig.time_at(root, context.scene.frame_current_final),
            features.cycle.duration,
        )
        go_to_time(
            context.scene, root, float(times[((times - now - _NOW * duration) % duration).argmin()])
        )


CLASSES = (CentrodeInspection, CENTRODE_OT_go_to, CENTRODE_OT_jump)
POINTERS = ((bpy.types.Object, "centrode_inspection", CentrodeInspection),)
