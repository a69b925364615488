"""What a generated mechanism's pairs demand, from its definition and from positions alone."""

import numpy as np
from numpy.testing import assert_allclose

import centrode
from support.mechanisms import turned, z


class Poses:
    """Each link's turn away from the sketch, which is an exact pose at time 0."""

    def __init__(self, definition, motion):
        self.motion, start = motion, centrode.solve(motion.mechanism, 0)
        self.sketch = {name: complex(*place) for name, place in definition["points"].items()}
        self.points = {name: link["points"] for name, link in definition["links"].items()}
        self.turns = {n: np.radians(motion.angle(n) - start.angle(n)) for n in self.points}

    def shift(self, point, link):
        """How far a point is from where it was drawn, for someone who rides on a link."""
        origin = self.points[link][0]
        arm = z(self.motion.position(point) - self.motion.position(origin))
        return arm * np.exp(-1j * self.turns[link]) - (self.sketch[point] - self.sketch[origin])

    def swing(self, point, pivot, link):
        """The arm from a pivot to a point as a multiple of the drawn one, seen from a link."""
        arm = self.sketch[point] - self.sketch[pivot]
        return 1 + (self.shift(point, link) - self.shift(pivot, link)) / arm

    def turn(self, link, against):
        return self.turns[link] - self.turns[against]


def assert_nil(values):
    assert_allclose(values, 0, atol=1e-7)


def assert_rolls(turn, swing, ratio):
    """A turn is `ratio` times the angle of a swing, whose whole turns do not show in one frame."""
    assert_nil(np.exp(1j * turn / ratio) - swing / np.abs(swing))


def assert_pairs_hold(definition, motion):
    poses = Poses(definition, motion)
    # A pin is a point of several links, so it is shared if each of them keeps its shape.
    for link, points in poses.points.items():
        for point in points:
            assert_nil(poses.shift(point, link))
    for point in poses.points["ground"]:
        assert_nil(z(motion.position(point)) - poses.sketch[point])
    for slider in definition["slider"]:
        rider = poses.points[slider["link"]][0]
        assert_nil((poses.shift(rider, slider["on"]) / turned(slider["angle"])).imag)
        assert_nil(poses.turn(slider["link"], slider["on"]))
    for slot in definition["slot"]:
        if "around" in slot:
            assert_nil(np.abs(poses.swing(slot["point"], slot["around"], slot["on"])) - 1)
        else:
            assert_nil((poses.shift(slot["point"], slot["on"]) / turned(slot["angle"])).imag)
    for roll in definition["roll"]:
        _assert_no_slip(poses, roll)
    for gear in definition["gear"]:
        # Willis: against the line of centres, the turns are inversely as the teeth.
        teeth = np.array(gear["teeth"]) * [1, -1 if gear["internal"] else 1]
        weighed = sum(n * poses.turns[link] for n, link in zip(teeth, gear["links"], strict=True))
        assert_rolls(weighed, poses.swing(*gear["centres"], "ground"), teeth.sum())


def _assert_no_slip(poses, roll):
    centre, carrier, radius = roll["centre"], roll["on"], roll["radius"]
    turn = poses.turn(roll["link"], carrier)
    if "around" in roll:
        # Inside a track of radius R, the wheel turns back (R − r) / r times as far as its arm.
        swing = poses.swing(centre, roll["around"], carrier)
        assert_nil(np.abs(swing) - 1)
        assert_rolls(
            turn, swing, -abs(poses.sketch[centre] - poses.sketch[roll["around"]]) / radius
        )
    else:
        assert_nil(poses.shift(centre, carrier) + radius * turn * turned(roll["angle"]))
