"""The fast engine's pictures, held to closed forms and to Cycles."""

import io
import math

import bpy
import numpy as np
import pytest
from PIL import Image

from centrode.addon import compat
from centrode.addon.rendering import frames, png
from centrode.addon.rendering.fast import engine, programs
from centrode.addon.rendering.job import Job
from centrode.addon.scene import rig, scene_setup
from centrode.addon.scene.fresh import show_alone
from centrode.kinematics_core.sources import example_source
from support.scenes import find

SIZE = 160, 96
PAPER = 0xFC, 0xFB, 0xF8


def drawn(scene, *numbers, samples=9, notes=None):
    """From the top down."""
    pictures, note = [], pytest.fail if notes is None else notes.append
    engine.draw(scene, samples, numbers or [1], pictures.append, note)
    return np.array(pictures, int)[:, ::-1].squeeze()


def rendered(scene, folder):
    scene.render.filepath = str(folder / "stock.png")
    bpy.ops.render.render(write_still=True)
    return np.array(Image.open(scene.render.filepath), int)


def srgb(linear):
    return 255 * (1.055 * np.power(linear, 1 / 2.4) - 0.055)


def material(kind, colour):
    made = bpy.data.materials.new(kind)
    nodes = compat.node_tree(made).nodes
    shader = nodes.new(f"ShaderNode{kind}")
    shader.inputs[0].default_value = *colour, 1
    output = next(node for node in nodes if node.type == "OUTPUT_MATERIAL")
    made.node_tree.links.new(shader.outputs[0], output.inputs[0])
    return made


def plane(paint, size=2, **place):
    bpy.ops.mesh.primitive_plane_add(size=size, **place)
    bpy.context.object.data.materials.append(paint)
    return bpy.context.object


@pytest.fixture
def dark(empty):
    """No light, and a parallel camera that looks down on 10 by 6 metres, at 16 pixels a metre."""
    bpy.ops.object.camera_add(location=(0, 0, 10), rotation=(0, 0, 0))
    empty.camera, empty.world = bpy.context.object, None
    empty.camera.data.type, empty.camera.data.ortho_scale = "ORTHO", 10
    empty.render.resolution_x, empty.render.resolution_y = SIZE
    empty.view_settings.view_transform = "Standard"
    return empty


def mechanism(scene, size=(320, 180), **view):
    scene.render.resolution_x, scene.render.resolution_y = size
    root = rig.add(scene, definition(**view), 24)
    show_alone(scene, root)
    return root


def definition(**view):
    return example_source("offset-slider-crank").changed({"view": view}).stored()


@pytest.mark.parametrize("lens", ["PERSP", "ORTHO"])
def test_it_sees_what_cycles_sees_of_the_users_objects(dark, tmp_path, lens):
    bpy.ops.object.text_add(location=(-3, 0.5, 0))
    bpy.context.object.data.size = 2
    bpy.ops.curve.primitive_bezier_circle_add(location=(2, 1, 0), radius=0.7)
    bpy.context.object.data.bevel_depth = 0.15
    bpy.ops.mesh.primitive_monkey_add(location=(-2, -1, 0), size=1)
    bpy.context.object.modifiers.new("more", "ARRAY")
    bpy.ops.mesh.primitive_cube_add(size=0.4, location=(1.5, -1, 0))
    cube = bpy.context.object
    cube.parent = plane(None, 0.9)
    cube.parent.instance_type, cube.parent.show_instancer_for_render = "VERTS", False
    hidden = plane(None, 5)
    for frame in (1, 3):
        hidden.hide_render, dark.camera.location.x = frame == 3, 0.1 * frame
        hidden.keyframe_insert("hide_render", frame=frame)
        dark.camera.keyframe_insert("location", frame=frame)
    camera = dark.camera.data
    camera.type, camera.lens, camera.shift_x, camera.shift_y = lens, 35, -0.06, 0.02
    dark.render.film_transparent = True
    before, ours = drawn(dark, 1, 3, samples=16)[..., 3]
    scene_setup.use_engine(dark, "cycles", 32)
    dark.cycles.filter_width = 1.0
    dark.frame_set(3)
    theirs = rendered(dark, tmp_path)[..., 3]
    assert 0.05 < (theirs > 128).mean() < 0.2 < (before > 128).mean()
    assert np.abs(ours - theirs).max() < 100
    assert ours.sum() == pytest.approx(theirs.sum(), rel=0.02)


def test_an_unlit_colour_is_exact_and_its_edges_are_smooth(dark):
    plane(material("Emission", (0.8, 0.2, 0.05)), 3, rotation=(0, 0, 0.3))
    dark.render.film_transparent = True
    picture = drawn(dark)
    assert picture[48, 80].tolist() == [*np.rint(srgb([0.8, 0.2, 0.05])), 255]
    assert picture[..., 3].sum() / 255 == pytest.approx(48**2, abs=3)
    assert len(np.unique(picture[..., 3])) == 10


