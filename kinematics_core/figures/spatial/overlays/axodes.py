"""The surfaces that an instantaneous axis sweeps in each of two links, and which touch along it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ....maths import space
from ....maths.arrays import Array
from ....messages import message
from ... import polylines
from ...items import Item, Legend
from ...overlays.rotations import link_pairs
from ...primitives import THIN, Curve
from ...text import text
from ...tolerances import TINY
from ..context import Context
from .axode_cells import EDGE_WEIGHT, RULING_WEIGHT, Stretch, passing_cells
from .choices import Choices
from .link_axis import LinkAxis
from .screw_axes import axis_marks

# In sizes of the mechanism: how far from its link an axis is still drawn.
_FOLLOWED = 0.9
# Likewise: how far a ruling reaches to each side.
_BAND = 0.22
# In lengths of a ruling: the longest step of an edge, and the way from one ruling to the next.
_STEP, _SPACING = 0.04, 0.16
_REFINEMENTS, _PARTS = 3, 4
_FEWEST, _MOST = 12, 56
# In lengths of a ruling: a surface that is longer winds about the machine and through itself.
_TANGLE = 7.0
# Its breadth over its length, below which it is a needle.
_NEEDLE = 0.12


def axodes(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    choices, ground = Choices(context), context.mechanism.ground
    meshing = [pair.links[::-1] for pair in context.mechanism.pairs if pair.size]
    default = [(link, ground) for link in choices.wandering()] or meshing
    for link, against in link_pairs(context, "axodes", targets) if targets else default[-1:]:
        axis = choices.axis(link, against)
        if axis.kind in ("spherical", "general"):
            yield from _axodes(axis)


def _axodes(axis: LinkAxis) -> Iterator[Item]:
    context, links, ends = axis.context, (axis.link, axis.against), ruling_ends(axis)
    if not (stretches := _stretches(axis, ends)):
        return
    length, ground = abs(ends[1] - ends[0]), context.mechanism.ground
    laps = [_lap(stretches, side, length) for side in (0, 1)]
    is_tangle = max(laps) > _TANGLE * length and not _are_of_revolution(axis)
    for side, (link, ink) in enumerate(zip(links, ("accent", "path"), strict=True)):
        own, key = context.motion.of_link(link), f"axode:{links[0]}:{links[1]}:{link}"
        if is_tangle:
            curves = list(passing_cells(context, key, ink, stretches, side, length))
            if link == ground:
                edges = _edges(stretches, side, laps[side], length)
                curves.insert(0, Curve(f"{key}:track", f"{ink}.pale", edges, THIN))
        else:
            curves = list(_surface(key, ink, stretches, side, laps, length))
        for curve in curves:
            yield curve.changed(
                lines=tuple(line - own.anchor for line in curve.lines),
                place=own.base[0][0] if link == ground else own.base[0],
                axes=own.axes[0] if link == ground else own.axes,
                framed=(axis.stays_near or link == ground) and curve.shown is True,
                step=key,
            )
        if axis.against == ground:
            said = (message("moving axode"), message("fixed axode"))[side]
        else:
            said = message("axode on {link}", link=link)
        yield Legend(ink, "line", text(said))
    if is_tangle:
        yield Legend("muted", "line", text(message("ruled only near the axis")))
    yield from axis_marks(axis)


def _are_of_revolution(axis: LinkAxis) -> bool:
    """As those of two wheels on fixed shafts are, which are calm however far they reach."""
    shafts = (Choices(axis.context).axis(link) for link in (axis.link, axis.against))
    return all(shaft.kind == "fixed" and not shaft.slides for shaft in shafts)


def _surface(
    key: str, ink: str, stretches: Sequence[Stretch], side: int, laps: Sequence[float],
    length: float,
) -> Iterator[Curve]:  # fmt: skip
    """Its rulings and its edges. One as thin as a needle, as a worm's is, lies inside its own
    shaft, and so is drawn over that, with few rulings."""
    edges = _edges(stretches, side, laps[side], length)
    rulings = _rulings(stretches, side, laps[side], _spacing(laps, length))
    ends = np.concatenate(rulings)
    spreads = np.linalg.svd(ends - ends.mean(0), compute_uv=False)
    is_needle = bool(spreads[1] < _NEEDLE * spreads[0])
    if is_needle:
        rulings = rulings[:: max(2 * len(rulings) // _FEWEST, 1)]
    yield Curve(key, ink, tuple(rulings), RULING_WEIGHT, is_over=is_needle)
    yield Curve(f"{key}:edges", ink, edges, EDGE_WEIGHT, is_over=is_needle)


def _edges(stretches: Sequence[Stretch], side: int, lap: float, length: float) -> tuple[Array, ...]:
    """A cone's apex is none."""
    return tuple(
        edge
        for each in stretches
        for edge in each.rulings[side, : np.searchsorted(each.way, lap) + 1].swapaxes(0, 1)
        if polylines.lengths(edge)[-1] > _STEP * length
    )


