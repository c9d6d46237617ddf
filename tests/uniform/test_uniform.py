import pytest
from support import INDEPENDENT, STEEPEST, assert_last_digit, digits, mp, solved

from stokes_ref import AccuracyError, InputError, solve, uniform
from stokes_ref.wave.units import SCALAR_KINDS

METHODS = ["newton-cg", "newton-cr", "petviashvili"]


def close(values, expected, count):
    return all(digits(a, b, 1) > count for a, b in zip(values, expected, strict=True))


def test_operators_on_a_function_with_known_transforms():
    """f = 1/(1 − r exp(−iu)) is analytic below, so Ĥ Re f = Im f and P̂ keeps it."""
    waves = [mp.expj(-u) / 100 for u in uniform.grid(256, 210)]
    f = [1 / (1 - e) for e in waves]
    real = [v.real for v in f]
    assert close(uniform.hilbert(real, 210), [v.imag for v in f], 200)
    assert close(uniform.k_hat(real, 210), [(e / (1 - e) ** 2).real for e in waves], 200)
    assert close(uniform.derivative(real, 210), [(e / (1 - e) ** 2).imag for e in waves], 200)
    assert close(uniform.projector(real, 210), [v / 2 for v in f], 200)
    assert close(uniform.hilbert(f, 210), [-1j * (v - 1) for v in f], 200)


def test_the_fft_wants_a_power_of_two():
    with pytest.raises(InputError, match="power of two"):
        uniform.fft([1, 2, 3], 20)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.slow
def test_each_method_gives_the_papers_wave_to_32_digits(method):
    printed = solve(speed="1.051", digits=32, method=method, grid="uniform").as_dict()
    for name in ("steepness", "trough", "kinetic_energy"):
        assert_last_digit(printed[name], INDEPENDENT["waves"]["speed 1.051"][name])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.slow
def test_each_method_agrees_with_the_slit_map_to_200_digits(method):
    wave, mapped = solve(ka="0.0001", method=method, grid="uniform"), solved(ka="0.0001")
    assert all(digits(getattr(wave, name), getattr(mapped, name)) > 200 for name in SCALAR_KINDS)
    assert digits(wave.velocity(1, -2)[0], mapped.velocity(1, -2)[0]) > 200


@pytest.mark.slow
def test_the_steepest_slope_is_found_on_a_sharp_uniform_wave():
    wave = solve(speed="1.09", digits=3, grid="uniform")
    assert digits(wave.max_slope_degrees, solve(speed="1.09", digits=9).max_slope_degrees) > 7


def test_a_hopeless_grid_is_refused():
    with pytest.raises(InputError, match="hopeless"):
        solve(**STEEPEST, grid="uniform")


def test_an_unresolved_or_flat_solution_is_never_returned():
    with pytest.raises(AccuracyError, match="more points"):
        uniform.petviashvili("1.051", 32, 12)
    with pytest.raises(AccuracyError, match="flat"):
        uniform.newton_cg("1.051", 64, 8, uniform.GridWave(1, [0, mp.mpf("0.001")]))


@pytest.mark.slow
def test_continuation_refines_its_grid_and_the_push_steepens():
    wave = uniform.continue_in_speed(uniform.petviashvili("1.02", 64, 8), "1.07", 8)
    assert wave.points > 64 and digits(wave.steepness, solve(speed="1.07", digits=12).steepness) > 8
    pushed = uniform.push_spectrum(wave, "0.01")
    assert digits(pushed.coefficients[10], wave.coefficients[10] * mp.exp(mp.mpf("0.1"))) > 8


def test_the_travelling_wave_satisfies_the_time_dependent_equations():
    wave = solved(ka="0.01")
    motion = uniform.travelling_motion(wave, 512)
    for residual in (
        motion.kinematic_residual(),
        motion.dynamic_residual(),
        uniform.stokes_residual(motion.y, wave.speed, 200),
    ):
        assert close(residual, [0] * 512, 197)
    assert digits(motion.hamiltonian(), 2 * mp.pi * wave.energy) > 197
    assert digits(motion.horizontal_momentum(), 2 * mp.pi * wave.momentum) > 197
    assert close([motion.mass(), motion.vertical_momentum()], [0, 0], 200)


def test_residuals_and_integrals_of_a_state_that_is_no_wave():
    """y = cos u/4 and ψ = cos u at rest: x_u = 1 + cos u/4, worked by hand."""
    cos, sin = ([f(u) for u in uniform.grid(16, 40)] for f in (mp.cos, mp.sin))
    motion = uniform.Motion([c / 4 for c in cos], cos, digits=40)
    assert close(motion.kinematic_residual(), [-c for c in cos], 38)
    assert close(motion.dynamic_residual(), [-s / 4 - s * c / 8 for s, c in zip(sin, cos)], 38)
    assert close(
        [motion.hamiltonian(), motion.mass(), motion.vertical_momentum()],
        [mp.pi * 17 / 32, mp.pi / 16, mp.pi / 4],
        38,
    )
