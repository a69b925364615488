"""A spatial mechanism that does not move, as a wire model of its sketch."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np

from ...spatial.model.mechanism import Mechanism
from ...spatial.model.pair import AxialPair
from .. import text, timeline
from ..base_context import ink_of
from ..box import Box
from ..figure import Figure, layered
from ..fitting import fit_to_area
from ..primitives import BOLD, Drawn, Label, Line, Marker
from ..shots import facing
from ..viewpoint import Viewpoint, fitted_camera
from .triad import triad

_PICTURE = Box(0j, complex(1600 / 9, 100))
# In sheet units, round the sketch.
_MARGIN = 12.0
# In sizes of the mechanism, to each side of a pair's point.
_AXIS_REACH = 0.12


def compose_draft(mechanism: Mechanism) -> Figure:
    drawn, still = list(_wires(mechanism)), timeline.still(0.0)
    places = np.array([place for each in drawn for place in each.places()])
    places = np.concatenate([places, places[:1] + _AXIS_REACH * mechanism.size * np.eye(3)])
    viewpoint = Viewpoint(facing(mechanism.view), perspective=0.0)
    camera = fitted_camera(viewpoint, places, _PICTURE.grown(-_MARGIN), mechanism.size / 100)
    drawn += triad(camera, _PICTURE.grown(-1), camera.project(places))
    layers = layered(fit_to_area(drawn, _PICTURE, camera, still))
    frame = _PICTURE.mapped(camera.length_scale, 0j)
    return Figure(mechanism, mechanism.view, still, camera, *layers, (), frame, camera.length_scale)


def _wires(mechanism: Mechanism) -> Iterator[Drawn]:
    sketch = mechanism.sketch
    for name in mechanism.moving_links:
        ink = f"{ink_of(mechanism, name)}.enamel"
        for a, b in itertools.combinations(mechanism.links[name].points, 2):
            yield Line(f"link:{name}:{a}:{b}", ink, sketch[a], sketch[b], 2 * BOLD)
    for number, pair in enumerate(mechanism.pairs):
        if isinstance(pair, AxialPair):
            place, reach = sketch[pair.point], _AXIS_REACH * mechanism.size * pair.axis
            yield Line(f"axis:{number}", "muted", place - reach, place + reach, dashed=True)
    for point, place in sketch.items():
        is_fixed = mechanism.ground in mechanism.holders[point]
        yield Marker(f"point:{point}", "outline", "centre" if is_fixed else "ring", place)
        yield Label(f"name:{point}", "text", text.name(point), place, gap=2.3, is_name=True)
