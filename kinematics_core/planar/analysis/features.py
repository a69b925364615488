"""What happens over a planar mechanism's cycle."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...analysis import features
from ...analysis.features import Travel
from ...continuation.cycle import Cycle
from ...maths.arrays import Array
from ...maths.plane import cross, dot, unit
from ..model.mechanism import Mechanism
from ..solver.groups import freedoms
from ..solver.motion import Motion
from ..solver.solver import Solver
from .cycle import sweep_of
from .gearing import Engagement, engagements
from .kinds import LinkKind, kind_of

# Relative to the speed: rates across a change point are good to this.
_STRAIGHT = 1e-7


class Features(features.Features[Motion]):
    solver: Solver
    mechanism: Mechanism

    def _sweep_of(self, cycle: Cycle) -> Motion:
        return sweep_of(self.solver, cycle)

    @cached_property
    def kinds(self) -> dict[str, LinkKind]:
        return {name: kind_of(self.survey, name) for name in self.mechanism.links}

    @cached_property
    def engagements(self) -> list[Engagement]:
        names = self.solver.system.names
        order = [
            names[0],
            *(names[link] for group in self.solver.chain.groups for link in group.links),
        ]
        return engagements(self.sweep, order)

    def slide_direction(self, link: str) -> complex | None:
        """The direction of a link that translates along a straight line."""
        velocity = self.sweep.of_link(link).base[1]
        main = complex(unit(velocity[np.abs(velocity).argmax()]))
        straight = np.abs(cross(main, velocity)).max() < _STRAIGHT * np.abs(velocity).max()
        return main if straight and self.kinds[link] == "translation" else None

    def _travels(self, link: str) -> Iterator[Travel[Motion]]:
        if self.kinds[link] == "rocking":
            yield _swing(link)
        elif (direction := self.slide_direction(link)) is not None:
            yield Travel(
                link,
                False,
                lambda motion: dot(motion.of_link(link).base[0], direction),
                lambda motion: dot(motion.of_link(link).base[1], direction) / self.mechanism.size,
            )

    def swings_in_passing(self) -> Iterator[Travel[Motion]]:
        return (_swing(link) for link, kind in self.kinds.items() if kind == "general")

    def _branches_at(self, poses: Array) -> bool:
        system = self.solver.system
        everything = system.equations(system.moving, {0})
        return bool(len(freedoms(system, system.moving, everything, system.posed(poses))))


def _swing(link: str) -> Travel[Motion]:
    return Travel(link, True, lambda motion: motion.angle(link), lambda motion: motion.omega(link))
