"""The surface and the flow at any x and t, in the user's units."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..errors import InputError
from ..numerics.precision import PLANNING_BITS, bits_for, log2, precision
from ..numerics.text import Coordinate, exact_text, significant
from ..solver.flow import Flow
from ..solver.interior import IMAGINARY
from ..solver.reference import Reference
from .units import Units

ROUNDING_CAP = mpq(1, 1000)  # of H: no rounding excuses a point higher above the surface
FIELD_DIGITS = 3  # beyond the wave's: a value is printed a place or two past its size's digits
START = Coordinate(mpq(0), mpq(0))  # the time at which a crest is at x = 0


def check_in_lower_half(v: mpq) -> None:
    """Refuse a w = u + iv that is above the fluid."""
    if v > 0:
        raise InputError("w is above the real axis, outside the fluid; choose Im w ≤ 0")


def check_above_bed(y: Coordinate, depth: mpq | None, digits: int) -> None:
    """Refuse a y that is under the bed by more than any wave's allowance."""
    if depth is not None and -y.value - depth > y.rounding + depth / mpq(10) ** digits:
        raise InputError(
            f"y = {significant(y.value, 8)} is under the bed; "
            f"choose y at least -{exact_text(depth)}"
        )


class Field:
    """Evaluates one wave, whose scalars in these units are `values`.

    Coordinates come in exact, and values go out as mpfr.
    """

    def __init__(self, flow: Flow, units: Units, digits: int, values: dict[str, mpfr]) -> None:
        self.flow, self.units, self.digits, self.values = flow, units, digits, values
        self.state, self.bits, self.current = flow.state, flow.bits, values["current"]
        with precision(self.bits):
            self.height, self.speed = flow.height, gmpy2.sqrt(flow.speed_squared)
            # The potential's term in t, which makes Φ_t + ½|∇Φ|² + gy + p zero.
            self.potential_rate = -(self.current**2 + values["bed_velocity_squared"]) / 2

    @cached_property
    def reference(self) -> Reference:
        """The nondimensional wave, for many points."""
        return Reference(self.flow, bits_for(self.digits + FIELD_DIGITS))

    def working(self, *coordinates: mpq) -> Any:
        """The precision for a point: more, the farther away it is."""
        with precision(PLANNING_BITS):
            reach = log2(sum(map(abs, coordinates)) / self.units.of("length") + 1)
        return precision(self.bits + int(reach))

    def travel(self, t: mpq) -> mpq:
        """ct."""
        return mpq(self.values["speed"]) * t

    def _folded(self, x: mpq, t: mpq) -> tuple[mpfr, int]:
        return self.flow.fold((x - self.travel(t)) / self.units.of("length"))

    def elevation(self, x: mpq, t: mpq = 0) -> mpfr:
        """η."""
        with self.working(x, self.travel(t)):
            return self.flow.surface.elevation(self._folded(x, t)[0]) * self.units.of("length")

    def slope(self, x: mpq, t: mpq = 0) -> mpfr:
        """∂η/∂x."""
        with self.working(x, self.travel(t)):
            r, sign = self._folded(x, t)
            return sign * self.flow.surface.slope(r)

    def normal_flux(self, x: mpq, t: mpq = 0) -> mpfr:
        """v − uη_x on the surface, which is η_t = −cη_x."""
        with precision(self.bits):
            return -self.values["speed"] * self.slope(x, t)

    def on_surface(self, x: mpq, t: mpq = 0) -> FlowPoint:
        """The flow at the surface."""
        with self.working(x, self.travel(t)):
            r, sign = self._folded(x, t)
            q = self.flow.surface.x.inverse(r)
            z = mpc(x / self.units.of("length"), self.state.y(q))
            return FlowPoint(self, self.flow.interior.on_surface(q), sign, z, t)

    def allowance(self, rounding: mpfr, size: mpfr) -> mpfr:
        """How far outside the fluid a point may lie, beside an edge that is known to `size`."""
        return min(rounding, ROUNDING_CAP * self.height) + size / mpq(10) ** self.digits

    def point(self, x: Coordinate, y: Coordinate, t: Coordinate = START) -> FlowPoint:
        """The flow at (x, y). Raises InputError for a point in the air or under the bed."""
        with self.working(x.value, y.value, self.travel(t.value)):
            unit, bed = self.units.of("length"), self.flow.bed
            r, sign = self._folded(x.value, t.value)
            level, q = y.value / unit, self.flow.surface.x.inverse(r)
            surface = self.state.y(q)
            if level < bed and bed - level > self.allowance(y.rounding / unit, -bed):
                raise self._outside(x, y, bed, "under the bed", "below it; choose y at least")
            if level < surface:
                z = mpc(x.value / unit, max(level, bed))
                return FlowPoint(self, self.flow.invert_z(mpc(r, z.imag)), sign, z, t.value)
            slope = abs(self.flow.surface.y_q(q) / self.state.x_q(q))
            rounding = y.rounding + (x.rounding + abs(self.travel(t.rounding))) * slope
            if level - surface > self.allowance(rounding / unit, self.height):
                raise self._outside(
                    x, y, surface, "in the air", "above the surface; choose y at most"
                )
            return self.on_surface(x.value, t.value)

    def _outside(
        self, x: Coordinate, y: Coordinate, edge: mpfr, where: str, remedy: str
    ) -> InputError:
        edge *= self.units.of("length")
        return InputError(
            f"the point ({significant(x.value, 8)}, {significant(y.value, 8)}) is {where}, "
            f"{significant(abs(y.value - edge), 2)} {remedy} "
            f"{significant(edge, min(self.digits, 12))}"
        )

    def conformal(self, u: mpq, v: mpq, t: mpq = 0) -> tuple[mpc, FlowPoint]:
        """z at w = u + iv, and the flow there."""
        check_in_lower_half(v)
        with self.working(u, v, self.travel(t)):
            unit, lowest = self.units.of("length"), -self.flow.strip_depth
            if v / unit < lowest and lowest - v / unit > self.allowance(mpfr(0), -lowest):
                shown = significant(lowest * unit, min(self.digits, 12))
                raise InputError(f"w is under the bed; choose Im w of at least {shown}")
            r, sign = self._folded(u, t)
            L = self.flow.invert_w(mpc(r, max(v / unit, lowest)))
            z = mpc(u, v) + FlowPoint(self, L, sign, mpc(0), t).z_tilde * unit
            return z, FlowPoint(self, L, sign, z / unit, t)


