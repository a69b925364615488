"""The panels' fields and operators on spatial mechanisms."""

import csv
import io
import math
import tomllib
from pathlib import Path

import bpy
import numpy as np
import pytest
from bpy_extras.object_utils import world_to_camera_view

import centrode
from centrode.addon.ui.messages.remarks import refusal
from centrode.addon.ui.sidebar.inspect import copied_values
from centrode.addon.ui.sidebar.readings import readings as tables_of_values
from centrode.kinematics_core.dimensions import dimensions, set_dimension
from centrode.kinematics_core.sources import read_source
from support.scenes import find, in_root_space, roots, select

ops = bpy.ops.centrode
CASES = Path(__file__).parents[1] / "cases" / "spatial"


def opened(name):
    ops.open_file(filepath=str(CASES / f"{name}.toml"))
    return roots()[-1]


def tables():
    return tomllib.loads(roots()[0]["centrode_definition"])


def place(point):
    return in_root_space(find(f"point:{point}"))[1][:3, 3]


def readings():
    """By part and heading."""
    blocks = copied_values(bpy.context.scene, roots()[0]).split("\n\n")
    return {
        row[""]: row for each in blocks for row in csv.DictReader(io.StringIO(each), delimiter="\t")
    }


def test_hookes_joint_is_bent_turned_and_read(scene):
    root = opened("hooke-joint")
    angles = root.centrode_view.azimuth, root.centrode_view.elevation
    ops.set_dimension(name="beta", value=40)
    ops.go_to(value=20)
    ops.go_to(value=12.5, relative=True)
    beta, theta = math.radians(40), math.radians(32.5)
    assert root.centrode_inspection.position == pytest.approx(32.5, abs=1e-4)
    assert place("A") == pytest.approx([0, -40 * math.sin(theta), 40 * math.cos(theta)], abs=1e-3)
    omega = 2 * math.cos(beta) / (1 - math.sin(beta) ** 2 * math.sin(theta) ** 2)
    output, pin = readings()["output"], readings()["A"]
    found = [float(output[key]) for key in ("ω, rad/s", "ωx", "ωy", "ωz", "pitch, mm")]
    assert found == pytest.approx([omega, omega * math.cos(beta), omega * math.sin(beta), 0, 0])
    assert float(pin["vz"]) == pytest.approx(-80 * math.sin(theta))
    assert readings()["cross"]["motion"] == "spherical"
    # The camera does not jump while a dimension changes.
    assert (tables()["view"]["azimuth"], tables()["view"]["elevation"]) == angles

    ops.set_dimension(name="A z", value=46)
    assert place("A")[2] == pytest.approx(46 * math.cos(theta), abs=1e-3)


def test_a_dh_table_has_fields_and_its_links_have_colours(scene, tmp_path):
    path = tmp_path / "x.toml"
    path.write_text(
        "dh = [{ rows = [{ a = 0.3, d = 0.1 }] }]\ndrive = [{ turn = 'link1', speed = 2 }]\n"
    )
    ops.open_file(filepath=str(path))
    ops.set_dimension(name="J1 a", value=0.4)
    assert place("P") == pytest.approx([0.4, 0, 0.1], abs=1e-6)
    ops.set_colour(link="link1", colour="#336699")
    assert tables()["links"] == {"link1": {"colour": "#336699"}}
    assert tuple(find("link:link1").centrode_styling.colour) == pytest.approx((0.2, 0.4, 0.6))


@pytest.mark.parametrize(
    ("name", "dimension", "value", "link", "heading", "wanted"),
    [
        ("worm-gear", "wheel teeth", 31.2, "wheel", "ω, rad/s", 6 * 2 / 31),
        ("differential-screw", "spindle lead", 14, "spindle", "pitch, mm", 14 / math.tau),
        ("differential-screw", "spindle lead", 14, "nut", "pitch, mm", "∞"),
    ],
)
def test_the_values_of_pairs_have_fields(name, dimension, value, link, heading, wanted):
    source = read_source(CASES / f"{name}.toml")
    edited = source.definition()
    (found,) = (each for each in dimensions(edited, source.mechanism()) if each.name == dimension)
    set_dimension(edited, found.place, value)
    headings, *rows = tables_of_values(centrode.solve(centrode.build(edited), times=[0]))[1].rows
    row = next(each for each in rows if each[0] == link)
    assert row[headings.index(heading)] == pytest.approx(wanted)


def test_the_camera_and_the_overlays_follow_their_fields(scene):
    view = opened("rssr").centrode_view
    view.camera = "flat"
    view.azimuth, view.elevation = 90, 0
    camera = in_root_space(find("camera"))[1][:3, :3]
    assert find("camera").data.type == "ORTHO"
    assert camera / np.linalg.norm(camera, axis=0) == pytest.approx(
        np.array([[0, 0, 1], [1, 0, 0], [0, 1, 0]]), abs=1e-5
    )
    view.screw_axis, view.omega = False, True
    assert {"omega", "names"} <= set(tables()["view"]["show"])
    assert not {"screw-axis", "instant-centre"} & set(tables()["view"]["show"])
    view.lesson = "velocity-plan"
    assert "construction in the plane" in refusal(bpy.context, roots()[0])


def test_it_jumps_to_an_extreme_position_and_flips(scene):
    opened("rssr")
    start = place("B")
    ops.jump(to="EXTREME")
    assert float(readings()["rocker"]["ω, rad/s"]) == pytest.approx(0, abs=1e-6)
    ops.flip()
    scene.frame_set(1)
    assert np.linalg.norm(place("B") - start) > 10


def test_what_draws_says_that_it_is_for_the_plane(scene):
    opened("rssr")
    before = tables()
    select("link:rod", "point:A")
    for operator in (ops.add_slider, ops.add_tracer, ops.ground, ops.drive, ops.remove_parts):
        assert not operator.poll()
        with pytest.raises(RuntimeError, match="Only a planar mechanism"):
            operator()
    with pytest.raises(RuntimeError, match="reserved or taken"):
        ops.rename(name="crank")
    with pytest.raises(RuntimeError, match="planar mechanism"):
        ops.toggle_shape(shape="FLYWHEEL", link="crank")
    assert tables() == before
    pin = find("point:A")
    ops.rename(name="Z")
    assert find("point:Z") == pin and "Z" in tables()["links"]["rod"]["points"]


def test_the_start_up_cube_is_out_of_the_picture_from_any_side(scene, tmp_path):
    path = tmp_path / "x.toml"
    path.write_text(
        (CASES / "hooke-joint.toml").read_text() + "[view]\nazimuth = -95\nelevation = 5\n"
    )
    ops.open_file(filepath=str(path))
    bpy.context.view_layer.update()
    corners = bpy.data.objects["Cube"].data.vertices
    assert max(world_to_camera_view(scene, find("camera"), each.co).x for each in corners) < 0


def test_it_is_exported(scene, tmp_path):
    opened("hooke-joint")
    ops.go_to(value=50)
    ops.export_table(filepath=str(tmp_path / "x.csv"), frames=8)
    ops.export_figure(filepath=str(tmp_path / "x.svg"))
    ops.export_solution(filepath=str(tmp_path / "x.html"))
    assert len((tmp_path / "x.csv").read_text("utf-8").splitlines()) == 9
    for name in ("x.svg", "x.html"):
        text = (tmp_path / name).read_text("utf-8")
        assert 'data-centrode="solids"' in text
        assert ">50.0" in text
