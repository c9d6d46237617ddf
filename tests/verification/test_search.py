"""The search for unstated conventions, and for the wave of a file that names none."""

import pytest
from support import digits, mp, solved, write_rows

from stokes_ref import verify

SHALLOW = {"height": "0.0234", "length": "0.706", "depth": "0.143", "gravity": "9.81"}


def hinted(report):
    words = next(cause for cause in report.as_dict()["causes"] if "options" in cause)["options"]
    return dict(zip(words[::2], words[1::2]))


def spectrum(path, wrong=None):
    terms = solved(**SHALLOW, digits=20).fourier_coefficients(20)
    rows = [(str(k), term + (k == wrong) * terms[1] / 2000) for k, term in enumerate(terms)]
    return write_rows(path / "a.csv", "k,eta_k", rows, 12)


def test_the_depth_of_a_spectrum_is_hinted(tmp_path):
    report = verify(spectrum(tmp_path), height="0.0234", length="0.706")
    assert not report and hinted(report) == {"--depth": "0.143"}


@pytest.mark.parametrize("wrong", [1, 2, 3])
@pytest.mark.slow
def test_a_fitted_wave_does_not_take_up_a_wrong_term(tmp_path, wrong):
    report = verify(spectrum(tmp_path, wrong), depth="0.143", gravity="9.81")
    assert 3.5 < report.digits < 3.7  # the error is a 4,000th of the height


@pytest.mark.slow
def test_a_gauge_with_its_depth_and_its_crest_unstated(tmp_path):
    wave = solved(**SHALLOW, digits=20)
    rows = [(j / 64, wave.elevation(-wave.speed * j / 64 - 0.25)) for j in range(48)]
    path = write_rows(tmp_path / "a.csv", "t,eta", rows, 12)
    report = verify(path, height="0.0234", length="0.706", gravity="9.81")
    assert hinted(report) == {"--crest-at": "0.25", "--depth": "0.143"}


def test_g_is_found_from_the_pressure_under_a_crest(tmp_path):
    wave = solved(**SHALLOW, digits=20)
    rows = [(f"-0.{j:02}", wave.pressure(0, f"-0.{j:02}")) for j in range(1, 15)]
    path = write_rows(tmp_path / "a.csv", "z,p", rows, 12)
    report = verify(path, height="0.0234", length="0.706", depth="0.143", at=0)
    assert digits(hinted(report)["--gravity"], "9.81") > 9


def test_rows_that_cannot_test_a_fitted_wave_do_not_refine_the_header(tmp_path):
    wave = solved(height="0.0736", length="23.4", gravity="9.81", digits=20)
    rows = [(-j / 4, *wave.velocity(0, -j / 4)) for j in range(1, 15)]
    report = verify(write_rows(tmp_path / "a.csv", "# H = 0.0736, L = 23.4\nz,u,w", rows, 10), at=0)
    assert report.verdict == "pass" and hinted(report) == {"--gravity": "9.81"}


def test_a_wrong_wave_s_errors_at_several_levels_are_not_taken_for_noise(tmp_path):
    wave = solved(steepness="0.0405", digits=20)
    points = [(round(0.6981 * j, 3), y) for y in (-0.131, -0.654, -1.18) for j in range(9)]
    rows = [(x, y, wave.pressure(f"{x + 0.327:.3f}", str(y)) + mp.mpf(str(y))) for x, y in points]
    report = verify(write_rows(tmp_path / "a.csv", "x,y,p", rows, 12))
    assert hinted(report) == {"--crest-at": "-0.327", "--pressure": "dynamic"}


@pytest.mark.slow
def test_a_sharp_crest_is_not_taken_for_a_wild_row(tmp_path):
    wave = solved(height="0.00137028", length="0.009714", digits=20)
    rows = [(x, wave.elevation(x)) for x in (f"{24 * j}e-5" for j in range(40))]
    report = verify(write_rows(tmp_path / "a.csv", "x,eta", rows, 12))
    assert report.verdict == "pass" and report.digits > 11


def test_nor_are_its_errors_at_several_instants(tmp_path):
    wave = solved(height="0.642", length="17.7", gravity="32.2", digits=20)
    points = [(t, j * 0.625) for t in (0, 0.0625, 0.125, 0.25) for j in range(28)]
    rows = [(t, x, wave.elevation(x - wave.speed * t)) for t, x in points]
    report = verify(
        write_rows(tmp_path / "a.csv", "t,x,eta", rows, 8), height="0.642", length="17.7"
    )
    assert hinted(report) == {"--gravity": "32.2"}


def test_a_wave_that_is_too_steep_to_sketch_does_not_end_the_choice_of_a_length(tmp_path):
    """But for its first term, this spectrum is nearly that of the highest wave of length 2π."""
    terms = solved(height="4.05", length=100, digits=20).fourier_coefficients(14)
    path = write_rows(tmp_path / "a.csv", "k,eta_k", [(str(k), c) for k, c in enumerate(terms)], 12)
    assert verify(path, require=11)
