"""All the wheels of a mechanism."""

from __future__ import annotations

from collections.abc import Mapping

from ....spatial.solver.motion import Motion
from .gears import gear_wheels
from .rolls import rolling_wheels
from .wheel import Wheel


def make_wheels(
    sweep: Motion, shaft_radius: float, bores: Mapping[str, float] | None = None
) -> list[Wheel]:
    """They are bored for shafts of that radius, or of the one that `bores` has for their link, as
    far as they are large enough."""

    def shaft_of(link: str) -> float:
        return float((bores or {}).get(link, shaft_radius))

    return [*gear_wheels(sweep, shaft_of), *rolling_wheels(sweep, shaft_of)]
