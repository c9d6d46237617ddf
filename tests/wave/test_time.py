"""The wave at other times than 0."""

from fractions import Fraction

import numpy
import pytest
from support import assert_last_digit, digits, mp, number, solved

from stokes_ref import InputError

WAVES = {
    "deep": {"ka": "0.3"},
    "on a current over a bed": {"height": 3, "period": 9, "depth": 10, "current": "-1.5"},
    "in a closed tank": {"height": "0.1", "length": 4, "depth": "0.5", "mass_current": 0},
    "swept back": {"height": 1, "length": 20, "current": -9},
}
STEP = Fraction(1, 10**10)


def rate(function, at):
    """A central difference, good to about 20 digits."""
    return (number(function(at + STEP)) - number(function(at - STEP))) / (2 * number(STEP))


@pytest.fixture(params=WAVES)
def wave(request):
    return solved(digits=32, **WAVES[request.param])


def test_bernoullis_sum_is_zero_in_the_fixed_frame(wave):
    x, y, t = Fraction(7, 5), -Fraction(str(wave.height)), Fraction(13, 3)
    u, v = map(number, wave.velocity(x, y, t))
    head = number(wave.gravity) * y + number(wave.pressure(x, y, t)) + (u * u + v * v) / 2
    assert abs(rate(lambda s: wave.potential(x, y, s), t) + head) < 1e-17
    assert abs(rate(lambda a: wave.potential(a, y, t), x) - u) < 1e-17
    local = number(wave.local_acceleration(x, y, t)[0])
    assert abs(rate(lambda s: wave.velocity(x, y, s)[0], t) - local) < 1e-17


def test_the_surface_moves_with_its_particles(wave):
    x, t = Fraction(7, 5), Fraction(13, 3)
    eta, flux = wave.elevation(x, t), number(wave.normal_flux(x, t))
    u, v = map(number, wave.velocity(x, eta, t=t))
    assert abs(v - u * number(wave.slope(x, t)) - flux) < 1e-29
    assert abs(rate(lambda s: wave.elevation(x, s), t) - flux) < 1e-17
    assert digits(wave.surface_potential(x, t), wave.potential(x, eta, t)) > 29
    assert abs(wave.pressure(x, eta, t)) < 1e-29


def test_the_conformal_map_moves_with_the_wave(wave):
    z = wave.z(0.5 - 0.25j, t=3)
    assert (
        digits(wave.complex_potential(0.5 - 0.25j, 3).real, wave.potential(z.real, z.imag, 3)) > 29
    )
    assert digits(wave.z(0.5, 3).imag, wave.elevation(wave.z(0.5, 3).real, 3)) > 29


@pytest.mark.slow
def test_after_any_number_of_periods_the_wave_is_back():
    wave, later = solved(height=3, period=9, depth=10, digits=12), 9 * 10**30
    assert digits(wave.elevation(5, later), wave.elevation(5)) > 11.9
    assert digits(wave.velocity(5, -2, -later)[1], wave.velocity(5, -2)[1]) > 11.9


def test_a_late_time_keeps_its_digits_though_the_speed_is_irrational(run):
    fine = solved(ka="0.3", digits=70)
    ahead = mp.fmod(1 - number(fine.speed) * 10**40, 2 * mp.pi)
    _, shown, _ = run("eval --ka 0.3 --digits 12 --x 1 --point 1 -1 --t 1e40 --json")
    assert_last_digit(shown["surface"][0]["elevation"], fine.elevation(ahead))
    assert_last_digit(shown["surface"][0]["normal_flux"], fine.normal_flux(ahead))
    assert_last_digit(shown["surface"][0]["surface_potential"], fine.surface_potential(ahead))
    assert_last_digit(shown["points"][0]["v"], fine.velocity(ahead, -1)[1])


def test_times_are_broadcast_and_paired_as_places_are():
    wave = solved(digits=32, **WAVES["deep"])
    grid = wave.elevation(numpy.arange(3.0), t=numpy.array([[0.0], [2.0]]))
    assert numpy.shape(grid) == (2, 3) and grid[1][2] == wave.elevation(2, 2)
    assert wave.pressure([0, 1], -1, [3, 4]) == [wave.pressure(0, -1, 3), wave.pressure(1, -1, 4)]


def test_the_air_moves_too():
    wave = solved(digits=32, **WAVES["deep"])
    assert wave.pressure(0, "0.3") > 0
    with pytest.raises(InputError, match="in the air"):
        wave.pressure(0, "0.3", t=3)


@pytest.mark.parametrize("t", ["soon", "1e5000", float("nan")])
def test_a_bad_time_is_refused(t):
    with pytest.raises(InputError, match="t is|time is"):
        solved(digits=32, **WAVES["deep"]).elevation(0, t)
