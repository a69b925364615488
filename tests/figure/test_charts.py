"""Plotted values, read back through each chart's own ticks and headings."""

import math
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.figures.compose import compose_still
from support.differences import Differences, assert_close
from support.figures import depths_outside, drawn, figure_of, keys, seen, spelled, wording
from support.mechanisms import edited, example, slider_crank
from support.specimens import BOTH_SENSES, specimen


def ticks_of(figure, key):
    ticks = keys(figure, f"{key}:tick:")
    assert len(ticks) > 1
    return np.array([t.place for t in ticks]), np.array([float(spelled(t.text)) for t in ticks])


def by_ticks(places, values, at):
    line = np.polyfit(places, values, 1)
    assert_close(np.polyval(line, places), values, 1e-9)
    return np.polyval(line, at)


def read(figure, chart, row, place):
    """The abscissa and the ordinate of a place. An angle is counted on past 360°."""
    places, values = ticks_of(figure, chart)
    if wording(figure, f"{chart}:axis") == "φ, °":
        values = values[0] + np.append(0, np.diff(values) % 360).cumsum()
    across = by_ticks(places.real, values, place.real)
    places, values = ticks_of(figure, f"{chart}:{row}")
    factor = re.search(r", ([\d.]+) ", wording(figure, f"{chart}:{row}:title"))
    return across, by_ticks(places.imag, values, place.imag) * float(factor[1] if factor else 1)


def assert_chart(figure, target, abscissa, rows):
    """`rows` has the values for each heading."""
    chart = f"chart:{target}"
    for row, (heading, values) in enumerate(rows.items()):
        key = f"{chart}:{row}"
        assert wording(figure, f"{key}:title") == heading
        assert seen(figure, f"{key}:now").all()
        now = drawn(figure, f"{key}:now").place
        assert_close(read(figure, chart, row, now)[0], abscissa, 1e-4)
        assert_close(read(figure, chart, row, now)[1], values, 1e-4)
        assert_allclose(drawn(figure, f"{key}:cursor").start.real, now.real)
        assert np.abs(depths_outside(now, drawn(figure, key).lines)).max() < 0.1


@BOTH_SENSES
@pytest.mark.parametrize(
    ("name", "link"),
    [("crank-rocker", "rocker"), ("shaper-with-ram", "rod"), ("epicycloid", "wheel")],
)
def test_a_links_charts_are_its_angle_and_its_rates(name, link, sense):
    figure, motion = specimen(name, sense, f"charts:{link}")
    rows = {
        f"φ{link}, °": np.degrees(motion.link(link)),
        f"ω{link}, rad/s": motion.link(link, 1),
        f"ε{link}, rad/s²": motion.link(link, 2),
    }
    assert wording(figure, f"chart:{link}:axis") == "t, s"
    assert_chart(figure, link, motion.times, rows)


def fine_path(motion, point):
    times = np.linspace(0, 3, 3001)
    return times, Differences(motion.mechanism, times).point(point)


@BOTH_SENSES
@pytest.mark.parametrize("against", ["time", "travel"])
@pytest.mark.parametrize(
    ("source", "point", "guide", "unit"),
    [
        ("offset-slider-crank", "B", 0, "cm"),
        (edited(example("offset-slider-crank"), ["slider", 0, "angle"], 190), "B", 190, "cm"),
        ("wheel-on-slope", "C", -10, "cm"),
    ],
    ids=["rightward guide", "leftward guide", "no guide"],
)
def test_a_straight_path_is_charted_along_its_guide(source, point, guide, unit, against, sense):
    figure, motion = specimen(source, sense, f"charts:{point}", chart_against=against)
    way = np.exp(1j * math.radians(guide))
    s, v, a = ((motion.point(point, order) / way).real for order in range(3))
    s -= (fine_path(motion, point)[1] / way).real.min()
    rows = {f"s{point}, {unit}": s, f"v{point}, {unit}/s": v, f"a{point}, {unit}/s²": a}
    if against == "travel":
        assert wording(figure, f"chart:{point}:axis") == f"s{point}, {unit}"
        del rows[f"s{point}, {unit}"]
    assert_chart(figure, point, s if against == "travel" else motion.times, rows)


