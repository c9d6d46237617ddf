"""Sweeps over a size, and the highest wave of a size."""

import csv
import math
import pickle
from fractions import Fraction

import pytest
from support import INDEPENDENT, digits, mp

from stokes_ref import InputError, catalogue, limit, solve, sweep

QUICK = {"digits": 8, "jobs": 1}


def column(done, name):
    return [row[name] for row in csv.DictReader(done.summary.read_text().splitlines())]


def test_low_waves_of_many_periods_have_the_linear_lengths(tmp_path):
    done = sweep(tmp_path, height="1e-6", period="4:8:3", **QUICK)
    assert column(done, "period") == ["4.0000000", "6.0000000", "8.0000000"]
    linear = [9.80665 * period**2 / (2 * math.pi) for period in (4, 6, 8)]
    assert list(map(float, column(done, "length"))) == pytest.approx(linear)


@pytest.mark.parametrize("depths", ["inf,1,2", [math.inf, 1, "2,Inf"], [mp.inf, "1:2:2"]])
def test_deep_water_may_be_among_the_depths(tmp_path, depths):
    done = sweep(tmp_path, ka="1e-6", depth=depths, **QUICK)
    assert column(done, "depth") == ["inf", "1.0000000", "2.0000000"]
    linear = [math.tanh(kd) ** 0.5 for kd in (math.inf, 1, 2)]
    assert list(map(float, column(done, "speed"))) == pytest.approx(linear)
    assert column(done, "mean_flow_speed") == column(done, "speed")
    assert sweep(tmp_path, ka="1e-6", depth=depths, **QUICK).reused == 3
    assert sweep(tmp_path, ka="1e-6,2e-6", **QUICK).reused == 1


def test_a_size_with_no_wave_is_named_and_costs_no_others(tmp_path):
    done = sweep(tmp_path, height=1, length=["2", "50"], depth=[10], **QUICK)
    assert (done.computed, list(done.failed), done.exit_status) == (1, ["--length 2"], 2)
    assert list(sweep(tmp_path, height=1, length=50, depth="0,10", **QUICK).failed) == ["--depth 0"]


def test_only_one_option_varies(tmp_path):
    with pytest.raises(InputError, match="`period` and `depth` both vary"):
        sweep(tmp_path / "waves", height=1, period="8,9", depth="10,20")
    assert not (tmp_path / "waves").exists()


@pytest.mark.slow
def test_the_highest_deep_wave_scales_with_its_length_or_period():
    steepness, c = (mp.mpf(INDEPENDENT["limit"][name]) for name in ("steepness", "speed"))
    by_length, by_period = limit(10, length=100), limit(10, period=9, gravity="32.2")
    assert digits(by_length.height, 100 * steepness) > 10
    assert digits(by_length.speed, c * mp.sqrt(mp.mpf("980.665") / (2 * mp.pi))) > 10
    assert digits(by_period.height, steepness * mp.mpf("32.2") * (9 * c) ** 2 / (2 * mp.pi)) > 10
    assert by_period.as_dict()["period"] == "9.000000000"
    assert "depth" not in by_period.as_dict()
    assert pickle.loads(pickle.dumps(by_period)) == by_period


@pytest.mark.slow
@pytest.mark.parametrize(("size", "wanted"), [("length", 6), ("period", 14)])
def test_the_size_of_a_tabulated_limit_gives_it_back(size, wanted):
    row = next(row for row in catalogue.read("limit-depth")["limits"] if float(row["depth"]) == 2)
    c = mp.mpf(row["speed"])  # with k = 1/4 and g = 9, speeds are six times as great
    sizes = {"length": 8 * mp.pi, "period": 8 * mp.pi / (6 * c)}
    found = limit(wanted, depth=8, gravity=9, **{size: sizes[size]})
    for name, value in {**sizes, "speed": 6 * c, "height": 8 * mp.mpf(row["ka"])}.items():
        assert digits(getattr(found, name), value) > wanted + 2


@pytest.mark.slow
def test_waves_exist_up_to_the_highest_of_their_period():
    sea = {"depth": 10, "period": 9}
    found = limit(8, **sea)
    height, x = Fraction(str(found.height)), float(found.length / 10)
    fenton = (0.141063 * x + 0.0095721 * x**2 + 0.0077829 * x**3) / (
        1 + 0.0788340 * x + 0.0317567 * x**2 + 0.0093407 * x**3
    )
    assert float(found.height_over_depth) == pytest.approx(fenton, rel=0.0046)
    lower = solve(height=height * Fraction("0.99999"), digits=6, **sea)
    assert digits(lower.length, found.length) > 5
    with pytest.raises(InputError, match="past the limiting wave"):
        solve(height=height * Fraction("1.0000001"), **sea)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"gravity": 10, "depth": 1}, "`gravity` goes with"),
        ({"length": 80, "period": 9}, "give only one"),
        ({"period": 0}, "`period` is out of range"),
        ({"length": 80.5}, "float"),
        ({"length": 2000, "depth": 1}, "kd must be at least"),
        ({"period": 400, "depth": 1}, "kd must be at least"),
    ],
)
def test_a_limit_of_no_clear_size_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        limit(**options)
