"""The θ and d of the rows of Denavit–Hartenberg tables, along a motion."""

from __future__ import annotations

import numpy as np

from ...maths import quaternions
from ...maths.arrays import Array
from ..model.dh_joint import DhJoint
from ..solver.motion import Motion

# In degrees: rounding must not make −180° of half a turn.
_SEAM = 1e-9


def joint_variables(motion: Motion, joint: DhJoint) -> tuple[Array, Array]:
    """θ in degrees, over −180 and up to 180; and d."""
    pair = joint.pair
    own, carrier = map(motion.of_link, pair.links)
    turn = quaternions.product(quaternions.conjugate(carrier.rotation), own.rotation)
    theta = np.degrees(joint.theta + quaternions.angle_about(pair.axis, turn))
    drawn = motion.mechanism.sketch[pair.point]
    travel = (carrier.own(motion.position(pair.point)) - drawn) @ pair.axis
    return theta - 360 * np.ceil((theta - 180 - _SEAM) / 360), joint.d + travel * pair.slides