def test_a_sun_lights_by_lamberts_law_and_throws_a_shadow_where_geometry_says(dark):
    grey = material("BsdfDiffuse", (0.5, 0.5, 0.5))
    plane(grey, 12)
    plane(grey, 1.5, location=(1.5, 0, 2))
    bpy.ops.object.light_add(type="SUN", rotation=(0, math.radians(60), 0))
    bpy.context.object.data.energy = math.pi
    row = drawn(dark)[48, :, 0]
    assert row[[10, 104, 150]] == pytest.approx([srgb(0.5 * math.cos(math.radians(60)))] * 3, abs=3)
    shadow = (np.flatnonzero(row < srgb(0.25 / 2)) + 0.5) / 16 - 5
    assert shadow.mean() == pytest.approx(1.5 - 2 * math.tan(math.radians(60)), abs=0.15)
    assert len(shadow) / 16 == pytest.approx(1.5, abs=0.2)


def test_a_see_through_material_and_a_viewport_colour_show(dark):
    plane(material("Emission", (1, 0, 0)), 4)
    glass = material("Emission", (0.8, 0.8, 0.8))
    glass.diffuse_color = 0, 0, 1, 1 / 3
    plane(glass, location=(0, 0, 1))
    assert drawn(dark)[48, 80].tolist() == [170, 0, 85, 255]


