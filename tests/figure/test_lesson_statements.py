"""What a lesson says, against the motion and against what it draws while it says so."""

import itertools
import math
import re

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.figures.primitives import Arrow, Line
from support.differences import Differences, assert_close
from support.figures import Polygon, drawn, figure_of, keys, posed, seen, span, spelled, wording
from support.mechanisms import linkage
from support.quantities import SENSES, STATEMENT, assert_amount, quantities, worth
from support.specimens import BOTH_SENSES, RIDERS, specimen

DYADS = pytest.mark.parametrize(
    "name",
    ["crank-rocker", "offset-slider-crank", "shaper-with-ram", "curved-slot", "block-on-crank"],
)
POINT = r"[A-Z]\d?"
# Such as "ω = vA / AP = 150 / 108.6", where the numbers may be left out.
WORKING = re.compile(
    r"(\S+) = (2?)([^\s\d]\S*?)(²?) ([·/]) (\S+) = (?:(?:2 · )?([\d.]+)²? [·/] ([\d.]+))?"
)


def captions(figure):
    """Each caption with the frame at which it comes."""
    rows = keys(figure, "caption:")
    for _, lines in itertools.groupby(rows, lambda row: row.key.split(":")[1]):
        lines = list(lines)
        yield int(np.argmax(lines[0].shown)), "".join(spelled(line.text) for line in lines)


def lesson(name, sense, method, **view):
    """The figure, its captions, and the motion at the moment on which it rests."""
    figure, _ = specimen(name, sense, lesson=method, frames=6, **view)
    said = list(captions(figure))
    return figure, said, Differences(figure.mechanism, figure.timeline.times[said[0][0]])


def revealed(figure, frame, kind):
    """What a step adds to the polygon."""
    return [
        each.at(frame)
        for each in figure.drawn
        if isinstance(each, kind)
        and ":from:" in each.key
        and list(np.flatnonzero(seen(figure, each.key))[:1]) == [frame]
    ]


@BOTH_SENSES
@pytest.mark.parametrize("method", ["instant-centre", "velocity-plan", "acceleration-plan"])
@DYADS
def test_every_amount_and_every_sense_is_that_of_its_symbol(name, method, sense):
    figure, said, motion = lesson(name, sense, method)
    expected = quantities(motion, RIDERS.get(name))
    for link in {"coupler", "rod"} & set(figure.mechanism.link_names):
        for point in figure.mechanism.links[link].points:
            expected[f"{point}P"] = motion.point(point) - motion.centre(link), figure.mechanism.unit
    statements = [found for _, caption in said for found in STATEMENT.findall(caption)]
    assert len(statements) >= 3
    assert any(sense for *_, sense in statements)
    for statement in statements:
        assert_amount(*statement, expected)
    words = " ".join(caption for _, caption in said)
    length_unit = wording(figure, "scale:length:label").split()[1]
    assert {unit.partition("/")[0] for _, _, unit, _ in statements} <= {"rad", length_unit}
    workings = WORKING.findall(words)
    assert workings
    for result, twice, first, squared, operator, second, *numbers in workings:
        a, b, c = (abs(expected[symbol][0][0]) for symbol in (first, second, result))
        a_term = float(twice or 1) * a ** (1 + bool(squared))
        assert (a_term * b if operator == "·" else a_term / b) == pytest.approx(c, rel=1e-5)
        if all(numbers):
            # The numbers of a working are all in the unit of the lesson's lengths.
            units = [expected[symbol][1].partition("/")[0] for symbol in (first, second)]
            factors = [1 if unit == "rad" else worth(unit, length_unit) for unit in units]
            assert list(map(float, numbers)) == pytest.approx(np.multiply([a, b], factors), 6e-3)
    rates = re.findall(r"The angular (\w+) of the (\w+)[^:]*:\s+(\S+) =", words)
    assert rates
    for what, link, symbol in rates:
        assert symbol == {"velocity": "ω", "acceleration": "ε"}[what] + link


