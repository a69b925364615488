"""Follow a motion along its path, in one direction, on a grid of the solver's own choosing.

Nodes are solved in batches. A node is kept if it continues the one before it smoothly and no
group's determinant has changed by much, so a singularity is always seen before it is reached. It is
then closed in on, and either bridged or recorded as a limit.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from ...continuation.paths import Path
from ...maths.arrays import Array
from .bridge import Bridge, Node, cross
from .chain import Chain
from .guesses import Poses, extrapolated

# These four are in radians, or sizes, of the fastest link's motion.
_LONGEST_STEP = 0.07
_FIRST_STEP = 2e-3
WIDEST_BRIDGE = 0.02
_NARROWEST_BRIDGE = 5e-5

_GROWTH = 1.25
_APPROACH = 0.8
_DETERMINANT_RATIO = 0.6
_BATCH = 160
_LARGEST_BATCH = 4096
_RUNAWAY = 1e4


@dataclass(frozen=True)
class Limit:
    """Where the motion ends: at a dead position, with a link going to infinity, or because the
    group cannot be closed beyond."""

    s: float
    group: int
    kind: Literal["dead", "runaway", "blocked"]


class _Threat(NamedTuple):
    """A determinant heading for zero: as √distance at a fold, or in proportion at a crossing."""

    group: int
    distance: float
    is_fold: bool


class Marcher:
    def __init__(
        self, chain: Chain, path: Path, seed: Node, determinants: Array, direction: int, eager: bool
    ) -> None:
        """An `eager` marcher goes the way that the drive does, and runs ahead of demand."""
        self.chain, self.path, self.direction = chain, path, direction
        self.node = seed
        self.grid: list[Array] = []
        self.states: list[Array] = []
        self.count = 0
        self.bridges: list[Bridge] = []
        self.limit: Limit | None = None
        self._recent = [(seed.s, determinants)]
        self._step = _FIRST_STEP / self.speed()
        self._batch = _BATCH
        self._width = WIDEST_BRIDGE
        self._culprit = 0
        self._eager = eager

    def speed(self, links: tuple[int, ...] | None = None) -> float:
        """How fast the quickest link moves along the path, in radians or sizes."""
        pose, rate, second = self.node.state[:, slice(None) if links is None else list(links)]
        far = 1 + np.abs(pose) * (1, 1, 0)
        idle = 1 / (self.path.span + abs(self.node.s))
        return float(max((np.abs(rate) / far).max(), np.sqrt(np.abs(second) / far).max() / 4, idle))

    def advance(self, distance: float) -> None:
        """Take one more batch of nodes; `distance` is how much further the caller wants to go."""
        threat = self._threat()
        if threat is None:
            self._width = WIDEST_BRIDGE
            cap = _LONGEST_STEP / self.speed()
            steps = np.minimum(
                self._step * _GROWTH ** np.minimum(np.arange(1, self._batch + 1), 200), cap
            )
            # A short batch costs nearly as much as an ordinary one.
            offsets = steps.cumsum()
            offsets = offsets[: max(_BATCH * self._eager, np.searchsorted(offsets, distance) + 1)]
        elif self._passes(threat) or self._ends(threat):
            return
        else:
            offsets = threat.distance * (1 - _APPROACH ** np.arange(1, 48 if threat.is_fold else 8))
        taken = self._take(self.node.s + self.direction * offsets)
        if threat is None and taken > self._batch / 2:
            self._batch = min(2 * self._batch, _LARGEST_BATCH)
        if not taken:
            self._step = min(self._step, offsets[0]) / 4
            if self._step < 1e-12 * (self.path.span + abs(self.node.s)):
                self.limit = Limit(self.node.s, self._culprit, "blocked")

    def _threat(self) -> _Threat | None:
        if len(self._recent) < 3:
            return None
        (s0, m0), (s1, m1), (s2, m2) = self._recent
        step, ratio = abs(s2 - s1), (s2 - s1) / (s1 - s0)
        with np.errstate(all="ignore"):
            as_line = np.abs(m1 + (m1 - m0) * ratio - m2)
            as_root = np.abs(np.sqrt(np.abs(m1**2 + (m1**2 - m0**2) * ratio)) - m2)
            power = np.where(as_root < as_line, 2, 1)
            distances = np.where(m2 < m1, step / ((m1 / m2) ** power - 1), np.inf)
        # Of groups that are singular together, the first solved is the cause.
        group = int(np.argmax(distances <= 1.001 * distances.min()))
        far_out = np.abs(self.node.state[0, :, :2]).max() > _RUNAWAY
        if not distances[group] < (100 if far_out else 6) * self._step:
            return None
        return _Threat(group, float(distances[group]), bool(power[group] == 2))

    def _passes(self, threat: _Threat) -> bool:
        if threat.is_fold:
            return False
        inputs = self.path.inputs((np.array([self.node.s]), 1.0, 0.0))
        driving = max(float(np.abs(rate).max()) for _, rate, _ in inputs)
        speed = max(self.speed(self.chain.groups[threat.group].links), driving)
        centre = self.node.s + self.direction * threat.distance
        while self._width > _NARROWEST_BRIDGE and threat.distance * speed < self._width / 2:
            reach = self.direction * self._width / speed
            if bridge := cross(self.chain, self.path, self.node, centre, reach, threat.group):
                self._land(bridge)
                return True
            self._width /= 4
        return False

    def _land(self, bridge: Bridge) -> None:
        self.bridges.append(bridge)
        edges = np.array([bridge.centre - bridge.reach, bridge.landing.s])
        edges = edges[(edges - self.node.s) * self.direction > 0]
        self.node = bridge.landing
        self._keep(edges, bridge.states(edges))
        self._recent = [(self.node.s, self._solve(edges[-1:])[1][0])]
        self._step, self._width = abs(bridge.reach) / 4, WIDEST_BRIDGE

    def _ends(self, threat: _Threat) -> bool:
        links = list(self.chain.groups[threat.group].links)
        pose, rate = np.abs(self.node.state[:2, links, :2]).max((1, 2))
        runs_away = pose > _RUNAWAY and rate * threat.distance > pose / 4
        if runs_away or threat.distance < 1e-8 * self.path.span + 1e-13 * abs(self.node.s):
            s = self.node.s + self.direction * threat.distance
            self.limit = Limit(s, threat.group, "runaway" if runs_away else "dead")
        return self.limit is not None

    def _solve(self, s: Array) -> tuple[Array, Array]:
        guess = Poses(extrapolated(self.node.state, s - self.node.s), in_sequence=True)
        solution = self.chain.solve(self.path.inputs((s, 1.0, 0.0)), guess, self.node.signs)
        return self.chain.table(solution, len(s))

    def _take(self, s: Array) -> int:
        """Solve at s, keep the nodes that follow on soundly, and return their number."""
        states, determinants = self._solve(s)
        before = np.concatenate([self.node.state[None], states[:-1]])
        steps = np.diff(s, prepend=self.node.s)
        with np.errstate(all="ignore"):
            change = determinants / np.concatenate([self._recent[-1][1][None], determinants[:-1]])
            steady = (change > _DETERMINANT_RATIO) & (change < 1 / _DETERMINANT_RATIO)
            sound = steady.all(1) & _continues(before, states, steps) & (steps != 0)
        taken = len(s) if sound.all() else int(np.argmin(sound))
        if taken < len(s):
            self._culprit = int(np.argmin(steady[taken])) or len(self.chain.groups) - 1
        if taken:
            self._keep(s[:taken], states[:taken])
            self.node = Node(float(s[taken - 1]), states[taken - 1], self.node.signs)
            latest = range(max(taken - 3, 0), taken)
            self._recent = [*self._recent, *((s[k], determinants[k]) for k in latest)][-3:]
            self._step = abs(float(steps[taken - 1]))
        return taken

    def _keep(self, s: Array, states: Array) -> None:
        self.grid.append(s)
        self.states.append(states)
        self.count += len(s)


def _continues(before: Array, after: Array, steps: Array) -> Array:
    """Whether each step's change of pose and of rate is what the derivatives at its ends imply."""
    h = steps[:, None, None]
    total, change = before + after, after - before
    drift = change[:, 0] - h / 2 * total[:, 1] + h * h / 12 * change[:, 2]
    kink = h * (change[:, 1] - h / 2 * total[:, 2])
    far = 1 + np.abs(after[:, 0]) * (1, 1, 0)
    # Relative to the step too, or a short step could hide a jump between close assemblies.
    allowed = np.minimum(1e-4, 1e-7 + 0.01 * (np.abs(change[:, 0]) / far).max((1, 2)))
    smooth = ((np.abs(drift) + np.abs(kink) / 10) / far).max((1, 2)) < allowed
    return smooth & (np.abs(change[:, 0, :, 2]).max(1) < 0.5)
