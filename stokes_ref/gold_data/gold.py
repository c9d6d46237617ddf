"""`gold`: test data for other programs, in decimal or correctly rounded to a binary type."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import gmpy2
from gmpy2 import mpfr, mpq

from ..errors import AccuracyError, InputError, NotProvenError, PrecisionWarning
from ..formats import gold as layout
from ..formats.files import PathLike, check_not_input, check_writable, make_folder, write_atomically
from ..formats.gold import BINARY
from ..formats.saved import version_for
from ..numerics.isolation import isolated
from ..numerics.ranges import listed_numbers
from ..numerics.text import (
    MAX_DIGITS,
    beside,
    check_digits,
    exact_text,
    hexadecimal,
    parse,
    scientific,
    significant,
    warn_if_rounded,
    whole_number,
)
from ..proof.checker_gold import statement
from ..proof.limits import OutOfRange
from ..proof.prover import find_proof
from ..solving import DEFAULT_DIGITS, given_wave
from ..wave.existence import select
from ..wave.selection import Selection, refuse_solitary
from ..wave.wave import Wave, solve_selection
from .proving import leading_zeros, plan
from .sampler import Cell, Sampler, Value, current_digits, potential_digits
from .solitary import MARGIN, Extent, SolitarySampler

NUMBERS = ("decimal", *BINARY)
SUFFIXES = (".json", ".csv", ".h")
MAX_POINTS = 1 << 15  # so that every sample point is exact in binary32
MAX_TIMES = 2048  # the file's command lists them, and must fit in a shell's argument
MAX_ROWS, MAX_PROVEN_ROWS = 10**6, 50_000  # of a table in time
TIME_DIGITS = 20  # beyond the file's, to which a time is rounded if no decimal holds it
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
FINITE_DEPTH_SUITE = (
    {"ka": "0.001", "depth": "1"},
    {"ka": "0.2", "depth": "1"},
    {"ka": "0.4", "depth": "3"},
    {"ka": "0.12", "depth": "0.4"},
    {"ka": "0.025", "depth": "0.1"},  # shallow: 63 depths long, and half a depth high
    {"crest_speed": "0.05", "depth": "1"},  # within 0.2% of the highest
    {"height": "3", "period": "9", "depth": "10", "current": "1"},
    {"height": "3", "period": "9", "depth": "10", "current": "-1.5"},
    {"height": "0.125", "period": "2", "depth": "0.5", "mass_current": "0"},  # a closed tank
)

CONVENTIONS = (
    "A deep-water Stokes wave. The crest is at x = 0, y points up from the mean level, and the "
    "wave moves toward +x. Velocity (u, v) is in still water's frame. Pressure is over density, "
    "zero on the surface, with its hydrostatic part. Energies and momentum are means over a "
    "wavelength, per unit density.",
    "eta is the elevation and slope is its derivative. In the conformal table the surface is "
    "(u + x_tilde, y). eta_k and y_k multiply the cosine of mode k, in x and in u.",
)
CONVENTIONS_OF_THE_WATER = (  # in place of the first of those
    "A Stokes wave, with the depth and the current of the command. The crest is at x = 0, y points "
    "up from the mean level, and a bed is at y = -depth. The speed, the period and the velocity "
    "(u, v) include the current. Pressure is over density, zero on the surface, with its "
    "hydrostatic part. Energies, momentum, radiation stress and energy flux are means over a "
    "wavelength, per unit density, in the frame with no mean current."
)
RATES = (
    "normal_flux is v - u slope. (ax, ay) is a particle's acceleration, and du/dt and dv/dt "
    "are the rates at a fixed point. The top point at each x of kinematics follows the surface, so "
    "that every row is in the fluid."
)
CONVENTIONS_IN_TIME = (
    "In the tables surface and kinematics a crest is at x = speed times t, and t is zero if they "
    "have no such column. The potential includes the current times x, and the term in t that "
    "makes the sum of its rate, half the squared velocity, g y and the pressure zero. The surface "
    "is sampled at exact fractions j/N of a wavelength, and its column x is rounded like any "
    f"value. {RATES} Each value is the true one at t as it is written here."
)
SOLITARY = (
    "A solitary wave. The crest is at x = 0, y points up from the still level, the bed is at "
    "y = -depth, and the wave moves toward +x. Velocity (u, v) is in the still water's frame. "
    "Pressure is over density, zero on the surface, with its hydrostatic part. The totals are over "
    "the whole line, per unit density, and the circulation is the step of the potential.",
    "eta is the elevation and slope is its derivative. In the conformal table the surface is "
    "(u + x_tilde, y), and the fluid is a strip as deep as the still water. The even steps of a "
    "profile span a length of {span} about the crest, or up to 1% less to make them short.",
    "In the tables surface and kinematics the crest is at x = speed times t, and t is zero if they "
    "have no such column. The potential is zero under the crest. The surface is sampled at the N "
    "multiples of {span} over N that are nearest to the crest, and the points of kinematics too "
    f"follow it in whole steps. {RATES} Each value is the true one at x and t as they are written.",
)


class _TooClose(Exception):
    """A value is so near a rounding boundary that more digits are needed."""


def _binary(cell: Value | mpq, numbers: str, known: int, as_hexadecimal: bool) -> str:
    width, bits, digits = BINARY[numbers]
    value, scale = cell if isinstance(cell, Value) else (cell, 0)
    value, doubt = mpq(value), abs(mpq(scale)) / 10**known if isinstance(value, mpfr) else 0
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


def _conventions(
    selection: Selection, numbers: str, digits: int, in_time: bool, span: str
) -> list[str]:
    units = (
        "Lengths and times are in the units of the command."
        if selection.gravity
        else "Units have g 1 and wavelength 2 pi."
    )
    if numbers == "decimal":
        accuracy = f"Scalars have {digits} digits; the rest is good to 1e-{digits} of the largest."
    else:
        accuracy = f"Each value is the true one, correctly rounded to {numbers}."
    if selection.solitary:
        texts = [text.format(span=span) for text in SOLITARY[: 2 + in_time]]
        return [*texts, f"{units} Sample points are exact. {accuracy}"]
    wave = CONVENTIONS[0] if selection.is_deep_and_still else CONVENTIONS_OF_THE_WATER
    points = "The other sample points" if in_time else "Sample points"
    tables = [*CONVENTIONS[1:], *[CONVENTIONS_IN_TIME] * in_time]
    return [wave, *tables, f"{units} {points} are exact. {accuracy}"]


def _as_written(times: Sequence[mpq], numbers: str, digits: int) -> list[mpq]:
    """The nearest times that the file's numbers hold exactly."""
    if numbers == "decimal":
        held = [
            parse(significant(t, digits + TIME_DIGITS)) if "/" in exact_text(t) else t
            for t in times
        ]
    else:
        with gmpy2.ieee(BINARY[numbers][0]):
            held = [mpq(t) for t in map(mpfr, times) if gmpy2.is_finite(t)]
    if len(set(held)) < len(times):
        raise InputError(
            f"{numbers} can't hold these times, or tell them apart; use others, or a wider type"
        )
    return held


