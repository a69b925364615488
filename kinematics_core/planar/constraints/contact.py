"""Measures of the clearance from a curved outline, such as a cam's."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...maths.arrays import Values
from ...maths.plane import cross, dot
from ..geometry.cams import Profile
from ..geometry.curves import Sample
from .body import Bodies, difference
from .measures import Site, Travel, Wrench


def _frames(values: Values) -> Values:
    return np.atleast_1d(values)


@dataclass(frozen=True)
class PointClearance:
    """How far a point is outside a cam's curve, along its normal n. With v and a the point's
    motion as the cam sees it, d' = n·v and d'' = n·a + (n×v)²·κ/(1 + κd), for the
    clearance d and the curvature κ at the foot of the normal."""

    tip: Site
    centre: Site
    profile: Profile
    roller: float
    scale: float

    @property
    def links(self) -> tuple[int, ...]:
        return self.tip.link, self.centre.link

    def _touch(self, bodies: Bodies) -> tuple[Sample, Values, Values]:
        rotation = bodies[self.centre.link].rotation
        own = _frames(
            (self.tip.place(bodies) - self.centre.place(bodies)) * np.conj(rotation) * self.scale
        )
        at = self.profile.under_point(own, self.roller)
        return at, dot(own - at.place, at.normal), at.normal * rotation

    def linearise(self, bodies: Bodies) -> tuple[Values, list[Wrench]]:
        _, clearance, normal = self._touch(bodies)
        tip = self.tip.place(bodies)
        return clearance / self.scale, [
            Wrench(self.tip.link, tip, normal),
            Wrench(self.centre.link, tip, -normal),
        ]

    def rates(self, bodies: Bodies) -> tuple[Values, Values]:
        at, clearance, normal = self._touch(bodies)
        cam, (r, v, a) = (
            bodies[self.centre.link],
            difference(self.tip.at(bodies), self.centre.at(bodies)),
        )
        v = v - 1j * cam.omega * r
        a = a - (1j * cam.epsilon - cam.omega**2) * r - 2j * cam.omega * v
        bend = self.scale * at.turning / (at.speed + clearance * at.turning)
        return dot(v, normal), dot(a, normal) + bend * cross(normal, v) ** 2


@dataclass(frozen=True)
class FaceClearance:
    """How far a flat face is from a cam: its distance from the centre, less the support function
    h(α) of the normal's angle in the cam. There h' is the contact's offset and h'' = ρ − h,
    for the radius of curvature ρ. With the distance c, the clearance has the rates c' − h'·α' and
    c'' − h''·α'² − h'·α''."""

    face: Site
    normal: complex
    centre: Site
    profile: Profile
    scale: float

    @property
    def links(self) -> tuple[int, ...]:
        return self.face.link, self.centre.link

    def _touch(self, bodies: Bodies) -> tuple[Sample, Values]:
        normal = bodies[self.face.link].rotation * self.normal
        return self.profile.under_face(
            _frames(normal * np.conj(bodies[self.centre.link].rotation))
        ), normal

    def linearise(self, bodies: Bodies) -> tuple[Values, list[Wrench]]:
        at, normal = self._touch(bodies)
        contact = (
            self.centre.place(bodies) + bodies[self.centre.link].rotation * at.place / self.scale
        )
        wrenches = [
            Wrench(self.face.link, contact, normal),
            Wrench(self.centre.link, contact, -normal),
        ]
        return dot(self.face.place(bodies) - contact, normal), wrenches

    def rates(self, bodies: Bodies) -> tuple[Values, Values]:
        at, _ = self._touch(bodies)
        face, cam = bodies[self.face.link], bodies[self.centre.link]
        omega, epsilon = face.omega - cam.omega, face.epsilon - cam.epsilon
        first, second = Travel(self.centre, self.face, -self.normal).rates(bodies)
        slope = cross(at.normal, at.place) / self.scale
        bend = (at.speed / at.turning - dot(at.place, at.normal)) / self.scale
        return first - slope * omega, second - bend * omega**2 - slope * epsilon
