"""Put a whole figure together: solids, overlays, framing and the sheet."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ..continuation.cycle import Cycle
from ..maths.arrays import Array, Values
from ..planar.analysis.features import Features
from ..planar.analysis.gearing import require_meshing
from ..planar.analysis.solved import cycle_of, solver_of
from ..planar.model.mechanism import Mechanism
from ..planar.solver.motion import Motion
from ..view import View
from . import timeline
from .anchoring import anchored
from .box import Box
from .camera import SHEET_CAMERA
from .context import Context
from .figure import Figure, layered
from .fitting import fit_to_area
from .items import Colouring, FarCentre, Item, Legend, Panel, Readout, ScaleBar
from .lessons.decomposition import Decomposition
from .lessons.script import Script, lesson_view, step_of, write_script
from .machine.assembly import make_machine
from .overlays import OVERLAYS
from .pairs import drawings_of
from .primitives import Drawn
from .quantities import LENGTH
from .sheet import backing, footer, header
from .sheet.captions import Captions
from .sheet.panels import panel_frame, panel_interior
from .sheet.values import entries
from .shots import Shot, with_orbit
from .solids.model import Solids
from .stacked_solids import make_solids
from .staging import stage
from .timeline import FPS, Timeline
from .viewpoint import Viewpoint

_MARGIN = 3.0


def compose(
    mechanism: Mechanism,
    frames: int | None = None,
    fps: float = FPS,
    aspect: float = 16 / 9,
    within: int = 0,
    exact: float = 0.0,
    viewpoint: Callable[[Timeline], Viewpoint] | None = None,
    as_drawing: bool = False,
) -> Figure:
    """The animation of one cycle in `frames` frames, or of the view's orbit or lesson at that pace.
    See `timeline.play` for `within`; `exact` is a time that must have a frame of its own.
    `viewpoint` says from where each frame is seen, in place of the view's camera; and
    `as_drawing` sets that camera aside for the plain flat one."""
    view = mechanism.view.as_drawing() if as_drawing else mechanism.view
    composer = Composer(mechanism, lesson_view(view))
    pace = timeline.play(composer.cycle, composer.features.sweep, frames, fps, within)
    if not composer.view.steps:
        pace = with_orbit(timeline.with_moment(pace, exact, composer.cycle.duration), composer.view)
        return composer.figure(composer.context(pace.times), pace, aspect, None, viewpoint)
    script = write_script(composer.view, pace, lambda time: composer.context(np.array([time])))
    lesson = script.timeline(repeats=pace.loops)
    context = composer.context(lesson.times, script.frozen)
    return composer.figure(context, lesson, aspect, script, viewpoint)


def compose_still(mechanism: Mechanism, time: float, aspect: float = 16 / 9) -> Figure:
    """One position, at a time by the file's own laws, with the labels placed for it alone."""
    composer = Composer(mechanism, mechanism.view.as_drawing(), time)
    return composer.figure(composer.context_at(time), timeline.still(time), aspect)


