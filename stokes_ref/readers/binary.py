"""Binary files: gzip is unpacked, NumPy's and MATLAB's arrays are read, and others are named."""

from __future__ import annotations

import io
import zipfile
import zlib
from typing import Any

from ..errors import FormatError, InputError
from ..formats.files import MAX_BYTES
from .delimited import MAX_COLUMNS, MAX_TRANSPOSED, check_rows
from .matlab import check_structure
from .variables import Variable

MAX_NUMBERS = 12_000_000  # in all of a file's arrays
_OTHERS = {
    b"\x89HDF": "HDF5 or NetCDF-4",
    b"CDF": "NetCDF",
    b"MATLAB 7.3": "MATLAB 7.3, which is HDF5",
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


def _not_read(what: str) -> FormatError:
    return FormatError(f"the file is {what}; save the data as CSV, .npy, .npz or a version 7 .mat")


def _too_large() -> FormatError:
    return FormatError("the file unpacks to more than the limit of 256 MB; thin it out or split it")


def _inflated(data: bytes, window: int, most: int) -> tuple[bytes, bytes]:
    """One compressed stream, and what follows it."""
    stream = zlib.decompressobj(window)
    try:
        plain = stream.decompress(data, most + 1)
    except zlib.error:
        raise FormatError("the file's compressed data is damaged; write it again") from None
    if len(plain) > most:
        raise _too_large()
    if not stream.eof:
        raise FormatError("the file's compressed data is cut short; write it again")
    return plain, stream.unused_data


def unpacked(data: bytes) -> bytes:
    """The bytes, gunzipped if they are gzip. Raises FormatError for a format that is not read."""
    if data.startswith(b"\x1f\x8b"):
        parts, size = [], 0
        for _ in range(10_000):  # gzip files may be joined end to end
            part, data = _inflated(data, 16 + zlib.MAX_WBITS, MAX_BYTES - size)
            parts.append(part)
            size += len(part)
            if not data.strip(b"\0"):
                break
        else:
            raise _not_read("gzip in over 10,000 parts")
        data = b"".join(parts)
    for mark, name in {**_OTHERS, b"\x1f\x8b": "gzip inside gzip"}.items():
        if data.startswith(mark) and (
            len(mark) > 3 or b"\0" in data[:200] or not data[:200].isascii()
        ):
            raise _not_read(name)
    return data


def holds_arrays(data: bytes) -> bool:
    """Whether the bytes are .npy, a zip such as .npz, or .mat."""
    return data.startswith((b"\x93NUMPY", b"PK\x03\x04", b"MATLAB 5.0 MAT"))


def _needs(module: str) -> Any:
    try:
        return __import__(module, fromlist=["_"])
    except ImportError:
        raise InputError(
            "a .npy, .npz or .mat file needs NumPy and SciPy; "
            "install this package with its extra [arrays]"
        ) from None


def _from_zip(data: bytes) -> dict[str, Any]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if not all(member.filename.endswith(".npy") for member in members):
            workbook = any(member.filename.startswith("xl/") for member in members)
            raise _not_read("an Excel workbook" if workbook else "a zip archive")
        if sum(member.file_size for member in members) > MAX_BYTES:
            raise _too_large()
        return {m.filename[:-4]: _from_npy(archive.read(m)) for m in members[:MAX_COLUMNS]}


def _from_npy(data: bytes) -> Any:
    if b"'|O'" in data[:4096].partition(b"\n")[0]:
        raise _not_read("an array of pickled objects, which are never opened")
    return _needs("numpy").load(io.BytesIO(data), allow_pickle=False)


def _from_mat(data: bytes) -> dict[str, Any]:
    check_structure(data, lambda packed, before: _inflated(packed, 15, MAX_BYTES - before)[0])
    found = _needs("scipy.io").loadmat(io.BytesIO(data), simplify_cells=True)
    arrays = {}
    for name, value in found.items():
        arrays.update(value if isinstance(value, dict) else {name: value})
    return {name: value for name, value in arrays.items() if not name.startswith("__")}


def _rows(array: Any, flat: bool) -> Variable:
    """An array as rows of text, each number in the shortest decimal that gives back its bits."""
    array = array.squeeze()
    if flat or array.ndim != 2:
        array = array.reshape(-1, 1)
    elif array.shape[0] <= MAX_TRANSPOSED and array.shape[0] < array.shape[1]:
        array = array.T
    check_rows(len(array))
    return ["\t".join(map(str, row)) for row in array]


def array_variables(data: bytes) -> dict[str, Variable]:
    """The real arrays in a file, by name. Nothing in it is ever unpickled."""
    try:
        if data.startswith(b"PK"):
            found = _from_zip(data)
        else:
            found = _from_mat(data) if data.startswith(b"MATLAB") else {"data": _from_npy(data)}
        arrays = {}
        for name, value in found.items():
            array = _needs("numpy").asarray(value)
            arrays.update(
                {n: array[n] for n in array.dtype.names} if array.dtype.names else {name: array}
            )
    except InputError:
        raise
    except Exception as error:  # the readers of NumPy, SciPy and zipfile raise many kinds
        raise FormatError(
            f"the file's arrays are damaged ({type(error).__name__}); write it again"
        ) from None
    if sum(array.size for array in arrays.values()) > MAX_NUMBERS:
        raise FormatError("the arrays hold over 12 million numbers, which is the limit; thin them")
    shapes = [array.shape for array in arrays.values() if array.size > 1]
    return {
        name: _rows(array, flat=shapes.count(array.shape) > 1)  # grids of x, y, u and so on
        if array.dtype.kind in "fiu"
        else []
        for name, array in arrays.items()
    }
