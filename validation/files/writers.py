"""The formats in which a file's columns are written. Those that have a header take one."""

from __future__ import annotations

import gzip
import io
from collections.abc import Callable

Columns = dict[str, list[str]]
Writer = Callable[[Columns, str], bytes]


def _rows(columns: Columns, separator: str) -> str:
    return "".join(separator.join(row) + "\n" for row in zip(*columns.values()))


def _comment(header: str, mark: str = "#") -> str:
    return f"{mark} {header}\n" if header else ""


def csv(columns: Columns, header: str) -> bytes:
    return f"{_comment(header)}{','.join(columns)}\n{_rows(columns, ',')}".encode()


def gzipped(columns: Columns, header: str) -> bytes:
    return gzip.compress(csv(columns, header))


def spreadsheet(columns: Columns, header: str) -> bytes:
    rows = _rows(columns, ";").replace(".", ",")
    text = f"{_comment(header)}{';'.join(columns)}\n{rows}"
    return text.replace("\n", "\r\n").encode("utf-8-sig")


def savetxt(columns: Columns, header: str) -> bytes:
    return f"{_comment(header)}# {' '.join(columns)}\n{_rows(columns, ' ')}".encode()


def fortran(columns: Columns, header: str) -> bytes:
    wide = {
        name.rjust(26): [v.replace("e", "D").rjust(26) for v in c] for name, c in columns.items()
    }
    return f"{_comment(header, '!')}{''.join(wide)}\n{_rows(wide, '')}".encode()


def pandas(columns: Columns, header: str) -> bytes:
    index = list(map(str, range(len(next(iter(columns.values()))))))
    return csv({"": index, **columns}, header)


def transposed(columns: Columns, header: str) -> bytes:
    rows = "".join(f"{name},{','.join(values)}\n" for name, values in columns.items())
    return f"{_comment(header)}{rows}".encode()


def tecplot(columns: Columns, header: str) -> bytes:
    names, count = ", ".join(f'"{name}"' for name in columns), len(next(iter(columns.values())))
    top = f'TITLE = "A wave"\n{_comment(header)}VARIABLES = {names}\nZONE I={count}, F=POINT\n'
    return (top + _rows(columns, " ")).encode()


def json_arrays(columns: Columns, _: str) -> bytes:
    lists = ", ".join(f'"{name}": [{", ".join(values)}]' for name, values in columns.items())
    return f"{{{lists}}}".encode()


def json_records(columns: Columns, _: str) -> bytes:
    pairs = {name: [f'"{name}": {v}' for v in values] for name, values in columns.items()}
    records = ",\n".join(f"{{{row}}}" for row in _rows(pairs, ", ").splitlines())
    return f"[{records}]".encode()


def octave(columns: Columns, _: str) -> bytes:
    return "".join(
        f"# name: {name.split()[0]}\n# type: matrix\n# rows: 1\n# columns: {len(values)}\n"
        f" {' '.join(values)}\n\n\n"
        for name, values in columns.items()
    ).encode()


def _arrays(columns: Columns) -> dict[str, list[float]]:
    return {name.split()[0]: list(map(float, values)) for name, values in columns.items()}


def npz(columns: Columns, _: str) -> bytes:
    import numpy

    numpy.savez_compressed(buffer := io.BytesIO(), **_arrays(columns))
    return buffer.getvalue()


def mat(columns: Columns, _: str) -> bytes:
    import scipy.io

    scipy.io.savemat(buffer := io.BytesIO(), _arrays(columns), do_compression=True)
    return buffer.getvalue()


WITH_HEADER: list[Writer] = [
    csv,
    gzipped,
    spreadsheet,
    savetxt,
    fortran,
    pandas,
    transposed,
    tecplot,
]
WRITERS: list[Writer] = [*WITH_HEADER, json_arrays, json_records, octave, npz, mat]
