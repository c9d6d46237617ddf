"""Random waves over a bed and on a current, crowded toward shallow, steep and blocked ones."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from random import Random

import gmpy2
from gmpy2 import mpq

from stokes_ref.numerics.precision import AMPLE_BITS, precision
from stokes_ref.numerics.text import exact, exact_text, parse, significant
from stokes_ref.solver.finite.landmarks import limiting_wave
from stokes_ref.solver.finite.water import FiniteWater

from .draws import PI, PLACES, Drawn, Reach, share, some_digits

STEEP_AND_SHALLOW = 4  # the least reach at which a shallow wave nears its limit
FLAT_BY_CREST_SPEED = 12  # decades; the 18 digits of a crest speed must tell it from the linear one
DEPTHS = {"shallow": (0.055, 0.2), "intermediate": (0.2, 3), "deep bed": (3, 3000)}  # kd
LONG = {"long": (0.02, 0.055), "longest": (0.00503, 0.02)}
HIGHEST_SOLITARY = "0.8331990845"  # H/d, rounded down


def _depth(
    rng: Random, ranges: dict[str, tuple[float, float]], weights: Sequence[int]
) -> tuple[str, mpq]:
    (name,) = rng.choices(list(ranges), weights)
    low, high = ranges[name]
    return name, parse(f"{low * (high / low) ** rng.random():.4g}")


def crest_speed_over_a_bed(along: mpq, kd: mpq) -> mpq:
    """From the linear speed down to the least that is solved, as `along` goes from 0 to 1."""
    with precision(AMPLE_BITS):
        linear = exact(gmpy2.sqrt(FiniteWater(kd).linear_speed_squared()))
    return linear * max(1 - along, FiniteWater.least_crest_speed)


def _period_of(wave: Drawn, length: mpq, digits: int) -> mpq:
    return exact(
        replace(wave, options=f"{wave.options} --length {exact_text(length)}").solved(digits).period
    )


def _by_period(wave: Drawn, length: mpq, current: str, speed: mpq) -> Drawn:
    """The wave of this length, named by the period that it has on a current."""
    wave = replace(wave, options=f"{wave.options} {current} {significant(speed, 4)}")
    period = significant(_period_of(wave, length, 22), 22)
    return replace(wave, options=f"{wave.options} --period {period}", least_length=length)


def _nearly_blocked(rng: Random, wave: Drawn, length: mpq, current: str) -> Drawn:
    """The current and the period at which two waves of nearly one length both exist."""
    decades, still = rng.randint(1, 6), replace(wave, options=f"{wave.options} {current} 0")
    digits, longer = 14 + 2 * decades, length * (1 + mpq(1, 10**decades))
    fast, slow = (1 / _period_of(still, each, digits) for each in (length, longer))
    speed = (slow - fast) / (1 / length - 1 / longer)  # 1/T = 1/T₀ + U/λ is then the same for both
    period = 1 / (slow + speed / longer)
    options = f"{current} {significant(speed, digits)} --period {significant(period, digits)}"
    return Drawn(f"{wave.options} {options}", "nearly blocked", wave.digits, wave.depth, longer)


def over_a_bed_or_on_a_current(rng: Random, reach: Reach) -> Drawn:
    """A wave by any selector. Shallow and steep ones cost the most, and get fewer digits."""
    water, kd = _depth(rng, DEPTHS, (3, 5, 2))
    top = mpq(3, 4) if kd < 0.2 and reach.bed < STEEP_AND_SHALLOW else 1
    return _on(
        rng,
        reach._replace(digits=min(reach.digits, 40 * kd + 3), bed=reach.bed if kd > 0.2 else 1),
        water,
        kd,
        top,
    )


def long(rng: Random, reach: Reach) -> Drawn:
    """A wave of 114 to 1,250 depths. The longest cost the most, and are fewer and lower."""
    water, kd = _depth(rng, LONG, (4, 1))
    top = mpq(2, 5) if water == "longest" else mpq(3, 4) if reach.steep == 1 else 1
    return _on(
        rng, reach._replace(bed=reach.steep, digits=min(reach.digits, 300 * kd)), water, kd, top
    )


def in_range_of_a_proof(rng: Random, reach: Reach) -> Drawn:
    """A wave over a bed or on a current that `prove` must take. One in ten may be at its edge."""
    water, kd = _depth(rng, {**DEPTHS, "shallow": (0.1, 0.2)}, (1, 6, 3))
    top = (mpq(94, 100) if kd >= 0.3 else mpq(79, 100)) * (
        1 if not rng.randint(0, 9) else mpq(85, 100)
    )
    reach = reach._replace(digits=min(reach.digits, 100 * kd), bed=1)
    wave = _on(rng, reach, water, kd, top)
    return replace(wave, is_provable="--crest-speed" not in wave.options)


def solitary(rng: Random, reach: Reach) -> Drawn:
    """A solitary wave, in any units."""
    place, along = share(rng, reach.flat - 1, reach.steep)
    depth = rng.randint(1, 999) * mpq(10) ** rng.randint(-4, 1)
    height = significant(parse(HIGHEST_SOLITARY) * along * depth, 14)
    digits = some_digits(rng, min(reach.digits, 10) if place == "high" else reach.digits)
    options = f"--solitary --height {height} --depth {exact_text(depth)}"
    return Drawn(options, f"solitary, {PLACES[place]}", digits, depth)


def _on(rng: Random, reach: Reach, water: str, kd: mpq, top: mpq | int) -> Drawn:
    """A wave on this water, up to the share `top` of the highest."""
    selector = rng.choice(["ka", "steepness", "crest-speed", "length", "period", "blocked"])
    if selector in ("length", "period", "blocked") and water not in LONG and not rng.randint(0, 3):
        water, kd = "no bed", mpq(10**6)
    flat = min(reach.flat, FLAT_BY_CREST_SPEED) if selector == "crest-speed" else reach.flat
    place, along = share(rng, flat, reach.bed)
    along, place = along * top, place.replace("high", "middle") if top < 0.9 else place
    selector = "period" if selector == "blocked" and water in LONG else selector
    if selector == "blocked":  # a steep or a long wave has no twin beside it
        kd, along = max(kd, mpq(1, 2)), along * 3 / 4
    most = min(float(reach.digits), 12 if place == "high" else 100)
    limit, digits = limiting_wave(kd), some_digits(rng, most)
    height, place = exact(limit.height) * along, f"{water}, {PLACES[place]}"
    if selector in ("ka", "steepness", "crest-speed"):
        q = crest_speed_over_a_bed(along, kd)
        value = {"ka": height / 2, "steepness": height / (2 * PI), "crest-speed": q}[selector]
        return Drawn(
            f"--{selector} {significant(value, 18)} --depth {exact_text(kd)}", place, digits, kd
        )
    scale = rng.randint(1, 999) * mpq(10) ** rng.randint(-4, 1)  # 1/k
    length, depth = (
        parse(significant(2 * PI * scale, 18)),
        None if water == "no bed" else kd * scale,
    )
    options = f"--height {significant(height * scale, 18)} --gravity 10"
    wave = Drawn(options + (f" --depth {exact_text(depth)}" if depth else ""), place, digits, depth)
    current = rng.choice(["--current", "--mass-current"])
    linear = exact((10 * scale * min(kd, 1)) ** 0.5)  # about the speed
    if selector == "blocked":
        return _nearly_blocked(rng, wave, length, current)
    if selector == "period":
        return _by_period(
            wave, length, current, linear * rng.choice([0, rng.randint(-30, 100)]) / 100
        )
    speed = significant(linear * rng.randint(-200, 100) / 100, 4)
    return replace(wave, options=f"{wave.options} --length {exact_text(length)} {current} {speed}")
