"""Files of a solitary wave: their score, their hints and their drift."""

import json
from functools import cache

import numpy
import pytest
from support import DATA

from stokes_ref import InputError, gold, plot_errors, verify
from stokes_ref.cli.main import main
from stokes_ref.testing import assert_drift, assert_scalars
from stokes_ref.verification.drift_fit import NAMES
from stokes_ref.verification.found import wave_of
from stokes_ref.wave.existence import select

WAVE = {"solitary": True, "height": "0.6", "depth": 2, "gravity": "9.81"}
LOW = {**WAVE, "height": "2e-6"}
TRUE = json.loads((DATA / "solitary-values.json").read_text())["waves"]
X = numpy.arange(-15, 15.1, 1.5)
slow = pytest.mark.slow


@cache
def true(**options):
    """The wave that `verify` solves for a short file, so that it is solved only once."""
    return wave_of(select(**options), 16)


@pytest.fixture
def file(tmp_path):
    def write(header, *columns):
        rows = numpy.transpose([c.ravel() for c in numpy.broadcast_arrays(*columns)])
        numpy.savetxt(tmp_path / "rows.txt", rows, header=header, fmt="%.9g")
        return tmp_path / "rows.txt"

    return write


@pytest.mark.parametrize(
    ("header", "options", "message"),
    [
        ("k eta_k", WAVE, "has no spectrum"),
        ("phase eta", WAVE, "has no spectrum"),
        ("x eta", {"solitary": True, "depth": 2}, "chosen by its `height`"),
        ("x eta", {"solitary": True, "height": 1}, "needs a bed"),
        ("x eta", {**WAVE, "length": 9}, "no length or period"),
        ("H = 1.7\nx eta", {"solitary": True, "depth": 2}, "height 1.666398"),
    ],
)
def test_what_has_no_meaning_is_refused(file, header, options, message):
    with pytest.raises(InputError, match=message):
        verify(file(header, numpy.arange(9), 0.5 ** numpy.arange(9)), **options)


@slow
def test_every_field_passes_with_the_height_from_the_header(file):
    flow = true(**WAVE).sample(X[::4, None], [-2, -0.5], t=0.5)
    path = file(f"H = 0.6, g = 9.81\n{' '.join(flow)}", *flow.values())
    report = verify(path, solitary=True, depth=2, require=7.5, strict=True)
    assert report, report
    assert len(report.column_digits) >= 9


@slow
def test_values_of_another_method_pass_as_a_table_and_a_mean_is_a_total(tmp_path):
    scalars = {name: f"{float(v):.9e}" for name, v in TRUE["0.3"].items() if isinstance(v, str)}
    sizes = {"height": "0.3", "depth": "1", "gravity": "1"}
    (tmp_path / "table.json").write_text(json.dumps(sizes | scalars))
    assert verify(tmp_path / "table.json", require=9, strict=True)
    assert_scalars({"momentum": scalars["total_momentum"]}, solitary=True, **sizes, digits=9)
    with pytest.raises(AssertionError, match=r"fail: 2\.8"):
        assert_scalars({"total_mass": "1.368700"}, solitary=True, **sizes, digits=4)


@slow
@pytest.mark.parametrize(("depth", "name"), [(2, "Boussinesq"), (2.6, "Rayleigh")])
def test_a_sech_squared_profile_has_the_digits_of_its_largest_error(file, depth, name):
    eta = 0.6 / numpy.cosh(numpy.sqrt(3 * 0.6 / (4 * 4 * depth)) * X) ** 2
    error = abs(eta - true(**WAVE).sample(X)["eta"]).max() / 0.6
    report = verify(file("x eta", X, eta), **WAVE)
    assert float(report.max_error) == pytest.approx(error, rel=1e-5)
    assert name in report.hints[0]


@slow
@pytest.mark.parametrize("x", [X + 100, numpy.array([-100, 0, 100])], ids=["far", "bare crest"])
def test_rows_that_any_theory_would_give_do_not_pass(file, x):
    report = verify(file("x eta", x, 0.600000001 * (x == 0)), **WAVE)
    assert (report.verdict, report.digits) == ("unclear", 0)
    assert "do not test the wave" in report.hints[0]


