"""Each bound of the checker on the uniform grid, against what it bounds, found by brute force.

A point or a direction is the list [B, D, y₀, y₁, ...]. In deep water D is 0, and is not used.
"""

import operator
import random
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, product

import gmpy2
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from support import solved

from stokes_ref import prove
from stokes_ref.proof import checker_grid as grid
from stokes_ref.proof import checker_intervals as intervals
from stokes_ref.proof import checker_values as values
from stokes_ref.proof.checker import ExactSeries, Rejected
from stokes_ref.proof.checker_gold import nearest
from stokes_ref.proof.checker_intervals import Complex, Dual, Interval, ends

from .test_bounds import mp, numbers, times, total

WAVES = [
    {"ka": "0.1", "depth": 1},
    {"steepness": "0.002", "depth": "0.3"},
    {"height": 1, "period": 6, "depth": 8, "current": "-0.5"},
    {"height": 1, "period": 6, "depth": 5, "mass_current": "0.5"},
    {"crest_speed": "0.85"},
]
SLOW_WAVES = [pytest.param(number, marks=pytest.mark.slow) for number in (0, 3)]
each_wave = pytest.mark.parametrize("number", [1, 2, 4, *SLOW_WAVES])
OMEGA, STEP, real = 2**14, mp.mpf(10) ** -30, mp.convert
INTEGERS, BITS = st.integers(-(2**40), 2**40) | st.integers(-3, 3), st.integers(2, 60)
INTERVALS = st.tuples(st.lists(INTEGERS, min_size=2, max_size=2).map(sorted), st.integers(-70, 9))


@cache
def certificate(**options):
    return prove(solved(**options, digits=6), x=[0]).certificate


def cert_of(number, modes=None, bits=None, **changes):
    """A sound certificate, with y cut short or rounded, and with other parts replaced."""
    cert = grid.GridCertificate(certificate(**WAVES[number]).encode())
    cert.y = ExactSeries(cert.y.terms[:modes], cert.y.bits).rounded(bits or cert.y.bits)
    vars(cert).update(changes)
    return cert


def flow_of(wave, *place):
    """The solver's values at (x, y, t), by the checker's names."""
    found = *wave.velocity(*place), *wave.acceleration(*place), *wave.local_acceleration(*place)
    names = "u v ax ay du/dt dv/dt pressure potential"
    return dict(zip(names.split(), (*found, wave.pressure(*place), wave.potential(*place))))


def holds(interval, value, doubt=0):
    low, high = ends(interval)
    return real(low) - doubt <= value <= real(high) + doubt


def width(interval):
    return real(ends(interval)[1] - ends(interval)[0])


def low_norm(f):
    return mp.fsum(abs(a) * (OMEGA + k) for k, a in enumerate(f)) / OMEGA


def size(point):
    return abs(point[0]) + abs(point[1]) + low_norm([(1 + k) * a for k, a in enumerate(point[2:])])


def centre_of(cert, D=None):
    return [*numbers(cert.B), real(getattr(cert, "D", D) or 0), *numbers(cert.y)]


def directions(cert):
    """Unit vectors along B, D and some of the modes, and a random one."""
    rng, has_bed = random.Random(0), cert.D is not None
    vectors = [[0] * j + [1, 0] for j in (0, *[1] * has_bed, 2, 3, 4, 21)]
    vectors.append([rng.uniform(-1, 1) * (j != 1 or has_bed) for j in range(6)])
    return [total((1 / size(vector), vector)) for vector in vectors]


def edge(cert):
    """Points that are just inside the edge of the ball."""
    steps = product((-real(cert.radius), real(cert.radius)), directions(cert))
    return [total((1, centre_of(cert)), (r * (1 - STEP), unit)) for r, unit in steps]


@cache
def symbol(k, D):
    return k * mp.coth(k * D) if k and D else k


def K(D, f):
    return [symbol(k, D) * a for k, a in enumerate(f)]


