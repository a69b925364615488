"""The mechanism that a command line asks for: its file, changed by the options."""

from __future__ import annotations

import argparse

from ..kinematics_core.api.loaded import Mechanism, opened
from ..kinematics_core.api.options import Look
from ..kinematics_core.sources import read_source
from .console import Console

# The key of the `[view]` table that each option replaces.
_VIEW_KEYS = {
    "theme": "theme",
    "view": "camera",
    "notation": "notation",
    "lesson": "lesson",
    "at": "at",
}


def look_of(options: argparse.Namespace) -> Look:
    given = vars(options)
    view = {key: given[name] for name, key in _VIEW_KEYS.items() if given.get(name) is not None}
    return Look(view, given.get("show", ()), given.get("hide", ()))


def mechanism_of(options: argparse.Namespace) -> Mechanism:
    source, console = read_source(options.file), Console()
    mechanism = opened(source, dict(options.set), options.assembly, options.ground or None)
    for warning in mechanism.warnings:
        console.warn(warning)
    return look_of(options).given_to(mechanism, console)
