"""Sort a machine's parts into layers, and the layers from back to front."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...maths.arrays import Array
from ..solids.parts import Part, Shaft
from .kit import MachineKit
from .order import CUT, Crossing, best_order
from .sizes import CLEARANCE
from .workshop import Workshop

# What it costs to lay a standard before a part, a backing before what it backs, and any layer
# before one that would better be in front.
_STANDARD_IN_FRONT, _BACKING_IN_FRONT, _OUT_OF_TURN = 25.0, 60.0, 1.0
# And what it costs more if that standard then has no room for its motor.
_NO_MOTOR = 4.0
# A ratio of areas.
_MUCH_LARGER = 1.8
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
        cut = [
            (
                next((end.link for end in shaft.parts if end.link != part.link), shaft.link),
                part.link,
            )
            for shaft, part in self.cuts
        ]
        return cut + [(a.link, b.link) for a, b in self.collisions]

    def rank(self) -> dict[Part, int]:
        return {part: number for number, layer in enumerate(self.layers) for part in layer}


class Stacker:
    """It remembers which parts meet, so that a kit can be changed and stacked again."""

    def __init__(self, shop: Workshop) -> None:
        self.shop = shop
        self._meetings: dict[tuple[object, object, float], bool] = {}

    @property
    def kit(self) -> MachineKit:
        return self.shop.kit

    def meet(self, a: Part, b: Part, clearance: float = CLEARANCE) -> bool:
        key = (a, b, clearance)
        if key not in self._meetings:
            sweeps, room = self.shop.sweeps, clearance * self.shop.width
            # So near, a corner of the larger could slip between the samples of the smaller.
            met = sweeps.collide(a, b, room, both_ways=clearance < CLEARANCE)
            self._meetings[key] = self._meetings[b, a, clearance] = met
        return self._meetings[key]

    def crosses(self, part: Part, shaft: Shaft) -> bool:
        if shaft.section:
            return self.meet(part, shaft.section, CLEARANCE / 2)
        key = part, (shaft.link, shaft.place), shaft.radius
        if key not in self._meetings:
            reach = shaft.radius + CLEARANCE * self.shop.width / 2
            places = np.array([shaft.place])
            self._meetings[key] = self.shop.sweeps.touches(part, shaft.link, places, reach)
        return self._meetings[key]

    def stack(self, is_trial: bool = False) -> Layering:
        layers, pillars, collisions = self._layers()
        shafts, ground = [*self.kit.shafts, *pillars], self.shop.ground
        number = {part: n for n, layer in enumerate(layers) for part in layer}
        standards = {standard.part for standard in self.kit.standards}
        overlaps = {frozenset(p) for s in shafts for p in itertools.combinations(s.parts, 2)}
        for a, b in itertools.combinations(number, 2):
            is_frame = a.link == b.link == ground and {a, b} <= standards
            if number[a] != number[b] and not is_frame and frozenset((a, b)) not in overlaps:
                overlaps |= {frozenset((a, b))} if self.meet(a, b) else set()
        crossed = []
        for shaft in shafts:
            ends = {number[part] for part in shaft.parts}
            for part in number if len(ends) > 1 else ():
                is_frame = part in standards and shaft.link == ground
                if number[part] not in ends and not is_frame and self.crosses(part, shaft):
                    crossed.append((shaft, part))
                    overlaps |= {frozenset((part, end)) for end in shaft.parts}
        overlaps = {pair for pair in overlaps if len({number[part] for part in pair}) > 1}
        crossings = [
            Crossing(frozenset(number[end] for end in shaft.parts), number[part])
            for shaft, part in crossed
        ]
        costs, one_way = self._costs(layers, number, overlaps), list(self._one_way(shafts))
        for *_, a, b in one_way:
            costs[number[a], number[b]], costs[number[b], number[a]] = 0, CUT
        np.fill_diagonal(costs, 0)
        order, cost = best_order(crossings, costs, is_trial)
        rank = np.argsort(order).tolist()
        cuts = [pair for pair, each in zip(crossed, crossings, strict=True) if each.cuts(rank)]
        cuts += [(s, cut) for s, cut, a, b in one_way if rank[number[a]] > rank[number[b]]]
        return Layering(
            [layers[n] for n in order], shafts, overlaps, crossed, cuts, cost, collisions
        )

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
        layer_of = {part: [part] for part in self.kit.parts}
        mates = set(map(frozenset, self.kit.ties))

        def colliding(a: Part, b: Part, clearance: float) -> Iterator[tuple[Part, Part]]:
            for p, q in itertools.product(layer_of[a], layer_of[b]):
                is_stranger = p.link != q.link and frozenset((p, q)) not in mates
                if layer_of[a] is not layer_of[b] and is_stranger and self.meet(p, q, clearance):
                    yield p, q

        def merge(a: Part, b: Part) -> None:
            if layer_of[a] is not layer_of[b]:
                layer_of[a].extend(layer_of[b])
                layer_of.update(dict.fromkeys(layer_of[b], layer_of[a]))

        collisions, pillars = [], []
        for a, b in self.kit.ties:
            collisions += list(colliding(a, b, _TOUCHING))
            merge(a, b)
        for mount in self.kit.mounts:
            assert mount.base
            if mount.may_share_layer and not any(colliding(mount.part, mount.base, CLEARANCE / 2)):
                merge(mount.part, mount.base)
            else:
                ends = [mount.base, mount.part]
                pillars += [Shaft(s.link, 0j, 0.0, ends, section=s) for s in mount.sections]
        return list({id(each): each for each in layer_of.values()}.values()), pillars, collisions

    def _costs(
        self, layers: list[list[Part]], number: dict[Part, int], overlaps: set[frozenset[Part]]
    ) -> Array:
        standards = {standard.part for standard in self.kit.standards}
        driven = {each.part for each in self.kit.standards if self.shop.turned_at(each.point)}
        meets = np.zeros((len(layers), len(layers)), bool)
        for a, b in overlaps:
            meets[number[a], number[b]] = meets[number[b], number[a]] = True
        tiers = self._tiers(layers, meets)
        costs = _OUT_OF_TURN * (meets & (tiers[:, None] > tiers))
        for a, b in (pair for each in overlaps for pair in itertools.permutations(each)):
            if a in standards and b not in standards:
                costs[number[b], number[a]] = _STANDARD_IN_FRONT + _NO_MOTOR * (a in driven)
        for mount in self.kit.mounts:
            if mount.base and (mount.base in standards or not mount.may_share_layer):
                cost = _BACKING_IN_FRONT + 4 * _STANDARD_IN_FRONT * (mount.base in standards)
                costs[number[mount.base], number[mount.part]] = 0
                costs[number[mount.part], number[mount.base]] = cost
        return costs

    def _tiers(self, layers: list[list[Part]], meets: Array) -> Array:
        """How far forward each layer would best lie: before the standards, before what the frame
        holds and before what is much larger, but else as far back as there is room."""
        standards, ground = {standard.part for standard in self.kit.standards}, self.shop.ground
        borne = {p for s in self.kit.shafts if standards & set(s.parts) for p in s.parts}

        def kind(layer: list[Part]) -> int:
            is_borne = any(part in borne or part.link == ground for part in layer)
            return 0 if standards.issuperset(layer) else 1 if is_borne else 2

        kinds = np.array(list(map(kind, layers)))
        areas = np.array([sum(part.region.area for part in layer) for layer in layers])
        tiers = np.full(len(layers), -1)
        for n in np.lexsort((-np.round(areas / self.shop.width**2), kinds)):
            precedes = (kinds < kinds[n]) | (areas > _MUCH_LARGER * areas[n])
            first = tiers[meets[n] & precedes].max(initial=-1) + 1
            tiers[n] = next(k for k in itertools.count(first) if k not in tiers[meets[n]])
        return tiers
