"""The searches for other singularities: they find what is there, and say when they can't."""

from dataclasses import replace
from types import SimpleNamespace

import gmpy2
import pytest
from support import mp, solved

from stokes_ref import singularities, solve
from stokes_ref.cut.planting import Planted
from stokes_ref.engines import arithmetic
from stokes_ref.numerics.fft import cosine_series
from stokes_ref.numerics.precision import pi
from stokes_ref.paper.refinements import subtraction
from stokes_ref.solver.surface import Surface
from stokes_ref.sources import WaveSource
from stokes_ref.wave.wave import Wave

pytestmark = pytest.mark.slow


def verdicts(search):
    return {check.verdict for check in search.derivative_checks}


def test_the_true_wave_is_clear():
    search = singularities(solved(speed="1.051", digits=40))
    assert search.found == () and search.sensitivity < 1e-4 and verdicts(search) == {"clear"}
    for check in search.derivative_checks:
        assert check.sensitivity < 1e-6 and check.trials[0] < 0.125 and check.trials[-1] > 0.95
        assert len(check.roughness) == len(check.chi) - 10


def test_the_search_takes_the_digits_that_a_low_wave_needs():
    search = singularities(solve(ka="0.03", digits=30))
    assert search.found == () and search.sensitivity < 1 and search.digits > 30
    assert verdicts(search) == {"clear"}


def test_the_search_finds_and_places_what_is_planted():
    wave = solved(crest_speed="0.27", digits=60)
    search = singularities(wave, plant_branch=("0.1", "1e-5"), plant_pole=("0", "2", "1e-12"))
    pole, branch = search.found
    assert pole.kind == "pole" and abs(pole.real + 1j * pole.imag - 2j) < min(pole.error, 1e-12)
    assert branch.kind == "branch point" and abs(branch.imag - 0.1) < branch.error < 0.002
    assert all(abs(spike - 0.1) < 0.02 for (spike,) in (c.spikes for c in search.derivative_checks))


@pytest.mark.parametrize(("chi", "size"), [("0.1213", "1e-8"), ("0.93", "1")])
def test_the_check_sees_a_branch_point_near_either_end(chi, size):
    search = singularities(solved(speed="1.051", digits=30), plant_branch=(chi, size))
    assert all(
        abs(spike / mp.mpf(chi) - 1) < 0.03
        for (spike,) in (c.spikes for c in search.derivative_checks)
    )


def test_a_check_that_misses_its_trials_is_inconclusive(monkeypatch):
    monkeypatch.setattr(subtraction, "LEAST_POLES", 14)
    assert verdicts(singularities(solved(speed="1.051", digits=30))) == {"inconclusive"}


def put_into_the_wave(monkeypatch, branch=None, pole=None):
    """Add a singularity to the wave's own series, where no search is told of it."""
    on_slit_map, singular = Wave.on_slit_map, Planted.of(branch, pole)

    def with_it(wave, digits):
        state = on_slit_map(wave, digits).state
        u, count = Surface(state).u, 4 << len(state.y).bit_length()
        with arithmetic("gmpy2") as fast, state.working():
            zeta = (gmpy2.mpc(gmpy2.tan(u(pi() * j / count) / 2)) for j in range(count))
            heights = [*(singular.at(fast, z).imag for z in zeta), gmpy2.mpfr(0)]
            extra = cosine_series(heights, state.y.bits).rounded(state.y.bits - 8)
        return SimpleNamespace(state=replace(state, y=state.y + extra))

    monkeypatch.setattr(Wave, "on_slit_map", with_it)
    monkeypatch.setattr(  # mpmath would refuse to confirm such a series
        "stokes_ref.cut.singularities.WaveSource", lambda wave, _: WaveSource(wave, "gmpy2")
    )


def away_from_the_end(search):
    """Such a series is no wave, so Bernoulli's condition misplaces χ_c, and that shows too."""
    return [p for p in search.found if abs(p.real + 1j * p.imag - 0.1212686j) > 1e-4]


@pytest.mark.parametrize(
    ("engine", "place", "residue"), [("gmpy2", 2, "1e-15"), ("mpmath", "0.06", "1e-8")]
)
def test_a_pole_in_the_waves_own_series_is_discovered(monkeypatch, engine, place, residue):
    put_into_the_wave(monkeypatch, pole=(0, place, residue))
    search = singularities(solved(speed="1.051", digits=50), engine=engine)
    (pole,) = away_from_the_end(search)
    assert pole.kind == "pole" and abs(pole.real + 1j * pole.imag - 1j * mp.mpf(place)) < 1e-9
    assert all(check.verdict != "clear" for check in search.derivative_checks)


@pytest.mark.parametrize("chi", ["0.13", "0.5"])
def test_so_is_a_branch_point_even_if_it_spoils_the_series(monkeypatch, chi):
    put_into_the_wave(monkeypatch, branch=(chi, "1e-6"))
    search = singularities(solved(speed="1.051", digits=50))
    for places in ([p.imag for p in away_from_the_end(search)], search.derivative_checks[0].spikes):
        assert len(places) == 1 and abs(places[0] / mp.mpf(chi) - 1) < 0.03
