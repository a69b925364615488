"""ω and ε as vectors, and ω as a sum, for either kind of mechanism."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from ...errors import InputError
from ...maths import space
from ...maths.arrays import Array
from ...messages import message, template
from ..anchors import Anchor
from ..base_context import BaseContext
from ..items import Item, Legend, Readout, ScaleBar, Tip
from ..numbers import finer_steps
from ..primitives import BOLD, THIN, Label, Line, Marker
from ..quantities import ANGULAR
from ..rings import Ring
from ..text import LABEL, SMALL, Text, phrase, symbol, text
from ..tolerances import UNSEEN
from .vectors import labelled_arrow

NAMES, _INKS = ("", "omega", "epsilon"), ("", "centre", "acceleration")
# The longest arrow, as a share of the room that the mechanism sweeps. In space it then gives way to
# the stage. One that stands on a plane is seen at about half its length.
_ARROW_SHARE, _SHARE_OFF_PLANE = 1.0, 0.65
# About a fixed axis ε lies on ω, so it is thinner, and has its ring elsewhere along it.
_WEIGHTS, _RING_SHARES = (0.0, BOLD, 0.75 * BOLD), (0.0, 0.68, 0.45)
# Transport and relative, with their inks.
_TERMS = ("e", "path"), ("r", "accent")


class Spin(NamedTuple):
    """A link's ω and ε against another, and the place that they are drawn from; all in space."""

    place: Array
    omega: Array
    epsilon: Array
    anchor: Anchor | None = None

    def rate(self, order: int) -> Array:
        return self.omega if order == 1 else self.epsilon


def link_pair(context: BaseContext, overlay: str, target: str) -> tuple[str, str]:
    """The two links of a target such as "planet/carrier"."""
    names = context.parts(target)
    if len(names) != 2 or names[0] == names[1] or not set(names) <= set(context.mechanism.links):
        fault = message(
            "{overlay}:{target} needs two different links", overlay=overlay, target=target
        )
        raise InputError(fault, ("view", "show"))
    return names[0], names[1]


def link_pairs(context: BaseContext, overlay: str, targets: Sequence[str]) -> list[tuple[str, str]]:
    """Each chosen link with what it is seen against: the ground, unless the target says."""
    found = []
    for target in targets:
        if len(context.parts(target)) > 1:
            found.append(link_pair(context, overlay, target))
        else:
            found += [(n, context.mechanism.ground) for n in context.chosen_links([target], ())]
    return list(dict.fromkeys(found))


def indices(context: BaseContext, link: str, against: str) -> tuple[str, ...]:
    """Those of a symbol or a key. The ground goes without saying."""
    return (link,) if against == context.mechanism.ground else (link, against)


