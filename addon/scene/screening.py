"""The settings of a scene that a picture is baked for."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from .framing import aspect_of
from .tags import root_of

_BAKED_FOR = "centrode_screening"
# Relative: 29.97 frames a second are as good as 30, and 1366 by 768 as good as 16:9.
_ALIKE = 2e-3


class Screening(NamedTuple):
    fps: float
    aspect: float


def screening_of(scene: Any) -> Screening:
    render = scene.render
    return Screening(render.fps / render.fps_base, min(max(aspect_of(scene), 0.4), 5))


def store(scene: Any, root: Any) -> None:
    root[_BAKED_FOR] = list(screening_of(scene))


def baked_for(root: Any) -> Screening | None:
    """Earlier releases did not store it."""
    return Screening(*root[_BAKED_FOR]) if _BAKED_FOR in root else None


def has_other_rate(scene: Any, baked: Screening) -> bool:
    return not math.isclose(screening_of(scene).fps, baked.fps, rel_tol=_ALIKE)


def has_other_shape(scene: Any, root: Any, baked: Screening) -> bool:
    """That matters only through the mechanism's own camera."""
    is_alike = math.isclose(screening_of(scene).aspect, baked.aspect, rel_tol=_ALIKE)
    return not is_alike and root_of(scene.camera) == root


def suits(scene: Any, root: Any, baked: Screening) -> bool:
    return not has_other_rate(scene, baked) and not has_other_shape(scene, root, baked)
