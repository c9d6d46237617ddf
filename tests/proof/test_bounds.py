"""Each bound of the checker, against the quantity that it bounds, computed by brute force."""

import ast
import copy
import random
import sys
from fractions import Fraction
from functools import cache
from pathlib import Path

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import solved

from stokes_ref import prove
from stokes_ref.proof import checker
from stokes_ref.proof.checker import ExactSeries

mp = mpmath.MPContext()
mp.dps = 120
WAVES = [
    {"steepness": "0.12"},
    {"speed": "1.01"},
    {"crest_speed": "0.5"},
    {"height": 9, "period": 8},
]
each_wave = pytest.mark.parametrize("number", range(len(WAVES)))
TERMS = st.lists(st.integers(-(2**70), 2**70) | st.integers(-2, 2), min_size=1, max_size=9)


@cache
def parts(number):
    """A sound certificate, its centre, its rough copy, and the checker's derivative."""
    cert = checker.Certificate(prove(solved(**WAVES[number], digits=6)).certificate.encode())
    (rho, b, y), bits = map(cert.series, ("rho", "b", "y")), cert.rough_bits
    rough = checker.SlitPoint(rho, b.rounded(bits), y.rounded(bits), bits)
    return cert, checker.SlitPoint(rho, b, y, y.bits), rough, checker.Derivative(cert, rough)


def numbers(f):
    return [mp.ldexp(term, -f.bits) for term in f.terms]


def times(f, g):
    result = [0] * (len(f) + len(g))
    for j, a in enumerate(f):
        for k, b in enumerate(g if a else ()):
            result[j + k] += a * b / 2
            result[abs(j - k)] += a * b / 2
    return result


def total(*pairs):
    size = max(len(f) for _, f in pairs)
    return [sum(factor * f[k] for factor, f in pairs if k < len(f)) for k in range(size)]


def norm(f, p):
    return mp.fsum((1 + k) ** p * abs(a) for k, a in enumerate(f))


class Exact:
    """The equations with the true tanh, sech and π, written from the definitions."""

    def __init__(self, cert):
        self.cert, h = cert, -mp.log(numbers(cert.series("rho"))[0])
        self.tanh = cache(lambda k: mp.tanh(k * h))
        self.u_q = [1, *(2 * (-1) ** k * mp.sech(k * h) for k in range(1, int(190 / h)))]

    def K(self, f):
        return [k * self.tanh(k) * a for k, a in enumerate(f)]

    def __call__(self, b, y):
        top, low = mp.fsum(y), mp.fsum(y[::2]) - mp.fsum(y[1::2])
        values = map(mp.convert, self.cert.values)
        C = checker.CONDITIONS[self.cert.selector](b, top, low, +mp.pi, *values)
        x_q = total((1, self.u_q), (1, self.K(y)))
        return [C, *total((1, self.K(total((b, y), (-0.5, times(y, y))))), (-1, times(y, x_q)))]

    def derivative(self, b, y, beta, delta):
        """A central difference, which is exact for a quadratic."""
        ahead, behind = (self(b + s * beta, total((1, y), (s, delta))) for s in (1, -1))
        return total((0.5, ahead), (-0.5, behind))


def test_the_checker_has_no_float_no_assert_and_only_the_standard_library():
    source = Path(checker.__file__).read_text("utf-8")
    for node in ast.walk(ast.parse(source)):
        assert not isinstance(node, ast.Assert) and getattr(node, "id", "") != "float"
        assert not isinstance(getattr(node, "value", None), float)
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            names = [node.module] if hasattr(node, "module") else [a.name for a in node.names]
            assert set(names) <= sys.stdlib_module_names and not getattr(node, "level", 0)
    cert, centre, rough, B = parts(3)
    square = centre.y * centre.y
    bounds = [
        rough.epsilon,
        rough.s,
        B.LR,
        B.defect(3),
        B.tail(cert.columns),
        *checker.pi_bounds(9),
    ]
    bounds += [
        checker.residual(cert, centre, square),
        *checker.squares(cert, centre, square, 1).values(),
    ]
    assert {type(bound) for bound in bounds} == {Fraction}


@given(TERMS, TERMS)
def test_the_product_is_exact(a, b):
    f, g = ExactSeries(a, 3), ExactSeries(b, 40)
    assert not norm(total((1, numbers(f * g)), (-1, times(numbers(f), numbers(g)))), 0)
    assert f.mean_with(g) == Fraction((f * g).terms[0], 2 ** (f * g).bits)


@given(TERMS)
def test_the_fall_times_the_sine_is_minus_the_slope(a):
    y, q = numbers(ExactSeries(a, 70)), mp.mpf(7) / 10
    fall = mp.fsum(
        c * mp.cos(k * q) for k, c in enumerate(numbers(checker.fall(ExactSeries(a, 70))))
    )
    assert abs(fall * mp.sin(q) - mp.fsum(k * c * mp.sin(k * q) for k, c in enumerate(y))) < 1e-100


def test_pi():
    for bits in (*range(1, 40), 100, 333):
        low, high = map(mp.convert, checker.pi_bounds(bits))
        assert low < mp.pi < high


