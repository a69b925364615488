"""Whether a figure's solids could be built: none passes through another, and none floats.

It knows only the solids that a back end gets, and nothing of how they were made.
"""

import itertools
from dataclasses import dataclass

import numpy as np

from support.bodies import Assembly, Part, bodies_of, shrunk

# In sheet units. An overlap of less than a pixel is the facets of a pin in those of its bore, and
# a gap of two pixels is a running clearance.
OVERLAP, GAP = 0.1, 0.25
FLOOR = Part("floor", "plane", 0, "floor")
_STEPS = np.array(list(itertools.product((0, -1, 1), repeat=3)))


@dataclass(frozen=True)
class Clash:
    """`place` is in the world. `depth` is in sheet units, and may be greater elsewhere."""

    first: Part
    second: Part
    frame: int
    place: tuple
    depth: float

    def __repr__(self):
        x, y, z = self.place
        return (
            f"{self.first} is {self.depth:.2f} deep in {self.second}"
            f" in frame {self.frame} at ({x:.4g}, {y:.4g}, {z:.4g})"
        )


@dataclass(frozen=True)
class Loose:
    """Parts of one solid that nothing joins to `apart_from`: the "floor", or "its solid"."""

    key: str
    parts: tuple
    frame: int
    apart_from: str

    def __repr__(self):
        return f"{list(self.parts)} apart from {self.apart_from} in frame {self.frame}"


def clashes(figure, overlap=OVERLAP):
    """The prisms and coils of different solids that interpenetrate in some frame, and those that
    sink into the floor, deepest first.

    Bodies overlap by d if some place is d₁ inside one and d₂ inside the other, and d = d₁ + d₂.
    A body that is thinner than twice `overlap` is allowed less, so that it too is caught."""
    bodies, scale = bodies_of(figure), figure.length_scale
    if not bodies:
        return []
    cores, skins = shrunk(bodies, overlap / 2)
    assembly = Assembly(cores)
    one, other, frames, places = assembly.contacts(0.0, within_solids=False)
    found = {}
    for a, b in sorted(set(zip(one, other, strict=True))):
        chosen, parts = (one == a) & (other == b), (bodies[a].part, bodies[b].part)
        if parts not in found:
            depth, frame, place = _deepest(bodies[a], bodies[b], frames[chosen], places[chosen])
            # The cores are only near enough to true, so the bodies themselves have the last word.
            if depth > max(0.99 * (skins[a] + skins[b]), 1e-6):
                found[parts] = Clash(*parts, frame, tuple(place * scale), depth)
    if figure.floor is not None:
        for n, frame, place in _near_floor(bodies, assembly, figure.floor / scale):
            parts, depth = (bodies[n].part, FLOOR), figure.floor / scale - place[1]
            if depth > (found[parts].depth if parts in found else overlap):
                found[parts] = Clash(*parts, frame, tuple(place * scale), depth)
    return sorted(found.values(), key=lambda clash: -clash.depth)


def _deepest(first, second, frames, places):
    """Climb from the best few of some places towards the greatest overlap."""

    def overlaps(places, frames):
        return first.depth(places, frames) + second.depth(places, frames)

    best = np.argsort(-overlaps(places, frames), kind="stable")[:3]
    frames, places, rows = frames[best], places[best], np.arange(len(best))
    for step in 2.0 ** np.arange(1, -8, -1):
        tried = places[:, None] + step * _STEPS
        depths = overlaps(tried.reshape(-1, 3), frames.repeat(len(_STEPS))).reshape(len(best), -1)
        places = tried[rows, depths.argmax(1)]
    deepest = depths.max(1).argmax()
    return float(depths.max()), int(frames[deepest]), places[deepest]


def _near_floor(bodies, assembly, height):
    """Each body and frame whose box reaches down to a height, with the body's lowest corner."""
    near = assembly.shown & ((assembly.middles - assembly.halves)[..., 1] <= height)
    lowest = {}
    for n, frame in zip(*np.nonzero(near), strict=True):
        pose = n, bodies[n].axes[frame].tobytes(), bodies[n].origin[frame].tobytes()
        if pose not in lowest:
            lowest[pose] = bodies[n].lowest(frame)
        yield int(n), int(frame), lowest[pose]


def floating(figure, gap=GAP, pins=("point:", "pin:")):
    """What no chain of contacts joins to the floor in some frame, and the pieces of a solid that
    are joined to its largest piece neither directly nor through pins. Those are the solids whose
    keys start with one of `pins`."""
    bodies = bodies_of(figure)
    if not bodies:
        return []
    assembly, floor = Assembly(bodies), len(bodies)
    one, other, frames, _ = assembly.contacts(gap, within_solids=True)
    joints = [set() for _ in figure.timeline.times]
    for a, b, frame in zip(one.tolist(), other.tolist(), frames.tolist(), strict=True):
        joints[frame].add((a, b))
    if figure.floor is not None:
        height = figure.floor / figure.length_scale + gap
        for n, frame, place in _near_floor(bodies, assembly, height):
            if place[1] <= height:
                joints[frame].add((n, floor))

    of_pins = {n for n, body in enumerate(bodies) if body.part.key.startswith(pins)}
    found, seen = {}, set()

    def report(members, frame, apart_from):
        parts = tuple(bodies[n].part for n in sorted(members))
        if parts:
            found.setdefault((parts, apart_from), Loose(parts[0].key, parts, frame, apart_from))

    for frame, joined in enumerate(joints):
        shown = assembly.shown[:, frame]
        if (state := (frozenset(joined), shown.tobytes())) in seen:
            continue
        seen.add(state)
        neighbours = [set() for _ in range(floor + 1)]
        for a, b in joined:
            neighbours[a].add(b)
            neighbours[b].add(a)
        standing = _reached(floor, neighbours, set(range(floor)))
        for solid in np.unique(assembly.solids):
            own = set(np.flatnonzero(shown & (assembly.solids == solid)).tolist())
            report(own - standing, frame, "floor")
            pieces, left = [], set(own)
            while left:
                pieces.append(own & _reached(min(left), neighbours, own | of_pins))
                left -= pieces[-1]
            for piece in sorted(pieces, key=len, reverse=True)[1:]:
                report(piece, frame, "its solid")
    return list(found.values())


def _reached(start, neighbours, allowed):
    reached, waiting = {start}, [start]
    while waiting:
        new = (neighbours[waiting.pop()] & allowed) - reached
        reached |= new
        waiting += new
    return reached
