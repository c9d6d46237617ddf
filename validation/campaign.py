"""An attempt to break the promise: seeded random requests, each checked digit by digit.

Every number that a command prints is compared with the same command at more digits, on maps
whose slits start far lower. Requests crowd toward the hard places: almost flat, each side of an
extremum of c, and almost limiting.
"""

from __future__ import annotations

import argparse
import contextlib
import io
import json
import math
import random
import signal
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any
from unittest import mock

from gmpy2 import mpq

import stokes_ref
from stokes_ref.cli.main import main as command_line
from stokes_ref.numerics.text import exact, exact_text, parse, scan, significant
from stokes_ref.wave.landmarks import LIMIT_SPEED, LIMIT_STEEPNESS, SPEED_EXTREMA
from stokes_ref.wave.slitmap import SlitMap

MORE_DIGITS = 12
SECONDS = 600  # a request that takes longer counts as hung
MIX = {
    "solve": 48,
    "eval": 20,
    "branch-point": 6,
    "fit": 3,
    "density": 4,
    "pade": 5,
    "gold": 5,
    "uniform": 2,
    "sweep": 2,
    "extrema": 1.5,
    "limit": 1,
    "singularities": 0.7,
    "expansion": 0.8,
    "plot": 1,
}
NOT_RESULTS = {"evidence", "digits", "method", "grid", "command", "conventions", "beta"}


def _share(rng: random.Random, depth: int) -> tuple[str, mpq]:
    """A place between 0 and 1, which is more often than not very near an end."""
    even = mpq(rng.randint(1, 10**6 - 1), 10**6)
    return rng.choice(
        [
            ("middle", even),
            ("low", even / 10 ** rng.randint(1, 30)),
            ("high", 1 - even / 10 ** rng.randint(1, depth)),
        ]
    )


