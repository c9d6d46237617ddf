"""Branches of the speed: the stretches between its extrema, on which c is monotone."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import gmpy2
from gmpy2 import mpfr, mpq

from ...errors import AccuracyError
from ...numerics.precision import ROUNDING_BITS, bits_for, log2, pi, precision, smallness
from ...numerics.text import parse
from ..bounds import BOUND_BITS
from ..continuation import Walker
from ..equation import State
from ..extrapolation import oscillation_frequency
from ..water import Water
from .landmarks import CREST_SPEED_DIGITS, SPEED_DIGITS, SPEED_EXTREMA
from .turning import rate, turning_point

BRANCHES = len(SPEED_EXTREMA)
KNOWN_BITS = bits_for(CREST_SPEED_DIGITS - 2)  # less the digits that rounding may have touched
TELLING_BITS = 40  # to which the gap between a speed and an extremum must be known


def _end(water: Water, n: int, speed: mpq) -> tuple[mpq, mpq]:
    """Q and c at the n-th extremum, with digits enough to tell `speed` from it; 0 is flat."""
    if n == 0:
        return mpq(1), mpq(1)
    q, c = map(parse, SPEED_EXTREMA[n - 1])
    q_bits, c_bits, walker = KNOWN_BITS, bits_for(SPEED_DIGITS - 2), Walker(water)
    for _ in range(12):
        gap = -log2(c - speed)
        if gap + TELLING_BITS < min(c_bits, 2 * q_bits - 3 * log2(q)):
            return q, c
        known, q_bits = q_bits, 2 * q_bits
        with precision(q_bits + BOUND_BITS):
            state = turning_point(walker, "speed", mpfr(q * q), known, q_bits)
            q, c = mpq(gmpy2.sqrt(state.crest_speed_squared)), mpq(gmpy2.sqrt(state.B))
        c_bits = q_bits + 3 * smallness(q) - ROUNDING_BITS
    raise AccuracyError("the speed can't be told from an extremum of c; give it with fewer digits")


@dataclass(frozen=True)
class Branch:
    """The n-th branch, as seen from a given speed."""

    water: Water
    number: int
    speed: mpq

    @cached_property
    def ends(self) -> tuple[tuple[mpq, mpq], tuple[mpq, mpq]]:
        """(Q, c) at the gentle end and at the steep end."""
        gentle, steep = (_end(self.water, n, self.speed) for n in (self.number - 1, self.number))
        return gentle, steep

    def has_wave(self) -> bool:
        """Whether the speed lies strictly between the ends."""
        (_, gentle), (_, steep) = self.ends
        return bool(min(gentle, steep) < self.speed < max(gentle, steep))

    def phase(self, speed: mpfr) -> mpfr:
        """An angle that runs from 0 to π along the branch, near linear in Q even at the ends."""
        (_, gentle), (_, steep) = self.ends
        return gmpy2.acos(max(-1, min(1, mpfr((gentle + steep - 2 * speed) / (steep - gentle)))))


def branches_with(water: Water, speed: mpq) -> list[int]:
    """The branches that hold a wave of this speed. Each lies within the span of the one before."""
    numbers = []
    for number in range(1, BRANCHES + 1):
        if not Branch(water, number, speed).has_wave():
            break
        numbers.append(number)
    return numbers


def _extreme_crest_speeds(past: mpfr) -> Iterator[mpfr]:
    """Q at each extremum of c, down to one that is well under `past`.

    After those that are stored, each is half a turn of cos(ω ln Q) from the last. The error of
    that is of the order of Q^2.4, which is under the last digit that is stored.
    """
    for text, _ in SPEED_EXTREMA:
        yield (q := mpfr(parse(text)))
    ratio = gmpy2.exp(-pi() / oscillation_frequency())
    while q > past / 2:
        yield (q := q * ratio)


def branch_of(state: State, accuracy: int) -> int:
    """The branch on which a wave lies. Beside an extremum the sign of dc/dQ decides."""
    with precision(2 * KNOWN_BITS):
        q = gmpy2.sqrt(state.crest_speed_squared)
        excesses = enumerate((q / extreme - 1 for extreme in _extreme_crest_speeds(q)), 1)
        doubt = mpfr(2) ** (ROUNDING_BITS - KNOWN_BITS)
        number, excess = next((n, excess) for n, excess in excesses if excess > -doubt)
        if excess >= doubt:
            return number
        rising = rate(state, "speed", accuracy) < 0
        return number if rising == bool(number % 2) else number + 1
