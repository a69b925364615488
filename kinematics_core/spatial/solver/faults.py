"""Words for why a spatial mechanism cannot be assembled or driven."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...continuation import refusals
from ...continuation.wording import named
from ...maths.arrays import Array
from ...messages import Message, amount, joined, listing
from ..constraints.equations import Equation
from .freedoms import free_motions, moved_links, true_motions
from .system import System
from .whole import Whole, null_space

# Of the largest gap: smaller ones are not worth naming.
_NOTABLE = 0.25


def _gaps(system: System, equations: Sequence[Equation], left: Array) -> Message:
    said = []
    for equation, gap in zip(equations, left.tolist(), strict=True):
        if gap >= _NOTABLE * left.max():
            length = amount(gap * system.scale, system.mechanism.unit, 4)
            said.append(
                equation.wording(
                    amount(math.degrees(gap), None, 4) if equation.is_angle else length
                )
            )
    return listing(dict.fromkeys(said), 4)


def cannot_assemble(system: System, equations: Sequence[Equation], poses: Array) -> Message:
    left = np.nan_to_num(Whole(system, equations).gaps(poses))
    open_ = [
        each for each, gap in zip(equations, left, strict=True) if gap >= _NOTABLE * left.max()
    ]
    links = {link for each in open_ for link in each.links if link}
    links |= {link for link, rod in system.rods.items() if rod.equation in open_}
    return refusals.cannot_assemble(named(system.names, links), _gaps(system, equations, left))


def not_determined(system: System, drawn: Array, poses: Array) -> Message:
    """`poses` are as regular as any beside those `drawn`."""
    drives = [drive.name for drive in system.mechanism.drives]
    first_order, free = free_motions(system, poses), true_motions(system, poses)
    driving = Whole(system, system.drives).jacobians(poses[None])[0]
    loose = null_space(driving @ free.T) @ free
    if len(free) >= len(drives) + 6 and not system.mechanism.pairs_of(system.names[0]):
        return refusals.no_ground()
    if drives and len(free) == len(drives) and not len(loose):
        shaky = null_space(driving @ first_order.T) @ first_order
        return refusals.shaky(len(free), named(system.names, moved_links(system, poses, shaky)))
    moving = moved_links(system, poses, free)
    findings = refusals.wrong_drives(
        drives,
        (len(free), len(loose)),
        [system.names[link] for link in moved_links(system, poses, loose)],
        [name for link, name in enumerate(system.names) if link and link not in moving],
    )
    return joined(". ", findings)
