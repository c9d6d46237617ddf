"""The branch point, the density and the series at the branch point, to all digits.

Each is computed on two maps, at two precisions, and returned only if the two agree.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..errors import AccuracyError, InputError
from ..numerics.isolation import isolated
from ..numerics.mpnumbers import Mpf, to_mp
from ..numerics.precision import CANCELLATION_BITS, ceiling, log10, pi, precision, smallness
from ..numerics.text import MAX_DIGITS, exact, parse, significant, whole_number
from ..pickling import pickled_by_name
from ..solver.continuation import OTHER_MAP
from ..solver.deep.water import DEEP
from ..solver.evidence import SPARE_DIGITS
from ..solver.solution import RECOMPUTATION_BITS, accuracy_for, solve_on_map
from ..sources import as_json
from ..wave.selection import refuse_depth
from ..wave.wave import Wave
from .bernoulli import BernoulliPath

LEAST_STEEPNESS = "1e-50"
NEAREST_TO_ONE = parse("1e-100")
MAX_ORDER = 200
AGREED_SPARE_DIGITS = 3  # two maps must agree in this many more digits than are printed


def check_for_the_cut(wave: Wave, least: str = LEAST_STEEPNESS) -> None:
    """Refuse a wave over a bed, or one whose H/λ is under `least`."""
    if not isinstance(wave, Wave):
        raise InputError("this takes a Wave; make one with solve")
    refuse_depth(wave.selection.depth, "the cut", wave.solitary)
    if wave.solution.scalars["steepness"] * (1 + mpq(1, 10**9)) < parse(least):
        raise InputError(f"this works on the cut for H/λ of {least} or more; choose a steeper wave")


def origin(wave_source: str | None, as_printed: bool) -> dict[str, Any]:
    """The keys by which a result on the cut says where it came from."""
    return {**as_json(wave_source), **({"as_printed": True} if as_printed else {})}


def for_the_cut(wave: Wave, digits: int) -> Wave:
    """The wave on a slit map, with these digits."""
    check_for_the_cut(wave)
    return wave.on_slit_map(digits)


def _path(wave: Wave, digits: int) -> BernoulliPath:
    state = for_the_cut(wave, digits).state
    bits = accuracy_for(digits) + state.lost_bits + CANCELLATION_BITS
    return BernoulliPath(state.rounded(min(bits, state.y.bits)))


def on_two_maps(
    wave: Wave, compute: Callable[[BernoulliPath], list[mpfr]], loss: int = 0
) -> tuple[list[mpfr], int]:
    """Values that agree between two maps to the wave's digits, and the digits in which they do.

    `loss` is the digits that the computation is expected to lose; the guard covers a few.
    """
    digits = min(wave.digits + (loss if loss > SPARE_DIGITS else 0), MAX_DIGITS)
    for _ in range(4):
        first = _path(wave, digits)
        pin = DEEP.pinned_at(first.state.crest_speed_squared)
        accuracy = accuracy_for(digits) + RECOMPUTATION_BITS
        values = compute(first)
        others = compute(BernoulliPath(solve_on_map(first.state, pin, accuracy, OTHER_MAP)))
        with precision(first.bits):
            gap = max(log10(a - b) - log10(b) for a, b in zip(values, others))
        supported = math.floor(min(-gap, first.bits * math.log10(2)))
        if supported >= wave.digits + AGREED_SPARE_DIGITS:
            return values, supported
        digits = min(digits + wave.digits + 2 * SPARE_DIGITS - supported, MAX_DIGITS)
    raise AccuracyError(f"two maps agree to only {supported} digits; ask for fewer")


def rough_branch_height(wave: Wave, digits: int = 12) -> mpfr:
    """v_c to about `digits`, from one map, to plan other work."""
    return _path(wave, digits).branch_height()


def off_the_cut(chi: mpq, chi_c: mpfr, digits: int) -> InputError:
    """The refusal of a χ under χ_c, which is known to these digits."""
    shown = digits + smallness(1 - chi_c) // 3
    return InputError(
        f"χ = {significant(chi, shown)} is off the cut; "
        f"choose it strictly between χ_c = {significant(chi_c, shown)} and 1"
    )


def _digits_shared_with_end(wave: Wave, chi: mpq) -> int:
    """The leading digits that χ shares with χ_c. Raises InputError if χ is off the cut."""
    digits = 12
    for _ in range(12):
        height = rough_branch_height(wave, digits)
        with precision(height.precision):
            chi_c = gmpy2.tanh(height / 2)
            shared = -log10((chi - chi_c) / (chi_c * (1 - chi_c)))
            if chi < chi_c and shared < digits:
                raise off_the_cut(chi, chi_c, 10)
        if shared < digits:
            return max(0, ceiling(shared))
        digits *= 2
    raise AccuracyError("χ can't be told from χ_c; give it with fewer digits")


def check_between_ends(chis: list[mpq]) -> None:
    """Refuse a χ that is on no wave's cut."""
    for chi in chis:
        if not 0 < chi < 1:
            raise InputError(
                f"χ = {significant(chi, 10)} is off the cut; choose it strictly between χ_c and 1"
            )
        if 1 - chi < NEAREST_TO_ONE:
            raise InputError("χ is within 1e-100 of 1, which is the limit; choose it farther off")


