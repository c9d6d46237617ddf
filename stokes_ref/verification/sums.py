"""The kinds of data that are the terms of a sum. Each is scored as the samples that it sums to."""

from __future__ import annotations

from collections.abc import Sequence

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..numerics import chebyshev
from ..numerics.precision import AMPLE_BITS, bits_for, log10, pi, precision
from ..readers.sheet import Sheet
from .view import View


def _working(terms: Sheet, role: str, size: mpq) -> int:
    rounding = terms.rounding[role] or size / mpq(10) ** 40 or 1
    return bits_for(max(log10(size or 1) - log10(rounding), 1)) + AMPLE_BITS


def _poles(terms: Sheet) -> Sheet:
    """A pole table, as the conformal profile at points that crowd toward the crest."""
    chi, count = terms.values["chi"], min(3 * len(terms.lines) + 40, 1200)
    with precision(_working(terms, "gamma", mpq(1))):
        poles = [(mpc(0, c), mpfr(g)) for c, g in zip(chi, terms.values["gamma"])]
        low = min(mpfr(min(chi)), 1)
        reach = gmpy2.asinh(1 / low)  # ζ = χ_min sinh σ up to 1, and then even steps in u
        zeta = [low * gmpy2.sinh(reach * j / count) for j in range(count)]
        zeta += [gmpy2.tan(pi() * (1 + mpq(j, 24)) / 4) for j in range(24)]
        sums = [sum(g / (z - pole) for pole, g in poles) for z in zeta] + [mpc(0)]
        values: dict[str, Sequence[mpfr]] = {
            "u": [2 * gmpy2.atan(z) for z in zeta] + [pi()],
            "x_tilde": [s.real for s in sums],
            "y": [s.imag + terms.values["y0"][0] for s in sums],
        }
        rounding = mpq(abs(sums[0])) * terms.rounding["gamma"]
    lines = [terms.lines[0]] * len(sums)
    return Sheet("conformal", lines, values, {"u": mpq(0), "x_tilde": rounding, "y": rounding})


def _phases(terms: Sheet) -> list[mpq]:
    """Points over half a wavelength, in turns: two for each mode's half period, and some more."""
    count = 2 * int(terms.values["k"][-1]) + 18
    return [mpq(j, 2 * count) for j in range(count + 1)]


def _harmonics(terms: Sheet) -> Sheet:
    """Cosine coefficients that stand for the whole surface, so that missing modes count."""
    series = [0] * int(terms.values["k"][0]) + list(terms.values["coefficient"])
    phases = _phases(terms)
    with precision(_working(terms, "coefficient", max(map(abs, series)))):
        eta = [chebyshev.value(series, gmpy2.cos(2 * pi() * phase)) for phase in phases]
    rounding = {"phase": mpq(0), "eta": terms.rounding["coefficient"]}
    return Sheet("gauge", [terms.lines[0]] * len(eta), {"phase": phases, "eta": eta}, rounding)


def _potential(terms: Sheet, view: View) -> Sheet:
    """The B_j of Σ B_j sin jkx cosh jk(y + d)/cosh jkd, summed on the surface as its users do."""
    phases, bed = _phases(terms), view.shape.bed
    phases = phases[:: len(phases) // 400 + 1]
    modes = list(zip(terms.values["k"], terms.values["coefficient"]))
    levels, sums = [view.shape.elevation(2 * pi() * phase) for phase in phases], []
    for phase, y in zip(phases, levels):
        turned = gmpy2.exp(mpc(y, 2 * pi() * phase))
        mirrored, at_bed = gmpy2.exp(2 * (bed - y)), gmpy2.exp(2 * bed)
        sums.append(
            sum(b * (turned**j).imag * (1 + mirrored**j) / (1 + at_bed**j) for j, b in modes)
        )
    along = [2 * pi() * phase * view.length for phase in phases]
    values: dict[str, Sequence[mpfr]] = {
        "phase": phases,
        "y": [y * view.length + view.level for y in levels],
        "potential": [own + view.current * x for own, x in zip(sums, along)],
    }
    rounding = {"phase": mpq(0), "y": mpq(0), "potential": terms.rounding["coefficient"]}
    return Sheet("flow", [terms.lines[0]] * len(sums), values, rounding)


def sampled(sheet: Sheet, view: View | None = None) -> Sheet:
    """A sheet as samples: itself, unless it is a sum. Only a potential needs a view of the wave."""
    if sheet.kind == "potential" and view:
        return _potential(sheet, view)
    return {"poles": _poles, "harmonics": _harmonics}.get(sheet.kind, lambda same: same)(sheet)
