"""The linearised wave equation in Plotnikov's variables, solved by preconditioned CG.

A change δ of the surface and δc² of the speed changes the residual by Aδ + δc² 𝒦y. Put
δ = Pv = x_u v + y_u Tv. At a wave, with W = c² − 2y,

    PᵀAP = c²(𝒦 − Φ),        Φ = x_q/W + ½ 𝒦 ln W,

so a CG step needs one product, and Φ is of one size from crest to trough however steep the wave.
Bernoulli's condition gives 1/W = |z_u|²/c² with no division.

That identity is only as good as the guess. A change of c² raises a steep crest bodily by δc²/2,
far more than the crest's own size, so that part of δ, lift·δc², is kept out of v and treated
exactly.

𝒦 − Φ is singular at each extremum of c. So δc² is one more unknown, and one more row, chosen
only to make the matrix symmetric and regular, closes the system. Every other solution of the
linear equation differs from that one by a multiple of the family's tangent.
"""

from __future__ import annotations

from gmpy2 import mpfr, mpz

from ..numerics.krylov import dot, fixed_point_cg
from ..numerics.precision import from_fixed, precision, smallness
from ..numerics.series import Integers, Series, width
from .equation import State

SLACK = 24  # bits carried below the tolerance, to absorb rounding


class Linearisation:
    """The linear equation at one state, for a surface that is resolved to 2^−`resolution`.

    v gets more modes than y: P magnifies the ripple of a truncation by 1/Q at the crest.
    A vector is a Series whose terms are those of v, with the scaled δc² in front.
    """

    def __init__(self, state: State, resolution: int) -> None:
        steep = smallness(state.crest_speed_squared)
        bits, modes = state.y.bits + steep, state.map.modes(resolution + steep // 2)
        state = state.rounded(bits)
        self.map, self.c2, self.modes = state.map, state.c2, modes
        q_u, x_q, y_q = self.map.q_u(bits), state.x_q, state.y.derivative()
        self.x_u, self.y_u = x_q * q_u, y_q * q_u
        with precision(bits + 8):
            over_w = (self.x_u * self.x_u + self.y_u * self.y_u).scaled(1 / self.c2)
            self.phi = x_q * over_w + self.map.conjugate(y_q * over_w)
            q2 = state.crest_speed_squared
            self.lift = (1 - q2) / 2
            by_speed = self.map.kappa(state.y).scaled(q2) - self.map.u_q(bits).scaled(self.lift)
            border = self.pulled_back(by_speed)
            self.scale = 1 / border.norm()
            self.border = _weighted(border.scaled(self.scale).resized(modes))
        self.corner = self._corner(state.tangent)
        self._phi_cut, self._border_cut = self.phi, self.border

    def pulled_back(self, f: Series) -> Series:
        """Pᵀf/c²."""
        x_u, y_u = self._metric(f)
        return (f * x_u + self.map.conjugate(f * y_u)).scaled(1 / self.c2)

    def surface_change(self, vector: Series) -> Series:
        """δ = Pv + lift·δc²."""
        v = Series(vector.terms[1:], vector.bits)
        x_u, y_u = self._metric(v)
        raised = Series.of([self.lift * self.scalar_changes(vector)[2]], v.bits)
        return v * x_u + self.map.conjugate(v) * y_u + raised

    def _metric(self, f: Series) -> tuple[Series, Series]:
        """x_u and y_u, with no more bits than a product with f can use."""
        bits = min(self.x_u.bits, width(f.terms) + 8)
        return self.x_u.rounded(bits), self.y_u.rounded(bits)

    def scalar_changes(self, vector: Series) -> tuple[mpfr, mpfr, mpfr]:
        """The changes of the crest, the trough and c². At both ends y_u = 0."""
        crest, trough = Series(vector.terms[1:], vector.bits).ends()
        x_crest, x_trough = self.x_u.ends()
        speed = from_fixed(vector.terms[0], vector.bits) * self.scale
        return crest * x_crest + self.lift * speed, trough * x_trough + self.lift * speed, speed

    def _corner(self, tangent: Series | None) -> int:
        """The sign in the matrix's corner that keeps the extra row from killing the tangent."""
        if tangent is None:
            return 1
        return 1 if dot(self.border.terms, tangent.terms[1:]) * tangent.terms[0] >= 0 else -1

    def _apply(self, vector: Integers) -> Integers:
        """The bordered matrix times a vector, with Φ cut to the bits that matter."""
        speed, size = vector[0], width(vector)
        bits = min(self.phi.bits, size + -size % 16 + 8)
        if self._phi_cut.bits != bits:
            self._phi_cut, self._border_cut = self.phi.rounded(bits), self.border.rounded(bits)
        v = Series(vector[1:], bits).rounded(bits)
        product = v.times(self._phi_cut, self.modes)
        rows = _weighted(self.map.kappa(v) - product).resized(self.modes).terms
        border = self._border_cut.terms
        rows[: len(border)] = [r + (speed * b >> bits) for r, b in zip(rows, border)]
        return [(dot(border, v.terms) >> bits) + self.corner * speed, *rows]

    def _diagonal(self) -> list[int]:
        """The preconditioner, 𝒦 − ⟨Φ⟩, kept clear of zero; times 2¹⁶."""
        mean = int(self.phi.rounded(16).terms[0])
        symbol = self.map.kappa(Series([mpz(1) << 16] * self.modes, 16)).terms
        floor = max(mean * 59 // 100, 1 << 14)  # a round ratio would break CG down on low waves
        entries = [int(k) - mean for k in symbol]
        entries = [max(e, floor) if e >= 0 else min(e, -floor) for e in entries]
        return [self.corner << 16, 2 * entries[0], *entries[1:]]

    def _solve(self, rhs: Integers) -> Integers:
        steps = 100 + 2 * width(rhs) + int(20 / self.map.h)
        return fixed_point_cg(self._apply, rhs, self._diagonal(), SLACK, steps)

    def correction(self, residual: Series, accuracy: int) -> Series:
        """A vector that cancels the residual down to 2^−accuracy."""
        rhs = _weighted(self.pulled_back(residual).rounded(accuracy + SLACK).resized(self.modes))
        return Series(self._solve([mpz(0), *(-t for t in rhs.terms)]), rhs.bits)

    def tangent(self, accuracy: int, start: Series | None) -> Series:
        """A vector of size near 1 that leaves the residual unchanged to `accuracy` bits."""
        bits = accuracy + SLACK
        if start is None:
            terms = self._solve([mpz(1) << bits] + [mpz(0)] * self.modes)
        else:
            terms = start.rounded(bits).resized(self.modes + 1).terms
            mend = self._solve([mpz(0), *self._apply(terms)[1:]])
            terms = [t - m for t, m in zip(terms, mend)]
        return Series(terms, width(terms))


def _weighted(f: Series) -> Series:
    """Mode 0 doubled, so that the plain dot product is twice the mean over q."""
    return Series([2 * f.terms[0], *f.terms[1:]], f.bits)
