"""The density on the cut: by continuation to all digits, or from poles."""

from __future__ import annotations

from typing import Any, NamedTuple

from gmpy2 import mpfr, mpq

from ..engines import arithmetic, fraction, to_gmpy2
from ..errors import InputError
from ..numerics.isolation import isolated
from ..numerics.mpnumbers import to_mp
from ..numerics.text import exact, is_array, significant
from ..paper.refinements import density as from_poles
from ..paper.refinements.pade import digits_for, pade, poles_for
from ..paper.tools import shared_digits
from ..sources import FAST, WaveSource
from ..wave.wave import Wave
from . import as_printed as printed
from .continued import check_between_ends, check_for_the_cut, continued_density, off_the_cut
from .estimates import rough_chi_c

LEAST_POLES, MOST_POLES = 48, 180
POLES_A_DIGIT = 4  # in the middle of the cut
MOST_TABLE_DIGITS = 3000  # which a low wave reaches with few poles
COUNTED_DIGITS = 6  # asked of the density against which the paper's own is counted


class Density(NamedTuple):
    """ρ, the digits that it has, and those in which two computations of it agree."""

    rho: mpfr
    digits: int
    agreement: int
    wave_source: str


def _from_two_tables(wave: Wave, mapped: WaveSource, chis: list[mpq]) -> list[tuple[mpfr, int]]:
    """ρ at each χ, with the digits in which a table of fewer poles agrees."""
    chi_c, digits = rough_chi_c(mapped)
    if min(chis) < chi_c:
        raise off_the_cut(min(chis), chi_c, digits)
    count = min(LEAST_POLES + POLES_A_DIGIT * wave.digits, MOST_POLES)
    count = min(count, poles_for(mapped(1), MOST_TABLE_DIGITS))
    with arithmetic("mpmath", digits_for(mapped(1), count) + 2 * mapped(1).guard_digits) as mp:
        tables = [pade(mp, mapped, poles).poles for poles in (count, 2 * count // 3)]
        pairs = [
            [from_poles.density(mp, table, mp.convert(fraction(chi))) for table in tables]
            for chi in chis
        ]
        return [(to_gmpy2(better), shared_digits(mp, better, worse)) for better, worse in pairs]


def _as_printed(wave: Wave, source: WaveSource, chis: list[mpq]) -> list[Density]:
    """ρ by (4.8) and (4.12), with only the digits that our rule of higher order confirms."""
    name, results = source.name, []
    counted = _from_two_tables(wave.at_digits(COUNTED_DIGITS), source, chis)
    for rho, (true, shared) in zip(printed.densities(wave, chis), counted):
        digits = printed.right_digits([(rho, true)], shared)
        results.append(Density(rho, digits, digits, name))
    return results


def densities(wave: Wave, chis: list[mpq], engine: str, as_printed: bool = False) -> list[Density]:
    """ρ at each χ. Each claims a digit less than its two computations share."""
    check_for_the_cut(wave)
    check_between_ends(chis)
    if as_printed:
        printed.check_size(wave, wave.digits, "density")
    source = WaveSource(wave, engine)
    if as_printed:
        results = _as_printed(wave, source, chis)
    else:
        is_fast = source.name == FAST
        found = continued_density(wave, chis) if is_fast else _from_two_tables(wave, source, chis)
        results = [Density(rho, min(wave.digits, n - 1), n, source.name) for rho, n in found]
    for chi, result in zip(chis, results):
        if result.digits < 1:
            raise InputError(
                f"the poles give no digit of ρ so near an end as χ = {significant(chi, 10)}; "
                + ("leave out `as_printed`" if as_printed else "use the default `engine`")
            )
    return results


@isolated
def density(wave: Wave, chi: Any, engine: str | None = None, as_printed: bool = False) -> Any:
    """ρ(χ) of (4.5), for χ_c < χ < 1. χ may be a list.

    By default it comes from Bernoulli's condition, to the wave's digits, and uses no pole table.
    With the engine "mpmath" it comes from poles, by our rule of high order. Each value then prints
    only the digits that it has, which are fewest near χ = 1. `as_printed` takes the paper's own
    rule, (4.8) and (4.12), on mpmath; that gives two or three digits.

    Raises InputError for a χ off the cut, or water that is not deep.

    Examples:
        >>> from stokes_ref import solve
        >>> print(density(solve(speed="1.051", digits=10), "0.5"))
        0.3650017905
    """
    chis = [exact(value, "χ") for value in (chi if is_array(chi) else [chi])]
    engine = printed.chosen_engine(engine, as_printed)
    found = densities(wave, chis, engine, as_printed) if chis else []
    values = [to_mp(d.rho, d.digits) for d in found]
    return values if is_array(chi) else values[0]