@BOTH_SENSES
def test_a_curved_path_is_charted_by_its_arc(sense):
    figure, motion = specimen("crank-rocker", sense, "charts:C")
    times, path = fine_path(motion, "C")
    speed = np.abs(motion.point("C", 1))
    rows = {
        "sC, mm": np.interp(motion.times, times, np.append(0, np.abs(np.diff(path)).cumsum())),
        "vC, mm/s": speed,
        "aC^τ, mm/s²": (motion.point("C", 2) * motion.point("C", 1).conj()).real / speed,
    }
    assert_chart(figure, "C", motion.times, rows)


@BOTH_SENSES
def test_a_yokes_charts_against_a_steady_crank_are_sines(sense):
    definition = edited(example("scotch-yoke"), ["drive", 0, "rpm"], 300 * sense)
    figure = figure_of(edited(definition, ["drive", 0, "start"], 40), "charts:Y")
    omega = 10 * math.pi * sense
    angle = math.radians(40) + omega * figure.timeline.times
    rows = {
        "sY, mm": 150 * (1 + np.cos(angle)),
        "vY, m/s": -0.15 * omega * np.sin(angle),
        "aY, m/s²": -0.15 * omega**2 * np.cos(angle),
    }
    first = read(figure, "chart:Y", 0, drawn(figure, "chart:Y:0:now").place[0])[0]
    assert first % 360 == pytest.approx(40)
    assert_chart(figure, "Y", first + np.degrees(angle) - 40, rows)


@BOTH_SENSES
def test_a_steady_travel_is_the_abscissa_in_the_files_unit(sense):
    definition = edited(example("wheel-on-slope"), ["drive", 0, "speed"], 90 * sense)
    figure = figure_of(definition, "charts:wheel", duration=2, chart_quantities=["velocity"])
    assert wording(figure, "chart:wheel:axis") == "s, cm"
    assert_chart(figure, "wheel", 90 * sense * figure.timeline.times, {"ωwheel, rad/s": -2 * sense})


def test_a_still_of_a_later_cycle_has_its_cursor_at_the_same_phase():
    view = {"show": ["charts:Y"], "chart_against": "time"}
    figure = compose_still(centrode.build(example("scotch-yoke", view=view)), 3 * 0.2 + 0.03)
    time, travel = read(figure, "chart:Y", 0, drawn(figure, "chart:Y:0:now").place[0])
    assert (time, travel) == pytest.approx((0.03, 150 * (1 + math.cos(0.3 * math.pi))))


def test_only_the_chosen_quantities_are_charted_and_in_their_order():
    chosen = ["acceleration", "position"]
    figure, motion = specimen(slider_crank(1, 3), 1, "charts:rod", chart_quantities=chosen)
    rows = {"εrod, rad/s²": motion.link("rod", 2), "φrod, °": np.degrees(motion.link("rod"))}
    assert_chart(figure, "rod", motion.times, rows)
    assert not keys(figure, "chart:rod:2")


@BOTH_SENSES
def test_a_wheels_mark_is_at_its_diameter_and_the_speed_of_its_rim(sense):
    figure, motion = specimen("open-belt", sense, "speed-rays")
    for number, (link, diameter, rim) in enumerate((("driver", 100, "A"), ("driven", 200, "B"))):
        key = f"speed-rays:wheel:{number}"
        across, up = read(figure, "speed-rays", 0, drawn(figure, key).place)
        assert wording(figure, f"{key}:label") == link
        assert_close(across, diameter)
        assert_close(up, np.abs(motion.point(rim, 1)))


def test_each_ray_has_the_slope_of_its_speed_and_the_steps_keep_under_one_limit():
    speeds = np.array([100, 140, 200, 280])
    figure = figure_of("spindle-speeds", "speed-rays", spindle_speeds=speeds.tolist())
    for number, rpm in enumerate(speeds):
        key = f"speed-rays:ray:{number}"
        diameters, rim_speeds = read(figure, "speed-rays", 0, drawn(figure, key).lines[0])
        assert wording(figure, f"{key}:label").split()[0] == str(rpm)
        assert_close(rim_speeds, math.pi * diameters * rpm / 60)
    diameters, rim_speeds = read(
        figure, "speed-rays", 0, drawn(figure, "speed-rays:steps").lines[0]
    )
    assert_close(60 * rim_speeds / (math.pi * diameters), np.repeat(speeds[::-1], 2)[1:])
    assert_close(rim_speeds[::2], rim_speeds.max())
    assert_close(diameters[1::2], diameters[:-1:2])
