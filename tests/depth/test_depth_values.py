"""Waves over a bed, against values and methods that owe nothing to this solver."""

import json
from fractions import Fraction

import pytest
from support import DATA, assert_last_digit, digits, mp, solved

from stokes_ref import solve

KNOWN = json.loads((DATA / "depth-values.json").read_text())
SLOW = ("ka 0.12 depth 0.4", "ka 0.025 depth 0.1", "crest-speed 0.01 depth 1")


@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=[pytest.mark.slow] * (n in SLOW)) for n in KNOWN["waves"]]
)
def test_the_known_waves_in_all_their_digits(name):
    selector, value, _, depth = name.split()
    known = dict(KNOWN["waves"][name])
    flow, count = known.pop("flow", []), len(known["speed"]) - len(".e-01")
    wave = solve(**{selector.replace("-", "_"): value}, depth=depth, digits=count + 2)
    for key, text in known.items():
        assert_last_digit(text, getattr(wave, key))
    for row in flow:
        values = (*wave.velocity(row["x"], row["y"]), wave.pressure(row["x"], row["y"]))
        for key, value in zip(("u", "v", "pressure"), values):
            assert (
                abs(value) < 1e-42
                if row[key] == "0"
                else assert_last_digit(row[key], value) is None
            )


def test_a_published_stream_function_calculator():
    """github.com/ricbencar/fenton-nolinear-calculator, good to 11 digits."""
    depth = mp.mpf("0.39854159124718330")
    wave = solve(ka="0.11956247737415499", depth="0.39854159124718330", digits=16)
    assert digits(wave.height / depth, "0.6") > 15
    assert digits(wave.mean_flow_speed / mp.sqrt(depth), "1.1079927426659617") > 11
    assert digits(wave.volume_flux / depth**1.5, "1.0803292494190075") > 11


def test_clamond_and_dutykhs_ssgw():
    """Runs of SSGW, good to 12 digits. The stress and the flux are from Fenton's program."""
    wave = solve(height="0.2", depth="0.5", length=2, gravity="9.81", digits=16)
    assert digits(wave.speed, "1.79902469647632") > 12
    wave = solve(height="0.45", depth=1, length=8, gravity=1, digits=16)
    assert digits(wave.speed, "0.968532616937397") > 12
    assert_last_digit("0.0260", wave.radiation_stress)
    assert_last_digit("0.0187", wave.energy_flux)


def test_the_stream_function_tutorial_of_openfoam():
    wave = solve(height="0.1517", depth="0.4046", length="6.2832", gravity="9.81", digits=8)
    assert_last_digit("2.0825", wave.speed)


@pytest.mark.parametrize(("height", "depth", "length"), [(2, 10, 60), (1, 3, 40)])
def test_raschii(height, depth, length):
    raschii = pytest.importorskip("raschii")
    theirs = raschii.FentonWave(height, depth, length, N=36)
    tight = raschii.wave_fenton.fenton_coefficients(
        height, depth, length, 36, 9.81, tolerance=1e-13
    )
    theirs.set_data(tight)
    wave = solve(height=height, depth=depth, length=length, gravity="9.81", digits=16)
    assert digits(theirs.c, wave.speed) > 10
    for x in (0, 7, 19):
        assert digits(theirs.surface_elevation(x) - depth, wave.elevation(x), height) > 10
        for a, b in zip(theirs.velocity(x, depth / 2), wave.velocity(x, -depth / 2)):
            assert digits(a, b, 1) > 10


@pytest.mark.parametrize("depth", ["0.05", "0.7", "6"])
@pytest.mark.parametrize("exponent", [15, 200])
def test_stokes_second_order_theory_of_low_waves(depth, exponent):
    wave = solve(ka=f"1e-{exponent}", depth=depth, digits=2 * exponent + 15)
    a, d = mp.mpf(10) ** -exponent, mp.mpf(depth)
    t, good = mp.tanh(d), min(2 * exponent - 9, 12)
    assert digits(mp.mpf(wave.crest) - a, a * a * (3 - t * t) / (4 * t**3)) > good
    rise = (9 - 10 * t * t + 9 * t**4) / (8 * t**4)
    assert digits(mp.mpf(wave.speed) ** 2 / t - 1, a * a * rise) > good
    assert digits(wave.bed_velocity_squared, a * a / mp.sinh(2 * d)) > good
    group = (1 + 2 * d / mp.sinh(2 * d)) / 2
    assert digits(wave.energy_flux, a * a / 2 * group * mp.sqrt(t)) > good
    assert digits(wave.radiation_stress, a * a / 2 * (2 * group - 0.5)) > good
    assert digits(wave.velocity(0, f"-{depth}")[0], a * mp.sqrt(t) / mp.sinh(d)) > exponent - 6


