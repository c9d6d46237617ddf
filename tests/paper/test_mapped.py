"""The mpmath engine on the slit map, and the cut with nothing resting on the fast engine."""

import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest
from support import INDEPENDENT, digits, solved

import stokes_ref
from stokes_ref import (
    AccuracyError,
    ConvergenceError,
    branch_point,
    density,
    pade,
    singularities,
    solve,
)
from stokes_ref.numerics.series import Series
from stokes_ref.paper import conditions, context
from stokes_ref.paper.refinements import mapped_continuation
from stokes_ref.sources import WaveSource
from stokes_ref.wave.units import SCALAR_KINDS

KNOWN = INDEPENDENT["waves"]
SLOW = pytest.mark.slow
COMMANDS = {
    "pade": pade,
    "branch-point": branch_point,
    "density": lambda wave, engine: density(wave, "0.5", engine),
    "singularities": singularities,
}
FROM_NOTHING = """
import sys
sys.modules["gmpy2"] = sys.modules["stokes_ref.solver"] = None  # any use of either raises
from fractions import Fraction
from stokes_ref.paper import conditions, context
from stokes_ref.paper.refinements import branch_point, density, mapped_continuation, pade, search

mp = context(40)
source = mapped_continuation.source(mp, conditions.by_speed(mp, Fraction("1.051")))
table = pade.pade(mp, source, 40)
print(table.largest, density.density(mp, table.poles, mp.mpf(sys.argv[1])))
print(branch_point.series_fit(mp, source, 20).chi_c)
checks = search.search(mp, source, 30, seek_poles=False).checks
print(sum(bool(check.sensitivity and not check.spikes) for check in checks))
"""


@pytest.fixture
def no_bernoulli(monkeypatch):
    monkeypatch.delattr("stokes_ref.cut.continued.BernoulliPath")


@SLOW
def test_the_paper_gets_from_nothing_to_the_subtraction_check_without_the_fast_engine():
    chi, true = KNOWN["speed 1.051"]["density"][0]
    done = subprocess.run([sys.executable, "-c", FROM_NOTHING, chi], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    error, rho, chi_c, clear = done.stdout.split()
    assert float(error) < 1e-45 and digits(rho, true) > 6 and clear == "3"
    assert digits(chi_c, KNOWN["speed 1.051"]["chi_c"]) > 20


@pytest.mark.parametrize(
    "options",
    [
        {"speed": "1.051"},
        {"ka": "1e-30"},
        {"height": 1, "period": 7, "current": -1},
        pytest.param({"steepness": "0.1", "method": "newton-cr"}, marks=SLOW),
        pytest.param({"height": "0.05", "period": 2, "current": "-0.78"}, marks=SLOW),
        pytest.param({"speed": "1.09295138", "branch": 2}, marks=SLOW),
    ],
    ids=str,
)
def test_each_selector_on_the_map(options, tmp_path):
    solve(**options, digits=12, engine="mpmath", grid="mapped").save(tmp_path / "w.json")
    wave = stokes_ref.load(tmp_path / "w.json")
    fast = solve(wave=wave, digits=25)
    assert (wave.engine, wave.grid, fast.engine) == ("mpmath", "mapped", "gmpy2")
    assert all(digits(getattr(wave, name), getattr(fast, name)) > 12 for name in SCALAR_KINDS)


@SLOW
def test_a_wave_too_steep_for_the_uniform_grid_takes_the_map():
    wave = solve(wave=solved(crest_speed="0.05", digits=8), digits=8, engine="mpmath")
    assert (wave.engine, wave.grid) == ("mpmath", "mapped")


@SLOW
def test_continuation_finds_no_wave_above_the_greatest_speed():
    mp = context()
    with pytest.raises(ConvergenceError, match="no such wave"):
        mapped_continuation.rough_wave(mp, conditions.by_speed(mp, Fraction("1.1")))


@pytest.mark.parametrize("grid", ["mapped", "uniform"])
def test_a_wave_from_mpmath_is_used_with_no_fast_solver(grid, monkeypatch, no_bernoulli):
    true, wave = (
        solved(speed="1.005", digits=30),
        solve(speed="1.005", digits=15, engine="mpmath", grid=grid),
    )
    monkeypatch.delattr("stokes_ref.wave.wave.solve_mapped")
    table = pade(wave, engine="mpmath")
    assert table.wave_source == "mpmath" and abs(table(1 - 1j) - true.z(1 - 1j)) < 1e-15


@pytest.mark.parametrize(
    "command",
    [
        "pade --digits 12",
        "branch-point --digits 8",
        pytest.param("density --chi 0.5 --digits 4", marks=SLOW),
        pytest.param("singularities --plant-branch 0.5 1e-3 --digits 30", marks=SLOW),
    ],
)
def test_each_command_says_where_its_wave_came_from(run, command, request):
    assert run(f"{command} --speed 1.051 --json")[1]["wave_source"] == "gmpy2"
    request.getfixturevalue("no_bernoulli")
    out = run(f"{command} --speed 1.051 --json --engine mpmath")[1]
    assert out["wave_source"] == "gmpy2, confirmed on mpmath"


@SLOW
@pytest.mark.parametrize(("command", "mode"), list(zip(COMMANDS, (0, 1, 40, -1))))
def test_a_coefficient_spoiled_at_its_150th_digit_is_caught(command, mode):
    wave = solved(speed="1.051", digits=200)
    y = wave.state.y
    terms = list(y.terms)
    terms[mode] += (1 << y.bits) // 10**150
    state = replace(wave.state, y=Series(terms, y.bits))
    with pytest.raises(AccuracyError, match="confirms 149 digits"):
        COMMANDS[command](
            replace(wave, solution=replace(wave.solution, state=state)), engine="mpmath"
        )


@SLOW
def test_a_wave_that_its_speed_hardly_fixes_is_told_from_its_neighbour():
    """The speed is within 1e-40 of the greatest, so the two waves share it to over 30 digits."""
    wave = solve(speed=str(stokes_ref.extrema("speed", 1, 50)[0].speed)[:42], digits=25)
    assert WaveSource(wave, "mpmath").name == "gmpy2, confirmed on mpmath"
    other = solve(ka=str(wave.ka + wave.ka / 10**17), digits=60).state
    with pytest.raises(AccuracyError, match="confirms"):
        WaveSource(replace(wave, solution=replace(wave.solution, state=other)), "mpmath")


def test_another_wave_is_caught_by_the_selector():
    other = solved(ka="0.2000000001", digits=20).solution
    with pytest.raises(AccuracyError, match="confirms"):
        pade(replace(solved(ka="0.2", digits=20), solution=other), engine="mpmath")
