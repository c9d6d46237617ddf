"""The entry point. An error is one line on stderr and an exit status, never a traceback."""

from __future__ import annotations

import gc
import json
import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from ..errors import StokesError
from ..formats.command import with_flags
from .arguments import parser

OBJECTS_A_COLLECTION = 50_000  # Python's default collects dozens of times during the imports


def _tell(message: str) -> None:
    from ..numerics.text import printable

    with suppress(OSError):  # a broken stderr must cost neither the output nor the status
        print(f"stokes-ref: {printable(with_flags(message))}", file=sys.stderr, flush=True)


def _prepare_streams() -> None:
    """Give a closed stream somewhere to go, so that no file that is opened takes its place."""
    for descriptor, name in enumerate(("stdin", "stdout", "stderr")):
        if getattr(sys, name) is None:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
                os.set_inheritable(descriptor, True)
            if descriptor:
                setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")


def _run(argv: Sequence[str] | None) -> int:
    words = sys.argv[1:] if argv is None else list(argv)
    args = parser(*words[:1]).parse_args(words)
    from ..numerics.isolation import isolated
    from .commands import COMMANDS, shared_speed
    from .display import as_text, showing_progress

    with showing_progress():
        result = isolated(COMMANDS[args.command])(args)
    for notice in (*isolated(shared_speed)(args), *result.notices):
        _tell(notice)
    print(
        json.dumps(result.data, indent=1) if args.json else result.text or as_text(result.data),
        flush=True,
    )
    return result.status


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    _prepare_streams()
    try:
        return _run(argv)
    except StokesError as error:
        message, status = str(error), error.exit_status
    except MemoryError:
        message, status = "out of memory; ask for fewer digits or rows", 3
    except KeyboardInterrupt:
        message, status = "interrupted", 130
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        message, status = f"{error}; check the disk and the paths", 2
    _tell(message)
    return status


def process() -> int:
    """`main`, for a process that does nothing else, and so needs few garbage collections."""
    gc.set_threshold(OBJECTS_A_COLLECTION)
    status = main()
    gc.freeze()  # spares the collection at exit
    return status
