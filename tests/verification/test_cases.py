"""The files of tests/data/cases and tests/data/runs, each with the result that its README gives."""

import json
import re
import sys
from pathlib import Path

import pytest

from stokes_ref.cli.main import main

CASES = Path(__file__).parent.parent / "data" / "cases"
WAVES = {
    "W": "--height 3 --length 60 --gravity 9.81",
    "B": "--height 3 --length 60 --depth 10",
    "D": "--height 2 --length 60",
    "P": "--height 2 --period 6 --depth 10",
    "R": "--height 2 --period 7 --depth 10",
}
EXPLANATION = {"causes", "hints", "notes", "worst"}  # the last has the line to blame in a sum
W = WAVES["W"]


def lines_in(folder):
    return re.findall(
        r"^\| `(.+?)` \|(.*)\| (.*) \|$", (folder / "README.md").read_text("utf-8"), re.M
    )


RUNS = [(f"../runs/{name}", *rest) for name, *rest in lines_in(CASES.parent / "runs")]
DRIFTS = [line for line in RUNS if line[2].startswith("drift")]
LINES = lines_in(CASES) + [line for line in RUNS if line not in DRIFTS]


def words_of(options):
    return [
        part for word in options.replace("`", "").split() for part in WAVES.get(word, word).split()
    ]


@pytest.fixture
def run(capsys):
    def verify(name, *options):
        status = main(["verify", str(CASES / name), *options, "--json"])
        out, error = capsys.readouterr()
        return status, json.loads(out or "{}"), out + error

    return verify


@pytest.mark.parametrize(
    ("name", "options", "result"),
    [pytest.param(*c, id=c[0], marks=[pytest.mark.slow] * (c[2][:4] != "pass")) for c in LINES],
)
def test_a_case(run, monkeypatch, name, options, result):
    words, (kind, wanted) = words_of(options), result.split()
    status, report, said = run(name, *words)
    assert status == 0 if kind == "pass" else status in (1, 2), said
    with monkeypatch.context() as without:  # the verdict is the same with no diagnosis to import
        without.setitem(sys.modules, "stokes_ref.diagnosis.explanation", None)
        plain_status, plain, _ = run(name, *words, "--no-hints")
    assert plain_status == status and not plain.get("causes")
    assert all(plain[key] == report[key] for key in set(plain) - EXPLANATION)
    if kind == "hint":
        hint = next(cause for cause in report["causes"] if "options" in cause)
        status, report, said = run(name, *words, *hint["options"])
        assert status == 0 and report["digits"] == hint["digits"], said
    if kind in ("pass", "hint"):
        assert report["digits"] >= float(wanted), said
    assert kind != "says" or wanted in said
    assert kind != "never" or not any(wanted in cause["cause"] for cause in report["causes"])


@pytest.mark.parametrize(("name", "options", "result"), DRIFTS, ids=[line[0] for line in DRIFTS])
def test_a_drift(run, name, options, result):
    report = run(name, *words_of(options), "--no-hints")[1]
    for key, value in (pair.split("=") for pair in result.split()[1].split(",")):
        assert float(report["drift"][key]) == pytest.approx(float(value), rel=0.05)


@pytest.mark.slow
def test_a_slow_run_is_not_blamed_on_a_current(run):
    report = run("../runs/drift-gauge.csv", *WAVES["P"].split())[1]
    assert report["verdict"] == "fail" and not report["causes"] and not report["notes"]


def test_the_orders_of_the_spectral_runs(run):
    first, *others = (CASES / f"../runs/spectral-run-{n}.csv" for n in (16, 32, 64))
    words = [*map(str, others), "--ka", "0.2", "--resolutions", "16,32,64", "--no-hints"]
    assert run(first, *words)[1]["orders"] == ["4.83", "1.54"]


def test_a_vertical_profile_asks_where_it_is(run):
    status, _, said = run("under-crest.csv", *W.split())
    assert status == 2 and "--at" in said


def test_the_more_accurate_table_does_not_score_lower(run):
    right, wrong = (run(f"table-{n}-speed.csv", "--require", "3")[1] for n in ("right", "wrong"))
    assert wrong["digits"] <= min(right["digits"], wrong["file_digits"])


def test_a_density_is_hinted_rather_than_a_strange_gravity(run):
    options = run("dynamic-pascals.csv", *W.split())[1]["causes"][0]["options"]
    assert options == ["--density", "1025", "--pressure", "dynamic"]


def test_the_wave_that_a_hint_found_is_reported(run):
    wave = run("from-bed.csv")[1]["wave"]
    assert (float(wave["height"]), float(wave["length"])) == (3, 60)


def test_a_column_that_is_not_scored_is_listed(run):
    assert run("notes-column.csv")[1]["not_scored"]
