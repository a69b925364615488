"""One module for the solids of each kind of pair."""

from __future__ import annotations

from ..kit import Joint
from ..site import Site
from . import ball, face, hinge, marks, screw, sleeve, slider, slot, universal, wheels
from .junctions import junctions

_KINDS = wheels, hinge, universal, slider, sleeve, screw, face, slot, ball, marks


def joints_of(site: Site) -> list[Joint]:
    found = [joint for kind in _KINDS for joint in kind.joints(site)]
    return [*found, *junctions(site, found)]
