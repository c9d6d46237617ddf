"""Prove the waves of the shipped pole tables and of the gold suites, and waves across the range."""

from __future__ import annotations

import argparse
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from itertools import chain
from pathlib import Path
from typing import Any

from stokes_ref import StokesError, catalogue, check, extrema, gold, prove, solve
from stokes_ref.formats.command import arguments
from stokes_ref.formats.gold import TABLES
from stokes_ref.gold_data.gold import FINITE_DEPTH_SUITE, SUITE
from stokes_ref.proof.limits import OutOfRange

from .claims import mp, number

RANGE: list[dict[str, Any]] = [
    {"crest_speed": "1e-4"},
    {"crest_speed": "1e-3"},
    {"crest_speed": "0.05"},
    {"speed": "1.09295138", "branch": 1},
    {"speed": "1.09295138", "branch": 2},
    {"ka": "0.01"},
    {"ka": "1e-10"},
    {"height": "8", "period": "9"},
    {"ka": "0.2", "depth": "1"},
]
# The corners of the range over a bed, at 40 digits: 95% of the highest wave, and 80% at kd = 0.1.
CORNERS: list[dict[str, Any]] = [
    {"ka": "0.1093", "depth": "0.3"},
    {"height": "2.184", "period": "10.16", "depth": "3", "mass_current": "0"},
    {"ka": "0.03235", "depth": "0.1"},
    {"ka": "0.4211", "current": "-1"},
]
SUITES = [*({"steepness": value} for value in SUITE), *FINITE_DEPTH_SUITE]
OUT_OF_RANGE = [  # over 95% of the highest wave
    *({"steepness": value} for value in SUITE if Fraction(value) > Fraction("0.1341")),
    {"crest_speed": "0.05", "depth": "1"},
]
Job = tuple[dict[str, Any], int, str | None]  # the wave, the digits, and the name of its table


def _tables() -> list[Job]:
    papers = catalogue.PAPER_WAVES.items()
    jobs: list[Job] = [({"speed": c, "branch": n}, 40, f"paper/speed-{c}") for c, n in papers]
    return jobs + [
        ({"steepness": s}, 44, f"poles/steepness-{s}.dat") for s in catalogue.STEEPNESSES
    ]


def _line(job: Job) -> tuple[bool, str]:
    """Whether the wave is proven, with its table's crest and trough as good as the table says."""
    options, digits, name = job
    start, words = (
        time.process_time(),
        name or " ".join(f"{k} {v!s:.30}" for k, v in options.items()),
    )
    try:
        proof = prove(solve(**options, digits=digits))
    except StokesError as error:
        return False, f"{words}: {error}"
    line = f"{words}: proven to the radius {proof.radius} in {time.process_time() - start:.0f} s"
    if name is None:
        return True, line
    table = catalogue.read(name)
    ends = {"crest": table(0).imag, "trough": table.y0}
    error = max(
        abs(number(v) - mp.mpf(end)) for key, v in ends.items() for end in proof.enclosures[key]
    )
    allowed = 1e-24 if name.startswith("paper") else 10**-catalogue.TABLE_DIGITS
    return error < allowed, f"{line}; its crest and trough are within {mp.nstr(error, 1)}"


def _gold_line(options: dict[str, Any]) -> tuple[bool, str]:
    """Whether a wave's gold file, with all its tables, is proven and then passes `check`."""
    words, start = f"gold {arguments(options)}", time.process_time()
    with tempfile.TemporaryDirectory() as folder:
        path, proof = Path(folder, "gold.h"), Path(folder, "proof.txt")
        try:
            gold(path, type="binary64", data=list(TABLES), prove=True, certificate=proof, **options)
            held = check(proof, gold=path).gold
        except StokesError as error:
            is_expected = isinstance(error, OutOfRange) and options in OUT_OF_RANGE
            return is_expected, f"{words}: {error}"
    is_whole = held["unproven"] == ["scalars.max_slope_degrees", "spectrum.eta_k"]
    line = f"{words}: {held['proven']} values proven in {time.process_time() - start:.0f} s"
    return is_whole or options in OUT_OF_RANGE, line + ", which are its scalars" * (not is_whole)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m validation.proofs", description=__doc__)
    parser.add_argument("--jobs", type=int)
    args, fastest = parser.parse_args(), extrema("speed", 1, 220)[0]
    waves = [
        *RANGE,
        {"steepness": fastest.steepness},
        {"speed": mp.nstr(fastest.speed - 1e-25, 26)},
    ]
    failures = 0
    with ProcessPoolExecutor(args.jobs) as pool:
        jobs = [*((w, 200, None) for w in waves), *((w, 40, None) for w in CORNERS), *_tables()]
        for holds, line in chain(pool.map(_gold_line, SUITES), pool.map(_line, jobs)):
            failures += not holds
            print("FAILED " * (not holds) + line, flush=True)
    print(f"{failures} failures")
    return 1 if failures else 0


if __name__ == "__main__":
    raise SystemExit(main())
