"""Looking for singularities other than the two ends of the cut, and planting some to be found."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..engines import arithmetic, to_gmpy2, to_result
from ..errors import AccuracyError, InputError
from ..numerics.isolation import isolated
from ..numerics.krylov import add_multiple
from ..numerics.mpnumbers import Mpf, from_mp, to_mp
from ..numerics.precision import AMPLE_BITS, PLANNING_BITS, bits_for, ceiling, log10, pi, precision
from ..numerics.text import scientific, significant
from ..paper.refinements import search as paper
from ..paper.refinements.subtraction import PLACING
from ..paper.tools import GUARD_DIGITS, Context
from ..pickling import pickled_by_name
from ..sources import FAST, WaveSource
from ..wave.wave import Wave, check_engine
from . import as_printed as printed
from .continued import check_for_the_cut, for_the_cut, origin, rough_branch_height
from .estimates import rough_chi_c
from .planting import Planted
from .subtraction import DerivativeCheck, published
from .unfolding import Finding, Unfolding

LEAST_DIGITS, MOST_DIGITS = 30, 400
LEAST_STEEPNESS = "1e-5"  # a lower wave's cut may not be resolved even by the most digits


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
        """The place as JSON, to the digit that its error spoils."""

        def text(x: Mpf) -> str:
            count = (
                math.floor(log10(from_mp(x))) - ceiling(log10(from_mp(self.error))) + 1 if x else 0
            )
            return significant(x, min(max(count, 1), x.context.dps)) if abs(x) > self.error else "0"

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

    `sensitivity` is both the SIZE of trial branch points and the residue of a trial pole below the
    cut. It is None if the search missed them, or if what it found hid them. `derivative_checks`
    has the paper's own check of the cut, with its own verdicts. `wave_source` says which engine
    solved the wave, and which confirmed it. `as_printed` is true of the paper's own search.
    """

    found: tuple[Singularity, ...]
    sensitivity: Mpf | None
    derivative_checks: tuple[DerivativeCheck, ...]
    digits: int
    wave_source: str | None = field(default=None, compare=False)
    as_printed: bool = False

    def as_dict(self) -> dict[str, Any]:
        """What `stokes-ref singularities --json` prints."""
        return {
            "found": [s.as_dict() for s in self.found],
            "sensitivity": self.sensitivity and scientific(self.sensitivity, 1),
            "derivative_checks": [check.as_dict() for check in self.derivative_checks],
            "digits": self.digits,
            **origin(self.wave_source, self.as_printed),
        }


def _published(finding: Finding, digits: int) -> Singularity:
    real, imag = (to_mp(part, digits) for part in (finding.zeta.real, finding.zeta.imag))
    return Singularity(finding.kind, real, imag, to_mp(finding.error, 1))


