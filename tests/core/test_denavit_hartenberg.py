"""`[[dh]]` tables against the textbook's matrices, multiplied here, and against closed forms."""

import numpy as np
import pytest
from numpy import cos, sin
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.maths.quaternions import axes_of

TIMES = np.linspace(0, 3, 7)


def standard(a, alpha, d, theta):
    c, s, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return np.array(
        [[c, -s * ca, s * sa, a * c], [s, c * ca, -c * sa, a * s], [0, sa, ca, d], [0, 0, 0, 1]]
    )


def modified(a, alpha, d, theta):
    c, s, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return np.array(
        [[c, -s, 0, a], [s * ca, c * ca, -sa, -sa * d], [s * sa, c * sa, ca, ca * d], [0, 0, 0, 1]]
    )


def product(matrix, rows):
    found = np.eye(4)
    for a, alpha, d, theta in rows:
        found = found @ matrix(a, np.radians(alpha), d, np.radians(theta))
    return found


def table(rows, pairs="", **keys):
    rows = [dict(zip(("a", "alpha", "d", "theta"), row, strict=False)) for row in rows]
    for row, pair in zip(rows, pairs, strict=False):
        row.update(pair=pair, **({"lead": -40} if pair == "H" else {}))
    return {"rows": rows, **keys}


def solved(times=TIMES, **definition):
    return centrode.solve(centrode.build({"unit": "mm", **definition}), times=times)


def turn_of(motion, link, pair):
    """A link's angle against its carrier in a pair, from the drawn pose."""
    own, other = (
        axes_of(motion.rotation(name)) for name in (link, pair.links[pair.links[0] == link])
    )
    relative = other @ own.swapaxes(1, 2)
    skew = (relative - relative.swapaxes(1, 2))[:, [2, 0, 1], [1, 2, 0]] / 2
    return np.arctan2(skew @ pair.axis, (np.trace(relative, axis1=1, axis2=2) - 1) / 2)


PUMA = [
    (0, 90, 670, 10),
    (432, 0, 0, 40),
    (20, -90, 150, -70),
    (0, 90, 432, 0),
    (0, -90, 0, 30),
    (0, 0, 56, 0),
]
STANFORD = [
    (0, -90, 412, 0),
    (0, 90, 154, 60),
    (0, 0, 300, -90),
    (0, -90, 0, 0),
    (0, 90, 0, 20),
    (0, 0, 263, 0),
]
SCARA = [(400, 0, 300, 0), (250, 180, 0, 45), (0, 0, 80, 0)]
SKEW = [(30, 25, 40, 15), (50, -70, 10, 100), (20, 130, -35, -40), (45, 10, 5, 170)]


@pytest.mark.parametrize("matrix", [standard, modified])
@pytest.mark.parametrize(
    ("rows", "pairs"), [(PUMA, "RRRRRR"), (STANFORD, "RRPRRR"), (SCARA, "RRC"), (SKEW, "HPCH")]
)
def test_an_arm_is_the_product_of_its_matrices(rows, pairs, matrix):
    drives, rates = [], np.zeros((len(rows), 4))
    for n, pair in enumerate(pairs):
        if pair != "P":
            drives.append({"turn": f"link{n + 1}", "speed": 0.3 * n - 0.8})
            rates[n, 3] = np.degrees(0.3 * n - 0.8)
            rates[n, 2] = -40 * rates[n, 3] / 360 * (pair == "H")
        if pair in "PC":
            drives.append({"slide": f"link{n + 1}", "speed": 25})
            rates[n, 2] = 25
    dh = table(rows, pairs, convention=matrix.__name__, tool=[10, 20, 30])
    motion = solved(dh=dh, drive=drives)
    poses = np.array([product(matrix, rows + rates * time) for time in TIMES])
    assert_allclose(motion.position("P"), poses[:, :3] @ [10, 20, 30, 1], atol=1e-8)
    turned = axes_of(motion.rotation(f"link{len(rows)}")).swapaxes(1, 2)
    assert_allclose(turned @ poses[0, :3, :3], poses[:, :3, :3], atol=1e-10)


def test_a_base_is_placed_and_carried_and_its_links_take_more_points():
    motion = solved(
        points={"O": [5, 6, 7], "M": {"from": "J2", "toward": "P", "distance": 100}},
        links={"cart": {"points": ["O"]}, "link2": {"points": ["M"], "colour": "red"}},
        slider={"link": "cart", "axis": "z"},
        dh=table([(400, 0), (250, 0, 0, 90)], on="cart", origin="O", axis="x", x_axis=[1, 0, 1]),
        drive=[{"slide": "cart", "speed": 9}, {"turn": "link1", "speed": 1}, {"turn": "link2"}],
    )
    # The table's x, y and z are the sketch's z, −y and x.
    own = (400 + 100j) * np.exp(1j * TIMES)
    expected = np.stack([5 + 0 * TIMES, 6 - own.imag, 7 + 9 * TIMES + own.real], 1)
    assert_allclose(motion.position("M"), expected, atol=1e-9)
    assert motion.mechanism.links["link2"].colour


