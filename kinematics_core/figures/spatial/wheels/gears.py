"""The toothed wheels of a mechanism, each in its place."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np

from ....planar.geometry.teeth import Toothing
from ....spatial.analysis.gearing import engagements
from ....spatial.analysis.gears.model import ToothedWheel
from ....spatial.geometry.bevels import ConeToothing
from ....spatial.geometry.worms import Worm
from ....spatial.model.pair import AxialPair
from ....spatial.solver.motion import Motion
from .bevel import bevel_blank
from .spur import spur_blank
from .wheel import Wheel
from .worm import worm_blank, worm_wheel_blank

# Away from the usual camera.
_HIDDEN = np.array([-0.3, 1.0, -0.6])


def gear_wheels(sweep: Motion, shaft_of: Callable[[str], float]) -> Iterator[Wheel]:
    meshes = engagements(sweep)
    for each in dict.fromkeys(wheel for mesh in meshes for wheel in mesh.wheels):
        teeth, centre, shaft = each.teeth, each.origin, shaft_of(each.link)
        if isinstance(teeth, ConeToothing):
            blank = bevel_blank(teeth, each.span, shaft)
            centre = centre + each.span[1] * math.cos(teeth.pitch) * each.axis
        elif isinstance(teeth, Toothing):
            blank = spur_blank(teeth, each.span, shaft, _back(sweep, each) if teeth.is_ring else 1)
        elif isinstance(teeth, Worm):
            blank = worm_blank(teeth, each.span, shaft)
        else:
            blank = worm_wheel_blank(teeth, each.span, shaft)
        yield blank.mounted(each.link, centre, each.axis, each.mates, each.phase or 0.0)


def _back(sweep: Motion, ring: ToothedWheel) -> int:
    """The side for a ring's web: towards its own bearings, and away from those of its pinions and
    their carriers."""
    mechanism, motion = sweep.mechanism, sweep.of_link(ring.link)

    def side(links: set[str]) -> float:
        bearings = (
            pair
            for pair in mechanism.pairs
            if isinstance(pair, AxialPair) and set(pair.links) & links - {mechanism.ground}
        )
        places = (motion.own(sweep.position(pair.point))[0] for pair in bearings)
        return sum(float((place - ring.origin) @ ring.axis) for place in places)

    held = (pair.links for pair in mechanism.pairs if isinstance(pair, AxialPair))
    carriers = {link for links in held if set(links) & set(ring.mates) for link in links}
    lean = side({ring.link}) - side(carriers - {ring.link})
    return 1 if lean + 1e-3 * mechanism.size * (ring.axis @ _HIDDEN) > 0 else -1
