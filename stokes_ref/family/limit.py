"""The limiting wave's height and speed, from two sets of almost limiting waves."""

from __future__ import annotations

import math
from contextvars import copy_context
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import gmpy2
from gmpy2 import mpfr, mpq

from ..errors import AccuracyError, InputError
from ..formats.files import PathLike
from ..numerics.isolation import isolated
from ..numerics.mpnumbers import Mpf, to_mp
from ..numerics.precision import bits_for, ceiling, log10, pi, precision
from ..numerics.text import check_digits, exact_text, scientific, significant, warn_if_rounded
from ..pickling import pickled_by_name
from ..progress import listening, report
from ..solver.bounds import BOUND_BITS, LEAST_DEPTH, LEEWAY
from ..solver.continuation import OTHER_MAP, SAME_MAP_BITS, Walker
from ..solver.deep.water import DEEP
from ..solver.extrapolation import REMAINDER_POWER, LimitSample, limit_of, row_at
from ..solver.finite.landmarks import limiting_wave
from ..solver.finite.water import FiniteWater
from ..solver.solution import accuracy_for, check_size
from ..solver.water import LimitingWave, Water
from ..wave.existence import too_shallow
from ..wave.selection import Selection, exact_depth, read_selection
from ..wave.units import SIZES, Units
from .journal import Journal

MAX_LIMIT_DIGITS, MAX_LIMIT_DIGITS_OVER_A_BED = 200, 35
DEFAULT_LIMIT_DIGITS = 30
_NAMES = ("steepness", "ka", "speed", "phase_speed", *SIZES, "depth", "height_over_depth")

SET_SIZE = 3  # waves, one for each unknown of the extrapolation
SPACING = mpq(1, 2 ** (SAME_MAP_BITS + 2))  # of q2 in a set: so near that its waves share a map
SPACING_DIGITS = 5  # the extrapolation magnifies the errors of the rows by 1/SPACING²
SETS_APART = 3  # in log₂ q2, so that the second set's remainder is 277 times smaller
TAIL_RATE = 1.05  # a little under κ: the highest solitary wave falls like exp(−κ|x|/d)


@isolated
@pickled_by_name
@dataclass(frozen=True)
class Limit:
    """The highest wave. It is in the user's units if it has a `height`, and else g = k = 1.

    Attributes:
        steepness: H/λ, or None for the solitary wave.
        ka: kH/2, or None for the solitary wave.
        speed: The phase speed with no mean current. The solitary wave's is always over √(gd).
        digits: The significant digits of each.
        disagreement: The relative difference between two extrapolations that share no wave.
            Beside a period, it is what that difference may do to the height.
        crest_speeds: The crest speeds of the waves that it was extrapolated from, with g = k = 1.
        depth: The mean depth d, or None in deep water. The solitary wave's is that of the still
            water, or None if none was given.
        height_over_depth: H/d, or None in deep water.
        height: H. This and the rest are None unless a length or a period was given.
            The solitary wave has a height and a gravity if its depth was given.
        length: The wavelength λ.
        period: The period, with no mean current.
        gravity: g.
        phase_speed: The solitary wave's speed in the user's units, if its depth was given.
    """

    steepness: Mpf | None
    ka: Mpf | None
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
    phase_speed: Mpf | None = None

    def as_dict(self) -> dict[str, Any]:
        """The limit as JSON."""
        texts = {n: significant(v, self.digits) for n in _NAMES if (v := getattr(self, n))}
        evidence = {"recomputation": self.disagreement, "crest_speeds": list(self.crest_speeds)}
        return {**texts, "digits": self.digits, "evidence": evidence}


class _Estimate(NamedTuple):
    """The limit at one kd, with g = k = 1, and the relative error that it may have.

    The solitary wave has g = d = 1 instead, and no kd.
    """

    kd: mpq | None
    height: mpfr
    speed: mpfr
    gap: mpfr
    crest_speeds: list[mpfr]


def _start(digits: int) -> int:
    """−log₂ q2 of the lowest wave. The remainder is then under a hundredth of the last digit."""
    return max(ceiling(bits_for(digits + 2) / REMAINDER_POWER), 10)


def _steepest_wave(water: Water, digits: int) -> tuple[Water, mpfr]:
    return water, mpfr(2) ** -(_start(digits) + SETS_APART)


def _announced_row(title: str, walker: Walker, q2: mpfr, digits: int) -> LimitSample:
    """A wave's row, with a title before each report of the solver's progress."""
    outside = copy_context()
    with listening(lambda message: outside.run(report, f"{title}: {message}")):
        return row_at(walker, q2, digits + SPACING_DIGITS)


