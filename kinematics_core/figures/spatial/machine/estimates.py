"""Roughly what each choice of designs would cost, with no regard to clashes."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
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


Move = tuple[tuple[int, int], ...]


class Estimates:
    """Joints and their designs go by number. A `Move` gives some joints other designs."""

    def __init__(self, site: Site, joints: Sequence[Joint]) -> None:
        self._ground, self._joints = site.ground, joints
        self.edges = {link: _spanning_edges(joints, link) for link in site.mechanism.moving_links}
        self.own = [_own_costs(site, joint) for joint in joints]
        self.standing = [_standing_costs(site, joint) for joint in joints]
        self.bars = {
            (link, a, b): _bar_costs(joints[a], joints[b], link)
            for link, edges in self.edges.items()
            for a, b in edges
        }
        self.neighbours = [
            {n for _, a, b in self.bars if joint in (a, b) for n in (a, b)}
            for joint in range(len(joints))
        ]
        self._offers = [[round(each.cost, 3) for each in joint.designs] for joint in joints]
        self._likenesses: dict[tuple[int, int], Hashable] = {}

    def best(self) -> list[int]:
        """A design for each joint, such that no change of one or two would look better."""
        chosen = [_least(a + b, 1)[0] for a, b in zip(self.own, self.standing, strict=True)]
        while (moves := self.moves(chosen, range(len(chosen)), 1)) and moves[0][0] < -1e-3:
            for joint, design in moves[0][1]:
                chosen[joint] = design
        return chosen

    def twins(self, joint: int) -> list[int]:
        """The joints that offer the same designs."""
        return [n for n, offers in enumerate(self._offers) if offers == self._offers[joint]]

    def likeness(self, joint: int, design: int) -> Hashable:
        """Designs are alike if they are so to the moving links."""
        if (joint, design) not in self._likenesses:
            ports = self._joints[joint].designs[design].ports
            places = [each[0].place for link, each in ports.items() if link != self._ground]
            self._likenesses[joint, design] = joint, *np.rint(np.ravel(places)).tolist()
        return self._likenesses[joint, design]

    def moves(
        self, chosen: Sequence[int], joints: Iterable[int], most: int
    ) -> list[tuple[float, Move]]:
        """Changes to some joints, with the estimated rise in cost, the least first."""
        joints = list(joints)
        rises = [own + standing for own, standing in zip(self.own, self.standing, strict=True)]
        for (_, a, b), costs in self.bars.items():
            rises[a], rises[b] = rises[a] + costs[:, chosen[b]], rises[b] + costs[chosen[a]]
        rises = [each - each[now] for each, now in zip(rises, chosen, strict=True)]
        moves: list[tuple[float, Move]] = [
            (rises[joint][design], ((joint, design),))
            for joint in joints
            for design in _least(rises[joint], 8 * most)
            if design != chosen[joint]
        ]
        for a, b in dict.fromkeys((a, b) for _, a, b in self.bars if a in joints or b in joints):
            costs = np.sum([each for key, each in self.bars.items() if key[1:] == (a, b)], 0)
            moves += _paired(a, b, chosen, rises, costs, most)
        return sorted(moves, key=lambda each: round(each[0], 4))


def _least(costs: Array, most: int) -> list[int]:
    return np.argsort(np.round(costs.ravel(), 4), kind="stable")[:most].tolist()


def _paired(
    a: int, b: int, chosen: Sequence[int], rises: list[Array], costs: Array, most: int
) -> Iterator[tuple[float, Move]]:
    i, j = chosen[a], chosen[b]
    both = (rises[a] - costs[:, j])[:, None] + (rises[b] - costs[i]) + costs + costs[i, j]
    both[i], both[:, j] = np.inf, np.inf
    for first, second in (divmod(each, both.shape[1]) for each in _least(both, most)):
        if both[first, second] < np.inf:
            yield both[first, second], ((a, first), (b, second))


def _spanning_edges(joints: Sequence[Joint], link: str) -> list[tuple[int, int]]:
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


def _own_costs(site: Site, joint: Joint) -> Array:
    """Each design's own, with that of standing where it hides the mechanism."""
    costs = np.array([design.cost for design in joint.designs])
    for number, design in enumerate(joint.designs):
        for port in design.ports.get(site.ground, ()):
            costs[number] += _STANDARD + HIDING * (port.place - joint.places[site.ground]) @ FRONT
    return costs


def _standing_costs(site: Site, joint: Joint) -> Array:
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


def _bar_costs(one: Joint, other: Joint, link: str) -> Array:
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
