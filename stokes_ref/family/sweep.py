"""Sweeps: many waves, on all cores or on a Dask cluster, each saved as it finishes."""

from __future__ import annotations

import csv
import hashlib
import io
import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import FormatError, InputError, StokesError, option
from ..formats import saved
from ..formats.command import SELECTORS, arguments
from ..formats.files import PathLike, make_folder, write_atomically
from ..numerics.text import (
    check_digits,
    exact_parameter,
    exact_text,
    is_array,
    shorten,
    whole_number,
)
from ..pickling import pickled_by_name
from ..progress import report
from ..solving import DEFAULT_DIGITS, solve
from ..wave.selection import select
from ..wave.units import SCALAR_KINDS

MAX_WAVES = 100_000
CONNECT_SECONDS = 10
Job = tuple[dict[str, Any], int]  # the options of `solve`, and the digits
Outcome = tuple[str | None, str | None]  # a saved wave's text, or why there is none


@pickled_by_name
@dataclass(frozen=True)
class Sweep:
    """What a sweep did. `failed` maps each wave that has no file to the reason."""

    files: list[Path]
    computed: int
    reused: int
    failed: dict[str, str]
    summary: Path
    exit_status: int  # 0 if no wave failed, 2 if one was refused, else 3

    def as_dict(self) -> dict[str, Any]:
        """What `stokes-ref sweep --json` prints."""
        failed = [{"wave": wave, "error": error} for wave, error in self.failed.items()]
        counts = {"computed": self.computed, "reused": self.reused, "failed": failed}
        return {"files": list(map(str, self.files)), **counts, "summary": str(self.summary)}


def _values(given: Any, name: str) -> list[str]:
    """Numbers, lists ``a,b,c`` and ranges ``first:last:count``, as exact text without repeats."""
    values = []
    for item in given if is_array(given) else [given]:
        for part in item.split(",") if isinstance(item, str) else [item]:
            if not (isinstance(part, str) and ":" in part):
                values.append(exact_parameter(part, name))
                continue
            first, last, *rest = (exact_parameter(p, name) for p in part.split(":"))
            if (
                len(rest) != 1
                or rest[0].denominator != 1
                or not 2 <= rest[0] <= MAX_WAVES - len(values)
            ):
                raise InputError(
                    f"{shorten(part)} is no range; write FIRST:LAST:COUNT, COUNT ≤ {MAX_WAVES}"
                )
            values += [first + (last - first) * j / (rest[0] - 1) for j in range(int(rest[0]))]
    return list(dict.fromkeys(map(exact_text, values)))


def _file_name(options: dict[str, Any]) -> str:
    name = "-".join(f"{key}-{value}" for key, value in options.items()).replace("/", "_over_")
    if len(name) > 100:
        name = f"{name[:80]}-{hashlib.sha256(name.encode()).hexdigest()[:16]}"
    return f"{name}.json"


def solve_job(job: Job) -> Outcome:
    """One wave, as the text of its file. This runs in a worker; only text travels."""
    try:
        return solve(digits=job[1], **job[0]).as_text(), None
    except (StokesError, MemoryError) as error:
        return None, str(error) or "out of memory"


def _serve_parent() -> None:
    """In a worker: leave Ctrl-C to the parent, and end when the parent does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _in_pool(jobs: dict[str, Job], workers: int) -> Iterator[tuple[str, Outcome | None]]:
    """Each job's outcome as it comes; None for those that a dead worker took with it."""
    before = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(workers, initializer=_serve_parent)
    try:
        futures = {pool.submit(solve_job, job): name for name, job in jobs.items()}
        for future in as_completed(futures):
            yield (
                futures[future],
                None if isinstance(future.exception(), BrokenProcessPool) else future.result(),
            )
    except BaseException:
        for worker in set(multiprocessing.active_children()) - before:
            worker.kill()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _locally(jobs: dict[str, Job], workers: int) -> Iterator[tuple[str, Outcome]]:
    """If a worker dies, the pool starts again; if one dies again, each wave gets its own."""
    if workers == 1:
        yield from ((name, solve_job(job)) for name, job in jobs.items())
        return
    waiting = dict(jobs)
    for attempt in range(3):
        for batch in (
            [dict(waiting)] if attempt < 2 else [{name: job} for name, job in waiting.items()]
        ):
            for name, outcome in _in_pool(batch, min(workers, len(batch))) if batch else ():
                if outcome is not None:
                    del waiting[name]
                    yield name, outcome
    yield from ((name, (None, "its worker died; it may need more memory")) for name in waiting)


