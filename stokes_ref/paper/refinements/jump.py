"""The two sides of the cut and the series of the density, from the density between the poles."""

from __future__ import annotations

from ..agh import Poles
from ..interpolation import interpolate, taylor
from ..tools import Context, Number
from .density import density, neighbours


def right_side(mp: Context, y0: Number, poles: Poles, chi: Number) -> Number:
    """(5.1), the Sokhotski-Plemelj value z̃(iχ + 0). The left side has −πρ in place of πρ.

    The principal value is the sum over the poles, taken where n is half an odd number.
    """
    near = neighbours(poles, chi)
    squares, nodes = [mp.mpf(j + 1) ** 2 for j in near], [poles.chi[j] for j in near]
    inner = near[len(near) // 4 : len(near) - 1 - len(near) // 4] if len(near) > 4 else near[:-1]
    middles = [interpolate(squares, nodes, mp.mpf(j + 1.5) ** 2) for j in inner]
    sums = [y0 - mp.fsum(gamma / (m - pole) for pole, gamma in zip(*poles)) for m in middles]
    return mp.mpc(mp.pi * density(mp, poles, chi), interpolate(middles, sums, chi))


def b_from_density(mp: Context, poles: Poles, chi_c: Number, count: int) -> list[Number]:
    """The first terms of (5.9), fitted to the density at the lowest poles, as section 5.4 does."""
    nodes = [poles.chi[j] for j in neighbours(poles, chi_c)]
    ratios = [density(mp, poles, chi) / mp.sqrt(chi - chi_c) for chi in nodes]
    return taylor(nodes, ratios, chi_c, count - 1)
