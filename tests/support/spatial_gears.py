"""Definitions of gear trains in space, with their axes where a textbook puts them."""

import math

import numpy as np

from support.spatial_cases import hinges, in_space


def on_fixed_axes(wheels, *gears):
    """`wheels` are {link: (centre, axis)}. A link's centre has its name in capitals, and the first
    link is driven."""
    points = {
        link.upper(): np.array(centre, float).tolist() for link, (centre, _) in wheels.items()
    }
    return in_space(
        points,
        {"ground": " ".join(points)} | {link: link.upper() for link in wheels},
        {"turn": next(iter(wheels)), "speed": 1},
        hinge=hinges(**{k.upper(): np.array(v[1], float).tolist() for k, v in wheels.items()}),
        gear=list(gears),
    )


def gear(first, second, teeth, **keys):
    centres = [first.upper(), second.upper()]
    return {"links": [first, second], "centres": centres, "teeth": list(teeth), **keys}


def leaning(degrees):
    """From z towards x."""
    return np.array([math.sin(math.radians(degrees)), 0, math.cos(math.radians(degrees))])


def bevel_pair(teeth, angle=90, senses=(1, 1), away=(150, 150), **keys):
    first, second = leaning(0), leaning(angle)
    wheels = {
        "a": (away[0] * first, senses[0] * first),
        "b": (away[1] * second, senses[1] * second),
    }
    return on_fixed_axes(wheels, gear("a", "b", teeth, **keys))


def worm_pair(teeth, angle=90, senses=(1, 1), distance=80, **keys):
    wheels = {
        "a": ([0, 0, 0], senses[0] * leaning(0)),
        "b": ([0, distance, 0], senses[1] * leaning(angle)),
    }
    return on_fixed_axes(wheels, gear("a", "b", teeth, **keys))


def spur_pair(teeth, distance=60, along=0, sense=1, **keys):
    axis, aside = leaning(40), leaning(130)
    wheels = {"a": ([0, 0, 0], axis), "b": (distance * aside + along * axis, sense * axis)}
    return on_fixed_axes(wheels, gear("a", "b", teeth, **keys))


def bevel_planetary(planets, teeth=(18, 12), module=4):
    """A carrier about z, whose planets roll between a fixed sun below and a free one above."""
    sun, planet = (module * count / 2 for count in teeth)
    around = [sun * np.exp(2j * math.pi * k / planets) for k in range(planets)]
    hubs = {f"P{k}": [float(at.real), float(at.imag), 0] for k, at in enumerate(around)}
    links = {"ground": "O GROUND SUN", "carrier": " ".join(["O", *hubs]), "sun": "SUN"}
    return in_space(
        {"O": [0, 0, 0], "GROUND": [0, 0, -planet], "SUN": [0, 0, planet], **hubs},
        links | {hub.lower(): hub for hub in hubs},
        {"turn": "carrier", "speed": 1},
        hinge=hinges(O="z", SUN="z", **hubs),
        gear=[
            gear(first, hub.lower(), teeth, axes=["z", place])
            for hub, place in hubs.items()
            for first in ("ground", "sun")
        ],
    )


def spur_planetary(planets, teeth=(12, 12, 36), module=4):
    """About y, with a fixed ring. Every other planet's hinge points the other way."""
    reach = module * (teeth[0] + teeth[1]) / 2
    hubs = {f"P{k}": (reach * leaning(360 * k / planets)).tolist() for k in range(planets)}
    links = {"ground": "O GROUND SUN", "carrier": " ".join(["O", *hubs]), "sun": "SUN"}
    axes = {hub: "-y" if k % 2 else "y" for k, hub in enumerate(hubs)}
    return in_space(
        {"O": [0, 30, 0], "GROUND": [0, 0, 0], "SUN": [0, 0, 0], **hubs},
        links | {hub.lower(): hub for hub in hubs},
        {"turn": "sun", "speed": 1},
        hinge=hinges(O="y", SUN="y", **axes),
        gear=[gear("sun", hub.lower(), teeth[:2]) for hub in hubs]
        + [gear(k.lower(), "ground", teeth[1:], internal=True, axes=[axes[k], "y"]) for k in hubs],
    )
