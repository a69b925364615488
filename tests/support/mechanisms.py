"""Small definitions, and checks that need nothing from the solver but its public arrays."""

import copy
import itertools
import math
from pathlib import Path

import numpy as np

import centrode
from centrode.kinematics_core.definitions import is_spatial
from centrode.kinematics_core.sources import example_source, read_source

FAULTS = Path(__file__).parents[1] / "cases" / "faults"
SPATIAL_EXAMPLES = [n for n in centrode.examples() if is_spatial(example_source(n).definition())]
PLANAR_EXAMPLES = [name for name in centrode.examples() if name not in SPATIAL_EXAMPLES]


def example(name, /, **changes):
    return {**example_source(name).definition(), **changes}


def in_look(name, camera):
    """An example with its own overlays, whichever camera it asks for."""
    view = example(name).get("view", {})
    return centrode.build(example(name, view={**view, "camera": camera}))


def z(pairs):
    return pairs[..., 0] + 1j * pairs[..., 1]


def xy(place):
    return [float(place.real), float(place.imag)]


def meet(p, r, q, s, side=1):
    """Where circles of radii r and s about p and q meet, on the left of p→q for side 1."""
    d = np.abs(q - p)
    opening = np.arccos((r * r + d * d - s * s) / (2 * r * d))
    return p + r * (q - p) / d * np.exp(1j * side * opening)


def linkage(points, links, drive=None, **tables):
    """`links` are strings of one-letter points; the first is the ground."""
    return {
        "points": {name: xy(complex(place)) for name, place in points.items()},
        "links": {name: {"points": list(held)} for name, held in links.items()},
        "drive": [{"turn": "crank", "speed": 1}] if drive is None else drive,
        **tables,
    }


def four_bar(crank, coupler, rocker, base, angle=60, side=1, **tables):
    a = crank * np.exp(1j * math.radians(angle))
    points = {"O": 0, "Q": base, "A": a, "B": meet(a, coupler, base, rocker, side)}
    links = {"ground": "OQ", "crank": "OA", "coupler": "AB", "rocker": "QB"}
    definition = linkage(points, links, **tables)
    for name, key, length in (
        ("crank", "O-A", crank),
        ("coupler", "A-B", coupler),
        ("rocker", "Q-B", rocker),
    ):
        definition["links"][name]["lengths"] = {key: length}
    return definition


def slider_crank(crank, rod, offset=0.0, angle=30, **tables):
    a = crank * np.exp(1j * math.radians(angle))
    b = a.real + math.sqrt(rod**2 - (offset - a.imag) ** 2) + 1j * offset
    links = {"ground": "O", "crank": "OA", "rod": "AB", "piston": "B"}
    return linkage(
        {"O": 0, "A": a, "B": b}, links, slider=[{"link": "piston", "angle": 0}], **tables
    )


def solved(definition, times):
    return centrode.solve(centrode.build(definition), times)


def edited(definition, path, value):
    """A copy with the value at a path of keys replaced; None removes it."""
    result = table = copy.deepcopy(definition)
    for key in path[:-1]:
        table = table[key]
    if value is None:
        del table[path[-1]]
    else:
        table[path[-1]] = value
    return result


def stretch(motion):
    """The largest change of a distance within a link, relative to the mechanism's size."""
    mechanism, worst = motion.mechanism, 0.0
    for link in mechanism.links.values():
        for a, b in itertools.combinations(link.points, 2):
            apart = np.abs(z(motion.position(a)) - z(motion.position(b)))
            worst = max(worst, np.abs(apart - abs(link.shape[a] - link.shape[b])).max())
    return worst / mechanism.size


def assert_rates_match_differences(mechanism, times, step, tolerance=1e-6):
    """Against five-point central differences."""
    here, *around = (
        centrode.solve(mechanism, np.asarray(times) + k * step) for k in (0, -2, -1, 1, 2)
    )

    def check(read, rate, names, floor):
        exact = np.array([rate(here, name) for name in names])
        a, b, c, d = (np.array([read(motion, name) for name in names]) for motion in around)
        estimate = (a - 8 * b + 8 * c - d) / (12 * step)
        assert np.abs(exact - estimate).max() <= tolerance * max(np.abs(exact).max(), floor)
        return np.abs(exact).max()

    motion = centrode.Motion
    points, links = mechanism.point_names, mechanism.link_names
    speed = check(motion.position, motion.velocity, points, 1e-4 * mechanism.size / step)
    check(motion.velocity, motion.acceleration, points, 1e-3 * speed / step + 1e-12)
    omega = check(lambda m, name: np.radians(m.angle(name)), motion.omega, links, 1e-4 / step)
    check(motion.omega, motion.epsilon, links, 1e-3 * omega / step + 1e-9)


def root(equations, guess):
    """Newton's method with a difference Jacobian: an oracle that shares nothing with the solver."""
    x = np.array(guess, float)
    for _ in range(60):
        here = np.array(equations(*x))
        slopes = [
            (np.array(equations(*(x + 1e-6 * step))) - here) / 1e-6 for step in np.eye(len(x))
        ]
        x -= np.linalg.solve(np.transpose(slopes), here)
    assert np.abs(equations(*x)).max() < 1e-9
    return x


def turned(degrees):
    return np.exp(1j * np.radians(degrees))


def fault_case(name, /, **changes):
    """A file of tests/cases/faults, which a release once got wrong."""
    return {**read_source(FAULTS / f"{name}.toml").definition(), **changes}
