"""Part of the checker: holding each value of a gold file against a proof.

This is step 8 of docs/proof-depth.md. Every value that the certificate can prove must hold,
whatever the file says of it. The file may call no other value proven.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from .checker import number, require
from .checker_files import COLUMNS, DECIMAL, HEXADECIMAL, GoldFile, Table, matched, readable
from .checker_grid import scalar_names
from .checker_intervals import Real, around, ends, largest
from .checker_values import EnclosedWave, exact_scalars

# Each binary type: its bits, and the exponents of its least unit and of overflow.
BINARY = {
    "binary32": (24, -149, 128),
    "binary64": (53, -1074, 1024),
    "binary128": (113, -16494, 16384),
}
EXISTS = "Proven: a Stokes wave meets the command's selector exactly"
OF_SCALARS = (  # what a file says that was written before certificates of version 2
    f"{EXISTS}, and these scalars are as accurate as stated: ([a-z_, ]+)"
    r"\. The other numbers rest on the evidence\."
)


def statement(numbers: str, unproven: list[str]) -> str:
    """The sentence by which a gold file calls its values proven."""
    how = f"is its true one, correctly rounded to {numbers}"
    how = "has an error under one unit of its last digit" if numbers == "decimal" else how
    rest = f", but for these, which rest on the evidence: {', '.join(unproven)}" * bool(unproven)
    return f"{EXISTS}, and each value {how}{rest}."


def called_proven(file: GoldFile, columns: list[str]) -> set[str]:
    """The columns that a file calls proven. It may use that word once, in a known sentence."""
    mentions = len(re.findall(r"(?i)\bproven\b", file.text.replace(file.command, "")))
    if not mentions:
        return set()
    if mentions == 1 and (listed := re.search(OF_SCALARS, file.preface)):
        return {f"scalars.{name}" for name in listed[1].split(", ")}
    listed = re.search(r"which rest on the evidence: ([\w./, ]{1,2000}?)\.( |$)", file.preface)
    left_out = listed[1].split(", ") if listed else []
    is_known = mentions == 1 and statement(file.numbers, left_out) in file.preface
    readable(is_known, "it says in words of its own what is proven")
    return set(columns) - set(left_out)


def nearest(x: Fraction, numbers: str) -> Fraction:
    """The nearest number of a binary type with no bound above; on a tie, the even one."""
    bits, least, _ = BINARY[numbers]
    exponent = x.numerator.bit_length() - x.denominator.bit_length()
    exponent += abs(x) >= Fraction(2) ** exponent  # now 2^(exponent - 1) ≤ |x| < 2^exponent
    unit = Fraction(2) ** max(exponent - bits, least)
    return round(x / unit) * unit


def written(text: str) -> tuple[Fraction, Fraction]:
    """A cell's number, and the unit of its last decimal digit; 0 for a hexadecimal literal."""
    if found := re.fullmatch(HEXADECIMAL, text):
        sign, whole, places, exponent = found.groups()
        unit = Fraction(2) ** (int(exponent) - 4 * len(places))
        return int(sign + whole + places, 16) * unit, Fraction(0)
    places, exponent = matched(DECIMAL, text, "a number").groups("")
    readable(abs(int(exponent or 0)) < 10**4, "a number is too large or too small")
    return number(text), Fraction(10) ** (int(exponent or 0) - len(places))


def is_rounded(text: str, true: Real, numbers: str, allowance: Fraction) -> bool:
    """Whether a cell is the true value, rounded. A decimal must be within the `allowance` too."""
    (value, unit), (low, high) = written(text), ends(true)
    if not value and text[0] == "-" and high >= 0:
        return False
    if numbers == "decimal":
        return max(high - value, value - low) <= min(unit / 2, allowance)
    held = nearest(value, numbers)
    is_held = abs(held - value) <= unit / 2 and abs(held) < 2 ** BINARY[numbers][2]
    return is_held and nearest(low, numbers) == held == nearest(high, numbers)


def coordinate(text: str, numbers: str) -> Fraction:
    """A number that says where a row is. The file's type must hold it exactly."""
    value = written(text)[0]
    is_exact = numbers == "decimal" or (
        nearest(value, numbers) == value and abs(value) < 2 ** BINARY[numbers][2]
    )
    require(is_exact and (value or text[0] != "-"), f"step 8: {text[:40]} is no exact coordinate")
    return value


