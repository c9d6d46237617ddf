"""Looking for singularities other than the two ends of the cut, and planting some to be found."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..errors import AccuracyError, InputError
from ..numerics.isolation import isolated
from ..numerics.mpnumbers import Mpf, from_mp, to_mp
from ..numerics.precision import PLANNING_BITS, ceiling, log10, pi, precision
from ..numerics.text import exact_parameter, scientific, significant
from ..pickling import pickled_by_name
from ..wave.wave import Wave
from .continued import branch_series, for_the_cut, rough_branch_height
from .halfpowers import power_cut
from .pade import pade, predicted_poles
from .subtraction import DerivativeCheck, examine
from .unfolding import Finding, Unfolding

LEAST_DIGITS, MOST_DIGITS = 30, 400
LEAST_STEEPNESS = "1e-5"  # a lower wave's cut may not be resolved even by the most digits
_BRANCH, _POLE = ("CHI", "SIZE"), ("RE", "IM", "RESIDUE")
Term = Callable[[mpfr, int], mpc]  # a function's m-th derivative at a real ζ


@isolated
@pickled_by_name
@dataclass(frozen=True)
class Singularity:
    """A "pole" or a "branch point" at ζ = real + i·imag, placed to about `error`."""

    kind: str
    real: Mpf
    imag: Mpf
    error: Mpf

    def as_dict(self) -> dict[str, str]:
        """The place as JSON, with no digit below its error."""

        def text(x: Mpf) -> str:
            count = (
                math.floor(log10(from_mp(x))) - ceiling(log10(from_mp(self.error))) + 1 if x else 0
            )
            return significant(x, min(count, x.context.dps)) if count > 0 else "0"

        return {
            "kind": self.kind,
            "real": text(self.real),
            "imag": text(self.imag),
            "error": scientific(self.error, 1),
        }


@isolated
@pickled_by_name
@dataclass(frozen=True)
class Search:
    """What was found, and the smallest planted size that the same search was seen to find.

    `sensitivity` is both a branch point's SIZE, tried a third and two thirds of the way along
    the opened cut, and a pole's residue, tried below the cut; it is None if what was found hid
    the trials. `derivative_checks` has the
    paper's own check, which is far less sharp.
    """

    found: tuple[Singularity, ...]
    sensitivity: Mpf | None
    derivative_checks: tuple[DerivativeCheck, ...]
    digits: int

    def as_dict(self) -> dict[str, Any]:
        """What `stokes-ref singularities --json` prints."""
        return {
            "found": [s.as_dict() for s in self.found],
            "sensitivity": self.sensitivity and scientific(self.sensitivity, 1),
            "derivative_checks": [check.as_dict() for check in self.derivative_checks],
            "digits": self.digits,
        }


def _branch_term(chi: mpfr, size: mpfr) -> Term:
    return lambda zeta, m: power_cut(chi, [size], zeta, m)


def _pole_term(pole: mpc, residue: mpfr) -> Term:
    return lambda zeta, m: (-1) ** m * math.factorial(m) * residue / (zeta - pole) ** (m + 1)


def _planted_numbers(given: Any, names: tuple[str, ...]) -> list[mpq]:
    if isinstance(given, str) or not hasattr(given, "__len__") or len(given) != len(names):
        raise InputError(f"a planted singularity is {len(names)} numbers; give {', '.join(names)}")
    numbers = [exact_parameter(value, name) for value, name in zip(given, names)]
    if max(map(abs, numbers)) > 1000:
        raise InputError(
            "a planted singularity is too far off or too large; keep its numbers within 1000"
        )
    return numbers


def _planted(branch: Any, pole: Any, chi_c: mpfr) -> list[Term]:
    terms = []
    if branch is not None:
        chi, size = _planted_numbers(branch, _BRANCH)
        if not chi_c < chi < 1:
            raise InputError(
                f"the planted χ is off the cut; choose it between {significant(chi_c, 10)} and 1"
            )
        terms.append(_branch_term(mpfr(chi), mpfr(size)))
    if pole is not None:
        real, imag, residue = _planted_numbers(pole, _POLE)
        if not imag or (not real and chi_c <= imag <= 1):
            raise InputError("the planted pole is on the surface or on the cut; move it off both")
        terms.append(_pole_term(mpc(real, imag), mpfr(residue)))
    return terms


def _sensitivity(search: Unfolding, values: list[mpc], chi_c: mpfr) -> mpfr | None:
    """The least of a few sizes at which trial singularities are all found and placed."""
    heights = [search.map.zeta(mpc(pi() * j / 3, search.h)).imag for j in (1, 2)]
    trials = [*(("branch point", mpc(0, chi)) for chi in heights), ("pole", mpc(0, chi_c / 2))]
    for share in (6, 4, 2, 1):
        size = mpfr(10) ** -(search.digits * share // 16)
        terms = [*(_branch_term(chi, size) for chi in heights), _pole_term(trials[-1][1], size)]
        found = search.search(
            [f + sum(term(z, 0) for term in terms) for z, f in zip(search.zeta, values)]
        )
        if all(
            any(p.kind == kind and abs(p.zeta - at) < abs(at) / 20 for p in found)
            for kind, at in trials
        ):
            return size
    return None


def _published(finding: Finding, digits: int) -> Singularity:
    real, imag = (to_mp(part, digits) for part in (finding.zeta.real, finding.zeta.imag))
    return Singularity(finding.kind, real, imag, to_mp(finding.error, 1))


def _search(wave: Wave, plant_branch: Any, plant_pole: Any) -> Search | None:
    """The search at the wave's digits; None if it finds nothing, not even its own trials."""
    digits, series = wave.digits, branch_series(wave, 5)
    chi_c, b = from_mp(series.chi_c), [from_mp(term) for term in series.b]
    with precision(chi_c.precision):
        search = Unfolding(2 * gmpy2.atanh(chi_c), digits)
    with precision(search.bits):
        planted, table = _planted(plant_branch, plant_pole, chi_c), pade(wave)
        level = mpc(0, from_mp(table.y0))

        def sampled(m: int) -> list[mpc]:
            own = [from_mp(table.z_tilde(z, m)) - (0 if m else level) for z in search.zeta]
            return [f + sum(term(z, m) for term in planted) for z, f in zip(search.zeta, own)]

        values = sampled(0)
        found = tuple(_published(finding, digits) for finding in search.search(values))
        sensitivity = _sensitivity(search, values, chi_c)
        if sensitivity is None and not found:
            return None
        count, checks = predicted_poles(search.map, digits * 3 // 4), []
        for m in (1, 2, 3):
            rest = [f - power_cut(chi_c, b, z, m) for z, f in zip(search.zeta, sampled(m))]
            checks.append(examine(search.zeta, rest, m, search.map, count))
        return Search(found, sensitivity and to_mp(sensitivity, 1), tuple(checks), digits)


def check_request(digits: int, plant_branch: Any, plant_pole: Any) -> None:
    """Refuse a search that could run on no wave."""
    if not LEAST_DIGITS <= digits <= MOST_DIGITS:
        raise InputError(
            f"the search runs at {LEAST_DIGITS} to {MOST_DIGITS} digits; choose from those"
        )
    for given, names in ((plant_branch, _BRANCH), (plant_pole, _POLE)):
        if given is not None:
            _planted_numbers(given, names)


def check_wave(wave: Wave, plant_branch: Any, plant_pole: Any) -> None:
    """Refuse a search that can't run on this wave. It needs only a few digits of the wave."""
    for_the_cut(wave, 1, least=LEAST_STEEPNESS)
    if plant_branch is not None or plant_pole is not None:
        with precision(PLANNING_BITS):
            _planted(plant_branch, plant_pole, gmpy2.tanh(rough_branch_height(wave) / 2))


@isolated
def singularities(wave: Wave, plant_branch: Any = None, plant_pole: Any = None) -> Search:
    """Search the ζ plane for singularities other than iχ_c and i, at the wave's digits.

    A low wave's cut is short and far away. If the search misses its own trial singularities
    there, it runs again with more digits, and the result says how many.

    ``plant_branch=(chi, size)`` adds size·√(χ − chi) to the density above chi, and
    ``plant_pole=(re, im, residue)`` adds a pole. They are added to the samples; the search sees
    nothing else of them.
    """
    check_wave(wave, plant_branch, plant_pole)
    check_request(wave.digits, plant_branch, plant_pole)
    for digits in sorted({min(wave.digits << j, MOST_DIGITS) for j in range(5)}):
        if result := _search(wave.at_digits(digits), plant_branch, plant_pole):
            return result
    raise AccuracyError("the search missed its own trial singularities; choose a steeper wave")
