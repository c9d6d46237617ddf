"""Section 4.1: the wave as a sum of poles."""

from __future__ import annotations

import math
from typing import NamedTuple

from .agh import Poles
from .tools import Context, Number, refinements_of


class Table(NamedTuple):
    """z̃ ≈ iy₀ + the poles, which is (4.6). Its rms error and its largest, (4.3), are measured."""

    y0: Number
    poles: Poles
    rms: Number
    largest: Number


def zeta_of(mp: Context, w: Number) -> Number:
    """(4.1): ζ = tan(w/2)."""
    return mp.tan(w / 2)


def chi_of(mp: Context, v: Number) -> Number:
    """(4.2) and (5.5): χ = tanh(v/2), where w = iv is ζ = iχ."""
    return mp.tanh(v / 2)


def v_of(mp: Context, chi: Number) -> Number:
    """The inverse of `chi_of`, as in (5.6)."""
    return 2 * mp.atanh(chi)


def z_tilde(mp: Context, y0: Number, poles: Poles, zeta: Number, order: int = 0) -> Number:
    """(4.6), the quadrature rule for (4.5); or its derivative of some order by ζ."""
    total = mp.fsum(gamma / (zeta - mp.j * chi) ** (order + 1) for chi, gamma in zip(*poles))
    return total * (-1) ** order * math.factorial(order) if order else mp.j * y0 + total


def z_pade(mp: Context, y0: Number, poles: Poles, w: Number) -> Number:
    """(C 1): z(w) from a table."""
    return w + z_tilde(mp, y0, poles, zeta_of(mp, w))


def on_the_cut(poles: Poles, lowest: Number = 0) -> Poles:
    """The poles that stand for a positive density between iχ = i·`lowest` and i."""
    kept = [(c, g) for c, g in zip(*poles) if not c.imag and lowest < c < 1 and g.real > 0]
    return Poles([chi for chi, _ in kept], [gamma for _, gamma in kept])


__getattr__ = refinements_of(__name__)
