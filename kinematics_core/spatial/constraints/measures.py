"""What can be measured between bodies. Each function gives a jet, with the bodies' order."""

from __future__ import annotations

import numpy as np

from .body import Bodies, Site
from .jets import (
    Series,
    arctangent,
    cross,
    difference,
    dot,
    minus,
    plus,
    power,
    product,
    scaled,
    times,
)


def gap(first: Site, second: Site, bodies: Bodies) -> Series:
    """Between two points, or two directions."""
    return difference(first.at(bodies), second.at(bodies))


def travel(point: Site, origin: Site, direction: Site, bodies: Bodies) -> Series:
    """(p − o)·d."""
    return product(dot, gap(point, origin, bodies), direction.at(bodies))


def offset(point: Site, origin: Site, direction: Site, bodies: Bodies) -> Series:
    """(p − o) × d, whose length is the point's distance from the line."""
    return product(cross, gap(point, origin, bodies), direction.at(bodies))


def cosine(first: Site, second: Site, bodies: Bodies) -> Series:
    return product(dot, first.at(bodies), second.at(bodies))


def distance(first: Site, second: Site, bodies: Bodies) -> Series:
    between = gap(first, second, bodies)
    return power(product(dot, between, between), 0.5)


def bearing(vector: Series, x: Site, y: Site, bodies: Bodies) -> Series:
    """The angle of a vector in the plane of two square directions, from the first."""
    return arctangent(product(dot, vector, y.at(bodies)), product(dot, vector, x.at(bodies)))


def turn(mark: Site, x: Site, y: Site, bodies: Bodies) -> Series:
    """The bearing of a direction that is fixed in another link."""
    return bearing(mark.at(bodies), x, y, bodies)


def spin(axis: Site, bodies: Bodies) -> Series:
    """The rate ω·u of a link about its own direction u, and then ε·u, since u' is square to ω.
    No function of the pose has that rate, so the value is 0."""
    direction = axis.at(bodies)[0]
    return np.zeros((1, 1, 1)), *(dot(rate, direction) for rate in bodies[axis.link].angular)


def slip(centre: Site, axis: Site, radius: float, normal: Site, bodies: Bodies) -> Series:
    """The rate t·(v₁ − v₂) at which a rim slips along itself over a plane; the value is 0.

    The rim's tangent is t = a × n/|a × n|, at its point K = c − r·t × a that is nearest to the
    plane. K wanders over both bodies, so a body's velocity v there changes by a + ω × (K' − v).
    """
    along = product(cross, axis.at(bodies), normal.at(bodies))
    tangent = product(times, along, power(product(dot, along, along), -0.5))
    spoke = scaled(product(cross, tangent, axis.at(bodies)), radius)
    contact = difference(centre.at(bodies), spoke)
    wheel, plane = bodies[centre.link], bodies[normal.link]
    own, other = wheel.rates_at(contact[0]), plane.rates_at(contact[0])
    sliding = difference(own, other)
    rates = [dot(tangent[0], sliding[0])]
    if len(sliding) > 1:
        wandering = minus(
            cross(wheel.angular[0], minus(contact[1], own[0])),
            cross(plane.angular[0], minus(contact[1], other[0])),
        )
        rates.append(
            plus(dot(tangent[0], plus(sliding[1], wandering)), dot(tangent[1], sliding[0]))
        )
    return np.zeros((1, 1, 1)), *rates
