"""The camera, the pace and the lessons of spatial mechanisms."""

import math
from pathlib import Path

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.errors import InputError
from centrode.kinematics_core.figures.compose import compose, compose_still
from centrode.kinematics_core.figures.primitives import Label
from centrode.kinematics_core.figures.text import plain
from centrode.kinematics_core.figures.timeline import FPS, play
from centrode.kinematics_core.maths import space
from centrode.kinematics_core.solved import cycle_of, solver_of, sweep_of
from centrode.kinematics_core.sources import read_source

CASES = Path(__file__).parents[1] / "cases" / "spatial"


def case(name, step=(), **view):
    changes = {"view": {"show": ["names"], **view}, **({"step": list(step)} if step else {})}
    return read_source(CASES / f"{name}.toml").changed(changes).mechanism()


def part(figure, key):
    return next(each for each in figure.drawn if each.key == key)


def seen(figure, point):
    return figure.camera.project(part(figure, f"point:{point}").place)


@pytest.mark.parametrize(
    ("azimuth", "elevation", "right", "towards"),
    [(0, 0, [1, 0, 0], [0, -1, 0]), (90, 0, [0, 1, 0], [1, 0, 0]), (0, 90, [1, 0, 0], [0, 0, 1])],
)
def test_the_angles_give_the_front_the_right_side_and_the_plan(azimuth, elevation, right, towards):
    camera = compose_still(case("rssr", azimuth=azimuth, elevation=elevation), 0).camera
    assert camera.axes == pytest.approx(np.array([right, np.cross(towards, right), towards]))


def test_a_flat_view_is_to_the_scale_of_its_bar_and_a_perspective_says_that_it_is_not():
    figure = compose_still(case("hooke-joint", camera="flat", azimuth=0, elevation=0), 0)
    bar, amount = part(figure, "scale:length"), plain(part(figure, "scale:length:label").text)
    scale = abs(bar.end - bar.start) / float(amount.split()[0])
    assert seen(figure, "A") - seen(figure, "I") == pytest.approx(scale * (120 + 40j))
    assert plain(part(figure, "scale:remark").text) == "if square to the view"
    assert "roughly" in plain(part(compose_still(case("rssr"), 0), "scale:remark").text)


@pytest.mark.parametrize("view", [{}, {"orbit": "sway"}, {"ride": "rod"}])
def test_the_machine_fills_the_stage_and_stays_on_it(view):
    figure = compose(case("rssr", **view), 24)
    solids = [each for each in figure.world if each.shells]
    corners = [np.concatenate([shell.corners[::5] for shell in each.shells]) for each in solids]
    places = np.concatenate(
        [
            figure.camera.project(space.posed(own, each.place, 0.0, each.axes)).ravel()
            for own, each in zip(corners, solids, strict=True)
        ]
    )
    stage = figure.stage
    assert stage.grown(1).holds(places).all()
    assert max(np.ptp(places.real) / stage.width, np.ptp(places.imag) / stage.height) > 0.85


def test_a_ridden_link_stands_still_and_only_a_level_one_keeps_the_floor():
    figure = compose(case("rssr", ride="rod"), 24)
    for point in "AB":
        assert np.abs(np.diff(seen(figure, point))).max() < 1e-6
    assert np.abs(np.diff(seen(figure, "O2"))).max() > 1
    assert figure.floor is None
    level = compose(case("rssr", ride="crank"), 24)
    assert level.floor is not None
    tilted, whole = (part(each, "link:ground").bounding_corners() for each in (figure, level))
    assert tilted[:, 2].min() > whole[:, 2].min() + 1


@pytest.mark.parametrize("bearing", [25, 115, 205, 300])
def test_the_chosen_view_is_not_along_a_shaft_however_that_lies(bearing):
    x, y = math.cos(math.radians(bearing)), math.sin(math.radians(bearing))
    shaft = centrode.build(
        {
            "points": {"O": [0, 0, 0], "A": [x, y, 0], "B": [x, y, 0.3]},
            "links": {"ground": {"points": ["O"]}, "crank": {"points": ["O", "A", "B"]}},
            "hinge": [{"at": "O", "axis": [x, y, 0]}],
            "drive": [{"turn": "crank", "speed": 1}],
        }
    )
    assert 0.15 < abs(compose_still(shaft, 0).camera.axes[2] @ [x, y, 0]) < 0.8