def test_a_plain_solver_on_the_uniform_grid():
    """Newton's method on Bernoulli's condition at 25 points, with a dense matrix."""
    context, n = mp.clone(), 24
    context.dps = 30
    depth, height = context.mpf("0.8"), context.mpf("0.06")
    grid = [context.pi * j / n for j in range(n + 1)]
    table = [[context.cos_sin(k * u) for k in range(1, n + 1)] for u in grid]

    def equations(square, constant, strip, level, *modes):
        slopes = [k * a * context.coth(k * strip) for k, a in enumerate(modes, 1)]
        rows = [2 * sum(modes[::2]) - height, strip - level - depth]
        rows.append(level + context.fdot(modes, slopes) / 2)
        for waves in table:
            y = level + sum(a * cos for a, (cos, _) in zip(modes, waves))
            x_u = 1 + sum(b * cos for b, (cos, _) in zip(slopes, waves))
            y_u = sum(k * a * sin for k, (a, (_, sin)) in enumerate(zip(modes, waves), 1))
            rows.append((constant - 2 * y) * (x_u**2 + y_u**2) - square)
        return rows

    flat = context.tanh(depth)
    start = [flat, flat, depth, 0, height / 2] + [0] * (n - 1)
    square, constant, strip, *modes = context.findroot(equations, start, tol=1e-40)
    wave = solve(ka="0.03", depth="0.8", digits=25)
    assert digits(wave.speed**2, square) > 18 and digits(2 * wave.bernoulli_constant, constant) > 18
    assert digits(wave.volume_flux / wave.speed, strip) > 18
    assert all(digits(a, b, height) > 18 for a, b in zip(wave.fourier_coefficients(9, "u"), modes))


@pytest.mark.parametrize("depth", ["1.1", "3.99", "4.2"])
def test_bernoullis_condition_on_the_bed(depth):
    """The mean pressure there is the water's weight, so the mean of u² is B − Ū²."""
    wave, count = solved(ka="0.2", depth=depth, digits=24), 24
    points = [mp.pi * (j + 0.5) / count for j in range(count)]
    velocities = [wave.velocity(x, f"-{depth}") for x in points]
    assert max(abs(v) for _, v in velocities) < 1e-25
    assert abs(sum(u for u, _ in velocities)) < 1e-23
    assert digits(sum(u * u for u, _ in velocities) / count, wave.bed_velocity_squared) > 22
    assert digits(sum(wave.pressure(points, f"-{depth}")) / count, depth) > 23


@pytest.mark.parametrize("depth", [40, 300, "1e9", "1e900"])
def test_very_deep_water_joins_deep_water(depth):
    deep, wave = solved(ka="0.4", digits=30), solve(ka="0.4", depth=depth, digits=30)
    for name in ("speed", "crest", "momentum", "max_slope_degrees", "energy_flux"):
        assert digits(getattr(wave, name), getattr(deep, name)) > 30
    for name in ("velocity", "acceleration"):
        assert all(
            digits(a, b) > 30 for a, b in zip(*(getattr(w, name)(1, -2) for w in (wave, deep)))
        )
    if depth == 300:  # the bed doubles the deep flow at its level
        assert digits(wave.velocity(1, -300)[0], 2 * deep.velocity(1, -300)[0]) > 30
        assert digits(wave.bed_velocity_squared, 2 * deep.velocity(0, -300)[0] ** 2) > 30


@pytest.mark.slow
def test_longuet_higgins_identities_along_the_family():
    step = Fraction(1, 10**12)
    low, wave, high = (solve(ka=Fraction(1, 4) + j * step, depth=1, digits=36) for j in (-1, 0, 1))
    assert digits(high.energy - low.energy, wave.speed * (high.momentum - low.momentum)) > 20
