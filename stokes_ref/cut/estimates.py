"""The branch point: by continuation to all digits, or by one of the paper's three fits.

A fit is made twice, with fewer terms and with more. It returns the better, and claims one digit
less than the two share.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import gmpy2
from gmpy2 import mpfr

from ..engines import arithmetic, fraction, to_gmpy2, to_result
from ..errors import AccuracyError, InputError
from ..numerics.isolation import isolated
from ..numerics.mpnumbers import Mpf, to_mp
from ..numerics.precision import PLANNING_BITS, precision
from ..numerics.text import MAX_DIGITS, significant
from ..paper.refinements.branch_point import START_DIGITS, density_fit, series_fit, series_plan
from ..paper.refinements.slit_map import MappedWave
from ..paper.refinements.spectrum import spectrum_fit
from ..paper.tools import GUARD_DIGITS, shared_digits
from ..pickling import pickled_by_name
from ..solver.deep.slitmap import SlitMap, branch_height_floor
from ..sources import FAST, WaveSource
from ..wave.wave import Wave, check_engine
from . import as_printed as printed
from .continued import check_for_the_cut, on_two_maps, origin

METHODS = ("continuation", "spectrum", "density", "series")
COUNTED_DIGITS = 16  # of the refined fit against which a fit as printed is counted


@isolated
@pickled_by_name
@dataclass(frozen=True)
class BranchPoint:
    """The lower end of the cut, nondimensional.

    Attributes:
        v_c: Its height above the surface in the conformal plane: it is at w = iv_c.
        chi_c: The same in ζ = tan(w/2), where it is at iχ_c.
        digits: The significant digits of both.
        method: The method that found it.
        agreement: The digits that it shares with a second computation.
        beta: The exponent of the singularity; only the fit to the spectrum gives it.
        beta_digits: The significant digits of that.
        wave_source: Which engine solved the wave, and which confirmed it.
        as_printed: Whether the fit was the paper's own, and the second computation ours.
    """

    v_c: Mpf
    chi_c: Mpf
    digits: int
    method: str
    agreement: int
    beta: Mpf | None = None
    beta_digits: int | None = None
    wave_source: str | None = field(default=None, compare=False)
    as_printed: bool = False

    def as_dict(self) -> dict[str, Any]:
        """What `stokes-ref branch-point --json` prints."""
        result = {name: significant(getattr(self, name), self.digits) for name in ("v_c", "chi_c")}
        beta = {"beta": significant(self.beta, self.beta_digits)} if self.beta_digits else {}
        how = {"method": self.method, "evidence": {"agreeing_digits": self.agreement}}
        how |= origin(self.wave_source, self.as_printed)
        return {**result, **beta, "digits": self.digits, **how}


def _cannot(method: str, why: str) -> InputError:
    return InputError(f"the {method} fit can't work on this wave: {why}; use `method` continuation")


def _floor(wave: Wave) -> mpfr:
    return branch_height_floor(wave.state.crest_speed_squared)


def _check_series_size(wave: Wave, digits: int) -> None:
    """Refuse a series fit that would need more digits of the wave than can be had."""
    with arithmetic("gmpy2") as mp:
        h = SlitMap.for_crest_speed(wave.state.crest_speed_squared).h
        terms, cost = series_plan(mp, MappedWave(fraction(h), [], 0), digits + 1)
    if terms * cost > MAX_DIGITS - 500:
        raise _cannot("series", f"{digits} digits would take about {terms * cost:.0f} of the wave")


def rough_chi_c(source: WaveSource) -> tuple[mpfr, int]:
    """χ_c by the density fit, where Bernoulli's condition is not to be used; and its digits."""
    with arithmetic("mpmath", GUARD_DIGITS) as mp:
        heights = density_fit(mp, source, START_DIGITS)
        digits, height = shared_digits(mp, *heights) - 1, to_gmpy2(heights[0])
    with precision(height.precision + PLANNING_BITS):
        return gmpy2.tanh(height / 2), max(digits, 1)


