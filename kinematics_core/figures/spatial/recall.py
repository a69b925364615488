"""The last few machines. Making one is a search, and most changes in the panel are to the view."""

from __future__ import annotations

import hashlib
import pickle

from ...spatial.solver.motion import Motion
from .machine.assembly import make_machine
from .machine.model import Machine

_MOST_KEPT = 4
_KEPT: dict[bytes, Machine] = {}


def machine_of(sweep: Motion) -> Machine:
    key = _fingerprint(sweep)
    _KEPT[key] = _KEPT.pop(key) if key in _KEPT else make_machine(sweep)
    while len(_KEPT) > _MOST_KEPT:
        del _KEPT[next(iter(_KEPT))]
    return _KEPT[key]


def _fingerprint(sweep: Motion) -> bytes:
    """Of all that a machine is made from: the mechanism but for its view and colours, and its
    motion."""
    mechanism = sweep.mechanism
    drives = [(each.kind, each.link, each.on, each.point, each.axis) for each in mechanism.drives]
    links = [
        (name, dict(link.shape), sweep.of_link(name).base[0], sweep.rotation(name))
        for name, link in mechanism.links.items()
    ]
    made_from = mechanism.unit, mechanism.ground, mechanism.pairs, drives, links, sweep.times
    return hashlib.blake2b(pickle.dumps(made_from)).digest()
