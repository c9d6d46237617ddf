"""Local polynomials that make a large file cheap: each row costs one short sum.

A patch is built when a row first falls in its cell. Cells are a fixed fraction of the distance
to the singularity above the crest. A patch whose last terms are not small is not used, and the
plain evaluation takes its place.
"""

from __future__ import annotations

from collections.abc import Callable

import gmpy2
from gmpy2 import mpc, mpfr

from ..numerics.linear import divided_differences, newton_form
from ..numerics.precision import Number, ceiling, log2, pi, precision
from .flow import Flow

Patch = Callable[[Number], Number]


def _patch(
    nodes: list[Number], values: list[Number], reach: mpfr, tolerance: float
) -> Patch | None:
    """The polynomial through the points, if its last terms are under 2^tolerance within reach."""
    differences = divided_differences(nodes, values)
    last = max(log2(differences[j]) + j * log2(reach) for j in (len(nodes) - 2, len(nodes) - 1))
    if last > tolerance:
        return None
    nodes, differences = [+n for n in nodes], [+d for d in differences]
    return lambda x: newton_form(nodes, differences, x)


class LinePatches:
    """A function on [0, π] with no singularity within `clearance` of 0, to 2^−bits of `size`."""

    def __init__(self, plain: Patch, clearance: mpfr, size: mpfr, bits: int) -> None:
        self.plain, self.clearance, self.bits = plain, clearance, bits
        self._tolerance = log2(size) - bits
        self._patches: dict[tuple[int, int], Patch] = {}

    def __call__(self, x: mpfr) -> mpfr:
        level = min(gmpy2.get_exp(x + self.clearance), 1) - 4
        key = level, int(gmpy2.floor(gmpy2.mul_2exp(x, -level)))
        if key not in self._patches:
            half, count = mpfr(2) ** (level - 1), self.bits // 4 + 3
            low = 2 * half * key[1]
            half = min(half, (pi() - low) / 2)
            nodes = [low + half * (1 + gmpy2.cos(pi() * (j + 0.5) / count)) for j in range(count)]
            fitted = _patch(nodes, [self.plain(node) for node in nodes], half / 2, self._tolerance)
            self._patches[key] = fitted or self.plain
        return self._patches[key](x)


class VelocityPatches:
    """(u − iv)/c in the half wavelength of fluid, to 2^−bits of the local speed."""

    def __init__(self, flow: Flow, bits: int) -> None:
        self.flow, self.bits, self._count = flow, bits, ceiling(bits / 2.4) + 2
        self._interior = flow.state.water.interior(flow.state, flow.bits + 2 * self._count)
        self._top = mpc(0, flow.state.B / 2)
        self._patches: dict[tuple[int, int, int], Patch] = {}

    def plain(self, z: mpc) -> mpc:
        """The same with no patch."""
        return self.flow.interior.velocity(self.flow.invert_z(z))

    def __call__(self, z: mpc) -> mpc:
        level = min(gmpy2.get_exp(abs(z - self._top)), 2) - 3
        scaled = gmpy2.mul_2exp(z, -level)
        key = level, int(gmpy2.floor(scaled.real)), int(gmpy2.floor(scaled.imag))
        if key not in self._patches:
            side = mpfr(2) ** level
            self._patches[key] = (
                self._build(z, mpc(key[1] + 0.5, key[2] + 0.5) * side, side) or self.plain
            )
        return self._patches[key](z)

    def _build(self, z: mpc, centre: mpc, side: mpfr) -> Patch | None:
        """Nodes on a small ring in L need no inversion; extra bits pay for their closeness."""
        interior, place = self._interior, self.flow.invert_z(z)
        with precision(interior.bits):
            slope = interior.z(place)[1]
            ring = [gmpy2.root_of_unity(self._count, j) * side / 6 for j in range(self._count)]
            places = [place + (centre - z + offset) / slope for offset in ring]
            nodes = [interior.z(p)[0] for p in places]
            values = [interior.velocity(p) for p in places]
            reach = side * 0.71 + abs(sum(nodes) / len(nodes) - centre)
            return _patch(nodes, values, reach, log2(values[0]) - self.bits + 4)
