"""A slider: a block on a square bar, on which it plainly cannot turn."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .....maths.arrays import Array
from .....spatial.pairs.slider import Slider
from ....shells import Shell
from ..kit import Joint
from ..site import Site
from ..sizes import PITCH, PLAY
from ..stock import ENAMEL, oblong, slab
from ..vectors import Line, frame
from .axles import Span
from .guides import Guide
from .sleeve import RoundGuide

# Half the sides of the bar and of the block.
_BAR, _BLOCK = 0.62, 1.25
# The bar may lie anywhere beside the axis, since the link does not turn.
_ASIDE = PITCH + 1.25, 2 * PITCH + 1.25, 4 * PITCH, 7 * PITCH


class _Slider(Guide[Slider]):
    @property
    def radii(self) -> tuple[float, float]:
        return 1.3 * _BAR, 1.22 * _BLOCK

    def offsets(self) -> Iterator[tuple[Array, float]]:
        yield np.zeros(3), 0.0
        x, y, _ = frame(self.pair.axis)
        for far in _ASIDE:
            for number, way in enumerate((-x, y, -y, x)):
                yield far * way, 0.2 * far + 0.1 * number

    def rod(self, line: Line, span: Span) -> Iterator[Shell]:
        yield slab(line.origin, frame(line.axis), oblong(_BAR, _BAR, 0.14), span, "metal", 0.05)

    def block(self, line: Line, span: Span, hub: float) -> Iterator[Shell]:
        axes, hole = frame(line.axis), oblong(_BAR + PLAY, _BAR + PLAY, 0.14)
        outline, lining = oblong(_BLOCK, _BLOCK, 0.4), oblong(_BAR + 0.22, _BAR + 0.22, 0.2)
        yield slab(
            line.origin, axes, outline, span, ENAMEL, hole=oblong(_BAR + 0.1, _BAR + 0.1, 0.14)
        )
        yield slab(line.origin, axes, lining, (span[0] - 0.06, span[1] + 0.06), "brass", 0.03, hole)


def joints(site: Site) -> Iterator[Joint]:
    for pair in site.mechanism.pairs:
        if isinstance(pair, Slider):
            # A strut between two balls spins idly, and must look the same however it does.
            is_strut = site.strut(pair.links[0]) is not None
            yield (RoundGuide(site, pair) if is_strut else _Slider(site, pair)).joint()
