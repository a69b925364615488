"""From the sketch to an exact pose in which the drives determine the motion."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...continuation.guesses import Poses
from ...errors import MotionError
from ...maths.arrays import Array
from ..constraints.equations import Equation
from . import faults
from .chain import SpatialChain
from .freedoms import free_motions, neighbours, redundancy, stop_idle_spins, true_motions
from .groups import TOLERANCE, Group
from .poses import JointSpace
from .splitting import needed_equations, split
from .system import System
from .whole import Whole

# In radians or sizes: how far to shake a sketch that does not close as it stands.
_SHAKES = np.repeat([0.03, 0.2, 0.6], 6)
# Decimals to which branches are compared, so that rounding does not choose between equals.
_DECIMALS = 7


@dataclass(frozen=True)
class Assembly:
    """`poses` are exact and regular, with the drives at `inputs`. Those are 0 unless the sketch is
    singular."""

    chain: SpatialChain
    poses: Array
    inputs: Array
    # The links whose spin moves no point, with its axis in their own frames.
    idle: Mapping[int, Array]


def assemble(system: System) -> Assembly:
    drawn = _closed_as_drawn(system)
    idle = stop_idle_spins(system, drawn)
    space = JointSpace(system, idle)
    poses = _regular(system, drawn, space)
    inputs = np.zeros(len(system.drives))
    if poses is not drawn:
        inputs = Whole(system, system.drives).at(poses[None]).residual[:, 0]
    return Assembly(SpatialChain(system, split(system, poses), space), poses, inputs, idle)


def _closed_as_drawn(system: System) -> Array:
    """With the drives held, and if they can be, the wheels too."""
    sketch = system.as_drawn()
    _mesh_teeth(system, sketch)
    spins = {spin.equation for spin in system.spins}
    tied = [each for each in system.equations if each not in spins]
    placing = [each for each in tied if not each.is_rate and not each.is_phase]
    for equations in (tied, placing) if placing != tied else (tied,):
        poses, misfit = _closed(system, [*equations, *system.drives], sketch)
        if misfit <= TOLERANCE:
            _mesh_teeth(system, poses)
            return poses
    free, misfit = _closed(system, placing, sketch)
    if misfit <= TOLERANCE and system.drives:
        # One drive too many is enough to keep a rough sketch from closing.
        _mesh_teeth(system, free)
        stop_idle_spins(system, free)
        if len(true_motions(system, free)) < len(system.drives):
            raise MotionError(faults.not_determined(system, free, free))
    raise MotionError(faults.cannot_assemble(system, [*placing, *system.drives], poses))


def _closed(system: System, equations: list[Equation], sketch: Array) -> tuple[Array, float]:
    """A sketch that is drawn straight may have to be shaken before it will bend."""
    whole = Whole(system, equations)
    poses, misfit = whole.closed(sketch[None])
    if misfit[0] > TOLERANCE:
        noise = np.random.default_rng(0).normal(size=(len(_SHAKES), whole.group.unknowns))
        shaken, misfits = whole.closed(whole.moved(sketch[None], noise * _SHAKES[:, None]))
        if (closes := misfits <= TOLERANCE).any():
            distances = np.linalg.norm(whole.steps(shaken[closes], sketch), axis=1)
            return shaken[closes][distances.round(_DECIMALS).argmin()], 0.0
    return poses[0], float(misfit[0])


def _mesh_teeth(system: System, poses: Array) -> None:
    if phases := [each for each in system.equations if each.is_phase]:
        for equation, miss in zip(
            phases, Whole(system, phases).at(poses[None]).residual, strict=True
        ):
            system.set_phase(equation, equation.constant + float(miss[0]))


def _regular(system: System, drawn: Array, space: JointSpace) -> Array:
    """The drawn pose or, if that is singular, one beside it. A pose has freedoms that lead nowhere
    only where some constraints are redundant."""
    drives = len(system.drives)

    def is_determined(poses: Array) -> bool:
        mobility = len(free_motions(system, poses))
        return mobility == drives > 0 and not len(free_motions(system, poses, driven=True))

    if is_determined(drawn) and len(true_motions(system, drawn)) == drives:
        return drawn
    motions = free_motions(system, drawn)
    beside = neighbours(system, drawn, motions, as_start=True) if len(motions) else drawn[:0]
    regular = [poses for poses in beside if is_determined(poses)]
    if regular and redundancy(system, drives):
        regular = [poses for poses in regular if len(true_motions(system, poses)) == drives]
    if regular:
        return _most_even(system, np.array(regular), space)
    usual = min(beside, key=lambda poses: len(free_motions(system, poses)), default=drawn)
    raise MotionError(faults.not_determined(system, drawn, usual))


def _most_even(system: System, poses: Array, space: JointSpace) -> Array:
    """Of several branches, the one whose joints move most evenly: the parallelogram, and not the
    crossed one."""
    group = Group(list(system.mounts.values()), needed_equations(system), system.driven_freedoms())
    chain = SpatialChain(system, [group], space)
    inputs = [(values, 1.0, 0.0) for values in Whole(system, system.drives).at(poses).residual]
    states = chain.table(chain.solve(inputs, Poses(poses), None), len(poses))[0]
    unevenness = np.abs(states[:, 2]).sum((1, 2))
    return poses[np.nan_to_num(unevenness, nan=np.inf).round(_DECIMALS).argmin()]
