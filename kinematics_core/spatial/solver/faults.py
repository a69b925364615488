"""Words for why a spatial mechanism cannot be assembled or driven."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...continuation import refusals
from ...continuation.wording import named, position
from ...maths.arrays import Array
from ...messages import Message, amount, joined, listing, message
from ..constraints.equations import Equation
from .freedoms import free_motions, moved_links, redundancy, true_motions
from .loops import loops
from .special_loops import HOLDS, nearest_geometry
from .system import System
from .whole import Whole, null_space

# Of the largest gap: smaller ones are not worth naming.
_NOTABLE = 0.25
# In radians or sizes: a gap that is none.
_ROUNDING = 1e-13
# In radians or sizes: how far the drives are forced on trial; a gap that rounding may then explain;
# and how nearly a loop must have a special geometry for that to have been meant.
_TRIAL, _NEARLY, _MEANT = math.radians(10), 0.02, 0.1


def _notable(equations: Sequence[Equation], left: Array) -> dict[Equation, float]:
    least = _NOTABLE * np.abs(left).max()
    return {
        each: gap for each, gap in zip(equations, left.tolist(), strict=True) if abs(gap) >= least
    }


def _worded(system: System, gaps: Mapping[Equation, float]) -> Message:
    def one(equation: Equation, gap: float) -> Message:
        wording = (gap < 0 and equation.wording_below) or equation.wording
        if equation.is_angle:
            return wording(amount(math.degrees(abs(gap)), None, 4))
        return wording(amount(abs(gap) * system.scale, system.mechanism.unit, 4))

    return listing(dict.fromkeys(map(one, gaps, gaps.values())), 4)


def cannot_assemble(system: System, equations: Sequence[Equation], poses: Array) -> Message:
    left = np.nan_to_num(Whole(system, equations).gaps(poses))
    gaps = _notable(equations, left)
    links = {link for each in gaps for link in each.links if link}
    links |= {link for link, rod in system.rods.items() if rod.equation in gaps}
    problem = refusals.cannot_assemble(named(system.names, links), _worded(system, gaps))
    conditions = _failed_conditions(system, poses) if np.abs(left).max() < _NEARLY else ()
    return joined(". ", (problem, *conditions))


def not_determined(system: System, drawn: Array, poses: Array) -> Message:
    """`poses` are as regular as any beside those `drawn`."""
    drives = list(map(system.mechanism.title, system.mechanism.drives))
    first_order, free = free_motions(system, poses), true_motions(system, poses)
    driving = Whole(system, system.drives).jacobians(poses[None])[0]
    loose = null_space(driving @ free.T) @ free
    if len(free) >= len(drives) + 6 and not system.mechanism.pairs_of(system.names[0]):
        return refusals.no_ground()
    if drives and len(free) == len(drives) and not len(loose):
        shaky = null_space(driving @ first_order.T) @ first_order
        return refusals.shaky(len(free), named(system.names, moved_links(system, poses, shaky)))
    moving = moved_links(system, poses, free)
    locked = [name for link, name in enumerate(system.names) if link and link not in moving]
    undriven = [system.names[link] for link in moved_links(system, poses, loose)]
    findings = refusals.wrong_drives(drives, (len(free), len(loose)), undriven, locked)
    near_miss = _near_miss(system, drawn) if locked and len(free) < len(drives) else ()
    return joined(". ", (*findings, *near_miss))


def _near_miss(system: System, drawn: Array) -> Iterator[Message]:
    """An overconstrained mechanism is rigid unless its dimensions are exact. It was meant to move
    if it very nearly does."""
    equations = [each for each in system.equations if not each.is_rate]
    trials = []
    for value in (_TRIAL, -_TRIAL):
        whole = Whole(system, [*equations, *system.drives], np.full(len(system.drives), value))
        poses, misfits = whole.closed(drawn[None])
        trials.append((float(misfits[0]), value, whole.gaps(poses[0])[: len(equations)]))
    # Forwards, unless a limit lies that way.
    misfit, value, left = trials[trials[1][0] < trials[0][0] / 2]
    if not equations or not _ROUNDING < misfit < _NEARLY:
        return
    mechanism, gaps = system.mechanism, _notable(equations, left)
    where = position(
        (mechanism.title(drive), mechanism.spell(drive, value * system.drive_unit(number)))
        for number, drive in enumerate(mechanism.drives)
    )
    yield message("With {position}, at best {gaps}", position=where, gaps=_worded(system, gaps))
    is_overconstrained = redundancy(system, len(system.drives)) > len(system.spins)
    if is_overconstrained and not any(each.is_phase for each in gaps):
        yield from _failed_conditions(system, drawn)
        yield message(
            "An overconstrained mechanism moves only with exact dimensions; if these are rounded, "
            "give them as formulas or with twelve digits"
        )


def _failed_conditions(system: System, poses: Array) -> Iterator[Message]:
    for loop in (loop for loop in loops(system, poses) if len(loop.axes) <= 6):
        geometry = nearest_geometry(loop, system.mechanism)
        if geometry and HOLDS < geometry.miss < _MEANT:
            notable = (each for each in geometry.misses if each.size >= _NOTABLE**2 * geometry.miss)
            first = [each.wording for each in list(notable)[:3]]
            yield message("{need}, but {misses}", need=geometry.need, misses=joined("; ", first))
