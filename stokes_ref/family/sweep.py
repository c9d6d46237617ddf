"""Sweeps: many waves, on all cores or on a Dask cluster, each saved as it finishes."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import Any

from ..errors import FormatError, InputError, option
from ..formats import saved, summary
from ..formats.command import SELECTORS, arguments, with_flags
from ..formats.files import (
    PathLike,
    check_writable,
    make_folder,
    read_bytes,
    remove_drafts,
    write_atomically,
)
from ..numerics.isolation import isolated
from ..numerics.ranges import listed_numbers
from ..numerics.text import (
    check_digits,
    exact_parameter,
    exact_text,
    is_array,
    significant,
    warn_if_rounded,
    whole_number,
)
from ..pickling import pickled_by_name
from ..progress import report
from ..solving import DEFAULT_DIGITS, solve
from ..wave.existence import check_fits, select
from ..wave.loading import load
from ..wave.scalars import reported
from ..wave.selection import Selection, exact_depth
from ..wave.units import SCALAR_KINDS, SIZES, WATER_KINDS
from .workers import Failure, all_cores, locally, on_cluster

MAX_WAVES = 100_000
SUMMARY = "summary.csv"
VARIABLES = ("length", "period", "depth")  # that a sweep may vary, in place of the selector
SOLITARY_COLUMNS = [*reported(Selection("height", 1, solitary=True)), "file"]
Job = tuple[dict[str, Any], int]  # the options of `solve`, and the digits


@pickled_by_name
@dataclass(frozen=True)
class Sweep:
    """What a sweep did.

    Attributes:
        files: The saved wave of each wave that has one.
        computed: How many were solved in this run.
        reused: How many were already in the folder.
        failed: The reason for each wave that has no file, by its options, as in ``--ka 0.9``.
        summary: The table of all the waves' scalars.
        exit_status: 0 if no wave failed, 2 if one was refused, and else 3.
    """

    files: list[Path]
    computed: int
    reused: int
    failed: dict[str, str]
    summary: Path
    exit_status: int

    def as_dict(self) -> dict[str, Any]:
        """What `stokes-ref sweep --json` prints."""
        failed = [{"wave": wave, "error": error} for wave, error in self.failed.items()]
        counts = {"computed": self.computed, "reused": self.reused, "failed": failed}
        return {"files": list(map(str, self.files)), **counts, "summary": str(self.summary)}


def _is_deep(depth: Any) -> bool:
    with suppress(InputError):  # a bad depth is refused later, with its wave
        return exact_depth(depth) is None
    return False


def _values(given: Any, name: str) -> list[str]:
    """Numbers, lists ``a,b,c`` and ranges ``first:last:count``, as exact text without repeats."""
    items = given if is_array(given) else [given]
    parts = [p for item in items for p in (item.split(",") if isinstance(item, str) else [item])]
    finite = [part for part in parts if name != "depth" or not _is_deep(part)]
    numbers = listed_numbers(finite, option(name), MAX_WAVES, exact_parameter) if finite else []
    texts = list(map(exact_text, numbers))
    if len(finite) < len(parts):
        before = list(takewhile(lambda part: not _is_deep(part), parts))
        texts.insert(len(_values(before, name)), "inf")
    return texts


def _file_name(options: dict[str, Any]) -> str:
    words = (key if value is True else f"{key}-{value}" for key, value in options.items())
    name = "-".join(words).replace("/", "_over_")
    if len(name) > 100:
        name = f"{name[:80]}-{hashlib.sha256(name.encode()).hexdigest()[:16]}"
    return f"{name}.json"


def solve_job(job: Job) -> str:
    """One wave, as the text of its file. This runs in a worker; only text travels."""
    return solve(digits=job[1], **job[0]).as_text()


def _not_ours(path: Path, what: str) -> FormatError:
    return FormatError(f"{str(path)!r} {what}; move it away, or sweep into another folder")


def _record(path: Path) -> saved.SavedWave | None:
    """The wave in a file; None if there is no file, or only the remains of a saved wave."""
    if not path.exists():
        return None
    try:
        return saved.read(path)
    except saved.LaterVersionError:
        raise
    except FormatError:
        if not saved.is_remains(read_bytes(path)):
            raise _not_ours(path, "is not a saved wave") from None
        return None


def _is_done(path: Path, job: Job) -> bool:
    """Whether a sound file holds this wave. A sound file at other digits is never overwritten."""
    record = _record(path)
    if record and (record.summary.get("digits"), record.selection) != (job[1], job[0]):
        raise _not_ours(path, "holds another wave or other digits")
    return record is not None


def _columns(names: Collection[str]) -> list[str]:
    """The summary's columns, for waves that have these scalars."""
    if "circulation" in names:
        return SOLITARY_COLUMNS
    sizes, water = ([name for name in group if name in names] for group in (SIZES, WATER_KINDS))
    return [*sizes, *SCALAR_KINDS, *water, *["branch"] * ("depth" not in names), "file"]


