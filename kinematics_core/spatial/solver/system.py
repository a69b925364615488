"""A mechanism in numbers: a tree of joints that places every link, and the equations of the pairs
that close its loops. Links are numbered, the ground as 0, and lengths are in sizes."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...maths import quaternions, space
from ...maths.arrays import TURN, Array
from ...messages import Message, message
from ..constraints import measures
from ..constraints.body import Site
from ..constraints.conditions import travel_along, turn_about
from ..constraints.equations import Equation
from ..model.mechanism import Drive, Mechanism
from ..model.pair import Freedom, Joint, Pair
from .mount import QUATERNION, ROW, Mount

# In sizes: a point that is nearer to a rod's line lies on it.
_ON_LINE = 1e-12


@dataclass(frozen=True, eq=False)
class Rod:
    """A link that only keeps two balls at a distance, and so needs no pose to be solved."""

    link: int
    ends: tuple[Site, Site]
    equation: Equation
    # In its own frame and the file's unit.
    start: Array
    span: Array


@dataclass(frozen=True, eq=False)
class Spin:
    """An idle freedom: a link's turning about its own `axis`, which `equation` takes away."""

    link: int
    axis: Array
    equation: Equation


class System:
    """`plain_rods=False` gives every rod a pose, as a check on the shorter way. The links that
    are `spinning` may do so although they hang between two balls."""

    def __init__(
        self, mechanism: Mechanism, plain_rods: bool = True, spinning: Collection[str] = ()
    ) -> None:
        self.mechanism, self.scale = mechanism, mechanism.size
        self.names = (mechanism.ground, *mechanism.moving_links)
        self.origin = np.mean(list(mechanism.sketch.values()), 0)
        self._numbers = {name: number for number, name in enumerate(self.names)}
        self._sites: dict[tuple[str, bool, bytes], Site] = {}
        lines = {name: ends for name, ends in self._held_in_line() if name not in spinning}
        plain = self._plain(lines) if plain_rods else []
        self.rods = {self.number(name): self._rod(name) for name in plain}
        self.pairs = [pair for pair in mechanism.pairs if not set(pair.links) & set(plain)]
        # Parents come before their children.
        self.mounts: dict[int, Mount] = {}
        self.mounted: dict[Pair, Mount] = {}
        self._grow_tree()
        closing = (pair for pair in self.pairs if pair not in self.mounted)
        self.equations = [equation for pair in closing for equation in pair.equations(self)]
        self.equations += [rod.equation for rod in self.rods.values()]
        self.spins: list[Spin] = []
        for name, (start, end) in lines.items():
            if name not in plain:
                self.stop_spin(self.number(name), space.unit(end - start))
        self.drives = list(map(self._drive, range(len(mechanism.drives)), mechanism.drives))

    def number(self, link: str) -> int:
        return self._numbers[link]

    def place(self, link: str, own: Array) -> Site:
        return self._site(link, (own - self.origin) / self.scale, True)

    def point(self, link: str, point: str) -> Site:
        return self.place(link, self._shape(link, point))

    def direction(self, link: str, own: Array) -> Site:
        return self._site(link, own, False)

    def _site(self, link: str, own: Array, is_point: bool) -> Site:
        """Equal sites are one object, so that a body works each out once."""
        key = link, is_point, own.tobytes()
        return self._sites.setdefault(key, Site(self.number(link), own, is_point))

    def _shape(self, link: str, point: str) -> Array:
        return self.mechanism.links[link].shape[point]

    def holder(self, point: str) -> str:
        """A link that holds it: no plain rod if another does."""
        return min(self.mechanism.holders[point], key=lambda link: self.number(link) in self.rods)

    def drive_unit(self, number: int) -> float:
        return 1.0 if self.mechanism.drives[number].turns else self.scale

    def as_drawn(self) -> Array:
        """poses[link]."""
        poses = np.zeros((len(self.names), ROW))
        for link, mount in self.mounts.items():
            if mount.is_spherical:
                poses[link, QUATERNION] = quaternions.IDENTITY
        return poses

    def stop_spin(self, link: int, axis: Array) -> None:
        name = self.names[link]

        def wording(gap: str) -> Message:
            return message("{link} spins by {gap}", link=name, gap=gap)

        measure = partial(measures.spin, self.direction(name, axis))
        self.equations.append(
            equation := Equation(measure, (link,), wording, 1, True, is_rate=True)
        )
        self.spins.append(Spin(link, axis, equation))

    def set_phase(self, equation: Equation, constant: float) -> None:
        self.equations[self.equations.index(equation)] = replace(equation, constant=constant)

    def driven_freedoms(self) -> dict[tuple[int, int], tuple[int, float]]:
        """The joints' coordinates that are a drive's: by link and freedom, the drive's number and
        a factor. Any other drive needs its equation."""
        found: dict[tuple[int, int], tuple[int, float]] = {}
        for number, drive in enumerate(self.mechanism.drives):
            if drive.pair and (mount := self.mounted.get(drive.pair)):
                sign = 1.0 if drive.link == drive.pair.links[0] else -1.0
                for index, freedom in enumerate(mount.freedoms):
                    if freedom.turns == drive.turns:
                        found.setdefault((mount.link, index), (number, sign))
                    elif freedom.advance:
                        found.setdefault((mount.link, index), (number, sign / freedom.advance))
        return found

    def _held_in_line(self) -> Iterator[tuple[str, tuple[Array, Array]]]:
        """The links that are held only by balls, or points in slots, along one line; with two
        places on that."""
        for name in self.names[1:]:
            pairs = self.mechanism.pairs_of(name)
            if len(pairs) > 1 and all(name in pair.pivots for pair in pairs):
                places = np.array([self._shape(name, pair.pivots[name]) for pair in pairs])
                ends = places[0], places[space.length(places - places[0]).argmax()]
                if (ends[0] != ends[1]).any() and self._lie_in_line(places, *ends):
                    yield name, ends

    def _lie_in_line(self, places: Array, start: Array, end: Array) -> bool:
        offsets = np.cross(places - start, space.unit(end - start))
        return bool(np.abs(offsets).max() < _ON_LINE * self.scale)

    def _plain(self, lines: Mapping[str, tuple[Array, Array]]) -> list[str]:
        """Those with just two balls, on links that have a pose, and whose spin moves no point."""
        plain: list[str] = []
        for name, ends in lines.items():
            pairs, shape = self.mechanism.pairs_of(name), self.mechanism.links[name].shape
            balls = {pair.shared_point for pair in pairs}
            is_driven = any(d.link == name and d.point not in balls for d in self.mechanism.drives)
            if (
                len(pairs) == 2
                and all(balls)
                and not is_driven
                and self._lie_in_line(np.array(list(shape.values())), *ends)
                and not any(link in plain for pair in pairs for link in pair.links)
            ):
                plain.append(name)
        return plain

    def _rod(self, name: str) -> Rod:
        """|p₁ − p₂| is its length."""
        pairs = self.mechanism.pairs_of(name)
        first, second = (self.point(p.links[p.links[0] == name], p.shared_point) for p in pairs)
        start, end = (self._shape(name, pair.shared_point) for pair in pairs)

        def short(gap: str) -> Message:
            return message("{link} is {gap} too short", link=name, gap=gap)

        def long(gap: str) -> Message:
            return message("{link} is {gap} too long", link=name, gap=gap)

        length = float(space.length(end - start)) / self.scale
        measure, links = partial(measures.distance, first, second), (first.link, second.link)
        equation = Equation(measure, links, short, constant=length, wording_below=long)
        return Rod(self.number(name), (first, second), equation, start, end - start)

    def _grow_tree(self) -> None:
        """Driven pairs first, then those that leave fewest unknowns, as near to the ground as can
        be. A link that no joint reaches gets all six freedoms."""
        links, driven = self.mechanism.links, {drive.pair for drive in self.mechanism.drives}
        joints = {pair: joint for pair in self.pairs if (joint := pair.joint(links))}
        depths = {self.names[0]: 0}

        def cost(pair: Pair) -> tuple[bool, int, bool, int]:
            is_screw = any(each.advance for each in joints[pair].freedoms)
            depth = max(depths.get(link, 0) for link in pair.links)
            return pair not in driven, pair.freedoms, not is_screw, depth

        while len(depths) + len(self.rods) < len(self.names):
            if reaching := [p for p in joints if (p.links[0] in depths) != (p.links[1] in depths)]:
                pair = min(reaching, key=cost)
                (child, parent), joint = pair.links, joints[pair]
                if child in depths:
                    child, parent, joint = parent, child, joint.reversed()
                self.mounted[pair] = self._mount(child, parent, joint)
            else:
                left = (
                    n for n in self.names if n not in depths and self.number(n) not in self.rods
                )
                child, parent = next(left), self.names[0]
                slides = tuple(Freedom(axis, False) for axis in np.eye(3))
                anchor = links[child].anchor
                self._mount(child, parent, Joint((anchor, anchor), slides, True))
            depths[child] = depths[parent] + 1

    def _mount(self, child: str, parent: str, joint: Joint) -> Mount:
        anchor, base = map(self.place, (child, parent), joint.ends)
        freedoms = [replace(each, advance=each.advance / self.scale) for each in joint.freedoms]
        mount = Mount(anchor.link, base, anchor.own, freedoms, joint.is_spherical)
        self.mounts[mount.link] = mount
        return mount

    def _drive(self, number: int, drive: Drive) -> Equation:
        def wording(gap: str) -> Message:
            return message("the drive of {drive} is out by {gap}", drive=drive.name, gap=gap)

        links, axis = (self.holder(drive.point), drive.on), drive.axis
        if drive.pair:
            links, axis = drive.pair.links, axis if drive.link == drive.pair.links[0] else -axis
        numbers = tuple(map(self.number, links))
        if drive.turns:
            angle = turn_about(self, links, axis)
            return Equation(angle, numbers, wording, is_angle=True, drive=number, period=TURN)
        travel = travel_along(self, links, drive.point, self.mechanism.sketch[drive.point], axis)
        return Equation(travel, numbers, wording, drive=number)
