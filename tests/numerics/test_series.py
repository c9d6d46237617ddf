import random

import pytest
from gmpy2 import mpfr, mpq, mpz
from hypothesis import given
from hypothesis import strategies as st
from support import digits, mp

from stokes_ref.numerics import chebyshev
from stokes_ref.numerics.precision import from_fixed, precision
from stokes_ref.numerics.series import Series, convolve
from stokes_ref.uniform import fft, inverse_fft

integers = st.lists(st.integers(-(2**200), 2**200).map(mpz), min_size=1, max_size=12)


@given(integers, integers, st.sampled_from([0, 1, -1]), st.none() | st.integers(1, 40))
def test_packed_convolution_is_the_naive_sum(a, b, parity, first):
    whole = [parity * t for t in b[:0:-1]] + [b[0] + parity * b[0], *b[1:]] if parity else b
    naive = [
        sum(x * whole[n - j] for j, x in enumerate(a) if 0 <= n - j < len(whole))
        for n in range(len(a) + len(whole) - 1)
    ]
    full, bias = convolve(a, b, parity, first)
    assert [v - bias for v in full] == naive[:first]


@given(integers, st.integers(0, 400), st.integers(2, 300))
def test_fixed_point_is_read_with_one_rounding(values, bits, working):
    with precision(working):
        for n in values:
            value = from_fixed(n, bits)
            assert (value, value.precision) == (mpfr(mpq(n, 2**bits)), working)


def test_slots_hold_the_worst_case():
    top = [mpz(2**64 - 1)] * 16
    full, bias = convolve(top, [-t for t in top])
    assert full[15] - bias == -16 * top[0] ** 2
    full, bias = convolve(top * 2, [-t for t in top[1:]], 1)
    assert full[30] - bias == -30 * top[0] ** 2


@pytest.mark.parametrize("odd", [(False, False), (False, True), (True, False), (True, True)])
@pytest.mark.parametrize("sizes", [(9, 14), (14, 2), (1, 5)])
def test_packed_product_is_the_fft_product(odd, sizes):
    rng = random.Random(1)
    f, g = (
        Series([mpz(rng.randrange(-(2**700), 2**700) * (k > 0 or not o)) for k in range(n)], 700, o)
        for n, o in zip(sizes, odd)
    )

    def on_grid(series):
        values = inverse_fft([mp.ldexp(int(t), -700) for t in series.resized(64).terms], 220)
        return [v.imag if series.odd else v.real for v in values]

    modes = fft([a * b for a, b in zip(on_grid(f), on_grid(g))], 220)
    for k, term in enumerate((f * g).resized(32).terms):
        expected = -2 * modes[k].imag if odd[0] != odd[1] else modes[k].real * (2 if k else 1)
        assert digits(mp.ldexp(int(term), -700), expected, 1) > 209
    assert f.times(g, 3).resized(3) == (f * g).resized(3)


@pytest.mark.parametrize("odd", [False, True])
def test_clenshaw_is_the_plain_sum(odd):
    series = Series([mpz(3**k % 1001) << 290 for k in range(40)], 300, odd)
    plain = (
        sum((3**k % 1001) * (mp.sin if odd else mp.cos)(mp.mpf(k) / 1024) for k in range(40)) / 1024
    )
    with precision(320):
        assert digits(series(mpfr(1) / 1024), plain) > 88


def test_fft_is_the_defining_sum():
    values = [mp.mpc(j * j % 7, 1 / mp.mpf(j + 1)) for j in range(16)]
    for k, mode in enumerate(fft(values, 200)):
        assert (
            digits(
                mode, sum(v * mp.expjpi(-mp.mpf(j * k) / 8) for j, v in enumerate(values)) / 16, 1
            )
            > 199
        )


def test_taylor_series_of_a_chebyshev_polynomial():
    with precision(100):  # T₃ = 4x³ − 3x, about x = 2
        assert chebyshev.taylor([mpfr(c) for c in (0, 0, 0, 1)], mpfr(2), 5) == [26, 45, 24, 4, 0]
