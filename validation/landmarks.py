"""Prints the rows of `stokes_ref/solver/finite/landmarks.py`. It takes half an hour of one core."""

from __future__ import annotations

import math

import gmpy2
from gmpy2 import mpfr

from stokes_ref.numerics.precision import precision
from stokes_ref.numerics.text import parse, significant
from stokes_ref.solver.continuation import Walker
from stokes_ref.solver.deep.water import DEEP
from stokes_ref.solver.extrapolation import extrapolate
from stokes_ref.solver.finite.water import FiniteWater

INTERVALS, DIGITS = 36, 17
FIRST_WAVE = 18  # its q2 is 2⁻¹⁸, which leaves a remainder near 1e-17


def depths() -> list[str]:
    """Short numbers near the Chebyshev points in ln tanh kd, from kd = 0.05 to deep water."""
    ends = (math.cos(math.pi * j / (2 * INTERVALS)) ** 2 for j in range(INTERVALS))
    return [*(f"{math.atanh(math.tanh(0.05) ** end):.3g}" for end in ends), "inf"]


def row(depth: str) -> tuple[str, ...]:
    """H/t, Ū²/t and ⟨y⟩/t² of the limiting wave, where t = tanh kd."""
    walker = Walker(DEEP if depth == "inf" else FiniteWater(parse(depth)))
    with precision(256):
        wave, _ = extrapolate(walker, [mpfr(2) ** -(FIRST_WAVE + j) for j in range(3)], 10)
        t = gmpy2.tanh(mpfr(depth))
        scaled = wave.height / t, wave.mean_flow_squared / t, wave.mean_y / t**2
        return depth, *(significant(value, DIGITS) for value in scaled)


if __name__ == "__main__":
    for depth in depths()[::-1]:
        print(f"    {row(depth)},".replace("'", '"'), flush=True)
