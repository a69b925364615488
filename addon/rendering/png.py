"""Pictures as PNG. Unlike Blender's writer, this one can work in a thread beside the drawing."""

from __future__ import annotations

import struct
import zlib

import numpy as np

from ...kinematics_core.maths.arrays import Array

# PNG's numbers: for its colour types, and for the filter that takes each row from the one above.
_RGB, _RGBA, _UP = 2, 6, 2


def encoded(pixels: Array, has_alpha: bool, is_final: bool) -> bytes:
    """`pixels` are rows of RGBA bytes from the bottom up, with colours times their alpha. A picture
    that `is_final` is packed well, and one that only waits for its video quickly."""
    height, width, _ = pixels.shape
    if has_alpha:
        alpha = pixels[..., 3:].astype(np.uint16)
        colours = (pixels[..., :3].astype(np.uint16) * 255 + alpha // 2) // np.maximum(alpha, 1)
        pixels = np.concatenate([np.minimum(colours, 255), alpha], 2).astype(np.uint8)
    else:
        # A channel at a time is several times as fast as one copy of pixels[..., :3].
        rgba, pixels = pixels, np.empty((height, width, 3), np.uint8)
        for channel in range(3):
            pixels[..., channel] = rgba[..., channel]
    rows = pixels[::-1].reshape(height, -1)
    filtered = np.empty((height, 1 + rows.shape[1]), np.uint8)
    filtered[:, 0], filtered[0, 1:] = _UP, rows[0]
    np.subtract(rows[1:], rows[:-1], out=filtered[1:, 1:])
    packer = zlib.compressobj(6) if is_final else zlib.compressobj(1, strategy=zlib.Z_RLE)
    header = struct.pack(">IIBBBBB", width, height, 8, _RGBA if has_alpha else _RGB, 0, 0, 0)
    data = packer.compress(filtered.data) + packer.flush()
    chunks = (b"IHDR", header), (b"sRGB", b"\0"), (b"IDAT", data), (b"IEND", b"")
    return b"\x89PNG\r\n\x1a\n" + b"".join(_chunk(*chunk) for chunk in chunks)


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
