"""Which links an overlay shows when it is told of none."""

from __future__ import annotations

from ....spatial.model.pair import AxialPair
from ..context import Context
from .link_axis import LinkAxis


class Choices:
    def __init__(self, context: Context) -> None:
        self.context, self.mechanism = context, context.mechanism
        self._axes: dict[tuple[str, str], LinkAxis] = {}

    def axis(self, link: str, against: str = "") -> LinkAxis:
        pair = link, against or self.mechanism.ground
        if pair not in self._axes:
            self._axes[pair] = LinkAxis(self.context, *pair)
        return self._axes[pair]

    def of_kind(self, *kinds: str) -> list[str]:
        return [link for link in self.mechanism.moving_links if self.axis(link).kind in kinds]

    def wandering(self) -> list[str]:
        """Links whose axis moves, the most telling one last: that which is carried furthest out,
        unless it is a mere rod between balls."""
        depths = {self.mechanism.ground: 0}
        for link, carrier in self.carriers().items():
            depths[link] = depths[carrier] + 1
        driven = {drive.link for drive in self.mechanism.drives}
        wheels = {link for pair in self.mechanism.pairs if pair.size for link in pair.links}

        def rank(link: str) -> tuple[int, ...]:
            pairs, points = self.mechanism.pairs_of(link), self.context.points_of(link)
            is_rod = all(link in pair.pivots for pair in pairs)
            early = -self.mechanism.moving_links.index(link)
            return (
                not is_rod,
                link in wheels,
                depths.get(link, 0),
                link in driven,
                len(points),
                early,
            )

        return sorted(self.of_kind("spherical", "general"), key=rank)

    def turning(self, most: int) -> list[str]:
        """The first drive's link, the most telling of the wandering ones, and then those on fixed
        axes from the last on; in the order of the file."""
        fixed, wandering = self.of_kind("fixed"), self.wandering()[::-1]
        first = [link for link in fixed if link == self.mechanism.drives[0].link]
        kept = list(dict.fromkeys([*first, *wandering[:1], *fixed[::-1]]))[:most]
        return [link for link in self.mechanism.moving_links if link in kept]

    def carriers(self) -> dict[str, str]:
        """Each link with its neighbour on a shortest way to the ground, from there outwards. Of
        two such ways, that through a hinge or a slide is taken, and then that from a drive."""
        mechanism = self.mechanism
        found: dict[str, str] = {}
        driven = {drive.link for drive in mechanism.drives}
        joints = [pair for pair in mechanism.pairs if pair.joint(mechanism.links)]
        reached = {mechanism.ground}
        while steps := [
            (not isinstance(pair, AxialPair), carrier not in driven, link, carrier)
            for pair in joints
            for link, carrier in (pair.links, pair.links[::-1])
            if carrier in reached and link not in reached
        ]:
            for *_, link, carrier in sorted(steps, key=lambda step: step[:2]):
                found.setdefault(link, carrier)
            reached |= set(found)
        return found
