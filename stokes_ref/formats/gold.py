"""Gold files: the same tables as JSON, as CSV or as a C header. They are written here."""

from __future__ import annotations

import json
import textwrap
from dataclasses import dataclass
from typing import Any

FORMAT = "stokes_ref gold"
VERSION = 4  # of a solitary wave's file; any other is written as the oldest that holds it
VERSION_IN_TIME = 3
# Each binary type: its width, its significand's bits, and the decimal digits that read back to it.
BINARY = {"binary32": (32, 24, 9), "binary64": (64, 53, 17), "binary128": (128, 113, 36)}

# Each table, the kind of sheet that it is, and its columns.
TABLES: dict[str, tuple[Any, tuple[str, ...]]] = {
    "scalars": ("scalars", ()),
    "profile": ("profile", ("x", "eta", "slope")),
    "conformal": ("conformal", ("u", "x_tilde", "y")),
    "spectrum": ("spectrum", ("k", "eta_k", "y_k")),
    "flow": ("flow", ("x", "y", "u", "v", "pressure")),
    "surface": ("flow", ("x", "eta", "slope", "surface_potential", "u", "v", "normal_flux")),
    "kinematics": (
        "flow",
        ("x", "y", "u", "v", "pressure", "potential", "ax", "ay", "du/dt", "dv/dt"),
    ),
}
IN_TIME = ("surface", "kinematics")  # written only when asked for, and may have a first column t
_BINARY128 = """\
#ifndef STOKES_REF_BINARY128
#include <float.h>
#if LDBL_MANT_DIG == 113
typedef long double stokes_ref_binary128;
#define STOKES_REF_BINARY128(x) x##L
#else
__extension__ typedef __float128 stokes_ref_binary128;
#define STOKES_REF_BINARY128(x) (__extension__ x##Q)
#endif
#endif
"""
_C_TYPES = {
    "decimal": ("char *const", '"{}"'),
    "binary32": ("float", "{}f"),
    "binary64": ("double", "{}"),
    "binary128": ("stokes_ref_binary128", "STOKES_REF_BINARY128({})"),
}


@dataclass(frozen=True)
class GoldData:
    """What a gold file says, as text. A table maps each column's name to its numbers."""

    version: int
    command: str
    numbers: str  # "decimal", "binary32", "binary64" or "binary128"
    conventions: list[str]
    evidence: dict[str, Any]
    tables: dict[str, dict[str, list[str]]]

    def preface(self) -> list[str]:
        """The lines that open a CSV file or a C header."""
        evidence = ", ".join(f"{key} {value}" for key, value in self.evidence.items())
        return [
            f"{FORMAT}, version {self.version}. This command makes the file again, byte for byte:",
            self.command,
            *(
                line
                for text in (*self.conventions, f"Evidence (an estimate): {evidence}.")
                for line in textwrap.wrap(text, 96)
            ),
        ]


def as_json(data: GoldData) -> str:
    """JSON with a row on each line. Real numbers are decimal strings."""
    head = {
        "format": FORMAT,
        "version": data.version,
        "command": data.command,
        "numbers": data.numbers,
    }
    head.update(conventions=data.conventions, evidence=data.evidence)
    parts = [json.dumps(head, indent=1)[:-2]]
    for name, table in data.tables.items():
        rows = [
            {key: int(v) if key == "k" else v for key, v in zip(table, row)}
            for row in zip(*table.values())
        ]
        if name == "scalars":
            body = json.dumps(rows[0], indent=2)[:-1] + " }"
        else:
            body = "[\n" + ",\n".join(f"  {json.dumps(row)}" for row in rows) + "\n ]"
        parts.append(f' "{name}": {body}')
    return ",\n".join(parts) + "\n}\n"


def as_csv(data: GoldData) -> str:
    """One table, under comment lines."""
    (table,) = data.tables.values()
    rows = [",".join(row) for row in (table, *zip(*table.values()))]
    return "\n".join([*(f"# {line}" for line in data.preface()), *rows]) + "\n"


def as_c_header(data: GoldData, prefix: str) -> str:
    """C99: a constant for each scalar, and an array for each column."""
    kind, literal = _C_TYPES[data.numbers]
    lines = [
        "/*",
        *(f" * {line}" for line in data.preface()),
        " */",
        f"#ifndef {prefix.upper()}_H",
        f"#define {prefix.upper()}_H",
        "",
    ]
    lines += [_BINARY128] * (data.numbers == "binary128")
    for name, table in data.tables.items():
        if name == "scalars":
            lines += [
                f"static const {kind} {prefix}_{key} = {literal.format(v[0])};"
                for key, v in table.items()
            ]
        else:
            count = f"{prefix.upper()}_{name.upper()}_COUNT"
            lines.append(f"#define {count} {len(next(iter(table.values())))}")
            for key, column in table.items():
                element = "int" if key == "k" else kind
                array = f"{prefix}_{name}_{key.replace('/', '_')}"
                lines.append(f"static const {element} {array}[{count}] = {{")
                lines += [*(f"    {v if key == 'k' else literal.format(v)}," for v in column), "};"]
        lines.append("")
    return "\n".join([*lines, "#endif", ""])


def as_text(data: GoldData, suffix: str, prefix: str) -> str:
    """The file with this suffix."""
    if suffix == ".h":
        return as_c_header(data, prefix)
    return as_json(data) if suffix == ".json" else as_csv(data)
