"""The branch point: by continuation to all digits, or by one of the paper's three fits.

A fit is made twice, with fewer terms and with more. It returns the better, and claims one digit
less than the two share.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import gmpy2
from gmpy2 import mpc, mpfr

from ..errors import InputError
from ..numerics.isolation import isolated
from ..numerics.linear import divided_differences, interpolate, least_squares
from ..numerics.mpnumbers import Mpf, to_mp
from ..numerics.precision import (
    AMPLE_BITS,
    PLANNING_BITS,
    ROUNDING_BITS,
    SUM_BITS,
    bits_for,
    ceiling,
    log10,
    pi,
    precision,
)
from ..numerics.roots import secant
from ..numerics.text import significant
from ..pickling import pickled_by_name
from ..solver.deep.slitmap import branch_height_floor, h_for_slit
from ..solver.spectrum import chosen_coefficients
from ..solver.surface import Surface
from ..wave.wave import Wave
from .continued import for_the_cut, on_two_maps, rough_branch_height
from .pade import pade
from .table import pole_density

METHODS = ("continuation", "spectrum", "density", "series")
HINT_BITS = 16  # of the continued χ_c, from which the series fit starts
FIT_DIGITS, SERIES_DIGITS = 40, 30  # of the wave, beyond those that each fit's data cancels


@isolated
@pickled_by_name
@dataclass(frozen=True)
class BranchPoint:
    """The branch point w = iv_c, ζ = iχ_c, good to `digits`.

    The fit to the spectrum also gives the exponent β, to `beta_digits`.
    """

    v_c: Mpf
    chi_c: Mpf
    digits: int
    method: str
    agreement: int  # the digits shared with the second map, or with the second fit
    beta: Mpf | None = None
    beta_digits: int | None = None

    def as_dict(self) -> dict[str, Any]:
        """What `stokes-ref branch-point --json` prints."""
        result = {name: significant(getattr(self, name), self.digits) for name in ("v_c", "chi_c")}
        beta = {"beta": significant(self.beta, self.beta_digits)} if self.beta_digits else {}
        how = {"method": self.method, "evidence": {"agreeing_digits": self.agreement}}
        return {**result, **beta, "digits": self.digits, **how}


def _cannot(method: str, why: str) -> InputError:
    return InputError(f"the {method} fit can't work on this wave: {why}; use `method` continuation")


def _floor(wave: Wave) -> mpfr:
    return branch_height_floor(wave.state.crest_speed_squared)


def _shared(better: mpfr, worse: mpfr) -> int:
    return math.floor(min(log10(better) - log10(better - worse), 1000))


def _from_spectrum(wave: Wave) -> tuple[list[mpfr], list[mpfr]]:
    """Fit ln ŷ_k = −kv_c − (1 + β) ln k + c₀ + c₁/k + …, which is (zkasymptotic2).

    Returns two values of v_c with β = ½, and two of β when it is left free.
    """
    floor = _floor(wave)
    spacing = ceiling(max(1 / floor, 2))
    modes = [spacing * j for j in range(10, 22)]
    state = for_the_cut(wave, ceiling(modes[-1] * floor * 0.5) + FIT_DIGITS).state
    with precision(state.y.bits):
        logs = [gmpy2.log(c) for c in chosen_coefficients(state, Surface(state).u, modes)]
        k, ln_k = [mpfr(-m) for m in modes], [-gmpy2.log(m) for m in modes]
        powers = [[(mpfr(modes[0]) / m) ** j for m in modes] for j in range(10)]
        known = [value - 3 * ln / 2 for value, ln in zip(logs, ln_k)]
        heights = [least_squares([k, *powers[:n]], known)[0] for n in (10, 6)]
        return heights, [least_squares([ln_k, k, *powers[:n]], logs)[0] - 1 for n in (10, 6)]


def _from_density(wave: Wave) -> list[mpfr]:
    """Extrapolate χ as a polynomial in ρ² to ρ = 0, from the lowest interior poles."""
    with precision(PLANNING_BITS):
        h = h_for_slit(_floor(wave))
    heights = []
    for count, points in ((ceiling(24 + 24 / h), 11), (ceiling(18 + 20 / h), 9)):
        table = pade(wave.at_digits(ceiling(count * h * 1.2)), count)
        _, chi, gamma = table.numbers
        with precision(bits_for(table.digits) + AMPLE_BITS):
            squares = [r * r for r in pole_density(chi, gamma)[1 : points + 1]]
            heights.append(2 * gmpy2.atanh(interpolate(squares, chi[1 : points + 1], 0)))
    return heights


def _series_start(wave: Wave) -> tuple[mpfr, float]:
    """A rough χ_c, and the digits that each term gains, from the nearest other singularity."""
    with precision(HINT_BITS):
        chi = gmpy2.tanh(rough_branch_height(wave) / 2)
    return chi, min(0.38, -log10(chi) / 2)


def _from_series(wave: Wave) -> list[mpfr]:
    """Fit (halfser), a polynomial in τ = √(χ_c + iζ), to the surface beside the crest.

    With one more point than coefficients the fit is exact just when the highest divided
    difference in τ vanishes, which is one equation for χ_c. Its root is sought
    from five digits of the continued value; it has other roots close by.
    """
    chi, gain = _series_start(wave)
    stages = [ceiling(12 / gain), ceiling(9 / gain)]  # pairs of points
    state = for_the_cut(wave, 4 * stages[0] + SERIES_DIGITS).state
    surface, found = Surface(state), []
    with precision(state.y.bits):
        reach = surface.u.inverse(2 * gmpy2.atan(chi / 2))
        for pairs in stages:
            angles = [reach * gmpy2.cos(pi() * (j + 0.5) / (2 * pairs)) for j in range(pairs)]
            zeta = [gmpy2.tan(surface.u(q) / 2) for q in angles]
            values = [mpc(state.y(q), -surface.x_tilde(q)) for q in angles]
            root = _series_root(
                zeta, values, chi, SUM_BITS + ROUNDING_BITS + bits_for(2 * pairs * gain)
            )
            found.append(2 * gmpy2.atanh(root))
    return found


def _series_root(zeta: list[mpfr], values: list[mpc], guess: mpfr, accuracy: int) -> mpfr:
    bits = gmpy2.get_context().precision

    def highest(chi: mpfr, _: int) -> mpfr:
        with precision(bits):
            tau = [gmpy2.sqrt(mpc(chi, z)) for z in zeta]
            nodes, both = ([*f, *(v.conjugate() for v in f)] for f in (tau, values))
            return (divided_differences(nodes, both)[-1] * gmpy2.sqrt(chi) ** len(nodes)).real

    scale = guess / (4 * len(zeta))
    return secant(
        highest, (guess + scale / 64, guess), scale, accuracy, (guess / 2, (guess + 1) / 2)
    )


def check_method(wave: Wave, method: str) -> None:
    """Refuse a method that can't work on this wave. It needs only a few digits of the wave."""
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}; choose one")
    for_the_cut(wave, 1)
    if method == "spectrum" and _floor(wave) < 1e-3:
        raise _cannot(method, "v_c is under 1e-3, so the tail starts beyond mode 10,000")
    if method == "series" and _series_start(wave)[1] < 0.04:
        raise _cannot(method, "χ_c is so near 1 that the series converges too slowly")


@isolated
def branch_point(wave: Wave, method: str = "continuation") -> BranchPoint:
    """The lower end of the cut, nondimensional.

    "continuation" follows Bernoulli's condition, and gives the wave's digits. "spectrum",
    "density" and "series" are the paper's fits, and report the digits that they have.
    Raises InputError if a fit can't work on this wave.
    """
    check_method(wave, method)
    beta: dict[str, Any] = {}
    if method == "continuation":
        (height,), shared = on_two_maps(wave, lambda path: [path.branch_height()])
    else:
        if method == "spectrum":
            heights, betas = _from_spectrum(wave)
            if (beta_digits := min(wave.digits, _shared(*betas) - 1)) > 0:
                beta = {"beta": to_mp(betas[0], beta_digits), "beta_digits": beta_digits}
        else:
            heights = _from_density(wave) if method == "density" else _from_series(wave)
        height, shared = heights[0], _shared(*heights)
    digits = min(wave.digits, shared - 1)
    if digits < 1:
        raise _cannot(method, "two fits share no digits")
    with precision(height.precision):
        chi = gmpy2.tanh(height / 2)
    return BranchPoint(to_mp(height, digits), to_mp(chi, digits), digits, method, shared, **beta)
