"""Overlays of gears, cams and belts, against the motion of the two links that touch."""

import itertools
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from support.differences import Differences, along, assert_close, centre_through
from support.figures import (
    depths_outside,
    drawn,
    figure_of,
    keys,
    off_line,
    outlines,
    posed,
    seen,
    span,
    wording,
)
from support.mechanisms import edited, example, linkage
from support.specimens import BOTH_SENSES, specimen

PRESSURE_ANGLE = math.radians(20)
# Their line of centres is slanted, and backlash leaves only the pushing flanks in touch.
SLANTED_GEARS = linkage(
    {"O1": 0, "O2": 72 + 96j},
    {"ground": ["O1", "O2"], "crank": ["O1"], "wheel": ["O2"]},
    gear=[{"links": ["crank", "wheel"], "centres": ["O1", "O2"], "teeth": [20, 40], "backlash": 1}],
)
# A block that slides along the crank holds the pinion, and the crank is its rack.
TURNING_RACK = linkage(
    {"O": 0, "B": 400, "C": 200 + 50j, "Q": 60 - 20j},
    {"ground": "OQ", "crank": "OB", "block": "C", "pinion": "C", "rod": "QC"},
    slider=[{"link": "block", "on": "crank", "angle": 0}],
    rack=[{"link": "pinion", "centre": "C", "teeth": 20, "module": 4, "on": "crank", "angle": 0}],
)
# The two links, their centres, and the link that holds the line of centres.
MESH_FIELDS = "source", "links", "hubs", "frame"
FIRST_DRIVES = [
    pytest.param(SLANTED_GEARS, ("crank", "wheel"), ("O1", "O2"), "ground", id="external"),
    pytest.param("internal-gears", ("pinion", "ring"), ("O1", "O2"), "ground", id="internal"),
    pytest.param("rack-and-pinion", ("pinion", "rack"), ("O",), "ground", id="rack"),
    pytest.param("planetary-train", ("sun", "planet1"), ("O", "A"), "carrier", id="planet"),
]
MESHES = pytest.mark.parametrize(
    MESH_FIELDS,
    [*FIRST_DRIVES, pytest.param(TURNING_RACK, ("pinion", "crank"), ("C",), "block", id="turning")],
)


def mesh_specimen(source, sense, links, *overlays):
    return specimen(source, sense, f"mesh:{'+'.join(links)}", *overlays)


def foot_on(line, place):
    return line.start + along(place - line.start, line.end - line.start)


@BOTH_SENSES
@pytest.mark.parametrize(MESH_FIELDS, FIRST_DRIVES)
def test_the_line_of_action_touches_the_base_circles_on_the_side_that_pushes(
    source, links, hubs, frame, sense
):
    figure, motion = mesh_specimen(source, sense, links)
    key, pitch_point = f"mesh:{':'.join(links)}", motion.centre(*links)
    line = drawn(figure, f"{key}:working")
    assert_close(drawn(figure, f"{key}:pitch").place, pitch_point)
    assert_close(foot_on(line, pitch_point), pitch_point)
    for number, hub in enumerate(map(motion.point, hubs)):
        pitch = np.abs(pitch_point - hub)
        assert_close(off_line(line, hub), pitch * math.cos(PRESSURE_ANGLE))
        for name, radius in (("pitch", pitch), ("base", pitch * math.cos(PRESSURE_ANGLE))):
            rim = np.concatenate(posed(drawn(figure, f"{key}:{number}:{name}"), 5))
            assert_close(np.abs(rim - hub[5]), radius[5])
    # The line runs off the driver's base circle, like a thread off a reel.
    tangent = foot_on(line, motion.point(hubs[0]))
    reeling = motion.carried(links[0], tangent, 1) - motion.carried(frame, tangent, 1)
    assert_close(np.angle(reeling / (pitch_point - tangent)), 0, least=1)