def _fitted(
    wave: Wave, source: WaveSource, method: str, engine: str
) -> tuple[mpfr, int, dict[str, Any]]:
    """v_c, the digits that it shares with a second fit, and β if the fit gives it."""
    with arithmetic(engine, wave.digits + GUARD_DIGITS) as mp:
        if method == "series":
            series = series_fit(mp, source, wave.digits + 1)
            if series.digits <= wave.digits + 1:
                raise AccuracyError(
                    f"two series fits share only {series.digits} digits; ask for fewer"
                )
            return to_gmpy2(series.v_c), series.digits, {}
        if method == "density":
            heights = density_fit(mp, source, wave.digits)
            return to_gmpy2(heights[0]), shared_digits(mp, *heights), {}
        heights, betas = spectrum_fit(mp, source, wave.digits)
        good = min(wave.digits, shared_digits(mp, *betas) - 1)
        beta = {"beta": to_result(betas[0], good), "beta_digits": good} if good > 0 else {}
        return to_gmpy2(heights[0]), shared_digits(mp, *heights), beta


def _as_printed(wave: Wave, method: str) -> BranchPoint:
    """The paper's own fit, with only the digits that our series fit confirms."""
    name = (source := WaveSource(wave, "mpmath")).name
    height = printed.branch_height(wave, method)
    with arithmetic("mpmath", COUNTED_DIGITS + GUARD_DIGITS) as mp:
        series = series_fit(mp, source, min(wave.digits, COUNTED_DIGITS))
    with precision(height.precision + PLANNING_BITS):
        chi = gmpy2.tanh(height / 2)
    pairs = (height, to_gmpy2(series.v_c)), (chi, to_gmpy2(series.chi_c))
    if not (digits := printed.right_digits(pairs, min(series.digits - 1, wave.digits))):
        raise InputError(f"the paper's {method} fit gives no digit here; leave out `as_printed`")
    v_c, chi_c = to_mp(height, digits), to_mp(chi, digits)
    return BranchPoint(v_c, chi_c, digits, method, digits, wave_source=name, as_printed=True)


def check_method(
    wave: Wave, method: str, digits: int, engine: str, as_printed: bool = False
) -> str:
    """The method that is to run, if it can on this wave. It needs only a few digits of the wave."""
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}; choose one")
    method = "series" if (check_engine(engine), method) == ("mpmath", "continuation") else method
    check_for_the_cut(wave)
    if as_printed:
        printed.check_size(wave, digits, method)
    elif method == "spectrum" and _floor(wave) < 1e-3:
        raise _cannot(method, "v_c is under 1e-3, so the tail starts beyond mode 10,000")
    elif method == "series":
        _check_series_size(wave, digits)
    return method


@isolated
def branch_point(
    wave: Wave, method: str = "continuation", engine: str | None = None, as_printed: bool = False
) -> BranchPoint:
    """The lower end of the cut, nondimensional.

    "continuation" follows Bernoulli's condition, and gives the wave's digits. So does our form of
    the paper's "series" fit, which takes its place with the engine "mpmath". Our forms of its fits
    to the "spectrum" and the "density" stop at a limit on their work, and report the digits that
    they have. The engine is "gmpy2" unless given.

    `as_printed` runs the paper's own fit, on mpmath, with the wave's digits as the working
    precision. The result has only the digits that are right, which are about ten at best.

    Raises InputError if a fit can't work on this wave.

    Examples:
        >>> from stokes_ref import solve
        >>> print(branch_point(solve(speed="1.051", digits=12)).v_c)
        0.243736640804
    """
    engine = printed.chosen_engine(engine, as_printed)
    method = check_method(wave, method, getattr(wave, "digits", 1), engine, as_printed)
    if as_printed:
        return _as_printed(wave, method)
    if method == "continuation":
        (height,), shared = on_two_maps(wave, lambda path: [path.branch_height()])
        more: dict[str, Any] = {"wave_source": FAST}
    else:
        height, shared, more = _fitted(wave, source := WaveSource(wave, engine), method, engine)
        more["wave_source"] = source.name
    digits = min(wave.digits, shared - 1)
    if digits < 1:
        raise _cannot(method, "two fits share no digits")
    with precision(height.precision):
        chi = gmpy2.tanh(height / 2)
    return BranchPoint(to_mp(height, digits), to_mp(chi, digits), digits, method, shared, **more)
