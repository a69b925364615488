"""Figures in space under moving cameras, as real Blender evaluates and renders them."""

import bpy
import numpy as np
import pytest
from bpy_extras.object_utils import world_to_camera_view
from mathutils import Matrix, Vector

import centrode
from centrode.addon.scene import rig
from centrode.addon.scene.fresh import show_alone
from centrode.addon.scene.objects import Builder
from centrode.kinematics_core.figures.compose import compose
from centrode.kinematics_core.figures.theme import colour
from centrode.kinematics_core.reading.writing import dumps
from support import space
from support.figures import depths_outside
from support.mechanisms import example
from support.scenes import census, find, in_root_space
from support.space import orbit, pinhole, ride, swing

CRANK = "offset-slider-crank"
FRAMES = (0, 3, 8, 11, 14, 20)
VIEWPOINTS = pytest.mark.parametrize("viewpoint", [None, orbit, swing, ride])
LOOKS = pytest.mark.parametrize("look", ["flat", "3d"])
# In sheet units: a seventh of a pixel at 720p.
CLOSE = 0.02


def crank(look):
    return dumps(example(CRANK, view={"camera": look}))


def build(scene, viewpoint, look="flat"):
    root, figure = rig.add(scene, crank(look), 24), space.spatial_figure(viewpoint, look)
    Builder(root, figure, 1).run()
    show_alone(scene, root)
    return root, figure


def through_camera(places):
    """Where the scene's camera sees places of the mechanism, and how far ahead of it they are."""
    scene, matrix = bpy.context.scene, find("root").matrix_world
    camera = scene.camera.evaluated_get(bpy.context.evaluated_depsgraph_get())
    x, y, ahead = np.array(
        [
            world_to_camera_view(scene, camera, matrix @ Vector(p))
            for p in np.reshape(places, (-1, 3))
        ],
        float,
    ).T
    return 100 * (x * 16 / 9 + 1j * y), ahead


def corners(key):
    evaluated, matrix = in_root_space(find(key))
    return np.array([(*vertex.co, 1) for vertex in evaluated.data.vertices]) @ matrix[:3].T


def seen(key):
    return through_camera(corners(key))[0]


def moments(scene, figure):
    for frame in FRAMES:
        scene.frame_set(frame + 1)
        yield figure.camera.at(frame), figure.timeline.times[frame]


def assert_annotations_as_seen(time):
    pin = space.crank_pin(time)
    (tail, tip), _ = through_camera([pin, pin + space.ARROW])
    arrow = (seen("arrow") - tail) / (tip - tail) * abs(tip - tail)
    widths = np.array([0.62j, 2.142j]) * min(abs(tip - tail) / space.SHORTEST_ARROW, 1)
    assert ((arrow[0] + arrow[6]) / 2, arrow[3]) == pytest.approx((0, abs(tip - tail)), abs=CLOSE)
    assert arrow[[6, 4]] - arrow[[0, 2]] == pytest.approx(widths, abs=CLOSE)
    diamond = seen("buried")[:4] - through_camera(space.BURIED)[0]
    assert np.abs(diamond[:, None] - [1.5, 1.5j, -1.5, -1.5j]).min(0).max() < CLOSE
    line = seen("line")
    start, end = through_camera(space.LINE)[0]
    # Another camera than the figure's may see it run off the stage, where it is cut.
    for drawn, whole in zip((line[:2] + line[2:]) / 2, (start, end), strict=True):
        assert ((drawn - start) / (end - start)).imag == pytest.approx(0, abs=CLOSE / 10)
        assert drawn.imag == pytest.approx(np.clip(whole.imag, 6.9, 90.5), abs=CLOSE)
    assert np.abs(line[:2] - line[2:]) == pytest.approx(0.8, abs=CLOSE)
    nearest = min(through_camera(corners(key))[1].min() for key in ("block", "link:rod", "thread"))
    sheet = through_camera(corners("values"))[1].max()
    for key in ("arrow", "line", "circle", "buried", "buried:label", "name:A"):
        ahead = through_camera(corners(key))[1]
        assert sheet < ahead.min() <= ahead.max() < nearest, key


