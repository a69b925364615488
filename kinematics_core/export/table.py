"""A motion as a table for a spreadsheet."""

from __future__ import annotations

import csv
from typing import TextIO

import numpy as np

from ..maths.arrays import Array
from ..motion import Motion
from .states import Report, quantities

# With these first, a spreadsheet would take a cell for a formula.
_FORMULA = tuple("=+-@\t\r")
_RATES = ("omega", "rad/s"), ("epsilon", "rad/s^2")


def text_cell(text: str) -> str:
    """Text that a spreadsheet will not take for a formula."""
    return "'" * text.lstrip().startswith(_FORMULA) + text


def columns(motion: Motion) -> dict[str, Array]:
    mechanism, unit = motion.mechanism, motion.mechanism.unit
    points, links = quantities(motion)
    found = {"time [s]": motion.times}
    for name, arrays in points.items():
        for letter, key, suffix in (
            ("", "position", ""),
            ("v", "velocity", "/s"),
            ("a", "acceleration", "/s^2"),
        ):
            found |= _components(f"{name}.{letter}", arrays[key], unit + suffix)
            if letter:
                found[f"{name}.{letter} [{unit}{suffix}]"] = np.hypot.reduce(arrays[key], 1)
    for name in mechanism.moving_links:
        link_columns = _in_space if "rotation" in links[name] else _in_plane
        found |= link_columns(name, links[name], unit)
    return found


def _components(stem: str, vectors: Array, unit: str, axes: str = "xyz") -> dict[str, Array]:
    suffix = f" [{unit}]" * bool(unit)
    return {f"{stem}{axis}{suffix}": part for axis, part in zip(axes, vectors.T, strict=False)}


def _in_plane(name: str, link: Report, unit: str) -> dict[str, Array]:
    found = {f"{name}.{key} [{its}]": link[key] for key, its in (("angle", "deg"), *_RATES)}
    return found | _components(f"{name}.centre_", link["instant_centre"], unit)


def _in_space(name: str, link: Report, unit: str) -> dict[str, Array]:
    found = _components(f"{name}.q", link["rotation"], "", "wxyz")
    for key, its_unit in _RATES:
        found |= _components(f"{name}.{key}_", link[key], its_unit)
        found[f"{name}.{key} [{its_unit}]"] = np.hypot.reduce(link[key], 1)
    axis = link["screw_axis"]
    direction = np.where(np.isfinite(axis["point"]), axis["direction"], np.inf)
    found |= _components(f"{name}.axis_", axis["point"], unit)
    found |= _components(f"{name}.axis_u", direction, "")
    return found | {f"{name}.pitch [{unit}/rad]": axis["pitch"]}


def write_csv(motion: Motion, file: TextIO, semicolons: bool = False, marked: bool = False) -> None:
    """`semicolons` also gives decimal commas. A `marked` file that has letters beyond ASCII starts
    with a byte-order mark, without which Excel garbles them."""
    table = columns(motion)
    if marked and not "".join(table).isascii():
        file.write("\N{ZERO WIDTH NO-BREAK SPACE}")
    writer = csv.writer(file, delimiter=";" if semicolons else ",", lineterminator="\n")
    writer.writerow(map(text_cell, table))
    point = "," if semicolons else "."
    for row in np.array(list(table.values())).T:
        # An instant centre or a screw axis at infinity leaves its cells empty.
        writer.writerow(f"{v:.12g}".replace("inf", "").replace(".", point) for v in row.tolist())
