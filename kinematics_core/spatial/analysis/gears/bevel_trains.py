"""The cones of bevel gears, so that a wheel suits all its mates."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ....maths import space
from ....messages import Message, message
from ...geometry.bevels import BevelMesh, ConeToothing, mate_of, pitch_angles, standard_teeth
from .model import OFF, Engagement, ToothedWheel, doubled
from .setting import Setting, in_trains

# The teeth's length: of the cone distance, and at most in modules.
_FACE, _MOST_FACE = 0.3, 8.0
# In modules: how far the cone on which a wheel rolls may be from the one that it was cut for.
_SPREAD = 0.5
# As a cosine: a crown wheel has its large end level with the apex, wherever its centre is.
_FLAT = 1e-6
# Of its cone distance: a second wheel about the same centre lies within the first.
_NESTED = 0.6


def bevel_engagements(settings: list[Setting]) -> list[Engagement]:
    found: list[Engagement] = []
    for train in in_trains(settings):
        wheels: list[ToothedWheel] = []
        for setting in train:
            found.append(_engaged(setting, train, wheels, found))
            wheels += found[-1].wheels
    for each in found:
        each.wheels[0].teeth, each.wheels[1].teeth = _mesh(each).cleared()
    for each in found:
        mesh = _mesh(each)
        for wheel, own, other in zip(each.wheels, mesh.wheels, mesh.wheels[::-1], strict=True):
            passing = {*own.passing, other.tips(mesh.shaft_angle)}
            wheel.teeth = replace(own, passing=tuple(sorted(passing)))
    return [replace(each, mesh=_mesh(each)) for each in found]


def _teeth(wheel: ToothedWheel) -> ConeToothing:
    assert isinstance(wheel.teeth, ConeToothing)
    return wheel.teeth


def _mesh(each: Engagement) -> BevelMesh:
    """With the teeth that its wheels have now."""
    assert isinstance(each.mesh, BevelMesh)
    return replace(each.mesh, wheels=(_teeth(each.wheels[0]), _teeth(each.wheels[1])))


def _cones(setting: Setting) -> tuple[float, float]:
    return pitch_angles(float(setting.angles[0]), setting.pair.teeth)


def _cone_distance(train: list[Setting], earlier: list[Engagement]) -> float:
    """R = m·z/(2·sin δ) if a module is given. Else a centre is that of a large end, R·cos δ from
    the apex; where they disagree, the nearest decides, so that no wheel lies beyond its centre."""
    for each in train:
        if module := each.pair.cutter.module:
            return module * each.pair.teeth[0] / (2 * math.sin(_cones(each)[0]))
    distance = min(
        abs(float(foot[0])) / max(abs(math.cos(cone)), _FLAT)
        for each in train
        for foot, cone in zip(each.feet, _cones(each), strict=True)
    )
    taken = [
        wheel.span
        for other in earlier
        for wheel in other.wheels
        for each in train
        for link, named in zip(each.pair.links, each.named, strict=True)
        if wheel.link == link and np.array_equal(wheel.named, named)
    ]
    for toe, heel in sorted(taken, reverse=True):
        if toe < distance and (1 - _FACE) * distance < heel:
            distance = _NESTED * heel
    return distance


def _engaged(
    setting: Setting, train: list[Setting], wheels: list[ToothedWheel], earlier: list[Engagement]
) -> Engagement:
    pair, angle, cones = setting.pair, float(setting.angles[0]), _cones(setting)
    known, faults = [], []
    for side in (0, 1):
        meant = setting.known(side, wheels)
        known.append(next((each for each in meant if _suits(each, setting, side)), None))
        faults += [doubled(pair, side)] if meant and not known[side] else []
    given = known[0] or known[1]
    distance = given.span[1] if given else _cone_distance([setting] if wheels else train, earlier)
    module = 2 * distance * math.sin(cones[0]) / pair.teeth[0]
    backlash, complaints = setting.backlash(module)
    backlash /= module
    span = (
        given.span if given else (distance - min(_FACE * distance, _MOST_FACE * module), distance)
    )

    def wheel(side: int, teeth: ConeToothing) -> ToothedWheel:
        origin, axis = setting.foot(side), setting.own_axes[side]
        return ToothedWheel(pair.links[side], setting.named[side], origin, axis, teeth, span)

    if not given:
        shift, uneven = _shift(setting)
        faults += uneven
        teeth = standard_teeth(
            pair.teeth[0], cones[0], pair.cutter.pressure_angle, shift, backlash / 2
        )
        given = known[0] = wheel(0, teeth)
    side = 1 if given is known[0] else 0
    mate, other = mate_of(_teeth(given), angle, pair.teeth[side], backlash), known[side]
    if other and not (_alike(_teeth(other), mate) and math.isclose(other.span[1], distance)):
        faults.append(doubled(pair, side))
        other = None
    other = other or wheel(side, mate)
    both = (given, other) if side else (other, given)
    mesh = BevelMesh((_teeth(both[0]), _teeth(both[1])), angle, distance)
    faults += [*complaints, *setting.other_module(module), *setting.straying(module, distance)]
    return Engagement(pair, both, mesh, faults)


def _shift(setting: Setting) -> tuple[float, list[Message]]:
    """That of the first wheel. The shaft angle is given, so one wheel gains what the other
    loses."""
    first, second = setting.pair.cutter.shifts
    sign = 1 if setting.pair.internal else -1
    shift = (first + sign * second) / 2
    if abs(shift - first) <= OFF:
        return shift, []
    fault = message(
        "the shifts of the bevel gears {first} and {second} would change the angle between their "
        "axes; they are drawn with {shift:.3g} and {other:.3g}",
        first=setting.pair.links[0],
        second=setting.pair.links[1],
        shift=shift,
        other=sign * shift + 0.0,
    )
    return shift, [fault]


def _suits(wheel: ToothedWheel, setting: Setting, side: int) -> bool:
    """If it has this mesh's apex, and nearly its cone."""
    teeth, cone = _teeth(wheel), _cones(setting)[side]
    spread = (cone - teeth.pitch) / teeth.module
    return bool(
        wheel.axis @ setting.own_axes[side] > 0
        and space.length(wheel.origin - setting.foot(side)) <= OFF * teeth.module * wheel.span[1]
        and abs(spread) <= _SPREAD
        and math.sin(cone) > math.sin(teeth.base) / math.cos(math.radians(8))
    )


def _alike(teeth: ConeToothing, wanted: ConeToothing) -> bool:
    """If they have the same flanks, or the first are the thinner."""
    angles = wanted.pitch + wanted.module * np.array([-0.5, 0.0, 0.5])
    excess = (teeth.involute_half(angles) - wanted.involute_half(angles)) * teeth.count
    return bool(excess.max() <= OFF and np.ptp(excess) <= OFF)
