"""The frames of a Denavit–Hartenberg chain, and the joint variables that close it as a loop.

A chain is an array [row, (a, α, d, θ)] in lengths and radians; several may stand on earlier axes.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...maths import space
from ...maths.arrays import TURN, Array

A, ALPHA, D, THETA = range(4)
# In radians or sizes. An overconstrained loop that misses by more would not move.
CLOSED = 1e-13
# Of the Jacobian's singular values: those below count as a freedom. They are only as small as the
# root of the miss where branches cross.
_FREE = 1e-5
_STARTS, _MOST_STEPS = 48, 80
# Decimals to which closures are compared, so that rounding does not choose between equals.
_DECIMALS = 5


def _screw(axis: int, travel: Array, angle: Array) -> Array:
    """The matrix of a travel along a coordinate axis, and a turn about it."""
    i, j = (axis + 1) % 3, (axis + 2) % 3
    made = np.zeros((*travel.shape, 4, 4)) + np.eye(4)
    made[..., i, i] = made[..., j, j] = np.cos(angle)
    made[..., j, i], made[..., i, j], made[..., axis, 3] = np.sin(angle), -np.sin(angle), travel
    return made


def frames(chain: Array, is_modified: bool) -> Array:
    """The matrices T₀ = 1 to Tₙ. Each row adds Z(d, θ)·X(a, α) or, if modified, X(a, α)·Z(d, θ),
    where Z and X are screws along those axes."""
    x, z = _screw(0, chain[..., A], chain[..., ALPHA]), _screw(2, chain[..., D], chain[..., THETA])
    found = [np.zeros((*chain.shape[:-2], 4, 4)) + np.eye(4)]
    for step in np.moveaxis(x @ z if is_modified else z @ x, -3, 0):
        found.append(found[-1] @ step)
    return np.stack(found, -3)


def joint_frames(every: Array, is_modified: bool) -> Array:
    """For each row, that of the `frames` whose z is its joint's axis."""
    return every[..., 1:, :, :] if is_modified else every[..., :-1, :, :]


@dataclass(frozen=True)
class Variable:
    """The θ or d of a row. A screw's θ also brings an `advance` of d in each radian."""

    row: int
    column: int
    advance: float = 0.0
    # Whether the table gives a value, which the closed loop should stay near.
    is_given: bool = False


@dataclass(frozen=True)
class Closure:
    """The nearest that a loop comes to closing: its last frame is a `gap` from its first, and
    turned by a `tilt`."""

    chain: Array
    gap: float
    tilt: float
    closes: bool
    moves: bool


def closure(chain: Array, is_modified: bool, free: list[Variable], held: list[Variable]) -> Closure:
    """Of the closures that move, one off any crossing of branches, and nearest to the given values.
    Lengths are counted in the longest of the table."""
    size = float(np.abs(chain[:, [A, D]]).max()) or 1.0
    scale = np.array([size, 1, size, 1])
    loop, every = _Loop(chain / scale, is_modified, free, size), free + held
    changes, misses = loop.solved()
    chains = loop.changed(changes)
    closes = misses <= CLOSED * np.maximum(1, np.abs(chains[..., D]).max(1))
    jacobians = _Loop(chain / scale, is_modified, every, size).at(chains)[1]
    freedoms = len(every) - (np.linalg.svd(jacobians, compute_uv=False) > _FREE).sum(1)
    distances = np.abs(changes) ** 2 @ np.array([1.0 if v.is_given else 1e-3 for v in free])
    rank = np.where(freedoms, freedoms, len(every) + 1)
    best = np.lexsort((distances.round(_DECIMALS), rank, np.where(closes, 0, misses)))[0]
    last = frames(chains[best], is_modified)[-1]
    half_sine = np.linalg.norm(last[:3, :3] - np.eye(3)) / np.sqrt(8)
    gap, tilt = size * space.length(last[:3, 3]), 2 * np.arcsin(min(half_sine, 1))
    return Closure(
        chains[best] * scale, float(gap), float(tilt), bool(closes[best]), bool(freedoms[best])
    )


class _Loop:
    def __init__(
        self, chain: Array, is_modified: bool, variables: list[Variable], size: float
    ) -> None:
        self.chain, self.is_modified = chain, is_modified
        # What each variable adds to the chain.
        self.effects = np.zeros((len(variables), *chain.shape))
        for effect, variable in zip(self.effects, variables, strict=True):
            effect[variable.row, D] = variable.advance / size
            effect[variable.row, variable.column] = 1
        self.winds = np.array([v.column == THETA and not v.advance for v in variables], bool)

    def changed(self, changes: Array) -> Array:
        return self.chain + np.tensordot(changes, self.effects, 1)

    def at(self, chains: Array) -> tuple[Array, Array]:
        """The twelve entries of Tₙ − 1, and their derivatives. For a joint along z through o, a
        column c of Tₙ changes by z × c with θ, its place p by z × (p − o) with θ and by z with
        d."""
        every = frames(chains, self.is_modified)
        joints, last = joint_frames(every, self.is_modified), every[:, -1, :3].swapaxes(1, 2)
        z, is_place = joints[:, :, None, :3, 2], np.eye(4)[3][:, None]
        turned = np.cross(z, last[:, None] - is_place * joints[:, :, None, :3, 3])
        jacobian = np.einsum("srci,vr->sciv", turned, self.effects[..., THETA])
        jacobian += np.einsum("srci,vr->sciv", is_place * z, self.effects[..., D])
        residual = (last - np.eye(4)[:, :3]).reshape(len(chains), 12)
        return residual, jacobian.reshape(len(chains), 12, len(self.effects))

    def solved(self) -> tuple[Array, Array]:
        """The changes of the variables and the misses that are left, by Levenberg and Marquardt's
        method from the table's own values and from others all round."""
        count = len(self.effects)
        changes = np.random.default_rng(0).uniform(-np.pi, np.pi, (_STARTS, count))
        changes *= np.linspace(0, 2, _STARTS).clip(max=1)[:, None]
        residual, jacobian = self.at(self.changed(changes))
        misses, damping = np.linalg.norm(residual, axis=1), np.ones(_STARTS)
        for _ in range(_MOST_STEPS if count else 0):
            u, s, vt = np.linalg.svd(jacobian, full_matrices=False)
            gains = s / (s**2 + (damping * misses.clip(CLOSED, 1) ** 2)[:, None])
            tried = changes - np.einsum("skv,sk,smk,sm->sv", vt, gains, u, residual)
            tried = np.where(self.winds, tried - TURN * np.round(tried / TURN), tried)
            new_residual, new_jacobian = self.at(self.changed(tried))
            better = np.linalg.norm(new_residual, axis=1) < misses
            changes[better], residual[better] = tried[better], new_residual[better]
            jacobian[better], misses = new_jacobian[better], np.linalg.norm(residual, axis=1)
            damping *= np.where(better, 0.3, 10)
            if ((damping > 1e4) | ((misses < CLOSED) & ~better)).all():
                break
        return changes, misses
