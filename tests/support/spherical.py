"""A solver that is not planar, for continuation to follow: the spherical four-bar. A link's pose
is the place of its pin and a unit quaternion."""

import math

import numpy as np

from centrode.kinematics_core.continuation.chain import Chain, Solution


class PlaceAndQuaternion:
    is_length = np.arange(7) < 3

    def angle_between(self, later, earlier):
        return 2 * np.arccos(np.clip(np.abs((later * earlier)[..., 3:].sum(-1)), 0, 1))

    def winding(self, later, earlier):
        return math.tau * ((later * earlier)[..., 3:].sum(-1) < 0)

    def wound(self, states, winding):
        """A whole turn changes a quaternion's sign."""
        sign = np.cos(winding / 2)[:, None, :, None]
        return np.where(self.is_length, states, sign * states)


class Arm:
    """A link that turns about an axis in the xz plane, with its pin at an arc from that axis."""

    def __init__(self, tilt, arc):
        self.axis = np.array([math.sin(tilt), 0, math.cos(tilt)])
        self.out, self.arc = np.array([math.cos(tilt), 0, -math.sin(tilt)]), arc

    def pin(self, angle):
        """With its two derivatives in the angle."""
        cos, sin, y = np.cos(angle)[:, None], np.sin(angle)[:, None], np.array([0, 1, 0])
        radius = math.sin(self.arc) * (cos * self.out + sin * y)
        tangent = math.sin(self.arc) * (cos * y - sin * self.out)
        return math.cos(self.arc) * self.axis + radius, tangent, -radius

    def states(self, angle, rate, second):
        cos, sin = np.cos(angle / 2)[:, None], np.sin(angle / 2)[:, None]
        turn, turning = np.hstack([cos, sin * self.axis]), np.hstack([-sin, cos * self.axis]) / 2
        q, q1, q2 = map(np.hstack, zip(self.pin(angle), (turn, turning, -turn / 4), strict=True))
        rate, second = (np.reshape(each, (-1, 1)) for each in (rate, second))
        return np.stack([q, q1 * rate, q2 * rate**2 + q1 * second], 1)

    def angle(self, poses):
        return 2 * np.arctan2(poses[:, 4:] @ self.axis, poses[:, 3])


def dot(a, b):
    return (a * b).sum(-1)


class SphericalFourBar(Chain):
    """The arcs of its four links are in degrees. The pins a and b keep a·b = cos(coupler)."""

    space, tolerance = PlaceAndQuaternion(), 1e-9
    link_names, grouping = ("crank", "rocker"), ((0,), (1,))

    def __init__(self, ground, crank, coupler, rocker):
        self.crank = Arm(0, math.radians(crank))
        self.rocker = Arm(math.radians(ground), math.radians(rocker))
        self.cosine = math.cos(math.radians(coupler))

    def poses(self, theta, psi):
        arms = (self.crank, theta), (self.rocker, psi)
        return np.array([arm.states(np.array([angle]), 0, 0)[0, 0] for arm, angle in arms])

    def solve(self, inputs, guess, signs):
        ((theta, theta1, theta2),) = inputs
        a, a1, a2 = self.crank.pin(theta)
        psi = self.rocker.angle(guess.pose(1))
        with np.errstate(all="ignore"):
            for _ in range(30):
                b, b1, _ = self.rocker.pin(psi)
                psi = psi - np.clip((dot(a, b) - self.cosine) / dot(a, b1), -0.3, 0.3)
            psi[np.abs(dot(a, self.rocker.pin(psi)[0]) - self.cosine) > 1e-14] = np.nan
            b, b1, b2 = self.rocker.pin(psi)
            psi1 = -dot(a1, b) * theta1 / dot(a, b1)
            bend = dot(a2, b) * theta1**2 + 2 * dot(a1, b1) * theta1 * psi1 + dot(a, b2) * psi1**2
            psi2 = -(bend + dot(a1, b) * theta2) / dot(a, b1)
        links = self.crank.states(theta, theta1, theta2), self.rocker.states(psi, psi1, psi2)
        return Solution(np.stack(links, 2), [1.0, 1.0], [1.0, np.abs(dot(a, b1))])

    def states(self, bodies, count):
        return bodies

    def bodies(self, states):
        return states

    def misfit(self, bodies, inputs):
        return float(np.abs(dot(bodies[:, 0, 0, :3], bodies[:, 0, 1, :3]) - self.cosine).max())
