"""Sort a machine's parts into layers, and the layers from back to front."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..solids.parts import Part, Shaft
from .meetings import Meetings
from .order import CUT, Crossing, best_order
from .preferences import costs_of_order
from .sizes import CLEARANCE
from .workshop import Workshop

# In half-widths of a bar: parts that must share a layer may come this near, which is to touch.
_TOUCHING = -0.02


@dataclass(frozen=True)
class Layering:
    """`layers` run from back to front. `shafts` include the pillars of the mounts."""

    layers: list[list[Part]]
    shafts: list[Shaft]
    # Parts that must clear each other in depth.
    overlaps: set[frozenset[Part]]
    # Shafts, each with a part that sweeps over it; and those of them that the part cuts.
    crossed: list[tuple[Shaft, Part]]
    cuts: list[tuple[Shaft, Part]]
    cost: float
    # Parts that collide in a layer which they must share.
    collisions: list[tuple[Part, Part]]

    def interferences(self) -> list[tuple[str, str]]:
        """Links, by name, with another that passes through them or their pins."""
        pairs = [(a.link, b.link) for a, b in self.collisions]
        for shaft, part in self.cuts:
            others = (end.link for end in shaft.parts if end.link != part.link)
            pairs.append((next(others, shaft.link), part.link))
        return pairs

    def rank(self) -> dict[Part, int]:
        return {part: number for number, layer in enumerate(self.layers) for part in layer}


class Stacker:
    """Of the shop's kit as it is at the time."""

    def __init__(self, shop: Workshop) -> None:
        self.shop, self.meetings = shop, Meetings(shop.sweeps)
        self.stackings = 0

    def stack(self, is_trial: bool = False) -> Layering:
        self.stackings += 1
        layers, pillars, collisions = self._layers()
        number = {part: n for n, layer in enumerate(layers) for part in layer}
        shafts = [*self.shop.kit.shafts, *pillars]
        crossed = list(self._crossed(shafts, number))
        overlaps = self._overlaps(shafts, crossed, number)
        crossings = [
            Crossing(frozenset(number[end] for end in shaft.parts), number[part])
            for shaft, part in crossed
        ]
        costs = costs_of_order(self.shop, layers, number, overlaps)
        one_way = list(self._one_way(shafts))
        for *_, a, b in one_way:
            costs[number[a], number[b]], costs[number[b], number[a]] = 0, CUT
        np.fill_diagonal(costs, 0)
        order, cost = best_order(crossings, costs, is_trial)
        rank = np.argsort(order).tolist()
        cuts = [pair for pair, each in zip(crossed, crossings, strict=True) if each.cuts(rank)]
        cuts += [(s, cut) for s, cut, a, b in one_way if rank[number[a]] > rank[number[b]]]
        ordered = [layers[n] for n in order]
        return Layering(ordered, shafts, overlaps, crossed, cuts, cost, collisions)

    def _crossed(
        self, shafts: list[Shaft], number: dict[Part, int]
    ) -> Iterator[tuple[Shaft, Part]]:
        """A standard is simply bored for a fixed shaft, and so does not cross it."""
        uprights = self.shop.kit.uprights
        for shaft in shafts:
            ends = {number[part] for part in shaft.parts}
            for part in number if len(ends) > 1 else ():
                is_bored = part in uprights and shaft.link == self.shop.ground
                if number[part] not in ends and not is_bored and self.meetings.crosses(part, shaft):
                    yield shaft, part

    def _overlaps(
        self, shafts: list[Shaft], crossed: list[tuple[Shaft, Part]], number: dict[Part, int]
    ) -> set[frozenset[Part]]:
        uprights = self.shop.kit.uprights
        known = {frozenset(pair) for s in shafts for pair in itertools.combinations(s.parts, 2)}
        known |= {frozenset((part, end)) for shaft, part in crossed for end in shaft.parts}
        return {
            pair
            for a, b in itertools.combinations(number, 2)
            if number[a] != number[b]
            if (pair := frozenset((a, b))) in known
            or (not pair <= uprights and self.meetings.meet(a, b))
        }

    def _one_way(self, shafts: list[Shaft]) -> Iterator[tuple[Shaft, Part, Part, Part]]:
        """A shaft, the part that it could pass through, and its ends in the right order."""
        cylinders, pistons = self.shop.pistons, set(self.shop.pistons.values())
        for shaft in shafts:
            for part, other in itertools.permutations(shaft.parts, 2):
                if part in pistons and other not in pistons:
                    yield shaft, part, part, other
                elif part in cylinders:
                    yield shaft, cylinders[part], other, part

    def _layers(self) -> tuple[list[list[Part]], list[Shaft], list[tuple[Part, Part]]]:
        """Parts that bear on each other share a layer. A mounted part shares its base's if nothing
        would collide there, and else stands on pillars."""
        layer_of = {part: [part] for part in self.shop.kit.parts}
        mates = set(map(frozenset, self.shop.kit.ties))

        def colliding(a: Part, b: Part, clearance: float) -> Iterator[tuple[Part, Part]]:
            for p, q in itertools.product(layer_of[a], layer_of[b]):
                is_stranger = p.link != q.link and frozenset((p, q)) not in mates
                if (
                    layer_of[a] is not layer_of[b]
                    and is_stranger
                    and self.meetings.meet(p, q, clearance)
                ):
                    yield p, q

        def merge(a: Part, b: Part) -> None:
            if layer_of[a] is not layer_of[b]:
                layer_of[a].extend(layer_of[b])
                layer_of.update(dict.fromkeys(layer_of[b], layer_of[a]))

        collisions, pillars = [], []
        for a, b in self.shop.kit.ties:
            collisions += list(colliding(a, b, _TOUCHING))
            merge(a, b)
        for mount in self.shop.kit.mounts:
            assert mount.base
            if mount.may_share_layer and not any(colliding(mount.part, mount.base, CLEARANCE / 2)):
                merge(mount.part, mount.base)
            else:
                ends = [mount.base, mount.part]
                pillars += [Shaft(s.link, 0j, 0.0, ends, section=s) for s in mount.sections]
        return list({id(each): each for each in layer_of.values()}.values()), pillars, collisions