def _cells(path: Path, printed: dict[str, Any], columns: Collection[str]) -> dict[str, Any]:
    """A saved wave's row. Among waves over a bed, one in deep water needs more than it prints."""
    more = [name for name in WATER_KINDS if name in columns and name not in printed]
    values = load(path).values if more else {}
    texts = {n: significant(values[n], printed["digits"]) if n in values else "inf" for n in more}
    return {**printed, **texts, "file": path.name}


def _check_summary(path: Path, solitary: bool) -> None:
    """Refuse to replace a summary, unless a sweep of this kind wrote it and it is unchanged."""
    if not path.exists():
        return

    def as_written(row: dict[str, str]) -> bool:
        name = row["file"] or ""
        if not (name.startswith(SELECTORS) and name.endswith(".json") and Path(name).name == name):
            return False
        if (record := _record(path.with_name(name))) is None:
            return True
        cells = _cells(path.with_name(name), record.summary, row)
        return all(str(cells.get(k, "")) == v for k, v in row.items())

    table = summary.rows_in(read_bytes(path).decode(errors="replace"))
    if table is None or table[0] != _columns(table[0]) or not all(map(as_written, table[1])):
        raise _not_ours(path, "is not a summary as a sweep wrote it")
    if table[1] and solitary != (table[0] == SOLITARY_COLUMNS):
        raise _not_ours(path, f"is a summary of {'periodic' if solitary else 'solitary'} waves")


def _summary(paths: list[Path]) -> str:
    printed = {path: saved.read(path).summary for path in paths}
    columns = _columns(set().union(*printed.values()))
    return summary.dumps(columns, [_cells(path, printed[path], columns) for path in paths])


def _jobs(options: dict[str, Any], digits: int) -> tuple[dict[str, Job], dict[str, str]]:
    """The waves by file name, and those that are refused. If all are, that is bad input."""
    given = {name: value for name, value in options.items() if value is not None}
    names = [name for name in SELECTORS if name in given]
    if len(names) != 1:
        raise InputError(
            f"a sweep needs exactly one of {', '.join(map(option, SELECTORS))}; give one"
        )
    lists = {n: _values(given[n], n) for n in (*names, *VARIABLES) if n in given}
    varied, *others = [name for name, values in lists.items() if len(values) != 1] or names
    if others:
        raise InputError(
            f"{option(varied)} and {option(others[0])} both vary; give one value for all but one"
        )
    given.update({name: values[0] for name, values in lists.items() if name != varied})
    jobs, refused = {}, {}
    for value in lists[varied]:
        try:
            check_fits(chosen := select(**{**given, varied: value}), digits)
            jobs[_file_name(chosen.options())] = chosen.options(), digits
        except InputError as error:
            refused[arguments({varied: value})] = error
    if not jobs:
        raise next(iter(refused.values()), InputError("the list of waves is empty; give some"))
    return jobs, {wave: with_flags(str(error)) for wave, error in refused.items()}


@isolated
def sweep(
    folder: PathLike,
    *,
    digits: int = DEFAULT_DIGITS,
    jobs: int | None = None,
    scheduler: str | None = None,
    **options: Sequence[Any] | Any,
) -> Sweep:
    """Solve many waves into a folder: a saved wave each, and `summary.csv`.

    The options are those of `solve`. One of them, the selector or else `length`, `period` or
    `depth`, takes a list, or the text "a,b,c" or "first:last:count". Waves that are already in the
    folder are kept, so a second run resumes. A wave's file does not depend on where or in which
    order it was solved. A wave that fails is reported, and costs no others.

    Raises InputError, before any work, if the folder can't be written or if the sweep would
    replace a file that no sweep wrote, or mix solitary waves with periodic ones.
    """
    options = {name: list(v) if is_array(v) else v for name, v in options.items()}
    wanted, failed = _jobs(options, check_digits(digits))
    warn_if_rounded(options, digits)
    workers = all_cores() if jobs is None else whole_number(jobs, option("jobs"), 1, 1024)
    target = make_folder(folder)
    waiting = {name: job for name, job in wanted.items() if not _is_done(target / name, job)}
    _check_summary(target / SUMMARY, bool(options.get("solitary")))
    for name in (SUMMARY, *(name for name in waiting if (target / name).exists())):
        check_writable(target / name)
    remove_drafts(target, (SUMMARY, *wanted))
    if scheduler and waiting:
        outcomes = on_cluster(solve_job, waiting, scheduler)
    else:
        outcomes = locally(solve_job, waiting, workers)
    statuses, lost = [InputError.exit_status] * len(failed), set()
    with closing(outcomes):
        for count, (name, outcome) in enumerate(outcomes, 1):
            report(f"wave {count} of {len(waiting)}")
            if isinstance(outcome, Failure):
                failed[arguments(wanted[name][0])] = with_flags(outcome.reason)
                statuses.append(outcome.exit_status)
                lost.add(name)
            else:
                write_atomically(target / name, outcome)
    files = [target / name for name in wanted if name not in lost]
    write_atomically(target / SUMMARY, _summary(files))
    computed, reused = len(waiting) - len(lost), len(wanted) - len(waiting)
    return Sweep(files, computed, reused, failed, target / SUMMARY, min(statuses, default=0))
