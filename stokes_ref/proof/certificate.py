"""Writing a certificate: the wave, the hints that the checker needs, and the claims."""

from __future__ import annotations

import math
from fractions import Fraction

import gmpy2
from gmpy2 import mpfr, mpq

from ..numerics.precision import AMPLE_BITS, ceiling, log2, log10, precision, to_fixed
from ..numerics.text import exact_text, scientific, significant
from ..progress import report
from ..solver.condition import Outline
from ..wave.selection import Selection
from ..wave.wave import Wave
from . import checker
from .hints import block_inverse, plain, reciprocal_root

SPARE_DIGITS = 3  # a claim leaves so many digits of room around the solver's value
TABLE_BITS = 40  # beyond the wave's, so that the tables' error is less than its residual
HINT_BITS = 16  # beyond those that X and the rough copy are thought to need
SHARE = Fraction(1, 16)  # of the checker's room that each of its small terms may take


def selector_words(selection: Selection) -> list[str]:
    """The wave's line. It leaves out the branch, which is not proven."""
    values = {selection.name: selection.value}
    others = "length", "period", "gravity", "depth", "current", "mass_current"
    values.update({name: getattr(selection, name) for name in others})
    return [word for name, v in values.items() if v is not None for word in (name, exact_text(v))]


def _unit(value: mpfr | mpq, digits: int) -> mpq:
    """The unit of the last of so many digits."""
    return mpq(10) ** (int(scientific(value, digits + 30).partition("e")[2]) + 1 - digits)


def outward(low: Fraction | mpq, high: Fraction | mpq, digits: int) -> list[str]:
    """An interval's ends, rounded outward to the last of so many digits of the larger."""
    unit = _unit(mpq(max(-low, high) or 1), digits)
    steps = mpq(low) // unit, -(-mpq(high) // unit)
    return [significant(step * unit, len(str(abs(step)))) for step in steps]


def claim(value: mpfr, digits: int) -> list[str]:
    """An interval around a value, one unit of its last digit wide, with its ends rounded outward.

    If the value is very near a number of so many digits, the ends have one digit more.
    """
    unit = _unit(value, digits)
    below, above = (mpq(value) + side * unit / 10**SPARE_DIGITS for side in (-1, 1))
    shown = digits if below // unit == above // unit else digits + 1
    step = unit / 10 ** (shown - digits)
    ends = below // step, -(-above // step)
    return [significant(end * step, shown + (abs(end) > 10**shown)) for end in ends]


def fields(f: checker.ExactSeries) -> list[str]:
    """A series as the fields of its line."""
    return [str(f.bits), *(f"{term:x}" for term in f.terms)]


def text_of(lines: dict[str, list[str]]) -> str:
    """Lines of a certificate, from their fields by name."""
    return "".join(f"{name} {' '.join(words)}\n" for name, words in lines.items())


class Draft:
    """A certificate in the making. Its `lines` are the fields of each line, by name."""

    def __init__(self, wave: Wave, digits: int) -> None:
        state, sizes = wave.state, ["height", "length", "period"] * bool(wave.selection.gravity)
        bits = state.y.bits + TABLE_BITS
        with precision(bits + AMPLE_BITS):
            rho, b = (int(to_fixed(x, bits)) for x in (gmpy2.exp(-mpfr(state.map.h)), state.B))
            self._residual = state.rounded(bits).residual()
            self._defect = abs(wave.selection.condition().defect(Outline.of(state)))
        self.centre = (
            checker.ExactSeries([rho], bits),
            checker.ExactSeries([b], bits),
            plain(state.y.rounded(bits)),
        )
        self.lines = {
            "stokes_ref": ["certificate", "1"],
            "wave": selector_words(wave.selection),
            "radius": ["1"],
        }
        self.lines.update(
            {n: claim(wave.values[n], digits) for n in checker.SCALARS.split() + sizes}
        )
        self.lines.update(rough_bits=["1"], columns=["1"])
        for name, f in zip(checker.SERIES, (*self.centre, *[checker.ExactSeries([0] * 4, 1)] * 4)):
            self._put(name, f)

    def _put(self, name: str, f: checker.ExactSeries) -> None:
        self.lines[name] = fields(f)

    def text(self) -> str:
        """The file."""
        return text_of(self.lines)

    def _derivative(self, bits: int) -> checker.Derivative:
        """The checker's own B and X, as the draft stands, at a rough copy of so many bits."""
        rho, b, y = self.centre
        self.lines["rough_bits"] = [str(bits)]
        rough = checker.SlitPoint(rho, b.rounded(bits), y.rounded(bits), bits)
        return checker.Derivative(checker.Certificate(self.text().encode()), rough)

    def add_hints(self, block: int, lost: int) -> None:
        """S, the g, and an X for `block` modes. The problem is thought to lose `lost` bits."""
        report("the hints of the proof")
        bits = 2 * lost + AMPLE_BITS
        rough = self._derivative(bits).rough
        self._put("S", reciprocal_root(rough.W, 2, 1 / 4))
        self._put("g_run", reciprocal_root(rough.x_q, 0, 1 / 2))
        self._put("g_fall", reciprocal_root(checker.fall(rough.y), 0, 1 / 2))
        derivative = self._derivative(bits)
        self._put(
            "X", block_inverse(list(map(derivative.column, range(block + 1))), lost + 2 * HINT_BITS)
        )

    def add_sizes(self, lost: int) -> None:
        """The least rough copy, number of columns and radius that are likely to pass."""
        derivative = self._derivative(2 * lost + AMPLE_BITS)
        rough, gain = derivative.rough, derivative.LR / SHARE
        needed = gain * 8 * rough.epsilon * rough.s * 2**rough.bits
        derivative = self._derivative(max(ceiling(log2(mpq(needed))) + 2, lost + 2 * HINT_BITS))
        columns = derivative.least_columns
        while derivative.tail(columns) > Fraction(2, 3) and columns < 4 * derivative.least_columns:
            columns += 1 + columns // 8
        y = self.centre[2]
        tables = (
            rough.epsilon
            * rough.s**2
            * 2**rough.bits
            * Fraction(y.bits, rough.bits) ** 2
            / 2**y.bits
        )
        error = mpq(plain(self._residual).norm(1) + 4 * tables) + mpq(self._defect)
        self.lines.update(
            columns=[str(columns)], radius=[f"1e{math.ceil(log10(mpq(gain) * error))}"]
        )
