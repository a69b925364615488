"""Figures in space under moving cameras, read back from the SVG."""

import re
import xml.etree.ElementTree as ET
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from centrode.kinematics_core.export.svg import to_svg
from centrode.kinematics_core.figures.compose import compose
from centrode.kinematics_core.figures.primitives import Coil, Prism, Solid
from centrode.kinematics_core.figures.theme import colour
from centrode.kinematics_core.figures.viewpoint import Viewpoint, looking_from
from support import space
from support.figures import depths_outside, figure_of, motion_of, wording
from support.mechanisms import in_look
from support.space import orbit, pinhole, ride, swing

# The SVG has two decimals.
ROUNDING = 0.015
FRAMES = (0, 3, 8, 11, 14, 20)
CAMERAS = pytest.mark.parametrize("viewpoint", [orbit, swing, ride])
LOOKS = pytest.mark.parametrize("look", ["flat", "3d"])
figure_from = cache(space.spatial_figure)


def code(ink):
    return "#" + "".join(f"{round(255 * part):02x}" for part in colour("light", ink))


def lines_of(path):
    pairs = (re.findall(r"([-\d.]+),([-\d.]+)", line) for line in path.get("d").split("M")[1:])
    return [np.array([complex(float(x), 100 - float(y)) for x, y in line]) for line in pairs]


class Picture:
    def __init__(self, figure, frame):
        self.svg = ET.fromstring(to_svg(figure, frame))
        self.camera, self.time = figure.camera.at(frame), figure.timeline.times[frame]
        self.groups = {each.get("data-centrode"): each for each in self.svg}
        self.paths = [
            (path, lines_of(path)) for path in self.svg.iterfind(".//{*}path") if path.get("fill")
        ]

    def seen(self, places):
        return pinhole(self.camera, places)

    def corners(self, key):
        return np.concatenate(
            [c for p in self.groups[key].iterfind("{*}path") for c in lines_of(p)]
        )

    def ink_at(self, place, among):
        """Of the last path in one of some inks that covers a place."""
        inks = {code(ink): ink for ink in among}
        for path, lines in reversed(self.paths):
            if path.get("fill") in inks:
                if any(depths_outside(np.array([place]), [line])[0] < 0.02 for line in lines):
                    return inks[path.get("fill")]
            elif path.get("stroke") in inks:
                gaps = [abs(depths_outside(np.array([place]), [line])[0]) for line in lines]
                if min(gaps) < float(path.get("stroke-width")) / 2:
                    return inks[path.get("stroke")]
        return None


@cache
def picture_of(viewpoint, frame, look="flat"):
    return Picture(figure_from(viewpoint, look), frame)


def test_an_orbit_goes_round_the_upright_axis_at_its_elevation():
    camera = figure_from(orbit).camera
    azimuth, elevation = 0.3 + 2 * np.pi * np.arange(24) / 24, np.radians(20)
    right, up, back = np.moveaxis(camera.axes, 1, 0)
    assert back[:, 2] + 1j * back[:, 0] == pytest.approx(np.cos(elevation) * np.exp(1j * azimuth))
    assert (right[:, 1], up[:, 1]) == (pytest.approx(0), pytest.approx(np.cos(elevation)))
    assert np.cross(right, up) == pytest.approx(back)
    assert camera.convergence > 0


@CAMERAS
def test_the_world_and_its_annotations_are_where_each_frames_camera_sees_them(viewpoint):
    for picture in (picture_of(viewpoint, frame) for frame in FRAMES):
        pin = space.crank_pin(picture.time)
        arrow = picture.corners("arrow")
        assert ((arrow[0] + arrow[-1]) / 2, arrow[3]) == pytest.approx(
            picture.seen(np.array([pin, pin + space.ARROW])), abs=ROUNDING
        )
        assert picture.corners("line") == pytest.approx(picture.seen(space.LINE), abs=ROUNDING)
        assert picture.corners("buried").mean() == pytest.approx(
            picture.seen(space.BURIED), abs=ROUNDING
        )
        own = space.turn(space.BLOCK_AXIS, space.SPEED * picture.time).T[:2]
        rim = picture.seen(space.BLOCK_MIDDLE + space.CIRCLE_RADIUS * np.concatenate([own, -own]))
        assert np.abs(depths_outside(rim, [picture.corners("circle")])).max() < 2 * ROUNDING
        inks = code("link3"), code("link3.side")
        ours = [c for p, lines in picture.paths if p.get("fill") in inks for c in lines]
        ways = np.exp(1j * np.arange(12) * np.pi / 6)[:, None]
        assert (np.concatenate(ours) * ways).real.max(1) == pytest.approx(
            (picture.seen(space.block_corners(picture.time)) * ways).real.max(1), abs=ROUNDING
        )


