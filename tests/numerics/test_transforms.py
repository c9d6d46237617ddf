"""The cosine transform on integers against plain sums, and the elliptic moduli."""

import random

import gmpy2
import pytest
from gmpy2 import mpfr, mpq, mpz

from stokes_ref.numerics.elliptic import moduli
from stokes_ref.numerics.fft import cosine_series, grid_values
from stokes_ref.numerics.precision import pi, precision
from stokes_ref.numerics.series import Series


def random_series(modes, odd=False):
    rng = random.Random(modes)
    return Series([mpz(rng.randrange(-(2**200), 2**200)) for _ in range(modes)], 200, odd)


@pytest.mark.parametrize("odd", [False, True])
@pytest.mark.parametrize(("modes", "intervals"), [(1, 2), (3, 2), (9, 4), (70, 8), (200, 256)])
def test_grid_values_are_the_sums_at_each_point(modes, intervals, odd):
    series = random_series(modes, odd)
    with precision(150):
        values = grid_values(series, intervals)
    with precision(200):
        sums = [series(pi() * j / intervals) for j in range(intervals + 1)]
        assert max(abs(a - b) for a, b in zip(values, sums, strict=True)) < modes * mpfr(2) ** -149


@pytest.mark.parametrize("modes", [2, 16, 512])
def test_a_series_is_recovered_from_its_values(modes):
    series = random_series(modes)
    with precision(230):
        values = [series(pi() * j / modes) for j in range(modes + 1)]
    assert cosine_series(values, 200) == series


@pytest.mark.parametrize("h", [mpq(1, 200), mpq(1, 2), mpq(3), mpq(4), mpq(900)])
def test_the_moduli_have_the_nome_and_the_period_that_gauss_gives_them(h):
    with precision(200):
        k, complement, period = moduli(h)
        assert abs(pi() * gmpy2.agm(1, complement) / gmpy2.agm(1, k) / h - 1) < 1e-57
        assert abs(period * gmpy2.agm(1, complement) - 1) < 1e-57
