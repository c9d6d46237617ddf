"""Sections 4 and 5 and appendices B and C, on planted poles and cuts and on the paper's tables."""

import pytest
from paper.known import (
    CHI_C,
    close,
    mp,
    numbers,
    printed,
    semicircle,
    semicircle_cut,
    semicircle_poles,
    trapezoids,
)

from stokes_ref.paper import agh, branch_point, density, jump, pade
from stokes_ref.paper.agh import Poles
from stokes_ref.paper.samples import Samples

CHI, B = numbers("0.32 0.37 0.45 0.61 0.8 0.93"), numbers("0.7 -1.3 2.1")
Y0, ZETA = mp.mpf("-0.2"), mp.mpc("0.7", "-0.1")


def root_law(chi):
    return B[0] * mp.sqrt(chi - CHI_C)


def test_zeta_takes_the_period_to_the_real_line_and_the_cut_to_a_segment():
    assert close(pade.zeta_of(mp, 2 * mp.pi / 3), mp.sqrt(3))
    assert close(pade.zeta_of(mp, 1j * mp.log(4)), 3j / mp.mpf(5))
    assert close(pade.chi_of(mp, mp.log(4)), 3 / mp.mpf(5))
    assert close(pade.v_of(mp, 3 / mp.mpf(5)), mp.log(4))


def test_the_sum_of_poles_is_a_quadrature_of_the_cut_and_so_are_its_derivatives():
    poles = semicircle_poles(24)
    assert close(poles.at(mp, ZETA), semicircle_cut(ZETA))
    assert close(pade.z_tilde(mp, Y0, poles, ZETA), 1j * Y0 + semicircle_cut(ZETA))
    for m in (1, 2, 3):
        assert close(pade.z_tilde(mp, Y0, poles, ZETA, m), mp.diff(semicircle_cut, ZETA, m), 30)


@pytest.mark.parametrize("speed", ["1.005", "1.051", "1.0929"])
def test_a_table_gives_the_printed_height_and_meets_bernoullis_condition(speed):
    c, steepness, y0, poles = printed(speed)

    def z(w):
        return pade.z_pade(mp, y0, poles, w)

    assert close(z(mp.pi) - z(mp.mpf(0)), mp.pi - 2j * mp.pi * steepness, 26)
    assert close(c * c / abs(mp.diff(z, 1)) ** 2 + 2 * z(mp.mpf(1)).imag, c * c, 26)


def test_the_density_undoes_the_trapezoidal_rule():
    poles = trapezoids(mp.exp, CHI)
    assert close(density.inner_density(poles), [mp.exp(chi) for chi in CHI[1:-1]])
    assert close(density.end_density(poles), [mp.exp(CHI[0]), mp.exp(CHI[-1])])


def test_the_last_density_undoes_a_rule_that_runs_on_to_the_end_of_the_cut():
    chi, gamma = trapezoids(mp.exp, [*CHI, mp.mpf(1)])
    assert close(density.last_density(Poles(chi[:-1], gamma[:-1])), mp.exp(CHI[-1]))


@pytest.mark.parametrize("count", [4, 6])
def test_the_square_root_law_is_found_from_the_second_and_third_poles_alone(count):
    poles = trapezoids(lambda chi: root_law(chi) if chi in CHI[1:3] else 5, CHI[:count])
    assert close(density.square_root_law(poles), [B[0] ** 2, CHI_C])
    assert close(density.first_density(mp, poles), root_law(CHI[0]))


def test_the_plain_first_density_stands_where_the_law_has_no_value():
    for poles in (trapezoids(mp.exp, CHI[:3]), trapezoids(lambda chi: mp.exp(9 * chi), CHI)):
        assert close(density.first_density(mp, poles), 2 * poles.gamma[0] / (CHI[1] - CHI[0]))


def test_the_series_at_the_branch_point_has_the_printed_phases():
    a = numbers("0.4 -1.1 0.6 2.3 -0.9")
    terms = (
        1j * mp.expjpi(j / 4) * a_j * (ZETA - 1j * CHI_C) ** (j / 2) for j, a_j in enumerate(a)
    )
    assert close(branch_point.series(mp, CHI_C, a, ZETA), mp.fsum(terms))


def test_the_cuts_in_w_carry_the_density_of_the_cut_in_zeta():
    def integrand(v):  # ρ̃(v) by (5.6), times a function that vanishes at infinity as dχ/dv does
        return semicircle(mp.tanh(v / 2)) * mp.exp(-v)

    rule = jump.periodic_cuts(mp, semicircle_poles(12))
    with mp.workdps(20):
        integral = mp.quad(integrand, [2 * mp.atanh(CHI_C), 5, 40])
    assert close(mp.fsum(weight * mp.exp(-v) for v, weight in rule), integral, 15)


def test_the_sum_over_the_periodic_cuts_is_the_integral_over_one_cut_in_zeta():
    w, poles = 2 * mp.atan(ZETA), semicircle_poles(24)
    assert close(jump.sum_over_cuts(mp, Y0, poles, w), 1j * Y0 + semicircle_cut(ZETA))


def test_the_density_series_is_in_half_powers():
    x = mp.mpf("0.09")
    value = mp.fdot(B, numbers("0.3 0.027 0.00243"))
    assert close(jump.density_series(mp, CHI_C, B, CHI_C + x), value)