@CAMERAS
def test_annotations_keep_their_size(viewpoint):
    for picture in (picture_of(viewpoint, frame) for frame in FRAMES):
        diamond, arrow = picture.corners("buried")[:4], picture.corners("arrow")
        assert (diamond - diamond.mean()) ** 2 == pytest.approx([2.25, -2.25] * 2, abs=3 * ROUNDING)
        # Seen almost end on, an arrow is too short for its head, and shrinks.
        whole = min(abs(arrow[3] - (arrow[0] + arrow[-1]) / 2) / space.SHORTEST_ARROW, 1)
        assert abs(arrow[0] - arrow[-1]) == pytest.approx(0.62 * whole, abs=ROUNDING)
        letter = next(picture.groups["buried:label"].iterfind(".//{*}text"))
        assert letter.get("font-size") == "3.60"
        place = complex(float(letter.get("x")), 100 - float(letter.get("y")))
        assert abs(place + 1.3j - picture.seen(space.BLOCK_MIDDLE)) < 11


@CAMERAS
def test_the_sheet_is_that_of_the_flat_view(viewpoint):
    for frame in FRAMES:
        ours, flat = picture_of(viewpoint, frame), picture_of(None, frame)
        # But for a halo, which lies beneath.
        assert ET.tostring(ours.groups["title"][-1]) == ET.tostring(flat.groups["title"][-1])
        for key in ("values", "value:velocity:B"):
            assert ET.tostring(ours.groups[key]) == ET.tostring(flat.groups[key])


@pytest.mark.parametrize("viewpoint", [None, orbit, swing, ride])
def test_a_solid_hides_the_worlds_curves_and_never_an_annotation(viewpoint):
    block, found = ("link3", "link3.side"), []
    for picture in (picture_of(viewpoint, frame) for frame in FRAMES):
        assert picture.ink_at(picture.seen(space.BLOCK_MIDDLE), (*block, "accent")) == "accent"
        assert picture.ink_at(picture.seen(space.BURIED), (*block, "paper")) == "paper"
        for place in np.linspace(space.THREAD[0], space.THREAD[-1], 23)[1:-1]:
            is_hidden, margin = space.is_behind_block(picture.camera, place, picture.time)
            if margin > 1.5:
                found.append(is_hidden)
                ink = picture.ink_at(picture.seen(place), (*block, "path"))
                assert ink in (block if is_hidden else ["path"])
    assert 10 < sum(found) < len(found) - 10


def test_a_hidden_curve_does_not_show_where_a_face_is_seen_edge_on():
    """From straight ahead, the planes of the machine's bedplate cross the thread."""
    picture, block = picture_of(swing, 20, "3d"), ("link3", "link3.side")
    inks = []
    for place in np.linspace(space.THREAD[0], space.THREAD[-1], 23)[1:-1]:
        is_hidden, margin = space.is_behind_block(picture.camera, place, picture.time)
        if is_hidden and margin > 1.5:
            inks.append(picture.ink_at(picture.seen(place), (*block, "path")))
    assert inks and set(inks) <= set(block)


def test_a_camera_that_rides_on_the_crank_sees_it_stand_still():
    camera = figure_from(ride).camera
    pins = space.crank_pin(figure_from(ride).timeline.times)
    for places in (pins, 0 * pins):
        assert pinhole(camera, places) == pytest.approx(pinhole(camera, places)[0])


def test_a_swing_ends_without_perspective_and_its_scale_bar_follows_the_zoom():
    figure = figure_from(swing)
    first, last = picture_of(swing, 0), picture_of(swing, 20)
    assert last.seen(np.array([7, 9, -80])) == pytest.approx(last.seen(np.array([7, 9, 30])))
    amount = float(wording(figure, "scale:length:label").split()[0])
    for picture in (first, last):
        target, right = picture.camera.target, picture.camera.axes[0]
        span = picture.seen(target + amount * right) - picture.seen(target)
        assert np.diff(picture.corners("scale:length")) == pytest.approx([span], abs=ROUNDING)


def test_a_turning_arrow_seen_from_behind_turns_the_other_way():
    def area(frame):
        shaft = lines_of(picture_of(orbit, frame).groups["omega:crank"][0])[0]
        return np.sign((shaft.conj() * np.roll(shaft, -1)).imag.sum())

    assert area(0) == area(20) == -area(8) == -area(11)


@LOOKS
def test_a_right_angle_is_marked_between_its_arms_as_they_are_seen(look):
    for picture in (picture_of(orbit, frame, look) for frame in (0, 8, 11)):
        pin = space.on_its_head(figure_from(orbit, look), picture.time)
        corner, mark = picture.seen(pin), "perpendicular:rod:A"
        outline = picture.corners(f"{mark}:square")
        ends = (outline[[0, 2]] + outline[[5, 3]]) / 2 - corner
        for tip in (picture.corners("velocity:A")[3], picture.corners(mark)[1]):
            assert np.abs(ends - 1.7 * (tip - corner) / abs(tip - corner)).min() < 2 * ROUNDING


