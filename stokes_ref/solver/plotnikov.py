"""The linearised wave equation in Plotnikov's variables, solved by preconditioned CG.

A change δ of the surface changes the residual by Aδ. Put δ = Pv = x_u v + y_u Tv. At a wave,
with W = B − 2y and θ the angle of the surface,

    PᵀAP = Ū²(𝒦 − Φ),        Φ = x_q/W + θ_q.

So a CG step needs one product besides 𝒦, and Φ is of one size from crest to trough however steep
the wave. Bernoulli's condition gives 1/W = |z_u|²/Ū² with no division. It also gives θ, the
conjugate of ln|z_u| = const − ½ ln W.

𝒦 − Φ is singular at each extremum of the speed. So a few scalars, such as δB, are unknowns too.
Each adds a column to the matrix, and a row that is chosen only to keep the matrix symmetric and
regular. Every other solution of the linear equation differs from the one that is found by a sum
of tangents, one for each scalar.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from gmpy2 import mpfr, mpz

from ..numerics.krylov import add_multiple, dot, fixed_point_cg
from ..numerics.precision import ROUNDING_BITS, smallness
from ..numerics.preconditioner import ENTRY_BITS, preconditioner
from ..numerics.series import Integers, Series, shifted, width
from .equation import State

SLACK = 24  # bits carried below the tolerance, to absorb rounding
SPARE = SLACK // 2  # of those, the bits that one product with the matrix may spoil
MOST_CG_BITS = 400
CUT_EVERY = 8  # Φ is rounded again each time that CG's vectors get this many bits shorter


class Plotnikov:
    """P and Φ at one state, for a surface that is resolved to 2^−`resolution`.

    v gets more modes than y: P magnifies the ripple of a truncation by 1/Q at the crest.
    """

    def __init__(self, state: State, resolution: int) -> None:
        self._steep = smallness(state.q2)
        self.state = state = state.rounded(state.y.bits + self._steep)
        self.modes = self.modes_for(resolution)
        q_u, x_q, y_q = state.map.q_u(state.y.bits), state.x_q, state.y.derivative()
        self.x_u, self.y_u = x_q * q_u, y_q * q_u
        with state.working():
            metric = self.x_u * self.x_u + self.y_u * self.y_u
            self.over_w = metric.scaled(1 / state.mean_flow_squared)
        self.phi = x_q * self.over_w + state.map.rectangle_conjugate(y_q * self.over_w)

    def modes_for(self, resolution: int) -> int:
        """How many modes of v resolve the surface to 2^−`resolution`."""
        return self.state.map.modes(resolution + self._steep // 2)

    def _slopes(self, f: Series) -> tuple[Series, Series]:
        """x_u and y_u, with no more bits than a product with f can use."""
        bits = min(self.x_u.bits, width(f.terms) + ROUNDING_BITS)
        return self.x_u.rounded(bits), self.y_u.rounded(bits)

    def pushed(self, v: Series) -> Series:
        """Pv."""
        x_u, y_u = self._slopes(v)
        return v * x_u + self.state.map.conjugate(v) * y_u

    def pushed_ends(self, v: Series) -> tuple[mpfr, mpfr]:
        """Pv at the crest and at the trough, where y_u = 0."""
        (crest, trough), (x_crest, x_trough) = v.ends(), self.x_u.ends()
        return crest * x_crest, trough * x_trough

    def pulled_back(self, f: Series) -> Series:
        """Pᵀf/Ū²."""
        x_u, y_u = self._slopes(f)
        pulled = f * x_u + self.state.map.conjugate(f * y_u)
        return pulled.scaled(1 / self.state.mean_flow_squared)


class BorderedSystem:
    """𝒦 − Φ with a column and a row for each scalar unknown.

    A vector is a Series whose terms are the scalars and then the modes of v. The preconditioner
    is the matrix itself on the lowest modes, where Φ matters most, and `diagonal` on the others.

    The first scalar's row must not kill the family's tangent,
    so its corner takes the sign that the state's tangent shows; any other corner is 0.
    """

    def __init__(self, linear: Plotnikov, columns: Sequence[Series], diagonal: list[int]) -> None:
        self._linear, self._map, self.modes = linear, linear.state.map, linear.modes
        self._borders = [_weighted(column.resized(self.modes)) for column in columns]
        self._count = count = len(columns)
        self._corners = [1] + [0] * (count - 1)
        for tangent in linear.state.tangents[:1]:
            if dot(self._borders[0].terms, tangent.terms[count:]) * tangent.terms[0] < 0:
                self._corners[0] = -1
        unit = [(corner or 1) << ENTRY_BITS for corner in self._corners]
        self._block_modes = math.isqrt(self.modes)
        self._precondition = preconditioner(
            self._leading_block(self._block_modes), [*unit, 2 * diagonal[0], *diagonal[1:]]
        )
        self._cuts: dict[int, list[Series]] = {}  # Φ and the borders, by their bits

    def _leading_block(self, modes: int) -> list[Integers]:
        """The matrix on the scalars and the first modes, with ENTRY_BITS after the point."""
        phi = _weighted(self._linear.phi.resized(2 * modes).rounded(ENTRY_BITS)).resized(2 * modes)
        borders = [b.resized(modes).rounded(ENTRY_BITS).resized(modes).terms for b in self._borders]
        rows = [
            [(corner << ENTRY_BITS) * (i == j) for j in range(self._count)] + border
            for i, (corner, border) in enumerate(zip(self._corners, borders))
        ]
        for k in range(modes):
            cosine = Series([mpz(0)] * k + [mpz(1) << ENTRY_BITS], ENTRY_BITS)
            kappa = _weighted(self._map.rough_kappa(cosine.resized(modes), 0)).resized(modes).terms
            product = [phi.terms[abs(j - k)] + phi.terms[j + k] >> 1 for j in range(modes)]
            rows.append([border[k] for border in borders] + add_multiple(kappa, -1, product))
        return rows

    def parts(self, vector: Series) -> tuple[list[mpfr], Series]:
        """A vector's scalars, and its v."""
        scalars = Series(vector.terms[: self._count], vector.bits).coefficients()
        return scalars, Series(vector.terms[self._count :], vector.bits)

    def _apply(self, vector: Integers) -> Integers:
        """The matrix times a vector, with Φ cut to the bits that matter."""
        phi, size, modes = self._linear.phi, width(vector), len(vector) - self._count
        bits = min(phi.bits, max(size + -size % CUT_EVERY - SPARE, SPARE))
        if bits not in self._cuts:
            self._cuts[bits] = [f.rounded(bits) for f in (phi, *self._borders)]
        phi, *borders = self._cuts[bits]
        v = Series(vector[self._count :], bits).rounded(bits)
        kappa = self._map.rough_kappa(Series(vector[self._count :], bits), SPARE)
        rows, top = _weighted(kappa - v.times(phi, modes)).resized(modes).terms, []
        for scalar, corner, border in zip(vector, self._corners, borders):
            rows[: len(border)] = [r + (scalar * b >> bits) for r, b in zip(rows, border.terms)]
            top.append((dot(border.terms, v.terms) >> bits) + corner * scalar)
        return top + rows

    def _size_for(self, rhs: Integers, accuracy: int) -> int:
        """How many entries of a solution matter down to 2^−accuracy.

        They are as many as a wave has, or more if the right side reaches farther, as a guess's may.
        """
        modes = self._linear.modes_for(accuracy + ROUNDING_BITS)
        size = self._count + max(modes, self._block_modes)
        beyond = reversed(range(size, len(rhs)))
        return next((j + 1 for j in beyond if rhs[j].bit_length() > SLACK - ROUNDING_BITS), size)

    def _solve(self, rhs: Integers, accuracy: int) -> Integers:
        """The solution, with zeros for the modes that do not matter down to 2^−accuracy.

        CG's steps and their cost both grow with the bits, so a long right side is halved.
        Its leading half is solved first, and then what that leaves, which is as short.
        """
        size = self._size_for(rhs, accuracy)
        rhs, padding = rhs[:size], [mpz(0)] * (len(rhs) - size)
        if (half := (width(rhs) - SLACK) // 2) > MOST_CG_BITS // 2:
            leading = shifted(self._solve(shifted(rhs, -half), accuracy - half), half)
            rest = add_multiple(rhs, -1, self._apply(leading))
            return add_multiple(leading, 1, self._solve(rest, accuracy)) + padding
        steps = 100 + 2 * width(rhs) + int(20 / self._map.decay)
        return fixed_point_cg(self._apply, rhs, self._precondition, SLACK, steps) + padding

    def right_side(self, residual: Series, accuracy: int) -> Series:
        """The right side that cancels the residual down to 2^−accuracy."""
        pulled = self._linear.pulled_back(residual).rounded(accuracy + SLACK)
        return Series([-t for t in _weighted(pulled.resized(self.modes)).terms], pulled.bits)

    def solution(self, right: Series, accuracy: int, guess: Series | None = None) -> Series:
        """A vector whose rows, but for the scalars' own, are `right` down to 2^−accuracy."""
        bits, count = accuracy + SLACK, self._count
        rows = right.rounded(bits).resized(self.modes).terms
        if guess is None:
            return Series(self._solve([mpz(0)] * count + rows, accuracy), bits)
        terms = guess.rounded(bits).resized(count + self.modes).terms
        rest = [mpz(0)] * count + add_multiple(rows, -1, self._apply(terms)[count:])
        return Series(add_multiple(terms, 1, self._solve(rest, accuracy)), bits)

    def tangent(self, which: int, accuracy: int) -> Series:
        """A vector of size near 1 that leaves the residual unchanged to `accuracy` bits."""
        if known := self._linear.state.tangents:
            terms = self.solution(Series([mpz(0)], 0), accuracy, known[which]).terms
        else:
            top = [mpz(j == which) << accuracy + SLACK for j in range(self._count)]
            terms = self._solve(top + [mpz(0)] * self.modes, accuracy)
        return Series(terms, width(terms))


def _weighted(f: Series) -> Series:
    """Mode 0 doubled, so that the plain dot product is twice the mean over q."""
    return Series([2 * f.terms[0], *f.terms[1:]], f.bits)
