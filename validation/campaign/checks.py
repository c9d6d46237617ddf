"""A check for each command. It returns the count of numbers compared, or raises AssertionError."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from pathlib import Path
from random import Random
from typing import NamedTuple

from gmpy2 import mpq

import stokes_ref
from stokes_ref.numerics.text import exact, exact_text, parse, scientific, significant

from .comparison import MORE_DIGITS, again, compare, other_maps, run, twice
from .draws import Drawn, Reach, points, share, some_time
from .proofs import against_a_proof, prove, prove_flow, proven_gold
from .waters import in_range_of_a_proof, long, solitary


def solve(rng: Random, wave: Drawn, folder: Path) -> int:
    """Against more digits; and against a proof, where one takes only seconds."""
    printed = run(f"solve {wave.options} --digits {wave.digits}")
    count = again(printed, f"solve {wave.options}", wave.digits)
    if wave.least_length:
        least = wave.least_length * (1 - mpq(10) ** (1 - min(wave.digits, 8)))
        assert parse(printed["length"]) >= least, "a longer wave has this period"
    return count + against_a_proof(printed, wave)


def evaluate(rng: Random, wave: Drawn, folder: Path) -> int:
    return twice(f"eval {wave.options} {points(rng, wave)}", wave.digits)


def saved(rng: Random, wave: Drawn, folder: Path) -> int:
    """A wave saved by `sweep` or `solve`, and read at fewer digits or at more."""
    path, words = folder / "wave.json", f"{wave.options} --digits {rng.randint(1, 2 * wave.digits)}"
    if rng.randint(0, 1):
        (path,) = run(f"sweep {words} --jobs 1 -o {folder}")["files"]
    else:
        run(f"solve {words} -o {path}")
    printed = run(f"solve --wave {path} --digits {wave.digits}")
    with other_maps():
        return compare(printed, run(f"solve {wave.options} --digits {wave.digits + MORE_DIGITS}"))


def uniform(rng: Random, wave: Drawn, folder: Path) -> int:
    method = rng.choice(["newton-cg", "newton-cr", "petviashvili"])
    engine = rng.choice(["mpmath", "mpmath", "gmpy2"])
    ka = 0.3 * 10 ** rng.choice([rng.uniform(-1, 0), rng.uniform(-12, 0)])
    return twice(
        f"solve --ka {ka:.4g}", wave.digits, f"--grid uniform --method {method} --engine {engine}"
    )


def branch_point(rng: Random, wave: Drawn, folder: Path) -> int:
    return twice(f"branch-point {wave.options}", wave.digits)


def fit(rng: Random, wave: Drawn, folder: Path) -> int:
    """The digits that a fit claims, against the continued value."""
    method = rng.choice(["spectrum", "density", "series"])
    words = f"branch-point --ka {rng.uniform(0.05, 0.43):.4f}"
    return twice(words, wave.digits, f"--method {method}")


def density(rng: Random, wave: Drawn, folder: Path) -> int:
    chi_c = exact(stokes_ref.branch_point(wave.solved(75)).chi_c)
    chi = chi_c + (1 - chi_c) * share(rng, 20, 20)[1]
    return twice(f"density {wave.options} --chi {significant(chi, 95)}", wave.digits)


def pade(rng: Random, wave: Drawn, folder: Path) -> int:
    """A table's poles are its own; the sum of those in its file must be the wave."""
    words = f"pade {wave.options} --digits {wave.digits} -o {folder / 'a.dat'}"
    written = run(words)
    assert written["digits"] == wave.digits, "other digits than were asked for"
    if not rng.randint(0, 2):
        written = run(f"{words} --poles {rng.randint(1, min(written['poles'], 40))}")
    table = stokes_ref.load_table(folder / "a.dat")
    with other_maps():
        steepness = wave.solved(wave.digits + 40).steepness
        true = stokes_ref.solve(steepness=steepness, digits=wave.digits + MORE_DIGITS)
    allowed = max(exact(true.crest) / 10**wave.digits, 2 * parse(written["max_error"]))
    for u in (0, table.chi[0], 0.1, 1, 3):
        assert exact(abs(true.z(u) - table(u))) < allowed, f"the table is off at u = {u}"
    return 5


