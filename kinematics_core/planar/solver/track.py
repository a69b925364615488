"""The branch that a mechanism follows along a path, and exact solutions anywhere on it."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...continuation.paths import Path
from ...errors import MotionError
from ...maths.arrays import TURN, Array, Jet, Values, wrapped
from ..constraints.body import Bodies
from .bridge import Bridge, Node
from .chain import Chain, signs_at
from .guesses import Poses, unwound
from .march import WIDEST_BRIDGE, Limit, Marcher

# Nodes × links. It bounds the time and memory spent on a motion that never repeats.
_MOST_POSES = 1_500_000
# Frames solved at once: their arrays stay in the processor's cache.
_CHUNK = 4096
# In spans: near enough to a limit to extrapolate to it, and far enough to keep the digits.
_NEAR_LIMIT = 1e-7
# In spans: where the two branches of a dead position are looked for, close and yet distinct.
_BESIDE_LIMIT = (1e-3, 1e-4, 1e-5, 1e-6)


class Part(NamedTuple):
    """Solved links for some frames; a later part overrides an earlier one."""

    frames: slice | Array
    bodies: Bodies
    # Whole periods that were taken off before solving.
    laps: Values


@dataclass(frozen=True)
class Period:
    """From `start`, the pose repeats every `length`, with each link turned by `winding`."""

    start: float
    length: float
    winding: Array


class Track:
    def __init__(
        self, chain: Chain, path: Path, s: float, poses: Array, heading: float = 1
    ) -> None:
        """`heading` has the sign of the way that the motion is expected to go."""
        self.chain, self.path = chain, path
        solution = chain.solve(path.inputs((np.array([s]), 1.0, 0.0)), Poses(poses[None]), None)
        states, determinants = chain.table(solution, 1)
        self.seed = Node(s, states[0], signs_at(solution, 0))
        self.is_regular = bool(np.isfinite(states).all())
        self.period: Period | None = None
        self._back, self._ahead = (
            Marcher(chain, path, self.seed, determinants[0], d, d * heading > 0) for d in (-1, 1)
        )
        # A change point just outside the wanted range may need a bridge that reaches into it.
        self._pad = WIDEST_BRIDGE / self._ahead.speed()
        self._covered = (np.inf, -np.inf)
        self._gather()

    @property
    def limits(self) -> tuple[Limit | None, Limit | None]:
        return self._back.limit, self._ahead.limit

    def inward(self, limit: Limit) -> int:
        """The sign of the way from a limit into the range."""
        return 1 if limit is self._back.limit else -1

    def approach(self, limit: Limit) -> tuple[Array, Array]:
        """Places s near a limit, nearest first, and weights w: Σ w·f(s) is f at the limit itself.

        The pose is analytic in u = √|s − limit|, so this is the polynomial through u, 2u … 5u,
        taken at 0."""
        nearest = max(_NEAR_LIMIT * self.path.span, np.abs(self.grid - limit.s).min())
        s = limit.s + self.inward(limit) * nearest * np.arange(1, 6) ** 2
        return s, np.array([5.0, -10.0, 10.0, -5.0, 1.0])

    def branches_beside(self, limit: Limit) -> tuple[float, list[Array]]:
        """A place near a dead position, and the poses there of the two branches that meet at it.
        To first order in u, the other branch is this one's mirror image."""
        near, weights = self.approach(limit)
        dead = np.tensordot(weights, self.states(near)[:, 0], 1)
        for away in _BESIDE_LIMIT:
            s = limit.s + self.inward(limit) * min(
                away * self.path.span, abs(self.seed.s - limit.s)
            )
            own = self.states(np.array([s]))[0, 0]
            mirrored = 2 * dead - own
            inputs = self.path.inputs((np.array([s]), 1.0, 0.0))
            solution = self.chain.solve(inputs, Poses(mirrored[None]), None)
            other = self.chain.table(solution, 1)[0][0, 0]
            if np.abs(other - mirrored).max() < np.abs(own - dead).max() / 2:
                return s, [own, other]
        return s, [own]

    def cover(self, low: float, high: float) -> Limit | None:
        """Follow the motion over this range, or return the limit that lies in the way."""
        if self.period is None and not self._covered[0] <= low <= high <= self._covered[1]:
            sides = [(self._ahead, high + self._pad), (self._back, low - self._pad)]
            for marcher, goal in sorted(sides, key=lambda side: -abs(side[1] - self.seed.s)):
                self._march(marcher, goal)
            self._covered = min(low, self._covered[0]), max(high, self._covered[1])
        back, ahead = self.limits
        slack = 1e-11 * self.path.span
        if ahead and high > ahead.s - slack:
            return ahead
        return back if back and low < back.s + slack else None

    def explore(self) -> None:
        """Look both ways for limits, as far as any is of interest."""
        span = 4 * (self.path.stride or 25 * self.path.span)
        with contextlib.suppress(MotionError):
            self.cover(self.seed.s - span, self.seed.s + span)

    def _march(self, marcher: Marcher, goal: float) -> None:
        """In doubling stretches, so that a period is noticed before much work is wasted."""
        direction, stride = marcher.direction, self.path.stride
        wanted = (goal - self.seed.s) * direction
        stretch = stride or wanted
        while not self.period and not marcher.limit and self._reached(marcher) < wanted:
            self._extend(marcher, min(stretch + self._pad, wanted))
            if stride and not any(self.limits):
                self._find_period(marcher, stride)
            stretch *= 2

    def _reached(self, marcher: Marcher) -> float:
        return (marcher.node.s - self.seed.s) * marcher.direction

    def _extend(self, marcher: Marcher, distance: float) -> None:
        count = marcher.count
        while not marcher.limit and (left := distance - self._reached(marcher)) > 0:
            if marcher.count * len(self.seed.state[0]) > _MOST_POSES:
                self._gather()
                raise MotionError(
                    "the motion does not repeat, and that time is too far off to follow it there"
                )
            marcher.advance(left)
        if marcher.count != count:
            self._gather()

    def _find_period(self, marcher: Marcher, stride: float) -> None:
        laps = np.arange(1, int((self._reached(marcher) - self._pad) / stride + 1e-9) + 1)
        if not len(laps):
            return
        here, *later = self.states(self.seed.s + marcher.direction * stride * np.append(0, laps))
        change = np.array(later) - here
        turns = change[:, 0, :, 2].copy()
        change[:, 0, :, 2] = wrapped(turns)
        repeats = np.abs(change[:, 0]).max((1, 2)) < 10 * self.chain.system.tolerance
        repeats &= np.abs(change[:, 1]).max((1, 2)) < 1e-4 * (1 + np.abs(here[1]).max())
        if repeats.any():
            lap = int(np.argmax(repeats))
            length = stride * (lap + 1)
            self._extend(self._back if marcher is self._ahead else self._ahead, self._pad)
            start = self.seed.s - length * (marcher is self._back)
            winding = TURN * np.rint(turns[lap] / TURN) * marcher.direction
            self.period = Period(start, length, winding)

    def _gather(self) -> None:
        back, ahead = self._back, self._ahead
        # The values of s that the motion has been followed through, in order.
        self.grid: Array = np.concatenate(
            [*(s[::-1] for s in back.grid[::-1]), [self.seed.s], *ahead.grid]
        )
        blocks = [*(b[::-1] for b in back.states[::-1]), self.seed.state[None], *ahead.states]
        self._nodes = np.concatenate(blocks)
        self.bridges: list[Bridge] = [*back.bridges[::-1], *ahead.bridges]
        self._crossings = np.array([bridge.crossing for bridge in self.bridges])
        stretches = [*back.bridges[::-1], None, *ahead.bridges]
        self._signs = np.array([(b.landing if b else self.seed).signs for b in stretches]).T

    def parts(self, s: Jet, low: float, high: float) -> Iterator[Part]:
        """Solve at s, which lies between `low` and `high` in the covered range."""
        count = len(s[0])
        for first in range(0, count, _CHUNK):
            frames = slice(first, first + _CHUNK)
            value, rate, second = s if count <= _CHUNK else (_pick(each, frames) for each in s)
            laps: Values = 0
            if (period := self.period) and not self.grid[0] <= low <= high <= self.grid[-1]:
                laps = np.floor((value - period.start) * (1 / period.length))
                value = value - laps * period.length
            signs: list[Values] = list(self.seed.signs)
            bridged = [(b, inside) for b in self.bridges if (inside := b.covers(value)).any()]
            if self.bridges:
                signs = list(self._signs[:, np.searchsorted(self._crossings, value)])
            safe = value
            for bridge, inside in bridged:
                safe = np.where(inside, bridge.landing.s, safe)
            inputs = self.path.inputs((safe, rate, second))
            guess = _Interpolated(self.grid, self._nodes, safe)
            yield Part(frames, self.chain.solve(inputs, guess, signs).bodies, laps)
            for bridge, inside in bridged:
                states = bridge.states(value[inside])
                speed, push = (
                    np.reshape(_pick(each, inside), (-1, 1, 1)) for each in (rate, second)
                )
                states[:, 2] = states[:, 2] * speed**2 + states[:, 1] * push
                states[:, 1] *= speed
                bodies = self.chain.system.moved(states)
                yield Part(first + np.flatnonzero(inside), bodies, _pick(laps, inside))

    def states(self, s: Array) -> Array:
        """states[frame, order of derivative in s, link]."""
        states = np.empty((len(s), *self.seed.state.shape))
        for part in self.parts((s, 1.0, 0.0), s.min(), s.max()):
            with np.errstate(all="ignore"):
                block = self.chain.system.states(part.bodies, len(s[part.frames]))
            if self.period:
                block[:, 0, :, 2] += np.multiply.outer(part.laps, self.period.winding)
            states[part.frames] = block
        return states


