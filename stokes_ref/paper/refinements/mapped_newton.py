"""Newton-CG of section 3.1 on a second grid: the one that is even in q on the slit map.

There k̂ = 𝒦/u_q, where 𝒦 multiplies cos kq by k tanh kh. With x_q = u_q + 𝒦y and W = c² − 2y,
(2.33) and its linearisation are, times u_q,

    c²𝒦y − ½𝒦y² − x_q y = 0,        Aδ = ½[𝒦(Wδ) + W𝒦δ] − x_q δ.

W is small at a sharp crest, where the paper's M̂ leaves CG thousands of steps. So CG is run on SAS,
where S = W^(−½), with the preconditioner 𝒦 + h.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ...errors import ConvergenceError
from ..acceptance import TAIL_MODES, Unresolved, resized
from ..conditions import Condition
from ..fft import cosine_sums, power_of_two
from ..krylov import Method, conjugate_gradient, plus, solved
from ..newton import LINEAR_STEPS_A_DIGIT, change_of_c2, defect
from ..progressive_waves import Modes, Pair, crest_and_trough, residual_size
from ..tools import Context, Number, decades, report
from .slit_map import MappedWave, guard_digits, modes_for, u_q

MAX_STEPS = 12
TAIL_DIGITS = 6  # by which the last mode is under the digits, since thousands of modes add up
LEAST_GAIN = 3  # the digits to which a linear equation is solved, however little is asked of it


@dataclass(frozen=True)
class SlitWave:
    """y = Σ coefficients[k] cos kq on the map of height h, with the square of its speed."""

    h: Fraction
    c2: Number
    coefficients: Modes

    def q2(self, mp: Context) -> Number:
        """Q², the square of the fluid's speed at the crest, which is W there."""
        return self.c2 - 2 * mp.fsum(self.coefficients)

    def scale(self, mp: Context) -> Number:
        """The size from which the wave's digits count: the smaller of H and Q²."""
        crest, trough = crest_and_trough(mp, self.coefficients)
        return min(crest - trough, self.q2(mp))

    def mapped(self, mp: Context, digits: int) -> MappedWave:
        """The series as sections 3.3 to 5 take it."""
        bits = math.ceil((digits + 2 * guard_digits(self.h)) * math.log2(10))
        return MappedWave(self.h, [int(mp.ldexp(a, bits)) for a in self.coefficients], bits)


class Step(NamedTuple):
    """The wave after a step; the correction over the wave's scale; and dy/dc², if c is free."""

    wave: SlitWave
    correction: Number
    slope: Modes


def on_grid(mp: Context, f: Modes, g: Modes) -> Pair:
    """Two cosine series from the crest to the trough. Both are real, so one transform serves."""
    halves = [mp.mpc(a, b) / 2 for a, b in zip(f, g)]
    values = cosine_sums(mp, [2 * halves[0], *halves[1:], 0 * halves[0]])
    return [v.real for v in values], [v.imag for v in values]


def as_modes(mp: Context, f: list[Number], g: list[Number]) -> Pair:
    """The inverse of `on_grid`."""
    sums = cosine_sums(mp, list(map(mp.mpc, f, g)))[:-1]
    sums = [sums[0] / 2 / len(sums), *(value / len(sums) for value in sums[1:])]
    return [v.real for v in sums], [v.imag for v in sums]


def times(f: list[Number], g: list[Number]) -> list[Number]:
    """The product, term by term."""
    return [a * b for a, b in zip(f, g)]


