"""The strip's map and operator against their definitions, and the evidence against spoiling."""

from dataclasses import replace

import gmpy2
import pytest
from gmpy2 import mpfr, mpq, mpz
from support import digits, mp, number, solved

from stokes_ref import AccuracyError, solve
from stokes_ref.numerics.fft import cosine_series
from stokes_ref.numerics.precision import pi, precision
from stokes_ref.numerics.series import Series
from stokes_ref.solver import solution
from stokes_ref.solver.continuation import has_one_crest
from stokes_ref.solver.finite import guesses
from stokes_ref.solver.finite.stripmap import StripMap
from stokes_ref.wave.existence import select

CHOSEN = select(ka="0.25", depth=1)
STRIP = StripMap(mpq(1, 2), mpq(3, 4))


def test_the_map_is_that_of_the_elliptic_functions():
    m, m_D = (mp.mfrom(q=mp.exp(-mp.mpf(h))) for h in (0.5, 0.75))
    with precision(200):
        u = number(1 + STRIP.periodic_u(180)(mpfr(1)))
    left = mp.ellipfun("sc", mp.ellipk(m_D) * u / mp.pi, m=m_D)
    right = mp.sqrt((1 - m) / (1 - m_D)) * mp.ellipfun("sc", mp.ellipk(m) / mp.pi, m=m)
    assert digits(left, right) > 50


def test_the_operator_takes_cos_ku_to_k_coth_kd_times_it():
    with precision(200):
        periodic, angles = STRIP.periodic_u(180), [pi() * j / 512 for j in range(513)]
        wave = cosine_series([gmpy2.cos(3 * (q + periodic(q))) for q in angles], 180)
        ratio = STRIP.kappa(wave)(mpfr(1)) / (STRIP.u_q(180)(mpfr(1)) * wave(mpfr(1)))
    assert digits(ratio, 3 * mp.coth(2.25)) > 45


@pytest.fixture(scope="module")
def pair():
    return solution.both_maps(CHOSEN.water(), CHOSEN.condition(), solution.accuracy_for(30))


def test_the_recomputation_is_on_another_map(pair):
    assert pair[1].map.h < pair[0].map.h < pair[0].map.D
    assert solution.checked_solution(*pair, CHOSEN.condition(), 30).evidence.supported_digits >= 34


def test_a_true_wave_at_a_depth_that_was_not_asked_for(pair):
    other = select(ka="0.25", depth=1 + mpq(1, 10**31))
    with pytest.raises(AccuracyError, match="mean depth"):
        solution.checked_solution(*pair, other.condition(), 30)


@pytest.mark.parametrize("mode", [0, 1, 20, -1])
def test_one_coefficient_changed_in_the_last_digit(pair, mode):
    terms = list(pair[0].y.terms)
    terms[mode] += (mpz(1) << pair[0].y.bits) // 10**31
    spoiled = replace(pair[0], y=Series(terms, pair[0].y.bits))
    with pytest.raises(AccuracyError, match="supports"):
        solution.checked_solution(spoiled, pair[1], CHOSEN.condition(), 30)


@pytest.mark.slow
def test_a_slit_that_starts_above_the_branch_point(monkeypatch):
    floor = guesses.branch_height_floor
    monkeypatch.setattr(guesses, "branch_height_floor", lambda *wave: 6 * floor(*wave))
    with pytest.raises(AccuracyError):
        solve(ka="0.25", depth=1, digits=60)


def test_a_flat_trough_is_no_second_crest_but_a_small_hump_is():
    wave = solved(ka="0.005", depth="0.07", digits=8)
    assert digits(wave.elevation(3), wave.elevation("2.9"), wave.height) > 8
    state = wave.state
    assert has_one_crest(state)
    hump = Series.of([0, 0, mpq(1, 10**9)], state.y.bits)
    assert not has_one_crest(replace(state, y=state.y + hump))


@pytest.mark.parametrize(("ka", "depth"), [("0.44", 9), ("0.3", 1), ("0.005", "0.07"), ("1e-9", 1)])
def test_the_bound_on_the_speed_that_the_search_for_a_length_relies_on(ka, depth):
    wave = solved(ka=ka, depth=depth, digits=8 if depth == "0.07" else 25)
    assert 0 < mp.mpf(wave.speed) ** 2 - mp.tanh(mp.mpf(depth)) < wave.height