def _pick(values: Values, frames: slice | Array) -> Values:
    return values[frames] if isinstance(values, np.ndarray) and values.ndim else values


class _Interpolated:
    """Poses between the nodes, by quintic Hermite interpolation, worked out only on demand."""

    in_sequence = False

    def __init__(self, grid: Array, nodes: Array, s: Array) -> None:
        self.grid, self.nodes, self.s = grid, nodes, s
        self._basis: tuple[Array, Array] | None = None

    def unwind(self, link: int, rotation: Values) -> Values:
        return unwound(rotation, np.interp(self.s, self.grid, self.nodes[:, 0, link, 2]))

    def pose(self, link: int) -> Array:
        left, weights = self._basis = self._basis or self._find_basis()
        ends = np.concatenate([self.nodes[:-1, :, link], self.nodes[1:, :, link]], 1)
        return (weights @ ends[left])[:, 0]

    def _find_basis(self) -> tuple[Array, Array]:
        left = np.clip(np.searchsorted(self.grid, self.s) - 1, 0, len(self.grid) - 2)
        h = self.grid[left + 1] - self.grid[left]
        u = np.clip((self.s - self.grid[left]) / h, 0, 1)
        weights = []
        for near, far, step in ((1 - u, u, h), (u, 1 - u, -h)):
            cube, run = near * near * near, far * step
            weights += [
                cube * (1 + far * (3 + 6 * far)),
                cube * run * (1 + 3 * far),
                cube * run * run / 2,
            ]
        return left, np.stack(weights, 1)[:, None]
