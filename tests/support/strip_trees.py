"""Many questions about many polygons at once, by strip trees.

A stretch of an outline lies within some distance of its chord. Most questions are settled by the
chord, and only the others are put to the stretch's two halves.
"""

import numpy as np


def cross(a, b):
    return a.real * b.imag - a.imag * b.real


def nearest_on(start, end, place):
    edge = end - start
    along = ((place - start) * edge.conj()).real / (edge.real**2 + edge.imag**2 + 1e-300)
    return start + np.clip(along, 0, 1) * edge


def crosses_ray(start, end, place):
    """Whether an edge crosses the ray from a place towards +x."""
    rises = end.imag > place.imag
    return ((start.imag > place.imag) != rises) & ((cross(end - start, place - start) > 0) == rises)


def spread(counts):
    """For groups of these sizes: each member's group, and its number within it."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


class Outlines:
    """Shapes, each a list of closed contours. `corners` has each contour's first corner twice."""

    def __init__(self, shapes):
        contours = [np.append(contour, contour[0]) for shape in shapes for contour in shape]
        sizes = np.array([len(contour) for contour in contours])
        self.corners = np.concatenate(contours)
        self.last = np.cumsum(sizes) - 1
        self.first = self.last - sizes + 1
        self.counts = np.array([len(shape) for shape in shapes])
        self.offsets = np.cumsum(self.counts) - self.counts
        # Each stretch of several edges has a middle corner of its own, which keeps its width.
        self._widths = np.zeros(len(self.corners))
        levels, low, high = [], self.first, self.last
        while (long := high - low > 1).any():
            low, high = low[long], high[long]
            middle = (low + high) // 2
            levels.append((low, middle, high))
            low, high = np.r_[low, middle], np.r_[middle, high]
        for low, middle, high in reversed(levels):
            start, corner, end = self.corners[low], self.corners[middle], self.corners[high]
            halves = np.maximum(self.width(low, middle), self.width(middle, high))
            self._widths[middle] = np.abs(corner - nearest_on(start, end, corner)) + halves

    def width(self, low, high):
        return np.where(high - low > 1, self._widths[(low + high) // 2], 0)

    def contours_of(self, shapes):
        """Each contour of some shapes: which of them it belongs to, and its number."""
        which, number = spread(self.counts[shapes])
        return which, self.offsets[shapes][which] + number

    def contain(self, shapes, places):
        """Whether each place is in its shape, by the even-odd rule."""
        which, contour = self.contours_of(shapes)
        low, high, crossings = self.first[contour], self.last[contour], [np.zeros(0, int)]
        while len(which):
            start, end, place = self.corners[low], self.corners[high], places[which]
            near = np.abs(place - nearest_on(start, end, place)) <= self.width(low, high) * 1.001
            near &= high - low > 1
            crossings.append(which[~near & crosses_ray(start, end, place)])
            which, low, high = np.tile(which[near], 2), low[near], high[near]
            low, high = np.r_[low, (low + high) // 2], np.r_[(low + high) // 2, high]
        return np.bincount(np.concatenate(crossings), minlength=len(places)) % 2 == 1

    def meetings(self, shapes, low, high, maps, reach):
        """Where stretches of outline, from corner `low` to corner `high`, come within `reach` of
        the outlines of `shapes`. Each is first mapped by z → a·z + b·z̄ + c, with (a, b, c) from
        `maps`. A stretch from corner −1 to corner 0 is instead the edge from c to a + c.

        Returns the numbers of the stretches that do, and one such place for each."""
        which, contour = self.contours_of(shapes)
        rows = np.stack([which, low[which], high[which], self.first[contour], self.last[contour]])
        places = np.full(len(shapes), np.nan, complex)
        while rows.shape[1]:
            which, low, high, other_low, other_high = rows
            a, b, c = (part[which] for part in maps)
            start = np.where(low < 0, 0, self.corners[low])
            end = np.where(low < 0, 1, self.corners[high])
            p, q = a * start + b * start.conj() + c, a * end + b * end.conj() + c
            r, s = self.corners[other_low], self.corners[other_high]
            ours, theirs = self.width(low, high), self.width(other_low, other_high)
            near = _may_meet(p, q, r, s, ours + theirs + reach)
            ours_long, theirs_long = high - low > 1, other_high - other_low > 1
            edges = near & ~ours_long & ~theirs_long
            if edges.any():
                place, gap = _nearest_approach(p[edges], q[edges], r[edges], s[edges])
                places[which[edges][gap <= reach]] = place[gap <= reach]
            close = np.abs(p - r) < reach
            places[which[close]] = p[close]
            near &= ~edges & np.isnan(places[which])
            halve_ours = (ours_long & ((ours > theirs) | ~theirs_long))[near]
            rows = rows[:, near]
            row, column = np.where(halve_ours, 1, 3), np.arange(rows.shape[1])
            middle, second = (rows[row, column] + rows[row + 1, column]) // 2, rows.copy()
            rows[row + 1, column] = second[row, column] = middle
            rows = np.hstack([rows, second])
        met = np.flatnonzero(~np.isnan(places))
        return met, places[met]


def _may_meet(p, q, r, s, reach):
    """False if two chords are surely more than `reach` apart."""
    ours, theirs = q - p, s - r
    our_length, their_length = np.abs(ours), np.abs(theirs)
    near = np.abs(p + q - r - s) <= our_length + their_length + 2 * reach
    for start, edge, length, one, other in (
        (p, ours, our_length, r, s),
        (r, theirs, their_length, p, q),
    ):
        one, other, limit = cross(edge, one - start), cross(edge, other - start), reach * length
        near &= (np.minimum(one, other) <= limit) & (np.maximum(one, other) >= -limit)
    return near


def _nearest_approach(p, q, r, s):
    """The place on each edge pq that is nearest to the edge rs, and how near."""
    ours = np.stack([p, q, nearest_on(p, q, r), nearest_on(p, q, s)])
    gaps = np.abs(ours - np.stack([nearest_on(r, s, p), nearest_on(r, s, q), r, s]))
    place, gap = ours[gaps.argmin(0), np.arange(len(p))], gaps.min(0)
    before, after = cross(s - r, p - r), cross(s - r, q - r)
    crossing = (before * after < 0) & (cross(q - p, r - p) * cross(q - p, s - p) < 0)
    share = before / np.where(crossing, before - after, 1)
    return np.where(crossing, p + share * (q - p), place), np.where(crossing, 0, gap)
