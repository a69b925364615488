"""The cameras that a view asks for."""

import warnings
from functools import cache

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.errors import InputError
from centrode.kinematics_core.figures.compose import compose
from centrode.kinematics_core.figures.keyframes import Keying
from centrode.kinematics_core.figures.primitives import Curve, Solid
from centrode.kinematics_core.maths.space import height
from centrode.kinematics_core.planar.editing import references
from support.figures import legends
from support.mechanisms import example
from support.space import CRANK, SPEED, crank_pin, pinhole

NAME, FPS = "offset-slider-crank", 5
SHOW = ["names", "velocity"]


def definition(name=NAME, steps=(), **view):
    return {**example(name), "view": {"show": SHOW, **view}, "step": list(steps)}


def shot(name=NAME, frames=20, steps=(), **view):
    return compose(centrode.build(definition(name, steps, **view)), frames, FPS)


def bearings(figure):
    """The eye's azimuth and elevation, in degrees."""
    x, y, z = np.moveaxis(figure.camera.axes[..., 2, :], -1, 0)
    return np.degrees(np.unwrap(np.atleast_1d(np.arctan2(x, z)))), np.degrees(np.arcsin(y))


def named(figure, key):
    return next(each for each in figure.drawn if each.key == key)


def seen_solids(figure):
    """Where the corners of all solids are in the picture, in the frames that show them."""
    seen = []
    for frame in range(0, len(figure.timeline.times), 3):
        for solid in (each.at(frame) for each in figure.world if isinstance(each, Solid)):
            for prism in solid.prisms if solid.shown else ():
                own = prism.in_solid(prism.contours[0][::3], prism.front)
                turned = (own[:, 0] * solid.stretch + 1j * own[:, 1]) * np.exp(1j * solid.angle)
                places = solid.place + np.stack([turned.real, turned.imag, own[:, 2]], -1)
                seen.append(pinhole(figure.camera.at(frame), places))
    return np.concatenate(seen)


def test_the_camera_stands_at_the_files_angles():
    figure = shot(camera="3d", azimuth="0.5 rad", elevation="40°")
    assert bearings(figure) == (pytest.approx([np.degrees(0.5)]), pytest.approx(40))


@pytest.mark.parametrize("camera", ["flat", "3d"])
def test_a_zoom_enlarges_the_mechanism_and_leaves_the_sheet(camera):
    whole, near = (shot(camera=camera, zoom=zoom) for zoom in (1, 2.5))
    ends = np.array([[0.0, 0, 0], [40, 10, 0]])
    spans = [np.diff(pinhole(each.camera, ends)) for each in (whole, near)]
    assert spans[1] == pytest.approx(2.5 * spans[0])
    assert named(near, "title").place == named(whole, "title").place
    assert named(near, "band:above").corners.imag.min() < named(near, "title").place.imag - 3


@pytest.mark.parametrize("frames", [7, 20, 200])
@pytest.mark.parametrize("orbit", ["turn", "sway"])
def test_an_orbit_is_slow_and_loops_with_whole_cycles(orbit, frames):
    figure = shot(frames=frames, camera="3d", azimuth=35, orbit=orbit)
    timeline, (azimuth, _) = figure.timeline, bearings(figure)
    assert timeline.loops
    assert timeline.length % frames == 0
    assert timeline.times == pytest.approx(
        np.arange(timeline.length) % frames * 2 * np.pi / -SPEED / frames
    )
    assert azimuth[0] == pytest.approx(35)
    steps = np.diff(azimuth, append=azimuth[0] - 360 * (orbit == "turn"))
    assert np.abs(steps).max() * FPS < 15.01
    # The seam is like any other step.
    assert np.abs(steps - np.roll(steps, 1)).max() < 0.4
    assert np.ptp(azimuth) > 355 if orbit == "turn" else -15.01 < azimuth.min() < -14


def test_links_turn_on_from_one_of_an_orbits_cycles_to_the_next():
    figure = shot(camera="3d", orbit="sway")
    keys = Keying(figure.timeline).angle(named(figure, "link:crank").angle)
    assert np.diff(keys.values) == pytest.approx(-2 * np.pi / 20)


def test_a_motion_that_plays_once_is_not_repeated_for_an_orbit():
    figure = shot(camera="3d", orbit=True, duration=0.5, azimuth=-30)
    assert (figure.timeline.length, figure.timeline.loops) == (20, False)
    assert bearings(figure)[0] == pytest.approx(-30 + 15 * np.arange(20) / FPS)


def test_in_a_lesson_an_orbit_stays_in_front_and_rests_with_the_mechanism():
    steps = [{"play": 4}, {"reveal": "projections"}, {"play": 1}]
    figure = shot(steps=steps, camera="3d", orbit="turn")
    azimuth, held = bearings(figure)[0], figure.timeline.held
    assert 20 < np.abs(azimuth).max() < 30
    assert held.sum() > 1
    assert np.ptp(azimuth[held]) == 0


@pytest.mark.parametrize("camera", ["flat", "3d"])
@pytest.mark.parametrize(("name", "link"), [(NAME, "rod"), (NAME, "crank"), ("shaper", "block")])
def test_a_ridden_link_stands_still_and_all_else_stays_in_the_picture(name, link, camera):
    figure = shot(name, 36, camera=camera, ride=link)
    solid = named(figure, f"link:{link}")
    ahead = np.stack([np.cos(solid.angle), np.sin(solid.angle), 0 * solid.angle], -1)
    for places in (solid.place, solid.place + figure.length_scale * 10 * ahead):
        seen = pinhole(figure.camera, places)
        assert seen == pytest.approx(seen[0])
    assert np.ptp(pinhole(figure.camera, np.array([0.0, 50, 0])).real) > 1
    seen = seen_solids(figure)
    assert 3 < seen.real.min() < seen.real.max() < 175
    assert 7 < seen.imag.min() < seen.imag.max() < 91
    assert max(np.ptp(seen.real) / 172, np.ptp(seen.imag) / 80) > 0.6
    said = legends(figure)
    assert said[f"the camera rides on {link}"] == solid.ink
    assert "arrows, paths and values are as the ground sees them" in said


