"""From where a spatial mechanism is seen best, if its file does not say.

Each of some directions is judged in a few positions of the cycle. Every fault is a number that is
0 at best and about 1 where it spoils the picture, and the least weighted sum wins.
"""

from __future__ import annotations

import itertools
from dataclasses import replace

import numpy as np

from ...maths import space
from ...maths.arrays import Array
from ...view import View
from ..tolerances import NIL, TINY
from ..viewpoint import Z_UP, looking_from
from .bulk import Bulk

# In degrees. None is along an axis, where the edges of most machines would fall together.
_AZIMUTHS = np.array([s * a for a in (20, 35, 55, 70, 110, 125, 145, 160) for s in (1, -1)])
_ELEVATIONS = np.array([14, 24, 36, 50])
_BEST_AZIMUTH, _BEST_ELEVATION = 30, 22
# Shares of the cycle, which avoid its symmetries. The first frame stands for the whole, so it
# counts twice.
_MOMENTS = np.array([0, 0, 0.13, 0.29, 0.46, 0.62, 0.79])
# The stage's width over its height.
_STAGE = 1.6
# Of the picture's height: points that are nearer than this crowd each other.
_APART = 0.1
# The cosines of the angle between an axis and the line of sight at which both its direction and
# the turning about it can be read.
_EDGE_ON, _END_ON = 0.3, 0.7
# So many cells of a coarse picture span the machine.
_CELLS = 30
_WEIGHTS = {
    "small": 1.3, "crowded": 1.0, "short": 1.0, "axes": 0.8, "deep": 1.4, "hidden": 2.4, "odd": 1.0,
}  # fmt: skip


def with_angles(view: View, bulk: Bulk) -> View:
    """The choice depends on neither the overlays nor the other angle, so changing those moves
    nothing."""
    if not view.open_angles:
        return view
    grid = np.array(list(itertools.product(_AZIMUTHS, _ELEVATIONS)), float)
    total = sum(_WEIGHTS[name] * fault for name, fault in faults(bulk, grid).items())
    best = dict(zip(("azimuth", "elevation"), grid[np.argmin(total)].tolist(), strict=True))
    angles = {"azimuth": view.azimuth, "elevation": view.elevation}
    angles |= {key: best[key] for key in view.open_angles}
    return replace(view, azimuth=angles["azimuth"], elevation=angles["elevation"], open_angles=())


def faults(bulk: Bulk, angles: Array) -> dict[str, Array]:
    """For each row of azimuth and elevation."""
    sweep, (azimuth, elevation) = bulk.sweep, angles.T
    axes = looking_from(np.radians(azimuth), np.radians(elevation), Z_UP)
    frames = np.rint(_MOMENTS * (len(sweep.times) - 1)).astype(int)
    width, height, _ = np.ptp(axes @ np.concatenate(bulk.swept_faces()).T, axis=2).T
    extent = np.maximum(height, width / _STAGE)
    places = {point: sweep.position(point)[frames] for point in sweep.mechanism.sketch}
    spans = [places[a] - places[b] for a, b in itertools.combinations(places, 2)]
    bars = [
        places[a] - places[b]
        for link in sweep.mechanism.moving_links
        for a, b in itertools.combinations(sweep.mechanism.links[link].points, 2)
    ]
    return {
        "small": np.log(extent / extent.min()),
        "crowded": _crowding(np.reshape(spans, (-1, 3)), axes, extent)
        / (len(places) * len(frames)),
        "short": _foreshortening(np.reshape(bars, (-1, 3)), axes[:, 2]),
        "axes": _misread_motion(bulk, frames, axes[:, 2]),
        "deep": _depth_share(bulk, frames, axes[:, 2]),
        "hidden": _hidden(bulk, frames, axes),
        "odd": 0.2 * (1 - np.cos(np.radians(azimuth - _BEST_AZIMUTH)))
        + 0.3 * ((elevation - _BEST_ELEVATION) / 30) ** 2,
    }


def _crowding(spans: Array, axes: Array, extent: Array) -> Array:
    """How many pairs of points are seen close together."""
    near = spans[space.length(spans) > 0]
    seen = np.hypot(*np.moveaxis(axes[:, :2] @ near.T, 1, 0)) / (_APART * extent[:, None])
    return 2 * np.maximum(1 - seen, 0).sum(1)


def _cosines(vectors: Array, sights: Array) -> Array:
    """As [view, vector]. They are 0 for a vector of no length."""
    return np.abs(sights @ vectors.T) / np.maximum(space.length(vectors), TINY)


def _foreshortening(vectors: Array, sights: Array) -> Array:
    return (_cosines(vectors, sights) ** 4).sum(1) / max(len(vectors), 1)


def _misread_motion(bulk: Bulk, frames: Array, sights: Array) -> Array:
    """Of the links that turn, the axis should be neither end on nor square to the view. The others
    should not travel along it."""
    sweep, found = bulk.sweep, []
    for name in sweep.mechanism.moving_links:
        link = sweep.of_link(name)
        omega = link.omega[frames]
        turns = space.length(omega) * sweep.mechanism.size > NIL * sweep.pace.max()
        if not turns.any():
            found.append(_foreshortening(link.base[1][frames], sights))
            continue
        cosine = _cosines(omega[turns], sights)
        edge_on = np.maximum(1 - cosine / _EDGE_ON, 0)
        end_on = np.maximum(cosine - _END_ON, 0) / (1 - _END_ON)
        found.append((0.45 * edge_on + end_on).mean(1))
    return np.mean(found, 0)


def _depth_share(bulk: Bulk, frames: Array, sights: Array) -> Array:
    """How much of the scatter of the points and the moving parts lies along the line of sight."""
    points = [bulk.sweep.position(point)[frames] for point in bulk.sweep.mechanism.sketch]
    shares = []
    for cloud in (np.concatenate(points), bulk.swept):
        own = cloud - cloud.mean(0)
        shares.append(((own @ sights.T) ** 2).sum(0) / max((own**2).sum(), TINY))
    return np.mean(shares, 0)


def _hidden(bulk: Bulk, frames: Array, axes: Array) -> Array:
    """The mean share of a moving solid's outline in which another is before it."""
    frames = np.unique(frames)[::2]
    skins = bulk.surfaces(bulk.sweep, frames)
    owners = np.repeat(np.arange(len(skins)), [len(skin) for skin in skins.values()])
    moving = np.array([key in bulk.hulls for key in skins])
    if not moving.any():
        return np.zeros(len(axes))
    places = np.concatenate(list(skins.values()))
    low, high = places.min((0, 1)), places.max((0, 1))
    places = (places - (low + high) / 2) * (_CELLS / space.length(high - low))
    side, shares = _CELLS + 2, []
    for view in axes:
        x, y, z = np.moveaxis(places @ view.T + side / 2, -1, 0)
        cells = ((np.arange(len(frames)) * side + x.astype(int)) * side + y.astype(int)).ravel()
        order = np.argsort(z, axis=None)
        foremost = np.full(len(frames) * side**2, -1)
        foremost[cells[order]] = owners[order // len(frames)]
        covered = np.zeros((len(skins), len(foremost)), bool)
        covered[np.repeat(owners, len(frames)), cells] = True
        seen = np.bincount(foremost + 1, minlength=len(skins) + 1)[1:]
        shares.append(np.mean((1 - seen / covered.sum(1))[moving]))
    return np.array(shares)
