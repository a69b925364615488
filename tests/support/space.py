"""A figure that leaves the plane, cameras that move, and a projection made another way."""

from dataclasses import replace
from unittest.mock import patch

import numpy as np

import centrode
from centrode.kinematics_core.figures import text
from centrode.kinematics_core.figures.compose import compose
from centrode.kinematics_core.figures.overlays import OVERLAYS, Overlay
from centrode.kinematics_core.figures.primitives import (
    Arrow,
    Circle,
    Curve,
    Label,
    Line,
    Marker,
    Prism,
    Solid,
)
from centrode.kinematics_core.figures.viewpoint import Viewpoint, looking_from

FRAMES = 24
# The offset slider-crank's crank is 30 long, and turns at −5 rad/s from 150°.
CRANK, SPEED, START = 30, -5, np.radians(150)
BLOCK_MIDDLE, BLOCK_HALVES = np.array([60.0, -25, -40]), np.array([22.0, 16, 12])
BLOCK_AXIS = np.array([1, 2, 2]) / 3
BLOCK_CORNERS = BLOCK_HALVES * [(x, y, z) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)]
ARROW = np.array([10.0, 15, 40])
# In sheet units, of those that keep their full head.
SHORTEST_ARROW = 3.6126
# It runs right through the block, as does the thread.
LINE = BLOCK_MIDDLE + np.array([[-20, -12, -45], [20, 12, 45]])
THREAD = BLOCK_MIDDLE + np.linspace(-1, 1, 9)[:, None] * [4, 42, 6]
CIRCLE_RADIUS, BURIED = 18, np.array([60.0, -19, -40])


def turn(axis, angle):
    """Rodrigues' matrix, which turns column vectors."""
    skew = np.cross(np.eye(3), axis)
    angle = np.asarray(angle)[..., None, None]
    return np.eye(3) + np.sin(angle) * skew + (1 - np.cos(angle)) * skew @ skew


def crank_pin(time):
    angle = START + SPEED * time
    return CRANK * np.stack([np.cos(angle), np.sin(angle), 0 * angle], -1)


def on_its_head(figure, time):
    """The crank's pin where its marks lie, which on the machine is not the plane z = 0."""
    arrow = next(each for each in figure.annotations if each.key == "velocity:A")
    return crank_pin(time) + arrow.at(0).start * [0, 0, 1]


def block_corners(time):
    return BLOCK_MIDDLE + BLOCK_CORNERS @ turn(BLOCK_AXIS, SPEED * time).T


def _out_of_plane(context, targets):
    times, (x, y, z) = context.motion.times, BLOCK_HALVES
    outline = np.array([-x - y * 1j, x - y * 1j, x + y * 1j, -x + y * 1j])
    axes = turn(BLOCK_AXIS, SPEED * times).swapaxes(1, 2)
    prisms = (Prism((outline,), -z, z, "link3"),)
    yield Solid("block", "link3", prisms, BLOCK_MIDDLE, axes=axes, framed=True)
    yield Arrow("arrow", "acceleration", crank_pin(times), crank_pin(times) + ARROW, framed=True)
    yield Line("line", "accent", *LINE, 0.8, framed=True)
    yield Curve("thread", "path", (THREAD,), 0.8, framed=True)
    yield Circle("circle", "muted", BLOCK_MIDDLE, CIRCLE_RADIUS, 0.4, axes=axes)
    yield Marker("buried", "acceleration", "diamond", BURIED)
    yield Label("buried:label", "text", text.name("M"), BLOCK_MIDDLE, gap=2.0)


def spatial_figure(viewpoint, look="flat"):
    """The offset slider-crank with one more overlay, which draws in space."""
    mechanism = centrode.load("offset-slider-crank")
    view = replace(mechanism.view, camera=look, show={**mechanism.view.show, "space": ()})
    with patch.dict(OVERLAYS, space=Overlay(_out_of_plane)):
        return compose(replace(mechanism, view=view), FRAMES, viewpoint=viewpoint)


def _progress(timeline):
    return timeline.starts / timeline.length


def orbit(timeline):
    """Once round, from 20° above."""
    return Viewpoint(looking_from(0.3 + 2 * np.pi * _progress(timeline), np.radians(20)))


def swing(timeline):
    """From the side to the flat view, which it reaches half way."""
    left = np.maximum(1 - 2 * _progress(timeline), 0)
    return Viewpoint(looking_from(0.9 * left, 0.4 * left), perspective=left, zoom=1 - 0.2 * left)


def ride(timeline):
    """On the crank, looking at its pin."""
    carried = turn(np.array([0, 0, 1]), SPEED * timeline.times).swapaxes(1, 2)
    return Viewpoint(looking_from(0.4, 0.3) @ carried, zoom=1.5, target=crank_pin(timeline.times))


def pinhole(camera, places):
    """Where the ray from the eye to each place meets the plane through the target."""
    right, up, back = np.moveaxis(camera.axes, -2, 0)
    convergence = np.asarray(camera.convergence)[..., None]
    eye = camera.target + back / np.where(convergence, convergence, 1)
    ray = np.where(convergence, places - eye, back)
    run = ((camera.target - places) * back).sum(-1) / (ray * back).sum(-1)
    met = places + ray * run[..., None] - camera.target
    return camera.principal + (met * (right + 1j * up)).sum(-1) / camera.length_scale


def is_behind_block(camera, place, time):
    """Whether the block is on the way from a place to the eye, and how far that is from doubt."""
    eye = camera.target + camera.axes[2] / (camera.convergence or 1e-9)
    way = (eye - place) / np.linalg.norm(eye - place)
    own = (place + np.arange(0, 200, 0.25)[:, None] * way - BLOCK_MIDDLE) @ turn(
        BLOCK_AXIS, SPEED * time
    )
    outside = (np.abs(own) - BLOCK_HALVES).max(1).min()
    return outside < 0, abs(outside)
