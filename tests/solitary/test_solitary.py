import json
import pickle
from fractions import Fraction
from itertools import cycle

import numpy
import pytest
from gmpy2 import mpc
from support import DATA, assert_last_digit, digits, mp, number, solved

from stokes_ref import AccuracyError, InputError, load, pade, prove, solve
from stokes_ref.solver.patches import FlowPatches
from stokes_ref.solver.solitary import solution
from stokes_ref.solver.solitary.water import SolitaryWater

KNOWN = json.loads((DATA / "solitary-values.json").read_text())
UNIT = {"solitary": True, "depth": 1, "gravity": 1}
HALF = {**UNIT, "height": "0.5", "digits": 10}
SLOW = pytest.mark.slow


@pytest.mark.parametrize(
    ("height", "count"), [("0.01", 12), ("0.5", 10), pytest.param("0.7", 16, marks=SLOW)]
)
def test_the_scalars_are_the_known_ones(height, count):
    printed = solved(**{**HALF, "height": height, "digits": count}).as_dict()
    for name, value in KNOWN["waves"][height].items():
        if isinstance(value, str):
            assert_last_digit(printed[name], value)


def test_the_surface_and_the_flow_are_the_known_ones_at_any_time():
    wave, known = solved(**HALF), KNOWN["waves"]["0.5"]
    for t in (0, -3):
        travel = mp.mpf(known["speed"]) * t
        for x, eta in known["surface"].items():
            assert digits(wave.elevation(travel - int(x), t), eta, 0.5) > 10
        for row in known["flow"]:
            at = mp.mpf(row["x"]) + travel, row["y"], t
            ours = (*wave.velocity(*at), wave.pressure(*at))
            assert all(digits(a, row[b], 0.5) > 10 for a, b in zip(ours, ("u", "v", "pressure")))


@SLOW
def test_a_far_time_gets_the_digits_of_the_speed_that_it_needs():
    known, t = KNOWN["waves"]["0.5"], 10**15
    eta = solved(**HALF).elevation(mp.mpf(known["speed"]) * t + 1, t)
    assert digits(eta, known["surface"]["1"], 0.5) > 10


def babenko(froude, length=160, points=4096):
    """H/d and the mass, by the method of Dutykh and Clamond (arXiv:1302.1812), in doubles."""
    k = abs(numpy.fft.fftfreq(points, length / points / (2 * numpy.pi)))
    symbol = numpy.r_[1, k[1:] / numpy.tanh(k[1:])]
    u = numpy.linspace(-length / 2, length / 2, points, endpoint=False)

    def times(factor, f):
        return numpy.fft.ifft(factor * numpy.fft.fft(f)).real

    y, linear = (froude**2 - 1) / numpy.cosh(u / 2) ** 2, froude**2 * symbol - 1
    for _ in range(300):
        square = times(symbol, y * y / 2) + y * times(symbol, y)
        y = (y @ times(linear, y) / (y @ square)) ** 2 * times(1 / linear, square)
    return y.max(), y @ (1 + times(symbol, y)) * length / points


def test_another_method_gives_the_same_wave_in_other_units():
    height, mass = babenko(1.07)
    wave = solve(solitary=True, height=Fraction(height) * 4, depth=4, gravity=9, digits=10)
    assert digits(wave.speed, 1.07 * 6) > 10
    assert digits(wave.total_mass, mass * 16) > 10
    assert digits(wave.total_momentum, 1.07 * 6 * mass * 16) > 10
    assert digits(3 * wave.total_potential_energy, (1.07**2 - 1) * 36 * mass * 16) > 10


def steep_babenko(height, length=40, points=2**15):
    """F, by Newton's method in long doubles. It goes past the greatest F, as the last can't."""
    from scipy.fft import dct, idct
    from scipy.sparse.linalg import LinearOperator, gmres

    k = numpy.arange(1, points + 1) * 4 * numpy.arctan(numpy.longdouble(1)) / length
    symbol, size = numpy.r_[1, k / numpy.tanh(k)], (points + 2, points + 2)

    def times(f, power=1):
        return idct(symbol.astype(f.dtype) ** power * dct(f, 1), 1)

    def step(y, square, crest):
        residual = numpy.r_[times(square * y - y * y / 2) - y * (1 + times(y)), y[0] - crest]
        y, square = y.astype(float), float(square)
        k_y, root = times(y), numpy.sqrt(square - 2 * y)

        def rough_inverse(v):
            return numpy.r_[times(v[:-1] / root, -1) / root, v[-1]]

        def derivative(v):
            v, db = numpy.split(rough_inverse(v), [-1])
            return numpy.r_[times((square - y) * v) - v - y * times(v) + (db - v) * k_y, v[0]]

        matrix = LinearOperator(size, derivative)
        return rough_inverse(gmres(matrix, -residual.astype(float), restart=40, maxiter=1)[0])

    u = numpy.linspace(0, length, points + 1, dtype=numpy.longdouble)
    state = numpy.r_[0.5 / numpy.cosh(u / 2) ** 2, 1.48]
    for crest in map(numpy.longdouble, (0.5, 0.6, 0.68, 0.73, 0.77, 0.795, height, height, height)):
        for _ in range(3):
            state += step(state[:-1], state[-1], crest)
    return str(numpy.sqrt(state[-1]))


