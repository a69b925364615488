"""The command's options for the camera."""

import pytest

from centrode.cli.arguments import parse
from centrode.cli.source import mechanism_of
from support.command import refusal

FLAT = "tests/cases/offset-slider-crank.toml"


@pytest.fixture(autouse=True)
def at_root(monkeypatch, request):
    monkeypatch.chdir(request.config.rootpath)


@pytest.mark.parametrize(
    ("options", "wanted"),
    [
        ("--azimuth -30,5", {"camera": "3d", "azimuth": -30.5}),
        ("--elevation 40°", {"camera": "3d", "elevation": 40}),
        ("--orbit", {"camera": "3d", "orbit": "turn"}),
        ("--orbit none --zoom 2 --ride rod", {"camera": "flat", "zoom": 2, "ride": "rod"}),
    ],
)
def test_an_angle_or_an_orbit_asks_for_3d_and_a_zoom_or_a_ride_does_not(options, wanted):
    view = mechanism_of(parse(["build", FLAT, *options.split(), "-o", "x.blend"])).view
    assert {key: getattr(view, key) for key in wanted} == wanted


def test_a_refusal_names_the_option_and_figure_names_the_command_with_a_camera(tmp_path):
    said = refusal("build", FLAT, "--elevation", "-5", "-o", tmp_path / "x.blend")
    assert said.endswith("--elevation: must be from 0 to 90, not -5")
    assert "use render" in refusal("figure", FLAT, "--view", "3d", "-o", tmp_path / "x.svg")
    assert not list(tmp_path.iterdir())
