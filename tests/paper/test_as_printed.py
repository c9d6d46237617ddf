"""`--as-printed`: the paper's own procedures, held against the default engine."""

import pickle
from dataclasses import replace

import pytest
from gmpy2 import mpfr

from stokes_ref import branch_point, density, load_table, pade, singularities, solve
from stokes_ref.cut import as_printed, bernoulli
from stokes_ref.errors import AccuracyError, InputError
from stokes_ref.numerics.series import Series
from stokes_ref.paper import context
from tests.support import assert_last_digit, digits, solved

CONFIRMED = "gmpy2, confirmed on mpmath"
LOW = {"steepness": "0.05", "digits": 32}
COMMANDS = {
    "pade": pade,
    "branch-point": branch_point,
    "density --chi 0.7": lambda wave, **how: density(wave, "0.7", **how),
    "singularities": singularities,
}


@pytest.fixture
def printed(run, monkeypatch):
    """Run a command as printed, with Bernoulli's continuation out of reach."""

    def command(*words):
        with monkeypatch.context() as patch:
            patch.delattr(bernoulli.BernoulliPath, "branch_height")
            patch.setattr(bernoulli.BernoulliPath, "__init__", None)
            status, out, err = run(*words, "--as-printed --json")
        assert status == 0, err
        assert (out["engine"], out["as_printed"]) == ("mpmath", True)
        return out

    return command


@pytest.mark.slow
@pytest.mark.parametrize(("method", "claimed"), [("spectrum", 4), ("density", 4), ("series", 10)])
def test_the_three_fits_give_the_digits_that_the_paper_claims(printed, method, claimed):
    out = printed("branch-point --steepness 0.1255 --digits 32 --method", method)
    true = branch_point(solved(steepness="0.1255", digits=32))
    assert claimed <= out["digits"] < 13 and out["method"] == method
    assert_last_digit(out["chi_c"], true.chi_c)
    assert_last_digit(out["v_c"], true.v_c)


def test_only_digits_that_round_as_the_reference_does_are_counted():
    value, true = mpfr("0.123449"), mpfr("0.123451")
    assert as_printed.right_digits([(value, true)], 15) == 5
    assert as_printed.right_digits([(value, true)], 5) == 3  # 0.1234 is not 0.1235
    assert as_printed.right_digits([(value, value), (2 * value, true)], 15) == 0


@pytest.mark.slow
def test_the_density_has_few_digits_and_all_are_right(printed):
    out = printed("density --steepness 0.05 --digits 32 --chi 0.45 0.6 0.9")
    for row in out["density"]:
        assert_last_digit(row["rho"], density(solved(**LOW), row["chi"]))
    assert 1 <= out["digits"] <= 3 and out["wave_source"] == CONFIRMED


@pytest.mark.parametrize(
    "wave",
    [LOW, {"steepness": "0.0001", "digits": 40}, {"height": "2", "period": "6", "digits": 16}],
)
def test_the_table_is_as_good_as_it_says_and_nearly_reaches_the_rounding(wave):
    table, finer = pade(solved(**wave), as_printed=True), solved(**wave).at_digits(60)
    true = pade(finer)
    assert table.digits >= wave["digits"] - 6
    for u in ("0", "0.013", "0.3", "1", "3"):
        assert abs(true(u) - table(u)) < 1.5 * table.max_error
    assert pickle.loads(pickle.dumps(table)).as_dict() == table.as_dict()


def test_a_table_of_given_size_is_saved(printed, tmp_path):
    out = printed("pade --steepness 0.05 --digits 20 --poles 5 -o", tmp_path / "five.dat")
    assert out["poles"] == len(load_table(tmp_path / "five.dat").chi) == 5


def test_a_wave_of_mpmath_is_used_as_it_is(monkeypatch):
    wave = solve(steepness="0.01", digits=16, engine="mpmath")
    monkeypatch.setattr("stokes_ref.wave.wave.solve_selection", None)
    assert pade(wave, as_printed=True).wave_source == "mpmath"


def spoiled(wave):
    y = wave.state.y
    terms = [term + (k == 3) * (1 << y.bits) // 10**24 for k, term in enumerate(y.terms)]
    state = replace(wave.state, y=Series(terms, y.bits))
    return replace(wave, solution=replace(wave.solution, state=state))


@pytest.mark.parametrize("command", COMMANDS.values(), ids=COMMANDS)
def test_a_spoiled_wave_is_caught(command):
    with pytest.raises(AccuracyError, match="confirms 2[0-9] digits"):
        command(spoiled(solved(**LOW)), as_printed=True)


def test_newtons_method_corrects_a_spoiled_guess_on_the_grid():
    mp, wave = context(32), solved(**LOW)
    assert digits(as_printed.on_the_grid(mp, spoiled(wave)).steepness, "0.05") > 30


@pytest.mark.slow
@pytest.mark.parametrize(
    ("plant", "kind", "real", "imag"),
    [
        ("--plant-branch 0.65 0.01", "branch point", 0, 0.65),
        ("--plant-branch 0.65 -0.1", "branch point", 0, 0.65),
        ("--plant-pole 0.5 0.75 1e-6", "pole", 0.5, 0.75),
    ],
)
def test_a_planted_singularity_is_found(printed, plant, kind, real, imag):
    [found] = printed("singularities --steepness 0.05 --digits 44", plant)["found"]
    assert (found["kind"], float(found["real"])) == (kind, real)
    assert abs(float(found["imag"]) - imag) <= float(found["error"]) <= 0.2


@pytest.mark.slow
def test_a_clear_check_sees_a_branch_point_of_its_sensitivity():
    wave = solved(steepness="0.05", digits=44)
    search = singularities(wave, as_printed=True)
    check = search.derivative_checks[1]
    assert not search.found and search.sensitivity and check.verdict == "clear"
    between = (check.trials[0] + check.trials[1]) / 2, check.sensitivity
    planted = singularities(wave, plant_branch=list(map(str, between)), as_printed=True)
    assert planted.derivative_checks[1].verdict == "spikes"


@pytest.mark.slow
def test_a_check_with_too_few_poles_is_inconclusive():
    search = singularities(solved(steepness="0.03", digits=32), as_printed=True)
    assert {check.verdict for check in search.derivative_checks} == {"inconclusive"}
    assert not search.found and search.sensitivity is None


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("options", "remedy"),
    [
        ("--steepness 0.05 --engine gmpy2", "leave out --engine"),
        ("--steepness 0.141 --digits 32", "; leave out --as-printed"),
        ("--steepness 0.135", "ask for at most"),
        ("--steepness 0.05 --digits 5", "digits"),
        ("--steepness 0.05 --depth 1", "deep"),
    ],
)
def test_what_cannot_run_is_refused_with_the_remedy(run, command, options, remedy):
    if (command, remedy) == ("singularities", "ask for at most"):
        options = "--steepness 0.1"
    status, _, err = run(command, options, "--as-printed")
    assert status == 2 and remedy in err


def test_a_spectrum_with_no_middle_is_refused():
    with pytest.raises(InputError, match="only 5 modes"):
        branch_point(solved(steepness="1e-8", digits=32), as_printed=True)


def test_more_poles_than_the_digits_support_are_refused():
    with pytest.raises(InputError, match="support only"):
        pade(solved(**LOW), 40, as_printed=True)
