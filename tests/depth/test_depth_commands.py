"""Every command with a depth or a current: its results, its files and its refusals."""

import json
import pickle
from pathlib import Path

import pytest
from support import DATA, assert_last_digit, digits, mp, solved

import stokes_ref
from stokes_ref import FormatError, InputError, catalogue, gold, limit, load, sweep, testing, verify
from stokes_ref.formats import saved
from stokes_ref.numerics.text import parse
from stokes_ref.progress import listening
from stokes_ref.solver.finite.landmarks import limiting_wave

LIMITS = json.loads((DATA / "depth-values.json").read_text())["limits"]
WAVES = [
    {"ka": "0.2", "depth": 1},
    {"ka": "1e-6", "depth": "1/3"},
    {"height": 3, "period": 9, "depth": 10, "mass_current": 0},
    {"height": 3, "period": 9, "depth": "1e40", "current": -1},
    {"height": 3, "length": 90, "current": 2},
]


@pytest.mark.parametrize("options", WAVES)
def test_a_saved_or_pickled_wave_comes_back_whole(tmp_path, options):
    wave = solved(**options, digits=16)
    wave.save(tmp_path / "w.json")
    assert json.loads(wave.as_text())["version"] == 2
    for again in (load(tmp_path / "w.json"), pickle.loads(pickle.dumps(wave))):
        assert again == wave and again.as_text() == wave.as_text()
        assert again.velocity(1, "-0.3") == wave.velocity(1, "-0.3")
    assert verify(tmp_path / "w.json", require=16)


def test_version_2_files_still_open():
    wave = load(DATA / "wave-v2.json")
    assert digits(wave.period, 9) > 12 and digits(wave.depth, 10) > 12 and wave.mass_current == 0
    assert verify(DATA / "gold-v2.json", require=12)


@pytest.mark.parametrize(
    "change",
    [
        {"strip_depth": "1"},
        {"h": "0"},
        {"decay_lead": "0"},
        {"selection": {"ka": "0.2", "depth": "1.000000001"}},
        {"selection": {"ka": "0.2"}},
    ],
)
def test_a_damaged_wave_is_refused(tmp_path, change):
    document = {**json.loads(solved(**WAVES[0], digits=16).as_text()), **change}
    (tmp_path / "w.json").write_text(json.dumps({**document, "sha256": saved.checksum(document)}))
    with pytest.raises(FormatError, match="damaged"):
        load(tmp_path / "w.json")


@pytest.mark.parametrize("name", ["g.json", "g.h", "g.csv"])
@pytest.mark.slow
def test_gold_files_reach_the_bed_and_pass(tmp_path, name):
    options = {"height": 3, "length": 64, "depth": 10, "current": "-0.5"}
    data = "flow" if name == "g.csv" else None
    gold(tmp_path / name, **options, type="binary64", points=8, data=data)
    assert verify(tmp_path / name, require=15)
    assert not verify(tmp_path / name, require=6, **{**options, "depth": "10.001"})
    assert not verify(tmp_path / name, require=6, **{**options, "current": "-0.501"})
    if name == "g.json":
        rows = json.loads((tmp_path / name).read_text())["flow"]
        assert {float(row["v"]) for row in rows if row["y"] == "-10"} == {0}


@pytest.mark.slow
def test_the_finite_depth_suite(run, tmp_path):
    files = run("gold --suite --finite-depth --digits 10 --points 8 --json -o", tmp_path)[1][
        "files"
    ]
    scalars = [json.loads(Path(file).read_text())["scalars"] for file in files]
    assert any(s["depth"] == "0.1000000000" for s in scalars)
    assert any(float(s["current"]) < -1 for s in scalars)
    assert len(files) == 9 and all(verify(file, require=10) for file in files)


@pytest.mark.slow
def test_assertions_take_a_depth_and_a_current():
    options = {"ka": "0.2", "depth": 1, "current": 5}
    x, y = [0, 1, 2, 3], [-1, -0.5, -0.25, -1]
    u, v = zip(*solved(**options, digits=16).velocity(x, y))
    assert testing.assert_velocity(x, y, u, v, digits=14, **options)
    with pytest.raises(AssertionError, match="fail: [12]"):  # a current does not enlarge the scale
        testing.assert_velocity(x, y, [a + 0.001 for a in u], v, digits=3, **options)


