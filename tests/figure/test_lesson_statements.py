"""What a lesson says, against the motion and against what it draws while it says so."""

import html
import itertools
import math
import re

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.figure.lessons.handout import explain
from centrode.kinematics_core.figure.primitives import Arrow, Line
from support.differences import Differences, assert_close
from support.figures import Polygon, drawn, keys, posed, seen, span, spelled
from support.mechanisms import linkage
from support.quantities import quantities
from support.specimens import BOTH_SENSES, RIDERS, specimen, unsteady

DYADS = pytest.mark.parametrize(
    "name",
    ["crank-rocker", "offset-slider-crank", "shaper-with-ram", "curved-slot", "block-on-crank"],
)
SENSES = {"counter-clockwise": 1, "clockwise": -1}
POINT = r"[A-Z]\d?"
# A symbol, perhaps some working, and an amount with its unit and perhaps its sense.
STATEMENT = re.compile(
    r"([^\s=,;]+) = (?:[^;,]* = )?([\d.]+) (rad/s²?|[cm]?m(?:/s²?)?)(?:, ([-a-z]*clockwise))?"
)


def captions(figure):
    """Each caption with the frame at which it comes."""
    rows = keys(figure, "caption:")
    for _, lines in itertools.groupby(rows, lambda row: row.key.split(":")[1]):
        lines = list(lines)
        yield int(np.argmax(lines[0].shown)), "".join(spelled(line.text) for line in lines)


def lesson(name, sense, method):
    """The figure, its captions, and the motion at the moment on which it rests."""
    figure, _ = specimen(name, sense, lesson=method, frames=6)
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


def assert_amount(symbol, amount, unit, sense, expected):
    (value,), its_unit = expected[symbol]
    assert unit == its_unit, symbol
    assert float(amount) == pytest.approx(abs(value), rel=6e-3, abs=1e-6), symbol
    if unit.startswith("rad") and float(amount):
        assert SENSES[sense] == np.sign(value), symbol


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
    # In "ω = v / AP = 150 / 108.6", each number is that of the symbol above it.
    workings = [
        found
        for _, caption in said
        for found in re.findall(r"= (\S+?)²? [·/] (\S+) = ([\d.]+)²? [·/] ([\d.]+) =", caption)
    ]
    assert workings
    for *symbols, first, second in workings:
        for symbol, number in zip(symbols, (first, second), strict=True):
            assert float(number) == pytest.approx(abs(expected[symbol][0][0]), rel=6e-3), symbol


@BOTH_SENSES
@pytest.mark.parametrize("kind", ["velocity", "acceleration"])
@DYADS
def test_sums_hold_as_vectors_and_lines_run_as_their_captions_say(name, kind, sense):
    figure, said, motion = lesson(name, sense, f"{kind}-plan")
    vectors = {s: values[0] for s, (values, _) in quantities(motion, RIDERS.get(name)).items()}
    sums = re.findall(r"(\S+) = ([^=]*), as vectors", " ".join(caption for _, caption in said))
    assert sums
    for total, terms in sums:
        assert_close(sum(vectors[term] for term in terms.split(" + ")), vectors[total])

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
        if ends := re.fullmatch(f"at right angles to ({POINT})({POINT})", found[2]):
            across = motion.point(ends[1]) - motion.point(ends[2])
        else:
            assert found[2] == ("along the slot" if name == "curved-slot" else "along the guide")
            point, *_, carrier = line.key.removesuffix(":line").split(":")[1:]
            across = 1j * motion.seen_from(carrier, point, 1)
        assert abs(math.cos(np.angle(across[0] / way))) < 1e-6
    assert lines == (4 if name == "shaper-with-ram" else 2)


def start_of(polygon, frame, words, last):
    """The place that a caption names: the pole, an image, or an end of the last arrow."""
    if words.startswith("its"):
        return {"its tip": last.end, "its tail": last.start}[words]
    if words in "pπ":
        return np.broadcast_to(polygon.pole, len(polygon.scale))[frame]
    (spot,) = (key for key in polygon.arrows if polygon.name(key) == words)
    return polygon.arrows[spot].end[frame]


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


@pytest.mark.parametrize(("sense", "word"), [(1, "counter-clockwise"), (-1, "clockwise")])
def test_a_lone_crank_is_decomposed_the_way_that_it_is_driven(sense, word):
    crank = linkage({"O": 0, "A": 1 + 1j}, {"ground": "O", "crank": "OA"})
    _, said, _ = lesson(crank, sense, "decomposition")
    assert re.findall(r"°, ([-a-z]+)", " ".join(caption for _, caption in said)) == [word] * 2


def cells(table):
    rows = re.findall(r"<tr>(.*?)</tr>", table)
    return [
        [
            html.unescape(re.sub(r"<.*?>", "", cell))
            for cell in re.findall(r"<t[dh]>(.*?)</t[dh]>", row)
        ]
        for row in rows
    ]


@BOTH_SENSES
def test_a_handouts_givens_and_results(sense):
    mechanism = centrode.build({**unsteady("offset-slider-crank", sense), "view": {"duration": 3}})
    expected = quantities(Differences(mechanism, 0.5))
    givens, points, links = map(cells, re.findall(r"<table>.*?</table>", explain(mechanism, 0.5)))
    said = "; ".join(cell for _, cell in givens).replace("−", "-")
    angle = 150 + math.degrees(sense - 0.15 / 4)
    assert f"φ = {angle:.4g}°, ω = {2 * sense - 0.15:g} rad/s, ε = -0.3 rad/s²" in said
    assert "(counter-clockwise is positive)" in said
    assert "guide at 0°, 49 cm from O" in said
    assert [row[0] for row in points[1:] + links[1:]] == [*"ABC", "crank", "rod", "piston"]
    for (_, *letters), *rows in (points, links):
        for name, *amounts in rows:
            for letter, amount in zip(letters, amounts, strict=True):
                assert_amount(*STATEMENT.fullmatch(f"{letter}{name} = {amount}").groups(), expected)
