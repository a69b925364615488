"""The whole worked solution of one position, as data.

Only the pose is the solver's. The rates are found anew, from the equations that are shown.
"""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ...errors import MotionError
from ...maths.arrays import Array
from ..solver.motion import Motion
from ..solver.solved import cycle_of, sweep_of
from ..solver.solver import Solver
from . import links
from .couplings import in_order
from .expressions import Expression, Length, Symbol, cross, dot, over, squared, symbols_in, total
from .linear import Values
from .stages import Solving, Stage
from .statements import Datum, Equation, Statements
from .wheels import state_wheels
from .working import Worked, worked

# Significant digits: the fewest shown, and how many of a solution's its rounded equations keep.
_DIGITS, _KEPT_DIGITS = 5, 3.5


@dataclass(frozen=True)
class ScrewAxis:
    """Its direction, a point and its pitch, from the velocity of a `pole`. A link that does not
    turn has no `working`, and either `translates` or rests."""

    link: str
    pole: str
    working: tuple[Worked, ...]
    translates: bool = False
    has_pitch: bool = False


@dataclass(frozen=True)
class Derivation:
    """With so many `digits`, the equations as they are written give their solutions."""

    motion: Motion
    data: tuple[Datum, ...]
    velocities: tuple[Stage, ...]
    accelerations: tuple[Stage, ...]
    screw_axes: tuple[ScrewAxis, ...]
    # Of every symbol but those of the ground.
    values: Mapping[Symbol, Array]
    digits: int


def derive(solver: Solver, time: float) -> Derivation:
    """At a time by the file's own laws."""
    said = _statements(solver, solver.motion(np.array([time])))
    known = {symbol: datum.value for symbol, datum in said.data.items()}
    orders = []
    for order in (1, 2):
        solving = Solving(said, order, known)
        orders.append(tuple(solving.stages()))
        known = solving.values.known
        solving.require_agreement()
    sensitivity = max(stage.sensitivity for stages in orders for stage in stages)
    used = {
        symbol
        for each in (*said.equations[1], *said.equations[2])
        for symbol in (*symbols_in(each.left), *symbols_in(each.right))
    }
    data = (d for d in said.data.values() if d.symbol in used or d.role in ("place", "contact"))
    return Derivation(
        said.motion,
        tuple(data),
        orders[0],
        orders[1],
        tuple(_screw_axes(said, known)),
        known,
        max(_DIGITS, math.ceil(_KEPT_DIGITS + math.log10(sensitivity))),
    )


def _statements(solver: Solver, motion: Motion) -> Statements:
    said, system, mechanism = Statements(motion), solver.system, solver.mechanism
    rods, sweep = [system.names[link] for link in system.rods], _sweep(solver)
    for said.order in (1, 2):
        for link, coupling in in_order(mechanism, rods):
            if link:
                links.state_link(said, link, coupling)
            elif coupling:
                links.state_coupling(said, coupling)
        for rod in rods:
            links.state_rod(said, rod)
        for spin in system.spins:
            links.state_no_spin(said, system.names[spin.link], spin.axis)
        for drive, jet in zip(mechanism.drives, motion.drives, strict=True):
            if not drive.pair:
                links.state_moved_point(said, drive, jet[said.order][0])
        for pair in mechanism.pairs:
            state_wheels(said, pair, sweep)
    return said


def _sweep(solver: Solver) -> Motion:
    """A mechanism that stands still has no cycle, and all that is said of its rates is 0 = 0."""
    with contextlib.suppress(MotionError):
        return sweep_of(solver, cycle_of(solver.mechanism))
    return solver.motion(np.zeros(1))


def _screw_axes(said: Statements, known: Mapping[Symbol, Array]) -> Iterator[ScrewAxis]:
    """n = ω/|ω|, ρ = r + ω × v/ω² and p = ω·v/ω², from a point at r with the velocity v."""
    for link in said.mechanism.moving_links:
        pole = next(iter(said.mechanism.links[link].points), said.poles[link])
        omega, velocity = said.of_link(link, 1), said.unless_zero(said.of_point(pole, link, 1))
        if not known[omega].any():
            yield ScrewAxis(link, pole, (), any(known[v].any() for v in symbols_in(velocity)))
            continue
        offset = over(cross(omega, velocity), squared(omega))
        definitions: dict[Symbol, Expression] = {
            Symbol("n", link=link): over(omega, Length(omega, False)),
            Symbol("ρ", link=link): total(Symbol("r", (pole,)), offset),
            Symbol("p", link=link): over(dot(omega, velocity), squared(omega)),
        }
        values = Values(known, (), definitions)
        equations = (
            Equation("screw-axis", symbol, right, (link,), (pole,), symbol)
            for symbol, right in definitions.items()
        )
        has_pitch = bool(values.of(Symbol("p", link=link)).rows.any())
        yield ScrewAxis(link, pole, tuple(worked(values, e) for e in equations), False, has_pitch)
