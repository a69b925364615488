"""What cannot be drawn is said."""

import pytest

import centrode
from centrode.kinematics_core.figures.shortcomings import misdrawn_words
from centrode.kinematics_core.view import OVERLAYS
from support.command import run
from support.figures import figure_of
from support.mechanisms import example


@pytest.mark.parametrize("name", ["crank-rocker", "spur-gears", "shaper"])
def test_an_overlay_is_called_empty_just_when_it_adds_nothing(name):
    def seen(figure):
        return [(e.key, e.ink) for e in figure.drawn if not e.key.startswith("scale")]

    bare, overlays = seen(figure_of(name, frames=4)), set(OVERLAYS) - {"speed-rays"}
    figures = {overlay: figure_of(name, overlay, frames=4) for overlay in overlays}
    idle = {overlay for overlay, figure in figures.items() if seen(figure) == bare}
    assert {overlay for figure in figures.values() for overlay in figure.empty_overlays} == idle
    assert {"conjugate", "values"} <= idle < overlays


def test_the_command_warns_of_what_was_asked_for(tmp_path):
    def warnings(*arguments):
        said = run("figure", *arguments, "-o", tmp_path / "x.svg").stderr
        return [line.split("warning: ")[1] for line in said.splitlines() if "warning" in line]

    assert warnings("crank-rocker", "--show", "coriolis,paths:O2") == [
        "the overlay coriolis has nothing to draw here: "
        "it needs a block or a pin on a moving guide",
        "the overlay paths has nothing to draw for O2: it needs a pin on a circle, a point on a "
        "curve, or a moving point of your choice",
    ]
    assert warnings("spur-gears") == []
    assert len(warnings("spur-gears", "--show", "velocity")) == 1


@pytest.mark.parametrize(
    ("name", "is_misdrawn"),
    [("ذراع", True), ("ארכובה", True), ("कड़ी", True), ("Łącznik й", False), ("曲柄", False)],
)
def test_scripts_that_need_shaping_are_warned_of(name, is_misdrawn):
    warnings = misdrawn_words(centrode.build(example("ladder", name=name)))
    assert [name in each for each in warnings] == [True] * is_misdrawn
