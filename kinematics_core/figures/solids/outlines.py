"""Parts with an outline of their own: cams with their followers, elliptical wheels and belts."""

from __future__ import annotations

import cmath
import math
from typing import TYPE_CHECKING

import numpy as np

from ...maths.arrays import TURN, Array
from ...maths.plane import dot, heading, unit
from ...planar.analysis.contacts import contact_of
from ...planar.analysis.wheels import belt_strands, ellipse_axes
from ...planar.model.pairs import Belt, Cam, Ellipses
from ..markers import arc, ribbon
from ..polylines import thinned
from .parts import Paint, Part
from .regions import Plate, convex_hull

if TYPE_CHECKING:
    from .builder import Workshop

_BELT = 0.5


def _plate(shop: Workshop, link: str, hub: complex, outline: Array) -> Part:
    """A solid plate that carries whichever of its link's points lie within it."""
    envelope = Plate(
        convex_hull(list(map(complex, outline[:: len(outline) // 24]))), 0.05 * shop.width
    )
    shape = shop.shape(link)
    held = [
        p
        for p, depth in zip(shape, envelope.distance(np.array(list(shape.values()))), strict=True)
        if depth < 0
    ]
    contour = thinned(outline, 0.004 * shop.width)
    part = shop.add(Part(link, shop.region(envelope), held, (contour,)))
    if np.abs(contour - hub).min() > 2.6 * shop.width:
        web = contour - 1.3 * shop.width * unit(contour - hub)
        part.paints.append(Paint((web,), ".pale"))
    return part


def follower_stem(shop: Workshop, cam: Cam) -> complex:
    """In the follower's own frame, the mean direction from the cam to its point of contact."""
    normal = contact_of(shop.motion, cam).normal * shop.motion.of_link(cam.follower).rotation.conj()
    return complex(cam.face or unit(normal.mean()))


def add_cam(shop: Workshop, cam: Cam) -> None:
    hub, width = shop.shape(cam.link)[cam.centre], shop.width
    plate = _plate(shop, cam.link, hub, hub + cam.profile.outline)
    tip, stem = shop.shape(cam.follower)[cam.point], follower_stem(shop, cam)
    if cam.roller:
        roller = Part(
            cam.follower, shop.region(Plate((tip,), cam.roller)), [cam.point], ink="ground"
        )
        shop.kit.ties.append((plate, shop.add(roller)))
        return
    if cam.face is None:
        # The bar stops short of the edge, or its round end would bite into the cam.
        shop.shortened[cam.follower, cam.point] = tip + 2.9 * width * stem
        corners = tip + width * stem * np.array([0, 2.9 - 1.02j, 2.9 + 1.02j])
        head = Part(
            cam.follower, shop.region(Plate(tuple(corners), 0.01 * width)), contours=(corners,)
        )
    else:
        shop.shortened[cam.follower, cam.point] = tip + 1.1 * width * stem
        own = shop.motion.of_link(cam.follower).own(contact_of(shop.motion, cam).place)
        run = np.append(dot(own - tip, 1j * stem), 0)
        low, high = run.min() - 1.5 * width, run.max() + 1.5 * width
        corners = tip + stem * (
            np.array([0, 1.2, 1.2, 0]) * width + 1j * np.array([low, low, high, high])
        )
        head = Part(
            cam.follower, shop.region(Plate(tuple(corners), 0.01 * width)), contours=(corners,)
        )
    head.is_sleeve, head.points = True, [cam.point]
    shop.kit.ties.append((plate, shop.add(head)))
    shop.riders[cam.follower].append(head)


def add_ellipses(shop: Workshop, pair: Ellipses) -> None:
    angles, e = np.linspace(0, TURN, 360, endpoint=False), pair.eccentricity
    outline = pair.distance / 2 * (e + np.cos(angles) + 1j * math.sqrt(1 - e * e) * np.sin(angles))
    parts = []
    for link, centre, axis in zip(
        pair.links, pair.centres, ellipse_axes(shop.motion, pair), strict=True
    ):
        hub = shop.shape(link)[centre]
        parts.append(_plate(shop, link, hub, hub + outline * heading(axis)))
    shop.kit.ties.append((parts[0], parts[1]))


def add_belt(shop: Workshop, belt: Belt) -> None:
    """Two halves, each a strand and a wrap. One is thicker, so that a crossing shows."""
    pulleys = [
        shop.round_part(*each) for each in zip(belt.links, belt.centres, belt.radii, strict=True)
    ]
    hubs = [shop.shape(belt.frame)[centre] for centre in belt.centres]
    thickness = _BELT * shop.width
    strands = belt_strands(hubs, [radius + thickness / 2 for radius in belt.radii], belt.crossed)
    for side, (start, end) in enumerate(strands):
        hub, leave = hubs[1 - side], strands[1 - side][0]
        sense = -1 if belt.crossed and side == 0 else 1
        first = cmath.phase(end - hub)
        sweep = sense * ((sense * (cmath.phase(leave - hub) - first)) % TURN)
        line = np.append(start, arc(abs(end - hub), first, first + sweep, hub))
        half = Part(
            belt.frame,
            shop.region(Plate((start, end), thickness)),
            contours=(ribbon(line, thickness),),
            ink="muted",
            outline=0,
        )
        half.is_sleeve = bool(side)
        shop.kit.ties += [(shop.add(half), pulleys[side]), (half, pulleys[1 - side])]
