"""All of a mechanism's equations at once, for a few poses that may be singular or out of joint."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...continuation.guesses import Poses
from ...maths import quaternions
from ...maths.arrays import Array
from ..constraints.equations import Equation
from .groups import Group, Linearised, Moving
from .mount import QUATERNION, ROW
from .system import System

# A singular value of a Jacobian that counts as 0. Closing a shaky pose leaves the square root of
# the rounding, which is well below this.
NO_RANK = 1e-6
# In radians or sizes: a longer step might leave the branch nearest to the sketch.
_LONGEST_STEP = 0.25
# Likewise: a residual that is only rounding, and a step that leads nowhere.
_ROUNDING, _NO_STEP = 2e-15, 1e-12
_MOST_STEPS = 80
# Of the residual: the damping after a first bad step, and how it changes with later ones.
_FIRST_DAMPING, _MORE_DAMPING, _LESS_DAMPING = 1e-2, 8.0, 0.2


class Whole:
    """Every joint's coordinate is an unknown. Poses are [frame, link], and `inputs` are the values
    that any drives among the `equations` are held at."""

    def __init__(
        self, system: System, equations: Sequence[Equation], inputs: Array | None = None
    ) -> None:
        self.system, self.equations = system, equations
        self.group = Group(list(system.mounts.values()), equations, {})
        held = np.zeros(len(system.drives)) if inputs is None else inputs
        self._inputs = [(value, 0.0, 0.0) for value in held]

    def at(self, poses: Array) -> Linearised:
        values = self.group.guessed(Poses(poses), self._inputs)
        with np.errstate(all="ignore"):
            return self.group.linearised(Moving(), values, self._inputs, len(poses))

    def jacobians(self, poses: Array) -> Array:
        """[frame, row, unknown]."""
        return np.nan_to_num(np.moveaxis(self.at(poses).jacobian, 2, 0))

    def moved(self, poses: Array, steps: Array) -> Array:
        """By steps[frame, unknown]."""
        values = self.group.moved(self.group.guessed(Poses(poses), self._inputs), steps.T)
        made = np.zeros((len(steps), 1, len(self.system.names), ROW))
        for link, mount in self.system.mounts.items():
            mount.write([values[link]], made[:, :, link])
        return made[:, 0]

    def steps(self, poses: Array, start: Array) -> Array:
        """Those that lead from one pose to others nearby."""
        found = np.zeros((len(poses), self.group.unknowns))
        for link, mount in self.system.mounts.items():
            slots = self.group.slots[link]
            found[:, np.array(slots[: len(mount.columns)], int)] = (poses - start)[
                :, link, mount.columns
            ]
            if mount.is_spherical:
                back = quaternions.conjugate(start[link, QUATERNION])
                found[:, slots[-1]] = (
                    2 * quaternions.product(poses[:, link, QUATERNION], back)[:, 1:]
                )
        return found

    def closed(self, poses: Array, damping: float = 0.0) -> tuple[Array, Array]:
        """The nearest poses that fit best, and the size of what is left of their equations, by the
        method of Levenberg and Marquardt: x ← x − (JᵀJ + μ|f|)⁻¹Jᵀf. μ is at least `damping`."""
        best, misfit = poses, np.full(len(poses), np.inf)
        if not self.equations or not self.group.unknowns:
            return poses, np.linalg.norm(self.at(poses).residual, axis=0)
        extra, jacobian, residual = np.zeros(len(poses)), np.zeros(()), np.zeros(())
        for _ in range(_MOST_STEPS):
            state = self.at(poses)
            size = np.linalg.norm(state.residual, axis=0)
            is_better = size < misfit
            misfit = np.where(is_better, size, misfit)
            best = np.where(is_better[:, None, None], poses, best)
            jacobian = np.where(is_better, np.nan_to_num(state.jacobian), jacobian)
            residual = np.where(is_better, state.residual, residual)
            extra = np.where(
                is_better, extra * _LESS_DAMPING, np.maximum(extra * _MORE_DAMPING, _FIRST_DAMPING)
            )
            if (misfit < _ROUNDING).all():
                break
            left, values, right = np.linalg.svd(np.moveaxis(jacobian, 2, 0), full_matrices=False)
            stiffness = ((damping + extra) * np.minimum(misfit, 1))[:, None] + _ROUNDING**1.5
            along = np.einsum("nmk,mn->nk", left, residual) * values / (values**2 + stiffness)
            step = -np.einsum("nk,nku->nu", along * (values > _ROUNDING**0.6), right)
            longest = np.abs(step).max(1, keepdims=True)
            if (longest < _NO_STEP).all():
                break
            poses = self.moved(best, step / np.maximum(longest / _LONGEST_STEP, 1))
        return best, misfit

    def gaps(self, poses: Array) -> Array:
        """What is left of each equation, in one pose. That of a single row keeps its sign."""
        state = self.at(poses[None])
        parts = np.split(state.residual[:, 0], np.cumsum(state.rows)[:-1])
        return np.array([part[0] if len(part) == 1 else np.linalg.norm(part) for part in parts])


def null_space(matrix: Array, least: float = NO_RANK) -> Array:
    """As orthonormal rows."""
    if not matrix.size:
        return np.eye(matrix.shape[1])
    _, values, right = np.linalg.svd(matrix)
    return right[(values > least).sum() :]
