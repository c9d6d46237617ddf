"""A wave in machine floats, with which to start a fit. It only guesses, and no score comes from it.

It is the paper's equation on the uniform grid, for y = Σ c_|k| e^{iku}, by Newton's method with a
dense matrix. That is some twenty times as fast as the solver, and good to about 13 digits unless
the wave is steep or very long.
"""

from __future__ import annotations

import cmath
import math
from operator import mul
from typing import Any

from gmpy2 import mpq

from ...errors import ConvergenceError
from ...numerics.precision import PLANNING_BITS, precision, smallness
from ...numerics.roots import invert_increasing
from ..condition import WaveCondition
from .guesses import DEEP_ENOUGH, branch_height_floor, cnoidal
from .water import FiniteWater

MODE_COUNTS = (8, 12, 18, 26, 38, 56, 84, 128)
STEEPEST = 0.97  # of the limiting height; a higher wave is sketched as this one
Factors = tuple[list[list[float]], list[int]]


def _factored(rows: list[list[float]]) -> Factors:
    """Gaussian elimination with row exchanges, in place."""
    order = list(range(len(rows)))
    for j in range(len(rows)):
        pivot = max(range(j, len(rows)), key=lambda i: abs(rows[i][j]))
        rows[j], rows[pivot], order[j], order[pivot] = rows[pivot], rows[j], order[pivot], order[j]
        head, tail = rows[j][j], rows[j][j + 1 :]
        for row in rows[j + 1 :]:
            row[j] = factor = row[j] / head
            row[j + 1 :] = [a - factor * b for a, b in zip(row[j + 1 :], tail)]
    return rows, order


def _solved(factors: Factors, rhs: list[float]) -> list[float]:
    (rows, order), forward = factors, list[float]()
    for row, i in zip(rows, order):
        forward.append(rhs[i] - sum(map(mul, row, forward)))
    backward: list[float] = []
    for j in reversed(range(len(rows))):
        backward.append((forward[j] - sum(map(mul, rows[j][:j:-1], backward))) / rows[j][j])
    return backward[::-1]


def _symbol(count: int, strip: float) -> list[float]:
    return [0.0, *(k / math.tanh(k * strip) for k in range(1, count))]


def _residual(c: list[float], constant: float, height: float, depth: float) -> list[float]:
    """B k̂y − y − ½k̂(y²) − y k̂y by modes, and then the error of the height."""
    symbol = _symbol(len(c), depth + c[0])
    both, k_both = (f[:0:-1] + f for f in (c, list(map(mul, symbol, c))))
    rows = [
        (constant * s - 1) * c[k]
        - sum(map(mul, both[k:], both)) * s / 2
        - sum(map(mul, k_both[k:], both))
        for k, s in enumerate(symbol)
    ]
    return [*rows, 4 * sum(c[1::2]) - height]


def _jacobian(c: list[float], constant: float, height: float, depth: float) -> list[list[float]]:
    """By c₀ … c_N and B. The column of c₀, which also changes the strip, is a difference."""
    n, symbol, padded = len(c), _symbol(2 * len(c), depth + c[0]), c + [0.0] * len(c)
    step = 1e-7 * min(depth, 1)
    here, raised = (_residual([c[0] + s, *c[1:]], constant, height, depth) for s in (0, step))
    rows, weighted = [], list(map(mul, symbol, padded))
    for k in range(n):
        row = [
            -(symbol[k] + symbol[m]) * (padded[abs(k - m)] + padded[k + m])
            - (weighted[abs(k - m)] + weighted[k + m])
            for m in range(n)
        ]
        row[k] += constant * symbol[k] - 1
        rows.append([(raised[k] - here[k]) / step, *row[1:], symbol[k] * c[k]])
    return [*rows, [4.0 * (m % 2) for m in range(n)] + [0.0]]


