"""Put the machine together: every part at its depth, on its pins and pillars, on the frame."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ...planar.analysis.gearing import Engagement
from ...planar.solver.motion import Motion
from ..primitives import Prism
from ..solids.model import Solids, about_origin
from ..solids.openings import open_up
from ..solids.parts import Part, Shaft
from ..stacked_solids import bar_width, built
from . import castings
from .builder import MachineBuilder
from .depths import Depths, find_depths
from .frame import Frame
from .layers import Stacker
from .pins import Pins
from .sizes import BEVEL, FACE, PIN
from .stock import PIN_CORNERS, depth_range, disc, raised, slab


def make_machine(sweep: Motion, meshes: Sequence[Engagement]) -> Solids:
    shop = MachineBuilder(sweep, bar_width(sweep), meshes)
    built(shop)
    kit, mechanism, width = shop.kit, shop.mechanism, shop.width
    layering = Stacker(shop).stack()
    rank, roomy = layering.rank(), {fitting.part for fitting in kit.fittings}
    working = shop.working_parts
    open_up(working, lambda a, b: rank[a] > rank[b], shop.sweeps, mechanism)
    for part in (each for each in working if each.prisms or each not in roomy):
        part.prisms = castings.cast(shop, part)
    depths = find_depths(layering, kit, {part: _extent(shop, part) for part in kit.parts}, width)

    prisms: dict[str, list[Prism]] = defaultdict(list)
    for part in working:
        prisms[part.link] += [raised(prism, depths.middle[part]) for prism in part.prisms]
    for shaft in (each for each in layering.shafts if not each.point):
        prisms[shaft.link].append(_pillar(shaft, depths, width))
    frame = Frame(shop, depths)
    standing = frame.prisms()
    prisms[mechanism.ground] += standing
    pins, shafts = Pins(shop, depths, prisms), [each for each in layering.shafts if each.point]
    pins.add_all(shafts)
    for drive in (each for each in mechanism.drives if not frame.has_motor(each.link)):
        if not any(
            prism.ink == "rubber" and prism.bevel > BEVEL * width
            for p in mechanism.links[drive.link].points
            for prism in pins.made.get(p, ())
        ):
            own = mechanism.links[drive.link].points
            wanted = [drive.point] if drive.point else own[::-1] if drive.turns else own
            free = [p for p in wanted if mechanism.holders[p][0] != mechanism.ground]
            any(pins.add_handle(s) for point in free for s in shafts if s.point == point)

    of_link = {link: [part for part in working if part.link == link] for link in mechanism.links}
    faces = {
        link: max(depths.middle[part] for part in parts or kit.parts if part.link == link)
        + FACE * width
        for link, parts in of_link.items()
    }
    heads = {}
    for point, holders in mechanism.holders.items():
        fronts = [prism.front for each in shop.coaxial(point) for prism in pins.made.get(each, ())]
        heads[point] = max(fronts, default=max(faces[link] for link in holders))
    return Solids(
        {link: about_origin(prisms[link], sweep, link) for link in mechanism.links},
        {
            link: np.concatenate([p.region.samples for p in parts])
            for link, parts in of_link.items()
            if parts
        },
        {point: tuple(pins.made.get(point, ())) for point in mechanism.sketch},
        -min(depths.span(part)[0] for part in kit.parts),
        sweep,
        heads,
        faces,
        frame.floor,
        [(fitting, depths.middle[fitting.part]) for fitting in kit.fittings],
        np.concatenate([prism.bounding_corners() for prism in prisms[mechanism.ground]]),
        tuple(
            dict.fromkeys((shaft.point or shaft.link, part.link) for shaft, part in layering.cuts)
        ),
    )


def _extent(shop: MachineBuilder, part: Part) -> tuple[float, float]:
    ranges = [*map(depth_range, part.prisms), *([part.faces] if part.faces else [])]
    for fitting in (each for each in shop.kit.fittings if each.part is part):
        ranges += map(depth_range, fitting.prisms)
        ranges += [(-coil.radius - coil.wire, coil.radius + coil.wire) for coil in fitting.coils]
    return min(back for back, _ in ranges), max(front for _, front in ranges)


def _pillar(shaft: Shaft, depths: Depths, width: float) -> Prism:
    """It ends within its two parts, or on the face of one that is hollow or of another link."""
    first, *_, last = sorted(shaft.parts, key=depths.middle.__getitem__)
    back, front = depths.middle[first], depths.middle[last]
    if not shaft.section:
        beyond = 0.6 * width
        return disc(
            shaft.place,
            PIN * width,
            back - beyond,
            front + beyond,
            "metal",
            BEVEL * width / 2,
            corners=PIN_CORNERS,
        )
    back += first.faces[1] if first.faces else 0.0
    front += last.faces[0] if last.faces else 0.0
    return slab(shaft.section.edges, back, front, castings.material_of(shaft.section), 0.0)
