"""Section 3: the solvers, against the paper's tables, and the tail of the spectrum."""

from fractions import Fraction
from itertools import islice, pairwise

import pytest
from paper.known import close, mp, numbers, printed

from stokes_ref.errors import ConvergenceError
from stokes_ref.paper import conditions, continuation, krylov, newton, petviashvili
from stokes_ref.paper import progressive_waves as waves

SPEED = conditions.by_speed(mp, Fraction("1.005"))
STEEPNESS = conditions.by_steepness(mp, Fraction("0.031791185830078550217424174610939"))
METHODS = [krylov.conjugate_gradient, krylov.conjugate_residual]


def modes(count, speed="1.005"):
    return [printed(speed).mode(k) for k in range(count)]


def test_petviashvilis_method_finds_the_wave_of_table_1():
    wave = petviashvili.petviashvili(mp, SPEED, 32, 6)
    assert close(wave.coefficients, modes(16), 7)
    assert close(wave.speed, printed().c, 25)


@pytest.mark.parametrize("condition", [SPEED, STEEPNESS])
def test_newtons_method_doubles_the_digits_of_the_wave_of_table_1(condition):
    start = waves.GridWave(mp.mpf("1.0051"), [y_k * 1.001 for y_k in modes(8)])
    steps = []

    def counted(*system):
        for step in krylov.conjugate_gradient(*system):
            steps.append(step)
            yield step

    wave = newton.newton(mp, condition, 64, 15, start, counted)
    assert wave.linear_steps == len(steps)
    assert close([wave.speed, *wave.coefficients], [printed().c, *modes(32)], 16)
    assert all(later < 100 * now**1.5 for now, later in pairwise(wave.residuals[:-1]))
    assert len(wave.residuals) <= 5


def test_newtons_method_takes_no_step_from_the_true_wave():
    true = waves.GridWave(printed().c, modes(32))
    wave = newton.newton(mp, STEEPNESS, 64, 10, true)
    assert (len(wave.residuals), wave.linear_steps) == (1, 0)


def test_l1_is_the_derivative_of_l0():
    y, delta, c2 = numbers("-.1 .3 .2 .1 0 0 0 0"), numbers("2 -1 3 5 0 0 0 0"), mp.mpf("1.2")

    def l0(step):
        values = waves.on_grid(mp, moved := [a + step * d for a, d in zip(y, delta)])
        return waves.l0(c2, moved, waves.quadratic(mp, values, values))

    minus_l1 = newton.minus_l1(mp, [1 - c2 * k for k in range(8)], waves.on_grid(mp, y), delta)
    assert close(minus_l1, [(a - b) / 2 for a, b in zip(l0(-1), l0(1))])  # exact: L̂₀ is quadratic


@pytest.mark.parametrize("method", METHODS)
def test_cg_and_cr_solve_an_indefinite_system_in_as_many_steps_as_it_has_unknowns(method):
    def apply(x):  # (1 − 2.5k̂ + 2 cos u)x, less its last mode
        up, down = [0, 2 * x[0], *x[1:-1]], [*x[1:], 0]
        return [(1 - 2.5 * k) * a + b + c for k, (a, b, c) in enumerate(zip(x, up, down))]

    x, diagonal = [mp.mpf(k * k - 30) for k in range(8)], [1 - mp.mpf(2.5) * k for k in range(8)]
    steps = list(islice(method(mp, apply, diagonal, apply(x)), 9))
    assert close(steps[8][0], x, 30)
    assert all(close(r, apply([a - b for a, b in zip(x, now)]), 30) for now, r in steps)
    found, _ = krylov.solved(mp, method, apply, diagonal, apply(x), mp.mpf("1e-34"), 50)
    assert close(found, x, 30)


@pytest.mark.parametrize("method", METHODS)
def test_cg_and_cr_need_one_step_where_the_preconditioner_is_the_operator(method):
    m = numbers("1 -2 -5 -8")
    steps = method(mp, lambda x: [a * b for a, b in zip(m, x)], m, numbers("3 0 5 4"))
    assert close(list(islice(steps, 2))[1][0], numbers("3 0 -1 -0.5"))


def test_the_route_from_nothing_reaches_the_wave_of_table_1():
    for condition in (SPEED, STEEPNESS):
        wave = continuation.rough_wave(mp, condition)
        assert close([wave.speed, *wave.coefficients[:8]], [printed().c, *modes(8)], 4)


def test_the_route_past_the_maximum_of_c_pushes_the_spectrum_once(monkeypatch):
    monkeypatch.setattr(continuation, "continued", lambda mp, wave, *_: wave)
    monkeypatch.setattr(continuation, "petviashvili", lambda *_: tail(mp.mpf("0.3"), 16))
    for branch, v_c in ((1, "0.3"), (2, "0.297")):
        wave = continuation.rough_wave(mp, SPEED, branch)
        assert close(wave.coefficients, tail(mp.mpf(v_c), 16).coefficients, 20)


def test_continuation_halves_a_step_that_fails_and_ends_on_its_goal():
    tried = []

    def solver_for(condition):
        def solver(points, digits, start):
            tried.append(c2 := 1 + mp.convert(condition.value))
            if c2 - start.speed**2 > 0.015:
                raise ConvergenceError("too long a step")
            return waves.GridWave(mp.sqrt(c2), start.coefficients)

        return solver

    start = waves.GridWave(mp.sqrt(mp.mpf("1.17")), modes(8))
    goal = conditions.by_speed(mp, Fraction("1.1"))
    assert close(continuation.continued(mp, start, goal, 10, solver_for).speed, mp.mpf("1.1"), 25)
    assert close(tried, numbers("1.21 1.19 1.18 1.19 1.20 1.21"), 25)


def tail(v_c, count):
    """A wave whose modes are those of (3.3), for β = ½."""
    sizes = [mp.exp(-k * v_c) / mp.mpf(k) ** 1.5 for k in range(1, count)]
    return waves.GridWave(mp.mpf("1.05"), [mp.mpf(-1), *sizes])


def test_a_push_lowers_the_branch_point_by_alpha():
    pushed = continuation.push_spectrum(mp, tail(mp.mpf("0.3"), 16), mp.mpf("0.01"))
    assert close(pushed.coefficients, tail(mp.mpf("0.29"), 16).coefficients)
    assert pushed.speed == mp.mpf("1.05")


@pytest.mark.parametrize(("v_c", "known", "points"), [("0.1", 3, 8192), ("0.7", 6, 512)])
def test_the_grid_doubles_at_the_digits_where_the_tail_outgrows_it(v_c, known, points):
    # The fitted tail has the true v_c. It falls as exp(−kv_c) from the last mode that is known.
    wave = tail(v_c := mp.mpf(v_c), 128)
    sizes = [y_k / wave.coefficients[1] for y_k in wave.coefficients]
    k = sum(size > 10 ** (-known - 1) for size in sizes)
    last = points // 2 - continuation.TAIL_MODES
    held = float(-mp.log10(k * sizes[k] * mp.exp(-v_c * (last - k))))
    assert continuation.points_for(mp, wave, known, held - v_c / 10) == points
    assert continuation.points_for(mp, wave, known, held + v_c / 2) == 2 * points
