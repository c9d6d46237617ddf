"""The binary formats in which a table is written, each by its usual library."""

from __future__ import annotations

import io
from typing import Any

from .table import TrueTable, comment, name_and_unit


def _stated(table: TrueTable) -> dict[str, float]:
    return {name: float(text) for name, text in table.stated.items()}


def _arrays(table: TrueTable) -> list[tuple[str, str, list[float]]]:
    return [(*name_and_unit(name), list(map(float, v))) for name, v in table.columns.items()]


def _variables(table: TrueTable) -> dict[str, Any]:
    return {**_stated(table), **{name: values for name, _, values in _arrays(table)}}


def npz(table: TrueTable) -> bytes:
    import numpy

    numpy.savez_compressed(buffer := io.BytesIO(), **_variables(table))
    return buffer.getvalue()


def _mat(variables: dict[str, Any]) -> bytes:
    import scipy.io

    scipy.io.savemat(buffer := io.BytesIO(), variables, do_compression=True)
    return buffer.getvalue()


def mat(table: TrueTable) -> bytes:
    return _mat(_variables(table))


def mat_struct(table: TrueTable) -> bytes:
    return _mat({"run": _variables(table)})


def xlsx(table: TrueTable) -> bytes:
    import openpyxl

    book = openpyxl.Workbook()
    above, below = ([[comment(part).strip()]] * bool(part) for part in (table.header, table.footer))
    numbers = zip(*(values for _, _, values in _arrays(table)))
    for row in (*above, list(table.columns), *numbers, *below):
        book.active.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def hdf5(table: TrueTable) -> bytes:
    import h5py

    with h5py.File(buffer := io.BytesIO(), "w") as file:
        file.attrs.update(_stated(table))
        for name, unit, values in _arrays(table):
            dataset = file.create_dataset(f"results/{name}", data=values)
            dataset.attrs.update({"units": unit} if unit else {})
    return buffer.getvalue()


def _netcdf(table: TrueTable, version: str) -> bytes:
    import netCDF4

    file = netCDF4.Dataset("in memory", "w", format=version, memory=1)
    file.setncatts(_stated(table))
    file.createDimension("row", table.count)
    for name, unit, values in _arrays(table):
        variable = file.createVariable(name, "f8", ("row",))
        variable.setncatts({"units": unit} if unit else {})
        variable[:] = values
    return bytes(file.close())


def netcdf3(table: TrueTable) -> bytes:
    return _netcdf(table, "NETCDF3_CLASSIC")


def netcdf4(table: TrueTable) -> bytes:
    return _netcdf(table, "NETCDF4")
