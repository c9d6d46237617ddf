"""The result of the paper's derivative-subtraction check (section 5.4), as users get it."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ..engines import to_result
from ..numerics.isolation import isolated
from ..numerics.mpnumbers import Mpf
from ..numerics.text import scientific, significant
from ..paper.refinements.subtraction import Check
from ..pickling import pickled_by_name

SHOWN_DIGITS = 15
DIFFERENCES = 10  # the order of the difference in `roughness`


@isolated
@pickled_by_name
@dataclass(frozen=True)
class DerivativeCheck:
    """The density of the m-th derivative, times (χ − 1)^m, and the χ at which it has spikes.

    `trials` are the χ of three branch points that were planted to test the check, and `sensitivity`
    is a SIZE at which it found them all, or None. It says nothing of χ outside the trials.
    """

    derivative: int
    chi: tuple[Mpf, ...]
    rho: tuple[Mpf, ...]  # its error falls like 1/N²
    error: Mpf  # of the fit, over the largest value
    roughness: tuple[Mpf, ...]  # the tenth difference over ρ; five poles short at each end
    spikes: tuple[Mpf, ...]
    trials: tuple[Mpf, ...] = ()
    sensitivity: Mpf | None = None

    @property
    def verdict(self) -> str:
        """Either "spikes"; or "clear" if the check found its own trials; or "inconclusive"."""
        return "spikes" if self.spikes else "inconclusive" if self.sensitivity is None else "clear"

    def as_dict(self) -> dict[str, Any]:
        """The check as JSON, without the density."""
        return {
            "derivative": self.derivative,
            "verdict": self.verdict,
            "sensitivity": self.sensitivity and scientific(self.sensitivity, 1),
            "trials": [significant(chi, SHOWN_DIGITS) for chi in self.trials],
            "poles_on_cut": len(self.chi),
            "error": scientific(self.error, 2),
            "spikes": [scientific(chi, 1) for chi in self.spikes],
        }


def published(check: Check) -> DerivativeCheck:
    """A check of either engine. Call it at that engine's working precision."""
    row = check.rho
    for _ in range(DIFFERENCES):
        row = [b - a for a, b in pairwise(row)]
    roughness = [abs(d / rho) for d, rho in zip(row, check.rho[DIFFERENCES // 2 :])]

    def shown(values: list[Any], digits: int = SHOWN_DIGITS) -> tuple[Mpf, ...]:
        return tuple(to_result(value, digits) for value in values)

    return DerivativeCheck(
        check.order,
        shown(check.chi),
        shown(check.rho),
        to_result(check.error, 2),
        shown(roughness, 2),
        shown([check.chi[n] for n in check.spikes], 2),
        shown(check.trials),
        check.sensitivity and to_result(check.sensitivity, 1),
    )
