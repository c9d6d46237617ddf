"""Binary files of arrays, as variables. Each library gives arrays and attributes by full names.

An attribute is named after its owner, as in "eta.units". Nothing is ever unpickled.
"""

from __future__ import annotations

import io
from typing import Any

from ..errors import FormatError
from ..formats.files import MAX_BYTES
from .binary import inflated, library, not_read, opened_zip
from .limits import check_numbers, check_variables
from .matlab import check_structure
from .variables import OPAQUE, Variable, Variables, add, cell

Arrays = dict[str, Any]  # None stands for what is no array, as a sparse matrix or a link
AXES = "DIMENSION_LIST"  # the attribute with the names of an array's dimensions
UNWRITTEN = 9.969209968386869e36  # what NetCDF leaves where nothing was written


def from_npy(data: bytes) -> Arrays:
    """The one array of a .npy file."""
    if b"'|O'" in data[:4096].partition(b"\n")[0]:
        raise not_read("an array of pickled objects, which are never opened")
    return {"data": library("numpy").load(io.BytesIO(data), allow_pickle=False)}


def from_npz(data: bytes) -> Arrays:
    """The arrays of a .npz file."""
    found: Arrays = {}
    with opened_zip(data) as archive:
        if not all(name.endswith(".npy") for name in archive.namelist()):
            raise not_read("a zip archive")
        for member in archive.infolist():
            add(found, member.filename[:-4], from_npy(archive.read(member))["data"])
    return found


def _add_members(found: Arrays, name: str, value: Any, depth: int = 0) -> None:
    check_variables(len(found), depth)
    if isinstance(value, dict):
        for key, member in value.items():
            _add_members(found, f"{name}.{key}", member, depth + 1)
    elif isinstance(value, list):  # an array of structs, or cells that hold some
        for j, member in enumerate(value, 1):
            _add_members(found, f"{name}({j})", member, depth + 1)
    else:
        add(found, name, value)


def from_mat(data: bytes) -> Arrays:
    """The variables of a MATLAB 5 file, and the members of its structs."""
    check_structure(data, lambda packed, before: inflated(packed, 15, MAX_BYTES - before)[0])
    matlab, names, found = library("scipy.io"), dict[str, Any](), dict[str, Any]()
    for name, *_ in matlab.whosmat(io.BytesIO(data)):
        add(names, name, None)
    for name, value in matlab.loadmat(io.BytesIO(data), simplify_cells=True).items():
        if not name.startswith("__"):
            _add_members(found, name, value)
    return found


def from_netcdf3(data: bytes) -> Arrays:
    """The variables and attributes of a classic NetCDF file, which is never packed."""
    found: Arrays = {}
    with library("scipy.io").netcdf_file(io.BytesIO(data), mmap=False) as file:
        for key, value in file._attributes.items():
            add(found, f"{key} (attribute)" if key in file.variables else key, value)
        for name, variable in file.variables.items():
            add(found, name, variable.data)
            for key, value in {**variable._attributes, AXES: variable.dimensions}.items():
                add(found, f"{name}.{key}", value)
    return found


def _texts(array: Any) -> list[str]:
    items = array.reshape(-1).tolist()
    return [cell(t.decode("utf-8", "replace") if isinstance(t, bytes) else str(t)) for t in items]


def _values(name: str, array: Any, found: Arrays) -> Any:
    """An array's numbers: unpacked if it has a scale, and NaN where it has its fill value."""
    numpy = library("numpy")
    fills = [found.pop(f"{name}.{key}", ()) for key in ("_FillValue", "missing_value")]
    is_fill = numpy.isin(array, [UNWRITTEN, *numpy.ravel(fills[0]), *numpy.ravel(fills[1])])
    scale, offset = (found.pop(f"{name}.{key}", None) for key in ("scale_factor", "add_offset"))
    with numpy.errstate(all="ignore"):
        array = array if scale is None else array * scale.item()
        array = array if offset is None else array + offset.item()
    return numpy.where(is_fill, numpy.nan, array) if is_fill.any() else array


def _variable(name: str, array: Any, found: Arrays) -> Variable:
    """An array as a variable. The attributes that say how to read it are taken from `found`."""
    unit, axes = (found.pop(f"{name}.{key}", None) for key in ("units", AXES))
    if array is None or array.dtype.kind not in "fiubSU":
        return OPAQUE
    if array.dtype.kind in "bSU":
        return Variable(array.shape, _texts(array))
    return Variable(
        array.shape,
        _values(name, array, found).reshape(-1),  # `str` gives the shortest decimal of its bits
        "" if unit is None else " ".join(_texts(unit)),
        () if axes is None else tuple(_texts(axes)),
    )


def array_variables(arrays: Arrays) -> Variables:
    """The variables of a library's arrays. The fields of a record array are variables too."""
    found: Arrays = {}
    for name, value in arrays.items():
        array = None if value is None else library("numpy").asarray(value)
        if array is not None and array.dtype.names:
            for field in array.dtype.names:
                add(found, field if len(arrays) == 1 else f"{name}.{field}", array[field])
        else:
            add(found, name, array)
    check_numbers(sum(array.size for array in found.values() if array is not None))
    found.pop("Conventions", None)  # the version of NetCDF's own
    variables: Variables = {}
    for name in list(found):  # an owner comes before its attributes
        if name in found:
            variables[name] = _variable(name, found[name], found)
    if not variables:
        raise FormatError("the file holds no arrays; give a profile, spectrum, flow or table")
    return variables
