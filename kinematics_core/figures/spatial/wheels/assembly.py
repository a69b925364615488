"""All the wheels of a mechanism."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

from ....messages import Message, message
from ....spatial.analysis.gearing import engagements
from ....spatial.model.mechanism import Mechanism
from ....spatial.pairs.gear import Gear
from ....spatial.pairs.roll import Roll
from ....spatial.solver.motion import Motion
from ....spatial.solver.solved import cycle_of, solver_of, sweep_of
from .gears import gear_wheels
from .rolling import Rolling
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


@lru_cache(maxsize=4)
def wheel_faults(mechanism: Mechanism) -> tuple[Message, ...]:
    """Where they cannot be drawn as the file has them. The panel asks at every redraw."""
    if not any(isinstance(pair, Gear | Roll) for pair in mechanism.pairs):
        return ()
    sweep = sweep_of(solver_of(mechanism), cycle_of(mechanism))
    faults: list[Message] = []
    for each in engagements(sweep):
        faults += each.faults
        if (ratio := each.mesh.contact_ratio) is not None and ratio < 1:
            faults.append(
                message(
                    "the teeth of {first} and {second} lose contact at times: their contact ratio "
                    "is {ratio:.3g}",
                    first=each.pair.links[0],
                    second=each.pair.links[1],
                    ratio=ratio,
                )
            )
    rollings = (Rolling(sweep, pair) for pair in mechanism.pairs if isinstance(pair, Roll))
    return (*faults, *(fault for each in rollings for fault in each.faults))
