"""Instantaneous axes and axodes, held to differences of poses and to closed forms."""

from fnmatch import fnmatch

import numpy as np
import pytest

from centrode.kinematics_core.errors import InputError
from centrode.kinematics_core.figures.keyframes import movement
from support.figures import spelled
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


def legends(figure):
    return {
        spelled(e.text) for e in figure.sheet if e.key.startswith("legend") and "label" in e.key
    }


def off_line(places, start, end):
    return norm(np.cross(places - start, unit(end - start)))


@pytest.mark.parametrize(
    ("name", "link"),
    [("rssr", "rod"), ("bennett", "link2"), ("hooke-joint", "cross"), ("sarrus", "upper1")],
)
def test_a_links_points_on_its_axis_move_only_along_that(name, link):
    figure = figure_of(name, "instant-centre", "values")
    key, rates = f"screw_axis:{link}", Differences(figure)
    seen, omega = shown(figure, key), rates.link(link)[0]
    fastest = norm(omega).max() * figure.mechanism.size
    assert seen.sum() > 5
    assert norm(np.cross(unit(span(figure, key)[seen]), omega[seen])).max() < 1e-4
    for end in mark(figure, key).places():
        velocity = rates.velocity_at(link, per_frame(figure, end))
        assert norm(np.cross(velocity[seen], unit(span(figure, key)[seen]))).max() < 1e-5 * fastest
    curls = shown(figure, f"{key}:ring") & (norm(omega) > 1e-3)
    assert_close(ring_axis(figure, f"{key}:ring")[curls], unit(omega[curls]), 1e-3)
    assert_close(value(figure, f"omega:{link}"), norm(omega), 2e-2)


@pytest.mark.parametrize(("name", "link"), [("rssr", "rod"), ("bennett", "link2")])
def test_the_slide_and_the_pitch_are_those_of_any_point(name, link):
    figure = figure_of(name, "instant-centre", "values")
    rates = Differences(figure)
    omega, velocity = rates.link(link)[0], rates.point("B")[1]
    pitch = (omega * velocity).sum(1) / norm(omega) ** 2
    assert_close(read(figure, f"slide:{link}", "velocity"), pitch[:, None] * omega)
    assert_close(value(figure, f"pitch:{link}"), pitch, 2e-3)
    assert "instantaneous screw axis" in legends(figure)


def test_perpendiculars_lead_from_their_points_square_onto_the_axis():
    figure = figure_of("bennett", "instant-centre", "values")
    axis = mark(figure, "screw_axis:link2")
    for point in "BC":
        key = f"perpendicular:link2:{point}"
        line, seen = mark(figure, key), shown(figure, key)
        assert_close(line.start, Differences(figure).point(point)[0])
        assert off_line(line.end, axis.start, axis.end)[seen].max() < 1e-6
        assert np.abs((span(figure, key) * unit(span(figure, axis.key))).sum(1)).max() < 1e-6


@pytest.mark.parametrize("lead", [12, -12])
def test_a_screws_pitch_has_its_hand(lead):
    definition = case("differential-screw")
    definition["screw"][0]["lead"] = lead
    figure = figure_from(definition, "screw-axis:spindle+nut/spindle", "values")
    assert value(figure, "pitch:spindle") == pytest.approx(lead / 2 / np.pi, abs=0.01)
    assert value(figure, "pitch:nut:spindle") == pytest.approx(9 / 2 / np.pi, abs=0.01)


def test_a_pure_rotation_has_no_pitch_and_a_translation_no_axis():
    figure = figure_of("hooke-joint", "instant-centre", "values")
    assert legends(figure) == {"instantaneous axis"}
    assert not shown(figure, "value:pitch:cross").any()
    assert figure_of("sarrus", "screw-axis:top").empty_overlays == ("screw-axis",)


def test_an_axis_stays_put_while_its_omega_reverses():
    figure = figure_from(case("face-variator"), "screw-axis:wheel", "values", frames=60)
    assert shown(figure, "screw_axis:wheel").all()
    assert np.allclose(
        unit(span(figure, "screw_axis:wheel")), unit(span(figure, "screw_axis:wheel"))[0]
    )
    omega = Differences(figure).link("wheel")[0][:, 0]
    curls = shown(figure, "screw_axis:wheel:ring")
    assert omega.min() < 0 < omega.max()
    assert_close(ring_axis(figure, "screw_axis:wheel:ring")[curls, 0], np.sign(omega[curls]))


def slider_crank():
    """A plane one in a tilted plane: its rod translates when the crank is square to the guide."""
    normal, links = [0, -3, 4], {"ground": "O", "crank": "OA", "rod": "AB", "block": "B"}
    return {
        "points": {"O": [0, 0, 0], "A": [0, 24, 18], "B": [90, 0, 0]},
        "links": {link: {"points": list(points)} for link, points in links.items()},
        "hinge": [{"at": point, "axis": normal} for point in "OAB"],
        "slider": [{"link": "block", "axis": "x"}],
        "drive": [{"turn": "crank", "speed": 2}],
    }