def outline(B, D, *y):
    def at_pi(f):
        return mp.fsum(f[::2]) - mp.fsum(f[1::2])

    return B, D, mp.fsum(y), at_pi(y), y[0], 1 + at_pi(K(D, y))


def equations(cert, point):
    """The conditions, and then the modes of F, with the true coth and π."""
    (B, D, top, low, mean, run), y = outline(*point), point[2:]
    given, H = {name: real(value) for name, value in cert.given.items()}, top - low
    kd = given.get("depth", 0) * (H / given["height"] if "height" in given else 1)
    if "period" in given:
        h, T, g = given["height"], given["period"], given["gravity"]
        sigma = 2 * mp.pi - H * given.get("current", given.get("mass_current")) * T / h
        a, b = (D, kd) if "mass_current" in given else (1, 1)
        first = (B - 2 * low) * (run * a) ** 2 * H - (sigma * b) ** 2 * h / (g * T * T)
    elif "crest_speed" in given:
        first = B - 2 * top - given["crest_speed"] ** 2
    else:
        first = H - 2 * (given.get("ka") or mp.pi * given["steepness"])
    F = total((1, K(D, total((B, y), (-0.5, times(y, y))))), (-1, y), (-1, times(y, K(D, y))))
    return [first, *[D - mean - kd] * (cert.D is not None), *F]


def on_the_bed(B, D, *y):
    pairs = enumerate(zip(y, total((B, y), (-1, times(y, y)))))
    return mp.fsum(a * p * (k / mp.sinh(k * D)) ** 2 for k, (a, p) in pairs if k * D) / 2


def derivative(f, point, direction):
    ahead, behind = (f(total((1, point), (step, direction))) for step in (STEP, -STEP))
    return total((0.5 / STEP, ahead), (-0.5 / STEP, behind))


def defect(cert, weights, image, j):
    """The norm of column j of I - DG A over its weight, from the image of A's column."""
    scaled = [*(real(mu) * C for mu, C in zip(weights, image)), *image[cert.count :]]
    miss = total((1, scaled), (-1, [0] * j + [1]))
    norm = mp.fsum(map(abs, miss[: cert.count])) + low_norm(miss[cert.count :])
    return norm / (1 + mp.mpf(max(0, j - cert.count)) / OMEGA)


def late_column(V, k):
    return [0, 0, *total((mp.mpf(1) / k, times([0] * k + [1], numbers(V))))]


def z_tilde(point, w, j, first=0):
    """Derivative j of z - w. The point's series starts at the mode `first`."""
    D, (mean, *y) = point[1], [0] * bool(first) + point[2:]
    if not D:
        terms = (1j * a * (-1j * k) ** j * mp.expj(-k * w) for k, a in enumerate(y, first or 1))
    else:
        terms = (
            a * k**j * mp.sin(k * (w + 1j * D) + j * mp.pi / 2) / mp.sinh(k * D)
            for k, a in enumerate(y, first or 1)
            if a
        )
    return mp.fsum(terms) + 1j * mean * (j == 0)


@given(INTERVALS, INTERVALS, st.fractions(-99, 99, max_denominator=99), BITS)
def test_interval_arithmetic_rounds_outward_and_not_far(first, second, exact, bits):
    a, b = (Interval(*pair, scale, bits) for pair, scale in (first, second))
    operations = operator.add, operator.sub, operator.mul, operator.truediv
    for op, (x, y) in product(operations, ((a, b), (a, exact), (exact, b))):
        if op is operator.truediv and ends(y)[0] <= 0 <= ends(y)[1]:
            pytest.raises(Rejected, op, x, y)
            continue
        true, (low, high) = [op(p, q) for p in ends(x) for q in ends(y)], ends(op(x, y))
        assert low <= min(true) and max(true) <= high
        most = max(map(abs, true)) + abs(exact) * (op in operations[:2])
        assert bits < 8 or high - low <= max(true) - min(true) + 32 * most / 2**bits
    if a.low < 0:
        pytest.raises(Rejected, intervals.root, a, bits)
    else:
        low, high = ends(intervals.root(a, bits))
        assert low >= 0 and low**2 <= ends(a)[0] and ends(a)[1] <= high**2