@BOTH_SENSES
@pytest.mark.parametrize(
    ("name", "link"),
    [("crank-rocker", "coupler"), ("offset-slider-crank", "rod"), ("shaper-with-ram", "rod")],
)
def test_the_directions_that_locate_a_centre_are_those_of_the_motion(name, link, sense):
    figure, said, motion = lesson(name, sense, "instant-centre")
    places = {p: motion.point(p)[0] for p in figure.mechanism.point_names}
    places["P"] = motion.centre(link)[0]
    words = " ".join(caption for _, caption in said)
    square = re.findall(f"({POINT}) moves at right angles to ({POINT})({POINT})", words)
    assert len(square) == 3
    for point, first, second in square:
        assert point in (first, second)
        assert (
            abs(math.cos(np.angle(motion.point(point, 1)[0] / (places[first] - places[second]))))
            < 1e-6
        )
    for turning, pivot in re.findall(f"The (\\w+) turns about ({POINT})", words):
        assert_close(motion.centre(turning), places[pivot], least=100)
    circling = re.findall(f"({POINT}) circles about ({POINT})", words)
    assert circling == [("B", "O2")] * (name == "crank-rocker")
    perpendiculars = [
        (frame, found[1])
        for frame, caption in said
        if (found := re.search(f"on the perpendicular (?:to v|at )({POINT})", caption))
    ]
    assert len(perpendiculars) == 2
    for frame, point in perpendiculars:
        assert np.argmax(seen(figure, f"perpendicular:{link}:{point}")) == frame


def test_at_a_dead_centre_the_rod_turns_about_the_piston():
    _, said, _ = lesson("engine-slider-crank", 1, "instant-centre")
    words = " ".join(caption for _, caption in said)
    assert "ωrod = vA / AP = 200 / 400 = 0.5 rad/s, clockwise" in words


@BOTH_SENSES
@pytest.mark.parametrize("kind", ["velocity", "acceleration"])
@DYADS
def test_sums_hold_as_vectors(name, kind, sense):
    _, said, motion = lesson(name, sense, f"{kind}-plan")
    vectors = {s: values[0] for s, (values, _) in quantities(motion, RIDERS.get(name)).items()}
    sums = re.findall(r"(\S+) = ([^=]*), as vectors", " ".join(caption for _, caption in said))
    assert sums
    for total, terms in sums:
        assert_close(sum(vectors[term] for term in terms.split(" + ")), vectors[total])


def direction_of(words, motion, sliding=None):
    """The line that words such as 'at right angles to AB' or 'along the guide' describe."""
    how, what = re.fullmatch("(at right angles to|parallel to|along) (.*)", words).groups()
    ends = re.fullmatch(f"({POINT})({POINT})", what)
    line = motion.point(ends[1]) - motion.point(ends[2]) if ends else sliding
    return line[0] * (1j if how == "at right angles to" else 1)


def assert_parallel(first, second):
    assert abs(math.sin(np.angle(first / second))) < 1e-6


@BOTH_SENSES
@pytest.mark.parametrize("turned", [False, True], ids=["plain", "turned"])
def test_the_drivers_velocity_is_drawn_as_its_caption_says(turned, sense):
    figure, said, motion = lesson("crank-rocker", sense, "velocity-plan", turn_plan=turned)
    frame, caption = said[0]
    found = re.search(r"draw vA (turned 90°, )?(.*?)\.", caption)
    assert bool(found[1]) == turned
    assert_parallel(span(figure, "velocity-plan:A")[frame], direction_of(found[2], motion))
    ladder = figure_of("ladder", lesson="velocity-plan", turn_plan=turned, frames=6)
    assert ("turned 90°" in next(captions(ladder))[1]) == turned


@BOTH_SENSES
@pytest.mark.parametrize(
    ("kind", "turned"), [("velocity", False), ("velocity", True), ("acceleration", True)]
)
@DYADS
def test_lines_run_as_their_captions_say(name, kind, turned, sense):
    """Only the velocity polygon heeds `turn_plan`."""
    figure, said, motion = lesson(name, sense, f"{kind}-plan", turn_plan=turned)
    polygon, lines, last = Polygon(figure, kind), 0, None
    for frame, caption in said:
        last = (revealed(figure, frame, Arrow) or [last])[-1]
        if not (found := re.match(r"Through (.*), draw a line (.*?)\.", caption)):
            continue
        (line,), lines = revealed(figure, frame, Line), lines + 1
        way = (line.end - line.start) / abs(line.end - line.start)
        through = start_of(polygon, frame, found[1], last)
        assert 0 < ((through - line.start) / (line.end - line.start)).real < 1
        assert abs(((through - line.start) / way).imag) < 1e-6
        point, *_, carrier = line.key.removesuffix(":line").split(":")[1:]
        sliding = None
        if " the " in found[2]:
            assert found[2].endswith("slot" if name == "curved-slot" else "guide")
            sliding = motion.seen_from(carrier, point, 1)
        assert_parallel(way, direction_of(found[2], motion, sliding))
    assert lines == (4 if name == "shaper-with-ram" else 2)