@pytest.mark.slow
def test_a_sweep_resumes_and_its_summary_verifies(tmp_path):
    options = {"period": 9, "depth": 10, "current": -1, "digits": 12, "jobs": 1}
    assert sweep(tmp_path, height="1,2", **options).computed == 2
    done = sweep(tmp_path, height="1,2,3,9", **options)
    assert (done.computed, done.reused, done.exit_status) == (1, 2, 2)
    assert "energy_flux" in done.summary.read_text() and verify(done.summary, require=11)


@pytest.mark.parametrize(
    "kind", ["profile", "spectrum", pytest.param("speed", marks=pytest.mark.slow)]
)
def test_pictures(run, tmp_path, kind):
    pytest.importorskip("matplotlib")
    assert run(f"plot {kind} --ka 0.2 --depth 1 --digits 8 -o", tmp_path / "a.png")[0] == 0
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
@pytest.mark.parametrize("depth", LIMITS)
def test_the_limit_matches_the_independent_values(depth):
    found = limit(11, depth=depth)
    for name, text in LIMITS[depth].items():
        assert_last_digit(text, getattr(found, name))


def test_the_shipped_limits_match_those_values_and_the_landmarks():
    rows = catalogue.read("limit-depth")["limits"]
    for depth, known in LIMITS.items():
        (row,) = (row for row in rows if parse(row["depth"]) == parse(depth))
        for name, text in known.items():
            assert_last_digit(text, row[name])
    for row in rows:
        wave = limiting_wave(parse(row["depth"]))
        assert digits(wave.height, 2 * mp.mpf(row["ka"])) > 13.5
        assert digits(wave.mean_flow_squared, mp.mpf(row["speed"]) ** 2) > 13.5


def test_a_wave_above_fentons_fit_exists():
    """At kd = 1 the fit gives H/d = 0.6306."""
    assert digits(solved(ka="0.3157", depth=1, digits=6).height, "0.6314") > 6


@pytest.mark.slow
def test_the_steepest_wave_that_is_allowed():
    wave = stokes_ref.solve(crest_speed="0.88e-6", depth=1, digits=14)
    (row,) = (r for r in catalogue.read("limit-depth")["limits"] if parse(r["depth"]) == 1)
    assert digits(wave.ka + wave.crest_speed**2 / 4, row["ka"]) > 14


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("solve --ka 0.3158723 --depth 1", "H/d = 0.63174458"),
        ("solve --height 6.4 --length 62.83185307179586 --depth 10", "height 6.3174458"),
        ("solve --height 9 --period 9 --depth 10 --current -2", "at this period"),
        ("solve --height 0.84 --length 120 --depth 1", "past the limiting"),
        ("solve --height 1 --period 5 --depth 10 --current -3", "blocks"),
        ("solve --height 1 --period 5 --mass-current -3", "blocks"),
        ("solve --height 0.2 --period 10 --depth 1 --current -3.2", "blocks"),
        ("solve --ka 0.1 --depth 1 --current 0 --mass-current 0", "only one"),
        ("solve --ka 0.1 --depth 0", "positive"),
        ("solve --ka 0.1 --depth -inf", "not a finite number"),
        ("solve --ka 0.001 --depth 0.0049", "at least 0.005"),
        ("solve --height 0.1 --period 1000 --depth 1", "at least 0.005"),
        ("solve --crest-speed 0.9 --depth 1", "0.872693620898"),
        ("solve --crest-speed 8e-7 --depth 1", "1e-06"),
        ("limit --depth 0.004", "at least 0.005"),
        ("eval --ka 0.1 --depth 1 --point 0 -1.01", "under the bed"),
        ("solve --speed 0.9 --depth 1", "deep water"),
        ("solve --ka 0.1 --depth 1 --grid uniform", "deep water only"),
        ("extrema --depth 1", "deep water only"),
        ("expansion --order 2 --depth 1", "deep water only"),
        ("pade --ka 0.1 --depth 1", "deep water only"),
        ("density --ka 0.1 --depth 1 --chi 0.9", "deep water only"),
        ("branch-point --ka 0.1 --depth 1", "deep water only"),
        ("singularities --ka 0.1 --depth 1", "deep water only"),
    ],
)
def test_bad_input_is_refused_with_its_cause_before_any_long_work(run, words, cause):
    def quick(message):
        assert not message.startswith("Newton at") or int(message.split()[-2]) < 300

    with listening(quick):
        status, out, err = run(words)
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err


def test_the_cut_of_a_wave_over_a_bed_is_refused_in_python():
    with pytest.raises(InputError, match="deep water only"):
        stokes_ref.pade(solved(**WAVES[0], digits=16))
