"""The pairs that leave a link some turns and travels against another, and the order in which they
lead from the ground to every link."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from ...maths import space
from ..model.mechanism import Mechanism
from ..model.pair import Freedom, Pair
from ..pairs.slot import Slot


@dataclass(frozen=True, eq=False)
class Coupling:
    """The first link moves against the second at its `point`: by the `freedoms`, as in a `Joint`,
    and then, if it `is_spherical`, by any turn."""

    pair: Pair
    links: tuple[str, str]
    point: str
    freedoms: tuple[Freedom, ...]
    is_spherical: bool

    def holder(self, index: int) -> str:
        """The link in which a freedom's axis is fixed. Only a second turn's is not the carrier."""
        return self.links[not any(each.turns for each in self.freedoms[:index])]

    def moving(self, link: str) -> Coupling:
        """With this link first, if the two are alike in the pair."""
        if link == self.links[0] or not self.pair.shared_point:
            return self
        return replace(self, links=self.links[::-1], freedoms=self.freedoms[::-1])


def _coupling(pair: Pair, mechanism: Mechanism) -> Coupling | None:
    if isinstance(pair, Slot):
        axes = space.axes_about(pair.direction)[:2] if pair.is_plane else [pair.direction]
        return Coupling(pair, pair.links, pair.point, tuple(Freedom(a, False) for a in axes), True)
    if not (joint := pair.joint(mechanism.links)):
        return None
    point = pair.shared_point or mechanism.links[pair.links[0]].points[0]
    return Coupling(pair, pair.links, point, joint.freedoms, joint.is_spherical)


def in_order(mechanism: Mechanism, rods: Collection[str]) -> Iterator[tuple[str, Coupling | None]]:
    """Each link but the `rods`, with the coupling by which it is reached, if any is; and then, with
    no link, the couplings that close loops. Those that bring the fewest unknowns come first."""
    made = (_coupling(p, mechanism) for p in mechanism.pairs if not set(p.links) & set(rods))
    left, driven = list(filter(None, made)), [drive.pair for drive in mechanism.drives]
    depths = {mechanism.ground: 0}

    def cost(each: Coupling) -> tuple[int, int]:
        depth = max(depths.get(link, 0) for link in each.links)
        return each.pair.freedoms - sum(pair is each.pair for pair in driven), depth

    while loose := [k for k in mechanism.links if k not in depths and k not in rods]:
        if reaching := [c for c in left if (c.links[0] in depths) != (c.links[1] in depths)]:
            left.remove(coupling := min(reaching, key=cost))
            link = coupling.links[coupling.links[0] in depths]
            depths[link] = cost(coupling)[1] + 1
            yield link, coupling.moving(link)
        else:
            depths[loose[0]] = 1
            yield loose[0], None
    for coupling in left:
        yield "", coupling.moving(max(coupling.links, key=depths.__getitem__))
