"""A drift that is planted in a record is found again, and none is made up."""

import json
import pickle

import numpy
import pytest
from scipy.optimize import least_squares
from support import solved

from stokes_ref import InputError, plot_errors, verify
from stokes_ref.cli.main import main
from stokes_ref.testing import assert_drift, assert_order

WAVE = {"height": 2, "length": 49}
SWEPT_BACK = {"height": 2, "length": 30, "current": -9}
NAMES = "level_error height_error phase_error level_change height_change speed_error".split()  # noqa: SIM905
PLANTED = (0.02, -0.05, 2.5, 1e-4, -4e-4, -0.011)  # over 300 periods, three turns of the phase
SCATTERED = numpy.sort(numpy.random.default_rng(1).uniform(0, 300, 300))


def run(periods, x=0, numbers=PLANTED, wave=WAVE):
    """The times and places of a record, and its elevations as a function of the six numbers."""
    true = solved(**wave, digits=16)
    modes = [float(c) for c in true.fourier_coefficients(30)]
    periods, x = (a.ravel() for a in numpy.broadcast_arrays(periods, x))
    t, since = periods * float(true.period), periods - periods.min()
    angle = 2 * numpy.pi * (x - float(true.speed) * t) / float(true.length)

    def eta(n=numbers):
        moved = angle - n[2] - 2 * numpy.pi * n[5] * since
        shape = numpy.polynomial.chebyshev.chebval(numpy.cos(moved), modes)
        return 2 * (n[0] + n[3] * since) + (1 + n[1] + n[4] * since) * shape

    return t, x, eta


def report(tmp_path, t, x, eta, wave=WAVE, name="run.txt"):
    numpy.savetxt(tmp_path / name, numpy.c_[t, x, eta], header="t x eta", fmt="%.13g")
    return verify(tmp_path / name, **wave, no_hints=True)


def numbers_in(drift):
    return [float(getattr(drift, name)) for name in NAMES]


@pytest.mark.parametrize(
    ("periods", "x", "wave"),
    [
        (SCATTERED, 0, WAVE),
        (SCATTERED + 1000, 7, SWEPT_BACK),
        (numpy.r_[0:2:0.05, 300:302:0.05], 0, WAVE),
        (numpy.arange(0, 301, 30)[:, None], numpy.arange(0, 49, 3), WAVE),
    ],
    ids=["uneven times", "late and swept back", "two bursts", "a snapshot in 30 periods"],
)
def test_whole_turns_of_phase_are_counted(tmp_path, periods, x, wave):
    t, x, eta = run(periods, x, wave=wave)
    found = report(tmp_path, t, x, eta(), wave)
    assert numbers_in(found.drift) == pytest.approx(PLANTED, rel=1e-5)
    assert found.drift.shape_digits > 8 and found.verdict == "fail" and found.digits < 1


def test_under_noise_it_is_the_least_squares_fit(tmp_path):
    t, x, eta = run(SCATTERED)
    noisy = eta() + numpy.random.default_rng(2).normal(0, 0.2, len(t))
    best = least_squares(lambda n: eta(n) - noisy, PLANTED, x_scale="jac", xtol=1e-14)
    drift = report(tmp_path, t, x, noisy).drift
    assert numbers_in(drift) == pytest.approx(best.x, rel=0.01)
    assert drift.shape_digits == pytest.approx(-numpy.log10(max(abs(best.fun)) / 2), abs=0.1)


@pytest.mark.parametrize(
    ("periods", "x", "known", "cause"),
    [
        (numpy.linspace(0, 0.5, 50), 0, NAMES[:3], "too short"),
        (numpy.linspace(0, 0.02, 50), 0, [], "too short"),
        (numpy.arange(40.0), 0, [], "too sparse"),
        (numpy.array(3.0), numpy.arange(49.0), NAMES[:3], "one time"),
        (numpy.array([0, 0.3]), 0, [], "too sparse"),
    ],
    ids=["half a period", "a moment", "once a period", "one snapshot", "two rows"],
)
def test_what_the_rows_can_not_tell_is_null(tmp_path, periods, x, known, cause):
    t, x, eta = run(periods, x)
    found = report(tmp_path, t, x, eta())
    assert [name for name in NAMES if found.as_dict()["drift"][name] is not None] == known
    assert cause in found.notes[-1]


