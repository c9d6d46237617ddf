"""Spectral wave data: the binary `.swd` files."""

from __future__ import annotations

import struct

from ..errors import FormatError
from .sheet import Document

MAGIC = 37.0221


def is_swd(data: bytes) -> bool:
    """Whether the bytes open with the format's number."""
    return data.startswith(struct.pack("<f", MAGIC))


def swd_document(data: bytes) -> Document:
    """The file's series."""
    raise FormatError("a .swd file can't be read; give the surface as a table")
