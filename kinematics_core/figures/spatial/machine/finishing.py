"""What is added where there is room for it: motors, handles, studs and webs."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from . import drives, pips, webs
from .kit import Part
from .search import Search


def finish(search: Search) -> None:
    site, room = search.site, search.room
    designs = [search.design(number) for number in range(len(search.joints))]

    def add(choices: Iterable[Part]) -> bool:
        """The first that clears everything else."""
        part = next((each for each in choices if not room.near(each)), None)
        if part:
            room.groups[part] = [part]
        return part is not None

    for link in site.mechanism.moving_links:
        own = [part for part in room.parts if part.link == link]
        for choices in pips.pips(site, link, own):
            add(choices)
        if not site.is_rod(link):
            ports = {n: d.ports[link] for n, d in enumerate(designs) if link in d.ports}
            webs.fill(link, ports, search.estimates.edges[link], room, add)
    for drive in site.mechanism.drives:
        if not add(drives.handles(site, drive, search.joints, designs)):
            drums = [part.drums for part in room.parts if part.link == drive.on]
            motors = drives.motors(site, drive, search.joints, designs)
            add(motor for motor in motors if drives.is_free(motor, np.vstack(drums)))
