"""The files of programs that sum series in x: HOS-ocean, CN-Stream and Fenton's."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from math import cos, cosh, exp, pi, sin
from typing import Any, NamedTuple

from stokes_ref import Wave

from .table import Columns, rows

Numbers = dict[str, float]
_STATED = (
    *("height", "length", "period", "speed", "gravity", "depth", "current", "mass_current"),
    *("mean_flow_speed", "bernoulli_constant"),
)
_SAMPLES = 48  # over half a wavelength


def numbers_of(wave: Wave) -> Numbers:
    """The scalars that these files state."""
    return {"k": 2 * pi / float(wave.length), **{n: float(getattr(wave, n)) for n in _STATED}}


def _growth(wave: Wave, mode: int, y: float) -> float:
    """cosh jk(y + d)/cosh jkd."""
    rate, depth = mode * 2 * pi / float(wave.length), float(wave.depth)
    return cosh(rate * (y + depth)) / cosh(rate * depth) if rate * depth < 300 else exp(rate * y)


def _own_potential(wave: Wave, x: Any, y: Any) -> Any:
    return wave.potential(x, y) - wave.current * x


@cache
def series_of(wave: Wave, modes: int) -> dict[str, list[float]]:
    """The terms of η = Σ A_j cos jkx and Φ = Σ B_j sin jkx cosh jk(y + d)/cosh jkd, from j = 1.

    The B_j come from the potential just under the trough.
    """
    mp, level = wave.length.context, 1.01 * float(wave.trough)
    halves = [mp.mpf(2 * j + 1) / (2 * _SAMPLES) for j in range(_SAMPLES)]
    values = [_own_potential(wave, wave.length * half / 2, level) for half in halves]
    sines = (mp.fdot(values, [mp.sinpi(j * half) for half in halves]) for j in range(1, modes + 1))
    return {
        "A": list(map(float, wave.fourier_coefficients(modes + 1)[1:])),
        "B": [float(b) * 2 / _SAMPLES / _growth(wave, j, level) for j, b in enumerate(sines, 1)],
    }


@cache
def _surface(wave: Wave) -> list[tuple[float, float, float]]:
    along = [wave.length * j / (2 * _SAMPLES) for j in range(_SAMPLES + 1)]
    return [
        (pi * j / _SAMPLES, float(eta), float(_own_potential(wave, x, eta)))
        for j, (x, eta) in enumerate(zip(along, wave.elevation(along)))
    ]


def error_of_series(wave: Wave, a: list[float], b: list[float]) -> float:
    """The largest error of the two sums on the surface, each over its scale."""
    errors, largest = [], max(abs(potential) for _, _, potential in _surface(wave))
    for angle, eta, potential in _surface(wave):
        own_eta = sum(term * cos(j * angle) for j, term in enumerate(a, 1))
        own = sum(term * sin(j * angle) * _growth(wave, j, eta) for j, term in enumerate(b, 1))
        errors += [abs(own_eta - eta) / float(wave.height), abs(own - potential) / largest]
    return max(errors)


def _cof(top: str, n: Numbers, columns: Columns, first: int) -> bytes:
    lists = [f"{-n['mean_flow_speed']:.14e}", *columns["B"]], ["0.0", *columns["A"]]
    lines = (f"{j:12} {term:>24}\n" for terms in lists for j, term in enumerate(terms, first))
    return f"{top}\n{''.join(lines)}".upper().encode()


def _fields(n: Numbers, names: str) -> str:
    return "".join(f"{n[name]:24.14e}" for name in names.split())


def hos_ocean(n: Numbers, columns: Columns) -> bytes:
    lines = (
        _fields(n, names) for names in ("length height k", "period speed mass_current", "current")
    )
    return _cof("\n".join(lines) + f"{len(columns['B']):12}{len(columns['A']):12}", n, columns, 0)


def cn_stream(n: Numbers, columns: Columns) -> bytes:
    """It counts rows and not modes, and adds c to the mass-transport current."""
    top = _fields(
        {**n, "sum": n["mass_current"] + n["speed"]}, "length height k period speed sum current"
    )
    top += f"{len(columns['B']) + 1:12}{len(columns['A']) + 1:12}"
    return _cof(top + _fields(n, "bernoulli_constant depth"), n, columns, 1)


def _fentons_title(n: Numbers) -> str:
    height, length = n["height"] / n["depth"], n["length"] / n["depth"]
    return f"# A wave\n\n# Height/Depth: {height:.14f}, Length/Depth: {length:.14f}\n"


def fenton_solution(n: Numbers, columns: Columns) -> bytes:
    """Each quantity is scaled by g and k, and again by g and d. The columns are scaled by k."""
    text = _fentons_title(n)
    text += "# Solution non-dimensionalised by (1) g & wavenumber, and (2) g & mean depth\n"
    for label, name, power in (  # of the unit of length, beside g = 1
        ("Water depth (d)", "depth", 1),
        ("Wave length (lambda)", "length", 1),
        ("Wave height (H)", "height", 1),
        ("Wave period (tau)", "period", 0.5),
        ("Wave speed (c)", "speed", 0.5),
        ("Eulerian current (u1_)", "current", 0.5),
        ("Stokes current (u2_)", "mass_current", 0.5),
        ("Mean fluid speed in frame of wave (U_)", "mean_flow_speed", 0.5),
    ):
        value = n[name] * n["gravity"] ** (0.5 if name == "period" else power - 1)
        text += f"# {label}\t{value * n['k'] ** power:.13f}\t{value / n['depth'] ** power:.13f}\n"
    modes = [f"{j:2}" for j in range(1, len(columns["A"]) + 1)]
    text += "\n# j, B[j], & E[j]\n\n"
    return (text + rows({"j": modes, "B": columns["B"], "E": columns["A"]}, "\t")).encode()


def fenton_surface(n: Numbers, columns: Columns) -> bytes:
    """The columns are scaled by the depth, with heights from the bed."""
    text = _fentons_title(n) + "# Surface of wave - trough-crest-trough\n"
    text += "# Non-dimensionalised with respect to depth\n"
    text += (
        "# X/d, eta/d, & check of surface pressure\n\n0.\t0.\t0. # Dummy point to scale plot\n\n"
    )
    return (text + rows({**columns, "check": ["0e+000"] * len(columns["x"])}, "\t")).encode()


class Program(NamedTuple):
    """A program's writer, the water that its file leaves to the options, and numbers it states."""

    write: Callable[[Numbers, Columns], bytes]
    options: tuple[str, ...]
    checked: tuple[str, ...]


PROGRAMS = [
    Program(hos_ocean, ("gravity", "depth"), ("period", "speed", "k", "mean_flow_speed")),
    Program(cn_stream, ("gravity",), ("period", "speed", "k", "bernoulli_constant")),
    Program(fenton_solution, (), ("period", "speed", "mean_flow_speed")),
    Program(fenton_surface, (), ()),
]


def columns_of(program: Program, wave: Wave, count: int) -> dict[str, tuple[list[float], float]]:
    """Each column of a program's file, with the factor that took it to the file's units."""
    n = numbers_of(wave)
    if program.write is fenton_surface:
        x = [
            float(f"{n['length'] / n['depth'] * (j / count - 0.47):.4f}") for j in range(2 * count)
        ]
        eta = wave.elevation([wave.depth * along for along in x])
        return {"x": (x, 1), "eta": ([1 + float(e) / n["depth"] for e in eta], 1 / n["depth"])}
    factors = {"A": 1.0, "B": 1.0}
    if program.write is fenton_solution:
        factors = {"A": n["k"], "B": (n["k"] ** 3 / n["gravity"]) ** 0.5}
    series = series_of(wave, count)
    return {name: ([f * term for term in series[name]], f) for name, f in factors.items()}
