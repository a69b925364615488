"""`[[gear]]`: spur gears, bevel gears, or a worm and its wheel."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...maths import space
from ...maths.arrays import TURN, Array
from ...messages import Message, message
from ...planar.geometry.meshes import MAX_TEETH, Cutter
from ...planar.pairs.values import CUTTER_KEYS, TEETH_LABELS, TWO_WHEEL_KEYS, read_cutter
from ...reading.fields import Table
from ...reading.roles import Role
from ..constraints import measures
from ..constraints.body import Bodies
from ..constraints.conditions import numbers
from ..constraints.equations import Equation, Sites
from ..constraints.jets import Series, cross, product, scaled, total
from ..model.pair import Pair
from .parts import PARALLEL, Parts
from .table import PairTable

Form = Literal["spur", "bevel", "worm"]
# Of the distance between the centres. Axes that pass nearer were meant to meet, however they were
# rounded; no worm is so thin.
_MEETING = 0.02


@dataclass(frozen=True, eq=False)
class Gear(Pair):
    """The `axes` have such senses that, seen from what carries them, z₁·ω₁ = `sense`·z₂·ω₂.

    Those of spur gears point the same way. Those of bevel gears point from the apex to the centres.
    A worm, which is the first link, and its wheel have a₂ × n along a₁, for the common normal n
    from the worm to the wheel. With `internal`, the second has its teeth inside.
    """

    centres: tuple[str, str]
    axes: tuple[Array, Array]
    teeth: tuple[int, int]
    form: Form
    cutter: Cutter
    internal: bool
    is_right_handed: bool
    # Between the centres.
    distance: float

    kind, mobility = "gear", 5

    @property
    def sense(self) -> int:
        return 1 if (self.is_right_handed if self.form == "worm" else self.internal) else -1

    @property
    def size(self) -> float:
        return self.distance

    def equations(self, sites: Sites) -> list[Equation]:
        """Willis's equation, z₁·φ₁ − sense·z₂·φ₂ = c but for whole teeth. φ is the bearing, on each
        wheel, of a line that is square to both axes: the line of centres, or a₁ × a₂."""
        marks = [
            [sites.direction(link, each) for each in space.axes_about(axis)]
            for link, axis in zip(self.links, self.axes, strict=True)
        ]
        (x1, y1, a1), (x2, y2, a2) = marks
        hub1, hub2 = map(sites.point, self.links, self.centres)
        most = max(self.teeth)

        def ahead(bodies: Bodies) -> Series:
            if self.form == "spur":
                line = measures.gap(hub2, hub1, bodies)
            else:
                line = product(cross, a1.at(bodies), a2.at(bodies))
            return total(
                scaled(measures.bearing(line, x1, y1, bodies), self.teeth[0] / most),
                scaled(measures.bearing(line, x2, y2, bodies), -self.sense * self.teeth[1] / most),
            )

        links = numbers(sites, self.links)
        return [Equation(ahead, links, self._out_by, 1, True, period=TURN / most, is_phase=True)]

    def _out_by(self, gap: str) -> Message:
        first, second = self.links
        return message(
            "the teeth of {first} and {second} are out by {gap}",
            first=first,
            second=second,
            gap=gap,
        )


def _arranged(keys: Table, between: Array, a1: Array, a2: Array) -> tuple[Form, Array, Array]:
    """The form that two axes give, and their senses. `between` leads from centre to centre.

    With n = a₁ × a₂, the axes pass at the distance between·n/|n|. They are nearest at
    (between × a₂)·n/n² from the first centre, and at (between × a₁)·n/n² from the second.
    """
    normal, least = np.cross(a1, a2), _MEETING * space.length(between)
    if (sine := space.length(normal)) < PARALLEL:
        if space.length(np.cross(between, a1)) <= least:
            raise keys["centres"].fault(message("the two gears are on one axis, and cannot mesh"))
        return "spur", a1, a2 * np.sign(a1 @ a2)
    if abs(between @ normal) > least * sine:
        return "worm", a1, a2 * np.sign(between @ normal)
    to_apex = np.cross(between, [a2, a1]) @ normal / sine**2
    for field, away in zip(keys["centres"].items(2), to_apex, strict=True):
        if abs(away) <= PARALLEL * space.length(between):
            raise field.fault(
                message(
                    "{point} is where the two axes meet; move it along its axis, to the side that "
                    "the gear is on",
                    point=str(field.value),
                )
            )
    return "bevel", -a1 * np.sign(to_apex[0]), -a2 * np.sign(to_apex[1])


def _read(keys: Table, parts: Parts) -> Gear:
    links, hubs = parts.two_links(keys["links"]), keys["centres"].items(2)
    first, second = map(parts.point_of, links, hubs)
    if not (between := parts.sketch[second] - parts.sketch[first]).any():
        raise keys["centres"].fault(message("the two wheels need different centres"))
    if "axes" in keys:
        axes = list(parts.two_directions(keys["axes"]))
    else:
        axes = list(map(parts.axis_through, links, (first, second), hubs, ["axes"] * 2))
    form, a1, a2 = _arranged(keys, between, *axes)
    z1, z2 = (item.whole(1, MAX_TEETH) for item in keys["teeth"].items(2))
    internal = keys.get("internal", False).flag()
    if form != "worm":
        keys.forbid(message("is for a worm, but these two axes lie in one plane"), "hand")
    elif internal:
        raise keys["internal"].fault(message("has no meaning for a worm, which skew axes give"))
    if internal and z2 <= z1:
        raise keys["teeth"].fault(
            message("the ring, listed second, needs more teeth than the gear in it")
        )
    return Gear(
        (links[0].name, links[1].name),
        (first, second),
        (a1, a2),
        (z1, z2),
        form,
        read_cutter(keys, parts.unit, keys.get("shift", [0, 0]).items(2)),
        internal,
        keys.get("hand", "right").choice("hand", ("right", "left")) == "right",
        float(space.length(between)),
    )


TABLE = PairTable(
    "gear",
    _read,
    {
        **TWO_WHEEL_KEYS,
        "teeth": Role.WHOLE_NUMBER,
        "axes": Role.AXIS,
        "hand": Role.KEYWORD,
        "internal": Role.FLAG,
        **CUTTER_KEYS,
    },
    labels=TEETH_LABELS,
)
