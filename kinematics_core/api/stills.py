"""One position of a mechanism, as a drawing or as a worked solution."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Protocol

from ..continuation.positions import true_time_at
from ..definitions import AnyMechanism
from ..errors import CentrodeError, InputError
from ..export import handout
from ..export.svg import to_svg
from ..figures.box import Box
from ..figures.compose import compose_still
from ..figures.draft import compose_draft
from ..figures.figure import Figure
from ..figures.pairs import drawings_of
from ..figures.primitives import Solid
from ..figures.shortcomings import interfering, misdrawn_wheels, nothing_to_draw
from ..figures.spatial import draft as spatial_draft
from ..figures.timeline import FPS, play
from ..maths import space
from ..messages import message
from ..planar.model.mechanism import Mechanism
from ..solved import cycle_of, solver_of, sweep_of
from ..view import DEFAULT_OVERLAYS, IN_SPACE, View
from .documents import with_unique_ids

# In sizes of the mechanism: room round a sketch for its supports and names, and round one with a
# wheel that is not round, or a cam and its follower's stem.
_MARGIN, _WIDE_MARGIN = 0.3, 1.0
# In heights of the picture: room round parts that reach beyond that.
_EDGE = 0.06


class Listener(Protocol):
    def note(self, text: str) -> None: ...

    def warn(self, text: str) -> None: ...


@dataclass(frozen=True)
class Position:
    """A time, or one `frame` of the cycle's `frames`. With neither, it is where the view's `at`
    says, or else the start."""

    time: float | None = None
    frame: int | None = None
    frames: int | None = None

    def time_in(self, mechanism: AnyMechanism) -> float:
        """By the file's own laws."""
        if self.frame:
            cycle = cycle_of(mechanism)
            times = play(cycle, sweep_of(solver_of(mechanism), cycle), self.frames, FPS).times
            if self.frame > len(times):
                raise InputError(
                    message(
                        "the cycle has frames 1 to {frames}, not {frame}",
                        frames=len(times),
                        frame=self.frame,
                    )
                )
            return float(cycle.clock(times)[0][self.frame - 1])
        if self.time is not None:
            return float(self.time)
        if (value := mechanism.view.at) is not None:
            return true_time_at(solver_of(mechanism), cycle_of(mechanism), value)
        return cycle_of(mechanism).start if solver_of(mechanism).dead_start else 0.0


def _time(mechanism: AnyMechanism, position: Position, listener: Listener) -> float:
    is_start = position == Position() and mechanism.view.at is None
    if is_start and solver_of(mechanism).dead_start:
        listener.note(cycle_of(mechanism).note)
    return position.time_in(mechanism)


def drawing(
    mechanism: AnyMechanism,
    position: Position,
    size: tuple[int, int],
    added: Collection[str],
    listener: Listener,
) -> str:
    """As SVG. `added` are the overlays that were asked for by name."""
    still = compose_still(mechanism, _time(mechanism, position, listener), size[0] / size[1])
    for warning in empty_warnings(added, still.view, still.empty_overlays):
        listener.warn(warning)
    clashes = interfering(still.interferences, still.view.is_spatial)
    for warning in (*misdrawn_wheels(still.mechanism), *clashes):
        listener.warn(warning)
    return to_svg(still)


def solution(mechanism: AnyMechanism, position: Position, listener: Listener) -> str:
    """As HTML."""
    return handout.explain(mechanism, _time(mechanism, position, listener))


def empty_warnings(added: Collection[str], view: View, empty: Iterable[str]) -> Iterator[str]:
    """An overlay that is shown by default may be empty in silence, unless it was asked for."""
    for name in empty:
        targets = view.show.get(name, ())
        aliases = {
            name,
            *(plane for plane in IN_SPACE if view.is_spatial and IN_SPACE[plane] == name),
        }
        if targets or aliases & set(added) or not aliases & set(DEFAULT_OVERLAYS):
            yield nothing_to_draw(name, targets, view.is_spatial)


def preview(mechanism: AnyMechanism) -> str | None:
    """The figure as SVG for a shared page or, if the mechanism cannot move, its sketch."""
    with suppress(CentrodeError):
        return with_unique_ids(to_svg(compose_still(mechanism, Position().time_in(mechanism))))
    with suppress(CentrodeError):
        return with_unique_ids(to_svg(_sketch(mechanism)))
    return None


def _sketch(mechanism: AnyMechanism) -> Figure:
    """How far flywheels, cylinders and outlines reach is known only once they are drawn."""
    if not isinstance(mechanism, Mechanism):
        return spatial_draft.compose_draft(mechanism)
    needed = _sketch_box(mechanism)
    first = compose_draft(mechanism, _frame_round(needed))
    edges = (
        space.posed(prism.in_solid(prism.contours[0], 0.0), solid.place, solid.angle).reshape(-1, 3)
        for solid in first.world
        if isinstance(solid, Solid)
        for prism in solid.prisms
    )
    drawn = Box.around(needed.centre, *map(space.in_plane, edges))
    if first.frame.holds(drawn.corners).all():
        return first
    wider = Box.around(needed.corners, drawn.grown(_EDGE * first.frame.height).corners)
    return compose_draft(mechanism, _frame_round(wider))


def _sketch_box(mechanism: Mechanism) -> Box:
    circles = [rim for drawing in drawings_of(mechanism) for rim in drawing.rims]
    circles += [disc for link in mechanism.links.values() for disc in link.discs.items()]
    rims = [mechanism.sketch[c] + r * corner for c, r in circles for corner in (1 + 1j, -1 - 1j)]
    has_outline = any(pair.discs and not pair.wheels for pair in mechanism.pairs)
    margin = (_WIDE_MARGIN if has_outline else _MARGIN) * mechanism.size
    return Box.around([*mechanism.sketch.values(), *rims]).grown(margin)


def _frame_round(needed: Box) -> Box:
    shape = Box(-16 - 9j, 16 + 9j)
    return shape.mapped(1 / shape.fit(needed), needed.centre)
