"""What a mechanism's file says about how to show it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

THEMES = ("light", "dark")
CAMERAS = ("flat", "3d")
OVERLAYS = ("names", "paths", "velocity", "instant-centre", "values")
DEFAULT_OVERLAYS = ("names", "paths", "velocity", "instant-centre", "values")


@dataclass(frozen=True)
class View:
    """`show` maps each overlay to the links or points it is drawn for; none means its default."""

    show: Mapping[str, tuple[str, ...]] = field(
        default_factory=lambda: dict.fromkeys(DEFAULT_OVERLAYS, ())
    )
    theme: str = "light"
    camera: str = "flat"
    # Real seconds to play once, in place of the cycle.
    duration: float | None = None
    # Seconds of video for one cycle.
    seconds: float | None = None
    # The speed that an arrow one unit long stands for.
    velocity_scale: float | None = None


def entries(show: Mapping[str, tuple[str, ...]]) -> list[str]:
    """Overlays as a file lists them: "velocity", "paths:B+C"."""
    found = []
    for name, targets in show.items():
        apart = any("+" in target for target in targets)
        found += (
            [f"{name}:{t}" for t in targets]
            if apart
            else [f"{name}:{'+'.join(targets)}".rstrip(":")]
        )
    return found
