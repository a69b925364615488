"""Each overlay, on its geometry: polygons close, lines meet, curves roll without slip."""

import itertools
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.figure import text
from centrode.kinematics_core.figure.primitives import Arrow
from support.figures import depths_outside, drawn, figure_of, motion_of, outlines, span
from support.mechanisms import linkage, z

MECHANISMS = pytest.mark.parametrize(
    "name", ["offset-slider-crank", "shaper-with-ram", "wheel-on-slope", "shaper-on-rocker"]
)


def off_line(line, place):
    return np.abs(
        ((place - line.start) / (line.end - line.start + 1e-300)).imag * (line.end - line.start)
    )


def shown(each, frames=24):
    return np.broadcast_to(each.shown, frames)


def bar_scale(figure, key):
    """What one unit of length stands for, read off a scale bar as a viewer would."""
    amount = float(text.plain(drawn(figure, f"{key}:label").text).split()[0])
    return amount / abs(span(figure, key)) / figure.hundredth


def keys(figure, start):
    return [each for each in figure.drawn if each.key.startswith(start)]


@MECHANISMS
@pytest.mark.parametrize("kind", ["velocity", "acceleration"])
def test_arrows_are_the_vectors_at_the_round_scale_of_their_bar(name, kind):
    figure = figure_of(name, kind)
    motion, scale = motion_of(figure), bar_scale(figure, f"scale:{kind}")
    assert round(scale / 10 ** math.floor(math.log10(scale) + 1e-9), 9) in (1, 2, 5)
    for point in "C":
        assert_allclose(
            span(figure, f"{kind}:{point}") * scale, z(getattr(motion, kind)(point)), atol=1e-7
        )
        assert_allclose(drawn(figure, f"{kind}:{point}").start, z(motion.position(point)))


@pytest.mark.parametrize(
    ("name", "link"),
    [("offset-slider-crank", "rod"), ("wheel-on-slope", "wheel"), ("shaper-on-rocker", "lever")],
)
def test_the_perpendiculars_meet_at_the_centre_and_the_arrow_turns_with_the_link(name, link):
    figure = figure_of(name, "velocity", "instant-centre")
    motion, centre = motion_of(figure), drawn(figure, f"instant_centre:{link}")
    assert centre.shown.any()
    assert_allclose(centre.place[centre.shown], z(motion.instant_centre(link)[centre.shown]))
    for line in (
        each for each in keys(figure, f"perpendicular:{link}") if not each.key.endswith("square")
    ):
        velocity = z(motion.velocity(line.key.split(":")[-1]))
        assert_allclose(((line.end - line.start) * velocity.conj()).real[line.shown], 0, atol=1e-6)
        assert_allclose(
            line.end[centre.shown & line.shown], centre.place[centre.shown & line.shown], atol=1e-7
        )
    arrow, omega = drawn(figure, f"omega:{link}"), motion.omega(link)
    turns = np.abs(omega) > 1e-9
    assert np.all(arrow.sense[turns] == np.sign(omega[turns]))
    assert not np.any(arrow.shown & ~turns)


def test_a_far_centre_is_a_pointer_at_the_edge_and_reads_infinity_at_translation():
    figure = figure_of("crank-and-disc", "instant-centre:rod")
    centre, pointer, endless = (
        drawn(figure, f"instant_centre:rod{end}") for end in ("", ":pointer", ":infinity")
    )
    assert np.all(centre.shown != pointer.shown)
    assert list(np.flatnonzero(endless.shown)) == [0, 12]
    assert figure.frame.holds(pointer.place).all()
    assert abs(math.cos(pointer.angle[0])) < 1e-9
    assert figure.frame.height < 1.3 * figure_of("crank-and-disc").frame.height


def test_parallel_velocities_get_the_line_through_their_tips():
    figure = figure_of("involute", "velocity", "instant-centre")
    line = drawn(figure, "tips:line")
    for place in (drawn(figure, "velocity:M").end, drawn(figure, "instant_centre:line").place):
        assert off_line(line, place)[line.shown].max() < 1e-6
    assert line.shown.sum() > 18


