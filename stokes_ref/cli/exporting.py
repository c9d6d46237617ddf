"""The command `export`."""

from __future__ import annotations

from argparse import Namespace

from ..errors import InputError
from ..numerics.text import printable
from .common import Result, options_of


def export(args: Namespace) -> Result:
    from ..exports.export import write_export

    options = options_of(args)
    if args.saved is not None:
        if args.wave is not None:
            raise InputError("WAVE and --wave each choose a wave; give only one")
        options["wave"] = args.saved
    done = write_export(args.output, args.format, args.modes, options)
    lines = [(name, getattr(done, name)) for name in ("file", "format", "modes", "digits")]
    lines += [("note", note) for note in done.notes]
    text = "\n".join(printable(f"{label:8}{value}") for label, value in lines)
    return Result(done.as_dict(), text, notices=[f"warning: {done.warning}"] * bool(done.warning))
