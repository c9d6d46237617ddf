"""Changed and forged certificates of version 2. Each must be rejected, or still be true."""

import random
from collections import Counter
from fractions import Fraction

import pytest
from support import mp, solved

from stokes_ref.proof import checker, checker_values, hints
from stokes_ref.proof.certificate import outward
from stokes_ref.proof.checker_grid import Ball, GridCertificate, RoughInverse
from stokes_ref.proof.checker_intervals import ends
from stokes_ref.proof.grid_certificate import GridDraft
from stokes_ref.proof.limits import grid_size

from .test_forgeries import changed, written
from .test_grid_bounds import WAVES, certificate, flow_of

SERIES = ("B", "D", "y", "S", "g_run", "g_fall", "column")
MORE_WAVES = [{"speed": "1.01"}, {"height": 1, "length": 40, "depth": 8, "mass_current": -9}]


def lines_in(text):
    """The fields of each line, by its name. A column's name is followed by # and its number."""
    rows, count = map(str.split, text.splitlines()), iter(range(999))
    return {f"{n}#{next(count)}" if n == "column" else n: fields for n, *fields in rows}


def lines_of(number):
    return lines_in(certificate(**WAVES[number]))


def text_of(lines):
    rows = ([n.partition("#")[0], *fields] for n, fields in lines.items() if fields is not None)
    return "".join(" ".join(row) + "\n" for row in rows).encode()


def refitted(lines):
    """With claims that step 5 grants, so that only the existence of the wave is left to fail."""
    cert = GridCertificate(text_of(lines))
    found = checker_values.scalars(Ball(cert))
    return lines | {name: outward(*ends(found[name]), 30) for name in cert.claims}


def rejection(lines):
    with pytest.raises(checker.Rejected) as caught:
        checker.check(text_of(lines))
    return caught.value.args


def outcome(lines):
    """The step that fails. If none does, all that is proven must agree with the solver's wave."""
    try:
        proven, wave = checker.established(text_of(lines))
    except checker.Rejected as error:
        return error.args[0][:6] if error.args[1] == checker.UNPROVEN else "unreadable"
    true = solved(**wave.given, digits=36)
    pairs = [(claim, getattr(true, name)) for name, claim in proven["enclosures"].items()]
    pairs += [(ends(wave.scalars[name]), getattr(true, name)) for name in proven["enclosures"]]
    place = Fraction(2, 3), Fraction(-1, 4), Fraction(1, 2)
    flow = flow_of(true, *place)
    pairs += [(ends(found), flow[name]) for name, found in wave.flow(*place).items()]
    for interval, value in pairs:
        low, high = (mp.convert(Fraction(end)) for end in interval)
        doubt = abs(mp.convert(value)) / 10**35  # the solver's own, which shows on an exact value
        assert low - doubt <= mp.convert(value) <= high + doubt
    return "accepted"


@pytest.mark.parametrize("count", [40, pytest.param(1000, marks=pytest.mark.slow)])
def test_seeded_changes_are_rejected_or_still_enclose_the_true_wave(count):
    rng, outcomes = random.Random(count), Counter()
    for _ in range(count):
        lines = lines_in(certificate(**rng.choice(WAVES + MORE_WAVES if count > 40 else WAVES[2:])))
        names = [*lines, *["wave", "radius", "B", "y", "S"] * 4]
        for name in dict.fromkeys(rng.sample(names, rng.choice([1, 1, 2]))):
            at = rng.randrange(min(len(lines[name]), rng.choice([3, 8, 1000])))
            kind = "y" if name.partition("#")[0] in SERIES else name
            lines[name][at] = changed(rng, kind, lines[name][at], at == 0)
        outcomes[outcome(lines)] += 1
    assert {"accepted", "unreadable", "step 3", "step 5"} <= set(outcomes), outcomes
    assert count < 1000 or {"step 2", "step 4"} <= set(outcomes), outcomes


@pytest.mark.parametrize("number, name", [(0, "depth"), (2, "current"), (3, "mass_current")])
def test_a_wrong_depth_or_current_passes_only_with_a_radius_that_holds_its_own_wave(number, name):
    lines = lines_of(number)
    at = lines["wave"].index(name) + 1
    lines["wave"][at] = str(Fraction(lines["wave"][at]) + Fraction(1, 10**13))
    found = [outcome(refitted(lines | {"radius": [f"1e-{p}"]})) for p in (19, 15, 13, 10, 6)]
    assert found[:2] == ["step 3"] * 2 and found[3] == "accepted"


@pytest.mark.parametrize("number, other", [(2, "mass_current"), (3, "current")])
def test_one_kind_of_current_passed_off_as_the_other(number, other):
    lines = lines_of(number)
    lines["wave"][-2] = other
    assert rejection(lines)[0].startswith("step 5: the claim on speed")
    for power in range(7, 20, 3):
        assert rejection(refitted(lines | {"radius": [f"1e-{power}"]}))[0].startswith("step 3")


