"""The hints of a certificate. A poor one fails the proof, and none can make a false one pass."""

from __future__ import annotations

import gmpy2
from gmpy2 import mpfr, mpz

from ..errors import AccuracyError
from ..numerics.fft import cosine_series, grid_values, power_of_two
from ..numerics.linear import inverse
from ..numerics.precision import ceiling, from_fixed, log2, precision, to_fixed
from ..numerics.series import Series
from . import checker

ROOT_BITS = 26  # of a reciprocal root at its smallest


def fast(f: checker.ExactSeries) -> Series:
    """A series of the checker's as one of the solver's."""
    return Series(list(map(mpz, f.terms)), f.bits)


def plain(f: Series) -> checker.ExactSeries:
    """The inverse of `fast`."""
    return checker.ExactSeries(list(map(int, f.terms)), f.bits)


def reciprocal_root(f: checker.ExactSeries, p: int, tolerance: float) -> checker.ExactSeries:
    """A short series g with ‖g²f − 1‖_p under the tolerance, for a positive f."""
    given = fast(f)
    with precision(f.bits + 64):
        values = grid_values(given, power_of_two(2 * len(given) + 8))
        if not min(values) > 0:
            raise AccuracyError("the wave does not fall from crest to trough; please report it")
        bits = ROOT_BITS + max(0, ceiling(log2(max(values)) / 2))
        whole, modes = cosine_series([gmpy2.rec_sqrt(v) for v in values], bits), 1
        while modes <= len(whole):
            g = whole.resized(modes)
            defect = plain(given * g * g - Series([mpz(1)], 0))
            if defect.norm(p) < tolerance:
                return plain(g)
            modes += 1 + modes // 10
    raise AccuracyError("no hint for the wave's shape was found; please report this wave")


def block_inverse(
    columns: list[tuple[object, checker.ExactSeries]], bits: int
) -> checker.ExactSeries:
    """X, row after row, from the first columns of B. It has `bits` after the point."""
    size = len(columns)
    with precision(3 * bits):
        block = [
            [mpfr(change), *(from_fixed(t, f.bits) for t in fast(f).resized(size - 1).terms)]
            for change, f in columns
        ]
        rows = inverse([list(row) for row in zip(*block)])
        return checker.ExactSeries([int(to_fixed(x, bits)) for row in rows for x in row], bits)
