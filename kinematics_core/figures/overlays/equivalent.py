"""The linkage of lower pairs that moves, for the moment, exactly as a higher pair does: a link
between the two outlines' centres of curvature."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...messages import message
from .. import text
from ..anchors import Anchor
from ..context import Context
from ..items import FarCentre, Item, Legend
from ..pairs import drawings_of
from ..pairs.drawing import linkage
from ..primitives import Marker
from .mesh import Action, chosen_meshes, on_teeth


def equivalent(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    links = set(context.chosen_links(targets, context.mechanism.moving_links))
    items: list[Item] = []
    for drawing in drawings_of(context.mechanism):
        if links & set(drawing.pair.links):
            anchor = Anchor(links=drawing.pair.links)
            items += anchor.holding(drawing.equivalent_linkage(context))
    for each in chosen_meshes(context, targets):
        items += on_teeth(context, each.pair).holding(_between_flanks(Action(context, each)))
    yield from items
    if items:
        yield Legend("accent", "line", text.text(message("equivalent linkage")))


def _between_flanks(action: Action) -> Iterator[Item]:
    key, (first, *second) = f"equivalent:{':'.join(action.each.pair.links)}", action.feet
    # A rack's flank is straight, so its pair is a slider that stands square to the normal.
    rest = [*second, *action.hubs[1:]] if second else [0j]
    yield from linkage(key, *map(action.world, (action.hubs[0], first, *rest)))
    if not second:
        angle = np.angle(1j * action.toward * action.direction)
        yield Marker(f"{key}:block", "accent", "block", action.pitch_point, angle)
    always = np.ones(len(action.toward), bool)
    for number, foot in enumerate(action.feet, 1):
        name, place = text.symbol("K", str(number)), action.world(foot)
        yield FarCentre(
            f"{key}:{number}", "accent", name, place, always, action.pitch_point, "ring"
        )
