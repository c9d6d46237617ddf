import random
from fractions import Fraction

import pytest
from support import INDEPENDENT, STEEPEST, digits, mp, solved

from stokes_ref import InputError, solve


def test_the_independent_flow_values():
    wave, known = solved(speed="1.051"), INDEPENDENT["flow"]
    values = (*wave.velocity(known["x"], known["y"]), wave.pressure(known["x"], known["y"]))
    assert all(
        digits(value, known[name]) > 44 for value, name in zip(values, ("u", "v", "pressure"))
    )


@pytest.mark.parametrize("options", [{"speed": "1.051"}, STEEPEST])
@pytest.mark.parametrize("x", ["0", "1e-5", "-0.7", "3.14159", "1e30"])
def test_the_surface_is_a_streamline_with_no_pressure(options, x):
    wave = solved(**options)
    y = mp.mpf(wave.elevation(x)) - mp.mpf("1e-205")
    u, v = wave.velocity(x, y)
    assert abs(wave.pressure(x, y)) < mp.mpf("1e-200")
    assert digits(v, (mp.mpf(u) - wave.speed) * wave.slope(x), 1) > 200


@pytest.mark.parametrize(
    ("options", "x", "y"),
    [
        ({"speed": "1.051"}, "-0.5", "-0.25"),
        (STEEPEST, "0.00001", "0.5964"),
        ({"height": 8, "period": 9}, "70", "-9"),
    ],
)
def test_the_flow_obeys_eulers_equations(options, x, y):
    wave, x, y, h = solved(**options), Fraction(x), Fraction(y), Fraction(1, 10**70)

    def gradient(read):
        return [
            (mp.mpf(read(x + a, y + b)) - read(x - a, y - b)) * 10**70 / 2
            for a, b in ((h, 0), (0, h))
        ]

    (u_x, u_y), (v_x, v_y) = (gradient(lambda *p, j=j: wave.velocity(*p)[j]) for j in (0, 1))
    (u, v), (ax, ay), (p_x, p_y) = (
        wave.velocity(x, y),
        wave.acceleration(x, y),
        gradient(wave.pressure),
    )
    pairs = [(u_x, -v_y), (u_y, v_x), (ax, -p_x), (ay, -p_y - wave.gravity)]
    pairs += zip(gradient(wave.potential), (u, v))
    pairs += zip(gradient(wave.stream_function), (-v, u))
    pairs += zip(wave.local_acceleration(x, y), (-u_x * wave.speed, -v_x * wave.speed))
    assert all(digits(a, b) > 120 for a, b in pairs)


@pytest.mark.parametrize("depth", [400, 700, 10**6])
def test_at_great_depth_the_first_harmonic_is_left_with_all_its_digits(depth):
    wave = solved(speed="1.051", digits=150)
    mean, first = wave.fourier_coefficients(2, "u")
    size = mp.mpf(wave.speed) * first * mp.exp(-depth - mp.mpf(mean))
    u, v = wave.velocity(1, -depth)
    assert digits(u, size * mp.cos(1)) > 149 and digits(v, size * mp.sin(1)) > 149


@pytest.mark.parametrize("crest_speed", ["0.999999", "0.8", "0.2", "0.001"])
@pytest.mark.slow
def test_every_point_of_the_fluid_is_found(crest_speed):
    wave, rng = solve(crest_speed=crest_speed, digits=20), random.Random(2)
    for _ in range(40):
        u = rng.choice([0, 3.141592653589793, 10 ** rng.uniform(-11, 0.5), rng.uniform(-9, 9)])
        w = complex(u, -rng.choice([0, 10 ** rng.uniform(-11, 2.5)]))
        z, potential = wave.z(w), wave.complex_potential(w)
        assert digits(wave.stream_function(z.real, z.imag), potential.imag, wave.height) > 20


def test_the_flow_is_zero_before_its_exponent_underflows():
    wave = solved(steepness="0.1", digits=20)
    for read in (wave.velocity, wave.acceleration):
        assert digits(read(1, -699_999_999)[0] / read(1, -699_999_998)[0], mp.exp(-1)) > 19
        assert read(1, -744_261_115) == (0, 0)  # at the edge of MPFR's range


def test_a_point_too_far_for_a_period_is_refused():
    with pytest.raises(InputError, match="give `length`"):
        solve(height=1, period=5, digits=5).elevation("1e9000")


def test_an_absurdly_small_coordinate_is_as_zero():
    wave = solved(speed="1.051")
    assert wave.velocity("1e-9000", -1) == wave.velocity(0, -1)
    assert wave.pressure(1, "-1e-9000") == wave.pressure(1, 0)


def test_the_fourier_series_sum_to_the_surface():
    wave = solved(speed="1.005", digits=40)
    in_x, in_u = (wave.fourier_coefficients(90, variable) for variable in "xu")
    assert (
        digits(mp.fsum(a * mp.cos(k * 0.75) for k, a in enumerate(in_x)), wave.elevation("0.75"))
        > 39
    )
    assert digits(mp.fsum(a * mp.cos(k * 0.75) for k, a in enumerate(in_u)), wave.z(0.75).imag) > 39


def test_a_wave_chosen_by_its_period_keeps_its_digits_far_away():
    coarse, fine = (solve(height=2, period=6, digits=d) for d in (20, 80))
    assert digits(coarse.elevation("1e40"), fine.elevation("1e40"), 1) > 20
    assert digits(coarse.velocity(1, "-5e9")[0], fine.velocity(1, "-5e9")[0]) > 29


def test_the_air_is_refused_but_rounding_is_not():
    wave = solved(speed="1.051")
    on_crest = wave.velocity(0, wave.crest)
    assert digits(on_crest[0], wave.speed - wave.crest_speed) > 199
    for rounded_up in ("0.3736707500", "0.37368", 0.37367074990280524):
        assert (
            mp.mpf(rounded_up) > wave.crest
            and digits(wave.velocity(0, rounded_up)[0], on_crest[0]) > 199
        )
    for x, y in (
        (0, "0.4"),
        (3, 0),
        (0, "0.3736707510"),
        (0, 0.37367075),
        (0, Fraction(37368, 10**5)),
    ):
        with pytest.raises(InputError, match="in the air"):
            wave.velocity(x, y)


def test_arrays_are_taken_at_their_exact_binary_values():
    numpy = pytest.importorskip("numpy")
    wave, x = solved(speed="1.051"), numpy.array([0.1, -2], dtype=numpy.float32)
    assert wave.elevation(x) == [wave.elevation(Fraction(float(v))) for v in x]
    assert wave.elevation(0.1) != wave.elevation("0.1")
    assert wave.pressure(numpy.arange(2), -1) == [wave.pressure(0, -1), wave.pressure(1, -1)]
    with pytest.raises(InputError, match="finite"):
        wave.elevation([0.0, numpy.nan])
