"""Charts of spatial mechanisms, and of ratios, read off their own ticks."""

import numpy as np
import pytest

from centrode.kinematics_core.errors import InputError
from support import figures as planar
from support.figures import spelled
from support.spatial_marks import (
    Differences,
    assert_close,
    case,
    figure_from,
    figure_of,
    mark,
    norm,
)  # fmt: skip


def plotted(figure, row, ending=""):
    """The values under the moving cursor."""
    ticks = [each for each in figure.sheet if each.key.startswith(f"chart:{row}:tick:")]
    scale = np.polyfit([t.place.imag for t in ticks], [float(spelled(t.text)) for t in ticks], 1)
    place = mark(figure, f"chart:{row}{ending}:now").place
    return np.polyval(scale, np.broadcast_to(place, len(figure.timeline.times)).imag)


def heading(figure, row):
    return spelled(mark(figure, f"chart:{row}:title").text)


@pytest.mark.parametrize("speed", [2, -3])
def test_hookes_ratio_is_the_books(speed):
    definition = case("hooke-joint")
    definition["drive"][0]["speed"] = speed
    figure = figure_from(definition, "charts", chart_quantities=["ratio", "position"])
    beta, theta = np.radians(30), speed * figure.timeline.times
    # The input's pin starts square to the plane of the shafts.
    wanted = np.cos(beta) / (1 - np.sin(beta) ** 2 * np.sin(theta) ** 2)
    assert heading(figure, "output:0") == "ωoutput / ωinput"
    assert_close(plotted(figure, "output:0"), wanted)
    angle = np.unwrap(np.arctan2(np.sin(theta) * np.cos(beta), np.cos(theta)))
    assert_close(plotted(figure, "output:1"), np.degrees(angle))


def test_a_links_angle_is_about_its_own_hinge_on_a_moving_link():
    figure = figure_of("gimbal", "charts:inner/outer")
    t = figure.timeline.times
    amplitude = np.radians(25)
    for row, wanted in enumerate((25 * np.sin(t), amplitude * np.cos(t), -amplitude * np.sin(t))):
        assert_close(plotted(figure, f"inner/outer:{row}"), wanted)


def test_an_angle_is_counted_on_through_whole_turns():
    figure = figure_of("gimbal", "charts:rotor")
    assert_close(plotted(figure, "rotor:0"), np.degrees(5 * figure.timeline.times))


def test_a_sliders_travel_is_along_its_guide_and_its_ratio_has_a_unit():
    quantities = "position", "velocity", "acceleration", "ratio"
    figure = figure_of("spatial-slider-crank", "charts", chart_quantities=quantities)
    place, velocity, acceleration = Differences(figure).point("B")
    guide = np.array([1, 2, 0]) / 5**0.5
    columns = (
        (place - [0, 180, 0]) @ guide,
        velocity @ guide,
        acceleration @ guide,
        velocity @ guide / 4,
    )
    for row, wanted in enumerate(columns):
        factor = 1000 if ", m/" in heading(figure, f"collar:{row}") else 1
        assert_close(factor * plotted(figure, f"collar:{row}"), wanted)
    assert heading(figure, "collar:3") == "vcollar / ωdisc, mm/rad"


def test_curved_paths_and_free_links_have_components():
    figure = figure_of("rssr", "charts:A+rod", chart_quantities=("velocity",))
    rates = Differences(figure)
    for row, vector in (("A:0", rates.point("A")[1]), ("rod:0", rates.link("rod")[0])):
        found = np.stack([plotted(figure, row, f":{letter}") for letter in "xyz"], 1)
        assert_close(found, vector)
        assert_close(plotted(figure, row), norm(vector))


def test_a_ratio_goes_on_where_a_lone_drive_turns_back():
    """The top rises by twice the plate's height, 100·sin(α − φ)."""
    figure = figure_from(case("sarrus"), "charts:C", chart_quantities=["ratio"], frames=16)
    angle = np.arctan2(80, 60) - np.radians(25) * np.sin(figure.timeline.times)
    assert_close(plotted(figure, "C:0"), -200 * np.cos(angle))


def test_a_ratio_needs_a_drive_to_be_measured_by():
    definition = case("face-variator")
    definition["drive"][0] = {"turn": "plate", "law": "40*sin(t)"}
    with pytest.raises(InputError, match="a ratio needs one that never stops"):
        figure_from(definition, "charts", chart_quantities=["ratio"])


def test_planar_gears_have_a_signed_ratio():
    figure = planar.figure_of("spur-gears", "charts", chart_quantities=["ratio"])
    (gear,) = figure.mechanism.pairs
    assert plotted(figure, f"{gear.links[1]}:0") == pytest.approx(-gear.teeth[0] / gear.teeth[1])