@VIEWPOINTS
def test_the_keyed_camera_sees_the_world_as_the_figures_does(empty, viewpoint):
    _, figure = build(empty, viewpoint)
    for camera, time in moments(empty, figure):
        block = space.block_corners(time)
        assert np.linalg.norm(corners("block")[:, None] - block, axis=-1).min(0).max() < 1e-3
        assert through_camera(block)[0] == pytest.approx(pinhole(camera, block), abs=CLOSE)
        left, right = np.split(seen("thread"), 2)
        ends = pinhole(camera, space.THREAD[[0, -1]])
        assert (left + right)[[0, -1]] / 2 == pytest.approx(ends, abs=CLOSE)
        assert np.abs(left - right) == pytest.approx(0.8, abs=CLOSE)


@VIEWPOINTS
def test_annotations_are_at_their_places_at_one_size_and_in_front(empty, viewpoint):
    _, figure = build(empty, viewpoint)
    label = next(each for each in figure.annotations if each.key == "buried:label")
    letters = []
    for frame, (camera, time) in zip(FRAMES, moments(empty, figure), strict=True):
        assert_annotations_as_seen(time)
        letters.append(seen(label.key) - pinhole(camera, space.BLOCK_MIDDLE) - label.offset[frame])
        own = space.turn(space.BLOCK_AXIS, space.SPEED * time).T[:2]
        rim = pinhole(camera, space.BLOCK_MIDDLE + space.CIRCLE_RADIUS * own)
        spine = np.mean(np.split(seen("circle"), 2), 0)
        assert np.abs(depths_outside(rim, [spine])).max() < CLOSE
    assert np.abs(letters - letters[0]).max() < CLOSE
    assert abs(letters[0].mean()) < 0.5
    assert 2.6 < np.ptp(letters[0].imag) < 3.4


@VIEWPOINTS
def test_the_sheet_stays_in_the_frame(empty, viewpoint):
    _, figure = build(empty, viewpoint)
    card = next(each for each in figure.sheet if each.key == "values")
    for _ in moments(empty, figure):
        assert seen("values") == pytest.approx(card.corners, abs=CLOSE)


@LOOKS
def test_tagged_objects_stay_at_their_true_places_and_turn_smoothly(empty, look):
    _, figure = build(empty, orbit, look)
    z = space.on_its_head(figure, 0)[2]
    motion = centrode.solve(figure.mechanism, frames=24)
    for frame, (_, time) in zip(FRAMES, moments(empty, figure), strict=True):
        pin, arrow = (in_root_space(find(key))[1] for key in ("point:A", "arrow"))
        assert pin[:3, 3] == pytest.approx(space.crank_pin(time), abs=1e-3)
        assert arrow[:3, 0] == pytest.approx(space.ARROW, abs=1e-3)
        centre = in_root_space(find("instant_centre:rod"))[1][:3, 3]
        if np.isfinite(expected := motion.instant_centre("rod")[frame]).all():
            assert centre == pytest.approx([*expected, z], rel=1e-4, abs=1e-3)
    for frame in (5, 11, 23, 24 + 12):
        empty.frame_set(frame + 1, subframe=0.5)
        turn = space.turn(space.BLOCK_AXIS, -2 * np.pi * (frame + 0.5) / 24)
        assert in_root_space(find("block"))[1][:3, :3] == pytest.approx(turn, abs=1e-4)


@LOOKS
def test_marks_of_a_sense_or_an_angle_and_dashes_are_right_from_either_side(empty, look):
    _, figure = build(empty, orbit, look)
    for camera, time in moments(empty, figure):
        arc = seen("omega:crank") - through_camera(find("omega:crank").location)[0]
        # The crank turns clockwise, so from the front the arrow's head is on the right.
        assert np.sign(arc[-1].real) == np.sign(camera.axes[2, 2])
        pin = space.on_its_head(figure, time)
        (corner, ahead), _ = through_camera([pin, pin + np.cross([0, 0, -0.1], pin)])
        square = seen("perpendicular:rod:A:square")
        ends = (square[[0, 2]] + square[[5, 3]]) / 2 - corner
        assert np.abs(ends - 1.7 * (ahead - corner) / abs(ahead - corner)).min() < CLOSE
        dashes = seen("perpendicular:rod:A")
        assert np.abs(dashes[[1, 4]] - dashes[0]) == pytest.approx([1.3, 2.1], abs=CLOSE)