class FlowPoint:
    """The flow at the nondimensional point z, in the fixed frame, at the time t."""

    def __init__(self, field: Field, L: mpc, sign: int, z: mpc, t: mpq) -> None:
        self._field, self._flow, self._unit = field, field.flow, field.units.of
        self._L, self._mirrored, self._z, self._t = L, sign < 0, z, t

    @cached_property
    def _orbital(self) -> mpc:
        """(u − iv)/Ū, without the current."""
        with precision(self._field.bits):
            value = self._flow.interior.velocity(self._L)
            return value.conjugate() if self._mirrored else value

    def _vector(self, conjugate: mpc, kind: str) -> tuple[mpfr, mpfr]:
        scaled = conjugate * self._unit(kind)
        return scaled.real, -scaled.imag

    def _rate(self) -> mpc:
        """∂(u − iv)/∂t, in the frame with no mean current."""
        gradient = self._flow.interior.gradient(self._L)
        square = self._flow.speed_squared
        return -square * (-gradient.conjugate() if self._mirrored else gradient)

    @property
    def orbital_velocity(self) -> tuple[mpfr, mpfr]:
        """(u, v) without the current."""
        with precision(self._field.bits):
            return self._vector(self._field.speed * self._orbital, "speed")

    @property
    def velocity(self) -> tuple[mpfr, mpfr]:
        """(u, v)."""
        with precision(self._field.bits):
            u, v = self.orbital_velocity
            return u + self._field.current, v

    @property
    def local_acceleration(self) -> tuple[mpfr, mpfr]:
        """∂(u, v)/∂t at a fixed point, which is −c ∂(u, v)/∂x."""
        with precision(self._field.bits):
            faster = 1 + self._field.current / (self._field.speed * self._unit("speed"))
            return self._vector(self._rate() * faster, "acceleration")

    @property
    def acceleration(self) -> tuple[mpfr, mpfr]:
        """The acceleration of the particle that is at the point."""
        with precision(self._field.bits):
            still = log2(self._orbital) < -self._field.bits
            carried = 1 if still else 1 - self._orbital.conjugate()
            return self._vector(self._rate() * carried, "acceleration")

    def size_at_level(self, kind: str) -> mpfr:
        """`Flow.least_size`, as a speed or as an acceleration."""
        with precision(PLANNING_BITS):
            return self._flow.least_size(self._z.imag, kind) * self._unit(kind)

    @property
    def pressure(self) -> mpfr:
        """The pressure over the density, less the air's; it includes the hydrostatic part."""
        with precision(self._field.bits):
            return self._flow.pressure(self._z.imag, self._orbital) * self._unit("pressure")

    @property
    def z_tilde(self) -> mpc:
        """z − w, nondimensional."""
        with precision(self._field.bits):
            value = self._flow.interior.z_tilde(self._L)
            return -value.conjugate() if self._mirrored else value

    @property
    def current_potential(self) -> mpc:
        """The current's part of Π: U times the position, from the bed if there is one."""
        with precision(max(self._z.precision)):
            bed = self._flow.bed
            position = self._z - IMAGINARY * (bed if gmpy2.is_finite(bed) else 0)
            return self._field.current * position * self._unit("length")

    def potential_sizes(self) -> tuple[mpfr, mpfr]:
        """The sizes from which the digits of Φ and Θ count."""
        with precision(PLANNING_BITS):
            field, along = self._field, self.current_potential
            own = field.state.y.ends()[0] * field.speed * self._unit("potential")
            level = field.current * (abs(self._z.imag) + field.height) * self._unit("length")
            later = abs(field.potential_rate * self._t)
            potential = self._flow.potential_size() * self._unit("potential")
            return max(potential, abs(along.real), later), max(own, abs(along.imag), abs(level))

    @property
    def complex_potential(self) -> mpc:
        """Π = Φ + iΘ. The wave's part is Ū(z̃ − i⟨y⟩), which is real on the bed."""
        with precision(self._field.bits):
            level = IMAGINARY * self._flow.mean_y
            own = self._field.speed * (self.z_tilde - level) * self._unit("potential")
            return own + self.current_potential + self._field.potential_rate * self._t
