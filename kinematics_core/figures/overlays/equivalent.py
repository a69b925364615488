"""The linkage of lower pairs that moves, for the moment, exactly as a higher pair does: a link
between the two outlines' centres of curvature."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...messages import message
from .. import text
from ..context import Context
from ..items import FarCentre, Item, Legend
from ..pairs import drawings_of
from ..pairs.drawing import linkage
from ..primitives import Marker
from .mesh import Action, chosen_meshes


def equivalent(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    links = set(context.chosen_links(targets, context.mechanism.moving_links))
    items: list[Item] = []
    for drawing in drawings_of(context.mechanism):
        if links & set(drawing.pair.links):
            items += drawing.equivalent_linkage(context)
    for each in chosen_meshes(context, targets):
        action = Action(context, each)
        key, (first, *second) = f"equivalent:{':'.join(each.pair.links)}", action.feet
        # A rack's flank is straight, so its pair is a slider that stands square to the normal.
        rest = [*second, *action.hubs[1:]] if second else [0j]
        items += linkage(key, *map(action.world, (action.hubs[0], first, *rest)))
        if not second:
            items.append(
                Marker(
                    f"{key}:block",
                    "accent",
                    "block",
                    action.pitch_point,
                    np.angle(1j * action.toward * action.direction),
                )
            )
        for number, foot in enumerate(action.feet, 1):
            always = np.ones(len(action.toward), bool)
            items.append(
                FarCentre(
                    f"{key}:{number}",
                    "accent",
                    text.symbol("K", str(number)),
                    action.world(foot),
                    always,
                    action.pitch_point,
                    "ring",
                )
            )
    yield from items
    if items:
        yield Legend("accent", "line", text.text(message("equivalent linkage")))
