"""The usual mix-ups of the number that chooses a wave."""

from __future__ import annotations

from collections.abc import Iterator

import gmpy2
from gmpy2 import mpq

from ..numerics.precision import precision


def confusions(name: str, value: mpq) -> Iterator[tuple[str, str, str, mpq]]:
    """What else a number that chooses a wave may have meant: cause, text, selector and value."""
    if name in ("steepness", "ka", "height"):
        yield "amplitude", "the height H was taken for the amplitude H/2", name, 2 * value
        yield "amplitude", "the amplitude H/2 was taken for the height H", name, value / 2
    if name == "steepness":
        yield "ka-for-steepness", "the steepness given is kH/2, not H/λ", "ka", value
        yield "ka-for-steepness", "the steepness given is kH, not H/λ or kH/2", "ka", value / 2
    if name == "ka":
        yield (
            "ka-for-steepness",
            "the number given as kH/2 is the steepness H/λ",
            "steepness",
            value,
        )
    if name == "speed" and value > 0:
        with precision(4 * value.denominator.bit_length() + 1024):  # past any digits that are tried
            yield (
                "speed-squared",
                "the speed given is c² (the speed squared), not c",
                name,
                mpq(gmpy2.sqrt(value)),
            )
        yield "speed-squared", "the speed c was taken for c² (the speed squared)", name, value**2
