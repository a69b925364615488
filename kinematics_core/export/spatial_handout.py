"""The worked solution of a spatial mechanism: its derivation in words, with figures."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from html import escape

from ..figures.base_context import ink_of
from ..figures.spatial.compose import Composer
from ..figures.text import name
from ..figures.theme import colour
from ..messages import joined, listing, message, plural, template, translated
from ..spatial.analysis.structure import structure_of
from ..spatial.derivation.derivation import derive
from ..spatial.derivation.expressions import Numbers, Symbol
from ..spatial.derivation.stages import Stage
from ..spatial.derivation.working import Condition, Worked
from ..spatial.model.mechanism import Mechanism
from ..spatial.solver.solved import solver_of
from . import formulas, spatial_tables
from .formulas import Formulas
from .page import as_html, opening, tagged
from .spatial_wording import link_name, reason
from .svg import hex_code, to_svg

_STYLE = """
h3 { font-size: 1.05em; margin: 1.4em 0 .4em; break-after: avoid; }
p { margin: .5em 0 .2em; }
.paint { display: inline-block; border: .4em solid; border-width: .4em .7em; margin-right: .4em; }
.step { break-inside: avoid; }
.components { margin: 0 0 .8em 1.2em; }
.components td, .components th { border: 0; padding: .1em .8em .1em 0; vertical-align: middle; }
.components .equation { margin: 0; }
.solution { background: #f3f6fa; border-left: 3px solid #17457a; padding: .3em .8em;
  margin: .8em 0; break-inside: avoid; }
td.number, th.number { text-align: right; white-space: nowrap; padding: .2em .6em; }
"""
# Gives the SVG of the position with some overlays.
_Figure = Callable[[Sequence[str]], str]
_REMARKS = {
    "repeats": template("follows from the others, and checks them"),
    "empty": template("holds by itself"),
}


def explain(mechanism: Mechanism, time: float) -> str:
    """The position is the one at a time by the file's own laws."""
    view = replace(mechanism.view, theme="light", orbit="", ride="", steps=())
    composer = Composer(mechanism, view, time)

    def figure(overlays: Sequence[str]) -> str:
        composer.view = replace(view, show=dict.fromkeys(("names", *overlays), ()))
        return to_svg(composer.still(time, 16 / 9), name=overlays[0])

    return "\n".join(lines(mechanism, time, figure))


def lines(mechanism: Mechanism, time: float, figure: _Figure) -> Iterator[str]:
    return _Page(mechanism, time, figure).lines()