def _content(
    selection: Selection,
    suffix: str,
    numbers: str,
    digits: int,
    points: int,
    data: Sequence[str],
    prefix: str,
    prove: bool,
    times: Sequence[mpq],
    extent: Extent | None,
) -> tuple[str, str]:
    """The file, and its certificate if it is proven."""
    span = exact_text(extent.span) if extent else ""
    in_time = any(name in layout.IN_TIME for name in data)
    command = f"stokes-ref gold {selection.arguments()} "
    command += f"--digits {digits}" if numbers == "decimal" else f"--type {numbers}"
    command += " --prove" * prove + f" --span {span}" * bool(span)
    command += (
        f" --points {points} --data {','.join(data)}"
        + f" --times {','.join(map(exact_text, times))}" * bool(times)
        + f" --prefix {prefix}" * (suffix == ".h")
        + f" -o gold{suffix}"
    )
    # A decimal needs a few spare digits, and a binary value enough to clear its rounding boundary.
    known = min(digits + 3, MAX_DIGITS) if numbers == "decimal" else 3 * digits + 12
    if prove:
        plan(selection, data, digits, times)
    doubt = f"a value lies on a rounding boundary of {numbers}; use `type` decimal"
    held = partial(_as_written, numbers=numbers, digits=digits)
    times, version = (
        held(times),
        layout.VERSION_IN_TIME if in_time else version_for(selection.options()),
    )
    if extent and numbers != "decimal":
        known = extent.known(data, points)
    for attempt in range(4):
        if extent:
            more = extent.more_digits(times, points)
            wave = solve_selection(selection, known + more)
            sampler: Sampler = SolitarySampler(wave.at_digits(known), points, times, extent, held)
        else:
            wave = solve_selection(selection, known)
            if more := max(current_digits(wave), potential_digits(wave, times) if in_time else 0):
                wave = solve_selection(selection, known + more)
            sampler = Sampler(wave, points, digits, times)
        cells = {name: sampler.table(name) for name in data}
        try:
            tables = {
                name: {
                    key: [_text(c, name, numbers, digits, known, suffix == ".h") for c in column]
                    for key, column in table.items()
                }
                for name, table in cells.items()
            }
            content = layout.GoldData(
                layout.VERSION if extent else version,
                command,
                numbers,
                _conventions(selection, numbers, digits, in_time, span),
                wave.evidence.as_dict(),
                tables,
            )
            text = layout.as_text(content, suffix, prefix)
            if not prove:
                return text, ""
            zeros = 0 if numbers == "decimal" else leading_zeros(cells)
            chosen = plan(selection, data, digits, times, zeros + (more + MARGIN) * attempt)
            proof = find_proof(selection, digits, *chosen, gold=text.encode())
            content.conventions.append(statement(numbers, proof.gold["unproven"]))
            return layout.as_text(content, suffix, prefix), proof.certificate
        except _TooClose:
            known += MARGIN << attempt if extent else known
        except NotProvenError as error:
            known, doubt = known + MARGIN, f"{error}; please report it"
    raise AccuracyError(doubt)


