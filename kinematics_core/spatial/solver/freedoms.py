"""The motions that the pairs allow from a pose: those that go on, those that only begin, and those
that move nothing."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...maths import space
from ...maths.arrays import Array, Values
from ..constraints.body import Body
from .groups import TOLERANCE
from .system import System
from .whole import NO_RANK, Whole, null_space

# In radians or sizes: far enough for a freedom that only begins to show it, and near enough to stay
# on a branch. What is integrated is out by the square of it, so its start takes the shorter one.
_PUSH, _SHORT_PUSH = 0.05, 1e-3
# Of the push: what must be left of it once the loops are closed again.
_KEPT = 0.25
# Of the tolerance: what may be left of the equations after a push, if they are to hold all round.
_CLOSES = 0.05
_RANDOM_PUSHES = 6
# It keeps a redundant equation, which is slightly out beside the motion, from leading far away.
_DAMPING = 0.01


def free_motions(system: System, poses: Array, driven: bool = False) -> Array:
    """To first order, as rows of the unknowns of a `Whole`; if `driven`, with the drives held."""
    equations = [*system.equations, *system.drives] if driven else system.equations
    return null_space(Whole(system, equations).jacobians(poses[None])[0])


def redundancy(system: System, mobility: int) -> int:
    """How many constraints repeat what others do."""
    unknowns = Whole(system, []).group.unknowns
    return sum(equation.count for equation in system.equations) - (unknowns - mobility)


def neighbours(system: System, poses: Array, motions: Array, as_start: bool = False) -> Array:
    """Closed poses a little way along first-order motions, where those go on. They may be wanted
    `as_start` of a motion."""
    mixed = np.random.default_rng(0).normal(
        size=(_RANDOM_PUSHES * (len(motions) > 1), len(motions))
    )
    ways = np.concatenate([motions, -motions, mixed @ motions])
    push = _SHORT_PUSH if as_start and any(e.is_rate for e in system.equations) else _PUSH
    whole = Whole(system, system.equations)
    steps = push * ways / np.abs(ways).max(1, keepdims=True)
    closed, misfit = whole.closed(whole.moved(poses[None], steps), _DAMPING)
    has_moved = np.abs(whole.steps(closed, poses)).max(1) > _KEPT * push
    return closed[has_moved & (misfit < _CLOSES * TOLERANCE)]


def true_motions(system: System, poses: Array) -> Array:
    """Those first-order motions of a regular pose that go on."""
    if not len(motions := free_motions(system, poses)) or not redundancy(system, len(motions)):
        return motions
    if not len(beside := neighbours(system, poses, motions)):
        return motions[:0]
    steps = Whole(system, []).steps(beside, poses) @ motions.T
    _, values, right = np.linalg.svd(steps / np.linalg.norm(steps, axis=1, keepdims=True))
    return right[: (values > _KEPT).sum()] @ motions


def _columns(rate: Values, unknowns: int) -> Array:
    """A rate of one frame as [xyz, unknown]."""
    return np.zeros((3, unknowns)) if rate is None else rate[..., 0]


def moved_links(system: System, poses: Array, motions: Array) -> list[int]:
    bodies = Whole(system, []).at(poses[None]).bodies

    def moves(*rates: Values) -> bool:
        sizes = (np.abs(_columns(rate, motions.shape[1]) @ motions.T) for rate in rates)
        return any(size.max(initial=0) > NO_RANK**0.5 for size in sizes)

    found = [k for k in system.mounts if moves(*bodies[k].linear, *bodies[k].angular)]
    found += [k for k, rod in system.rods.items() if moves(*(e.at(bodies)[1] for e in rod.ends))]
    return sorted(found)


def stop_idle_spins(system: System, poses: Array) -> dict[int, Array]:
    """A link that turns freely about a point of its own may be able to spin without moving any
    point or drive. Each such freedom gets an equation. Gives the axis, in its own frame, of each
    link that one of them would turn."""
    mechanism, stopped = system.mechanism, {spin.equation for spin in system.spins}
    pivoted = dict.fromkeys(system.number(k) for pair in mechanism.pairs for k in pair.pivots)
    if not (candidates := [link for link in pivoted if link in system.mounts]):
        return {}
    others = [equation for equation in system.equations if equation not in stopped]
    state = Whole(system, [*others, *system.drives]).at(poses[None])
    unknowns = state.jacobian.shape[1]
    held = [
        _columns(system.point(system.names[link], point).at(state.bodies)[1], unknowns)
        for link in system.mounts
        for point in mechanism.links[system.names[link]].shape
    ]
    idle = null_space(np.concatenate([np.nan_to_num(state.jacobian[..., 0]), *held]))
    axes = {k: axis for k in system.mounts for axis in _spin_axes(state.bodies[k], idle)}
    for link in sorted(candidates, key=lambda k: all(spin.link != k for spin in system.spins)):
        if not any(spin.link == link for spin in system.spins):
            for axis in _spin_axes(state.bodies[link], idle):
                system.stop_spin(link, axis)
        if len(idle):
            idle = null_space(_columns(state.bodies[link].angular[0], unknowns) @ idle.T) @ idle
    return axes


def _spin_axes(body: Body, motions: Array) -> Iterator[Array]:
    if len(motions) and body.pose.rotation is not None:
        directions, values, _ = np.linalg.svd(
            _columns(body.angular[0], motions.shape[1]) @ motions.T
        )
        for direction in directions.T[: (values > NO_RANK**0.5).sum()]:
            yield space.unit(direction @ body.pose.rotation[..., 0])
