import pytest
from support import INDEPENDENT, assert_last_digit, digits, mp

from stokes_ref import InputError, catalogue, extrema, limit
from stokes_ref.numerics.text import parse, significant
from stokes_ref.solver.deep import landmarks


@pytest.mark.parametrize("of", ["speed", "energy"])
@pytest.mark.slow
def test_extrema_match_the_independent_values_and_the_shipped_ones(of):
    found, shipped = extrema(of, 3, 30), catalogue.read(f"extrema-{of}")["extrema"]
    for extremum, known in zip(found, INDEPENDENT[f"{of} extrema"]):
        for name, text in known.items():
            assert_last_digit(text, getattr(extremum, name))
    assert [e.as_dict()["steepness"] for e in found] == [e["steepness"] for e in shipped[:3]]
    ratios = [
        (mp.mpf(a["crest_speed"]) / mp.mpf(b["crest_speed"])) ** 2
        for a, b in zip(shipped, shipped[1:])
    ]
    assert len(shipped) == 10 and all(abs(ratio - 18.77) < 0.1 for ratio in ratios)


@pytest.mark.slow
def test_the_limit_matches_the_independent_value():
    found = limit(21)
    for name, text in INDEPENDENT["limit"].items():
        assert_last_digit(text, getattr(found, name))
    with pytest.raises(InputError, match="at most 200"):
        limit(201)


@pytest.mark.slow
def test_the_constants_that_check_input_are_the_commands_own():
    shipped = catalogue.read("limit")
    for name, text in (("steepness", landmarks.LIMIT_STEEPNESS), ("speed", landmarks.LIMIT_SPEED)):
        assert text == significant(parse(shipped[name]), landmarks.LIMIT_DIGITS)
    for extremum, (q, c) in zip(extrema("speed", 2, 72), landmarks.SPEED_EXTREMA):
        assert_last_digit(q, extremum.crest_speed)
        assert_last_digit(c, extremum.speed)
    gaps = [mp.mpf(c) - mp.mpf(landmarks.LIMIT_SPEED) for _, c in landmarks.SPEED_EXTREMA[5:]]
    assert all(digits(a / b, gaps[-2] / gaps[-1]) > 8 for a, b in zip(gaps, gaps[1:]))
