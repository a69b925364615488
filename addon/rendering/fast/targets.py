"""Textures to draw on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import gpu
import numpy as np
from gpu.types import Buffer, GPUFrameBuffer, GPUTexture

from ....kinematics_core.maths.arrays import Array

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

    def read(self) -> Array:
        """Rows of texels from the bottom up, each of four numbers."""
        (width, height), is_float = self.size, self.texture.format.endswith("F")
        kind: Any = "FLOAT" if is_float else "UBYTE"
        flat: Any = Buffer(kind, width * height * 4)
        with self.buffer.bind():
            self.buffer.read_color(0, 0, width, height, 4, 0, kind, data=flat)
        return np.frombuffer(flat, np.float32 if is_float else np.uint8).reshape(height, width, 4)


class Watched:
    """Tells which of a target's texels have changed since it was last asked."""

    def __init__(self) -> None:
        self._before: Array | None = None

    def changes(self, target: Target) -> Array:
        before, self._before = self._before, target.read()
        if before is None:
            return np.ones(target.size[::-1], bool)
        # Four flags are compared at once as one number.
        return (before != self._before).view(np.uint32)[..., 0] != 0
