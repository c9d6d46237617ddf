"""Time and memory of whole commands, each in a new process, with its evidence and nothing cached.

U is the time that gmpy2 takes to multiply two random 4,000,000-bit integers (median of 15).
A shared machine's speed drifts, so U is measured before and after each run, and averaged.
"""

from __future__ import annotations

import argparse
import math
import os
import platform
import random
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import gmpy2

import stokes_ref
from stokes_ref.engines import arithmetic
from stokes_ref.formats.command import arguments
from stokes_ref.formats.gold import TABLES
from stokes_ref.paper.refinements.pade import pade as plain_pade
from stokes_ref.proof import checker
from stokes_ref.sources import WaveSource


class Timing(NamedTuple):
    """One run of a command."""

    units: float  # its time in U
    seconds: float
    peak: float  # MB
    status: int


class Target(NamedTuple):
    """The most that a command may take."""

    units: float = math.inf
    peak: float = math.inf  # MB
    seconds: float = math.inf

    def met_by(self, run: Timing) -> bool:
        within = run.units <= self.units and run.peak <= self.peak and run.seconds <= self.seconds
        return run.status == 0 and within

    def __str__(self) -> str:
        limits = (self.units, "U"), (self.seconds, "s"), (self.peak, "MB")
        return ", ".join(f"{most:,.0f} {name}" for most, name in limits if most < math.inf)


