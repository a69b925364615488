"""The drawing tool's typing, snapping and picking: each drawing is the mechanism that was meant."""

import cmath
import math

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.errors import InputError, MotionError
from centrode.kinematics_core.figures.drawing_sheet import blank_sheet, sheet_to_show
from centrode.kinematics_core.planar.editing.chains import Chain
from centrode.kinematics_core.planar.editing.entry import Entry
from centrode.kinematics_core.planar.editing.sketcher import Sketcher
from centrode.kinematics_core.planar.editing.snapping import Pointer
from centrode.kinematics_core.reading.writing import dumps
from centrode.kinematics_core.sources import example_source

KEYS = {"G": "ground", "S": "slider", "s": "ground_slider", "D": "drive", "W": "wheel", "R": "turn"}
TIMES = np.linspace(0, 6, 13)


def typed(text, entry=None):
    entry = entry or Entry()
    for letter in text:
        entry = entry.typed(letter) or entry
    return entry


class Sheet:
    """Half a millimetre to the pixel, as a new sheet is."""

    def __init__(self, tables=None):
        self.sketcher, self.said = Sketcher(tables or {"unit": "mm"}), []

    def pointer(self, at, **options):
        over = next((p for p, place in self.sketch.items() if abs(place - at) < 7), "")
        return Pointer(complex(at), 0.5, 2.0, over, **options)

    def aim(self, at, text="", **options):
        return self.sketcher.aim(self.pointer(at, **options), typed(text))

    def do(self, action, at, text=""):
        entry = typed(text, self.sketcher.blank_entry())
        self.sketcher, step = self.sketcher.after(action, self.pointer(at), entry)
        self.said.append(step.words)
        return self

    def click(self, *places, text="", shift=False):
        for at in places:
            self.do("extend" if shift else "click", at, text)
        return self

    def press(self, keys, at=999 + 999j):
        for key in keys:
            self.do(KEYS[key], at)
        return self

    def end(self):
        self.sketcher = Sketcher(self.tables, Chain())
        return self

    sketch = property(lambda self: self.sketcher.mechanism.sketch)
    tables = property(lambda self: self.sketcher.tables)
    links = property(lambda self: {n: t.get("points") for n, t in self.tables["links"].items()})

    def paths(self, points):
        motion = centrode.solve(centrode.loads(dumps(self.tables)), times=TIMES)
        return [motion.position(point) @ [1, 1j] for point in points]


def crank(pivot=0j, pin=20 + 36j):
    return Sheet().click(pivot).press("G").click(pin).press("D", pivot)


@pytest.mark.parametrize(
    ("keys", "values"),
    [
        ("40\t60", (40, 60)),
        ("2,5\t-.5", (2.5, -0.5)),
        ("\t30-", (None, -30)),
        ("1.2.3x", (1.23, None)),
        ("12\t3\b\b\b", (1, None)),
        ("--7\t\t1", (71, None)),
        ("-\t.", (None, None)),
    ],
)
def test_keys_become_numbers(keys, values):
    assert typed(keys).values == values


def test_a_key_that_is_no_part_of_a_number_is_left_to_the_tool():
    assert [Entry().typed(key) for key in ("g", "", "\b")] == [None] * 3


def test_angles_snap_gently_and_can_be_left_alone():
    sheet = Sheet().click(20 + 30j)

    def angle(degrees, length=100, **options):
        place = sheet.aim(20 + 30j + cmath.rect(length, math.radians(degrees)), **options).place
        return math.degrees(cmath.phase(place - 20 - 30j))

    assert [angle(46), angle(-149)] == pytest.approx([45, -150])
    for loose in (angle(49) - 3, angle(46, 300), angle(46.3, snaps_angles=False)):
        assert 45.5 < loose < 47


def test_a_point_lines_up_with_others_unless_snapping_is_off():
    sheet = Sheet().click(-101 - 61j, text="-101\t-61").click(-70 + 23j, text="91\t70").end()
    x = sheet.sketch["B"].real
    assert sheet.aim(120.4 - 59j).place == 120 - 61j
    assert sheet.aim(x + 2 - 59j).place == pytest.approx(x - 61j)
    assert sheet.aim(120.4 - 58.2j, snaps=False).place == 120 - 58j


def test_a_typed_slider_crank_is_exact_and_in_line():
    sheet = Sheet().click(77j, text="0\t0").press("G").click(77j, text="40\t60")
    sheet.click(120 + 2j, text="140").press("S").press("D", 0)
    assert sheet.tables["links"]["link2"]["lengths"] == {"B-C": 140}
    phi = math.radians(60) + TIMES
    x = 40 * np.cos(phi) + np.sqrt(140**2 - (40 * np.sin(phi)) ** 2)
    assert sheet.paths("C")[0] == pytest.approx(x, abs=1e-8)


