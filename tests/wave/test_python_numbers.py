"""In Python too, no digit that is printed is wrong."""

import copy
import json
import operator
import pickle
import warnings

import gmpy2
import mpmath
import pytest
from released import record
from support import DATA, assert_last_digit, mp, solved

import stokes_ref
from stokes_ref.numerics.mpnumbers import from_mp, to_mp

OPERATORS = [operator.add, operator.sub, operator.mul, operator.truediv, operator.pow]


@pytest.fixture(scope="module")
def steepness():
    return solved(steepness="0.1", digits=40).steepness


@pytest.mark.parametrize("combine", OPERATORS)
@pytest.mark.parametrize("name", ["pi", "e", "degree"])
def test_a_constant_is_taken_at_the_results_digits(steepness, combine, name):
    for left, true in ((steepness, mp.mpf(1) / 10), (3 * steepness, mp.mpf(3) / 10)):
        result = combine(left, getattr(mpmath, name))
        assert result.context.dps == 40
        assert abs(mp.mpf(result) / combine(true, getattr(mp, name)) - 1) < 1e-40


@pytest.mark.parametrize("combine", OPERATORS)
def test_a_coarser_operand_leaves_only_its_own_digits(steepness, combine):
    coarse, fine = (solved(ka="0.1", digits=d).speed for d in (10, 40))
    for other, true in ((mpmath.sqrt(2), mp.sqrt(2)), (2 * mpmath.pi, 2 * mp.pi), (coarse, fine)):
        assert_last_digit(str(combine(steepness, other)), combine(mp.mpf(1) / 10, true))


def test_an_exact_or_small_operand_costs_no_digits(steepness):
    with mpmath.workdps(60):
        root = mpmath.sqrt(2)
    for other in (mpmath.mpf(3), mpmath.mpf("0.375"), mpmath.mpf(10) ** 20, root, mpmath.eps, 7):
        assert (steepness * other).context.dps == 40
    assert (steepness + mpmath.mpf("1e-30")).context.dps == 40
    assert steepness * mpmath.eps == steepness / 2**52


def test_a_complex_result_is_as_careful():
    z = solved(steepness="0.1", digits=40).z(1 - 1j)
    assert abs(mp.mpc(z * mpmath.pi) - mp.mpc(z) * mp.pi) < 1e-39
    assert (z * mpmath.expj(1)).context.dps == 15


@pytest.mark.parametrize("tenth", [mpmath.mpf("0.1"), gmpy2.mpfr("0.1"), mp.mpf(0.1)])
def test_a_rounded_selector_is_accepted_with_a_warning(tenth, tmp_path):
    with pytest.warns(UserWarning, match="about 15 digits") as caught:
        wave = stokes_ref.solve(steepness=tenth, digits=30)
    assert (
        str(wave.steepness).startswith("0.10000000000000000555") and caught[0].filename == __file__
    )
    with pytest.warns(UserWarning, match="`gravity`"):
        stokes_ref.gold(tmp_path / "g.csv", height=1, length=90, gravity=tenth, digits=20, points=4)
    with pytest.warns(UserWarning, match="`ka`"):
        stokes_ref.sweep(tmp_path, ka=[tenth], digits=20, jobs=1)


def test_a_selector_with_digits_enough_gets_no_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for value, count in (
            (mpmath.mpf("0.125"), 30),
            (mpmath.mpf("0.1"), 12),
            (mp.mpf("0.1"), 30),
        ):
            assert stokes_ref.solve(steepness=value, digits=count).digits == count


def hostile_context():
    traps = {
        f"trap_{n}": True
        for n in ["underflow", "overflow", "inexact", "invalid", "erange", "divzero"]
    }
    return gmpy2.context(
        precision=5, round=gmpy2.RoundUp, emin=-8, emax=8, subnormalize=True, **traps
    )


