"""All that a back end draws: three layers, and the camera of each frame."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ..definitions import AnyMechanism
from ..view import View
from .box import Box
from .camera import Camera
from .primitives import Curve, Drawn, Fill, Solid
from .timeline import Timeline


@dataclass(frozen=True)
class Figure:
    mechanism: AnyMechanism
    view: View
    timeline: Timeline
    camera: Camera
    # Solids, fills and curves in space. Each may hide the others.
    world: tuple[Drawn, ...]
    # Circles, lines, arrows, markers and labels at places in space. They face the camera, keep
    # their size in the picture, and are never hidden.
    annotations: tuple[Drawn, ...]
    # Fixed in the frame, over all else. Its places are complex, in sheet units.
    sheet: tuple[Drawn, ...]
    # What the flat view shows of the plane z = 0, and at which scale, whatever the camera. For a
    # spatial mechanism it is the parallel view from where the camera starts.
    frame: Box
    length_scale: float
    # The overlays that were asked for and have nothing to draw.
    empty_overlays: tuple[str, ...] = ()
    # The height of the floor that a machine stands on. A flat drawing has none.
    floor: float | None = None
    # The part of the picture that shows the world, if not all of it.
    stage: Box | None = None
    # Pairs of links whose solids pass through each other.
    interferences: tuple[tuple[str, str], ...] = ()
    # By their ink, what arrows of one unit's length stand for.
    arrow_scales: Mapping[str, float] = field(default_factory=dict)

    @property
    def drawn(self) -> tuple[Drawn, ...]:
        return self.world + self.annotations + self.sheet

    @property
    def picture(self) -> Box:
        """The whole frame, in sheet units."""
        return Box(0j, complex(100 * self.frame.width / self.frame.height, 100))


def layered(drawn: Iterable[Drawn]) -> tuple[tuple[Drawn, ...], tuple[Drawn, ...]]:
    """The world and its annotations. A primitive's kind tells which it is part of."""
    world: list[Drawn] = []
    annotations: list[Drawn] = []
    for each in drawn:
        can_hide = isinstance(each, Solid | Fill) or (isinstance(each, Curve) and not each.is_over)
        (world if can_hide else annotations).append(each)
    return tuple(world), tuple(annotations)
