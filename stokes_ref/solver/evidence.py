"""The evidence for a wave's digits. It is an estimate, not a proof.

Four measures are taken, and a fifth over a bed, each relative to the scale that it could
spoil. The digits that they support are those of the worst. The integrals must also satisfy two
identities to those digits.
"""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass
from typing import Any

import gmpy2
from gmpy2 import mpfr

from ..errors import AccuracyError
from ..numerics.precision import ROUNDING_BITS, log10, pi, precision
from ..numerics.series import Series
from ..numerics.text import scientific
from ..pickling import pickled_by_name
from .condition import Outline, WaveCondition
from .continuation import has_one_crest
from .equation import State
from .maps import SPARE_MODES
from .plotnikov import SLACK
from .surface import Surface

SPARE_DIGITS = 4  # the evidence must support this many more digits than are printed


@pickled_by_name
@dataclass(frozen=True)
class Evidence:
    """What was measured. The measures are decimal text, to two digits."""

    spectrum_tail: str  # the last modes, over the smaller of H and Q²
    bernoulli: str  # the largest |z_u|²(B − 2y)/Ū² − 1 between grid points, over H
    mass: str  # ⟨y x_u⟩ over H
    recomputation: str  # the largest relative change of a scalar or of the profile
    modes: int
    map_depth: (
        str  # the height h of the map's rectangle; this released name is not the water's depth
    )
    recomputation_modes: int
    recomputation_map_depth: str
    supported_digits: int
    mean_depth: str | None = None  # its relative error; only over a bed
    still_water: str | None = None  # a solitary wave's rise near the ends, on the tail's scale
    length_over_depth: str | None = None  # of the periodic wave that stands for a solitary one
    recomputation_length_over_depth: str | None = None

    def as_dict(self) -> dict[str, Any]:
        """The evidence as JSON."""
        return {name: value for name, value in asdict(self).items() if value is not None}


def _probes(count: int) -> list[mpfr]:
    """Values of q that lie on no uniform grid, closer together toward the crest."""
    offset = gmpy2.sqrt(2) - 1
    return [pi() * ((j + offset) / count) ** 1.5 for j in range(count)]


def bernoulli_defect(state: State) -> mpfr:
    """The largest |z_u|²(B − 2y)/Ū² − 1 at the probes, by pointwise sums and no series product."""
    y_q, u_q = state.y.derivative(), state.map.u_q(state.y.bits)
    return max(
        abs(
            (state.x_q(q) ** 2 + y_q(q) ** 2)
            * (state.B - 2 * state.y(q))
            / (state.mean_flow_squared * u_q(q) ** 2)
            - 1
        )
        for q in _probes(12)
    )


def single_wave_checks(state: State, condition: WaveCondition) -> dict[str, mpfr]:
    """The measures that need no second wave. Raises AccuracyError if this is not a Stokes wave."""
    with state.working():
        q2, height = state.crest_speed_squared, state.height()
        good_bits = state.y.bits - state.lost_bits - SLACK
        if not (0 < state.q2 < 1 and height > 0 and has_one_crest(state, good_bits)):
            raise AccuracyError("the surface found is flat or has several crests; please report it")
        scale = min(height, q2)
        return {
            "spectrum_tail": Series(state.y.terms[-SPARE_MODES:], state.y.bits).norm() / scale,
            "bernoulli": bernoulli_defect(state) / height,
            "mass": abs(state.y.mean_with(state.x_q)) / height,
            "condition": abs(condition.defect(Outline.of(state))) / scale,
            **state.water.own_checks(state, condition),
        }


def integral_identities(state: State, scalars: dict[str, mpfr]) -> dict[str, mpfr]:
    """Errors of the integrals that a recomputation by the same formulas would share.

    The mean of y times the wave's equation is 6V − 4TB/Ū² = ⟨y²⟩, and by the conservation of mass
    I = −Ū⟨y⟩. Both means are over u.
    """
    with state.working():
        y, speed = state.y, scalars["speed"]
        energies = (
            6 * scalars["potential_energy"] - 4 * scalars["kinetic_energy"] * state.B / speed**2
        )
        weighted = y * state.map.u_q(y.bits)
        return {
            "identity of the energies": abs(energies / y.mean_with(weighted) - 1),
            "identity of the momentum": abs(speed * state.mean_y() / scalars["momentum"] + 1),
        }


def disagreement(
    first: State, second: State, first_scalars: dict[str, mpfr], second_scalars: dict[str, mpfr]
) -> mpfr:
    """The largest relative difference of two waves, in their scalars and at equal values of u."""
    with precision(max(first.y.bits, second.y.bits) + ROUNDING_BITS):
        pairs = [(value, second_scalars[name]) for name, value in first_scalars.items()]
        changes = [abs(a / b - 1) for a, b in pairs if a != b]
        u, other_u = Surface(first).u, Surface(second).u
        for q in _probes(3):
            changes.append(abs(first.y(q) - second.y(other_u.inverse(u(q)))) / first.height())
        return max(changes)


def supported_digits(measures: dict[str, mpfr], state: State) -> int:
    """The digits that the worst measure supports; never more than the state's numbers hold."""
    held = state.y.bits * math.log10(2) + log10(state.y.norm())
    return math.floor(min(held, *(-log10(value) for value in measures.values())))


def require(measures: dict[str, mpfr], state: State, digits: int) -> int:
    """The supported digits. Raises AccuracyError, naming the worst measure, if they are too few."""
    supported = supported_digits(measures, state)
    if supported < digits + SPARE_DIGITS:
        worst = max(measures, key=measures.__getitem__)
        raise AccuracyError(
            f"the evidence supports {max(supported - SPARE_DIGITS, 0)} digits, not {digits} "
            f"({worst.replace('_', ' ')}: {scientific(measures[worst], 2)}); ask for fewer digits"
        )
    return supported


def gather_evidence(
    first: State,
    second: State,
    both_scalars: tuple[dict[str, mpfr], dict[str, mpfr]],
    condition: WaveCondition,
    digits: int,
) -> Evidence:
    """The evidence for `first`, given its recomputation. Raises AccuracyError if it falls short."""
    measures = single_wave_checks(first, condition)
    measures["recomputation"] = disagreement(first, second, *both_scalars)
    evidence = recorded(measures, first, second, digits)
    require(integral_identities(first, both_scalars[0]), first, digits)
    return evidence


def recorded(measures: dict[str, mpfr], first: State, second: State, digits: int) -> Evidence:
    """The measures of two waves as Evidence. Raises AccuracyError if they fall short."""
    return Evidence(
        supported_digits=require(measures, first, digits),
        modes=len(first.y),
        map_depth=scientific(first.map.h, 6),
        recomputation_modes=len(second.y),
        recomputation_map_depth=scientific(second.map.h, 6),
        **{name: scientific(value, 2) for name, value in measures.items() if name != "condition"},
    )