class _Page:
    def __init__(self, mechanism: Mechanism, time: float, figure: _Figure) -> None:
        self.mechanism, self.time, self.figure = mechanism, time, figure
        self.derivation = derive(solver_of(mechanism), time)
        self.formulas = Formulas(mechanism.view, mechanism.unit, self.derivation.digits)

    def lines(self) -> Iterator[str]:
        derivation = self.derivation
        yield from opening(self.mechanism, _STYLE + formulas.STYLE)
        yield tagged("h2", message("Given"))
        yield self.figure(["names"])
        yield _key(self.mechanism)
        yield from spatial_tables.givens(derivation, self.formulas, self.time)
        yield tagged("p", _mobility(self.mechanism))
        yield tagged("h2", message("Velocities"))
        yield self.figure(["velocity", "omega"])
        yield from self.stages(derivation.velocities)
        yield tagged("h2", message("Accelerations"))
        yield self.figure(["acceleration", "epsilon"])
        yield from self.stages(derivation.accelerations)
        yield tagged("h2", message("Screw axes"))
        yield from self.screw_axes()
        yield tagged("h2", message("Results"))
        yield from spatial_tables.results(derivation, self.formulas)
        yield "</body></html>\n"

    def stages(self, stages: Sequence[Stage]) -> Iterator[str]:
        first, *others = stages
        if first.follows:
            yield tagged("h3", message("From the drives"))
            yield from map(self.definition, first.follows)
        for stage in others:
            yield from self.stage(stage)

    def stage(self, stage: Stage) -> Iterator[str]:
        formulas = self.formulas
        formulas.unknown = {part for each in stage.unknowns for part in each.components}
        unknowns = listing(map(formulas.symbol, stage.unknowns), len(stage.unknowns))
        if stage.unknowns:
            yield tagged("h3", message("To find {unknowns}", unknowns=unknowns))
        else:
            yield tagged("h3", message("A check"))
        yield from map(self.definition, stage.expressed)
        yield from map(self.condition, stage.conditions)
        formulas.unknown = set()
        if stage.unknowns:
            yield f'<div class="solution">{tagged("p", _verdict(stage))}'
            yield f"{self.values(stage.solution)}</div>"
        if stage.values:
            yield tagged("p", message("Put back into the equations above, this gives"))
            yield self.values(stage.values)
        yield from map(self.definition, stage.follows)

    def values(self, found: Iterable[tuple[Symbol, Numbers]]) -> str:
        formulas = self.formulas
        each = (formulas.equation(k, value, unit=formulas.unit(k)) for k, value in found)
        return f'<div class="line">{"".join(each)}</div>'

    def worked(self, worked: Worked) -> str:
        equation = worked.equation
        unit = self.formulas.unit(equation.defines) if equation.defines and worked.forms else ""
        return self.formulas.equation(equation.left, equation.right, *worked.forms, unit=unit)

    def definition(self, worked: Worked) -> str:
        said = reason(worked.equation, self.formulas)
        return f'<div class="step"><p>{said}</p>{self.worked(worked)}</div>'

    def condition(self, condition: Condition) -> str:
        equation, write = condition.equation, self.formulas.equation
        rows = []
        for each in condition.components:
            remark = "" if each.use == "solves" else translated(message(_REMARKS[each.use]))
            axis = f"<th><i>{each.axis}</i>:</th>" * bool(each.axis)
            cells = f'<td>{write(each.left, each.right)}</td><td class="remark">{remark}</td>'
            rows.append(f'<tr class="{each.use}">{axis}{cells}</tr>')
        return (
            f'<div class="step"><p>{reason(equation, self.formulas)}</p>'
            f"{write(equation.left, equation.right)}"
            f'{write(*condition.sides)}<table class="components">{"".join(rows)}</table></div>'
        )

    def screw_axes(self) -> Iterator[str]:
        if any(axis.working for axis in self.derivation.screw_axes):
            yield self.figure(["screw-axis"])
            direction, place, pitch = (self.formulas.symbol(Symbol(k)) for k in "nρp")
            said = message(
                "At this instant a link that turns has the velocities of a screw. Its axis has the "
                "direction {direction} and passes through the place {place}, and the link advances "
                "along it by the pitch {pitch} in a radian.",
                direction=direction,
                place=place,
                pitch=pitch,
            )
            yield tagged("p", said)
        for axis in self.derivation.screw_axes:
            yield f'<div class="step"><h3>{escape(axis.link)}</h3>'
            if not axis.working:
                said = message("It is at rest at this instant.")
                if axis.translates:
                    said = message("It translates at this instant, so its axis is at infinity.")
            else:
                said = message("From its point at {point}.", point=as_html(name(axis.pole)))
                if not axis.has_pitch:
                    only = message("The pitch is 0, so this is an instantaneous axis of rotation.")
                    said = joined(" ", (said, only))
            yield tagged("p", said)
            yield f'<div class="line">{"".join(map(self.worked, axis.working))}</div></div>'


def _key(mechanism: Mechanism) -> str:
    """The figures name points, but show links only by their colours."""
    entries = []
    for link in mechanism.links:
        paint = hex_code(colour("light", f"{ink_of(mechanism, link)}.enamel"))
        entries.append(f'<span><i class="paint" style="color:{paint}"></i>{link_name(link)}</span>')
    return f'<p class="line">{" ".join(entries)}</p>'


def _mobility(mechanism: Mechanism) -> str:
    built = structure_of(solver_of(mechanism))
    said = plural(
        "The mechanism has {count} degree of freedom, and Kutzbach's count is {formula}.",
        "The mechanism has {count} degrees of freedom, and Kutzbach's count is {formula}.",
        built.mobility,
        formula=built.formula,
    )
    return joined(" ", (said, escape(translated(built.reason))))


def _verdict(stage: Stage) -> str:
    uses = [each.use for condition in stage.conditions for each in condition.components]
    if stage.is_singular:
        return message(
            "This position is singular, or very nearly so, and these equations alone leave the "
            "unknowns open. The motion that passes through it has this one of their solutions:"
        )
    if redundant := len(uses) - uses.count("solves"):
        return plural(
            "{count} of these equations is redundant. Without it, the solution is",
            "{count} of these equations are redundant. Without them, the solution is",
            redundant,
        )
    return message("The solution is")
