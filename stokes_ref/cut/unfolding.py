"""A search for singularities with the cut opened out.

In ζ, AGH's poles line the cut and hide whatever is on it. On the slit map with χ₀ = χ_c the two
sides of the cut become the line Im q = h, and a function whose density is analytic continues
across that line. So AGH in ξ = tan(q/2) puts no poles near it, except at the end ζ = i. A branch
point inside the cut draws a row of poles of its own, and a pole off the cut is a pole below
the line. Conformal mapping before Padé approximation is used by Costin and Dunne (2019).
"""

from __future__ import annotations

from typing import NamedTuple

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..numerics.precision import AMPLE_BITS, bits_for, ceiling, pi, precision
from ..solver.deep.slitmap import SlitMap, h_for_slit
from ..solver.equation import State
from ..solver.surface import Surface
from .agh import (
    Fit,
    I,
    count_for,
    fit_count,
    fold_symmetric,
    hold_out_checks,
    spurious_poles,
    standing_still,
)
from .recurrence import WeightedSamples


class Finding(NamedTuple):
    """A singularity, in ζ."""

    kind: str  # "pole" or "branch point"
    zeta: mpc
    error: mpfr  # an estimate


class Unfolding:
    """The search on one cut, at `digits`. Call it at `bits` of working precision."""

    def __init__(self, v_c: mpfr, digits: int) -> None:
        self.digits, self.bits = digits, bits_for(digits) + AMPLE_BITS + ceiling(2 * v_c)
        with precision(self.bits):
            self.map = SlitMap(mpq(h_for_slit(v_c)))
            self.h = mpfr(self.map.h)
            half = ceiling(digits * 2 * max(1, 0.8 / self.h)) + 24  # points on each side
            periodic = self.map.periodic_u(self.bits + ceiling(8 / self.h))  # u ~ χ₀q
            angles = [pi() * (j + 0.5) / half for j in range(half)]
            xi, zeta = (
                [gmpy2.tan(q / 2) for q in angles],
                [gmpy2.tan((q + periodic(q)) / 2) for q in angles],
            )
            self.xi, self.zeta = ([*(-v for v in f[::-1]), *f] for f in (xi, zeta))

    def samples(self, state: State) -> list[mpc]:
        """z̃ − iy₀ of a wave at `self.zeta`."""
        surface = Surface(state)
        with precision(max(self.bits, state.y.bits)):
            angles = [surface.u.inverse(2 * gmpy2.atan(zeta)) for zeta in self.zeta if zeta > 0]
            trough = state.y.ends()[1]
            right = [mpc(surface.x_tilde(q), state.y(q) - trough) for q in angles]
            return [*(-f.conjugate() for f in right[::-1]), *right]

    def search(self, values: list[mpc]) -> list[Finding]:
        """The singularities of the function that has these values at `self.zeta`."""
        noise = max(map(abs, values)) / mpfr(10) ** self.digits
        samples, checks = hold_out_checks(
            fold_symmetric(WeightedSamples(self.xi, values, [mpfr(1)] * len(values)), noise)
        )
        count = count_for(samples, 1000 * noise)
        more, fewer = (
            self._in_q(fit_count(samples, checks, n), samples, noise)
            for n in (count, count * 7 // 8)
        )
        still = standing_still(more, fewer)
        poles = [(q, min(fewer, key=lambda p: abs(p - q))) for q, s in zip(more, still) if s]
        poles = [(q, other) for q, other in poles if q.imag < self.h]
        return self._poles(poles) + self._branch_points(more, fewer, [q for q, _ in poles])

    @staticmethod
    def _in_q(fit: Fit, samples: WeightedSamples, noise: mpfr) -> list[mpc]:
        doubtful = spurious_poles(fit, samples, 1000 * max(noise, fit.largest))
        return [2 * gmpy2.atan(I * chi) for n, chi in enumerate(fit.chi) if n not in doubtful]

    def _poles(self, pairs: list[tuple[mpc, mpc]]) -> list[Finding]:
        """Poles that stand still in the rectangle |Im q| ≤ h, which is the whole ζ plane."""
        findings: list[Finding] = []
        for q, other in pairs:
            error = abs(q - other) + mpfr(10) ** -self.digits
            if q.imag < -self.h - 10 * error:
                continue
            zeta = self.map.zeta(q)
            error = max(abs(self.map.zeta(q + error * turn) - zeta) for turn in (1, I))
            if all(abs(zeta - p.zeta) > 100 * (error + p.error) for p in findings):
                findings.append(Finding("pole", zeta, error))
        return findings

    def _row_bases(self, everything: list[mpc], poles: list[mpc]) -> list[tuple[mpfr, mpfr]]:
        """Where rows of poles stand on the line Im q = h, and the height of each row's first pole.

        The row at the end q = π is left out. So are true poles, and their images across the line.
        """
        line = mpc(0, self.h)
        known = [*poles, *(2 * line - q for q in poles)]
        rest = [
            q - line
            for q in everything
            if all(abs(q - p) > abs(p.imag - self.h) / 8 for p in known)
        ]
        near = sorted((mpc(abs(q.real), q.imag) for q in rest), key=lambda q: q.imag)
        bases = [(pi(), mpfr(0))]
        for q in near:
            height = abs(q.imag)
            if height > min(self.h, 1) / 2 or any(abs(q.real - x) <= 2 * height for x, _ in bases):
                continue
            row = [p - q for p in near if p.imag - q.imag > max(height, abs(p.real - q.real))]
            lean = row[0].real / row[0].imag if row and row[0].imag < 8 * height else 0
            bases.append((q.real - lean * q.imag, height))
        return bases[1:]

    def _branch_points(self, more: list[mpc], fewer: list[mpc], poles: list[mpc]) -> list[Finding]:
        """The bases on which both fits agree."""
        findings, others = [], self._row_bases(fewer, poles)
        for base, height in self._row_bases(more, poles):
            if any(abs(base - other) < height + tall for other, tall in others):
                here, beside = (self.map.zeta(mpc(x, self.h)) for x in (base, base + height))
                findings.append(Finding("branch point", mpc(0, here.imag), abs(beside - here)))
        return findings
