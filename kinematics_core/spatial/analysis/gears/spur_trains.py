"""Spur gears in space: the planar teeth, and the plane in which each train lies."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....errors import InputError
from ....maths import space
from ....maths.arrays import Array
from ....messages import Message, joined, message
from ....planar.geometry.meshes import Mesh, mesh_of_wheels
from ....planar.geometry.teeth import Toothing
from ...geometry.bevels import ConeToothing
from ...pairs.parts import PARALLEL
from ...solver.motion import Motion
from .model import OFF, Engagement, ToothedWheel, doubled
from .setting import Setting, dot, in_trains

# The teeth's length: in modules, and the least and most of the train's largest radius.
_FACE, _LEAST_FACE, _MOST_FACE = 5.0, 0.12, 0.45
# In lengths of their teeth: from one train's plane to the next, which leaves room for the hubs.
_LAYER = 2.2


def spur_engagements(
    sweep: Motion, settings: list[Setting], others: list[ToothedWheel]
) -> list[Engagement]:
    """`others` are the wheels whose places are settled."""
    found: list[Engagement] = []
    others, waiting = list(others), in_trains(settings)
    while waiting:
        train, wheels = waiting.pop(0), list[ToothedWheel]()
        meshes = [_mesh(each, sweep.mechanism.unit) for each in train]
        largest = max(teeth.radius for mesh, _ in meshes for teeth in mesh.wheels)
        face = np.clip(
            _FACE * meshes[0][0].first.module, _LEAST_FACE * largest, _MOST_FACE * largest
        )
        for setting, (mesh, faults) in zip(train, meshes, strict=True):
            known = [_known(setting, side, mesh, wheels) for side in (0, 1)]
            if wheels and not any(known):
                waiting.append([setting])
                continue
            faults += [
                doubled(setting.pair, side)
                for side in (0, 1)
                if not known[side] and setting.known(side, others + wheels)
            ]
            both = _placed(setting, mesh, known, float(face))
            wheels += [each for each in both if each not in wheels]
            found.append(Engagement(setting.pair, both, mesh, faults))
        _move_clear(sweep, wheels, others, _LAYER * float(face))
        others += wheels
    return [
        replace(each, mesh=replace(each.mesh, first=_teeth(first), second=_teeth(second)))
        for each in found
        for first, second in [each.wheels]
        if isinstance(each.mesh, Mesh)
    ]


def _teeth(wheel: ToothedWheel) -> Toothing:
    assert isinstance(wheel.teeth, Toothing)
    return wheel.teeth


def _mesh(setting: Setting, unit: str) -> tuple[Mesh, list[Message]]:
    """With the module that fits the axes."""
    pair, distance = setting.pair, float(space.length(setting.across[0]))
    cutter, faults = replace(pair.cutter, module=None), []
    try:
        mesh = mesh_of_wheels(cutter, pair.teeth, pair.internal, distance, pair.centres, unit)
    except InputError as error:
        plain = message(
            "{first} and {second} are drawn with no shift or backlash",
            first=pair.links[0],
            second=pair.links[1],
        )
        faults.append(joined("; ", (error.cause, plain)))
        cutter = replace(cutter, shifts=(0.0, 0.0), backlash=0.0)
        mesh = mesh_of_wheels(cutter, pair.teeth, pair.internal, distance, pair.centres, unit)
    module = mesh.first.module
    return mesh, faults + setting.other_module(module) + setting.straying(module, _FACE * module)


def _known(
    setting: Setting, side: int, mesh: Mesh, wheels: list[ToothedWheel]
) -> ToothedWheel | None:
    """A wheel that already has these teeth. It keeps the shorter tips."""
    wanted = mesh.wheels[side]
    for wheel in setting.known(side, wheels):
        teeth = _teeth(wheel)
        offs = (
            teeth.radius - wanted.radius,
            teeth.base_radius - wanted.base_radius,
            teeth.root_radius - wanted.root_radius,
        )
        if teeth.is_ring == wanted.is_ring and np.abs(offs).max() <= OFF * teeth.module:
            shorter = min(teeth, wanted, key=lambda each: abs(each.tip_radius - each.root_radius))
            wheel.teeth = replace(shorter, thinning=max(teeth.thinning, wanted.thinning))
            return wheel
    return None


def _placed(
    setting: Setting, mesh: Mesh, known: list[ToothedWheel | None], face: float
) -> tuple[ToothedWheel, ToothedWheel]:
    """The larger wheel stays at its centre, and the other comes into its plane. If they slide past
    each other, the smaller is as long as it takes to stay in mesh."""
    pair = setting.pair
    larger = int(pair.teeth[1] > pair.teeth[0])
    first = larger if known[larger] or not known[1 - larger] else 1 - larger

    def new(side: int, along: float) -> ToothedWheel:
        named, axis = setting.named[side], setting.own_axes[side]
        span = -face / 2, face / 2
        return ToothedWheel(
            pair.links[side], named, named + along * axis, axis, mesh.wheels[side], span
        )

    def level(wheel: ToothedWheel, side: int, origin: Array, axis: Array) -> Array:
        """Of a wheel on one side, along an axis of the other."""
        own = setting.motions[1 - side].own(setting.motions[side].place(wheel.origin))
        return dot(own - origin, axis)

    given, side = known[first] or new(first, 0.0), 1 - first
    along = level(given, first, setting.named[side], setting.own_axes[side])[0]
    other = known[side] or new(side, float(along))
    both = (given, other) if side else (other, given)
    long = both[1 - larger]
    levels = level(both[larger], larger, long.origin, long.axis)
    if np.abs(levels).max() > OFF * mesh.first.module:
        long.span = (
            min(long.span[0], float(levels.min()) - face / 2),
            max(long.span[1], float(levels.max()) + face / 2),
        )
    return both


def _move_clear(
    sweep: Motion, train: list[ToothedWheel], others: list[ToothedWheel], step: float
) -> None:
    """Along its axes, while another train is in its place, as where two share a centre."""

    def room(wheel: ToothedWheel) -> tuple[Array, Array, float, float]:
        """Its middle and its axis at the start, and a radius and half a length about those."""
        teeth, (start, end) = wheel.teeth, wheel.span
        if isinstance(teeth, ConeToothing):
            radius, cosine = end * np.sin(teeth.pitch), np.cos(teeth.pitch)
            start, end = start * cosine, end * cosine
        else:
            radius = teeth.radius
        motion, middle = sweep.of_link(wheel.link), wheel.origin + wheel.axis * (start + end) / 2
        return (
            motion.place(middle)[0],
            motion.direction(wheel.axis)[0],
            radius,
            abs(end - start) / 2,
        )

    taken, rooms = list(map(room, others)), list(map(room, train))
    forward = rooms[0][1]

    def is_blocked(shift: float) -> bool:
        return any(
            space.length(np.cross(forward, axis)) < PARALLEL
            and abs((middle + shift * forward - other) @ forward) < half + other_half
            and space.length(np.cross(middle - other, forward)) < radius + other_radius
            for middle, _, radius, half in rooms
            for other, axis, other_radius, other_half in taken
        )

    shift = 0.0
    while is_blocked(shift):
        shift += step
    for wheel, (_, axis, _, _) in zip(train, rooms, strict=True):
        wheel.origin = wheel.origin + shift * np.sign(axis @ forward) * wheel.axis
