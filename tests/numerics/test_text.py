import copy
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
from gmpy2 import mpc, mpfr, mpq
from hypothesis import given
from hypothesis import strategies as st

from stokes_ref import InputError
from stokes_ref.numerics.mpnumbers import from_mp, to_mp
from stokes_ref.numerics.precision import precision
from stokes_ref.numerics.text import (
    beside,
    exact,
    exact_text,
    hexadecimal,
    parse,
    scientific,
    significant,
)


@pytest.mark.parametrize(
    "text",
    [
        "-0.00125",
        "-1.25e-3",
        "-1.25D-3",
        "-1.25q-03",
        "-.125E-2",
        "-1.25-003",
        "-1.25*^-3",
        "-1.25`20.*^-3",
        "-1/800",
        "\u22121.25e-3",
    ],
)
def test_every_spelling_is_exact(text):
    assert parse(text) == mpq(-1, 800)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "nan",
        "inf",
        "1_0",
        "1e999999999",
        "1/0",
        "1-100",
        "0x",
        "1e",
        "٣",
        "1" * 20001,
        "0x1p99999999",
    ],
)
def test_what_is_not_a_number_is_refused(text):
    with pytest.raises(InputError):
        parse(text)


def test_numbers_longer_than_pythons_limit_on_integer_text():
    assert significant(parse("0." + "3" * 9000), 6000) == "0." + "3" * 6000


@given(st.text("0123456789+-.eEdDqQxXp*^`/_ naif", max_size=14) | st.text(max_size=8))
def test_any_text_gives_a_number_or_a_clear_error(text):
    try:
        value = parse(text)
    except InputError as error:
        assert ";" in str(error) and "\n" not in str(error)
    else:
        assert (
            abs(value) > 10**9000 or abs(value) * 10**9000 < 1 or parse(exact_text(value)) == value
        )


@given(st.floats(allow_nan=False, allow_infinity=False), st.integers(1, 40))
def test_printing_rounds_as_python_does(x, count):
    assert parse(x.hex()) == exact(x) == Fraction(x)
    assert Decimal(scientific(mpfr(x, 53), count)) == Decimal(f"{x:.{count - 1}e}")
    assert Decimal(significant(mpfr(x, 53), count)) == Decimal(f"{x:.{count - 1}e}")
    assert float.fromhex(hexadecimal(mpq(x), 53)) == x


def test_a_small_value_shows_only_the_digits_that_are_known():
    assert [beside(mpq(n, 3 * 10**6), mpq(1, 2), 5) for n in (10**6, 100, 1)] == [
        "0.333333",
        "0.000033",
        "0",
    ]


@pytest.mark.parametrize(
    "value", ["0", "-1e-400", "3.14159265358979323846264338327950288", "-7e300"]
)
def test_numbers_cross_to_mpmath_and_pickle_whole(value):
    with precision(200):
        for x in (mpfr(value), mpc(1, mpfr(value))):
            result = to_mp(x, 50)
            assert isinstance(result, (mpmath.mpf, mpmath.mpc))
            assert (
                from_mp(result)
                == from_mp(pickle.loads(pickle.dumps(result)))
                == from_mp(copy.deepcopy(result))
                == x
            )


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        ("0.25", "2e-01"),
        ("0.2500001", "3e-01"),
        ("0.1496", "1e-01"),
        ("-9.5", "-1e+01"),
        (7, "7e+00"),
    ],
)
def test_one_digit_is_rounded_once(value, printed):
    assert scientific(exact(value), 1) == printed
