"""A wave as two series in x, where g and k are 1, and how far their sums are from it.

    η = Σ A_j cos jx,        φ = Σ B_j sin jx cosh j(y + d)/cosh jd.

The A_j are Fourier's coefficients. The sum for φ need not converge at a steep crest, so the B_j are
fitted to both velocities along the surface.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..numerics.linear import least_squares
from ..numerics.precision import DOUBLE_BITS, Number, log2, pi, precision
from ..progress import report
from ..solver.reference import Reference
from ..verification.sums import FlowSum, elevation_sum

FIT_BITS = 192  # the fit may lose a double's bits twice over
SUMMED_BITS = DOUBLE_BITS - 3  # what a sum in doubles keeps, with the rounding of its angles
BETWEEN = 4  # points that are measured for each that is fitted; 8 or more to a mode's period
OVERLOOKED = mpq(11, 10)  # a cosine's peak over the largest of 8 samples is at most 1.083
QUANTITIES = ("eta", "potential", "u", "v")
Sizes = dict[str, mpfr]  # of each quantity, over its scale


def enough_modes(shape: Reference, bits: int, most: int) -> int:
    """The modes, up to `most`, past which the rest is lost in the rounding to so many bits."""
    rest, terms = mpfr(0), shape.modes("x", most + 2)
    for j in range(most + 1, 1, -1):
        if (rest := rest + abs(terms[j])) > shape.height / 2 ** min(bits, SUMMED_BITS):
            return min(j, most)
    return 1


class SeriesInX:
    """The series of so many modes, for numbers of so many bits. Use it at the shape's precision."""

    def __init__(self, shape: Reference, modes: int, bits: int) -> None:
        self.shape, self.modes, self.bits = shape, modes, bits
        self.crest, count = shape.trough + shape.height, BETWEEN * (3 * modes // 2 + 8)
        steps = [pi() * j / count for j in range(count + 1)]
        angles = [t - gmpy2.sin(t) / 2 for t in steps]  # twice as dense at the crest
        # A sharp crest is about Q² wide. It is approached by eighths of an octave.
        octaves = max(0, 2 + log2(angles[8] / shape.state.crest_speed_squared))
        near = [angles[8] / 2 ** mpfr(j / 8) for j in range(1, int(8 * octaves))]
        self.points = [self._true(x) for x in angles + near]
        self._fitted = self.points[: len(angles) : BETWEEN]
        self.scales = {q: max(abs(point[q]) for point in self.points) for q in QUANTITIES}
        self.scales["eta"] = shape.height
        self.A = [mpfr(0), *shape.modes("x", modes + 1)[1:]]

    def _true(self, x: mpfr) -> dict[str, mpfr]:
        y = self.shape.elevation(x)
        velocity, _, phi = (self.shape.speed * f for f in self.shape.flow(mpc(x, y), True))
        return {"x": x, "eta": y, "potential": phi.real, "u": velocity.real, "v": -velocity.imag}

    def _profile(self, j: int, y: mpfr) -> tuple[mpfr, mpfr]:
        """The cosh and the sinh of j(y + d), over cosh jd."""
        own, image, bed = (
            gmpy2.exp(j * a) for a in (y, 2 * self.shape.bed - y, 2 * self.shape.bed)
        )
        return (own + image) / (1 + bed), (own - image) / (1 + bed)

    def _rounding(self, j: int) -> mpfr:
        """How far off a term is, once it is stored, and found in doubles within a wavelength."""
        depth = -self.shape.bed if gmpy2.is_finite(self.shape.bed) else 0
        of_arguments = j * (2 * pi() + min(depth, self.bits) + self.crest)
        return 2 / mpfr(2) ** self.bits + of_arguments / 2**DOUBLE_BITS

    @cached_property
    def B(self) -> list[mpfr]:
        """By least squares, in which each term's rounding counts as a misfit too.

        So the terms never grow to cancel each other, and more modes do no harm.
        """
        report(f"fitting {self.modes} modes")
        with precision(FIT_BITS):
            columns, weight = [], gmpy2.sqrt(len(self._fitted))
            for j in range(1, self.modes + 1):
                column = []
                for point in self._fitted:
                    sin, cos = gmpy2.sin_cos(j * point["x"])
                    cosh, sinh = self._profile(j, point["eta"])
                    column += [j * cosh * cos, j * sinh * sin]
                penalty = [mpfr(0)] * self.modes
                penalty[j - 1] = weight * j * self._profile(j, self.crest)[0] * self._rounding(j)
                columns.append(column + penalty)
            true = [point[q] for point in self._fitted for q in "uv"]
            return [mpfr(0), *least_squares(columns, true + [mpfr(0)] * self.modes)]

    def _sums(self, factors: Sequence[Number], points: list[Sizes]) -> list[Sizes]:
        """Each quantity at the points, with each mode times its factor."""
        h = [a * f for a, f in zip(self.A, factors)]
        flow = FlowSum([mpc(0, b) * f for b, f in zip(self.B, factors)], self.shape.bed)
        places = ((point["x"], point["eta"]) for point in points)
        sums = (
            (elevation_sum(h, x), flow.potential(x, y), *flow.velocity(x, y)) for x, y in places
        )
        return [dict(zip(QUANTITIES, values)) for values in sums]

    def _largest(self, rows: list[Sizes]) -> Sizes:
        return {q: OVERLOOKED * max(abs(r[q]) for r in rows) / self.scales[q] for q in QUANTITIES}

    def derivative(self, order: int) -> Sizes:
        """The largest derivative along x of each sum, on the surface."""
        factors = [mpc(0, j) ** order for j in range(self.modes + 1)]
        return self._largest(self._sums(factors, self.points[::2]))

    @cached_property
    def errors(self) -> Sizes:
        """The largest misfit, and all that the rounding of the terms can add.

        The flow is summed on the true surface, and on the series' own, as HOS-ocean sums it.
        """
        ones = [1] * (self.modes + 1)
        sums = self._sums(ones, self.points)
        sums += self._sums(ones, [{**p, "eta": own["eta"]} for p, own in zip(self.points, sums)])
        pairs = zip(sums, self.points * 2)
        errors = self._largest([{q: own[q] - true[q] for q in QUANTITIES} for own, true in pairs])
        for j, (a, b) in enumerate(zip(self.A, self.B)):
            cosh, sinh = self._profile(j, self.crest) if j else (0, 0)
            for q, term in zip(QUANTITIES, (a, b * cosh, j * b * cosh, j * b * sinh)):
                errors[q] += self._rounding(j) * abs(term) / self.scales[q]
        return errors
