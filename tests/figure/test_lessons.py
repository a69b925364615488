"""Lessons, SVG figures and worked solutions."""

import html.parser
import re
import xml.etree.ElementTree as ET

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.export.handout import explain
from centrode.kinematics_core.export.svg import to_svg
from centrode.kinematics_core.figures import text
from centrode.kinematics_core.figures.compose import compose, compose_still
from centrode.kinematics_core.planar.editing.references import rename
from support.figures import drawn, figure_of
from support.mechanisms import example, z

SVG = "{http://www.w3.org/2000/svg}"


class Page(html.parser.HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.words = set(), ""
        self.feed(re.sub(r"<style>.*?</style>", "", source, flags=re.S))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        assert not {"src", "href"} & dict(attributes).keys()

    def handle_data(self, data):
        self.words += data


def first_seen(figure, key):
    return int(np.argmax(drawn(figure, key).shown))


def captions(figure):
    return " ".join(
        text.plain(each.text) for each in figure.drawn if each.key.startswith("caption:")
    )


def test_the_instant_centre_lesson_reveals_in_the_order_of_solving():
    figure = figure_of("offset-slider-crank", lesson="instant-centre", at=100)
    order = [
        "velocity:A",
        "perpendicular:rod:A",
        "perpendicular:rod:B",
        "instant_centre:rod:pointer",
        "velocity:B",
        "velocity:C",
    ]
    frames = [first_seen(figure, key) for key in order]
    assert frames == sorted(set(frames))
    pin = drawn(figure, "point:A").place
    assert np.degrees(np.angle(pin[frames])) == pytest.approx(100)
    assert np.ptp(pin[frames[-1] + 2 :].real) > 55
    marked = {frame for frame, _ in figure.timeline.marks}
    assert set(figure.timeline.starts[frames]) <= marked


@pytest.mark.parametrize("kind", ["velocity", "acceleration"])
@pytest.mark.parametrize(
    ("name", "sought"), [("crank-rocker", "B"), ("shaper", "A:lever"), ("scotch-yoke", "A:yoke")]
)
def test_a_polygon_lessons_two_lines_meet_at_the_point_they_then_reveal(kind, name, sought):
    figure = figure_of(name, lesson=f"{kind}-plan", at=40)
    frame = first_seen(figure, f"{kind}-plan:{sought}")
    lines = [each for each in figure.drawn if each.key.endswith(":line")]
    assert len(lines) == 2
    for line in lines:
        assert np.argmax(line.shown) < frame
        start, end = line.start[frame], line.end[frame]
        assert (
            abs(((drawn(figure, f"{kind}-plan:{sought}").end[frame] - start) / (end - start)).imag)
            < 1e-9
        )


def test_a_triad_is_said_to_be_solved_as_a_whole():
    for lesson in ("instant-centre", "velocity-plan"):
        assert "solved as a whole" in re.sub(
            " +", " ", captions(figure_of("shaper-on-rocker", lesson=lesson))
        )


def test_both_poles_bring_the_link_to_the_same_place_by_the_same_turn():
    figure = figure_of("crank-rocker", lesson="decomposition")
    ends = [drawn(figure, f"displacement:end:{point}").place for point in "AB"]
    ghosts = [drawn(figure, f"displacement:{number}:shift:link") for number in (0, 1)]
    assert ghosts[0].angle[-1] == pytest.approx(ghosts[1].angle[-1])
    assert abs(ghosts[0].angle[-1]) > 0.2
    for ghost in ghosts:
        corners = ghost.place[-1] + np.concatenate(ghost.lines) * np.exp(1j * ghost.angle[-1])
        assert max(np.abs(corners - end).min() for end in ends) < 1e-7
    assert first_seen(figure, "displacement:1:shift") > first_seen(figure, "displacement:0:turn")


def test_a_files_own_steps():
    steps = [
        {"play": 0.5, "caption": "Watch"},
        {"freeze": 200, "caption": "Стоп", "seconds": 2},
        {"hide": "names", "reveal": "projections", "caption": "Equal"},
        {"play": 1},
    ]
    figure = compose(
        centrode.build(example("offset-slider-crank", step=steps, view={"show": ["names"]})), 36
    )
    timeline, seen = figure.timeline, first_seen(figure, "projections:A:B:A")
    assert [name for _, name in timeline.marks][:2] == ["1. Watch", "2. Стоп"]
    assert np.degrees(np.angle(drawn(figure, "point:A").place[seen])) % 360 == pytest.approx(200)
    assert drawn(figure, "name:A").shown[0]
    assert not drawn(figure, "name:A").shown[seen:].any()
    assert 60 in np.diff(timeline.starts)
    with pytest.raises(centrode.MotionError, match="never at 5 m"):
        figure_of("ladder", lesson="velocity-plan", at=5)


def test_an_svg_arrow_starts_at_its_point_and_points_along_the_velocity():
    mechanism = centrode.load("offset-slider-crank")
    figure, motion = compose_still(mechanism, 0.4), centrode.solve(mechanism, 0.4)
    groups = {g.get("data-centrode"): g for g in ET.fromstring(to_svg(figure)).iter(f"{SVG}g")}
    corners = [
        complex(float(x), 100 - float(y))
        for x, y in re.findall(r"([-\d.]+),([-\d.]+)", groups["velocity:C"][0].get("d"))
    ]
    tail, velocity = (corners[0] + corners[-1]) / 2, z(motion.velocity("C"))[0]
    assert figure.frame.low + tail * figure.length_scale == pytest.approx(
        z(motion.position("C"))[0], abs=0.05
    )
    assert abs(np.angle((corners[3] - tail) / velocity)) < 0.01
    assert "".join(groups["value:velocity:C"].itertext()) == f"{abs(velocity):.1f}"


def test_the_worked_solution_reaches_the_books_numbers():
    words = Page(explain(centrode.load("offset-slider-crank"), 0)).words
    for result in (
        "AP = 108.6 cm",
        "BP = 88.3 cm",
        "150 / 108.6 = 1.38 rad/s, clockwise",
        "vB = ωrod · BP = 1.38 · 88.3 = 122 cm/s",
        "vC = 122 cm/s",
    ):
        assert result in words


@pytest.mark.parametrize(
    ("name", "phrase"),
    [
        ("crank-and-disc", "translates for the moment"),
        ("wheel-on-slope", "point of contact"),
        ("shaper-with-ram", "Coriolis"),
        ("engine-slider-crank", "at rest for the moment"),
    ],
)
def test_special_cases_are_said(name, phrase):
    assert phrase in Page(explain(centrode.load(name), 0)).words


@pytest.mark.parametrize(
    "name",
    ["crank-rocker", "shaper-with-ram", "roller-rod-slider", "jansen-leg", "two-sliders-two-rods"],
)
def test_the_arithmetic_that_is_printed_is_right(name):
    words = Page(explain(centrode.load(name), 0.01)).words
    sums = re.findall(r"= ((?:2 · )?[\d.]+²? [·/] [\d.]+) = ([\d.]+)", words)
    assert len(sums) > 5
    for work, result in sums:
        *factors, last = work.replace(" / ", " · /").split(" · ")
        product = np.prod([float(f.rstrip("²")) ** (1 + f.endswith("²")) for f in factors])
        value = product / float(last[1:]) if last.startswith("/") else product * float(last)
        assert value == pytest.approx(float(result), rel=0.015), work


def test_names_from_the_file_stay_text():
    definition = example(
        "offset-slider-crank", name="<script>alert(1)</script> & \x01", description="<img src=x>"
    )
    rename(definition, "rod", '"><b onclick=x>')
    rename(definition, "C", "<Ж&>")
    mechanism = centrode.build(definition)
    page = Page(explain(mechanism, 0))
    assert not {"script", "img", "b"} & page.tags
    assert '"><b onclick=x>' in page.words
    assert "<Ж&>" in "".join(ET.fromstring(to_svg(compose_still(mechanism, 0))).itertext())