def test_in_perspective_curves_are_cut_at_the_stages_edge_and_traces_grow(empty):
    view = {"camera": "3d", "show": ["centrodes", "curvature", "trace:C"]}
    show_alone(empty, rig.add(empty, dumps(example(CRANK, view=view)), 24))
    motion = centrode.solve(centrode.load(CRANK), frames=24)
    world = compose(centrode.build(example(CRANK, view=view)), 24).world
    depth = next(each.place[2] for each in world if each.key == "path:C")
    for frame in (3, 8, 16):
        empty.frame_set(frame + 1)
        for key in ("centrode:rod:ground:ground", "centrode:rod:ground:rod"):
            assert 6.5 < seen(key).imag.min() < 8.5 or 89 < seen(key).imag.max() < 91
        for key in ("centrode:rod:ground:rod", "curvature:C:circle"):
            assert 6.5 < seen(key).imag.min() < seen(key).imag.max() < 91
        tracer = through_camera([*motion.position("C")[frame], depth])[0]
        assert abs(seen("path:C")[-1] - tracer) < 0.5


def test_annotations_follow_a_camera_that_the_user_moves_and_zooms(empty):
    oblique = space.orbit(space.spatial_figure(None).timeline).axes[0]
    root, figure = build(empty, lambda timeline: space.Viewpoint(oblique))
    camera, middle = find("camera"), Vector(figure.camera.target)
    about = Matrix.Translation(middle) @ Matrix.Rotation(2.5, 4, "Y") @ Matrix.Translation(-middle)
    camera.matrix_basis = about @ camera.matrix_basis
    camera.location = camera.location.lerp(middle, 0.4)
    moved = camera.matrix_basis.copy()
    for lens in (camera.data.lens, 40):
        camera.data.lens = lens
        for _, time in moments(empty, figure):
            assert_annotations_as_seen(time)
        Builder(root, figure, 1).run()
        assert (camera.matrix_basis, camera.data.lens) == (moved, lens)


@pytest.mark.parametrize(
    ("viewpoint", "frame"), [(orbit, 2), (orbit, 11), (swing, 11), (swing, 20)]
)
def test_in_a_render_a_solid_hides_the_worlds_curves_and_no_annotation(
    empty, tmp_path, viewpoint, frame
):
    _, figure = build(empty, viewpoint)
    empty.render.resolution_x, empty.render.resolution_y = 960, 540
    empty.render.filepath = str(tmp_path / "frame.png")
    camera, time = figure.camera.at(frame), figure.timeline.times[frame]
    kept = {find(key) for key in ("block", "thread", "line")}
    bpy.data.batch_remove([o for o in empty.objects if o.type == "MESH" and o not in kept])
    empty.frame_set(frame + 1)
    bpy.ops.render.render(write_still=True)
    pixels = np.array(bpy.data.images.load(empty.render.filepath).pixels).reshape(540, 960, 4)

    def ink_at(place):
        at = pinhole(camera, place) * 5.4
        inks = "accent", "path", "link3", "link3.side", "paper"
        found = pixels[int(at.imag), int(at.real), :3]
        return min(inks, key=lambda ink: np.abs(found - colour("light", ink)).sum())

    assert {ink_at(place) for place in np.linspace(*space.LINE, 15)[1:-1]} == {"accent"}
    found = set()
    for place in np.linspace(space.THREAD[0], space.THREAD[-1], 23)[1:-1]:
        is_hidden, margin = space.is_behind_block(camera, place, time)
        if margin > 1.5 and (ink := ink_at(place)) != "accent":
            found.add((is_hidden, ink.removesuffix(".side")))
    assert found == {(True, "link3"), (False, "path")}


@LOOKS
def test_all_is_baked_and_a_flat_rebuild_leaves_nothing_of_it(empty, look):
    before = census()
    root = rig.add(empty, crank("flat"), 24)
    show_alone(empty, root)
    flat, title = census(), seen("title")
    rig.rebuild(empty, root, crank(look))
    Builder(root, space.spatial_figure(swing, look), 1).run()
    assert find("camera").data.animation_data.action
    rig.rebuild(empty, root, crank("flat"))
    empty.frame_set(5)
    assert census() | {"materials": 0} == flat | {"materials": 0}
    assert seen("title") == pytest.approx(title, abs=1e-3)
    Builder(root, space.spatial_figure(swing, look), 1).run()
    rig.remove(empty, root)
    assert census() == before