@pytest.mark.slow
def test_the_callers_gmpy2_context_changes_no_result():
    pytest.importorskip("sympy")
    with hostile_context():
        results = {name: record.shown(result) for name, result in record.results().items()}
    assert results == {name: record.shown(result) for name, result in record.results().items()}
    released = json.loads((DATA / "released-v1.json").read_text())["results"]
    for name in ("report", "table-report"):  # their wording may change, and their scores may not
        now, then = results.pop(name), released.pop(name)
        assert set(then) <= set(now)
        assert all(now[key] == then[key] for key in ("verdict", "digits", "wave", "max_error"))
    del results["evidence"], released["evidence"]  # it depends on the solver's route
    for name in ("wave", "sized-wave", "uniform-wave", "limit", "extremum", "branch-point"):
        assert set(results[name].pop("evidence", ())) == set(released[name].pop("evidence", ()))
    for name in ("branch-point", "pole-table", "search"):  # a key that was added
        assert results[name].pop("wave_source") == "gmpy2"
    for search in (results["search"], released["search"]):  # its checks take more poles now
        assert not any(check["spikes"] for check in search.pop("derivative_checks"))
    modes = solved(ka="0.01", digits=12).fourier_coefficients(8, "u")
    trough = 1 + sum((-1) ** k * k * a for k, a in enumerate(modes))
    now, then = (mp.mpf(both["motion"].pop("x_u")[0]) for both in (results, released))
    assert abs(now - trough) < 1e-8 < abs(then - trough)  # the release lost the highest mode
    assert {name for name in results if results[name] != released[name]} == set()


def test_the_callers_gmpy2_context_changes_no_method(tmp_path):
    def use():
        wave = pickle.loads(pickle.dumps(stokes_ref.solve(height=800, period=90, digits=20)))
        table = stokes_ref.pade(wave, 8)
        table.save(tmp_path / "t.dat")
        stokes_ref.gold(tmp_path / "g.json", wave=wave, type="binary32", points=4)
        report = stokes_ref.testing.assert_surface(
            [0, 900], wave.elevation([0, 900]), wave=wave, digits=9
        )
        return [
            *(repr(wave), wave.length, wave.fourier_coefficients(3), wave.z(1 - 1j)),
            *(getattr(wave, name)(1e5, -900) for name in ("acceleration", "pressure", "potential")),
            *(table(1), table.rho, table.sum_over_cuts(1), table.periodic_cuts(), table.z_tilde(1)),
            *(stokes_ref.load_table(tmp_path / "t.dat"), (tmp_path / "g.json").read_text()),
            *(str(report), report.column_digits, wave.speed * mpmath.sqrt(2)),
            stokes_ref.density(wave, "0.9"),
            stokes_ref.cut_integral("0.1", [1], 2, digits=9),
            stokes_ref.uniform.hilbert([1, 2, 3, 5], 9),
        ]

    with hostile_context():
        hostile = use()
        assert gmpy2.get_context().precision == 5 and not gmpy2.get_context().inexact
    assert hostile == use()


@pytest.mark.parametrize(
    "copied", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_results_that_are_not_finite_survive_a_copy(copied):
    wave = solved(steepness="0.1", digits=40)
    deep, i = wave.depth, wave.z(-1j) / wave.z(-1j).imag
    reals = [deep, wave.volume_flux, -deep, deep - deep, 1 / deep]
    assert [str(float(copied(x))) for x in reals] == ["inf", "inf", "-inf", "nan", "0.0"]
    assert str(complex(copied(i - deep))) == "(-inf+1j)"
    assert str(complex(copied(deep.context.mpc(deep - deep, deep)))) == "(nan+infj)"
    assert isinstance(copied(deep), mpmath.mpf) and copied(deep).context.dps == 40


@pytest.mark.parametrize("text", ["inf", "-inf", "nan"])
def test_numbers_that_are_not_finite_cross_to_gmpy2_and_back(text):
    assert str(from_mp(mp.mpf(text))) == str(float(to_mp(gmpy2.mpfr(text), 20))) == text
