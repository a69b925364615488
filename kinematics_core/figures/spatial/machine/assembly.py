"""From a mechanism's motion to its machine."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ....maths.arrays import Array
from ....spatial.solver.motion import Motion
from ...shells import Shell
from .finishing import finish
from .joints import joints_of
from .model import Machine
from .pips import posts
from .scale import width_of
from .search import Search
from .site import Site, resized
from .standards import FOOT, bedplate

# The shares of that width which are tried in turn, while parts pass through each other.
_SLIMMING = 1.0, 0.7, 0.5
# So many clashes, of which slimming has mended none, will not go.
_HOPELESS = 3
# In widths: the bedplate's thickness, and the room over its feet.
_BEDPLATE, _HEADROOM = 1.15, 0.8
# So many poses are enough to find the machine's extent.
_POSES = 360


def make_machine(sweep: Motion) -> Machine:
    """With the stoutest parts that clear each other."""
    tries, width = [], width_of(sweep)
    for share in _SLIMMING:
        search = Search(site := Site(sweep, share * width), joints_of(site))
        search.run()
        finish(search)
        bed = _bed_height(search)
        search.stand_on(bed)
        search.room.groups[""] = [part for part in posts(site, bed) if not search.room.near(part)]
        tries.append((tuple(sorted(search.clashing())), search, bed))
        counts = [len(each[0]) for each in tries]
        if not counts[-1] or (len(counts) > 1 and counts[-1] >= max(counts[0], _HOPELESS)):
            break
    return _machine(*min(tries, key=lambda each: len(each[0])))


def _swept(search: Search, with_frame: bool) -> Array:
    """The lowest and the highest corner of the box that the parts ever fill, but for standards."""
    site, corners = search.site, []
    for link in site.links if with_frame else site.mechanism.moving_links:
        groups = (g for key, g in search.room.groups.items() if not isinstance(key, tuple))
        if drums := [part.drums for group in groups for part in group if part.link == link]:
            rows, (origin, axes) = np.vstack(drums), site.pose(link, site.ground)
            every = slice(None, None, 1 + len(origin) // _POSES)
            centres, along = (
                origin[every, None] + rows[:, :3] @ axes[every],
                np.abs(rows[:, 3:6] @ axes[every]),
            )
            reach = (
                along * rows[:, 6:7] + np.sqrt(np.abs(1 - along**2)) * rows[:, 8:9] + rows[:, 9:]
            )
            corners += [(centres - reach).min((0, 1)), (centres + reach).max((0, 1))]
    return np.array([np.min(corners, 0), np.max(corners, 0)])


def _bed_height(search: Search) -> float:
    """Under all points and all that moves, and under the arms of the standards."""
    arms = [
        row[2] - row[6] * abs(row[5]) - row[9] - 1.0
        for key, group in search.room.groups.items()
        if isinstance(key, tuple)
        for part in group
        for row in part.drums[:-1]
    ]
    lowest = min([_swept(search, True)[0, 2], search.site.lowest - 1, *arms])
    return float(lowest) - FOOT - _HEADROOM


def _machine(interferences: tuple[tuple[str, str], ...], search: Search, bed: float) -> Machine:
    site = search.site
    shells: dict[str, list[Shell]] = {link: [] for link in site.links}
    for part in search.room.parts:
        shells[part.link] += part.shells()
    swept = _swept(search, False)
    feet = [each.corners for each in shells[site.ground] if each.corners[:, 2].min() < bed]
    feet = [corners[corners[:, 2] < bed + FOOT] for corners in feet] or [swept.mean(0)[None]]
    fixed = [
        part.beads[:, :3]
        for number in range(len(search.joints))
        for part in search.design(number).parts
        if part.link == site.ground
    ]
    shells[site.ground].insert(0, bedplate(np.vstack(feet + fixed), swept, bed, _BEDPLATE))

    def true_size(own: Iterable[Shell]) -> tuple[Shell, ...]:
        return tuple(resized(shell, site.width) for shell in own)

    fittings = [each for n in range(len(search.joints)) for each in search.design(n).fittings()]
    return Machine(
        {link: true_size(own) for link, own in shells.items()},
        (bed - _BEDPLATE) * site.width,
        [replace(each, shells=true_size(each.shells)) for each in fittings],
        interferences,
    )
