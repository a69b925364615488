"""Where a new mechanism stands in its scene."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from mathutils import Matrix, Vector

from ...kinematics_core.figures import depth
from ...kinematics_core.figures.box import Box
from ...kinematics_core.figures.figure import Figure
from ...kinematics_core.figures.shots import facing
from ...kinematics_core.maths import space
from ...kinematics_core.maths.arrays import Array
from .tags import root_of, tag_of

# The frame's height in the scene, whatever the mechanism's real size.
_HEIGHT = 4.0
# In widths of the frame, between a new mechanism and whatever was there.
_GAP = 0.1


def beside(scene: Any, figure: Figure, frames: Mapping[Any, Box]) -> Any:
    """Upright, facing the front view, and clear of everything else in the scene. `frames` are those
    of its mechanisms, by their roots."""
    scale = _HEIGHT / figure.frame.height
    for layer in scene.view_layers:
        layer.update()
    corners = [
        obj.matrix_world @ Vector(corner)
        for obj in scene.objects
        if obj.type not in ("CAMERA", "LIGHT", "EMPTY")
        and (tag_of(obj) in ("", "backdrop") or not root_of(obj))
        for corner in obj.bound_box
    ]
    for root, box in frames.items():
        corners += [root.matrix_world @ Vector((c.real, c.imag, 0)) for c in box.corners]
    centre = _middle(figure)
    # To the right as its camera sees it, so that nothing stands in the way of that.
    right = facing(figure.view)[0] if figure.view.is_spatial else np.eye(3)[0]
    reach = max(_paper_reach(figure, centre, -right), figure.frame.width / 2)
    reach += _GAP * figure.frame.width
    aside = (np.array(corners) @ right).max() + reach * scale if corners else 0
    turn = Matrix.Rotation(0 if figure.view.is_spatial else math.pi / 2, 4, "X")
    upright = Matrix.Translation((aside * right).tolist()) @ turn
    return upright @ Matrix.Scale(scale, 4) @ Matrix.Translation((-centre).tolist())


def _middle(figure: Figure) -> Array:
    if figure.view.is_spatial:
        return depth.bounding_sphere(figure)[0]
    return space.lifted(figure.frame.centre)


def frame_of(figure: Figure) -> Box:
    """The frame, which a spatial mechanism has about its middle."""
    return figure.frame.mapped(1, complex(*_middle(figure)[:2]) - figure.frame.centre)


def _paper_reach(figure: Figure, centre: Array, direction: Array) -> float:
    """In perspective the paper is larger than the frame, and turned."""
    paper = depth.depths(figure).paper
    own = space.lifted(paper.corners[:, None] * paper.factor)
    corners = paper.place + (own if paper.axes is None else space.from_axes(own, paper.axes))
    return float(((corners - centre) @ direction).max())
