"""The tables of a gold file: where a wave is sampled, and its true values there."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

import gmpy2
from gmpy2 import mpfr, mpq

from ..formats import gold as layout
from ..formats.command import CURRENTS
from ..numerics.precision import ceiling, log2, log10
from ..numerics.text import Coordinate
from ..wave.field import Field, FlowPoint
from ..wave.scalars import reported
from ..wave.wave import Wave

LAYOUT_BITS = 40  # of the length and height that place the points, whatever the digits
SHORT_BITS = 8  # of a step between points


class Value(NamedTuple):
    """A true value, known to 10^−digits of `scale`, unless it is an exact rational."""

    value: mpfr | mpq
    scale: mpfr


ZERO = Value(mpq(0), mpfr(0))


Cell: TypeAlias = (
    Value | mpq | int
)  # an mpq is an exact sample point, and an int is a mode's number


def short(x: mpfr, bits: int = SHORT_BITS) -> mpq:
    """x rounded toward −∞ to a few bits, so that every float type and a short decimal hold it."""
    with gmpy2.context(precision=bits, round=gmpy2.RoundDown):
        return mpq(+x)


def _odd(is_zero: bool, value: mpfr, scale: mpfr) -> Value:
    """A quantity that symmetry makes exactly zero on an axis, or on the bed."""
    return ZERO if is_zero else Value(value, scale)


def _orbital_speed(wave: Wave) -> mpfr:
    """The wave's own part of u at the crest."""
    with wave.state.working():
        return wave.values["mean_flow_speed"] - wave.values["crest_speed"]


def current_digits(wave: Wave) -> int:
    """The leading digits of u that belong to the current, ahead of the wave's own part."""
    return int(max(0, log10(wave.values["current"]) - log10(_orbital_speed(wave))))


def _potential_scale(wave: Wave) -> mpfr:
    """A size that is under the largest of the wave's own part of the potential."""
    return wave.values["crest"] * wave.values["mean_flow_speed"] / 4


def potential_digits(wave: Wave, times: Sequence[mpq]) -> int:
    """The leading digits of the potential that belong to its terms in x and in t."""
    with wave.state.working():
        field, latest = wave.field(), max(map(abs, times), default=0)
        terms = abs(field.current) * wave.values["length"] + abs(field.potential_rate) * latest
        return int(max(0, log10(terms / _potential_scale(wave))))


