"""The kind of motion that a link makes over a cycle."""

from __future__ import annotations

from typing import Literal

import numpy as np

from ..plane import TURN
from ..solver.motion import Motion

LinkKind = Literal["fixed", "translation", "rotation", "rocking", "general"]

_NOTHING = 1e-7


def fixed_point(motion: Motion, link: str, frames: slice = slice(None)) -> complex | None:
    """The place about which a turning link turns all the time, if there is one."""
    own = motion.of_link(link)
    fastest = int(np.abs(own.omega[frames]).argmax())
    centre = (
        own.base[0][frames][fastest]
        + 1j * own.base[1][frames][fastest] / own.omega[frames][fastest]
    )
    stays = np.abs(own.velocity_at(centre)[frames]).max() <= _NOTHING * motion.pace[frames].max()
    return complex(centre) if stays else None


def kind_of(motion: Motion, link: str, frames: slice = slice(None)) -> LinkKind:
    """`rotation` goes right round a fixed point, and `rocking` part of the way."""
    own, still = motion.of_link(link), _NOTHING * motion.pace[frames].max()
    if np.abs(own.omega[frames]).max() * motion.mechanism.size <= still:
        return "fixed" if np.abs(own.base[1][frames]).max() <= still else "translation"
    if fixed_point(motion, link, frames) is None:
        return "general"
    one_way = own.omega[frames].min() * own.omega[frames].max() >= 0
    return "rotation" if one_way or np.ptp(own.turn[frames]) > 0.98 * TURN else "rocking"
