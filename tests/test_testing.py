"""A bad argument to an assertion is an InputError; only wrong data is an AssertionError."""

import math
from decimal import Decimal

import mpmath
import pytest
from support import DATA

from stokes_ref import InputError, testing

X, ETA = [0, 1, 2], [0.105068, 0.0513268, -0.0443838]
WAVE = {"ka": "0.1", "digits": 4}
FILE = DATA / "cases" / "title.txt"
CALLS = {
    "surface": (testing.assert_surface, X, ETA),
    "gauge": (testing.assert_gauge, X, ETA),
    "velocity": (testing.assert_velocity, X, [-1] * 3, ETA, ETA),
    "pressure": (testing.assert_pressure, X, [-1] * 3, ETA),
    "scalars": (testing.assert_scalars, {"speed": 1.005}),
    "file": (testing.assert_file, FILE),
}
ENDLESS = []
ENDLESS.append(ENDLESS)
BAD_KEYWORDS = [
    *({"digits": d} for d in (None, "4", math.nan, math.inf, -1, True, [4], 1j, 10**9)),
    *({"ka": ka} for ka in (0.1, "steep", [1], object())),
    *({"wave": wave} for wave in (3, [], object(), "no such file")),
    *({name: value} for name in ("level", "frame", "depth") for value in ("high", [1], object())),
    {"colour": "red"},
    {"require": 3},
]
BAD_DATA = [
    *(None, "text", object(), [], ETA[:2], set(ETA), dict.fromkeys(ETA), ENDLESS),
    *([*ETA[:2], last] for last in (None, "high", "", 1j, True, b"1", [ETA[2]])),
]


def refused(function, *arguments, **keywords):
    with pytest.raises(InputError) as caught:
        function(*arguments, **keywords)
    return str(caught.value)


@pytest.mark.parametrize("call", CALLS)
def test_a_bad_keyword_is_refused_in_one_line(call):
    for keywords in BAD_KEYWORDS:
        message = refused(*CALLS[call], **{**WAVE, **keywords})
        assert ";" in message and "\n" not in message, keywords
        assert "digits" not in keywords or "`digits`" in message


@pytest.mark.parametrize("call", ["surface", "gauge", "velocity", "pressure"])
def test_bad_data_is_refused_in_any_argument(call):
    function, *good = CALLS[call]
    for j in range(len(good)):
        for bad in BAD_DATA:
            assert ";" in refused(function, *good[:j], bad, *good[j + 1 :], **WAVE)


@pytest.mark.parametrize(
    "values", [None, 1.005, "speed", ["speed"], {}, {1: 1, "a": 1}, {"speed": None}, {"speed": []}]
)
def test_scalars_must_be_a_dict_of_numbers(values):
    assert ";" in refused(testing.assert_scalars, values, **WAVE)


def test_the_kind_of_a_pressure_is_checked():
    assert "dynamic" in refused(*CALLS["pressure"], kind="static", **WAVE)


@pytest.mark.parametrize("value", [math.nan, -math.inf, "NaN", Decimal("Infinity"), mpmath.inf])
def test_data_that_is_not_finite_fails(value):
    with pytest.raises(AssertionError, match="position 3"):
        testing.assert_surface(X, [*ETA[:2], value], **WAVE)
    assert "colour" in refused(testing.assert_surface, X, [*ETA[:2], value], colour=1, **WAVE)


def test_data_may_be_nested():
    assert testing.assert_surface([[x] for x in X], iter(ETA), **WAVE)
    assert testing.assert_surface([X[:2], X[2:]], [ETA[:2], ETA[2:]], **WAVE)


@pytest.mark.parametrize("path", [None, 3, 1.5, [FILE], object(), "", "no such file", "a\0b", DATA])
def test_a_path_that_is_no_files_is_refused(path):
    assert ";" in refused(testing.assert_file, path, digits=4)


@pytest.mark.parametrize("columns", [3, [1, 2], ["x", None], object(), b"x,eta", "x", "x,colour"])
def test_bad_columns_are_refused(columns):
    assert ";" in refused(testing.assert_file, FILE, digits=4, columns=columns)


def test_the_assertions_take_strict_and_no_hints():
    assert testing.assert_surface(X, ETA, strict=True, no_hints=True, **WAVE)
    with pytest.raises(AssertionError, match="unclear"):
        testing.assert_file(DATA / "cases" / "numbered-title.txt", digits=4, strict=True)
