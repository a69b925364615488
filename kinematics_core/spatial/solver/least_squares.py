"""Small linear systems in least squares, one for each frame, all at once."""

from __future__ import annotations

import numpy as np

from ...maths.arrays import Array


class Factors:
    """J = QR by the modified Gram–Schmidt process, for J[row, unknown, frame]. The columns of Q are
    square to each other but keep their lengths, so R has ones on its diagonal. A frame that is
    singular gets NaN, and spoils no other."""

    def __init__(self, jacobian: Array) -> None:
        self._q = q = jacobian.swapaxes(0, 1).copy()
        self._squares = np.empty((len(q), q.shape[2]))
        self._r = np.empty((len(q), *self._squares.shape))
        for k, column in enumerate(q):
            self._squares[k] = square = np.einsum("mn,mn->n", column, column)
            if len(rest := q[k + 1 :]):
                self._r[k, k + 1 :] = shares = np.einsum("kmn,mn->kn", rest, column) / square
                rest -= shares[:, None] * column

    @property
    def determinant(self) -> Array:
        """√det(JᵀJ)."""
        return np.sqrt(self._squares).prod(0)

    def cancelling(self, residual: Array) -> Array:
        """The x[unknown, frame] that makes J·x + residual[row, frame] least."""
        x = np.empty((len(self._q), residual.shape[1]))
        for k, column in enumerate(self._q):
            x[k] = -np.einsum("m...,m...->...", column, residual) / self._squares[k]
            if k + 1 < len(x):
                residual = residual + x[k] * column
        for k in range(len(x) - 1, 0, -1):
            x[:k] -= self._r[:k, k] * x[k]
        return x
