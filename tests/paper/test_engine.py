"""The mpmath engine against the independent values, and each engine against the other."""

import ast
import subprocess
import sys
from pathlib import Path

import mpmath
import pytest
from support import INDEPENDENT, PAPER_WAVES, assert_last_digit, digits, solved

import stokes_ref
from stokes_ref import AccuracyError, InputError, branch_point, density, pade, solve
from stokes_ref.paper import newton
from stokes_ref.solver import solution
from stokes_ref.uniform import driver
from stokes_ref.wave.units import SCALAR_KINDS

KNOWN = INDEPENDENT["waves"]
PAPER = Path(stokes_ref.__file__).parent / "paper"
COMPUTED = [name for name in SCALAR_KINDS if name != "energy"]


def test_the_paper_imports_only_mpmath_the_standard_library_and_the_errors():
    for path in PAPER.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                inside = node.level <= len(path.relative_to(PAPER).parts)
                assert inside or node.module == "errors", path
            elif isinstance(node, (ast.Import, ast.ImportFrom)):
                names = [node.module] if hasattr(node, "module") else [a.name for a in node.names]
                assert {n.split(".")[0] for n in names} <= {"mpmath", *sys.stdlib_module_names}


def test_the_paper_runs_where_gmpy2_cannot_be_imported():
    script = (
        "import sys, doctest; sys.modules['gmpy2'] = None;"
        "from stokes_ref.paper.refinements import mapped_continuation, search; import stokes_ref;"
        "result = doctest.testmod(stokes_ref.paper); assert result.attempted and not result.failed"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_a_wave_from_nothing_on_mpmath_numbers(run, monkeypatch, tmp_path):
    kinds, l0 = set(), newton.l0
    monkeypatch.setattr(
        newton, "l0", lambda c2, *rest: kinds.add(type(c2).__module__) or l0(c2, *rest)
    )
    before = mpmath.mp.prec
    _, out, _ = run(
        "solve --speed 1.005 --digits 40 --engine mpmath --json -o", tmp_path / "w.json"
    )
    assert out["engine"] == stokes_ref.load(tmp_path / "w.json").engine == "mpmath"
    assert all(kind.startswith("mpmath") for kind in kinds) and kinds and mpmath.mp.prec == before
    for name in (
        "steepness",
        "trough",
        "crest_speed",
        "kinetic_energy",
        "potential_energy",
        "momentum",
    ):
        assert_last_digit(out[name], KNOWN["speed 1.005"][name])


@pytest.mark.parametrize(
    "options",
    [
        {"steepness": "0.02"},
        {"ka": "1e-30"},
        {"crest_speed": "0.999999"},
        {"height": 1, "length": 70},
        {"height": 1, "period": 7, "current": -1},
        pytest.param({"height": "0.05", "period": 2, "current": "-0.78"}, marks=pytest.mark.slow),
        pytest.param({"crest_speed": "0.45"}, marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_each_selector(options):
    wave, fast = solve(**options, digits=10, engine="mpmath"), solve(**options, digits=20)
    assert all(digits(getattr(wave, name), getattr(fast, name)) > 10 for name in SCALAR_KINDS)


def test_a_saved_wave_is_the_start(monkeypatch):
    monkeypatch.delattr(driver.continuation, "rough_wave")
    wave = solve(wave=solved(speed="1.051", digits=12), digits=20, engine="mpmath")
    assert wave.grid == "uniform"
    assert digits(wave.potential_energy, KNOWN["speed 1.051"]["potential_energy"]) > 20


def test_a_steep_wave_is_refused_on_the_uniform_grid_with_the_ways_round():
    with pytest.raises(InputError, match="start from a saved `wave`.*`grid` mapped"):
        solve(crest_speed="0.27", engine="mpmath", grid="uniform")
    with pytest.raises(InputError, match="deep water only"):
        solve(ka="0.1", depth=1, engine="mpmath")


def spoil(monkeypatch, module, name):
    sound = module.scalars

    def spoiled(*arguments):
        values = sound(*arguments)
        return {**values, name: values[name] * 1000001 / 1000000}

    monkeypatch.setattr(module, "scalars", spoiled)


@pytest.mark.parametrize("module", [driver, solution], ids=["mpmath", "gmpy2"])
@pytest.mark.parametrize("name", COMPUTED)
def test_a_spoiled_scalar_of_either_engine_is_caught_by_the_other(monkeypatch, module, name):
    spoil(monkeypatch, module, name)
    with pytest.raises(AccuracyError, match="recomputation"):
        solve(ka="0.001", digits=8, engine="mpmath")


@pytest.mark.parametrize("depth", [None, 1])
@pytest.mark.parametrize("name", ["kinetic_energy", "potential_energy", "momentum", "speed"])
def test_the_fast_engine_alone_catches_a_spoiled_integral(monkeypatch, name, depth):
    spoil(monkeypatch, solution, name)
    with pytest.raises(AccuracyError, match="identity"):
        solve(ka="0.05", depth=depth, digits=8)


def test_the_pole_table(run):
    _, out, _ = run("pade --speed 1.051 --digits 20 --engine mpmath --json")
    assert out["engine"] == "mpmath" and out["digits"] == 20
    wave = solved(speed="1.051", digits=40)
    table = pade(wave, 25, engine="mpmath")
    assert table.error < 1e-31  # the paper's table of 25 poles has 6e-32
    assert all(abs(table(u) - wave.z(u)) < 2 * table.max_error for u in ("0", "0.01", "1", "3"))


@pytest.mark.parametrize(
    "name", ["speed 1.005", "speed 1.051", pytest.param("speed 1.0929", marks=pytest.mark.slow)]
)
@pytest.mark.parametrize(
    ("method", "asked"),
    [
        ("spectrum", 12),
        ("density", 6),
        ("series", 30),
        pytest.param("spectrum", 25, marks=pytest.mark.slow),
        pytest.param("density", 16, marks=pytest.mark.slow),
    ],
)
def test_each_fit_grows_with_the_digits(name, method, asked):
    found = branch_point(solved(**PAPER_WAVES[name], digits=asked), method)
    assert asked == found.digits < digits(found.chi_c, KNOWN[name]["chi_c"])
    assert method != "spectrum" or asked / 2 < found.beta_digits < digits(found.beta, "0.5")


@pytest.mark.parametrize(
    "options",
    [
        {"ka": "1e-12"},
        {"ka": "0.3"},
        pytest.param({"crest_speed": "0.0085"}, marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_the_series_fit_does_not_use_the_continued_value(options, monkeypatch):
    wave = solve(**options, digits=12)
    true = branch_point(wave.at_digits(20)).v_c
    monkeypatch.delattr("stokes_ref.cut.continued.BernoulliPath")
    found = branch_point(wave, engine="mpmath")
    assert found.method == "series" and found.digits == 12 < digits(found.v_c, true)


@pytest.mark.slow
def test_the_series_fit_gives_all_digits_on_the_wave_where_a_term_gains_least():
    wave = solve(ka="0.23", digits=160)
    found = branch_point(wave, method="series")
    assert found.digits == 160 < digits(found.v_c, branch_point(wave.at_digits(165)).v_c) + 1


@pytest.mark.slow
def test_the_density_from_poles_prints_only_the_digits_that_it_has(run):
    chi, rho = zip(*KNOWN["speed 1.051"]["density"])
    _, out, _ = run("density --speed 1.051 --digits 8 --engine mpmath --json --chi 0.9", *chi)
    assert out["engine"] == "mpmath" and out["digits"] < 8
    for row, true in zip(out["density"], [density(solved(speed="1.051", digits=20), "0.9"), *rho]):
        assert_last_digit(row["rho"], true)
    assert len(out["density"][1]["rho"]) == len("0.12641576")
