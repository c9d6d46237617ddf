import copy
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import gmpy2
import mpmath
import pytest
from support import INDEPENDENT, PAPER_WAVES, STEEPEST, assert_last_digit, digits, mp, solved

from stokes_ref import InputError, solve
from stokes_ref.solver.deep.landmarks import LIMIT_STEEPNESS, SPEED_EXTREMA
from stokes_ref.wave.units import SCALAR_KINDS


@pytest.mark.parametrize("name", PAPER_WAVES)
def test_the_papers_waves_to_200_digits(name):
    printed = solved(**PAPER_WAVES[name]).as_dict()
    for key, expected in INDEPENDENT["waves"][name].items():
        if key in SCALAR_KINDS:
            assert len(printed[key].lstrip("-0.").replace(".", "")) == 200
            assert_last_digit(printed[key], expected)


def test_the_heights_printed_in_the_paper():
    assert digits(solved(speed="1.051").steepness, "0.10042675172528485854673515635249") > 31
    assert 24 < digits(solved(**STEEPEST).steepness, "0.141057778854883208164928602256956") < 26


@pytest.mark.parametrize("exponent", [9, 20, 300])
def test_a_low_wave_has_all_its_significant_digits(exponent):
    wave, a = solve(ka=f"1e-{exponent}"), mp.mpf(10) ** -exponent
    good = min(200, 4 * exponent - 1)
    assert digits(wave.kinetic_energy, a * a / 4) > good
    assert digits(wave.potential_energy, a * a / 4 * (1 - a * a / 2)) > good
    assert digits(wave.crest, a + a * a / 2 + 2 * a**4 / 3) > good


def test_two_waves_share_a_speed_beside_its_maximum():
    low, high = (solve(speed="1.09295138", branch=n, digits=60) for n in (1, 2))
    assert low.steepness < mp.mpf(INDEPENDENT["speed extrema"][0]["steepness"]) < high.steepness
    for wave in (low, high):
        again = solve(steepness=wave.steepness, digits=60)
        assert digits(again.speed, "1.09295138") > 60 and again.branch == wave.branch


def test_a_speed_within_1e_45_of_the_maximum():
    speed = Fraction(SPEED_EXTREMA[0][1]) - Fraction(1, 10**45)
    low, high = (solve(speed=speed, branch=n, digits=30).steepness for n in (1, 2))
    assert 1e-25 < high - low < 1e-22


@pytest.mark.parametrize("seed", range(8))
def test_random_waves_agree_between_precisions_and_selectors(seed):
    rng = random.Random(seed)
    count = rng.randint(1, 50)
    crest_speed = Fraction(rng.randint(1, 9999), 10000)
    coarse, fine = (solve(crest_speed=crest_speed, digits=d) for d in (count, count + 25))
    others = [
        {"steepness": fine.steepness},
        {"ka": fine.ka},
        {"speed": fine.speed, "branch": fine.branch},
    ]
    other = solve(**others[seed % 3], digits=count)
    for name in SCALAR_KINDS:
        assert_last_digit(coarse.as_dict()[name], getattr(fine, name))
        assert_last_digit(other.as_dict()[name], getattr(fine, name))


@pytest.mark.parametrize("ka", ["0.2", "0.44"])
def test_longuet_higgins_identities_along_the_family(ka):
    step = Fraction(1, 10**25)
    low, wave, high = (solve(ka=Fraction(ka) + j * step, digits=80) for j in (-1, 0, 1))

    def change(read):
        return mp.mpf(read(high)) - read(low)

    assert digits(change(lambda w: w.energy), wave.speed * change(lambda w: w.momentum)) > 40
    lagrangian = change(lambda w: w.kinetic_energy - w.potential_energy)
    assert digits(lagrangian, wave.momentum * change(lambda w: w.speed)) > 40
    assert digits(-wave.speed * wave.fourier_coefficients(1, "u")[0], wave.momentum) > 79


def test_the_steepest_slope_is_the_largest_slope():
    wave = solved(speed="1.051", digits=40)
    x = mp.findroot(
        lambda x: mp.mpf(wave.slope(x + mp.mpf("1e-13"))) - wave.slope(x - mp.mpf("1e-13")),
        (0.9, 1),
        tol=1e-70,
        verify=False,
        maxsteps=9,
    )
    assert digits(wave.max_slope_degrees, mp.degrees(mp.atan(-wave.slope(x)))) > 38


