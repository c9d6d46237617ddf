"""Section 3.3: v_c from the tail of the Fourier spectrum."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..interpolation import divided_differences, interpolate
from ..tools import LN_10, Context, Number, report
from .slit_map import MappedWave, Source

DIGITS_A_TERM = 1.1  # that the fit gains, at least
LEAST_TERMS, MOST_WORK = 12, 10**6  # the work is the terms times the highest mode


class SpectrumFit(NamedTuple):
    """v_c with β = ½, and β when it is left free; each from more terms and then from fewer."""

    v_c: tuple[Number, Number]
    beta: tuple[Number, Number]


def coefficients(mp: Context, wave: MappedWave, spacing: int, count: int) -> list[Number]:
    """|z̃_k| of (3.2) for k = spacing, 2·spacing, …, by the trapezoidal rule in q.

    It is twice the mean of y cos ku, and the cosines come from Chebyshev's recurrence.
    """
    widest = float(wave.stretch(mp, [1])[0])
    samples = wave.samples(mp, 1.2 * widest * spacing * count + 2 * wave.modes(mp.dps))
    half = samples.rows(range(len(samples.zeta) // 2))  # less the trough, where f = 0
    weights = [2 * f.imag * u_q / len(half.f) for f, u_q in zip(half.f, half.u_q)]
    weights[0] /= 2
    now = [mp.cos(2 * spacing * mp.atan(zeta)) for zeta in half.zeta]
    twice, before, result = [2 * cosine for cosine in now], [1] * len(now), []
    for j in range(1, count + 1):
        report(f"Fourier mode {j * spacing} of {count * spacing}")
        result.append(mp.fdot(weights, now))
        now, before = [t * a - b for t, a, b in zip(twice, now, before)], now
    return result


def fit_tail(mp: Context, modes: list[int], sizes: list[Number]) -> tuple[Number, Number]:
    """(3.4): v_c for β = ½; and the β of (3.1) and (3.3), if it is not taken as known.

    By (3.4), (ln|z̃_k| + (1 + β) ln k)/k is a power series in 1/k that starts with −v_c.
    """
    nodes = [1 / mp.mpf(k) for k in modes]
    logs = [mp.log(size) / k for k, size in zip(modes, sizes)]
    powers = [mp.log(mp.mpf(k)) / k for k in modes]
    v_c = -interpolate(nodes, [a + 3 * b / 2 for a, b in zip(logs, powers)], 0)
    ratio = divided_differences(nodes, logs)[-1] / divided_differences(nodes, powers)[-1]
    return v_c, -1 - ratio


def spectrum_fit(mp: Context, source: Source, digits: int) -> SpectrumFit:
    """The fit with terms enough for `digits`, or with as many as the limit on the work allows.

    With n terms it takes n modes, from about n/v_c to 2n/v_c.
    """
    v_c = source(1).rough_v_c(mp)
    spacing = math.ceil(1 / v_c)
    terms = min(math.ceil((digits + 6) / DIGITS_A_TERM), math.isqrt(MOST_WORK // (2 * spacing)))
    terms = max(terms, LEAST_TERMS)
    smallest = math.ceil(2 * terms * spacing * v_c * 1.1 / LN_10)  # the digits above the last mode
    needed = smallest + 5 * terms // 2 + source(1).guard_digits
    wave = source(needed)
    with mp.workdps(needed + wave.guard_digits):
        sizes = coefficients(mp, wave, spacing, 2 * terms)[terms:]
        modes = [spacing * j for j in range(terms + 1, 2 * terms + 1)]
        better, worse = (fit_tail(mp, modes[:n], sizes[:n]) for n in (terms, terms - 3))
    return SpectrumFit((better[0], worse[0]), (better[1], worse[1]))