def test_acceleration_parts_and_centre():
    figure = figure_of("crank-rocker", "acceleration")
    motion = motion_of(figure)
    normal, tangential = (span(figure, f"acceleration:C:{mark}") for mark in "nτ")
    assert_allclose(normal + tangential, span(figure, "acceleration:C"), atol=1e-9)
    assert_allclose((normal * z(motion.velocity("C")).conj()).real, 0, atol=1e-7)
    centre = drawn(figure, "acceleration_centre:coupler").place
    # Every point's acceleration is the same multiple of its place as seen from Q.
    ratios = [
        z(motion.acceleration(point)) / (z(motion.position(point)) - centre) for point in "ABC"
    ]
    assert_allclose(ratios[1:], [ratios[0]] * 2)


@MECHANISMS
@pytest.mark.parametrize("kind", ["velocity", "acceleration"])
def test_polygons_close(name, kind):
    figure = figure_of(
        name, f"{kind}-plan", scales={f"{kind}-plan": 50 if kind == "velocity" else 400}
    )
    motion, pole = motion_of(figure), drawn(figure, f"{kind}-plan:pole").place
    scale = bar_scale(figure, f"{kind}-plan:scale") * figure.hundredth
    assert_allclose(
        span(figure, f"{kind}-plan:C") * scale, z(getattr(motion, kind)("C")), atol=1e-6
    )
    arrows = [
        each
        for each in keys(figure, f"{kind}-plan:")
        if isinstance(each, Arrow) and ":from:" in each.key
    ]
    chains = itertools.groupby(
        arrows, lambda arrow: arrow.key.removesuffix(":c").removesuffix(":n").removesuffix(":τ")
    )
    assert arrows
    for key, chain in chains:
        target, base = (
            next((d.end for d in figure.drawn if d.key == f"{kind}-plan:{end}"), pole)
            for end in key.split(":", 1)[1].split(":from:")
        )
        for arrow in chain:
            assert_allclose(arrow.start, base + 0 * arrow.start, atol=1e-7)
            base = arrow.end
        assert_allclose(base, target, atol=1e-7)


@pytest.mark.parametrize("point", ["P", "\N{CYRILLIC CAPITAL LETTER ER}"])
def test_the_pole_is_told_apart_from_the_image_of_a_point_called_p(point):
    crank = linkage({"O": 0, point: 1}, {"ground": ["O"], "crank": ["O", point]})
    figure = figure_of(crank, "velocity-plan")
    assert [run.text for run in drawn(figure, "velocity-plan:pole:label").text] == ["p", "v"]


def test_a_links_image_is_similar_to_it_and_the_polygon_can_be_turned():
    plain, turned = (
        figure_of("crank-rocker", "velocity-plan", turn_plan=on, scales={"velocity-plan": 2})
        for on in (False, True)
    )
    image = drawn(plain, "velocity-plan:figure:coupler")
    corners = image.place + image.corners[:, None] * image.factor
    for point in "ABC":
        assert np.abs(corners - drawn(plain, f"velocity-plan:{point}").end).min(0).max() < 1e-9
    assert_allclose(
        np.angle(span(turned, "velocity-plan:B") / span(plain, "velocity-plan:B")), math.pi / 2
    )


@pytest.mark.parametrize(("point", "pole"), ["BA", "AC"])
def test_the_relative_triangle_closes_for_any_pole(point, pole):
    figure = figure_of("crank-rocker", "velocity", "acceleration", f"relative:{point}/{pole}")
    arm = z(motion_of(figure).position(point) - motion_of(figure).position(pole))
    for kind, last in (("velocity", 1), ("acceleration", 2)):
        key = f"relative:{kind}:{point}:{pole}"
        assert_allclose(span(figure, f"{key}:0"), span(figure, f"{kind}:{pole}"), atol=1e-9)
        assert_allclose(drawn(figure, f"{key}:{last}").end, drawn(figure, f"{kind}:{point}").end)
        assert_allclose((span(figure, f"{key}:{last}") / arm).real, 0, atol=1e-9)


