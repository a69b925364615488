"""Involute teeth in mesh: their circles, the line of action, and a close-up of the contact."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from ...maths.arrays import Array, Values
from ...maths.plane import dot
from ...messages import message, message_in, template
from ...planar.analysis.gearing import Engagement
from ...planar.model.toothed import ToothedPair
from .. import markers, text
from ..anchors import Anchor, Rim
from ..box import Box
from ..context import Context
from ..items import Item, Legend, Panel, Readout
from ..primitives import BOLD, NORMAL, THIN, Arrow, Curve, Drawn, Label, Line, Marker
from ..quantities import (
    SPEED,
)
from ..solids.teeth import rack_teeth
from ..tolerances import TINY

# Half the close-up's width and height, in modules.
_CLOSE_UP = 4.1 + 2.7j


def chosen_meshes(context: Context, targets: Sequence[str]) -> list[Engagement]:
    found, links = context.features.engagements, set(context.chosen_links(targets, ()))
    both = [each for each in found if links >= set(each.pair.links) - {context.mechanism.ground}]
    return (
        both or [each for each in found if links & set(each.pair.links)] if targets else found[:1]
    )


def on_teeth(context: Context, pair: ToothedPair) -> Anchor:
    hub, toward, _ = pair.line_of_centres(context.motion)
    solids = tuple(f"link:{link}" for link in pair.links if link != context.mechanism.ground)
    return Anchor(rim=Rim(solids, hub + pair.wheels[0].radius * toward))


class Action:
    """Measured from the pitch point, with the first wheel's centre on −x; `world` gives places
    on the stage. Rates are those against the line of centres."""

    def __init__(self, context: Context, each: Engagement) -> None:
        self.each, mesh, motion = each, each.mesh, context.motion
        self.key = f"mesh:{':'.join(each.pair.links)}"
        hub, self.toward, turning = each.pair.line_of_centres(motion)
        radii = [
            mesh.pitch_radius(wheel) * (-1 if not k or wheel.is_ring else 1)
            for k, wheel in enumerate(mesh.wheels)
        ]
        self.hubs, self.pitch_point = radii, hub - radii[0] * self.toward
        self.direction = complex(
            math.sin(mesh.pressure_angle), each.flank * math.cos(mesh.pressure_angle)
        )
        # Where the line of action touches the base circles: the flanks' centres of curvature.
        self.feet = [radius * math.sin(mesh.pressure_angle) * self.direction for radius in radii]
        self.omegas = [motion.omega(link) - turning for link in each.pair.links]
        bearing = np.unwrap(np.angle(self.toward))
        self.turns = [
            motion.of_link(link).turn + phase - bearing
            for link, phase in zip(each.pair.links, each.phases, strict=True)
        ]
        first = mesh.first
        half = float(first.half_angle(np.array([-radii[0]]), involute_only=True)[0])
        start, end = mesh.path_of_contact
        ahead = (first.base_radius * (each.flank * self.turns[0] + half) - start) % mesh.base_pitch
        runs = [
            start + ahead + k * mesh.base_pitch
            for k in range(max(math.ceil(mesh.contact_ratio), 1))
        ]
        self.contacts = [(run * self.direction, run <= end) for run in runs]
        if guide := each.pair.pitch_line:
            self.travel = dot(
                motion.of_link(guide.carrier).own(hub) - guide.origin, guide.direction
            )

    def world(self, place: Array | complex) -> Array:
        return self.pitch_point + self.toward * place

    def followed(self) -> tuple[Array, Values]:
        """The contact that is nearest to the middle of the path, and whether there is one."""
        middle = sum(self.each.mesh.path_of_contact) / 2 * self.direction
        places, touching = (np.array(column) for column in zip(*self.contacts, strict=True))
        nearest = np.where(touching, np.abs(places - middle), np.inf).argmin(0)
        return places[nearest, np.arange(len(nearest))], touching.any(0)

    def velocities(self, place: Array) -> tuple[Array, Array]:
        """Of each wheel's point at a place. The two roll on each other at the pitch point."""
        rolling = -1j * self.omegas[0] * self.hubs[0]
        return rolling + 1j * self.omegas[0] * place, rolling + 1j * self.omegas[1] * place

    def circles(self) -> Iterator[tuple[str, str, bool, float, float]]:
        mesh = self.each.mesh
        for number, (wheel, hub) in enumerate(zip(mesh.wheels, self.hubs, strict=True)):
            yield f"{number}:pitch", "centre", False, hub, abs(hub)
            yield f"{number}:base", "path", False, hub, wheel.base_radius
            yield f"{number}:tip", "muted", True, hub, wheel.tip_radius
            yield f"{number}:root", "muted", True, hub, wheel.root_radius

    def line_of_action(self, key: str, to: Callable[[Array | complex], Array]) -> Iterator[Drawn]:
        """`to` maps a place into the space to draw in."""
        start, end = (run * self.direction for run in self.each.mesh.path_of_contact)
        far = max([*self.feet, start, end], key=lambda place: dot(place, self.direction))
        near = min([*self.feet, start], key=lambda place: dot(place, self.direction))
        yield Line(f"{key}:line", "accent.pale", to(near), to(far), THIN)
        yield Line(f"{key}:working", "accent", to(start), to(end), NORMAL * 1.4)
        yield Marker(f"{key}:pitch", "centre", "ring", to(0j))
        for number, (place, touching) in enumerate(self.contacts):
            yield Marker(f"{key}:contact:{number}", "text", "dot", to(place), shown=touching)


