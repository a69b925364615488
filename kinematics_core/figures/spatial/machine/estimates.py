"""Roughly what each choice of designs would cost, with no regard to clashes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from ....maths import space
from ....maths.arrays import TURN, Array
from .kit import Joint, Port
from .routes import ARC_STEP, ASKEW, BENDING, KINK, LENGTH, TOUCHING
from .site import FRONT, Site
from .sizes import ALIGNED, SLIGHT
from .standards import HIDING
from .vectors import norm
from .yokes import LEAST_DEPTH

# The cost of one more standard.
_STANDARD = 1.5


def spanning_edges(joints: Sequence[Joint], link: str) -> list[tuple[int, int]]:
    """The shortest tree over a link's joints, by their numbers."""
    own = [number for number, joint in enumerate(joints) if link in joint.places]

    def length(edge: tuple[int, int]) -> tuple[int, float]:
        a, b = (joints[number] for number in edge)
        return a.is_leaf + b.is_leaf, round(norm(a.places[link] - b.places[link]), 3)

    group, edges = {number: number for number in own}, []
    for a, b in sorted(combinations(own, 2), key=length):
        if (old := group[a]) != (new := group[b]):
            group = {number: new if each == old else each for number, each in group.items()}
            edges.append((a, b))
    return edges


def own_costs(site: Site, joint: Joint) -> Array:
    """Each design's own, with that of standing where it hides the mechanism."""
    costs = np.array([design.cost for design in joint.designs])
    for number, design in enumerate(joint.designs):
        for port in design.ports.get(site.ground, ()):
            costs[number] += _STANDARD + HIDING * (port.place - joint.places[site.ground]) @ FRONT
    return costs


def standing_costs(site: Site, joint: Joint) -> Array:
    """Of the bends in each design's standards."""
    costs = np.zeros(len(joint.designs))
    for number, design in enumerate(joint.designs):
        if ports := design.ports.get(site.ground):
            rows = _rows(ports)
            bends = _bends(rows, -rows[:, 5])
            # One that starts above the joint must get round it.
            above = np.maximum(rows[:, 2] - joint.places[site.ground][2], 0) * (bends > 0)
            costs[number] = (BENDING * bends + (2 + KINK) * (bends > ALIGNED) + above).sum()
    return costs


def bar_costs(one: Joint, other: Joint, link: str) -> Array:
    """Of joining two joints on a link, for each design of one and each of the other."""
    sides = []
    for joint in (one, other):
        ports = [design.ports.get(link, ()) for design in joint.designs]
        nowhere = [Port(joint.places[link], np.zeros(3))]
        rows = _rows([port for each in ports for port in each or nowhere])
        starts = np.cumsum([0, *(len(each) or 1 for each in ports[:-1])])
        sides.append((rows, starts))
    a, b = sides[0][0][:, None], sides[1][0][None]
    costs = _between(a, b) * (a[..., 3:6].any(-1) & b[..., 3:6].any(-1))
    return np.minimum.reduceat(np.minimum.reduceat(costs, sides[0][1], 0), sides[1][1], 1)


def _rows(ports: Sequence[Port]) -> Array:
    return np.array(
        [[*p.place, *p.axis, p.radius, 1 in p.senses, -1 in p.senses, p.spread] for p in ports]
    )


def _bends(rows: Array, cosine: Array) -> Array:
    """The least angle between a way out of each port and a direction, given by its cosine with the
    port's axis."""
    polar = np.arccos(np.clip(cosine, -1, 1))
    ways = np.abs(polar - TURN / 4), polar, TURN / 2 - polar
    return np.min([np.where(rows[..., 6 + n] > 0, way, TURN) for n, way in enumerate(ways)], 0)


def _between(a: Array, b: Array) -> Array:
    chord = b[..., :3] - a[..., :3]
    length = np.maximum(space.length(chord), 1e-9)
    along_a, along_b = (chord * a[..., 3:6]).sum(-1), (chord * b[..., 3:6]).sum(-1)
    bends = _bends(a, along_a / length), _bends(b, -along_b / length)
    costs = LENGTH * length + sum(BENDING * each + KINK * (each > ALIGNED) for each in bends)
    costs += 4 * (np.maximum(*bends) > ASKEW) * (length < 5)
    costs = np.where(length < TOUCHING, LENGTH * length, costs)
    # An arc, where the axes meet.
    cosine = (a[..., 3:6] * b[..., 3:6]).sum(-1)
    sine2 = np.maximum(1 - cosine**2, ALIGNED**2)
    near, far = (along_a - cosine * along_b) / sine2, (cosine * along_a - along_b) / sine2
    miss = space.length(near[..., None] * a[..., 3:6] - far[..., None] * b[..., 3:6] - chord)
    near, far = np.abs(near), np.abs(far)
    is_arc = (miss < 2 * SLIGHT) & (np.abs(near - far) < ARC_STEP * np.maximum(near, far))
    is_arc &= (np.minimum(near, far) > 3) & (a[..., 6] * b[..., 6] > 0)
    costs = np.where(is_arc, np.minimum(LENGTH * length + np.abs(near - far), costs), costs)
    # Yokes need their depth, but for two about one centre.
    spreads = a[..., 9], b[..., 9]
    depth = sum(np.maximum(each, LEAST_DEPTH) * (each > 0) for each in spreads)
    is_cross = (spreads[0] * spreads[1] > 0) & (length < 4 * SLIGHT)
    cramped = 2 * np.maximum(depth - length, 0)
    return np.where(is_cross, 0.7 * np.abs(spreads[0] - spreads[1]), costs + cramped)
