"""The paper's derivative-subtraction check (section 5.4).

The first three terms of (fintsol1) are taken from z̃, the rest is differentiated m times, and AGH
gives the density of what is left. Differentiating sharpens any singularity inside the cut into
a spike. Here "a spike" is a peak in a high difference of the density along the row of poles.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpc, mpfr

from ..numerics.isolation import isolated
from ..numerics.mpnumbers import Mpf, to_mp
from ..numerics.precision import log10
from ..numerics.text import scientific
from ..pickling import pickled_by_name
from ..solver.deep.slitmap import SlitMap
from .agh import I, fit_count, hold_out_checks, size_from_poles
from .pade import first_poles
from .recurrence import Samples

DIFFERENCES = 10  # the order of the difference
CONTRAST = 30  # a spike is this much above the lowest level on each side of it


@isolated
@pickled_by_name
@dataclass(frozen=True)
class DerivativeCheck:
    """The density of the m-th derivative, times (χ − 1)^m, and the χ at which it has spikes."""

    derivative: int
    chi: tuple[Mpf, ...]
    rho: tuple[Mpf, ...]
    error: Mpf  # of the fit, over the largest value
    roughness: tuple[Mpf, ...]  # the high difference over ρ; five poles short at each end
    spikes: tuple[Mpf, ...]

    def as_dict(self) -> dict[str, Any]:
        """The check as JSON, without the density."""
        return {
            "derivative": self.derivative,
            "poles_on_cut": len(self.chi),
            "error": scientific(self.error, 2),
            "spikes": [scientific(chi, 1) for chi in self.spikes],
        }


def _roughness(rho: list[mpfr]) -> list[mpfr]:
    row = list(rho)
    for _ in range(DIFFERENCES):
        row = [b - a for a, b in zip(row, row[1:])]
    return [abs(d / r) for d, r in zip(row, rho[DIFFERENCES // 2 :])]


def _spikes(rho: list[mpfr]) -> list[int]:
    """Where the roughness peaks. A change of sign upsets the poles, and is skipped."""
    middle, rough = DIFFERENCES // 2, list(map(log10, _roughness(rho)))
    level = [max(rough[max(j - 2, 0) : j + 3]) for j in range(len(rough))]
    reach, peaks = 2 * DIFFERENCES, []
    for j in range(3, len(rough) - 3):
        before, after = level[max(j - reach, 0) : j], level[j + 1 : j + reach]
        near = rho[max(j + middle - reach, 0) : j + middle + reach]
        highest = rough[j] == max(rough[max(j - middle, 0) : j + middle + 1])
        if (
            highest
            and rough[j] - max(min(before), min(after)) > math.log10(CONTRAST)
            and min(near) * max(near) > 0
        ):
            peaks.append(j + middle)
    return peaks


def examine(
    zeta: list[mpfr], values: list[mpc], order: int, cut: SlitMap, count: int
) -> DerivativeCheck:
    """Run AGH on the `order`-th derivative of a function, given at ζ = ∓ the same points.

    The factor (ζ − i)^m takes away the pole that differentiating puts at ζ = i. The part with
    the wave's symmetry is kept, since the density on the cut lies in it.
    """
    half = len(zeta) // 2
    tamed = [f * (z - I) ** order for z, f in zip(zeta, values)]
    symmetric = [(f - g.conjugate()) / 2 for f, g in zip(tamed[half:], tamed[half - 1 :: -1])]
    samples, checks = hold_out_checks(
        Samples(zeta[half:], symmetric, [mpfr(1)] * half, symmetric=True)
    )
    fit = fit_count(samples, checks, count, size=size_from_poles(first_poles(cut, count), samples))
    row = sorted((c, g.real) for c, g in zip(fit.chi, fit.gamma) if not c.imag and 0 < c < 1)
    chi = [c for c, _ in row[1:-1]]
    rho = [2 * g / (above - below) for (below, _), (_, g), (above, _) in zip(row, row[1:], row[2:])]
    return DerivativeCheck(
        order,
        tuple(to_mp(c, 15) for c in chi),
        tuple(to_mp(r, 15) for r in rho),
        to_mp(fit.largest / max(map(abs, symmetric)), 2),
        tuple(to_mp(r, 2) for r in _roughness(rho)),
        tuple(to_mp(chi[j], 2) for j in _spikes(rho)),
    )
