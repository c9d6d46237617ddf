"""The entry point. An error is one line on stderr and an exit status, never a traceback."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Sequence

from ..errors import StokesError
from .arguments import parser, with_flags


def _run(argv: Sequence[str] | None) -> int:
    args = parser().parse_args(argv)
    from .commands import COMMANDS, shared_speed
    from .display import as_text, showing_progress

    with showing_progress():
        result = COMMANDS[args.command](args)
    for notice in (*shared_speed(args), *result.notices):
        print(f"stokes-ref: {with_flags(notice)}", file=sys.stderr)
    print(
        json.dumps(result.data, indent=1) if args.json else result.text or as_text(result.data),
        flush=True,
    )
    return result.status


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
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
    print(f"stokes-ref: {with_flags(message)}", file=sys.stderr)
    return status
