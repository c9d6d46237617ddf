"""The text formats in which a table is written."""

from __future__ import annotations

import gzip

from .table import TrueTable, comment, instants, name_and_unit, rows

_PARAVIEW = {"u": "Velocity:0", "v": "Velocity:1", "w": "Velocity:2", "p": "Pressure"}
_PARAVIEW |= {"x": "Points:0", "y": "Points:1", "z": "Points:2"}


def _framed(table: TrueTable, body: str, mark: str = "#") -> bytes:
    return f"{comment(table.header, mark)}{body}{comment(table.footer, mark)}".encode()


def csv(table: TrueTable) -> bytes:
    return _framed(table, f"{','.join(table.columns)}\n{rows(table.columns, ',')}")


def gzipped(table: TrueTable) -> bytes:
    return gzip.compress(csv(table))


def spreadsheet(table: TrueTable) -> bytes:
    body = f"{';'.join(table.columns)}\n{rows(table.columns, ';').replace('.', ',')}"
    return _framed(table, body).decode().replace("\n", "\r\n").encode("utf-8-sig")


def savetxt(table: TrueTable) -> bytes:
    return _framed(table, f"# {' '.join(table.columns)}\n{rows(table.columns)}")


def fortran(table: TrueTable) -> bytes:
    wide = {
        name.rjust(26): [v.replace("e", "D").rjust(26) for v in values]
        for name, values in table.columns.items()
    }
    return _framed(table, f"{''.join(wide)}\n{rows(wide, '')}", "!")


def pandas(table: TrueTable) -> bytes:
    return csv(table._replace(columns={"": list(map(str, range(table.count))), **table.columns}))


def transposed(table: TrueTable) -> bytes:
    return _framed(table, "".join(f"{n},{','.join(v)}\n" for n, v in table.columns.items()))


def row_of_units(table: TrueTable) -> bytes:
    names, units = zip(*map(name_and_unit, table.columns))
    top = f"{','.join(names)}\n{','.join(unit or '-' for unit in units)}\n"
    return _framed(table, top + rows(table.columns, ","))


def blocks(table: TrueTable) -> bytes:
    """A block of rows for each time."""
    time, *names = table.columns
    parts = (
        comment({"t": f"{t} {name_and_unit(time)[1]}".strip()}) + rows(columns)
        for t, columns in instants(table).items()
    )
    return _framed(table, f"# {' '.join(names)}\n" + "\n\n".join(parts))


def paraview(table: TrueTable) -> bytes:
    """A flow in three dimensions, of which one runs along the crests."""
    present = {*table.columns, "y", "z", *("vw" if "u" in table.columns else "")}
    zeros = ["0"] * table.count
    columns = {f'"{v}"': table.columns.get(n, zeros) for n, v in _PARAVIEW.items() if n in present}
    return csv(table._replace(columns=columns))


def _tecplot(table: TrueTable, names: list[str], zones: str) -> bytes:
    variables = ", ".join(f'"{name}"' for name in names)
    return b'TITLE = "A wave"\n' + _framed(table, f"VARIABLES = {variables}\n{zones}")


def tecplot(table: TrueTable) -> bytes:
    return _tecplot(
        table, [*table.columns], f"ZONE I={table.count}, F=POINT\n{rows(table.columns)}"
    )


def tecplot_elements(table: TrueTable) -> bytes:
    """The points, and then a list of the segments that join them."""
    zone = f"ZONE N={table.count}, E={table.count - 1}, DATAPACKING=POINT, ZONETYPE=FELINESEG\n"
    segments = "".join(f"{j} {j + 1}\n" for j in range(1, table.count))
    return _tecplot(table, [*table.columns], zone + rows(table.columns) + segments)


def tecplot_shared(table: TrueTable) -> bytes:
    """A zone for each time, as HOS-ocean writes them: only the first has x and y."""
    zones = ""
    for time, at in instants(table).items():
        count, shared = len(at["x"]), "D=(1,2), " if zones else ""
        columns = {} if shared else {"x": at["x"], "y": ["0.0"] * count}
        zones += f"ZONE SOLUTIONTIME = {time}, {shared}I={count}, J=1\n"
        zones += rows({**columns, "eta": at["eta"]})
    return _tecplot(table, ["x", "y", "eta"], zones)


def json_arrays(table: TrueTable) -> bytes:
    values = {name: f"[{', '.join(values)}]" for name, values in table.columns.items()}
    members = ", ".join(f'"{name}": {text}' for name, text in {**table.stated, **values}.items())
    return f"{{{members}}}".encode()


def json_records(table: TrueTable) -> bytes:
    pairs = {name: [f'"{name}": {v}' for v in values] for name, values in table.columns.items()}
    records = ",\n".join(f"{{{row}}}" for row in rows(pairs, ", ").splitlines())
    return f"[{records}]".encode()


def octave(table: TrueTable) -> bytes:
    scalars = (f"# name: {name}\n# type: scalar\n{v}\n\n\n" for name, v in table.stated.items())
    matrices = (
        f"# name: {name_and_unit(name)[0]}\n# type: matrix\n# rows: 1\n# columns: {len(values)}\n"
        f" {' '.join(values)}\n\n\n"
        for name, values in table.columns.items()
    )
    return "".join([*scalars, *matrices]).encode()