def ruling_ends(axis: LinkAxis) -> tuple[float, float]:
    """From the axis's `place`. Cones end at their apex; they stop short of the axis's own ends, so
    that those stand out. A surface that roams is a narrow band, or it would wrap the machine."""
    if axis.kind == "spherical":
        return 0.0, axis.clear
    half, mechanism = abs(axis.clear), axis.context.mechanism
    if axis.against == mechanism.ground or not axis.stays_near:
        half = min(half, _BAND * mechanism.size)
    return -half, half


def _stretches(axis: LinkAxis, ends: tuple[float, float]) -> list[Stretch]:
    """Those between the moments at which the axis runs away. Where it is quick, the cycle is
    sampled more finely."""
    context, longest = axis.context, _STEP * abs(ends[1] - ends[0])
    times = context.motion.times[context.sweep]
    for attempt in range(_REFINEMENTS + 1):
        frames = slice(len(times)) if not attempt else slice(context.samples, None)
        sampled = _resampled(axis, times) if attempt else axis
        motion = sampled.context.motion
        places = np.array([sampled.at(end) for end in ends])
        own = np.array([motion.of_link(link).own(places) for link in (axis.link, axis.against)])
        rulings = own.swapaxes(1, 2)[:, frames]
        apart = space.length(sampled.place - sampled.middle)
        is_near = axis.stays_near | (apart < _FOLLOWED * context.mechanism.size)
        kept = (sampled.exists & is_near)[frames]
        steps = space.length(np.diff(rulings, axis=1)).max((0, 2))
        coarse = np.flatnonzero((kept[:-1] | kept[1:]) & (steps > longest))
        if attempt == _REFINEMENTS or not len(coarse):
            break
        shares = np.arange(1, _PARTS) / _PARTS
        times = np.union1d(times, times[coarse, None] + np.diff(times)[coarse, None] * shares)
    joined = kept[:-1] & kept[1:] & (steps < _PARTS * longest)
    way = np.append(0, (steps * joined).cumsum())
    runs = (slice(run.start, run.stop + 1) for run in polylines.runs(joined))
    return [Stretch(rulings[:, run], way[run], times[run]) for run in runs]


def _resampled(axis: LinkAxis, times: Array) -> LinkAxis:
    """With these times in place of the video's."""
    context = axis.context
    motion = context.cycle.motion(
        context.solver, np.append(context.motion.times[context.sweep], times)
    )
    return LinkAxis(replace(context, motion=motion, frozen=False), axis.link, axis.against)


def _lap(stretches: Sequence[Stretch], side: int, length: float) -> float:
    """The way after which one surface closes on itself, or else the whole."""
    if len(stretches) == 1:
        rulings, way = stretches[0].rulings[side].reshape(-1, 6), stretches[0].way
        offsets, steps = rulings[0] - rulings[:-1], np.diff(rulings, axis=0)
        squares = np.maximum((steps**2).sum(1), TINY)
        shares = np.clip((offsets * steps).sum(1) / squares, 0, 1)
        misses = np.linalg.norm(offsets - shares[:, None] * steps, axis=1)
        has_left = np.maximum.accumulate(np.linalg.norm(offsets, axis=1)) > 2 * _STEP * length
        is_back = has_left & (misses < 0.02 * _STEP * length) & (steps @ steps[0] > 0)
        if is_back.any():
            step = is_back.argmax()
            return float(way[step] + shares[step] * (way[step + 1] - way[step]))
    return float(stretches[-1].way[-1])


def _spacing(laps: Sequence[float], length: float) -> float:
    """One that goes evenly into both laps if it can, so that ruling rolls onto ruling."""
    short, long = sorted(laps)
    usual = max(short / (_SPACING * length), _FEWEST)
    counts = np.arange(round(0.8 * usual), round(1.3 * usual) + 1)
    others = counts * long / max(short, TINY)
    misfits = np.abs(others - np.rint(others)) + 0.2 * np.abs(counts / usual - 1)
    return max(short, TINY) / counts[misfits.argmin()]


def _rulings(stretches: Sequence[Stretch], side: int, lap: float, spacing: float) -> list[Array]:
    """With one at each end of an open stretch. Where the axis comes back over its own track, there
    are no more."""
    count = max(round(lap / spacing), 1)
    marks = np.arange(count + 1) * lap / count
    marks = marks[:: next(n for n in range(1, count + 1) if count <= n * _MOST and _even(count, n))]
    found = []
    for each in stretches:
        first, last = each.way[0], min(each.way[-1], lap)
        wanted = np.concatenate([[first, last], marks[(marks > first) & (marks < last)]])
        columns = each.rulings[side].reshape(-1, 6).T
        found += list(
            np.array([np.interp(wanted, each.way, c) for c in columns]).T.reshape(-1, 2, 3)
        )
    apart = space.length(np.array(found)[:, None] - np.array(found)).max(-1)
    usual = np.median(np.diagonal(apart, 1)) if len(found) > 1 else 0.0
    kept: list[int] = []
    for number in range(len(found)):
        if (apart[number, kept] > 0.55 * usual).all():
            kept.append(number)
    return [found[number] for number in kept]


def _even(count: int, stride: int) -> bool:
    """Whether taking every so many leaves no odd gap, or none that could be helped."""
    return count % stride == 0 or count <= stride * _FEWEST * 2
