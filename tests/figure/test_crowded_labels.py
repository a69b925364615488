"""A name stands by its own point, and a crowd of labels is thinned from the least important."""

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.figures.compose import compose, compose_still
from centrode.kinematics_core.view import DEFAULT_OVERLAYS
from support.figures import figure_of, has, seen
from support.mechanisms import example
from support.room import stray_shares

WANKEL = {
    "points": {
        "O": [0, 0],
        "E": [15, 0],
        **{p: {"from": "E", "distance": 105, "angle": 120 * k} for k, p in enumerate("ABC")},
    },
    "links": {
        "ground": {"points": ["O"]},
        "shaft": {"points": ["O", "E"]},
        "rotor": {"points": ["E", "A", "B", "C"]},
    },
    "gear": [
        {"links": ["ground", "rotor"], "centres": ["O", "E"], "teeth": [30, 45], "internal": True}
    ],
    "drive": [{"turn": "shaft", "rpm": 3000, "start": 60}],
}
CRAMPED = {
    "wankel": WANKEL,
    **{name: example(name) for name in ("walschaerts-valve-gear", "jansen-leg", "radial-engine")},
}


@pytest.mark.parametrize(
    "camera", [{"camera": "flat"}, {"camera": "3d"}, {"camera": "3d", "orbit": "sway"}], ids=str
)
@pytest.mark.parametrize("name", CRAMPED)
def test_a_name_is_nearest_to_its_own_point(name, camera):
    """A label glides round its point, so it may be astray while another point rushes past."""
    show = CRAMPED[name].get("view", {}).get("show", DEFAULT_OVERLAYS)
    figure = figure_of(CRAMPED[name], *show, frames=300 if name == "wankel" else 150, **camera)
    strays = stray_shares(figure)
    assert len(strays) >= 5
    assert max(strays.values()) < 0.25
    assert np.mean(list(strays.values())) < 0.05


@pytest.mark.parametrize("name", CRAMPED)
def test_in_a_still_no_name_is_astray(name):
    mechanism = centrode.build(CRAMPED[name])
    for time in compose(mechanism, 3).timeline.times:
        assert not any(stray_shares(compose_still(mechanism, time)).values()), time


def arrow_labels(figure):
    return {p for p in figure.mechanism.point_names if has(figure, f"velocity:{p}:label")}


def test_a_large_mechanism_keeps_its_names_and_arrows_and_drops_the_arrows_labels():
    figure = figure_of("walschaerts-valve-gear", *DEFAULT_OVERLAYS)
    assert all(has(figure, f"name:{point}") for point in figure.mechanism.material_points)
    assert has(figure, "velocity:B")
    assert not arrow_labels(figure)


def test_a_small_mechanism_keeps_every_label():
    assert arrow_labels(figure_of("crank-rocker", *DEFAULT_OVERLAYS)) == set("ABC")


def test_what_the_user_chose_stays_in_a_crowd():
    show = "names", "velocity:B+G", "acceleration", "instant-centre"
    figure = figure_of("walschaerts-valve-gear", *show)
    assert arrow_labels(figure) == {"B", "G"}
    assert not has(figure, "acceleration:B:label")


def test_a_lesson_at_rest_shows_the_labels_that_its_captions_speak_of():
    figure = figure_of("walschaerts-valve-gear", "names", lesson="instant-centre")
    last = np.flatnonzero(figure.timeline.held)[-1]
    assert seen(figure, "velocity:B:label")[last]
    assert not seen(figure, "velocity:B:label")[-1]


def test_a_point_that_is_not_named_has_no_label():
    figure = figure_of("crank-rocker", "names:A")
    assert [each.key for each in figure.annotations] == ["name:A"]
