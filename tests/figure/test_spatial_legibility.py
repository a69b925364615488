"""What keeps a spatial mechanism's picture readable from the back of a hall."""

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.export.svg import to_svg
from centrode.kinematics_core.figures.compose import compose
from centrode.kinematics_core.figures.depth import levels
from centrode.kinematics_core.figures.projection import lines_in_space
from centrode.kinematics_core.figures.sheet.axes import Axis
from centrode.kinematics_core.figures.text import plain, width
from centrode.kinematics_core.sources import read_source
from support.spatial_marks import (
    FRAMES,
    Differences,
    assert_close,
    case,
    curve_lines,
    figure_from,
    figure_of,
    mark,
    read,
    shown,
    value,
)


def example(name, *overlays, **view):
    return figure_from(read_source(name).definition(), *overlays, **view)


def seen(figure, key):
    return [figure.camera.project(place) for place in mark(figure, key).places()]


def test_omega_is_long_and_stays_on_the_stage_unless_the_file_gives_its_scale():
    figure = figure_of("gimbal", "omega-sum:rotor")
    start, end = seen(figure, "omega_vector:rotor")
    assert np.abs(end - start).max() > 0.33 * figure.stage.height
    assert figure.stage.holds(end).all()
    given = mark(example("gimbal", "omega:outer", scales={"omega": 0.5}), "omega_vector:outer")
    assert np.linalg.norm(given.end - given.start, axis=-1) == pytest.approx(2)


def test_vectors_along_one_line_stand_abreast_and_keep_their_sizes():
    figure, links = (
        example("bevel-differential", "omega:left+right+case"),
        ("left", "right", "case"),
    )
    starts = np.array([np.mean(seen(figure, f"omega_vector:{link}")[0]) for link in links])
    assert np.abs(starts - np.roll(starts, 1)).min() > 8
    for link in links:
        wanted = Differences(figure).link(link)[0]
        assert_close(read(figure, f"omega_vector:{link}", "omega"), wanted)


def test_a_vectors_label_keeps_off_its_ring():
    figure = figure_of("hooke-joint", "omega:input+output", "charts:output")
    for key in "omega_vector:input", "omega_vector:output":
        for frame in range(FRAMES):
            label, ring = (mark(figure, f"{key}:{part}").at(frame) for part in ("label", "ring"))
            middle = figure.camera.project(label.place) + label.offset
            apart = (figure.camera.project(lines_in_space(ring)[0]) - middle) / label.size
            assert ((abs(apart.real) > width(label.text) / 2) | (abs(apart.imag) > 0.4)).all()


def test_rims_lie_under_every_mark_in_both_back_ends():
    figure, key = figure_of("gimbal", "omega-sum:rotor"), "omega_vector:rotor"
    marks, heights, svg = (key, f"{key}:ring", f"{key}:ring:head"), levels(figure), to_svg(figure)
    assert max(heights[f"rim:{k}"] for k in marks) < min(heights[k] for k in marks)
    assert max(svg.index(f'"rim:{k}"') for k in marks) < min(svg.index(f'"{k}"') for k in marks)


def test_the_header_counts_a_screws_whole_turns_but_not_a_worms():
    jack = example("screw-jack")
    turned = np.degrees(Differences(jack).motions[1].drives[0][0])
    assert np.ptp(turned) > 720
    assert value(jack, "drive:1") == pytest.approx(turned, abs=0.06)
    assert np.abs(value(figure_of("worm-gear", "axodes:wheel/worm"), "drive:1") - 180).max() <= 180


@pytest.mark.parametrize("name", ["robot-arm", "lower-pairs"])
def test_the_header_shows_each_drive_or_counts_it(name):
    figure = example(name)
    parts = {each.key: each for each in figure.sheet}
    drives = len(figure.mechanism.drives)
    listed = sum(f"value:drive:{number + 1}" in parts for number in range(drives))
    more = int(plain(parts["drives:more"].text).split()[1]) if "drives:more" in parts else 0
    assert listed >= 6 and listed + more == drives and "pace" in parts


def test_a_whole_turn_on_a_chart_reads_from_0_to_360():
    def readings(start, end):
        axis = Axis(start, end, is_angle=True, wraps=True)
        return [axis.reading(tick) for tick in axis.ticks(4)]

    assert readings(0, 360) == readings(0, -360) == [0, 90, 180, 270, 360]
    assert readings(180, 540) == [180, 270, 0, 90, 180]


def test_a_lone_chart_is_no_taller_than_wide():
    figure = figure_of("hooke-joint", "charts:output", chart_quantities=("ratio",))
    corners = mark(figure, "chart:output:card").corners
    assert np.ptp(corners.imag) < np.ptp(corners.real)
    assert sum(each.key.startswith("chart:output:0:tick") for each in figure.sheet) <= 10


def test_only_the_bedplate_of_a_tall_machine_leaves_the_stage():
    view = {"show": [], "azimuth": 45, "elevation": 35}
    figure = compose(centrode.build(case("gimbal") | {"view": view}), FRAMES)
    leaving = []
    for solid in (each.at(3) for each in figure.world if getattr(each, "shells", ())):
        axes = np.eye(3) if solid.axes is None else solid.axes
        for shell in solid.shells:
            places = figure.camera.project(solid.place + shell.corners @ axes)
            leaving += [shell.ink] * (not figure.stage.grown(0.5).holds(places).all())
    assert leaving == ["bedplate"] and mark(figure, "band:below")


def test_a_worms_axode_is_drawn_over_the_worm_and_ends_in_circles():
    figure = figure_of("worm-gear", "axodes:wheel/worm")
    over = {each.key for each in figure.annotations}
    assert "axode:wheel:worm:worm" in over and "axode:wheel:worm:wheel" not in over
    for edge in curve_lines(figure, "axode:wheel:worm:worm:edges", 3):
        assert np.ptp(edge[:, 0]) < 1e-3 < np.ptp(edge[:, 1])


def test_a_tangled_axode_is_ruled_only_near_the_axis():
    figure = figure_of("rssr", "axodes")
    cells = [d.key for d in figure.world if d.key.startswith("axode:rod:ground:rod:")]
    seen_of = np.array([shown(figure, key) for key in cells])
    assert 0 < seen_of.mean(0).max() < 0.4 and len(cells) > 40


def test_a_warped_paths_plan_lies_under_it_on_the_bedplate():
    figure = compose(read_source("delta-robot").mechanism(), 2)
    (path,), (plan,) = (curve_lines(figure, key, 0) for key in ("path:P", "path:P:plan"))
    assert np.ptp(plan[:, 2]) == 0 and figure.floor < plan[0, 2] < path[:, 2].min()
    for extreme in np.min, np.max:
        assert extreme(plan[:, :2], 0) == pytest.approx(extreme(path[:, :2], 0), abs=0.2)
