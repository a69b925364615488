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
    from .builder import PartsBuilder

_BELT = 0.5


def _plate(builder: PartsBuilder, link: str, hub: complex, outline: Array) -> Part:
    """A solid plate that carries whichever of its link's points lie within it."""
    envelope = Plate(
        convex_hull(list(map(complex, outline[:: len(outline) // 24]))), 0.05 * builder.width
    )
    shape = builder.shape(link)
    held = [
        p
        for p, depth in zip(shape, envelope.distance(np.array(list(shape.values()))), strict=True)
        if depth < 0
    ]
    contour = thinned(outline, 0.004 * builder.width)
    part = builder.add(Part(link, builder.region(envelope), held, (contour,)))
    if np.abs(contour - hub).min() > 2.6 * builder.width:
        web = contour - 1.3 * builder.width * unit(contour - hub)
        part.paints.append(Paint((web,), ".pale"))
    return part


def follower_stem(builder: PartsBuilder, cam: Cam) -> complex:
    """In the follower's own frame, the mean direction from the cam to its point of contact."""
    normal = (
        contact_of(builder.motion, cam).normal
        * builder.motion.of_link(cam.follower).rotation.conj()
    )
    return complex(cam.face or unit(normal.mean()))


def add_cam(builder: PartsBuilder, cam: Cam) -> None:
    hub, width = builder.shape(cam.link)[cam.centre], builder.width
    plate = _plate(builder, cam.link, hub, hub + cam.profile.outline)
    tip, stem = builder.shape(cam.follower)[cam.point], follower_stem(builder, cam)
    if cam.roller:
        roller = Part(
            cam.follower, builder.region(Plate((tip,), cam.roller)), [cam.point], ink="ground"
        )
        builder.kit.ties.append((plate, builder.add(roller)))
        return
    if cam.face is None:
        # The bar stops short of the edge, or its round end would bite into the cam.
        builder.shortened[cam.follower, cam.point] = tip + 2.9 * width * stem
        corners = tip + width * stem * np.array([0, 2.9 - 1.02j, 2.9 + 1.02j])
        head = Part(
            cam.follower, builder.region(Plate(tuple(corners), 0.01 * width)), contours=(corners,)
        )
    else:
        builder.shortened[cam.follower, cam.point] = tip + 1.1 * width * stem
        own = builder.motion.of_link(cam.follower).own(contact_of(builder.motion, cam).place)
        run = np.append(dot(own - tip, 1j * stem), 0)
        low, high = run.min() - 1.5 * width, run.max() + 1.5 * width
        corners = tip + stem * (
            np.array([0, 1.2, 1.2, 0]) * width + 1j * np.array([low, low, high, high])
        )
        head = Part(
            cam.follower, builder.region(Plate(tuple(corners), 0.01 * width)), contours=(corners,)
        )
    head.is_sleeve, head.points = True, [cam.point]
    builder.kit.ties.append((plate, builder.add(head)))
    builder.riders[cam.follower].append(head)


def add_ellipses(builder: PartsBuilder, pair: Ellipses) -> None:
    angles, e = np.linspace(0, TURN, 360, endpoint=False), pair.eccentricity
    outline = pair.distance / 2 * (e + np.cos(angles) + 1j * math.sqrt(1 - e * e) * np.sin(angles))
    parts = []
    for link, centre, axis in zip(
        pair.links, pair.centres, ellipse_axes(builder.motion, pair), strict=True
    ):
        hub = builder.shape(link)[centre]
        parts.append(_plate(builder, link, hub, hub + outline * heading(axis)))
    builder.kit.ties.append((parts[0], parts[1]))


def add_belt(builder: PartsBuilder, belt: Belt) -> None:
    """Two halves, each a strand and a wrap. One is thicker, so that a crossing shows."""
    pulleys = [
        builder.round_part(*each) for each in zip(belt.links, belt.centres, belt.radii, strict=True)
    ]
    hubs = [builder.shape(belt.frame)[centre] for centre in belt.centres]
    thickness = _BELT * builder.width
    strands = belt_strands(hubs, [radius + thickness / 2 for radius in belt.radii], belt.crossed)
    for side, (start, end) in enumerate(strands):
        hub, leave = hubs[1 - side], strands[1 - side][0]
        sense = -1 if belt.crossed and side == 0 else 1
        first = cmath.phase(end - hub)
        sweep = sense * ((sense * (cmath.phase(leave - hub) - first)) % TURN)
        line = np.append(start, arc(abs(end - hub), first, first + sweep, hub))
        half = Part(
            belt.frame,
            builder.region(Plate((start, end), thickness)),
            contours=(ribbon(line, thickness),),
            ink="muted",
            outline=0,
        )
        half.is_sleeve = bool(side)
        builder.kit.ties += [(builder.add(half), pulleys[side]), (half, pulleys[1 - side])]
