"""Newton-CG and Newton-CR (Yang 2009), with the paper's preconditioner M̂ = 1 − c²k̂."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from gmpy2 import mpfr

from ..errors import ConvergenceError
from ..numerics.isolation import isolated
from ..numerics.krylov import conjugate_gradient, conjugate_residual
from ..numerics.precision import precision
from ..progress import report
from .spectral import GridWave, Modes, Problem, inner, k_hat, on_grid, quadratic


def _minus_l1(m_hat: Modes, y: tuple[list[mpfr], list[mpfr]], d: Modes) -> Modes:
    """−L̂₁δ = M̂δ + k̂(yδ) + y k̂δ + δ k̂y."""
    return [m * c + n for m, c, n in zip(m_hat, d, quadratic(y, on_grid(d, k_hat(d))))]


def _newton(
    krylov: Callable[..., tuple[Modes, int]], problem: Problem, start: GridWave
) -> GridWave:
    with precision(problem.bits):
        y, total = problem.start(start), 0
        m_hat = [mpfr(1 - problem.c2 * k) for k in range(problem.modes)]
        for step in range(30):
            values = on_grid(y, k_hat(y))
            residual = problem.residual(y, quadratic(values, values))
            size = problem.residuals[-1]
            if size < problem.tolerance:
                return problem.finish(y, total)
            if size > 100 * min(problem.residuals):
                break
            report(f"Newton step {step} on {2 * problem.modes} points")
            change, steps = krylov(
                partial(_minus_l1, m_hat, values),
                residual,
                lambda r: [c / m for c, m in zip(r, m_hat)],
                inner,
                min(max(size, problem.tolerance / size / 10), mpfr(1) / 1000),
                200 * (problem.digits + 10),
            )
            y, total = [a + b for a, b in zip(y, change)], total + steps
    raise ConvergenceError("Newton's method did not converge; start from a closer wave")


@isolated
def newton_cg(speed: Any, points: int, digits: int, start: GridWave) -> GridWave:
    """Solve (stokes_wave2) at this speed from a close guess, with CG for the linear steps.

    Raises ConvergenceError if it diverges, or finds the flat surface or several crests, and
    AccuracyError if the grid is too coarse.
    """
    return _newton(conjugate_gradient, Problem(speed, points, digits), start)


@isolated
def newton_cr(speed: Any, points: int, digits: int, start: GridWave) -> GridWave:
    """As `newton_cg`, with conjugate residuals."""
    return _newton(conjugate_residual, Problem(speed, points, digits), start)
