"""The wave from which the paper's methods on the cut start, and who vouches for it."""

from __future__ import annotations

import math
from contextlib import suppress

from .engines import arithmetic, fraction, in_the_papers_terms, on_slit_map
from .errors import AccuracyError, ConvergenceError
from .numerics.precision import LOG2_10
from .paper.refinements import mapped_newton
from .paper.refinements.mapped_newton import SlitWave
from .paper.refinements.slit_map import MappedWave
from .paper.tools import GUARD_DIGITS, Context, decades
from .wave.wave import Wave, check_engine

FAST, CONFIRMED, OWN = "gmpy2", "gmpy2, confirmed on mpmath", "mpmath"


def confirmed(mp: Context, wave: Wave, digits: int) -> SlitWave:
    """A wave after one Newton step on mpmath, with its selector. The step must be under `digits`.

    A selector near an extremum raises every error, and a wave then holds more digits than it
    supports. The step is taken with as many more.
    """
    condition = in_the_papers_terms(mp, wave.selection.condition())
    held = math.ceil((wave.state.y.bits - wave.state.lost_bits) / LOG2_10)
    spare, good = max(held - wave.evidence.supported_digits, 0), 0.0
    with suppress(ConvergenceError):
        step = mapped_newton.step(mp, condition, on_slit_map(mp, wave), digits + spare, most_gain=0)
        if (good := -decades(mp, step.correction)) > digits:
            return step.wave
    raise AccuracyError(
        f"a Newton step on mpmath confirms {int(max(good, 0))} digits of the wave, not {digits}; "
        "solve it again, and please report it if that does not help"
    )


class WaveSource:
    """Gives one wave's series on a slit map, to any digits. `name` says where they came from.

    With the engine "mpmath" the given wave is first confirmed at all its digits. One that mpmath
    solved gains the digits that one more Newton step gives. For any others the fast solver supplies
    a guess, which is confirmed in its turn.
    """

    def __init__(self, wave: Wave, engine: str) -> None:
        self._wave, self._is_fast = wave, check_engine(engine) == "gmpy2"
        self._made: dict[int, MappedWave] = {}
        self.name = FAST if self._is_fast else OWN if wave.engine == "mpmath" else CONFIRMED
        if not self._is_fast:
            self._keep(wave, wave.digits)

    def _keep(self, wave: Wave, digits: int) -> None:
        with arithmetic("mpmath", digits + GUARD_DIGITS) as mp:
            self._made[digits] = confirmed(mp, wave, digits).mapped(mp, digits)

    def _refine(self, digits: int) -> None:
        with arithmetic("mpmath", digits + GUARD_DIGITS) as mp:
            condition = in_the_papers_terms(mp, self._wave.selection.condition())
            step = mapped_newton.newton(mp, condition, on_slit_map(mp, self._wave), digits)
            self._made[digits] = step.wave.mapped(mp, digits)

    def __call__(self, digits: int) -> MappedWave:
        wave = self._wave
        if enough := [known for known in self._made if known >= digits]:
            return self._made[min(enough)]
        if self._is_fast:
            state = wave.on_slit_map(digits).state
            self._made[digits] = MappedWave(
                fraction(state.map.h), list(map(int, state.y.terms)), state.y.bits
            )
        elif wave.engine == "mpmath" and digits <= 2 * wave.evidence.supported_digits:
            self._refine(digits)
        else:
            self.name = CONFIRMED
            self._keep(wave.at_digits(digits), digits)
        return self._made[digits]


def as_json(name: str | None) -> dict[str, str]:
    """A result's `wave_source`. One that was read from a file has none."""
    return {"wave_source": name} if name else {}
