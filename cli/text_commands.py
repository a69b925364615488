"""The commands that need no Blender."""

from __future__ import annotations

import argparse
import io
import itertools
import json
import math
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TextIO

from ..addon.rendering.job import check_size
from ..kinematics_core import api
from ..kinematics_core import sources as files
from ..kinematics_core.errors import InputError
from ..kinematics_core.export import handout, report
from ..kinematics_core.export.assemblies import list_assemblies
from ..kinematics_core.export.saving import check_output, replacing
from ..kinematics_core.export.summary import summary
from ..kinematics_core.export.svg import to_svg
from ..kinematics_core.export.table import write_csv
from ..kinematics_core.figures.compose import compose_still
from ..kinematics_core.figures.timeline import FPS, play
from ..kinematics_core.planar.analysis.cycle import sweep_of
from ..kinematics_core.planar.analysis.positions import true_time_at
from ..kinematics_core.planar.analysis.solved import cycle_of, solver_of
from ..kinematics_core.planar.model.mechanism import Mechanism
from ..kinematics_core.reading.fields import unknown
from .source import empty_warnings, mechanism_of, note, warn

# What stands in for a sign that the console's code page lacks.
_PLAIN = str.maketrans(
    {"°": " deg", "²": "^2", "−": "-", "·": "*", "ü": "ue", "∞": "infinity", "φ": "phi", "×": "x"}
)


def _say(lines: Iterable[str]) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    for line in lines:
        print("".join(c if c.encode(encoding, "ignore") else c.translate(_PLAIN) for c in line))


def _data_stream() -> TextIO:
    """Standard output for what a program will read, which is UTF-8 whatever the code page."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")
    return sys.stdout


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in itertools.zip_longest(*rows, fillvalue="")]
    for name, *cells in rows:
        yield "  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]).rstrip()


def _number(value: float | None) -> str:
    return "-" if value is None else f"{value:.6g}"


def _with_size(vector: Sequence[float] | None) -> list[float | None]:
    return [None] * 3 if vector is None else [*vector, math.hypot(*vector)]


def examples(options: argparse.Namespace) -> None:
    names = files.examples()
    if options.name:
        if options.name not in names:
            raise InputError(unknown("example", options.name, names))
        text = files.example_source(options.name).text
        if options.output:
            check_output(options.output, ".toml", ".txt")
            _save(options.output, text)
        else:
            print(text, end="", file=_data_stream())
        return
    if options.output:
        raise InputError("-o saves one example; give its name too")
    definitions = {name: files.example_source(name).definition() for name in names}
    width = max(map(len, names))
    _say(
        f"{name:{width}}  {each['name']}. {each['description']}"
        for name, each in definitions.items()
    )


def analyze(options: argparse.Namespace) -> None:
    found = report.analyze(mechanism_of(options), options.time or [0.0])
    if options.json:
        print(json.dumps(found, indent=1, allow_nan=False))
    else:
        _say(_readable(found))


def _readable(found: report.Report) -> Iterator[str]:
    yield from (found["name"], "")
    for heading, lines in itertools.groupby(summary(found), key=lambda line: line[0]):
        for number, (_, line) in enumerate(lines):
            lead = ("" if number else heading).ljust(16)
            yield from textwrap.wrap(line, 100, initial_indent=lead, subsequent_indent=" " * 18)
    unit = found["unit"]
    for state in found["states"]:
        yield from ("", f"At t = {state['time']:g} s", "")
        if any(link["epsilon"] is None for link in state["links"].values()):
            yield from ("This is a dead position: a dash marks a rate that is not defined.", "")
        rows = [
            ["point", "x", "y", "vx", "vy", "v", "ax", "ay", "a"],
            ["", *[unit] * 2, *[f"{unit}/s"] * 3, *[f"{unit}/s²"] * 3],
        ]
        for name, point in state["points"].items():
            rates = [_with_size(point[key]) for key in ("velocity", "acceleration")]
            rows.append([name, *map(_number, (*point["position"], *rates[0], *rates[1]))])
        yield from (*_aligned(rows), "")
        rows = [
            ["link", "angle", "omega", "epsilon", "centre x", "centre y"],
            ["", "deg", "rad/s", "rad/s²", unit, unit],
        ]
        for name, link in state["links"].items():
            if found["structure"]["motions"].get(name) != "fixed" and name != "ground":
                far = "--" if link["omega"] is None else "∞∞"
                centre = map(_number, link["instant_centre"]) if link["instant_centre"] else far
                rows.append(
                    [name, *(_number(link[key]) for key in ("angle", "omega", "epsilon")), *centre]
                )
        yield from _aligned(rows)


def assemblies(options: argparse.Namespace) -> None:
    mechanism = mechanism_of(options)
    found = list_assemblies(mechanism)
    if options.json:
        print(json.dumps(found, indent=1, allow_nan=False))
        return
    first, *others = (each["points"] for each in found["assemblies"])
    differing = [
        p for p in first if any(math.dist(o[p], first[p]) > 1e-6 * mechanism.size for o in others)
    ]
    rows = [["assembly", *differing]]
    for number, points in enumerate((first, *others), 1):
        places = (f"({points[p][0]:.5g}, {points[p][1]:.5g})" for p in differing)
        rows.append([f"{number}{' (as drawn)' * (number == 1)}", *places])
    _say(
        [
            f"With {found['position']}, in {mechanism.unit}; choose one with --assembly N.",
            *_aligned(rows),
        ]
    )
    if not found["complete"]:
        note("There may be more: groups beyond dyads are searched, and the list has a limit.")


def table(options: argparse.Namespace) -> None:
    if options.output:
        check_output(options.output, ".csv", ".txt")
    mechanism = mechanism_of(options)
    motion = api.solve(mechanism, frames=options.frames)
    note(cycle_of(mechanism).note)
    if not options.output:
        write_csv(motion, _data_stream(), options.semicolons)
        return
    with replacing(options.output) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        write_csv(motion, file, options.semicolons, marked=True)


def _time(options: argparse.Namespace, mechanism: Mechanism) -> float:
    """The time, by the file's own laws, of the position that the options ask for."""
    if not options.frame:
        if options.frames:
            raise InputError("--frames counts the frames that --frame chooses from; give both")
        if options.time is not None:
            return float(options.time)
        if (value := mechanism.view.at) is None:
            if not solver_of(mechanism).dead_start:
                return 0.0
            note(cycle_of(mechanism).note)
            return cycle_of(mechanism).start
        return true_time_at(solver_of(mechanism), cycle_of(mechanism), value)
    cycle = cycle_of(mechanism)
    times = play(cycle, sweep_of(solver_of(mechanism), cycle), options.frames, FPS).times
    if options.frame > len(times):
        raise InputError(f"the cycle has frames 1 to {len(times)}, not {options.frame}")
    return float(cycle.clock(times)[0][options.frame - 1])


def _save(path: Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, "utf-8")
    note(f"Wrote {path}")


def figure(options: argparse.Namespace) -> None:
    check_output(options.output, ".svg")
    check_size(options.size)
    mechanism, (width, height) = mechanism_of(options), options.size
    still = compose_still(mechanism, _time(options, mechanism), width / height)
    warn(empty_warnings(options, still.view, still.empty_overlays))
    _save(options.output, to_svg(still))


def explain(options: argparse.Namespace) -> None:
    check_output(options.output, ".html", ".htm")
    mechanism = mechanism_of(options)
    _save(options.output, handout.explain(mechanism, _time(options, mechanism)))
