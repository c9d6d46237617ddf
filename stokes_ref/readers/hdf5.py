"""HDF5 files, and so NetCDF-4 and MATLAB 7.3, read by h5py in a process of its own.

A damaged file can crash the HDF5 library, or keep it in a loop. That then ends only the child,
which hands back plain arrays. It follows no link, and opens no other file.
"""

from __future__ import annotations

import io
import json
import os
import subprocess
import sys
from contextlib import suppress
from typing import Any

from ..errors import FormatError
from ..formats.files import MAX_BYTES
from .arrays import AXES, Arrays
from .binary import library
from .limits import check_numbers, check_variables, too_large
from .variables import add

SECONDS, BYTES_A_SECOND = 12, 2**20  # that the child is given, and more for a large file
MEMORY = 4 * 2**30  # bytes of address space, most of which the libraries only reserve
REFUSED = 3  # the child's exit status, if what it writes is a message
_CHILD = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_ENVIRONMENT = {"HDF5_PLUGIN_PRELOAD": "::", "OPENBLAS_NUM_THREADS": "1"}  # "::" is no plugins
_BOOKKEEPING = ("CLASS", "NAME", "REFERENCE_LIST", "DIMENSION_LABELS", "H5PATH", "_nc3_strict")
_BOOKKEEPING_PREFIXES = ("_Netcdf4", "_NCProperties", "MATLAB_")
_ONLY_A_DIMENSION = b"This is a netCDF dimension but not a netCDF variable"


def _plain(value: Any) -> Any:
    """A value as an array that needs no pickle; None if it is none."""
    numpy = library("numpy")
    array = numpy.asarray(value)
    if array.dtype.kind == "O" and all(isinstance(item, (str, bytes)) for item in array.flat):
        texts = [t.decode("utf-8", "replace") if isinstance(t, bytes) else t for t in array.flat]
        if len(texts) * max(map(len, texts), default=0) * 4 > MAX_BYTES:
            raise too_large()
        return numpy.array(texts, str).reshape(array.shape)
    return None if array.dtype.hasobject else array


class _Walk:
    """The arrays and attributes of a file, within the limits."""

    def __init__(self) -> None:
        self.found: Arrays = {}
        self._numbers = self._bytes = self._visits = 0

    def _contents(self, dataset: Any) -> Any:
        if dataset.shape is None or dataset.external or dataset.is_virtual:
            return None
        self._numbers += dataset.size
        self._bytes += dataset.size * dataset.dtype.itemsize
        check_numbers(self._numbers)
        if self._bytes > MAX_BYTES:
            raise too_large()
        array, kind = _plain(dataset[()]), dataset.attrs.get("MATLAB_class")
        if array is None or kind is None:
            return array
        if "MATLAB_empty" in dataset.attrs:  # it holds its shape
            return array[:0]
        return _plain("".join(map(chr, array.T.flat))) if kind == b"char" else array.T

    def _attributes(self, node: Any, start: str) -> None:
        if node.attrs.get("CLASS") == b"DIMENSION_SCALE" and AXES not in node.attrs:
            add(self.found, start + AXES, _plain([node.name]))
        for key in node.attrs:
            if key == AXES:
                scales = [axis[0].name if len(axis) else "" for axis in node.dims]
                add(self.found, start + key, _plain(scales))
            elif key not in _BOOKKEEPING and not key.startswith(_BOOKKEEPING_PREFIXES):
                name = start + key + " (attribute)" * (start + key in self.found)
                add(self.found, name, _plain(node.attrs[key]))

    def group(self, group: Any, start: str = "", depth: int = 0) -> None:
        """Add a group's members. A MATLAB cell's contents, in "#refs#", are listed as the cell."""
        h5py = library("h5py")
        for key in (key for key in group if key != "#refs#"):
            self._visits += 1
            check_variables(self._visits, depth)
            if not isinstance(group.get(key, getlink=True), h5py.HardLink):
                add(self.found, start + key, None)
            elif isinstance(node := group[key], h5py.Group):
                self.group(node, f"{start}{key}.", depth + 1)
            elif isinstance(node, h5py.Dataset) and not _is_dimension(node):
                add(self.found, start + key, self._contents(node))
                self._attributes(node, f"{start}{key}.")
        self._attributes(group, start)


def _is_dimension(dataset: Any) -> bool:
    name = dataset.attrs.get("NAME")
    return isinstance(name, bytes) and name.startswith(_ONLY_A_DIMENSION)


def serve() -> None:
    """The child: read a file from standard input, and write its names and then its arrays."""
    with suppress(ImportError, ValueError, OSError):  # not every system has the limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    walk, out = _Walk(), io.BytesIO()
    try:
        with library("h5py").File(io.BytesIO(sys.stdin.buffer.read()), "r") as file:
            walk.group(file)
    except FormatError as error:
        sys.stdout.buffer.write(str(error).encode())
        raise SystemExit(REFUSED) from None
    out.write(json.dumps({name: a is not None for name, a in walk.found.items()}).encode() + b"\n")
    for array in (array for array in walk.found.values() if array is not None):
        library("numpy").save(out, array, allow_pickle=False)
    sys.stdout.buffer.write(out.getbuffer())


def from_hdf5(data: bytes) -> Arrays:
    """The datasets and attributes of an HDF5 file."""
    library("h5py")
    try:
        child = subprocess.run(
            [sys.executable, "-I", "-c", _CHILD, *sys.path],
            input=data,
            capture_output=True,
            env={**os.environ, **_ENVIRONMENT},
            timeout=SECONDS + len(data) / BYTES_A_SECOND,
        )
    except subprocess.TimeoutExpired:
        raise FormatError("the HDF5 file is damaged, or too slow to read; write it again") from None
    if child.returncode == REFUSED and child.stdout:
        raise FormatError(child.stdout.decode(errors="replace"))
    if child.returncode:
        raise FormatError("the HDF5 file is damaged, or needs a plugin; write it again, or as CSV")
    stream, load = io.BytesIO(child.stdout), library("numpy").load
    names = json.loads(stream.readline())
    return {name: load(stream, allow_pickle=False) if has else None for name, has in names.items()}
