"""Our refinements of sections 3.3 to 5, on planted cuts and on the paper's tables."""

from bisect import bisect
from functools import cache

import pytest
from paper.known import CHI_C, close, mp, numbers, printed, semicircle, semicircle_poles
from support import digits, solved

from stokes_ref import branch_series
from stokes_ref.engines import arithmetic
from stokes_ref.errors import InputError
from stokes_ref.paper.agh import Poles
from stokes_ref.paper.jump import cut_integral
from stokes_ref.paper.refinements import branch_point, density, jump, pade, spectrum, subtraction
from stokes_ref.sources import WaveSource


@cache
def source():
    """The wave of table 2."""
    return WaveSource(solved(speed="1.051", digits=20), "gmpy2")


@cache
def bernoulli():
    """Its series at the branch point, from Bernoulli's condition there."""
    return branch_series(solved(speed="1.051", digits=20), 5)


@pytest.fixture
def fast():
    """The same functions run on gmpy2's numbers, which the long fits take to save time."""
    with arithmetic("gmpy2", 40) as context:
        yield context


@pytest.mark.parametrize("spacing", [7, 90])
def test_the_fourier_coefficients_on_the_map_are_those_of_table_2(fast, spacing):
    sizes = spectrum.coefficients(fast, source()(40), spacing, 6)
    assert close(sizes, [printed("1.051").mode(spacing * j) for j in range(1, 7)], 29)


def test_the_tail_gives_back_its_branch_point_and_its_exponent():
    v_c, modes = mp.mpf("0.3"), list(range(40, 140, 10))

    def sizes(beta):
        return [7 * mp.exp(2 / mp.mpf(k) - k * v_c) / mp.mpf(k) ** (1 + beta) for k in modes]

    assert close(spectrum.fit_tail(mp, modes, sizes(0.5)), [v_c, 0.5], 28)
    assert close(spectrum.fit_tail(mp, modes, sizes(0.25))[1], 0.25, 28)


@pytest.mark.parametrize("wanted", [10, 30])
def test_the_poles_that_are_planned_give_the_digits(fast, wanted):
    table = pade.pade(fast, source(), pade.poles_for(source()(1), wanted))
    assert wanted - 2 < digits(table.largest, 0, 1) < wanted + 2


def test_a_short_table_from_the_map_knows_its_distance_from_table_2():
    table, true = pade.pade(mp, source(), 5), printed("1.051")
    zetas = [mp.tan(mp.pi * (j + 0.5) / 128) for j in range(64)]
    errors = [abs(table.poles.at(mp, zeta) - true.poles.at(mp, zeta)) for zeta in zetas]
    assert close(table.y0, true.y0, 15)
    assert digits(table.rms, mp.norm(errors) / 8) > 1  # its own measure takes fewer points
    assert digits(table.largest, max(errors)) > 1


def test_a_planted_pole_stands_still_and_those_of_the_cut_do_not(fast):
    wave, chi, gamma = source()(40), fast.mpf("0.06"), fast.mpf("1e-5")
    samples, chi_c = wave.samples(fast, 256), fast.mpf("0.1212")
    assert pade.true_poles(fast, wave, samples, chi_c, 20) == []
    for place in (chi, 30 * chi, (1 + fast.j) / 2):
        planted = samples.plus(lambda zeta, at=place: gamma / (zeta - fast.j * at))
        [pole] = pade.true_poles(fast, wave, planted, chi_c, 25)
        assert max(abs(pole.chi - place), abs(pole.gamma / gamma - 1)) < 1e-6


def test_a_pole_is_still_only_if_it_moves_far_less_than_its_distance_from_the_next(monkeypatch):
    chi = numbers("0.1 0.1001 0.2")
    fits = iter([Poles(chi, [3, 4, 5]), Poles([x + mp.mpf("1e-7") / 2 for x in chi], [3, 4, 5])])
    monkeypatch.setattr(pade, "agh", lambda *_, passes: next(fits))
    wave = source()(1)
    [pole] = pade.true_poles(mp, wave, wave.samples(mp, 64), CHI_C, 5)
    assert close(pole, numbers("0.2 5 5e-8"))


