"""The kinds of data that are the terms of a sum. Each is scored as the samples that it sums to."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from operator import mul, sub

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..errors import InputError
from ..numerics import chebyshev
from ..numerics.krylov import dot
from ..numerics.precision import AMPLE_BITS, Number, bits_for, log10, pi, precision
from ..readers.sheet import Sheet
from ..readers.swd import SINGLE_BITS, Steps
from ..readers.wave_properties import Velocities
from .view import View

MOST_POINTS = 400  # on half a wavelength, at which a flow is summed
LARGEST_EXPONENT = 500  # of a weight, whose product with a single must still be a float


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


def _power_sum(terms: Sequence[Number], z: mpc) -> mpc:
    total = mpc(0)
    for term in terms[::-1] if z else terms[:1]:
        total = total * z + term
    return total


def elevation_sum(terms: Sequence[Number], angle: mpfr) -> mpfr:
    """Re Σ h_j exp(−ijθ), from j = 0."""
    return _power_sum(terms, gmpy2.exp(mpc(0, -angle))).real


class FlowSum:
    """φ = Re Σ c_j exp(−ijθ) cosh j(y − bed)/cosh j·bed, from j = 0, where k is 1.

    So the B_j of a sine series are c_j/i. The bed may be at −∞.
    """

    def __init__(self, terms: Sequence[Number], bed: mpfr) -> None:
        self.bed, at_bed = bed, gmpy2.exp(2 * bed)
        self.terms = [c / (1 + at_bed**j) if j else 0 for j, c in enumerate(terms)]
        self.rates = [j * c for j, c in enumerate(self.terms)]

    def _parts(self, terms: list[Number], angle: mpfr, y: mpfr) -> list[mpc]:
        """The sums for the point and for its image in the bed."""
        turned = gmpy2.exp(mpc(0, -angle))
        return [_power_sum(terms, turned * gmpy2.exp(level)) for level in (y, 2 * self.bed - y)]

    def potential(self, angle: mpfr, y: mpfr) -> mpfr:
        return sum(part.real for part in self._parts(self.terms, angle, y))

    def velocity(self, angle: mpfr, y: mpfr) -> tuple[mpfr, mpfr]:
        own, image = self._parts(self.rates, angle, y)
        return (own + image).imag, (own - image).real


def _potential(terms: Sheet, view: View) -> Sheet:
    """The B_j of Σ B_j sin jkx cosh jk(y + d)/cosh jkd, summed on the surface as its users do."""
    phases = _phases(terms)
    phases = phases[:: len(phases) // MOST_POINTS + 1]
    points = [(2 * pi() * phase, view.shape.elevation(2 * pi() * phase)) for phase in phases]
    flow = FlowSum([0, *(mpc(0, b) for b in terms.values["coefficient"])], view.shape.bed)
    values: dict[str, Sequence[mpfr]] = {"phase": phases}
    values["y"] = [y * view.length + view.level for _, y in points]
    own = terms.rounding["coefficient"]
    if isinstance(terms, Velocities):
        if not gmpy2.is_finite(view.shape.bed):
            raise InputError(
                "OpenFOAM's series needs a bed; give `depth`, and the case's `gravity`"
            )
        unit, (u, v) = view.unit("speed"), zip(*(flow.velocity(*point) for point in points))
        values |= {"u": [terms.current + unit * a for a in u], "v": [unit * a for a in v]}
        rounding = dict.fromkeys("uv", own * mpq(unit) + terms.rounding["u"])
    else:
        stream = view.current * view.length
        values["potential"] = [flow.potential(x, y) + stream * x for x, y in points]
        rounding = {"potential": own}
    rounding |= {"phase": mpq(0), "y": mpq(0)}
    return Sheet("flow", [terms.lines[0]] * len(phases), values, rounding)


def _telling_steps(steps: Steps, view: View) -> list[int]:
    """The first step; and for each series, the step that is least like the first one moved on.

    Floats only choose these steps. Each mode is weighed by the most that it adds to a sum.
    """
    modes, first = steps.values["k"], steps.amplitudes(1)
    crest = float(view.shape.trough + view.shape.height) * (steps.amp == 1)
    of_flow = [j * math.exp(min(j * crest, LARGEST_EXPONENT)) for j in modes]
    weights, worst = [[1.0] * len(modes)] * 2 + [of_flow] * 2, [(0.0, 1)] * len(first)
    turns = view.speed / view.length * steps.dt / (2 * pi())
    for step in steps.lines:
        angle = 2 * math.pi * float(gmpy2.frac(turns * (step - 1)))
        moved = [cmath.rect(1, j * angle) for j in modes]
        for n, (now, then) in enumerate(zip(steps.amplitudes(step), first)):
            gaps = map(abs, map(sub, now, map(mul, then, moved)))
            worst[n] = max(worst[n], (dot(weights[n], gaps), step))
    return sorted({1, *(step for _, step in worst)})


def _steps(steps: Steps, view: View) -> Sheet:
    """The series of a .swd file, summed over a wavelength of its own at some of its times.

    The modes that η lacks count once, in η. So dη/dt is held to the file's own η as that moves on.
    """
    k, count = steps.wavenumber, len(_phases(steps))
    lines, rows = [], []
    for step in _telling_steps(steps, view):
        h, h_t, *of_flow = ([mpc(a) for a in series] for series in steps.amplitudes(step))
        flows = [FlowSum(c, -k * mpfr(steps.depth)) for c in of_flow]
        travelled, rate = view.speed * steps.time(step), mpc(0, view.speed / view.length)
        excess = [b - j * rate * a for j, (a, b) in enumerate(zip(h, h_t))]
        for n in range(count):  # from the crest on
            angle = k * travelled + 2 * pi() * n / count
            angle -= 2 * pi() * gmpy2.rint(angle / (2 * pi()))
            x, side = view.shape.fold((angle / k - travelled) / view.length)
            y = view.shape.elevation(x) * view.length
            eta_t = elevation_sum(excess, angle) - view.speed * side * view.shape.slope(x)
            row = {"eta": elevation_sum(h, angle), "eta_t": eta_t}
            if flows:
                row["y"] = y + view.level
                row["potential"] = flows[0].potential(angle, k * y * (steps.amp == 1))
            if steps.amp == 1:
                row["u"], row["v"] = (k * part for part in flows[0].velocity(angle, k * y))
                row["potential_t"] = flows[1].potential(angle, k * y)
            lines.append(step)
            rows.append({"phase": side * x / (2 * pi()), **row})
    values: dict[str, Sequence[mpfr]] = {role: [row[role] for row in rows] for role in rows[0]}
    rounding = {role: mpq(max(map(abs, v))) / 2**SINGLE_BITS for role, v in values.items()}
    rounding |= {"phase": mpq(0), "y": mpq(0)}
    return Sheet("flow" if "y" in values else "gauge", lines, values, rounding)


def sampled(sheet: Sheet, view: View | None = None) -> Sheet:
    """A sheet as samples: itself, unless it is a sum. Only a potential needs a view of the wave."""
    if sheet.kind == "potential" and view:
        return _steps(sheet, view) if isinstance(sheet, Steps) else _potential(sheet, view)
    return {"poles": _poles, "harmonics": _harmonics}.get(sheet.kind, lambda same: same)(sheet)
