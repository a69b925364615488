"""Reading a machine's solids back out of a figure."""

import random

import numpy as np

import centrode
from centrode.kinematics_core.figures.compose import compose
from centrode.kinematics_core.figures.primitives import Solid
from support.clashes import clashes, floating
from support.generator import GROUPS, generated


def machine_of(definition, frames=23, camera="3d"):
    view = {**definition.get("view", {}), "show": [], "camera": camera}
    return compose(centrode.build({**definition, "view": view}), frames)


def random_mechanism(seed):
    """Of one to three groups."""
    choices = random.Random(seed)
    return generated(seed, [choices.choice(list(GROUPS)) for _ in range(1 + seed % 3)])


def faults_of(figure):
    """A pin may be in pieces, on the two sides of something that cannot be bored."""
    loose = floating(figure)
    return clashes(figure) + [
        each for each in loose if each.apart_from == "floor" or not each.key.startswith("point:")
    ]


def solid(figure, key):
    return next(each for each in figure.world if isinstance(each, Solid) and each.key == key)


def corners(body, frame=0, ink="", prisms=None):
    """Those of a solid's prisms in the world, as rows of (x, y, z)."""
    body = body.at(frame)
    own = np.concatenate(
        [
            np.column_stack([contour.real, contour.imag, np.full(len(contour), z)])
            @ (np.eye(3) if prism.axes is None else prism.axes)
            + prism.origin
            for prism in prisms or body.prisms
            if prism.ink.endswith(ink)
            for contour in prism.contours
            for z in (prism.back, prism.front)
        ]
    )
    turned = (own[:, 0] + 1j * own[:, 1]) * np.exp(1j * body.angle)
    return np.column_stack([turned.real, turned.imag, own[:, 2]]) + body.place


def plan(rows):
    return rows[..., 0] + 1j * rows[..., 1]


def covers(body, places, frame=0):
    """For each place of the plane, whether a solid's upright prisms hide it from straight ahead."""
    body, hidden = body.at(frame), np.zeros(len(places), bool)
    own = (places - plan(body.place)) * np.exp(-1j * body.angle)
    for prism in (each for each in body.prisms if each.axes is None):
        rays = [contour - own[:, None] for contour in prism.contours]
        turns = sum(np.angle(np.roll(each, -1, 1) / each).sum(1) for each in rays)
        hidden |= np.abs(turns) > np.pi
    return hidden