def test_the_path_of_contact_runs_from_one_tip_circle_to_the_other():
    figure, _ = specimen(SLANTED_GEARS, 1, "mesh")
    path = drawn(figure, "mesh:crank:wheel:working")
    assert_allclose(np.abs(path.start - (72 + 96j)), 84)
    assert_allclose(np.abs(path.end), 44)
    assert wording(figure, "mesh:crank:wheel:close:title") == "Contact ratio 1.635"


def test_the_close_ups_circles_are_those_of_standard_teeth():
    figure, _ = specimen(SLANTED_GEARS, 1, "mesh")
    key = "mesh:crank:wheel"
    zoom = np.abs(span(figure, f"{key}:close:working") / span(figure, f"{key}:working"))[0]
    pitch_point = drawn(figure, f"{key}:close:pitch").place[0]
    for number, (pitch, hub) in enumerate(((40, -40j), (80, 80j))):
        base = pitch * math.cos(PRESSURE_ANGLE)
        for name, radius in {
            "pitch": pitch,
            "base": base,
            "tip": pitch + 4,
            "root": pitch - 5,
        }.items():
            rim = np.concatenate(posed(drawn(figure, f"{key}:close:{number}:{name}"), 0))
            assert_close(np.abs((rim - pitch_point) / zoom - hub), radius, 1e-3)


@BOTH_SENSES
@MESHES
def test_contact_points_lie_on_both_flanks(source, links, hubs, frame, sense):
    figure, _ = mesh_specimen(source, sense, links)
    key = f"mesh:{':'.join(links)}"
    contacts = keys(figure, f"{key}:contact:")
    assert len(contacts) == 2
    for contact, link in itertools.product(contacts, links):
        for at in np.flatnonzero(seen(figure, contact.key))[::5]:
            shapes = [shape for shape, _, _ in outlines(figure, link, at)]
            assert min(abs(depths_outside(contact.place[[at]], s)[0]) for s in shapes) < 0.04
    followed = drawn(figure, f"{key}:close:normal").start
    for side, at in itertools.product((0, 1), range(0, 17, 3)):
        edge = np.concatenate(posed(drawn(figure, f"{key}:close:{side}:edge"), at))
        assert np.abs(edge - followed[at]).min() < 0.5


@BOTH_SENSES
@MESHES
def test_the_close_up_shows_each_wheels_velocity_and_their_common_part(
    source, links, hubs, frame, sense
):
    figure, motion = mesh_specimen(source, sense, links, "values")
    key, pitch_point = f"mesh:{':'.join(links)}", motion.centre(*links)
    normal = span(figure, f"{key}:working")
    zoom = span(figure, f"{key}:close:working") / normal
    # It is upright, with the first wheel below.
    assert_close(np.angle(zoom * (pitch_point - motion.point(hubs[0]))), math.pi / 2)
    tail = drawn(figure, f"{key}:close:normal").start
    contact = pitch_point + (tail - drawn(figure, f"{key}:close:pitch").place) / zoom
    misses = [np.abs(each.place - contact) for each in keys(figure, f"{key}:contact:")]
    assert_close(np.min(misses, 0), 0, least=100)
    first, second = (
        motion.carried(link, contact, 1) - motion.carried(frame, contact, 1) for link in links
    )
    scale = abs(span(figure, f"{key}:close:v:0")[0] / first[0] / zoom[0])
    for part, name, vector in (
        ("v:0", "v1", first),
        ("v:1", "v2", second),
        ("normal", "v^n", along(second, normal)),
    ):
        assert_allclose(drawn(figure, f"{key}:close:{part}").start, tail)
        assert_close(span(figure, f"{key}:close:{part}"), scale * zoom * vector, 1e-4)
        assert wording(figure, f"{key}:close:{part}:label") == name
    for part, vector in (("normal", along(first, normal)), ("sliding", first - second)):
        number = drawn(figure, f"value:{key}:{part}")
        assert_allclose(number.value, np.abs(vector), rtol=0, atol=0.6 / 10**number.digits.decimals)
    rates = "ω1" if len(hubs) == 1 else "(ω1 - ω2)" if "ring" in links else "(ω1 + ω2)"
    assert wording(figure, f"value:{key}:sliding:symbol") == f"sliding {rates}·PA = "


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