def _wave(rng: random.Random, depth: int) -> tuple[str, str]:
    """Options that name a wave, and the kind of place that it is in."""
    selector = rng.choice(["steepness", "ka", "speed", "speed", "crest-speed", "length", "period"])
    place, share = _share(rng, 30 if selector == "speed" else depth)
    if selector == "speed":
        ends, branch = (
            [mpq(1), *(parse(c) for _, c in SPEED_EXTREMA)],
            rng.choice([1, 1, 2, 3, 4, 5][: depth // 2 + 1]),
        )
        speed = ends[branch - 1] + (ends[branch] - ends[branch - 1]) * share
        place = (
            "middle"
            if place == "middle"
            else "flat"
            if (branch, place) == (1, "low")
            else "extremum"
        )
        return f"--speed {exact_text(speed)} --branch {branch}", place
    place = {"low": "flat", "high": "limiting"}.get(place, place)
    if selector == "crest-speed":
        q = 1 - share if share < 0.9 else parse(significant(float(1 - share) ** 0.5 / 4, 6))
        return f"--crest-speed {exact_text(q)}", place
    steepness, size = (
        parse(LIMIT_STEEPNESS) * share,
        mpq(rng.randint(1, 9999), 10 ** rng.randint(0, 4)),
    )
    pi = parse("3.14159265358979323846264338327950288")
    value = {"steepness": steepness, "ka": steepness * pi, "length": steepness * size}.get(
        selector, steepness * parse(LIMIT_SPEED) ** 2 / (2 * pi) * size**2 * 10
    )
    if selector in ("steepness", "ka"):
        return f"--{selector} {significant(value, 25)}", place
    return f"--height {significant(value, 25)} --{selector} {exact_text(size)} --gravity 10", place


def _run(words: str) -> dict[str, Any]:
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = command_line([*words.split(), "--json"])
    if status:
        raise AssertionError(f"status {status}: {err.getvalue().strip() or out.getvalue()}")
    return dict(json.loads(out.getvalue()))


def _other_maps() -> Any:
    """While this holds, every slit starts at three fifths of its usual height."""
    usual = SlitMap.for_crest_speed
    return mock.patch.object(
        SlitMap, "for_crest_speed", lambda q2, shrink=1: usual(q2, shrink * mpq(3, 5))
    )


def _compare(printed: Any, finer: Any, where: str = "") -> int:
    """Check every printed number to one unit in its last place. Returns how many there were."""
    if isinstance(printed, dict):
        return sum(
            _compare(v, finer[k], f"{where}/{k}")
            for k, v in printed.items()
            if k not in NOT_RESULTS
        )
    if isinstance(printed, list):
        return sum(_compare(a, b, where) for a, b in zip(printed, finer))
    number = scan(printed) if isinstance(printed, str) else None
    if number is None:
        assert printed == finer, f"{where}: {printed} against {finer}"
        return 0
    assert abs(number.value - parse(finer)) <= mpq(10) ** number.place or not number.digits, (
        f"{where}: {printed} against {finer}"
    )
    return 1


def _twice(words: str, digits: int, first: str = "") -> int:
    printed = _run(f"{words} {first} --digits {digits}")
    with _other_maps():
        return _compare(printed, _run(f"{words} --digits {digits + MORE_DIGITS}"))


def _solved(options: str, digits: int) -> stokes_ref.Wave:
    words = options.split()
    keywords: dict[str, Any] = {
        k[2:].replace("-", "_"): int(v) if k == "--branch" else v
        for k, v in zip(words[::2], words[1::2])
    }
    return stokes_ref.solve(**keywords, digits=digits)


def _places(rng: random.Random, options: str) -> str:
    wave = _solved(options, 30)
    length, words = exact(wave.length), ""
    for _ in range(2):
        x = significant(
            length
            * rng.choice([0, 1, 1, 1])
            * exact(rng.choice([rng.uniform(-2, 2), 10 ** rng.uniform(-12, 0), 1e12])),
            8,
        )
        depth = max(exact(10 ** rng.uniform(-12, 3)), 0) * rng.choice([length, exact(wave.height)])
        y = significant(exact(wave.elevation(x)) - depth, 28)
        words += f" --x {x} --point {x} {y} --w {x} {significant(-depth * rng.randint(0, 1), 8)}"
    return words + " --modes 4"


def _table(options: str, digits: int) -> int:
    """A table's poles are its own; its sum must be the wave."""
    table = stokes_ref.pade(_solved(options, digits))
    with _other_maps():
        true = stokes_ref.solve(
            steepness=_solved(options, digits + 2 * MORE_DIGITS).steepness,
            digits=digits + MORE_DIGITS,
        )
    for u in (0, table.chi[0], 0.1, 1, 3):
        assert abs(true.z(u) - table(u)) * 10**digits < true.crest, f"the table is off at u = {u}"
    return 5


def _check(kind: str, rng: random.Random, options: str, digits: int, folder: Path) -> int:
    if kind in ("solve", "branch-point"):
        return _twice(f"{kind} {options}", digits)
    if kind == "eval":
        return _twice(f"eval {options} {_places(rng, options)}", digits)
    if kind == "fit":
        return _twice(
            f"branch-point --ka {rng.uniform(0.05, 0.43):.4f}",
            digits,
            "--method " + rng.choice(["spectrum", "density", "series"]),
        )
    if kind == "uniform":
        return _twice(
            f"solve --ka {rng.uniform(1e-3, 0.3):.4f}",
            min(digits, 30),
            "--grid uniform --method " + rng.choice(["newton-cg", "newton-cr", "petviashvili"]),
        )
    if kind == "density":
        chi_c, share = exact(stokes_ref.branch_point(_solved(options, 80)).chi_c), _share(rng, 3)[1]
        return _twice(
            f"density {options} --chi {significant(chi_c + (1 - chi_c) * share, 78)}",
            min(digits, 60),
        )
    if kind == "pade":
        return _table(options, min(digits, 100))
    if kind == "gold":
        path = folder / f"gold.{rng.choice(['json', 'csv', 'h'])}"
        _run(f"gold {options} --digits {digits} --points 8 -o {path}")
        with _other_maps():
            return int(_run(f"verify {path} --require {digits}")["rows"])
    if kind == "sweep":
        (path,) = _run(f"sweep {options} --digits {digits} --jobs 1 -o {folder}")["files"]
        return _twice(f"solve --wave {path}", digits)
    if kind == "extrema":
        return _twice(
            f"extrema --of {rng.choice(['speed', 'energy'])} --count {rng.randint(1, 3)}",
            min(digits, 100),
        )
    if kind == "limit":
        return _twice("limit", min(digits, 20))
    if kind == "singularities":
        assert not _run(
            f"singularities --ka {rng.uniform(0.15, 0.44):.4f} --digits {rng.randint(40, 60)}"
        )["found"], "a false find"
        return 0
    if kind == "expansion":
        order = rng.randint(0, 12) * 2
        series = sum(
            parse(c) / mpq(10) ** (12 * j)
            for j, c in enumerate(_run(f"expansion --order {order}")["speed_squared"])
        )
        speed = exact(_solved("--ka 1e-6", 6 * order + 20).speed)
        assert abs(series - speed**2) < mpq(10) ** (-5 * order - 11), (
            "the series is not the solver's"
        )
        return order // 2 + 1
    _run(
        f"plot {rng.choice(['profile', 'spectrum', 'poles', 'density'])} {options} --digits "
        f"{min(digits, 20)} -o {folder / 'a.png'}"
    )
    return 0


def _hung(*_: Any) -> None:
    raise AssertionError(f"no answer in {SECONDS} seconds")


def request(seed: int, most_digits: int, number: int) -> tuple[str, str, int, float, str | None]:
    """One request: its command, its place, the numbers compared, its seconds, and any fault."""
    rng = random.Random(f"{seed}/{number}")
    (kind,) = rng.choices(list(MIX), list(MIX.values()))
    digits = round(math.exp(rng.uniform(0, math.log(most_digits))))
    options, place = _wave(
        rng, 14 if kind == "solve" and digits < 60 else 7 if kind in ("solve", "eval") else 4
    )
    place = (
        place
        if kind in ("solve", "eval", "branch-point", "density", "pade", "gold", "sweep", "plot")
        else "other"
    )
    start, compared, fault = time.monotonic(), 0, None
    signal.signal(signal.SIGALRM, _hung)
    signal.alarm(SECONDS)
    try:
        with tempfile.TemporaryDirectory() as folder:
            compared = _check(kind, rng, options, digits, Path(folder))
    except Exception as error:  # any failure at all is a finding
        fault = f"request {number}: {kind} {options} --digits {digits}: {error!r}"
    signal.alarm(0)
    return kind, place, compared, time.monotonic() - start, fault


def _tally(names: Iterator[str]) -> str:
    return ", ".join(f"{name} {count}" for name, count in Counter(names).most_common())


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m validation.campaign", description=__doc__)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--first", type=int, default=0, help="the number of the first request")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--max-digits", type=int, default=300)
    parser.add_argument("--jobs", type=int)
    args, results = parser.parse_args(), []
    with ProcessPoolExecutor(args.jobs) as pool:
        for result in pool.map(
            partial(request, args.seed, args.max_digits), range(args.first, args.first + args.count)
        ):
            results.append(result)
            if result[4]:
                print(result[4], flush=True)
    faults = sum(r[4] is not None for r in results)
    print(
        f"{len(results)} requests, seed {args.seed}, 1 to {args.max_digits} digits: {faults} faults"
    )
    print(f"commands: {_tally(r[0] for r in results)}\nplaces: {_tally(r[1] for r in results)}")
    print(
        f"numbers compared: {sum(r[2] for r in results)}; slowest request: "
        f"{max(r[3] for r in results):.0f} s"
    )
    return 1 if faults else 0


if __name__ == "__main__":
    raise SystemExit(main())