def start_of(polygon, frame, words, last):
    """The place that a caption names: the pole, an image, or an end of the last arrow."""
    if words.startswith("its"):
        return {"its tip": last.end, "its tail": last.start}[words]
    if words in "pπ":
        return np.broadcast_to(polygon.pole, len(polygon.scale))[frame]
    (particle,) = (key for key in polygon.arrows if polygon.name(key) == words)
    return polygon.arrows[particle].end[frame]


@BOTH_SENSES
@DYADS
def test_normal_and_coriolis_terms_are_drawn_where_and_how_their_captions_say(name, sense):
    figure, said, motion = lesson(name, sense, "acceleration-plan")
    polygon, terms, last = Polygon(figure, "acceleration"), [], None
    for frame, caption in said:
        if found := re.search(f"normal part toward ({POINT})", caption):
            arrow = next(each for each in revealed(figure, frame, Arrow) if each.key[-1] == "n")
            way = motion.point(found[1]) - motion.point(arrow.key.split(":")[1])
            assert "then the tangential part" in caption
        elif found := re.match(r"(From|Ending at) (.*?), draw the (normal|Coriolis) term", caption):
            (arrow,) = revealed(figure, frame, Arrow)
            joint = arrow.start if found[1] == "From" else arrow.end
            assert joint == pytest.approx(start_of(polygon, frame, found[2], last))
            if ends := re.search(f"directed from ({POINT}) to ({POINT})", caption):
                way = motion.point(ends[2]) - motion.point(ends[1])
            else:
                link = re.search(r"velocity turned 90° the way the (\w+) turns", caption)[1]
                sliding = motion.seen_from(link, RIDERS[name][0], 1)
                way = sliding * 1j * np.sign(motion.link(link, 1))
        else:
            continue
        assert abs(np.angle((arrow.end - arrow.start) / way[0])) < 1e-6
        terms.append((last := arrow).key[-1])
    assert terms.count("n") >= 2
    assert terms.count("c") == (name in RIDERS)


@BOTH_SENSES
@pytest.mark.parametrize(
    ("name", "link", "poles"),
    [
        ("crank-rocker", "coupler", "AB"),
        ("offset-slider-crank", "rod", "AB"),
        ("epicycloid", "wheel", "CM"),
    ],
)
def test_a_decomposition_says_and_draws_the_shift_and_the_turn_that_it_makes(
    name, link, poles, sense
):
    figure, said, motion = lesson(name, sense, "decomposition")
    before = np.array([motion.point(pole)[0] for pole in poles])
    after = np.array([drawn(figure, f"displacement:end:{pole}").place for pole in poles])
    # The dashed position is one that the link comes to.
    later = centrode.solve(figure.mechanism, motion.times + np.linspace(0, 1.5, 3001))
    places = np.array([later.position(pole) @ [1, 1j] for pole in poles])
    assert np.abs(places - after[:, None]).max(0).min() < 2e-3 * figure.mechanism.size
    turn = np.angle(np.diff(after) / np.diff(before))[0]
    words = " ".join(caption for _, caption in said)
    turns = re.findall(r"rotate about (\w):\s+Δφ = ([\d.]+)°, ([-a-z]+)", words)
    shifts = re.findall(r"(\w) as the pole[^=]*Δr\1 = ([\d.]+)", words)
    assert [pole for pole, *_ in turns] == [pole for pole, _ in shifts] == list(poles)
    for number, (_, angle, way) in enumerate(turns):
        key, shift = f"displacement:{number}", after[number] - before[number]
        assert SENSES[way] * float(angle) == pytest.approx(math.degrees(turn), rel=6e-3)
        assert float(shifts[number][1]) == pytest.approx(abs(shift), rel=6e-3)
        assert drawn(figure, f"{key}:shift").start == pytest.approx(before[number])
        assert span(figure, f"{key}:shift")[-1] == pytest.approx(shift)
        arm = before[1 - number] - before[number]
        assert span(figure, f"{key}:turn:from") == pytest.approx(arm)
        (arc,) = posed(drawn(figure, f"{key}:turn"), -1)
        assert_close(np.angle((arc[[0, -1]] - after[number]) / arm), [0, turn])
        label = drawn(figure, f"{key}:turn:label").at(-1)
        assert abs(label.place - arc[[0, -1]].mean()) < 10 * figure.length_scale


@pytest.mark.parametrize(("sense", "word"), [(1, "counter-clockwise"), (-1, "clockwise")])
def test_a_lone_crank_is_decomposed_the_way_that_it_is_driven(sense, word):
    crank = linkage({"O": 0, "A": 1 + 1j}, {"ground": "O", "crank": "OA"})
    _, said, _ = lesson(crank, sense, "decomposition")
    assert re.findall(r"°, ([-a-z]+)", " ".join(caption for _, caption in said)) == [word] * 2