def test_a_second_table_goes_on_from_the_first():
    drives = [{"turn": f"link{n}", "speed": n} for n in (1, 2, 3)]
    rest = table(SCARA[1:], on="link1", origin="P", end="Q")
    parts = solved(dh=[table(SCARA[:1]), rest], drive=drives)
    whole = solved(dh=table(SCARA), drive=drives)
    assert_allclose(parts.position("Q"), whole.position("P"), atol=1e-9)


def bennett(alpha=40, beta=75, theta=(50,), b=None):
    b = b or 60 * sin(np.radians(beta)) / sin(np.radians(alpha))
    rows = [(60, alpha, 0), (b, beta, 0)] * 2
    return [(*row, *theta[n : n + 1]) for n, row in enumerate(rows)]


@pytest.mark.parametrize("theta", [(), (50,), (180,), (50, 150, -50, -150), (-120, 0, 0, 0)])
def test_bennetts_angles(theta):
    """tan(θ₁/2)·tan(θ₂/2) = sin((β + α)/2)/sin((β − α)/2)."""
    motion = solved(
        dh=table(bennett(theta=theta), closed=True), drive={"turn": "link1", "speed": 2}
    )
    rows, ratio = bennett(theta=()), sin(np.radians(57.5)) / sin(np.radians(17.5))
    for place, first in zip(
        motion.position("J3"), np.radians([*theta, 0][0]) + 2 * TIMES, strict=True
    ):
        second = 2 * np.arctan2(ratio * cos(first / 2), sin(first / 2))
        pose = product(standard, [(*rows[0], np.degrees(first)), (*rows[1], np.degrees(second))])
        assert_allclose(place, pose[:3, 3], atol=1e-7)


def test_the_last_joint_of_a_loop_is_driven_by_its_theta():
    """In Bennett's linkage θ₄ = −θ₂, and θ₁ follows from that."""
    dh = table(bennett(theta=(0, 0, 0, -140)), closed=True)
    motion = solved(dh=dh, drive={"turn": "link3", "speed": 0.5})
    second, ratio = np.radians(140) - 0.5 * TIMES, sin(np.radians(57.5)) / sin(np.radians(17.5))
    first = 2 * np.arctan(ratio / np.tan(second / 2))
    assert_allclose(motion.position("J2")[:, :2], 60 * np.c_[cos(first), sin(first)], atol=1e-7)


def test_a_modified_table_closes_too():
    rows = [(*bennett(theta=())[n - 1], *[50][n:]) for n in range(4)]
    drive = {"turn": "link1", "speed": 2}
    one = solved(dh=table(rows, closed=True, convention="Craig"), drive=drive)
    other = solved(dh=table(bennett(), closed=True), drive=drive)
    spans = (np.linalg.norm(m.position("J4") - m.position("J2"), axis=1) for m in (one, other))
    assert_allclose(*spans, atol=1e-7)


@pytest.mark.parametrize("first", [0, 30, 100])
def test_bricards_ring_turns_inside_out(first):
    """Six equal links at right angles: cos θ₁·cos θ₂ + cos θ₁ + cos θ₂ = 0, every other alike."""
    rows = [(100, 90 * (-1) ** n, 0, *[first][n:]) for n in range(6)]
    times = np.linspace(0, 0.3, 4)
    motion = solved(times, dh=table(rows, closed=True), drive={"turn": "link1", "speed": 0.5})
    at = np.array([motion.position(f"J{n}") for n in range(1, 7)])
    bars = (np.roll(at, -1, 0) - at) / 100
    c = (bars * np.roll(bars, 1, 0)).sum(-1)
    assert_allclose(c[0], cos(np.radians(first) + 0.5 * times), atol=1e-8)
    assert_allclose(c[0] * c[1] + c[0] + c[1], 0, atol=1e-7)
    assert_allclose(c[:4], c[2:], atol=1e-7)


@pytest.mark.parametrize("side", [1, -1])
def test_rough_angles_choose_the_assembly(side):
    rows = [
        (50, 0, 0, 0),
        (120, 0, 0, 120 * side),
        (100, 0, 0, 110 * side),
        (100, 0, 0, 140 * side),
    ]
    dh = table(rows, closed=True, x_axis="-x")
    motion = solved([0.0], dh=dh, drive={"turn": "link1", "speed": 1})
    # The crank points away from the other pivot, so the diagonal is 150.
    along = (120**2 + 150**2 - 100**2) / 300
    assert_allclose(motion.position("J3")[0], [along - 50, -side * (120**2 - along**2) ** 0.5, 0])


