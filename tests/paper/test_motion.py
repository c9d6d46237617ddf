"""Section 2 and appendix A, on a planted motion and on the wave of the paper's table 1."""

from functools import cache

import pytest
from paper.known import close, mp, numbers, printed

from stokes_ref.paper import basic_equations as basic
from stokes_ref.paper import fft, integrals
from stokes_ref.paper import progressive_waves as waves

G, C = numbers("9.81 1.3")
U = [mp.pi * (mp.mpf(j) / 8 - 1) for j in range(16)]


class Analytic:
    """Σ terms[k] exp(−ikw), which is analytic in the fluid."""

    def __init__(self, *terms):
        self.terms = [mp.mpc(term) / 100 for term in terms]

    def __call__(self, w, order=0):
        return mp.fsum(a * (-1j * k) ** order * mp.expj(-k * w) for k, a in enumerate(self.terms))

    def real(self, order=0):
        return [self(u, order).real for u in U]

    def imag(self, order=0):
        return [self(u, order).imag for u in U]


# A surface z̃, its rate and a potential Π, with no symmetry. They solve no equation of motion.
Z, Z_T, PI = (
    Analytic(7j, 3 + 20j, 2 - 5j),
    Analytic(4j, 9 - 2j, 1 + 6j),
    Analytic(8, 5 + 7j, 3j - 4),
)
Y, Y_T, PSI = Z.imag(), Z_T.imag(), PI.real()


def over_x(f):
    """∫f dx along the planted surface, for an f of u."""
    return mp.fsum(f(u) * (1 + Z(u, 1).real) for u in U) * mp.pi / 8


def flow(u):
    """Φ_x + iΦ_y, which is the conjugate of dΠ/dz."""
    return mp.conj(PI(u, 1) / (1 + Z(u, 1)))


def slope(u):
    return Z(u, 1).imag / (1 + Z(u, 1).real)


def rise(u):
    """∂η/∂t, from the height of the moving surface over one fixed x."""
    x, dt = u + Z(u).real, mp.mpf("1e-13")

    def eta(t):
        there = mp.findroot(lambda s: s + (Z(s) + t * Z_T(s)).real - x, u)
        return (Z(there) + t * Z_T(there)).imag

    return (eta(dt) - eta(-dt)) / (2 * dt)


@cache
def rises():
    return {u: rise(u) for u in U}


@cache
def stokes():
    """c, y and y_u of table 1."""
    wave, grid = printed(), [mp.pi * (mp.mpf(j) / 64 - 1) for j in range(128)]
    z = Analytic(*(100j * wave.mode(k) for k in range(56)))
    return wave.c, [wave.z_tilde(u).imag for u in grid], [z(u, 1).imag for u in grid]


def test_the_fft_gives_the_fourier_coefficients_and_its_inverse_sums_them():
    modes = [mp.mpc(k * k - 3, 5 - k) for k in range(8)]
    f = [mp.fsum(a * mp.expj(k * mp.pi * j / 4) for k, a in enumerate(modes)) for j in range(8)]
    assert close(fft.fft(mp, f), modes)
    assert close(fft.inverse_fft(mp, modes), f)


def test_the_cosine_transform_is_the_plain_sum():
    f = [mp.mpc(j * j, 1 / mp.mpf(j + 1)) for j in range(9)]
    inner = [mp.fsum(f[j] * mp.cospi(mp.mpf(j * k) / 8) for j in range(1, 8)) for k in range(9)]
    assert close(fft.cosine_sums(mp, f), [f[0] + 2 * inner[k] + (-1) ** k * f[8] for k in range(9)])


def test_the_hilbert_transform_is_the_principal_value_2_13():
    f = [mp.mpf(j * j % 11) for j in range(16)]  # it has every mode of the grid
    # The midpoint rule, on the points that straddle the pole, is exact for those modes.
    integrals = [
        mp.fsum(f[(n + j) % 16] * mp.cot(mp.pi * j / 16) for j in range(1, 16, 2)) / 8
        for n in range(16)
    ]
    assert close(basic.hilbert(mp, f), integrals)
    assert close(basic.hilbert(mp, [1j * value for value in f]), [1j * h for h in integrals])


def test_a_function_splits_into_its_mean_and_parts_that_are_analytic_above_and_below():
    above, below = [PI(-u) - PI.terms[0] for u in U], [Z(u) - Z.terms[0] for u in U]
    f = [a + b + C for a, b in zip(above, below)]
    assert close(basic.mean(mp, f), C)
    assert close(basic.analytic_above(mp, f), above)
    assert close(basic.analytic_below(mp, f), below)
    assert close(basic.projector(mp, f), [b + C / 2 for b in below])
    assert close(basic.hilbert(mp, f), [1j * (a - b) for a, b in zip(above, below)])


def test_the_map_and_the_potential_are_recovered_from_one_part_on_the_surface():
    assert close(basic.x_tilde(mp, Y), Z.real())
    assert close(basic.x_u(mp, Y), [1 + value for value in Z.real(1)])
    assert close(basic.conformal_map(mp, Y), [u + Z(u) for u in U])
    assert close(basic.complex_potential(mp, PSI), [PI(u) for u in U])


