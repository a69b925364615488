"""Put what the overlays draw in the mechanism's plane into space."""

from __future__ import annotations

from .context import Context
from .items import FarCentre, Item
from .primitives import Drawn
from .solids.model import Solids


def anchored(
    named: list[tuple[str, Item]], context: Context, solids: Solids
) -> list[Drawn | FarCentre]:
    """Of the items, each with its overlay's name: those on the stage, for the video's frames."""
    video = slice(context.samples, None)
    return [item.at(video).lifted() for _, item in named if isinstance(item, Drawn | FarCentre)]
