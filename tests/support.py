"""What the tests share: waves that are solved once, and the independent values."""

import json
import shlex
import subprocess
import sys
from functools import cache
from pathlib import Path

import mpmath

import stokes_ref

DATA = Path(__file__).parent / "data"
INDEPENDENT = json.loads((DATA / "independent-values.json").read_text())
PAPER_WAVES = {
    "speed 1.005": {"speed": "1.005"},
    "speed 1.051": {"speed": "1.051"},
    "speed 1.0929": {"speed": "1.0929"},
    "speed 1.0922851405 branch 4": {"speed": "1.0922851405", "branch": 4},
}
STEEPEST = PAPER_WAVES["speed 1.0922851405 branch 4"]

mp = mpmath.MPContext()
mp.dps = 450

solved = cache(stokes_ref.solve)


def number(x):
    if hasattr(x, "as_mantissa_exp"):
        mantissa, exponent = x.as_mantissa_exp()
        return mp.ldexp(int(mantissa), int(exponent))
    return mp.convert(x)


def digits(value, expected, scale=None):
    """How many digits two numbers share, relative to `scale` or to the second."""
    gap = abs(number(value) - number(expected))
    return float(-mp.log10(gap / abs(number(expected if scale is None else scale)) + mp.eps))


def assert_last_digit(text, expected):
    """The promise: a printed number is right to one unit in its last place."""
    mantissa, _, exponent = text.lower().partition("e")
    place = int(exponent or 0) - len(mantissa.partition(".")[2])
    assert abs(mp.mpf(text) - number(expected)) <= mp.mpf(10) ** place, (text, expected)


def write_rows(path, header, rows, shown=30):
    lines = [
        ",".join(
            v if isinstance(v, str) else mp.nstr(number(v), shown, strip_zeros=False) for v in row
        )
        for row in rows
    ]
    path.write_text("\n".join([header, *lines]) + "\n", encoding="utf-8")
    return path


def shell(line, **settings):
    """Run a line of sh in a new process. `stokes-ref` in it is this Python's."""
    line = line.replace("stokes-ref", f"{shlex.quote(sys.executable)} -m stokes_ref")
    return subprocess.run(line, shell=True, capture_output=True, text=True, timeout=200, **settings)
