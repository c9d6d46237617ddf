"""Values of the surface and the flow as text, with only the digits that are known."""

from __future__ import annotations

from typing import Any

import gmpy2
from gmpy2 import mpq

from ..numerics.precision import PLANNING_BITS, precision
from ..numerics.text import beside, exact, exact_text, significant
from ..wave.wave import Wave


def echo(value: mpq, digits: int) -> str:
    """A number that the user gave, as a decimal: exact if it can be."""
    text = exact_text(value)
    return significant(value, digits + 3) if "/" in text else text


def surface_row(wave: Wave, x: Any) -> dict[str, str]:
    """The elevation and the slope at x."""
    along = exact(x, "x")
    field, digits = wave.field(along), wave.digits
    with precision(PLANNING_BITS):
        steepest = gmpy2.radians(wave.values["max_slope_degrees"])
    return {
        "x": echo(along, digits),
        "elevation": beside(field.elevation(along), wave.values["crest"], digits),
        "slope": beside(field.slope(along), steepest, digits),
    }


def flow_row(wave: Wave, x: Any, y: Any) -> dict[str, str]:
    """The flow at a point. Each vector is printed to the wave's digits of its own size."""
    point, digits, values = wave.point(x, y), wave.digits, wave.values
    row = {"x": echo(exact(x), digits), "y": echo(exact(y), digits)}
    vectors = {("u", "v"): point.velocity, ("ax", "ay"): point.acceleration}
    with precision(PLANNING_BITS):
        head, flux = values["crest"] * values["gravity"], values["crest"] * values["speed"]
        for names, vector in vectors.items():
            row.update(
                {
                    name: beside(part, gmpy2.hypot(*vector), digits)
                    for name, part in zip(names, vector)
                }
            )
        row["pressure"] = beside(point.pressure, max(head, abs(point.pressure)), digits)
    potential = point.complex_potential
    return {
        **row,
        "potential": beside(potential.real, flux, digits),
        "stream_function": beside(potential.imag, flux, digits),
    }


def conformal_row(wave: Wave, u: Any, v: Any) -> dict[str, str]:
    """z = x + iy and the complex potential at w = u + iv."""
    along, down, digits = exact(u, "u"), exact(v, "v"), wave.digits
    z, potential = wave.field(along).conformal(along, down)
    with precision(PLANNING_BITS):
        crest = wave.values["crest"]
        flux, sizes = (
            crest * wave.values["speed"],
            [max(crest, abs(part)) for part in (z.real, z.imag)],
        )
    return {
        "u": echo(along, digits),
        "v": echo(down, digits),
        "x": beside(z.real, sizes[0], digits),
        "y": beside(z.imag, sizes[1], digits),
        "potential": beside(potential.real, flux, digits),
        "stream_function": beside(potential.imag, flux, digits),
    }


def spectrum_rows(wave: Wave, count: int) -> list[dict[str, Any]]:
    """The cosine coefficients of the surface, in x and in u."""
    in_x, in_u = wave.spectrum(count, "x"), wave.spectrum(count, "u")
    largest, digits = wave.values["crest"], wave.digits + 1
    return [
        {"k": k, "eta_k": beside(a, largest, digits), "y_k": beside(b, largest, digits)}
        for k, (a, b) in enumerate(zip(in_x, in_u))
    ]
