"""Pictures as PNG. Unlike Blender's writer, this one can work in a thread beside the drawing."""

from __future__ import annotations

import struct
import zlib

import numpy as np

from ...kinematics_core.maths.arrays import Array

# PNG's numbers for its colour types.
_RGB, _RGBA = 2, 6


def encoded(pixels: Array, has_alpha: bool, is_final: bool) -> bytes:
    """`pixels` are rows of RGBA bytes from the bottom up, with colours times their alpha. A picture
    that `is_final` is packed well, and one that only waits for its video quickly."""
    height, width, _ = pixels.shape
    if has_alpha:
        alpha = pixels[..., 3:].astype(np.uint16)
        colours = (pixels[..., :3].astype(np.uint16) * 255 + alpha // 2) // np.maximum(alpha, 1)
        pixels = np.concatenate([np.minimum(colours, 255), alpha], 2).astype(np.uint8)
    # Each row starts with its filter. With none, our plain colours pack well and unpack fastest.
    rows = np.zeros((height, 1 + width * (3 + has_alpha)), np.uint8)
    # A channel at a time is several times as fast as one copy of pixels[..., :3].
    for channel in range(3 + has_alpha):
        rows[:, 1 + channel :: 3 + has_alpha] = pixels[::-1, :, channel]
    header = struct.pack(">IIBBBBB", width, height, 8, _RGBA if has_alpha else _RGB, 0, 0, 0)
    data = zlib.compress(rows.data, 6 if is_final else 1)
    chunks = (b"IHDR", header), (b"sRGB", b"\0"), (b"IDAT", data), (b"IEND", b"")
    return b"\x89PNG\r\n\x1a\n" + b"".join(_chunk(*chunk) for chunk in chunks)


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
