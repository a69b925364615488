"""Finds what is wrong with posed shells. It sees only triangles, and knows nothing of how they were
made."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

# Of a shell's size. Corners that are nearer are one.
_WELD = 1e-9
# So many pairs of boxes are compared at once.
_AT_ONCE = 60_000


class Body(NamedTuple):
    """Shells that move together: a corner c is at `places[frame] + c @ axes[frame]`."""

    shells: Sequence
    places: np.ndarray
    axes: np.ndarray


def carried(shells, motion, link: str) -> Body:
    """Shells in a link's own frame, as it moves."""
    pose = motion.of_link(link)
    return Body(shells, pose.place(np.zeros(3)), pose.axes)


def bodies_of(machine, motion) -> dict[str, Body]:
    bodies = {link: carried(shells, motion, link) for link, shells in machine.links.items()}
    return bodies | {each.key: Body(each.shells, *each.pose(motion)) for each in machine.fittings}


def flaws(shell) -> list[str]:
    """Nothing, if it is closed, wound outwards, and has unit normals on its outer side."""
    corners, found = shell.corners, []
    if not (np.isfinite(corners).all() and np.isfinite(shell.normals).all()):
        return ["not finite"]
    # The odd shift keeps round coordinates off the borders between cells.
    cells = np.floor((corners - corners.min(0)) / (_WELD * np.ptp(corners)) + 0.318)
    welded = np.unique(cells, axis=0, return_inverse=True)[1].ravel()[shell.triangles]
    starts, ends = welded.ravel(), np.roll(welded, -1, 1).ravel()
    if (np.sort(starts * len(corners) + ends) != np.sort(ends * len(corners) + starts)).any():
        found.append("open")
    a, b, c = (corners - corners.mean(0))[shell.triangles].swapaxes(0, 1)
    areas = np.cross(b - a, c - a)
    if (areas * a).sum() <= 0:
        found.append("inside out")
    is_behind = (shell.normals[shell.triangles].sum(1) * areas).sum(1) < 0
    sizes = np.linalg.norm(areas, axis=1)
    if sizes[is_behind].sum() > 1e-3 * sizes.sum():
        found.append("normals point inwards")
    if np.abs(np.linalg.norm(shell.normals, axis=1) - 1).max() > 1e-6:
        found.append("normals are not of unit length")
    return found


def clashes(bodies: Mapping[str, Body], tolerance: float) -> list[tuple[str, str, int]]:
    """The pairs of bodies that enter each other by more than a length, each with the first frame at
    which they do."""
    found = []
    for (name, one), (other_name, other) in combinations(bodies.items(), 2):
        for frame, first, second in _near_shells(one, other, 0.0):
            if _cross(first, second, tolerance) or _nested(first, second, tolerance):
                found.append((name, other_name, frame))
                break
    return found


def loose_shells(body: Body, gap: float) -> list[int]:
    """The numbers of the shells that are not joined to its first, but for gaps of some length."""
    meshes = [shell.corners[shell.triangles] for shell in body.shells]
    return _unreached(range(len(meshes)), 0, lambda a, b: _touch(meshes[a], meshes[b], gap))


def floating(bodies: Mapping[str, Body], ground: str, gap: float, frame: int = 0) -> list[str]:
    """The bodies that no chain of contacts joins to the ground."""
    still = {
        name: Body(body.shells, body.places[[frame]], body.axes[[frame]])
        for name, body in bodies.items()
    }

    def bear(a: str, b: str) -> bool:
        return any(_touch(*meshes, gap) for _, *meshes in _near_shells(still[a], still[b], gap))

    return _unreached(bodies, ground, bear)


def _unreached(nodes, start, joined) -> list:
    reached, left = [start], [node for node in nodes if node != start]
    for node in reached:
        near = [other for other in left if joined(node, other)]
        reached += near
        left = [other for other in left if other not in near]
    return left


def _near_shells(one: Body, other: Body, gap: float) -> Iterator[tuple]:
    """Frames, with the triangles of two shells whose boxes meet then, in the first body's frame."""
    if not (one.shells and other.shells):
        return
    meshes = [shell.corners[shell.triangles] for shell in one.shells]
    low, high = _boxes([shell.corners for shell in one.shells])
    for frame, back in enumerate(one.axes.swapaxes(1, 2)):
        turn, shift = other.axes[frame] @ back, (other.places[frame] - one.places[frame]) @ back
        moved = [shell.corners @ turn + shift for shell in other.shells]
        for a, b in zip(*_meeting(low - gap, high + gap, *_boxes(moved)), strict=True):
            yield frame, meshes[a], moved[b][other.shells[b].triangles]


def _boxes(clouds) -> tuple[np.ndarray, np.ndarray]:
    return np.array([c.min(0) for c in clouds]), np.array([c.max(0) for c in clouds])


