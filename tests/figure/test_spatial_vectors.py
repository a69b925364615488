"""Arrows in space, held to differences of places and orientations."""

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.api.stills import empty_warnings
from centrode.kinematics_core.errors import InputError
from centrode.kinematics_core.figures.shortcomings import nothing_to_draw
from centrode.kinematics_core.figures.spatial.overlays import OVERLAYS
from centrode.kinematics_core.view import OVERLAYS as NAMED
from centrode.kinematics_core.view import SPATIAL_OVERLAYS
from support import figures as planar
from support.spatial_marks import (
    Differences,
    assert_close,
    case,
    curve_lines,
    figure_from,
    figure_of,
    mark,
    norm,
    per_frame,
    read,
    ring_axis,
    shown,
    span,
    unit,
    value,
)  # fmt: skip

POINTS = "velocity", "acceleration:B", "relative:B/A", "projections", "paths:B", "values"


def test_the_arrows_of_points_are_their_rates():
    figure = figure_of("rssr", *POINTS)
    for point in "AB":
        place, velocity, acceleration = Differences(figure).point(point)
        assert_close(mark(figure, f"velocity:{point}").start, place)
        assert_close(read(figure, f"velocity:{point}", "velocity"), velocity)
        assert_close(read(figure, f"acceleration:{point}", "acceleration"), acceleration)
        assert_close(value(figure, f"velocity:{point}"), norm(velocity), 2e-3)


def test_the_normal_part_points_at_the_rockers_axis_and_the_tangential_one_is_the_rest():
    figure = figure_of("rssr", *POINTS)
    place, velocity, acceleration = Differences(figure).point("B")
    inward = np.array([40, 120, 20]) - place
    normal = inward * (norm(velocity) / norm(inward))[:, None] ** 2
    assert_close(read(figure, "acceleration:B:n", "acceleration"), normal)
    assert_close(read(figure, "acceleration:B:τ", "acceleration"), acceleration - normal)


def test_relative_terms_are_those_of_rivals_theorem_and_lead_to_the_tip():
    figure = figure_of("rssr", *POINTS)
    rates = Differences(figure)
    (omega, epsilon), (arm, *relative) = rates.link("rod"), np.subtract(*map(rates.point, "BA"))
    assert_close(read(figure, "relative:velocity:B:A:1", "velocity"), relative[0])
    key = "relative:acceleration:B:A"
    assert_close(read(figure, f"{key}:1", "acceleration"), np.cross(omega, np.cross(omega, arm)))
    assert_close(read(figure, f"{key}:2", "acceleration"), np.cross(epsilon, arm))
    assert_close(mark(figure, f"{key}:2").end, mark(figure, "acceleration:B").end)
    assert planar.spelled(mark(figure, f"{key}:2:label").text) == "aBA^ε"


def test_projections_on_a_rod_are_equal():
    figure = figure_of("rssr", *POINTS)
    (a, velocity, _), (b, *_) = map(Differences(figure).point, "AB")
    wanted = unit(b - a) * (velocity * unit(b - a)).sum(1)[:, None]
    for point in "AB":
        assert_close(read(figure, f"projections:A:B:{point}", "velocity"), wanted)


def test_a_path_is_its_points_own():
    (line,) = curve_lines(figure_of("rssr", *POINTS), "path:B", 0)
    assert np.allclose(line[:, 0], 40) and np.allclose(norm(line - [40, 120, 20]), 80, atol=0.05)
    places = Differences(figure_of("rssr", *POINTS), np.linspace(0, 2.1, 400)).point("B")[0]
    assert_close(
        np.array([line[:, 1].min(), line[:, 1].max()]), np.quantile(places[:, 1], [0, 1]), 1e-3
    )


def test_a_pole_may_be_a_point_that_only_keeps_its_place_in_the_link():
    figure = figure_of("rolling-cone", "relative:M/O")
    assert_close(
        read(figure, "relative:velocity:M:O:1", "velocity"), Differences(figure).point("M")[1]
    )
    with pytest.raises(InputError, match="relative:B/O1 needs two different points of one moving"):
        figure_of("rssr", "relative:B/O1")


