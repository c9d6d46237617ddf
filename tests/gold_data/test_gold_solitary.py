"""Gold files of the solitary wave."""

import json
import re
from fractions import Fraction

import gmpy2
import pytest
from support import DATA, assert_last_digit, mp, solved

from stokes_ref import InputError, gold, gold_suite, verify
from stokes_ref.gold_data import gold as gold_module
from stokes_ref.numerics.text import exact

KNOWN = json.loads((DATA / "solitary-values.json").read_text())["waves"]["0.5"]
UNIT = {"solitary": True, "depth": 1, "gravity": 1}
WORDS = "gold --solitary --height 0.5 --depth 1"


def tables(tmp_path, **options):
    gold(tmp_path / "a.json", **UNIT, **options)
    return json.loads((tmp_path / "a.json").read_text())


def test_the_stored_sample_is_true_and_its_command_makes_it_again(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    stored = json.loads((DATA / "gold-v4.json").read_text())
    assert run(stored["command"].removeprefix("stokes-ref"))[0] == 0
    made = json.loads((tmp_path / "gold.json").read_text())
    assert {**made, "evidence": None} == {**stored, "evidence": None}
    assert made["version"] == 4 and "spectrum" not in made
    assert [Fraction(row["x"]) for row in made["surface"][:4]] == [-8, -4, 0, 4]
    eta = {row["x"]: row["eta"] for row in made["profile"]}
    for x, true in KNOWN["surface"].items():
        assert_last_digit(eta[x], true)
    for name in set(KNOWN) - {"surface", "flow"}:
        assert_last_digit(made["scalars"][name], KNOWN[name])


def test_a_low_waves_conformal_table_places_its_points_to_the_digits_of_the_height(tmp_path):
    """x̃ is a thousand times H. First-order theory has it to about H/d of itself."""
    rows = tables(tmp_path, height="1e-6", digits=2, points=4, data="conformal")["conformal"]
    for row in rows:
        true = 2 / mp.sqrt(3e6) * mp.tanh(mp.sqrt(3) / 2000 * mp.mpf(row["u"]))
        assert abs(mp.mpf(row["x_tilde"]) - true) < 1e-8
    assert verify(tmp_path / "a.json", require=2)


def test_each_column_of_the_lowest_wave_has_its_own_digits_and_the_grid_follows_it(tmp_path):
    """First-order theory is good to about H/d."""
    data = tables(
        tmp_path, height="1e-6", digits=4, points=8, data="surface,kinematics", times="0,1e5"
    )
    H = mp.mpf("1e-6")

    def eta(row, order=0):
        x = mp.mpf(row["x"]) - mp.sqrt(1 + H) * mp.mpf(row["t"])
        return mp.diff(lambda s: H * mp.sech(mp.sqrt(3 * H) * s / 2) ** 2, x, order)

    for t in ("0", "100000"):
        heights = [eta(row) / H for row in data["surface"] if row["t"] == t]
        assert 1e-5 < heights[0] < 1e-3 and max(heights) == heights[4]
    for name, order in (("u", 0), ("v", 1), ("ax", 1), ("ay", 2), ("dv/dt", 2)):
        rows = data["kinematics"]
        true = [(-1) ** order * eta(row, order) for row in rows]
        if name in ("v", "ay", "dv/dt"):
            true = [value * (1 + mp.mpf(row["y"])) for value, row in zip(true, rows)]
        errors = [abs(mp.mpf(row[name]) - value) for value, row in zip(true, rows)]
        assert max(errors) < max(map(abs, true)) / 10**4, name


@pytest.mark.slow
def test_a_binary_file_is_correctly_rounded_to_the_ends_of_its_span(tmp_path):
    wanted = {"type": "binary32", "data": "surface,kinematics", "points": 6, "times": "0,0.1,30"}
    data, wave = tables(tmp_path, height="0.1", **wanted), solved(**UNIT, height="0.1", digits=24)
    assert 2**-26 < float(data["surface"][0]["eta"]) / 0.1 < 2**-24
    for row in data["surface"] + data["kinematics"]:
        x, t = row["x"], row["t"]
        if "y" in row:
            at = x, row["y"], t
            true = [*wave.velocity(*at), wave.pressure(*at), wave.potential(*at)]
            true += [*wave.acceleration(*at), *wave.local_acceleration(*at)]
        else:
            true = [wave.elevation(x, t), wave.slope(x, t), wave.surface_potential(x, t)]
            true += [*wave.velocity(x, true[0], t), wave.normal_flux(x, t)]
        for (name, text), value in zip(list(row.items())[-len(true) :], true, strict=True):
            is_odd = name in ("slope", "v", "normal_flux", "ax", "du/dt") or "potential" in name
            if (is_odd and x == t == "0") or (
                row.get("y") == "-1" and name in ("v", "ay", "dv/dt")
            ):
                assert float(text) == 0
            else:
                assert gmpy2.mpfr(text, 24) == gmpy2.mpfr(exact(value), 24) != 0


@pytest.mark.slow
def test_a_value_that_is_smaller_than_planned_gets_more_digits(tmp_path):
    """Just after the crest has passed, v is proportional to t."""
    times = [Fraction(1, 2**26), Fraction(1, 2**25)]
    wanted = {"type": "binary32", "data": "kinematics", "points": 4, "times": times}
    rows = tables(tmp_path, height="0.01", **wanted)["kinematics"]
    first, second = (r["v"] for r in rows if (r["x"], r["y"]) == ("0", "-0.75"))
    assert 2 * exact(gmpy2.mpfr(first, 24)) == exact(gmpy2.mpfr(second, 24)) < 0


@pytest.fixture
def no_solving(monkeypatch):
    def reached(selection, digits):
        raise LookupError(digits)

    monkeypatch.setattr(gold_module, "solve_selection", reached)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("--data profile,spectrum", "no Fourier series"),
        ("--prove", "periodic waves only"),
        ("--suite", "its own waves"),
        ("--length 40", "no length"),
        *((f"--span {span}", "span") for span in ("0", "-3", "inf", "1e2000", "wide")),
        ("--type binary32 --span 1e-200", "at most"),
        ("--type binary32 --data surface --times 1e6", "too far off"),
        ("--data surface --times 1e900", "too far off"),
    ],
)
def test_bad_input_is_refused_before_any_work(run, tmp_path, no_solving, words, said):
    status, _, error = run(WORDS, words, "-o", tmp_path / "a.json")
    assert status == 2 and said in error and not list(tmp_path.iterdir())


def test_the_spans_that_a_refusal_offers_are_taken(tmp_path, no_solving):
    wave = {**UNIT, "height": "0.5", "type": "binary64"}
    with pytest.raises(InputError) as refusal:
        gold(tmp_path / "a.h", span=2000, **wave)
    for span in re.search(r"such as (\S+), and at most (\S+),", str(refusal.value)).groups():
        with pytest.raises(LookupError):
            gold(tmp_path / "a.h", span=span, **wave)


def test_periodic_waves_take_no_span_and_the_suite_no_solitary_wave(tmp_path):
    with pytest.raises(InputError, match="span"):
        gold(tmp_path / "a.json", ka="0.1", span=10)
    with pytest.raises(InputError, match="periodic"):
        gold_suite(tmp_path / "suite", solitary=True)
    assert not list(tmp_path.iterdir())
