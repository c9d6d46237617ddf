"""Values of the surface and the flow as text, with only the digits that are known."""

from __future__ import annotations

import math
from typing import Any

import gmpy2
from gmpy2 import mpfr, mpq

from ..numerics.precision import PLANNING_BITS, precision
from ..numerics.text import beside, exact, exact_text, significant
from ..wave.field import FlowPoint
from ..wave.mesh import Mesh
from ..wave.wave import Wave

LOG10_2 = math.log10(2)
MOST_ZEROS = 8  # after the point; a smaller field is written with an exponent


def echo(value: mpq, digits: int) -> str:
    """A number that the user gave, as a decimal: exact if it can be."""
    text = exact_text(value)
    return significant(value, digits + 3) if "/" in text else text


def surface_row(wave: Wave, x: Any, t: Any = 0) -> dict[str, str]:
    """The surface at x."""
    along, when = exact(x, "x"), exact(t, "t")
    field, digits = wave.field(along, t=when), wave.digits
    with precision(PLANNING_BITS):
        steepest = gmpy2.radians(wave.values["max_slope_degrees"])
        fastest = steepest * wave.values["speed"]
    return {
        "x": echo(along, digits),
        "elevation": beside(field.elevation(along, when), wave.values["crest"], digits),
        "slope": beside(field.slope(along, when), steepest, digits),
        "surface_potential": _potentials(field.on_surface(along, when), digits)["potential"],
        "normal_flux": beside(field.normal_flux(along, when), fastest, digits),
    }


def _potentials(point: FlowPoint, digits: int) -> dict[str, str]:
    value, sizes = point.complex_potential, point.potential_sizes()
    return {
        "potential": beside(value.real, sizes[0], digits),
        "stream_function": beside(value.imag, sizes[1], digits),
    }


def flow_row(wave: Wave, x: Any, y: Any, t: Any = 0) -> dict[str, str]:
    """The flow at a point. Each vector is printed to the wave's digits of its own size."""
    point, digits, values = wave.point(x, y, t), wave.digits, wave.values
    (u, v), (ax, ay), pressure = point.velocity, point.acceleration, point.pressure
    with precision(PLANNING_BITS):
        speed = max(gmpy2.hypot(*point.orbital_velocity), point.size_at_level("speed"))
        rate = max(gmpy2.hypot(ax, ay), point.size_at_level("acceleration"))
        numbers = {
            "u": (u, max(speed, abs(values["current"]))),
            "v": (v, speed),
            "ax": (ax, rate),
            "ay": (ay, rate),
            "pressure": (pressure, max(values["crest"] * values["gravity"], abs(pressure))),
        }
    return {
        "x": echo(exact(x), digits),
        "y": echo(exact(y), digits),
        **{name: beside(value, size, digits) for name, (value, size) in numbers.items()},
        **_potentials(point, digits),
    }


def _cell(value: mpfr, size: mpfr, digits: int) -> str:
    """As `beside`, but quicker, and with at most one more place."""
    zeros = math.ceil((1 - gmpy2.get_exp(size)) * LOG10_2)
    if not (size and -digits < zeros <= MOST_ZEROS):
        return beside(value, size, digits)
    text = format(value, f".{digits + zeros}f")
    return text if text.strip("-0.") else "0"


def mesh_csv(mesh: Mesh, places: dict[str, list[str]], digits: int) -> tuple[str, int]:
    """The points and their fields as CSV, and the number in the air, whose cells are empty."""
    lines, in_air = [",".join([*places, *mesh.columns])], 0
    for row, place in zip(mesh.rows(), zip(*places.values())):
        cells = (
            [_cell(v, size, digits) for v, size in zip(*row)] if row else [""] * len(mesh.columns)
        )
        lines.append(",".join([*place, *cells]))
        in_air += row is None
    return "\n".join([*lines, ""]), in_air


def conformal_row(wave: Wave, u: Any, v: Any, t: Any = 0) -> dict[str, str]:
    """z = x + iy and the complex potential at w = u + iv."""
    along, down, digits = exact(u, "u"), exact(v, "v"), wave.digits
    z, point = wave.field(along, down, exact(t)).conformal(along, down, exact(t))
    with precision(PLANNING_BITS):
        sizes = [max(wave.values["crest"], abs(part)) for part in (z.real, z.imag)]
    return {
        "u": echo(along, digits),
        "v": echo(down, digits),
        "x": beside(z.real, sizes[0], digits),
        "y": beside(z.imag, sizes[1], digits),
        **_potentials(point, digits),
    }


def spectrum_rows(wave: Wave, count: int) -> list[dict[str, Any]]:
    """The cosine coefficients of the surface, in x and in u."""
    in_x, in_u = wave.spectrum(count, "x"), wave.spectrum(count, "u")
    largest, digits = wave.values["crest"], wave.digits + 1
    return [
        {"k": k, "eta_k": beside(a, largest, digits), "y_k": beside(b, largest, digits)}
        for k, (a, b) in enumerate(zip(in_x, in_u))
    ]