def mesh(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    for number, each in enumerate(chosen_meshes(context, targets)):
        action = Action(context, each)
        key = action.key
        yield from on_teeth(context, each.pair).holding(_on_wheels(action))
        place, touching = action.followed()
        first, second = action.velocities(place)
        sliding = np.abs(first - second) * touching
        omega, other = text.symbol("ω", "1"), each.mesh.second
        if other:
            omega = text.text(
                "(", omega, " − " if other.is_ring else " + ", text.symbol("ω", "2"), ")"
            )
        slip = text.phrase(
            template("sliding {speed}"), speed=text.text(omega, "·", text.symbol("PA"))
        )
        yield Readout(
            f"{key}:normal",
            "accent",
            text.symbol("v", upper="n"),
            np.abs(dot(first, action.direction)),
            SPEED,
            "velocity",
        )
        yield Readout(
            f"{key}:sliding",
            "velocity",
            slip,
            sliding,
            SPEED,
            "velocity",
        )
        if not number:
            ratio = f"{each.mesh.contact_ratio:.3f}".replace(".", context.view.point)
            title = text.text(message("Contact ratio {ratio}", ratio=ratio))
            yield Panel(
                f"{key}:close",
                title,
                _CLOSE_UP.real / _CLOSE_UP.imag,
                partial(_close_up, context, action),
                40,
            )
        yield from (
            Legend("centre", "line", text.text(message_in("circle of a gear", "pitch"))),
            Legend("path", "line", text.text(message_in("circle of a gear", "base"))),
        )
        yield Legend("muted", "dashes", text.text(message("tip and root circles")))
        yield Legend("accent", "line", text.text(message("path of contact")))


def _on_wheels(action: Action) -> Iterator[Drawn]:
    key = action.key
    for name, ink, dashed, hub, radius in action.circles():
        if not dashed:
            rim = markers.arc(radius, 0, math.tau)
            yield Curve(f"{key}:{name}", ink, (rim,), THIN, place=action.world(hub), framed=True)
    yield from action.line_of_action(key, action.world)
    yield Label(f"{key}:pitch:label", "centre", text.symbol("P"), action.pitch_point, gap=1.6)


def _close_up(context: Context, action: Action, box: Box, _: float) -> Iterator[Drawn]:
    """Upright, with the first wheel below."""
    each, key = action.each, f"{action.key}:close"
    zoom = box.fit(Box(-_CLOSE_UP, _CLOSE_UP)) / each.mesh.first.module

    def to(place: Array | complex) -> Array:
        return box.centre + 1j * zoom * place + np.zeros(len(action.toward))

    edges = []
    for side, link in enumerate(each.pair.links):
        if side < len(each.mesh.wheels):
            wheel = each.mesh.wheels[side]
            edge = wheel.outline(steps=28)
            edge = np.append(edge, edge[0])[:: -1 if wheel.is_ring else 1] * zoom
            # Every tooth is alike, so the wheel need only rock by one pitch.
            facing = math.pi * (action.hubs[side] > 0)
            pitch = math.tau / wheel.count
            place, angle = (
                to(action.hubs[side]),
                math.pi / 2 + facing + (action.turns[side] - facing) % pitch,
            )
        else:
            pitch, reach = math.pi * each.mesh.first.module, box.width / zoom
            edge = (
                rack_teeth(each, each.phases[1] - reach, each.phases[1] + reach)[::-1]
                - each.phases[1]
            ) * zoom
            place, angle = (
                to(1j * ((each.phases[1] - action.travel) % pitch)),
                np.full(len(action.toward), math.pi),
            )
        inner = edge + markers.mitres(edge) * 0.75
        yield Curve(
            f"{key}:{side}:metal", context.ink_of(link), (inner,), 1.5, place=place, angle=angle
        )
        edges.append(
            Curve(f"{key}:{side}:edge", "outline", (edge,), THIN * 1.2, place=place, angle=angle)
        )
    yield from edges
    for name, ink, dashed, hub, radius in action.circles():
        yield Curve(
            f"{key}:{name}",
            ink,
            (box.centre + 1j * zoom * (hub + radius * markers.fine_circle() * -np.sign(hub)),),
            THIN,
            dashed,
        )
    if not each.mesh.second:
        yield Line(
            f"{key}:rack:pitch", "centre", box.centre - box.width, box.centre + box.width, THIN
        )
    yield from action.line_of_action(key, to)
    yield Label(f"{key}:pitch:label", "centre", text.symbol("P"), box.centre, gap=1.3, steady=True)

    # Willis's theorem: the two velocities at the contact agree along the common normal.
    place, touching = action.followed()
    first, second = action.velocities(place)
    scale = 0.27 * box.width / max(np.abs([first, second]).max(), TINY) / zoom
    tips = [to(place + velocity * scale) for velocity in (first, second)]
    common = to(place + action.direction * dot(first, action.direction) * scale)
    yield Label(
        f"{key}:contact:label", "text", text.symbol("A"), to(place), gap=1.0, shown=touching
    )
    for side, tip in enumerate(tips):
        yield Arrow(f"{key}:v:{side}", "velocity", to(place), tip, BOLD * 0.7, shown=touching)
        yield Label(
            f"{key}:v:{side}:label",
            "velocity",
            text.symbol("v", str(side + 1)),
            tip,
            text.SMALL,
            gap=0.7,
            shown=touching,
        )
        yield Line(f"{key}:v:{side}:drop", "velocity", tip, common, THIN, True, shown=touching)
    yield Arrow(f"{key}:normal", "accent", to(place), common, BOLD * 0.7, shown=touching)
    yield Label(
        f"{key}:normal:label",
        "accent",
        text.symbol("v", upper="n"),
        common,
        text.SMALL,
        gap=0.7,
        shown=touching,
    )