def test_more_colours_than_a_sample_can_number_stay_close(dark):
    dark.world = bpy.data.worlds.new("white")
    (sky,) = (node for node in compat.node_tree(dark.world).nodes if node.type == "BACKGROUND")
    sky.inputs[0].default_value = 1, 1, 1, 1
    greys = np.random.default_rng(1).uniform(0.1, 0.7, 300)
    mesh = bpy.data.meshes.new("squares")
    corners = np.array([(0, 0, 0), (0.25, 0, 0), (0.25, 0.25, 0), (0, 0.25, 0)])
    places = [corners + np.array([k % 20, k // 20, 0]) / 4 - (5, 3, 0) for k in range(300)]
    mesh.from_pydata(np.concatenate(places).tolist(), [], np.arange(1200).reshape(-1, 4).tolist())
    for grey in greys:
        mesh.materials.append(material("BsdfDiffuse", (grey,) * 3))
    mesh.polygons.foreach_set("material_index", range(300))
    dark.collection.objects.link(bpy.data.objects.new("squares", mesh))
    seen = drawn(dark)[::-1][2:60:4, 2:80:4, 0].ravel()
    # A white sky shows a grey as it is, but for the 4% that any surface mirrors.
    assert seen == pytest.approx(srgb(0.96 * greys + 0.04), abs=2)


def test_what_it_cannot_draw_truly_it_names(dark):
    wood = material("BsdfDiffuse", (0, 0, 0))
    wood.name, tree = "Wood", wood.node_tree
    shader = next(node for node in tree.nodes if node.type == "BSDF_DIFFUSE")
    tree.links.new(tree.nodes.new("ShaderNodeTexImage").outputs[0], shader.inputs[0])
    wood.diffuse_color = 0, 0.5, 0, 1
    plane(wood)
    bpy.ops.object.light_add(type="POINT", location=(0, 0, 3))
    bpy.context.object.name, bpy.context.object.data.energy = "Bulb", 4 * math.pi**2 * 3**2
    red, green, *_ = drawn(dark, notes=(notes := []))[48, 80]
    assert sorted(note.fields["name"] for note in notes) == ["Bulb", "Wood"]
    assert green == pytest.approx(srgb(0.5), abs=3) and red < 40


@pytest.mark.parametrize("camera", ["flat", "3d"])
def test_a_frame_is_the_same_whatever_was_drawn_before_it(empty, camera):
    mechanism(empty, (481, 271), camera=camera)
    numbers = 1, 2, 3, 9, 10, 10, 11
    forwards, backwards = drawn(empty, *numbers), drawn(empty, *numbers[::-1])
    assert np.array_equal(forwards, backwards[::-1])
    assert not np.array_equal(forwards[0], forwards[1])


def test_the_floor_shows_a_shadow_from_above_and_nothing_else(empty):
    root = mechanism(empty, camera="3d", show=[])
    floor, camera = find("floor"), empty.camera

    def darkening():
        pictures = []
        for floor.hide_render in (True, False):
            pictures.append(drawn(empty)[..., :3])
        return pictures[1], (pictures[0] - pictures[1]).max(2) * (pictures[0] == PAPER).all(2)

    picture, shade = darkening()
    assert shade.min() == 0 and shade.max() > 30 and 0.02 < (shade > 2).mean() < 0.4
    assert all(tuple(picture[row, column]) == PAPER for row in (0, -1) for column in (0, -1))
    # Mirrored in the floor.
    camera.location.y = 2 * floor.location.y - camera.location.y
    camera.rotation_euler.x *= -1
    picture, shade = darkening()
    assert not shade.any() and (picture < 200).all(2).mean() > 0.03
    rig.remove(empty, root)
    assert not empty.objects


def test_the_light_and_the_engine_follow_the_look(empty):
    def state():
        lamps = sum(obj.type == "LIGHT" for obj in empty.objects)
        floors = sum(obj.get("centrode") == "floor" for obj in empty.objects)
        return lamps, floors, empty.render.engine, empty.display.shading.light

    root = mechanism(empty, camera="flat")
    flat = state(), drawn(empty).tolist()
    assert flat[0] == (1, 0, "CYCLES", "FLAT")
    rig.rebuild(empty, root, definition(camera="3d"))
    assert state() == (3, 1, "CYCLES", "STUDIO")
    rig.rebuild(empty, root, definition(camera="flat"))
    assert (state(), drawn(empty).tolist()) == flat


@pytest.mark.parametrize("camera", ["flat", "3d"])
def test_cycles_and_workbench_show_the_same_look(empty, tmp_path, camera):
    """Away from edges, which each engine smooths in its own way."""
    mechanism(empty, camera=camera)
    ours = drawn(empty)[..., :3]
    around = np.array([np.roll(ours, (y, x), (0, 1)) for y in (-1, 0, 1) for x in (-1, 0, 1)])
    inside = (np.ptp(around, axis=0).max(2) < 6 * (camera == "3d") + 1) & (ours.min(2) < 200)
    assert inside.sum() > 100
    for name, in_3d in (("cycles", 10), ("workbench", 25)):
        scene_setup.use_engine(empty, name, 8)
        apart = np.abs(rendered(empty, tmp_path)[..., :3] - ours)[inside]
        assert apart.mean() < (in_3d if camera == "3d" else 0.5)


def test_denoising_leaves_the_sheet_as_it_was(empty, tmp_path):
    mechanism(empty, (240, 135), camera="3d")
    empty.cycles.samples = 4
    denoised = rendered(empty, tmp_path)
    # As a user would switch it off, leaving our compositor.
    empty.cycles.use_denoising = False
    noisy = rendered(empty, tmp_path)
    changes = np.abs(denoised - noisy).max(2)
    is_ink = noisy[..., :3].min(2) < 245
    table = np.s_[:45, -40:]
    assert is_ink[table].sum() > 500 and noisy[table][..., :3].max(2)[is_ink[table]].min() > 20
    assert not changes[table][is_ink[table]].any()
    assert changes[70:, :170].max() > 15


def test_compositing_that_the_user_has_added_is_kept(empty):
    root = mechanism(empty, camera="3d")
    tree = compat.compositor(empty)
    tree.nodes.new("CompositorNodeGlare")
    names = tree.nodes.keys()
    rig.rebuild(empty, root, definition(camera="flat"))
    if bpy.app.version < (5, 0):
        empty.use_nodes = False
    rig.rebuild(empty, root, definition(camera="3d"))
    assert tree.nodes.keys() == names


class Notes(list):
    note = list.append

    def progress(self, done, total):
        pass


def test_where_a_shader_is_refused_workbench_renders_and_says_so(empty, tmp_path, monkeypatch):
    mechanism(empty, camera="flat")
    monkeypatch.setattr(programs, "_source", lambda names: "no driver compiles this")
    assert frames.render(empty, Job(tmp_path / "x.png", SIZE), "", notes := Notes())
    assert ["Workbench renders instead" in note for note in notes] == [True]
    assert Image.open(tmp_path / "x.png").getpixel((0, 50)) == pytest.approx(PAPER, abs=1)


def test_the_scenes_colour_management_applies(dark, tmp_path):
    plane(material("Emission", (0.8, 0.4, 0.2)))
    dark.view_settings.exposure, before = -1, dark.render.engine
    frames.render(dark, Job(tmp_path / "x.png", SIZE), "", Notes())
    seen = Image.open(tmp_path / "x.png").getpixel((80, 48))
    assert seen == pytest.approx(srgb([0.4, 0.2, 0.1]), abs=2)
    assert dark.render.engine == before


@pytest.mark.parametrize("is_final", [False, True])
def test_a_png_holds_the_picture_upright_and_with_plain_alpha(is_final):
    pixels = np.random.default_rng(0).integers(0, 256, (5, 7, 4), np.uint8)
    assert np.array_equal(
        Image.open(io.BytesIO(png.encoded(pixels, False, is_final))), pixels[::-1, :, :3]
    )
    half = np.array([[[10, 20, 51, 51], [0, 0, 0, 0]]], np.uint8)
    read = np.array(Image.open(io.BytesIO(png.encoded(half, True, is_final))))
    assert read.tolist() == [[[50, 100, 255, 51], [0, 0, 0, 0]]]
