"""A motion as a table for a spreadsheet."""

from __future__ import annotations

import csv
from typing import TextIO

import numpy as np

from ..maths.arrays import Array
from ..planar.solver.motion import Motion
from .report import quantities

# With these first, a spreadsheet would take a cell for a formula.
_FORMULA = tuple("=+-@\t\r")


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
            x, y = arrays[key].T
            found |= {
                f"{name}.{letter}x [{unit}{suffix}]": x,
                f"{name}.{letter}y [{unit}{suffix}]": y,
            }
            if letter:
                found[f"{name}.{letter} [{unit}{suffix}]"] = np.hypot(x, y)
    for name in mechanism.moving_links:
        for key, its_unit in (("angle", "deg"), ("omega", "rad/s"), ("epsilon", "rad/s^2")):
            found[f"{name}.{key} [{its_unit}]"] = links[name][key]
        x, y = links[name]["instant_centre"].T
        found |= {f"{name}.centre_x [{unit}]": x, f"{name}.centre_y [{unit}]": y}
    return found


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
        # An instant centre at infinity leaves its cells empty.
        writer.writerow(f"{v:.12g}".replace("inf", "").replace(".", point) for v in row.tolist())
