"""A solitary wave's scalars, and its evidence: two periodic waves of different lengths agree."""

from __future__ import annotations

from dataclasses import replace

import gmpy2
from gmpy2 import mpfr, mpq

from ...errors import AccuracyError
from ...numerics.precision import (
    AMPLE_BITS,
    ROUNDING_BITS,
    SUM_BITS,
    bits_for,
    pi,
    precision,
    smallness,
)
from ...numerics.series import Series
from ...numerics.text import scientific
from ..condition import WaveCondition
from ..continuation import OTHER_MAP, continue_to
from ..equation import State
from ..evidence import SPARE_DIGITS, Evidence, recorded, require, single_wave_checks
from ..integrals import max_slope
from ..newton import LOOSE, ROUGH, STEPPED, converge
from ..solution import RECOMPUTATION_BITS, Solution, accuracy_for, as_stored, carried_bits
from ..surface import Surface
from .water import SolitaryWater, StillWater, decay_rate, estimate

# Each scalar's unit is √d to this power, with g = 1.
DIMENSIONS = {
    "crest": 2,
    "depth": 2,
    "speed": 1,
    "crest_speed": 1,
    "circulation": 3,
    "total_mass": 4,
    "total_momentum": 5,
    "total_kinetic_energy": 6,
    "total_potential_energy": 6,
    "max_slope_degrees": 0,
}
PROBES = (mpq(1, 3), mpq(4, 3), mpq(16, 3))  # κx/d, where two profiles are compared


def scalars(state: State) -> dict[str, mpfr]:
    """Every scalar, with g = k = 1.

    On the surface the potential is φ = cx − Ūu, and the stream function is cη. Green's theorem
    turns the integrals over the fluid into I = dC + ∫η dφ and T = ½c∫η dφ.
    """
    with state.working():
        (level, depth, c), bits = StillWater.under(state), state.y.bits
        flow, eta = gmpy2.sqrt(state.mean_flow_squared), state.y - Series.of([level], bits)
        mass = 2 * pi() * eta.mean_with(state.x_q)
        eta_dphi = c * mass - 2 * pi() * flow * eta.mean_with(state.map.u_q(bits))
        circulation = 2 * pi() * (c - flow)
        return {
            "crest": state.height(),
            "depth": depth,
            "speed": c,
            "crest_speed": gmpy2.sqrt(state.crest_speed_squared),
            "circulation": circulation,
            "total_mass": mass,
            "total_momentum": depth * circulation + eta_dphi,
            "total_kinetic_energy": c * eta_dphi / 2,
            "total_potential_energy": pi() * eta.mean_with(eta * state.x_q),
            "max_slope_degrees": gmpy2.degrees(max_slope(state)),
        }


def identities(values: dict[str, mpfr]) -> dict[str, mpfr]:
    """The errors of I = cM, and of Starr's 3V = (c² − gd)M. No periodic wave has either."""
    c, mass = values["speed"], values["total_mass"]
    starr = (c * c - values["depth"]) * mass
    return {
        "identity of the energies": abs(3 * values["total_potential_energy"] / starr - 1),
        "identity of the momentum": abs(values["total_momentum"] / (c * mass) - 1),
    }


def _in_depths(state: State, values: dict[str, mpfr], places: list[mpfr]) -> list[mpfr]:
    """With g = d = 1: the scalars, and H + η at these x."""
    depth, surface, level = values["depth"], Surface(state), state.y.ends()[1]
    profile = [(values["crest"] + surface.elevation(x * depth) - level) / depth for x in places]
    return [values[name] / gmpy2.sqrt(depth) ** n for name, n in DIMENSIONS.items()] + profile


def water_for(ratio: mpq, digits: int, more: int = 0) -> SolitaryWater:
    """The tail counts beside a steep wave's Q², and the mass sums its error over the length."""
    bits = bits_for(digits + SPARE_DIGITS) + smallness(estimate(ratio)) + SUM_BITS
    return SolitaryWater.for_tail(ratio, bits + more)


def _rough(ratio: mpq) -> State:
    """The wave on the shortest water that gives it roughly."""
    q2 = estimate(ratio)
    water = SolitaryWater.for_tail(ratio, STEPPED + smallness(q2))
    return converge(continue_to(water, q2, accuracy=LOOSE), water.condition(ratio), ROUGH)


def _solved(
    water: SolitaryWater, ratio: mpq, accuracy: int, start: State, known: int, shrink: mpq | int = 1
) -> State:
    return converge(water.drawn_out(start, known, shrink), water.condition(ratio), accuracy, known)


def _checked(first: State, second: State, ratio: mpq, digits: int) -> Solution:
    first, water = as_stored(first), SolitaryWater.of(first)
    measures, values = single_wave_checks(first, water.condition(ratio)), scalars(first)
    others = scalars(second)
    with precision(max(first.y.bits, second.y.bits) + ROUNDING_BITS):
        places = [x / decay_rate(values["speed"] ** 2 / values["depth"]) for x in PROBES]
        pairs = zip(_in_depths(first, values, places), _in_depths(second, others, places))
        measures["recomputation"] = max(abs(a / b - 1) for a, b in pairs)
        require(identities(values), first, digits)
        length, other = (scientific(2 * pi() / v["depth"], 6) for v in (values, others))
    evidence = recorded(measures, first, second, digits)
    evidence = replace(evidence, length_over_depth=length, recomputation_length_over_depth=other)
    return Solution(first, values, None, evidence)


def stored_solitary(
    state: State, condition: WaveCondition, digits: int, evidence: Evidence
) -> Solution:
    """A wave that was read from a file. The checks that need no second wave are run again."""
    water = SolitaryWater.of(state)
    state = replace(state, water=water)
    require(single_wave_checks(state, water.condition(condition.value)), state, digits)
    values = scalars(state)
    with state.working():
        require(identities(values), state, digits)
    return Solution(state, values, None, evidence)


def solve_solitary(condition: WaveCondition, digits: int) -> Solution:
    """The wave of this H/d. If the evidence falls short, try once more with more guard bits."""
    ratio = condition.value

    def attempt(more: int) -> Solution:
        longer = water_for(ratio, digits, more + ROUNDING_BITS)
        accuracy = accuracy_for(digits, longer) + more
        first = _solved(water_for(ratio, digits, more), ratio, accuracy, _rough(ratio), STEPPED)
        finer = accuracy + RECOMPUTATION_BITS
        second = _solved(longer, ratio, finer, first, carried_bits(finer), OTHER_MAP)
        return _checked(first, second, ratio, digits)

    try:
        return attempt(0)
    except AccuracyError:
        return attempt(AMPLE_BITS)
