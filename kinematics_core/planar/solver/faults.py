"""Words for why a mechanism cannot be assembled or driven."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ...errors import counted
from ...maths.arrays import Array
from ...messages import listing
from ..constraints.equations import Equation
from .groups import MAX_WHOLE, Group
from .system import System

_NO_GROUND = (
    "no link is the ground, so nothing holds the mechanism in place. Fix a point; in a file, "
    "the fixed link must be called 'ground'"
)


@dataclass(frozen=True)
class Misfit:
    """A group that will not close, and what is left of each of its equations."""

    group: Group
    equations: Sequence[Equation]
    left: Array
    inputs: Array


def named(system: System, links: Iterable[int]) -> str:
    return listing(system.names[link] for link in sorted(links))


def _gaps(system: System, misfit: Misfit) -> str:
    left = np.nan_to_num(misfit.left)
    gaps = []
    for equation, gap in zip(misfit.equations, left, strict=True):
        if gap >= left.max() / 4:
            length = f"{gap * system.scale:.4g} {system.mechanism.unit}"
            size = f"{math.degrees(gap):.4g}°" if equation.is_angle else length
            gaps.append(equation.wording(size))
    return listing(gaps, 4)


def cannot_assemble(system: System, misfit: Misfit) -> str:
    return (
        f"cannot assemble {named(system, misfit.group.links)}: at best, {_gaps(system, misfit)}. "
        "Check their lengths, and that the sketch is close to a possible position"
    )


def too_large(system: System, groups: Sequence[Group], misfit: Misfit | None) -> str:
    if misfit:
        return cannot_assemble(system, misfit)
    loose = set(system.moving).difference(*(group.links for group in groups))
    if len(loose) == len(system.moving) and not system.shapes[0]:
        return _NO_GROUND
    locked = [link for group in groups if group.surplus for link in group.links]
    cause = (
        f"the drives leave {named(system, loose)} loose"
        if loose
        else "it is drawn in a singular position"
    )
    cause = f"there are too many constraints on {named(system, locked)}" if locked else cause
    return (
        f"a mechanism of more than {MAX_WHOLE} moving links must "
        f"split into exactly driven groups, but {cause}"
    )


def _moved(system: System, motions: Array) -> list[int]:
    play = np.abs(motions).sum((0, 2))
    return [link for link, amount in zip(system.moving, play, strict=True) if amount > 1e-5]


def shaky(system: System, true: Array, motions: Array) -> str:
    return (
        f"the mechanism has {counted(len(true), 'degree')} of freedom, but the pairs hold "
        f"{named(system, _moved(system, motions))} only shakily: they allow a further motion to "
        "begin, though not to go on, so the velocities are not determined. Add a pair that "
        "forbids that motion"
    )


def wrong_drives(system: System, free: Array, loose: Array, misfit: Misfit | None) -> str:
    """`free` are the motions that the pairs allow, and `loose` those that the drives allow too."""
    drives = system.mechanism.drives
    mobility = len(free)
    # A link that was meant to be the ground brings a free body's three freedoms.
    if mobility >= len(drives) + 3 and not system.shapes[0]:
        return _NO_GROUND
    parts = [
        f"the mechanism has {counted(mobility, 'degree')} of freedom and "
        f"{counted(len(drives), 'drive')}"
    ]
    if mobility and mobility != len(drives):
        parts[0] += f", but needs {counted(mobility, 'drive')}"
    if len(loose):
        parts.append(f"Loose: {named(system, _moved(system, loose))}")
    if locked := set(system.moving) - set(_moved(system, free)):
        parts.append(f"Locked: {named(system, locked)}")
    if mobility and len(drives) > mobility - len(loose):
        names = listing(drive.name for drive in drives)
        if len(drives) > 1:
            parts.append(f"The drives of {names} lock each other: not all of them are independent")
        else:
            parts.append(f"The drive of {names} has nothing to move")
    if misfit and (not mobility or all(e.drive is None for e in misfit.group.equations)):
        values = listing(
            f"{drive.name} at {system.mechanism.spell(drive, value * system.drive_unit(number))}"
            for number, (drive, value) in enumerate(zip(drives, misfit.inputs, strict=True))
        )
        links = named(system, misfit.group.links)
        parts.append(f"With {values or 'no drive'}, {links} cannot fit: {_gaps(system, misfit)}")
    return ". ".join(parts)
