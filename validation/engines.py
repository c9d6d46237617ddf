"""The mpmath engine on the paper's two lower waves, and on the cut.

`solve` starts from nothing on mpmath; the fast engine only sizes the work and recomputes the wave.
The commands on the cut are given that wave, and run our refinements of the paper's methods on
mpmath. Where one needs many more digits of the wave, the fast solver supplies a guess that mpmath
confirms, and its `wave_source` says so. Times are CPU times.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Generator, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

from gmpy2 import mpq

from stokes_ref import Wave, branch_point, density, pade, prove, singularities
from stokes_ref.cut.density import densities
from stokes_ref.wave.units import SCALAR_KINDS

from .claims import (
    PaperClaim,
    Run,
    agreement,
    listed,
    mp,
    number,
    ours,
    shared_digits,
    solve,
    verdicts,
)

SPARE_DIGITS = 20  # of the fast engine's wave, so that its own error does not count


def _timed(function: Callable[..., Any], *arguments: Any, **keywords: Any) -> tuple[Any, float]:
    start = time.process_time()
    return function(*arguments, **keywords, engine="mpmath"), time.process_time() - start


def is_enclosed(printed: str, ends: tuple[str, str], digits: int) -> bool:
    """Whether a number of the interval rounds to the printed one. The comparison is exact."""
    half_unit = Fraction(10) ** (Decimal(printed).adjusted() + 1 - digits) / 2
    return Fraction(ends[0]) - half_unit <= Fraction(printed) <= Fraction(ends[1]) + half_unit


def from_nothing(
    digits: int, minutes: int = 60, **options: Any
) -> Generator[PaperClaim, None, Wave]:
    """Solve on mpmath, and hold every scalar to the fast engine's and to its proof."""
    wave, seconds = _timed(solve, **options, digits=digits)
    fast = solve(**options, digits=digits + SPARE_DIGITS)
    good = min(shared_digits(getattr(wave, name), getattr(fast, name)) for name in SCALAR_KINDS)
    printed, proven = wave.as_dict(), prove(fast.at_digits(digits)).enclosures
    inside = sum(is_enclosed(printed[name], ends, digits) for name, ends in proven.items())
    unproven = [f"`{name}`" for name in SCALAR_KINDS if name not in proven]
    yield ours(
        f"`solve` gives {', '.join(f'{key} {value}' for key, value in options.items())}",
        f"{seconds:.0f} s, with {wave.evidence.modes:,} modes on the {wave.grid} grid. All "
        f"{len(SCALAR_KINDS)} scalars share {good:.1f} digits with the fast engine. Of "
        f"{len(proven)} with a proven interval, {inside} lie in it; the proof leaves out "
        f"{listed(unproven)}",
        f"{minutes} minutes, {digits} digits, and every interval",
        seconds < 60 * minutes and good >= digits and inside == len(proven) > 0,
    )
    return wave


def _how(result: Any, seconds: float) -> str:
    return f"; {seconds:.0f} s; `wave_source` is “{result.wave_source}”"


def claims(run: Run) -> Iterator[PaperClaim]:
    digits = 30 if run.quick else 200
    yield from from_nothing(digits, speed="1.005")
    wave = yield from from_nothing(digits, speed="1.051")
    fast = solve(speed="1.051", digits=digits + SPARE_DIGITS)

    table, seconds = _timed(pade, wave)
    places = [mp.mpf(j) ** 2 / 33 for j in range(11)]
    error = max(abs(number(table(u)) - fast.z(u)) for u in places) / fast.crest
    yield agreement(
        f"`pade` gives the surface of c = 1.051 with {len(table.chi)} poles",
        float(-mp.log10(error)),
        digits,
        _how(table, seconds),
    )
    fit, seconds = _timed(branch_point, wave)
    yield agreement(
        "`branch_point`, by the series fit, gives the χ_c of Bernoulli's condition",
        shared_digits(fit.chi_c, branch_point(fast).chi_c),
        digits,
        _how(fit, seconds),
    )
    (rho,), seconds = _timed(densities, wave.at_digits(10) if run.quick else wave, [mpq(3, 10)])
    yield agreement(
        "`density`, from poles, has at χ = 0.3 the digits that it claims",
        shared_digits(rho.rho, density(fast.at_digits(rho.digits + 10), "0.3")),
        rho.digits,
        _how(rho, seconds),
    )
    search, seconds = _timed(singularities, wave)
    yield ours(
        "`singularities` finds none",
        verdicts(search) + _how(search, seconds),
        "no pole, and clear for each m",
        all(check.verdict == "clear" for check in search.derivative_checks) and not search.found,
    )
