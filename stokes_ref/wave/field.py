"""The surface and the flow at any x, in the user's units."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..errors import InputError
from ..numerics.precision import PLANNING_BITS, log2, precision
from ..numerics.text import Coordinate, significant
from ..solver.equation import State
from ..solver.flow import Flow
from ..solver.integrals import mean_elevation
from ..solver.interior import IMAGINARY
from ..solver.surface import fold
from .units import Units

ROUNDING_CAP = mpq(1, 1000)  # of H: no rounding excuses a point higher above the surface


def check_in_lower_half(v: mpq) -> None:
    """Refuse a w = u + iv that is above the fluid."""
    if v > 0:
        raise InputError("w is above the real axis, outside the fluid; choose Im w ≤ 0")


class Field:
    """Evaluates one wave. Coordinates come in exact, and values go out as mpfr."""

    def __init__(self, state: State, units: Units, digits: int) -> None:
        self.flow, self.units, self.digits = Flow(state), units, digits
        self.state, self.bits = state, self.flow.bits
        with precision(self.bits):
            crest, trough = state.y.ends()
            self.height, self.speed = crest - trough, gmpy2.sqrt(state.mean_flow_squared)

    def working(self, *coordinates: mpq) -> Any:
        """The precision for a point: more, the farther away it is."""
        with precision(PLANNING_BITS):
            reach = log2(sum(map(abs, coordinates)) / self.units.of("length") + 1)
        return precision(self.bits + int(reach))

    def _folded(self, x: mpq) -> tuple[mpfr, int, mpfr]:
        return fold(x / self.units.of("length"))

    def elevation(self, x: mpq) -> mpfr:
        """η(x)."""
        with self.working(x):
            return self.flow.surface.elevation(self._folded(x)[0]) * self.units.of("length")

    def slope(self, x: mpq) -> mpfr:
        """dη/dx."""
        with self.working(x):
            r, sign, _ = self._folded(x)
            return sign * self.flow.surface.slope(r)

    def point(self, x: Coordinate, y: Coordinate) -> Point:
        """The flow at (x, y). Raises InputError for a point in the air."""
        with self.working(x.value, y.value):
            unit = self.units.of("length")
            r, sign, _ = self._folded(x.value)
            level, q = y.value / unit, self.flow.surface.x.inverse(r)
            surface = self.state.y(q)
            if level < surface:
                return Point(self, self.flow.invert_z(mpc(r, level)), sign, level)
            slope = abs(self.flow.surface.y_q(q) / self.state.x_q(q))
            rounding = min((y.rounding + x.rounding * slope) / unit, ROUNDING_CAP * self.height)
            if level - surface > rounding + self.height / mpq(10) ** self.digits:
                raise InputError(
                    f"the point ({significant(x.value, 8)}, {significant(y.value, 8)}) is in the "
                    f"air, {significant((level - surface) * unit, 2)} above the surface; "
                    f"choose y at most {significant(surface * unit, min(self.digits, 12))}"
                )
            return Point(self, self.flow.interior.on_surface(q), sign, surface)

    def conformal(self, u: mpq, v: mpq) -> tuple[mpc, mpc]:
        """z and the complex potential Π at w = u + iv."""
        check_in_lower_half(v)
        with self.working(u, v):
            unit = self.units.of("length")
            r, sign, _ = self._folded(u)
            point = Point(self, self.flow.invert_w(mpc(r, v / unit)), sign, mpfr(0))
            return mpc(u, v) + point.z_tilde * unit, point.complex_potential


class Point:
    """The flow at one point, in still water's frame, for a wave that moves toward +x."""

    def __init__(self, field: Field, L: mpc, sign: int, level: mpfr) -> None:
        self._field, self._flow, self._unit = field, field.flow, field.units.of
        self._L, self._mirrored, self._level = L, sign < 0, level

    @cached_property
    def _over_c(self) -> mpc:
        """(u − iv)/c."""
        with precision(self._field.bits):
            value = self._flow.interior.velocity(self._L)
            return value.conjugate() if self._mirrored else value

    def _vector(self, conjugate: mpc, kind: str) -> tuple[mpfr, mpfr]:
        scaled = conjugate * self._unit(kind)
        return scaled.real, -scaled.imag

    def _local_acceleration(self) -> mpc:
        gradient = self._flow.interior.gradient(self._L)
        return -self._field.state.mean_flow_squared * (
            -gradient.conjugate() if self._mirrored else gradient
        )

    @property
    def velocity(self) -> tuple[mpfr, mpfr]:
        """(u, v)."""
        with precision(self._field.bits):
            return self._vector(self._field.speed * self._over_c, "speed")

    @property
    def local_acceleration(self) -> tuple[mpfr, mpfr]:
        """∂(u, v)/∂t at a fixed point."""
        with precision(self._field.bits):
            return self._vector(self._local_acceleration(), "acceleration")

    @property
    def acceleration(self) -> tuple[mpfr, mpfr]:
        """The acceleration of the particle that is at the point."""
        with precision(self._field.bits):
            still = log2(self._over_c) < -self._field.bits
            carried = 1 if still else 1 - self._over_c.conjugate()
            return self._vector(self._local_acceleration() * carried, "acceleration")

    @property
    def pressure(self) -> mpfr:
        """The pressure over the density, less the air's; it includes the hydrostatic part."""
        with precision(self._field.bits):
            return self._flow.pressure(self._level, self._over_c) * self._unit("pressure")

    @property
    def z_tilde(self) -> mpc:
        """z − w, nondimensional."""
        with precision(self._field.bits):
            value = self._flow.interior.z_tilde(self._L)
            return -value.conjugate() if self._mirrored else value

    @property
    def complex_potential(self) -> mpc:
        """Π = Φ + iΘ = c(z̃ − i⟨y⟩), which vanishes at great depth."""
        with precision(self._field.bits):
            level = IMAGINARY * mean_elevation(self._field.state)
            return self._field.speed * (self.z_tilde - level) * self._unit("potential")
