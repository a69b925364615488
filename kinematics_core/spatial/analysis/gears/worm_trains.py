"""Worms and their wheels, each at the foot of the common normal of their axes."""

from __future__ import annotations

import math
from dataclasses import astuple, replace

import numpy as np

from ....maths import space
from ...geometry.worms import Worm, WormMesh, mesh_of_worm, usual_module
from .model import OFF, Engagement, ToothedWheel, doubled
from .setting import Setting, in_trains

# Of the worm's radius: half the width of its wheel.
_HALF_FACE = 0.75
# In modules: the shift that a wheel may have, to suit a worm that was cut for another.
_MOST_SHIFT = 1.0


def worm_engagements(settings: list[Setting]) -> list[Engagement]:
    found: list[Engagement] = []
    for train in in_trains(settings):
        wheels: list[ToothedWheel] = []
        for setting in train:
            found.append(_engaged(setting, wheels))
            wheels += found[-1].wheels
    return found


def _mesh(setting: Setting) -> WormMesh:
    pair, cutter = setting.pair, setting.pair.cutter
    distance, angle = float(space.length(setting.across[0])), float(setting.angles[0])
    # A worm's own shift would only change its diameter, which follows from the rest.
    shift = max(cutter.shifts[1], -pair.teeth[1] / 4)
    meshes = (
        mesh_of_worm(
            pair.teeth,
            pair.sense,
            distance,
            angle,
            module,
            cutter.pressure_angle,
            shift,
            setting.backlash(module)[0],
        )
        for module in (cutter.module, usual_module(pair.teeth, distance, shift))
        if module
    )
    return next(mesh for mesh in meshes if mesh)


def _engaged(setting: Setting, wheels: list[ToothedWheel]) -> Engagement:
    pair, mesh = setting.pair, _mesh(setting)
    meant, worm = [setting.known(side, wheels) for side in (0, 1)], None
    for each in meant[0]:
        if isinstance(each.teeth, Worm) and each.teeth.hand == mesh.worm.hand:
            cut = replace(mesh, worm=each.teeth)
            if abs(cut.shift) <= _MOST_SHIFT:
                worm, mesh = each, cut
    wheel = next((each for each in meant[1] if _suits(each, setting, mesh)), None)
    faults = [
        doubled(pair, side) for side, it in enumerate((worm, wheel)) if meant[side] and not it
    ]

    def new(side: int, teeth: Worm | WormMesh, half: float) -> ToothedWheel:
        origin, axis = setting.foot(side), setting.own_axes[side]
        return ToothedWheel(
            pair.links[side], setting.named[side], origin, axis, teeth, (-half, half)
        )

    # The worm reaches past where the wheel's tips leave its own.
    clear = mesh.distance - mesh.worm.tip_radius
    half = math.sqrt(max(mesh.throat_radius**2 - max(clear, 0) ** 2, 0)) + mesh.worm.pitch
    worm = worm or new(0, mesh.worm, half)
    along = float((setting.foot(0) - worm.origin) @ worm.axis)
    worm.span = min(worm.span[0], along - half), max(worm.span[1], along + half)
    face = min(_HALF_FACE * mesh.worm.radius, 0.5 * mesh.radius, 8 * mesh.worm.height)
    faults += setting.backlash(mesh.module)[1] + setting.other_module(mesh.module)
    faults += setting.straying(mesh.module, half)
    return Engagement(pair, (worm, wheel or new(1, mesh, face)), mesh, faults)


def _suits(wheel: ToothedWheel, setting: Setting, mesh: WormMesh) -> bool:
    """If it was cut by a like worm, in the same plane."""
    cut, least = wheel.teeth, OFF * mesh.module
    return bool(
        isinstance(cut, WormMesh)
        and np.allclose(astuple(cut.worm), astuple(mesh.worm), rtol=1e-3, atol=0)
        and abs(cut.distance - mesh.distance) <= least
        and abs(cut.shaft_angle - mesh.shaft_angle) * mesh.worm.radius <= least
        and space.length(wheel.origin - setting.foot(1)) <= least
    )