@pytest.mark.parametrize(
    ("name", "link", "against"),
    [("hooke-joint", "output", None), ("rssr", "rod", None), ("gimbal", "rotor", "outer")],
)
def test_omega_and_epsilon_are_rates_of_the_orientation_and_their_rings_are_right_handed(
    name, link, against
):
    target = f"{link}/{against}" if against else link
    figure = figure_of(name, f"omega:{target}", f"epsilon:{target}", "values", orbit="none")
    key = target.replace("/", ":")
    for kind, wanted in zip(
        ("omega", "epsilon"), Differences(figure).link(link, against), strict=True
    ):
        assert_close(read(figure, f"{kind}_vector:{key}", kind), wanted)
        assert_close(value(figure, f"{kind}:{key}"), norm(wanted), 1e-2)
        seen = shown(figure, f"{kind}_vector:{key}:ring")
        assert_close(ring_axis(figure, f"{kind}_vector:{key}:ring")[seen], unit(wanted[seen]), 1e-3)


def test_a_rings_gap_stays_behind_its_axis_while_the_camera_goes_round():
    figure = figure_from(case("worm-gear"), "omega:worm", orbit="turn", frames=200)
    ring, camera = mark(figure, "omega_vector:worm:ring"), figure.camera
    nearer = camera.depth(ring.centre + ring.axes[:, 0]) - camera.depth(ring.centre)
    is_aside = np.abs(camera.axes[:, 2, 0]) < 0.9
    assert ring.arc[0] < 0 < ring.arc[1] and np.ptp(camera.axes[:, 2, 1]) > 0.5
    assert nearer[is_aside].min() > 0.3


def test_the_rolling_cones_rotations_add_up_at_its_apex():
    """The arm turns at 1.5 rad/s about z. Rolling leaves 2 rad/s along the line of contact."""
    figure = figure_of("rolling-cone", "omega-sum", "epsilon:cone")
    centre = Differences(figure).point("C")[0]
    outward = unit(centre * [1, 1, 0])
    wanted = {"": -2 * outward, ":arm:e": [0, 0, 1.5], ":arm:r": -2.5 * unit(centre)}
    for ending, omega in wanted.items():
        assert_close(read(figure, f"omega_vector:cone{ending}", "omega"), np.array(omega))
        assert norm(mark(figure, f"omega_vector:cone{ending}").start).max() < 1e-5
    for term in "er":
        side = mark(figure, f"omega_vector:cone:arm:{term}:side")
        assert_close(side.start, mark(figure, f"omega_vector:cone:arm:{term}").end)
        assert_close(side.end, mark(figure, "omega_vector:cone").end)
    epsilon = np.cross([0, 0, 1.5], -2 * outward)
    assert_close(read(figure, "epsilon_vector:cone", "epsilon"), epsilon)


def test_rotations_about_skew_axes_make_a_parallelogram():
    figure = figure_of("bennett", "omega-sum:link2/link1")
    rates, whole = Differences(figure), mark(figure, "omega_vector:link2")
    for term, links in (("e", ["link1"]), ("r", ["link2", "link1"])):
        key = f"omega_vector:link2:link1:{term}"
        assert_close(read(figure, key, "omega"), rates.link(*links)[0])
        assert_close(mark(figure, key).start, whole.start)
    assert_close(read(figure, "omega_vector:link2", "omega"), rates.link("link2")[0])


def test_rotations_about_parallel_axes_lie_each_on_its_own():
    figure = figure_of("sarrus", "omega-sum:upper1")
    rates = Differences(figure)
    for term, point, links in (("e", "A", ["lower1"]), ("r", "B", ["upper1", "lower1"])):
        key = f"omega_vector:upper1:lower1:{term}"
        assert_close(read(figure, key, "omega"), rates.link(*links)[0])
        assert_close(mark(figure, key).start, rates.point(point)[0])


def test_a_links_axes_are_right_handed_and_turn_with_it():
    figure = figure_of("rolling-cone", "link-axes:cone+ground")
    x, y, z = (unit(span(figure, f"link_axes:cone:{letter}")) for letter in "xyz")
    centre, rim = (Differences(figure).point(point)[0] for point in "CM")
    assert_close(z, unit(centre))
    assert_close(x, unit(rim - centre))
    assert_close(y, np.cross(z, x))
    fixed = [unit(span(figure, f"link_axes:ground:{letter}"))[0] for letter in "xyz"]
    assert_close(np.array(fixed), np.eye(3))


