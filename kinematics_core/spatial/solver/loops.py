"""A mechanism's loops of lower pairs, with the axes of those as they stand."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...maths.arrays import Array
from ..constraints.body import Bodies
from ..model.pair import Joint, Pair
from .system import System
from .whole import Whole


class Axis(NamedTuple):
    """One freedom of the pair at the point `name`, through a `place` in sizes. A screw's both turns
    and slides."""

    name: str
    place: Array
    direction: Array
    turns: bool
    slides: bool
    # One of a ball's three, which may be taken in any directions.
    is_ball: bool = False


@dataclass(frozen=True)
class Loop:
    """Its axes in their order round it. `links[k]` lies between pair k and the next."""

    links: tuple[str, ...]
    axes: tuple[Axis, ...]

    @property
    def turning(self) -> list[Axis]:
        return [axis for axis in self.axes if axis.turns]

    @property
    def directed(self) -> list[Axis]:
        return [axis for axis in self.axes if not axis.is_ball]

    @property
    def has_only_hinges(self) -> bool:
        return len(self.axes) == len(self.links) and not any(axis.slides for axis in self.axes)


def loops(system: System, poses: Array) -> Iterator[Loop]:
    """The shortest through each pair that closes one. Those through a plain rod are left out: its
    balls leave it so free that no geometry can make them redundant."""
    bodies, links = Whole(system, []).at(poses[None]).bodies, system.mechanism.links
    joints = {pair: joint for pair in system.pairs if (joint := pair.joint(links))}
    seen = set()
    for closing in (pair for pair in joints if pair not in system.mounted):
        way = _shortest(closing, list(joints))
        if way and (pairs := frozenset(pair for pair, _ in way)) not in seen:
            seen.add(pairs)
            axes = (axis for pair, _ in way for axis in _axes(system, bodies, pair, joints[pair]))
            yield Loop(tuple(link for _, link in way), tuple(axes))


def _shortest(closing: Pair, pairs: Sequence[Pair]) -> list[tuple[Pair, str]]:
    """Each pair of the loop, with the link that follows it."""
    start, end = closing.links
    ways: Mapping[str, list[tuple[Pair, str]]] = {start: [(closing, start)]}
    for _ in pairs:
        further = {
            there: [*ways[here], (pair, there)]
            for pair in pairs
            for here, there in (pair.links, pair.links[::-1])
            if pair is not closing and here in ways and there not in ways
        }
        ways = {**ways, **further}
        if end in ways or not further:
            break
    return ways.get(end, [])


def _axes(system: System, bodies: Bodies, pair: Pair, joint: Joint) -> Iterator[Axis]:
    rider, carrier = pair.links
    name = pair.shared_point or system.mechanism.links[rider].points[0]
    place = system.place(rider, joint.ends[0]).at(bodies)[0].ravel()
    for freedom in joint.freedoms:
        holder = rider if freedom is joint.freedoms[-1] else carrier
        direction = system.direction(holder, freedom.axis).at(bodies)[0].ravel()
        yield Axis(
            name, place, direction, freedom.turns, bool(freedom.advance or not freedom.turns)
        )
    for direction in np.eye(3) if joint.is_spherical else ():
        yield Axis(name, place, direction, True, False, is_ball=True)