@LOOKS
def test_lines_are_cut_and_far_centres_pointed_at_on_the_edge_of_the_picture(look):
    """Some centres lie behind the eye, where a plain projection would point the wrong way."""
    side = Viewpoint(looking_from(0.2, 1.0))
    figure = compose(in_look("offset-slider-crank", look), 120, viewpoint=lambda timeline: side)
    motion, edges, behind = motion_of(figure), [], 0
    by_key = {each.key: each for each in figure.annotations}
    pointer, line = by_key["instant_centre:rod:pointer"], by_key["perpendicular:rod:A"]
    z = space.on_its_head(figure, 0)[2]
    for frame in np.flatnonzero(pointer.shown & np.isfinite(motion.instant_centre("rod")[:, 0])):
        # The solids take long to paint, and hide no annotation.
        picture = Picture(replace(figure, world=()), frame)
        centre = np.append(motion.instant_centre("rod")[frame], z)
        middle = np.append(np.mean([motion.position(p)[frame] for p in "ABC"], 0), z)
        way = picture.seen(middle + 1e-6 * (centre - middle)) - picture.seen(middle)
        tip, _, notch, _ = picture.corners(pointer.key)
        assert abs(np.angle((tip - picture.seen(middle)) / way)) < 2e-3
        assert abs(np.angle((tip - notch) / way)) < 0.2
        start, end = line.start[frame], line.end[frame]
        assert np.cross(end - start, centre - start) / np.linalg.norm(centre) == pytest.approx(0)
        if not np.allclose(end, centre):
            edges.append((tip.imag, picture.seen(end).imag))
        behind += (centre - figure.camera.target) @ side.axes[2] * figure.camera.convergence > 1
    assert behind
    # The stage lies between the table and the title, and a pointer stands 1.6 inside it.
    assert set(map(tuple, np.round(edges, 2))) == {(16.8, 15.2), (88.9, 90.5)}


@LOOKS
@pytest.mark.parametrize("name", ["jansen-leg", "spur-gears", "shaper-with-ram"])
def test_an_orbit_holds_the_mechanism_and_fills_the_picture(name, look):
    figure = compose(in_look(name, look), 36, viewpoint=orbit)
    seen = []
    for solid in (each for each in figure.world if each.key.startswith("link:")):
        for prism in solid.prisms:
            x, y, z = prism.in_solid(prism.contours[0][::7], prism.front).T[..., None]
            own = (x + 1j * y) * np.exp(1j * solid.angle)
            places = solid.place + np.stack([own.real, own.imag, 0 * own.real + z], -1)
            seen += list(pinhole(figure.camera, places))
    x, y = np.real(seen), np.imag(seen)
    assert 3 < x.min() < x.max() < 175
    assert 6.9 < y.min() < y.max() < 90.5
    assert max(np.ptp(x) / 178, np.ptp(y) / 100) > 0.5


def test_each_primitive_is_in_the_layer_of_its_job():
    figure = figure_of("offset-slider-crank", "paths", "velocity", "velocity-plan", "names")
    world, annotations, sheet = (
        {each.key for each in layer} for layer in (figure.world, figure.annotations, figure.sheet)
    )
    assert {"link:rod", "point:A", "path:C"} <= world
    assert {"velocity:A", "name:A"} <= annotations
    assert {"title", "velocity-plan:A", "scale:length"} <= sheet


def test_turned_prisms_and_coils_are_drawn_where_their_stretched_solid_has_them():
    figure = figure_from(orbit)
    # A bar along the solid's y, from 5 to 25, whose section's own x is the solid's z.
    axes, square = np.array([[0.0, 0, 1], [1, 0, 0], [0, 1, 0]]), np.array([0, 4, 4 + 6j, 6j])
    bar = Prism((square,), 5.0, 25.0, "link3", axes=axes, origin=(10.0, 0.0, 0.0))
    spring = Coil(20.0, 5.0, 0.5, 4, "accent")
    solid = Solid("both", "link3", (bar,), np.array([3.0, 0, 0]), coils=(spring,), stretch=2.0)
    picture = Picture(replace(figure, world=(solid,), annotations=(), sheet=()), 2)
    corners = np.array([(x, y, z) for x in (23, 35) for y in (5, 25) for z in (0, 4)], float)
    turn = np.linspace(0, 8 * np.pi, 65)
    helix = np.stack([3 + 40 * turn / turn[-1], 5 * np.cos(turn), 5 * np.sin(turn)], 1)
    ways = np.exp(1j * np.arange(12) * np.pi / 6)[:, None]
    for places, is_wire in ((corners, False), (helix, True)):
        paths = (lines for path, lines in picture.paths if (path.get("fill") == "none") == is_wire)
        drawn = np.concatenate([line for lines in paths for line in lines])
        assert (drawn * ways).real.max(1) == pytest.approx(
            (picture.seen(places) * ways).real.max(1), abs=ROUNDING
        )
