"""Carry a motion across a change point.

There the velocity equations are singular, and close by they lose digits. The smooth branch is
analytic, though, so exact solutions on both sides fix it in between: one polynomial each for
the poses, the velocities and the accelerations. A bridge is accepted only if its poses close
every equation, and that is what tells a true change point from a near miss.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from ..maths.arrays import Array
from .chain import Chain
from .guesses import Poses, extrapolated
from .integration import settled
from .paths import Path

# In half-widths from the centre: where the motion is solved, and where the bridge is checked.
_PIERS = np.array([-3.5, -3, -2.5, -2, -1.5, -1, 1, 1.5, 2, 2.5, 3, 3.5])
_CHECKS = np.array([-0.75, -0.4, 0, 0.4, 0.75])
_FIT = np.linalg.inv(chebyshev.chebvander(_PIERS / _PIERS[-1], len(_PIERS) - 1))
# The first pier on the far side.
_LANDING = 6
# A bridge that closes to this is as good as rounding allows.
_ROUNDING = 1e-13
# In radians and sizes: two branches that pass closer than this meet at the change point.
_MEETING = 1e-5


@dataclass(frozen=True)
class Node:
    """An exact state on the path, with the branch of each group."""

    s: float
    state: Array
    signs: tuple[float, ...]


@dataclass(frozen=True)
class Bridge:
    centre: float
    # Half its width, with the sign of the direction of travel.
    reach: float
    # Where the group is singular, and the branches before and after that place.
    crossing: float
    before: Array
    after: Array
    landing: Node
    group: int
    misfit: float

    def covers(self, s: Array) -> Array:
        return np.abs(s - self.centre) < abs(self.reach)

    def states(self, s: Array) -> Array:
        x = (s - self.centre) / (self.reach * _PIERS[-1])
        basis = chebyshev.chebvander(x, len(_PIERS) - 1)
        passed = ((s - self.crossing) * self.reach > 0)[:, None, None, None]
        return np.where(
            passed, np.tensordot(basis, self.after, 1), np.tensordot(basis, self.before, 1)
        )


def bridge_over(
    chain: Chain[Any], path: Path, node: Node, centre: float, reach: float, group: int
) -> Bridge | None:
    """The bridge from `node` over a singularity of `group` near `centre`, if there is one."""
    bridge = _smooth(chain, path, node, centre, reach, group)
    # Narrower is better while the polynomials' own error outweighs rounding.
    while bridge and bridge.misfit > _ROUNDING and abs(centre - node.s) < abs(bridge.reach):
        narrower = _smooth(chain, path, node, bridge.crossing, bridge.reach / 2, group)
        if not narrower or narrower.misfit > bridge.misfit / 10:
            break
        bridge = narrower
    if bridge and chain.switches_branch:
        return _switched(chain, path, bridge) or bridge
    return bridge


def _smooth(
    chain: Chain[Any], path: Path, node: Node, centre: float, reach: float, group: int
) -> Bridge | None:
    """Chebyshev series through the states at the piers. The determinant changes sign at the change
    point, which is so the nearest root of a series through it."""
    s = centre + reach * _PIERS

    def integral(states: Array) -> Array:
        half = reach * _PIERS[-1]
        series = chebyshev.chebint(
            np.tensordot(_FIT, states[:, 1], 1), lbnd=(node.s - centre) / half
        )
        basis = chebyshev.chebvander(_PIERS / _PIERS[-1], len(_PIERS))
        return node.state[0] + half * np.tensordot(basis, series, 1)

    guess = Poses(extrapolated(node.state, s - node.s))
    solution, states, determinants = settled(chain, path, s, guess, integral)
    if not np.isfinite(states).all():
        return None
    fit = np.tensordot(_FIT, states, 1)
    landing = Node(s[_LANDING], states[_LANDING], solution.signs_at(_LANDING))
    roots = chebyshev.chebroots(_FIT @ (determinants[:, group] * np.sign(_PIERS))) * _PIERS[-1]
    root = roots[np.argmin(np.abs(roots))] if len(roots) else 0
    crossing = centre + reach * (root.real if abs(root) < 1 else 0)
    bridge = Bridge(centre, reach, float(crossing), fit, fit, landing, group, 0.0)
    checks = centre + reach * _CHECKS
    bodies = chain.bodies(bridge.states(checks))
    misfit = chain.misfit(bodies, path.inputs((checks, 1.0, 0.0)))
    return replace(bridge, misfit=misfit) if misfit <= chain.tolerance else None


def _switched(chain: Chain[Any], path: Path, bridge: Bridge) -> Bridge | None:
    """The same bridge, leaving on the other branch that passes through the change point."""
    landing, crossing = bridge.landing, np.array([bridge.crossing])
    inputs = path.inputs((np.array([landing.s]), 1.0, 0.0))
    closures = chain.other_closures(inputs, landing.state[0], bridge.group)
    nodes = (Node(landing.s, *chain.nearest(inputs, poses)[:2]) for poses in closures)
    node = next((node for node in nodes if np.isfinite(node.state).all()), None)
    other = node and _smooth(chain, path, node, bridge.centre, bridge.reach, bridge.group)
    if other and np.abs(other.states(crossing) - bridge.states(crossing))[0, 0].max() < _MEETING:
        return replace(bridge, after=other.after, landing=other.landing)
    return None