def test_a_four_bar_is_typed_from_its_frame_and_closed_on_a_pivot():
    sheet = Sheet().click(0).press("G").click(77j, text="100\t0").press("G").click(0)
    sheet.click(77j, text="40\t90").click(110 + 70j, text="120").click(100, text="80")
    assert sorted(sheet.links.values()) == [["A", "B"], ["A", "C"], ["C", "D"], ["D", "B"]]
    drawn = sheet.sketch
    assert (abs(drawn["D"] - drawn["C"]), abs(drawn["D"] - 100)) == pytest.approx((120, 80))
    assert drawn["D"].imag > 0
    c, d = sheet.press("D", 0).paths("CD")
    errors = np.abs([c, d - c, d - 100]).T - [40, 120, 80]
    assert errors == pytest.approx(0, abs=1e-8)


def test_a_typed_length_or_coordinate_gives_a_drawing_its_size_but_an_angle_does_not():
    sheet = Sheet().click(77j, text="0\t0").click(50 + 50j, text="\t30")
    assert not sheet.sketcher.is_sized
    assert sheet.click(99, text="40").click(-99).sketcher.is_sized
    assert Sheet().click(0, text="\t25").sketcher.is_sized


def test_no_link_has_a_length_of_zero_or_less():
    for text in ("0", "-5\t30"):
        with pytest.raises(InputError, match="more than 0"):
            Sheet().click(0).click(50, text=text)


def four_bar():
    return crank().click(130 + 90j, 150).press("G").end()


def test_a_point_on_a_bar_is_that_links_and_stays_on_its_line():
    sheet = four_bar().click(50 + 53j)
    assert sheet.said[-1] == "a point on the line of link2"
    sheet.tables["links"]["link2"]["lengths"] = {"B-C": 135}
    b, c, e = sheet.paths("BCE")
    assert ((e - b) / (c - b)).imag == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("way", ["shift", "triangle"])
def test_a_coupler_point_makes_a_plate_which_takes_further_points(way):
    sheet = four_bar().click(20 + 36j).click(50 + 120j, shift=way == "shift")
    if way == "triangle":
        sheet.click(130 + 90j)
    sheet.end().click(66 + 86j)
    assert len(sheet.links) == 4
    assert sheet.links["link2"] == ["B", "C", "E", "F"]
    b, c, f = sheet.paths("BCF")
    assert np.ptp(np.abs([f - b, f - c]), axis=1) == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(
    ("pin", "angle"),
    [(150, 0), (140 + 62j, 0), (-150 - 24j, 0), (24 + 170j, 90), (120 + 120j, 45)],
)
def test_a_guide_is_level_or_plumb_or_else_through_the_pivot(pin, angle):
    sheet = crank().click(pin).press("S")
    start = sheet.sketch["C"]
    (path,) = sheet.paths("C")
    along = (path - start) / cmath.rect(1, math.radians(angle))
    assert along.imag == pytest.approx(0, abs=1e-6)
    assert np.ptp(along.real) > 75


def test_a_guide_is_turned_by_the_same_key_or_by_an_angle():
    sheet, angles = crank().click(140 + 70j), []
    for _ in range(4):
        angles.append(sheet.press("S").tables["slider"][0]["angle"])
    assert angles == pytest.approx([0, 90, math.degrees(cmath.phase(sheet.sketch["C"])), 0])
    assert sheet.press("R").click(0, text="-12,5").tables["slider"] == [
        {"link": "block", "angle": -12.5}
    ]
    assert sheet.press("R").click(sheet.sketch["C"] + 100 + 59j).tables["slider"][0]["angle"] == 30


def test_a_ladder_stands_on_the_floor_and_leans_on_the_wall():
    sheet = Sheet().click(90j).click(120).press("S", 90j).press("S", 120)
    assert [table["angle"] for table in sheet.tables["slider"]] == [90, 0]


def slotted_lever(way):
    sheet = crank(0j, 30 + 40j).end().click(-100j).press("G")
    if way == "to the pin":
        sheet.click(30 + 40j)
    elif way == "by the pin":
        sheet.click(30 + 40j).click(51 + 138j, shift=True)
    elif way == "typed":
        sheet.click(30 + 40j, text="240")
    else:
        sheet.click({"through": 50 + 130j, "near": 62 + 130j}[way])
    return sheet.press("S", 30 + 40j)


