"""One pass of the algorithm of Alpert, Greengard and Hagstrom (2000): the paper's appendix B.

In t = −iζ the function F = if is Σ γ_n/(t − χ_n). Gram-Schmidt on F, 1, tF, t, …, t^N F ends in
g = QF − P with the least weighted norm. The nodes t are imaginary, so multiplying by t is
skew-adjoint, and each new function need be made orthogonal only to the last four.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from operator import mul

import gmpy2
from gmpy2 import mpc, mpfr

from ..errors import ConvergenceError
from ..numerics.krylov import Vector, add_multiple, dot
from ..numerics.precision import Number
from ..progress import report


@dataclass(frozen=True)
class WeightedSamples:
    """f at real ζ, with the weights of the least-squares sum.

    If `symmetric`, f(−ζ) = −conj f(ζ) and only ζ ≥ 0 is listed. The recurrence is then real.
    """

    zeta: list[mpfr]
    values: list[mpc]
    weights: list[mpfr]
    symmetric: bool = False

    def rows(self, chosen: list[int]) -> WeightedSamples:
        """Some of the samples."""
        zeta, values, weights = (
            [f[j] for j in chosen] for f in (self.zeta, self.values, self.weights)
        )
        return WeightedSamples(zeta, values, weights, self.symmetric)


@dataclass(frozen=True)
class FastRecurrence:
    """The c_nj that build P and Q. With `constant`, 1 comes before F, and deg P = deg Q."""

    rows: list[list[Number]]  # row n − 1 has the multiples of g_(n−1), g_(n−2), … in g_n
    constant: bool
    misfit: list[mpfr]  # |QF − P| at the nodes

    def _start(self, of_q: bool) -> list[Number]:
        """Q's share, or −P's, in g₂, g₁ and two zeros."""
        first = int(of_q != self.constant)
        return [1 - first - self.rows[0][0] * first, first, 0, 0]

    def _run(self, t: Number, of_q: bool) -> Number:
        g = self._start(of_q)
        for row in self.rows[1:]:
            g = [t * g[1] - sum(map(mul, row, g)), *g[:3]]
        return g[0]

    def denominator(self, t: Number) -> Number:
        """Q(t)."""
        return self._run(t, of_q=True)

    def with_slope(self, t: Number) -> tuple[Number, Number]:
        """Q(t) and Q′(t)."""
        g: list[Number] = self._start(of_q=True)
        slope: list[Number] = [0, 0, 0, 0]
        for row in self.rows[1:]:
            slope = [g[1] + t * slope[1] - sum(map(mul, row, slope)), *slope[:3]]
            g = [t * g[1] - sum(map(mul, row, g)), *g[:3]]
        return g[0], slope[0]

    def monomials(self) -> list[Number]:
        """Q's coefficients, lowest first. They cancel badly, and serve only to guess its zeros."""
        g = [[share] for share in self._start(of_q=True)]
        for row in self.rows[1:]:
            new = [0, *g[1]]
            for c, earlier in zip(row, g):
                new[: len(earlier)] = add_multiple(new + [0], -c, earlier)
            g = [new, *g[:3]]
        return g[0][: len(self.rows) // 2 + 1]

    def residue(self, pole: Number) -> Number:
        """γ = P/Q′ at a zero of Q."""
        return -self._run(pole, of_q=False) / self.with_slope(pole)[1]


def _orthogonalise(
    start: list[Vector],
    count: int,
    times_t: Callable[[Vector], Vector],
    conjugate: Callable[[Vector], Vector],
) -> tuple[list[list[Number]], Vector]:
    last: list[tuple[Vector, Vector, Number]] = []  # the newest first: g, its conjugate, its norm
    rows = []
    for n in range(count):
        report(f"Gram-Schmidt {n} of {count}")
        g, row = start[n] if n < 2 else times_t(last[1][0]), []
        for earlier, mirrored, norm in last:
            if not norm:
                raise ConvergenceError(
                    "the samples are fitted exactly by fewer poles; ask for fewer"
                )
            row.append(dot(g, mirrored) / norm)
            g = add_multiple(g, -row[-1], earlier)
        mirrored = conjugate(g)
        last = [(g, mirrored, dot(g, mirrored).real), *last[:3]]
        rows.append(row)
    return rows[1:], g


def gram_schmidt(
    samples: WeightedSamples, count: int, size: list[mpfr], constant: bool
) -> FastRecurrence:
    """Solve (B 3) for `count` poles; `size` is |Q| of the pass before, at the nodes."""
    one = [gmpy2.sqrt(w) / q for w, q in zip(samples.weights, size)]
    f = [mpc(0, 1) * v * w for v, w in zip(samples.values, one)]
    length, zeta, half = 2 * count + 1 + constant, samples.zeta, len(one)
    if samples.symmetric:  # a vector is its real parts and then its imaginary parts
        start = [[v.real for v in f] + [v.imag for v in f], one + [mpfr(0)] * half]
        signed = zeta + [-z for z in zeta]

        def times_t(g: Vector) -> Vector:
            return list(map(mul, signed, g[half:] + g[:half]))

        rows, last = _orthogonalise(
            start[::-1] if constant else start, length, times_t, lambda g: g
        )
        last = list(map(mpc, last[:half], last[half:]))
    else:
        start, t = [f, [mpc(w) for w in one]], [mpc(0, -z) for z in zeta]
        rows, last = _orthogonalise(
            start[::-1] if constant else start,
            length,
            lambda g: list(map(mul, t, g)),
            lambda g: [v.conjugate() for v in g],
        )
    return FastRecurrence(rows, constant, [abs(g) / w for g, w in zip(last, one)])
