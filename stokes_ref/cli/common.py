"""What the commands share: their result, and the wave that their options choose."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import stokes_ref as api

from ..formats.command import OPTIONS
from ..formats.files import check_not_input, check_writable, is_input
from ..numerics.text import check_digits
from ..solving import DEFAULT_DIGITS, given_wave
from ..wave.existence import check_fits, select
from ..wave.selection import Selection, refuse_depth, refuse_solitary
from ..wave.wave import Wave

TRIAL_DIGITS = 12
ON_THE_CUT = ("pade", "branch-point", "density", "singularities", "poles")  # commands and pictures


@dataclass
class Result:
    """JSON for stdout, the same as text if that is not the plain listing, and lines for stderr."""

    data: dict[str, Any]
    text: str | None = None
    status: int = 0
    notices: list[str] = field(default_factory=list)


def options_of(args: Namespace) -> dict[str, Any]:
    return {name: getattr(args, name) for name in (*OPTIONS, "wave") if hasattr(args, name)}


def given(args: Namespace, *names: str) -> dict[str, Any]:
    return {name: getattr(args, name) for name in names if getattr(args, name) is not None}


def wave_of(args: Namespace, check: Callable[[Wave], Any] | None = None, **settings: Any) -> Wave:
    """The wave of a command, once all that can be refused without it has been.

    `check` raises whatever needs a wave to be seen. If many digits are asked for, it is first
    given a wave of few.
    """
    check_digits(args.digits)
    if getattr(args, "output", None) is not None:
        check_writable(args.output)
        if args.command != "solve" or _would_lose_digits(args):
            check_not_input(args.output, args.wave)
    options = options_of(args)
    if options["wave"] is not None:
        options["wave"] = given_wave(options.pop("wave"), options)  # stdin can be read only once
    if args.command in ON_THE_CUT or getattr(args, "kind", None) in ON_THE_CUT:
        chosen = options["wave"].selection if args.wave else args
        refuse_depth(chosen.depth, "the cut", chosen.solitary)
    if args.command == "eval" and args.modes is not None:
        refuse_solitary((options["wave"] or args).solitary, "a Fourier series")
    if check and args.digits > DEFAULT_DIGITS:
        check_fits(options["wave"].selection if args.wave else _selected(options), args.digits)
        check(api.solve(digits=TRIAL_DIGITS, **options))
    return api.solve(digits=args.digits, **settings, **options)


def _selected(options: dict[str, Any]) -> Selection:
    return select(**{name: value for name, value in options.items() if name != "wave"})


def _would_lose_digits(args: Namespace) -> bool:
    """Whether `solve` is to save over its own input with fewer digits; with more, it refines it."""
    in_place = args.wave is not None and is_input(args.output, args.wave)
    return in_place and bool(args.digits < api.load(args.output).digits)
