"""The fast Fourier transform of Cooley and Tukey (1965), for a power of two of points."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from ..errors import InputError
from .tools import Context, Number


def power_of_two(least: float) -> int:
    """The least power of two that is not under `least`."""
    return 2 ** (int(least) - 1).bit_length()


@lru_cache(maxsize=8)
def _turns(mp: Context, bits: int, size: int) -> list[Number]:
    """exp(2πij/size) over half a circle, at the working precision of so many bits."""
    if size < 1 or size != power_of_two(size):
        raise InputError(f"the FFT was given {size} points; give it a power of two")
    return [mp.expjpi(mp.mpf(2 * j) / size) for j in range(size // 2)]


def _sums(terms: Sequence[Number], turns: Sequence[Number]) -> list[Number]:
    """The sums over the even terms and over the odd ones are two transforms of half the size."""
    if len(terms) == 1:
        return [+terms[0]]
    even, odd = (_sums(terms[j::2], turns[::2]) for j in (0, 1))
    odd[1:] = [turn * value for turn, value in zip(turns[1:], odd[1:])]
    return [a + b for a, b in zip(even, odd)] + [a - b for a, b in zip(even, odd)]


def inverse_fft(mp: Context, modes: Sequence[Number]) -> list[Number]:
    """(2.20): f_j = Σ_k f_k exp(2πijk/M). Entry M − k holds the mode −k."""
    return _sums(modes, _turns(mp, mp.prec, len(modes)))


def fft(mp: Context, values: Sequence[Number]) -> list[Number]:
    """(2.19) and (3.2), by the trapezoidal rule: f_k = M⁻¹ Σ_j f_j exp(−2πijk/M).

    The values start at u = 0. Those on the paper's grid, which starts at −π, give (−1)^k f_k.
    """
    sums = inverse_fft(mp, values)
    return [sums[-k] / len(sums) for k in range(len(sums))]


def cosine_sums(mp: Context, f: Sequence[Number]) -> list[Number]:
    """f₀ + 2 Σ f_j cos(πjk/n) + (−1)^k f_n for k = 0 … n, where the sum is over 0 < j < n.

    It takes one FFT of n points, not of 2n (Cooley, Lewis and Welch 1970). The f_j of even j form
    an even sequence, and the differences of the others an odd one, so their transforms can be added
    and then told apart again.
    """
    n, whole = len(f) - 1, [*f, *f[-2:0:-1]]
    both = inverse_fft(mp, [whole[j] + whole[j + 1] - whole[j - 1] for j in range(0, 2 * n, 2)])
    turns, odd = _turns(mp, mp.prec, 2 * n), mp.fsum(whole[1::2])
    inner = [
        (both[k] + both[-k] + mp.j * (both[k] - both[-k]) / (2 * turns[k].imag)) / 2
        for k in range(1, n)
    ]
    return [both[0] + odd, *inner, both[0] - odd]
