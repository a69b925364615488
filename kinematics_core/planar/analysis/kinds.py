"""The kind of motion that a link makes."""

from __future__ import annotations

from typing import Literal

import numpy as np

from ...analysis.survey import Survey
from ..solver.motion import Motion

LinkKind = Literal["fixed", "translation", "rotation", "rocking", "general"]

# Relative to the fastest part; rates across a change point are good to this.
_NOTHING = 1e-7


def kind_of(survey: Survey[Motion], link: str) -> LinkKind:
    """`rotation` goes round a fixed point, and `rocking` is confined to part of the way. That a
    playback turns a link back does not make it rock."""
    motion = survey.sweep
    own, still = motion.of_link(link), _NOTHING * motion.pace.max()
    fastest = int(np.abs(own.omega).argmax())
    if abs(own.omega[fastest]) * motion.mechanism.size <= still:
        return "fixed" if np.abs(own.base[1]).max() <= still else "translation"
    centre = own.base[0][fastest] + 1j * own.base[1][fastest] / own.omega[fastest]
    if np.abs(own.velocity_at(centre)).max() > still:
        return "general"
    goes_round = survey.goes_round(lambda each: each.angle(link), lambda each: each.omega(link))
    return "rotation" if goes_round else "rocking"
