"""Where a cam touches its follower, and what holds there."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ...maths.arrays import Array
from ...maths.plane import cross, dot, unit
from ..model.pairs import Cam, Slider
from ..solver.motion import Motion


class Contact(NamedTuple):
    """On the cam's metal, with its outward normal and its curvature, positive where it bulges."""

    place: Array
    normal: Array
    curvature: Array


def contact_of(motion: Motion, cam: Cam) -> Contact:
    rotation, centre = motion.of_link(cam.link).rotation, motion.of_point(cam.centre)[0]
    profile = cam.profile
    if cam.face is None:
        at = profile.under_point(
            (motion.of_point(cam.point)[0] - centre) * rotation.conj(), cam.roller
        )
    else:
        at = profile.under_face(motion.of_link(cam.follower).rotation * cam.face * rotation.conj())
    place = centre + rotation * (at.place - profile.inset * at.normal)
    return Contact(
        place, rotation * at.normal, at.turning / (at.speed - profile.inset * at.turning)
    )


def pressure_angle(motion: Motion, cam: Cam) -> Array | None:
    """In degrees, between the normal and the way the follower's point of action can move. None
    unless the follower slides on, or swings about, the link that carries the cam."""
    mechanism, contact = motion.mechanism, contact_of(motion, cam)
    frames = set(mechanism.holders[cam.centre]) - {cam.link}
    acting = contact.place + cam.roller * contact.normal
    ways = [
        motion.of_link(cam.follower).rotation * pair.guide.direction
        for pair in mechanism.pairs
        if isinstance(pair, Slider) and pair.link == cam.follower and pair.guide.carrier in frames
    ]
    pivots = [p for p in mechanism.links[cam.follower].points if frames & set(mechanism.holders[p])]
    ways += [1j * unit(acting - motion.of_point(pivot)[0]) for pivot in pivots]
    if not ways:
        return None
    return np.degrees(
        np.arctan2(np.abs(cross(ways[0], contact.normal)), np.abs(dot(ways[0], contact.normal)))
    )


def cam_report(motion: Motion, cam: Cam) -> dict[str, Any]:
    """`motion` samples the cycle finely."""
    angles, sample = pressure_angle(motion, cam), cam.profile.table[1]
    bulging = sample.turning > 0
    return {
        "links": list(cam.links),
        "follower": "flat" if cam.face is not None else "roller" if cam.roller else "knife-edge",
        "base_radius": float(np.abs(cam.profile.outline).min()),
        "least_radius_of_curvature": float(
            (sample.speed[bulging] / sample.turning[bulging]).min() - cam.profile.inset
        ),
        "greatest_pressure_angle": None if angles is None else float(angles.max()),
    }
