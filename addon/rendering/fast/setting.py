"""A shot's camera, lamps and floor, as the numbers that the shaders take."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ....kinematics_core.maths.arrays import Array
from ...scene.lighting import SKY_HEIGHTS
from .shot import Lamp, Piece, Shot
from .surfaces import to_srgb

LAMPS = 4
_DARK = Lamp(np.array([0.0, 0.0, 1.0]), np.zeros(3), 0.0)
# In sizes of the mechanism: how far from it the user's own objects still have shadows. A wide
# table would otherwise leave the mechanism only a few texels of the map.
_SHADOW_REACH = 0.75
# A machine's key light grows by this share over one radius of its floor, as a near lamp's would.
# Without that, a flat face has one colour and looks drawn. It is as strong as it is set to be at
# the machine's middle, which is about so many radii nearer to it than the floor's.
_FALLOFF, _MIDDLE = 0.95, 0.28


class ShadowMap(NamedTuple):
    """`matrix` takes the world to a box from −1 to 1, as a camera's at the lamp would. The box is
    `side` wide and high, and `depth` deep."""

    matrix: Array
    side: float
    depth: float


def shadow_map(shot: Shot, casters: list[Piece]) -> ShadowMap:
    away = -[*shot.lamps, _DARK][0].towards
    across = np.cross(away, np.eye(3)[2 if abs(away[2]) < 0.99 else 0])
    across /= np.linalg.norm(across)
    axes = np.array([across, np.cross(across, away), away])
    corners = np.array([(p.triangles.box @ p.matrix.T)[:, :3] @ axes.T for p in casters])
    if not len(corners):
        corners = np.zeros((1, 1, 3))
    low, high = corners.min((0, 1)), corners.max((0, 1))
    if len(ours := corners[[k for k, piece in enumerate(casters) if piece.is_ours], :, :2]):
        reach = _SHADOW_REACH * np.ptp(ours, axis=(0, 1)).max()
        low[:2] = np.maximum(low[:2], ours.min((0, 1)) - reach)
        high[:2] = np.minimum(high[:2], ours.max((0, 1)) + reach)
    # In coarse steps, so that the shadows of what stands still do not shimmer with what moves.
    step = 2 ** np.round(np.log2((high - low).max() or 1)) / 8
    low, high = np.floor(low / step) * step, np.ceil(high / step) * step
    # With an empty rim, which is what a place beyond the map sees.
    side = 1.02 * float((high - low)[:2].max()) or 1.0
    depth = 1.02 * max(float(high[2] - low[2]), side)
    middle = [*(low + high)[:2] / 2, low[2] + 0.49 * depth]
    matrix = np.eye(4)
    matrix[:3] = np.c_[axes, np.negative(middle)] * (2 / np.array([[side], [side], [depth]]))
    return ShadowMap(matrix, side, depth)


def _on_face() -> Array:
    """From the sky's light at its heights to the coefficients of 1, h and h² in the light on a face
    whose normal has the height h. Of the sky's Legendre terms, a face gets 1, 2/3 and 1/4."""
    heights = np.linspace(-1, 1, 201)
    bumps = np.array([np.interp(heights, SKY_HEIGHTS, row) for row in np.eye(len(SKY_HEIGHTS))])
    terms = np.polynomial.legendre.legfit(heights, bumps.T, 2) * [[1], [2 / 3], [1 / 4]]
    return np.array([[1, 0, -0.5], [0, 1, 0], [0, 0, 1.5]]) @ terms


_ON_FACE = _on_face()


def packed(
    shot: Shot, size: tuple[int, int], transparent: bool, shadows: ShadowMap, texels: int
) -> bytes:
    """As in shaders/setting.glsl. `texels` is the side of the shadow map."""
    to_world, back = np.linalg.inv(shot.view), np.linalg.inv(shot.projection)
    lamps = [*shot.lamps, *[_DARK] * LAMPS][:LAMPS]
    floor, falloff = np.eye(4)[:3], np.array([0, 0, 0, 1.0])
    if shot.floor is not None:
        floor = np.linalg.inv(shot.view @ shot.floor)[:3]
        towards = np.linalg.solve(shot.floor[:3, :3], lamps[0].towards)
        falloff += _FALLOFF * (towards / np.linalg.norm(towards) @ floor - [0, 0, 0, _MIDDLE])
        floor[2] /= np.linalg.norm(floor[2, :3])
    to_map = (shadows.matrix @ to_world)[:3] / 2 + [0, 0, 0, 0.5]
    slimness = shadows.side / shadows.depth
    rows = [
        [2 * back[0, 0], 2 * back[1, 1], back[0, 3] - back[0, 0], back[1, 3] - back[1, 1]],
        [2 * back[2, 2], back[2, 3] - back[2, 2], 2 * back[3, 2], back[3, 3] - back[3, 2]],
        [*size, shot.projection[3, 3] == 0, 0],
        [0] * 4 if transparent else [*to_srgb(np.array(shot.paper)), 1],
        *floor,
        *to_map,
        [lamps[0].spread / slimness, shadows.side / texels, slimness, 0],
        falloff,
        shot.view[:, 2],
        *([*shot.view[:3, :3] @ lamp.towards, lamp.spread] for lamp in lamps),
        *([*lamp.colour, 0] for lamp in lamps),
        *np.c_[shot.sky, SKY_HEIGHTS],
        *np.c_[_ON_FACE @ shot.sky, np.zeros(3)],
    ]
    return np.array(rows, np.float32).tobytes()
