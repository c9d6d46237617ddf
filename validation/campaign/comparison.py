"""A printed result, held against the same command at more digits on other maps."""

from __future__ import annotations

import contextlib
import io
import json
import re
from collections.abc import Iterator
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from typing import Any
from unittest import mock

from gmpy2 import mpq

from stokes_ref.cli.main import main as command_line
from stokes_ref.solver.deep.slitmap import SlitMap
from stokes_ref.solver.finite.stripmap import StripMap

MORE_DIGITS = 12
NOT_RESULTS = {"evidence", "digits", "method", "grid", "engine", "command", "conventions", "beta"}
NUMBER = re.compile(r"-?\d+\.?\d*(e[+-]\d+)?")
WIDE = Context(prec=30, Emin=MIN_EMIN, Emax=MAX_EMAX)  # a deep velocity may be 1e-200000000


def run(words: str, expected: int = 0) -> dict[str, Any]:
    """A command's JSON. Any exit status but the expected one is a fault."""
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = command_line([*words.split(), "--json"])
    assert status == expected, f"status {status}: {err.getvalue().strip() or out.getvalue()}"
    return dict(json.loads(out.getvalue() or "{}"))


@contextlib.contextmanager
def other_maps() -> Iterator[None]:
    """While this holds, every slit starts at three fifths of its usual height."""
    deep, strip, lower = SlitMap.for_crest_speed, StripMap.for_slit, mpq(3, 5)
    with (
        mock.patch.object(
            SlitMap, "for_crest_speed", lambda q2, shrink=1: deep(q2, shrink * lower)
        ),
        mock.patch.object(StripMap, "for_slit", lambda v, D: strip(v * lower, D)),
    ):
        yield


def compare(printed: Any, finer: Any, where: str = "") -> int:
    """Check every printed number to one unit in its last place. Returns how many there were.

    A bare 0 stands for a value below the last known place. The finer run, which knows
    MORE_DIGITS more places, must then show no more than those.
    """
    if isinstance(printed, dict):
        results = {key: value for key, value in printed.items() if key not in NOT_RESULTS}
        return sum(compare(value, finer[key], f"{where}/{key}") for key, value in results.items())
    if isinstance(printed, list):
        return sum(compare(a, b, where) for a, b in zip(printed, finer, strict=True))
    fault = f"{where}: {printed} against {finer}"
    if not (isinstance(printed, str) and NUMBER.fullmatch(printed)):
        assert printed == finer, fault
        return 0
    number, true = Decimal(printed), Decimal(finer)
    if number:
        unit = Decimal((0, (1,), number.as_tuple().exponent))
        assert WIDE.abs(WIDE.subtract(number, true)) <= unit, fault
    else:
        assert len(true.as_tuple().digits) <= MORE_DIGITS + 1, fault
    return 1


def twice(words: str, digits: int, first: str = "") -> int:
    """Run a command and check it. The options `first` go to the first run only."""
    return again(run(f"{words} {first} --digits {digits}"), words, digits, "--method" in first)


def again(printed: dict[str, Any], words: str, digits: int, is_a_fit: bool = False) -> int:
    """Check what a command printed. Only a fit may give fewer digits than were asked for."""
    assert is_a_fit or printed["digits"] == digits, "other digits than were asked for"
    with other_maps():
        return compare(printed, run(f"{words} --digits {digits + MORE_DIGITS}"))
