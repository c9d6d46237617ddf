"""Pictures, with matplotlib from the extra [plot]. Floats appear here only to place ink."""

from __future__ import annotations

import io
import math
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gmpy2 import mpfr, mpq

from .cut.pade import pade, plan
from .errors import InputError
from .formats.files import PathLike, check_writable, write_atomically
from .numerics.isolation import isolated
from .numerics.precision import DOUBLE_BITS, log10, pi, precision
from .numerics.text import significant
from .solver.bounds import BOUND_BITS
from .solver.continuation import Walker
from .solver.deep.water import DEEP
from .solver.solitary.water import SolitaryWater, StillWater, decay_rate, highest
from .solver.water import Water
from .wave.selection import refuse_solitary
from .wave.wave import Wave

if TYPE_CHECKING:
    from .verification.convergence import Convergence
    from .verification.report import Report

KINDS = ("profile", "spectrum", "poles", "density", "speed")
SUFFIXES = (".png", ".svg", ".pdf")
PICTURE_BITS = 24  # to which a wave on a curve is solved
PICTURE_DIGITS = 6  # to which the command solves a solitary wave, whose digits are dear
EARTH_GRAVITY = (9.7, 9.9)  # a g in this range shows that the units are metres and seconds
MAX_DECADES = 100  # a wave whose sizes are past 10^±this is drawn nondimensional, to fit floats
WINDOW = 6  # d/κ on each side of a solitary crest; beyond it η is under a hundredth of H
LOWEST_ON_CURVE = mpq(1, 10)  # H/d of a solitary wave, under which F is straight to the eye
SIZES_SHOWN = {  # in the title of a wave in the user's units
    "height": ("H", "m"),
    "length": ("λ", "m"),
    "period": ("T", "s"),
    "speed": ("c", "m/s"),
    "depth": ("d", "m"),
    "current": ("current", "m/s"),
    "gravity": ("g", "m/s²"),
}


def check_plottable(path: PathLike) -> None:
    """Fail now, before any long computation, if the picture could not be made."""
    if Path(path).suffix.lower() not in SUFFIXES:
        raise InputError(f"a picture's file must end in one of {', '.join(SUFFIXES)}; rename it")
    check_writable(path)
    _matplotlib()


def _matplotlib() -> Any:
    """The module. A file needs no backend, so a bad MPLBACKEND must not stop its import."""
    backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    except ImportError:
        raise InputError(
            "pictures need matplotlib; install this package with its extra [plot]"
        ) from None
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    if backend:  # as the import would have done, for the user's own pictures
        with suppress(ValueError):
            matplotlib.rcParams["backend"] = backend
    return matplotlib


@contextmanager
def _drawing() -> Iterator[None]:
    """The user's style, but with no LaTeX, which may be missing and can't set these labels."""
    with _matplotlib().rc_context({"text.usetex": False}):
        yield


def new_figure(columns: int = 1, rows: int = 1) -> tuple[Any, list[Any]]:
    """A figure and its axes, which leave pyplot's global state alone."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(2 + 4.2 * columns, 0.6 + 3.4 * rows), dpi=110, layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False).flat)
    for panel in axes:
        panel.grid(alpha=0.25)
    return figure, axes


def save_figure(figure: Any, path: PathLike) -> None:
    """Write a figure, atomically."""
    picture = io.BytesIO()
    figure.savefig(picture, format=Path(path).suffix.lower()[1:])
    write_atomically(path, picture.getvalue())


@isolated
def surface_points(wave: Wave, count: int = 300) -> tuple[list[float], list[float], list[float]]:
    """x/λ, y/λ and the drop from the crest over λ, along half the wave; dense at the crest."""
    field = wave.field()
    with precision(field.bits):
        angles = [pi() * j / count for j in range(count + 1)]
        x, y = ([f(q) / (2 * pi()) for q in angles] for f in (field.flow.surface.x, field.state.y))
        return list(map(float, x)), list(map(float, y)), [float(y[0] - v) for v in y]


def _solitary_points(wave: Wave, count: int = 150) -> tuple[list[float], list[float], list[float]]:
    """As `surface_points`, but over d, and as far as the wave can be seen."""
    field, values = wave.field(), wave.values
    with precision(field.bits):
        depth, sharp = values["depth"], (values["crest_speed"] / values["speed"]) ** 2
        end = WINDOW / decay_rate(values["speed"] ** 2 / (values["gravity"] * depth))
        x = sorted(reach * j / count for reach in (end, end * sharp / 2) for j in range(count + 1))
        y = [field.elevation(mpq(v * depth)) / depth for v in x]
        return list(map(float, x)), list(map(float, y)), [float(y[0] - v) for v in y]


def _measure(wave: Wave) -> tuple[str, str]:
    """The scalar by which lengths are measured, and its symbol."""
    return ("depth", "d") if wave.solitary else ("length", "λ")


def _has_units(wave: Wave) -> bool:
    """Whether a wave is drawn in the user's units."""
    sizes = (abs(log10(wave.values[name])) for name in (_measure(wave)[0], "gravity"))
    return wave.selection.gravity is not None and max(sizes) < MAX_DECADES


