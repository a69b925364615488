"""The paths of an instant centre in each of two links: curves that roll on each other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...maths.arrays import Array
from ...maths.plane import dot
from ...messages import message
from .. import polylines, text
from ..anchors import Anchor
from ..context import Context
from ..items import FarCentre, Item, Legend
from ..primitives import NORMAL, Curve
from .instant_centres import centre_name, default_links, far_centre
from .rotations import link_pair

# Shares of the cycle at which to sample beside a moment of translation; and in heights of the
# picture, how far out the centre is still followed there.
_NEAREST, _FURTHEST, _FOLLOWED = 1e-7, 0.03, 1e5


def centrode_pieces(context: Context, link: str, against: str) -> list[tuple[Array, Array]]:
    """Each stretch between two visits to infinity, in the frames of `link` and of `against`."""
    features, duration = context.features, context.cycle.duration
    flights = features.zeros(lambda motion: motion.omega(link) - motion.omega(against))
    # The centre flies off as 1/time, so close in on those moments.
    near = np.geomspace(_NEAREST, _FURTHEST, 60) * duration
    extra = (flights[:, None] + np.append(near, -near)).ravel() % duration
    motion = features.at(np.union1d(features.sweep.times, extra))
    centre, finite = motion.centre_of(link, against)
    own = [motion.of_link(name).own(centre) for name in (link, against)]
    offset = centre - motion.of_link(link).base[0]
    far = np.abs(offset) > 20 * context.extent
    finite = finite & (np.abs(offset) < _FOLLOWED * context.extent)
    joined = finite[:-1] & finite[1:] & ~((far[:-1] | far[1:]) & (dot(offset[:-1], offset[1:]) < 0))
    return [
        (own[0][r.start : r.stop + 1], own[1][r.start : r.stop + 1]) for r in polylines.runs(joined)
    ]


def _pairs(context: Context, targets: Sequence[str]) -> Iterator[tuple[str, str]]:
    ground = context.mechanism.ground
    general = [link for link in default_links(context) if context.kinds[link] == "general"]
    single = [target for target in targets if len(context.parts(target)) == 1]
    yield from (
        (link, ground) for link in context.chosen_links(single, [] if targets else general[-1:])
    )
    for target in targets:
        if len(context.parts(target)) > 1:
            yield link_pair(context, "centrodes", target)


def _is_compact(
    context: Context, link: str, against: str, pieces: list[tuple[Array, Array]]
) -> bool:
    """Whether both curves are small enough to be shown whole."""
    anchors = [context.motion.of_link(name).anchor for name in (link, against)]
    return all(
        np.abs(line - anchor).max() < context.extent
        for piece in pieces
        for line, anchor in zip(piece, anchors, strict=True)
    )


def centrodes(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    for link, against in _pairs(context, targets):
        anchor = Anchor(links=(link, against))
        yield from anchor.holding(_centrodes(context, link, against))


def _centrodes(context: Context, link: str, against: str) -> Iterator[Item]:
    pieces = centrode_pieces(context, link, against)
    grounded = against == context.mechanism.ground
    compact = _is_compact(context, link, against, pieces)
    for side, (carrier, ink) in enumerate(((link, "accent"), (against, "centre"))):
        own = context.motion.of_link(carrier)
        lines = tuple(piece[side] - own.anchor for piece in pieces)
        key = f"centrode:{link}:{against}:{carrier}"
        curve = Curve(
            key, ink, lines, NORMAL * 1.3, place=own.base[0], angle=own.turn, framed=compact
        )
        yield curve.at(0) if carrier == context.mechanism.ground else curve
        role = (
            (message("moving centrode"), message("fixed centrode"))[side]
            if grounded
            else message("centrode on {link}", link=carrier)
        )
        yield Legend(ink, "line", text.text(role))
    place, finite, known = far_centre(context, link, against)
    key = f"instant_centre:{link}" if grounded else f"relative_centre:{link}:{against}"
    name = centre_name(context, link, [link]) if grounded else text.symbol("P", link, against)
    yield FarCentre(key, "centre", name, place, finite, context.middle(link), shown=known)
