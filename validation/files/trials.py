"""One file of the campaign: what it holds, what is stated about it, and its true digits."""

from __future__ import annotations

import math
import random
from typing import NamedTuple

from .draws import STANDARD_GRAVITY, WAVES, Data, draw, mild_wave, spoiled
from .programs import PROGRAMS, columns_of, error_of_series, numbers_of
from .table import Columns, TrueTable
from .units import stated_in, with_units
from .writers import writer_for

_WATER = ("gravity", "depth", "current")
PROGRAM_SHARE = 0.12  # of the files are in the layouts of `programs`
UNSAID = 0.3  # the chance that a sound file leaves a convention unstated
STATED_FAULT = 0.4  # the chance that a file which states numbers to check is spoiled in one of them


class FileTrial(NamedTuple):
    """A file's bytes, the options that go with it, and its true digits."""

    description: str
    content: bytes
    options: list[str]
    truth: float
    fault: str | None
    unstated: int  # conventions
    is_fitted: bool = False  # whether nothing names its wave


def _words(options: dict[str, str]) -> list[str]:
    return [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]


def _texts(data: Data, values: dict[str, list[float]], digits: int) -> Columns:
    return {
        name: [f"{v:.{digits - 1}e}" if name in data.scales else repr(v) for v in column]
        for name, column in values.items()
    }


def _error(data: Data, texts: Columns) -> float:
    return max(
        abs(float(text) - true) / scale
        for name, scales in data.scales.items()
        for text, true, scale in zip(texts[name], data.columns[name], scales)
    )


def _truth(*errors: float) -> float:
    return -math.log10(max(*errors, 1e-14))


def _source(rng: random.Random, data: Data, digits: int) -> str:
    """What names the wave: the "options", the "header", or only the "data"."""
    needs_wave = data.kind in ("vertical", "phase")  # their rows can't show the wavelength
    if data.kind == "spectrum":  # and a few terms above the rounding can't test a fitted wave
        needs_wave = data.columns["eta_k"][6] * 10 ** (digits - 2) < data.columns["eta_k"][1]
    return rng.choice(["options", "options", "header", "options" if needs_wave else "data"])


def _footer(rng: random.Random, data: Data, source: str) -> dict[str, float]:
    """True numbers that don't choose the wave, and so are only checked."""
    if not data.solved or source == "data" or rng.random() < 0.6:
        return {}
    names = ["speed", "period", *["height", "steepness"] * (source == "options")]
    return {name: float(getattr(data.solved, name)) for name in rng.sample(names, 2)}


def _of_a_table(rng: random.Random, seed: int, digits: int, size: float) -> FileTrial:
    """A spoiled file states every convention, or its score would be low for that reason alone.

    Its footer is spoiled only beside options, since a header's rounding excuses some error.
    """
    data = draw(rng, seed)
    source = _source(rng, data, digits)
    unit, units = with_units(rng, data, source == "header")
    known = {n: v for n, v in data.wave.items() if n in _WATER or source != "data"}
    known |= data.conventions
    if unit and known["gravity"] == STANDARD_GRAVITY[unit]:
        del known["gravity"]
    unsaid = [n for n in (*_WATER, *data.conventions) if n in known and rng.random() < UNSAID]
    unsaid *= not size
    options = {name: value for name, value in known.items() if name not in unsaid}
    header = {n: options.pop(n) for n in data.wave if n in options and source == "header"}
    options |= {"at": "0"} if data.kind == "vertical" else {}

    values, footer, fault = dict(data.columns), _footer(rng, data, source), None
    is_named, in_footer = bool({"height", "steepness"} & set(options)), 0.0
    if size and footer and is_named and rng.random() < STATED_FAULT:
        name = rng.choice(sorted(footer))
        fault, in_footer, footer[name] = f"stated {name}", size, footer[name] * (1 + size)
    elif size:
        fault, column, values[column] = spoiled(rng, data, size, is_named)
    texts = _texts(data, values, digits)
    table = TrueTable(
        {f"{name} [{units[name]}]" if name in units else name: v for name, v in texts.items()},
        stated_in(unit, header),
        stated_in(unit, {name: f"{value:.{digits - 1}e}" for name, value in footer.items()}),
    )
    writer = writer_for(rng, data.kind, table)
    return FileTrial(
        f"{data.kind}, {writer.__name__}, {fault or 'sound'}: {data.wave} {data.conventions}",
        writer(table),
        _words(options),
        _truth(_error(data, texts), in_footer),
        fault,
        len(unsaid),
        source == "data" and bool(data.wave),
    )


def _of_a_program(rng: random.Random, seed: int, digits: int, size: float) -> FileTrial:
    """Its header has all the digits of a double, so that its rounding excuses nothing."""
    (chosen, wave), program = mild_wave(seed, rng.randrange(WAVES // 4)), rng.choice(PROGRAMS)
    numbers, columns = numbers_of(wave), columns_of(program, wave, rng.choice([12, 16, 20]))
    values = {name: column for name, (column, _) in columns.items()}
    sizes = {"B": max(map(abs, values.get("B", [0])))}
    sizes |= {
        name: float(wave.height) * columns[name][1] for name in ("A", "eta") if name in values
    }
    scales = {name: [sizes[name]] * len(values[name]) for name in values if name in sizes}
    data, fault, in_header = Data("series", chosen, {}, dict(values), scales, []), None, 0.0
    if size and program.checked and rng.random() < STATED_FAULT:
        name = rng.choice(program.checked)
        fault, in_header, numbers[name] = f"stated {name}", size, numbers[name] * (1 + size)
    elif size:
        fault, column, values[column] = spoiled(rng, data, size, is_named=True)
    texts = _texts(data, values, digits)
    if "eta" in texts:
        error = _error(data, texts)
    else:
        error = error_of_series(wave, *([float(v) / columns[n][1] for v in texts[n]] for n in "AB"))
    options = {n: chosen[n] for n in program.options if size or rng.random() > UNSAID}
    return FileTrial(
        f"series, {program.write.__name__}, {fault or 'sound'}: {chosen}",
        program.write(numbers, texts),
        _words(options),
        _truth(error, in_header),
        fault,
        len(program.options) - len(options),
    )


def trial(seed: int, number: int) -> FileTrial:
    """The file of this number. The odd ones are spoiled, by a fault of a random relative size."""
    rng = random.Random(f"{seed}/{number}")
    digits, make = (
        rng.randint(6, 13),
        _of_a_program if rng.random() < PROGRAM_SHARE else _of_a_table,
    )
    file = make(rng, seed, digits, 10 ** -rng.uniform(1, digits - 3) * (number % 2))
    # A sound file may be rounded luckily, but no report can credit digits that are not written.
    return file if file.fault else file._replace(truth=min(file.truth, digits + 1))
