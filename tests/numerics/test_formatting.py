"""Results take Python's formats, and print no digit that they do not have."""

import itertools
import math
import pickle
from fractions import Fraction

import gmpy2
import mpmath
import pytest

from stokes_ref import InputError, solve
from stokes_ref.numerics.mpnumbers import to_mp

FLOATS = (0.0, 0.5, -2.5, 0.125, 9.9999995, -1234567.891, 1e-5, -3e-9, 0.00012, 123.0, 1e22)
LAYOUTS = ("", "+", " ", "#", "14", "*<14", "^+15", "_=14", "014", "+015,", "x>016_", "0=9,", "<09")


@pytest.mark.parametrize("kind", [*"eEfFgGn%", ""])
def test_a_number_that_a_float_holds_prints_as_the_float(kind):
    values = (*FLOATS, math.inf, -math.inf, math.nan)
    for x, layout, places in itertools.product(values, LAYOUTS, ("", ".0", ".1", ".3", ".12")):
        spec = layout + places + kind
        if (kind == "n" and layout.endswith((",", "_"))) or not (places or kind):
            continue
        if kind == "%" and math.isfinite(x) and 100 * x != 100 * Fraction(x):
            continue  # Python rounds the product first
        assert format(to_mp(gmpy2.mpfr(x), 50), spec) == format(x, spec), (x, spec)


@pytest.mark.parametrize("spec", [".2f", "+.3e", "*^30.4g", "24,.1f", ".3", "G"])
def test_a_complex_number_prints_as_pythons(spec):
    for z in (1234.5 - 0.125j, -3 + 1e-7j):
        assert format(to_mp(gmpy2.mpc(z), 30), spec) == format(z, spec)


def test_rounding_is_from_the_exact_value():
    with gmpy2.context(precision=300):
        tiny = gmpy2.mpfr(2) ** -200
        over, under, third = (
            to_mp(x, 40) for x in (0.125 + tiny, 0.375 - tiny, 1 / (3 + 0 * tiny))
        )
    assert f"{over:.2f} {under:.2f} {over:.1e} {under:.0%}" == "0.13 0.37 1.3e-01 37%"
    assert f"{third:.40f}" == "0." + "3" * 40
    assert f"{third**2000:.2e} {-(third**2000):z.2f}" == "5.72e-955 0.00"


def test_results_and_arithmetic_on_them_take_formats():
    wave = solve(height=3, length=80, digits=20)
    length = pickle.loads(pickle.dumps(wave.length))
    assert f"{length:.2f} {2 * length:.6f} {wave.depth:.1f}" == "80.00 160.000000 inf"
    assert f"{wave.speed * wave.period * 1j:.1f}" == "0.0+80.0j"
    assert f"{wave.speed}" == str(wave.speed)
    assert f"{-wave.speed:>30}" == str(-wave.speed).rjust(30)
    with gmpy2.context(precision=5, round=gmpy2.RoundUp):
        assert f"{length * mpmath.pi / 80:.19f}" == "3.1415926535897932385"


def test_no_format_shows_more_digits_than_the_number_has():
    third = to_mp(gmpy2.mpfr(100) / 3, 5)
    assert f"{third:.3f} {third:.4e} {third:g} {third:#.9g}" == "33.333 3.3333e+01 33.333 33.333"
    assert f"{third / 10**9:.9f} {third * 0:.9f}" == "0.000000033 0.000000000"
    for x, spec in ((third, ".4f"), (third, ".5e"), (third, ".2%"), (third * 10**4, ".0f")):
        with pytest.raises(InputError, match=r"5 significant digits.*more `digits`"):
            format(x, spec)


@pytest.mark.parametrize("spec", ["d", ".f", "2.2.2f", ".99999999999f"])
def test_a_bad_format_is_a_value_error(spec):
    with pytest.raises(ValueError, match="no format for a number"):
        format(to_mp(gmpy2.mpfr(1), 5), spec)
