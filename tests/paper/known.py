"""What the tests of the equations are held to: the paper's tables, and a cut in closed form."""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from support import digits

from stokes_ref.paper import context
from stokes_ref.paper.agh import Poles

mp = context(40)
ROOT = Path(__file__).parents[2]


def close(values, expected, count=35):
    """Whether two lists, or two numbers, agree to so many decimal places."""
    if not isinstance(values, (list, tuple)):
        values, expected = [values], [expected]
    return all(digits(a, b, 1) > count for a, b in zip(values, expected, strict=True))


def numbers(text):
    return [mp.mpf(word) for word in text.split()]


class Printed(NamedTuple):
    """A wave of appendix C. Its sums are written out here, and use nothing that is under test."""

    c: object
    steepness: object
    y0: object
    poles: Poles

    def z_tilde(self, w):
        zeta = mp.tan(w / 2)
        return 1j * self.y0 + mp.fsum(g / (zeta - 1j * chi) for chi, g in zip(*self.poles))

    def mode(self, k):
        """ŷ_k of y = Σ ŷ_k cos ku. Each pole is a geometric series in exp(−iw)."""
        if k == 0:
            return self.y0 + mp.fsum(g / (1 + chi) for chi, g in zip(*self.poles))
        return mp.fsum(2 * g * (1 - x) ** (k - 1) / (1 + x) ** (k + 1) for x, g in zip(*self.poles))


@cache
def printed(speed="1.005"):
    head, rows = (ROOT / f"tables/paper/speed-{speed}.dat").read_text("utf-8").split("\n\n")
    stated, cells = dict(re.findall(r"(\S+) = (\S+)", head)), numbers(rows)[::-1]
    scalars = (mp.mpf(stated[name]) for name in ("c", "H/lambda", "y0"))
    return Printed(*scalars, Poles(cells[1::2], cells[::2]))


CHI_C = mp.mpf("0.3")


def semicircle(chi):
    """A density with a square root at χ_c."""
    return mp.sqrt((chi - CHI_C) * (1 - chi))


def semicircle_poles(count):
    """Gauss's rule for that density, which has Chebyshev's points of the second kind."""
    radius, turns = (1 - CHI_C) / 2, [mp.mpf(n + 1) / (count + 1) for n in range(count)]
    return Poles(
        [1 - radius - radius * mp.cospi(turn) for turn in turns],
        [mp.pi * (radius * mp.sinpi(turn)) ** 2 / (count + 1) for turn in turns],
    )


def semicircle_cut(zeta):
    """The integral of (4.5) for that density."""
    low, high = CHI_C + 1j * zeta, 1 + 1j * zeta
    return 1j * mp.pi * ((low + high) / 2 - mp.sqrt(low) * mp.sqrt(high))


def trapezoids(rho, nodes):
    """The poles that the trapezoidal rule (4.7) makes of a density: each panel feeds its ends."""
    gamma = [0] * len(nodes)
    for n in range(len(nodes) - 1):
        for end in (n, n + 1):
            gamma[end] += rho(nodes[end]) * (nodes[n + 1] - nodes[n]) / 2
    return Poles(nodes, gamma)