STEEPEST = "--speed 1.0922851405 --branch 4"
TARGETS = [
    ("solve --steepness 0.1", Target(25)),
    ("solve --speed 1.051", Target(50, 300)),
    (f"solve {STEEPEST}", Target(140, 200)),
    ("solve --steepness 0.1 --digits 1000", Target(450)),
    ("solve --steepness 0.1 --digits 2000", Target(2000)),
    ("solve --crest-speed 1e-10 --digits 50", Target(5000)),
    ("solve --ka 0.2 --depth 1 --digits 16", Target(40, 300)),
    ("solve --ka 0.2 --depth 1", Target(300, 300)),
    ("solve --ka 0.025 --depth 0.1 --digits 30", Target(600, 300)),
    ("solve --crest-speed 0.01 --depth 1 --digits 60", Target(600, 300)),
    ("solve --height 2 --period 8 --depth 5 --digits 16", Target(30)),
    ("solve --height 6.93 --period 10 --depth 10 --digits 16", Target(50)),
    ("solve --height 3.5 --period 15 --depth 5 --digits 16", Target(80)),
    ("solve --height 0.5 --period 30 --depth 1 --digits 16", Target(200)),
    ("solve --solitary --height 0.5 --depth 1 --digits 16", Target(150)),
    ("prove --steepness 0.1", Target(100)),
    (f"prove {STEEPEST}", Target(1000)),
    ("pade --speed 1.051", Target(1000)),
    ("branch-point --speed 1.051", Target(1000)),
    (f"branch-point {STEEPEST}", Target(5000)),
    ("limit --digits 35", Target(10000)),
    ("extrema --of speed --count 6 --digits 30", Target(10000)),
    ("extrema --of energy --count 6 --digits 30", Target(10000)),
]
STOKES_REF = ("-m", "stokes_ref")
PROVEN_GOLD = "--height 2 --period 8 --depth 5 --type binary64 --prove"
MESH_WAVE = "--height 3 --length 60 --depth 10 --digits 16"
MESH_POINTS = 100_000
MESH_TARGETS = {"x": Target(400, 300), "x,y": Target(1200, 300)}
BESIDE_RASCHII = [  # H, λ and d in metres, and Raschii's orders
    ("moderate", ("3", "60", "10"), (20, 40)),
    ("shallow", ("1", "60", "2"), (20, 40)),
    ("steep", ("5.8", "60", "10"), (20, 40)),
]
GROWTH = [
    *(f"solve --steepness 0.1 --digits {d}" for d in (16, 50, 100, 400)),
    *(f"solve --crest-speed {q}" for q in ("0.9", "0.1", "1e-3", "1e-5")),
    "solve --height 3 --period 9 --depth 10 --current -1.5 --digits 16",
    "solve --crest-speed 1e-6 --depth 1 --digits 16",
    "limit --depth 1 --digits 20",
    "prove --ka 0.2 --depth 1 --digits 40",
    "prove --ka 0.1093 --depth 0.3 --digits 40",
    *(f"solve --steepness 0.1 --grid uniform --digits {d}" for d in (32, 200)),
    "solve --steepness 0.135 --grid uniform --digits 16",
    "solve --steepness 0.135 --digits 16",
    f"solve {STEEPEST} --grid uniform",
]
CASES = Path(__file__).parent.parent / "tests" / "data" / "cases"
SEARCH = Target(300)  # what the search for a cause may add to `verify`
WORST_SHOWN = 5
# A small process starts the command, since a child's peak memory counts its parent's at the fork.
_MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.run(sys.argv[1:], capture_output=True).returncode
print(status, time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def unit() -> float:
    """U, in seconds."""
    state, times = gmpy2.random_state(1), []
    for _ in range(15):
        a, b = (gmpy2.mpz_urandomb(state, 4_000_000) for _ in range(2))
        start = time.perf_counter()
        gmpy2.mul(a, b)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def in_units(seconds: float, before: float, after: float) -> float:
    """A time in U, given U before and after it."""
    return 2 * seconds / (before + after)


def measure(words: str, repeats: int = 5, program: Sequence[str] = STOKES_REF) -> Timing:
    """A run of the command; of a short one, the median of up to so many."""
    command = [sys.executable, "-c", _MEASURE, sys.executable, *program, *shlex.split(words)]
    runs, after = list[Timing](), unit()
    while len(runs) < repeats and (len(runs) % 2 == 0 or sum(run.seconds for run in runs) < 8):
        output = subprocess.run(command, capture_output=True, check=True).stdout
        status, seconds, memory = map(float, output.split())
        before, after = after, unit()
        peak = memory / (2**20 if sys.platform == "darwin" else 1024)
        runs.append(Timing(in_units(seconds, before, after), seconds, peak, int(status)))
    return sorted(runs)[len(runs) // 2]


def row(
    words: str, target: Target | None = None, name: str = "", program: Sequence[str] = STOKES_REF
) -> bool:
    """Measure a command and print its row. Returns whether it met its target, if it has one."""
    run = measure(words, program=program)
    met = target is None or target.met_by(run)
    remark = f"{target}{': MISSED' * (not met)}" if target else "refused" * (run.status == 2)
    figures = f"{run.units:,.0f} | {run.seconds:.2f} | {run.peak:.0f}"
    print(f"| `{name or words}` | {figures} | {remark} |", flush=True)
    return met


def large_file(path: Path, rows: int, flow: bool) -> None:
    """Doubles at random points, from the wave's Fourier series; about 14 digits are right."""
    wave, rng = stokes_ref.solve(steepness="0.1", digits=20), random.Random(0)
    terms = [float(c) for c in wave.fourier_coefficients(170, "u")][::-1]
    c, lines = float(wave.speed), ["x,y,u,v,pressure" if flow else "x,eta"]
    for _ in range(rows):
        w = complex(rng.uniform(-math.pi, math.pi), -rng.uniform(0, 3) * flow)
        turn, series, slope = math.e ** (-1j * w), 0j, 0j
        for term in terms:
            series, slope = series * turn + term, slope * turn + series
        z, over = w + 1j * series, 1 / (1 + turn * slope)
        motion = [c - c * over.real, c * over.imag, c * c * (1 - abs(over) ** 2) / 2 - z.imag]
        lines.append(",".join(map(repr, [z.real, z.imag, *motion * flow])))
    path.write_text("\n".join(lines))


def mesh_rows() -> bool:
    """`eval --from` at random points of the surface, and of the fluid up to the crest."""
    met, rng = [], random.Random(0)
    points = [(rng.uniform(0, 600), rng.uniform(-10, 1.7)) for _ in range(MESH_POINTS)]
    with tempfile.TemporaryDirectory() as folder:
        source, output = (shlex.quote(f"{folder}/{name}.csv") for name in "ab")
        for count, (header, target) in enumerate(MESH_TARGETS.items(), 1):
            lines = (",".join(map(repr, point[:count])) for point in points)
            Path(folder, "a.csv").write_text("\n".join([header, *lines]))
            name = f"eval --from, {MESH_POINTS:,} rows of {header}"
            met.append(row(f"eval {MESH_WAVE} --from {source} -o {output}", target, name))
    return all(met)


def proof_rows() -> bool:
    """A proven gold file with all its tables, and its check by a bare Python."""
    with tempfile.TemporaryDirectory() as folder:
        proof, file = (shlex.quote(f"{folder}/{name}") for name in ("proof.txt", "gold.json"))
        words = f"gold {PROVEN_GOLD} --data {','.join(TABLES)} --certificate {proof} -o {file}"
        made = row(words, Target(600), f"gold {PROVEN_GOLD}, all tables")
        name, bare = "python checker.py --gold, on that file", ["-I", "-S", checker.__file__]
        return row(f"{proof} --gold {file}", Target(seconds=60), name, bare) and made


def _raschii(size: dict[str, str], order: int) -> tuple[float, str]:
    """The seconds that Raschii takes, and the digits of its surface that are right."""
    import raschii

    x, start = [j * float(size["length"]) / 64 for j in range(33)], time.perf_counter()
    try:
        wave = raschii.FentonWave(**{name: float(v) for name, v in size.items()}, N=order, g=9.81)
        eta = wave.surface_elevation(x, include_depth=False)
    except (raschii.RaschiiError, ArithmeticError) as error:
        return time.perf_counter() - start, f"none: {type(error).__name__}"
    seconds, true = time.perf_counter() - start, stokes_ref.solve(**size, gravity="9.81", digits=20)
    worst = max(abs(ours - float(theirs)) for ours, theirs in zip(true.elevation(x), eta))
    return seconds, f"{-math.log10(worst / true.height):.1f}"


def raschii_rows() -> None:
    """Raschii's stream-function waves over a bed, beside our whole command at 16 digits."""
    print("\n| Wave | Code | U | Seconds | Correct digits |\n|---|---|---|---|---|")
    for name, (height, length, depth), orders in BESIDE_RASCHII:
        size = {"height": height, "length": length, "depth": depth}
        ours = measure(f"solve {arguments(size)} --digits 16")
        results = {
            "`solve --digits 16`": (ours.units, ours.seconds, "none" if ours.status else "16")
        }
        for order in orders:
            before, (seconds, good) = unit(), _raschii(size, order)
            results[f"Raschii, N = {order}"] = in_units(seconds, before, unit()), seconds, good
        wave = f"{name}: H = {height}, λ = {length}, d = {depth}"
        for code, (units, seconds, good) in results.items():
            print(f"| {wave} | {code} | {units:,.0f} | {seconds:.2f} | {good} |", flush=True)
            wave = ""


def fast_copy_rows() -> None:
    """The AGH of `cut/`, against that of `paper/` on the same gmpy2 numbers."""
    print("\n| Wave | Poles | `cut/`, U | `paper/`, U |\n|---|---|---|---|")
    for options in ({"speed": "1.051"}, {"speed": "1.0922851405", "branch": 4, "digits": 60}):
        wave, before, start = stokes_ref.solve(**options), unit(), time.process_time()
        count, middle = len(stokes_ref.pade(wave).chi), time.process_time()
        with arithmetic("gmpy2") as mp:
            plain_pade(mp, WaveSource(wave, "gmpy2"), count)
        seconds, after = (middle - start, time.process_time() - middle), unit()
        fast, plain = (in_units(part, before, after) for part in seconds)
        print(f"| `{arguments(options)}` | {count} | {fast:,.0f} | {plain:,.0f} |", flush=True)


def case_commands(readme: str) -> list[str]:
    """The "FILE OPTIONS" of each line of the cases' table, with its abbreviations written out."""
    short = dict(re.findall(r"\b([A-Z])\s+(?:is|stands\s+for|for)\s+`(--[^`]*)`", readme))
    commands = []
    for name, options in re.findall(r"^\| `(.+?)` \|(.*?)\|", readme, re.M):
        words = [short.get(word, word) for word in options.replace("`", "").split()]
        if unknown := [word for word in words if re.fullmatch("[A-Z]", word)]:
            raise ValueError(f"the cases' README does not define {unknown[0]}; define it there")
        commands.append(" ".join([shlex.quote(str(CASES / name)), *words]))
    return list(dict.fromkeys(commands))


def search_cost(words: str, repeats: int) -> Timing:
    """What the search adds to `verify`. Its status is 0 if both runs ended alike, and in order."""
    whole, verdict = (measure(f"verify {words}{flag}", repeats) for flag in ("", " --no-hints"))
    is_sound = whole.status == verdict.status and 0 <= whole.status <= 2
    added = whole.units - verdict.units, whole.seconds - verdict.seconds
    return Timing(*added, whole.peak, int(not is_sound))


def search_rows(others: list[str]) -> bool:
    """Print the files to which the search adds most. Returns whether all are within the target."""
    commands = [*case_commands((CASES / "README.md").read_text("utf-8")), *others]
    costs = {words: search_cost(words, 1) for words in commands}
    worst = sorted(costs, key=lambda words: (costs[words].status, costs[words].units))
    costs.update({words: search_cost(words, 3) for words in worst[-WORST_SHOWN:]})
    print(f"\n| The search, in the worst of {len(costs)} files | U | Seconds | Target |")
    print("|---|---|---|---|")
    for words in sorted(worst[-WORST_SHOWN:], key=costs.__getitem__, reverse=True):
        run, (file, *options) = costs[words], shlex.split(words)
        name, remark = " ".join([Path(file).name, *options]), ": MISSED" * (not SEARCH.met_by(run))
        print(f"| `{name}` | {run.units:,.0f} | {run.seconds:.2f} | {SEARCH}{remark} |", flush=True)
    return all(map(SEARCH.met_by, costs.values()))


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m validation.benchmark", description=__doc__)
    parser.add_argument("--targets", action="store_true", help="only the first table")
    parser.add_argument("--search", action="store_true", help="only the search for a cause")
    parser.add_argument(
        "others", nargs="*", metavar="'FILE OPTIONS'", help="more files on which to time the search"
    )
    args = parser.parse_args()
    for words in args.others:
        if not Path([*shlex.split(words), ""][0]).is_file():
            parser.error(f"{words!r} does not begin with a file; check the path")
    print(
        f"U = {unit() * 1000:.1f} ms; Python {platform.python_version()}, gmpy2 {gmpy2.version()}, "
        f"{platform.machine()}, {os.cpu_count()} cores"
    )
    if args.search:
        return 0 if search_rows(args.others) else 1
    head = "\n| Command | U | Seconds | MB | Target |\n|---|---|---|---|---|"
    print(head)
    met = [row(words, target) for words, target in TARGETS]
    met += [proof_rows(), mesh_rows()]
    if not args.targets:
        met.append(row("solve --steepness 0.1 --digits 5000", Target(15000, 1024)))
        met.append(row(f"pade {STEEPEST}", Target(seconds=900, peak=1024)))
        met.append(row("solve --speed 1.051 --engine mpmath", Target(seconds=900)))
        with tempfile.TemporaryDirectory() as folder:
            for rows, flow in ((10**5, False), (10**6, False), (10**5, True)):
                large_file(Path(folder) / "a.csv", rows, flow)
                name = f"verify, {rows:,} rows of {'x, y, u, v, p' if flow else 'x, η'}"
                met.append(
                    row(f"verify {shlex.quote(folder)}/a.csv --require 13", Target(rows / 50), name)
                )
        met.append(search_rows(args.others))
        print(head)
        for words in GROWTH:
            row(words)
        raschii_rows()
        fast_copy_rows()
    return 0 if all(met) else 1


if __name__ == "__main__":
    raise SystemExit(main())
