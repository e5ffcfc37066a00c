"""Pixels as a PNG file (ISO/IEC 15948).

Pillow tries five filters on each row. Charts are of flat colours, which compress as well without
any, in a third of the time.
"""

from __future__ import annotations

import struct
import zlib
from pathlib import Path

import numpy as np
from PIL import Image

from thinwall.numerics import Array

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_BITS, _RGB, _IN_METRES = 8, 2, 1  # the format's codes
_INCH = 0.0254  # m
_COMPRESSION = 3  # of 9: the last of zlib's fast levels


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def write_png(path: Path, rgba: Array, dpi: float) -> None:
    """``rgba`` is (rows, columns, 4) bytes of an opaque picture."""
    height, width, _ = rgba.shape
    rgb = Image.fromarray(rgba).tobytes("raw", "RGB")  # many times faster than a slice
    rows = np.zeros((height, 1 + 3 * width), np.uint8)  # each starts with its filter: none
    rows[:, 1:] = np.frombuffer(rgb, np.uint8).reshape(height, -1)
    per_metre = round(dpi / _INCH)
    chunks = [
        _chunk(b"IHDR", struct.pack(">IIBBxxx", width, height, _BITS, _RGB)),
        _chunk(b"pHYs", struct.pack(">IIB", per_metre, per_metre, _IN_METRES)),
        _chunk(b"IDAT", zlib.compress(rows.data, _COMPRESSION)),
        _chunk(b"IEND", b""),
    ]
    path.write_bytes(b"".join([_SIGNATURE, *chunks]))