def true_rows(file: GoldFile, name: str, wave: EnclosedWave) -> Iterator[dict[str, Real]]:
    """The true values of each row of a table."""
    table = file.tables[name]
    for j, cells in enumerate(zip(*table.values())):
        row = {"t": "0", **dict(zip(table, cells))}
        at = {key: coordinate(row[key], file.numbers) for key in COLUMNS[name][0].split()}
        if name == "spectrum":
            yield wave.mode(int(at["k"]))
        elif name == "conformal":
            yield wave.conformal(at["u"])
        elif name == "profile":
            yield wave.surface(at["x"] / wave.scalars["length"], Fraction(0))
        elif name == "surface":
            yield wave.surface(Fraction(j % file.points, file.points), at["t"])
        else:
            yield wave.flow(at["x"], at["y"], at.get("t", Fraction(0)))


def sizes(values: Table, wave: EnclosedWave) -> dict[str, Fraction]:
    """For each column, the largest value of its kind, or the wave's own size if that is larger."""
    U, g, unit = largest(wave.scalars["mean_flow_speed"]), wave.g, largest(wave.unit)
    H, found = 2 * largest(wave.scalars["ka"]) * unit, dict[str, Fraction]()
    for kind, own in (
        ("x", H),
        ("eta x_tilde y y_k", H),
        ("slope", g * H / U**2),
        ("u v normal_flux", g * H / U),
        ("pressure", g * H),
        ("potential surface_potential", g * H / U * unit),
        ("ax ay du/dt dv/dt", g * g * H / U**2),
    ):
        given = [abs(written(cell)[0]) for key in kind.split() for cell in values.get(key, [])]
        found |= dict.fromkeys(kind.split(), max([own, *given]))
    return found


def hold_table(file: GoldFile, name: str, wave: EnclosedWave) -> list[str]:
    """The columns of a table that are proven."""
    values = {key: file.tables[name][key] for key in COLUMNS[name][1].split() if key != "eta_k"}
    size = sizes(values, wave)
    for j, true in enumerate(true_rows(file, name, wave)):
        for key, cells in values.items():
            is_right = is_rounded(cells[j], true[key], file.numbers, size[key] / 10**file.digits)
            where = f"{key} in row {j + 1} of {name}"
            require(is_right, f"step 8: the gold file's {where} is not shown to be right")
    return list(values)


def hold_scalars(file: GoldFile, scalars: dict[str, Real]) -> list[str]:
    """The scalars that are proven. One that is lost in its own interval has no decimal digits."""
    names, held = {*scalar_names(file.given), "max_slope_degrees"}, []
    readable(set(file.tables["scalars"]) == names, "its scalars are not those of its wave")
    for key, (text,) in file.tables["scalars"].items():
        low, high = ends(scalars.get(key, 0))
        if key in scalars and not (file.numbers == "decimal" and low <= 0 < high):
            allowance = 10 * abs(written(text)[0]) / 10**file.digits
            is_right = is_rounded(text, scalars[key], file.numbers, allowance)
            require(is_right, f"step 8: the gold file's {key} is not shown to be right")
            held.append(key)
    return held


def _between(low: str, high: str) -> Real:
    a, b = number(low), number(high)
    return around((a + b) / 2, (b - a) / 2, 4 * max(len(low), len(high)) + 64)


def hold(file: GoldFile, proven: dict[str, Any], wave: EnclosedWave | None) -> dict[str, Any]:
    """How many values are proven, and the columns that are not. Version 1 has no `wave`."""
    words = proven["wave"].split()
    given = dict(zip(words[::2], map(number, words[1::2])))
    require(given == file.given, "step 8: the gold file is of another wave")
    claims = {name: _between(*claim) for name, claim in proven["enclosures"].items()}
    counts, held = dict[str, int](), set[str]()
    for name, table in file.tables.items():
        if name == "scalars":
            columns = list(table)
            keys = hold_scalars(file, wave.scalars if wave else claims | exact_scalars(given))
        else:
            columns, keys = COLUMNS[name][1].split(), hold_table(file, name, wave) if wave else []
        counts |= {f"{name}.{key}": len(table[key]) for key in columns}
        held |= {f"{name}.{key}" for key in keys}
    beyond = sorted(called_proven(file, list(counts)) - held)
    require(not beyond, f"step 8: the certificate does not prove {', '.join(beyond)[:200]}")
    require(held, "step 8: the certificate proves no value of the gold file")
    return {
        "proven": sum(counts[column] for column in held),
        "unproven": [column for column in counts if column not in held],
    }
