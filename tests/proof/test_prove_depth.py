"""What `prove` and `gold --prove` establish over a bed, on a current, and of the flow."""

import json
import pickle
import re
from fractions import Fraction

import pytest
from support import DATA, mp, number, solved

from stokes_ref import InputError, PrecisionWarning, check, gold, gold_suite, prove, verify
from stokes_ref.formats.gold import TABLES
from stokes_ref.proof import limits
from stokes_ref.wave.existence import select

WAVES = json.loads((DATA / "depth-values.json").read_text())["waves"]
NEVER_PROVEN = ["scalars.max_slope_degrees", "spectrum.eta_k"]
slow = pytest.mark.slow


def holds(ends, value):
    low, high = map(mp.mpf, ends)
    return low <= number(value) <= high


@pytest.mark.parametrize(
    ("name", "digits"),
    [
        ("ka 0.25 depth 1.5", 35),
        ("ka 0.2 depth 1", 40),
        pytest.param("ka 0.12 depth 0.4", 30, marks=slow),
        pytest.param("ka 0.4 depth 3", 30, marks=slow),
        pytest.param("ka 0.025 depth 0.1", 25, marks=slow),
    ],
)
def test_the_intervals_hold_the_independent_values(name, digits):
    known, (_, ka, _, depth) = dict(WAVES[name]), name.split()
    flow = known.pop("flow", [])
    wave = solved(ka=ka, depth=depth, digits=digits)
    proof = prove(wave, points=[(row["x"], row["y"]) for row in flow])
    assert len(known) == 10 and all(holds(proof.enclosures[k], v) for k, v in known.items())
    for row, proven in zip(flow, proof.points, strict=True):
        for key in ("u", "v", "pressure"):
            low, high = map(Fraction, proven[key])
            assert holds(proven[key], row[key]) and high - low < Fraction(10) ** (2 - digits)


@pytest.mark.parametrize(
    "options",
    [
        {"height": 3, "period": 9, "depth": 10, "current": "-1.5"},
        {"height": "0.125", "period": 2, "depth": "0.5", "mass_current": 0},
        {"height": 3, "period": 9, "mass_current": 1},
        {"height": "1e-30", "length": "1e-28", "depth": "1e-28", "gravity": "1e40"},
        {"crest_speed": "0.7", "depth": 1, "current": -3},
        {"steepness": "0.02", "depth": 60},
        {"ka": "1e-20", "depth": "0.3"},
        {"speed": "1.01"},
    ],
    ids=str,
)
def test_each_interval_holds_the_solvers_wave_and_is_within_a_unit(options):
    finer = solved(**options, digits=40)
    x, y, t = (mp.nstr(v, 3) for v in (finer.length / 7, finer.trough * 2, finer.period * 30.1))
    proof = prove(solved(**options, digits=12), x=x, points=[(x, y)], t=t)
    assert set(proof.enclosures) == set(finer.values) & set(finer.as_dict()) - {"max_slope_degrees"}
    for name, ends in proof.enclosures.items():
        low, high = map(Fraction, ends)
        assert holds(ends, getattr(finer, name)) and high - low <= abs(high) / 10**11
    (top,), (inside,) = proof.surface, proof.points
    expected = [
        (top["eta"], finer.elevation(x, t=t)),
        (top["slope"], finer.slope(x, t=t)),
        (top["surface_potential"], finer.surface_potential(x, t=t)),
        (top["normal_flux"], finer.normal_flux(x, t=t)),
        (inside["pressure"], finer.pressure(x, y, t=t)),
        (inside["potential"], finer.potential(x, y, t=t)),
        *zip((inside["u"], inside["v"]), finer.velocity(x, y, t=t)),
        *zip((inside["ax"], inside["ay"]), finer.acceleration(x, y, t=t)),
    ]
    for ends, value in expected:
        low, high = map(Fraction, ends)
        assert holds(ends, value) and high - low <= abs(high) / 10**10


