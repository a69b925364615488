"""The spatial count of freedoms, beside the true mobility, and why the two differ."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ...continuation.wording import named
from ...messages import Message, joined, message, plural
from ..solver.loops import loops
from ..solver.solver import Solver
from ..solver.special_loops import nearest_geometry
from ..solver.whole import NO_RANK, Whole, null_space

# In radians or sizes: the most by which a loop that moves can miss its geometry.
_ROUNDED = 1e-7


@dataclass(frozen=True)
class Structure:
    """mobility = kutzbach + redundant − idle."""

    # With the ground.
    links: int
    # How many pairs leave so many freedoms. Teeth, and a rim that rolls, take away only one.
    pairs: Mapping[int, int]
    kutzbach: int
    formula: str
    mobility: int
    # Spins that move nothing, and constraints that only repeat others.
    idle: int
    redundant: int
    # Empty where the count is right.
    reason: str


def structure_of(solver: Solver) -> Structure:
    """Kutzbach's count, or that of Somov and Malyshev: W = 6n − Σ(6 − f), for n moving links and
    pairs that leave f freedoms."""
    mechanism, system = solver.mechanism, solver.system
    pairs = dict(sorted(Counter(pair.freedoms for pair in mechanism.pairs).items()))
    moving, mobility = len(mechanism.moving_links), len(mechanism.drives)
    count = 6 * moving - sum((6 - freedoms) * number for freedoms, number in pairs.items())
    terms = "".join(f" − {6 - freedoms}·{number}" for freedoms, number in pairs.items())
    idle = len(system.rods) + len(system.spins)
    redundant = mobility + idle - count
    sentences = [*(_redundancy(solver, redundant) if redundant else ()), *_idleness(solver, idle)]
    return Structure(
        links=moving + 1,
        pairs=pairs,
        kutzbach=count,
        formula=f"W = 6·{moving}{terms} = {count}".replace("-", "−"),
        mobility=mobility,
        idle=idle,
        redundant=redundant,
        reason=joined(" ", (message("{sentence}.", sentence=each) for each in sentences)),
    )


def _redundancy(solver: Solver, redundant: int) -> Iterator[Message]:
    system, poses = solver.system, solver.assembly.poses
    found = (nearest_geometry(loop, solver.mechanism, _ROUNDED) for loop in loops(system, poses))
    facts = list(dict.fromkeys(each.fact for each in found if each and each.miss <= _ROUNDED))
    yield from facts
    if wheels := _tied_twice(solver):
        yield message(
            "The turning of {links} is tied in more ways than one, which agree", links=wheels
        )
    elif not facts:
        yield message("The count assumes that the pairs lie anyhow, but these lie in a special way")
    yield plural(
        "So {count} of the pairs' constraints only repeats others",
        "So {count} of the pairs' constraints only repeat others",
        redundant,
    )


def _tied_twice(solver: Solver) -> str:
    """The links whose teeth or rims take part in some sum of equations that is 0 = 0."""
    system = solver.system
    state = Whole(system, system.equations).at(solver.assembly.poses[None])
    shares = np.abs(null_space(state.jacobian[..., 0].T)).max(0, initial=0)
    links = {
        link
        for equation, own in zip(
            system.equations, np.split(shares, np.cumsum(state.rows)), strict=False
        )
        for link in equation.links
        if link and (equation.is_phase or equation.is_rate) and own.max() > NO_RANK**0.5
    }
    return named(system.names, links) if links else ""


def _idleness(solver: Solver, idle: int) -> Iterator[Message]:
    system = solver.system
    if links := {*system.rods, *solver.assembly.idle, *(spin.link for spin in system.spins)}:
        yield plural(
            "{count} freedom is idle, and is left out: the spin of {links}, which moves nothing "
            "else",
            "{count} freedoms are idle, and are left out: the spins of {links}, which move nothing "
            "else",
            idle,
            links=named(system.names, links),
        )