class Equation:
    """The equation at one wave, at the working precision."""

    def __init__(self, mp: Context, wave: SlitWave) -> None:
        a, h = wave.coefficients, mp.convert(wave.h)
        self.mp, self.kappa = mp, [k * mp.tanh(k * h) for k in range(len(a))]
        self.kappa_y, self._m = times(self.kappa, a), [k + min(h, 1) for k in self.kappa]
        self.y, self.x_q = on_grid(mp, a, plus(u_q(mp, wave.h, len(a)), 1, self.kappa_y))
        self.w = [wave.c2 - 2 * y for y in self.y]
        if not min(self.w) > 0:
            raise ConvergenceError("the crest is too high for the speed; start from a closer wave")
        self._s = [1 / mp.sqrt(w) for w in self.w]
        square, product = as_modes(mp, times(self.y, self.y), times(self.y, self.x_q))
        terms = zip(self.kappa, a, square, product)
        self.residual = [k * (wave.c2 * y - y2 / 2) - x_y for k, y, y2, x_y in terms]

    def _times_s(self, f: Modes) -> Modes:
        values = times(self._s, on_grid(self.mp, f, f)[0])
        return as_modes(self.mp, values, values)[0]

    def _minus_a(self, delta: Modes) -> Modes:
        d, kappa_d = on_grid(self.mp, delta, times(self.kappa, delta))
        rest = plus(times(self.x_q, d), -0.5, times(self.w, kappa_d))
        w_d, rest = as_modes(self.mp, times(self.w, d), rest)
        return plus(rest, -0.5, times(self.kappa, w_d))

    def _minus_sas(self, v: Modes) -> Modes:
        return self._times_s(self._minus_a(self._times_s(v)))

    def cancelling(self, b: Modes, gain: float, method: Method) -> Modes:
        """The δ with Aδ = −b, to `gain` digits."""
        most, minus_m = LINEAR_STEPS_A_DIGIT * math.ceil(gain), [-m for m in self._m]
        reduction = self.mp.mpf(10) ** -gain
        v = solved(self.mp, method, self._minus_sas, minus_m, self._times_s(b), reduction, most)[0]
        return self._times_s(v)


def working_digits(mp: Context, condition: Condition, h: Fraction, digits: int) -> int:
    """The precision for a wave of `digits`."""
    return condition.working_digits(mp, digits) + guard_digits(h)


def step(
    mp: Context,
    condition: Condition,
    wave: SlitWave,
    digits: int,
    method: Method = conjugate_gradient,
    most_gain: float = math.inf,
) -> Step:
    """One step toward `digits`, with the modes that those need.

    It is solved only as well as it can be right, or to `most_gain` digits. CG's norm hardly sees
    the crest, so it gets as many more digits as Q loses.
    """
    with mp.workdps(working_digits(mp, condition, wave.h, digits)):
        scale = wave.scale(mp)
        count = power_of_two(modes_for(wave.h, digits + TAIL_DIGITS - decades(mp, scale)))
        c2 = 1 + mp.convert(condition.value) if condition.fixes_speed else +wave.c2
        a = resized(mp, wave.coefficients, 2 * count)
        equation = Equation(mp, SlitWave(wave.h, c2, a))
        error = max(residual_size(mp, equation.residual) / scale, abs(defect(mp, condition, c2, a)))
        known = -decades(mp, error / condition.amplitude**2)
        gain = (
            max(min(known, digits + 2 - known, most_gain), LEAST_GAIN)
            - decades(mp, wave.q2(mp)) / 2
        )
        report(f"a Newton step with {count} modes, from about {min(known, digits):.0f} digits")
        delta, slope = equation.cancelling(equation.residual, gain, method), []
        if not condition.fixes_speed:
            slope = equation.cancelling(equation.kappa_y, gain, method)
            change = change_of_c2(mp, condition, c2, plus(a, 1, delta), slope)
            delta, c2 = plus(delta, change, slope), c2 + change
        size = mp.fsum([*delta, *wave.coefficients[count:], c2 - wave.c2], absolute=True) / scale
        return Step(SlitWave(wave.h, c2, plus(a, 1, delta)), size, slope)


def newton(
    mp: Context,
    condition: Condition,
    start: SlitWave,
    digits: int,
    method: Method = conjugate_gradient,
) -> Step:
    """Solve (2.33) from a close guess, until a correction is under `digits`.

    Raises ConvergenceError if they diverge, and Unresolved if the map does not suit the wave.
    """
    last = Step(start, mp.inf, [])
    for _ in range(MAX_STEPS):
        last, before = step(mp, condition, last.wave, digits, method), last.correction
        if last.correction * 10**digits < 1:
            a = last.wave.coefficients
            if max(map(abs, a[-TAIL_MODES:])) * len(a) * 10**digits > last.wave.scale(mp):
                raise Unresolved("the map's slit does not cover the cut; start it lower")
            return last
        if last.correction > 2 * before:
            break
    raise ConvergenceError("Newton's method did not converge; start from a closer wave")


def refined(
    mp: Context,
    condition: Condition,
    wave: SlitWave,
    known: int,
    digits: int,
    method: Method = conjugate_gradient,
) -> SlitWave:
    """A wave of `known` digits to more. The digits and the modes double together."""
    for halvings in range((digits // known).bit_length() - 1, 0, -1):
        wave = step(mp, condition, wave, (digits >> halvings) + known, method).wave
    return newton(mp, condition, wave, digits, method).wave