@slow
def test_the_lowest_wave_is_measured_by_its_own_sizes(file):
    """Long-wave theory is good to about H/d, so it passes, and half of it does not."""
    H, K, x = 2e-6, numpy.sqrt(3 * 2e-6 / 32), 300 * X
    slope = -2 * K * H * numpy.tanh(K * x) / numpy.cosh(K * x) ** 2
    v = -numpy.sqrt(9.81 / 2) * slope
    for header, columns in (
        ("x slope eta", [slope, H / numpy.cosh(K * x) ** 2]),
        ("x v y", [v, -1]),
    ):
        assert 5 < verify(file(header, x, *columns), **LOW, no_hints=True).digits < 7
        halved = verify(file(header, x, columns[0] / 2, columns[1]), **LOW, no_hints=True)
        assert halved.digits < 0.5


@slow
def test_hints_find_the_crest_the_level_and_the_frame(file):
    wave = true(**WAVE)
    report = verify(file("x eta", X + 200.5, wave.sample(X)["eta"] + 2), **WAVE)
    assert report.causes[0].options == ("--level", "2", "--crest-at", "200.5")
    flow = wave.sample(X[::4, None], [-2, -0.5])
    path = file("x y u v", flow["x"], flow["y"], flow["u"] - float(wave.speed), flow["v"])
    assert verify(path, **WAVE).causes[0].options == ("--frame", "wave")


@slow
def test_a_hint_finds_another_height(file):
    path = file("x eta", X, true(**WAVE).sample(X)["eta"])
    report = verify(path, **WAVE | {"height": "0.02"})
    assert report.causes[0].options == ("--height", "0.6")


@slow
def test_without_the_flag_the_file_fails_and_the_flag_is_named(file, capsys):
    path = str(file("x eta", 2 * X, true(**WAVE).sample(2 * X)["eta"]))
    assert main(["verify", path, "--ka", "0.1"]) == 1
    assert "give --solitary" in capsys.readouterr().out
    with pytest.raises(InputError, match="one hump"):
        verify(path, depth=2)


def run(x, t, numbers):
    """Rows with these errors, by the definition of the drift."""
    level, height, phase, rise, growth, speed = numbers
    c = float(true(**WAVE).speed)
    tau = c * (t - t.min()) / 2
    eta = true(**WAVE).sample(x - c * t - 2 * (phase + speed * tau))["eta"]
    return t, x, 0.6 * (level + rise * tau) + (1 + height + growth * tau) * eta


@slow
@pytest.mark.parametrize(
    ("x", "t"),
    [
        (numpy.r_[X, X + 970], numpy.array([[0], [200]])),
        (numpy.array([10, 900]), numpy.r_[0:4:0.25, 183:188:0.25][:, None]),
    ],
    ids=["two snapshots", "two gauges"],
)
def test_a_crest_is_followed_for_hundreds_of_depths(file, tmp_path, x, t):
    planted = (0.002, -0.03, 1.5, 1e-5, -2e-4, -0.04)  # it ends 19 depths behind
    report = verify(file("t x eta", *run(x, t, planted)), **WAVE, no_hints=True)
    assert [float(getattr(report.drift, n)) for n in NAMES] == pytest.approx(planted, rel=1e-4)
    assert "depths the wave is 4.00% slow" in str(report)
    plot_errors(report, tmp_path / "drift.svg")


@slow
def test_one_gauge_gives_a_phase_of_over_pi_but_no_speed(file):
    t, _, eta = run(20, numpy.arange(0, 5, 0.25), (0, 0, 4, 0, 0, 0))
    drift = assert_drift(file("t eta", t, eta), **WAVE, at=20, height_error=1e-6).drift
    assert (drift.phase_error, drift.speed_error) == ("4.00000", None)


@slow
def test_our_own_files_need_no_options(tmp_path):
    wave = true(**WAVE).at_digits(8)
    wave.save(tmp_path / "wave.json")
    (tmp_path / "solve.json").write_text(json.dumps(wave.as_dict()))
    gold(tmp_path / "gold.h", **WAVE, digits=6, points=4, data="scalars,profile")
    for name in ("wave.json", "solve.json", "gold.h"):
        assert verify(tmp_path / name, require=5), name
