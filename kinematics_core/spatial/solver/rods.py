"""How a plain rod turns. It does not spin, so ω = u × u' for its direction u, and its pose is
carried along the path of u."""

from __future__ import annotations

import numpy as np

from ...continuation.track import Track
from ...maths import quaternions, space
from ...maths.arrays import Array
from ..constraints.jets import difference
from .groups import Moving
from .system import Rod, System

# Gauss's rule on a step of the track, over which u turns too little for more points to tell.
_PLACES, _WEIGHTS = np.polynomial.legendre.leggauss(4)


class RodTurning:
    def __init__(self, system: System, track: Track[Moving]) -> None:
        self._system, self._track = system, track
        self._grid = np.zeros(0)
        self._nodes: dict[int, Array] = {}

    def rotations(self, s: Array) -> dict[int, Array]:
        """Each rod's quaternions at places of the track that have been covered."""
        if not self._system.rods:
            return {}
        if len(self._track.grid) == 1:
            # At the seed it has made the least turn from the sketch.
            return {
                link: quaternions.between(space.unit(self._system.rods[link].span), jet[0])
                for link, jet in self._directions(s).items()
            }
        if len(self._grid) != len(self._track.grid):
            self._carry_over_grid()
        period = self._track.period
        if not period:
            return self._on_grid(s)
        laps = np.floor((s - period.start) / period.length)
        ends = period.start + np.array([0, period.length])
        found = self._on_grid(np.concatenate([s - laps * period.length, ends]))
        for link, rotations in found.items():
            # After a period the rod points as before, but has turned about itself.
            axis = space.unit(self._system.rods[link].span)
            gain = quaternions.product(quaternions.conjugate(rotations[-2]), rotations[-1])
            spin = quaternions.about(axis, laps * quaternions.angle_about(axis, gain))
            found[link] = quaternions.product(rotations[:-2], spin)
        return found

    def _directions(self, s: Array) -> dict[int, Array]:
        """u and du/ds, as [order, place, xyz]."""
        track = self._track
        bodies = track.chain.bodies(track.states(s)).bodies

        def of(rod: Rod) -> Array:
            jet = difference(rod.ends[1].at(bodies), rod.ends[0].at(bodies))[:2]
            made = np.zeros((2, len(s), 3))
            for order, part in enumerate(jet):
                made[order] = 0.0 if part is None else part[:, 0].T
            return made / space.length(made[0])[:, None]

        return {link: of(rod) for link, rod in self._system.rods.items()}

    def _steps(self, start: Array, end: Array) -> dict[int, tuple[Array, Array]]:
        """Each rod's direction at the ends of some steps, and its turn over them in fixed axes.
        That is the least turn from u₀ to u, after a twist about u₀ of ∫ u₀·(u × u')/(1 + u₀·u)
        ds."""
        shares = np.concatenate([[0, 1], (1 + _PLACES) / 2])[:, None]
        found = {}
        for link, jet in self._directions((start + shares * (end - start)).ravel()).items():
            u, rate = jet.reshape(2, len(shares), len(start), 3)
            density = (u[0] * np.cross(u[2:], rate[2:])).sum(-1) / (1 + (u[0] * u[2:]).sum(-1))
            twist = quaternions.about(u[0], _WEIGHTS @ density * (end - start) / 2)
            found[link] = u[:2], quaternions.product(quaternions.between(u[0], u[1]), twist)
        return found

    def _carry_over_grid(self) -> None:
        """From the least turn away from the sketch, at the track's seed. Each node first gets any
        pose that points the right way, so that what remains is a sum of spins."""
        self._grid = grid = self._track.grid
        for link, (u, turns) in self._steps(grid[:-1], grid[1:]).items():
            axis, directions = space.unit(self._system.rods[link].span), np.vstack([u[0], u[1, -1]])
            pointing = quaternions.between(axis, directions)
            carried = quaternions.product(turns, pointing[:-1])
            surplus = quaternions.product(quaternions.conjugate(pointing[1:]), carried)
            spins = np.append(0, quaternions.angle_about(axis, surplus).cumsum())
            spins -= spins[np.searchsorted(grid, self._track.seed.s)]
            rotations = quaternions.product(pointing, quaternions.about(axis, spins))
            self._nodes[link] = rotations

    def _on_grid(self, s: Array) -> dict[int, Array]:
        node = np.clip(np.searchsorted(self._grid, s) - 1, 0, len(self._grid) - 1)
        return {
            link: quaternions.product(turns, self._nodes[link][node])
            for link, (_, turns) in self._steps(self._grid[node], s).items()
        }