def test_a_ride_starts_as_the_ground_sees_it_and_the_ground_is_no_ride():
    assert shot(ride="rod").camera.axes[0] == pytest.approx(np.eye(3))
    assert shot(ride="ground").camera.is_flat
    assert legends(shot(ride="ground")) == legends(shot())


def test_a_ride_follows_its_link_through_renaming_and_removal():
    tables = definition(ride="rod")
    references.rename(tables, "rod", "coupler")
    assert centrode.build(tables).view.ride == "coupler"
    references.remove(tables, ["coupler"])
    assert "ride" not in tables["view"]


@cache
def lesson(camera):
    return shot(camera=camera, lesson="velocity-plan", at=120, show=["names", "paths"])


def test_a_generated_lesson_swings_to_the_true_flat_drawing_and_back():
    figure, flat = lesson("3d"), lesson("flat")
    held, (azimuth, elevation) = figure.timeline.held, bearings(figure)
    assert (azimuth[0], elevation[0]) == pytest.approx((azimuth[-1], elevation[-1]))
    assert figure.camera.convergence[[0, -1]].all()
    assert np.abs(np.diff(azimuth)).max() < abs(azimuth[0]) / 5
    assert held.sum() == flat.timeline.held.sum() > 1
    for ours, theirs in zip(np.flatnonzero(held), np.flatnonzero(flat.timeline.held), strict=True):
        camera = figure.camera.at(ours)
        assert camera.is_flat
        solids = [each.at(ours) for each in figure.world if isinstance(each, Solid)]
        drawing = [each.at(theirs) for each in flat.world if isinstance(each, Solid)]
        shown = [each for each in solids if each.shown]
        assert [each.key for each in shown] == [f"flat:{each.key}" for each in drawing]
        for a, b in zip(shown, drawing, strict=True):
            assert pinhole(camera, a.place) == pytest.approx(pinhole(flat.camera, b.place))
            assert [(p.ink, p.outline) for p in a.prisms] == [(p.ink, p.outline) for p in b.prisms]
    drawing = [each for each in figure.world if each.key.startswith("flat:")]
    paths = [each for each in figure.world if isinstance(each, Curve)]
    assert max(s.place[..., 2].max() + p.front for s in drawing for p in s.prisms) < 1e-6 + min(
        (path.place[..., 2] + height(line)).min() for path in paths for line in path.lines[:1]
    )
    pin, drawn = named(figure, "point:A"), named(figure, "flat:point:A")
    assert pin.place[:, :2] == pytest.approx(
        crank_pin(figure.timeline.times)[:, :2], abs=CRANK / 1e6
    )
    assert (pin.shown == ~drawn.shown).all()
    assert pin.shown[[0, -1]].all()


def test_a_step_swings_a_flat_file_to_3d_under_its_own_caption():
    figure = shot(steps=[{"play": 1}, {"camera": "3D", "caption": "The machine.", "play": 1}])
    shown = named(figure, "link:rod").shown
    assert figure.floor is not None
    assert not shown[:21].any()
    assert shown[21:].all()
    assert figure.timeline.times[20:31] == pytest.approx(figure.timeline.times[20])
    assert figure.timeline.marks[-1] == (20, "2. The machine.")


def test_a_lesson_that_rides_rests_with_the_link_as_the_ground_sees_it():
    figure = shot(ride="crank", lesson="velocity-plan", at=60)
    for axes in figure.camera.axes[figure.timeline.held]:
        assert axes == pytest.approx(np.eye(3))


@pytest.mark.parametrize(
    ("view", "said"),
    [
        ({"azimuth": 400}, "view.azimuth: must be from -360 to 360, not 400"),
        ({"elevation": -1}, "view.elevation: must be from 0 to 90, not -1"),
        ({"zoom": 0}, "view.zoom: must be from 0.1 to 10, not 0"),
        ({"orbit": "spin"}, "view.orbit: there is no orbit 'spin'"),
        ({"ride": "A"}, "view.ride: there is no link 'A'"),
        ({"camera": "flat", "orbit": True}, "view.orbit: only the 3D view uses this"),
    ],
)
def test_a_bad_camera_is_refused(view, said, tmp_path):
    with pytest.raises(InputError, match=said):
        centrode.save_blend(NAME, tmp_path / "x.blend", view=view)


def test_a_file_that_gives_an_angle_but_no_camera_stays_flat_and_is_told():
    with pytest.warns(UserWarning, match='view.azimuth: .* add camera = "3d"'):
        assert shot(azimuth=10).camera.is_flat


def test_a_drawing_ignores_the_files_camera_and_warns_of_the_callers():
    moving = centrode.build(definition(steps=[{"camera": "3d"}], camera="3d", zoom=2, ride="rod"))
    plain = centrode.build(definition())
    with warnings.catch_warnings(action="error"):
        assert centrode.figure(moving) == centrode.figure(plain)
        assert centrode.explain(moving) == centrode.explain(plain, view={"camera": "flat"})
    for view in ({"camera": "3d"}, {"azimuth": 25}, {"ride": "rod"}):
        with pytest.warns(UserWarning, match="always the whole flat view"):
            assert centrode.figure(plain, view=view) == centrode.figure(plain)