def _meeting(low, high, other_low, other_high) -> tuple[np.ndarray, ...]:
    meet = np.ones((len(low), len(other_low)), bool)
    for axis in range(3):
        meet &= low[:, None, axis] <= other_high[:, axis]
        meet &= high[:, None, axis] >= other_low[:, axis]
    return np.nonzero(meet)


def _near_triangles(first, second, gap: float) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Batches of pairs whose boxes meet. The larger set is halved until they are few."""
    boxes = [
        (np.minimum(np.minimum(a, b), c) - gap / 2, np.maximum(np.maximum(a, b), c) + gap / 2)
        for a, b, c in (first.swapaxes(0, 1), second.swapaxes(0, 1))
    ]
    waiting = [[np.arange(len(first)), np.arange(len(second))]]
    while waiting:
        sets = waiting.pop()
        for own, other in ((0, 1), (1, 0)):
            if len(sets[other]):
                low, high = (each[sets[own]] for each in boxes[own])
                least, most = (each[sets[other]] for each in boxes[other])
                sets[own] = sets[own][((low <= most.max(0)) & (high >= least.min(0))).all(1)]
        if len(sets[0]) * len(sets[1]) <= _AT_ONCE:
            a, b = _meeting(*(each[sets[side]] for side in (0, 1) for each in boxes[side]))
            if len(a):
                yield first[sets[0][a]], second[sets[1][b]]
            continue
        side = int(len(sets[1]) > len(sets[0]))
        middles = sum(each[sets[side]] for each in boxes[side])
        order = sets[side][middles[:, np.ptp(middles, axis=0).argmax()].argsort()]
        for half in np.array_split(order, 2):
            waiting.append([sets[0], half] if side else [half, sets[1]])


def _dot(a, b):
    return np.einsum("...i,...i", a, b)


def _normals(triangles):
    areas = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    return areas / np.maximum(np.linalg.norm(areas, axis=1), 1e-300)[:, None]


def _within(points, triangles, normals):
    """Whether each point lies over its triangle."""
    edges = np.roll(triangles, -1, 1) - triangles
    return (_dot(np.cross(edges, points[:, None] - triangles), normals[:, None]) >= 0).all(1)


def _cross(first, second, tolerance: float) -> bool:
    """Whether two triangles meet, of which each reaches well to both sides of the other's plane."""

    def heights_over(these, those):
        return _dot(these - those[:, :1], _normals(those)[:, None])

    for a, b in _near_triangles(first, second, 0.0):
        for _ in range(2):
            heights = heights_over(a, b)
            straddles = (heights.min(1) < -tolerance) & (heights.max(1) > tolerance)
            a, b = b[straddles], a[straddles]
        for edged, pierced in ((a, b), (b, a)):
            normals, heights = _normals(pierced), heights_over(edged, pierced)
            after = np.roll(heights, -1, 1)
            row, corner = np.nonzero(heights * after < 0)
            start, end = edged[row, corner], edged[row, (corner + 1) % 3]
            share = heights[row, corner] / (heights - after)[row, corner]
            if _within(start + share[:, None] * (end - start), pierced[row], normals[row]).any():
                return True
    return False


def _nested(first, second, tolerance: float) -> bool:
    """Whether a point just under the skin of one is within the other, by its winding number."""
    for inner, outer in ((first, second), (second, first)):
        chosen = inner[:: max(len(inner) // 3, 1)]
        points = chosen.mean(1) - 2 * tolerance * _normals(chosen)
        for point in points[((points > outer.min((0, 1))) & (points < outer.max((0, 1)))).all(1)]:
            rays = outer - point
            a, b, c = (rays / np.linalg.norm(rays, axis=2, keepdims=True)).swapaxes(0, 1)
            halves = np.arctan2(_dot(a, np.cross(b, c)), 1 + _dot(a, b) + _dot(b, c) + _dot(c, a))
            # On the surface itself, one triangle fills half of the view.
            if halves.sum() > 1.5 * np.pi and np.abs(halves).max() < np.pi - _WELD:
                return True
    return False


def _touch(first, second, gap: float) -> bool:
    if (first.min((0, 1)) > second.max((0, 1)) + gap).any():
        return False
    if (second.min((0, 1)) > first.max((0, 1)) + gap).any():
        return False
    if _cross(first, second, 0.0) or _nested(first, second, 0.0):
        return True
    for pair in _near_triangles(first, second, gap):
        for (cornered, faced), corner in product((pair, pair[::-1]), range(3)):
            points, normals = cornered[:, corner], _normals(faced)
            is_close = np.abs(_dot(points - faced[:, 0], normals)) <= gap
            points, faced, normals = points[is_close], faced[is_close], normals[is_close]
            edges, arms = np.roll(faced, -1, 1) - faced, points[:, None] - faced
            shares = np.clip(_dot(arms, edges) / np.maximum(_dot(edges, edges), 1e-300), 0, 1)
            to_edges = np.linalg.norm(arms - shares[..., None] * edges, axis=2)
            if (to_edges <= gap).any() or _within(points, faced, normals).any():
                return True
    return False
