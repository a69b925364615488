"""The tables of a spatial handout: what is given, and the results."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ..maths.arrays import Array
from ..messages import joined, message, message_in, translated, unit_symbol
from ..spatial.derivation.derivation import Derivation
from ..spatial.derivation.expressions import Numbers, Symbol
from ..spatial.derivation.statements import Datum
from .formulas import Formulas
from .page import tagged
from .spatial_wording import link_name, meaning


def givens(derivation: Derivation, formulas: Formulas, time: float) -> Iterator[str]:
    data = derivation.data
    yield tagged("p", _position(derivation, formulas, time))
    yield _vectors(formulas, ((d.symbol, d.value, _meaning(d)) for d in data if _is_place(d)))
    yield tagged("p", _notation(derivation, formulas))
    vectors = [d for d in data if d.symbol.is_vector and not _is_place(d)]
    vectors.sort(key=lambda datum: (datum.symbol.letter, datum.symbol.number))
    yield _vectors(formulas, ((d.symbol, d.value, meaning(d)) for d in vectors), with_sizes=True)
    scalars = [datum for datum in data if not datum.symbol.is_vector]
    scalars.sort(key=lambda datum: (datum.role != "driven", datum.role, datum.symbol.number))
    rows = (
        (formulas.equation(d.symbol, Numbers(d.value[None]), unit=formulas.unit(d.symbol)), d)
        for d in scalars
    )
    cells = (f'<tr><td>{row}</td><td class="remark">{meaning(d)}</td></tr>' for row, d in rows)
    yield f'<table class="components">{"".join(cells)}</table>'


def _is_place(datum: Datum) -> bool:
    return datum.role in ("place", "contact")


def _meaning(datum: Datum) -> str:
    if datum.role == "place":
        return translated(message("on {links}", links=joined(", ", map(link_name, datum.links))))
    return meaning(datum)


def _position(derivation: Derivation, formulas: Formulas, time: float) -> str:
    motion, drives = derivation.motion, []
    for drive, (value, _, _) in zip(motion.mechanism.drives, motion.drives, strict=True):
        shown = formulas.number(motion.mechanism.shown(drive, value[0]))
        unit = unit_symbol(motion.mechanism.unit)
        spelled = shown + "°" if drive.turns else joined(" ", (shown, unit))
        title = link_name(translated(motion.mechanism.title(drive)))
        drives.append(message("{drive} at {value}", drive=title, value=spelled))
    return message(
        "At t = {time} s, with {position}, the points have these places. The axes are "
        "right-handed, and z is up. Numbers are written to {digits} significant digits, but "
        "carried in full.",
        time=formulas.number(time),
        position=joined(", ", drives),
        digits=derivation.digits,
    )


def _notation(derivation: Derivation, formulas: Formulas) -> str:
    axis, angle, travel = (formulas.symbol(Symbol(letter)) for letter in "eθs")
    return message(
        "Each {axis} is a unit vector. A pair turns about it by the angle {angle} of the same "
        "number, by the right-hand rule, and slides along it by the travel {travel}. A prime marks "
        "a derivative by time. The rates of {ground} and of its points are 0, and are left out.",
        axis=axis,
        angle=angle,
        travel=travel,
        ground=link_name(derivation.motion.mechanism.ground),
    )


def results(derivation: Derivation, formulas: Formulas) -> Iterator[str]:
    mechanism, values = derivation.motion.mechanism, derivation.values
    families = [[Symbol(letter, (point,)) for point in mechanism.sketch] for letter in "va"]
    families += [[Symbol(letter, link=k) for k in mechanism.moving_links] for letter in "ωε"]
    rows = ((each, values[each], "") for family in families for each in family if each in values)
    yield _vectors(formulas, rows, with_sizes=True)


def _vectors(
    formulas: Formulas, rows: Iterable[tuple[Symbol, Array, str]], with_sizes: bool = False
) -> str:
    """Each comes with a remark."""

    def numbers(tag: str, cells: Sequence[str]) -> str:
        return "".join(f'<{tag} class="number">{cell}</{tag}>' for cell in cells)

    heads = [f"<i>{axis}</i>" for axis in "xyz"]
    heads += [translated(message_in("of a vector", "magnitude"))] * with_sizes
    lines = [f"<tr><th></th>{numbers('th', heads)}<th></th><th></th></tr>"]
    for symbol, value, remark in rows:
        parts = [*value, *[float(np.linalg.norm(value))] * with_sizes]
        lines.append(
            f"<tr><td>{formulas.symbol(symbol)}</td>{numbers('td', [*map(formulas.number, parts)])}"
            f'<td class="unit">{formulas.unit(symbol)}</td><td class="remark">{remark}</td></tr>'
        )
    return f'<table class="vectors">{"".join(lines)}</table>'