def _unit(wave: Wave, unit: str, form: str = " ({})") -> str:
    """A unit as it follows a label. Nothing tells what the units are, unless g is the Earth's."""
    return form.format(unit) if EARTH_GRAVITY[0] < wave.units.gravity < EARTH_GRAVITY[1] else ""


def _lengths(wave: Wave) -> tuple[float, str]:
    """That measure as it is drawn, and what follows the name of a length."""
    name, symbol = _measure(wave)
    return (float(wave.values[name]), _unit(wave, "m")) if _has_units(wave) else (1.0, f"/{symbol}")


def _profile(wave: Wave) -> Any:
    figure, (whole, crest) = new_figure(2)
    length, unit = _lengths(wave)
    points = _solitary_points(wave) if wave.solitary else surface_points(wave)
    x, y, drop = ([length * v for v in values] for values in points)
    both = [-v for v in x[::-1]] + x
    whole.plot(both, y[::-1] + y)
    if wave.solitary:
        bed, farthest, floor = -length, 50 * y[0], -y[0] / 4
        reach = x[-1] / 3 * float(wave.crest_speed / wave.speed) ** 2
    else:
        bed, farthest, floor = (
            -length * float(min(wave.depth / wave.length, 1)),
            8 * y[0],
            1.6 * y[-1],
        )
        reach = length * min(0.1, 0.8 * float(wave.state.crest_speed_squared))
    bottom = 1.08 * bed if bed > -farthest else floor  # a far bed would dwarf the wave
    whole.fill_between(both, y[::-1] + y, max(bed, bottom), alpha=0.15)
    if bed > bottom:
        whole.axhspan(bottom, bed, color="0.6")
    whole.set(xlabel=f"x{unit}", ylabel=f"y{unit}")
    whole.set(xlim=(-x[-1], x[-1]), ylim=(bottom, 1.2 * y[0]))
    whole.locator_params("x", nbins=6)
    near = sum(v < reach for v in x) + 1
    crest.plot(
        [-v for v in x[:near][::-1]] + x[:near], [-d for d in drop[:near][::-1] + drop[:near]]
    )
    below = f"y − crest{unit}" if _has_units(wave) else f"(y − crest){unit}"
    crest.set(xlabel=f"x{unit}", ylabel=below, title="The crest", xlim=(-reach, reach))
    crest.locator_params(nbins=5)
    return figure


def _spectrum(wave: Wave) -> Any:
    figure, (plain, mapped) = new_figure(2)
    floor = log10(wave.values["height"]) - wave.digits
    for variable in "xu":
        sizes = [log10(c) for c in wave.spectrum(200, variable)[1:]]
        plain.plot(
            *zip(*((k, s) for k, s in enumerate(sizes, 1) if s > floor or k == 1)),
            ".",
            ms=3,
            label=f"in {variable}",
        )
    unit = _unit(wave, "m")
    plain.set(xlabel="mode k", ylabel=f"log₁₀ |coefficient{unit}|", title="Fourier series")
    plain.legend()
    with precision(DOUBLE_BITS):
        terms = [c * wave.units.of("length") for c in wave.state.y.coefficients()]
        mapped.plot([log10(c) if c else math.nan for c in terms], ".", ms=2)
    mapped.set(xlabel="mode k", ylabel=f"log₁₀ |a_k{unit}|", title="On the slit map")
    return figure


