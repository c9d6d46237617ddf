"""Every field at many points. `field.py` is its plain twin, which takes one point at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import count
from typing import Any

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..errors import InputError
from ..numerics.text import coordinate, exact, significant
from ..progress import report
from .field import Field

SURFACE = ("eta", "slope", "surface_potential", "u", "v", "normal_flux")
FLOW = ("u", "v", "pressure", "potential", "stream_function", "ax", "ay", "du/dt", "dv/dt")
CHUNK = 1000  # rows between reports of progress
Row = tuple[Sequence[mpfr], Sequence[mpfr]]  # values, and the sizes from which their digits count


class Mesh:
    """Points of the surface, or of the fluid if they have a y.

    Args:
        field_for: What gives the wave's evaluator for the farthest x, y and t.
        points: The exact values of x, and of any of y and t.
        given: A coordinate of a row as the user gave it, which says how it was rounded.
        where: What a row is called in a message.
    """

    def __init__(
        self,
        field_for: Callable[..., Field],
        points: Mapping[str, Sequence[mpq]],
        given: Callable[[str, int], Any],
        where: Callable[[int], str],
    ) -> None:
        self._points, self._given, self._where = points, given, where
        self.columns, self.count = FLOW if "y" in points else SURFACE, len(points["x"])
        x, y, t = (max(map(abs, points.get(name, ())), default=mpq(0)) for name in "xyt")
        field = self._field = field_for(x, y, t)
        self._shape, self._context = field.reference, field.working(x, y, field.travel(t))
        self._shape.expect(self.count)
        with self._context:
            of, values, flow = field.units.of, field.values, field.speed
            self._length, self._bed = of("length"), field.flow.bed
            self._c, self._current, self._flow = values["speed"], field.current, flow * of("speed")
            self._potential, self._gravity = flow * of("potential"), values["gravity"]
            self._head, self._wave_speed = values["crest"] * self._gravity, of("speed")
            self._set_down = self._shape.set_down * of("pressure")
            self._own_potential = field.flow.potential_size() * of("potential")
            self._own_stream = values["crest"] * self._flow
            self._steepest = gmpy2.radians(values["max_slope_degrees"])
            self._crest, fastest = values["crest"], self._flow - values["crest_speed"]
            self._speeds = max(fastest, abs(self._current)), fastest, self._c * self._steepest
            self._floor = -values["depth"] if "depth" in values else 0

    def _rounding(self, name: str, row: int) -> mpq:
        return coordinate(self._given(name, row), name).rounding if name in self._points else mpq(0)

    def _check_bed(self, row: int, y: mpq) -> None:
        under = self._bed - y / self._length
        if under > 0 and under > self._field.allowance(
            self._rounding("y", row) / self._length, -self._bed
        ):
            raise InputError(
                f"{self._where(row)}: y = {significant(y, 8)} is under the bed; "
                f"choose y at least {significant(self._floor, min(self._field.digits, 12))}"
            )

    def _is_in_air(self, row: int, r: mpfr, above: mpfr) -> bool:
        """Whether a point is higher above the surface than its rounding explains."""
        field = self._field
        if above > field.allowance(field.height, field.height):
            return True
        x, y, t = (self._rounding(name, row) for name in "xyt")
        rounding = y + (x + abs(self._c) * t) * abs(self._shape.slope(r))
        return bool(above > field.allowance(rounding / self._length, field.height))

    def _with_terms(self, own: mpfr, x: mpfr, t: mpfr) -> tuple[mpfr, mpfr]:
        """The potential with its terms in x and t, and its size."""
        along, later = self._current * x, self._field.potential_rate * t
        return own * self._potential + along + later, max(
            self._own_potential, abs(along), abs(later)
        )

    def _on_surface(self, x: mpfr, t: mpfr) -> Row:
        r, sign = self._shape.fold((x - self._c * t) / self._length)
        eta, slope, own, u = self._shape.on_surface(r)
        if sign < 0:
            slope, own = -slope, -own
        (potential, size), u = self._with_terms(own, x, t), u * self._flow
        v, flux = (u - self._flow) * slope, -self._c * slope
        values = eta * self._length, slope, potential, u + self._current, v, flux
        return values, (self._crest, self._steepest, size, *self._speeds)

    def _in_fluid(self, row: int, x: mpfr, y: mpq, t: mpfr) -> Row | None:
        shape, flow, current = self._shape, self._flow, self._current
        r, sign = shape.fold((x - self._c * t) / self._length)
        level = max(y / self._length, self._bed)
        if level > shape.trough and level > (surface := shape.elevation(r)):
            if self._is_in_air(row, r, level - surface):
                return None
            level = surface
        orbital, gradient, own = shape.flow(mpc(r, level), True)
        if sign < 0:
            orbital, gradient, own = orbital.conjugate(), -gradient.conjugate(), -own.conjugate()
        u, v, y = orbital.real * flow, -orbital.imag * flow, level * self._length
        u_x, u_y = gradient.real * flow / self._length, -gradient.imag * flow / self._length
        ax, ay = (u - flow) * u_x + v * u_y, (u - flow) * u_y - v * u_x
        pressure = u * flow - (u * u + v * v) / 2 + self._set_down - self._gravity * y
        potential, size = self._with_terms(own.real, x, t)
        carried = current * (y - self._floor)
        least = self._field.flow.least_size(level, "acceleration")
        speed = max(abs(u), abs(v), self._field.flow.least_size(level) * self._wave_speed)
        rate = max(abs(ax), abs(ay), least * self._gravity)
        local = max(abs(u_x), abs(u_y), least * self._gravity / flow) * self._c
        return (
            (u + current, v, pressure, potential, own.imag * self._potential + carried)
            + (ax, ay, -self._c * u_x, -self._c * u_y),
            (max(speed, abs(current)), speed, max(self._head, abs(pressure)), size)
            + (max(self._own_stream, abs(carried), abs(current * y)), rate, rate, local, local),
        )

    def rows(self) -> Iterator[Row | None]:
        """The `columns` at each point; None in the air. Raises InputError under the bed."""
        xs, ys = self._points["x"], self._points.get("y")
        ts = self._points.get("t") or [mpq(0)] * self.count
        with self._context:
            for row, y in enumerate(ys or ()):
                self._check_bed(row, y)
        for start in range(0, self.count, CHUNK):
            report(f"point {start + 1} of {self.count}")
            part = slice(start, start + CHUNK)
            with self._context:
                rows = [
                    self._in_fluid(j, x, ys[j], t) if ys else self._on_surface(x, t)
                    for j, x, t in zip(count(start), map(mpfr, xs[part]), map(mpfr, ts[part]))
                ]
            yield from rows


def as_arrays(field_for: Callable[..., Field], given: dict[str, Any]) -> dict[str, Any]:
    """The coordinates, broadcast, and every field at them, as NumPy's arrays of doubles."""
    try:
        import numpy
    except ImportError:
        raise InputError(
            "sample needs numpy; install this package with its extra [arrays]"
        ) from None
    if any(map(numpy.ma.is_masked, given.values())):
        raise InputError("a coordinate has masked values; fill them, or leave those points out")
    try:
        arrays = dict(zip(given, numpy.broadcast_arrays(*given.values())))
    except ValueError:
        raise InputError(
            "NumPy can't broadcast these coordinates; give arrays of one shape, or x[:, None]"
        ) from None
    shape, flat = arrays["x"].shape, {name: array.ravel() for name, array in arrays.items()}
    points = {name: [exact(value, name) for value in array] for name, array in flat.items()}
    mesh = Mesh(
        field_for,
        points,
        lambda name, row: flat[name][row],
        lambda row: f"at the index {tuple(map(int, numpy.unravel_index(row, shape)))}",
    )
    table = numpy.full((len(mesh.columns), mesh.count), numpy.nan)
    for j, row in enumerate(mesh.rows()):
        if row:
            table[:, j] = list(map(float, row[0]))
    places = {
        name: numpy.array([float(mpfr(v)) for v in column]) for name, column in points.items()
    }
    return {name: a.reshape(shape) for name, a in (*places.items(), *zip(mesh.columns, table))}