def test_the_commands(run, tmp_path):
    path, places = tmp_path / "proof.txt", "--x 1 --point 0 -1 --t 2 --digits 9 --json"
    status, proven, _ = run(f"prove --ka 0.2 --depth 1 {places} -o", path)
    assert status == 0 and run(f"check {places}", path)[:2] == (0, proven)
    assert proven["points"][0]["v"] == ["0", "0"]
    assert run("check --point 0 1", path)[0] == 1
    assert run("check --x 0", DATA / "certificate-v1.txt")[0] == 2


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("prove --ka 0.2 --depth 1 --digits 5 --point 0 1", "in the air"),
        ("prove --ka 0.2 --depth 1 --digits 5 --point 0 -2", "under the bed"),
        ("prove --ka 0.2 --depth 1 --digits 5 --t 1", "leave --t out"),
        ("gold --ka 0.2 --certificate c.txt -o g.json", "goes with --prove"),
        ("gold --ka 0.2 --prove --certificate g.json -o g.json", "a file of its own"),
        ("gold --ka 0.2 --prove --certificate no/c.txt -o g.json", "folder does not exist"),
        ("gold --ka 0.44 --prove --data flow -o g.csv", "95% of the highest"),
        ("check - --gold -", "one file only"),
    ],
)
def test_bad_input_is_refused_and_writes_nothing(run, tmp_path, monkeypatch, words, reason):
    monkeypatch.chdir(tmp_path)
    status, _, err = run(words)
    assert (status, reason in err, list(tmp_path.iterdir())) == (2, True, []), err


@pytest.mark.parametrize(
    ("options", "on_grid"),
    [
        ({"crest_speed": "1e-5"}, False),
        ({"ka": "0.1093", "depth": "0.3"}, True),
        ({"ka": "0.2", "depth": 1, "current": "-0.9125"}, True),
        ({"ka": "1e-9", "depth": "0.1"}, True),
    ],
    ids=str,
)
def test_the_digits_that_a_refusal_suggests_are_the_most_allowed(options, on_grid):
    with pytest.raises(InputError) as refusal:
        limits.check_provable(select(**options), 2000, on_grid)
    most = int(re.search(r"ask for at most (\d+)", str(refusal.value))[1])
    limits.check_provable(select(**options), most, on_grid)
    with pytest.raises(InputError, match=f"at most {most}$"):
        limits.check_provable(select(**options), most + 1, on_grid)


def test_the_stored_certificate_holds_its_gold_file_and_pickles():
    proof = check(DATA / "certificate-v2.txt", gold=DATA / "proven-gold-v3.json", x=1)
    assert proof.gold["unproven"] == NEVER_PROVEN and pickle.loads(pickle.dumps(proof)) == proof


def test_a_steep_deep_wave_has_only_its_scalars_proven(tmp_path):
    path, proof = tmp_path / "g.json", tmp_path / "c.txt"
    gold(path, ka="0.43", type="binary32", points=4, prove=True, certificate=proof)
    held = check(proof, gold=path).gold
    assert held["proven"] == 9 and "flow.u" in held["unproven"]
    assert "flow.u" in json.loads(path.read_text())["conventions"][-1]


def test_a_given_height_on_a_tie_is_rounded_to_even_and_proven(tmp_path):
    path, height = tmp_path / "g.json", Fraction(2**24 + 3, 2**24)
    gold(path, height=height, length=40, depth=9, type="binary32", data="scalars", prove=True)
    assert json.loads(path.read_text())["scalars"]["height"] == f"{1 + 2**-22:.8e}"


def test_far_above_the_bed_its_velocity_is_named_as_unproven(tmp_path):
    path, proof = tmp_path / "g.csv", tmp_path / "c.txt"
    gold(path, ka="0.1", depth=10**5, digits=6, prove=True, certificate=proof)
    assert check(proof, gold=path).gold["unproven"][1:] == ["scalars.bed_velocity_squared"]


def test_a_proof_changes_no_number_of_a_gold_file(tmp_path):
    settings = {"ka": "0.1", "depth": 1, "digits": 9, "points": 4, "data": list(TABLES)}
    for name in ("plain", "proven"):
        gold(tmp_path / f"{name}.json", prove=name == "proven", **settings)
    plain, proven = (json.loads(path.read_text()) for path in sorted(tmp_path.iterdir()))
    assert all(plain[name] == proven[name] for name in TABLES)
    assert "error under one unit" in proven["conventions"][-1]
    assert verify(tmp_path / "proven.json", require=8)


@slow
def test_the_suite_over_a_bed_is_proven_where_it_is_in_range(tmp_path):
    settings = {"type": "binary32", "points": 4, "prove": True, "certificate": tmp_path / "proofs"}
    with pytest.warns(PrecisionWarning, match="06-crest_speed-0.05-depth-1.json is not proven"):
        paths = gold_suite(tmp_path, finite_depth=True, **settings)
    assert ["Proven:" in path.read_text() for path in paths] == [j != 5 for j in range(9)]
    assert len(list((tmp_path / "proofs").iterdir())) == 8
    held = check(tmp_path / "proofs" / f"{paths[-1].stem}.txt", gold=paths[-1]).gold
    assert held["unproven"] == NEVER_PROVEN
