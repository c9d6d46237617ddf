"""From nothing to any wave on the slit map, by continuation in the speed Q at the crest.

The paper steps in c, and must push the spectrum past each extremum of c. Q falls steadily along the
whole family, so steps in σ = ln(1/Q² − 1) pass them all, and count them.
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ...errors import ConvergenceError
from ..conditions import Condition, by_crest_speed
from ..continuation import FIRST_AMPLITUDE, stokes_expansion
from ..fft import power_of_two
from ..krylov import Method, conjugate_gradient, plus
from ..newton import defect
from ..progressive_waves import Modes
from ..tools import GUARD_DIGITS, Context, Number, decades, report
from .mapped_newton import SlitWave, as_modes, newton, refined
from .slit_map import MappedWave, Source, chebyshev, guard_digits, modes_for

ROUGH_DIGITS = 4  # of the waves along the way
LONGEST_STEP = 0.8  # in σ; the extrema of c are 2.9 apart
MAX_WAVES = 200
H_PARTS = 1024  # a map's h is a whole number of these parts of 1


def map_for(mp: Context, q2: Number) -> Fraction:
    """h of a map whose slit covers the cut. Its χ₀ is an empirical fit, a little under χ_c."""
    slit = 47 * q2**1.5 / (100 - 53 * q2**1.25)
    h = mp.pi * mp.agm(1, slit) / mp.agm(1, mp.sqrt(1 - slit**2))
    return Fraction(int(h * H_PARTS), H_PARTS)


def on_map(
    mp: Context, c2: Number, a: Modes, old: Fraction | None, h: Fraction, digits: int
) -> SlitWave:
    """A series on one map, or on the uniform grid if that is None, as a series on another.

    The map is tan(u/2) = χ₀ sc(Kq/π | 1 − χ₀²), and χ₀ is the modulus of the nome exp(−π²/h).
    """
    if old == h:
        return SlitWave(h, c2, a)
    before, now = (mp.kfrom(q=mp.exp(-(mp.pi**2) / mp.convert(x))) if x else 1 for x in (old, h))
    count, values = power_of_two(modes_for(h, digits)), []
    quarters = [mp.ellipk(1 - slit**2) for slit in (before, now)]
    for j in range(count):
        tangent = now * mp.ellipfun("sc", quarters[1] * j / count, 1 - now**2).real
        q = mp.pi * mp.ellipf(mp.atan(tangent / before), 1 - before**2) / quarters[0]
        values.append(chebyshev(a, mp.cos(q)))
    values.append(chebyshev(a, -1))
    return SlitWave(h, c2, as_modes(mp, values, values)[0])


class Point(NamedTuple):
    """A wave along the way. `miss` is the wanted condition's defect there, and `rate` its slope
    by σ. `branch` is 1 more than the extrema of that defect on the way."""

    sigma: Number
    wave: SlitWave
    slope: Modes
    miss: Number
    rate: Number
    branch: int

    def moved(self, mp: Context, sigma: Number) -> tuple[Number, Modes]:
        """c² and the series at another σ, along the tangent."""
        fall = self.wave.q2(mp) - 1 / (1 + mp.exp(sigma))
        change = fall / (2 * mp.fsum(self.slope) - 1)
        return self.wave.c2 + change, plus(self.wave.coefficients, change, self.slope)

    def digits(self, mp: Context) -> int:
        """The digits that tell the waves near here apart: more, close to an extremum."""
        return ROUGH_DIGITS + 2 * math.ceil(-min(decades(mp, self.rate), 0))


def _point(
    mp: Context,
    wanted: Condition,
    sigma: Number,
    guess: SlitWave,
    last: Point | None,
    method: Method,
) -> Point:
    digits, q2 = last.digits(mp) if last else ROUGH_DIGITS, 1 / (1 + mp.exp(sigma))
    report(f"the wave of Q² = {mp.nstr(q2, 6)}")
    wave, _, slope = newton(mp, by_crest_speed(mp, q2), guess, digits, method)
    point = Point(sigma, wave, slope, defect(mp, wanted, wave.c2, wave.coefficients), 0, 1)
    nudge = mp.mpf(10) ** -GUARD_DIGITS
    below, above = (defect(mp, wanted, *point.moved(mp, sigma + d)) for d in (-nudge, nudge))
    rate = (above - below) / (2 * nudge)
    if last is None:
        return point._replace(rate=rate)
    passed = (rate * last.rate < 0) * (1 if sigma > last.sigma else -1)
    return point._replace(rate=rate, branch=last.branch + passed)


def rough_wave(
    mp: Context, condition: Condition, branch: int = 1, method: Method = conjugate_gradient
) -> tuple[SlitWave, int]:
    """The wave that meets the condition on this stretch between extrema of c; and its digits.

    The steps in σ are Newton's, within a bracket that is halved when they leave it.
    """
    with mp.workdps(condition.working_digits(mp, ROUGH_DIGITS)):
        start = stokes_expansion(mp, min(+condition.amplitude, mp.convert(FIRST_AMPLITUDE)))
        q2 = start.speed**2 - 2 * mp.fsum(start.coefficients)
        guess = on_map(mp, start.speed**2, start.coefficients, None, map_for(mp, q2), mp.dps)
        here = _point(mp, condition, mp.log(1 / q2 - 1), guess, None, method)
    ends: dict[bool, Point] = {}  # the nearest waves on either side, by whether the goal is ahead
    longest = LONGEST_STEP
    for _ in range(MAX_WAVES):
        digits = here.digits(mp)
        with mp.workdps(condition.working_digits(mp, digits) + guard_digits(here.wave.h)):
            ahead = (
                -here.miss / here.rate if here.branch == branch else (branch - here.branch) * mp.inf
            )
            if abs(ahead) * 10**ROUGH_DIGITS < min(abs(here.rate), 1):
                return here.wave, ROUGH_DIGITS
            ends[ahead > 0], far = here, ends.get(not ahead > 0)
            if far and abs(ahead) >= abs(far.sigma - here.sigma):
                if here.branch == branch != far.branch:
                    break  # not even the tangent meets the condition before the extremum
                ahead = (far.sigma - here.sigma) / 2
            sigma = here.sigma + max(-longest, min(ahead, longest))
            h = map_for(mp, 1 / (1 + mp.exp(sigma)))
            guess = on_map(mp, *here.moved(mp, sigma), here.wave.h, h, digits + GUARD_DIGITS)
            try:
                here = _point(mp, condition, sigma, guess, here, method)
            except ConvergenceError:
                longest = abs(sigma - here.sigma) / 2
    raise ConvergenceError("continuation found no such wave on this branch; check the selector")


def source_from(mp: Context, condition: Condition, wave: SlitWave, known: int) -> Source:
    """A wave of `known` digits to any others, by Newton's method from the best so far."""
    best = {known: wave}

    @cache
    def to(digits: int) -> MappedWave:
        if digits > (most := max(best)):
            best[digits] = refined(mp, condition, best[most], most, digits)
        return best[max(best)].mapped(mp, digits)

    return to


def source(mp: Context, condition: Condition, branch: int = 1) -> Source:
    """The wave from nothing, to any digits, as sections 3.3 to 5 take it."""
    return source_from(mp, condition, *rough_wave(mp, condition, branch))
