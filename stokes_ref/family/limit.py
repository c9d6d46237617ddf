"""The limiting wave's height and speed, from two sets of almost limiting waves."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import gmpy2
from gmpy2 import mpfr, mpq

from ..errors import AccuracyError, InputError
from ..numerics.isolation import isolated
from ..numerics.mpnumbers import Mpf, to_mp
from ..numerics.precision import bits_for, log10, pi, precision
from ..numerics.text import check_digits, scientific, significant, warn_if_rounded
from ..pickling import pickled_by_name
from ..solver.bounds import BOUND_BITS, LEAST_DEPTH, LEEWAY
from ..solver.continuation import OTHER_MAP, Walker
from ..solver.deep.water import DEEP
from ..solver.extrapolation import extrapolate
from ..solver.finite.landmarks import limiting_wave
from ..solver.finite.water import FiniteWater
from ..solver.solution import accuracy_for
from ..wave.existence import too_shallow
from ..wave.selection import exact_depth, read_selection
from ..wave.units import SIZES, Units

MAX_LIMIT_DIGITS, MAX_LIMIT_DIGITS_OVER_A_BED = 70, 35
DEFAULT_LIMIT_DIGITS = 30
_NAMES = ("steepness", "ka", "speed", *SIZES, "depth", "height_over_depth")


@isolated
@pickled_by_name
@dataclass(frozen=True)
class Limit:
    """The highest wave. It is in the user's units if it has a `height`, and else g = k = 1.

    Attributes:
        steepness: H/λ.
        ka: kH/2.
        speed: The phase speed with no mean current.
        digits: The significant digits of each.
        disagreement: The relative difference between two extrapolations that share no wave.
            Beside a period, it is what that difference may do to the height.
        crest_speeds: The crest speeds of the waves that it was extrapolated from, with g = k = 1.
        depth: The mean depth d, or None in deep water.
        height_over_depth: H/d, or None in deep water.
        height: H. This and the rest are None unless a length or a period was given.
        length: The wavelength λ.
        period: The period, with no mean current.
        gravity: g.
    """

    steepness: Mpf
    ka: Mpf
    speed: Mpf
    digits: int
    disagreement: str
    crest_speeds: tuple[str, ...]
    depth: Mpf | None = None
    height_over_depth: Mpf | None = None
    height: Mpf | None = None
    length: Mpf | None = None
    period: Mpf | None = None
    gravity: Mpf | None = None

    def as_dict(self) -> dict[str, Any]:
        """The limit as JSON."""
        texts = {n: significant(v, self.digits) for n in _NAMES if (v := getattr(self, n))}
        evidence = {"recomputation": self.disagreement, "crest_speeds": list(self.crest_speeds)}
        return {**texts, "digits": self.digits, "evidence": evidence}


class _Estimate(NamedTuple):
    """The limit at one kd, with g = k = 1, and the relative error that it may have."""

    kd: mpq | None
    height: mpfr
    speed: mpfr
    gap: mpfr
    crest_speeds: list[mpfr]


def _start(digits: int) -> int:
    """−log₂ q2 of the lowest wave. The extrapolation's remainder falls like q2^2.8."""
    return max(bits_for(digits + 3) * 10 // 28, 10)


def _at_depth(kd: mpq | None, digits: int) -> _Estimate:
    if kd is not None and kd < LEAST_DEPTH * LEEWAY:
        raise too_shallow()
    water = DEEP if kd is None else FiniteWater(kd)
    squares = [mpfr(2) ** -(_start(digits) + j) for j in range(6)]
    lower = Walker(water, shrink=OTHER_MAP)
    rough, first_speeds = extrapolate(lower, squares[:3], digits)
    wave, speeds = extrapolate(Walker(water, lower.state), squares[3:], digits)
    speed, rough_speed = (gmpy2.sqrt(w.mean_flow_squared) for w in (wave, rough))
    gap = max(abs(rough.height / wave.height - 1), abs(rough_speed / speed - 1))
    return _Estimate(kd, wave.height, speed, gap, first_speeds + speeds)


def _guess_depth(target: mpfr) -> mpq:
    """The kd at which the landmarks have kd·c² = target. Each step gains a bit or more."""
    kd = LEAST_DEPTH * LEEWAY
    for _ in range(BOUND_BITS):
        kd = mpq(gmpy2.sqrt(kd * target / limiting_wave(kd).mean_flow_squared))
        if kd < LEAST_DEPTH * LEEWAY:
            raise too_shallow()
    return kd


def _at_frequency(target: mpfr, digits: int) -> _Estimate:
    """The limit with kd·c² = target, which is ω²d/g.

    The landmarks propose a kd that misses the target by about 1e-14. Corrected by the limit that
    is computed there, they propose one that misses by about 1e-26. The line through the two
    limits is then wrong by the product of the misses, since kH and c vary no faster than kd.
    """
    first = _at_depth(_guess_depth(target), digits)
    miss = first.kd * first.speed**2 / target - 1
    if -log10(miss) > digits + 3:
        return first._replace(gap=first.gap + abs(miss))
    last = _at_depth(_guess_depth(target / (1 + miss)), digits)
    last_miss = last.kd * last.speed**2 / target - 1
    share = last_miss / (last_miss - miss)
    return last._replace(
        height=last.height + share * (first.height - last.height),
        speed=last.speed + share * (first.speed - last.speed),
        gap=abs(1 - share) * last.gap + abs(share) * first.gap + abs(miss * last_miss),
    )


@isolated
def limit(
    digits: int = DEFAULT_LIMIT_DIGITS,
    *,
    depth: Any = None,
    length: Any = None,
    period: Any = None,
    gravity: Any = None,
) -> Limit:
    """The highest wave, in deep water or at a `depth`, with no mean current.

    With a `length` or a `period`, all is in your units, and `gravity` is 9.80665 unless given.
    With neither, g = k = 1 and the depth is kd.

    It is extrapolated from three steep waves, and three lower ones on another map must agree with
    it. Raises InputError for over 70 digits in deep water, or 35 over a bed.

    Examples:
        >>> print(limit(8).steepness)
        0.14106348
        >>> print(limit(6, period=9).height)
        21.2771
    """
    sizes, d = {"length": length, "period": period, "gravity": gravity}, exact_depth(depth)
    if length is not None and period is not None:
        raise InputError("`length` and `period` each fix the wave's size; give only one")
    if length is None and period is None and gravity is not None:
        raise InputError("`gravity` goes with `length` or `period`; give one, or leave it out")
    given = None if length is None and period is None else read_selection({"height": 1, **sizes})
    most = MAX_LIMIT_DIGITS if d is None else MAX_LIMIT_DIGITS_OVER_A_BED
    if check_digits(digits) > most:
        raise InputError(
            f"the limit is extrapolated from waves that give at most {most} digits; "
            "ask for that many or fewer"
        )
    warn_if_rounded({"depth": depth, **sizes}, digits)
    with precision(accuracy_for(digits) + 3 * _start(digits)):
        if given is None:
            found, units = _at_depth(d, digits), Units()
        elif given.period is None:
            found = _at_depth(d and mpq(2 * pi() * d / given.length), digits)
            units = Units(given.length, given.gravity)
        else:
            linear_k = (2 * pi() / given.period) ** 2 / given.gravity  # ω²/g, which is kc²
            found = _at_depth(None, digits) if d is None else _at_frequency(d * linear_k, digits)
            found = found._replace(gap=3 * found.gap)  # H is kH times c², over ω²/g
            units = Units(mpq(2 * pi() * found.speed**2 / linear_k), given.gravity)
        if -log10(found.gap) < digits + 1:
            raise AccuracyError(
                f"two sets of waves differ by {scientific(found.gap, 2)}; ask for fewer digits"
            )
        height, speed = found.height * units.of("length"), found.speed * units.of("speed")
        numbers = {"steepness": found.height / (2 * pi()), "ka": found.height / 2, "speed": speed}
        if d is not None:
            numbers.update(depth=d, height_over_depth=height / d)
        if given is not None:
            numbers.update(height=height, length=units.wavelength, gravity=units.gravity)
            numbers.update(period=units.wavelength / speed)
        return Limit(
            digits=digits,
            disagreement=scientific(found.gap, 2),
            crest_speeds=tuple(scientific(q, 3) for q in found.crest_speeds),
            **{name: to_mp(mpfr(value), digits) for name, value in numbers.items()},
        )
