"""A preview, as a viewport sees it."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from mathutils import Matrix, Vector

from ....kinematics_core.figures.box import Box
from ....kinematics_core.figures.preview.picture import Picture, Preview
from ....kinematics_core.figures.shots import facing
from ....kinematics_core.figures.theme import colour
from ....kinematics_core.maths import space
from ....kinematics_core.maths.arrays import Array
from ...scene import following, rig
from ...scene.framing import free_part
from .. import painting

# In pixels at a resolution scale of 1: the least and the most that a sheet unit may be.
_SHEET_UNIT = 4.5, 10.0
_LETTERS = 3.4


def _picture(context: Any, root: Any, preview: Preview) -> tuple[Picture, float]:
    """As this viewport sees it, with the pixels in a sheet unit."""
    region, mechanism = context.region, preview.motion.mechanism
    matrix = np.array(context.region_data.perspective_matrix @ root.matrix_world)
    half = complex(region.width, region.height) / 2

    def on_screen(places: Array) -> tuple[Array, Array]:
        x, y, z, w = (places @ matrix[:, :3].T + matrix[:, 3]).T
        w = np.where(w > 0, w, np.nan)
        return half + half.real * (x / w) + 1j * (half.imag * y / w), z / w

    # A dragged angle or zoom turns the mechanism about its middle, as the camera then will.
    old, new = rig.view_of(root), mechanism.view
    new = replace(new, **{key: getattr(old, key) for key in new.open_angles})
    turn = facing(new).T @ facing(old) if following.needs_camera(root) else np.eye(3)
    middle = np.mean([space.lifted(at) for at in rig.draft_of(root).sketch.values()], 0)
    up = root.matrix_world.inverted_safe().to_3x3() @ (
        context.region_data.view_rotation @ Vector((0, 1, 0))
    )
    centre, top = on_screen(middle + np.outer([0, rig.box_of(root).height], up.normalized()))[0]
    least, most = (each * context.preferences.system.ui_scale for each in _SHEET_UNIT)
    size = float(np.clip(np.nan_to_num(abs(top - centre) / 100), least, most))
    zoom, shift = new.zoom / old.zoom, 0j

    def project(places: Array) -> tuple[Array, Array]:
        pixels, depths = on_screen((places - middle) @ turn + middle + [0, 0, preview.height])
        return centre + shift + (pixels - centre) * zoom, depths

    picture = Picture(preview, project, size)
    if not preview.held and new.zoom == old.zoom == 1:
        # What outgrows the viewport shrinks to stay in sight.
        width, height, aside = free_part(context.area)
        room = Box(
            half + aside - complex(width, height) / 2, half + aside + complex(width, height) / 2
        )
        reach = np.concatenate([shape.corners for shape in picture.body]) - centre
        if room.holds(np.array([centre])).all() and not room.holds(reach + centre).all():
            low, high = room.low - centre, room.high - centre
            beyond = [reach.real / low.real, reach.real / high.real]
            zoom /= np.nanmax([*beyond, reach.imag / low.imag, reach.imag / high.imag])
            picture = Picture(preview, project, size)
    return picture, size


def paint(context: Any, root: Any, preview: Preview, is_faded: bool) -> None:
    """On paper that covers the whole viewport, where all else is out of date."""
    import gpu

    region = context.region
    theme, whole = preview.motion.mechanism.view.theme, complex(region.width, region.height)
    picture, size = _picture(context, root, preview)
    paper = colour(theme, "paper")
    stack: Any = gpu.matrix
    with stack.push_pop(), stack.push_pop_projection():
        gpu.matrix.load_identity()
        gpu.matrix.load_projection_matrix(
            Matrix.Translation((-1, -1, 0))
            @ Matrix.Diagonal((2 / whole.real, 2 / whole.imag, 1, 1))
        )
        gpu.state.depth_test_set("NONE")
        painting.fill(Box(0j, whole).corners, paper)
        for corners, ink, weight, fill in picture.shapes:
            if np.isfinite(corners).all():
                if fill:
                    painting.fill(corners, colour(theme, fill))
                painting.stroke(corners, colour(theme, ink), weight, closed=bool(fill))
        for middle, ink, words in picture.letterings:
            if np.isfinite(middle):
                painting.letter(words, middle, _LETTERS * size, colour(theme, ink))
        if is_faded:
            painting.fill(Box(0j, whole).corners, (*paper, 0.75))
