"""Calling one function on many arguments, in other processes or on a Dask cluster.

A local worker is a new Python that imports this package and nothing of the user's script. So the
script needs no main guard, and the number of workers is not limited, on any platform.
"""

from __future__ import annotations

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from asyncio import CancelledError
from collections.abc import Callable, Generator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ..errors import InputError, StokesError, option
from ..numerics.text import shorten

ATTEMPTS = 3  # a call whose worker dies so many times is given up
CONNECT_SECONDS = 10
FIRST_WORKER_SECONDS = 60  # the wait for a cluster's first worker
NO_WORKER_SECONDS = 20  # the wait for another after the last is lost
_START = (
    "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); "
    f"sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
)


@dataclass(frozen=True)
class Failure:
    """Why a call has no result."""

    reason: str
    exit_status: int = 3


Outcomes = Generator[tuple[str, Any], None, None]  # each call's name, with its result or Failure


def all_cores() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def attempt(function: Callable[[Any], Any], argument: Any) -> Any:
    """The function's result, or the Failure that it reports."""
    try:
        return function(argument)
    except StokesError as error:
        return Failure(str(error), error.exit_status)
    except MemoryError:
        return Failure("out of memory; ask for fewer digits")


def serve() -> None:
    """A worker's life: answer each call on stdin. It ends at once when its parent does."""
    calls: queue.SimpleQueue[tuple[Any, Any]] = queue.SimpleQueue()
    answers, sys.stdout = sys.stdout.buffer, sys.stderr

    def listen() -> None:
        with suppress(EOFError, pickle.UnpicklingError), open(0, "rb") as requests:
            for call in iter(lambda: pickle.load(requests), None):
                calls.put(call)
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    for function, argument in iter(calls.get, None):
        pickle.dump(attempt(function, argument), answers)
        answers.flush()


class _Worker:
    """One process, which is started again when it dies."""

    def __init__(self) -> None:
        self._process: Any = None
        self._lock, self._stopped = threading.Lock(), False

    def call(self, function: Callable[[Any], Any], argument: Any) -> Any:
        ending = "it was stopped"
        for _ in range(ATTEMPTS):
            try:
                with self._lock:
                    if self._stopped:
                        break
                    self._process = self._process or subprocess.Popen(
                        [sys.executable, "-c", _START, *map(str, sys.path)],
                        stdin=subprocess.PIPE,
                        stdout=subprocess.PIPE,
                    )
                    process: Any = self._process
            except OSError as error:
                return Failure(f"no worker could start ({error}); set {option('jobs')} lower")
            try:
                pickle.dump((function, argument), process.stdin)
                process.stdin.flush()
                return pickle.load(process.stdout)
            except (EOFError, OSError, ValueError, pickle.UnpicklingError):
                ending = _ending(self._end())
        return Failure(f"its worker died: {ending}")

    def _end(self) -> int | None:
        with self._lock:
            process, self._process = self._process, None
        if process is None:
            return None
        with suppress(OSError):
            process.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            process.wait(timeout=1)
        process.kill()
        process.stdout.close()
        return int(process.wait())

    def stop(self) -> None:
        self._stopped = True
        self._end()


def _ending(status: int | None) -> str:
    if status in (-signal.SIGABRT, -getattr(signal, "SIGKILL", signal.SIGABRT)):
        return "it was killed, as when memory runs out; ask for fewer digits or jobs"
    return f"its exit status was {status}; set {option('jobs')} to 1 to see the cause"


def locally(function: Callable[[Any], Any], calls: dict[str, Any], workers: int) -> Outcomes:
    """Each call's outcome as it comes. With one worker, the calls are made in this process."""
    if workers == 1:
        yield from ((name, attempt(function, argument)) for name, argument in calls.items())
        return
    waiting: queue.SimpleQueue[tuple[str, Any] | None] = queue.SimpleQueue()
    done: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
    pool = [_Worker() for _ in range(min(workers, len(calls)))]
    for call in (*calls.items(), *[None] * len(pool)):
        waiting.put(call)

    def drive(worker: _Worker) -> None:
        for name, argument in iter(waiting.get, None):
            outcome: Any = Failure("its worker's answer could not be read; please report it")
            try:
                outcome = worker.call(function, argument)
            finally:
                done.put((name, outcome))

    try:
        for worker in pool:
            threading.Thread(target=drive, args=(worker,), daemon=True).start()
        yield from (done.get() for _ in calls)
    finally:
        for worker in pool:
            worker.stop()


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError(
            f"{option('scheduler')} needs Dask; install this package with its extra [cluster]"
        ) from None
    try:
        return distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"no Dask scheduler answers at {shorten(address)}; check the address"
        ) from None


def _has_workers(client: Any) -> bool:
    try:
        return bool(client.status == "running" and client.nthreads())
    except Exception:  # a scheduler that does not answer has none to offer
        return False


def on_cluster(function: Callable[[Any], Any], calls: dict[str, Any], address: str) -> Outcomes:
    """As `locally`. Dask makes a lost worker's calls again elsewhere, while it has workers."""
    with _connect(address) as client:
        done: queue.SimpleQueue[Any] = queue.SimpleQueue()
        waiting = {client.submit(attempt, function, a, pure=False): n for n, a in calls.items()}
        for future in waiting:
            future.add_done_callback(done.put)
        deadline, had_workers = time.monotonic() + FIRST_WORKER_SECONDS, False
        while waiting and time.monotonic() < deadline:
            with suppress(queue.Empty):
                future = done.get(timeout=1)
                yield waiting.pop(future), _outcome(future)
            if not done.empty() or _has_workers(client):
                deadline, had_workers = time.monotonic() + NO_WORKER_SECONDS, True
        if len(waiting) == len(calls) and not had_workers:
            raise InputError("the Dask cluster has no workers; start some")
        lost = Failure("the Dask cluster has lost its last worker; start one, and sweep again")
        yield from ((name, lost) for name in waiting.values())


def _outcome(future: Any) -> Any:
    try:
        return future.result(timeout=NO_WORKER_SECONDS)
    except (Exception, CancelledError) as error:  # whatever befell it costs only this call
        return Failure(f"it failed on the cluster ({type(error).__name__}); run the sweep again")
