"""The paper's operators on grid values, as mpmath numbers at `digits`.

Rounding in the FFT leaves an error of a few units of 10^−digits of the largest value, and
k̂ and ∂_u multiply it by up to M/2.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ..numerics.fft import fft, inverse_fft
from ..numerics.mpnumbers import Mpf, mp_context


def grid(points: int, digits: int) -> list[Mpf]:
    """u_j = −π + 2πj/M."""
    return [mp_context(digits).pi * (2 * j - points) / points for j in range(points)]


def _multiply(values: Sequence[Mpf], symbol: Callable[[int], Any], digits: int) -> list[Mpf]:
    """Multiply mode k by symbol(k). The mode M/2 is half +M/2 and half −M/2."""
    modes, half = fft(values, digits), len(values) // 2
    scaled = [f * symbol(k if k < half else k - 2 * half) for k, f in enumerate(modes)]
    scaled[half] = (scaled[half] + modes[half] * symbol(half)) / 2
    result = inverse_fft(scaled, digits)
    return result if any(getattr(v, "imag", 0) for v in values) else [v.real for v in result]


def hilbert(values: Sequence[Mpf], digits: int) -> list[Mpf]:
    """Ĥ, equation (Hfk): mode k is multiplied by i sign k."""
    i = mp_context(digits).mpc(0, 1)
    return _multiply(values, lambda k: i * ((k > 0) - (k < 0)), digits)


def k_hat(values: Sequence[Mpf], digits: int) -> list[Mpf]:
    """k̂ = −∂_u Ĥ: mode k is multiplied by |k|."""
    return _multiply(values, abs, digits)


def derivative(values: Sequence[Mpf], digits: int) -> list[Mpf]:
    """∂_u."""
    i = mp_context(digits).mpc(0, 1)
    return _multiply(values, lambda k: i * k, digits)


def projector(values: Sequence[Mpf], digits: int) -> list[Mpf]:
    """P̂ = ½(1 + iĤ), equation (Projectordef): the modes k < 0, and half the mean."""
    i = mp_context(digits).mpc(0, 1)
    return [(i * h + f) / 2 for f, h in zip(values, hilbert(values, digits))]


def stokes_residual(y: Sequence[Mpf], speed: Any, digits: int) -> list[Mpf]:
    """L̂₀y = (c²k̂ − 1)y − (½k̂y² + y k̂y), equation (stokes_wave2)."""
    convert = mp_context(digits).convert
    y, c2 = [convert(v) for v in y], convert(speed) ** 2
    ky, ky2 = k_hat(y, digits), k_hat([v * v for v in y], digits)
    return [c2 * k - v - k2 / 2 - v * k for v, k, k2 in zip(y, ky, ky2)]
