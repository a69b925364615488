"""Drawings as CairoSVG shows them, which knows SVG 1.1 and nothing later."""

import copy
import io
import itertools
import xml.etree.ElementTree as ET

import cairosvg
import numpy as np
import pytest
from PIL import Image

from support.command import run

TEXT = "{http://www.w3.org/2000/svg}text"


@pytest.fixture(scope="module")
def drawing(tmp_path_factory):
    path = tmp_path_factory.mktemp("svg") / "x.svg"
    run("figure", "offset-slider-crank", "--show", "acceleration", "-o", path)
    return ET.parse(path).getroot()


def pixels(drawing, *elements):
    """The picture of some elements alone, on nothing."""
    alone = copy.copy(drawing)
    alone[:] = elements
    return np.array(Image.open(io.BytesIO(cairosvg.svg2png(ET.tostring(alone)))).convert("RGBA"))


def parts(drawing, prefix):
    return [each for each in drawing if each.get("data-centrode", "").startswith(prefix)]


def test_every_points_name_shows_over_its_halo(drawing):
    whole, names = pixels(drawing, *drawing), parts(drawing, "name:")
    assert len(names) == 4
    for name in names:
        place = pixels(drawing, name)[..., 3] == 255
        assert (whole[place][:, :3].max(1) < 70).sum() > 20
        assert (whole[place][:, :3].min(1) > 240).sum() > 20


def test_the_pieces_of_a_value_stand_in_order_and_apart(drawing):
    pieces = [each for part in parts(drawing, "value:omega:rod") for each in part.iter(TEXT)]
    pieces.sort(key=lambda each: (float(each.get("x")), each.get("text-anchor")))
    assert [each.text for each in pieces] == ["ω", "rod", "=", "−1.38", "rad/s"]
    inked = [np.flatnonzero((pixels(drawing, each)[..., 3] > 128).any(0)) for each in pieces]
    gaps = [after.min() - before.max() for before, after in itertools.pairwise(inked)]
    assert all(-1 <= gap < 40 for gap in gaps), gaps