@BOTH_SENSES
@pytest.mark.parametrize(
    ("source", "links", "hubs"),
    [
        (SLANTED_GEARS, ("crank", "wheel"), ("O1", "O2")),
        ("internal-gears", ("pinion", "ring"), ("O1", "O2")),
        (
            edited(example("elliptical-wheels"), ["drive", 0, "start"], 50),
            ("driver", "driven"),
            ("O1", "O2"),
        ),
    ],
    ids=["external", "internal", "elliptical"],
)
def test_an_equivalent_coupler_joins_two_particles_that_keep_their_distance(
    source, links, hubs, sense
):
    figure, motion = specimen(source, sense, "equivalent")
    bars = [drawn(figure, f"equivalent:{':'.join(links)}:bar:{k}") for k in (1, 2, 3)]
    assert_close(bars[0].start, motion.point(hubs[0]), least=100)
    assert_close(bars[2].end, motion.point(hubs[1]), least=100)
    first, second = bars[0].end, bars[2].start
    assert_close([bars[1].start, bars[1].end], [first, second])
    arm = second - first
    velocity, acceleration = (
        motion.carried(links[1], second, k) - motion.carried(links[0], first, k) for k in (1, 2)
    )
    # The first two derivatives of the squared distance.
    assert_close((velocity * arm.conj()).real, 0, least=100**2)
    assert_close((acceleration * arm.conj()).real + np.abs(velocity) ** 2, 0, 1e-4, least=100**2)


@BOTH_SENSES
def test_a_racks_equivalent_block_slides_along_its_flank(sense):
    links = "pinion", "rack"
    figure, motion = mesh_specimen("rack-and-pinion", sense, links, "equivalent")
    block, normal = (
        drawn(figure, "equivalent:pinion:rack:block"),
        drawn(figure, "mesh:pinion:rack:working"),
    )
    assert_close(block.place, motion.centre(*links))
    assert wording(figure, "equivalent:pinion:rack:1:label") == "K1"
    assert_close(np.cos(block.angle - np.angle(normal.end - normal.start)), 0, least=1)
    assert_close(
        drawn(figure, "equivalent:pinion:rack:1").place, foot_on(normal, motion.point("O"))
    )


@BOTH_SENSES
def test_a_rollers_equivalent_link_goes_to_the_centre_of_curvature_of_its_path_on_the_cam(sense):
    figure, motion = specimen("swinging-follower", sense, "equivalent", "values")
    key, close = "equivalent:cam:lever", Differences(figure.mechanism, motion.times, 1e-4)
    on_cam = close.path("B") * np.exp(-1j * (close.angles("cam") - close.link("cam")))
    roller, centre = motion.point("B"), centre_through(*on_cam[1:4])
    normal = (roller - centre) / np.abs(roller - centre)
    assert_close(drawn(figure, key).place, centre, 1e-4)
    assert_close(span(figure, f"{key}:bar:2"), roller - centre, 1e-4)
    assert_close(drawn(figure, f"{key}:contact").place, roller - 14 * normal)
    assert_close(np.angle(span(figure, f"{key}:normal") / normal), 0, least=1)
    lean = normal / (roller - motion.point("O1"))
    pressure = np.degrees(np.abs(np.arcsin(lean.real / np.abs(lean))))
    assert_allclose(drawn(figure, f"value:{key}:pressure").value, pressure, atol=0.06)


@BOTH_SENSES
def test_an_eccentric_under_a_flat_face_is_drawn_as_a_scotch_yoke(sense):
    figure, motion = specimen("eccentric-flat-cam", sense, "equivalent")
    key, pin = "equivalent:cam:follower", motion.point("C")
    block, slot = drawn(figure, f"{key}:block"), drawn(figure, f"{key}:slot")
    assert_close(block.place, pin)
    assert_close(np.cos(block.angle), 0, least=1)
    assert_close([slot.start.real, slot.end.real], pin.real)
    assert np.all((slot.start.imag - pin.imag) * (slot.end.imag - pin.imag) < 0)
    assert_close(drawn(figure, f"{key}:yoke").start, pin.real)
    assert_close(drawn(figure, f"{key}:contact").place, pin + 60)


