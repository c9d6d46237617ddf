"""Local polynomials that make many points cheap: each value costs one short sum.

A patch is built when a point first falls in its cell. Cells are a fixed fraction of the distance
to the singularity above the crest. A patch is used only if its last terms are negligible, and it
agrees with the plain evaluation at the cell's corners. Otherwise the cell is split, and in the end
the plain evaluation takes its place.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any

import gmpy2
from gmpy2 import mpc, mpfr

from ..numerics.linear import divided_differences
from ..numerics.precision import Number, ceiling, pi, precision
from .flow import Flow
from .surface import Abscissa

Patch = Callable[..., Any]
Cell = tuple[int, ...]  # the level, whose power of two is the side; then the index along each axis
SPLITS = 3  # of a cell whose patch fails
WIDEST = 1  # the level of the largest cell in the fluid, across which exp(−iz) is a short sum


def _polynomial(
    nodes: list[Number], values: Sequence[Number], reach: mpfr, tolerance: mpfr
) -> list[Number] | None:
    """The coefficients of the polynomial through the points, from the highest that matters.

    A term of degree j counts as reach^j. It is None unless the last two are under the tolerance.
    """
    differences = divided_differences(nodes, values)
    if any(abs(differences[j]) * reach ** (len(nodes) + j) > tolerance for j in (-2, -1)):
        return None
    terms: list[Number] = []
    for node, difference in zip(nodes[::-1], differences[::-1]):  # Newton's form, multiplied out
        terms = [a - node * b for a, b in zip([*terms, difference], [0, *terms])]
    return terms


def _shortened(terms: list[Number], reach: mpfr, tolerance: mpfr, bits: int) -> list[Number]:
    """The polynomial at `bits`, less the highest terms that sum to under the tolerance."""
    dropped, first = 0, 0
    for first, term in enumerate(terms):
        if (dropped := dropped + abs(term) * reach ** (len(terms) - 1 - first)) > tolerance:
            break
    with precision(bits):
        return [+term for term in terms[first:]]


def _sum(terms: list[Number], offset: Number) -> Number:
    total = 0
    for term in terms:
        total = total * offset + term
    return total


class _Patches(ABC):
    """The patches of one function, by their cells."""

    def __init__(self, plain: Patch) -> None:
        self.plain, self._patches = plain, dict[Cell, Patch | None]()

    @abstractmethod
    def _cell(self, at: Number, splits: int) -> Cell: ...

    @abstractmethod
    def _build(self, at: Number, cell: Cell) -> Patch | None: ...

    def patch(self, at: Number) -> Patch:
        """What evaluates the function near this point."""
        for splits in range(SPLITS + 1):
            if (cell := self._cell(at, splits)) not in self._patches:
                self._patches[cell] = self._build(at, cell)
            if patch := self._patches[cell]:
                return patch
        return self.plain


class LinePatches(_Patches):
    """Functions on [0, π] with no singularity within `clearance` of 0, to 2^−bits of `size`.

    `of_q` gives their values at the point q, at `working` bits, and `abscissa` their argument.
    """

    def __init__(
        self, of_q: Patch, abscissa: Abscissa, clearance: mpfr, size: mpfr, bits: int, working: int
    ) -> None:
        super().__init__(lambda x: of_q(abscissa.inverse(x)))
        self._of_q, self._abscissa = of_q, abscissa
        self._clearance, self._count, self._working = clearance, bits // 4 + 3, working
        self._tolerance = gmpy2.mul_2exp(size, -bits)

    def _cell(self, at: mpfr, splits: int) -> Cell:
        level = min(gmpy2.get_exp(at + self._clearance), 1) - 4 - splits
        return level, int(gmpy2.floor(gmpy2.mul_2exp(at, -level)))

    def _build(self, at: mpfr, cell: Cell) -> Patch | None:
        """Interpolate at Chebyshev's nodes in q, which need no inversion; the ends err the most."""
        count, tolerance = self._count, self._tolerance
        with precision(self._working):
            low = gmpy2.mul_2exp(mpfr(cell[1]), cell[0])
            high = min(low + mpfr(2) ** cell[0], pi())
            centre, half = (low + high) / 2, (high - low) / 2
            first, last = ends = [self._abscissa.inverse(x) for x in (low, high)]
            shares = (gmpy2.sin(pi() * (j + 0.5) / (2 * count)) ** 2 for j in range(count))
            nodes = [first + (last - first) * share for share in shares]
            offsets, polynomials = [self._abscissa(q) - centre for q in nodes], []
            for values in zip(*map(self._of_q, nodes)):
                with precision(self._working + 2 * count):  # differences of close values cancel
                    terms = _polynomial(offsets, values, half / 2, tolerance / 4)
                if terms is None:
                    return None
                polynomials.append(_shortened(terms, half, tolerance / 4, self._working))

            def patch(x: mpfr) -> list[Number]:
                offset = x - centre
                return [_sum(terms, offset) for terms in polynomials]

            errors = (
                a - b for x, q in zip((low, high), ends) for a, b in zip(patch(x), self._of_q(q))
            )
            return patch if all(abs(error) <= tolerance for error in errors) else None