@given(st.fractions(0, 70) | st.fractions(0, Fraction(1, 10**9)), st.integers(4, 200))
@example(Fraction(16_000), 40)
@example(Fraction(16_001), 40)
def test_the_exponentials_the_root_and_pi(x, bits):
    decay, (cos, sin) = intervals.decay(x, bits), intervals.rotation(-x, bits)
    found = decay, cos, sin, intervals.root(x, bits), intervals.pi(bits)
    true = *(f(-real(x)) for f in (mp.exp, mp.cos, mp.sin)), mp.sqrt(real(x)), +mp.pi
    for interval, value in zip(found, true):
        assert holds(interval, value) and width(interval) < 16 * (1 + abs(value)) / 2**bits


@given(st.lists(st.fractions(), min_size=4, max_size=4))
def test_a_dual_number_carries_the_derivative(parts):
    a, da, b, db = parts
    x, y = Dual(a, da), Dual(b, db)
    found = (x * x * y - y * 3 + 5) - x - 2
    assert found.value == a * a * b - 3 * b - a + 3
    assert found.change == (2 * a * b - 1) * da + (a * a - 3) * db


@pytest.mark.parametrize("name", ["binary32", "binary64", "binary128"])
def test_the_nearest_binary_number_with_ties_and_subnormals(name):
    rng, context = random.Random(name), gmpy2.ieee(int(name[6:]))
    bits = context.precision
    for _ in range(300):
        whole = rng.choice([0, 1, 2**bits - 1, 2 ** (bits - 1), rng.getrandbits(bits)])
        part = Fraction(rng.randrange(4), 4) + Fraction(rng.randint(-1, 1), 3**99)
        exponent = rng.choice([context.emin - rng.randint(-2, 4), rng.randint(-99, 60)])
        x = rng.choice([-1, 1]) * (whole + part) * Fraction(2) ** exponent
        assert gmpy2.mpq(nearest(x, name)) == gmpy2.mpq(gmpy2.mpfr(gmpy2.mpq(x), 0, context))


