"""From a definition to the figure for a scene: its animation, or else its draft."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from ...kinematics_core.definitions import AnyMechanism, is_spatial
from ...kinematics_core.errors import CentrodeError
from ...kinematics_core.figures.box import Box
from ...kinematics_core.figures.compose import compose, compose_still
from ...kinematics_core.figures.draft import (
    compose_draft,
    compose_misfit,
    explained,
    has_misfit,
    left_standing,
)
from ...kinematics_core.figures.figure import Figure
from ...kinematics_core.planar.model.mechanism import Mechanism
from ...kinematics_core.planar.reading.definition import build_draft
from ...kinematics_core.solved import cycle_of
from ...kinematics_core.sources import Source
from . import (
    screening,
)


@lru_cache(maxsize=16)
def mechanism_from(definition: str) -> AnyMechanism:
    # The stored text has other lines than the user's file.
    return Source(definition, is_typed=False).mechanism()


@lru_cache(maxsize=16)
def standing_from(definition: str, moved: str) -> AnyMechanism:
    """Values that cannot even be read together are stood in for by the last that `moved`."""
    try:
        tables = Source(definition).definition()
        return mechanism_from(definition) if is_spatial(tables) else build_draft(tables)
    except CentrodeError:
        if not moved:
            raise
        return mechanism_from(moved)


def _figure(scene: Any, definition: str, frames: int, leading: bool, **options: Any) -> Figure:
    fps, aspect = screening.screening_of(scene)
    # In a scene whose length is another's to choose, whole cycles fill it if they can.
    within = 0 if leading else scene.frame_end - scene.frame_start + 1
    return compose(mechanism_from(definition), frames or None, fps, aspect, within, **options)


def figure_or_draft(
    scene: Any, definition: str, frames: int, leading: bool, blank: Box | None,
    moved: str = "", keeps_frame: bool = False, **options: Any,
) -> tuple[Figure, str]:  # fmt: skip
    """With why it does not move. `moved` is its definition with the last values that did."""
    try:
        if blank and options.get("as_drawing"):
            # Under the drawing tool it stands on the same sheet, whether it could move or not.
            cycle_of(moving := mechanism_from(definition))
            assert isinstance(moving, Mechanism)
            return compose_draft(moving, blank), ""
        return _figure(scene, definition, frames, leading, **options), ""
    except CentrodeError as error:
        if blank is None:
            raise
        draft = standing_from(definition, moved)
        if not isinstance(draft, Mechanism):
            if not moved:
                raise
            return _left_standing(moved, blank.width / blank.height), error.message
        if not options.get("as_drawing") and draft.moving_links and (moved or has_misfit(draft)):
            return compose_misfit(draft, blank, keeps_frame), explained(draft, error)
        return compose_draft(draft, blank), explained(draft, error)


@lru_cache(maxsize=1)
def _left_standing(definition: str, aspect: float) -> Figure:
    return left_standing(compose_still(mechanism_from(definition), 0.0, aspect))
