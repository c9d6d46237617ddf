"""The tables that ship with the package: listing them, loading them, and making them again."""

from __future__ import annotations

import json
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from .cut.estimates import branch_point
from .cut.pade import pade
from .cut.table import load_table
from .errors import AccuracyError, InputError
from .family.extrema import extrema
from .family.limit import limit
from .family.workers import Failure, all_cores, locally
from .formats.files import PathLike, make_folder, write_atomically
from .numerics.isolation import isolated
from .numerics.text import scientific, shorten
from .progress import report
from .proof.prover import prove
from .solving import solve
from .wave.loading import load

TABLE_DIGITS, WAVE_DIGITS, EXTREMA_DIGITS, LIMIT_DIGITS = 40, 200, 30, 200
STEEPNESSES = (
    *(f"{j / 200:.3f}" for j in range(1, 27)),
    *(f"{j / 1000:.3f}" for j in range(131, 141)),
    *(f"0.14{tail}" for tail in ("02", "04", "06", "08", "09", "1", "102", "104", "105", "106")),
    "0.141063",
    "0.1410634",
)
DEPTH_LIMIT_DIGITS, SOLITARY_LIMIT_DIGITS = 20, 20
DEPTHS = (
    *("0.05", "0.075", "0.1", "0.15", "0.2", "0.25", "0.3", "0.4", "0.5", "0.6", "0.8"),
    *("1", "1.25", "1.5", "2", "2.5", "3", "4", "5", "7", "10"),
)
PAPER_WAVES = {"1.005": 1, "1.051": 1, "1.0929": 1, "1.0922851405": 4}  # c, and its branch
_DATA = (".dat", ".json", ".txt")


def folder() -> Path:
    """Where the tables are: inside the installed package, or beside it in a checkout."""
    here = Path(__file__).resolve().parent
    return here / "tables" if (here / "tables").is_dir() else here.parent / "tables"


def names() -> list[str]:
    """The name of every shipped table, such as "poles/steepness-0.100.dat"."""
    return sorted(
        path.relative_to(folder()).as_posix()
        for path in folder().rglob("*")
        if path.suffix in _DATA
    )


def path(name: str) -> Path:
    """The file of a shipped table. Its suffix may be left off.

    Raises InputError if there is no such table.
    """
    for known in names():
        if name in (known, known.rpartition(".")[0]):
            return folder() / known
    raise InputError(f"no table is called {shorten(name)}; list them with `stokes-ref tables`")


def read(name: str) -> Any:
    """A shipped table: a PoleTable, a Wave, the JSON of the extrema or the limits, or text.

    Raises InputError for a name that `names` does not list.
    """
    file = path(name)
    if file.suffix == ".dat":
        return load_table(file)
    if file.parent.name == "waves":
        return load(file)
    text = file.read_text(encoding="utf-8")
    return json.loads(text) if file.suffix == ".json" else text


def _pole_table(steepness: str) -> tuple[str, str]:
    """A table's text, and its line of the summary."""
    wave = solve(steepness=steepness, digits=TABLE_DIGITS)
    table = pade(wave)
    numbers = [
        scientific(v, TABLE_DIGITS) for v in (wave.speed, wave.trough, branch_point(wave).v_c)
    ]
    errors = [scientific(v, 2) for v in (table.error, table.max_error)]
    return table.as_text(), "\t".join(
        [steepness, *numbers, str(len(table.chi)), *errors, f"steepness-{steepness}.dat"]
    )


def _wave(speed: str) -> str:
    return solve(speed=speed, branch=PAPER_WAVES[speed], digits=WAVE_DIGITS).as_text()


def _certificate(speed: str) -> str:
    return prove(solve(speed=speed, branch=PAPER_WAVES[speed], digits=WAVE_DIGITS)).certificate


def _extrema(of: Any) -> str:
    found = [extremum.as_dict() for extremum in extrema(of, 10, EXTREMA_DIGITS)]
    return json.dumps({"of": of, "digits": EXTREMA_DIGITS, "extrema": found}, indent=1) + "\n"


def _limit(options: dict[str, Any]) -> str:
    return json.dumps(limit(**options).as_dict(), indent=1) + "\n"


def _limit_at(depth: str) -> dict[str, Any]:
    return limit(DEPTH_LIMIT_DIGITS, depth=depth).as_dict()


_OTHER_TABLES: dict[str, tuple[Callable[[Any], str], Any]] = {
    "limit.json": (_limit, {"digits": LIMIT_DIGITS}),
    "limit-solitary.json": (_limit, {"digits": SOLITARY_LIMIT_DIGITS, "solitary": True}),
    **{f"extrema-{of}.json": (_extrema, of) for of in ("speed", "energy")},
    **{f"waves/speed-{speed}.json": (_wave, speed) for speed in PAPER_WAVES},
    **{f"certificates/speed-{speed}.txt": (_certificate, speed) for speed in PAPER_WAVES},
}


def _other_table(name: str) -> str:
    function, argument = _OTHER_TABLES[name]
    return function(argument)


def _computed(function: Callable[[str], Any], names: Collection[str]) -> list[tuple[str, Any]]:
    """The function of each name, in order, from all cores."""
    outcomes = dict(locally(function, {name: name for name in names}, all_cores()))
    for name, outcome in outcomes.items():
        if isinstance(outcome, Failure):
            raise AccuracyError(f"the table {name} was not made: {outcome.reason}")
    return [(name, outcomes[name]) for name in names]


@isolated
def make(target: PathLike) -> None:
    """Compute every table but the paper's own into a folder, on all cores.

    It takes 25 minutes or more, since the limit to 200 digits takes that long on one core.
    """
    root = make_folder(target)
    report("making the tables, which takes 25 minutes or more")
    for name in ("waves", "certificates"):
        make_folder(root / name)
    poles = make_folder(root / "poles")
    summary = ["# H/lambda\tc\ty0\tv_c\tpoles\trms_error\tlargest_error\tfile"]
    for steepness, (text, line) in _computed(_pole_table, STEEPNESSES):
        write_atomically(poles / f"steepness-{steepness}.dat", text)
        summary.append(line)
    write_atomically(poles / "summary.txt", "\n".join(summary) + "\n")
    for name, text in _computed(_other_table, _OTHER_TABLES):
        write_atomically(root / name, text)
    limits = {"limits": [row for _, row in _computed(_limit_at, DEPTHS)]}
    write_atomically(root / "limit-depth.json", json.dumps(limits, indent=1) + "\n")