def test_coriolis_against_polar_coordinates():
    figure = figure_of("shaper", "coriolis")
    motion, scale = motion_of(figure), bar_scale(figure, "scale:acceleration")
    a, v = z(motion.position("A")), z(motion.velocity("A"))
    rate = v / a
    assert_allclose(
        span(figure, "coriolis:A:acceleration:c") * scale, 2j * rate.imag * rate.real * a, atol=1e-7
    )
    assert_allclose(
        sum(span(figure, f"coriolis:A:acceleration:{mark}") for mark in "erc"),
        span(figure, "acceleration:A"),
        atol=1e-9,
    )
    assert_allclose(
        sum(span(figure, f"coriolis:A:velocity:{mark}") for mark in "er"),
        span(figure, "velocity:A"),
        atol=1e-9,
    )


def test_projections_are_equal():
    figure = figure_of("offset-slider-crank", "projections")
    assert_allclose(span(figure, "projections:A:B:A"), span(figure, "projections:A:B:B"), atol=1e-9)
    assert np.abs(span(figure, "projections:A:B:A")).max() > 10


@pytest.mark.parametrize(
    ("name", "link"),
    [("offset-slider-crank", "rod"), ("wheel-on-slope", "wheel"), ("shaper", "lever")],
)
def test_the_tips_of_a_distribution_are_in_line(name, link):
    figure = figure_of(name, "distribution")
    for number in range(9):
        assert (
            off_line(
                drawn(figure, f"distribution:{link}"),
                drawn(figure, f"distribution:{link}:{number}").end,
            ).max()
            < 1e-7
        )
    if link == "wheel":
        assert_allclose(span(figure, "distribution:wheel:0"), 0, atol=1e-7)


def test_the_ladders_centrodes_are_cardans_circles():
    figure = figure_of("ladder", "centrodes")
    fixed, moving = (drawn(figure, f"centrode:bar:ground:{link}") for link in ("ground", "bar"))
    assert_allclose(np.abs(fixed.place + np.concatenate(fixed.lines)), 2, atol=2e-3)
    middle = z(motion_of(figure).position("A") + motion_of(figure).position("B")) / 2
    posed = moving.place[:, None] + np.concatenate(moving.lines) * np.exp(
        1j * moving.angle[:, None]
    )
    assert_allclose(np.abs(posed - middle[:, None]), 1, atol=2e-3)


def test_the_centrodes_of_two_moving_links_roll_on_each_other_without_slip():
    figure = figure_of("double-crank", "centrodes:coupler/ground", frames=90)
    contact, runs = drawn(figure, "instant_centre:coupler").place, []
    for link in ("coupler", "ground"):
        curve = drawn(figure, f"centrode:coupler:ground:{link}")
        own = (contact - curve.place) * np.exp(-1j * curve.angle)
        assert np.abs(depths_outside(own, curve.lines)).max() < 0.1
        runs.append(np.abs(np.diff(own)).sum())
    assert runs[0] == pytest.approx(runs[1], rel=5e-3)
    crossed = figure_of("antiparallelogram", "centrodes:follower/crank")
    hyperbola = np.concatenate(drawn(crossed, "centrode:follower:crank:crank").lines)
    pin = 50 * np.exp(1j * math.radians(70))
    assert_allclose(np.abs(hyperbola) + np.abs(hyperbola - pin), 120, atol=0.1)


def test_centrodes_are_broken_at_infinity():
    figure = figure_of("offset-slider-crank", "centrodes")
    fixed = drawn(figure, "centrode:rod:ground:ground")
    assert len(fixed.lines) >= 2
    for line in fixed.lines:
        middles = fixed.place + (line[1:] + line[:-1]) / 2
        # The centre is where the crank's line meets the perpendicular at B, 100 from A.
        ends = [
            np.abs(sign * 30 * middles / np.abs(middles) - (middles.real + 49j)) - 100
            for sign in (1, -1)
        ]
        assert np.abs(ends).min(0).max() < 0.3


