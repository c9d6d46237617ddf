"""Pole tables, equation (Pade_formula), and the density that the paper draws from them."""

from __future__ import annotations

import math
from bisect import bisect
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..errors import InputError
from ..formats import poles as pole_files
from ..formats.files import PathLike, write_atomically
from ..formats.poles import SPARE_TABLE_DIGITS
from ..numerics import taylor
from ..numerics.isolation import isolated
from ..numerics.linear import interpolate
from ..numerics.mpnumbers import Mpf, from_mp, to_mp
from ..numerics.precision import AMPLE_BITS, bits_for, log2, pi, precision, smallness
from ..numerics.text import exact, exact_complex, scientific, whole_number
from ..pickling import pickled_by_name
from .continued import Sides


def pole_density(chi: list[mpfr], gamma: list[mpfr]) -> list[mpfr]:
    """ρ at ascending poles: (rhoka) inside, (rho1an) at the first and (rhoNN) at the last.

    The last is poor, since ρ nears 1 only logarithmically. Under four poles the ends are (rhokb).
    """
    if len(chi) == 1:
        return [gamma[0] / (2 * (1 - chi[0]))]
    above, below = [*chi[1:], 1], [chi[0], *chi[:-1]]
    rho = [2 * g / (a - b) for g, a, b in zip(gamma, above, below)]
    if len(chi) >= 4:
        square = interpolate(chi[1:3], [r * r for r in rho[1:3]], chi[0])
        rho[0] = gmpy2.sqrt(square) if square > 0 else rho[0]
    return rho


@isolated
@pickled_by_name
@dataclass(frozen=True, repr=False)
class PoleTable:
    """z(w) ≈ w + iy₀ + Σ γ_n/(tan(w/2) − iχ_n), with χ ascending. Call it for z.

    The table as a whole is good to `max_error` on the surface and in the fluid; `error` is the
    rms over u. Both are None if unknown. Accuracy falls off toward the cut. The single χ_n and
    γ_n are a quadrature rule, not properties of the wave: compare functions, not poles.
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

    @property
    def _bits(self) -> int:
        low = smallness(from_mp(self.y0) or 1)  # z̃ must not be lost beside w
        return bits_for(self.digits + SPARE_TABLE_DIGITS) + low + AMPLE_BITS

    @cached_property
    def numbers(self) -> tuple[mpfr, list[mpfr], list[mpfr]]:
        """y₀, χ and γ as mpfr numbers."""
        return from_mp(self.y0), list(map(from_mp, self.chi)), list(map(from_mp, self.gamma))

    @cached_property
    def rho(self) -> tuple[Mpf, ...]:
        """The density at each pole. Away from the ends its error falls like 1/N²."""
        with precision(self._bits):
            return tuple(to_mp(r, self.digits) for r in pole_density(*self.numbers[1:]))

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
        """z̃(ζ) of (approx_cut), or its derivative by ζ, anywhere off the cut."""
        order = whole_number(derivative, "the derivative", 0, 100)
        y0, poles, residues = self.numbers
        with precision(self._bits):
            at = mpc(*exact_complex(zeta, "ζ"))
            self._refuse_on_cut(at)
            total = sum(g / (at - mpc(0, c)) ** (order + 1) for c, g in zip(poles, residues))
            total *= (-1) ** order * math.factorial(order)
            return to_mp(total if order else total + mpc(0, y0), self.digits)

    def periodic_cuts(self) -> list[tuple[Mpf, Mpf]]:
        """Pairs (v_n, ρ̃_n dv_n): the table as poles at w = iv_n + 2πm, equation (fvdef)."""
        with precision(self._bits):
            pairs = [(2 * gmpy2.atanh(c), 2 * g / (1 - c * c)) for c, g in zip(*self.numbers[1:])]
            return [(to_mp(v, self.digits), to_mp(weight, self.digits)) for v, weight in pairs]

    def sum_over_cuts(self, w: Any) -> Mpf:
        """z(w) from `periodic_cuts`, by the cotangents of (fvdefsum) with b = π."""
        with precision(self._bits):
            at = mpc(*exact_complex(w, "w"))
            self._refuse_on_cut(gmpy2.tan(at / 2))
            total = at + mpc(0, self.numbers[0])
            for v, weight in self.periodic_cuts():
                here, there = (1 / gmpy2.tan((p - mpc(0, from_mp(v))) / 2) for p in (at, pi()))
                total += from_mp(weight) * (here - there) / 2
            return to_mp(total, self.digits)

    def sides(self, chi: Any) -> Sides:
        """The Sokhotski-Plemelj values at iχ, from the poles alone; the error falls like 1/N².

        The principal value is the sum over the poles, taken midway between them. `cut_sides`
        gives the same to all digits.
        """
        y0, poles, residues = self.numbers
        with precision(self._bits):
            at = mpfr(exact(chi, "χ"))
            n = bisect(poles, at)
            if not 3 <= n <= len(poles) - 3:
                raise InputError("χ is off the cut or among its end poles; use `cut_sides`")
            middles = [
                (9 * (poles[j] + poles[j - 1]) - poles[j + 1] - poles[j - 2]) / 16
                for j in (n - 1, n, n + 1)
            ]
            sums = [y0 - sum(g / (m - c) for c, g in zip(poles, residues)) for m in middles]
            rho = interpolate(
                poles[n - 2 : n + 2], pole_density(poles, residues)[n - 2 : n + 2], at
            )
            return Sides.of(mpc(pi() * rho, interpolate(middles, sums, at)), self.digits)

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
    """
    file = pole_files.read(path)

    def number(value: mpq | None, digits: int = file.digits) -> Mpf | None:
        with precision(bits_for(file.shown) + AMPLE_BITS):
            return None if value is None else to_mp(mpfr(value), digits)

    chi, gamma = (tuple(map(number, column)) for column in (file.chi, file.gamma))
    stated = number(file.error, 3), None, number(file.steepness), number(file.speed)
    return PoleTable(number(file.y0), chi, gamma, file.digits, *stated, file.notes)
