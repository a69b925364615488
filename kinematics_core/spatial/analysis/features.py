"""What happens over a spatial mechanism's cycle."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...analysis import features
from ...analysis.features import Travel
from ...continuation.cycle import Cycle
from ...maths.arrays import TURN, Array
from ..model.mechanism import Mechanism
from ..solver.freedoms import free_motions
from ..solver.motion import Motion
from ..solver.solved import sweep_of
from ..solver.solver import Solver
from .kinds import LinkKind, Movement, movement_of, turn_since

# In turns: clear of one, as the samples of a cycle give it.
_MORE_THAN_A_TURN = 1.001


class Features(features.Features[Motion]):
    solver: Solver
    mechanism: Mechanism

    def _sweep_of(self, cycle: Cycle) -> Motion:
        return sweep_of(self.solver, cycle)

    @cached_property
    def movements(self) -> dict[str, Movement]:
        found = {name: movement_of(self.survey.sweep, name) for name in self.mechanism.links}
        for name, its in found.items():
            if its.kind == "rotation" and not self._goes_round(name, its.direction):
                found[name] = replace(its, kind="rocking")
        return found

    @cached_property
    def kinds(self) -> dict[str, LinkKind]:
        return {name: its.kind for name, its in self.movements.items()}

    def _is_read_within_a_turn(self, drive: int) -> bool:
        """The turns of a screw, of a worm, or of a handle that is wound up and back, tell positions
        apart."""
        own = self.mechanism.drives[drive]
        comes_round = bool(own.pair and own.pair.returns) and own.law.drift != 0
        is_one_turn = bool(np.ptp(self.sweep.drives[drive][0]) < _MORE_THAN_A_TURN * TURN)
        comes_round &= self.cycle.kind == "once" or (self.cycle.kind == "periodic" and is_one_turn)
        return comes_round and super()._is_read_within_a_turn(drive)

    def _swing(self, link: str, axis: Array) -> Travel[Motion]:
        first = self.sweep.rotation(link)[0]
        return Travel(
            link,
            True,
            lambda motion: np.degrees(turn_since(motion, link, axis, first)),
            lambda motion: motion.omega(link) @ axis,
        )

    def _slide(self, link: str, axis: Array) -> Travel[Motion]:
        return Travel(
            link,
            False,
            lambda motion: motion.of_link(link).base[0] @ axis,
            lambda motion: motion.of_link(link).base[1] @ axis / self.mechanism.size,
        )

    def _goes_round(self, link: str, axis: Array | None) -> bool:
        assert axis is not None
        swing = self._swing(link, axis)
        return self.survey.goes_round(swing.value, swing.rate)

    def _travels(self, link: str) -> Iterator[Travel[Motion]]:
        kind, axis = self.kinds[link], self.movements[link].direction
        if axis is not None and kind in ("translation", "helical", "cylindrical"):
            yield self._slide(link, axis)
        rocks = kind == "rocking" or (kind == "cylindrical" and not self._goes_round(link, axis))
        if axis is not None and rocks:
            yield self._swing(link, axis)

    def swings_in_passing(self) -> Iterator[Travel[Motion]]:
        for link, its in self.movements.items():
            if its.direction is not None and its.point is None and its.kind != "translation":
                yield self._swing(link, its.direction)

    def _branches_at(self, poses: Array) -> bool:
        return bool(len(free_motions(self.solver.system, poses[0], driven=True)))
