"""Paper round the marks that lie over a machine, whose paint and shade would swallow them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..primitives import NORMAL, RIM, Arrow, Circle, Curve, Drawn, Line


def rims(marks: Iterable[Drawn]) -> Iterator[Drawn]:
    """Of arrows, rings and axes. A thin or dashed line is a construction, and stays faint."""
    for mark in marks:
        rim = mark.changed(key=f"rim:{mark.key}", ink="paper", is_rim=True, framed=False)
        match rim:
            case Arrow() if rim.weight >= NORMAL:
                yield rim
            case Circle(arc=(_, _)) | Line(dashed=False) if rim.weight >= NORMAL:
                yield rim.changed(weight=rim.weight + 2 * RIM)
            case Curve(is_over=True):
                yield rim.changed(weight=rim.weight + 2 * RIM)