def test_an_axis_that_passes_through_infinity_becomes_a_pointer_and_does_not_sweep_back():
    figure = figure_from(slider_crank(), "screw-axis", frames=48)
    endless = np.arange(48) % 24 == 0
    assert np.array_equal(shown(figure, "screw_axis:rod:foot:infinity"), endless)
    assert shown(figure, "screw_axis:rod:foot:pointer")[endless].all()
    assert not shown(figure, "screw_axis:rod")[endless].any()
    line = mark(figure, "screw_axis:rod")
    blends = movement(line, figure.camera, figure.timeline, 1.0, None).location[0].blends[:-1]
    steps = np.abs(
        np.diff(figure.camera.project(line.start), append=figure.camera.project(line.start[0]))
    )
    assert blends.any() and steps[blends].max() < 12.1


def test_the_rolling_cones_axodes_are_itself_and_the_plane():
    figure = figure_of("rolling-cone", "axodes")
    for frame, centre in enumerate(Differences(figure).point("C")[0]):
        for ending in "", ":edges":
            fixed, moving = (
                np.concatenate(curve_lines(figure, f"axode:cone:ground:{link}{ending}", frame))
                for link in ("ground", "cone")
            )
            assert np.abs(fixed[:, 2]).max() < 1e-5
            assert np.allclose(moving @ unit(centre), 0.8 * norm(moving), atol=0.2)
    assert {"moving axode", "fixed axode"} < legends(figure)


def test_rulings_are_evenly_spaced_and_roll_onto_each_other():
    """The rim is 3/5 as long as its track."""
    figure, counts = figure_of("rolling-cone", "axodes"), []
    for link in "cone", "ground":
        lines = curve_lines(figure, f"axode:cone:ground:{link}", 0)
        tips = np.array([max(line, key=norm) for line in lines])
        nearest = np.sort(norm(tips[:, None] - tips), 1)[:, 1:3]
        assert np.ptp(nearest) < 0.02 * nearest.mean()
        counts.append(len(lines))
    assert 5 * counts[0] == 3 * counts[1]


def test_the_axodes_of_a_worm_and_its_wheel_are_hyperboloids_of_revolution():
    """For square axes a apart, and i = ω₂/ω₁, the throats have the radii a·i²/(1 + i²) and
    a/(1 + i²), and the rulings the slopes i and 1/i."""
    figure, i = figure_of("worm-gear", "axodes:wheel/worm"), 2 / 30
    for link, centre, along, throat, slope in (
        ("worm", [0, 0, 0], 0, 80 * i**2 / (1 + i**2), i),
        ("wheel", [0, 0, 80], 1, 80 / (1 + i**2), 1 / i),
    ):
        places = np.concatenate(curve_lines(figure, f"axode:wheel:worm:{link}", 3)) - centre
        radii = norm(np.delete(places, along, 1))
        assert np.allclose(radii, np.hypot(throat, slope * places[:, along]), atol=0.05)


@pytest.mark.parametrize("name", ["bennett", "rssr", "slider-crank"])
def test_both_axodes_hold_the_present_axis_and_stay_about_the_machine(name):
    figure = figure_from(slider_crank() if name == "slider-crank" else case(name), "axodes")
    link = "link2" if name == "bennett" else "rod"
    axis, size = mark(figure, f"screw_axis:{link}"), figure.mechanism.size
    middle = np.mean(
        [Differences(figure).point(p)[0] for p in figure.mechanism.links[link].points], 0
    )
    near = shown(figure, axis.key) & (off_line(middle, axis.start, axis.end + 1e-12) < 0.75 * size)
    assert near.sum() > 2
    for frame in np.flatnonzero(near):
        for holder in link, "ground":
            # A tangled one is in cells, of which only some are shown.
            pattern = f"axode:{link}:ground:{holder}:*edges"
            keys = [d.key for d in figure.world if fnmatch(d.key, pattern) and d.at(frame).shown]
            edges = [edge for key in keys for edge in curve_lines(figure, key, frame)]
            edges = [np.linspace(edge[:-1], edge[1:], 20).reshape(-1, 3) for edge in edges]
            apart = [off_line(edge, axis.start[frame], axis.end[frame]).min() for edge in edges]
            assert sorted(apart)[1] < 0.002 * size
            assert norm(np.concatenate(edges) - middle[frame]).max() < 3 * size


def test_axes_of_two_links_need_two_links():
    for entry in "axodes:rod/rod", "screw-axis:A/B", "omega-sum:rod/crank/rocker":
        with pytest.raises(InputError, match=f"{entry} needs two different links"):
            figure_of("rssr", entry)
