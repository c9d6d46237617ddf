"""The page of the paper's equations; and those equations against the fast engine."""

import re
from pkgutil import resolve_name

from paper.known import ROOT, close, mp, printed
from support import digits, solved

from stokes_ref import cut_sides, density
from stokes_ref.paper import basic_equations as basic
from stokes_ref.paper import density as from_poles
from stokes_ref.paper import integrals, jump
from stokes_ref.paper import progressive_waves as waves

PAGE = (ROOT / "docs" / "equations.md").read_text("utf-8")
ROWS = re.findall(r"^\| (.*?) \|.*\|(.*)\|(.*)\|$", PAGE, re.M)  # number, the paper's own, ours
LAST_EQUATIONS = {"1.": 1, "2.": 33, "3.": 6, "4.": 13, "5.": 11, "A ": 35, "B ": 11, "C ": 1}
RELEASED = """
    agh.Poles agh.Recurrence agh.agh agh.gram_schmidt agh.inner_product agh.poles_and_residues
    basic_equations.analytic_above basic_equations.analytic_below
    basic_equations.complex_potential basic_equations.conformal_map
    basic_equations.dynamic_residual basic_equations.hilbert basic_equations.kinematic_residual
    basic_equations.mass basic_equations.mean basic_equations.projector basic_equations.x_tilde
    basic_equations.x_u
    branch_point.density_fit branch_point.series branch_point.series_fit
    continuation.continued continuation.points_for continuation.push_spectrum
    continuation.rough_wave
    density.density density.end_density density.first_density density.inner_density
    density.last_density density.square_root_law
    fft.fft fft.inverse_fft
    integrals.eta_t integrals.hamiltonian integrals.horizontal_momentum integrals.kinetic_energy
    integrals.lagrangian integrals.phi_v integrals.potential_energy integrals.velocity
    integrals.vertical_momentum
    jump.b_from_a jump.b_from_density jump.cut_integral jump.density_series jump.periodic_cuts
    jump.right_side jump.sum_over_cuts
    krylov.conjugate_gradient krylov.conjugate_residual
    newton.minus_l1 newton.newton
    pade.chi_of pade.poles_for pade.true_poles pade.z_pade pade.z_tilde pade.zeta_of
    petviashvili.petviashvili
    progressive_waves.l0 progressive_waves.momentum_residual progressive_waves.residual_size
    progressive_waves.stokes_residual progressive_waves.travelling_potential
    progressive_waves.travelling_rate
    spectrum.coefficients spectrum.fit_tail
    subtraction.subtraction_check
"""


def named(cell):
    """The functions in a cell of the page, by their names under `stokes_ref.paper`."""
    names = re.findall(r"`(?!stokes_ref)(\w+\.[\w.]+)`", cell)
    return {name: resolve_name(f"stokes_ref.paper.{name}") for name in names}


def test_the_page_lists_every_equation_with_a_function_that_cites_it():
    rows = [(re.findall(r"\(.*?\)", first), own, ours) for first, own, ours in ROWS]
    listed = {number.strip("(ab)") for numbers, *_ in rows for number in numbers}
    assert listed == {f"{s}{n + 1}" for s, last in LAST_EQUATIONS.items() for n in range(last)}
    for numbers, own, ours in rows:
        if numbers and "leads to" not in own:
            for name, function in named(own + ours).items():
                assert any(number in function.__doc__ for number in numbers), name


def test_the_page_sets_our_refinements_apart_from_the_papers_own_functions():
    for _, own, ours in ROWS:
        assert not any("refinements" in f.__module__ for f in named(own).values()), own
        assert all(name.startswith("refinements.") for name in named(ours)), ours


def test_every_name_that_the_page_has_given_still_works():
    assert all(callable(resolve_name(f"stokes_ref.paper.{name}")) for name in RELEASED.split())


def test_the_surface_its_potential_and_its_velocity_are_those_of_the_fast_engine():
    wave, grid = solved(ka="0.05", digits=45), basic.grid(mp, 128)
    c, y = mp.mpf(wave.speed), [mp.mpf(z.imag) for z in wave.z(grid)]
    psi, z = waves.travelling_potential(mp, y, c), basic.conformal_map(mp, y)
    assert close(z, wave.z(grid))
    assert close(basic.complex_potential(mp, psi), wave.complex_potential(grid))
    flow = wave.velocity(z[70].real, z[70].imag - mp.mpf("1e-38"))
    assert digits(integrals.velocity(mp, y, psi)[70], mp.mpc(*flow)) > 35
    rate = waves.travelling_rate(mp, y, c)
    assert digits(integrals.eta_t(mp, y, rate)[70], -c * wave.slope(z[70].real)) > 35
    action = 2 * mp.pi * (mp.mpf(wave.kinetic_energy) - wave.potential_energy)
    assert digits(integrals.lagrangian(mp, y, psi, rate), action) > 35
    assert close(waves.momentum_residual(mp, y, c), [0] * 128)


def test_the_cut_of_table_2_is_that_of_the_fast_engine():
    wave, (*_, y0, poles) = solved(speed="1.051", digits=9), printed("1.051")
    assert digits(jump.right_side(mp, y0, poles, mp.mpf("0.3")), cut_sides(wave, "0.3").right) > 4
    true = density(wave.at_digits(6), poles.chi[0])
    assert digits(from_poles.first_density(mp, poles), true) > 2
    assert digits(from_poles.end_density(poles)[0], true) < 1
