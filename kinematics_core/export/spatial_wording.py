"""What a spatial handout says of each equation and of each given quantity."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from ..figures.text import name
from ..messages import joined, message, template, translated
from ..spatial.derivation.expressions import Symbol
from ..spatial.derivation.statements import Datum, Equation
from .formulas import Formulas
from .page import as_html

# By the equation's rule.
_REASONS = {
    "rigid": template("{point} and {pole} are points of {link}, which is rigid."),
    "beside": template("{point} is reckoned from the point of {link} that is now at {pole}."),
    "carried": template("The point of {link} that is now at {point}."),
    "turning": template("{link} turns relative to {other} in their pair at {point}."),
    "no-turning": template("{link} does not turn relative to {other}."),
    "sliding": template("{point} slides on {other}."),
    "coriolis": template(
        "{point} slides on {other}, which turns. The last term is the Coriolis acceleration."
    ),
    "thread": template("The drive gives the travel of {link} along its thread."),
    "rod": template("{link} keeps its length between {point} and {pole}."),
    "rod-turning": template(
        "{link} is taken not to spin about its own line, so {rate} · {arm} = 0. Then the relative "
        "motion of its ends gives its turning."
    ),
    "spin": template("{link} could spin without moving anything else, and is taken not to."),
    "drive": template("The drive moves {point} along a direction that is fixed in {link}."),
    "fixed-mesh": template("{link} and {other} are in mesh, on axes that keep their directions."),
    "willis": template(
        "{link} and {other} are in mesh. Their axes keep their directions in {carrier}, so "
        "Willis's relation holds for their turning relative to that."
    ),
    "mesh": template(
        "{link} and {other} are in mesh, and no link carries both axes. Each turns relative to the "
        "line that is square to both axes or joins the centres, inversely as its teeth."
    ),
    "rolling": template("The rim of {link} does not slip along itself on {other} at {point}."),
    "rolling-on": template(
        "The rim of {link} goes on rolling on {other}. This is the rate of the condition for "
        "velocities, while the contact {point} moves over both."
    ),
    "direction": template("This direction is fixed in {link}."),
    "tangent": template("The tangent at {point} stays square to the wheel's axis and the normal."),
    "contact": template(
        "The velocity of the contact {point} itself, which belongs to neither body."
    ),
}
_OF_LOOPS = ("rigid", "beside", "turning", "no-turning", "sliding", "coriolis", "rod")
# By the datum's role.
_MEANINGS = {
    "arm": template("from {point} to {pole}"),
    "turn": template("an axis at {point}, about which {link} turns relative to {other}"),
    "slide": template("a direction in which {point} slides on {other}"),
    "turn-and-slide": template("the axis on which {link} turns and slides relative to {other}"),
    "spin": template("the axis about which {link} could spin"),
    "drive": template("the direction in which {point} is driven"),
    "driven": template("from the drive of {link}"),
    "advance": template("the advance of {link} on {other} in a radian, which is its lead over 2π"),
    "wheel": template("the axis of the wheel on {link}"),
    "teeth": template("the teeth of {link} at {point}"),
    "starts": template("the starts of the worm of {link} at {point}"),
    "mesh": template("a coefficient of the mesh of {link} and {other}"),
    "radius": template("the radius of {link}"),
    "normal": template("the normal of the plane of {other}, on which {link} rolls"),
    "tangent": template("the tangent to the rim of {link} at {point}"),
    "contact": template("where the rim of {link} touches the plane of {other}"),
}


def link_name(link: str) -> str:
    return f'<span class="link">{escape(link)}</span>'


def _names(links: Sequence[str], points: Sequence[str]) -> tuple[list[str], list[str]]:
    """As HTML, with enough of each for any template."""
    return [*map(link_name, links), "", "", ""], [*(as_html(name(p)) for p in points), "", ""]


def reason(equation: Equation, formulas: Formulas) -> str:
    (link, other, carrier, *_), (point, pole, *_) = _names(equation.links, equation.points)
    said = message(
        _REASONS[equation.rule],
        link=link,
        other=other,
        carrier=carrier,
        point=point,
        pole=pole,
        rate=formulas.symbol(equation.defines) if equation.defines else "",
        arm=formulas.symbol(Symbol("r", equation.points)),
    )
    closes = not equation.defines and equation.rule in _OF_LOOPS
    return translated(joined(" ", (said, message("This closes a loop.") if closes else "")))


def meaning(datum: Datum) -> str:
    (link, other, *_), (point, pole, *_) = _names(datum.links, datum.points)
    return translated(
        message(_MEANINGS[datum.role], link=link, other=other, point=point, pole=pole)
    )