def test_the_velocity_is_the_gradient_of_the_harmonic_potential():
    phi_v = [mp.diff(lambda v, u=u: PI(u + 1j * v).real, 0) for u in U]
    assert close(integrals.phi_v(mp, PSI), phi_v)
    shortest = [mp.cos(8 * u) for u in U]  # of the grid, which falls as exp(8v)
    assert close(integrals.phi_v(mp, shortest), [8 * value for value in shortest])
    assert close(integrals.velocity(mp, Y, PSI), [flow(u) for u in U])


def test_eta_t_is_the_rise_of_the_surface_over_a_fixed_point():
    assert close(integrals.eta_t(mp, Y, Y_T), list(rises().values()), 24)


def test_the_kinematic_condition_in_u_is_x_u_times_that_in_x():
    in_x = [rises()[u] + slope(u) * flow(u).real - flow(u).imag for u in U]
    in_u = [(1 + x) * defect for x, defect in zip(Z.real(1), in_x)]
    assert close(basic.kinematic_residual(mp, Y, PSI, Y_T), in_u, 24)


@pytest.mark.parametrize("gravity", [(), (G,)])
def test_a_stokes_wave_meets_bernoullis_condition_and_a_pressure_p_leaves_2p_y_u(gravity):
    c, y, y_u = stokes()
    c *= mp.sqrt(*gravity or [1])
    psi = waves.travelling_potential(mp, y, c)
    y_t, psi_t = (waves.travelling_rate(mp, f, c) for f in (y, psi))
    assert close(basic.kinematic_residual(mp, y, psi, y_t), [0] * 128, 27)
    residual = basic.dynamic_residual(mp, y, psi, y_t, [value + C for value in psi_t], *gravity)
    assert close(residual, [2 * C * value for value in y_u], 27)


def test_the_mass_is_the_area_under_the_surface_and_a_stokes_wave_has_none():
    assert close(basic.mass(mp, Y), over_x(lambda u: Z(u).imag))
    assert close(basic.mass(mp, stokes()[1]), 0, 29)


@pytest.mark.parametrize("gravity", [(), (G,)])
def test_the_energies_and_the_lagrangian_are_their_integrals_over_the_fluid(gravity):
    # ½∬|dΠ/dw|² du dv, mode by mode
    kinetic = mp.pi * mp.fsum(k * abs(a) ** 2 for k, a in enumerate(PI.terms)) / 2
    potential = (gravity or [1])[0] * over_x(lambda u: Z(u).imag ** 2) / 2
    assert close(integrals.kinetic_energy(mp, PSI), kinetic)
    assert close(integrals.potential_energy(mp, Y, *gravity), potential)
    assert close(integrals.hamiltonian(mp, Y, PSI, *gravity), kinetic + potential)
    lagrangian = over_x(lambda u: PI(u).real * rises()[u]) - kinetic - potential
    assert close(integrals.lagrangian(mp, Y, PSI, Y_T, *gravity), lagrangian, 24)


def test_the_momentum_is_the_integral_of_the_velocity_over_the_fluid():
    # ∬ conj(dΠ/dw) dz/dw du dv, mode by mode. The paper's Φ vanishes at depth.
    terms = enumerate(zip(PI.terms, Z.terms))
    momentum = mp.pi * mp.fsum(k * mp.conj(a) * z for k, (a, z) in terms)
    psi = [value - PI.terms[0].real for value in PSI]
    assert close(integrals.horizontal_momentum(mp, Y, psi), momentum.real)
    assert close(integrals.vertical_momentum(mp, Y, psi), momentum.imag)


def test_a_travelling_wave_moves_forward_and_its_surface_is_a_streamline():
    assert close(waves.travelling_rate(mp, Y, C), [-C * value for value in Z.imag(1)])
    assert close(waves.travelling_potential(mp, Y, C), [C * value for value in Z.real()])


def test_the_wave_of_table_1_solves_each_form_of_the_equation():
    (c, y, _), modes = stokes(), [printed().mode(k) for k in range(64)]
    values = waves.on_grid(mp, modes)
    assert close(waves.momentum_residual(mp, y, c), [0] * 128, 27)
    assert close(waves.stokes_residual(mp, y, c), [0] * 128, 27)
    assert close(waves.l0(c * c, modes, waves.quadratic(mp, values, values)), [0] * 64, 27)


def test_what_a_cosine_leaves_of_each_form_of_the_equation():
    a, c2 = mp.mpf("0.3"), C * C
    y, left = [a * mp.cos(u) for u in U], [-a * a / 2, (c2 - 1) * a, -a * a, 0]
    cosines = [mp.fsum(r * mp.cos(k * u) for k, r in enumerate(left)) for u in U]
    sines = [mp.fsum(r * mp.sin(k * u) for k, r in enumerate(left)) for u in U]
    values = waves.on_grid(mp, [0, a, 0, 0])
    assert close(waves.stokes_residual(mp, y, C), cosines)
    assert close(waves.momentum_residual(mp, y, C), sines)
    assert close(waves.l0(c2, [0, a, 0, 0], waves.quadratic(mp, values, values)), left)
    assert close(waves.residual_size(mp, left), mp.sqrt(mp.fdot(cosines, cosines) / 16))
