"""Section 3.1: Newton-CG and Newton-CR (Yang 2009), with the preconditioner M̂ = 1 − c²k̂.

Each step solves L̂₁δ = −L̂₀y. If c is an unknown, it also solves L̂₁δ′ = −k̂y for the change of y
with c², and adds as much of that as meets the condition.
"""

from __future__ import annotations

from functools import partial

from ..errors import ConvergenceError
from .acceptance import accepted, resized
from .conditions import Condition
from .krylov import Method, conjugate_gradient, plus, solved
from .progressive_waves import (
    GridWave,
    Modes,
    Pair,
    crest_and_trough,
    l0,
    on_grid,
    quadratic,
    residual_size,
    times_k,
)
from .tools import Context, Number, report, secant

MAX_STEPS = 30
LINEAR_STEPS_A_DIGIT = 200
DIVERGENCE = 100  # the growth of the residual at which the iteration is given up


def minus_l1(mp: Context, m_hat: Modes, y: Pair, delta: Modes) -> Modes:
    """−L̂₁δ = M̂δ + k̂(yδ) + y k̂δ + δ k̂y."""
    return [m * d + n for m, d, n in zip(m_hat, delta, quadratic(mp, y, on_grid(mp, delta)))]


def defect(mp: Context, condition: Condition, c2: Number, y: Modes) -> Number:
    """The relative error of the condition."""
    return condition.measure(c2, *crest_and_trough(mp, y)) / mp.convert(condition.value) - 1


def change_of_c2(mp: Context, condition: Condition, c2: Number, y: Modes, slope: Modes) -> Number:
    """The change of c² at which y, moving with it along `slope`, meets the condition."""
    scale = (c2 - 1) / 10**6
    return secant(
        lambda change: defect(mp, condition, c2 + change, plus(y, change, slope)),
        scale,
        0 * scale,
        scale / 10 ** (mp.dps // 2),
    )


def newton(
    mp: Context,
    condition: Condition,
    points: int,
    digits: int,
    start: GridWave,
    method: Method = conjugate_gradient,
) -> GridWave:
    """Solve (2.33) with a condition, from a close guess.

    Raises ConvergenceError if it diverges, or finds the flat surface or several crests, and
    Unresolved if the grid is too coarse.
    """
    with mp.workdps(condition.working_digits(mp, digits)):
        c2 = 1 + mp.convert(condition.value) if condition.fixes_speed else start.speed**2
        y, tolerance = resized(mp, start.coefficients, points), condition.tolerance(digits)
        sizes, total, most = [], 0, LINEAR_STEPS_A_DIGIT * (digits + 10)
        for step in range(MAX_STEPS):
            report(f"Newton step {step} on {points} points, toward {digits} digits")
            values = on_grid(mp, y)
            residual = l0(c2, y, quadratic(mp, values, values))
            sizes.append(residual_size(mp, residual))
            error = max(sizes[-1], abs(defect(mp, condition, c2, y)) * condition.amplitude**3)
            if error < tolerance:
                wave = GridWave(mp.sqrt(c2), y, tuple(sizes), total)
                return accepted(mp, wave, values[0], digits)
            if not c2 > 1 or (step > 1 and not sizes[-1] < DIVERGENCE * min(sizes[1:])):
                break
            m_hat = [1 - c2 * k for k in range(len(y))]
            solve = partial(solved, mp, method, partial(minus_l1, mp, m_hat, values), m_hat)
            reduction = min(max(error, tolerance / error / 10), mp.mpf(1) / 1000)  # quadratic
            delta, count = solve(residual, reduction, most)
            if not condition.fixes_speed:
                slope, more = solve(times_k(y), reduction, most)
                change = change_of_c2(mp, condition, c2, plus(y, 1, delta), slope)
                delta, c2, count = plus(delta, change, slope), c2 + change, count + more
            y, total = plus(y, 1, delta), total + count
    raise ConvergenceError("Newton's method did not converge; start from a closer wave")