@SLOW
def test_a_wave_past_the_fastest_is_that_of_another_method():
    height, speed = KNOWN["steep"].values()
    assert digits(steep_babenko(height), speed) > min(
        numpy.finfo(numpy.longdouble).precision - 2, 17
    )
    assert_last_digit(solve(**UNIT, height=height, digits=14).as_dict()["speed"], speed)


def test_the_lowest_wave_is_that_of_the_series():
    """Grimshaw (1971), to the third order in ε = H/d."""
    wave, e = solved(**UNIT, height="1e-6", digits=14), mp.mpf("1e-6")
    assert digits(wave.speed**2, 1 + e - e**2 / 20) > 14
    rate = mp.sqrt(3 * e / 4) * (1 - 5 * e / 8 + 71 * e**2 / 128)
    for x in (300, 2000, 9000):
        s, t = mp.sech(rate * x) ** 2, mp.tanh(rate * x) ** 2
        eta = e * s * (1 - 3 * e * t / 4 + e**2 * t * (5 / mp.mpf(8) - 101 * s / 80))
        assert digits(wave.elevation(x), eta, e) > 14


@SLOW
def test_the_totals_are_the_integrals_that_define_them_and_meet_the_identities():
    wave = solved(**{**HALF, "height": "0.01", "digits": 12})
    x, (nodes, weights) = numpy.arange(-160, 161, 2.5), numpy.polynomial.legendre.leggauss(4)
    eta = wave.sample(x)["eta"]
    column = 1 + eta[:, None]
    flow = wave.sample(x[:, None], column * (nodes + 1) / 2 - 1)
    area, c = 2.5 * column * weights / 2, float(wave.speed)
    sums = {
        "total_mass": 2.5 * eta.sum(),
        "total_potential_energy": 2.5 * (eta**2).sum() / 2,
        "circulation": 2.5 * wave.sample(x, -0.5)["u"].sum(),
        "total_momentum": (area * flow["u"]).sum(),
        "total_kinetic_energy": (area * (flow["u"] ** 2 + flow["v"] ** 2)).sum() / 2,
    }
    assert all(digits(value, getattr(wave, name)) > 11 for name, value in sums.items())
    mass, potential, circulation, momentum, kinetic = sums.values()
    assert digits(momentum, c * mass) > 11
    assert digits(2 * kinetic, c * (momentum - circulation)) > 9
    assert digits(3 * potential, (c * c - 1) * mass) > 9


def test_the_fields_meet_the_equations_of_motion():
    wave, step = solved(**HALF), mp.mpf("1e-5")

    at = [mp.mpf(text) for text in ("0.7", "-0.2", "0.3")]

    def rate(f, axis):
        ahead, behind = ([a + s * (j == axis) for j, a in enumerate(at)] for s in (step, -step))
        return (number(f(*ahead)) - number(f(*behind))) / (2 * step)

    (u, v), (ax, ay) = wave.velocity(*at), wave.acceleration(*at)
    pairs = [
        (rate(wave.potential, 0), u),
        (rate(wave.potential, 1), v),
        (rate(wave.stream_function, 1), u),
        (rate(wave.potential, 2), -(u * u + v * v) / 2 + mp.mpf("0.2") - wave.pressure(*at)),
        (rate(wave.pressure, 0), -ax),
        (rate(wave.pressure, 1), -ay - 1),
        (rate(lambda *p: wave.velocity(*p)[0], 2), wave.local_acceleration(*at)[0]),
    ]
    assert all(digits(a, b, 1) > 8 for a, b in pairs)
    assert digits(wave.pressure(2, wave.elevation(2)), 0, 1) > 10


@pytest.mark.parametrize("x", [30, 45, 10**30])
def test_far_away_the_water_is_still_and_the_potential_has_stepped(x):
    wave, half = solved(**HALF), mp.mpf(KNOWN["waves"]["0.5"]["circulation"]) / 2
    rest = wave.elevation(x), wave.slope(x), *wave.velocity(-x, 0), *wave.acceleration(x, -1)
    assert all(abs(value) < 1e-11 for value in (*rest, wave.pressure(x, "-0.25") - 0.25))
    assert digits(wave.surface_potential(x), half) > 10
    assert digits(wave.potential(-x, -1, t=2), -half) > 10


def test_the_conformal_strip_is_as_deep_as_the_still_water():
    wave, known = solved(**HALF), KNOWN["waves"]["0.5"]
    shift = mp.mpf(known["circulation"]) / 2 / mp.mpf(known["speed"])
    assert digits(wave.z(200 - 1j), mp.mpc(200 + shift, -1), 1) > 10
    assert digits(wave.z(1 - 1j).imag, -1) > 10
    assert digits(wave.z(1).imag, wave.elevation(wave.z(1).real)) > 10