def test_a_link_of_a_table_shows_its_denavit_hartenberg_frame():
    rows = [{"a": 4, "alpha": 90, "d": 3, "theta": 30}]
    arm = {"dh": {"rows": rows}, "drive": {"turn": "link1", "speed": 1}}
    figure = figure_from(arm, "link-axes:link1")
    angle = np.radians(30) + figure.timeline.times
    out = np.stack([np.cos(angle), np.sin(angle), 0 * angle], 1)
    x, z = (unit(span(figure, f"link_axes:link1:{letter}")) for letter in "xz")
    assert_close(mark(figure, "link_axes:link1:x").start, 4 * out + [0, 0, 3])
    assert_close(x, out)
    assert_close(z, np.cross(out, [0, 0, 1]))


def test_of_many_points_only_a_few_have_arrows_unless_they_are_named():
    definition = case("sarrus")
    for number in range(4):
        definition["points"][f"T{number}"] = [10 * number, 0, 160]
        definition["links"]["top"]["points"].append(f"T{number}")

    def arrowed(overlay):
        figure = figure_from(definition, overlay)
        return [p for p in definition["points"] if shown(figure, f"velocity:{p}").any()]

    assert arrowed("velocity") == ["B", "E", "T0"]
    assert len(arrowed("velocity:top")) == 6


def test_numbered_positions_are_at_equal_times():
    figure = figure_of("rssr", "ghosts:A", ghosts=4)
    angles = np.radians(40 + 90 * np.arange(4))
    places = np.array([mark(figure, f"ghosts:A:{number}").place for number in range(4)])
    assert_close(places, 30 * np.stack([np.cos(angles), np.sin(angles), 0 * angles], 1))


def planar_rates(figure, link):
    """From the angle of its solid, a little before and after."""
    times, step = figure.timeline.times, 1e-4
    before, now, after = (
        centrode.solve(figure.mechanism, times=times + k * step).of_link(link).turn
        for k in (-1, 0, 1)
    )
    return (after - before) / (2 * step), (after - 2 * now + before) / step**2


def test_a_planar_links_vectors_stand_square_to_the_machine():
    figure = planar.figure_of("crank-rocker", "omega:rocker", "epsilon:rocker", camera="3d")
    for kind, rate in zip(("omega", "epsilon"), planar_rates(figure, "rocker"), strict=True):
        key = f"{kind}_vector:rocker"
        assert_close(read(figure, key, kind), rate[:, None] * [0, 0, 1])
        seen = shown(figure, f"{key}:ring")
        assert_close(ring_axis(figure, f"{key}:ring")[seen, 2], np.sign(rate[seen]))
        start = per_frame(figure, mark(figure, key).start)
        assert np.allclose(start @ [1, 1j, 0], figure.mechanism.sketch["O2"])


def test_a_rolling_wheels_omega_starts_at_its_centre_of_rotation_on_the_machine():
    figure = planar.figure_of("planetary-train", "omega", "instant-centre", camera="3d")
    assert_close(
        mark(figure, "omega_vector:planet1").start, mark(figure, "instant_centre:planet1").place
    )


def test_in_the_flat_view_they_are_seen_end_on():
    figure = planar.figure_of("crank-rocker", "omega:rocker", "epsilon:rocker")
    for kind, rate in zip(("omega", "epsilon"), planar_rates(figure, "rocker"), strict=True):
        assert np.array_equal(shown(figure, f"{kind}_vector:rocker:toward"), rate > 0)
        assert np.array_equal(shown(figure, f"{kind}_vector:rocker:away"), rate < 0)
    assert not planar.has(figure, "scale:omega")


def test_a_planets_rotation_is_the_carriers_plus_its_own():
    figure = planar.figure_of("planetary-train", "omega-sum:planet1", camera="3d")
    whole, carried = (planar_rates(figure, link)[0] for link in ("planet1", "carrier"))
    for ending, rate in (("", whole), (":carrier:e", carried), (":carrier:r", whole - carried)):
        assert_close(read(figure, f"omega_vector:planet1{ending}", "omega")[:, 2], rate)


def test_every_overlay_is_drawn_in_space_or_says_why_not():
    assert set(OVERLAYS) >= set(NAMED)
    assert set(SPATIAL_OVERLAYS) == {
        name for name in NAMED if "planar" not in nothing_to_draw(name, (), is_spatial=True)
    }
    figure = figure_of("differential-screw", "kennedy", "centrodes")
    said = "\n".join(empty_warnings((), figure.view, figure.empty_overlays))
    assert "kennedy has nothing to draw here: it needs a planar mechanism" in said
    assert "axodes has nothing to draw here: it needs a link whose axis moves" in said
