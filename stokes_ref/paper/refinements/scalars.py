"""The scalars of a wave on the slit map. In each integral of appendix A, du is u_q dq."""

from __future__ import annotations

from ..krylov import plus
from ..progressive_waves import crest_and_trough, mean_product
from ..tools import Context, Number, secant
from .mapped_newton import Equation, SlitWave, as_modes, times
from .slit_map import u_q


def _steepest_angle(mp: Context, a: list[Number], x_q: list[Number], grid: Equation) -> Number:
    """It lies where the curvature Im(z_qq/z_q) vanishes, and half its digits place it."""

    def slopes(q: Number) -> tuple[Number, Number]:
        turns = [mp.expj(k * q) for k in range(len(a))]
        along = [
            mp.mpc(x * t.real, -k * y * t.imag) for k, (x, y, t) in enumerate(zip(x_q, a, turns))
        ]
        bend = [
            mp.mpc(x * t.imag, k * y * t.real) for k, (x, y, t) in enumerate(zip(x_q, a, turns))
        ]
        return mp.fsum(along), -mp.fdot(range(len(a)), bend)

    def curvature(q: Number) -> Number:
        z_q, z_qq = slopes(q)
        return (z_qq / z_q).imag

    y, cell = grid.y, mp.pi / len(a)
    peak = min(range(1, len(a)), key=lambda j: (y[j + 1] - y[j - 1]) / grid.x_q[j])
    z_q = slopes(secant(curvature, (peak + 0.25) * cell, peak * cell, cell / 10 ** (mp.dps // 2)))[
        0
    ]
    return mp.atan(-z_q.imag / z_q.real)


def scalars(mp: Context, wave: SlitWave) -> dict[str, Number]:
    """Every scalar, under its public name. The energies and the momentum are means over x."""
    a, c, grid = wave.coefficients, mp.sqrt(wave.c2), Equation(mp, wave)
    stretch = u_q(mp, wave.h, len(a))
    (crest, trough), x_q = crest_and_trough(mp, a), plus(stretch, 1, grid.kappa_y)
    square = as_modes(mp, times(grid.y, grid.y), grid.y)[0]
    momentum = c * mean_product(mp, a, grid.kappa_y)  # (A 31), with ψ = cx̃
    return {
        "steepness": (crest - trough) / (2 * mp.pi),
        "ka": (crest - trough) / 2,
        "speed": c,
        "crest": crest,
        "trough": trough,
        "crest_speed": c * mp.fsum(stretch) / grid.x_q[0],
        "kinetic_energy": c * momentum / 2,  # (A 10)
        "potential_energy": mean_product(mp, square, x_q) / 2,  # (A 11)
        "momentum": momentum,
        "max_slope_degrees": 180 * _steepest_angle(mp, a, x_q, grid) / mp.pi,
    }
