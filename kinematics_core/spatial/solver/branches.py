"""The other ways in which a mechanism can be put together, with its drives where they are."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from ...maths.arrays import Array, wrapped
from .groups import TOLERANCE
from .mount import QUATERNION
from .system import System
from .whole import Whole

# In radians or sizes: how far each start lies from the known pose. The near ones find a branch that
# is about to cross this one.
_SPREADS = np.geomspace(0.02, 3.0, 96)
# In sizes: closures whose points all lie nearer together are the same.
_SAME = 1e-5


def closures(system: System, inputs: Array, poses: Array, links: Collection[int]) -> list[Array]:
    """The given poses, and then those found by shaking some links, the nearest first. Two count as
    one where all points coincide."""
    placing = [each for each in system.equations if not each.is_rate]
    whole = Whole(system, [*placing, *system.drives], inputs)
    steps = np.zeros((len(_SPREADS), whole.group.unknowns))
    noise = np.random.default_rng(0).normal(size=steps.shape) * _SPREADS[:, None]
    looped = _in_loops(system)
    for slot in (slot for link in links if link in looped for slot in whole.group.slots[link]):
        steps[:, slot] = noise[:, slot]
    found, misfit = whole.closed(whole.moved(poses[None], steps))
    found = np.concatenate([poses[None], _unwound(system, found[misfit < TOLERANCE], poses)])
    bodies = whole.at(found).bodies
    sites = [
        system.point(system.names[link], point)
        for link in looped
        for point in system.mechanism.links[system.names[link]].shape
    ]
    places = np.concatenate(
        [np.zeros((1, len(found)))]
        + [np.broadcast_to(site.at(bodies)[0][:, 0], (3, len(found))) for site in sites]
    ).T
    kept: list[int] = []
    for number in np.argsort(np.linalg.norm(places - places[0], axis=1).round(9), kind="stable"):
        if all(np.abs(places[number] - places[other]).max() > _SAME for other in kept):
            kept.append(number)
    return list(found[kept])


def _in_loops(system: System) -> set[int]:
    """The links that some equation of place depends on. Wheels that teeth tie, and what those
    carry, would only be found again some teeth further on."""

    def with_parents(link: int) -> set[int]:
        return {link} | with_parents(system.mounts[link].parent) if link else set()

    equations = [*system.equations, *(e for e in system.drives if not e.is_angle)]
    tied = (each.links for each in equations if not each.is_rate and not each.is_phase)
    return set().union(*(with_parents(link) for links in tied for link in links))


def _unwound(system: System, found: Array, poses: Array) -> Array:
    """With no more whole turns than the known poses have."""
    for link, mount in system.mounts.items():
        for freedom, column in zip(mount.freedoms, mount.columns, strict=True):
            if freedom.turns and not freedom.advance:
                own = poses[link, column]
                found[:, link, column] = own + wrapped(found[:, link, column] - own)
        if mount.is_spherical:
            is_opposite = found[:, link, QUATERNION] @ poses[link, QUATERNION] < 0
            found[is_opposite, link, QUATERNION] *= -1
    return found
