"""How each wheel must be turned on its link for all the teeth to mesh."""

from __future__ import annotations

import math

import numpy as np

from ....maths import space
from ....maths.arrays import TURN, Array, wrapped
from ....messages import message
from ...geometry.worms import Worm
from ...model.mechanism import Mechanism
from .model import Engagement
from .setting import Setting, dot

# With 2π for a pitch: teeth that miss by more, beyond their backlash, show it.
_TEETH_OFF = 0.02
# Relative to the fastest: a wheel that is slower has not begun to turn either way.
_AT_REST = 1e-6


def turn_into_mesh(mechanism: Mechanism, meshes: list[tuple[Engagement, Setting]]) -> None:
    """Each mesh but the first of its train must follow one with which it shares a wheel.

    Let ψ be the bearing of the pitch point on a wheel, and φ its phase. Where a tooth of one is at
    that point, a space of the other must be: z₁·(ψ₁ − φ₁) − sense·z₂·(ψ₂ − φ₂) = π, but for whole
    turns. The backlash is taken up on the side that pushes at the start.
    """
    order = _driving_order(mechanism)
    for each, setting in meshes:
        pair, wheels = each.pair, each.wheels
        sense = -1 if pair.form == "bevel" else pair.sense
        counts, bearings = [], []
        for side, (wheel, toward) in enumerate(zip(wheels, _toward_pitch(setting), strict=True)):
            x, y, _ = space.axes_about(wheel.axis)
            own = space.to_axes(toward, setting.motions[side].axes)
            # A wheel's axis may have been taken the other way for an earlier mesh.
            way = np.sign(wheel.axis @ setting.own_axes[side])
            counts.append(way * pair.teeth[side] * (-sense if side else 1))
            bearings.append(np.arctan2(dot(own, y), dot(own, x)))
            if isinstance(wheel.teeth, Worm):
                along = (setting.foot(0) - wheel.origin) @ wheel.axis
                bearings[0] -= TURN * along / wheel.teeth.lead
        turning = wrapped(np.diff(bearings[0])) * counts[0]
        turning = turning[np.abs(turning) > _AT_REST * np.abs(turning).max(initial=0)]
        forward = not len(turning) or turning[0] > 0
        drives = order.index(pair.links[0]) < order.index(pair.links[1])
        backlash = setting.backlash(each.module)[0] / each.module
        # The phase of a worm's wheel is that of a space.
        wanted = math.pi * (pair.form != "worm") + (backlash if forward == drives else -backlash)
        if wheels[0].phase is None and wheels[1].phase is None:
            wheels[0].phase = float(bearings[0][0])
        ahead = sum(
            count * (bearing[0] - (wheel.phase or 0.0))
            for count, bearing, wheel in zip(counts, bearings, wheels, strict=True)
        )
        miss = float(wrapped(ahead - wanted))
        if (free := next((k for k in (0, 1) if wheels[k].phase is None), None)) is not None:
            wheels[free].phase = miss / counts[free]
        elif abs(miss) > _TEETH_OFF + 4 * backlash:
            each.faults.append(
                message(
                    "the teeth of {first} and {second} miss each other by {miss:.2g} of a pitch "
                    "once the other gears mesh; in a planetary train, the teeth of sun and ring "
                    "together must divide by the number of equally spaced planets",
                    first=pair.links[0],
                    second=pair.links[1],
                    miss=abs(miss) / TURN,
                )
            )


def _toward_pitch(setting: Setting) -> tuple[Array, Array]:
    """From each axis to where the teeth meet, but for a part along that axis."""
    if setting.pair.form == "bevel":
        return setting.axes[1], setting.axes[0]
    across = setting.across
    return -across if setting.pair.internal else across, -across


def _driving_order(mechanism: Mechanism) -> list[str]:
    """The links as the motion reaches them from the drives. The ground only resists."""
    order = list(dict.fromkeys(drive.link for drive in mechanism.drives if drive.link))
    for link in order:
        joined = (other for pair in mechanism.pairs_of(link) for other in pair.links)
        order += [k for k in dict.fromkeys(joined) if k not in order and k != mechanism.ground]
    return order + [link for link in mechanism.links if link not in order]
