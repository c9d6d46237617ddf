"""Pole tables, equation (C 1), and the density that the paper draws from them."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..engines import arithmetic
from ..errors import InputError
from ..formats import poles as pole_files
from ..formats.files import PathLike, write_atomically
from ..formats.poles import SPARE_TABLE_DIGITS
from ..numerics import taylor
from ..numerics.isolation import isolated
from ..numerics.mpnumbers import Mpf, from_mp, to_mp
from ..numerics.precision import AMPLE_BITS, bits_for, log2, precision, smallness
from ..numerics.text import exact, exact_complex, scientific, whole_number
from ..paper import jump
from ..paper.agh import Poles
from ..paper.density import density_at_poles
from ..paper.pade import z_tilde
from ..paper.refinements.density import END_POLES
from ..paper.refinements.jump import right_side
from ..paper.tools import Context
from ..pickling import pickled_by_name
from ..readers.poles import read as read_poles
from .continued import Sides, origin


@isolated
@pickled_by_name
@dataclass(frozen=True, repr=False)
class PoleTable:
    """z(w) ≈ w + iy₀ + Σ γ_n/(tan(w/2) − iχ_n), with χ ascending. Call it for z.

    The table as a whole is good to `max_error` on the surface and in the fluid; `error` is the
    rms over u. Both are None if unknown. Accuracy falls off toward the cut. The single χ_n and
    γ_n are a quadrature rule, not properties of the wave: compare functions, not poles.

    Attributes:
        y0: The height of the trough. Like all the table's numbers, it is nondimensional.
        chi: The places χ_n of the poles, on the cut.
        gamma: Their residues γ_n.
        digits: The digits to which the table's numbers print.
        steepness: H/λ of its wave, if that is known.
        speed: The phase speed of its wave, if that is known.
        notes: Text for the header of its file.
        wave_source: Which engine solved the wave, and which confirmed it, if that is known.
        as_printed: Whether the paper's own procedure made it.
    """

    y0: Mpf
    chi: tuple[Mpf, ...]
    gamma: tuple[Mpf, ...]
    digits: int
    error: Mpf | None = None
    max_error: Mpf | None = None
    steepness: Mpf | None = None
    speed: Mpf | None = None
    notes: dict[str, str] = field(default_factory=dict, compare=False)  # for a file's header
    wave_source: str | None = field(default=None, compare=False)
    as_printed: bool = False

    @property
    def _bits(self) -> int:
        low = smallness(from_mp(self.y0) or 1)  # z̃ must not be lost beside w
        return bits_for(self.digits + SPARE_TABLE_DIGITS) + low + AMPLE_BITS

    @cached_property
    def numbers(self) -> tuple[mpfr, list[mpfr], list[mpfr]]:
        """y₀, χ and γ as mpfr numbers."""
        return from_mp(self.y0), list(map(from_mp, self.chi)), list(map(from_mp, self.gamma))

    @contextmanager
    def _for_the_paper(self) -> Iterator[tuple[Context, mpfr, Poles]]:
        """The table as the paper's formulas take it, at the working precision."""
        y0, chi, gamma = self.numbers
        with arithmetic("gmpy2") as mp, precision(self._bits):
            yield mp, y0, Poles(chi, gamma)

    @cached_property
    def rho(self) -> tuple[Mpf, ...]:
        """The density at each pole. Away from the ends its error falls like 1/N²."""
        with self._for_the_paper() as (mp, _, poles):
            return tuple(to_mp(rho, self.digits) for rho in density_at_poles(mp, poles))

    def _refuse_on_cut(self, zeta: mpc) -> None:
        if not zeta.real and self.numbers[1][0] <= zeta.imag <= 1:
            raise InputError("the point is on the cut, where z has two values; use `sides`")

    def __call__(self, w: Any, derivative: int = 0) -> Mpf:
        """z(w), or a derivative of it, anywhere off the cut."""
        order, (u, v) = whole_number(derivative, "the derivative", 0, 100), exact_complex(w, "w")
        y0, poles, residues = self.numbers
        with precision(self._bits + int(log2(abs(u) + 1))):
            at = mpc(u, v)
            zeta = gmpy2.tan(mpc(u, max(-self._bits, min(v, self._bits))) / 2)
            self._refuse_on_cut(zeta)
            total = [at + mpc(0, y0), 1, 0][min(order, 2)]
            for chi, gamma in zip(poles, residues):
                r = [1 / (zeta - mpc(0, chi))]  # r′ = −(1 + 2iχr + (1 − χ²)r²)/2
                for j in range(order):
                    rate = (
                        (j == 0) + mpc(0, 2 * chi) * r[j] + (1 - chi * chi) * taylor.self_product(r)
                    )
                    r.append(-rate / (2 * j + 2))
                total += gamma * r[order] * math.factorial(order)
            return to_mp(total, self.digits)

    def z_tilde(self, zeta: Any, derivative: int = 0) -> Mpf:
        """z̃(ζ) of (4.6), or its derivative by ζ, anywhere off the cut."""
        order = whole_number(derivative, "the derivative", 0, 100)
        with self._for_the_paper() as (mp, y0, poles):
            at = mpc(*exact_complex(zeta, "ζ"))
            self._refuse_on_cut(at)
            return to_mp(z_tilde(mp, y0, poles, at, order), self.digits)

    def periodic_cuts(self) -> list[tuple[Mpf, Mpf]]:
        """Pairs (v_n, ρ̃_n dv_n): the table as poles at w = iv_n + 2πm, equation (5.2)."""
        with self._for_the_paper() as (mp, _, poles):
            pairs = jump.periodic_cuts(mp, poles)
        return [(to_mp(v, self.digits), to_mp(weight, self.digits)) for v, weight in pairs]

    def sum_over_cuts(self, w: Any) -> Mpf:
        """z(w) from `periodic_cuts`, by the cotangents of (5.3) with b = π."""
        with self._for_the_paper() as (mp, y0, poles):
            at = mpc(*exact_complex(w, "w"))
            self._refuse_on_cut(gmpy2.tan(at / 2))
            return to_mp(at + jump.sum_over_cuts(mp, y0, poles, at), self.digits)

    def sides(self, chi: Any) -> Sides:
        """The Sokhotski-Plemelj values (5.1) at iχ, from the poles alone.

        They have far fewer digits than the table, and fewest near χ = 1. `cut_sides` gives all.
        """
        with self._for_the_paper() as (mp, y0, poles):
            at = mpfr(exact(chi, "χ"))
            if not END_POLES <= bisect(poles.chi, at) <= len(poles.chi) - END_POLES:
                raise InputError("χ is off the cut or among its end poles; use `cut_sides`")
            return Sides.of(right_side(mp, y0, poles, at), self.digits)

    def as_dict(self) -> dict[str, Any]:
        """What `stokes-ref pade --json` prints."""
        shown = self.digits + SPARE_TABLE_DIGITS
        apart = smallness(1 - self.numbers[1][-1]) // 3 + 4  # a low wave's χ crowd toward 1
        columns = {
            name: [scientific(v, max(shown, apart)) for v in getattr(self, name)]
            for name in ("chi", "gamma", "rho")
        }
        errors = {
            name: scientific(v, 3)
            for name in ("error", "max_error")
            if (v := getattr(self, name)) is not None
        }
        return {
            "y0": scientific(self.y0, shown),
            **columns,
            **errors,
            "poles": len(self.chi),
            "digits": self.digits,
            **origin(self.wave_source, self.as_printed),
        }

    def as_text(self) -> str:
        """The table in the authors' `.dat` layout. Up to 72 digits it fits their readers."""
        data, notes = self.as_dict(), {**self.notes}
        notes["Pade error"] = data.get("error", "")
        for key, value in (("H/lambda", self.steepness), ("c", self.speed)):
            notes[key] = scientific(value, self.digits) if value else ""
        return pole_files.dumps(data["y0"], zip(data["chi"], data["gamma"], data["rho"]), notes)

    def save(self, path: PathLike) -> None:
        """Write the table in the authors' `.dat` layout."""
        write_atomically(path, self.as_text())

    def __repr__(self) -> str:
        return f"<PoleTable poles={len(self.chi)} digits={self.digits}>"


@isolated
def load_table(path: PathLike) -> PoleTable:
    """Read a pole table in either of the authors' layouts.

    Its `digits` are those that the file shows, or that its stated error allows; only `verify`
    says how many are right.

    Raises FormatError if the file is no pole table.
    """
    file = read_poles(path)

    def number(value: mpq | None, digits: int = file.digits) -> Mpf | None:
        with precision(bits_for(file.shown) + AMPLE_BITS):
            return None if value is None else to_mp(mpfr(value), digits)

    chi, gamma = (tuple(map(number, column)) for column in (file.chi, file.gamma))
    stated = number(file.error, 3), None, number(file.steepness), number(file.speed)
    return PoleTable(number(file.y0), chi, gamma, file.digits, *stated, file.notes)
