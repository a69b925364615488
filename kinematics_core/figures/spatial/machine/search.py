"""The choice of a design for each joint, and of the bodies between them.

It starts from what would look best if nothing could clash. Then the joints of what does clash, or
has to go a long way round, try their other designs, alone or two at a time, and in the order of
their estimated cost. A change is kept if the whole is better for it.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from itertools import islice
from types import UnionType

import numpy as np

from ....maths.arrays import Array
from .bodies import Built, Shelf, best, make_body
from .estimates import Estimates, Move
from .kit import Design, Joint, Part
from .room import CLASH, Room
from .site import Site
from .standards import standards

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
# How far under the lowest point the standards reach, until the floor is known.
_DEEP = 16.0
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
        self.estimates = Estimates(site, joints)
        self.chosen = self.estimates.best()
        self._rods = {link for link in moving if site.is_rod(link)}
        # For each group, the cost of its looks; for each part, the joints that it depends on.
        self._looks: dict[Key, float] = {}
        self._sources: dict[Part, list[int]] = {}
        self._shelf, self._failures = Shelf(), Counter[Hashable]()
        self._has_bodies = self._is_final = False
        self._bed = site.lowest - _DEEP

    def design(self, joint: int) -> Design:
        return self.joints[joint].designs[self.chosen[joint]]

    def run(self) -> None:
        everything = range(len(self.joints))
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
            for rise, move in self.estimates.moves(self.chosen, culprits, _PAIRED)
            if rise < sum(blame[joint] for joint, _ in move)
        ]
        heapq.heapify(waiting)
        while waiting and self.room.tests <= end:
            rank, rise, move = heapq.heappop(waiting)
            likes = [self.estimates.likeness(*change) for change in move]
            # Many designs are nearly alike, so those like one that failed wait for the others.
            if (later := rise + _AGAIN * sum(self._failures[each] for each in likes)) > rank:
                heapq.heappush(waiting, (later, rise, move))
                continue
            # A change that failed is tried again only once a neighbour has changed.
            near = {n for joint, _ in move for n in self.estimates.neighbours[joint]} - dict(
                move
            ).keys()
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
            for twin in self.estimates.twins(joint):
                if self.chosen[twin] != design:
                    self._try(((twin, design),), -_SYMMETRY)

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
                design, cost = self.design(key), self.estimates.own[key][self.chosen[key]]
                pick(design, partial(tuple, [Built(cost, design.parts)]))
            elif not (self._has_bodies or key in self._rods):
                rough = (
                    self.estimates.standing[key[0]][self.chosen[key[0]]]
                    if isinstance(key, tuple)
                    else 0
                )
                pick(object(), partial(tuple, [Built(rough + self._expected(key))]))
            elif isinstance(key, str):
                ports = {n: self.design(n).ports.get(key, ()) for n in self._joints_of(key)}
                make_body(key, ports, self.estimates.edges[key], pick, key in self._rods)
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
            return sum(
                self.estimates.bars[key, a, b][chosen[a], chosen[b]]
                for a, b in self.estimates.edges[key]
            )
        if isinstance(key, int):
            return float(self.estimates.own[key][chosen[key]])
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
