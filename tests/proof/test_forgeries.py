"""Changed and forged certificates. Each must be rejected, or still be true."""

import random
from collections import Counter
from fractions import Fraction
from functools import cache

import pytest
from support import mp, solved

from stokes_ref import prove
from stokes_ref.proof import checker, hints

WAVES = [
    {"steepness": "0.06"},
    {"ka": "1e-6"},
    {"speed": "1.02"},
    {"crest_speed": "0.7"},
    {"height": 5, "length": 80},
    {"height": 3, "period": 7},
]


@cache
def _certificate(**options):
    return prove(solved(**options, digits=10)).certificate


def lines_of(**options):
    return {name: rest for name, *rest in map(str.split, _certificate(**options).splitlines())}


def text_of(lines):
    return "".join(f"{name} {' '.join(fields)}\n" for name, fields in lines.items()).encode()


def rejection(lines):
    with pytest.raises(checker.Rejected) as caught:
        checker.check(text_of(lines))
    return caught.value.args


def written(f):
    return [str(f.bits), *(f"{term:x}" for term in f.terms)]


def changed(rng, name, field, is_first):
    """One field, with one character changed, or moved by a large or a tiny amount."""
    way = rng.random()
    if way < 0.25 or (field[0].isalpha() and name not in checker.SERIES):
        at = rng.randrange(len(field))
        return field[:at] + rng.choice(["", "-", "0", "1", "7", "9", "e", " "]) + field[at + 1 :]
    if name in ("rough_bits", "columns", "stokes_ref") or (is_first and name in checker.SERIES):
        return str(int(field) + rng.choice([-1, 1]) * rng.choice([1, 2, 9, 30]))
    if name in checker.SERIES:
        return f"{int(field, 16) + rng.choice([-1, 1]) * 2 ** rng.randrange(4 * len(field) + 9):x}"
    factor = Fraction(10) ** rng.randint(-4, 22) if name == "radius" else 1
    return str(
        Fraction(field) * factor * (1 + Fraction(rng.randint(-99, 99), 10 ** rng.randint(2, 30)))
    )


@pytest.mark.parametrize("count", [60, pytest.param(1000, marks=pytest.mark.slow)])
def test_seeded_changes_are_rejected_or_still_enclose_the_true_wave(count):
    rng, outcomes = random.Random(count), Counter()
    for trial in range(count):
        lines = lines_of(**rng.choice(WAVES))
        names = [list(lines)[trial % len(lines)], *rng.sample(sorted(lines), rng.choice([0, 0, 1]))]
        for name in dict.fromkeys(names):
            at = rng.randrange(min(len(lines[name]), rng.choice([3, 8, 1000])))
            lines[name][at] = changed(rng, name, lines[name][at], at == 0)
        try:
            proven = checker.check(text_of(lines))
        except checker.Rejected as error:
            outcomes[error.args[0][:6] if error.args[1] == checker.UNPROVEN else "unreadable"] += 1
            continue
        words, outcomes["accepted"] = proven["wave"].split(), outcomes["accepted"] + 1
        true = solved(**dict(zip(words[::2], words[1::2])), digits=60)
        for scalar, ends in proven["enclosures"].items():
            low, high = (mp.convert(Fraction(end)) for end in ends)
            assert low <= getattr(true, scalar) <= high
    assert {"accepted", "unreadable", "step 3", "step 4"} <= set(outcomes)
    assert count < 1000 or {"step 2", "step 5"} <= set(outcomes)


@pytest.mark.parametrize("power", range(-24, 0, 2))
def test_a_true_wave_of_a_nearby_selector_at_any_radius(power):
    lines = {**lines_of(ka="0.2"), "wave": ["ka", "0.200000001"], "radius": [f"1e{power}"]}
    assert rejection(lines)[1] == checker.UNPROVEN


@pytest.mark.parametrize("g", [["1", "0"], ["1", "2"], ["1", "f" * 30]])
def test_the_flat_surface(g):
    lines = {
        **lines_of(speed="1.02"),
        "y": ["200", "0"],
        "S": ["1", "2"],
        "g_run": ["1", "2"],
        "g_fall": g,
    }
    assert rejection(lines)[0].startswith("step 2: g_fall")
    del lines["g_fall"]
    assert rejection(lines)[1] == checker.UNREADABLE


