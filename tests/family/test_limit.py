"""The shipped limits, runs of `limit` that resume, and waves with the sharpest crests."""

import json
import pickle
from fractions import Fraction

import pytest
from gmpy2 import mpfr
from support import DATA, digits, mp

from stokes_ref import AccuracyError, FormatError, InputError, catalogue, limit, solve
from stokes_ref.cli.main import main
from stokes_ref.formats.saved import checksum
from stokes_ref.numerics.precision import precision
from stokes_ref.progress import listening
from stokes_ref.solver.deep import branches


class Stopped(Exception):
    pass


def waves_computed(stop_at=None, **options):
    """The limit to three digits, or None if it is stopped; and the waves that it reported on."""
    seen = []

    def listener(message):
        seen.append(int(message.split()[1]))
        if seen[-1] == stop_at:
            raise Stopped

    with listening(listener):
        try:
            return limit(3, **options), sorted(set(seen))
        except Stopped:
            return None, sorted(set(seen))


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    path = tmp_path_factory.mktemp("limit") / "rows.json"
    return waves_computed(resume=path)[0], path.read_text()


def test_a_run_that_is_stopped_goes_on_from_its_last_wave(tmp_path, finished):
    path = tmp_path / "rows.json"
    assert waves_computed(stop_at=3, resume=path) == (None, [1, 2, 3])
    found, computed = waves_computed(resume=path)
    assert (found.as_dict(), computed) == (finished[0].as_dict(), [3, 4, 5, 6])
    assert waves_computed(resume=path) == (found, [])


def test_a_file_of_version_1_is_resumed_from(tmp_path, finished):
    path = tmp_path / "rows.json"
    path.write_bytes((DATA / "limit-in-progress-v1.json").read_bytes())
    found, computed = waves_computed(resume=path)
    assert (found.as_dict(), computed) == (finished[0].as_dict(), [])


def resealed(text, change):
    document = json.loads(text)
    change(document)
    return json.dumps({**document, "sha256": checksum(document)})


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda text: text[:-40], "damaged"),
        (lambda text: text.replace("1.193", "1.194", 1), "checksum"),
        (lambda text: "x y\n0 1\n", "damaged"),
        (lambda text: '{"steepness": "0.14"}', "not a file that"),
        (lambda text: resealed(text, lambda d: d.update(version=2)), "version"),
        (lambda text: resealed(text, lambda d: d["rows"].update(a=["1"])), "four numbers"),
        (lambda text: resealed(text, lambda d: d["request"].update(depth="1")), "another request"),
    ],
)
def test_a_file_that_cannot_be_resumed_from_is_left_as_it_is(tmp_path, finished, spoil, words):
    path = tmp_path / "rows.json"
    path.write_text(spoil(finished[1]))
    with pytest.raises(FormatError, match=words):
        limit(3, resume=path)
    assert path.read_text() == spoil(finished[1])


@pytest.mark.parametrize("wrong", ["1.194", "-1.193"])
def test_rows_that_are_read_back_must_still_agree(tmp_path, finished, wrong):
    path = tmp_path / "rows.json"
    path.write_text(resealed(finished[1].replace("1.193", wrong, 1), dict))
    with pytest.raises(AccuracyError, match="two sets"):
        limit(3, resume=path)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--solitary --length 9", "no length; leave --length out"),
        ("--solitary --depth 1 --period 9", "no period"),
        ("--solitary --depth inf", "needs a bed"),
        ("--solitary --gravity 1", "goes with --depth"),
        ("--solitary --depth 1 --gravity 0", "out of range"),
        ("--solitary --digits 36", "at most 35"),
        ("--digits 201", "at most 200"),
        ("--resume -", "--resume must name a plain file"),
        ("--resume .", "--resume must name a plain file"),
        ("--resume no/such/folder", "folder does not exist"),
    ],
)
def test_a_request_with_no_answer_is_refused(capsys, words, message):
    assert main(["limit", *words.split()]) == 2
    assert message in capsys.readouterr().err


def test_solitary_is_true_or_false():
    with pytest.raises(InputError, match="True or False"):
        limit(solitary="no")


def test_the_shipped_limit_has_200_digits_and_begins_with_those_of_other_waves():
    shipped, known = catalogue.read("limit"), json.loads((DATA / "limit-100.json").read_text())
    assert mp.nstr(mp.mpf(shipped["steepness"]), 100) == known["steepness"]
    assert digits(mp.mpf(shipped["ka"]), mp.pi * mp.mpf(shipped["steepness"])) > 199
    assert shipped["digits"] == 200 and float(shipped["evidence"]["recomputation"]) < 1e-201


def test_the_shipped_solitary_limit_has_the_known_height_and_speed():
    shipped = catalogue.read("limit-solitary")
    assert mp.nstr(mp.mpf(shipped["height_over_depth"]), 10) == "0.8331990845"
    assert mp.nstr(mp.mpf(shipped["speed"]), 10) == "1.290890456"
    assert shipped["digits"] >= 20 and float(shipped["evidence"]["recomputation"]) < 1e-21


@pytest.mark.slow
def test_the_highest_solitary_wave_scales_with_its_depth():
    found, shipped = limit(5, solitary=True, depth=4, gravity=9), catalogue.read("limit-solitary")
    ratio, froude = (mp.mpf(shipped[name]) for name in ("height_over_depth", "speed"))
    wanted = {"height": 4 * ratio, "speed": froude, "phase_speed": 6 * froude}
    for name, value in {**wanted, "height_over_depth": ratio}.items():
        assert digits(getattr(found, name), value) > 6
    assert not {"steepness", "ka", "length", "period"} & set(found.as_dict())
    assert pickle.loads(pickle.dumps(found)) == found


@pytest.mark.slow
def test_almost_limiting_waves_lean_past_the_corners_30_degrees():
    """Dyachenko, Hur and Silantyev (arXiv:2211.02875) give the limit as 30.3787…°."""
    slope = solve(crest_speed="1e-4", digits=8).max_slope_degrees
    assert mp.mpf("30.3787") < slope < mp.mpf("30.3788")


def test_the_extrema_past_those_that_are_stored_follow_from_the_period_in_ln_q(monkeypatch):
    stored = [mp.mpf(q) for q, _ in branches.SPEED_EXTREMA]
    monkeypatch.setattr(branches, "SPEED_EXTREMA", branches.SPEED_EXTREMA[:-1])
    with precision(200):
        continued = list(branches._extreme_crest_speeds(mpfr("1e-13")))
    assert digits(mp.mpf(str(continued[18])), stored[18]) > 26


@pytest.mark.slow
def test_a_wave_within_1e_27_of_the_limit_has_lost_half_its_squared_crest_speed_in_height():
    wave = solve(
        steepness=Fraction(catalogue.read("limit")["steepness"]) - Fraction(1, 10**27), digits=6
    )
    assert digits(wave.crest_speed, mp.sqrt(4 * mp.pi * mp.mpf("1e-27"))) > 6
    assert wave.branch == 21  # Q is 1.1e-13; the 19th extremum is at 6.3e-13, and each is 4.33 on
