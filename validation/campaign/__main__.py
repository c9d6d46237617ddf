"""Run seeded random requests, and report every wrong digit, refusal and hang."""

from __future__ import annotations

import argparse
import random
import signal
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from .checks import MIX
from .draws import Drawn, in_deep_water, some_digits
from .waters import over_a_bed_or_on_a_current

OTHER_WATERS = 0.5  # the share over a bed or on a current, of the requests that take them
SECONDS = 600  # a request that takes longer counts as hung


class Outcome(NamedTuple):
    """What became of one request."""

    name: str  # enough to run it again
    kind: str
    place: str
    digits: int
    compared: int
    seconds: float
    fault: str | None


def _hung(*_: Any) -> None:
    raise AssertionError(f"no answer in {SECONDS} seconds")


def request(args: argparse.Namespace, number: int) -> Outcome:
    """Draw one request and check it. It depends on the seed and its number, not on the others."""
    rng = random.Random(f"{args.seed}/{number}")
    kinds = [kind for kind in MIX if not args.only or kind.check.__name__ in args.only]
    (kind,) = rng.choices(kinds, [kind.weight for kind in kinds])
    reach = kind.extreme if kind.extreme and rng.random() < args.extreme else kind.usual
    reach = reach._replace(digits=min(reach.digits, args.max_digits))
    wave = Drawn("", "other", some_digits(rng, reach.digits))
    start, compared, fault = time.monotonic(), 0, None
    signal.signal(signal.SIGALRM, _hung)
    signal.alarm(SECONDS)
    try:
        if kind.draw:
            wave = kind.draw(rng, reach)
        elif reach.bed and rng.random() < OTHER_WATERS:
            wave = over_a_bed_or_on_a_current(rng, reach)
        elif reach.flat:
            wave = in_deep_water(rng, reach, wave.digits)
        with tempfile.TemporaryDirectory() as folder:
            compared = kind.check(rng, wave, Path(folder))
    except Exception as error:  # any failure at all is a finding
        fault = repr(error)
    signal.alarm(0)
    check, seconds = kind.check.__name__, time.monotonic() - start
    name = f"request {number}: {check} {wave.options} --digits {wave.digits}"
    return Outcome(name, check, wave.place, wave.digits, compared, seconds, fault)


def _tally(names: Iterable[str]) -> str:
    return ", ".join(f"{name} {count}" for name, count in Counter(names).most_common())


def _decade(digits: int) -> str:
    return "1 to 9" if digits < 10 else "10 to 99" if digits < 100 else "100 and more"


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m validation.campaign", description=__doc__)
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--first", type=int, default=0, help="the number of the first request")
    parser.add_argument("--seed", type=int, default=2)
    parser.add_argument("--max-digits", type=int, default=300)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--only", nargs="+", choices=sorted({kind.check.__name__ for kind in MIX}))
    parser.add_argument(
        "--extreme", type=float, default=0.05, help="the share of requests nearest the limits"
    )
    args, outcomes = parser.parse_args(), []
    with ProcessPoolExecutor(args.jobs) as pool:
        for outcome in pool.map(partial(request, args), range(args.first, args.first + args.count)):
            outcomes.append(outcome)
            print(f"{outcome.seconds:5.1f} s  {outcome.name[:200]}", file=sys.stderr)
            if outcome.fault:
                print(f"FAULT in {outcome.name}: {outcome.fault}", flush=True)
    faults = sum(outcome.fault is not None for outcome in outcomes)
    seconds = [outcome.seconds for outcome in outcomes]
    print(
        f"{len(outcomes)} requests, seed {args.seed}: {faults} faults",
        f"checks: {_tally(outcome.kind for outcome in outcomes)}",
        f"places: {_tally(outcome.place for outcome in outcomes)}",
        f"digits: {_tally(_decade(outcome.digits) for outcome in outcomes)}",
        f"numbers compared: {sum(outcome.compared for outcome in outcomes)}",
        f"seconds: {sum(seconds):.0f} in all, {max(seconds):.0f} for the slowest",
        sep="\n",
    )
    return 1 if faults else 0


if __name__ == "__main__":
    raise SystemExit(main())