def _two_sets(
    depths: tuple[mpq | None, mpq | None], digits: int, journal: Journal
) -> tuple[list[LimitingWave], list[mpfr]]:
    """The limits of a lower and a steeper set of waves, each at its own kd; and all their Q."""
    limits, speeds, walker = [], [], None
    for which, (kd, shrink) in enumerate(zip(depths, (OTHER_MAP, mpq(1)))):
        water = DEEP if kd is None else FiniteWater(kd)
        check_size(partial(_steepest_wave, water), digits)
        walker = Walker(water, walker.state if walker and walker.water == water else None, shrink)
        rows = []
        for j in range(SET_SIZE):
            q2 = (1 - j * SPACING) / 2 ** (_start(digits) + which * SETS_APART)
            title = f"wave {which * SET_SIZE + j + 1} of {2 * SET_SIZE}"
            compute = partial(_announced_row, title, walker, mpfr(q2), digits)
            rows.append(journal.row(f"kd {kd or 'inf'}, q2 {q2}, slit {shrink}", compute))
        limits.append(limit_of(rows))
        speeds += [row.crest_speed for row in rows]
    return limits, speeds


def _compared(kd: mpq | None, pairs: list[tuple[mpfr, mpfr]], speeds: list[mpfr]) -> _Estimate:
    """The steeper set's height and speed, and how far the lower set's are from them."""
    gap = sum(abs(rough / fine - 1) for rough, fine in zip(*pairs))
    return _Estimate(kd, *pairs[1], gap, speeds)


def _at_depth(kd: mpq | None, digits: int, journal: Journal) -> _Estimate:
    if kd is not None and kd < LEAST_DEPTH * LEEWAY:
        raise too_shallow()
    waves, speeds = _two_sets((kd, kd), digits, journal)
    return _compared(kd, [(w.height, gmpy2.sqrt(w.mean_flow_squared)) for w in waves], speeds)


def _solitary(digits: int, journal: Journal) -> _Estimate:
    """The highest solitary wave is a long periodic one, measured from the water at its trough.

    That water is still to a few times exp(−κπ/kd), which is planned at a thousandth of the last
    digit. The second set is longer by 1 in 1/kd, and so its error is 27 times smaller.
    The crest is at rest, so c² = 2H at the trough, and the flux ŪD is cd there.
    """
    shortest = ceiling((digits + 3) * math.log(10) / (TAIL_RATE * math.pi))
    depths = mpq(1, shortest), mpq(1, shortest + 1)
    waves, speeds = _two_sets(depths, digits, journal)
    pairs = []
    for kd, wave in zip(depths, waves):
        still = (kd + wave.mean_y) * gmpy2.sqrt(wave.mean_flow_squared / (2 * wave.height))
        pairs.append((wave.height / still, gmpy2.sqrt(2 * wave.height / still)))
    return _compared(None, pairs, speeds)


def _guess_depth(target: mpfr) -> mpq:
    """The kd at which the landmarks have kd·c² = target. Each step gains a bit or more."""
    kd = LEAST_DEPTH * LEEWAY
    for _ in range(BOUND_BITS):
        kd = mpq(gmpy2.sqrt(kd * target / limiting_wave(kd).mean_flow_squared))
        if kd < LEAST_DEPTH * LEEWAY:
            raise too_shallow()
    return kd


def _at_frequency(target: mpfr, digits: int, journal: Journal) -> _Estimate:
    """The limit with kd·c² = target, which is ω²d/g.

    The landmarks propose a kd that misses the target by about 1e-14. Corrected by the limit that
    is computed there, they propose one that misses by about 1e-26. The line through the two
    limits is then wrong by the product of the misses, since kH and c vary no faster than kd.
    """
    first = _at_depth(_guess_depth(target), digits, journal)
    miss = first.kd * first.speed**2 / target - 1
    if -log10(miss) > digits + 3:
        return first._replace(gap=first.gap + abs(miss))
    last = _at_depth(_guess_depth(target / (1 + miss)), digits, journal)
    last_miss = last.kd * last.speed**2 / target - 1
    share = last_miss / (last_miss - miss)
    return last._replace(
        height=last.height + share * (first.height - last.height),
        speed=last.speed + share * (first.speed - last.speed),
        gap=abs(1 - share) * last.gap + abs(share) * first.gap + abs(miss * last_miss),
    )


