"""What staging needs of a mechanism's solids."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, Protocol, Self

from ..maths.arrays import Array
from .primitives import Solid


class Look(Protocol):
    """Places are rows of (x, y, z), and a `motion` is of the mechanism's own kind."""

    @property
    def floor(self) -> float | None:
        """Its height. A flat drawing has none."""

    @property
    def frame(self) -> Array:
        """Places round the frame."""

    @property
    def interferences(self) -> tuple[tuple[str, str], ...]:
        """Links whose parts pass through each other."""

    def posed(self, motion: Any, inks: Mapping[str, str]) -> Iterator[Solid]: ...

    def swept_faces(self) -> list[Array]:
        """Places round the frame, and round all that the parts sweep."""

    def swept_flat(self) -> Array:
        """Places round all that the parts sweep, for the flat view."""

    def standing(self, motion: Any, frames: slice) -> Array:
        """Places round the parts in these frames."""

    def edges_in_space(self, motion: Any, frames: Array) -> Iterator[tuple[Array, bool]]:
        """See `obstacles.SolidEdges`."""

    def reduced_to(self, places: Array) -> Self:
        """For framing alone: with no parts, and these places for its frame."""