def _on_cluster(jobs: dict[str, Job], address: str) -> Iterator[tuple[str, Outcome]]:
    """Dask runs a lost worker's waves again elsewhere."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            "`scheduler` needs Dask; install this package with its extra [cluster]"
        ) from None
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"no Dask scheduler answers at {shorten(address)}; check the address"
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=6 * CONNECT_SECONDS)
        except distributed.TimeoutError:
            raise InputError("the Dask cluster has no workers; start some") from None
        futures = {client.submit(solve_job, job, pure=False): name for name, job in jobs.items()}
        for future in distributed.as_completed(futures, loop=client.loop):
            try:
                outcome = future.result()
            except Exception as error:  # whatever befell it on the cluster costs only this wave
                outcome = (
                    None,
                    f"it failed on the cluster ({type(error).__name__}); run the sweep again",
                )
            yield futures[future], outcome


def _is_done(path: Path, job: Job) -> bool:
    """Whether a sound file holds this wave. A sound file at other digits is never overwritten."""
    try:
        record = saved.read(path)
    except saved.LaterVersionError:
        raise
    except InputError:
        return False
    if record.summary["digits"] != job[1] or record.selection != select(**job[0]).options():
        raise FormatError(
            f"{str(path)!r} holds another wave or other digits; sweep into another folder"
        )
    return True


def _summary(paths: list[Path]) -> str:
    rows = [{"file": path.name, **saved.read(path).summary} for path in paths]
    sizes = [name for name in ("height", "length", "period", "gravity") if rows and name in rows[0]]
    text = io.StringIO()
    writer = csv.DictWriter(
        text, [*sizes, *SCALAR_KINDS, "branch", "file"], extrasaction="ignore", lineterminator="\n"
    )
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def _jobs(options: dict[str, Any], digits: int) -> tuple[dict[str, Job], dict[str, str]]:
    """The waves by file name, and those that are refused. If all are, that is bad input."""
    given = {name: value for name, value in options.items() if value is not None}
    names = [name for name in SELECTORS if name in given]
    if len(names) != 1:
        raise InputError(
            f"a sweep runs over exactly one of {', '.join(map(option, SELECTORS))}; give one"
        )
    jobs, refused = {}, {}
    for value in _values(given[names[0]], option(names[0])):
        try:
            chosen = select(**{**given, names[0]: value}).options()
            jobs[_file_name(chosen)] = chosen, digits
        except InputError as error:
            refused[arguments({names[0]: value})] = str(error)
    if not jobs:
        raise InputError(next(iter(refused.values()), "the list of waves is empty; give some"))
    return jobs, refused


def sweep(
    folder: PathLike,
    *,
    digits: int = DEFAULT_DIGITS,
    jobs: int | None = None,
    scheduler: str | None = None,
    **options: Sequence[Any] | Any,
) -> Sweep:
    """Solve many waves into a folder: a saved wave each, and `summary.csv`.

    One selector of `solve` takes a list, or the text "a,b,c" or "first:last:count". Waves that
    are already in the folder are kept, so a second run resumes. A wave's file does not depend on
    where or in which order it was solved. A wave that fails is reported, and costs no others.
    """
    wanted, failed = _jobs(options, check_digits(digits))
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    workers = cores if jobs is None else whole_number(jobs, "`jobs`", 1, 1024)
    target = make_folder(folder)
    for draft in target.glob(".*.draft"):  # left by a run that was killed outright
        draft.unlink(missing_ok=True)
    waiting = {name: job for name, job in wanted.items() if not _is_done(target / name, job)}
    outcomes = (
        _on_cluster(waiting, scheduler) if scheduler and waiting else _locally(waiting, workers)
    )
    lost = set()
    for count, (name, (text, error)) in enumerate(outcomes, 1):
        report(f"wave {count} of {len(waiting)}")
        if text is None:
            failed[select(**wanted[name][0]).arguments()] = error or ""
            lost.add(name)
        else:
            write_atomically(target / name, text)
    files = [target / name for name in wanted if name not in lost]
    write_atomically(target / "summary.csv", _summary(files))
    status = 2 if len(failed) > len(lost) else 3 if lost else 0
    return Sweep(
        files,
        len(waiting) - len(lost),
        len(wanted) - len(waiting),
        failed,
        target / "summary.csv",
        status,
    )
