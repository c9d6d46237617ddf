"""Section 5.4: the search for singularities inside the cut, by subtraction and differentiation.

The first three terms of (5.10) are taken from z̃, and the rest is differentiated m times. AGH gives
the density of the result, in which differentiation has sharpened any singularity to a spike.
The paper leaves three things open, and we settle them so.

- The new density changes sign, and there AGH's poles would stray from the cut. So we fit a small
  multiple of the function on top of a known cut of positive density, and take that away again.
- A spike is a run of high differences, along the row of poles, that alternate in sign. Those of an
  analytic density keep their sign for long stretches.
- The check is tried on planted branch points. It is `clear` only if it finds those.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from ..agh import Poles, gram_schmidt, poles_and_residues, recurrence_digits, size_of_q
from ..basic_equations import derivative
from ..density import inner_density
from ..jump import cut_integral
from ..samples import Samples
from ..tools import Context, Number, decades
from .branch_point import SeriesFit
from .pade import digits_for, nodes_and_checks, poles_for
from .slit_map import MappedWave

ORDERS = (1, 2, 3)
LEAST_POLES = 80  # with fewer, the check sees too little of the top of the cut
POLES_A_DIGIT = 6  # of the new density, which is resolved to N/6 digits
ALTERNATIONS = 3  # the changes of sign in a row that make a spike
TRIAL_PLACES = (0.04, 0.5, 0.91)  # along the row of poles
PLACING = 3  # a spike lies within so many poles of its branch point
MARGIN = 10  # the sensitivity is this much above the least size seen, for places between the trials


class Plan(NamedTuple):
    """The poles of the check; the digits of the new density; and those that the wave needs."""

    poles: int
    resolved: int
    digits: int

    @property
    def series_digits(self) -> int:
        """The digits of χ_c and b_j. The third derivative raises their errors by about N⁸."""
        return self.resolved + math.ceil(8 * math.log10(self.poles))


def _plan(wave: MappedWave, count: int) -> Plan:
    resolved = count // POLES_A_DIGIT
    lost = math.ceil(
        4 * math.log10(count) + 2 / wave.h
    )  # in differentiating, and at the cut's ends
    return Plan(count, resolved, digits_for(wave, count) + resolved + lost)


def plan(wave: MappedWave, digits: int) -> Plan:
    """The finest check that a wave of `digits` supports; but never one of too few poles."""
    least = math.ceil(LEAST_POLES * max(1, 0.5 / wave.h))  # a steep wave has a longer row
    counts = range(poles_for(wave, digits), least, -1)
    finest = next((n for n in counts if _plan(wave, n).digits <= digits), least)
    return _plan(wave, finest)


@dataclass(frozen=True)
class Check:
    """The check of one derivative.

    `rho` is (χ − 1)^m times the m-th derivative of the density that is left, at the poles `chi`.
    `error` is that of the fit, over the largest value. `spikes` are indices into `chi`.
    `sensitivity` is the size of the branch points at `trials` that were all found, or None.
    """

    order: int
    chi: list[Number]
    rho: list[Number]
    error: Number
    spikes: list[int]
    trials: list[Number]
    sensitivity: Number | None


def differentiated(mp: Context, samples: Samples, order: int) -> Samples:
    """(ζ − i)^m times the m-th derivative by ζ, by the FFT in q.

    The factor takes away the pole that differentiating puts at ζ = i. Only the part with the
    wave's symmetry is kept, since the density on the cut lies in it.
    """
    f = samples.f
    for _ in range(order):
        terms = zip(derivative(mp, f), samples.zeta, samples.u_q)
        f = [2 * f_q / ((1 + zeta * zeta) * u_q) for f_q, zeta, u_q in terms]
    f = [value * (zeta - mp.j) ** order for value, zeta in zip(f, samples.zeta)]
    return samples._replace(f=samples._replace(f=f).symmetric_part())


class Background:
    """The cut of density √(χ − χ_c), whose row of poles a small function hardly moves."""

    def __init__(
        self, mp: Context, wave: MappedWave, samples: Samples, chi_c: Number, sizes: Plan
    ) -> None:
        self.mp, self.chi_c, self.sizes = mp, chi_c, sizes
        self.digits = sizes.digits + sizes.resolved + 2 * wave.guard_digits  # of the poles
        self.working = self.digits + digits_for(wave, sizes.poles) + recurrence_digits(sizes.poles)
        with mp.workdps(self.working):
            nodes, guesses = (
                nodes_and_checks(samples, sizes.poles)[0],
                wave.first_poles(mp, sizes.poles),
            )
            self.nodes = nodes._replace(f=[cut_integral(mp, chi_c, [1], z) for z in nodes.zeta])
            self._q = size_of_q(mp, nodes, guesses)
            self.poles = self._fit(self.nodes, guesses)

    def _fit(self, nodes: Samples, guesses: list[Number]) -> Poles:
        recurrence = gram_schmidt(self.mp, nodes, self._q, len(guesses))
        return poles_and_residues(self.mp, recurrence, guesses, self.digits)

    def _excess(self, poles: Poles) -> list[Number]:
        """(4.8a), less the background's own density. The row starts from χ₀ = χ_c."""
        rho = inner_density(Poles([self.chi_c, *poles.chi], [0, *poles.gamma]))
        return [r - self.mp.sqrt(chi - self.chi_c) for r, chi in zip(rho, poles.chi)]

    def density_of(self, samples: Samples) -> tuple[list[Number], Number]:
        """The density of a function at all poles but the last, and the error of its fit."""
        mp, (nodes, checks) = self.mp, nodes_and_checks(samples, self.sizes.poles)
        with mp.workdps(self.working):
            largest = max(map(abs, nodes.f))
            share = 1 / (largest * 10**self.sizes.digits)
            both = [known + share * f for known, f in zip(self.nodes.f, nodes.f)]
            poles = self._fit(nodes._replace(f=both), self.poles.chi)
            rho = [(a - b) / share for a, b in zip(self._excess(poles), self._excess(self.poles))]
            errors = [
                abs((poles.at(mp, zeta) - self.poles.at(mp, zeta)) / share - f)
                for zeta, f in zip(checks.zeta[::8], checks.f[::8])
            ]
            return rho, max(errors) / largest


