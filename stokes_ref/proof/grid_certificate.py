"""Writing a certificate of version 2, whose proof is on the uniform grid."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import cast

from gmpy2 import mpq

from ..numerics.precision import AMPLE_BITS, log10, smallness, to_fixed
from ..progress import report
from ..solver.finite.stripmap import StripMap
from ..wave.wave import Wave
from . import checker
from .certificate import SHARE, claim, fields, outward, selector_words, text_of
from .checker_grid import (
    MAX_COLUMNS,
    Ball,
    GridCertificate,
    RoughCopy,
    RoughInverse,
    low_norm,
    scalar_names,
)
from .checker_intervals import ends
from .checker_values import scalars
from .grid_hints import columns, on_uniform_grid
from .hints import reciprocal_root
from .limits import GridSize

TAIL = Fraction(4, 5)  # of the checker's room, which the last columns may take


class GridDraft:
    """A certificate in the making. Its hints and its radius are found with the checker's parts."""

    def __init__(self, wave: Wave, size: GridSize) -> None:
        report("the wave on the uniform grid")
        self.wave, self.size, state, bits = wave, size, wave.state, size.bits
        words, blank = selector_words(wave.selection), checker.ExactSeries([1, 0, 0], 1)
        unknowns = {"B": state.B}
        unknowns |= {"D": cast(StripMap, state.map).D} if wave.selection.depth else {}
        self.lines = {
            "stokes_ref": ["certificate", "2"],
            "wave": words,
            "radius": [f"1/{2**bits}"],
            **{name: ["0", "0"] for name in scalar_names(words[::2])},
            **{
                n: fields(checker.ExactSeries([int(to_fixed(x, bits))], bits))
                for n, x in unknowns.items()
            },
            "y": fields(on_uniform_grid(state, bits, size.modes)),
            **{name: fields(blank) for name in ("S", "g_run", "g_fall")},
        }
        self.cert = GridCertificate(self._text(1, [blank] * (len(unknowns) + 1)).encode())
        self.ball = Ball(self.cert)

    def _text(self, n: int, given: list[checker.ExactSeries]) -> str:
        last = [text_of({"column": fields(column)}) for column in given]
        return text_of({**self.lines, "columns": [str(n)]}) + "".join(last)

    def text(self) -> str:
        """The file."""
        return self._text(self.cert.n, self.cert.columns)

    def add_hints(self) -> None:
        """S, the g, and as few columns as leave the later ones small."""
        report("the hints of the proof")
        cert, centre = self.cert, self.ball.centre
        for name, f, tolerance in (
            ("S", centre.W, 1 / 32),
            ("g_run", centre.x_u, 1 / 2),
            ("g_fall", checker.fall(centre.y), 1 / 2),
        ):
            short = f.rounded(AMPLE_BITS // 2 + smallness(mpq(min(f.ends()))))
            setattr(cert, name, reciprocal_root(short, 0, tolerance))
            self.lines[name] = fields(getattr(cert, name))
        A = RoughInverse(self.ball)
        rough = RoughCopy(self.ball, A.tail_norm)
        fixed = low_norm(rough.at.W * A.V - checker.ExactSeries([1]))
        n = math.ceil(MAX_COLUMNS * (rough.tail(A.V, MAX_COLUMNS) - fixed) / (TAIL - fixed))
        while n <= MAX_COLUMNS and rough.tail(A.V, n) > TAIL:
            n += 1 + n // 16
        checker.require(n <= MAX_COLUMNS, "its columns are too many", checker.UNREADABLE)
        cert.n = n
        cert.columns = list(columns(RoughInverse(self.ball), self.size.hint_bits))

    def add_claims(self, digits: int) -> None:
        """The least radius that is likely to pass, and an interval around each of the scalars.

        One that is zero, or is too small for the proof to see, has the checker's own interval.
        """
        A = RoughInverse(self.ball)
        radius = f"1e{math.ceil(log10(mpq(A.norm * A.residual() / SHARE)))}"
        self.lines["radius"] = [radius]
        proven = scalars(self.ball)
        for name in self.cert.claims:
            low, high = ends(proven[name])
            is_seen = low > 0 or high < 0
            self.lines[name] = (
                claim(self.wave.values[name], digits) if is_seen else outward(low, high, 1)
            )
