"""The campaign's checks can fail, and its requests are within the limits."""

import math
import random

import pytest
from gmpy2 import mpfr, mpq

from stokes_ref.cli import rows
from stokes_ref.numerics.text import significant
from stokes_ref.wave import wave
from stokes_ref.wave.existence import select
from validation.campaign import checks
from validation.campaign.comparison import compare
from validation.campaign.draws import Drawn, Reach
from validation.campaign.waters import crest_speed_over_a_bed, over_a_bed_or_on_a_current
from validation.files import checks as files
from validation.files.trials import trial


@pytest.mark.parametrize(
    ("printed", "right", "wrong"),
    [
        ("1.234", "1.2349999", "1.2350001"),
        ("-2.5e-234463594", "-2.41e-234463594", "-2.39e-234463594"),
        ("0", "1.234567890123e-9", "1.2345678901234e-8"),
        (3, 3, 4),
        (["1"], ["1.1"], ["1.1", "2"]),
    ],
)
def test_a_number_must_be_right_to_one_unit_in_its_last_place(printed, right, wrong):
    compare({"a": [printed]}, {"a": [right]})
    with pytest.raises((AssertionError, ValueError)):
        compare({"a": [printed]}, {"a": [wrong]})


@pytest.mark.parametrize(
    ("check", "module", "printer"),
    [(checks.solve, wave, "significant"), (checks.evaluate, rows, "beside")],
)
def test_digits_that_pass_through_a_float_are_caught(check, module, printer, tmp_path, monkeypatch):
    drawn = Drawn("--ka 0.2", "middle", 20)
    assert check(random.Random(1), drawn, tmp_path) >= 10
    sound = getattr(module, printer)
    monkeypatch.setattr(
        module, printer, lambda x, *rest: sound(mpfr(x, 53) if rest[-1] < 30 else x, *rest)
    )
    with pytest.raises(AssertionError, match="against"):
        check(random.Random(1), drawn, tmp_path)


@pytest.mark.parametrize("kd", ["0.055", "1", "1.386", "3000"])
@pytest.mark.parametrize(("along", "share"), [("1e-13", 1 - 1e-13), ("0.99999999", 1e-6)])
def test_crest_speeds_over_a_bed_reach_both_limits_and_pass_neither(kd, along, share):
    q = significant(crest_speed_over_a_bed(mpq(along), mpq(kd)), 18)
    accepted = select(crest_speed=q, depth=kd).value
    assert float(accepted) / math.sqrt(math.tanh(float(kd))) == pytest.approx(share, 1e-14, 0)


def test_waves_over_a_bed_are_drawn_as_low_as_the_reach_allows():
    reach = Reach(flat=990, steep=1, digits=1, bed=1)
    drawn = (over_a_bed_or_on_a_current(random.Random(seed), reach) for seed in range(40))
    ka = (mpq(each.options.split()[1]) for each in drawn if each.options.startswith("--ka"))
    assert any(mpq("1e-1000") < each < mpq("1e-100") for each in ka)


@pytest.fixture(scope="module")
def sound():
    """A sound file, with everything stated."""
    for library in ("scipy", "openpyxl", "h5py", "netCDF4"):
        pytest.importorskip(library)
    return next(
        file
        for file in (trial(1, number) for number in range(0, 2000, 2))
        if not file.unstated + file.is_fitted
    )


def test_the_campaign_of_files_can_fail(sound, tmp_path):
    assert files.check(sound, tmp_path / "a")[0] == "sound, passed"
    with pytest.raises(AssertionError, match="it scores"):
        files.check(sound._replace(fault="noise", truth=1), tmp_path / "a")
    with pytest.raises(AssertionError, match="all is stated"):
        files.check(sound._replace(truth=30), tmp_path / "a")
    with pytest.raises(AssertionError, match="refused"):
        files.check(sound._replace(content=b"nothing"), tmp_path / "a")


def test_a_sound_file_with_no_hint_is_counted_and_a_false_hint_is_a_fault(
    sound, tmp_path, monkeypatch
):
    unstated = sound._replace(truth=30, unstated=2)
    assert files.check(unstated, tmp_path / "a")[0] == "sound, no hint, 2 unstated"
    report = {"verdict": "fail", "digits": 1, "causes": [{"options": [], "digits": 9}]}
    monkeypatch.setattr(files, "_verify", lambda *_: report)
    with pytest.raises(AssertionError, match="gives 1 digits"):
        files.check(unstated, tmp_path / "a")