def _sensitivity(mp: Context, opened: Unfolding, values: list[mpc], chi_c: mpfr) -> mpfr | None:
    """The least of a few sizes at which trial singularities are all found and placed."""
    heights = [opened.map.zeta(mpc(pi() * j / 3, opened.h)).imag for j in (1, 2)]
    trials = [*(("branch point", mpc(0, chi)) for chi in heights), ("pole", mpc(0, chi_c / 2))]
    unit = Planted([[mpq(chi), mpq(1)] for chi in heights], [[mpq(0), mpq(chi_c / 2), mpq(1)]])
    added = [unit.at(mp, zeta) for zeta in opened.zeta]
    for share in (6, 4, 2, 1):
        size = mpfr(10) ** -(opened.digits * share // 16)
        found = opened.search(add_multiple(values, size, added))
        if all(
            any(p.kind == kind and abs(p.zeta - at) < abs(at) / 20 for p in found)
            for kind, at in trials
        ):
            return size
    return None


def _with_the_cut_opened(wave: Wave, planted: Planted) -> tuple[list[Finding], mpfr | None]:
    """The default engine's search of the wave's own samples, and its sensitivity."""
    height = rough_branch_height(wave, wave.digits)
    opened = Unfolding(height, wave.digits)
    with arithmetic("gmpy2") as mp, precision(opened.bits):
        own = opened.samples(for_the_cut(wave, wave.digits).state)
        values = [f + planted.at(mp, zeta) for zeta, f in zip(opened.zeta, own)]
        return opened.search(values), _sensitivity(mp, opened, values, gmpy2.tanh(height / 2))


def _findings(found: paper.Findings, as_printed: bool) -> list[Finding]:
    """The paper's poles, and the spikes of the check that sees most, as places in ζ.

    As printed, one branch point may raise two spikes, so the check with the fewest is taken.
    """
    poles = [(to_gmpy2(pole.chi), to_gmpy2(pole.drift)) for pole in found.poles]
    check = max(found.checks[::-1], key=lambda check: len(check.spikes))
    if as_printed and check.spikes:
        check = min((c for c in found.checks[::-1] if c.spikes), key=lambda c: len(c.spikes))
    chi = [*map(to_gmpy2, check.chi), mpfr(1)]
    with precision(bits_for(found.digits) + AMPLE_BITS):
        least = mpfr(10) ** -found.digits
        return [Finding("pole", mpc(0, 1) * place, drift + least) for place, drift in poles] + [
            Finding("branch point", mpc(0, chi[n]), chi[min(n + PLACING, len(chi) - 1)] - chi[n])
            for n in check.spikes
        ]


def _by_the_paper(
    wave: Wave, planted: Planted, engine: str, seek_poles: bool, as_printed: bool = False
) -> Search:
    name = (source := WaveSource(wave, engine)).name
    if engine == "mpmath" and any(planted):
        planted.check_places(*rough_chi_c(source))
    with arithmetic(engine, wave.digits + (0 if as_printed else GUARD_DIGITS)) as mp:
        added = partial(planted.at, mp)
        if as_printed:
            found = printed.search(mp, wave, added)
        else:
            found, name = paper.search(mp, source, wave.digits, added, seek_poles), source.name
        checks = tuple(map(published, found.checks))
    places = tuple(_published(finding, found.digits) for finding in _findings(found, as_printed))
    size = found.sensitivity and to_result(found.sensitivity, 1)
    return Search(places, size, checks, found.digits, name, as_printed)


def check_request(digits: int, plant_branch: Any, plant_pole: Any) -> Planted:
    """Refuse a search that could run on no wave."""
    if not LEAST_DIGITS <= digits <= MOST_DIGITS:
        raise InputError(
            f"the search runs at {LEAST_DIGITS} to {MOST_DIGITS} digits; choose from those"
        )
    return Planted.of(plant_branch, plant_pole)


def check_wave(wave: Wave, plant_branch: Any, plant_pole: Any, engine: str) -> None:
    """Refuse a search that can't run on this wave. It needs only a few digits of the wave."""
    check_for_the_cut(wave, LEAST_STEEPNESS)
    if check_engine(engine) == "gmpy2" and (plant_branch is not None or plant_pole is not None):
        with precision(PLANNING_BITS):
            chi_c = gmpy2.tanh(rough_branch_height(wave) / 2)
        Planted.of(plant_branch, plant_pole).check_places(chi_c)


@isolated
def singularities(
    wave: Wave,
    plant_branch: Any = None,
    plant_pole: Any = None,
    engine: str | None = None,
    as_printed: bool = False,
) -> Search:
    """Search the ζ plane for singularities other than iχ_c and i, at the wave's digits or more.

    The default engine searches with the cut opened out. A low wave's cut is short and far away; if
    the search misses its own trials there, it runs again with more digits. The engine "mpmath" has
    our forms of the paper's methods: poles that stand still, and the spikes of its derivative
    check. `as_printed` runs the paper's own, on mpmath and its grid, at the wave's digits. They see
    only a large branch point, and `sensitivity` says how large.

    ``plant_branch=(chi, size)`` adds size·√(χ − chi) to the density above chi, and
    ``plant_pole=(re, im, residue)`` adds a pole. They are added to the wave's samples, and the
    search sees nothing else of them.

    Raises InputError for a wave over a bed or past the limits, and AccuracyError if the search
    misses its own trials.
    """
    engine = printed.chosen_engine(engine, as_printed)
    check_wave(wave, plant_branch, plant_pole, engine)
    planted = check_request(wave.digits, plant_branch, plant_pole)
    if as_printed:
        printed.check_size(wave, wave.digits, "search", fewest=LEAST_DIGITS)
    if engine == "mpmath":
        return _by_the_paper(wave, planted, engine, seek_poles=True, as_printed=as_printed)
    for digits in sorted({min(wave.digits << j, MOST_DIGITS) for j in range(5)}):
        found, size = _with_the_cut_opened(wave.at_digits(digits), planted)
        if found or size:
            has_pole = any(finding.kind == "pole" for finding in found)
            checks = _by_the_paper(wave, planted, engine, has_pole).derivative_checks
            places = tuple(_published(finding, digits) for finding in found)
            return Search(places, size and to_mp(size, 1), checks, digits, FAST)
    raise AccuracyError("the search missed its own trial singularities; choose a steeper wave")
