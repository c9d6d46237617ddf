"""The paper's own fits of sections 3.3 to 5.4, on planted spectra, poles and cuts."""

from functools import cache

import pytest
from paper.known import (
    CHI_C,
    Printed,
    close,
    mp,
    numbers,
    semicircle_cut,
    semicircle_poles,
    trapezoids,
)

from stokes_ref.engines import arithmetic
from stokes_ref.paper import branch_point, density, jump, pade, spectrum, subtraction
from stokes_ref.paper.agh import Poles
from stokes_ref.paper.progressive_waves import GridWave
from stokes_ref.paper.samples import Samples, grid_samples

Y0 = mp.mpf("-0.2")
CHI = numbers("0.32 0.37 0.45 0.52 0.61 0.7 0.8 0.93")


def on_grid(poles, points):
    """The cosine series of a sum of poles."""
    return GridWave(1, [Printed(1, 0, Y0, poles).mode(k) for k in range(points // 2)])


@cache
def semicircle_wave():
    return on_grid(semicircle_poles(40), 256)


def test_four_terms_in_the_middle_of_the_spectrum_give_its_branch_point():
    v_c, c = mp.mpf("0.3"), numbers("2 -3 5 7")

    def size(k):  # (3.4), but only in the middle quarter
        terms = mp.fsum(c_n * mp.mpf(k) ** (-1.5 - n) for n, c_n in enumerate(c))
        return terms * mp.exp(-k * v_c) if 24 <= k <= 40 else mp.mpf(10) ** -(k // 2)

    wave = GridWave(1, [0, *map(size, range(1, 65)), *[mp.mpf("1e-42")] * 63])
    assert spectrum.highest_mode(mp, wave) == 64  # the rest is rounding
    assert close(spectrum.middle_fit(mp, wave), v_c, 15)


def test_one_term_gives_the_branch_point_of_the_plain_tail_3_3():
    sizes = [mp.exp(-k * mp.mpf("0.3")) / mp.mpf(k) ** 1.5 for k in range(1, 32)]
    assert close(spectrum.middle_fit(mp, GridWave(1, [0, *sizes]), 1), mp.mpf("0.3"))


def test_the_density_is_extrapolated_to_its_zero_by_a_cubic_through_the_lowest_poles():
    rho = {CHI_C + r**2 - r**4 + 2 * r**6: r for r in numbers("0.1 0.2 0.3 0.4 0.5")}
    poles = trapezoids(lambda chi: rho.get(chi, 9), [*rho, *CHI[-2:]])
    assert close(branch_point.extrapolated_end(poles), CHI_C)


def test_the_fit_at_the_crest_nears_the_series_of_a_planted_cut():
    # In τ² = χ_c + iζ the semicircle's cut is iπ(τ² + L/2 − τ√(L + τ²)), with L = 1 − χ_c.
    length = 1 - CHI_C
    true = mp.taylor(
        lambda t: Y0 + mp.pi * (t * t + length / 2 - t * mp.sqrt(length + t * t)), 0, 1
    )
    rough, fewer = branch_point.crest_fit(mp, semicircle_wave(), 10)
    chi_c, a = branch_point.crest_fit(mp, semicircle_wave())
    assert len(a) == 20
    # The error is that of cutting the series off, so ten more terms take most of it away.
    for better, worse, exact in zip([chi_c, *a], [rough, *fewer], [CHI_C, *true]):
        assert abs(better - exact) < abs(worse - exact) / 30 < 0.01


def test_the_fit_at_the_crest_has_the_least_squares_on_both_sides_of_it():
    chi_c, a = branch_point.crest_fit(mp, semicircle_wave(), 5, 9)
    zetas = [mp.tan(mp.pi * j / 256) for j in range(-4, 5)]
    misses = [branch_point.series(mp, chi_c, a, z) - 1j * Y0 - semicircle_cut(z) for z in zetas]
    for j in range(-1, 5):  # the derivatives of the series by χ_c and by the a_j span these
        column = [1j * (chi_c + 1j * z) ** (j / 2) for z in zetas]
        assert close(mp.fdot(misses, column, conjugate=True).real / mp.norm(misses), 0, 9)


def test_agh_on_the_grid_recovers_planted_poles_and_measures_its_error_between_the_nodes():
    poles = Poles(numbers("0.6 0.7 0.9"), numbers("0.01 0.03 0.02"))
    wave = on_grid(poles, 128)
    table = pade.grid_table(mp, wave, 3)
    assert close(
        [table.y0, *table.poles.chi, *table.poles.gamma], [Y0, *poles.chi, *poles.gamma], 28
    )
    table = pade.grid_table(mp, wave, 2)
    zetas = [mp.tan(mp.pi * (j + 0.5) / 128) for j in range(-64, 64)]
    errors = [abs(table.poles.at(mp, zeta) - poles.at(mp, zeta)) for zeta in zetas]
    assert close([table.rms, table.largest], [mp.norm(errors) / mp.sqrt(128), max(errors)])


def test_the_nodes_of_a_table_are_the_grids_own_points():
    wave = on_grid(semicircle_poles(8), 16)
    start = pade.chi_of(mp, spectrum.middle_fit(mp, wave, 1))
    own = pade.grid_poles(mp, grid_samples(mp, wave), start, 2)
    assert close(pade.grid_table(mp, wave, 2).poles.chi, own.chi, 30)


@pytest.mark.parametrize(("chi", "first"), [("0.33", 0), ("0.55", 2), ("0.9", 4)])
def test_the_square_of_the_density_is_a_cubic_through_the_nearest_poles(chi, first):
    chi, poles = mp.mpf(chi), trapezoids(lambda x: mp.sqrt(mp.sin(x - CHI_C)), CHI)
    near = list(zip(CHI, density.density_at_poles(mp, poles)))[first : first + 4]
    cubic = mp.fsum(
        r * r * mp.fprod((chi - y) / (x - y) for y, _ in near if y != x) for x, r in near
    )
    assert close(density.interpolated_density(mp, poles, chi) ** 2, cubic)


def test_the_third_column_of_a_table_is_exact_for_the_square_root_law():
    chi, gamma = trapezoids(lambda x: mp.sqrt(x - CHI_C), [*CHI, mp.mpf(1)])
    poles = Poles(chi[:-1], gamma[:-1])
    assert close(density.density_at_poles(mp, poles), [mp.sqrt(x - CHI_C) for x in CHI])
    assert density.interpolated_density(mp, poles, CHI_C / 2) == 0


def test_a_table_of_one_pole_is_the_midpoint_rule():
    one = Poles([(1 + CHI_C) / 2], [7 * (1 - CHI_C)])
    assert close(density.density_at_poles(mp, one), [7])


def test_the_three_b_are_fitted_to_the_lowest_six_values_of_the_density():
    nodes = [*CHI, mp.mpf("0.97")]
    powers = mp.matrix([[(chi - CHI_C) ** (n + 0.5) for n in range(3)] for chi in nodes[1:7]])
    best, _ = mp.qr_solve(powers, [mp.exp(chi) for chi in nodes[1:7]])
    assert close(subtraction.fitted_b(mp, trapezoids(mp.exp, nodes), CHI_C), list(best), 33)


def test_the_derivatives_on_the_grid_are_those_of_a_planted_pole():
    samples = grid_samples(mp, on_grid(Poles([mp.mpf("0.9")], [1]), 64))
    for m, factor in ((1, -1j), (2, -2), (3, 6j)):
        true = [factor / (zeta - 1j * mp.mpf("0.9")) ** (m + 1) for zeta in samples.zeta]
        assert close(subtraction.grid_derivative(mp, samples, m).f, true, 32)


def test_a_true_pole_lies_off_the_cut_and_moves_far_less_than_its_distance_from_the_next():
    chi = [*numbers("0.1 0.1001 0.2 0.5"), mp.mpc(0.6, 0.5), mp.mpf("1.5")]
    more, fewer = Poles(chi, range(6)), Poles([x + mp.mpf("5e-8") for x in chi], range(6))
    found = pade.still_poles(more, fewer, CHI_C)
    assert [(x, gamma) for x, gamma, _ in found] == [(chi[n], n) for n in (2, 4, 5)]
    assert close([move for *_, move in found], numbers("5e-8") * 3)


@pytest.mark.slow
def test_subtraction_leaves_the_derivative_of_the_density_and_shows_a_planted_branch_point():
    with arithmetic("gmpy2", 70) as fast:
        chi_c, at, b = fast.mpf("0.6"), fast.mpf("0.8"), [2, -3, 5, 100]
        zeta = [fast.tan(fast.pi * j / 256) for j in range(128)]
        f = [
            jump.cut_integral(fast, chi_c, b, z) + jump.cut_integral(fast, at, [1], z) / 100
            for z in zeta
        ]
        samples = Samples(zeta, f, [fast.mpf(1)] * 128)
        checks = subtraction.grid_check(fast, samples, pade.grid_poles(fast, samples, chi_c, 28))
        assert [check.order for check in checks] == [1, 2, 3]
        [spike], third = checks[2].spikes, checks[2]
        assert third.chi[spike - 1] < at < third.chi[spike + 2]
        # Far from both branch points, the third derivative is mostly that of the term in b₇.
        assert abs(third.rho[-1] / (1312.5 * fast.sqrt(third.chi[-1] - chi_c)) - 1) < 0.05