@pytest.mark.parametrize("way", ["through", "near", "typed", "to the pin", "by the pin"])
def test_the_quick_return_however_its_lever_is_drawn(way):
    sheet = slotted_lever(way)
    assert sheet.said[-1] == "a slider on link2"
    assert sheet.links["link2"] == ["C", "D"]
    assert ((sheet.sketch["D"] + 100j) / (30 + 140j)).imag == pytest.approx(0, abs=1e-10)
    pin = (30 + 40j) * np.exp(1j * TIMES)
    assert np.angle(sheet.paths("D")[0] + 100j) == pytest.approx(np.angle(pin + 100j))
    with pytest.raises(InputError, match="B slides on link2 already"):
        sheet.press("S", 30 + 40j)


@pytest.mark.parametrize("ram", [150 + 150j, -40 + 160j, 2 + 150j])
def test_a_shapers_ram_is_level(ram):
    sheet = slotted_lever("typed").click(ram).press("S")
    (path,) = sheet.paths("E")
    assert path.imag == pytest.approx(sheet.sketch["E"].imag)


def test_a_rigid_triangle_on_the_way_to_a_mechanism_is_said_to_be_locked():
    sheet = Sheet().click(0).press("G").click(30 + 40j, -100j).press("G")
    with pytest.raises(MotionError, match=r"0 degrees of freedom and 0 drives\. Locked: link1 and"):
        sheet.paths("B")


def test_a_scotch_yoke():
    sheet = crank(0j, 30 + 40j).end().click(30 - 80j, 30 + 80j).click(160 + 80j, shift=True).end()
    sheet.press("S", 30 + 40j).press("S", 100 + 80j)
    assert sheet.paths("C")[0] == pytest.approx(((30 + 40j) * np.exp(1j * TIMES)).real - 80j)


def test_a_point_near_a_rim_is_on_it_and_draws_a_cycloid():
    sheet = Sheet().click(50j).press("W").click(0, text="50").end().press("D", 50j)
    sheet.click(1 + 103j)
    assert sheet.said[-1] == "a point on the rim of wheel"
    sheet.click(200 + 70j).press("S").end().click(20 + 30j)
    assert sheet.links["wheel"] == ["A", "B", "D"]
    b, c = sheet.paths("BC")
    assert b == pytest.approx(50j - 50 * TIMES + 50j * np.exp(1j * TIMES))
    assert c.imag == pytest.approx(sheet.sketch["C"].imag)


def test_a_point_in_a_gear_is_the_gears_but_one_inside_a_ring_is_not():
    sheet = Sheet(example_source("internal-gears").definition())
    pinion, ring = sorted(sheet.sketcher.mechanism.wheels, key=lambda wheel: wheel.radius)
    hub, middle = sheet.sketch[pinion.centre], sheet.sketch[ring.centre]
    away = (middle - hub) / abs(middle - hub)
    assert sheet.aim(hub + 0.5j * away * pinion.radius).spot.link == pinion.link
    assert sheet.aim(middle + 0.7 * away * ring.radius).spot is None
    assert sheet.aim(middle + away * (ring.radius + 1)).spot.link == ring.link


@pytest.mark.parametrize("length", ["0.04", "5000"])
def test_a_length_far_off_the_scale_gets_a_sheet_that_shows_it(length):
    frame = blank_sheet("mm")
    sheet = Sheet().click(0).click(77j, text=f"{length}\t30")
    shown = sheet_to_show(sheet.sketcher.mechanism, frame, frame)
    assert shown.holds(np.array(list(sheet.sketch.values()))).all()
    assert 3 < shown.height / float(length) < 10
    assert shown.width / shown.height == pytest.approx(16 / 9)
    assert sheet_to_show(sheet.sketcher.mechanism, shown, shown) is None


def two_pivots():
    sheet = Sheet().click(0).press("G").end().click(100).press("G").end()
    return sheet.press("W", 0).click(50j, text="25").press("D", 0).press("W", 100)


@pytest.mark.parametrize(("at", "text"), [(100 + 72j, ""), (999, "75")])
def test_a_wheel_that_touches_another_on_a_pivot_rolls_on_it(at, text):
    sheet = two_pivots().click(at, text=text)
    motion = centrode.solve(centrode.loads(dumps(sheet.tables)), times=TIMES)
    assert motion.omega("wheel2") == pytest.approx(-25 / 75 * motion.omega("wheel"))


def test_a_wheel_that_is_clear_of_the_other_does_not():
    assert "roll" not in two_pivots().click(100 + 72j, text="72").tables


def test_a_wheel_on_a_bar_gets_a_sheet_that_it_fills():
    sheet = Sheet().click(0).press("S").click(900).press("W").click(0, text="300")
    frame = sheet_to_show(sheet.sketcher.mechanism, blank_sheet("mm"), blank_sheet("mm"))
    assert 1200 < frame.width < 3 * 1200
