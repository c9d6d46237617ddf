"""Hold solitary waves against the known values, in all their digits: python -m validation.solitary.

It takes some minutes, most of them for the wave of 100 digits.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from stokes_ref import solve
from stokes_ref.numerics.text import parse, scientific

KNOWN = Path(__file__).parent.parent / "tests" / "data" / "solitary-values.json"
SPARE = 4  # digits that settle the rounding of a known value


def _digits(text: str) -> int:
    return len(text.partition("e")[0]) - 1


def _pairs(height: str, known: dict[str, Any]) -> Iterator[tuple[str, Any, str]]:
    count = _digits(known["speed"]) + SPARE
    wave = solve(solitary=True, height=height, depth=1, gravity=1, digits=count)
    yield from ((n, wave.values[n], text) for n, text in known.items() if isinstance(text, str))
    for x, text in known.get("surface", {}).items():
        yield f"elevation at {x}", wave.field().elevation(parse(x)), text
    for row in known.get("flow", []):
        point = wave.point(row["x"], row["y"])
        for name, value in zip(("u", "v", "pressure"), (*point.velocity, point.pressure)):
            is_zero = abs(value) * 10**count < 1
            yield f"{name} at {row['x']}, {row['y']}", 0 if is_zero else value, row[name]


def main() -> int:
    """Print each value that differs, and return 1 if any does."""
    known, misses = json.loads(KNOWN.read_text()), 0
    steep = {known["steep"]["height"]: {"speed": known["steep"]["speed"]}}
    for height, values in {**known["waves"], **steep}.items():
        pairs = list(_pairs(height, values))
        for name, value, text in pairs:
            ours = scientific(value, _digits(text)) if value else "0"
            if parse(ours) != parse(text):
                misses += 1
                print(f"H/d = {height}: {name} is {ours}, and not {text}")
        print(
            f"H/d = {height}: {len(pairs)} values of {_digits(values['speed'])} digits", flush=True
        )
    return int(bool(misses))


if __name__ == "__main__":
    sys.exit(main())
