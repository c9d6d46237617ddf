"""Random waves in deep water, crowded toward the hard places."""

from __future__ import annotations

import math
import random
from dataclasses import dataclass
from typing import NamedTuple

from gmpy2 import mpq

import stokes_ref
from stokes_ref.numerics.text import exact, exact_text, parse, significant
from stokes_ref.solver.deep.landmarks import LIMIT_SPEED, LIMIT_STEEPNESS, SPEED_EXTREMA

PI = parse("3.14159265358979323846264338327950288")
PLACES = {"low": "flat", "middle": "middle", "high": "limiting"}
SELECTORS = ["steepness", "ka", "speed", "speed", "crest-speed", "length", "period"]


class Reach(NamedTuple):
    """How hard a request may be."""

    flat: int  # decades below the limiting height
    steep: int  # decades within which the limiting height is neared
    digits: int
    bed: int = 0  # as `steep`, over a bed or on a current; 0 if the request takes neither


@dataclass(frozen=True)
class Drawn:
    """A wave as options, the kind of place that it is in, and the digits to ask of it."""

    options: str
    place: str
    digits: int
    depth: mpq | None = None
    least_length: mpq | None = None  # of a wave that is known to have the period
    is_provable: bool = False  # if so, a refusal to prove it is a fault

    def solved(self, digits: int) -> stokes_ref.Wave:
        """The wave itself."""
        words = self.options.replace("--solitary", "").split()
        keywords = {
            name[2:].replace("-", "_"): int(value) if name == "--branch" else value
            for name, value in zip(words[::2], words[1::2])
        }
        return stokes_ref.solve(**keywords, solitary="--solitary" in self.options, digits=digits)


def share(rng: random.Random, low: int, high: int) -> tuple[str, mpq]:
    """A number between 0 and 1. Two in three are near an end, by up to so many decades."""
    even = mpq(rng.randint(10**5, 10**6 - 1), 10**6)
    return rng.choice(
        [
            ("middle", even),
            ("low", even / 10 ** rng.randint(1, low)),
            ("high", 1 - even / 10 ** rng.randint(1, high)),
        ]
    )


def _by_speed(rng: random.Random, reach: Reach) -> tuple[str, str]:
    branch = max(1, rng.randint(0, reach.steep * 3 // 4))
    ends = [mpq(1), *(parse(c) for _, c in SPEED_EXTREMA)]
    place, along = share(rng, reach.flat if branch == 1 else 30, 30)
    speed = ends[branch - 1] + (ends[branch] - ends[branch - 1]) * along
    if place != "middle":
        place = "flat" if (branch, place) == (1, "low") else "extremum"
    return f"--speed {exact_text(speed)} --branch {branch}", place


def _by_height(rng: random.Random, selector: str, along: mpq) -> str:
    if selector == "crest-speed":  # 1 − H/H_max goes like Q² near the limit
        q = 1 - along if along < 0.9 else parse(significant(math.sqrt(1 - along), 6))
        return f"--crest-speed {exact_text(q)}"
    steepness = parse(LIMIT_STEEPNESS) * along
    if selector in ("steepness", "ka"):
        return f"--{selector} {significant(steepness * (PI if selector == 'ka' else 1), 30)}"
    size = rng.randint(1, 9999) * mpq(10) ** rng.randint(-6, 3)
    length = size if selector == "length" else 10 * (size * parse(LIMIT_SPEED)) ** 2 / (2 * PI)
    height = significant(steepness * length, 30)
    return f"--height {height} --{selector} {exact_text(size)} --gravity 10"


def in_deep_water(rng: random.Random, reach: Reach, digits: int) -> Drawn:
    """A wave with no current, by any selector."""
    selector = rng.choice(SELECTORS)
    if selector == "speed":
        options, place = _by_speed(rng, reach)
    else:
        place, along = share(rng, reach.flat, reach.steep)
        options, place = _by_height(rng, selector, along), PLACES[place]
    return Drawn(options, place, digits, is_provable=place == "middle")


def some_digits(rng: random.Random, most: float) -> int:
    """Digits that are even in their logarithm. One draw in ten is the most."""
    return round(most ** min(rng.uniform(0, 1.1), 1))


def some_time(rng: random.Random, wave: stokes_ref.Wave) -> str:
    """A time within a few periods of 0, or a million periods off."""
    period = 20 * wave.depth / wave.speed if wave.solitary else wave.period
    return significant(exact(period) * exact(rng.uniform(-3, 3)) * rng.choice([1, 1, 1, 10**6]), 8)


def points(rng: random.Random, drawn: Drawn) -> str:
    """Options of `eval`: beside the crest and the trough, far away, skin deep and very deep."""
    places = 60 if drawn.place in ("flat", "middle") else 24  # the others cost more
    solved = drawn.solved(places)
    t = some_time(rng, solved) if rng.randint(0, 2) else "0"
    length = 30 * drawn.depth if solved.solitary else exact(solved.length)
    words, crest = f"--t {t}" + " --modes 4" * (not solved.solitary), exact(solved.speed) * parse(t)
    field = solved.field()  # a point needs fewer digits than `places`, so no far one solves again
    for _ in range(2):
        tiny = 10 ** rng.uniform(-40, 0)
        across = rng.choice([0, exact(tiny), mpq(1, 2) - exact(tiny), exact(rng.uniform(-2, 2))])
        far = 10**3 if "long" in drawn.place else 10**12  # each decade costs the wave a digit
        x = significant(crest + length * (across + rng.choice([0, 0, 0, -1, far])), 55)
        depth = exact(10 ** rng.choice([rng.uniform(20 - places, -3), rng.uniform(-3, 8)]))
        depth *= rng.choice([length, exact(solved.height)])
        y = significant(exact(field.elevation(parse(x), parse(t))) - depth, 58)
        if drawn.depth and depth > drawn.depth / 2:  # the bed, or just above it
            y = significant(-drawn.depth * (1 - rng.randint(0, 1) * exact(tiny) / 2), 58)
            depth = drawn.depth / 2
        words += f" --x {x} --point {x} {y} --w {x} {significant(-depth * rng.randint(0, 1), 8)}"
    return words
