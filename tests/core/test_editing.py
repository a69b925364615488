"""The edits that the panel and the tools make."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.dimensions import dimensions, set_dimension
from centrode.kinematics_core.planar.editing import parts, references
from centrode.kinematics_core.planar.editing.posing import (
    can_start_anywhere,
    move_point,
    redraw_as_posed,
)
from support.mechanisms import PLANAR_EXAMPLES, example, solved, z


def fields(definition):
    return {each.name: each for each in dimensions(definition, centrode.build(definition))}


@pytest.mark.parametrize("name", PLANAR_EXAMPLES)
def test_redrawing_the_sketch_as_posed_keeps_the_motion(name):
    definition = example(name)
    if "cam" in definition:
        definition["drive"][0].pop("start", None)
    mechanism = centrode.build(definition)
    time = 0.02 * centrode.solve(mechanism, frames=2).times[1] * can_start_anywhere(mechanism)
    times = np.array([0, time / 2 or 0.01])
    redraw_as_posed(definition, mechanism, time)
    before, after = centrode.solve(mechanism, time + times), solved(definition, times)
    for point in mechanism.point_names:
        assert_allclose(after.position(point), before.position(point), atol=1e-7 * mechanism.size)


@pytest.mark.parametrize(
    ("name", "point", "place"),
    [
        ("offset-slider-crank", "A", -20 + 28j),
        ("offset-slider-crank", "C", 20 + 50j),
        ("crank-rocker", "O2", 110 + 5j),
        ("shaper-with-ram", "A", 70 + 290j),
        ("jansen-leg", "F", -5 - 95j),
    ],
)
def test_a_dragged_point_lands_where_it_is_dropped_and_the_pins_stay(name, point, place):
    definition = example(name)
    before = centrode.solve(centrode.build(definition))
    redraw_as_posed(definition, before.mechanism)
    move_point(definition, point, place)
    after = solved(definition, 0)
    assert z(after.position(point))[0] == pytest.approx(place)
    for other in {"O", "O1", "B" if name != "shaper-with-ram" else "O"} & set(
        after.mechanism.point_names
    ):
        assert_allclose(after.position(other), before.position(other), atol=1e-7)


def test_fields_have_the_units_of_their_use():
    found = (
        fields(example("wheel-on-slope"))
        | fields(example("engine-slider-crank"))
        | fields(example("ladder"))
    )
    units = {name: found[name].unit for name in ("radius", "slope", "speed", "rpm", "rod", "lean")}
    assert units == {
        "radius": "cm",
        "slope": "°",
        "speed": "m/s",
        "rpm": "rpm",
        "rod": "mm",
        "lean": "°",
    }


def test_a_drawn_mechanism_has_length_fields_that_take_effect():
    definition = {}
    pivot, pin, end = (parts.add_point(definition, place) for place in (0, 1j, 4))
    parts.toggle_ground(definition, pivot)
    crank, _ = parts.add_link(definition, [pivot, pin]), parts.add_link(definition, [pin, end])
    parts.add_slider(definition, end)
    parts.toggle_drive(definition, crank)
    set_dimension(definition, fields(definition)["link2 B–C"].place, 3)
    assert z(solved(definition, 0).position(end))[0] == pytest.approx(np.sqrt(8))


def test_removing_and_renaming_reach_everything_that_names_a_part():
    definition = example("four-bar-and-disc")
    references.rename(definition, "B", "Ж")
    references.rename(definition, "rod", "тяга")
    before = centrode.solve(centrode.load("four-bar-and-disc"))
    assert_allclose(solved(definition, 0).omega("тяга"), before.omega("rod"))
    references.remove(definition, ["C", "D"])
    assert centrode.build(definition).link_names == ("ground", "crank", "coupler", "rocker")
    assert_allclose(solved(definition, 0).velocity("Ж"), before.velocity("B"))
