"""Freedoms that exist only to first order, all along a motion.

A bar whose pins ride two parallel rails, square to them, may start to turn but can never go on.
Its equations have a double root, so their Jacobian J gives no velocity. Such a shaky freedom is
told from a true one by how J changes along it. It is then taken away by one more equation, which
the pairs imply: an angle or an offset that stays the same throughout the true motion.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...maths.arrays import Array
from ...maths.plane import unit
from ...messages import message
from ..constraints.body import Bodies
from ..constraints.equations import Equation, Wording
from ..constraints.measures import Angle, Site, Travel
from .groups import RANK_TOLERANCE, freedoms, jacobian_of
from .system import System

# The step over which the Jacobian's change is taken, in radians or sizes.
_STEP = 1e-4
# A change of the Jacobian below this, for a unit step, is the error of taking it.
_STIFF = 1e-4
# A measure that varies by less than this over the motion is constant.
_CONSTANT = 1e-10


class Play(NamedTuple):
    """The small motions that equations allow, each as [motion, link, (x, y, turn)]."""

    true: Array
    shaky: Array
    # The pose on the double root itself, which closing alone finds only to √ε.
    poses: Array
    # The links of the equations that depend on each other.
    stressed: list[int]


def play_of(system: System, equations: Sequence[Equation], poses: Array) -> Play:
    """With the rows of L spanning J's left null space and those of N its right one, L·J·Nᵀ is 0.
    It stays 0 along a true motion, and grows in proportion along a shaky one."""

    def jacobian(push: Array | float) -> Array:
        at = poses.copy()
        at[1:] += push
        return jacobian_of(system, system.moving, equations, system.posed(at))

    here = jacobian(0.0)
    left, values, right = np.linalg.svd(here)
    rank = np.count_nonzero(values > RANK_TOLERANCE)
    stresses, free = left.T[rank:], right[rank:]
    motions = free.reshape(len(free), len(system.moving), 3)
    if not len(stresses) or not len(free):
        return Play(motions, motions[:0], poses, [])
    changes = (jacobian(_STEP * motion) - jacobian(-_STEP * motion) for motion in motions)
    growth = np.array([(stresses @ change @ free.T).ravel() for change in changes]) / (2 * _STEP)
    ways, sizes, forms = np.linalg.svd(growth, full_matrices=False)
    count = np.count_nonzero(sizes > _STIFF)
    motions = np.tensordot(ways.T, motions, 1)
    astray = forms[:count] @ (stresses @ here @ free.T).ravel() / sizes[:count]
    exact = poses.copy()
    exact[1:] -= np.tensordot(astray, motions[:count], 1)
    owners = [equation for equation in equations for _ in range(equation.rows)]
    loaded = (owners[row] for row in np.flatnonzero(np.abs(stresses).max(0) > _STIFF))
    stressed = sorted({link for equation in loaded for link in equation.links})
    return Play(motions[count:], motions[:count], exact, stressed)


def implied_equations(
    system: System, equations: Sequence[Equation], play: Play, others: Sequence[Array]
) -> list[Equation]:
    """As few equations as take the shaky freedoms away, or as many of them as can be found.
    `others` are exact poses of the same motion, three at least."""
    here, along = system.posed(play.poses), system.posed(np.array([play.poses, *others]))
    found: list[Equation] = []
    left = len(play.true) + len(play.shaky)
    for candidate in _candidates(system, play.stressed, along):
        values = candidate.linearise(along, ())[0]
        if np.ptp(values) < _CONSTANT:
            equation = replace(candidate, constant=float(np.mean(values)))
            now = len(freedoms(system, system.moving, [*equations, *found, equation], here))
            if now < left:
                found, left = [*found, equation], now
            if left == len(play.true):
                break
    return found


def _candidates(system: System, links: Sequence[int], along: Bodies) -> Iterator[Equation]:
    """The angle between two links, or a point's offset from a line of another link."""
    for first, second in itertools.combinations(links, 2):
        terms = (1, Angle(second)), (-1, Angle(first))
        yield Equation(_angle_wording(system.names[second]), terms, is_angle=True)
    for carrier, rider in itertools.permutations(links, 2):
        origin = Site(carrier, system.anchors[carrier])
        for point, place in system.shapes[rider].items():
            site = Site(rider, place)
            seen = (site.place(along) - origin.place(along)) * np.conj(along[carrier].rotation)
            moved = seen - seen[0]
            furthest = moved[np.abs(moved).argmax()]
            for normal in (1j * unit(furthest),) if abs(furthest) > _CONSTANT else (1, 1j):
                offset = Travel(site, origin, complex(normal))
                yield Equation(_place_wording(point), ((1, offset),))


def _angle_wording(link: str) -> Wording:
    return lambda gap: message("the angle of {link} is out by {gap}", link=link, gap=gap)


def _place_wording(point: str) -> Wording:
    return lambda gap: message("the place of {point} is out by {gap}", point=point, gap=gap)
