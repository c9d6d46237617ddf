from fractions import Fraction

import pytest
from support import digits, mp

from stokes_ref import expansion, solve

pytest.importorskip("sympy")


def test_the_known_terms():
    assert expansion(11).speed_squared == tuple(
        map(Fraction, ["1", "1", "1/2", "1/4", "-22/45", "-115069/25200"])
    )
    assert expansion(0).speed_squared == (1,)


def test_the_series_checks_the_solver_to_200_digits():
    series, a = expansion(20), Fraction(1, 10**10)
    wave = solve(ka=a, digits=205)
    assert (
        digits(
            mp.mpf(wave.speed) ** 2,
            sum(c * a ** (2 * j) for j, c in enumerate(series.speed_squared)),
        )
        > 204
    )
    for k, coefficient in enumerate(wave.fourier_coefficients(6, "u")):
        assert (
            digits(coefficient, sum(c * a**n for n, c in enumerate(series.harmonics[k])), a) > 190
        )
