"""Random waves over a bed and on a current, crowded toward shallow, steep and blocked ones."""

from __future__ import annotations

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


def _depth(rng: Random) -> tuple[str, mpq]:
    (name,) = rng.choices(list(DEPTHS), (3, 5, 2))
    low, high = DEPTHS[name]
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
    selector = rng.choice(["ka", "steepness", "crest-speed", "length", "period", "blocked"])
    water, kd = _depth(rng)
    if selector in ("length", "period", "blocked") and not rng.randint(0, 3):
        water, kd = "no bed", mpq(10**6)
    flat = min(reach.flat, FLAT_BY_CREST_SPEED) if selector == "crest-speed" else reach.flat
    place, along = share(rng, flat, reach.bed if kd > 0.2 else 1)
    if kd < 0.2 and reach.bed < STEEP_AND_SHALLOW:
        along *= mpq(3, 4)
        place = place.replace("high", "middle")
    if selector == "blocked":  # a steep or a long wave has no twin beside it
        kd, along = max(kd, mpq(1, 2)), along * 3 / 4
    most = min(reach.digits, 40 * float(kd) + 3, 12 if place == "high" else 100)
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