def singularities(rng: Random, wave: Drawn, folder: Path) -> int:
    """Nothing is found but what is planted, and a planted pole always is."""
    ka = f"{rng.choice([rng.uniform(0.05, 0.443), 10 ** rng.uniform(-4.5, -1)]):.4g}"
    words, planted = f"singularities --ka {ka} --digits {max(wave.digits, 30)}", {}
    if rng.randint(0, 1):
        real, imag = (f"{rng.choice([-1, 1]) * rng.uniform(0.2, 2):.2f}" for _ in range(2))
        planted["pole"] = [real, imag]
        words += f" --plant-pole {real} {imag} 1e-{rng.randint(1, 6)}"
    if rng.randint(0, 1):
        chi_c = exact(stokes_ref.branch_point(stokes_ref.solve(ka=ka, digits=20)).chi_c)
        chi = significant(chi_c + (1 - chi_c) * mpq(rng.randint(5, 80), 100), 12)
        planted["branch point"] = ["0", chi]
        words += f" --plant-branch {chi} 1e-{rng.randint(0, 4)}"
    found = run(words)["found"]
    kinds = [place["kind"] for place in found]
    assert len(kinds) == len(set(kinds) & set(planted)), f"{words}: a false find in {found}"
    assert ("pole" in kinds) == ("pole" in planted), f"{words}: the pole was missed"
    return sum(compare([p["real"], p["imag"]], planted[p["kind"]], words) for p in found)


def gold(rng: Random, wave: Drawn, folder: Path) -> int:
    path = folder / f"gold.{rng.choice(['json', 'csv', 'h'])}"
    words = f"gold {wave.options} --digits {wave.digits} --points 8 -o {path}"
    if rng.randint(0, 1):
        times = {some_time(rng, wave.solved(4)) for _ in range(2)}
        words += (
            f" --data {rng.choice(['surface', 'kinematics'])} --times={','.join(sorted(times))}"
        )
    run(words)
    with other_maps():
        return int(run(f"verify {path} --require {wave.digits}")["rows"])


def binary_gold(rng: Random, wave: Drawn, folder: Path) -> int:
    """Correctly rounded values are the same on any map."""
    kind = "binary32" if "shallow" in wave.place else rng.choice(["binary64", "binary128"])
    path = folder / "gold.json"
    words = f"gold {wave.options} --type {kind} --points 8 -o {path}"
    run(words)
    first = json.loads(path.read_text())
    with other_maps():
        run(words)
    second = json.loads(path.read_text())
    assert {**first, "evidence": 0} == {**second, "evidence": 0}, "the rounding depends on the map"
    return compare(first, second)


def verify(rng: Random, wave: Drawn, folder: Path) -> int:
    """A profile with one planted error is scored by that error, and its line is named."""
    digits, path = wave.digits + 3, folder / "profile.csv"
    with other_maps():
        true = wave.solved(digits + MORE_DIGITS)
    step = parse(significant(true.length / 40, 2))
    etas = [exact(true.elevation(j * step)) for j in range(40)]
    bad = rng.randrange(1, 40)  # not the crest: a sharp one that is off is another true wave
    etas[bad] += exact(true.height) / 10**digits
    rows = [f"{exact_text(j * step)},{significant(eta, digits + 8)}" for j, eta in enumerate(etas)]
    path.write_text("\n".join(["x,eta", *rows]))
    report = run(f"verify {path} {wave.options}")
    assert abs(report["digits"] - digits) < 0.15, f"scored {report['digits']}, not {digits}"
    assert report["worst"]["line"] == bad + 2, "the wrong line is blamed"
    unnamed = run(f"verify {path}")["digits"]  # the fitted wave may take up some of the error
    assert abs(unnamed - digits) < 1, f"with no wave named it scored {unnamed}, not {digits}"
    return len(rows)


def verify_flow(rng: Random, wave: Drawn, folder: Path) -> int:
    """Rounded velocities pass. Their wave is named only if it has units of its own."""
    digits, path = wave.digits + 3, folder / "flow.csv"
    with other_maps():
        true = wave.solved(digits + MORE_DIGITS)
    step, rows = parse(significant(true.length / 64, 1)), []
    for j in range(-5, 5):  # spread over a wavelength, so that they can test a fitted wave
        x, y = (7 * j + rng.randint(0, 6)) * step, -rng.randint(8, 40) * step
        values = (significant(v, digits + 1) for v in true.velocity(x, y))
        rows.append(",".join([scientific(x, digits + 6), scientific(y, digits + 6), *values]))
    path.write_text("\n".join(["x,y,u,v", *rows]))
    named = wave.options * ("--height" in wave.options)
    return int(run(f"verify {path} {named} --require {digits - 1}")["rows"])


def export(rng: Random, wave: Drawn, folder: Path) -> int:
    """The file holds the digits that are printed, against the wave on other maps."""
    kinds = ["cof", *["openfoam"] * bool(wave.depth), *["swd"] * ("current" not in wave.options)]
    path, kind = folder / "wave", rng.choice(kinds)
    modes = f"--modes {rng.randint(2, 60)}" * (not rng.randint(0, 2))
    try:
        printed = run(f"export {wave.options} --format {kind} {modes} -o {path}")["digits"]
    except AssertionError as error:
        if re.search("status 2: .*(swept back|overflow|range of the format|no digit)", str(error)):
            return 0
        raise
    if printed < 2:  # it is no wave that verify could pass
        return 0
    with other_maps():
        report = run(f"verify {path} {wave.options} --require 1 --no-hints")
    assert report["digits"] > printed - 0.25, (
        f"{kind} {modes}: {report['digits']} of {printed} digits"
    )
    return int(report["rows"])


