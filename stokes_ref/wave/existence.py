"""Whether a selected wave exists, and if it does not, why; in the user's units."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import gmpy2
from gmpy2 import mpfr, mpq

from ..errors import InputError, option
from ..numerics.precision import PLANNING_BITS, pi, precision
from ..numerics.text import exact_text, parse, scientific, significant, whole_number
from ..solver.bounds import BOUND_BITS, LEAST_DEPTH, LEEWAY, Blocked, PastLimit, TooShallow
from ..solver.deep.branches import BRANCHES, Branch
from ..solver.deep.water import DEEP
from ..solver.finite.water import FiniteWater
from ..solver.solitary import water as solitary
from ..solver.solitary.solution import water_for
from ..solver.solution import check_size
from ..solver.water import Water
from .selection import Selection, read_selection

LEAST_STEEPNESS = parse("1e-1000")
SHOWN = 12  # digits of a bound in a message; the landmarks over a bed have 13 or more


def select(**options: Any) -> Selection:
    """Check the keywords of `solve`, and name the wave. Raises InputError if there is none.

    Whether a current blocks a period may show only when waves are solved; see `explaining`.
    """
    selection = read_selection(options)
    check = {"speed": _check_speed, "crest_speed": _check_crest_speed}
    with explaining(selection):
        check.get(selection.name, _check_height)(selection)
    return selection


def check_fits(selection: Selection, digits: int) -> None:
    """Refuse a wave that would not fit in memory at these digits."""
    condition = selection.condition()
    if selection.solitary:
        ratio = condition.value
        return check_size(lambda count: (water_for(ratio, count), solitary.estimate(ratio)), digits)
    water = selection.water()
    q2 = water.estimate(condition)
    check_size(lambda _: (water, q2), digits)


@contextmanager
def explaining(selection: Selection) -> Iterator[None]:
    """Put the solver's reason for finding no wave into the terms of the selection."""
    try:
        yield
    except TooShallow:
        raise too_shallow() from None
    except Blocked:
        raise InputError(
            "the current blocks this period: no wave of this height can travel against it; "
            "choose a longer period or a weaker current"
        ) from None
    except PastLimit as error:
        with precision(BOUND_BITS):
            raise _past_limit(selection, error) from None


def too_shallow() -> InputError:
    """The error for water that is shallower than the solver's limit."""
    return InputError(
        "`depth` is past the limit: kd must be at least 0.005, which is a wavelength of 1,256 "
        "depths; choose deeper water or a shorter wave"
    )


def _past_limit(selection: Selection, error: PastLimit) -> InputError:
    water, height = error.water, error.water.limit().height
    bounds = {"H/λ": height / (2 * pi()), "kH/2": height / 2}
    if isinstance(water, FiniteWater):
        bounds["H/d"] = height / water.depth
    highest = ", ".join(f"{name} = {significant(value, SHOWN)}" for name, value in bounds.items())
    if selection.name == "height":
        kept = ["period" if selection.period else "length", *["depth"] * bool(selection.depth)]
        kept += ["current"] * bool(selection.period and selection.given_current)
        shown = significant(selection.value / error.share, SHOWN)
        highest = f"height {shown} at this {' and '.join(kept)}; {highest}"
    return _too_high(selection.name, highest, error.share, water.least_crest_speed)


def _too_high(name: str, highest: str, share: mpfr, least: mpq) -> InputError:
    if share > 1 + least**2 / 10:
        fault = f"is past the limiting wave ({highest})"
    else:
        fault = (
            f"is at the limiting wave ({highest}), or so near it that the crest speed is under "
            f"the limit of {scientific(least, 1)} of the linear speed"
        )
    return InputError(f"{option(name)} {fault}; choose a lower wave")


def _water(selection: Selection) -> Water:
    water = selection.water()
    if (
        isinstance(water, FiniteWater)
        and water.depth < LEAST_DEPTH * LEEWAY
        and not selection.period
    ):
        raise TooShallow
    return water


def _check_height(selection: Selection) -> None:
    name = option(selection.name)
    if selection.value <= 0:
        raise InputError(f"{name} must be positive: at zero the surface is flat and is no wave")
    if selection.solitary:
        return _check_solitary(selection)
    if selection.condition().value < LEAST_STEEPNESS:
        raise InputError(f"{name} is absurdly small; the steepness must be at least 1e-1000")
    _water(selection).check(selection.condition())


def _check_solitary(selection: Selection) -> None:
    ratio, depth = selection.condition().value, selection.depth
    if ratio < solitary.LEAST_HEIGHT:
        least = solitary.LEAST_HEIGHT
        raise InputError(
            f"`height` is under the limit of {scientific(least, 1)} of the depth; "
            f"choose at least {exact_text(least * depth)}"
        )
    if ratio > solitary.greatest_ratio():
        with precision(BOUND_BITS):
            top = solitary.highest()
            bounds = f"height {significant(top * depth, SHOWN)} at this depth; "
            bounds += f"H/d = {significant(top, SHOWN)}"
            raise _too_high("height", bounds, ratio / top, FiniteWater.least_crest_speed)


def _check_crest_speed(selection: Selection) -> None:
    water, speed = _water(selection), selection.value
    with precision(BOUND_BITS + (LEAST_STEEPNESS * speed).denominator.bit_length()):
        linear = gmpy2.sqrt(water.linear_speed_squared())
        share, flat = speed / linear, "1" if linear == 1 else significant(linear, SHOWN)
        if not 0 < share < 1:
            raise InputError(
                "`crest_speed` must lie between 0 (the limiting wave) "
                f"and {flat} (the flat surface)"
            )
        if share < water.least_crest_speed * LEEWAY:
            raise InputError(
                f"`crest_speed` is under the limit of {scientific(water.least_crest_speed, 1)} of "
                "the linear speed; choose a lower wave"
            )
        if 1 - share < LEAST_STEEPNESS * LEEWAY:
            raise InputError(
                f"`crest_speed` is absurdly near {flat}; keep it 1e-1000 of that below"
            )


def _check_speed(selection: Selection) -> None:
    speed, number = selection.value, selection.branch
    number = 1 if number is None else whole_number(number, "`branch`", 1, BRANCHES)
    if 0 < speed - 1 < LEAST_STEEPNESS**2:
        raise InputError("`speed` is absurdly near 1; keep it at least 1e-2000 above")
    branch = Branch(DEEP, number, speed)
    if not branch.has_wave():
        low, high = sorted(c for _, c in branch.ends)
        with precision(PLANNING_BITS):
            shown = SHOWN - int(gmpy2.log10(high - low))
        where = "no wave" if selection.branch is None else f"no wave on branch {number}"
        raise InputError(
            f"{where} has this speed; choose c strictly between "
            f"{significant(low, shown) if low > 1 else 1} and {significant(high, shown)}"
        )
