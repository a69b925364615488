"""Splitting a mechanism into groups that can be solved in turn."""

from __future__ import annotations

import numpy as np

from ...maths.arrays import Array
from ..constraints.equations import Equation
from .groups import Group
from .system import System
from .whole import NO_RANK, Whole, null_space


def needed_equations(system: System) -> list[Equation]:
    """A drive that is a joint's coordinate needs none."""
    direct = {drive for drive, _ in system.driven_freedoms().values()}
    return [*system.equations, *(each for each in system.drives if each.drive not in direct)]


def split(system: System, poses: Array) -> list[Group]:
    """At a regular pose. Equations are taken in, those that bring fewest new links first, until
    they fix some links; the test is the rank of their Jacobian, so redundancy is no special
    case."""
    equations, driven = needed_equations(system), system.driven_freedoms()
    whole = Whole(system, equations)
    state = whole.at(poses[None])
    rows = dict(
        zip(equations, np.split(state.jacobian[..., 0], np.cumsum(state.rows)), strict=False)
    )
    lineage: dict[int, set[int]] = {0: set()}
    columns: dict[int, list[int]] = {}
    for link, mount in system.mounts.items():
        lineage[link] = {link} | lineage[mount.parent]
        slots = (s for k, s in enumerate(whole.group.slots[link]) if (link, k) not in driven)
        columns[link] = [
            int(c) for s in slots for c in np.ravel(np.arange(whole.group.unknowns)[s])
        ]
    needs = {each: set().union(*(lineage[link] for link in each.links)) for each in equations}
    known: set[int] = set()

    def within(links: set[int]) -> list[Equation]:
        return [e for e in equations if needs[e] <= known | links and not needs[e] <= known]

    def fixed(links: set[int]) -> set[int]:
        """Those of the links that the equations among them determine."""
        while links:
            own = [(link, column) for link in sorted(links) for column in columns[link]]
            matrix = np.concatenate(
                [np.zeros((0, whole.group.unknowns)), *map(rows.get, within(links))]
            )
            play = np.abs(null_space(matrix[:, [column for _, column in own]])).max(0, initial=0)
            loose = {link for (link, _), its in zip(own, play, strict=True) if its > NO_RANK}
            if not loose:
                break
            links = {link for link in links if lineage[link].isdisjoint(loose)}
        return links

    groups = []
    while left := system.mounts.keys() - known:
        links = {link for link in left if not any(columns[k] for k in lineage[link] - known)}
        taken: set[int] = set()
        while not links and (
            wider := [needs[e] - known for e in within(left) if needs[e] - known - taken]
        ):
            taken |= min(wider, key=lambda more: len(more - taken))
            links = fixed(taken)
        links = links or left
        mounts = [mount for link, mount in system.mounts.items() if link in links]
        groups.append(Group(mounts, within(links), driven))
        known |= links
    return groups
