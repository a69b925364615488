"""Words for what a figure cannot show as it was asked to."""

from __future__ import annotations

import unicodedata

from ..messages import listing
from ..planar.model.mechanism import Mechanism

_MOVING_POINT = "a named point that moves"
_BAR = "a moving link with two points"
_NEEDS = {
    "names": "a named point",
    "paths": "a pin on a circle, a point on a curve, or a moving point of your choice",
    "trace": "a point on a curve other than a circle, or a moving point of your choice",
    "velocity": _MOVING_POINT,
    "velocity-plan": _MOVING_POINT,
    "acceleration": "a named point that accelerates, or a link that turns unevenly",
    "acceleration-plan": "a named point that accelerates",
    "curvature": "a named point on a curved path",
    "instant-centre": "a turning wheel, or a turning link with two points",
    "values": "an overlay with values, such as velocity",
    "relative": _BAR,
    "projections": _BAR,
    "distribution": "a turning wheel, or a turning link with two points",
    "coriolis": "a block or a pin on a moving guide",
    "centrodes": "a link in general plane motion, or two links of your choice",
    "mesh": "gears, or a rack, with involute teeth",
    "equivalent": "a cam, involute teeth or elliptical wheels",
    "conjugate": "a gear with a profile of your own",
}


def nothing_to_draw(overlay: str, targets: tuple[str, ...]) -> str:
    where = f"for {listing(targets)}" if targets else "here"
    needs = f": it needs {_NEEDS[overlay]}" if overlay in _NEEDS else ""
    return f"the overlay {overlay} has nothing to draw {where}{needs}"


def misdrawn_words(mechanism: Mechanism) -> list[str]:
    """A warning, if need be: in Blender, letters are set one by one from left to right."""
    captions = (step.caption for step in mechanism.view.steps)
    words = (mechanism.name, *mechanism.sketch, *mechanism.links, *captions)
    faulty = [f"'{each[:20]}'" for each in words if any(map(_needs_shaping, each))]
    if not faulty:
        return []
    return [
        f"{listing(faulty, 4)} will be drawn wrongly: pictures and videos cannot show scripts "
        "that run from right to left or join their letters, or accents that are typed apart"
    ]


def _needs_shaping(char: str) -> bool:
    return unicodedata.bidirectional(char) in ("R", "AL") or unicodedata.category(char)[0] == "M"
