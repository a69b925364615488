"""The overlays of a spatial mechanism."""

from __future__ import annotations

from ....messages import message
from ...overlays import Overlay, nothing, points
from ..context import Context

# Labels are placed in this order, and of two items with one key the earlier is kept.
OVERLAYS: dict[str, Overlay[Context]] = {
    "names": Overlay(points.names, message("it needs a named point")),
    # It only lets the readouts of the others be seen.
    "values": Overlay(nothing, message("it needs an overlay with values, such as velocity")),
}
