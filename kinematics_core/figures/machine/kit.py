"""A machine's parts, and how they are held, before they are given their depths."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..solids.parts import Kit, Part
from ..solids.shapes import Shape


@dataclass(eq=False)
class Standard:
    """An upright of the frame: a `bed` that something is fastened to, and a leg from each of its
    `anchors`. A bearing has the `point` of its shaft."""

    part: Part
    bed: list[Shape]
    anchors: list[complex]
    point: str = ""


@dataclass(eq=False)
class Mount:
    """A part that is fastened to a `base` of its own link. If the two cannot share a layer, pillars
    of these `sections` join them."""

    part: Part
    sections: list[Part]
    may_share_layer: bool = True
    base: Part | None = None


@dataclass
class MachineKit(Kit):
    standards: list[Standard] = field(default_factory=list)
    mounts: list[Mount] = field(default_factory=list)
    # In each pair, the first must lie behind the second.
    behind: list[tuple[Part, Part]] = field(default_factory=list)
    # The height of the bedplate's top.
    bed_height: float = 0.0
