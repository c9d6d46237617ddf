"""What all binary files need: unpacking within the limits, and the libraries that read them."""

from __future__ import annotations

import importlib
import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..errors import FormatError, InputError
from ..formats.files import MAX_BYTES
from .limits import too_large

_OTHERS = {
    b"CDF\x05": "NetCDF in its 64-bit data format",
    b"PAR1": "Parquet",
    b"ARROW1": "Arrow",
    b"\xd0\xcf\x11\xe0": "an old Excel workbook",
    b"%PDF": "PDF",
    b"\x89PNG": "a PNG picture",
    b"\xff\xd8\xff": "a JPEG picture",
    b"BZh": "bzip2",
    b"\xfd7zXZ": "xz",
    b"\x28\xb5\x2f\xfd": "Zstandard",
    b"#!TDV": "binary Tecplot",
    b"SQLite format": "SQLite",
    b"Octave-1-": "binary Octave",
    b"\x7fELF": "a program",
    **{
        bytes([0x80, protocol]): "a Python pickle, which is never opened"
        for protocol in range(2, 6)
    },
}


def not_read(what: str) -> FormatError:
    """The error for a format that is known and is not read."""
    return FormatError(f"the file is {what}; save it as CSV, .npz, .mat, .xlsx, NetCDF-4 or HDF5")


def inflated(data: bytes, window: int, most: int) -> tuple[bytes, bytes]:
    """One compressed stream, and what follows it."""
    stream = zlib.decompressobj(window)
    try:
        plain = stream.decompress(data, most + 1)
    except zlib.error:
        raise FormatError("the file's compressed data is damaged; write it again") from None
    if len(plain) > most:
        raise too_large()
    if not stream.eof:
        raise FormatError("the file's compressed data is cut short; write it again")
    return plain, stream.unused_data


def unpacked(data: bytes) -> bytes:
    """The bytes, gunzipped if they are gzip. Raises FormatError for a format that is not read."""
    if data.startswith(b"\x1f\x8b"):
        parts, size = [], 0
        for _ in range(10_000):  # gzip files may be joined end to end
            part, data = inflated(data, 16 + zlib.MAX_WBITS, MAX_BYTES - size)
            parts.append(part)
            size += len(part)
            if not data.strip(b"\0"):
                break
        else:
            raise not_read("gzip in over 10,000 parts")
        data = b"".join(parts)
    for mark, name in {**_OTHERS, b"\x1f\x8b": "gzip inside gzip"}.items():
        if data.startswith(mark) and (
            len(mark) > 3 or b"\0" in data[:200] or not data[:200].isascii()
        ):
            raise not_read(name)
    return data


def opened_zip(data: bytes) -> zipfile.ZipFile:
    """A zip archive that unpacks to no more than the limit."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
        raise too_large()
    return archive


def library(module: str) -> Any:
    """A module of the extra [arrays]."""
    try:
        return importlib.import_module(module)
    except ImportError:
        raise InputError(
            f"this file needs {module.partition('.')[0]} to read it; "
            "install this package with its extra [arrays]"
        ) from None


@contextmanager
def damage_refused() -> Iterator[None]:
    """Turn the errors of other libraries, which are of many kinds, into a FormatError."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        kind = type(error).__name__
        raise FormatError(f"the file is damaged ({kind}); write it again") from None
