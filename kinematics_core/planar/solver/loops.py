"""Any group of links, by Newton's method over all frames at once."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...maths.arrays import Array, Jet, Values
from ...maths.plane import heading
from ..constraints.body import Bodies, Body
from ..constraints.equations import Equation
from ..constraints.measures import Site
from .guesses import Guess
from .system import System

# Newton's method needs a handful from a sound guess. In a sequence, frames that are still open
# after `_PATIENCE` lie beyond a limit, and are given up.
_MAX_ITERATIONS, _PATIENCE = 40, 5
# In radians or sizes: a longer step might land on another assembly.
_LONGEST_STEP = 0.5
# Relative to the coordinates: a step or a residual that is only rounding; and a last step that
# still leaves the pose within its tolerance.
_STEP_ROUNDING, _RESIDUAL_ROUNDING, _LAST_STEP = 1e-13, 2e-15, 1e-10
# For `settle`, which near a double root only halves its error in a step.
_MAX_SETTLING = 300
# The damping starts light, and at the most the steps have stopped. Its floor keeps the matrix
# regular where there are freedoms left.
_DAMPING, _LEAST_DAMPING, _MOST_DAMPING, _DAMPING_FLOOR = 1e-2, 1e-6, 1e6, 1e-13
# A sum of squared residuals that is only rounding, and the least share of it that counts as a gain.
_NO_COST, _GAIN = 1e-28, 1e-9


class Loops:
    """The equations of some links, in as few unknowns as pins allow: a link that hangs by a pin
    from an earlier one has only its turn left to find. With `hang=False`, every link keeps all
    three of its coordinates."""

    def __init__(
        self, system: System, links: Sequence[int], equations: Sequence[Equation], hang: bool = True
    ) -> None:
        self.system = system
        self.equations = list(equations)
        # In order of placing: each link's own anchor, and the site that it hangs from.
        self.tree: dict[int, tuple[complex, Site | None]] = {}
        waiting = dict.fromkeys(links)
        while waiting:
            link, anchor, parent = self._next_link(waiting, hang)
            self.tree[link] = anchor, parent
            del waiting[link]
        self.columns: dict[int, int] = {}
        self.unknowns = 0
        for link, (_, parent) in self.tree.items():
            self.unknowns += 1 if parent else 3
            self.columns[link] = self.unknowns - 1
        self.rows = sum(equation.rows for equation in self.equations)

    def _next_link(self, waiting: dict[int, None], hang: bool) -> tuple[int, complex, Site | None]:
        for equation in self.equations if hang else ():
            if pin := equation.pin:
                for own, other in ((pin.end, pin.start), (pin.start, pin.end)):
                    if own.link in waiting and other.link not in waiting:
                        self.equations.remove(equation)
                        return own.link, own.point, other
        link = next(iter(waiting))
        return link, self.system.anchors[link], None

    def coordinates(self, guess: Guess) -> Array:
        """The unknowns of the guessed poses, as [unknown, frame]."""
        poses = [guess.pose(link)[:, 2 if tie[1] else 0 :] for link, tie in self.tree.items()]
        return np.concatenate(poses, 1).T.copy()

    def place(self, bodies: Bodies, x: Array) -> None:
        """Put the links at rest at the coordinates x."""
        for link, (anchor, parent) in self.tree.items():
            column = self.columns[link]
            base = parent.place(bodies) if parent else x[column - 2] + 1j * x[column - 1]
            bodies[link] = Body(anchor, (base, 0j, 0j), heading(x[column]), 0.0, 0.0, x[column])

    def _move(self, bodies: Bodies, first: Array, second: Array) -> None:
        """Give the placed links the first and second rates of their coordinates."""
        for link, (anchor, parent) in self.tree.items():
            column, placed = self.columns[link], bodies[link]
            if parent:
                base = parent.at(bodies)
            else:
                rates = (x[column - 2] + 1j * x[column - 1] for x in (first, second))
                base = (placed.base[0], next(rates), next(rates))
            bodies[link] = Body(
                anchor, base, placed.arm, first[column], second[column], placed.angle
            )

    def linearise(self, bodies: Bodies, inputs: Sequence[Jet], count: int) -> tuple[Array, Array]:
        """The residual[row, frame] and the Jacobian[row, unknown, frame]."""
        residual = np.empty((self.rows, count))
        jacobian = np.zeros((self.rows, self.unknowns, count))
        row = 0
        for equation in self.equations:
            value, wrenches = equation.linearise(bodies, inputs)
            rows = jacobian[row : row + equation.rows]
            residual[row] = value.real
            if len(rows) == 2:
                residual[row + 1] = value.imag
            for wrench in wrenches:
                self._add_wrench(rows, bodies, *wrench)
            row += len(rows)
        return residual, jacobian

    def _add_wrench(
        self, rows: Array, bodies: Bodies, link: int, place: Values, force: Values, couple: Values
    ) -> None:
        # The force passes up the tree through the pins; a couple stays with its own link.
        while link in self.tree:
            column, base, parent = self.columns[link], bodies[link].base[0], self.tree[link][1]
            # The real part is the force's moment; the imaginary part, for a pin's second row, is
            # the moment of the force turned by 90°.
            moment = couple if place is base else (place - base) * (1j * force.conjugate()) + couple
            rows[0, column] += moment.real
            if len(rows) == 2:
                rows[1, column] += moment.imag
            if parent is None:
                rows[0, column - 2] += force.real
                rows[-1, column - 1] += force.real if len(rows) == 2 else force.imag
                return
            link, place, couple = parent.link, base, 0.0

    def _rates(self, order: int, bodies: Bodies, inputs: Sequence[Jet], count: int) -> Array:
        rates = np.empty((self.rows, count))
        row = 0
        for equation in self.equations:
            value = equation.rate(order, bodies, inputs)
            rates[row] = value.real
            if equation.pin:
                rates[row + 1] = value.imag
            row += equation.rows
        return rates

    def solve(self, bodies: Bodies, inputs: Sequence[Jet], sign: Values, guess: Guess) -> Values:
        """For the equations f(x) = 0 with the Jacobian J, repeat x ← x − J⁺f. Then ẋ = −J⁺ḟ₀ and
        ẍ = −J⁺f̈₀, where ḟ₀ is f's rate with ẋ = 0, and f̈₀ its second rate with ẍ = 0. Returns
        √det(JᵀJ)."""
        x = self.coordinates(guess)
        count = x.shape[1]
        for iteration in range(_MAX_ITERATIONS):
            self.place(bodies, x)
            residual, jacobian = self.linearise(bodies, inputs, count)
            inverse, determinant = _inverted(jacobian)
            step = _apply(inverse, residual)
            length = np.abs(step).max(0)
            magnitude = 1 + np.abs(x).max(0)
            misfit = np.abs(residual).max(0)
            unsettled = (length > _STEP_ROUNDING * magnitude) & (
                misfit > _RESIDUAL_ROUNDING * magnitude
            )
            hopeless = guess.in_sequence and iteration >= _PATIENCE and not unsettled[0]
            if hopeless or iteration == _MAX_ITERATIONS - 1 or not unsettled.any():
                break
            x = x - step / np.maximum(1, length / _LONGEST_STEP)
        failed = ~(misfit <= self.system.tolerance * magnitude) | (
            unsettled & (length > _LAST_STEP)
        )
        if failed.any():
            self.place(bodies, np.where(failed, np.nan, x))
        zero = np.zeros_like(x)
        self._move(bodies, zero, zero)
        first = -_apply(inverse, self._rates(1, bodies, inputs, count))
        self._move(bodies, first, zero)
        self._move(bodies, first, -_apply(inverse, self._rates(2, bodies, inputs, count)))
        return np.where(failed, np.nan, determinant)

    def settle(self, bodies: Bodies, inputs: Sequence[Jet], guess: Guess) -> Array:
        """Close the equations as nearly as can be, moving as little as possible from the guess
        (Levenberg–Marquardt): x ← x − (JᵀJ + λ|f|·I)⁻¹Jᵀf, with the damping λ.
        Returns what is left of each equation, as [equation, frame]."""
        x = self.coordinates(guess)
        count = x.shape[1]
        self.place(bodies, x)
        if not self.rows:
            return np.zeros((0, count))
        residual, jacobian = self.linearise(bodies, inputs, count)
        damping = np.full(count, _DAMPING)
        for _ in range(_MAX_SETTLING):
            cost = (residual**2).sum(0)
            if not np.any((cost > _NO_COST) & (damping < _MOST_DAMPING)):
                break
            matrix = np.nan_to_num(jacobian).transpose(2, 0, 1)
            transposed = matrix.transpose(0, 2, 1)
            weight = (damping * np.sqrt(np.nan_to_num(cost)) + _DAMPING_FLOOR)[:, None, None]
            normal = transposed @ matrix + weight * np.eye(self.unknowns)
            trial = x - np.linalg.solve(normal, transposed @ residual.T[..., None])[..., 0].T
            self.place(bodies, trial)
            new_residual, new_jacobian = self.linearise(bodies, inputs, count)
            better = (new_residual**2).sum(0) < cost * (1 - _GAIN)
            x, residual = np.where(better, trial, x), np.where(better, new_residual, residual)
            jacobian = np.where(better, new_jacobian, jacobian)
            damping = np.clip(damping * np.where(better, 0.3, 10), _LEAST_DAMPING, _MOST_DAMPING)
        self.place(bodies, x)
        starts = np.cumsum([0, *(equation.rows for equation in self.equations[:-1])])
        return np.sqrt(np.add.reduceat(residual**2, starts))


def _apply(matrix: Array, vector: Array) -> Array:
    return np.einsum("ijn,jn->in", matrix, vector)


def _inverted(jacobian: Array) -> tuple[Array, Array]:
    """The (least-squares) inverse of each frame's matrix, and the size of its determinant.

    By modified Gram–Schmidt across all frames at once: for small matrices that is several times
    faster than LAPACK frame by frame, needs no pivoting, and takes redundant rows as they come.
    """
    rows, unknowns, count = jacobian.shape
    # Below each column rides the combination of the original columns that it has become.
    work = np.zeros((unknowns, rows + unknowns, count))
    work[:, :rows] = jacobian.transpose(1, 0, 2)
    work[range(unknowns), range(rows, rows + unknowns)] = 1
    determinant = np.ones(count)
    for k, column in enumerate(work):
        norm = np.sqrt(np.einsum("rn,rn->n", column[:rows], column[:rows]))
        determinant *= norm
        column /= norm
        if k + 1 < unknowns:
            later = work[k + 1 :]
            later -= np.einsum("crn,rn->cn", later[:, :rows], column[:rows])[:, None] * column
    return np.einsum("kin,kjn->ijn", work[:, rows:], work[:, :rows]), determinant
