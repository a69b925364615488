"""Paper behind the header and the footer, for where the mechanism passes under them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..box import Box
from ..primitives import Drawn, Fill, Label, Line, Number
from .cards import card

# In ems, round a live number.
_RIM, _HALF_HEIGHT = 0.08, 0.46


def bands(picture: Box, room: Box) -> list[Drawn]:
    """Above and below the `room`. They suit a zoom, which is sure to run over."""
    above = picture.trimmed(bottom=room.high.imag)
    below = picture.trimmed(top=picture.height - room.low.imag)
    return [Fill("band:above", "paper", above.corners), Fill("band:below", "paper", below.corners)]


def rule(picture: Box, room: Box) -> Line:
    """The picture's lower edge, so that what the band cuts off there is seen to go on."""
    left = 1j * room.low.imag
    return Line("band:rule", "grid", left, left + picture.width)


def haloed(items: Iterable[Drawn]) -> Iterator[Drawn]:
    """Lettering with no more paper than it needs, for a camera that the user may move."""
    for drawn in items:
        if isinstance(drawn, Number):
            low, high = -drawn.digits.width - _RIM - _HALF_HEIGHT * 1j, _RIM + _HALF_HEIGHT * 1j
            box = Box(low, high).mapped(drawn.size, drawn.place)
            yield card(f"{drawn.key}:paper", box, "paper", 0.4).changed(shown=drawn.shown)
        yield drawn.changed(halo="paper") if isinstance(drawn, Label) else drawn
