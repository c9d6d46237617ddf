"""Waves that are hundreds of depths long."""

import random

import pytest
from gmpy2 import mpfr, mpq, mpz
from support import digits, mp

from stokes_ref import InputError, load, solve
from stokes_ref.numerics.precision import precision
from stokes_ref.numerics.series import Series, width
from stokes_ref.solver import period
from stokes_ref.solver.finite.landmarks import limiting_wave
from stokes_ref.solver.finite.stripmap import StripMap


def test_a_low_wave_at_the_least_depth_is_cnoidal(tmp_path):
    """Korteweg and de Vries give 3Hλ² = 16mK²d³, and the trough, to a relative error near H/d."""
    m, d = mp.mpf("0.99"), mp.mpf("0.005")
    K, E = mp.ellipk(m), mp.ellipe(m)
    height = 4 * m * K**2 * d**3 / (3 * mp.pi**2)
    wave = solve(ka=mp.nstr(height / 2, 12), depth="0.005", digits=12)
    assert digits(wave.trough, height * (1 - m - E / K) / m) > 3.5
    wave.save(tmp_path / "w.json")
    assert load(tmp_path / "w.json").as_text() == wave.as_text()


def test_the_highest_wave_tends_to_the_highest_solitary_wave():
    """Its published height is 0.8331990845 depths, and its Froude number 1.290890456."""
    with precision(100):
        height, square, _ = limiting_wave(d := mpq(1, 10**14))
        assert abs(height / d - 0.8331990845) < 1e-10
        assert abs((square / d) ** 0.5 - 1.290890456) < 1e-9


def test_the_highest_wave_is_smooth_where_its_table_ends():
    with precision(100):
        waves = [limiting_wave(mpq(1, 20) + mpq(j, 10**8)) for j in (-1, 0, 1)]
        assert all(abs((a + c) / (2 * b) - 1) < 1e-13 for a, b, c in zip(*waves, strict=True))
    with pytest.raises(InputError, match="past the limiting wave"):
        solve(ka="0.0021", depth="0.005")


@pytest.mark.parametrize("slit", ["1e-9", "0.02"])
def test_the_rough_operator_differs_only_in_its_spare_bits(slit):
    strip, rng = StripMap.for_slit(mpfr(slit), mpq(1, 8)), random.Random(0)
    f = Series([mpz(rng.randrange(-(2**40), 2**40) // (k + 1)) for k in range(600)], 60)
    error = strip.rough_kappa(f, 12) - strip.kappa(f).resized(600)
    assert width(error.terms) <= 16


@pytest.mark.parametrize("current", [{}, {"current": -2}, {"mass_current": 0}, {"current": 3}])
def test_newton_and_the_search_find_one_wavelength(current, monkeypatch):
    chosen = {"height": 2, "period": 9, "depth": 12, "digits": 8, **current}
    with monkeypatch.context() as patch:
        patch.delattr(period, "_PeriodSearch")
        direct = solve(**chosen)
    monkeypatch.setattr(period.Dispersion, "by_newton", lambda self: None)
    assert digits(solve(**chosen).length, direct.length) > 8


@pytest.mark.slow
def test_a_long_wave_is_the_solitary_wave_on_its_trough():
    long = solve(height="0.1", length=400, depth=1, gravity=1, digits=10)
    still = 1 + mp.mpf(long.trough)
    alone = solve(solitary=True, height="0.1", depth=still, gravity=1, digits=10)
    assert digits(long.crest_speed, alone.crest_speed) > 9
    assert digits(long.max_slope_degrees, alone.max_slope_degrees) > 9
