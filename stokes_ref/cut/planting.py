"""Singularities that are added to a wave's samples, to see whether a search finds them."""

from __future__ import annotations

from typing import Any, NamedTuple

from gmpy2 import mpfr, mpq

from ..engines import fraction
from ..errors import InputError
from ..numerics.text import exact_parameter, significant
from ..paper.jump import cut_integral
from ..paper.tools import Context, Number


def _numbers(given: Any, names: tuple[str, ...]) -> list[mpq]:
    if isinstance(given, str) or not hasattr(given, "__len__") or len(given) != len(names):
        raise InputError(f"a planted singularity is {len(names)} numbers; give {', '.join(names)}")
    numbers = [exact_parameter(value, name) for value, name in zip(given, names)]
    if max(map(abs, numbers)) > 1000:
        raise InputError(
            "a planted singularity is too far off or too large; keep its numbers within 1000"
        )
    return numbers


class Planted(NamedTuple):
    """Branch points, each as χ and a size; and poles, each as Re ζ, Im ζ and a residue."""

    branch_points: list[list[mpq]]
    poles: list[list[mpq]]

    @classmethod
    def of(cls, branch: Any, pole: Any) -> Planted:
        """From the options. Either may be None."""
        return cls(
            [] if branch is None else [_numbers(branch, ("CHI", "SIZE"))],
            [] if pole is None else [_numbers(pole, ("RE", "IM", "RESIDUE"))],
        )

    def check_places(self, chi_c: mpfr, digits: int = 10) -> None:
        """Refuse a branch point off the cut, and a pole on it or on the surface."""
        if not all(chi_c < chi < 1 for chi, _ in self.branch_points):
            end = significant(chi_c, digits)
            raise InputError(f"the planted χ is off the cut; choose it between {end} and 1")
        if any(not imag or (not real and chi_c <= imag <= 1) for real, imag, _ in self.poles):
            raise InputError("the planted pole is on the surface or on the cut; move it off both")

    def at(self, mp: Context, zeta: Number) -> Number:
        """What they add to z̃."""
        cuts, poles = ([[mp.convert(fraction(x)) for x in row] for row in rows] for rows in self)
        return mp.fsum(cut_integral(mp, chi, [size], zeta) for chi, size in cuts) + mp.fsum(
            residue / (zeta - mp.mpc(real, imag)) for real, imag, residue in poles
        )
