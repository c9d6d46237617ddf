"""The solver is spoiled on purpose, and the evidence must catch it."""

from dataclasses import replace

import pytest
from gmpy2 import mpfr, mpq, mpz
from support import digits

from stokes_ref import AccuracyError, solve
from stokes_ref.numerics.precision import precision
from stokes_ref.numerics.series import Series
from stokes_ref.solver import solution as solver
from stokes_ref.solver.deep.slitmap import SlitMap
from stokes_ref.solver.deep.step import family_direction
from stokes_ref.solver.deep.water import DEEP
from stokes_ref.solver.water import Water
from stokes_ref.wave.existence import select

CHOSEN = select(steepness="0.13").condition()


@pytest.fixture(scope="module")
def pair():
    return solver.both_maps(DEEP, CHOSEN, solver.accuracy_for(60))


def test_the_sound_pair_passes(pair):
    assert solver.checked_solution(*pair, CHOSEN, 60).evidence.supported_digits >= 64


def test_too_few_modes(monkeypatch):
    modes = SlitMap.modes
    monkeypatch.setattr(SlitMap, "modes", lambda self, bits: min(modes(self, bits), 110))
    with pytest.raises(AccuracyError):
        solve(steepness="0.13", digits=60)


def test_too_few_guard_bits(monkeypatch):
    monkeypatch.setattr(Water, "guard_bits", -110)
    with pytest.raises(AccuracyError, match="supports"):
        solve(steepness="0.13", digits=60)


def test_an_early_stop(monkeypatch):
    converge = solver.converge

    def hasty(state, condition, accuracy, known):
        early = converge(state, condition, accuracy // 2, known).rounded(accuracy + 40)
        return replace(early, y=early.y.resized(early.map.modes(accuracy + 16)))

    monkeypatch.setattr(solver, "converge", hasty)
    with pytest.raises(AccuracyError, match="supports"):
        solve(steepness="0.13", digits=60)


@pytest.mark.parametrize("mode", [0, 1, 7, 60, -20, -1])
def test_one_coefficient_changed_in_the_last_digit(pair, mode):
    first, second = pair
    terms = list(first.y.terms)
    terms[mode] += (mpz(1) << first.y.bits) // 10**61
    with pytest.raises(AccuracyError, match="supports"):
        solver.checked_solution(replace(first, y=Series(terms, first.y.bits)), second, CHOSEN, 60)


def test_a_true_wave_that_is_not_the_one_asked_for(pair):
    with pytest.raises(AccuracyError, match="condition"):
        solver.checked_solution(
            *pair, select(steepness=mpq(13, 100) + mpq(1, 10**60)).condition(), 60
        )


def test_the_flat_surface_and_two_crests_solve_the_equation_but_are_refused(pair):
    wave = solve(ka="0.05", digits=12, grid="uniform").state
    with precision(wave.y.bits + 8):
        doubled = Series([half for t in wave.y.terms for half in (t // 2, mpz(0))], wave.y.bits)
        impostors = [
            replace(wave, y=doubled, B=wave.B / 2),
            replace(wave, y=Series([mpz(0)] * 4, wave.y.bits)),
        ]
        assert all(state.residual().norm() < 1e-18 for state in impostors)
    with pytest.raises(AccuracyError, match="flat or has several crests"):
        solver.gather_evidence(impostors[0], pair[1], ({}, {}), CHOSEN, 10)
    with pytest.raises(AccuracyError, match="flat or has several crests"):
        solver.gather_evidence(impostors[1], pair[1], ({}, {}), CHOSEN, 10)


def test_plotnikovs_tangent_solves_the_plain_linearisation(pair):
    state = pair[0]
    dy, dc2 = family_direction(state, 200)
    with precision(400):
        step = mpfr(2) ** -100
        moved = replace(state, y=state.y + dy.scaled(step), B=state.B + dc2 * step)
        assert moved.residual().norm() < step * 2**-90
        assert digits(moved.crest_speed_squared - state.crest_speed_squared, step) > 30
