"""The paper's equations, each against a closed form or another of them."""

import importlib
import re
from functools import cache
from pathlib import Path

import pytest
from support import digits, solved

from stokes_ref import branch_series, cut_sides, density
from stokes_ref.paper import basic_equations as basic
from stokes_ref.paper import branch_point, context, integrals, jump, krylov, pade
from stokes_ref.paper import density as from_poles
from stokes_ref.paper import progressive_waves as waves
from stokes_ref.paper.fft import cosine_sums
from stokes_ref.sources import WaveSource

mp = context(40)
U = basic.grid(mp, 128)
PAGE = (Path(__file__).parents[2] / "docs" / "equations.md").read_text("utf-8")
LAST_EQUATIONS = {"1.": 1, "2.": 33, "3.": 6, "4.": 13, "5.": 11, "A ": 35, "B ": 11, "C ": 1}


def close(values, expected, count=35):
    return all(digits(a, b, 1) > count for a, b in zip(values, expected, strict=True))


@cache
def travelling():
    wave = solved(ka="0.05", digits=45)
    return wave, mp.mpf(wave.speed), [mp.mpf(z.imag) for z in wave.z(U)]


@cache
def table():
    return pade.pade(mp, WaveSource(solved(speed="1.051", digits=30), "gmpy2"), 30)


def test_the_page_lists_every_equation_with_a_function_that_cites_it():
    rows = re.findall(r"^\| (\(.*?\)) \|.*\| (.*) \|$", PAGE, re.M)
    listed = [number for numbers, _ in rows for number in re.findall(r"\((.*?)\)", numbers)]
    every = [f"{part}{n + 1}" for part, last in LAST_EQUATIONS.items() for n in range(last)]
    assert sorted({number.rstrip("ab") for number in listed}) == sorted(every)
    for numbers, names in rows:
        for module, name in re.findall(r"`(\w+)\.(\w+)`", names):
            doc = getattr(importlib.import_module(f"stokes_ref.paper.{module}"), name).__doc__
            assert "leads to" in names or any(n in doc for n in re.findall(r"\(.*?\)", numbers)), (
                name
            )


def test_the_cosine_transform_is_the_plain_sum():
    f = [mp.mpc(j * j, 1 / mp.mpf(j + 1)) for j in range(9)]
    plain = [
        f[0]
        + (-1) ** k * f[8]
        + 2 * mp.fsum(f[j] * mp.cospi(mp.mpf(j * k) / 8) for j in range(1, 8))
        for k in range(9)
    ]
    assert close(cosine_sums(mp, f), plain)


def test_the_hilbert_transform_is_the_integral_2_13_and_splits_as_in_2_24():
    f = [mp.exp(mp.cos(u) / 4 + mp.sin(2 * u) / 50) for u in U]
    transform, above, below = (
        g(mp, f) for g in (basic.hilbert, basic.analytic_above, basic.analytic_below)
    )
    integral = mp.fsum(f[j] * mp.cot((U[j] - U[6]) / 2) for j in range(1, 128, 2)) / 64
    assert digits(transform[6], integral) > 35
    assert close(transform, [1j * (a - b) for a, b in zip(above, below)])
    assert close(f, [a + b + basic.mean(mp, f) for a, b in zip(above, below)])
    assert close(basic.hilbert(mp, transform), [basic.mean(mp, f) - value for value in f])


def test_the_surface_its_potential_and_its_velocity_are_those_of_the_fast_engine():
    wave, c, y = travelling()
    psi, z = waves.travelling_potential(mp, y, c), basic.conformal_map(mp, y)
    assert close(z, wave.z(U))
    assert close(basic.complex_potential(mp, psi), wave.complex_potential(U))
    flow = wave.velocity(z[70].real, z[70].imag - mp.mpf("1e-38"))
    assert digits(integrals.velocity(mp, y, psi)[70], mp.mpc(*flow)) > 35
    rate = waves.travelling_rate(mp, y, c)
    assert digits(integrals.eta_t(mp, y, rate)[70], -c * wave.slope(z[70].real)) > 35
    action = 2 * mp.pi * (mp.mpf(wave.kinetic_energy) - wave.potential_energy)
    assert digits(integrals.lagrangian(mp, y, psi, rate), action) > 35
    assert close(waves.momentum_residual(mp, y, c), [0] * 128)


@pytest.mark.parametrize("method", [krylov.conjugate_gradient, krylov.conjugate_residual])
def test_cg_and_cr_solve_an_indefinite_system(method):
    def apply(x):  # (1 − 2.5k̂ + 2 cos u)x, less its last mode
        up, down = [0, 2 * x[0], *x[1:-1]], [*x[1:], 0]
        return [(1 - 2.5 * k) * a + b + c for k, (a, b, c) in enumerate(zip(x, up, down))]

    x, diagonal = [mp.mpf(k * k - 30) for k in range(12)], [1 - mp.mpf(2.5) * k for k in range(12)]
    assert close(
        krylov.solved(mp, method, apply, diagonal, apply(x), mp.mpf("1e-36"), 50)[0], x, 30
    )


def test_the_series_fit_gives_the_a_and_b_of_bernoullis_condition():
    wave = solved(speed="1.051", digits=20)
    fit, true = (
        branch_point.series_fit(mp, WaveSource(wave, "gmpy2"), 12, 5),
        branch_series(wave, 5),
    )
    assert fit.series_digits > 12
    assert all(digits(a, b) > 13 for a, b in zip(fit.a + fit.b, true.a + true.b, strict=True))
    zeta, chi = 1j * (fit.chi_c - mp.mpf("0.06")), fit.chi_c + mp.mpf("1e-4")
    assert (
        digits(
            branch_point.series(mp, fit.chi_c, fit.a, zeta), pade.z_tilde(mp, *table()[:2], zeta)
        )
        > 3
    )
    assert digits(jump.density_series(mp, fit.chi_c, fit.b, chi), density(wave, chi)) > 9
    fitted = jump.b_from_density(mp, table().poles, fit.chi_c, 2)
    assert all(digits(a, b) > 3 for a, b in zip(fitted, true.b))


def test_the_formulas_on_a_table():
    wave, (y0, poles, *_) = solved(speed="1.051", digits=30), table()
    assert digits(pade.z_pade(mp, y0, poles, mp.mpc(1, -1)), wave.z(1 - 1j)) > 30
    assert (
        digits(
            jump.right_side(mp, y0, poles, mp.mpf("0.3")), cut_sides(wave.at_digits(9), "0.3").right
        )
        > 4
    )
    true = density(wave.at_digits(6), poles.chi[0])
    assert digits(from_poles.first_density(mp, poles), true) > 2
    assert digits(from_poles.end_density(poles)[0], true) < 1
    assert digits(pade.chi_of(mp, pade.v_of(mp, poles.chi[3])), poles.chi[3]) > 38
