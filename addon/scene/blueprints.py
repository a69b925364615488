"""For each primitive: its mesh, and how its object moves."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...kinematics_core.figures.primitives import (
    Arrow,
    Circle,
    Curve,
    Drawn,
    Fill,
    Label,
    Line,
    Marker,
    Number,
    Solid,
)
from ...kinematics_core.maths.arrays import TURN, Array, Values
from . import shapes
from .mesh_data import MeshData


@dataclass(frozen=True)
class Blueprint:
    """Objects with one `signature` share a mesh. `value` is fed to the node group `nodes`;
    a group that takes an object instead is given the parent."""

    signature: str
    mesh: Callable[[], MeshData]
    place: Values
    angle: Values
    scale: tuple[Values, Values, Values]
    nodes: str = ""
    value: Values = None


def _signature(drawn: Drawn, *traits: object) -> str:
    digest = hashlib.blake2b(f"{type(drawn).__name__} {drawn.ink}".encode(), digest_size=12)
    for trait in traits:
        digest.update(trait.tobytes() if isinstance(trait, np.ndarray) else repr(trait).encode())
    return digest.hexdigest()


def _direction(vector: Values) -> Values:
    """The vector's angle, without jumps of a whole turn."""
    angle = np.angle(vector)
    if np.ndim(angle):
        angle[1:] -= TURN * np.rint(np.diff(angle) / TURN).cumsum()
    return angle


def blueprint(drawn: Drawn, length_scale: float) -> Blueprint:
    """`hundredth` is the length of one in the space that the primitive is in."""
    h = length_scale
    match drawn:
        case Solid():
            traits: list[object] = [
                t for p in drawn.prisms for t in (*p.contours, (p.back, p.front, p.ink))
            ]
            return Blueprint(
                _signature(drawn, *traits),
                partial(shapes.solid, drawn),
                drawn.place,
                drawn.angle,
                (1, 1, 1),
            )
        case Line():
            span, nodes = drawn.end - drawn.start, "dashes" if drawn.dashed else ""
            signature = _signature(drawn, drawn.weight, drawn.dashed)
            return Blueprint(
                signature,
                partial(shapes.line, drawn),
                drawn.start,
                _direction(span),
                (np.abs(span), h, h),
                nodes,
            )
        case Arrow():
            span, signature = drawn.end - drawn.start, _signature(drawn, drawn.weight)
            return Blueprint(
                signature,
                partial(shapes.arrow, drawn),
                drawn.start,
                _direction(span),
                (np.abs(span), h, h),
                "arrow",
            )
        case Circle():
            signature, mesh = (
                _signature(drawn, drawn.weight, drawn.clip),
                partial(shapes.circle, drawn),
            )
            angle, scale = _direction(np.exp(1j * drawn.angle)), (drawn.radius, drawn.radius, h)
            return Blueprint(signature, mesh, drawn.centre, angle, scale, "circle")
        case Curve():
            grows = bool(np.ndim(drawn.drawn))
            signature = _signature(drawn, drawn.weight, h, grows, drawn.clip, *drawn.lines)
            nodes, value = ("trace", drawn.drawn) if grows else ("clip" if drawn.clip else "", None)
            mesh = partial(shapes.curve, drawn, h)
            return Blueprint(signature, mesh, drawn.place, drawn.angle, (h, h, h), nodes, value)
        case Fill():
            size: Array = np.abs(drawn.factor)
            return Blueprint(
                _signature(drawn, drawn.corners),
                partial(shapes.fill, drawn),
                drawn.place,
                _direction(drawn.factor),
                (size, size, h),
            )
        case Marker():
            angle = _direction(np.exp(1j * drawn.angle))
            return Blueprint(
                _signature(drawn, drawn.glyph),
                partial(shapes.marker, drawn),
                drawn.place,
                angle,
                (h * drawn.sense, h, h),
            )
        case Label():
            signature = _signature(drawn, drawn.text, drawn.size, drawn.align, drawn.halo)
            return Blueprint(signature, partial(shapes.label, drawn), drawn.place, 0.0, (h, h, h))
        case Number():
            signature = _signature(drawn, drawn.digits, drawn.size)
            return Blueprint(
                signature,
                partial(shapes.number, drawn),
                drawn.place,
                0.0,
                (h, h, h),
                "number",
                drawn.value,
            )
    raise TypeError(f"no blueprint for {type(drawn).__name__}")
