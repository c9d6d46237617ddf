"""The true values for the rows of a sheet."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import gmpy2
from gmpy2 import mpc, mpfr

from ..errors import FormatError
from ..formats.sheet import SCORED, Sheet
from ..numerics.precision import Number, log2, precision
from ..solver.deep.slitmap import branch_height_floor
from ..solver.equation import State
from ..solver.spectrum import cosine_coefficients
from ..solver.surface import fold
from ..wave.field import Field, Point
from ..wave.units import Units
from .patches import LinePatches, VelocityPatches

MANY_ROWS = 1500  # from here on, patches repay their cost
Values = dict[str, list[mpfr]]


class Reference:
    """One wave in one set of units, good to `accuracy` bits. The current is nondimensional."""

    def __init__(self, state: State, units: Units, accuracy: int, current: mpfr = 0) -> None:
        self.field, self.current = Field(state, units, 0), current
        self.state, self.units, self.accuracy = state, units, accuracy
        self._surface = self.field.flow.surface

    def values(self, sheet: Sheet) -> Values:
        """Each scored column's true values. For flow, "y" has each point's height in the water."""
        places = [abs(v) for role in ("x", "y") for v in sheet.values.get(role, ())]
        places += map(abs, sheet.values["u"] if sheet.kind == "conformal" else ())
        reach = max(places, default=0)
        if log2(reach) > log2(self.units.wavelength or 1) + 200:
            line = sheet.lines[places.index(reach) % len(sheet.lines)]
            raise FormatError(f"line {line}: the point is over 1e60 wavelengths away; check it")
        with self.field.working(reach):
            plain = getattr(self, f"_{sheet.kind}")(sheet)
            units = {role: self.units.of(SCORED[sheet.kind].get(role, "length")) for role in plain}
            return {role: [v * units[role] for v in column] for role, column in plain.items()}

    def _folded(self, column: list[Number]) -> list[tuple[mpfr, int, mpfr]]:
        unit = self.units.of("length")
        return [fold(x / unit) for x in column]

    def _along(
        self, plain: Callable[[mpfr], mpfr], rows: int, clearance: mpfr
    ) -> Callable[[mpfr], mpfr]:
        if rows < MANY_ROWS:
            return plain
        return LinePatches(plain, clearance, self.field.height, self.accuracy)

    def _elevation(self, rows: int) -> Callable[[mpfr], mpfr]:
        return self._along(self._surface.elevation, rows, self.state.crest_speed_squared / 4)

    def _profile(self, sheet: Sheet) -> Values:
        places = self._folded(sheet.values["x"])
        elevation = self._elevation(len(places))
        values = {"eta": [elevation(r) for r, _, _ in places]}
        if "slope" in sheet.values:
            slope = self._along(
                self._surface.slope, len(places), self.state.crest_speed_squared / 4
            )
            values["slope"] = [sign * slope(r) for r, sign, _ in places]
        return values

    def _conformal(self, sheet: Sheet) -> Values:
        surface, places = self._surface, self._folded(sheet.values["u"])

        def z_tilde(u: mpfr) -> mpc:
            q = surface.u.inverse(u)
            return mpc(surface.x_tilde(q), self.state.y(q))

        evaluate = self._along(
            z_tilde, len(places), branch_height_floor(self.state.crest_speed_squared)
        )
        z = [evaluate(r) for r, _, _ in places]
        values = {
            "y": [v.imag for v in z],
            "x_tilde": [sign * v.real for v, (_, sign, _) in zip(z, places)],
        }
        values["x"] = [
            x + sign * r + shift for x, (r, sign, shift) in zip(values["x_tilde"], places)
        ]
        return {role: values[role] for role in sheet.scored}

    def modes(self, variable: str, count: int, floor: float | None = None) -> list[mpfr]:
        """The first `count` cosine coefficients in "x" or "u"; those under the accuracy are 0."""
        terms: list[mpfr] = []
        floor = log2(self.field.height) - self.accuracy if floor is None else floor
        for size in (min(count, 64 << 2 * j) for j in range(8)):
            terms = cosine_coefficients(self.state, getattr(self._surface, variable), size)
            if size == count or log2(terms[-1]) < floor:
                break
        return terms + [mpfr(0)] * (count - len(terms))

    def _spectrum(self, sheet: Sheet) -> Values:
        k = [abs(int(k)) for k in sheet.values["k"]]
        spectra = {
            role: self.modes("u" if role == "y_k" else "x", max(k) + 1) for role in sheet.scored
        }
        return {role: [terms[j] for j in k] for role, terms in spectra.items()}

    @cached_property
    def _patches(self) -> VelocityPatches:
        return VelocityPatches(self.field.flow, self.accuracy)

    def _flow(self, sheet: Sheet) -> Values:
        """A point outside the fluid is moved to its edge, and the distance counts as an error."""
        flow, unit, speed = self.field.flow, self.units.of("length"), self.field.speed
        places = self._folded(sheet.values["x"])
        elevation, trough = self._elevation(len(places)), self.state.y.ends()[1]
        levels = [y / unit for y in sheet.values["y"]]
        bed = self.field.bed()
        levels = [max(y, bed) for y in levels]
        levels = [y if y < trough else min(y, elevation(r)) for y, (r, _, _) in zip(levels, places)]
        points = [mpc(r, y) for y, (r, _, _) in zip(levels, places)]
        values = {"y": levels}
        if {"u", "v", "pressure"} & set(sheet.values):
            velocity = list(
                map(self._patches.plain if len(points) < MANY_ROWS else self._patches, points)
            )
            values["u"] = [speed * f.real + self.current for f in velocity]
            values["v"] = [-sign * speed * f.imag for f, (_, sign, _) in zip(velocity, places)]
            values["pressure"] = [flow.pressure(y, f) for y, f in zip(levels, velocity)]
        if set(sheet.scored) - set(values):
            plain = Field(self.state, Units(), 0, self.current)
            full = [
                Point(plain, flow.invert_z(z), sign, mpc(sign * r + shift, z.imag))
                for z, (r, sign, shift) in zip(points, places)
            ]
            potential, acceleration = (
                [p.complex_potential for p in full],
                [p.acceleration for p in full],
            )
            values["potential"], values["stream_function"] = (
                [p.real for p in potential],
                [p.imag for p in potential],
            )
            values["ax"], values["ay"] = map(list, zip(*acceleration))
        return {role: values[role] for role in ("y", *sheet.scored)}

    def _without_current(self, sheet: Sheet, role: str, values: Values) -> list[mpfr]:
        """The wave's part of a column. A current must not enlarge the scale."""
        current = self.current * self.units.of("speed")
        if not current or sheet.kind != "flow":
            return values[role]
        if role == "u":
            return [u - current for u in values["u"]]
        return [mpfr(0)] if role in ("potential", "stream_function") else values[role]

    def scale(self, sheet: Sheet, role: str, values: Values) -> mpfr:
        """What a column's errors are measured against: H for a length, else the largest value."""
        with precision(64):
            kind = SCORED[sheet.kind].get(role, "length")
            wave_size = self.field.height * self.units.of(kind)
            if kind == "length":
                return wave_size
            alike = [
                self._without_current(sheet, other, values)
                for other in values
                if SCORED[sheet.kind].get(other) == kind
            ]
            largest = max(abs(v) for column in alike for v in column)
            if sheet.kind == "flow" and kind != "pressure":  # the wave's motion dies out with depth
                wave_size *= gmpy2.exp(max(max(values["y"]) / self.units.of("length"), -1e6))
            return max(largest, wave_size / 4)
