"""Textures to draw on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import gpu
from gpu.types import GPUFrameBuffer, GPUTexture

Size = tuple[int, int]


def depth_texture(size: Size) -> Any:
    return GPUTexture(size, format="DEPTH_COMPONENT32F")


class Target:
    """Several may share one `depth` texture, which then tells where the later ones are drawn on."""

    def __init__(self, size: Size, kind: Any, depth: Any = None) -> None:
        self.size, self.texture, self.depth = size, GPUTexture(size, format=kind), depth
        slots: Any = {"depth_slot": depth} if depth else {}
        self.buffer: Any = GPUFrameBuffer(color_slots=self.texture, **slots)

    @contextmanager
    def drawn_on(self, test: Any = "ALWAYS", cleared: Sequence[float] = ()) -> Iterator[None]:
        """Under the depth test GREATER, a pass over the picture reaches only those pixels that
        something was drawn in, and the depths stay as they are."""
        writes_depth = bool(self.depth) and test != "GREATER"
        with self.buffer.bind():
            gpu.state.viewport_set(0, 0, *self.size)
            gpu.state.depth_mask_set(writes_depth)
            gpu.state.depth_test_set(test if self.depth else "NONE")
            if cleared:
                self.buffer.clear(color=cleared, **({"depth": 1.0} if writes_depth else {}))
            yield