@pytest.mark.parametrize("name", ["crank-rocker", "offset-slider-crank", "shaper-on-rocker"])
def test_kennedy_has_every_centre_and_each_three_are_in_line(name):
    figure = figure_of(name, "kennedy")
    links = figure.mechanism.link_names
    centres = {
        pair: drawn(figure, f"kennedy:{':'.join(pair)}")
        for pair in itertools.combinations(links, 2)
    }
    checked = 0
    for triple in itertools.combinations(links, 3):
        a, b, c = (centres[pair] for pair in itertools.combinations(triple, 2))
        seen = a.shown & b.shown & c.shown
        checked += seen.sum()
        assert_allclose(((b.place - a.place) * np.conj(c.place - a.place)).imag[seen], 0, atol=1e-5)
    assert checked > 10


def test_the_curvature_of_an_ellipse():
    figure = figure_of("ellipsograph", "curvature:M")
    place, circle = z(motion_of(figure).position("M")), drawn(figure, "curvature:M:circle")
    evolute = (130**2 - 30**2) * (place.real**3 / 130**4 - 1j * place.imag**3 / 30**4)
    assert_allclose(circle.centre, evolute, atol=1e-5)
    assert_allclose(circle.radius, np.abs(evolute - place), atol=1e-5)


@pytest.mark.parametrize("count", [8, 12])
def test_ghosts_are_numbered_from_an_extreme_position(count):
    figure = figure_of("offset-engine", "ghosts", ghosts=count)
    pins = np.array([drawn(figure, f"ghosts:A:{k}").place for k in range(count)])
    assert_allclose(pins[1:] / pins[:-1], np.exp(1j * math.tau / count))
    assert drawn(figure, "ghosts:B:0").place.real == pytest.approx(math.sqrt(240**2 - 24**2))
    assert drawn(figure, "ghosts:extreme").lines
    assert (
        np.abs(np.concatenate(drawn(figure_of("ladder", "ghosts"), "ghosts:dead").lines).imag).max()
        < 1e-3
    )


def test_groups_share_a_colour_and_an_assur_point_needs_only_two_legs():
    points = {"O": 0, "A": 1, "B": 5 + 3j, "C": 9 + 4j, "D": 7 + 6j, "Q": 10 - 2j, "R": 2 + 10j}
    figure = figure_of(
        linkage(
            points,
            {"ground": "OQR", "crank": "OA", "rod": "AB", "plate": "BCD", "one": "QC", "two": "RD"},
        ),
        "groups",
    )
    assert (
        len(
            {drawn(figure, f"link:{link}").ink for link in ("rod", "plate", "one", "two")}
            - {drawn(figure, "link:crank").ink}
        )
        == 1
    )
    # The two legs from the ground meet at the plate's point that is at rest.
    assert_allclose(
        drawn(figure, "assur:plate:3").place,
        z(motion_of(figure).instant_centre("plate")),
        rtol=1e-6,
    )


@pytest.mark.parametrize("against", ["drive", "time", "travel"])
def test_a_charts_cursor_reads_the_right_value_off_its_axis(against):
    figure = figure_of(
        "scotch-yoke", "charts:Y", chart_against=against, chart_quantities=["velocity"]
    )
    ticks = keys(figure, "chart:Y:0:tick:")
    values = [float(text.plain(tick.text).replace("−", "-")) for tick in ticks]
    slope, level = np.polyfit([tick.place.imag for tick in ticks], values, 1)
    now = drawn(figure, "chart:Y:0:now").place
    assert_allclose(slope * now.imag + level, motion_of(figure).velocity("Y")[:, 0], atol=1e-6)
    assert np.abs(depths_outside(now, drawn(figure, "chart:Y:0").lines)).max() < 0.05