def test_the_two_waves_of_one_period_on_an_opposing_current_do_not_pass_for_each_other():
    wave = solved(height="0.05", length=5, current=-2, digits=36)
    period = mp.nstr(mp.convert(wave.period), 36)
    draft = GridDraft(wave, grid_size(wave.state.water, wave.state.q2, 6))
    long = lines_in(certificate(height="0.05", period=period, current=-2))
    draft.lines["wave"], draft.cert.given = long["wave"], GridCertificate(text_of(long)).given
    draft.add_hints()
    draft.add_claims(6)
    short = lines_in(draft.text())
    claims = [checker.check(text_of(lines))["enclosures"] for lines in (short, long)]
    assert Fraction(claims[0]["length"][1]) < 6 < 20 < Fraction(claims[1]["length"][0])
    for lines, others in ((short, claims[1]), (long, claims[0])):
        for name in ("length", "speed", "energy_flux"):
            reason = rejection(lines | {name: others[name]})[0]
            assert reason == f"step 5: the claim on {name} is not established"
        assert rejection(lines | others)[0].startswith("step 5")
    # The squared condition also holds if the wave swims against a current that carries it forward.
    current = 2 * Fraction(str(wave.mean_flow_speed)) - 2
    short["wave"] = [*long["wave"][:-1], str(current)]
    assert "does not travel through the water" in rejection(refitted(short))[0]


@pytest.mark.parametrize("g", [["1", "0"], ["1", "2"], ["1", "f" * 30]])
def test_the_flat_surface(g):
    lines = lines_of(4) | {"wave": ["speed", "1"], "B": ["1", "2"], "y": ["90", "0"]}
    lines |= {"S": ["1", "2"], "g_run": ["1", "2"], "g_fall": g}
    assert rejection(lines)[0].startswith("step 2: g_fall")


def test_two_crests_solve_the_equations_but_are_rejected():
    """If B, D and y(u) are a wave, so are B/2, D/2 and y(2u)/2. It meets this crest speed."""
    lines = lines_of(0)
    for name in ("B", "D", "y"):
        lines[name][0] = str(int(lines[name][0]) + 1)
    lines["y"][1:] = [part for term in lines["y"][1:] for part in (term, "0")]
    speed = mp.convert(solved(**WAVES[0], digits=36).crest_speed) / mp.sqrt(2)
    lines["wave"] = ["crest_speed", mp.nstr(speed, 30), "depth", "0.5"]
    ball = Ball(GridCertificate(text_of(lines)))
    assert RoughInverse(ball).residual() < 1e-20
    for name, f in (("S", ball.centre.W), ("g_run", ball.centre.x_u)):
        lines[name] = written(hints.reciprocal_root(f, 0, 1 / 32))
    assert rejection(refitted(lines))[0].startswith("step 2: g_fall")


def test_each_line_is_needed_once_and_each_hint_and_column_must_do_its_work():
    lines = lines_of(2)
    for name, fields in lines.items():
        assert rejection(lines | {name: None})[1] == checker.UNREADABLE
        assert rejection(lines | {f"{name}#again": fields})[1] == checker.UNREADABLE
        if name in ("S", "g_run", "g_fall") or "#" in name:
            step = f"step 4: column {name[7:]} " if "#" in name else f"step 2: {name} "
            assert rejection(lines | {name: ["9", "0", "0", "0"]})[0].startswith(step)
    n = int(lines["columns"][0])
    surplus = {"columns": [str(n + 1)], "column#more": lines["column#3"]}
    assert rejection(lines | surplus)[0].startswith(f"step 4: column {n + 2} ")
    few = {"columns": ["1"]} | {f"column#{j}": None for j in range(3, n + 2)}
    assert rejection(lines | few)[0].startswith("step 4: the last columns")


@pytest.mark.parametrize(
    "change",
    [
        *({"wave": w.split()} for w in ("speed 1 depth 1", "depth 1 ka 0.1", "ka 0.1", "ka 1/0")),
        *({"wave": ["ka", "0.1", "depth", d]} for d in ("0", "-1", "inf", "1 depth 1")),
        {"wave": ["ka", "0.1", "depth", "1", "current", "0", "mass_current", "0"]},
        *({"radius": [r]} for r in ("0", "-1e-20", "1/64", "nan", "1e999999999", "½")),
        *({"D": D.split()} for D in ("9 0", "9 -200", "9 1f", "9 200 1", "0 1")),
        *({"columns": [n]} for n in ("0", "601", "9999")),
        {"stokes_ref": ["certificate", "3"]},
        {"B": ["9", "f" * 2560]},
        {"y": ["9", *["1"] * 300_000]},
        {"y": ["9999", "1", "1"], "D": ["4", "1"]},
        {"S": ["9999", *["1"] * 200]},
        {"g_run": ["9", "0" * 2**23]},
        {"column#0": ["9", "1", "1"]},
        {"column#2": ["9", *["1"] * 40_000]},
    ],
    ids=lambda change: ascii(change)[:50],
)
def test_what_is_malformed_or_too_large_is_unreadable(change):
    assert rejection(lines_of(0) | change)[1] == checker.UNREADABLE


def test_a_file_that_is_cut_short_is_unreadable():
    text = text_of(lines_of(0))
    for end in range(0, text.rindex(b"column"), 37):
        with pytest.raises(checker.Rejected) as caught:
            checker.check(text[:end])
        assert caught.value.args[1] == checker.UNREADABLE