@pytest.mark.parametrize("chi", numbers("0.3001 0.4 0.6"))
def test_the_density_and_the_side_of_a_planted_cut(chi):
    poles, y0 = semicircle_poles(60), mp.mpf("-0.2")
    assert close(density.density(mp, poles, chi), semicircle(chi), 10)
    principal_value = mp.pi * (chi - (1 + CHI_C) / 2)
    side = mp.mpc(mp.pi * semicircle(chi), y0 - principal_value)
    assert close(jump.right_side(mp, y0, poles, chi), side, 10)


def test_there_is_no_density_below_the_branch_point():
    with pytest.raises(InputError, match="off the cut"):
        density.density(mp, semicircle_poles(60), CHI_C - mp.mpf("1e-6"))


def test_the_series_of_a_planted_density():
    b = mp.taylor(lambda x: mp.sqrt(1 - CHI_C - x), 0, 2)
    assert close(jump.b_from_density(mp, semicircle_poles(60), CHI_C, 3), b, 9)


def test_the_density_falls_to_zero_at_the_branch_point(fast):
    better, worse = (
        digits(fast.tanh(v_c / 2), bernoulli().chi_c)
        for v_c in branch_point.density_fit(fast, source(), 6)
    )
    assert better > worse > 6


def test_the_series_fit_gives_the_a_and_b_of_bernoullis_condition(fast):
    fit, true = branch_point.series_fit(fast, source(), 12, 5), bernoulli()
    assert min(fit.digits, fit.series_digits) > 12
    found = [fit.chi_c, fast.tanh(fit.v_c / 2), *fit.a, *fit.b]
    expected = [true.chi_c, true.chi_c, *true.a, *true.b]
    assert all(digits(a, b) > 13 for a, b in zip(found, expected, strict=True))


def subtracted(mp, sizes, planted=lambda zeta: 0):
    """χ_c, and the checks of a cut whose density has four terms, the last with b₇ = 1."""
    wave, chi_c, b = source()(1), mp.mpf("0.1212"), [mp.mpf(n) for n in (2, -3, 5, 1)]
    with mp.workdps(sizes.digits + wave.guard_digits):
        grid = wave.samples(mp, 4 * pade.node_count(sizes.poles))
        cut = grid._replace(f=[cut_integral(mp, chi_c, b, z) + planted(z) for z in grid.zeta])
        series = branch_point.SeriesFit(0, chi_c, [], b, mp.dps, mp.dps)
        return chi_c, subtraction.subtraction_check(mp, wave, cut, series, sizes)


def test_subtraction_leaves_the_derivatives_of_the_fourth_term_of_the_density(fast):
    chi_c, checks = subtracted(fast, subtraction.Plan(24, 4, 36))
    for (m, factor), check in zip(enumerate((3.5, 8.75, 13.125), 1), checks, strict=True):
        rho = [factor * (x - 1) ** m * (x - chi_c) ** (3.5 - m) for x in check.chi]
        assert close(check.rho, rho, 2)  # (4.8a) is of second order
        assert (check.order, check.spikes) == (m, [])
        assert check.error < 1e-25


@pytest.mark.slow
def test_subtraction_shows_a_planted_branch_point_as_a_spike_and_finds_its_own_trials(
    fast, monkeypatch
):
    at, densities = fast.mpf("0.25"), {}

    def noted(mp, start, b, zeta):
        densities[start] = b
        return cut_integral(mp, start, b, zeta)

    monkeypatch.setattr(subtraction, "cut_integral", noted)
    _, checks = subtracted(
        fast, subtraction.Plan(48, 8, 76), lambda zeta: cut_integral(fast, at, [1], zeta) / 1000
    )
    for check in checks:
        [spike] = check.spikes
        assert check.chi[spike - 2] < at < check.chi[spike + 2]
        assert any(close(check.sensitivity * 10**n, 1) for n in range(2, 7))
        assert all(densities[trial] == [1] for trial in check.trials)  # so that is their b₁
        low, middle, high = (bisect(check.chi, trial) for trial in check.trials)
        assert 0 < low < 5 < 20 < middle < 28 < 42 < high < 47  # of the 48 poles