def test_one_given_angle_leaves_the_other_as_it_was_chosen():
    chosen, given = (compose_still(case("rssr", **each), 0).view for each in ({}, {"azimuth": 3}))
    assert (given.azimuth, given.elevation) == (3, chosen.elevation)


def test_the_triad_shows_the_axes_as_they_look_in_the_middle():
    figure = compose(case("rssr", orbit="turn"), 24)
    camera = figure.camera
    for name, axis in zip("xyz", np.eye(3), strict=True):
        arrow = part(figure, f"triad:{name}")
        drawn = camera.project(arrow.end) - camera.project(arrow.start)
        true = camera.project(camera.target + 1e-3 * axis) - camera.project(camera.target)
        assert np.abs(np.angle(drawn / true)).max() < 1e-6


def test_names_neither_overlap_nor_jump():
    figure = compose(case("bennett"), 150)
    names = [each for each in figure.drawn if isinstance(each, Label) and each.is_name]
    assert len(names) == 4
    centres = np.array([figure.camera.project(each.place) + each.offset for each in names])
    assert all(np.all(each.shown) for each in names)
    assert max(np.abs(np.diff(each.offset)).max() for each in names) < 2.6
    apart = np.abs(centres[:, None] - centres)[np.triu_indices(4, 1)]
    assert apart.min() > 2.4


@pytest.mark.parametrize(("starts", "teeth"), [(1, 40), (4, 200)])
def test_the_teeth_of_a_fast_worm_do_not_strobe(starts, teeth):
    tables = read_source(CASES / "worm-gear.toml").definition()
    tables["gear"][0] |= {"teeth": [starts, teeth], "module": 128 / teeth}
    tables["drive"][0]["speed"] = 150
    worm = centrode.build(tables)
    cycle = cycle_of(worm)
    frames = play(cycle, sweep_of(solver_of(worm), cycle), None, FPS).length
    assert starts * 150 * cycle.duration / math.tau / frames < 0.41


def test_a_files_own_steps_play_freeze_reveal_and_flatten():
    steps = [
        {"caption": "It turns", "play": 0.25, "freeze": 130},
        {"caption": "Seen true", "camera": "flat", "reveal": ["velocity"]},
        {"hide": ["velocity"]},
        {"camera": "3d", "play": 0.5},
    ]
    figure = compose(case("hooke-joint", steps), 24, fps=8)
    shown, held = part(figure, "velocity:A").shown, figure.timeline.held
    assert (shown & held).any()
    assert not shown[0]
    assert not shown[-1]
    assert figure.timeline.times[shown] == pytest.approx(math.radians(130) / 2)
    assert not figure.camera.convergence[shown & held].any()
    assert figure.camera.convergence[[0, -1]].all()
    assert {"It turns", "Seen true"} <= {
        name.partition(". ")[2] for _, name in figure.timeline.marks
    }


def test_a_machine_is_made_anew_for_another_shape_but_not_for_another_view():
    def triangles(mechanism):
        return part(compose_still(mechanism, 0), "link:input").shells[0].triangles

    first = triangles(case("hooke-joint"))
    assert triangles(case("hooke-joint", theme="dark", azimuth=5)) is first
    narrow, wide = (
        part(
            compose_still(centrode.load(CASES / "hooke-joint.toml", {"beta": beta}), 0),
            "link:ground",
        )
        for beta in (30, 40)
    )
    assert np.ptp(wide.bounding_corners()[:, 1]) > np.ptp(narrow.bounding_corners()[:, 1]) + 5


def test_a_lesson_of_the_plane_is_refused():
    with pytest.raises(InputError, match=r"view\.lesson: .* construction in the plane"):
        case("rssr", lesson="velocity-plan")


def test_one_that_cannot_move_is_previewed_as_its_sketch():
    tables = read_source(CASES / "rssr.toml").definition()
    del tables["drive"]
    preview = centrode.build(tables)._repr_svg_()
    assert 'data-centrode="link:rod:A:B"' in preview
    assert 'data-centrode="name:O2"' in preview