class FlowPatches(_Patches):
    """`Flow.at` in the half wavelength of fluid, to 2^−bits of `Flow.least_size`.

    Only the velocity is interpolated. The gradient and the potential are that polynomial's
    derivative and its integral. The potential's size is that at the mean level.
    """

    def __init__(self, flow: Flow, bits: int) -> None:
        super().__init__(lambda z, all_of_it: flow.at(flow.invert_z(z), all_of_it))
        self._flow, self._bits, self._count = flow, bits, ceiling(bits / 2.4) + 5
        decay = flow.state.map.decay
        is_low = decay > flow.strip_depth  # then the singularity is as far off as the modes show
        self._top = mpc(0, decay if is_low else flow.state.B / 2, flow.bits)
        # Much farther outside a shallow strip, the series magnify their own rounding.
        self._widest = min(WIDEST, gmpy2.get_exp(mpfr(min(max(decay, flow.strip_depth), 4))) - 1)

    def _cell(self, at: mpc, splits: int) -> Cell:
        level = min(gmpy2.get_exp(abs(at - self._top)) - 3, self._widest) - splits
        scaled = gmpy2.mul_2exp(at, -level)
        return level, int(gmpy2.floor(scaled.real)), int(gmpy2.floor(scaled.imag))

    def _build(self, at: mpc, cell: Cell) -> Patch | None:
        """Nodes on a small ring in L need no inversion; extra bits pay for their closeness."""
        flow, interior, count = self._flow, self._flow.interior, self._count
        start, far = flow.invert_z(at), max(0, gmpy2.get_exp(abs(at)))
        with precision(flow.bits + 2 * count + far):
            side, slope = mpfr(2) ** cell[0], interior.z(start)[1]
            corners = [mpc(cell[1] + a, cell[2] + b) * side for a in (0, 1) for b in (0, 1)]
            middle, *checked = (
                interior.into_fluid(start + (z - at) / slope) for z in (sum(corners) / 4, *corners)
            )
            centre, slope = interior.z(middle)
            ring = [middle + gmpy2.root_of_unity(count, j) * side / 6 / slope for j in range(count)]
            nodes = [interior.z(L)[0] - centre for L in ring]
            reach = max(abs(z - centre) for z in corners)
            sizes = [flow.least_size(y) for y in (corners[0].imag, corners[0].imag, mpfr(0))]
            allowed = gmpy2.mul_2exp(sizes[0], -self._bits)
            tolerance = allowed * min(reach / count, 1) / 4  # so that the derivative meets it too
            velocity = _polynomial(nodes, list(map(interior.velocity, ring)), reach, tolerance)
            if velocity is None:
                return None
            powers = range(len(velocity) - 1, -1, -1)
            gradient = [term * n for term, n in zip(velocity, powers) if n]
            potential = [term / (n + 1) for term, n in zip(velocity, powers)]
            potential.append(flow.at(middle, True)[2])
            velocity = _shortened(velocity, reach, tolerance, flow.bits)
            others = [_shortened(p, reach, allowed / 4, flow.bits) for p in (gradient, potential)]

            def patch(z: mpc, all_of_it: bool) -> tuple[mpc, mpc, mpc]:
                offset = z - centre
                if not all_of_it:
                    return _sum(velocity, offset), 0, 0
                return _sum(velocity, offset), _sum(others[0], offset), _sum(others[1], offset)

            for L in checked:
                for ours, true, size in zip(patch(interior.z(L)[0], True), flow.at(L, True), sizes):
                    if not gmpy2.mul_2exp(abs(ours - true), self._bits) <= max(size, abs(true)):
                        return None
        return patch