def _tables(data: str | Sequence[str] | None, suffix: str, solitary: bool) -> list[str]:
    if data is None:
        left_out = (*layout.IN_TIME, *["spectrum"] * solitary)
        usual = [name for name in layout.TABLES if name not in left_out]
        return ["profile"] if suffix == ".csv" else usual
    names = list(dict.fromkeys(data.split(",") if isinstance(data, str) else data))
    if not names or set(names) - set(layout.TABLES) or (suffix == ".csv" and len(names) > 1):
        raise InputError(f"`data` takes some of {','.join(layout.TABLES)}; CSV holds only one")
    if solitary and "spectrum" in names:
        raise InputError("a solitary wave has no Fourier series; leave spectrum out of `data`")
    return names


def _times(times: Any, names: Sequence[str], points: int, most: int) -> list[mpq]:
    if times is None:
        return []
    if not set(names) & set(layout.IN_TIME):
        raise InputError("`times` is for the tables surface and kinematics; add one to `data`")
    values = listed_numbers(times, "`times`", MAX_TIMES)
    if len(values) * points > most:
        raise InputError(f"a table would have over {most:,} rows; give fewer `times` or `points`")
    return values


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
    prove: bool = False,
    times: Any = None,
    span: Any = None,
    certificate: PathLike | None = None,
    **options: Any,
) -> None:
    """Write test data for the wave that the options of `solve` choose.

    The suffix chooses JSON, CSV or a C header. `type` is "decimal", with `digits` (200 unless
    given), or "binary32", "binary64" or "binary128". `data` lists the tables: scalars, profile,
    conformal, spectrum, flow. A CSV file holds one, the profile unless chosen.

    Two more are written only if they are listed: surface, on an even grid, and kinematics. `times`
    repeats them at each of a list of numbers, or of "A,B,C" or "FIRST:LAST:COUNT". A time that the
    type can't hold is rounded to it first.

    A solitary wave has no spectrum. Its even grids have the length `span`, about the crest; by
    default they reach to where the wave is under the last digit.

    With `prove`, every value that can be is proven, and the file names the columns that are not. A
    CSV file then holds the scalars unless chosen. `certificate` is a file for the proof, against
    which `check` can hold the gold file.

    Raises InputError, before any work, if the options are wrong or the file can't be written.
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
    data = "scalars" if prove and data is None and suffix == ".csv" else data
    selection = select(**options) if wave is None else given_wave(wave, options).selection
    refuse_solitary(prove and selection.solitary, "`prove`")
    if span is not None and not selection.solitary:
        raise InputError("`span` is for a solitary wave, which has no wavelength; leave it out")
    extent = Extent(selection, type, digits, span) if selection.solitary else None
    names = _tables(data, suffix, selection.solitary)
    points = whole_number(points, "`points`", 4, MAX_POINTS)
    when = _times(times, names, points, MAX_PROVEN_ROWS if prove else MAX_ROWS)
    warn_if_rounded(options, digits)
    check_not_input(path, wave)
    check_writable(path)
    if certificate is not None:
        if not prove or os.path.realpath(certificate) == os.path.realpath(path):
            raise InputError("`certificate` goes with `prove`; give that, and a file of its own")
        check_not_input(certificate, wave, path)
        check_writable(certificate)
    text, proof = _content(
        selection, suffix, type, digits, points, names, prefix, prove, when, extent
    )
    if certificate is not None:
        write_atomically(certificate, proof)
    write_atomically(path, text)


@isolated
def gold_suite(
    folder: PathLike, *, suffix: str = ".json", finite_depth: bool = False, **settings: Any
) -> list[Path]:
    """Write gold files for twelve deep-water waves, from gentle to almost limiting.

    With `finite_depth` they are nine waves over a bed instead: from deep to shallow, almost
    limiting, on a current and in a closed tank. The other settings, and the failures, are those of
    `gold`. Returns the paths.

    With `prove`, a wave that is past the proof's range is written unproven, with a warning.
    `certificate` is then a folder, in which each certificate has its gold file's name with .txt.
    """
    if settings.get("solitary") or settings.get("span") is not None:
        raise InputError("the suite's waves are periodic; leave `solitary` and `span` out")
    waves: Sequence[dict[str, Any]]
    waves = FINITE_DEPTH_SUITE if finite_depth else [{"steepness": value} for value in SUITE]
    prefix, target = settings.pop("prefix", "stokes_gold"), make_folder(folder)
    names = ("-".join(f"{key}-{value}" for key, value in wave.items()) for wave in waves)
    paths = [target / f"{number:02d}-{name}{suffix}" for number, name in enumerate(names, 1)]
    proofs = settings.pop("certificate", None)
    for path in paths:
        check_writable(path)
    for number, (path, wave) in enumerate(zip(paths, waves), 1):
        write = partial(gold, path, prefix=f"{prefix}_{number:02d}", **wave)
        try:
            write(**settings, certificate=proofs and make_folder(proofs) / f"{path.stem}.txt")
        except OutOfRange as error:
            cause = str(error).partition("; ")[0]
            warnings.warn(f"{path.name} is not proven: {cause}", PrecisionWarning, stacklevel=3)
            data = settings.get("data") or ("scalars" if suffix == ".csv" else None)
            write(**{**settings, "prove": False, "data": data})
    return paths
