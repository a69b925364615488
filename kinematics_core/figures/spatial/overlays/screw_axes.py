"""A link's instantaneous axis of rotation, or its screw axis with the slide along it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ....maths import space
from ....messages import message, template
from ...items import FarCentre, Item, Legend, Readout, ScaleBar
from ...overlays.rotations import indices, link_pairs
from ...overlays.vectors import labelled_arrow, right_angle
from ...primitives import NORMAL, THIN, Label, Line, Marker
from ...quantities import ANGULAR_VELOCITY, LENGTH, SPEED
from ...rings import Ring
from ...text import SMALL, Text, phrase, symbol, text
from ...tolerances import UNSEEN
from ..context import Context
from .choices import Choices
from .link_axis import LinkAxis

_MOST_FIXED, _MOST_VALUES, _MOST_PERPENDICULARS = 3, 4, 2
# In sizes of the mechanism: with a larger pitch the link as good as translates, and the digits
# would crowd out those that the rest of the cycle needs.
_LARGEST_PITCH = 40


def screw_axes(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    """Unasked, it shows one axis that moves; or if none does, those that are fixed."""
    choices = Choices(context)
    default = [
        choices.axis(link) for link in choices.wandering()[-1:] or choices.turning(_MOST_FIXED)
    ]
    chosen = [choices.axis(*pair) for pair in link_pairs(context, "screw-axis", targets)]
    axes = [axis for axis in (chosen if targets else default) if axis.kind != "none"]
    for axis in axes if targets else map(choices.axis, choices.turning(_MOST_VALUES)):
        yield _omega_value(axis)
    for axis in axes:
        yield from axis_marks(axis, is_named=axis.kind != "fixed" or axis in chosen)
        yield from _perpendiculars(axis)
        if axis.slides:
            yield from _slide(axis)


def _key(axis: LinkAxis, kind: str = "screw_axis") -> str:
    return ":".join((kind, *indices(axis.context, axis.link, axis.against)))


def _symbol(axis: LinkAxis, letter: str) -> Text:
    return symbol(letter, *indices(axis.context, axis.link, axis.against))


def _omega_value(axis: LinkAxis) -> Readout:
    key, size = _key(axis, "omega"), space.length(axis.omega)
    return Readout(key, "centre", _symbol(axis, "ω"), size, ANGULAR_VELOCITY, "ω", key)


def axis_marks(axis: LinkAxis, is_named: bool = True) -> Iterator[Item]:
    """Its line, and a ring for the sense of ω. One that leaves the picture has a pointer."""
    context, key, (near, far) = axis.context, _key(axis), axis.ends
    weight = NORMAL * (1.0 if axis.kind == "fixed" else 1.35)
    line = Line(key, "centre", axis.at(near), axis.at(far), weight, axis.kind == "fixed")
    # One that roams may leave the picture at its nearer end, which has neither a ring nor a name.
    is_held = axis.stays_near and axis.kind != "general"
    yield line.changed(shown=axis.exists, framed=is_held, step=key)
    if not (axis.stays_near and {"omega", "omega-sum"} & set(context.view.show)):
        # The ends of a wandering axis are often off the picture, even while its foot is in it.
        centre = axis.at(axis.clear * (1 if axis.stays_near else 0.25))
        toward = space.direction(axis.omega)
        yield Ring(
            f"{key}:ring", "centre", centre, toward, shown=axis.exists & axis.turns, step=key
        )
    if axis.against == context.mechanism.ground:
        name = text(message("axis of {link}", link=axis.link))
    else:
        name = text(message("axis of {link} on {other}", link=axis.link, other=axis.against))
    if not axis.stays_near:
        known = axis.exists | (space.length(axis.velocity_at(axis.middle)) > context.floors[1])
        foot = FarCentre(f"{key}:foot", "centre", name, axis.place, axis.exists, axis.middle, "dot")
        yield foot.changed(shown=known, step=key, is_lesser=True)
    elif is_named:
        outward = np.sign(far) * axis.direction
        label = Label(f"{key}:label", "centre", name, axis.at(far), SMALL, gap=0.9, toward=outward)
        yield label.changed(shown=axis.exists, framed=True, step=key)
    if axis.kind == "spherical":
        yield Marker(f"{key}:foot", "centre", "dot", axis.place, step=key)
    if axis.slides:
        said = (
            message("screw axis") if axis.kind == "fixed" else message("instantaneous screw axis")
        )
    else:
        said = (
            message("axis of rotation") if axis.kind == "fixed" else message("instantaneous axis")
        )
    yield Legend("centre", "dashes" if axis.kind == "fixed" else "line", text(said))


def _perpendiculars(axis: LinkAxis) -> Iterator[Item]:
    """The radii on which the link's outermost points turn about it."""
    context, radii = axis.context, {}
    for point in context.points_of(axis.link) if axis.kind != "fixed" else ():
        offset = context.place(point) - axis.place
        radius = offset - space.along(offset, axis.direction)
        if space.length(radius).max() > UNSEEN * context.mechanism.size:
            radii[point] = radius
    by_length = sorted(
        radii, key=lambda p: -np.median(space.length(radii[p][context.sweep])).round(6)
    )
    known = axis.exists | (space.length(axis.velocity_at(axis.middle)) > context.floors[1])
    for point in by_length[:_MOST_PERPENDICULARS]:
        key, place, radius = (
            f"{_key(axis, 'perpendicular')}:{point}",
            context.place(point),
            radii[point],
        )
        yield Line(key, "centre", place, place - radius, THIN * 1.15, True, shown=known, step=key)
        roomy = axis.exists & context.is_long(radius, 0.16)
        along = np.sign(axis.ends[1]) * axis.direction
        square = right_angle(f"{key}:square", "centre", place - radius, radius, along)
        yield square.changed(shown=roomy, step=key)


def _slide(axis: LinkAxis) -> Iterator[Item]:
    """u = p·ω along the axis, for the pitch p, which is positive in a right-handed screw."""
    context, key = axis.context, _key(axis, "slide")
    arrow = axis.slide / context.velocity_scale
    shown = context.is_long(arrow, 0.01)
    start = axis.at(axis.ends[0]) if axis.kind == "fixed" else axis.place
    for each in labelled_arrow(key, "velocity", _symbol(axis, "u"), start, arrow, 1.3 * NORMAL):
        yield each.changed(shown=shown, framed=each.framed and axis.stays_near, step=key)
    yield ScaleBar("velocity", "velocity", context.velocity_scale, context.unit(SPEED))
    yield Readout(
        key, "velocity", _symbol(axis, "u"), space.length(axis.slide), SPEED, "velocity", key
    )
    pitch = axis.screw.pitch
    is_told = axis.screw.exists & (np.abs(pitch) < _LARGEST_PITCH * context.mechanism.size)
    key = _key(axis, "pitch")
    yield Readout(key, "centre", _symbol(axis, "p"), pitch * is_told, LENGTH, "pitch", key, is_told)
    formula = text(symbol("u"), " = ", symbol("p"), symbol("ω"))
    said = template("slide {formula}, pitch {pitch}")
    yield Legend("velocity", "arrow", phrase(said, formula=formula, pitch=symbol("p")))
