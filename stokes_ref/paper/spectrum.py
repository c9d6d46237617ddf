"""Section 3.3: v_c from the Fourier spectrum, whose |z̃_k| are the ŷ_k of a `GridWave`."""

from __future__ import annotations

from functools import partial

from ..errors import ConvergenceError
from .interpolation import divided_differences
from .progressive_waves import GridWave
from .tools import Context, Number, refinements_of, secant


def highest_mode(mp: Context, wave: GridWave) -> int:
    """k_max. The paper's is M/2, but a power of two overshoots, so we stop at the rounding."""
    noise = abs(wave.coefficients[1]) / 10**mp.dps
    return max(k for k, y_k in enumerate(wave.coefficients) if abs(y_k) > noise)


def middle_fit(mp: Context, wave: GridWave, terms: int = 4) -> Number:
    """v_c from so many terms of (3.4), in the middle of the spectrum, k ≈ k_max/2.

    The paper does not name its modes. We take one for each unknown, spread evenly over the middle
    quarter. By (3.4), |z̃_k| k^(3/2) exp(kv_c) is there a polynomial in 1/k with so many terms.
    Each fit starts from that of one term fewer.
    """
    y, k_max = wave.coefficients, highest_mode(mp, wave)
    spacing = max(k_max // (4 * terms), 1)
    modes = [k_max // 2 + spacing * (j - terms // 2) for j in range(terms + 1)]
    if modes[0] < 1:
        raise ConvergenceError(f"the spectrum has only {k_max} modes; ask for more digits")

    def next_term(ks: list[int], v: Number) -> Number:
        scaled = [y[k] * k * mp.sqrt(k) * mp.exp(k * v) for k in ks]
        return divided_differences([1 / mp.mpf(k) for k in ks], scaled)[-1]

    first, second = modes[:2]
    v_c = mp.log(y[first] / y[second] * (mp.mpf(first) / second) ** 1.5) / spacing
    for count in range(2, terms + 1):
        miss, nudge = partial(next_term, modes[: count + 1]), 1 / mp.mpf(k_max) ** 2
        v_c = secant(miss, v_c + nudge, v_c, v_c / 10 ** (mp.dps // 4))
    return v_c


__getattr__ = refinements_of(__name__)
