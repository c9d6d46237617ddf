"""A first guess at the wave in a sheet. Floats serve here, since every guess is refined."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import gmpy2
from gmpy2 import mpfr, mpq

from ..formats.sheet import COORDINATES, Sheet
from ..numerics.krylov import dot
from ..numerics.precision import log2, pi, precision, smallness
from ..wave.units import Units
from .fitting import ELEVATIONS, Guess, some_rows


class Sinusoid(NamedTuple):
    """The sinusoid that best fits a sheet."""

    wavelength: mpfr
    crest: mpfr
    level: mpfr


def _fitted(x: list[float], y: list[float], k: float) -> tuple[float, float, float]:
    """The variance that mean + a cos kx + b sin kx explains, the phase, and the mean."""
    n, cos, sin = len(x), [math.cos(k * v) for v in x], [math.sin(k * v) for v in x]
    means = [sum(f) / n for f in (cos, sin, y)]
    c, s, d = ([v - mean for v in f] for f, mean in zip((cos, sin, y), means))
    cc, ss, cs, cd, sd = (
        math.fsum(map(float.__mul__, f, g)) for f, g in ((c, c), (s, s), (c, s), (c, d), (s, d))
    )
    if cc * ss - cs * cs <= 1e-9 * n * n:
        return 0.0, 0.0, 0.0
    a, b = (cd * ss - sd * cs) / (cc * ss - cs * cs), (sd * cc - cd * cs) / (cc * ss - cs * cs)
    return a * cd + b * sd, math.atan2(b, a), means[2] - a * means[0] - b * means[1]


def sinusoid(sheet: Sheet, wavelength: mpfr | None = None) -> Sinusoid | None:
    """The best sinusoid, of the given wavelength or of any; None if the rows can't tell."""
    sheet = some_rows(sheet, 200)
    column = ELEVATIONS[sheet.kind] if sheet.kind != "flow" else sheet.scored[0]
    with precision(64):
        along, up = (
            [mpfr(v) for v in sheet.values[r]] for r in (COORDINATES[sheet.kind][0], column)
        )
        span, size = max(along) - min(along), max(map(abs, up))
        if (
            len(along) < 5
            or not span
            or not size
            or (abs(log2(span / wavelength)) > 30 if wavelength else span > size * 1e100)
        ):
            return None
        x, y = [float((v - along[0]) / span) for v in along], [float(v / size) for v in up]
        rates = (
            [float(2 * pi() * span / wavelength)]
            if wavelength
            else [0.2 * j for j in range(5, min(12 * len(x), 1500))]
        )
        fits = [(*_fitted(x, y, k), k) for k in rates]
        best = max(fit[0] for fit in fits)
        _, phase, level, k = next(fit for fit in fits if fit[0] >= best * (1 - 1e-6))
        length = 2 * pi() * span / k
        crest = along[0] + phase / k * span
        return Sinusoid(length, crest - length * round(crest / length), level * size)


def wavelength_in_phase(sheet: Sheet) -> mpfr | None:
    """The wavelength of the best a cos kx with a > 0, in a profile that `sinusoid` can fit.

    One steep wave from crest to crest is nearly a parabola, which a far longer sinusoid fits
    best if its phase and level are free. Here the conventions fix both.
    """
    sheet = some_rows(sheet, 200)
    along, up = sheet.values[COORDINATES[sheet.kind][0]], sheet.values[ELEVATIONS[sheet.kind]]
    reach, size = max(map(abs, along)), max(map(abs, up))
    x, y = [float(v / reach) for v in along], [float(v / size) for v in up]

    def match(k: float) -> float:
        cos = [math.cos(k * v) for v in x]
        return dot(cos, y) / math.sqrt(dot(cos, cos))

    most = min(12 * len(x) / max(max(x) - min(x), 0.01), 1500)
    matches = {0.2 * j: match(0.2 * j) for j in range(5, int(most))}
    best = max(matches.values())
    if best <= 0:
        return None
    with precision(64):
        return 2 * pi() * reach / next(k for k, m in matches.items() if m >= best * 0.99)


def _height_from_flow(sheet: Sheet, units: Units) -> mpfr:
    """By linear theory, where the speed is ½H eʸ; 0 if the sheet has no velocity."""
    sheet = some_rows(sheet, 200)
    sizes = [
        2 * abs(speed) / units.of("speed") * gmpy2.exp(min(-y / units.of("length"), 10**4))
        for role in {"u", "v"} & set(sheet.values)
        for y, speed in zip(sheet.values["y"], sheet.values[role])
    ]
    return max(sizes, default=mpfr(0))


def first_guess(sheet: Sheet, units: Units, wavelength: mpfr | None = None) -> Guess:
    """A wave of about the sheet's height, in the given units or with the given wavelength."""
    units = units if wavelength is None else replace(units, wavelength=mpq(wavelength))
    with precision(128):
        if sheet.kind == "flow":
            height = min(_height_from_flow(sheet, units), mpfr(1) / 4)
        else:
            column = sheet.values[ELEVATIONS.get(sheet.kind, sheet.scored[0])]
            spread = (
                2 * max(map(abs, column)) if sheet.kind == "spectrum" else max(column) - min(column)
            )
            height = (spread or 2 * abs(column[0])) / units.of("length")
        height = max(min(height, mpfr(0.87)), mpfr(10) ** -900) if height else mpfr(1) / 4
    with precision(128 + 2 * smallness(height)):
        return Guess(1 - height * (1 + height / 9), units)