def _poles(wave: Wave) -> Any:
    table = pade(wave)
    figure, (plane, residues) = new_figure(2)
    chi = list(map(float, table.chi))
    plane.plot([0] * len(chi), chi, "_", ms=12)
    plane.axhline(0, color="k", lw=1)
    plane.set(
        xlabel="Re ζ",
        ylabel="Im ζ",
        xlim=(-1, 1),
        ylim=(-0.1, 1.1),
        title=f"{len(chi)} poles on the cut",
    )
    residues.semilogx(chi, [log10(g) for g in table.numbers[2]], ".")
    residues.set(xlabel="χ", ylabel="log₁₀ γ", title="Residues")
    return figure


def _density(wave: Wave) -> Any:
    table = pade(wave)
    figure, (linear, logarithmic) = new_figure(2)
    chi, rho = list(map(float, table.chi)), list(map(float, table.rho))
    linear.plot(chi, rho, ".-")
    logarithmic.loglog(chi, rho, ".-", label=f"from {len(chi)} poles")
    logarithmic.loglog(chi, [0.55 * c ** (2 / 3) for c in chi], "k--", lw=1, label="slope 2/3")
    logarithmic.legend()
    for panel in (linear, logarithmic):
        panel.set(xlabel="χ", ylabel="ρ")
    return figure


@isolated
def speed_curve(squares: list[mpfr], water: Water = DEEP) -> list[tuple[mpfr, mpfr]]:
    """H/λ and c at these values of the family's q2, which is Q² in deep water, to
    a picture's accuracy."""
    walker, points = Walker(water), []
    with precision(BOUND_BITS):
        for q2 in squares:
            state = walker.at(q2, PICTURE_BITS)
            points.append((state.height() / (2 * pi()), state.mean_flow_squared**0.5))
    return points


