"""The hints of a proof on the uniform grid: the centre, and the columns of the rough inverse."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction

from gmpy2 import isqrt, mpz

from ..numerics.fft import cosine_series, grid_values, power_of_two
from ..numerics.krylov import dot
from ..numerics.linear import interpolate_locally
from ..numerics.precision import AMPLE_BITS, SUM_BITS, pi, precision, to_fixed
from ..numerics.series import Integers, Series, shifted, width
from ..progress import report
from ..solver.equation import State
from . import checker
from .checker_grid import GridPoint, RoughInverse, low_norm
from .checker_intervals import middle
from .hints import fast, plain

OVERSAMPLING, BITS_PER_NODE = 4, 3  # of the interpolation from the solver's map
KEPT_DIRECTIONS, MOST_STEPS = 16, 400
TOLERANCE = Fraction(1, 8)  # of a column's residual on the modes that it is solved on
ACCEPTED = Fraction(3, 4)  # of its whole residual
LENGTHENINGS = 12  # each by half; near blocking, a column is as long as the wave


def on_uniform_grid(state: State, bits: int, modes: int) -> checker.ExactSeries:
    """y as a series in u, with `bits` after the point. It is thought to need at most `modes`."""
    half, intervals = (bits + SUM_BITS) // (2 * BITS_PER_NODE), power_of_two(modes)
    fine = power_of_two(max(OVERSAMPLING * state.map.modes(bits), 8 * half))
    with precision(bits + 2 * half + AMPLE_BITS):
        y, shifts = (grid_values(f, fine) for f in (state.y, state.map.periodic_u(state.y.bits)))
        u = [pi() * j / fine + shift for j, shift in enumerate(shifts)]
        nodes = [*(-a for a in u[half:0:-1]), *u, *(2 * pi() - a for a in u[-2 : -2 - half : -1])]
        values = [*y[half:0:-1], *y, *y[-2 : -2 - half : -1]]
        points = [pi() * j / intervals for j in range(intervals + 1)]
        whole = cosine_series(interpolate_locally(nodes, values, points, half), bits)
    return plain(whole.rounded(bits))


class Krylov:
    """Solves for one right side after another, by minimal residuals in fixed point.

    This is Orthodir (Young and Jea 1980). The first directions are kept for the later right sides.
    """

    def __init__(self, step: Callable[[Integers], tuple[Integers, Integers]], bits: int) -> None:
        """`step` takes a residual to a direction, and to that direction's image."""
        self.step, self.bits = step, bits
        self.directions: list[tuple[Integers, Integers]] = []

    def _less(
        self, pair: tuple[Integers, ...], direction: tuple[Integers, ...]
    ) -> tuple[Integers, ...]:
        """The pair, less the multiple of a direction that makes the two images orthogonal."""
        bits = self.bits
        c = dot(pair[1], direction[1]) >> bits
        return tuple([a - (c * b >> bits) for a, b in zip(*both)] for both in zip(pair, direction))

    def solve(self, target: Integers) -> Integers:
        del self.directions[KEPT_DIRECTIONS:]
        pair: tuple[Integers, ...] = [mpz(0)] * len(target), [-t for t in target]  # x, and its miss
        source = None
        for j in range(MOST_STEPS):
            if sum(map(abs, pair[1])) < TOLERANCE * 2**self.bits:
                return pair[0]
            if j == len(self.directions):
                source = source or shifted(pair[1], self.bits - width(pair[1]))
                new: tuple[Integers, ...] = self.step(source)
                for direction in self.directions:
                    new = self._less(new, direction)
                length = isqrt(dot(new[1], new[1])) + 1
                vector, source = ([(t << self.bits) // length for t in part] for part in new)
                self.directions.append((vector, source))
            pair = self._less(pair, self.directions[j])
        raise checker.Rejected("no rough inverse was found", checker.UNPROVEN)


class TruncatedDerivative:
    """DG on the first `modes` modes, on gmpy2's integers. It is a fast twin of `RoughCopy.applied`.

    A vector has the scalars first. Each condition is scaled so that its gradient has the size 1.
    """

    def __init__(self, A: RoughInverse, at: GridPoint, modes: int) -> None:
        ball, self.modes, self.bits, self.count = A.ball, modes, at.bits, A.ball.cert.count
        self.V, self.excess = fast(A.V), list(map(mpz, at.excess))
        self.y, self.x_u, self.head, self.Ky, self.K_prime_y, K_prime_P = (
            fast(f).rounded(at.bits)
            for f in (at.y, at.x_u, at.B - at.y, at.Ky, at.K_prime(at.y), at.K_prime(at.P))
        )
        self.F_D = K_prime_P - self.y * self.K_prime_y
        units = [[int(i == j) for j in range(6)] for i in range(6)]
        slopes = list(
            zip(*([middle(C.change) for C in ball.conditions(ball.box, u)] for u in units))
        )
        self.sizes = [sum(map(abs, row)) for row in slopes]
        self.rows = [
            [to_fixed(x / size, at.bits) for x in row] for row, size in zip(slopes, self.sizes)
        ]
        self.krylov = Krylov(self._step, at.bits)

    def _K(self, f: Series) -> Series:
        head = [k * t + (e * t >> self.bits) for k, (t, e) in enumerate(zip(f.terms, self.excess))]
        return Series(head + [k * t for k, t in enumerate(f.terms[len(head) :], len(head))], f.bits)

    def image(self, vector: Integers, modes: int | None) -> Integers:
        bits, (beta, theta) = self.bits, [*vector[: self.count], mpz(0)][:2]
        delta = Series(vector[self.count :], bits)
        K_delta, reach = self._K(delta), None if modes is None else 2 * modes
        head, x_u, y, Ky, F_D = (
            Series(f.terms[:reach], bits) for f in (self.head, self.x_u, self.y, self.Ky, self.F_D)
        )
        F = self._K(delta.times(head, modes)) - delta.times(x_u, modes) - K_delta.times(y, modes)
        for f, factor in ((Ky, beta), (F_D, theta)):
            F += Series([factor * t >> bits for t in f.terms[:modes]], bits)
        top, low, run, by_D = (
            sum(f.terms[::2]) + sign * sum(f.terms[1::2])
            for f, sign in ((delta, 1), (delta, -1), (K_delta, -1), (self.K_prime_y, -1))
        )
        changes = beta, theta, top, low, delta.terms[0], run + (theta * by_D >> bits)
        return [dot(row, changes) >> bits for row in self.rows] + F.resized(modes or len(F)).terms

    def _step(self, residual: Integers) -> tuple[Integers, Integers]:
        """The preconditioner is A as it is on the high modes."""
        divided = [t // max(k, 1) for k, t in enumerate(residual[self.count :])]
        delta = Series(divided, self.bits).times(self.V, self.modes).resized(self.modes)
        vector = residual[: self.count] + delta.terms
        return vector, self.image(vector, self.modes)

    def column(self, j: int, weights: list[Fraction]) -> checker.ExactSeries | None:
        """Column j of A, or None if these modes are too few for it."""
        scales = [mu * size for mu, size in zip(weights, self.sizes)]
        target = [mpz(0)] * (self.count + self.modes)
        target[j] = to_fixed(1 / scales[j] if j < self.count else 1, self.bits)
        vector = self.krylov.solve(target)
        miss = Series(self.image(vector, None), self.bits) - Series(target, self.bits)
        if low_norm(checker.ExactSeries(miss.terms[self.count :], self.bits)) > ACCEPTED:
            return None
        short = Series(vector, self.bits).rounded(2 * len(vector).bit_length() + 6)
        return plain(short.resized(max(len(short), self.count + 1)))


def columns(A: RoughInverse, bits: int) -> Iterator[checker.ExactSeries]:
    """A's columns for the conditions and for the modes under n. They are computed in `bits`."""
    cert, n = A.ball.cert, A.ball.cert.n
    first = n + len(cert.S.terms) + 2
    at = GridPoint(cert.B.rounded(bits), cert.D, cert.y.rounded(bits), bits)
    for group, modes in (
        (range(cert.count), 4 * first),
        (range(cert.count, cert.count + n), first),
    ):
        solvers = (TruncatedDerivative(A, at, modes * 3**j // 2**j) for j in range(LENGTHENINGS))
        solver = next(solvers, None)
        for j in group:
            report(f"column {j + 1} of {cert.count + n} of the rough inverse")
            while solver and (column := solver.column(j, A.weights)) is None:
                solver = next(solvers, None)
            if not solver or not column:
                raise checker.Rejected(
                    "a column of the rough inverse is too long", checker.UNPROVEN
                )
            yield column
