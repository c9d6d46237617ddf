"""Section 4.3: χ_c from the density, and from the series (4.13).

Each fit is made twice, with more terms and with fewer, and the two show how good it is.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ..density import inner_density
from ..interpolation import divided_differences, interpolate, taylor
from ..jump import b_from_a
from ..pade import on_the_cut, v_of
from ..tools import GUARD_DIGITS, Context, Number, report, secant, shared_digits
from .pade import pade
from .slit_map import MappedWave, Source

LEAST_DIGITS, MOST_POLES = 8, 160  # that the density fit aims for, and that it takes for more
DIGITS_A_TERM, MOST_A_TERM = 0.272, 0.325  # between which the series fit gains; see `series_plan`
FEWER_TERMS = 8  # in the second series fit
START_DIGITS = 4  # of the density fit from which the series fit starts


class SeriesFit(NamedTuple):
    """The branch point; a_j of (4.13); and b[n], which is b_(2n+1) of (5.9).

    `digits` are those that two fits share in v_c, and `series_digits` in all the a_j.
    """

    v_c: Number
    chi_c: Number
    a: list[Number]
    b: list[Number]
    digits: int
    series_digits: int


def extrapolated(mp: Context, source: Source, count: int) -> Number:
    """v_c where ρ = 0, from χ as a polynomial in ρ² through the lowest poles of a table."""
    wave = source(1)
    poles = on_the_cut(pade(mp, source, count).poles, math.tanh(wave.rough_v_c(mp) / 2))
    h = min(float(wave.h), 2)
    points = max(
        3, int(count * 2 * h / (9 + 3 * h))
    )  # they must lie well within the reach of (4.13)
    with mp.workdps(2 * count + 2 * wave.guard_digits):
        squares = [rho * rho for rho in inner_density(poles)[:points]]
        return v_of(mp, interpolate(squares, poles.chi[1 : points + 1], 0))


def density_fit(mp: Context, source: Source, digits: int) -> tuple[Number, Number]:
    """Two values of v_c, the better first, with poles enough for `digits`, or the most allowed."""
    poles_a_digit = 2 + 2 / float(source(1).h)
    aim = max(LEAST_DIGITS, min(4 * (digits + 3) / 3, MOST_POLES / poles_a_digit))
    count = math.ceil(aim * poles_a_digit)
    return extrapolated(mp, source, count), extrapolated(mp, source, count * 4 // 5)


def _miss(f: Callable[[Number], Number], goal: Number, x: Number) -> Number:
    return f(x) - goal


def _samples(mp: Context, wave: MappedWave, gap: Number, count: int) -> list[tuple[Number, Number]]:
    """Pairs of 1 − t and z̃/i in the fluid, near Chebyshev's points in s. `gap` is t_c − 1.

    They go down from the crest until s has doubled, or else round to the trough.
    """
    with mp.workdps(2 * wave.guard_digits):
        t, low, high = wave.vertical(mp)[0], mp.sqrt(gap), mp.sqrt(min(4 * gap, gap + 2))
        places = [mp.cosh(mp.convert(wave.h))]
        scale = (places[0] - 1) / 1000
        for j in range(count):
            s = low + (high - low) * (1 - mp.cos(mp.pi * (j + 0.5) / count)) / 2
            miss, last = partial(_miss, t, 1 + gap - s * s), places[-1]
            places.append(secant(miss, last - scale, last, scale / count**3))
    t, height = wave.vertical(mp)
    return [(1 - t(x), height(x)) for x in places[1:]]


def _evenly(samples: list[tuple[Number, Number]], count: int) -> list[tuple[Number, Number]]:
    return [samples[(2 * j + 1) * len(samples) // (2 * count)] for j in range(count)]


def _gap(mp: Context, samples: list[tuple[Number, Number]], start: Number, known: float) -> Number:
    """The t_c − 1 at which a polynomial with one term fewer than the samples passes through all."""
    depths, heights = zip(*samples)

    def leading(gap: Number) -> Number:
        report(f"the series fit with {len(samples)} terms")
        return divided_differences([mp.sqrt(gap + depth) for depth in depths], heights)[-1]

    nudge = start / 10 ** math.ceil(known)
    tolerance = start / 10 ** math.ceil(0.7 * DIGITS_A_TERM * len(samples) + 6)  # of the last step
    return secant(leading, start + nudge, start, tolerance)


def _coefficients(
    mp: Context, samples: list[tuple[Number, Number]], gap: Number, order: int
) -> list[Number]:
    """a₀ … a_order, from the polynomial in s, where s² = 2τ²/(L(L + τ²)) and L = 1 − χ_c."""
    depths, heights = zip(*samples)
    in_s = taylor([mp.sqrt(gap + depth) for depth in depths], heights, 0, order)
    length, a = 2 / (2 + gap), [mp.mpf(0)] * (order + 1)
    for m, term in enumerate(in_s):
        term *= (mp.sqrt(mp.mpf(2)) / length) ** m
        for n, j in enumerate(range(m, order + 1, 2)):  # the binomial series of (1 + τ²/L)^(−m/2)
            a[j] += term
            term *= -(m + 2 * n) / (2 * (n + 1) * length)
    return a


def series_plan(mp: Context, wave: MappedWave, digits: int, order: int = 0) -> tuple[int, float]:
    """The terms for `digits` of χ_c and of a₀ … a_order, and the digits of the wave for a term.

    A term gains the ratio of two Bernstein ellipses round the samples: that through s = 0, and that
    through the second sheet's branch point, s = −√(t_c − 1/t_c). It is near 2 for low and for steep
    waves, and is least where the samples just reach the trough: 1.88, or 0.274 digits.
    """
    wanted = digits + 4 + order * math.log10(digits + 30) * 1.5
    gap = math.expm1(min(wave.rough_v_c(mp), 700))
    ratio = min(3, 2 / gap)  # of s² − gap to gap
    amplification = math.log10(((1 + ratio) ** 0.25 + 1) ** 2 * (math.sqrt(1 + ratio) + 1) / ratio)
    return math.ceil(wanted / DIGITS_A_TERM) + FEWER_TERMS, amplification + MOST_A_TERM


def series_fit(mp: Context, source: Source, digits: int, order: int = 0) -> SeriesFit:
    """χ_c and a₀ … a_order to `digits`, from values of z̃ in the fluid and no use of (2.33).

    By (4.13), z̃ is analytic in √(χ_c + iζ) at the branch point; with a wrong χ_c it is not. We sum
    the same series in s = √(t_c − t), where t = exp(−iw). That sends the end ζ = i to infinity, and
    each term then gains over a quarter of a digit. χ_c starts from the density fit, and the
    terms double as it improves. The result says how many digits it has: another singularity near
    the branch point would leave it fewer.
    """
    start, (count, cost) = (
        density_fit(mp, source, START_DIGITS)[0],
        series_plan(mp, source(1), digits, order),
    )
    wave = source(math.ceil(count * cost) + source(1).guard_digits)

    def precision(terms: int) -> int:
        return math.ceil(terms * cost) + 2 * wave.guard_digits + GUARD_DIGITS

    with mp.workdps(precision(count)):
        gap, known = mp.exp(start) - 1, float(START_DIGITS + 2)
        samples = _samples(mp, wave, gap, count)
        for terms in (count >> j for j in range((count // 12).bit_length() - 1, 0, -1)):
            with mp.workdps(precision(terms)):
                gap, known = _gap(mp, _evenly(samples, terms), +gap, known), DIGITS_A_TERM * terms
        fewer = _evenly(samples, count - FEWER_TERMS)
        worse = _gap(mp, fewer, gap, known)
        gap = _gap(mp, samples, worse, DIGITS_A_TERM * len(fewer))
        a, other = _coefficients(mp, samples, gap, order), _coefficients(mp, fewer, worse, order)
        v_c = mp.log(1 + gap)
        shared = shared_digits(mp, v_c, mp.log(1 + worse))
        shared_a = min(shared_digits(mp, *pair) for pair in zip(a, other))
        return SeriesFit(v_c, gap / (2 + gap), a, b_from_a(mp, a), shared, shared_a)