class Sketcher:
    """Makes sketches, each from the last one if that is near.

    The modes go on until they have fallen by exp(−decay), or there are `most` of them.
    """

    def __init__(self, decay: int, most: int) -> None:
        self._decay, self._most = decay, most
        self._last: Sketch | None = None
        self._factors: Factors | None = None
        self._anchor = (0.0, 0.0)  # the height and depth for which the modes were counted

    def _fresh(self, height: float, depth: float, top: float) -> tuple[list[float], float]:
        """A start with the modes that the wave needs: a cnoidal wave, or a lower solved one."""
        with precision(PLANNING_BITS + smallness(height)):
            water = FiniteWater(mpq(depth))
            q2, low = (
                water.estimate(WaveCondition("ka", mpq(h) / 2))
                for h in (height, min(height, 0.6 * top))
            )
            wanted = min(self._decay / branch_height_floor(q2, water.depth), self._most)
            count = next(n for n in MODE_COUNTS if n >= wanted)
            sigma = min(float(cnoidal(low, water.depth)[1]), 600 / count)
        few = min(count, max(MODE_COUNTS[3], int(12 / sigma)))  # enough for the way there
        c = [0.0, *(k / math.sinh(k * sigma) for k in range(1, few))]
        c = [v * min(height, 0.6 * top) / (4 * sum(c[1::2])) for v in c]
        constant = math.tanh(depth) + height * math.exp(-sigma) * (1 - math.tanh(depth))
        for share in (0.6, 0.8, 0.92):
            if height > share * top:
                c, constant = self._newton(c, constant, share * top, depth, 1e-3)
        if few < count and height < 0.92 * top:
            c, constant = self._newton(c, constant, height, depth, 1e-4)
        return c + [0.0] * (count - few), constant

    def _newton(
        self, c: list[float], constant: float, height: float, depth: float, tolerance: float
    ) -> tuple[list[float], float]:
        """The matrix is kept for as long as the steps shrink fast."""
        before = math.inf
        for _ in range(40):
            if self._factors is None or len(self._factors[1]) != len(c) + 1:
                self._factors = _factored(_jacobian(c, constant, height, depth))
            *step, change = _solved(self._factors, _residual(c, constant, height, depth))
            size = sum(map(abs, step)) / height + abs(change) / constant
            if not size < 4:
                break
            if size < 2 * before or before < 1e-9:
                c, constant = [a - b for a, b in zip(c, step)], constant - change
            if size < tolerance or before / 2 < size < 1e-11:
                return c, constant
            self._factors, before = (None, math.inf) if size > before / 5 else (self._factors, size)
        raise ConvergenceError("the sketch did not converge; name the wave")

    def at(self, height: float, depth: float, top: float) -> Sketch:
        """The wave of this kH and kd, where the limiting height is `top`."""
        last, surface_depth, clipped = (
            self._last,
            min(depth, DEEP_ENOUGH),
            min(height, STEEPEST * top),
        )
        room = min(clipped, top - clipped) / 5
        was_height, was_tanh = self._anchor
        self._last = None
        if (
            last
            and abs(clipped - was_height) + abs(top * (math.tanh(depth) / was_tanh - 1))
            < room + 1e-6 * top
        ):
            c, constant = last.halves, last.constant
        else:
            self._factors, self._anchor = None, (clipped, math.tanh(depth))
            c, constant = self._fresh(clipped, surface_depth, top)
        c, constant = self._newton(c, constant, clipped, surface_depth, 1e-14)
        self._last = Sketch(c, constant, depth, 1 - clipped / height)
        return self._last