@BOTH_SENSES
@pytest.mark.parametrize("internal", [False, True])
def test_conjugate_profiles_touch_where_their_normal_meets_the_pitch_point(internal, sense):
    definition = edited(example("conjugate-profile"), ["gear", 0, "internal"], internal)
    hub = (-30 if internal else 150) * (0.8 + 0.6j)
    figure, motion = specimen(
        edited(definition, ["points", "O2"], [hub.real, hub.imag]), sense, "conjugate", frames=23
    )
    key, pitch_point = "conjugate:first:second", motion.centre("first", "second")
    contact, frames = drawn(figure, f"{key}:contact").place, seen(figure, f"{key}:contact")
    assert frames.sum() > 8
    assert_close(drawn(figure, f"{key}:pitch").place, pitch_point)
    # The given flank is a radius of the first wheel, so its normal is square to that.
    assert_close(((contact - pitch_point) * contact.conj()).real[frames], 0, 1e-3, least=60**2)
    normals = np.array(posed(drawn(figure, f"{key}:normals"), 0))
    assert_close(np.abs(normals[:, 1]), 60)
    assert_close(((normals[:, 1] - normals[:, 0]) / normals[:, 0]).real, 0, least=1)
    for curve, link in (("given", "first"), ("mate", "second"), ("path", "ground")):
        assert np.ptp(drawn(figure, f"{key}:{curve}").angle - motion.link(link)) < 1e-9
        for at in np.flatnonzero(frames):
            lines = posed(drawn(figure, f"{key}:{curve}"), at)
            assert abs(depths_outside(contact[[at]], lines)) < 0.1


def belt_on_an_arm(crossed):
    """The first pulley is the ground's own, so the arm carries the belt round it."""
    belt = {"links": ["ground", "pulley"], "centres": ["O", "A"], "radii": [50, 30]}
    return linkage(
        {"O": 0, "A": 160 + 120j},
        {"ground": "O", "crank": "OA", "pulley": "A"},
        belt=[{**belt, "crossed": crossed}],
    )


@BOTH_SENSES
@pytest.mark.parametrize(
    ("source", "pulleys", "frame"),
    [
        ("open-belt", {"driver": ("O1", 50), "driven": ("O2", 100)}, "ground"),
        ("crossed-belt", {"driver": ("O1", 50), "driven": ("O2", 100)}, "ground"),
        (belt_on_an_arm(False), {"ground": ("O", 50), "pulley": ("A", 30)}, "crank"),
        (belt_on_an_arm(True), {"ground": ("O", 50), "pulley": ("A", 30)}, "crank"),
    ],
    ids=["open", "crossed", "open on an arm", "crossed on an arm"],
)
def test_a_belts_marks_run_along_its_strands_with_both_rims(source, pulleys, frame, sense):
    figure, motion = specimen(source, sense, frames=200)
    back = np.exp(-1j * motion.link(frame))
    for side, (link, (hub, radius)) in itertools.product((0, 1), pulleys.items()):
        mark = drawn(figure, f"belt:{':'.join(pulleys)}:{side}:1")
        place = (mark.place - motion.point(hub)) * back
        step, turn = np.diff(place), np.diff(motion.link(link) - motion.link(frame))
        # Now and then a mark jumps back to take the place of the one behind it.
        runs = np.abs(step) < 10
        assert runs.mean() > 0.8
        assert_close(np.abs(step)[runs], radius * np.abs(turn)[runs])
        # Its line is tangent to the pulley, and it runs the way that the pulley turns.
        assert_close((place[1:].conj() * step).imag[runs], radius**2 * turn[runs])
        assert_close((step / (np.exp(1j * mark.angle) * back)[1:]).imag, 0, least=1)