def extrema(rng: Random, wave: Drawn, folder: Path) -> int:
    words = f"extrema --of {rng.choice(['speed', 'energy'])} --count {rng.randint(1, 3)}"
    return twice(words, wave.digits)


def limit(rng: Random, wave: Drawn, folder: Path) -> int:
    if rng.randint(0, 1):
        return twice("limit", wave.digits)
    return twice(f"limit --depth {10 ** rng.uniform(-0.3, 1):.3g}", min(wave.digits, 4))


def expansion(rng: Random, wave: Drawn, folder: Path) -> int:
    """The exact series, against the solver at kH/2 = 1e-6."""
    order = rng.randint(0, 12) * 2
    terms = run(f"expansion --order {order}")["speed_squared"]
    series = sum(parse(term) / 10 ** (12 * j) for j, term in enumerate(terms))
    speed = exact(stokes_ref.solve(ka="1e-6", digits=6 * order + 20).speed)
    assert abs(series - speed**2) < mpq(10) ** (-5 * order - 11), "the series is not the solver's"
    return len(terms)


def plot(rng: Random, wave: Drawn, folder: Path) -> int:
    kind, path = rng.choice(["profile", "spectrum", "poles", "density", "speed"]), folder / "a.png"
    run(f"plot {kind} {wave.options} --digits {wave.digits} -o {path}")
    assert path.read_bytes().startswith(b"\x89PNG"), "no picture"
    return 0


def tables(rng: Random, wave: Drawn, folder: Path) -> int:
    """A shipped pole table, on other maps."""
    name = rng.choice([n for n in run("tables")["tables"] if n.startswith("poles/steepness")])
    run(f"tables {name} -o {folder / 'a.dat'}")
    digits = stokes_ref.load_table(folder / "a.dat").digits
    with other_maps():
        return int(run(f"verify {folder / 'a.dat'} --require {digits}")["rows"])


class Category(NamedTuple):
    """A kind of request. A reach with flat = 0 gives only digits: the check has its own wave."""

    check: Callable[[Random, Drawn, Path], int]
    weight: float
    usual: Reach
    extreme: Reach | None = None  # nearer the limits, at fewer digits
    draw: Callable[[Random, Reach], Drawn] | None = None  # of a special kind of wave


MIX = [
    Category(solve, 45, Reach(30, 7, 300, 3), Reach(990, 23, 20, 7)),
    Category(prove, 5, Reach(30, 4, 300), Reach(95, 7, 20)),
    Category(evaluate, 18, Reach(30, 6, 300, 2), Reach(300, 14, 20, 4)),
    Category(saved, 3, Reach(30, 4, 300, 2)),
    Category(uniform, 2, Reach(0, 0, 30)),
    Category(branch_point, 6, Reach(6, 4, 300), Reach(48, 14, 20)),
    Category(fit, 2, Reach(0, 0, 300)),
    Category(density, 3, Reach(6, 4, 60), Reach(48, 8, 15)),
    Category(pade, 5, Reach(30, 4, 100), Reach(48, 10, 12)),
    Category(singularities, 1, Reach(0, 0, 60)),
    Category(gold, 4, Reach(30, 4, 300, 2), Reach(300, 10, 15)),
    Category(binary_gold, 2, Reach(30, 4, 1, 1)),
    Category(verify, 4, Reach(12, 3, 50), Reach(30, 8, 12)),
    Category(verify_flow, 2, Reach(12, 4, 100), Reach(30, 8, 12)),
    Category(extrema, 1, Reach(0, 0, 60)),
    Category(limit, 1, Reach(0, 0, 20)),
    Category(expansion, 1, Reach(0, 0, 1)),
    Category(plot, 2, Reach(30, 4, 20), Reach(48, 8, 10)),
    Category(tables, 0.5, Reach(0, 0, 1)),
    Category(export, 6, Reach(6, 2, 1)),
    Category(export, 14, Reach(6, 1, 1), draw=in_range_of_a_proof),
    Category(prove, 15, Reach(30, 1, 100), draw=in_range_of_a_proof),
    Category(prove_flow, 25, Reach(30, 1, 60), draw=in_range_of_a_proof),
    Category(proven_gold, 20, Reach(30, 1, 30), draw=in_range_of_a_proof),
    Category(solve, 14, Reach(12, 1, 12), Reach(30, 3, 4), long),
    Category(evaluate, 6, Reach(12, 1, 8), draw=long),
    Category(solve, 14, Reach(5, 1, 30), Reach(5, 9, 6), solitary),
    Category(evaluate, 8, Reach(5, 1, 12), draw=solitary),
    Category(gold, 4, Reach(5, 1, 8), draw=solitary),
    Category(saved, 2, Reach(5, 1, 8), draw=solitary),
]