def test_two_crests_solve_the_equation_but_are_rejected():
    """If y(u) and b are a wave, so are y(2u)/2 and b/2. A tiny ρ makes q = u."""
    state = solved(speed="1.001", digits=12, grid="uniform").state
    terms = [part for term in state.y.terms for part in (int(term), 0)]
    y, b = (
        checker.ExactSeries(terms, state.y.bits + 1),
        checker.ExactSeries([1002001 * 2**199 // 10**6], 200),
    )
    lines = {**lines_of(speed="1.001"), "y": written(y), "b": written(b), "rho": ["200", "1"]}
    lines["wave"] = [
        "crest_speed",
        str(Fraction(str(mp.sqrt(mp.convert(b.ends()[0] - 2 * y.ends()[0])))[:30])),
    ]
    cert = checker.Certificate(text_of(lines))
    centre = checker.SlitPoint(cert.series("rho"), b, y, y.bits)
    assert checker.residual(cert, centre, y * y) < 1e-18
    lines["S"] = written(hints.reciprocal_root(centre.W, 2, 0.25))
    lines["g_run"] = written(hints.reciprocal_root(centre.x_q, 0, 0.5))
    assert rejection(lines)[0].startswith("step 2: g_fall")


def test_too_few_modes():
    lines = lines_of(steepness="0.06")
    assert rejection({**lines, "y": lines["y"][:12]})[0].startswith("step 3")
    reason = rejection({**lines, "y": lines["y"][:12], "radius": ["1e-5"]})[0]
    assert reason.startswith("step 4")  # a wider ball does hold the wave, but not to those digits


@pytest.mark.parametrize("spoil", ["zero", "singular", "one row"])
def test_a_bad_inverse(spoil):
    lines = lines_of(steepness="0.06")
    bits, *X = lines["X"]
    size = round(len(X) ** 0.5)
    X = {"zero": ["0"] * len(X), "singular": X[:-size] + X[:size], "one row": X[:size] * size}[
        spoil
    ]
    assert rejection({**lines, "X": [bits, *X], "radius": ["1e-14"]})[0].startswith("step 5: col")


@pytest.mark.parametrize("name", [*checker.SCALARS.split(), "height", "length", "period"])
def test_a_narrowed_a_turned_and_a_negated_claim(name):
    lines, true = lines_of(height=3, period=7), getattr(solved(height=3, period=7, digits=40), name)
    (low, high), middle = lines[name], Fraction(str(true))
    hair = abs(middle) / 10**35
    for ends in (
        [middle + hair, high],
        [low, middle - hair],
        [high, low],
        [-Fraction(high), -Fraction(low)],
    ):
        assert (
            rejection({**lines, name: list(map(str, ends))})[0]
            == f"step 4: the claim on {name} is not established"
        )


@pytest.mark.parametrize("count", ["9", "999"])
def test_too_few_columns_or_a_wasteful_number(count):
    assert "too few columns" in rejection({**lines_of(steepness="0.06"), "columns": [count]})[0]


def test_blank_lines_count_for_nothing():
    text = text_of(lines_of(ka="0.2"))
    assert checker.check(text.replace(b"\n", b"\n \n" * 50)) == checker.check(text)


@pytest.mark.parametrize(
    "change",
    [
        {"wave": ["speed", "-1.02"]},
        {"wave": ["velocity", "1.02"]},
        {"wave": ["speed", "1.02", "depth", "1"]},
        {"wave": ["speed", "1/0"]},
        {"wave": []},
        {"radius": ["0"]},
        {"radius": ["nan"]},
        {"radius": ["1e999999999"]},
        {"stokes_ref": ["certificate", "2"]},
        {"max_slope_degrees": ["1", "2"]},
        {"b": ["9", "1", "1"]},
        {"X": ["9", "1", "1"]},
        {"y": ["9", *["1"] * 10**6]},
        {"y": ["9", "f" * 10**4]},
        {"S": ["9", *["1"] * 10**4]},
        {"columns": ["9999"], "X": ["9", *["f" * 20] * 200**2]},
        {"rough_bits": ["9999"], "rho": ["4", "f"]},
        {"rough_bits": ["9999"], "rho": ["9999", "1"], "y": ["1", *["1"] * 83_000]},
        {"b": ["9", "f" * 2560]},
        {"rho": ["9", "1ff"]},
        {"g_run": ["9", "0" * 2**23]},
    ],
    ids=lambda change: str(change)[:40],
)
def test_what_is_malformed_or_too_large_is_unreadable(change):
    assert rejection({**lines_of(speed="1.02"), **change})[1] == checker.UNREADABLE
