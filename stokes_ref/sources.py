"""The wave from which the paper's methods on the cut start, and who vouches for it."""

from __future__ import annotations

from .engines import arithmetic, fraction, in_the_papers_terms, on_slit_map
from .errors import AccuracyError, ConvergenceError
from .paper.refinements import mapped_newton
from .paper.refinements.mapped_newton import SlitWave
from .paper.refinements.slit_map import MappedWave
from .paper.tools import GUARD_DIGITS, Context, decades
from .wave.wave import Wave, check_engine

FAST, CONFIRMED, OWN = "gmpy2", "gmpy2, confirmed on mpmath", "mpmath"


def confirmed(mp: Context, wave: Wave, digits: int) -> SlitWave:
    """A wave after one Newton step on mpmath, with its selector. The step must be under `digits`.

    Near an extremum a selector raises the errors of the step itself, so one that is too long is
    taken once more, at twice the digits.
    """
    condition, start, good = (
        in_the_papers_terms(mp, wave.selection.condition()),
        on_slit_map(mp, wave),
        0.0,
    )
    for working in (digits, 2 * digits):
        try:
            step = mapped_newton.step(mp, condition, start, working)
        except ConvergenceError:
            break
        if (good := -decades(mp, step.correction)) > digits:
            return step.wave
    raise AccuracyError(
        f"a Newton step on mpmath confirms {max(good, 0):.0f} digits of the wave, not {digits}; "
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
