"""The numbers by which a sample's alpha tells what it sees."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from gpu.types import Buffer, GPUTexture

from .surfaces import Surface

# Nothing is 0, and lit surfaces lie between.
INK = 255


class Palette:
    """Of one frame. Once it is full, a further lit surface counts as the one most like it."""

    def __init__(self, surfaces: Iterable[Surface]) -> None:
        lit = list(dict.fromkeys(surface for surface in surfaces if surface.lit))[: INK - 1]
        self._entries = {surface: entry for entry, surface in enumerate(lit, 1)}
        self._rows = np.array([_row(surface) for surface in lit])

    def __len__(self) -> int:
        return len(self._entries)

    def entry(self, surface: Surface) -> int:
        if not surface.lit:
            return INK
        known = self._entries.get(surface)
        return known or 1 + int(np.abs(self._rows - _row(surface)).sum(1).argmin())

    def texture(self) -> Any:
        """Colour and roughness in its first row, and metallic in its second."""
        values: Any = np.zeros((2, INK, 4), np.float32)
        values[:, 1 : len(self) + 1] = np.broadcast_arrays(self._rows[:, :4], self._rows[:, 4:])
        data = Buffer("FLOAT", values.size, values.ravel())
        return GPUTexture((INK, 2), format="RGBA32F", data=data)


def _row(surface: Surface) -> tuple[float, ...]:
    return *surface.colour, surface.roughness, surface.metallic
