"""All the wheels of a mechanism."""

from __future__ import annotations

import numpy as np

from ....maths import space
from ....maths.arrays import Array
from ....spatial.pairs.gear import Gear
from ....spatial.pairs.roll import Roll
from ....spatial.solver.motion import Motion
from ...shells import revolved
from ...solids.parts import OWN
from .wheel import Wheel


def make_wheels(sweep: Motion, shaft_radius: float) -> list[Wheel]:
    """Plain blanks, bored for shafts of that radius."""
    links, found = sweep.mechanism.links, {}

    def blank(link: str, centre: Array, axis: Array, radius: float, mate: str) -> None:
        bore, half = min(shaft_radius, 0.5 * radius), 0.15 * radius
        profile = np.array([bore, radius, radius, bore]) + 1j * half * np.array([-1, -1, 1, 1])
        shell = revolved(profile, f"{OWN}.enamel").placed(centre, space.axes_about(axis))
        wheel = Wheel(link, centre, axis, (shell,), profile, (-half, half), bore, (mate,))
        found[link, *centre] = wheel

    for pair in sweep.mechanism.pairs:
        if isinstance(pair, Roll):
            centre = links[pair.links[0]].shape[pair.centre]
            blank(pair.links[0], centre, pair.axis, pair.radius, pair.links[1])
        elif isinstance(pair, Gear):
            for side, link in enumerate(pair.links):
                share = 0.8 * pair.teeth[side] / sum(pair.teeth)
                centre = links[link].shape[pair.centres[side]]
                blank(link, centre, pair.axes[side], share * pair.distance, pair.links[1 - side])
    return list(found.values())