def _periodic(
    d: mpq | None, given: Selection | None, digits: int, journal: Journal
) -> tuple[_Estimate, dict[str, Any]]:
    """The highest periodic wave, and its numbers in the user's units."""
    if given is None:
        found, units = _at_depth(d, digits, journal), Units()
    elif given.period is None:
        found = _at_depth(d and mpq(2 * pi() * d / given.length), digits, journal)
        units = Units(given.length, given.gravity)
    else:
        linear_k = (2 * pi() / given.period) ** 2 / given.gravity  # ω²/g, which is kc²
        if d is None:
            found = _at_depth(None, digits, journal)
        else:
            found = _at_frequency(d * linear_k, digits, journal)
        found = found._replace(gap=3 * found.gap)  # H is kH times c², over ω²/g
        units = Units(mpq(2 * pi() * found.speed**2 / linear_k), given.gravity)
    height, speed = found.height * units.of("length"), found.speed * units.of("speed")
    numbers = {"steepness": found.height / (2 * pi()), "ka": found.height / 2, "speed": speed}
    if d is not None:
        numbers.update(depth=d, height_over_depth=height / d)
    if given is not None:
        numbers.update(height=height, length=units.wavelength, gravity=units.gravity)
        numbers.update(period=units.wavelength / speed)
    return found, numbers


def _solitary_numbers(found: _Estimate, d: mpq | None, given: Selection | None) -> dict[str, Any]:
    numbers = {"height_over_depth": found.height, "speed": found.speed}
    if given is not None and d is not None:
        numbers.update(depth=d, gravity=given.gravity, height=found.height * d)
        numbers.update(phase_speed=found.speed * gmpy2.sqrt(given.gravity * d))
    return numbers


def _read_sizes(depth: Any, sizes: dict[str, Any], solitary: bool) -> Selection | None:
    """The length or period and the gravity as exact numbers, or None if there are no units."""
    if not isinstance(solitary, bool):
        raise InputError("`solitary` must be True or False")
    lengths = [name for name in ("length", "period") if sizes[name] is not None]
    if solitary and lengths:
        raise InputError(f"a `solitary` wave has no {lengths[0]}; leave `{lengths[0]}` out")
    if solitary and depth is not None:
        if exact_depth(depth) is None:
            raise InputError("a `solitary` wave needs a bed; give a finite `depth`, or none")
        return read_selection({"height": 1, **sizes, "length": 1})  # only its gravity is used
    if len(lengths) > 1:
        raise InputError("`length` and `period` each fix the wave's size; give only one")
    if not lengths and sizes["gravity"] is not None:
        needed = "`depth`" if solitary else "`length` or `period`"
        raise InputError(f"`gravity` goes with {needed}; give one, or leave it out")
    return read_selection({"height": 1, **sizes}) if lengths else None


@isolated
def limit(
    digits: int = DEFAULT_LIMIT_DIGITS,
    *,
    depth: Any = None,
    length: Any = None,
    period: Any = None,
    gravity: Any = None,
    solitary: bool = False,
    resume: PathLike | None = None,
) -> Limit:
    """The highest wave, in deep water or at a `depth`, with no mean current.

    With a `length` or a `period`, all is in your units, and `gravity` is 9.80665 unless given.
    With neither, g = k = 1 and the depth is kd. The highest `solitary` wave has neither: it is
    given as H/d and c/√(gd), and with a `depth` in your units too.

    It is extrapolated from three steep waves, and three lower ones on another map must agree with
    it. Each finished wave is kept in the file `resume`, and the same call goes on from there.

    Raises InputError for over 200 digits in deep water, or 35 over a bed. Raises FormatError if
    `resume` is damaged or is from another request, and leaves it as it is.

    Examples:
        >>> print(limit(8).steepness)
        0.14106348
        >>> print(limit(6, period=9).height)
        21.2771
    """
    sizes, d = {"length": length, "period": period, "gravity": gravity}, exact_depth(depth)
    given, digits = _read_sizes(depth, sizes, solitary), check_digits(digits)
    most = MAX_LIMIT_DIGITS if d is None and not solitary else MAX_LIMIT_DIGITS_OVER_A_BED
    if digits > most:
        raise InputError(
            f"the limit is extrapolated from waves that give at most {most} digits; "
            "ask for that many or fewer"
        )
    warn_if_rounded({"depth": depth, **sizes}, digits)
    stated = {"depth": d, **{n: getattr(given, n) for n, v in sizes.items() if v is not None}}
    request = {name: exact_text(value) for name, value in stated.items() if value is not None}
    journal = Journal(resume, {"digits": digits, "solitary": solitary, **request})
    with precision(accuracy_for(digits + SPACING_DIGITS)):
        if solitary:
            found = _solitary(digits, journal)
            numbers = _solitary_numbers(found, d, given)
        else:
            found, numbers = _periodic(d, given, digits, journal)
        if not -log10(found.gap) >= digits + 1:  # so that NaN fails too
            raise AccuracyError(
                f"two sets of waves differ by {scientific(found.gap, 2)}; ask for fewer digits"
            )
        values = {name: to_mp(mpfr(value), digits) for name, value in numbers.items()}
        return Limit(
            digits=digits,
            disagreement=scientific(found.gap, 2),
            crest_speeds=tuple(scientific(q, 4) for q in found.crest_speeds),
            **{"steepness": None, "ka": None, **values},
        )
