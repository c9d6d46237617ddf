import pytest
from support import digits, mp

from stokes_ref import AccuracyError, InputError, agh, cut_integral, follow_poles

ZETA = [mp.tan(mp.pi * (j - 119.5) / 240) for j in range(240)]
POLES = [
    mp.mpc("0.3", "0.5"),
    mp.mpc(-2, 1),
    mp.mpc("0.1", "-0.25"),
    mp.mpc(0, 3),
    mp.mpc(1, "-0.01"),
]
RESIDUES = [mp.mpc(1, 2), mp.mpf(-3), mp.mpc(0, "1e-20"), mp.mpf(1) / 7, mp.mpc(1, 1)]


def rational(z):
    return sum(r / (z - p) for p, r in zip(POLES, RESIDUES))


def semicircle(z):
    """The cut from i/4 to 3i/4 with the density √(1/16 − (χ − ½)²)."""
    t = -1j * z - mp.mpf(1) / 2
    return -1j * mp.pi * t * (1 - mp.sqrt(1 - 1 / (16 * t * t)))


@pytest.mark.parametrize("level", [0, 2 - 1j])
def test_planted_poles_are_recovered_to_200_digits(level):
    fit = agh(ZETA, [rational(z) + level for z in ZETA], digits=230, constant=bool(level))
    assert len(fit.poles) == 5 and not fit.spurious and digits(fit.constant, level, 1) > 200
    for pole, residue in zip(POLES, RESIDUES):
        n = min(range(5), key=lambda n, pole=pole: abs(fit.poles[n] - pole))
        assert digits(fit.poles[n], pole) > 200 and digits(fit.residues[n], residue) > 200
    assert digits(fit(5 + 5j), rational(5 + 5j) + level) > 200


def test_poles_beyond_the_data_are_reported_as_spurious():
    fit = agh(
        ZETA,
        [mp.mpc(mp.nstr(rational(z).real, 40), mp.nstr(rational(z).imag, 40)) for z in ZETA],
        digits=40,
        poles=8,
    )
    assert len(fit.spurious) == 3


def test_the_density_of_a_known_cut_is_neared_as_one_over_n_squared():
    errors = []
    for count in (12, 24):
        fit = agh(ZETA, list(map(semicircle, ZETA)), digits=80, poles=count)
        assert all(p.real == 0 and 0.25 < p.imag < 0.75 for p in fit.poles)
        below, chi, above = (p.imag for p in fit.poles[count // 2 - 1 : count // 2 + 2])
        errors.append(
            abs(
                2 * fit.residues[count // 2] / (above - below) / mp.sqrt(0.0625 - (chi - 0.5) ** 2)
                - 1
            )
        )
    assert errors[1] < 0.005 and 3.3 < errors[0] / errors[1] < 4.7


def test_the_count_is_chosen_and_the_error_is_honest():
    fit = agh(ZETA, list(map(semicircle, ZETA)), digits=50)
    actual = max(abs(fit(x / 8) - semicircle(mp.mpf(x) / 8)) for x in range(-20, 21))
    assert actual < 1e-48 and actual < 3 * fit.max_error


def test_a_true_pole_stands_still_while_a_cuts_poles_move():
    values = [semicircle(z) + mp.mpf("1e-6") / (z - POLES[0]) for z in ZETA]
    still, moving = follow_poles(*(agh(ZETA, values, digits=60, poles=n) for n in (16, 20)))
    assert len(moving) == 19 and digits(still[0], POLES[0]) > 10


def test_samples_that_cannot_support_the_request():
    with pytest.raises(AccuracyError, match="more samples"):
        agh(ZETA[::10], [abs(z) / (1 + z * z) for z in ZETA[::10]], digits=50)
    with pytest.raises(InputError, match="out of range"):
        agh(ZETA, list(map(semicircle, ZETA)), digits=50, poles=200)


@pytest.mark.parametrize("order", [0, 1, 2, 7])
def test_the_closed_form_integrals_against_sympy(order):
    sympy = pytest.importorskip("sympy")
    x, s = sympy.symbols("x s", positive=True)  # x² = χ − χ_c, and s = χ_c + iζ
    whole, rest = sympy.div(2 * x ** (2 * order + 2), x**2 + s, x)
    antiderivative = sympy.integrate(whole, x) + rest * sympy.atan(x / sympy.sqrt(s)) / sympy.sqrt(
        s
    )
    assert (
        sympy.simplify(sympy.diff(antiderivative, x) - 2 * x ** (2 * order + 2) / (x**2 + s)) == 0
    )
    for m in range(4):
        exact = sympy.I ** (m + 1) * sympy.diff(antiderivative, s, m)
        real, imag = (
            exact.subs({x: sympy.Rational(4, 5), s: sympy.Rational(9, 25) + 3 * sympy.I})
            .evalf(70)
            .as_real_imag()
        )
        assert (
            digits(
                cut_integral("0.36", [0] * order + [1], 3, digits=60, derivative=m),
                mp.mpc(str(real), str(imag)),
            )
            > 59
        )


def test_the_closed_form_is_the_papers_fintsol1():
    chi, zeta = mp.mpf("0.2"), mp.mpc("0.7", "-0.1")
    root, tau = mp.sqrt(1 - chi), mp.sqrt(chi + 1j * zeta)
    b3 = 2 * root * (1j - 4j * chi + 3 * zeta) / 3 + 2j * tau**3 * mp.atan(root / tau)
    assert digits(cut_integral(chi, [0, 1], zeta, digits=200), b3) > 199
