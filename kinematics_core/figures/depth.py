"""What stands in front of what, for a back end that has only depth to tell it by."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..maths import space
from ..maths.arrays import Array, Values
from .camera import SHEET_CAMERA, Camera
from .figure import Figure
from .primitives import STACKING, Curve, Drawn, Fill, Label, Number, Solid
from .viewpoint import EYE_DISTANCE

# In sheet units: the depth between a thing and what is painted on it, and a depth that all levels
# of annotations fit into.
COAT = 0.012
SHEET_LIFT = 3.0
# The coats of one primitive: a marker has the most.
_COATS = 3
# The share of the way from the eye to the target at which the sheet stands in space.
SHEET_SHARE = 0.1


def levels(figure: Figure) -> dict[str, float]:
    """By key, how many sheet units each primitive is brought forward. Each kind and ink has a level
    of its own, so that no two inks flicker through each other."""
    groups: dict[tuple[int, float, str], list[str]] = {}
    for number, layer in enumerate((figure.world, figure.annotations, figure.sheet)):
        for drawn in (each for each in layer if not isinstance(each, Solid)):
            is_text = isinstance(drawn, Label | Number)
            rank, ink = (STACKING.index(Label), "") if is_text else (drawn.rank, drawn.ink)
            groups.setdefault((number, rank, ink), []).append(drawn.key)
    ordered = sorted(groups, key=lambda group: group[:2])
    # The sheet is in front anyway, and the thinner it is, the less another lens distorts it.
    stacks = [g for g in ordered if g[0] < 2], [g for g in ordered if g[0] == 2]
    ranked = (each for stack in stacks for each in enumerate(stack, 1))
    return {key: _COATS * COAT * rank for rank, group in ranked for key in groups[group]}


def lies_flat(figure: Figure) -> bool:
    """Whether all but the solids lies in the plane z = 0, which the camera faces, with the solids
    behind it. Each primitive then faces the camera and is in front just where it is."""
    slack = COAT * figure.length_scale

    def is_flat(drawn: Drawn) -> bool:
        if drawn.axes is not None:
            return False
        if isinstance(drawn, Solid):
            front = max((prism.front for prism in drawn.prisms), default=0.0)
            return bool(space.height(drawn.place).max() + front <= slack)
        if isinstance(drawn, Curve) and any(map(space.is_spatial, drawn.lines)):
            return False
        return not any(space.height(place).any() for place in drawn.places())

    is_own_view = figure.camera.is_flat and figure.camera.length_scale == figure.length_scale
    return is_own_view and all(map(is_flat, figure.world + figure.annotations))


def bounding_sphere(figure: Figure) -> tuple[Array, float]:
    """A centre and a radius that hold the whole world in all frames."""
    middles, reaches = [], []
    for drawn in figure.world:
        if isinstance(drawn, Solid):
            own, angle = drawn.bounding_corners(), drawn.angle
        elif isinstance(drawn, Curve):
            own, angle = space.bounding_corners(np.concatenate(drawn.lines)), drawn.angle
        else:
            assert isinstance(drawn, Fill)
            reach = np.abs(drawn.corners).max() * np.abs(drawn.factor).max()
            own, angle = space.lifted(np.array([-reach + 0j, reach])), 0.0
        if len(own):
            middle = own.mean(0, keepdims=True)
            middles.append(space.posed(middle, drawn.place, angle, drawn.axes)[0])
            reaches.append(np.full(len(middles[-1]), space.length(own - middle).max()))
    if not middles:
        return space.lifted(figure.frame.centre), figure.length_scale
    cloud = np.concatenate(middles)
    centre = space.bounding_corners(cloud).mean(0)
    return centre, float((space.length(cloud - centre) + np.concatenate(reaches)).max())


@dataclass(frozen=True, eq=False)
class Depths:
    """Where a camera with a finite range stands, and how far ahead of it, in the world's unit, are
    the paper behind the world and the two ends of its range. The sheet is twice as far as the near
    end, but no more than `room` beyond it."""

    eye: Array
    room: float
    paper: Fill
    near: Values
    far: Values
    # The centre and radius of a ball that annotations must stay in front of, unless all lies flat.
    bounds: tuple[Array, float] | None
    # How the eye sees the sheet's own space.
    sheet_camera: Camera = SHEET_CAMERA


def depths(figure: Figure) -> Depths:
    camera, unit, middle = figure.camera, figure.length_scale, figure.picture.centre
    usual = EYE_DISTANCE * unit
    if lies_flat(figure):
        solids = (each for each in figure.world if isinstance(each, Solid))
        backs = [s.place[..., 2].min() + min(p.back for p in s.prisms) for s in solids if s.prisms]
        eye, paper = camera.unproject(middle, usual), _paper(figure, min(backs, default=0) - unit)
        return Depths(eye, usual, paper, usual / 10, usual * 10, None)
    centre, radius = bounds = bounding_sphere(figure)
    room = max(usual, 2 * (float(np.abs(camera.depth(centre)).max()) + radius))
    is_parallel = np.equal(camera.convergence, 0)
    distance = np.where(is_parallel, room, 1 / (camera.convergence + is_parallel))[()]
    eye = camera.unproject(np.where(is_parallel, middle, camera.principal)[()], distance)
    # Near the eye, so that it stays in front if the user moves in; but not so far from the world,
    # under a fading perspective, that single precision fails.
    sheet = np.maximum(SHEET_SHARE * distance, distance - room)
    near = sheet - np.minimum(sheet / 2, room)
    paper = _paper(figure, camera.depth(centre) - radius - unit)
    principal, convergence = camera.principal, camera.convergence * camera.length_scale
    sheet_camera = Camera(space.lifted(principal), np.eye(3), 1.0, principal, convergence)
    return Depths(eye, room, paper, near, distance + 9 * room, bounds, sheet_camera)


def _paper(figure: Figure, depth: Values) -> Fill:
    """It just fills the picture at that depth."""
    camera, picture = figure.camera, figure.picture
    height = picture.height * camera.length_scale * (1 - camera.convergence * depth)
    return Fill(
        "backdrop",
        "paper",
        (picture.corners - picture.centre) / picture.height,
        camera.unproject(picture.centre, depth),
        height + 0j,
        axes=None if camera.is_flat else camera.axes,
    )
