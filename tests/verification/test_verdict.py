"""The verdict follows from the rows and from what is stated, by the rules of docs/verify.md."""

import math

import pytest
from support import mp, solved, write_rows

from stokes_ref import InputError, verify


def profile(path, header, *, shown=12, scale=1, **options):
    wave = solved(**options, digits=25)
    places = [f"{float(wave.length) * j / 32:.3g}" for j in range(32)]
    rows = [(x, scale * mp.mpf(wave.elevation(x))) for x in places]
    return write_rows(path / "a.csv", f"# {header}\nx,eta", rows, shown)


@pytest.mark.parametrize(
    ("stated", "height", "moves"),
    [
        ("2.00", "2.004", True),
        ("2.00", "1.9951", True),
        ("2.00", "2.006", False),
        ("2.0", "2.004", False),
        ("2", "2.004", False),
    ],
)
def test_a_height_moves_within_its_rounding_and_no_further(tmp_path, stated, height, moves):
    path = profile(tmp_path, f"H = {stated}, L = 60", height=height, length=60)
    report = verify(path, require=8, no_hints=True)
    assert bool(report) == moves and ("height was moved" in str(report)) == moves
    assert abs(float(report.wave["height"]) - 2) <= 0.005


def test_a_whole_number_of_many_digits_is_exact(tmp_path):
    path = profile(tmp_path, "H = 2, L = 1234", height=2, length="1234.3")
    assert not verify(path, require=8, no_hints=True)


def test_an_option_is_exact_however_it_is_written(tmp_path):
    path = profile(tmp_path, "a wave", height="2.004", length=60)
    assert not verify(path, height="2.00", length=60, require=8, no_hints=True)


@pytest.mark.parametrize("scale", [1, 1.02, 3])
def test_the_tolerance_of_a_checked_number_does_not_depend_on_the_rows(tmp_path, scale):
    """H = 2.00 may be any height from 1.995 to 2.005, and the energy goes as its square."""
    for height, holds in (("2.0049", True), ("1.9951", True), ("2.0053", False)):
        energy = solved(height=height, length=60, digits=12).energy
        header = f"H = 2.00, L = 60, energy = {energy}"
        report = verify(profile(tmp_path, header, scale=scale, height=2, length=60), no_hints=True)
        assert {check.name: check.holds for check in report.claims}["energy"] == holds


def test_the_shortest_numbers_choose_the_wave(tmp_path):
    """The rows have the linear wavelength of T = 10, which is not that of so high a wave."""
    path = profile(tmp_path, "H = 6, T = 10, L = 156", height=6, length=156)
    report = verify(path, no_hints=True)
    assert not report and "--period 10" in report.wave["options"]


@pytest.mark.parametrize("header", ["H = 1", "H/L = 0.01"])
def test_a_stated_height_is_kept_while_the_length_is_fitted(tmp_path, header):
    assert not verify(profile(tmp_path, header, height="0.6", length=100), no_hints=True)
    report = verify(profile(tmp_path, header, height=1, length=100), require=11, no_hints=True)
    assert report and report.wave["fitted"] == ["length"]
    assert "fitted" in str(report).splitlines()[0]


def test_one_wrong_number_is_told_with_its_digits(tmp_path):
    speed = mp.mpf(solved(height=2, length=60, digits=25).speed) * (1 + mp.mpf("3e-11"))
    path = profile(
        tmp_path, f"H = 2, L = 60, c = {mp.nstr(speed, 15)}", shown=15, height=2, length=60
    )
    text = str(verify(path, require=13))
    assert text.startswith("fail: 10.5") and "it has 10.5 correct digits" in text
    assert "the rest of the file is right" in text


def test_strict_passes_no_file_with_a_number_that_was_not_used(tmp_path):
    path = profile(tmp_path, "Run 7, \x1b[2J tolerance = 1e-9", ka="0.2")
    lenient, strict = (verify(path, ka="0.2", strict=strict) for strict in (False, True))
    assert (lenient.verdict, strict.verdict) == ("pass", "unclear")
    assert lenient.digits == strict.digits and "not scored" in str(lenient).splitlines()[0]
    assert "\x1b" not in str(strict) and "--strict" in str(strict)
    assert verify(profile(tmp_path, "a wave", ka="0.2"), ka="0.2", strict=True)
    with pytest.raises(InputError, match="strict"):
        verify(path, strict="yes")


def test_a_convention_that_changes_nothing_is_not_scored(tmp_path):
    path = profile(tmp_path, "density = 1025, mean level = 0", ka="0.2")
    assert verify(path, ka="0.2").not_scored == ("density",)


@pytest.mark.parametrize(("unit", "metres"), [("mm", 0.001), ("ft", 0.3048)])
def test_g_is_in_the_stated_unit(tmp_path, unit, metres):
    """A low wave has the linear period, to about the square of its steepness."""
    period = math.sqrt(2 * math.pi * 1000 * metres / 9.80665)
    rows = [(repr(j / 16), 0.0005 * math.cos(2 * math.pi * j / 16 / period)) for j in range(300)]
    path = write_rows(tmp_path / "a.csv", f"t [s],eta [{unit}]", rows, 8)
    assert verify(path, height="0.001", length=1000, require=5)


def test_a_table_whose_choosers_are_rounded_is_unclear_and_not_wrong(tmp_path):
    speed = solved(ka="0.3", digits=12).speed
    for steepness, verdict in (("0.0955", "unclear"), ("0.0957", "fail")):
        (tmp_path / "a.csv").write_text(f"H/L,c\n{steepness},{speed}\n")
        assert verify(tmp_path / "a.csv", require=10).verdict == verdict


def test_a_flat_row_over_a_bed_has_the_linear_speed(tmp_path):
    (tmp_path / "a.csv").write_text(f"ka,kd,c,energy\n0,1,{math.sqrt(math.tanh(1)):.12f},0\n")
    assert verify(tmp_path / "a.csv", require=11)


def test_a_rounded_number_moves_beside_a_fitted_one(tmp_path):
    report = verify(profile(tmp_path, "wavelength = 60.0", height=2, length="60.03"), require=10)
    assert report and (report.wave["fitted"], report.wave["moved"]) == (["height"], ["length"])
    path = profile(tmp_path, "wavelength = 60.0", height=2, length="60.07")
    assert not verify(path, require=4, no_hints=True)


def test_a_row_that_names_no_water_fails(tmp_path):
    (tmp_path / "a.csv").write_text("H/d,L/d,c\n0.1,0,1\n")
    assert verify(tmp_path / "a.csv").worst.expected == "no such wave"


def test_only_the_number_that_was_rounded_moves(tmp_path):
    path = profile(tmp_path, "H = 2.10, L = 60.1", shown=23, height="2.1032", length="60.1")
    report = verify(path, require=22)
    assert report and report.wave["moved"] == ["height"]
