"""From stacked parts to the solids of a figure. The front of the stack is at depth 0."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...plane import Array, heading
from ...solver.motion import Motion
from ..box import Box
from ..markers import circle
from ..primitives import Prism, Solid
from .layers import stack
from .parts import PIN, Part, Shaft
from .workshop import Workshop

# In half-widths of a bar.
_THICKNESS, _PITCH, _OUTLINE = 0.95, 1.4, 0.13
_PROUD, _COAT = 0.1, 0.012


@dataclass(frozen=True)
class Solids:
    solids: list[Solid]
    # Places round the edges of the parts, as [frame, place].
    edges: Array
    depth: float


def bar_width(motion: Motion) -> float:
    """Half the width of a bar: in proportion to the picture, unless links are short."""
    mechanism = motion.mechanism
    box = Box.around(*(motion.of_point(point)[0] for point in mechanism.sketch))
    nominal = 0.027 * max(box.height, 0.56 * box.width, 0.6 * mechanism.size)
    shapes = [
        np.array(list(mechanism.links[name].shape.values())) for name in mechanism.moving_links
    ]
    spans = [np.abs(shape[1:] - shape[0]).max() for shape in shapes if len(shape) > 1]
    return float(np.clip(min(spans, default=np.inf) / 4.2, 0.55 * nominal, nominal))


def make_solids(sweep: Motion, motion: Motion, inks: Mapping[str, str]) -> Solids:
    """`sweep` covers the cycle and decides the shapes; `motion` moves them."""
    mechanism, width = sweep.mechanism, bar_width(sweep)
    kit = Workshop(sweep, width).build()
    layout = stack(kit, sweep, width)
    depth = (max(layout.layers.values()) * _PITCH + _THICKNESS + 4 * _PROUD) * width

    def span(part: Part) -> tuple[float, float]:
        back, swell = layout.layers[part] * _PITCH * width - depth, _PROUD * width * part.is_sleeve
        return back - swell, back + _THICKNESS * width + swell

    spans = {part: span(part) for part in kit.parts}
    pins: dict[str, list[Prism]] = {}
    prisms: dict[str, list[Prism]] = defaultdict(list)
    for number, shaft in enumerate(kit.shafts):
        back = min((spans[part][0] for part in shaft.parts), default=-depth)
        front = max((spans[part][1] for part in shaft.parts), default=-depth)
        if shaft.supports:
            # Supports differ a hair in depth, so that where two overlap neither flickers.
            hair = _COAT * width * (number % 3) * 3
            if shaft in layout.crossed:
                reach = (
                    back - (_PITCH - _THICKNESS - _PROUD) * width,
                    back - _PROUD * width * 1.5 - hair,
                )
            else:
                reach = -depth, -depth + _THICKNESS * width - hair
            spans |= dict.fromkeys(shaft.supports, reach)
            back = reach[0]
        if shaft.is_shoe:
            spans[shaft.parts[0]] = back, front
        elif shaft.point:
            pins[shaft.point] = _pin(shaft, back, front, width) * (
                shaft.point in mechanism.material_points
            )
        else:
            post = (circle(shaft.radius, shaft.place, 20),)
            prisms[shaft.link].append(
                Prism(post, back, front + _PROUD * width, "steel", _OUTLINE * width)
            )
    bored = {shaft.point for shaft in kit.shafts if _is_joint(shaft)}
    for part, (back, front) in spans.items():
        shape = mechanism.links[part.link].shape
        bores = [shape[point] for point in part.points if point in bored]
        prisms[part.link] += _prisms(part, back, front, inks[part.link], width, bores)

    solids, edges = [], []
    for name, link in mechanism.links.items():
        pose = motion.of_link(name)
        # About its first point and along its angle, as a user would model it.
        origin = next(iter(link.shape.values()), pose.anchor)
        moved = [
            Prism(
                tuple((c - origin) * heading(-link.angle) for c in p.contours),
                p.back,
                p.front,
                p.ink,
                p.outline,
            )
            for p in prisms[name]
        ]
        solids.append(
            Solid(
                f"link:{name}", inks[name], tuple(moved), pose.place(origin), pose.turn + link.angle
            )
        )
        samples = [part.region.samples - origin for part in spans if part.link == name]
        if samples:
            edges.append(
                pose.place(origin)[:, None] + pose.rotation[:, None] * np.concatenate(samples)
            )
    for point, pin in pins.items():
        solids.append(Solid(f"point:{point}", "steel", tuple(pin), motion.of_point(point)[0]))
    return Solids(solids, np.concatenate(edges, 1), depth)


def _is_joint(shaft: Shaft) -> bool:
    return len(shaft.parts) > 1 or bool(shaft.supports)


def _pin(shaft: Shaft, back: float, front: float, width: float) -> list[Prism]:
    """A pin or a tracer's spot, with a needle that brings it to the plane of the overlays."""
    proud = _PROUD * width
    needle = Prism((circle(0.17 * width, corners=12),), front, 0.0, "outline")
    if _is_joint(shaft):
        head = (circle(shaft.radius, corners=28),)
        return [Prism(head, back - proud, front + 2 * proud, "steel", _OUTLINE * width), needle]
    return [
        Prism((circle(0.36 * width, corners=20),), front - proud, front + proud, "outline"),
        needle,
    ]


def _prisms(
    part: Part, back: float, front: float, ink: str, width: float, pins: list[complex]
) -> list[Prism]:
    contours = list(part.contours or part.region.contours)
    # A bore must not break into the edge, a window or another bore.
    edge = np.concatenate(contours)
    bores: list[complex] = []
    for place, depth in zip(pins, part.region.distance(np.array(pins, complex)), strict=True):
        apart = all(abs(place - other) > 1.2 * width for other in bores)
        if apart and depth < -0.7 * width and np.abs(edge - place).min() > 0.7 * width:
            bores.append(place)
    contours += [circle(PIN * width * 0.96, place, 16)[::-1] for place in bores]
    prisms = [Prism(tuple(contours), back, front, ink, _OUTLINE * width * part.outline)]
    for number, paint in enumerate(part.paints, 1):
        level = front + number * _COAT * width
        prisms.append(
            Prism(paint.contours, level, level, ink * paint.ink.startswith(".") + paint.ink)
        )
    return prisms