class Composer:
    """All that does not depend on which frames are drawn."""

    def __init__(self, mechanism: Mechanism, view: View, *moments: float) -> None:
        self.mechanism, self.view = mechanism, view
        self.solver = solver_of(mechanism)
        self.cycle: Cycle = cycle_of(mechanism, *moments)
        self.features = Features(self.solver, self.cycle)
        self.samples = len(self.features.sweep.times)
        self.video = slice(self.samples, None)
        require_meshing(self.features.engagements)
        make = make_machine if "3d" in view.cameras else make_solids
        self.solids: Solids = make(self.features.sweep, self.features.engagements)

    @cached_property
    def looks(self) -> dict[str, Solids]:
        """The solids for each of the view's cameras."""
        if len(self.view.cameras) == 1:
            return {self.view.camera: self.solids}
        flat = make_solids(self.features.sweep, self.features.engagements)
        return {"3d": self.solids, "flat": flat}

    def context(self, times: Array, frozen: Any = False) -> Context:
        motion = self.cycle.motion(self.solver, np.concatenate([self.features.sweep.times, times]))
        return self._context(motion, frozen)

    def context_at(self, time: float) -> Context:
        sweep = self.features.sweep.times
        zero = np.zeros(len(sweep))
        now = (time, 1.0, 0.0)
        value, rate, second = (
            np.append(part + zero, own)
            for part, own in zip(self.cycle.clock(sweep), now, strict=True)
        )
        motion = self.solver.motion(np.append(sweep, time), (value, rate, second))
        return replace(self._context(motion, [True]), is_still=True)

    def _context(self, motion: Motion, frozen: Any) -> Context:
        swept = self.looks.get("flat", self.solids).swept
        return Context(self.features, motion, self.view, swept, self._padded(frozen, False))

    def _padded(self, values: Any, fill: float) -> Values:
        """Values for the figure's frames, with the sweep's frames put before them."""
        return np.concatenate([np.full(self.samples, fill), values]) if np.ndim(values) else values

    def _revealed(self, item: Any, overlay: str, script: Script | None) -> Any:
        if not script or not isinstance(item, Drawn | FarCentre | Readout):
            return item
        if isinstance(item, FarCentre):
            item = item.changed(
                attached=tuple(self._revealed(each, overlay, script) for each in item.attached)
            )
        return item.changed(
            shown=item.shown & self._padded(script.seen(overlay, step_of(item)), True)
        )

    def _items(self, context: Context, script: Script | None) -> list[tuple[str, Item]]:
        """Each item with its overlay."""
        found = [
            (name, item)
            for name, overlay in OVERLAYS.items()
            if name in self.view.show
            for item in overlay.draw(context, self.view.show[name])
        ]
        found += [
            ("pairs", item)
            for drawing in drawings_of(self.mechanism)
            for item in drawing.marks(context)
        ]
        if script and script.decomposed_at is not None:
            progress = {tag: self._padded(script.progress(tag), 0.0) for tag in script.animations}
            lesson = Decomposition(context, self.samples + script.decomposed_at)
            found += [("decomposition", item) for item in lesson.items(progress)]
        return found

    def _unique(
        self, found: list[tuple[str, Item]], script: Script | None
    ) -> list[tuple[str, Item]]:
        """Overlays may ask for the same thing; it is drawn once."""
        unique: dict[object, tuple[str, Item]] = {}
        for name, item in found:
            identity = (
                (isinstance(item, Readout), item.key)
                if isinstance(item, Drawn | FarCentre | Readout)
                else item
            )
            unique.setdefault(identity, (name, self._revealed(item, name, script)))
        return list(unique.values())

    def _inks(self, context: Context, items: list[Item]) -> dict[str, str]:
        inks = {link: context.ink_of(link) for link in self.mechanism.links}
        for colouring in (item for item in items if isinstance(item, Colouring)):
            inks |= colouring.inks
        return inks

    def _shot(self, context: Context, frames: Timeline, script: Script | None) -> Shot:
        if not script:
            return Shot(context, self.looks, frames)
        flatness, playing = np.array(script.flatness), np.array(script.playing)
        return Shot(context, self.looks, frames, flatness, playing)

    def _panel(
        self, overlay: str, panel: Panel, cell: Box, length_scale: float, frames: Timeline,
        script: Script | None,
    ) -> list[Drawn]:  # fmt: skip
        area = panel_interior(panel, cell)
        inside = panel.draw(area, length_scale)
        own = [self._revealed(each, overlay, script).at(self.video) for each in inside]
        return [*panel_frame(panel, cell), *fit_to_area(own, area, SHEET_CAMERA, frames, "card")]

    def figure(
        self, context: Context, frames: Timeline, aspect: float, script: Script | None = None,
        viewpoint: Callable[[Timeline], Viewpoint] | None = None,
    ) -> Figure:  # fmt: skip
        mechanism, view, video, solids = self.mechanism, self.view, self.video, self.solids
        found = self._items(context, script)
        named = anchored(self._unique(found, script), context, solids)
        items = [item for _, item in named]
        panels = [(name, item) for name, item in named if isinstance(item, Panel)]
        staged = [item.at(video).lifted() for item in items if isinstance(item, Drawn | FarCentre)]
        shot, inks = self._shot(context, frames, script), self._inks(context, items)

        picture = Box(0j, complex(100 * aspect, 100))
        page = picture.trimmed(_MARGIN, _MARGIN / 2, _MARGIN, _MARGIN / 3)
        notes = [item for item in items if isinstance(item, Legend | ScaleBar)]
        ruler = ScaleBar("length", "muted", 1.0, context.unit(LENGTH))
        rows = footer.in_rows([ruler, *notes, *shot.legends(inks)], page.width)
        foot = len(rows) * footer.LEGEND_ROW
        captions = Captions(script.captions if script else (), page.width)
        room = page.trimmed(bottom=foot + captions.height + 0.6, top=header.HEIGHT)
        if viewpoint:
            staging = stage(context, solids, items, picture, room, viewpoint(frames))
        else:
            staging = shot.staged(items, picture, room)
        if scales := staging.arrow_scales:
            context = replace(context, fitted_scales=scales)
            return self.figure(context, frames, aspect, script, viewpoint)
        layout, camera, length_scale = staging.layout, staging.camera, staging.length_scale
        fitted = fit_to_area(staged, layout.stage, camera, frames, solid_edges=shot.edges)
        world, annotations = layered([*shot.solids(inks), *fitted])

        sheet = backing.bands(picture, room) if view.zoom > 1 else []
        for (name, panel), cell in zip(panels, layout.cells, strict=True):
            # At the flat view's scale, which its cell was chosen for.
            sheet += self._panel(name, panel, cell, length_scale, frames, script)
        status = entries(list(header.status(context, not frames.slowdown)), context)
        pace = header.pace(self.cycle, frames, view.point)
        top = page.trimmed(bottom=page.height - header.HEIGHT)
        bottom = page.trimmed(top=page.height - foot)
        margins = [each.at(video) for each in header.draw(mechanism.name, status, pace, top)]
        margins += footer.draw(rows, bottom, camera.length_scale, view.point)
        sheet += margins if camera.is_flat else backing.haloed(margins)
        sheet += [each.at(video) for each in layout.table.draw(layout.table_box)]
        sheet += captions.draw(page.low + 1j * (foot + 0.3), len(frames.times))

        drawing = {name for name, item in found if _shows(item)} | (
            {"values"} if staging.has_values else set()
        )
        empty = tuple(name for name in view.show if name not in drawing)
        layers = world, annotations, tuple(sheet)
        return Figure(
            mechanism,
            view,
            frames,
            camera,
            *layers,
            staging.frame,
            length_scale,
            empty,
            shot.floor,
            layout.stage,
            self.looks.get("3d", solids).interferences,
        )


def _shows(item: Item) -> bool:
    if isinstance(item, Drawn | FarCentre):
        return bool(np.any(item.shown))
    return isinstance(item, Panel | Colouring)
