"""Put a whole figure together: solids, overlays, framing and furniture."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..analysis.cycle import Cycle, sweep_of
from ..api import cycle_of, solver_of
from ..model.mechanism import Mechanism
from ..model.view import View
from ..plane import Array
from . import furniture
from .box import Box
from .camera import Camera, flat_camera, oblique_camera
from .constructions import CONSTRUCTIONS
from .context import Context
from .finish import finish
from .items import Beacon, Item, Legend, Readout, ScaleBar
from .layout import LABEL_ROOM, Layout, arrange
from .primitives import Circle, Curve, Drawn
from .solids.assemble import make_solids
from .text import symbol
from .theme import link_ink
from .timeline import FPS, Timeline, play

_MARGIN = 3.0
# How much smaller the mechanism may become for the first frame's centres to be on the stage.
_CENTRE_ALLOWANCE = 0.8


@dataclass(frozen=True)
class Figure:
    mechanism: Mechanism
    view: View
    cycle: Cycle
    timeline: Timeline
    drawn: tuple[Drawn, ...]
    # The whole frame in the flat view, in the mechanism's unit.
    frame: Box
    camera: Camera

    @property
    def frames(self) -> int:
        return len(self.timeline.times)

    @property
    def hundredth(self) -> float:
        return self.camera.hundredth


def compose(
    mechanism: Mechanism, frames: int | None = None, fps: float = FPS, aspect: float = 16 / 9
) -> Figure:
    solver, cycle, view = solver_of(mechanism), cycle_of(mechanism), mechanism.view
    sweep = sweep_of(solver, cycle)
    timeline = play(cycle, sweep, frames, fps)
    samples = len(sweep.times)
    motion = cycle.motion(solver, np.concatenate([sweep.times, timeline.times]))
    inks = {name: link_ink(number) for number, name in enumerate(mechanism.moving_links)}
    solids = make_solids(sweep, motion, {mechanism.ground: "ground", **inks})
    context = Context(solver, cycle, motion, samples, view, Box.around(solids.edges[:samples]))
    items: list[Item] = [
        item
        for name, construction in CONSTRUCTIONS.items()
        if name in view.show
        for item in construction(context, view.show[name])
    ]

    sheet = Box(0j, complex(100 * aspect, 100))
    page = sheet.trimmed(_MARGIN, _MARGIN / 2, _MARGIN, _MARGIN / 3)
    notes = [item for item in items if isinstance(item, Legend | ScaleBar)]
    rows = furniture.footer_rows(
        [ScaleBar("length", "muted", 1.0, mechanism.unit), *notes], page.width
    )
    room = page.trimmed(bottom=len(rows) * furniture.LEGEND_ROW + 0.6, top=furniture.HEADER)
    readouts = [item for item in items if isinstance(item, Readout) and "values" in view.show]
    content = _content(context, items)
    layout = arrange(room, content, furniture.entries(readouts, context.sweep, "."))
    content = _with_near_centres(content, items, layout)
    hundredth = 1 / layout.scale_for(content)
    corner = content.centre - layout.stage.centre * hundredth
    stage, frame = layout.stage.mapped(hundredth, corner), sheet.mapped(hundredth, corner)
    camera = flat_camera(frame, hundredth)
    if view.camera == "3d":
        camera = oblique_camera(stage, solids.depth, layout.stage, hundredth)

    video, count = slice(samples, None), len(timeline.times)
    staged = [_in_frames(item, video) for item in items if isinstance(item, Drawn | Beacon)]
    overlays = finish(
        staged, stage, camera.hundredth, count, timeline.loops, clutter=solids.edges[video]
    )
    status = furniture.entries(list(_status(context)), context.sweep, ".")
    fixtures = [
        *furniture.header(
            mechanism.name,
            status,
            _pace(cycle, timeline),
            page.trimmed(bottom=page.height - furniture.HEADER),
        ),
        *layout.table.draw(layout.table_box),
        *furniture.footer(
            rows,
            page.trimmed(top=page.height - len(rows) * furniture.LEGEND_ROW),
            camera.hundredth,
            ".",
        ),
    ]
    drawn = (
        *(solid.at(video) for solid in solids.solids),
        *overlays,
        *(each.at(video) for each in fixtures),
    )
    return Figure(mechanism, view, cycle, timeline, drawn, frame, camera)


def _in_frames(item: Drawn | Beacon, frames: slice) -> Drawn | Beacon:
    if isinstance(item, Drawn):
        return item.at(frames)
    moving = {name: getattr(item, name) for name in ("place", "finite", "source", "shown")}
    escort = tuple(each.at(frames) for each in item.escort)
    return replace(item, escort=escort, **{n: v[frames] for n, v in moving.items() if np.ndim(v)})


def _content(context: Context, items: list[Item]) -> Box:
    """What the stage must hold, over the whole cycle."""
    places: list[Array] = [context.swept.corners]
    for item in items:
        if isinstance(item, Curve) and item.framed:
            places += item.lines
        elif isinstance(item, Drawn) and item.framed and not isinstance(item, Circle):
            places += [
                (p + np.zeros(np.shape(item.shown)))[item.shown] if np.ndim(item.shown) else p
                for p in item.places()
            ]
    return Box.around(*places)


def _with_near_centres(content: Box, items: list[Item], layout: Layout) -> Box:
    least = _CENTRE_ALLOWANCE * layout.scale_for(content)
    for item in items:
        if isinstance(item, Beacon) and item.finite[0] and item.points_the_way:
            spot = Box.around(item.place[0]).grown(LABEL_ROOM / 2 / least)
            wider = Box.around(content.corners, spot.corners)
            content = wider if layout.scale_for(wider) >= least else content
    return content


def _status(context: Context) -> Iterator[Readout]:
    """Each drive's value, and the time if the motion runs as in the file."""
    mechanism, motion = context.mechanism, context.motion
    several = len(mechanism.drives) > 1
    for number, (drive, (value, _, _)) in enumerate(
        zip(mechanism.drives, motion.drives, strict=True)
    ):
        axis = {1: "x", 1j: "y"}.get(drive.direction, "s") if drive.kind == "move" else "s"  # type: ignore[call-overload]
        name = symbol("φ" if drive.turns else axis, *[drive.name] * several)
        if drive.turns:
            value = np.degrees(value)
            value = np.round(value, 1) % 360 if np.ptp(value) > 359 else value
        unit = "°" if drive.turns else mechanism.unit
        yield Readout(f"drive:{number + 1}", "text", name, value, unit, f"drive {number}")
    if context.cycle.kind != "to-and-fro":
        yield Readout("time", "text", symbol("t"), motion.times, "s", "t")


def _pace(cycle: Cycle, timeline: Timeline) -> str:
    slowdown = timeline.slowdown
    pace = "real time"
    if abs(slowdown - 1) > 0.03:
        factor = float(f"{max(slowdown, 1 / slowdown):.2g}")
        pace = f"{factor:g}× {'slower' if slowdown > 1 else 'faster'}"
    return f"to and fro, {pace}" if cycle.kind == "to-and-fro" else pace
