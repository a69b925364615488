"""Each spatial mechanism's solver, its cycle, and its motion over that."""

from __future__ import annotations

import math

import numpy as np

from ...continuation.cycle import Cycle
from ...continuation.cycle_search import find_cycle, shortened, widened
from ...continuation.positions import named_moments
from ...continuation.solved import Solved
from ...continuation.wording import departure, named
from ...maths import space
from ...maths.arrays import TURN, Array
from ...messages import message
from .motion import Motion
from .mount import TRAVELS
from .solver import Solver

_SAMPLES_A_TURN, _MOST_SAMPLES = 180, 5400
# In sizes. With a longer guide, the mechanism would be lost in its picture.
_FURTHEST_SLIDE = 1.5


def played_cycle(solver: Solver, *moments: float) -> Cycle:
    """A slide that runs off towards a limit is followed only so far, or else to a position that the
    view names, or to one of the `moments` by the laws' time."""
    view = solver.mechanism.view
    whole = find_cycle(solver, view.duration, _departure(solver))
    if not whole.is_limited:
        return whole

    def excess(times: Array) -> Array:
        travels = solver.states_at(times)[:, 0, :, TRAVELS]
        return space.length(travels - travels[0]).max(1) - _FURTHEST_SLIDE

    return widened(shortened(whole, excess), whole, [*moments, *named_moments(solver, whole, view)])


def _departure(solver: Solver) -> str:
    if not (limit := solver.dead_start):
        return ""
    # The fastest point tells apart the two branches that meet there.
    motion = solver.along(solver.track.approach(limit)[0][:1], solver.track.inward(limit))
    point = max(solver.mechanism.sketch, key=lambda name: space.length(motion.velocity(name)[0]))
    axis = int(np.abs(velocity := motion.velocity(point)[0]).argmax())
    toward = "−+"[int(velocity[axis] > 0)] + "xyz"[axis]
    way = message("It leaves with {point} moving toward {axis}", point=point, axis=toward)
    links = named(solver.system.names, solver.chain.grouping[limit.group])
    return departure(links, way, solver.mechanism.assembly)


def sweep_of(solver: Solver, cycle: Cycle) -> Motion:
    """The whole cycle, end included, finely enough to draw its paths."""
    sweep = cycle.motion(solver, np.linspace(0, cycle.duration, 2 * _SAMPLES_A_TURN + 1))
    fastest = max(space.length(sweep.omega(link)).mean() for link in solver.mechanism.links)
    if (turns := fastest * cycle.duration / TURN) <= 2.5:
        return sweep
    samples = min(_SAMPLES_A_TURN * math.ceil(turns), _MOST_SAMPLES)
    return cycle.motion(solver, np.linspace(0, cycle.duration, samples + 1))


_SOLVED = Solved(Solver, played_cycle)
solver_of, cycle_of = _SOLVED.solver_of, _SOLVED.cycle_of
