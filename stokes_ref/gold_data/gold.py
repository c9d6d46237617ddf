"""`gold`: test data for other programs, in decimal or correctly rounded to a binary type."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import gmpy2
from gmpy2 import mpfr, mpq

from ..errors import AccuracyError, InputError
from ..formats import gold as layout
from ..formats.files import PathLike, check_not_input, check_writable, make_folder, write_atomically
from ..numerics.isolation import isolated
from ..numerics.precision import ceiling, log2
from ..numerics.text import (
    MAX_DIGITS,
    beside,
    check_digits,
    coordinate,
    exact_text,
    hexadecimal,
    scientific,
    significant,
    warn_if_rounded,
    whole_number,
)
from ..solving import DEFAULT_DIGITS, given_wave
from ..wave.selection import Selection, select
from ..wave.units import SCALAR_KINDS, SIZES
from ..wave.wave import Wave, solve_selection

# Each binary type: its width, its significand's bits, and the decimal digits that read back to it.
BINARY = {"binary32": (32, 24, 9), "binary64": (64, 53, 17), "binary128": (128, 113, 36)}
NUMBERS = ("decimal", *BINARY)
SUFFIXES = (".json", ".csv", ".h")
MAX_POINTS = 1 << 15  # so that every sample point is exact in binary32
LAYOUT_BITS = 40  # of the length and height that place the points, whatever the digits
SUITE = (
    "0.001",
    "0.01",
    "0.03",
    "0.06",
    "0.1",
    "0.12",
    "0.13",
    "0.135",
    "0.14",
    "0.141",
    "0.14106",
    "0.1410634",
)

CONVENTIONS = (
    "A deep-water Stokes wave. The crest is at x = 0, y points up from the mean level, and the "
    "wave moves toward +x. Velocity (u, v) is in still water's frame. Pressure is over density, "
    "zero on the surface, with its hydrostatic part. Energies and momentum are means over a "
    "wavelength, per unit density.",
    "eta is the elevation and slope is its derivative. In the conformal table the surface is "
    "(u + x_tilde, y). eta_k and y_k multiply the cosine of mode k, in x and in u.",
)


class Value(NamedTuple):
    """A true value, known to 10^−digits of `scale`."""

    value: mpfr
    scale: mpfr


Cell: TypeAlias = (
    Value | mpq | int
)  # an mpq is an exact sample point, and an int is a mode's number


def _short(x: mpfr, bits: int = 8) -> mpq:
    """x rounded toward −∞ to a few bits, so that every float type and a short decimal hold it."""
    with gmpy2.context(precision=bits, round=gmpy2.RoundDown):
        return mpq(+x)


class _Sampler:
    """The tables of one wave. The points depend on the wave alone, not on its digits."""

    def __init__(self, wave: Wave, points: int, resolution: int) -> None:
        self.wave, self.points, self.resolution = wave, points, resolution
        self.length = mpfr(wave.values["length"], LAYOUT_BITS)
        self.height = mpfr(wave.values["height"], LAYOUT_BITS)

    def _abscissas(self, count: int, finest: mpfr) -> list[mpq]:
        """Even steps over a wavelength, and steps that close in on a sharp crest."""
        step = _short(self.length / count)
        closer = max(0, ceiling((log2(step) - log2(finest * self.length / 32)) / 2))
        points = [j * step for j in range(-(count // 2), count - count // 2)]
        return sorted([*points, *(step / 4**j for j in range(1, closer + 1))])

    def _odd(self, x: mpq, value: mpfr, scale: mpfr) -> Value:
        """An odd quantity is exactly zero under a crest or a trough."""
        length = self.wave.selection.length
        on_axis = not x or (length is not None and (2 * x / length).denominator == 1)
        return Value(mpfr(0), mpfr(0)) if on_axis else Value(value, scale)

    def scalars(self) -> dict[str, list[Cell]]:
        sizes = SIZES if self.wave.selection.gravity else ()
        return {
            name: [Value(self.wave.values[name], self.wave.values[name])]
            for name in (*SCALAR_KINDS, *sizes)
        }

    def profile(self) -> list[list[Cell]]:
        field, values = self.wave.field(), self.wave.values
        steepest = gmpy2.tan(gmpy2.radians(values["max_slope_degrees"]))
        return [
            [
                x,
                Value(field.elevation(x), values["crest"]),
                self._odd(x, field.slope(x), steepest / 4),
            ]
            for x in self._abscissas(self.points, self.wave.state.crest_speed_squared)
        ]

    def conformal(self) -> list[list[Cell]]:
        field, crest, rows = self.wave.field(), self.wave.values["crest"], []
        for u in self._abscissas(self.points, self.wave.state.crest_speed_squared**1.5):
            z = field.conformal(u, mpq(0))[0]
            rows.append([u, self._odd(u, z.real - u, crest), Value(z.imag, crest)])
        return rows

    def spectrum(self) -> list[list[Cell]]:
        crest, rows = self.wave.values["crest"], list[list[Cell]]()
        for k, (a, b) in enumerate(
            zip(*(self.wave.spectrum(min(self.points, 1024), v) for v in "xu"))
        ):
            if k > 1 and min(a, b) * 10**self.resolution < crest:
                break
            rows.append([k, Value(a, crest) if k else Value(mpfr(0), mpfr(0)), Value(b, crest)])
        return rows

    def flow(self) -> list[list[Cell]]:
        field, rows = self.wave.field(), []
        step = _short(self.height / 256, 1)
        speed = self.wave.values["speed"] - self.wave.values["crest_speed"]
        for x in self._abscissas(max(4, self.points // 8), self.wave.state.crest_speed_squared):
            under = (int(gmpy2.floor(field.elevation(x) / step - mpq(1, 3))) - 1) * step
            for y in (under, *(_short(-self.length / n) for n in (16, 4, 1))):
                point = field.point(coordinate(x, "x"), coordinate(y, "y"))
                (u, v), head = point.velocity, self.height * self.wave.values["gravity"]
                rows.append(
                    [
                        x,
                        y,
                        Value(u, speed / 4),
                        self._odd(x, v, speed / 4),
                        Value(point.pressure, head),
                    ]
                )
        return rows

    def table(self, name: str) -> dict[str, list[Cell]]:
        """A table by columns."""
        with self.wave.state.working():
            if name == "scalars":
                return self.scalars()
            return dict(zip(layout.TABLES[name][1], map(list, zip(*getattr(self, name)()))))


class _TooClose(Exception):
    """A value is so near a rounding boundary that more digits are needed."""


def _binary(cell: Value | mpq, numbers: str, known: int, as_hexadecimal: bool) -> str:
    width, bits, digits = BINARY[numbers]
    value, doubt = (
        (mpq(cell.value), abs(mpq(cell.scale)) / 10**known)
        if isinstance(cell, Value)
        else (cell, 0)
    )
    with gmpy2.ieee(width):
        low, high = mpfr(value - doubt), mpfr(value + doubt)
    if gmpy2.is_infinite(low) or gmpy2.is_infinite(high):
        raise InputError(f"this wave's numbers overflow {numbers}; use other units or a wider type")
    if low != cell and not isinstance(cell, Value):
        raise InputError(f"{numbers} can't hold this wave's points; use other units")
    if low != high:
        raise _TooClose
    if as_hexadecimal:
        return hexadecimal(mpq(low), bits)
    return scientific(low, digits) if isinstance(cell, Value) else exact_text(cell)


def _text(
    cell: Cell, table: str, numbers: str, digits: int, known: int, as_hexadecimal: bool
) -> str:
    if isinstance(cell, int):
        return str(cell)
    if numbers != "decimal":
        return _binary(cell, numbers, known, as_hexadecimal)
    if not isinstance(cell, Value):
        return exact_text(cell)
    return (
        significant(cell.value, digits)
        if table == "scalars"
        else beside(cell.value, cell.scale, digits)
    )


def _conventions(selection: Selection, numbers: str, digits: int) -> list[str]:
    units = (
        "Lengths and times are in the units of the command."
        if selection.gravity
        else "Units have g 1 and wavelength 2 pi."
    )
    if numbers == "decimal":
        accuracy = f"Scalars have {digits} digits; the rest is good to 1e-{digits} of the largest."
    else:
        accuracy = f"Each value is the true one, correctly rounded to {numbers}."
    return [*CONVENTIONS, f"{units} Sample points are exact. {accuracy}"]


def _content(
    selection: Selection,
    suffix: str,
    numbers: str,
    digits: int,
    points: int,
    data: Sequence[str],
    prefix: str,
) -> str:
    command = f"stokes-ref gold {selection.arguments()} "
    command += f"--digits {digits}" if numbers == "decimal" else f"--type {numbers}"
    command += (
        f" --points {points} --data {','.join(data)}"
        + f" --prefix {prefix}" * (suffix == ".h")
        + f" -o gold{suffix}"
    )
    # A decimal needs a few spare digits, and a binary value enough to clear its rounding boundary.
    known = min(digits + 3, MAX_DIGITS) if numbers == "decimal" else 3 * digits + 12
    for _ in range(4):
        wave = solve_selection(selection, known)
        sampler = _Sampler(wave, points, digits)
        try:
            tables = {
                name: {
                    key: [_text(c, name, numbers, digits, known, suffix == ".h") for c in column]
                    for key, column in sampler.table(name).items()
                }
                for name in data
            }
        except _TooClose:
            known *= 2
            continue
        content = layout.GoldData(
            command,
            numbers,
            _conventions(selection, numbers, digits),
            wave.evidence.as_dict(),
            tables,
        )
        if suffix == ".h":
            return layout.as_c_header(content, prefix)
        return layout.as_json(content) if suffix == ".json" else layout.as_csv(content)
    raise AccuracyError(f"a value lies on a rounding boundary of {numbers}; use `type` decimal")


def _tables(data: str | Sequence[str] | None, suffix: str) -> list[str]:
    if data is None:
        return ["profile"] if suffix == ".csv" else list(layout.TABLES)
    names = list(dict.fromkeys(data.split(",") if isinstance(data, str) else data))
    if not names or set(names) - set(layout.TABLES) or (suffix == ".csv" and len(names) > 1):
        raise InputError(f"`data` takes some of {','.join(layout.TABLES)}; CSV holds only one")
    return names


@isolated
def gold(
    path: PathLike,
    *,
    type: str = "decimal",  # noqa: A002
    digits: int | None = None,
    points: int = 64,
    data: str | Sequence[str] | None = None,
    prefix: str = "stokes_gold",
    wave: Wave | PathLike | None = None,
    **options: Any,
) -> None:
    """Write test data for the wave that the options of `solve` choose.

    The suffix chooses JSON, CSV or a C header. `type` is "decimal", with `digits` (200 unless
    given), or "binary32", "binary64" or "binary128". `data` lists the tables: scalars, profile,
    conformal, spectrum, flow. A CSV file holds one, the profile unless chosen.
    """
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES or type not in NUMBERS:
        raise InputError(
            f"give a file ending in {', '.join(SUFFIXES)}, and a type from {', '.join(NUMBERS)}"
        )
    if type != "decimal" and digits is not None:
        raise InputError(f"{type} fixes the digits; leave `digits` out")
    if not re.fullmatch(r"[a-z][a-z0-9_]{0,39}", prefix):
        raise InputError("`prefix` must be a short C name in lower case, such as stokes_gold")
    digits = (
        BINARY[type][2]
        if type in BINARY
        else check_digits(DEFAULT_DIGITS if digits is None else digits)
    )
    names, points = _tables(data, suffix), whole_number(points, "`points`", 4, MAX_POINTS)
    selection = select(**options) if wave is None else given_wave(wave, options).selection
    warn_if_rounded(options, digits)
    check_not_input(path, wave)
    check_writable(path)
    write_atomically(path, _content(selection, suffix, type, digits, points, names, prefix))


@isolated
def gold_suite(folder: PathLike, *, suffix: str = ".json", **settings: Any) -> list[Path]:
    """Write gold files for twelve waves, from gentle to almost limiting. Settings as `gold`."""
    prefix, target = settings.pop("prefix", "stokes_gold"), make_folder(folder)
    paths = [target / f"{n:02d}-steepness-{s}{suffix}" for n, s in enumerate(SUITE, 1)]
    for path in paths:
        check_writable(path)
    for number, (path, steepness) in enumerate(zip(paths, SUITE), 1):
        gold(path, steepness=steepness, prefix=f"{prefix}_{number:02d}", **settings)
    return paths
