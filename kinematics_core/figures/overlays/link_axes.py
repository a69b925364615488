"""The axes that are fixed in a link, with their letters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...maths.arrays import Array
from ...maths.plane import heading, unit
from ...messages import message
from ..anchors import on_link
from ..base_context import BaseContext
from ..context import Context
from ..items import Item, Legend
from ..primitives import NORMAL
from ..text import symbol, text
from .instant_centres import default_links
from .vectors import labelled_arrow

# As a share of the room that the mechanism sweeps.
_LENGTH = 0.3


def with_ground(context: BaseContext, targets: Sequence[str], default: Sequence[str]) -> list[str]:
    """The chosen links; here the ground may be one."""
    ground = context.mechanism.ground
    return [*context.chosen_links(targets, default), *[ground] * (ground in targets)]


def triad(
    context: BaseContext, link: str, among: Sequence[str], origin: Array, axes: Sequence[Array]
) -> Iterator[Item]:
    """The ground's are x, y and z. A moving link's have a prime, or its name if there are more."""
    is_fixed = link == context.mechanism.ground
    is_alone = len(set(among) - {context.mechanism.ground}) == 1
    ink = "muted" if is_fixed else "text"
    for letter, axis in zip("xyz", axes, strict=False):
        name = (
            symbol(letter)
            if is_fixed
            else symbol(f"{letter}′")
            if is_alone
            else symbol(letter, link)
        )
        key, arrow = f"link_axes:{link}:{letter}", _LENGTH * context.extent * axis
        yield from labelled_arrow(key, ink, name, origin, arrow, NORMAL, step=f"link_axes:{link}")
    if is_fixed or is_alone:
        said = message("fixed axes") if is_fixed else message("axes fixed in {link}", link=link)
        yield Legend(ink, "arrow", text(said))


def link_axes(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    """From its first point, with x′ towards its second."""
    usual = default_links(context)
    general = [link for link in usual if context.kinds[link] == "general"]
    links = with_ground(context, targets, (general or usual or context.mechanism.moving_links)[-1:])
    for link in links:
        own, points = context.motion.of_link(link), context.points_of(link)
        origin = context.place(points[0]) if points else own.base[0]
        x = heading(own.turn)
        if len(points) > 1 and link != context.mechanism.ground:
            x = unit(context.place(points[1]) - origin)
        yield from on_link(link).holding(triad(context, link, links, origin, (x, 1j * x)))
