"""Appendix B: the algorithm of Alpert, Greengard and Hagstrom (2000), which finds f ≈ P/Q.

The appendix writes u for ζ. We use t = −iζ, in which F = if is Σ γ_n/(t − χ_n) with the χ_n of
(4.6). If f(−ζ) = −conj f(ζ), as for a Stokes wave, the c_nj are then real, and the samples with
ζ ≥ 0 are enough.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

from ..errors import ConvergenceError
from .samples import Samples
from .tools import Context, Number, decades, report

DIGITS_LOST_A_POLE = 0.6  # by the recurrence
MAX_ROUNDS = 80


class Poles(NamedTuple):
    """(B 10): f ≈ Σ γ_n/(ζ − iχ_n). The χ_n ascend, and are complex for poles off the axis."""

    chi: list[Number]
    gamma: list[Number]

    def at(self, mp: Context, zeta: Number) -> Number:
        """The sum."""
        t = -mp.j * zeta
        return -mp.j * mp.fsum(gamma / (t - chi) for chi, gamma in zip(*self))


@dataclass(frozen=True)
class Recurrence:
    """The c_nj of (B 8): row n − 2 has the multiples of g_(n−1) … g_(n−4) that g_n loses.

    Run on numbers in place of functions, the recurrence splits (B 9), g_(2N+1) = QF − P.
    `misfit` is |g_(2N+1)| at the nodes.
    """

    mp: Context
    c: list[list[Number]]
    misfit: list[Number]

    def _run(self, t: Number, g_1: int, one: int) -> Number:
        g = [one - self.c[0][0] * g_1, g_1]
        for row in self.c[1:]:
            g = [t * g[1] - self.mp.fdot(row, g), *g[:3]]
        return g[0]

    def p(self, t: Number) -> Number:
        """P(t)."""
        return -self._run(t, 0, 1)

    def q(self, t: Number) -> Number:
        """Q(t)."""
        return self._run(t, 1, 0)

    def q_and_slope(self, t: Number) -> tuple[Number, Number]:
        """Q(t), and Q′(t) by the derivative of the recurrence."""
        g, slope = [-self.c[0][0], 1], [0, 0]
        for row in self.c[1:]:
            slope = [g[1] + t * slope[1] - self.mp.fdot(row, slope), *slope[:3]]
            g = [t * g[1] - self.mp.fdot(row, g), *g[:3]]
        return g[0], slope[0]


def inner_product(mp: Context, f: list[Number], g: list[Number], symmetric: bool) -> Number:
    """(B 4), for functions that hold the root of the weight. A mirror image adds the conjugate."""
    total = mp.fdot(f, g, conjugate=True)
    return total.real if symmetric else total


def gram_schmidt(mp: Context, nodes: Samples, q_before: list[Number], count: int) -> Recurrence:
    """(B 7): one problem (B 3) or (B 5), for `count` poles, given |Q| of the pass before.

    It orthogonalises the functions F, 1, tF, t, …, t^N F of (B 6). Multiplying by t is
    skew-adjoint, so each need be made orthogonal only to the last four.
    """
    symmetric, t = min(nodes.zeta) >= 0, [-mp.j * zeta for zeta in nodes.zeta]
    root_w = [mp.sqrt(du) / size for du, size in zip(nodes.u_q, q_before)]
    first_two = [[mp.j * f * w for f, w in zip(nodes.f, root_w)], root_w]
    last: list[tuple[list[Number], Number]] = []  # g and its squared norm, the newest first
    c: list[list[Number]] = []
    for n in range(2 * count + 1):
        report(f"Gram-Schmidt {n} of {2 * count}")
        g, row = first_two[n] if n < 2 else [a * b for a, b in zip(t, last[1][0])], []
        for earlier, norm in last:
            if not norm:
                raise ConvergenceError("fewer poles fit the samples exactly; ask for fewer")
            row.append(multiple := inner_product(mp, g, earlier, symmetric) / norm)
            g = [a - b * multiple for a, b in zip(g, earlier)]
        last = [(g, inner_product(mp, g, g, True)), *last[:3]]
        c.append(row)
    return Recurrence(mp, c[1:], [abs(a) / w for a, w in zip(g, root_w)])


def zeros(mp: Context, recurrence: Recurrence, guesses: list[Number], digits: int) -> list[Number]:
    """The zeros of Q, to `digits` of their spacing, by Newton's method with the others divided out.

    The paper divides out the zeros that it has found. We divide out the guesses too, as Aberth
    (1973) does. Real guesses stay real, so one that does not settle is pushed off the axis.
    """
    roots, unsettled = list(guesses), list(range(len(guesses)))
    for turn in range(1, MAX_ROUNDS):
        report(f"{len(unsettled)} zeros to go")
        for n in list(unsettled):
            value, slope = recurrence.q_and_slope(roots[n])
            pushes = [1 / (roots[n] - other) for other in roots[:n] + roots[n + 1 :]]
            step = value / (slope - value * mp.fsum(pushes))
            roots[n] -= step
            if abs(step) * max(map(abs, pushes), default=1) * 10 ** (digits // 2 + 1) < 1:
                unsettled.remove(n)
            elif turn % 16 == 0:
                roots[n] += mp.j * abs(step)
        if not unsettled:
            return roots
    raise ConvergenceError("the zeros of Q were not found; ask for fewer poles or more digits")


def poles_and_residues(
    mp: Context, recurrence: Recurrence, guesses: list[Number], digits: int
) -> Poles:
    """(B 11): γ_n = P(χ_n)/Q′(χ_n). A zero that is real to half the digits is made real."""
    roots = zeros(mp, recurrence, guesses, digits)
    chi = [z.real if abs(z.imag) * 10 ** (digits // 2) < abs(z) else z for z in roots]
    chi.sort(key=lambda z: z.real)
    return Poles(chi, [recurrence.p(z) / recurrence.q_and_slope(z)[1] for z in chi])


def size_of_q(mp: Context, nodes: Samples, chi: list[Number]) -> list[Number]:
    """|Q| at the nodes, for a Q with these real zeros."""
    squares = [z * z for z in chi]
    return [mp.sqrt(mp.fprod(z2 + s for s in squares)) for z2 in (z * z for z in nodes.zeta)]


def recurrence_digits(count: int) -> int:
    """The digits that a recurrence for so many poles may lose."""
    return math.ceil(DIGITS_LOST_A_POLE * count)


def agh(mp: Context, nodes: Samples, guesses: list[Number], passes: int) -> Poles:
    """Solve (B 1), or (B 2), for as many poles as there are guesses, at the working precision.

    The passes (B 3) stop when the error has ceased to fall, or after so many.
    """
    digits, before = mp.dps, math.inf
    with mp.workdps(digits + recurrence_digits(len(guesses))):
        size = size_of_q(mp, nodes, guesses)
        recurrence = gram_schmidt(mp, nodes, size, len(guesses))
        for _ in range(passes - 1):
            size = [abs(recurrence.q(-mp.j * zeta)) for zeta in nodes.zeta]
            squares = [(misfit / q) ** 2 for misfit, q in zip(recurrence.misfit, size)]
            error = decades(mp, mp.fdot(nodes.u_q, squares))
            if abs(before - error) < 0.05:
                break
            recurrence, before = gram_schmidt(mp, nodes, size, len(guesses)), error
        return poles_and_residues(mp, recurrence, guesses, digits)