@pytest.mark.parametrize(("lengths", "pairs"), [((20, 40, 30, 50), "RCCC"), ((0,) * 4, "RRRR")])
def test_four_skew_axes_turn_as_a_spherical_four_bar(lengths, pairs):
    """The axes of the coupler's two pairs keep their angle, whatever the lengths."""
    rows = [(a, alpha) for a, alpha in zip(lengths, (30, 55, 45, 60), strict=True)]
    motion = solved(dh=table(rows, pairs, closed=True), drive={"turn": "link1", "speed": 2})
    last = motion.mechanism.pairs[3]
    assert last.links == ("link3", "ground")
    # The third axis goes round the fourth, which is fixed.
    drawn, turns = motion.mechanism.pairs[2].axis, turn_of(motion, "link3", last)
    k = last.axis
    third = [
        drawn * cos(t) + np.cross(k, drawn) * sin(t) + k * (k @ drawn) * (1 - cos(t)) for t in turns
    ]
    second = [standard(0, np.radians(30), 0, 2 * t)[:3, 2] for t in TIMES]
    assert_allclose(np.sum(np.multiply(second, third), 1), cos(np.radians(55)), atol=1e-9)
    assert np.ptp(turns) > 0.5


def test_a_loop_with_a_slider():
    """A slider-crank, whose guide is the last row."""
    rows = [(30, 0, 0, 20), (100, 0), (0, 90), (0, -90, 90, 0)]
    motion = solved(dh=table(rows, "RRRP", closed=True), drive={"turn": "link1", "speed": 2})
    angle = np.radians(20) + 2 * TIMES
    expected = 30 * sin(angle) + np.sqrt(100**2 - (30 * cos(angle)) ** 2)
    assert_allclose(motion.position("J3"), np.outer(expected, [0, 1, 0]), atol=1e-8)


@pytest.mark.parametrize("convention", [standard, modified])
@pytest.mark.parametrize("ground", ["ground", "link2"])
def test_the_reported_variables_close_the_loop(convention, ground):
    rows = [(20, 30, 10, 25), (40, 55), (30, 45), (50, 60)]
    dh = table(rows, "RCCC", closed=True, convention=convention.__name__)
    drive = {"turn": "link1", "speed": 0.5}
    mechanism = centrode.build({"dh": dh, "drive": drive, "ground": ground})
    for state in centrode.analyze(mechanism, times=[0, 0.4])["states"]:
        found = [(row["d"], row["theta"]) for row in state["dh"].values()]
        assert_allclose(found[0], [10, 25 + np.degrees(0.5 * state["time"])])
        whole = [(*row[:2], *variables) for row, variables in zip(rows, found, strict=True)]
        assert_allclose(product(convention, whole), np.eye(4), atol=1e-7)


TYPED = """
Unit = см
[[DH]]
Convention = Standard
End = Схват
[[DH.Rows]]
Link = плечо
A = 400 mm
α = 90°
θ = "π/6 rad"
[[DH.Rows]]
Pair = Prismatic
D = 12,5
[[Drive]]
turn = плечо
[[Drive]]
slide = link2
speed = 1
"""


def test_a_table_as_it_is_typed():
    place = centrode.solve(centrode.loads(TYPED), times=[2]).position("Схват")[0]
    assert_allclose(place, product(standard, [(40, 90, 0, 30), (0, 0, 14.5, 0)])[:3, 3], atol=1e-9)


def loop(rows):
    return {"dh": table(rows, closed=True), "drive": {"turn": "link1", "speed": 1}}


@pytest.mark.parametrize(
    ("definition", "place", "words"),
    [
        (loop(bennett(b=90.16)), (), r"ends are 0\.00\d+ mm apart.*formulas in place of rounded"),
        (loop(bennett(b=150)), (), "does not close.*check the dimensions"),
        (loop([(100, 0), (50, 0), (60, 0), (120, 0)]), (), r"110 mm apart.*try theta = \S+° at J1"),
        (loop([(10, 0)]), ("rows",), "at least two rows"),
        ({"dh": {"rows": []}}, ("rows",), "a row for each joint"),
        ({"dh": {"rows": [{"theta": "q1"}]}}, ("rows", 0, "theta"), "joint's variable"),
        ({"dh": {"rows": [{"alfa": 1}]}}, ("rows", 0, "alfa"), "alpha"),
        ({"dh": {"rows": [{"alpha": 1, "α": 1}]}}, ("rows", 0), "together"),
        ({"dh": {"rows": [{"lead": 1}]}}, ("rows", 0, "lead"), "for a screw"),
        ({"dh": {"rows": [{"pair": "ball"}]}}, ("rows", 0, "pair"), "sleeve"),
        ({"dh": {"rows": [{"link": "u"}, {"link": "u"}]}}, ("rows", 1, "link"), "already"),
        ({"dh": {"rows": [{"at": "A"}, {"at": "A"}]}}, ("rows", 1, "at"), "twice"),
        ({"dh": table(SCARA, closed=True, end="P")}, ("end",), "no end"),
        ({"dh": table(SCARA, x_axis="z")}, ("x_axis",), "across"),
        ({"dh": table(SCARA, on="cart")}, ("on",), "cart"),
        ({"dh": table(SCARA, origin="J2")}, ("origin",), "J2"),
        ({"dh": table(SCARA[:1], end="E"), "points": {"E": [0, 0, 1]}}, ("end",), "400, 0, 300"),
    ],
)
def test_refusals(definition, place, words):
    with pytest.raises(centrode.InputError, match=words) as caught:
        centrode.build({"unit": "mm", **definition})
    assert caught.value.place == ("dh", 0, *place)