@pytest.mark.parametrize("size", [0, 0.3], ids=["calm", "noise"])
def test_water_with_no_wave_has_no_phase(tmp_path, size):
    t, x, _ = run(SCATTERED)
    drift = report(tmp_path, t, x, numpy.random.default_rng(3).normal(0, size, len(t))).drift
    assert drift.phase_error is None is drift.speed_error and "no wave" in drift.lacking
    assert float(drift.height_error) == pytest.approx(-1, abs=0.15)


def test_each_gauge_has_its_own_fit(tmp_path):
    t, x, eta = run(numpy.arange(0, 3, 0.05)[:, None], [0, 10], [0, 0, 0.25, 0, 0, 0])
    found = report(tmp_path, t, x, eta() * (1 - x / 100))
    first, second = found.as_dict()["gauges"]
    assert (first["x"], second["x"]) == ("0", "10") and found.digits == second["digits"]
    assert float(second["height_error"]) == pytest.approx(-0.1)
    assert float(first["phase_error"]) == float(second["phase_error"]) == 0.25
    assert pickle.loads(pickle.dumps(found)).as_dict() == found.as_dict()


@pytest.fixture
def second_order(tmp_path):
    """Three runs whose level is wrong by 1/N² of H."""
    for n in (10, 20, 80):
        t, x, eta = run(numpy.linspace(0, 3, n), 0, [n**-2, 0, 0, 0, 0, 0])
        report(tmp_path, t, x, eta(), name=f"{n}.txt")
    return [str(tmp_path / f"{n}.txt") for n in (10, 20, 80)]


def test_orders_and_the_status_of_the_last_file(second_order, capsys):
    words = "--height 2 --length 49 --no-hints --json --require 3".split()  # noqa: SIM905
    assert main(["verify", *second_order, *words]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["orders"] == ["2.00", "2.00"] and result["files"][0]["verdict"] == "fail"
    assert main(["verify", *second_order[::-1], *words]) == 1
    assert json.loads(capsys.readouterr().out)["orders"] == [None, None]


@pytest.mark.parametrize("resolutions", ["1,2", "3,2,1", "0,1,2", "1,2,x"])
def test_bad_resolutions_are_refused_before_any_file_is_read(resolutions):
    with pytest.raises(InputError, match="resolutions"):
        verify(["a", "b", "c"], resolutions=resolutions)


def test_an_order_is_asserted(second_order):
    assert (
        assert_order(second_order, order=1, resolutions=[100, 400, 6400], **WAVE).orders[0]
        == "1.00"
    )
    with pytest.raises(AssertionError, match="not 2.1 or more"):
        assert_order(second_order, order=2.1, **WAVE)


def test_a_drift_is_asserted():
    t, x, eta = run(numpy.arange(5.0)[:, None], numpy.arange(0, 49, 3))
    data = {"t": t.reshape(5, -1)[:, :1], "x": x[:17], "eta": eta().reshape(5, -1)}
    assert_drift(data, speed_error=0.012, shape_digits=10, **WAVE)
    with pytest.raises(AssertionError, match="1.10% slow"):
        assert_drift(data, speed_error=0.01, **WAVE)
    with pytest.raises(AssertionError, match="could not be measured"):
        assert_drift({"t": 0, "x": x[:17], "eta": eta()[:17]}, speed_error=1, **WAVE)
    with pytest.raises(InputError, match="no bound"):
        assert_drift(data, **WAVE)


def test_the_drift_and_the_orders_are_drawn(second_order, tmp_path):
    pytest.importorskip("matplotlib")
    for path, label in ((second_order, "order 2.00"), (second_order[-1], "radians ahead")):
        plot_errors(verify(path, **WAVE, no_hints=True), tmp_path / "a.svg")
        assert label in (tmp_path / "a.svg").read_text("utf-8")
