"""The checks that hold a printed result against a proof."""

from __future__ import annotations

import re
from pathlib import Path
from random import Random
from typing import Any

from gmpy2 import mpq

from stokes_ref.formats.gold import TABLES
from stokes_ref.numerics.text import exact, parse, significant

from .comparison import compare, other_maps, run
from .draws import Drawn, some_time

AS_EVAL_NAMES = {"eta": "elevation"}
STATED_LIMITS = "the proof is for|past the limit of the proof|too near an extremum"


def proof_of(wave: Drawn, words: str, command: str = "prove") -> dict[str, Any] | None:
    """What the command prints; None if the wave is refused at a stated limit, and may be."""
    try:
        return run(f"{command} {wave.options} {words}")
    except AssertionError as error:
        if not wave.is_provable and re.search(STATED_LIMITS, str(error)):
            return None
        raise


def against_a_proof(printed: dict[str, Any], wave: Drawn) -> int:
    """Hold each printed scalar against both ends of its interval, if a proof takes only seconds."""
    if "ka" not in printed:
        return 0
    crest_speed = parse(printed["crest_speed"]) / parse(
        printed.get("mean_flow_speed", printed["speed"])
    )
    is_quick = (
        crest_speed > 1e-2 if "current" not in printed else crest_speed > 0.3 and wave.digits < 100
    )
    proof = is_quick and proof_of(wave, f"--digits {wave.digits + 3}")
    intervals = proof["enclosures"].items() if proof else []
    return sum(compare(printed[name], end, name) for name, ends in intervals for end in ends) // 2


def _inside(intervals: dict[str, Any], true: dict[str, Any]) -> int:
    pairs = {name: true.get(AS_EVAL_NAMES.get(name, name)) for name in intervals}
    known = {n: v for n, v in pairs.items() if v and isinstance(intervals[n], list)}
    for name, value in known.items():
        low, high = map(parse, intervals[name])
        assert low <= parse(value) <= high, f"{name} is outside its interval"
    return len(known)


def prove(rng: Random, wave: Drawn, folder: Path) -> int:
    """The certificate checks, and its intervals hold the solver's wave from other maps."""
    path = folder / "certificate.txt"
    if not (proof := proof_of(wave, f"--digits {wave.digits} -o {path}")):
        return 0
    assert run(f"check {path}")["enclosures"] == proof["enclosures"], "the check says otherwise"
    with other_maps():
        return _inside(
            proof["enclosures"], run(f"solve {wave.options} --digits {wave.digits + 40}")
        )


def prove_flow(rng: Random, wave: Drawn, folder: Path) -> int:
    """The intervals on the surface and at a point of the water hold what `eval` prints."""
    solved = wave.solved(12)
    t, x = some_time(rng, solved), significant(exact(solved.length) * exact(rng.uniform(-2, 2)), 6)
    top, floor = (
        exact(solved.elevation(x, t=t)),
        -min(wave.depth or mpq(10**9), exact(solved.length)),
    )
    y = significant(top + (floor - top) * exact(0.999 * 10 ** rng.uniform(-4, 0)), 10)
    places = f"--x {x} --point {x} {y} --t {t}"
    if not (proof := proof_of(wave, f"--digits {wave.digits} {places}")):
        return 0
    with other_maps():
        true = run(f"eval {wave.options} --digits {wave.digits + 25} {places}")
    return sum(_inside(proof[name][0], true[name][0]) for name in ("surface", "points"))


def proven_gold(rng: Random, wave: Drawn, folder: Path) -> int:
    """The checker accepts each value of a gold file, and not the file with a digit changed."""
    suffix, certificate = rng.choice(["json", "csv", "h"]), folder / "certificate.txt"
    path, data = folder / f"gold.{suffix}", rng.sample(list(TABLES), 1 if suffix == "csv" else 3)
    words = rng.choice(["--type binary32", "--type binary64", f"--digits {wave.digits}"])
    words += f" --points 4 --data {','.join(data)} --prove --certificate {certificate} -o {path}"
    if {"surface", "kinematics"} & set(data) and rng.randint(0, 1):
        words += f" --times {some_time(rng, wave.solved(4))}"
    if not proof_of(wave, words, "gold"):
        return 0
    held = run(f"check {certificate} --gold {path}")["gold"]
    if suffix == "csv" and data != ["scalars"]:  # the last cell, which is always proven
        text = path.read_text()
        at = len(re.sub(r"e[-+]\d+$", "", text.rstrip())) - 1
        path.write_text(text[:at] + str((int(text[at]) + 5) % 10) + text[at + 1 :])
        assert run(f"check {certificate} --gold {path}", 1) == {}
    return int(held["proven"])