def test_the_cut_integral_is_the_printed_5_10_and_so_are_its_derivatives():
    def f(zeta, x=CHI_C):
        root, tau = mp.sqrt(1 - x), mp.sqrt(x + 1j * zeta)
        angle = 2j * mp.atan(root / tau)
        fifth = 3j - 11j * x + 23j * x**2 + 5 * zeta - 35 * x * zeta - 15j * zeta**2
        return (
            B[0] * (2j * root - tau * angle)
            + B[1] * (2 * root * (1j - 4j * x + 3 * zeta) / 3 + tau**3 * angle)
            + B[2] * (2 * root * fifth / 15 - tau**5 * angle)
        )

    assert close(jump.cut_integral(mp, CHI_C, B, ZETA), f(ZETA))
    for m in (1, 2, 3):
        assert close(jump.cut_integral(mp, CHI_C, B, ZETA, m), mp.diff(f, ZETA, m))


def test_the_cut_integral_keeps_its_digits_far_away_where_it_is_the_mass_over_zeta():
    far, mass = (
        mp.mpf("1e37"),
        mp.fsum(b * (1 - CHI_C) ** (n + 1.5) / (n + 1.5) for n, b in enumerate(B)),
    )
    assert close(far * jump.cut_integral(mp, CHI_C, B, far), mass)


def test_the_odd_terms_at_the_branch_point_give_the_density_with_a_pi_that_5_11_lacks():
    # In τ² = χ_c + iζ the semicircle's cut is iπ(τ² + L/2 − τ√(L + τ²)), with L = 1 − χ_c.
    length = 1 - CHI_C
    a = mp.taylor(lambda t: mp.pi * (t * t + length / 2 - t * mp.sqrt(length + t * t)), 0, 7)
    zeta = 1j * CHI_C + mp.mpf("1e-9")
    assert close(branch_point.series(mp, CHI_C, a, zeta), semicircle_cut(zeta))
    assert close(jump.b_from_a(mp, a), mp.taylor(lambda x: mp.sqrt(length - x), 0, 3))


def sampled(f, symmetric=True):
    """f at 16 values of u on each side of the crest that is used, with unequal weights."""
    zeta = [mp.tan(mp.pi * (j + 0.5) / 32) for j in range(0 if symmetric else -16, 16)]
    return Samples(zeta, [f(z) for z in zeta], [1 + 1 / (1 + z * z) for z in zeta])


def test_the_inner_product_conjugates_its_second_function():
    f, g = [mp.mpc(1, 2), mp.mpc(3, -1)], [mp.mpc(2, 1), mp.mpc(0, 4)]
    assert agh.inner_product(mp, f, g, False) == (1 + 2j) * (2 - 1j) + (3 - 1j) * -4j
    assert agh.inner_product(mp, f[:1], g[:1], True) == 4


@pytest.mark.parametrize("symmetric", [True, False])
def test_one_pass_solves_the_linear_problem_of_least_squares(symmetric):
    nodes = sampled(lambda z: semicircle_cut(z) + (0 if symmetric else 1 / (z - 1 - 1j)), symmetric)
    before = [2 + z**4 for z in nodes.zeta]
    fit = agh.gram_schmidt(mp, nodes, before, 3)
    # (B 3) as a dense problem, for the coefficients of P and of Q = t³ + …
    rows, sides = [], []
    for zeta, f, du, q in zip(*nodes, before):
        for t, value in [(-1j * zeta, 1j * f), (1j * zeta, mp.conj(1j * f))][: 1 + symmetric]:
            row = [1, t, t * t, -value, -value * t, -value * t * t, value * t**3]
            rows.append([cell * mp.sqrt(du) / q for cell in row[:6]])
            sides.append(row[6] * mp.sqrt(du) / q)
    a = mp.matrix(rows)
    best = list(mp.lu_solve(a.H * a, a.H * mp.matrix(sides)))
    p, q = best[2::-1], [1, *best[:2:-1]]
    assert close([fit.p(ZETA), fit.q(ZETA)], [mp.polyval(p, ZETA), mp.polyval(q, ZETA)], 25)
    assert close(fit.q_and_slope(ZETA), mp.polyval(q, ZETA, derivative=True), 25)
    misfit = [
        abs(1j * f * mp.polyval(q, -1j * z) - mp.polyval(p, -1j * z)) for z, f, _ in zip(*nodes)
    ]
    assert close(fit.misfit, misfit, 22)


@pytest.mark.parametrize(
    "chi", [numbers("0.2 0.5 0.9"), [mp.mpf("0.2"), mp.mpc("0.5", "1e-9"), mp.mpc("0.9", "0.3")]]
)
def test_agh_recovers_planted_poles_and_their_residues(chi):
    def f(zeta):
        return mp.fsum(gamma / (zeta - 1j * x) for x, gamma in zip(chi, B))

    poles = agh.agh(mp, sampled(f, not chi[1].imag), numbers("0.8 0.4 0.1"), 1)
    assert close([*poles.chi, *poles.gamma], [*chi, *B], 33)
    assert [bool(x.imag) for x in poles.chi] == [bool(x.imag) for x in chi]


def test_the_passes_bring_agh_near_the_least_error_from_a_poor_start():
    nodes = sampled(semicircle_cut)

    def error(guesses, passes):
        poles = agh.agh(mp, nodes, guesses, passes)
        return mp.fsum(du * abs(poles.at(mp, z) - f) ** 2 for z, f, du in zip(*nodes))

    poor = numbers("30 40 50")
    settled = agh.agh(mp, nodes, poor, 9)
    assert error(poor, 1) > 10 * error(poor, 9)
    assert abs(error(settled.chi, 1) / error(poor, 9) - 1) < 1e-3
    assert close(error(agh.agh(mp, nodes, poor, 1).chi, 1) / error(poor, 2), 1, 20)
