"""Equation (stokes_wave2) for cosine series, with its products taken on the grid by the FFT."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..errors import AccuracyError, ConvergenceError, InputError
from ..numerics.fft import synthesis
from ..numerics.krylov import dot
from ..numerics.mpnumbers import Mpf, from_mp, mp_context, to_mp
from ..numerics.precision import bits_for, precision, smallness
from ..numerics.text import check_digits, exact_parameter, scientific, warn_if_rounded, whole_number
from ..pickling import pickled_by_name

Modes = list[mpfr]  # ŷ_0 … ŷ_(M/2−1) of y = Σ ŷ_k cos ku
MAX_POINTS = 1 << 15


@pickled_by_name
@dataclass(frozen=True)
class GridWave:
    """A solution y = Σ coefficients[k] cos ku on the uniform grid, or a guess at one.

    `residuals` holds the paper's R(y) before each step that led to it, and at the end.
    It comes with no recomputation; `solve(grid="uniform")` adds that.
    """

    speed: Mpf
    coefficients: list[Mpf]
    residuals: tuple[Mpf, ...] = ()
    linear_steps: int = 0

    @property
    def points(self) -> int:
        """M."""
        return 2 * len(self.coefficients)

    @property
    def steepness(self) -> Mpf:
        """H/λ."""
        odd = sum(self.coefficients[1::2])
        return odd / self.speed.context.pi


def k_hat(y: Modes) -> Modes:
    """k̂y."""
    return [k * c for k, c in enumerate(y)]


def inner(f: Modes, g: Modes) -> mpfr:
    """⟨fg⟩, the mean over u."""
    return (dot(f, g) + f[0] * g[0]) / 2


def on_grid(f: Modes, g: Modes) -> tuple[list[mpfr], list[mpfr]]:
    """Two series at u = 2πj/M, j = 0 … M/2. Both are real and even, so one FFT serves."""
    both = [mpc(a, b) / 2 for a, b in zip(f, g)]
    values = synthesis([2 * both[0], *both[1:], 0, *both[:0:-1]])[: len(f) + 1]
    return [v.real for v in values], [v.imag for v in values]


def from_grid(f: list[mpfr], g: list[mpfr]) -> tuple[Modes, Modes]:
    """The inverse of `on_grid`."""
    both, n = [mpc(a, b) for a, b in zip(f, g)], len(f) - 1
    modes = [v / n for v in synthesis([*both, *both[-2:0:-1]])[:n]]
    modes[0] /= 2
    return [v.real for v in modes], [v.imag for v in modes]


def quadratic(y: tuple[list[mpfr], list[mpfr]], d: tuple[list[mpfr], list[mpfr]]) -> Modes:
    """k̂(yd) + y k̂d + d k̂y, from the grid values of (y, k̂y) and (d, k̂d)."""
    product, mixed = from_grid(
        [a * b for a, b in zip(y[0], d[0])],
        [a * kb + b * ka for a, ka, b, kb in zip(*y, *d)],
    )
    return [p + m for p, m in zip(k_hat(product), mixed)]


class Problem:
    """One speed on one grid, to be solved to `digits` of the wave's height."""

    def __init__(self, speed: Any, points: int, digits: int) -> None:
        self.speed, self.digits = exact_parameter(speed, "the speed"), check_digits(digits)
        warn_if_rounded({"speed": speed}, digits)
        self.modes = whole_number(points, "points", 8, MAX_POINTS) // 2
        if points & (points - 1) or not 1 < self.speed < mpq(1093, 1000):
            raise InputError("give a power of two for the points, and a speed from 1 to 1.093")
        self.c2 = self.speed**2
        self.bits = bits_for(digits) + 2 * smallness(self.c2 - 1) + 64
        self.residuals: list[mpfr] = []

    def start(self, guess: GridWave) -> Modes:
        """A guess's coefficients, cut or padded to this grid."""
        known = [from_mp(mp_context(self.digits).convert(c)) for c in guess.coefficients]
        return (known + [mpfr(0)] * self.modes)[: self.modes]

    def residual(self, y: Modes, twice_nonlinear: Modes) -> Modes:
        """L̂₀y. Its size R(y) is noted."""
        rows = [(self.c2 * k - 1) * c - n / 2 for k, (c, n) in enumerate(zip(y, twice_nonlinear))]
        self.residuals.append(gmpy2.sqrt(inner(rows, rows)))
        return rows

    @property
    def tolerance(self) -> mpfr:
        """The R(y) at which to stop. L̂₁ is as small as c² − 1 on a low wave."""
        return (self.c2 - 1) ** mpfr(1.5) / mpq(10) ** (self.digits + 2)

    def finish(self, y: Modes, linear_steps: int = 0) -> GridWave:
        """The solution, unless it is flat, unresolved or of several crests."""
        with precision(self.bits):
            values = on_grid(y, y)[0]
            height, tail = values[0] - values[-1], max(map(abs, y[-3:]))
            if height * height < (self.c2 - 1) / 4:
                raise ConvergenceError("the iteration fell to the flat surface; start closer")
            if tail * self.modes * 10**self.digits > height:
                raise Unresolved(
                    f"{2 * self.modes} points leave a tail of {scientific(tail, 2)}; "
                    "use more points or fewer digits"
                )
            if any(a + 4 * tail < b for a, b in zip(values, values[1:])):
                raise ConvergenceError("the iteration found several crests; start closer")
            speed, *rest = (to_mp(v, self.digits) for v in (mpfr(self.speed), *y))
            return GridWave(speed, rest, tuple(to_mp(r, 2) for r in self.residuals), linear_steps)


class Unresolved(AccuracyError):
    """The grid has too few points for the wave."""
