"""Words for what a figure cannot show as it was asked to."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress

from ..errors import MotionError
from ..messages import joined, listing, message, template
from ..model import Mechanism
from ..spatial.model.mechanism import Mechanism as SpatialMechanism
from .overlays import OVERLAYS
from .spatial.overlays import OVERLAYS as SPATIAL_OVERLAYS
from .spatial.wheels.assembly import wheel_faults


def nothing_to_draw(overlay: str, targets: tuple[str, ...], is_spatial: bool = False) -> str:
    if targets:
        fault = message(
            "the overlay {overlay} has nothing to draw for {targets}",
            overlay=overlay,
            targets=listing(targets),
        )
    else:
        fault = message("the overlay {overlay} has nothing to draw here", overlay=overlay)
    known = (SPATIAL_OVERLAYS if is_spatial else OVERLAYS).get(overlay)
    return joined(": ", (fault, known.needs if known else ""))


_IN_THE_PLANE = template(
    "in the 3D view, parts of {first} and {second} may pass through each other: no order "
    "of the layers keeps them apart. The motion is right, and so is the flat view"
)
_IN_SPACE = template(
    "parts of {first} and {second} may pass through each other: no shape that was tried keeps "
    "them apart. The motion is right"
)


def interfering(pairs: Iterable[Sequence[str]], is_spatial: bool = False) -> list[str]:
    said = _IN_SPACE if is_spatial else _IN_THE_PLANE
    return [message(said, first=first, second=second) for first, second in pairs]


def misdrawn(mechanism: Mechanism) -> list[str]:
    """In Blender."""
    return misdrawn_words(mechanism) + misdrawn_wheels(mechanism)


def misdrawn_wheels(mechanism: Mechanism) -> list[str]:
    """In space the solver ties only their turning, so their teeth and rims may not fit."""
    if isinstance(mechanism, SpatialMechanism):
        # One that cannot move is refused elsewhere.
        with suppress(MotionError):
            return list(wheel_faults(mechanism))
    return []


def misdrawn_words(mechanism: Mechanism) -> list[str]:
    """A warning, if need be: in Blender, letters are set one by one from left to right."""
    captions = (step.caption for step in mechanism.view.steps)
    words = (mechanism.name, *mechanism.sketch, *mechanism.links, *captions)
    faulty = [f"'{each[:20]}'" for each in words if any(map(_needs_shaping, each))]
    if not faulty:
        return []
    return [
        message(
            "{names} will be drawn wrongly: pictures and videos cannot show scripts "
            "that run from right to left or join their letters, or accents that are typed apart",
            names=listing(faulty, 4),
        )
    ]


def _needs_shaping(char: str) -> bool:
    return unicodedata.bidirectional(char) in ("R", "AL") or unicodedata.category(char)[0] == "M"