@pytest.mark.parametrize("rho", [1, 2**12, 2**19 + 12345, 15 * 2**16])
@pytest.mark.parametrize("bits", [1, 8, 40, 130])
def test_the_tables_with_their_dropped_tails(rho, bits):
    point = checker.SlitPoint(ExactSeries([rho], 20), ExactSeries([1]), ExactSeries([0]), bits)
    h, epsilon = -mp.log(mp.ldexp(rho, -20)), mp.convert(point.epsilon)
    count = int((bits + 60) / h) + 3
    u_q = [1, *(2 * (-1) ** k * mp.sech(k * h) for k in range(1, count))]
    assert norm(total((1, u_q), (-1, numbers(point.x_q))), 1) < epsilon
    symbol = numbers(point.K(ExactSeries([1] * count)))
    assert all(abs(s - k * mp.tanh(k * h)) < epsilon * (1 + k) for k, s in enumerate(symbol))


@each_wave
def test_the_residual(number):
    cert, centre, rough, _ = parts(number)
    for point in (centre, rough):  # the second has a large error in its tables
        C, *F = Exact(cert)(mp.convert(point.c2), numbers(point.y))
        assert abs(C) + norm(F, 1) < mp.convert(checker.residual(cert, point, point.y * point.y))


@each_wave
def test_the_derivative_changes_by_at_most_five_times_the_step(number):
    exact, rng = Exact(parts(number)[0]), random.Random(number)

    def sparse():
        y = [0] * rng.randint(0, 3) + [mp.mpf(rng.uniform(-1, 1))]
        return rng.choice([0, 1]), y

    for (b, y), (beta, delta) in ((sparse(), sparse()) for _ in range(8)):
        C, *F = total(
            (1, exact.derivative(b, y, beta, delta)), (-1, exact.derivative(0, [0], beta, delta))
        )
        assert abs(C) + norm(F, 1) <= 5 * (b + norm(y, 2)) * (beta + norm(delta, 2))


@each_wave
def test_columns_with_the_true_operators_up_to_far_past_those_that_are_computed(number):
    cert, _, rough, B = parts(number)
    exact, S, N = Exact(cert), numbers(cert.series("S")), cert.columns
    X = [numbers(ExactSeries(row, B.bits)) for row in B.X]
    tables = mp.convert(B.LR * 3 * rough.epsilon * rough.s)
    for j in (0, 1, 2, B.n, B.n + 1, N, N + 1, N + 2, 8 * N + 1):
        delta = times([0] * (j - 1) + [1], S) if j else [0]
        C, *F = exact.derivative(mp.convert(rough.c2), numbers(rough.y), int(j == 0), delta)
        column = [C, *times(F, S)]
        image = [mp.fdot(row, column) for row in X] + [
            a / k for k, a in enumerate(column[1:]) if k >= B.n
        ]
        image[j] -= 1
        true = (abs(image[0]) + norm(image[1:], 2)) / max(j, 1) ** 2
        assert abs(true - mp.convert(B.defect(j))) < tables
        assert j <= N or true < mp.convert(B.tail(N)) + tables


@each_wave
def test_the_tail_bounds_every_later_column(number):
    cert, _, _, B = parts(number)
    later = [*range(B.least_columns + 1, B.least_columns + 30), 500, 2001]
    assert max(map(B.defect, later)) <= B.tail(B.least_columns) < 30 * B.defect(later[0])


@each_wave
def test_the_norm_of_the_rough_inverse(number):
    cert, _, _, B = parts(number)
    S, X = numbers(cert.series("S")), [numbers(ExactSeries(row, B.bits)) for row in B.X]
    for j in range(3 * B.n):
        column = [int(j == 0), *(times([0] * (j - 1) + [1], S) if j else [0] * B.n)]
        image = [mp.fdot(row, column) for row in X] + [
            a / k for k, a in enumerate(column[1:]) if k >= B.n
        ]
        assert abs(image[0]) + norm(times(image[1:], S), 2) <= mp.convert(B.LR) * max(j, 1)


@each_wave
def test_the_scalars_of_waves_on_the_edge_of_a_wide_ball(number):
    cert, centre = copy.copy(parts(number)[0]), parts(number)[1]
    cert.radius = Fraction(1, 10**7)
    least, most = (checker.squares(cert, centre, centre.y * centre.y, side) for side in (-1, 1))
    exact, step = Exact(cert), mp.mpf("0.999e-7")
    for j, sign in ((j, sign) for j in range(4) for sign in (-1, 1)):
        b = mp.convert(centre.c2) + sign * step * (j == 0)
        y = total(
            (1, numbers(centre.y)), (sign * step, [0] * (j - 1) + [mp.mpf(1) / j**2] if j else [0])
        )
        top, low, c = mp.fsum(y), mp.fsum(y[::2]) - mp.fsum(y[1::2]), mp.sqrt(b)
        m, x_q = times(y, exact.K(y))[0], total((1, exact.u_q), (1, exact.K(y)))
        unit, g = (9 / (top - low), mp.mpf("9.80665")) if number == 3 else (1, 1)
        speed = mp.sqrt(unit * g)
        true = {
            "steepness": (top - low) / (2 * mp.pi),
            "ka": (top - low) / 2,
            "speed": c * speed,
            "crest": top * unit,
            "trough": low * unit,
            "crest_speed": mp.sqrt(b - 2 * top) * speed,
            "kinetic_energy": b * m / 2 * unit * speed**2,
            "potential_energy": times(times(y, y), x_q)[0] / 2 * unit * speed**2,
            "momentum": c * m * unit * speed,
            "height": (top - low) * unit,
            "length": 2 * mp.pi * unit,
            "period": 2 * mp.pi * unit / (c * speed),
        }
        assert true.keys() == least.keys()
        assert all(mp.convert(least[n]) <= v**2 <= mp.convert(most[n]) for n, v in true.items())
