"""The paper's whole search for other singularities: poles (section 4.1), then the cut (5.4)."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ...errors import ConvergenceError
from ..samples import Samples
from ..tools import Context, Number
from .branch_point import START_DIGITS, SeriesFit, series_fit
from .pade import TruePole, node_count, poles_for, true_poles
from .slit_map import Source
from .subtraction import ORDERS, PLACING, Check, Plan, plan, subtraction_check


class Findings(NamedTuple):
    """The poles off the cut, the checks of the cut, and the digits of the wave that they took.

    `sensitivity` is a size at which both a trial pole and a check's trials were found, or None.
    """

    poles: list[TruePole]
    checks: list[Check]
    sensitivity: Number | None
    digits: int


def search(
    mp: Context,
    source: Source,
    digits: int,
    planted: Callable[[Number], Number] = lambda zeta: 0,
    seek_poles: bool = True,
) -> Findings:
    """Search a wave, to whose samples the function `planted` of ζ is first added.

    Poles that are found are taken away before the cut is checked, or they would hide its spikes.

    The series (4.13) is fitted to the wave itself. So a real singularity differs from a planted one
    only if it spoils that fit, and then no check is `clear`.
    """
    sizes = plan(source(1), digits)
    series, wave = _series(mp, source, sizes), source(sizes.digits)
    chi_c = series.chi_c if series else math.tanh(wave.rough_v_c(mp) / 2)

    def poles_of(samples: Samples) -> list[TruePole]:
        return true_poles(mp, wave, samples, chi_c, sizes.digits - 2) if seek_poles else []

    with mp.workdps(sizes.digits + wave.guard_digits):
        samples = wave.samples(mp, 4 * node_count(poles_for(wave, sizes.digits))).plus(planted)
        poles = poles_of(samples)
        rest = samples.plus(lambda zeta: -mp.fsum(p.gamma / (zeta - mp.j * p.chi) for p in poles))
        if series:
            checks = subtraction_check(mp, wave, rest, series, sizes)
        else:
            checks = [Check(m, [], [], mp.mpf(1), [], [], None) for m in ORDERS]
        if series and series.digits <= sizes.series_digits:
            checks = list(map(_in_doubt, checks))
        size = min((check.sensitivity for check in checks if check.sensitivity), default=None)
        trial = chi_c / 2
        seen = poles_of(samples.plus(lambda zeta: size / (zeta - mp.j * trial))) if size else []
        is_found = any(abs(pole.chi - trial) < trial / 20 for pole in seen)
        return Findings(poles, checks, size if is_found else None, max(sizes.digits, digits))


def _series(mp: Context, source: Source, sizes: Plan) -> SeriesFit | None:
    """The series at the branch point, unless the fit can't even place that."""
    with suppress(ConvergenceError):
        series = series_fit(mp, source, sizes.series_digits, 5)
        if series.digits > START_DIGITS:
            return series
    return None


def _in_doubt(check: Check) -> Check:
    """A check that subtracted a poor series, which leaves a spike of its own at χ_c."""
    return replace(check, spikes=[n for n in check.spikes if n >= PLACING], sensitivity=None)
