"""The linkage of lower pairs that moves, for the moment, exactly as a higher pair does: a link
between the two outlines' centres of curvature."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...maths.arrays import Array
from ...maths.plane import dot, heading
from ...planar.analysis.contacts import contact_of, pressure_angle
from ...planar.analysis.wheels import ellipse_axes
from ...planar.model.pairs import Cam, Ellipses
from .. import text
from ..context import Context
from ..items import FarCentre, Item, Legend, Readout
from ..primitives import BOLD, THIN, Line, Marker
from .mesh import Action, chosen_meshes

_FAR = 1e4


def _bars(key: str, *joints: Array) -> Iterator[Item]:
    for number, joint in enumerate(joints):
        yield Marker(f"{key}:joint:{number}", "accent", "ring", joint)
        if number:
            yield Line(f"{key}:bar:{number}", "accent", joints[number - 1], joint, BOLD * 0.85)


def equivalent(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    links = set(context.chosen_links(targets, context.mechanism.moving_links))
    items: list[Item] = []
    for pair in context.mechanism.pairs:
        if links & set(pair.links) and isinstance(pair, Cam):
            items += _cam(context, pair)
        elif links & set(pair.links) and isinstance(pair, Ellipses):
            items += _ellipses(context, pair)
    for each in chosen_meshes(context, targets):
        action = Action(context, each)
        key, (first, *second) = f"equivalent:{':'.join(each.pair.links)}", action.feet
        # A rack's flank is straight, so its pair is a slider that stands square to the normal.
        rest = [*second, *action.hubs[1:]] if second else [0j]
        items += _bars(key, *map(action.world, (action.hubs[0], first, *rest)))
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
        yield Legend("accent", "line", text.text("equivalent linkage"))


def _cam(context: Context, cam: Cam) -> Iterator[Item]:
    key, contact = f"equivalent:{cam.link}:{cam.follower}", contact_of(context.motion, cam)
    finite = np.abs(contact.curvature) * context.extent * _FAR > 1
    centre = contact.place - contact.normal / np.where(
        finite, contact.curvature, 1 / (context.extent * _FAR)
    )
    hub = context.place(cam.centre)
    if cam.face is None:
        yield from _bars(key, hub, centre, context.place(cam.point))
    else:
        # A block at the centre of curvature slides in a slot that is parallel to the face.
        yield from _bars(key, hub, centre)
        along = 1j * contact.normal
        middle = centre + along * dot(context.place(cam.point) - centre, along)
        reach = float(np.abs(centre - middle).max()) + 0.05 * context.extent
        yield Line(
            f"{key}:slot", "accent", middle - reach * along, middle + reach * along, THIN * 1.6
        )
        yield Line(f"{key}:yoke", "accent", middle, context.place(cam.point), THIN * 1.6)
        yield Marker(f"{key}:block", "accent", "block", centre, np.angle(along))
    yield FarCentre(key, "accent", text.symbol("K"), centre, finite, contact.place, "ring")
    beyond = contact.place + contact.normal * (cam.roller + 0.14 * context.extent)
    yield Line(f"{key}:normal", "muted", contact.place, beyond, THIN, True)
    yield Marker(f"{key}:contact", "text", "dot", contact.place)
    yield Legend("muted", "dashes", text.text("common normal"))
    if (angle := pressure_angle(context.motion, cam)) is not None:
        yield Readout(
            f"{key}:pressure", "accent", text.text("pressure angle"), angle, "°", "pressure"
        )


def _ellipses(context: Context, pair: Ellipses) -> Iterator[Item]:
    """The free foci stay a fixed distance apart: an antiparallelogram."""
    motion, arm = context.motion, pair.eccentricity * pair.distance
    hubs = [context.place(centre) for centre in pair.centres]
    foci = [
        hub + arm * heading(axis + motion.of_link(link).turn)
        for hub, link, axis in zip(hubs, pair.links, ellipse_axes(motion, pair), strict=True)
    ]
    yield from _bars(f"equivalent:{':'.join(pair.links)}", hubs[0], *foci, hubs[1])