def spikes(rho: list[Number], highest: int, digits: int) -> list[int]:
    """Where the differences of ρ alternate in sign, for even orders up to `highest`.

    ρ is odd in the number n of the pole, so the row goes on through n = 0. A spike widens with the
    order, so it is placed just above the lowest that shows it. What is under `digits` of the
    largest ρ is noise.
    """
    row, found = [*(-r for r in rho[::-1]), 0 * rho[0], *rho], list[tuple[int, int]]()
    noise = max(map(abs, rho)) / 10**digits
    for half in range(1, highest // 2 + 1):
        row = [(2 * b - a - c) / 4 for a, b, c in zip(row, row[1:], row[2:])]
        right = row[len(row) // 2 + 1 :]
        signs = [(-1) ** n * ((d > noise) - (d < -noise)) for n, d in enumerate(right)]
        for sign, run in groupby(range(len(right)), key=signs.__getitem__):
            places = list(run)
            peak = max(places, key=lambda n: abs(right[n]))
            is_new = all(abs(peak - known) > half + PLACING for known, _ in found)
            if sign and len(places) > ALTERNATIONS and is_new:
                found.append((peak, half))
        for j, (peak, first) in enumerate(found):
            if half == first + 2 and peak + PLACING < len(right):
                near = range(max(peak - PLACING, 0), peak + PLACING + 1)
                found[j] = max(near, key=lambda n: abs(right[n])), first
    return sorted(peak for peak, _ in found)


def subtraction_check(
    mp: Context, wave: MappedWave, samples: Samples, series: SeriesFit, sizes: Plan
) -> list[Check]:
    """Examine the first three derivatives of sampled f, at the working precision.

    The trials are branch points near both ends of the cut and in its middle. Their least size is
    foreseen from their own density, and then they are added to the samples and sought.
    """
    background = Background(mp, wave, samples, series.chi_c, sizes)
    chi, highest = background.poles.chi, int(sizes.poles * min(float(wave.h), 1) / 2)
    places = [int(share * sizes.poles) for share in TRIAL_PLACES]
    trials = [(2 * chi[n] + chi[n + 1]) / 3 for n in places]
    rest = samples.plus(lambda zeta: -cut_integral(mp, series.chi_c, series.b[:3], zeta))
    planted = [mp.fsum(cut_integral(mp, at, [1], zeta) for at in trials) for zeta in rest.zeta]

    def are_found(rho: list[Number]) -> bool:
        found = spikes(rho, highest, sizes.resolved)
        return all(any(abs(n - place) <= PLACING for n in found) for place in places)

    def examine(m: int) -> Check:
        def density_of(f: list[Number]) -> tuple[list[Number], Number]:
            return background.density_of(differentiated(mp, rest._replace(f=f), m))

        (rho, error), unit = density_of(rest.f), density_of(planted)[0]
        largest = max(math.ceil(decades(mp, series.b[0])), 0)  # the wave's own size, or 1
        seen = (
            size
            for size in (mp.mpf(10) ** n for n in range(largest - sizes.resolved, largest + 1))
            if are_found([r + size * u / MARGIN for r, u in zip(rho, unit)])
            and are_found(density_of([f + size * p for f, p in zip(rest.f, planted)])[0])
        )
        size = next(seen, None)
        return Check(m, chi[:-1], rho, error, spikes(rho, highest, sizes.resolved), trials, size)

    return [examine(m) for m in ORDERS]
