"""Write seeded random files, half of them spoiled, and report each that `verify` misjudges."""

from __future__ import annotations

import argparse
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from .checks import check
from .trials import trial


def outcome(args: argparse.Namespace, number: int) -> tuple[str, float, float]:
    """What became of one file, its score over its truth, and the seconds that it took."""
    file, start = trial(args.seed, number), time.monotonic()
    with tempfile.TemporaryDirectory() as folder:
        try:
            result, excess = check(file, Path(args.keep or folder) / f"file-{number}")
        except Exception as error:  # any failure at all is a finding
            result, excess = "misjudged", 0.0
            print(f"FAULT in file {number} ({file.description})", *file.options, flush=True)
            print(f"    {error!r}", flush=True)
    seconds = time.monotonic() - start
    print(f"{seconds:5.1f} s  file {number}, {result}: {file.description}", file=sys.stderr)
    return result, excess, seconds


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m validation.files", description=__doc__)
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--first", type=int, default=0, help="the number of the first file")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--keep", metavar="FOLDER", help="leave the files in this folder")
    args = parser.parse_args()
    with ProcessPoolExecutor(args.jobs) as pool:
        numbers = range(args.first, args.first + args.count)
        outcomes = list(pool.map(partial(outcome, args), numbers))
    tally, seconds = Counter(result for result, _, _ in outcomes), [s for _, _, s in outcomes]
    excess = max((excess for result, excess, _ in outcomes if result == "spoiled"), default=0)
    print(
        f"{len(outcomes)} files, seed {args.seed}: {tally['misjudged']} misjudged",
        *(f"{count:6}  {result}" for result, count in sorted(tally.items())),
        f"the most that a spoiled file scored over its truth: {excess:.2f} digits",
        f"seconds: {sum(seconds):.0f} in all, {max(seconds):.0f} for the slowest",
        sep="\n",
    )
    return 1 if tally["misjudged"] else 0


if __name__ == "__main__":
    raise SystemExit(main())
