"""Reading geometry back out of a figure."""

import numpy as np

import centrode
from centrode.kinematics_core.figure.compose import compose
from support.mechanisms import example


def figure_of(name, *overlays, frames=24, **view):
    definition = example(name) if isinstance(name, str) else name
    return compose(centrode.build({**definition, "view": {"show": list(overlays), **view}}), frames)


def drawn(figure, key):
    return next(each for each in figure.drawn if each.key == key)


def span(figure, key):
    return drawn(figure, key).end - drawn(figure, key).start


def motion_of(figure):
    return centrode.solve(figure.mechanism, frames=len(figure.timeline.times))


def outlines(figure, link, frame):
    """For each prism of a link with any depth: its contours on the stage, its back and its
    front."""
    solid = drawn(figure, f"link:{link}" if ":" not in link else link).at(frame)
    turn = np.exp(1j * solid.angle)
    return [
        ([solid.place + c * turn for c in p.contours], p.back, p.front)
        for p in solid.prisms
        if p.back < p.front
    ]


def depths_outside(places, contours):
    """Each place's distance from a shape, negative inside it."""
    start, end = np.concatenate(contours), np.concatenate([np.roll(c, -1) for c in contours])
    seen, edge = places[:, None] - start, end - start
    share = np.clip((seen * edge.conj()).real / np.maximum(np.abs(edge) ** 2, 1e-300), 0, 1)
    winding = np.angle((end - places[:, None]) * (-seen).conj()).sum(1)
    return np.abs(seen - share * edge).min(1) * np.where(np.abs(winding) > 3, -1, 1)


def clearance(first, second, within):
    """The least gap between prisms that share some depth, negative where they overlap."""
    least = within
    for ours, theirs in ((first, second), (second, first)):
        for contours, back, front in ours:
            for others, other_back, other_front in theirs:
                if min(front, other_front) > max(back, other_back):
                    places, cloud = np.concatenate(contours), np.concatenate(others)
                    reach = np.abs(cloud - cloud.mean()).max() + within
                    places = places[np.abs(places - cloud.mean()) < reach]
                    least = min(least, depths_outside(places, others).min(initial=within))
    return least
