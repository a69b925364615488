"""Checks of a spatial motion that use only its definition and its public results."""

import math

import numpy as np
from numpy.testing import assert_allclose

import centrode

# The derivative at the middle of five values that are a step apart.
_STENCIL = np.array([1, -8, 0, 8, -1]) / 12


def dot(a, b):
    return (a * b).sum(-1)


def unit(vector):
    return np.asarray(vector, float) / np.linalg.norm(vector, axis=-1, keepdims=True)


def rotated(q, vector):
    """v + 2u × (u × v + w·v), for q = (w, u)."""
    return vector + 2 * np.cross(q[..., 1:], np.cross(q[..., 1:], vector) + q[..., :1] * vector)


class Bodies:
    """The definition's points are exact, and its directions are numbers."""

    def __init__(self, definition, motion):
        self.definition, self.motion = definition, motion
        self.drawn = {name: np.array(place, float) for name, place in definition["points"].items()}

    def first(self, link):
        return next(iter(self.definition["links"].get(link, {}).get("points", [])), None)

    def turn(self, link, vector):
        return rotated(self.motion.rotation(link), np.asarray(vector, float))

    def place(self, link, own):
        if link == "ground":
            return own
        point = self.first(link)
        return self.motion.position(point) + self.turn(link, own - self.drawn[point])

    def velocity(self, link, place):
        if link == "ground":
            return 0 * place
        point, motion = self.first(link), self.motion
        return motion.velocity(point) + np.cross(motion.omega(link), place - motion.position(point))

    def angle(self, link, on, axis):
        mark = np.cross(axis, [0.3, 0.5, 0.7])
        own, other = self.turn(link, mark), self.turn(on, mark)
        return np.arctan2(dot(np.cross(other, own), self.turn(on, axis)), dot(own, other))

    def shift(self, point, on):
        return self.motion.position(point) - self.place(on, self.drawn[point])


def _misses(b):
    definition, motion = b.definition, b.motion
    for link, table in definition["links"].items():
        for point in table["points"]:
            yield b.shift(point, link)
    for pair in definition.get("hinge", []):
        holders = [k for k, table in definition["links"].items() if pair["at"] in table["points"]]
        yield np.subtract(*(b.turn(link, pair["axis"]) for link in pair.get("links", holders)))
    for pair in definition.get("universal", []):
        yield dot(*map(b.turn, pair["links"], pair["axes"])) - np.dot(*pair["axes"])
    for name in ("slider", "sleeve", "screw", "face", "slot"):
        for pair in definition.get(name, []):
            on, own = pair.get("on", "ground"), unit(pair.get("axis") or pair["normal"])
            shift, way = b.shift(pair.get("point") or b.first(pair["link"]), on), b.turn(on, own)
            yield np.cross(shift, way) if "axis" in pair else dot(shift, way)
            if name != "slot":
                yield b.turn(pair["link"], own) - way
            if name in ("slider", "screw"):
                due = math.tau * dot(shift, way) / pair.get("lead", math.inf)
                yield np.exp(1j * (b.angle(pair["link"], on, own) - due)) - 1
    for pair in definition.get("roll", []):
        on = pair.get("on", "ground")
        axis, normal = b.turn(pair["link"], unit(pair["axis"])), b.turn(on, pair["normal"])
        down = unit(dot(normal, axis)[:, None] * axis - normal)
        contact = motion.position(pair["centre"]) + pair["radius"] * down
        yield dot(b.velocity(pair["link"], contact) - b.velocity(on, contact), np.cross(axis, down))


def assert_spatial_pairs_hold(definition, motion, tolerance=1e-8):
    for number, miss in enumerate(_misses(Bodies(definition, motion))):
        assert np.abs(miss).max() < tolerance, number


def assert_spatial_rates_match_differences(mechanism, times, step, tolerance=1e-6):
    """A direction e that is fixed in a link has e' = ω × e."""
    motion = centrode.solve(mechanism, np.add.outer(np.arange(-2, 3) * step, times).ravel())

    def assert_rate(values, rates):
        found = np.tensordot(_STENCIL, values.reshape(5, -1, 3), 1) / step
        exact = rates.reshape(5, -1, 3)[2]
        assert_allclose(found, exact, rtol=0, atol=tolerance * max(np.abs(exact).max(), 1))

    for point in mechanism.point_names:
        assert_rate(motion.position(point), motion.velocity(point))
        assert_rate(motion.velocity(point), motion.acceleration(point))
    for link in mechanism.link_names:
        for own in np.eye(3)[:2]:
            direction = rotated(motion.rotation(link), own)
            assert_rate(direction, np.cross(motion.omega(link), direction))
        assert_rate(motion.omega(link), motion.epsilon(link))