class Rotations(ABC):
    def __init__(self, context: BaseContext) -> None:
        self.context = context

    @abstractmethod
    def spin(self, link: str, against: str) -> Spin: ...

    @abstractmethod
    def default_links(self) -> list[str]: ...

    @abstractmethod
    def carriers(self) -> dict[str, str]:
        """Links that turn on a turning link, each with that; the most telling one last."""

    def meeting(self, link: str, carrier: str) -> Array:
        """The corner of a sum's parallelogram."""
        return self.spin(link, self.context.mechanism.ground).place

    def arranged(self, pairs: Sequence[tuple[str, str]], order: int) -> dict[tuple[str, str], Spin]:
        """The spins of those links against those, as they stand when all are shown."""
        return {pair: self.spin(*pair) for pair in pairs}

    def vectors(self, targets: Sequence[str], order: int) -> Iterator[Item]:
        """ω (order 1) or ε (order 2)."""
        letter = "ω" if order == 1 else self.context.view.epsilon
        scale = self._scale(order)
        for (link, against), spin in self.arranged(self._chosen(targets, order), order).items():
            names = indices(self.context, link, against)
            yield from self._vector(":".join(names), symbol(letter, *names), spin, order, scale)

    def sums(self, targets: Sequence[str]) -> Iterator[Item]:
        """ω = ω_e + ω_r. About parallel axes each lies on its own; else they make a
        parallelogram."""
        scale, summed = self._scale(1), self._summed(targets)
        for link, carrier in summed:
            whole, *terms = self._terms(link, carrier)
            first, second = (term.omega for term in terms)
            if not (both := self._is_there(first, 1) & self._is_there(second, 1)).any():
                continue
            areas = space.length(np.cross(first, second))[both]
            is_parallel = areas.max() < UNSEEN * (space.length(first) * space.length(second)).max()
            corner = self.meeting(link, carrier)
            if not is_parallel:
                whole, *terms = (each._replace(place=corner) for each in (whole, *terms))
            yield from self._vector(link, symbol("ω", link), whole, 1, scale)
            for (mark, ink), term in zip(_TERMS, terms, strict=True):
                key = f"{link}:{carrier}:{mark}"
                name = symbol("ω", *[link] * (len(summed) > 1), upper=mark)
                yield from self._vector(key, name, term, 1, scale, ink)
                if not is_parallel:
                    ends = corner + term.omega / scale, corner + whole.omega / scale
                    yield Line(f"omega_vector:{key}:side", "centre", *ends, THIN, True)
            sample: Literal["arrow", "dot"] = "arrow" if self._has_depth else "dot"
            e, r = (symbol("ω", upper=mark) for mark, _ in _TERMS)
            yield Legend("centre", sample, text(symbol("ω"), " = ", e, " + ", r))
            carried = phrase(template("{omega} with {link}"), omega=e, link=carrier)
            relative = phrase(template("{omega} relative to {link}"), omega=r, link=carrier)
            for (_, ink), said in zip(_TERMS, (carried, relative), strict=True):
                yield Legend(ink, sample, said)

    @property
    def _has_depth(self) -> bool:
        return self.context.view.is_spatial or "3d" in self.context.view.cameras

    def _chosen(self, targets: Sequence[str], order: int) -> list[tuple[str, str]]:
        ground = self.context.mechanism.ground
        default = [(link, ground) for link in self.default_links()]
        return link_pairs(self.context, NAMES[order], targets) if targets else default

    def _summed(self, targets: Sequence[str]) -> list[tuple[str, str]]:
        carriers, ground = self.carriers(), self.context.mechanism.ground
        if not targets:
            return list(carriers.items())[-1:]
        pairs = link_pairs(self.context, "omega-sum", targets)
        return [(link, carriers.get(link, ground) if on == ground else on) for link, on in pairs]

    def _terms(self, link: str, carrier: str) -> list[Spin]:
        ground = self.context.mechanism.ground
        return [self.spin(link, ground), self.spin(carrier, ground), self.spin(link, carrier)]

    def _is_there(self, vector: Array, order: int) -> Array:
        return self.context.denoised(space.length(vector), ANGULAR[order]) > 0

    def _scale(self, order: int) -> float:
        """What an arrow one unit of length long stands for. All of one order share it."""
        context, show, name = self.context, self.context.view.show, NAMES[order]
        if settled := context.view.scales.get(name) or context.fitted_scales.get(name):
            return settled
        spins = (
            [self.spin(*pair) for pair in self._chosen(show[name], order)] if name in show else []
        )
        if order == 1 and "omega-sum" in show:
            spins += [s for pair in self._summed(show["omega-sum"]) for s in self._terms(*pair)]
        sizes = np.max([space.length(spin.rate(order)) for spin in spins] or [[0.0]], 0)
        if not spins or not (sizes := context.denoised(sizes, ANGULAR[order])).any():
            return 1.0
        own = sizes[context.framed if context.is_still else context.sweep]
        own = own if own.any() else sizes
        # A brief peak may overshoot, so that the arrows are not tiny for the rest of the cycle.
        longest = max(float(np.percentile(own, 75)), float(own.max()) / 1.6)
        share = _ARROW_SHARE if context.view.is_spatial else _SHARE_OFF_PLANE
        return next(finer_steps(longest / (share * context.extent)))

    def _vector(
        self, key: str, name: Text, spin: Spin, order: int, scale: float, term_ink: str = ""
    ) -> Iterator[Item]:
        context, rate, ink = self.context, spin.rate(order), term_ink or _INKS[order]
        if not (shown := self._is_there(rate, order)).any():
            return
        step, own = f"{NAMES[order]}:{key}", f"{NAMES[order]}_vector:{key}"
        values = space.length(rate) if context.view.is_spatial else rate[:, 2]
        yield Readout(step, ink, name, values, ANGULAR[order], "ωε"[order - 1], step)
        marks: list[Item]
        if self._has_depth:
            arrow, weight = rate / scale, 0.8 * BOLD if term_ink else _WEIGHTS[order]
            shaft, label = labelled_arrow(
                own, ink, name, spin.place, arrow, weight, shown=shown, step=step
            )
            marks = [shaft, label.changed(size=LABEL)]
            if context.view.is_spatial:
                yield Tip(order, spin.place, arrow, scale)
            if not term_ink:
                centre, roomy = (
                    spin.place + _RING_SHARES[order] * arrow,
                    context.is_long(arrow, 0.1),
                )
                toward = space.direction(rate)
                marks.append(Ring(f"{own}:ring", ink, centre, toward, shown=roomy, step=step))
            yield ScaleBar(NAMES[order], _INKS[order], scale, context.unit(ANGULAR[order]))
        else:
            marks = self._end_on(own, ink, name, spin, order, step)
        yield from spin.anchor.holding(marks) if spin.anchor else marks

    def _end_on(
        self, key: str, ink: str, name: Text, spin: Spin, order: int, step: str
    ) -> list[Item]:
        """In the flat view. Beside ω, ε stands a little aside: both are free vectors."""
        rate, show = spin.rate(order), self.context.view.show
        aside = order == 2 and bool({"omega", "omega-sum"} & set(show))
        place = space.in_plane(spin.place) + aside * 0.075 * self.context.extent
        shown, size = self._is_there(rate, order), LABEL if ink in _INKS else SMALL
        return [
            Marker(
                f"{key}:toward", ink, "toward", place, shown=shown & (rate[:, 2] > 0), step=step
            ),
            Marker(f"{key}:away", ink, "away", place, shown=shown & (rate[:, 2] < 0), step=step),
            Label(f"{key}:label", ink, name, place, size, gap=2.4, shown=shown, step=step),
            Legend("muted", "toward", text(message("towards you: counter-clockwise"))),
            Legend("muted", "away", text(message("away from you: clockwise"))),
        ]
