"""A worm, and the throated wheel that it would cut."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from ....maths.arrays import TURN, Array
from ....spatial.geometry.worms import Worm, WormMesh
from .bodies import HOLE, body
from .helicoid import Helicoid, threaded
from .surfaces import ENAMEL, rectangle, softened
from .toothed import CHAMFER, Tooth, shares_of_height, toothed_blank
from .wheel import Blank

# In heights of the thread over its reference cylinder: what is taken off each of the wheel's flanks
# so that facets do not touch; how far its horns rise over its throat, and at least over its roots;
# and the metal under those.
_PLAY, _HORNS, _LEAST_TOOTH, _RIM = 0.035, 0.7, 1.4, 1.6
# Of the pitch: the wheel's teeth end where they would be thinner.
_LEAST_TIP = 0.08
# A wheel with more has its teeth drawn small, and with fewer sections.
_MANY_TEETH = 150
_SIDES, _SIDES_A_START, _MOST_SIDES = 48, 12, 480


@lru_cache(maxsize=16)
def worm_blank(worm: Worm, span: tuple[float, float], shaft: float) -> Blank:
    """Its thread runs out on a collar at each end."""
    (low, high), root, tip = span, worm.root_radius, worm.tip_radius
    edge, bore = 0.1 * worm.height, min(shaft, 0.8 * root)
    radii = np.array([root, worm.radius, tip - edge, tip])
    widths = np.clip(worm.half_width(radii) - [0, 0, 0, edge], 0.01 * worm.pitch, 0.49 * worm.pitch)
    flank = radii + 1j * widths
    sides = min(max(_SIDES, _SIDES_A_START * worm.count), max(_MOST_SIDES, 4 * worm.count))
    surface = Helicoid(np.concatenate([flank.conj(), flank[::-1]]), worm.lead, worm.count, sides)
    collar, start, end = 0.97 * root, low - 0.5 * root, high + 0.5 * root
    around = np.roll(rectangle(HOLE * bore, collar, start, end), 2)
    around = np.array([collar + 1j * high, *around, collar + 1j * low])
    shell = threaded(surface, span, softened(around, edge, closed=False), ENAMEL)
    return Blank((shell,), np.array([*around, tip + 1j * low, tip + 1j * high]), (start, end), bore)


@lru_cache(maxsize=16)
def worm_wheel_blank(mesh: WormMesh, span: tuple[float, float], shaft: float) -> Blank:
    """It has a space about +x."""
    height, pitch = mesh.worm.height, TURN / mesh.count
    chamfer = min(CHAMFER * height, 0.1 * span[1])
    # Teeth that cross the rim aslant bend more on their way.
    is_slight = mesh.is_square and mesh.worm.count * height < 0.5 * mesh.worm.radius
    count = (9 if is_slight else 17) // (2 if mesh.count > _MANY_TEETH else 1) | 1
    levels = np.linspace(span[0] + chamfer, span[1] - chamfer, count)
    levels = np.concatenate([span[:1], levels, span[1:]])
    roots = mesh.throat(levels, mesh.distance - mesh.root_radius)
    horns = max(mesh.throat_radius + _HORNS * height, roots.max() + _LEAST_TOOTH * height)
    horns = min(horns, mesh.distance - 0.3 * height)
    tips = np.minimum(mesh.throat(levels, mesh.distance - mesh.throat_radius), horns)

    def cut(shares: Array) -> Tooth:
        radii = roots[:, None] + (tips - roots)[:, None] * shares
        (before, after), play = mesh.space(radii, levels[:, None]), _PLAY * height / radii
        return Tooth(radii + 1j * levels[:, None], after + play, before + pitch - play)

    trial = cut(np.linspace(0, 1, 16))
    is_thick = trial.ahead - trial.behind > _LEAST_TIP * pitch
    is_thick[:, :2] = True
    tips = np.where(np.logical_and.accumulate(is_thick, 1), trial.places.real, 0).max(1)
    tips[[0, -1]] -= np.minimum(chamfer, (tips - roots)[[0, -1]] / 2)
    tooth = cut(shares_of_height(2 * mesh.count))
    inner = max(mesh.root_radius - _RIM * height, 0.75 * mesh.root_radius)
    centre, none = body(inner, span, shaft, (0.35 * span[1],) * 2), np.zeros(0, complex)
    return toothed_blank(tooth, mesh.count, (none, none), centre, chamfer)
