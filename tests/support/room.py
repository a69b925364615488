"""How large a figure draws its mechanism, measured on what is drawn and not by the layout."""

import itertools

import numpy as np

from centrode.kinematics_core.figures import text
from centrode.kinematics_core.figures.primitives import Fill, Label, Solid
from centrode.kinematics_core.maths import space


def swept_image(figure, step=1):
    """Where the corners of all solids are seen, as [place, frame]."""
    frames = np.arange(0, len(figure.timeline.times), step)
    camera, seen = figure.camera.at(frames), []
    for solid in (each.at(frames) for each in figure.world if isinstance(each, Solid)):
        corners = [
            prism.in_solid(contour[:: 1 + len(contour) // 60], z)
            for prism in solid.prisms
            for contour in prism.contours
            for z in (prism.back, prism.front)
        ]
        if corners and not np.ndim(solid.stretch):
            own = np.concatenate(corners) * [solid.stretch, 1, 1]
            places = camera.project(space.posed(own, solid.place, solid.angle, solid.axes))
            seen.append(np.broadcast_to(places, (len(places), len(frames))))
    return np.concatenate(seen)


def _bounds(places):
    return places.real.min(), places.imag.min(), places.real.max(), places.imag.max()


def cards(figure):
    """(left, bottom, right, top) of the table, the panels and the captions."""
    return [
        _bounds(each.corners)
        for each in figure.sheet
        if isinstance(each, Fill) and each.ink == "card" and not np.ndim(each.factor)
    ]


def free_rectangles(figure):
    """The sizes of the rectangles between the title and the legends that hold no card."""
    labels = {each.key: each for each in figure.sheet if isinstance(each, Label)}
    top = labels["title"].place.imag - text.TITLE / 2
    foot = [each for key, each in labels.items() if key.startswith(("scale:", "legend:"))]
    bottom = max(np.max(each.place.imag) for each in foot) + text.SMALL / 2
    left = labels["title"].place.real
    right, taken = figure.picture.width - left, cards(figure)
    xs = sorted({left, right, *(x for card in taken for x in card[::2])})
    ys = sorted({bottom, top, *(y for card in taken for y in card[1::2])})
    for (x0, x1), (y0, y1) in itertools.product(*(itertools.combinations(v, 2) for v in (xs, ys))):
        if not any(a < x1 and x0 < c and b < y1 and y0 < d for a, b, c, d in taken):
            yield x1 - x0, y1 - y0


def shares(figure, step=1):
    """What the swept mechanism spans of the free rectangle that would hold it largest, and of the
    frame: the larger of the shares of the width and of the height."""
    left, bottom, right, top = _bounds(swept_image(figure, step))

    def share(width, height):
        return max((right - left) / width, (top - bottom) / height)

    return min(share(*each) for each in free_rectangles(figure)), share(figure.picture.width, 100)


def stray_shares(figure):
    """For each point's name: the share of the frames in which it is nearer to another point. Two
    pins that overlap in the picture count as one."""
    count = len(figure.timeline.times)
    names = [each for each in figure.annotations if each.key.startswith("name:")]
    depths = {each.key[5:]: each.place[..., 2] for each in names}
    pins = {
        each.key[6:]: np.broadcast_to(
            figure.camera.project(
                space.lifted(space.in_plane(each.place), depths.get(each.key[6:], 0.0))
            ),
            count,
        )
        for each in figure.world
        if each.key.startswith("point:") and each.key[6:] in figure.mechanism.material_points
    }
    found, every = {}, np.array(list(pins.values()))
    for name in names:
        own, middle = pins[name.key[5:]], figure.camera.project(name.place) + name.offset
        is_nearer = (np.abs(every - middle) < np.abs(own - middle)) & (np.abs(every - own) > 1.5)
        found[name.key[5:]] = float(np.mean(is_nearer.any(0) & name.shown))
    return found