@pytest.mark.parametrize(
    ("name", "links"),
    [
        ("spur-gears", ("pinion", "wheel")),
        ("internal-gears", ("pinion", "ring")),
        ("rack-and-pinion", ("pinion", "rack")),
    ],
)
def test_contact_points_lie_on_both_flanks_and_obey_willis(name, links):
    figure = figure_of(name, "mesh", "values", frames=23)
    key, motion = f"mesh:{':'.join(links)}", motion_of(figure)
    contact = drawn(figure, f"{key}:contact:0")
    for frame, link in itertools.product(range(0, 23, 4), links):
        assert (
            min(
                abs(depths_outside(contact.place[[frame]], shape)[0])
                for shape, _, _ in outlines(figure, link, frame)
            )
            < 0.04
        )
    first, second, normal = (
        span(figure, f"{key}:close:{part}") for part in ("v:0", "v:1", "normal")
    )
    assert_allclose(((first - normal) * normal.conj()).real, 0, atol=1e-7)
    assert_allclose(((second - normal) * normal.conj()).real, 0, atol=1e-7)
    zoom = abs(span(figure, f"{key}:close:working")[0] / span(figure, f"{key}:working")[0])
    reach = (
        np.abs(
            drawn(figure, f"{key}:close:normal").start - drawn(figure, f"{key}:close:pitch").place
        )
        / zoom
    )
    assert_allclose(
        drawn(figure, f"value:{key}:sliding").value,
        np.abs(motion.omega(links[0]) - motion.omega(links[1])) * reach,
        atol=0.06,
    )


def test_equivalent_linkages_are_rigid_where_the_curves_are_circles_involutes_or_ellipses():
    for name, key, lengths in (
        ("eccentric-roller-cam", "cam:follower", (25, 75)),
        (
            "spur-gears",
            "pinion:wheel",
            np.array([40, 120 * math.tan(math.radians(20)), 80]) * math.cos(math.radians(20)),
        ),
        ("elliptical-wheels", "driver:driven", (80, 160, 80)),
    ):
        figure = figure_of(name, "equivalent")
        for number, length in enumerate(lengths, 1):
            assert_allclose(np.abs(span(figure, f"equivalent:{key}:bar:{number}")), length)


def test_a_trace_ends_at_its_point():
    for name in ("cycloid", "hypocycloid"):
        figure = figure_of(name, "trace:M")
        curve = drawn(figure, "path:M")
        ends = np.interp(curve.drawn, np.linspace(0, 1, len(curve.lines[0])), curve.lines[0])
        assert_allclose(ends, z(motion_of(figure).position("M")), atol=0.02)


@pytest.mark.parametrize("name", ["open-belt", "crossed-belt"])
def test_a_belts_marks_move_with_its_rim_on_its_strands(name):
    figure = figure_of(name, frames=400)
    for side in (0, 1):
        mark = drawn(figure, f"belt:driver:driven:{side}:1")
        step = np.diff(mark.place)[0]
        assert abs(step) / figure.timeline.times[1] == pytest.approx(200)
        # Its line is tangent to the first pulley, and it runs the way that pulley turns.
        assert (np.conj(mark.place[0]) * step / abs(step)).imag == pytest.approx(50)


def test_a_wheels_mark_is_on_the_ray_of_its_speed():
    figure = figure_of("spindle-speeds", "speed-rays", spindle_speeds=[100, 200])
    for number, wheel in ((0, 1), (1, 0)):
        start, end = drawn(figure, f"speed-rays:ray:{number}").lines[0]
        assert_allclose(
            ((drawn(figure, f"speed-rays:wheel:{wheel}").place - start) / (end - start)).imag,
            0,
            atol=1e-9,
        )


def test_notation():
    figure = figure_of("crank-rocker", "acceleration", "values", notation=["alpha", "w", "comma"])
    assert text.plain(drawn(figure, "acceleration:B:label").text) == "w_B"
    assert text.plain(drawn(figure, "value:epsilon:rocker:symbol").text).startswith("α")
    assert drawn(figure, "value:epsilon:rocker").digits.spell(1.5).startswith("1,5")


def test_targets_that_make_no_sense_are_refused():
    for overlay in ("relative:O/B", "kennedy:crank/rod", "centrodes:A/B"):
        with pytest.raises(centrode.InputError, match="needs t"):
            figure_of("offset-slider-crank", overlay)
