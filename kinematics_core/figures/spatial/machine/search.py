"""The choice of a design for each joint, and of the bodies between them.

It starts from what would look best if nothing could clash. Then the joints of what does clash, or
has to go a long way round, try their other designs, alone or two at a time, and in the order of
their estimated cost. A change is kept if the whole is better for it.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from types import UnionType

import numpy as np

from ....maths.arrays import Array
from . import estimates
from .bodies import Built, Shelf, best, make_body
from .kit import Design, Joint, Part
from .room import CLASH, Room
from .site import Site
from .standards import standards

Move = tuple[tuple[int, int], ...]
# A joint by its number, a link's body by its name, or a joint's standards by its number in a tuple.
Key = int | str | tuple[int]

# The poses in which one link is tested against another, at first and in the end.
_POSES, _MANY_POSES = 100, 400
# In widths: a depth that is no clash yet, since envelopes are a little full.
_GRAZING = 0.02
# A body whose cost is so much above its estimate has gone out of its way.
_DETOUR = 2.5
# By how much a change falls back in the queue each time that one like it fails.
_AGAIN = 2.0
# What it may cost to make a joint like its twin.
_SYMMETRY = 0.5
# How many routes a member tries while designs are tried, and at the end.
_HASTY, _THOROUGH = 12, 150
# How many changes of two joints are tried for each bar, and what is not worth a change.
_PAIRED, _TRIFLE = 14, 0.3
# Tests of parts: for looks alone, while joints clash, and while anything does.
_FOR_LOOKS, _FOR_JOINTS, _FOR_CLASHES = 120, 700, 1400


class _TooDearError(Exception):
    pass


class Search:
    def __init__(self, site: Site, joints: Sequence[Joint]) -> None:
        self.site, self.joints, self.room = site, joints, Room(site, _POSES)
        moving = site.mechanism.moving_links
        self.edges = {link: estimates.spanning_edges(joints, link) for link in moving}
        self._own = [estimates.own_costs(site, joint) for joint in joints]
        self._standing = [estimates.standing_costs(site, joint) for joint in joints]
        self._bars = {
            (link, a, b): estimates.bar_costs(joints[a], joints[b], link)
            for link, edges in self.edges.items()
            for a, b in edges
        }
        self._rods = {link for link in moving if site.is_rod(link)}
        self._neighbours = [
            {n for _, a, b in self._bars if joint in (a, b) for n in (a, b)}
            for joint in range(len(joints))
        ]
        # The joints on which each part depends.
        self._sources: dict[Part, list[int]] = {}
        self._has_bodies = False
        self._offers = [[round(each.cost, 3) for each in joint.designs] for joint in joints]
        self._failures, self._likenesses = Counter[Hashable](), dict[tuple[int, int], Hashable]()
        self._shelf, self._looks = Shelf(), dict[Key, float]()
        self.chosen = [
            int((a + b).argmin()) for a, b in zip(self._own, self._standing, strict=True)
        ]
        self._bed, self._is_final = (
            site.middle[2] - 1.2 * site.mechanism.size / site.width - 25,
            False,
        )

    def design(self, joint: int) -> Design:
        return self.joints[joint].designs[self.chosen[joint]]

    def run(self) -> None:
        everything = range(len(self.joints))
        while (moves := self._moves(everything, 1)) and moves[0][0] < -1e-6:
            self._choose(moves[0][1])
        # Joints that clash with each other are told apart far sooner without the bodies.
        for self._has_bodies, effort in ((False, _FOR_JOINTS), (True, _FOR_CLASHES)):
            self._build(self._touched(everything), np.inf, _HASTY)
            self._reroute(tuple)
            self._descend(effort)
        # What slipped between the few poses so far is mended among many.
        rough, self.room = self.room, Room(self.site, _MANY_POSES)
        self.room.groups = rough.groups
        if self.clashing() and not self.clashing(rough):
            self._descend(_FOR_CLASHES // 3)

    def clashing(self, room: Room | None = None) -> set[tuple[str, str]]:
        """The pairs of links whose parts pass through each other."""
        room, order = room or self.room, self.site.links.index
        return {
            (min(part.link, other.link, key=order), max(part.link, other.link, key=order))
            for part in room.parts
            for other, gap in room.near(part)
            if gap < -_GRAZING
        }

    def stand_on(self, bed: float) -> None:
        """Make the standards again, down to the bedplate's top."""
        self._bed, self._is_final = bed, True
        self._build([key for key in self._looks if isinstance(key, tuple)], np.inf, _THOROUGH)

    def _descend(self, effort: int) -> None:
        tried: set[Hashable] = set()
        self._failures.clear()
        end = self.room.tests + effort
        while self.room.tests < end:
            if not (clashes := self.clashing()):
                if not self._has_bodies:
                    return
                end = min(end, self.room.tests + _FOR_LOOKS)
            if not (self._improve(tried, end) or (clashes and self._reroute())):
                break
        self._reroute()

    def _reroute(self, kinds: type | UnionType = str | tuple) -> bool:
        """Let the bodies and standards that clash try all their routes."""
        room, before = self.room, self._blame().sum()
        for key in [key for key in self._looks if isinstance(key, kinds)]:
            if room.cost(room.groups[key]) > CLASH / 2:
                self._build([key], np.inf, _THOROUGH)
        return bool(self._blame().sum() < before - 1)

    def _improve(self, tried: set[Hashable], end: int) -> bool:
        blame = self._blame()
        # Clashes first.
        culprits = np.flatnonzero(blame > (CLASH / 2 if blame.max() > CLASH else 1)).tolist()
        waiting = [
            (round(rise, 4), round(rise, 4), move)
            for rise, move in self._moves(culprits, _PAIRED)
            if rise < sum(blame[joint] for joint, _ in move)
        ]
        heapq.heapify(waiting)
        while waiting and self.room.tests <= end:
            rank, rise, move = heapq.heappop(waiting)
            likes = [self._likeness(*change) for change in move]
            # Many designs are nearly alike, so those like one that failed wait for the others.
            if (later := rise + _AGAIN * sum(self._failures[each] for each in likes)) > rank:
                heapq.heappush(waiting, (later, rise, move))
                continue
            # A change that failed is tried again only once a neighbour has changed.
            near = {n for joint, _ in move for n in self._neighbours[joint]} - dict(move).keys()
            if (trial := (move, *(self.chosen[n] for n in sorted(near)))) not in tried:
                tried.add(trial)
                if self._try(move):
                    self._copy(move)
                    return True
                self._failures.update(likes)
        return False

    def _copy(self, move: Move) -> None:
        """What helps one leg of a symmetrical mechanism should be done to the others."""
        for joint, design in move if len(move) == 1 else ():
            for other, offers in enumerate(self._offers):
                if offers == self._offers[joint] and self.chosen[other] != design:
                    self._try(((other, design),), -_SYMMETRY)

    def _likeness(self, joint: int, design: int) -> Hashable:
        """Designs are alike if they are so to the moving links."""
        if (joint, design) not in self._likenesses:
            ports = self.joints[joint].designs[design].ports
            places = [each[0].place for link, each in ports.items() if link != self.site.ground]
            self._likenesses[joint, design] = joint, *np.rint(np.ravel(places)).tolist()
        return self._likenesses[joint, design]

    def _try(self, move: Move, gain: float = _TRIFLE) -> bool:
        keys, room = self._touched(joint for joint, _ in move), self.room
        before = list(self.chosen), dict(room.groups), dict(self._looks)
        cost = 0.0
        for key in keys:
            cost += self._looks[key] + room.cost(room.groups.pop(key))
        self._choose(move)
        try:
            self._build(keys, cost - gain, _HASTY)
        except _TooDearError:
            self.chosen, room.groups, self._looks = before
            return False
        return True

    def _choose(self, move: Move) -> None:
        for joint, design in move:
            self.chosen[joint] = design

    def _touched(self, joints: Iterable[int]) -> list[Key]:
        """What must be built again if some joints change. What can give way comes last."""
        numbers, ground = list(joints), self.site.ground
        links = dict.fromkeys(link for n in numbers for link in self.joints[n].places)
        bodies = sorted((n for n in links if n != ground), key=lambda n: n not in self._rods)
        return [*numbers, *bodies, *((n,) for n in numbers if ground in self.joints[n].places)]

    def _joints_of(self, key: Hashable) -> list[int]:
        if isinstance(key, str):
            return [number for number, joint in enumerate(self.joints) if key in joint.places]
        return list(key) if isinstance(key, tuple) else [key] if isinstance(key, int) else []

    def _build(self, keys: Sequence[Key], budget: float, routes: int) -> None:
        room, site = self.room, self.site
        for key in keys:
            room.groups.pop(key, None)
        # What the rest will cost at the least, so that a hopeless change is soon given up.
        budget -= sum(0.8 * self._expected(key) for key in keys)
        parts: list[Part] = []

        def pick(name: Hashable, make: Callable[[], Iterable[Built]], *joints: int) -> Built:
            nonlocal budget
            cost, built = best(room, islice(self._shelf.get(name, make), routes), budget)
            if cost >= budget and budget < np.inf:
                raise _TooDearError
            budget -= cost if cost < np.inf else 0.0
            parts.extend(built.parts)
            self._sources |= dict.fromkeys(built.parts, list(joints) or self._joints_of(key))
            self._looks[key] += built.cost if cost < np.inf else CLASH
            return built

        for key in keys:
            parts, self._looks[key] = [], 0.0
            budget += 0.8 * self._expected(key)
            if isinstance(key, int):
                design, cost = self.design(key), self._own[key][self.chosen[key]]
                pick(design, partial(tuple, [Built(cost, design.parts)]))
            elif not (self._has_bodies or key in self._rods):
                rough = self._standing[key[0]][self.chosen[key[0]]] if isinstance(key, tuple) else 0
                pick(object(), partial(tuple, [Built(rough + self._expected(key))]))
            elif isinstance(key, str):
                ports = {n: self.design(n).ports.get(key, ()) for n in self._joints_of(key)}
                make_body(key, ports, self.edges[key], pick, key in self._rods)
            else:
                for number, port in enumerate(self.design(key[0]).ports.get(site.ground, ())):
                    make = partial(
                        standards, site, port, self._bed, key[0] + number, self._is_final
                    )
                    pick((port, self._bed), make)
            room.groups[key] = parts

    def _expected(self, key: Key) -> float:
        chosen = self.chosen
        if isinstance(key, str):
            return sum(self._bars[key, a, b][chosen[a], chosen[b]] for a, b in self.edges[key])
        if isinstance(key, int):
            return float(self._own[key][chosen[key]])
        return 0.0

    def _blame(self) -> Array:
        """For each joint, the cost of the clashes and detours that it has a share in."""
        blame = np.zeros(len(self.joints))
        for key, looks in self._looks.items():
            if (detour := looks - self._expected(key)) > _DETOUR:
                blame[self._joints_of(key)] += detour
            for part in self.room.groups[key]:
                blame[self._sources[part]] += self.room.cost([part])
        return blame

    def _moves(self, joints: Iterable[int], most: int) -> list[tuple[float, Move]]:
        """Changes to some joints, with the estimated rise in cost, the least first."""
        chosen, joints = self.chosen, list(joints)
        rises = [own + standing for own, standing in zip(self._own, self._standing, strict=True)]
        for (_, a, b), costs in self._bars.items():
            rises[a], rises[b] = rises[a] + costs[:, chosen[b]], rises[b] + costs[chosen[a]]
        rises = [each - each[now] for each, now in zip(rises, chosen, strict=True)]
        moves: list[tuple[float, Move]] = [
            (rises[joint][design], ((joint, design),))
            for joint in joints
            for design in _least(rises[joint], 8 * most)
            if design != chosen[joint]
        ]
        for a, b in dict.fromkeys((a, b) for _, a, b in self._bars if a in joints or b in joints):
            costs = np.sum([each for key, each in self._bars.items() if key[1:] == (a, b)], 0)
            moves += _paired(a, b, chosen, rises, costs, most)
        return sorted(moves, key=lambda each: round(each[0], 4))


def _least(costs: Array, most: int) -> list[int]:
    return np.argsort(np.round(costs.ravel(), 4), kind="stable")[:most].tolist()


def _paired(
    a: int, b: int, chosen: list[int], rises: list[Array], costs: Array, most: int
) -> Iterator[tuple[float, Move]]:
    i, j = chosen[a], chosen[b]
    both = (rises[a] - costs[:, j])[:, None] + (rises[b] - costs[i]) + costs + costs[i, j]
    both[i], both[:, j] = np.inf, np.inf
    for first, second in (divmod(each, both.shape[1]) for each in _least(both, most)):
        if both[first, second] < np.inf:
            yield both[first, second], ((a, first), (b, second))
