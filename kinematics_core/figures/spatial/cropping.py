"""A tall machine is shown larger if the bare front of its bedplate may leave the picture."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...maths import space
from ...view import View
from ..shells import Shell
from ..shots import facing
from .bulk import Bulk
from .machine.model import Machine

# The least gain in size that is worth a cut through the bedplate.
_WORTH = 1.1
# A picture with this much width for its height fills the stage well enough.
_BROAD = 1.25
# Of the machine's height in the picture: what is still seen of the bedplate before the lowest foot.
_APRON = 0.03


def _is_bedplate(shell: Shell, floor: float) -> bool:
    # A fixed plate that a link lies on has the same ink, but stands higher.
    heights = shell.corners[:, 2]
    return shell.ink == "bedplate" and heights.min() - floor < np.ptp(heights) / 2


def bedplates(machine: Machine) -> list[Shell]:
    return [s for own in machine.links.values() for s in own if _is_bedplate(s, machine.floor)]


def without_bedplate(machine: Machine) -> Machine:
    links = {
        name: tuple(shell for shell in shells if not _is_bedplate(shell, machine.floor))
        for name, shells in machine.links.items()
    }
    return replace(machine, links=links)


def cropped(bulk: Bulk, view: View) -> Bulk:
    """With a frame that reaches as far to each side, but no lower in the picture than what stands
    on the bedplate. It is kept whole if that gains little, or if the camera moves."""
    if view.orbit or view.ride:
        return bulk
    right, up, _ = facing(view)
    standing = Bulk.of(without_bedplate(bulk.machine), bulk.sweep).frame
    whole, heights = np.concatenate(bulk.swept_faces()), np.concatenate([standing, bulk.swept]) @ up
    lowest = heights.min() - _APRON * np.ptp(heights)
    frame = bulk.frame + space.scaled(up, np.maximum(lowest - bulk.frame @ up, 0))
    least = np.ptp(whole @ right) / _BROAD
    is_worth = np.ptp(whole @ up) > _WORTH * max((whole @ up).max() - lowest, least)
    return replace(bulk, frame=frame) if is_worth else bulk