class Sampler:
    """The tables of one wave. The points depend on the wave alone, not on its digits."""

    def __init__(self, wave: Wave, points: int, resolution: int, times: Sequence[mpq]) -> None:
        self.times, self.selection = times, wave.selection
        self.wave, self.points, self.resolution = wave, points, resolution
        self.stations = max(4, points // 8)
        self.length = mpfr(wave.values["length"], LAYOUT_BITS)
        self.height = mpfr(wave.values["height"], LAYOUT_BITS)
        self.span, self.sharpness = self.length, wave.state.crest_speed_squared
        with wave.state.working():  # the sizes from which digits count
            self.potential = _potential_scale(wave)
            self.acceleration = wave.values["gravity"] * wave.values["ka"] / 4
        self.flatness = mpfr(1)  # the size of a vector's vertical part, over its horizontal one's

    def _abscissas(self, span: mpfr | mpq, count: int, finest: mpfr) -> list[mpq]:
        """Even steps over the span, and steps that close in on a sharp crest."""
        step = short(mpfr(span) / count)
        closer = max(0, ceiling((log2(step) - log2(finest * self.length / 32)) / 2))
        points = [j * step for j in range(-(count // 2), count - count // 2)]
        return sorted([*points, *(step / 4**j for j in range(1, closer + 1))])

    def _is_on_axis(self, x: mpq, t: mpq = 0, turns: mpq = 0) -> bool:
        """Whether x and so many wavelengths more is exactly under a crest or a trough at t."""
        length, period = self.selection.length, self.selection.period
        if (x and not length) or (t and not period):
            return False
        travelled = gmpy2.sign(self.wave.values["speed"]) * t / period if t else 0
        return bool(mpq(2 * (turns + (x / length if x else 0) - travelled)).denominator == 1)

    def _potential(self, point: FlowPoint, x: mpq | mpfr, t: mpq, on_axis: bool) -> Value:
        """On an axis only the terms in x and t are left, and they may be rational."""
        scale, chosen, field = self.potential, self.selection, self.wave.field()
        if not on_axis:
            return Value(point.complex_potential.real, scale)
        is_given = chosen.mass_current is None or chosen.depth is None
        current = chosen.given_current if is_given else field.current
        rate = -(current**2) / 2 if chosen.depth is None else field.potential_rate
        terms = [a * b for a, b in ((current, x), (rate, t)) if a and b]
        return Value(sum(terms, mpq(0)), min(scale, max(map(abs, terms), default=0)))

    def _steepest(self) -> mpfr:
        return gmpy2.tan(gmpy2.radians(self.wave.values["max_slope_degrees"]))

    def scalars(self) -> dict[str, list[Cell]]:
        """Those that the selection fixes are exact, so that one on a rounding tie is rounded."""
        values, chosen = self.wave.values, self.selection
        exact = {name: getattr(chosen, name, None) for name in values} | {chosen.name: chosen.value}
        if chosen.length:
            exact["steepness"] = chosen.value / chosen.length
        if chosen.depth is None:
            exact |= dict.fromkeys(CURRENTS, chosen.given_current)
        return {
            name: [Value(values[name] if exact[name] is None else exact[name], values[name])]
            for name in reported(chosen)
        }

    def profile(self) -> list[list[Cell]]:
        field, values = self.wave.field(), self.wave.values
        return [
            [
                x,
                Value(field.elevation(x), values["crest"]),
                _odd(self._is_on_axis(x), field.slope(x), self._steepest() / 4),
            ]
            for x in self._abscissas(self.span, self.points, self.sharpness)
        ]

    def conformal(self) -> list[list[Cell]]:
        field, crest, rows = self.wave.field(), self.wave.values["crest"], []
        for u in self._abscissas(self.span, self.points, self.sharpness**1.5):
            z = field.conformal(u, mpq(0))[0]
            x_tilde = _odd(self._is_on_axis(u), z.real - u, crest)
            rows.append([u, x_tilde, Value(z.imag, crest)])
        return rows

    def spectrum(self) -> list[list[Cell]]:
        crest, rows = self.wave.values["crest"], list[list[Cell]]()
        for k, (a, b) in enumerate(
            zip(*(self.wave.spectrum(min(self.points, 1024), v) for v in "xu"))
        ):
            if k > 1 and min(a, b) * 10**self.resolution < crest:
                break
            rows.append([k, Value(a, crest) if k else ZERO, Value(b, crest)])
        return rows

    def _levels(self) -> list[mpq]:
        """Three levels under the trough. A bed that is within a wavelength is the last.

        It is just above the bed if the depth is not a short binary fraction.
        """
        levels = [short(-self.length / n) for n in (16, 4, 1)]
        if (depth := self.wave.selection.depth) is None:
            return levels
        with gmpy2.context(precision=LAYOUT_BITS, round=gmpy2.RoundDown):
            reaches = [mpfr(depth * share) for share in (mpq(3, 8), mpq(3, 4), 1)]
        return [max(level, -short(reach, 16)) for level, reach in zip(levels, reaches)]

    def _stations(self, t: mpq, moving: bool) -> list[mpq]:
        """The x of the flow's points."""
        return self._abscissas(self.length, self.stations, self.sharpness)

    def _in_fluid(
        self, field: Field, t: mpq, moving: bool = False
    ) -> Iterator[tuple[FlowPoint, list[Cell]]]:
        """The rows of the flow at the time t. The top point at each x follows the surface."""
        step, head = short(self.height / 256, 1), self.height * self.wave.values["gravity"]
        speed = _orbital_speed(self.wave) / 4
        for x in self._stations(t, moving):
            under = (int(gmpy2.floor(field.elevation(x, t) / step - mpq(1, 3))) - 1) * step
            for y in (under, *self._levels()):
                point = field.point(*(Coordinate(value, mpq(0)) for value in (x, y, t)))
                u, v = point.velocity
                is_level = self._is_on_axis(x, t) or -y == self.selection.depth
                velocity = Value(u, speed), _odd(is_level, v, speed * self.flatness)
                yield point, [x, y, *velocity, Value(point.pressure, head)]

    def flow(self) -> list[list[Cell]]:
        return [row for _, row in self._in_fluid(self.wave.field(), mpq(0))]

    def kinematics(self, t: mpq) -> list[list[Cell]]:
        values, least, rows = self.wave.values, self.acceleration, []
        faster = abs(values["speed"]) / values["mean_flow_speed"]
        for point, row in self._in_fluid(self.wave.field(t=t), t, bool(self.times)):
            x, y = map(mpq, row[:2])
            on_axis, on_bed = self._is_on_axis(x, t), -y == self.selection.depth
            row.append(self._potential(point, x, t, on_axis))
            for rates, floor in (
                (point.acceleration, least),
                (point.local_acceleration, least * faster),
            ):
                scale = max(floor, gmpy2.hypot(*rates) / 4)
                row += [
                    _odd(on_axis, rates[0], scale),
                    _odd(on_bed, rates[1], scale * self.flatness),
                ]
            rows.append(row)
        return rows

    def _on_surface(self, x: mpq, place: mpq | mpfr, t: mpq, on_axis: bool) -> list[Cell]:
        """A row of the surface, after its x. `place` is x, as an mpfr unless it is exact."""
        field, values = self.wave.field(t=t), self.wave.values
        speed, steepest = _orbital_speed(self.wave) / 4, self._steepest() / 4
        point, slope = field.on_surface(x, t), field.slope(x, t)
        u, v = point.velocity
        return [
            Value(field.elevation(x, t), values["crest"]),
            _odd(on_axis, slope, steepest),
            self._potential(point, place, t, on_axis),
            Value(u, speed),
            _odd(on_axis, v, speed * self.flatness),
            _odd(on_axis, -values["speed"] * slope, abs(values["speed"]) * steepest),
        ]

    def surface(self, t: mpq) -> list[list[Cell]]:
        field, values, rows = self.wave.field(t=t), self.wave.values, list[list[Cell]]()
        length = self.selection.length or field.values["length"]
        speed = _orbital_speed(self.wave) / 4
        # x is written so finely that its rounding moves no other column, even at a sharp crest.
        width = values["length"] * self.sharpness / 32
        width = min(width, self.potential / max(abs(field.current), speed))
        for turns in (mpq(j, self.points) for j in range(self.points)):
            x, on_axis = mpq(length) * turns, self._is_on_axis(mpq(0), t, turns)
            place = x if self.selection.length or not x else length * turns
            rows.append([Value(place, width), *self._on_surface(x, place, t, on_axis)])
        return rows

    def table(self, name: str) -> dict[str, list[Cell]]:
        """A table by columns."""
        keys, method = layout.TABLES[name][1], getattr(self, name)
        with self.wave.state.working():
            if name == "scalars":
                return self.scalars()
            if name not in layout.IN_TIME:
                rows = method()
            elif self.times:
                keys, rows = ("t", *keys), [[t, *row] for t in self.times for row in method(t)]
            else:
                rows = method(mpq(0))
        return dict(zip(keys, map(list, zip(*rows))))
