"""The structure of a MATLAB 5 file, checked before SciPy reads it.

SciPy trusts the file's types and sizes. One damaged byte can crash it, or make it take gigabytes.
"""

from __future__ import annotations

import math
import struct
from collections.abc import Callable, Iterator

from ..errors import FormatError

MATRIX, COMPRESSED = 14, 15  # the types of element that hold others
_PLAIN = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}  # and those of numbers and text
_SPARSE, _OPAQUE = 5, 17  # classes of matrix
_WITH_DATA = range(4, 16)  # text, sparse and the numeric ones
_COMPLEX = 0x800
_DEEPEST = 20


def _require(holds: object) -> None:
    if not holds:
        raise FormatError("the MATLAB file is damaged; write it again")


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """The type and the content of each element. A short one shares eight bytes with its tag."""
    start = 0
    while start + 8 <= len(data):
        kind, length = struct.unpack_from(f"{order}II", data, start)
        first, kind, length = (
            (start + 4, kind & 0xFFFF, kind >> 16) if kind >> 16 else (start + 8, kind, length)
        )
        _require(first + length <= len(data))
        yield kind, data[first : first + length]
        start = first + length + (start - first - length) % 8 * (kind != COMPRESSED)


def _check_matrix(data: memoryview, order: str, depth: int = 0) -> None:
    parts = list(_elements(data, order))
    if not parts:
        return
    _require(len(parts) >= 3 and len(parts[0][1]) == 8 and depth < _DEEPEST)
    (flags,) = struct.unpack_from(f"{order}I", parts[0][1])
    kind, sizes = flags & 0xFF, parts[1][1]
    if kind not in (_SPARSE, _OPAQUE):  # each entry takes a byte at least
        shape = struct.unpack_from(f"{order}{min(len(sizes) // 4, 64)}I", sizes)
        _require(math.prod(shape) <= len(data))
    if kind in _WITH_DATA:  # the flags, the shape, the name, and then the data
        _require(len(parts) == 4 + 2 * (kind == _SPARSE) + bool(flags & _COMPLEX))
    for part, content in parts:
        _require(part in _PLAIN or (part == MATRIX and kind not in _WITH_DATA))
        if part == MATRIX:
            _check_matrix(content, order, depth + 1)


def check_structure(data: bytes, inflated: Callable[[bytes, int], bytes]) -> None:
    """Raise FormatError unless every element fits where it is.

    `inflated` unpacks an element, and is told how many bytes have been unpacked before it.
    """
    order, size = "<" if data[126:128] == b"IM" else ">", 0
    for kind, content in _elements(memoryview(data)[128:], order):
        matrices = [(kind, content)]
        if kind == COMPRESSED:
            plain = inflated(bytes(content), size)
            size, matrices = size + len(plain), list(_elements(memoryview(plain), order))
        for kind, content in matrices:
            _require(kind == MATRIX)
            _check_matrix(content, order)
