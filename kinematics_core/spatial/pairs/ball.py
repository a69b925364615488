"""A ball joint: a point that links share, and that has no other pair."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ..constraints.conditions import together
from ..constraints.equations import Equation, Sites
from ..model.link import Link
from ..model.pair import Joint, Pair


@dataclass(frozen=True, eq=False)
class Ball(Pair):
    point: str

    kind, mobility = "ball", 3

    @property
    def shared_point(self) -> str:
        return self.point

    @property
    def pivots(self) -> Mapping[str, str]:
        return dict.fromkeys(self.links, self.point)

    def equations(self, sites: Sites) -> list[Equation]:
        return [together(sites, self.links, self.point)]

    def joint(self, links: Mapping[str, Link]) -> Joint:
        first, second = (links[name].shape[self.point] for name in self.links)
        return Joint((first, second), is_spherical=True)


def ball_joints(links: Mapping[str, Link], ground: str, pairs: Sequence[Pair]) -> Iterator[Ball]:
    """Where more than two links meet, all are joined to one: the ground, or else one that other
    pairs hold, so that a plain rod stays a plain rod."""
    paired = {link for pair in pairs for link in pair.links}
    order = sorted(links, key=lambda n: (n != ground, n not in paired, -len(links[n].shape)))
    for point in dict.fromkeys(point for link in links.values() for point in link.shape):
        holders = [name for name in order if point in links[name].shape]
        here = [set(pair.links) for pair in pairs if pair.shared_point == point]
        joined: set[str] = set()
        for name in holders:
            if joined and name not in joined:
                yield Ball((name, holders[0]), point)
            joined.add(name)
            for _ in here:
                joined.update(*(both for both in here if both & joined))