class Sketch:
    """The wave, with the same members as a `Reference`; `drift` is its mass-transport current."""

    number: Any = float
    pair: Any = complex
    pi = math.pi
    exp = staticmethod(math.exp)

    def __init__(
        self, halves: list[float], constant: float, depth: float, shortfall: float
    ) -> None:
        self.halves, self.constant, self.bed = halves, constant, -depth
        self._mean, self._strip = halves[0], depth + halves[0]
        self._terms = [2 * c / -math.expm1(-2 * k * self._strip) for k, c in enumerate(halves) if k]
        self.height = 4 * sum(halves[1::2])
        self.trough = self._series(math.pi)[0].imag
        count, square = len(halves), 0.0  # B/Ū² = ⟨1/z_w⟩, which is best summed on the bed
        for j in range(count * (depth < DEEP_ENOUGH)):
            excess = self._series(complex(math.pi * (j + 0.5) / count, -self._strip))[1].real
            square += excess * excess / (1 + excess) / count
        self.speed, self.set_down = (
            math.sqrt(constant / (1 + square)),
            constant * square / (2 + 2 * square),
        )
        self.drift = -self.speed * self._mean / depth
        tail = abs(halves[-1]) * len(halves) ** 1.5 / self.height
        self.error = max(tail, 3 * shortfall, 1e-14 / min(depth, 1) ** 2)

    def _series(self, w: complex, second: bool = False) -> tuple[complex, complex, complex]:
        """z̃ and its derivatives by w: a series in exp(−iw), less its mirror image in the bed."""
        sums = []
        for e in (
            cmath.exp(-1j * w),
            cmath.exp(1j * w - 2 * self._strip) if self.bed > -350 else 0,
        ):
            value = slope = bend = 0j
            if e and second:
                for term in self._terms[::-1]:
                    value, slope, bend = value * e + term, slope * e + value, bend * e + slope
            elif e:
                for term in self._terms[::-1]:
                    value, slope = value * e + term, slope * e + value
            sums.append(
                (e * value, e * (value + e * slope), e * (value + e * (3 * slope + 2 * e * bend)))
            )
        (a, a1, a2), (b, b1, b2) = sums
        return 1j * (self._mean + a - b), a1 + b1, -1j * (a2 - b2)

    def fold(self, x: float) -> tuple[float, int]:
        rest = math.remainder(x, 2 * math.pi)
        return abs(rest), -1 if rest < 0 else 1

    def _on_surface(self, x: float) -> tuple[complex, complex, complex]:
        """The series where the surface is over x."""

        def along(u: float) -> tuple[float, float]:
            tilde, slope, _ = self._series(u)
            return u + tilde.real, 1 + slope.real

        return self._series(
            invert_increasing(along, x, max(x - 1, -x), min(x + 1, math.tau - x), 1e-9)
        )

    def elevation(self, x: float) -> float:
        return self._on_surface(x)[0].imag

    def slope(self, x: float) -> float:
        slope = self._on_surface(x)[1]
        return slope.imag / (1 + slope.real)

    def z_tilde(self, u: float) -> complex:
        return self._series(u)[0]

    def flow(self, z: complex, all_of_it: bool) -> tuple[complex, complex, complex]:
        w = complex(
            z.real, min(z.imag - self._mean, 0) if z.imag < self.trough else -self.height / 4
        )
        for _ in range(30):
            tilde, slope, _ = self._series(w)
            step = (z - w - tilde) / (1 + slope)
            w = complex((w + step).real, min((w + step).imag, 0))
            if abs(step) < 1e-8:
                break
        tilde, slope, bend = self._series(w, all_of_it)
        return slope / (1 + slope), bend / (1 + slope) ** 3, tilde - 1j * self._mean

    def modes(self, variable: str, count: int) -> list[float]:
        known, points = min(count, len(self.halves)), 4 * len(self.halves)
        terms = [self._mean, *(2 * c for c in self.halves[1:known])]
        if variable == "x":
            grid = [
                (u, *self._series(u)) for u in (math.pi * (j + 0.5) / points for j in range(points))
            ]
            nodes = [(u + z.real, z.imag * (1 + slope.real) / points) for u, z, slope, _ in grid]
            terms = [
                0.0,
                *(2 * sum(w * math.cos(k * x) for x, w in nodes) for k in range(1, known)),
            ]
        return terms + [0.0] * (count - known)