@pytest.mark.parametrize("D", ["1/16", "0.3", "1", "9", "9000"])
@pytest.mark.parametrize("bits", [1, 8, 40])
def test_the_tables_with_their_dropped_tails(D, bits):
    D, y = Fraction(D), ExactSeries([3, 2**bits * 99, *(999 // k for k in range(2, 40))], bits + 11)
    flat, wavy = (grid.GridPoint(ExactSeries([1]), D, f, bits) for f in (ExactSeries([0]), y))
    ones, epsilon = ExactSeries([1] * (len(flat.table) + 9)), real(flat.epsilon)
    rates = derivative(lambda at: K(at[0], ones.terms), [real(D)], [1])
    for true, found in ((K(real(D), ones.terms), flat.K(ones)), (rates, flat.K_prime(ones))):
        assert max(map(abs, total((1, true), (-1, numbers(found))))) < epsilon
    assert bits == 1 or epsilon <= 3 / 2**bits
    error = total((1, [1]), (1, K(real(D), numbers(y))), (-1, numbers(wavy.x_u)))
    assert low_norm(error) < real(wavy.epsilon) * (1 + size([0, 0, *numbers(y)]))


def test_the_least_value_is_under_every_function_within_eta():
    rng, shares = random.Random(0), []
    for _ in range(200):
        a, eta = rng.randrange(1100), Fraction(rng.randrange(300), 1000)
        f, g = (
            ExactSeries([1024, a], 10),
            ExactSeries([rng.randint(50, 70), -rng.randint(0, a // 30)], 6),
        )
        try:
            found = grid.least_value(f, g, eta, "g")
        except Rejected:
            continue
        shares.append(found / (1 - Fraction(a, 1024) - eta))
    assert min(shares) > 0 and 0.99 < max(shares) <= 1 and 50 < len(shares) < 200


@each_wave
def test_a_ball_that_holds_a_surface_with_a_second_crest_has_no_shape(number):
    """A high mode of norm r changes the curvature at the trough by nearly ωr."""
    y = numbers(cert_of(number).y)
    curvature = Fraction(str(mp.fsum(-((-1) ** k) * k * k * a for k, a in enumerate(y))))
    with pytest.raises(Rejected, match="step 2: g_fall"):
        grid.check_shape(grid.Ball(cert_of(number, radius=curvature * Fraction(101, 100) / OMEGA)))


@pytest.mark.parametrize("D, B, y", [(None, 1, 1), ("1/4", 1, 20), ("17/64", 32, 14), (2, 0, 0)])
def test_lambda_bounds_the_second_derivative(D, B, y):
    cert = cert_of(1 if D else 4, B=ExactSeries([B]), D=D and Fraction(D), y=ExactSeries([0, y]))
    ball, point = grid.Ball(cert), total((1, centre_of(cert)), (-bool(D) / 64, [0, 1]))
    assert ball.s >= 1 + size([B, 0, 0, y]) + 1 / 64 and ball.kappa * (point[1] or 1) >= 1
    norms = []
    for a, b in combinations_with_replacement(directions(cert)[:4], 2):
        second = derivative(lambda p, a=a: derivative(lambda q: equations(cert, q), p, a), point, b)
        norms.append(low_norm(second[cert.count :]))
    assert max(norms) <= ball.Lambda and (y < 14 or ball.Lambda < 20 * max(norms))


@each_wave
@pytest.mark.parametrize("modes, bits", [(4, None), (None, 32), (None, None)])
def test_the_residual(number, modes, bits):
    cert = cert_of(number, modes, bits)
    A, G = grid.RoughInverse(grid.Ball(cert)), equations(cert, centre_of(cert))
    true = mp.fdot(map(real, A.weights), map(abs, G)) + low_norm(G[cert.count :])
    assert true <= real(A.residual()) < true + 3 * real(A.ball.Lambda * A.ball.centre.epsilon)


@each_wave
@pytest.mark.parametrize("radius", [Fraction(1, 10**18), Fraction(1, 10**3)], ids=str)
def test_the_drift_and_the_defect_of_each_column_on_the_edge_of_the_ball(number, radius):
    cert = cert_of(number, 7, radius=radius)
    A, count, n = grid.RoughInverse(grid.Ball(cert)), cert.count, cert.n
    rough, points = grid.RoughCopy(A.ball, A.norm * 2**10), edge(cert)
    for j, k in enumerate([*range(-count, n + 2), 3 * n, 40]):
        column = numbers(cert.columns[j]) if k < n else late_column(A.V, k)
        column[1:1] = [0] * (k < n and count == 1)
        assert size(column) <= real(A.norm) * (1 + mp.mpf(max(k, 0)) / OMEGA) + STEP
        for point in points[j % 7 :: 7] if radius > 1e-9 else points[:1]:
            image = derivative(lambda p: equations(cert, p), point, column)
            true = defect(cert, A.weights, image, count + k)
            if k >= n:
                assert all(abs(real(mu) * C) < 1 / 64 for mu, C in zip(A.weights, image))
                assert size(column) <= real(A.tail_norm) * (1 + mp.mpf(k) / OMEGA)
                assert true <= real(A.tail_defect(rough))
                continue
            (changes, F), bound = rough.applied(cert.columns[j]), real(A.defect(j, rough))
            miss = low_norm(total((1, image[count:]), (-1, numbers(F))))
            assert all(holds(*pair, STEP) for pair in zip(changes, image))  # some are exact
            distance = size(total((1, point), (-1, centre_of(rough.at, cert.D))))
            assert max(miss / size(column), A.ball.Lambda * distance) <= real(rough.drift)
            assert true <= bound and (radius > 1e-9 or bound < true + 1e-3)


@pytest.mark.parametrize("D", [None, "1/8", "1"])
@pytest.mark.parametrize("B, y", [(32, [0]), (1, [0]), (32, [0, 0, 0, 256]), (1, [-1, 16, 5])])
def test_the_tail_bounds_every_later_column_for_any_hint(D, B, y):
    cert = cert_of(
        1 if D else 4, B=ExactSeries([B]), D=D and Fraction(D), y=ExactSeries([*y, 0], 7)
    )
    rough, shares = grid.RoughCopy(grid.Ball(cert), Fraction(2**60)), []
    for terms, n in product(([8], [0, 8], [8, 0, 0, 1, 0, -3]), (1, 2, 9)):
        V = ExactSeries(terms, 2 + B.bit_length())
        for k in (n, n + 1):
            image = derivative(lambda p: equations(cert, p), centre_of(cert), late_column(V, k))
            bound = real(rough.tail(V, n) + rough.drift * 2 * grid.high_norm(V))
            shares.append(defect(cert, [0] * cert.count, image, cert.count + k) / bound)
    assert 0.5 < max(shares) <= 1


@each_wave
def test_the_box_and_the_scalars_on_the_edge_of_a_wide_ball(number):
    cert = cert_of(number, 12, radius=Fraction(1, 10**7))
    ball, given = grid.Ball(cert), {name: real(value) for name, value in cert.given.items()}
    found, m = values.scalars(ball), real(grid.check_shape(ball))
    for point in edge(cert):
        (B, D, top, low, mean, run), y = outline(*point), point[2:]
        assert all(map(holds, ball.box, outline(*point))) and 0 < m <= run
        unit = given.get("height", top - low) / (top - low)
        g, d, square = given.get("gravity", 1), given.get("depth", 0), times(y, y)
        bed = g * unit * on_the_bed(*point)
        V = g * unit**2 * (square[0] + times(K(D, y), square)[0]) / 2
        U = mp.sqrt(B * g * unit - bed)
        momentum, T = -mean * unit * U, -mean * unit * U * U / 2
        drift = momentum / d if d else 0
        current = given.get("current", given.get("mass_current", drift) - drift)
        true = {
            "steepness": (top - low) / (2 * mp.pi),
            "ka": (top - low) / 2,
            "speed": U + current,
            "crest": top * unit,
            "trough": low * unit,
            "crest_speed": mp.sqrt((B - 2 * top) * g * unit),
            "kinetic_energy": T,
            "potential_energy": V,
            "momentum": momentum,
            "length": 2 * mp.pi * unit,
            "period": 2 * mp.pi * unit / (U + current),
            "mean_flow_speed": U,
            "current": current,
            "mass_current": current + drift,
            **({"volume_flux": U * D * unit} if d else {}),
            "bernoulli_constant": B * g * unit / 2,
            "bed_velocity_squared": bed,
            "radiation_stress": 4 * T - 3 * V + d * bed,
            "energy_flux": (3 * T - 2 * V) * U + bed * (momentum + U * d) / 2,
        } | given
        assert true.keys() == found.keys()
        assert [name for name in true if not holds(found[name], true[name])] == []
    assert max(map(width, found.values())) < 0.1


@pytest.mark.parametrize(
    "D, B, y", [("1/8", 9, [0, 2**20]), ("2", 40, [0, 8]), ("2", 0, [2**22, 8])]
)
def test_the_velocity_on_the_bed_around_centres_with_large_terms(D, B, y):
    changes = {"B": ExactSeries([B]), "D": Fraction(D), "radius": Fraction(1, 10**7)}
    cert = cert_of(1, y=ExactSeries(y, 18).rounded(60), **changes)
    found = values.bed_velocity_squared(grid.Ball(cert))
    assert all(holds(found, on_the_bed(*point)) for point in edge(cert))


@each_wave
@pytest.mark.parametrize("bits", [12, 20, 50])
def test_the_rounding_error_of_the_conformal_map(number, bits):
    cert = cert_of(number, 12, 32)
    cert.y += ExactSeries([0, 0, 0, 9 * (bits == 20)])  # a large term shows the error of its power
    z, D = values.CentreMap(grid.Ball(cert), bits), cert.D or Fraction(20)
    for u, v in ((0, 0), (Fraction(-22, 7), -D / 99), (1, -D), (Fraction(1, 3), -2 * D)):
        for j, found in enumerate(z(Complex(Fraction(u), Fraction(v)))):
            true = z_tilde(centre_of(cert), mp.mpc(real(u), real(v)), j)
            assert holds(found.real, true.real) and holds(found.imag, true.imag)
            assert width(found.real) < 12 ** (j + 3 + (bits == 20)) / 2 ** min(bits, 32)


@each_wave
def test_the_map_of_each_wave_on_the_edge_of_the_ball_and_its_inverse(number):
    cert = cert_of(number, 6, radius=Fraction(1, 10**8))
    wave, centre, r = values.EnclosedWave(cert), centre_of(cert), real(cert.radius)
    far = [0, centre[1], r / (1 + 10**6) / (1 + mp.mpf(10**6) / OMEGA)]
    for j, (E, M) in enumerate(wave._bounds):
        assert abs(z_tilde(far, 0, j, first=10**6)) <= real(E)
        for w in (0, 1.5, 0.2 - 2j * abs(centre[1] - r)):
            here = z_tilde(centre, w, j)
            assert abs(z_tilde(centre, w, j + 1)) <= real(M)
            assert max(abs(z_tilde(p, w, j) - here) for p in edge(cert)[:7]) <= real(E)
    step = Fraction(1, 999)
    nearby = wave._near(wave._maps[-1](Complex(Fraction(1), Fraction(0))), step, False)
    for j, (a, b) in enumerate(nearby):
        true = z_tilde(centre, 1 + real(step), j) + (j == 1)
        assert holds(a, true.real) and holds(b, true.imag)
    turns, y, x = Fraction(1, 7), Fraction(-1, 5), 2 * mp.pi / 7
    found = wave._located(turns, Fraction(0), y)
    for point in edge(cert)[7:]:
        H = outline(*point)[2] - outline(*point)[3]
        w = z = mp.mpc(x, real(y) * H / real(cert.given.get("height", H)))
        for _ in range(5):
            w -= (w + z_tilde(point, w, 0) - z) / (1 + z_tilde(point, w, 1))
        for j, (a, b) in enumerate(found):
            true = z_tilde(point, w, j) + (j == 1)
            assert holds(a, true.real) and holds(b, true.imag)


@each_wave
def test_the_surface_and_the_flow_from_a_centre_that_is_off_by_nearly_the_radius(number):
    wave, sound = solved(**WAVES[number], digits=20), cert_of(number)
    x, y, t, u = Fraction(5, 7), Fraction(-1, 4), Fraction(-9, 2), Fraction(4, 3)
    top = {n: getattr(wave, n)(x, t) for n in ("slope", "surface_potential", "normal_flux")}
    top["eta"], z = wave.elevation(x, t), wave.z(u)
    top["u"], top["v"] = wave.velocity(x, Fraction(str(top["eta"])) - Fraction(1, 10**18), t)
    true = [top, flow_of(wave, x, y, t), {"x_tilde": real(z.real) - real(u), "y": z.imag}]
    true.append({"y_k": wave.fourier_coefficients(2, "u")[1]})
    for j, unit in enumerate(directions(sound)):
        moved = total((1, centre_of(sound)), ((-1) ** j * mp.mpf("0.999e-12"), unit))
        B, D, *terms = (int(mp.ldexp(a, 90)) for a in moved)
        changes = {"B": ExactSeries([B], 90), "D": sound.D and Fraction(D, 2**90)}
        cert = cert_of(number, y=ExactSeries(terms, 90), radius=Fraction(1, 10**12), **changes)
        near = values.EnclosedWave(cert)
        surface = near.surface(x / near.scalars["length"], t)
        assert holds(surface.pop("x"), real(x))
        for found, row in zip((surface, near.flow(x, y, t), near.conformal(u), near.mode(1)), true):
            assert [name for name in found if not holds(found[name], real(row[name]))] == []
            assert max(map(width, found.values())) < 1e-4