def test_a_sample_has_the_values_of_single_points():
    wave, x = solved(**HALF), [-70, -1.5, 0.25, 3]
    surface, flow = wave.sample(x, t=1), wave.sample(x, -0.5, 1)
    top = wave.velocity(x, wave.elevation(x, 1), 1)
    pairs = [
        (surface["surface_potential"], wave.surface_potential(x, 1)),
        (surface["u"], [u for u, _ in top]),
        (surface["v"], [v for _, v in top]),
        (flow["potential"], wave.potential(x, -0.5, 1)),
        (flow["pressure"], wave.pressure(x, -0.5, 1)),
        (flow["ax"], [a for a, _ in wave.acceleration(x, -0.5, 1)]),
    ]
    assert all(digits(a, b, 1) > 10 for pair in pairs for a, b in zip(*pair))


def test_patches_serve_the_far_field_of_a_low_wave():
    flow = solved(**UNIT, height="1e-6", digits=14).flow
    with flow.state.working():
        patches, z = FlowPatches(flow, 40), mpc(1, flow.bed / 2)
        assert patches.patch(z) is not patches.plain
        assert (
            digits(patches.patch(z)(z, False)[0].real, patches.plain(z, False)[0].real, 1e-6) > 12
        )


def test_a_saved_wave_opens_whole(tmp_path):
    wave, stored = solved(**HALF), load(DATA / "wave-v3.json")
    wave.save(tmp_path / "wave.json")
    for again in (load(tmp_path / "wave.json"), pickle.loads(pickle.dumps(wave))):
        assert (again, again.as_dict()) == (wave, wave.as_dict())
        assert digits(again.elevation(4), wave.elevation(4)) > 10
    assert digits(stored.total_mass, KNOWN["waves"]["0.01"]["total_mass"]) > 6
    assert (stored.length, stored.trough, solved(ka="0.1", digits=8).total_mass) == (
        mp.inf,
        0,
        None,
    )


@pytest.mark.parametrize("check", ["still water", "recomputation", "identity"])
def test_each_check_alone_catches_a_wave_that_is_too_short(monkeypatch, check):
    for_tail, lengths = SolitaryWater.for_tail, cycle([20, 20 if check != "recomputation" else 24])
    monkeypatch.setattr(SolitaryWater, "for_tail", lambda ratio, _: for_tail(ratio, next(lengths)))
    if check != "identity":
        monkeypatch.setattr(solution, "identities", lambda values: {"none": 0})
    if check != "still water":
        monkeypatch.delattr(SolitaryWater, "own_checks")
    with pytest.raises(AccuracyError, match=check):
        solve(**UNIT, height="0.01", digits=4)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("solve --height 2 --depth 2", "past the limiting wave (height 1.66639816904 at this"),
        ("solve --height 0.8331990845196 --depth 1", "at the limiting wave"),
        ("solve --height 1e-7 --depth 3", "at least 3e-06"),
        ("solve --height -1 --depth 3", "must be positive"),
        ("solve --height 0.1", "--depth"),
        ("solve --height 0.1 --depth inf", "--depth"),
        ("solve --depth 1", "--height"),
        ("solve --height 0.1 --depth 1 --length 30", "leave --length out"),
        ("solve --height 0.1 --depth 1 --period 30", "leave --period out"),
        ("solve --height 0.1 --depth 1 --current 1", "leave --current out"),
        ("solve --ka 0.1 --depth 1", "leave --ka out"),
        ("solve --height 0.1 --depth 1 --digits 5000", "size limit"),
        ("eval --height 0.8 --depth 1 --digits 400 --x 1", "size limit"),
        ("sweep --height 0.1,0.2 --depth 1 --digits 900 -o waves", "size limit"),
        ("solve --height 0.1 --depth 1 --engine mpmath", "leave --solitary"),
        ("eval --height 0.1 --depth 1 --modes 4", "periodic waves only"),
        ("eval --height 0.1 --depth 1 --point 0 -2", "under the bed"),
        ("export --height 0.1 --depth 1 -o wave.swd", "periodic waves only"),
        *(
            (f"{command} --height 0.1 --depth 1", "leave --solitary")
            for command in ("pade", "branch-point", "singularities", "density --chi 0.5", "prove")
        ),
    ],
)
def test_bad_input_is_refused_before_any_wave_is_solved(run, monkeypatch, words, said):
    monkeypatch.delattr(solution, "continue_to")
    status, _, error = run(words, "--solitary")
    assert (status, said in error) == (2, True), error


def test_python_refuses_what_needs_a_wavelength():
    wave = solved(**HALF)
    for call in (pade, prove, lambda w: w.fourier_coefficients(3)):
        with pytest.raises(InputError, match="`solitary`"):
            call(wave)
    with pytest.raises(InputError, match="True or False"):
        solve(solitary="0.5", depth=1)
    assert solve(wave=wave, solitary=False, digits=5).solitary
