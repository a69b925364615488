"""The mechanism that a command line asks for: its file, changed by the options."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterable, Iterator
from typing import Any, TextIO

from ..kinematics_core.errors import InputError
from ..kinematics_core.figures.shortcomings import nothing_to_draw
from ..kinematics_core.planar.model.mechanism import Mechanism
from ..kinematics_core.reading.fields import unknown
from ..kinematics_core.reading.spelling import canonical
from ..kinematics_core.sources import Source, read_source
from ..kinematics_core.view import DEFAULT_OVERLAYS, OVERLAYS, View, entries


def note(message: str) -> None:
    if message:
        print(message, file=sys.stderr)


def warn(warnings: Iterable[str], stream: TextIO | None = None) -> None:
    for warning in warnings:
        print(f"centrode: warning: {warning}", file=stream or sys.stderr, flush=True)


def empty_warnings(
    options: argparse.Namespace, view: View, overlays: Iterable[str]
) -> Iterator[str]:
    """An overlay that is shown by default may be empty in silence, unless it was asked for."""
    asked = {entry.partition(":")[0].strip() for entry in options.show}
    for name in overlays:
        targets = view.show.get(name, ())
        if targets or name in asked or name not in DEFAULT_OVERLAYS:
            yield nothing_to_draw(name, targets)


def source_of(options: argparse.Namespace) -> Source:
    source = read_source(options.file)
    given = vars(options)
    changes: dict[str, Any] = {key: given[key] for key in ("assembly", "ground") if given[key]}
    # The file is checked as it stands, so that its own faults are reported as its own.
    mechanism = source.mechanism(dict(options.set))
    if options.set:
        changes["parameters"] = dict(options.set)
    settings = {
        "theme": "theme",
        "camera": "view",
        "notation": "notation",
        "lesson": "lesson",
        "at": "at",
    }
    view = {key: given[option] for key, option in settings.items() if given.get(option) is not None}
    if given.get("show") or given.get("hide"):
        view["show"] = _shown(mechanism, options.show, options.hide)
    changed = source.changed({**changes, **({"view": view} if view else {})})
    warn(mechanism.warnings)
    if "at" in view:
        try:
            doubts = canonical({**source.definition(), "view": view})[1]
        except InputError as error:
            raise InputError(error.cause, source="--at") from None
        warn(f"--at: {doubt.cause}" for doubt in doubts if doubt.place == ("view", "at"))
    return changed


def mechanism_of(options: argparse.Namespace) -> Mechanism:
    return source_of(options).mechanism()


def _shown(mechanism: Mechanism, show: list[str], hide: list[str]) -> list[str]:
    added = {entry.partition(":")[0].strip() for entry in show}
    for option, names in (("--show", added), ("--hide", set(hide) - {"all"})):
        for name in sorted(names - set(OVERLAYS)):
            raise InputError(unknown("overlay", name, OVERLAYS), source=option)
    kept = {
        name: targets
        for name, targets in mechanism.view.show.items()
        if name not in (*hide, *added)
    }
    return [*entries({} if "all" in hide else kept), *show]
