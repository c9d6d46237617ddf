"""What `prove` establishes, and how the commands and the shipped certificates behave."""

import json
import pickle
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest
from support import DATA, INDEPENDENT, PAPER_WAVES, mp, number, solved

from stokes_ref import AccuracyError, InputError, catalogue, check, gold, prove, verify
from stokes_ref.proof import certificate, checker


def holds(proof, name, value):
    low, high = map(mp.mpf, proof.enclosures[name])
    return low <= number(value) <= high


@pytest.mark.parametrize(
    "name",
    [*list(PAPER_WAVES)[:3], pytest.param(list(PAPER_WAVES)[3], marks=pytest.mark.slow)],
)
def test_the_shipped_certificates_hold_the_independent_values(name):
    proof = check(catalogue.path(f"certificates/speed-{PAPER_WAVES[name]['speed']}"))
    known = {
        key: value for key, value in INDEPENDENT["waves"][name].items() if key in proof.enclosures
    }
    assert len(known) == 8 and all(holds(proof, key, value) for key, value in known.items())
    assert mp.mpf(proof.radius) < 1e-205


@pytest.mark.parametrize(
    ("options", "digits"),
    [
        ({"steepness": "1/10"}, 30),
        ({"ka": "1e-10"}, 200),
        ({"ka": "1e-100"}, 3),
        ({"crest_speed": "0.9"}, 1),
        ({"speed": "1.000000001"}, 20),
        ({"speed": "1.09295138", "branch": 2}, 12),
        ({"steepness": INDEPENDENT["speed extrema"][0]["steepness"]}, 12),
        ({"height": "1e-30", "length": "1e-28", "gravity": "1e40"}, 15),
        ({"height": 8, "period": 9}, 25),
    ],
    ids=str,
)
def test_each_interval_holds_the_wave_and_is_within_a_unit(options, digits):
    proof, finer = prove(solved(**options, digits=digits)), solved(**options, digits=digits + 20)
    assert len(proof.enclosures) == (12 if "height" in options else 9)
    for name, ends in proof.enclosures.items():
        low, high = map(Fraction, ends)
        size = mp.floor(mp.log10(max(abs(mp.mpf(end)) for end in ends)))
        assert holds(proof, name, getattr(finer, name))
        assert 0 < high - low <= Fraction(10) ** int(size + 1 - digits)


def test_the_commands(run, tmp_path):
    path = tmp_path / "proof.txt"
    status, proven, _ = run("prove --ka 0.2 --digits 9 --json -o", path)
    assert status == 0 and run("check --json", path)[:2] == (0, proven)
    path.write_text(path.read_text().replace("wave ka 0.2", "wave ka 0.21"))
    status, out, err = run("check", path)
    assert (status, out) == (1, "") and "step 3" in err
    path.write_text("no certificate")
    assert run("check", path)[0] == run("check", tmp_path / "absent")[0] == 2


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("--ka 0.31 --depth 1", "95% of the highest"),
        ("--ka 0.44 --current 0.1", "95% of the highest"),
        ("--ka 0.44 --x 1", "95% of the highest"),
        ("--ka 0.035 --depth 0.1", "80% down to kd = 0.1"),
        ("--ka 0.001 --depth 0.05", "80% down to kd = 0.1"),
        ("--height 0.5 --period 30 --depth 1", "80% down to kd = 0.1"),
        ("--ka 0.29 --depth 1 --digits 500", "ask for at most"),
        ("--crest-speed 1e-6", "choose one between"),
        ("--ka 1e-101", "choose one between"),
        ("--ka 0.1 --digits 1001", "1000 digits at most"),
        ("--crest-speed 1e-4 --digits 900", "ask for at most"),
    ],
)
def test_what_is_past_the_limits_is_refused_before_any_work(run, monkeypatch, words, reason):
    for module in ("prover", "limits"):
        monkeypatch.delattr(f"stokes_ref.proof.{module}.solve_selection")
    status, _, err = run("prove", words)
    assert status == 2 and reason in err


def test_prove_reports_nothing_that_the_checker_has_not_established(monkeypatch):
    sound = certificate.claim
    monkeypatch.setattr(certificate, "claim", lambda value, digits: sound(value * 1.001, digits))
    with pytest.raises(AccuracyError, match="no proof was found .step 4"):
        prove(solved(ka="0.1", digits=8))


def test_the_checker_runs_alone_in_a_bare_optimised_python(tmp_path):
    shutil.copy(checker.__file__, tmp_path)
    text = (DATA / "certificate-v1.txt").read_text()

    def bare(content, *words):
        (tmp_path / "a").write_text(content)
        command = [sys.executable, "-I", "-S", "-O", "checker.py", "a", *words]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    done = bare(text.replace("\n", "\r\n"), "--json")
    assert json.loads(done.stdout) == check(DATA / "certificate-v1.txt").as_dict()
    assert bare(text.replace("wave ka 0.3", "wave ka 0.2")).returncode == 1
    assert bare(text[:500]).returncode == 2


def test_a_proof_survives_pickle():
    proof = check(DATA / "certificate-v1.txt")
    assert pickle.loads(pickle.dumps(proof)) == proof


@pytest.mark.parametrize(
    ("name", "settings"),
    [("g.json", {"digits": 20}), ("g.h", {"type": "binary64"}), ("g.csv", {"type": "binary32"})],
)
def test_gold_proves_its_scalars_and_says_so(tmp_path, name, settings):
    gold(tmp_path / name, height=8, period=9, points=4, prove=True, **settings)
    text = (tmp_path / name).read_text()
    assert "Proven:" in text and " --prove " in text and verify(tmp_path / name, require=6)


def test_gold_does_not_call_a_wrong_scalar_proven(tmp_path, monkeypatch):
    monkeypatch.setattr(
        "stokes_ref.gold_data.gold.significant", lambda x, digits: f"{float(x):.5f}"
    )
    with pytest.raises(AccuracyError):
        gold(tmp_path / "g.csv", ka="0.1", digits=8, prove=True)
    with pytest.raises(InputError, match="95% of the highest"):
        gold(tmp_path / "g.csv", ka="0.31", depth=1, prove=True)
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
@pytest.mark.parametrize(
    "wave",
    [
        "1.09227683910024007188620032616725799705564482339983428887091 --branch 2",
        "1.09228514956174230896757244494995888422426604136912993735398 --branch 4",
    ],
)
def test_a_speed_too_near_an_extremum_is_refused_with_the_remedy(run, wave):
    status, _, err = run(f"prove --speed {wave} --digits 4")
    assert status == 2 and "too near an extremum" in err and "steepness" in err