def check_on_cut(wave: Wave, chis: list[mpq]) -> int:
    """Refuse a χ that is off this wave's cut. Returns the most digits that one shares with χ_c."""
    check_between_ends(chis)
    return _digits_shared_with_end(wave, min(chis))


def _on_cut(
    wave: Wave, chis: list[mpq], read: Callable[[mpc], list[mpfr]]
) -> tuple[list[mpfr], int]:
    """What `read` takes from z̃(iχ + 0) at each χ, agreed between two maps."""
    shared = check_on_cut(wave, chis)

    def compute(path: BernoulliPath) -> list[mpfr]:
        with precision(path.bits):
            heights = [gmpy2.log1p(2 * chi / (1 - chi)) for chi in chis]
            return [value for v in heights for value in read(path.on_cut(v))]

    return on_two_maps(wave, compute, shared)


def continued_density(wave: Wave, chis: list[mpq]) -> list[tuple[mpfr, int]]:
    """ρ at each χ, with the digits in which two maps agree."""
    values, shared = _on_cut(wave, chis, lambda z: [z.real / pi()])
    return [(value, shared) for value in values]


@pickled_by_name
class Sides(NamedTuple):
    """z̃(iχ − 0) and z̃(iχ + 0), equation (5.1), and the jump −2πρ."""

    left: Mpf
    right: Mpf
    jump: Mpf

    @classmethod
    def of(cls, right: mpc, digits: int) -> Sides:
        """From the value on the right."""
        return cls(*(to_mp(v, digits) for v in (-right.conjugate(), right, -2 * right.real)))


@isolated
def cut_sides(wave: Wave, chi: Any) -> Sides:
    """The values of z̃ on the two sides of the cut at ζ = iχ, and the jump between them.

    They are nondimensional, and have the wave's digits. Raises InputError unless χ_c < χ < 1 and
    the water is deep.
    """
    real, imag = _on_cut(wave, [exact(chi, "χ")], lambda z: [z.real, z.imag])[0]
    with precision(real.precision):
        return Sides.of(mpc(real, imag), wave.digits)


@pickled_by_name
@dataclass(frozen=True)
class BranchSeries:
    """The series at the branch point, to `digits`.

    ``a[j]`` is a_j of (4.13). ``b[n]`` is b_(2n+1) of (5.9), which is
    (−1)^(n+1) a_(2n+1)/π; the paper's (5.11) lacks the π.
    """

    chi_c: Mpf
    a: tuple[Mpf, ...]
    b: tuple[Mpf, ...]
    digits: int


@isolated
def branch_series(wave: Wave, order: int = 5) -> BranchSeries:
    """The series (4.13) of z̃ at the branch point, and the series (5.9) of the density.

    It has a₀ … a_order and the b_j that go with them, nondimensional, to the wave's digits. They
    come from Bernoulli's condition. Raises InputError unless the water is deep and the order is
    from 1 to 200.
    """
    order = whole_number(order, "the order", 1, MAX_ORDER)

    def compute(path: BernoulliPath) -> list[mpfr]:
        with precision(path.bits):
            chi_c = gmpy2.tanh(path.branch_height() / 2)
        return [chi_c, *path.half_integer_series(order)]

    values = on_two_maps(wave, compute)[0]
    chi_c, *a = (to_mp(value, wave.digits) for value in values)
    with precision(values[0].precision):
        b = [(-1) ** (n + 1) * odd / pi() for n, odd in enumerate(values[2::2])]
    return BranchSeries(chi_c, tuple(a), tuple(to_mp(v, wave.digits) for v in b), wave.digits)
