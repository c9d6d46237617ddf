"""Run the paper's experiments, and write one report with a verdict on each claim."""

from __future__ import annotations

import argparse
import os
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from pathlib import Path

from stokes_ref.formats.files import make_folder, write_atomically

from .claims import ABOUT, LAW, MUCH, PaperClaim, Run

EXPERIMENTS = (
    "tables",
    "profiles",
    "speed",
    "spectrum",
    "solvers",
    "convergence",
    "density",
    "planted",
    "subtraction",
    "formulas",
    "engines",
    "steep",
    "slope",
)
SLOWEST = ("subtraction", "steep", "engines", "solvers", "spectrum", "density", "convergence")
VERDICTS = {  # for each kind of claim: what is counted, and the words if it holds and if not
    "result": ("results of the paper", "holds", "does not hold"),
    "formula": ("printed formulas", "right", "misprinted"),
    "check": ("checks of this package", "passes", "fails"),
}


def _experiment(name: str, run: Run) -> tuple[str, list[PaperClaim], dict[str, str]]:
    module = import_module(f"validation.{name}")
    start = time.process_time()
    claims = list(module.claims(run))
    print(f"{name}: {len(claims)} claims in {time.process_time() - start:.0f} s", file=sys.stderr)
    return module.__doc__ or name, claims, run.pictures


def _verdict(claim: PaperClaim) -> str:
    _, good, bad = VERDICTS[claim.kind]
    return good if claim.holds else f"**{bad}**"


def _tally(claims: list[PaperClaim]) -> list[str]:
    lines = []
    for kind, (name, _, bad) in VERDICTS.items():
        if verdicts := [claim.holds for claim in claims if claim.kind == kind]:
            lines.append(f"- {len(verdicts)} {name}; marked “{bad}”: {verdicts.count(False)}")
    return lines


def _section(
    name: str, about: str, claims: list[PaperClaim], pictures: dict[str, str]
) -> list[str]:
    """The script's docstring gives the heading, and says what was run."""
    title, _, what = about.partition("\n\n")
    rows = [(c.statement, c.ours, c.threshold, _verdict(c)) for c in claims]
    return [
        f"## {title.rstrip('.')}\n\n{what}Script: `validation/{name}.py`\n",
        "| Claim | Measured | Threshold | Verdict |\n|---|---|---|---|",
        *("| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in rows),
        *(f"\n![{file}]({file})\n\n*{caption}*" for file, caption in pictures.items()),
        "",
    ]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m validation", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="fewer digits and waves")
    parser.add_argument("--only", nargs="+", choices=EXPERIMENTS, default=EXPERIMENTS)
    parser.add_argument(
        "-o", "--output", help="default validation/report, or build/report for a part"
    )
    args = parser.parse_args()
    whole = not args.quick and set(args.only) == set(EXPERIMENTS)
    folder = make_folder(
        args.output or (Path(__file__).parent / "report" if whole else "build/report")
    )
    with ProcessPoolExecutor(min(len(args.only), os.cpu_count() or 1)) as pool:
        order = sorted(args.only, key=(*SLOWEST, *EXPERIMENTS).index)
        futures = {name: pool.submit(_experiment, name, Run(args.quick, folder)) for name in order}
        results = {name: futures[name].result() for name in args.only}
    claims = [claim for _, found, _ in results.values() for claim in found]
    lines = [
        "# The paper, claim by claim\n",
        "Dyachenko, Lushnikov and Korotkevich, *Branch cuts of Stokes wave on deep water. Part I*.",
        f"Written by `python -m validation{' --quick' * args.quick}`; each verdict is computed "
        f"from the numbers beside it.\n",
        *_tally(claims),
        f"\nLike words have like thresholds. “Much” is a factor of {MUCH}, “about” is within a "
        f"factor of {ABOUT} or better, and a scaling law must be right to {LAW:.0%}.\n",
        "What the paper says of a method is judged by running that method. The paper leaves some "
        "details open, so the authors' own code may do better or worse. A row that starts with "
        "“Ours” is a check of what this package adds, and is no verdict on the paper. True values, "
        "and all that a section does not ascribe to other code, come from the default engine.\n",
        *(line for name, result in results.items() for line in _section(name, *result)),
    ]
    write_atomically(folder / "README.md", "\n".join(lines))
    surprises = [claim for claim in claims if claim.holds == claim.known_wrong]
    for claim in surprises:
        print(f"unexpected verdict: {claim.statement}: {claim.ours}", file=sys.stderr)
    print(*_tally(claims), f"See {folder / 'README.md'}", sep="\n")
    return 1 if surprises else 0


if __name__ == "__main__":
    raise SystemExit(main())