@pytest.mark.slow
def test_an_almost_limiting_wave():
    wave = solve(crest_speed="1e-5", digits=12)
    assert digits(wave.steepness + 1e-10 / (4 * mp.pi), INDEPENDENT["limit"]["steepness"]) > 12
    assert abs(wave.max_slope_degrees - 30.3787) < 1e-4  # Chandler and Graham (1993)


def test_dimensional_waves_scale_and_the_period_names_the_same_wave():
    plain, sized = (
        solve(steepness="0.08", digits=50),
        solve(height=8, length=100, gravity="9.81", digits=50),
    )
    unit, g = 100 / (2 * mp.pi), mp.mpf("9.81")
    assert digits(sized.speed, plain.speed * mp.sqrt(g * unit)) > 49
    assert digits(sized.kinetic_energy, plain.kinetic_energy * g * unit**2) > 49
    assert digits(sized.momentum, 2 * sized.kinetic_energy / sized.speed) > 49
    assert digits(solve(height=8, period=sized.period, gravity="9.81", digits=50).length, 100) > 49


def test_results_ignore_the_global_precisions_and_survive_pickling():
    plain = solve(steepness="0.1", digits=60)
    with mpmath.workdps(3), gmpy2.context(precision=7, round=gmpy2.RoundUp):
        wave = solve(steepness="0.1", digits=60)
        copies = [wave, pickle.loads(pickle.dumps(wave)), copy.deepcopy(wave)]
        results = [
            (w.speed, w.speed**2, w.elevation("0.5"), w.velocity("0.5", "-1"), str(w.speed))
            for w in copies
        ]
        assert mpmath.mp.dps == 3
    expected = (
        plain.speed,
        plain.speed**2,
        plain.elevation("0.5"),
        plain.velocity("0.5", "-1"),
        str(plain.speed),
    )
    assert results == [expected] * 3 and copies == [plain] * 3 and len(expected[-1]) > 58


@pytest.mark.slow
def test_threads_at_different_precisions_do_not_disturb_each_other():
    def work(count):
        wave = solve(steepness="0.12", digits=count)
        return wave.as_dict(), wave.pressure("0.3", "-0.5")

    counts = [5, 90, 17, 120, 40, 64]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(work, counts)) == list(map(work, counts))


def test_exact_types_name_the_same_wave():
    values = ["0.125", "1/8", Fraction(1, 8), Decimal("0.125"), mpmath.mpf(0.125)]
    assert len({solve(steepness=value, digits=5) for value in values}) == 1


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"steepness": 0.1}, '"0.1"'),
        ({"steepness": "0.15"}, "0.141063483980, kH/2 = 0.443164004961"),
        ({"height": 15, "length": 100}, "height 14.1063483980"),
        ({"height": 20, "period": 8}, "height 16.81"),
        ({"steepness": Fraction(LIMIT_STEEPNESS) - Fraction(1, 10**80)}, "1e-38"),
        ({"crest_speed": "9e-39"}, "1e-38"),
        ({"crest_speed": "1e-13", "engine": "mpmath"}, "down to 1e-12"),
        ({"steepness": 0}, "flat"),
        ({"ka": "1e-5000"}, "1e-1000"),
        ({"ka": mpmath.nan}, "finite"),
        ({"speed": 1}, "between 1 and 1.09295138"),
        ({"speed": "1.093"}, "no wave"),
        ({"speed": "1.05", "branch": 2}, "branch 2"),
        ({"speed": "1.05", "branch": 0}, "from 1 to"),
        ({"crest_speed": 1}, "flat"),
        ({"ka": "0.1", "speed": "1.01"}, "exactly one"),
        ({}, "exactly one"),
        ({"height": 1}, "`length`"),
        ({"height": 1, "length": -3}, "out of range"),
        ({"ka": "0.1", "digits": 10001}, "10000"),
        ({"crest_speed": "1e-10", "digits": 9000}, "size limit"),
        ({"steepnes": "0.1"}, "steepness"),
    ],
)
def test_bad_input_names_the_cause_and_the_remedy(options, words):
    with pytest.raises(InputError) as caught:
        solve(**options)
    assert words in str(caught.value)