def _solitary_speed(wave: Wave) -> Any:
    """F against H/d. The curve is that of long waves on one water, measured from their troughs."""
    walker, points = (
        Walker(SolitaryWater.for_tail(LOWEST_ON_CURVE, PICTURE_BITS // 2)),
        [(0.0, 1.0)],
    )
    with precision(BOUND_BITS):
        for hundredths in (*range(90, 30, -10), *range(30, 0, -3)):
            state = walker.at((mpfr(hundredths) / 100) ** 2, PICTURE_BITS)
            _, depth, c = StillWater.under(state)
            points.append((float(state.height() / depth), float(c / depth**0.5)))
        own = wave.solution.scalars
        here = float(own["crest"] / own["depth"]), float(own["speed"] / own["depth"] ** 0.5)
    return _on_its_curve(here, points, float(highest()), "H/d", "F = c/√(gd)")


def _speed(wave: Wave) -> Any:
    if wave.solitary:
        return _solitary_speed(wave)
    water, stride = wave.state.water, 2 if wave.selection.depth else 1  # a bed costs more a wave
    with precision(DOUBLE_BITS):
        hundredths = (*range(97, 30, -3 * stride), *range(30, 0, -stride))
        squares = [(mpfr(j) / 100) ** 2 for j in hundredths]
        limit, flat = float(water.limit().height / (2 * pi())), water.linear_speed_squared() ** 0.5
        pace = float(wave.units.of("speed")) if _has_units(wave) else 1.0
    (length, unit), own = _lengths(wave), wave.solution.scalars
    curve = [(own["steepness"], own["speed"]), (0, flat), *speed_curve(squares, water)]
    here, *points = ((length * float(s), pace * float(c)) for s, c in curve)
    speed = "c" if wave.selection.is_deep_and_still else "Ū"
    speed += _unit(wave, "m/s") * _has_units(wave)
    figure = _on_its_curve(here, points, limit * length, f"H{unit}", speed)
    figure.axes[0].set(title="Waves of this length" * _has_units(wave))
    return figure


def _on_its_curve(here: Any, points: list[Any], limit: float, height: str, speed: str) -> Any:
    figure, (whole, zoom) = new_figure(2)
    for panel in (whole, zoom):
        panel.plot(*zip(*points))
        panel.plot(*here, "o", label="this wave")
        panel.axvline(limit, color="k", lw=1, ls=":", label="limiting wave")
        panel.set(xlabel=height, ylabel=speed)
    top, last = max(c for _, c in points), points[-1][1]
    heights = (last - (top - last) / 2, top + (top - last) / 4)
    zoom.set(xlim=(0.95 * limit, 1.003 * limit), ylim=heights, title="Near the limit")
    zoom.ticklabel_format(useOffset=False)
    zoom.locator_params(nbins=5)
    whole.legend()
    return figure


def _title(wave: Wave) -> str:
    if _has_units(wave):
        return ", ".join(
            f"{symbol} = {significant(value, min(wave.digits, 4))}{_unit(wave, unit, ' {}')}"
            for name, (symbol, unit) in SIZES_SHOWN.items()
            if 0 < abs(value := wave.values.get(name, 0)) < math.inf
            and not (name == "gravity" and _unit(wave, unit))
        )
    if wave.solitary:
        return f"H/d = {significant(wave.selection.condition().value, 4)}"
    steepness, speed = (
        significant(wave.solution.scalars[n], min(wave.digits, 9)) for n in ("steepness", "speed")
    )
    title = f"c = {speed}" if wave.selection.is_deep_and_still else f"Ū = {speed}"
    if wave.selection.depth:
        title += f", kd = {significant(wave.solution.scalars['depth'], min(wave.digits, 4))}"
    return f"H/λ = {steepness}, {title}"


def check_solitary(kind: str, solitary: Any) -> None:
    """Refuse a kind of picture that a solitary wave does not have."""
    refuse_solitary(solitary and kind not in ("profile", "speed"), f"a picture of the {kind}")


@isolated
def check_kind(kind: str, wave: Wave, digits: int) -> None:
    """Fail now if this kind of picture could not be drawn of this wave at `digits`."""
    if kind not in KINDS:
        raise InputError(f"the kind of picture is one of {', '.join(KINDS)}; choose one")
    check_solitary(kind, wave.solitary)
    if kind in ("poles", "density"):
        plan(wave, digits, None)


@isolated
def plot(kind: str, wave: Wave, path: PathLike) -> None:
    """Draw a wave's "profile", "spectrum", "poles" or "density", or the "speed" curve.

    A wave that was chosen by its height is drawn in its units, which are called metres and seconds
    if g is about 9.8. A solitary wave has only the profile and the speed. The path ends in .png,
    .svg or .pdf. Raises InputError if matplotlib, which the extra `[plot]` installs, is missing.
    """
    check_kind(kind, wave, wave.digits)
    check_plottable(path)
    with _drawing():
        figure = dict(zip(KINDS, (_profile, _spectrum, _poles, _density, _speed)))[kind](wave)
        figure.suptitle(f"{'Solitary' if wave.solitary else 'Stokes'} wave with {_title(wave)}")
        save_figure(figure, path)


@isolated
def plot_errors(report: Report | Convergence, path: PathLike) -> None:
    """Draw the error of a verified file, over the scale of its score, and any drift.

    Of several files it draws the errors against the resolution. The path and the failures are
    those of `plot`.
    """
    from .verification.pictures import panels

    check_plottable(path)
    with _drawing():
        figure, axes = new_figure(rows=len(drawers := panels(report)))
        figure.set_figwidth(1.25 * figure.get_figwidth())  # for the legends
        for draw, panel in zip(drawers, axes):
            draw(panel)
        save_figure(figure, path)
