"""The flow over a bed and on a current obeys the equations of motion."""

import random
from fractions import Fraction

import pytest
from support import digits, mp, solved

from stokes_ref import InputError
from validation.campaign.comparison import twice

WAVES = [
    {"ka": "0.3", "depth": 1},
    {"ka": "0.004", "depth": "0.125", "current": "-0.1"},
    {"height": 2, "period": 7, "depth": 5, "mass_current": "0.5"},
    {"height": 2, "length": 30, "current": -1},
]


@pytest.mark.parametrize("options", WAVES)
def test_eulers_equations_and_the_potentials(options):
    wave = solved(**options, digits=30)
    x = Fraction(str(wave.at_digits(3).length)) / 9
    y, step = -min(Fraction(options.get("depth", 9)) / 2, 3), Fraction(1, 10**10)

    def gradient(f):
        pairs = ((step, 0), (0, step))
        return [(mp.mpf(f(x + a, y + b)) - f(x - a, y - b)) * 10**10 / 2 for a, b in pairs]

    (u, v), (ax, ay) = wave.velocity(x, y), wave.acceleration(x, y)
    (px, py), (sx, sy) = gradient(wave.pressure), gradient(wave.stream_function)
    (ux, uy), local = gradient(lambda a, b: wave.velocity(a, b)[0]), wave.local_acceleration(x, y)
    pairs = [(ax, -px), (ay, -py - wave.gravity), (u, sy), (v, -sx)]
    pairs += [*zip((u, v), gradient(wave.potential)), (local[0], -wave.speed * ux)]
    pairs += [(local[1], -wave.speed * uy), (ax, local[0] + u * ux + v * uy)]
    assert min(digits(a, b) for a, b in pairs) > 15


@pytest.mark.parametrize("options", WAVES[:3])
def test_the_surface_and_the_bed_are_streamlines(options):
    wave, bed = solved(**options, digits=30), -Fraction(options["depth"])
    for x in (0, wave.length / 50, wave.length / 2, -wave.length * 7 / 3):
        eta = wave.elevation(x)
        assert abs(wave.pressure(x, eta)) < 1e-29 and abs(wave.stream_function(x, bed)) < 1e-29
        flux = wave.speed * (eta + wave.depth) - wave.stream_function(x, eta)
        assert digits(flux, wave.volume_flux) > 29
    assert digits(wave.speed - wave.volume_flux / wave.depth, wave.mass_current, 1) > 29
    assert digits(wave.potential(wave.length, bed), wave.current * wave.length, 1) > 28


def test_the_conformal_map_takes_the_strip_to_the_fluid():
    wave = solved(**WAVES[0], digits=30)
    strip = wave.volume_flux / wave.mean_flow_speed
    assert digits(wave.z((2, -strip)).imag, -1) > 29
    z = wave.z(1 - 0.5j)
    assert digits(wave.complex_potential(1 - 0.5j).real, wave.potential(z.real, z.imag)) > 28
    with pytest.raises(InputError, match="under the bed"):
        wave.z(-1j)


def test_a_point_under_the_bed_is_refused_unless_rounding_put_it_there():
    wave = solved(ka="0.001", depth="0.1", digits=20)
    assert digits(wave.velocity(0, -0.1)[0], wave.velocity(0, "-1/10")[0]) > 20
    with pytest.raises(InputError, match="under the bed.*-0.1000"):
        wave.velocity(0, "-0.11")


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed > 2)) for seed in range(12)]
)
def test_printed_digits_hold_at_more_digits_on_other_maps(seed):
    rng = random.Random(seed)
    depth = round(10 ** rng.uniform(-0.8, 1), 2)
    speed = mp.sqrt(mp.tanh(depth)) * rng.choice(
        [rng.uniform(0.1, 1), 1 - 10 ** rng.uniform(-9, -1)]
    )
    wave = f"--crest-speed {mp.nstr(speed, 12)} --depth {depth} --current {rng.choice([0, -0.3])}"
    points = " ".join(
        f"--point {x} {-depth * s}" for x, s in ((0, 1), (0.3, 0.5), (3, 0.4), (-9, 1))
    )
    assert twice(f"solve {wave}", rng.randint(1, 20)) == 19
    assert twice(f"eval {wave} {points} --x 0.01 3 --w 1 -0.1 --modes 3", rng.randint(1, 20)) > 50
