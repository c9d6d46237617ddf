"""Draws the manual's four diagrams into this folder. Every curve is a wave or a map of the package.

`make figures` runs it. With one release of matplotlib, each run writes the same bytes.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from pathlib import Path

import matplotlib
import numpy
from gmpy2 import mpc
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stokes_ref import Wave, branch_point, pade, solve
from stokes_ref.plotting import surface_points

DIGITS = 6  # more than a picture can show
INSET = 1e-9  # keeps a point off the rectangle's edge, where w(q) has two values or none
WATER, SURFACE, GRID, MARK, BED = "#dcecf8", "#1c5d99", "#8db4d6", "#c8402a", "#6b5b4b"
SHADES = ("#a9c7e2", "#6ea2cf", "#2f74b0", "#123f6b")
STYLE = {
    "font.size": 11,
    "axes.titlesize": 11,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "legend.fontsize": 10,
    "svg.hashsalt": "stokes_ref",  # the ids in the file are otherwise random
}
PI_TICKS = ([-math.pi, 0, math.pi], [r"$-\pi$", "$0$", r"$\pi$"])
Point = tuple[float, float]


def profile(wave: Wave) -> tuple[numpy.ndarray, numpy.ndarray]:
    """x/λ and y/λ from trough to trough, with the points crowded toward the crest."""
    x, y, _ = map(numpy.array, surface_points(wave, 100))
    return numpy.r_[-x[::-1], x], numpy.r_[y[::-1], y]


def arrow(axes: Axes, start: Point, end: Point, heads: str = "<->") -> None:
    style = {"arrowstyle": heads, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", end, start, arrowprops=style)


def label(axes: Axes, text: str, at: Point, offset: Point, colour: str = "black") -> None:
    """Write `text` at `offset` points from a place, aligned so that it leads away from it."""
    across = "left" if offset[0] > 0 else "right" if offset[0] < 0 else "center"
    up = "bottom" if offset[1] > 0 else "top" if offset[1] < 0 else "center"
    axes.annotate(text, at, offset, textcoords="offset points", ha=across, va=up, color=colour)


def draw_wave() -> Figure:
    """One wave over a bed, to scale and in wavelengths, with the symbols of the conventions."""
    wave = solve(steepness="0.1", depth="1.5", digits=DIGITS)
    x, y = profile(wave)
    x, y = numpy.r_[x, x + 1], numpy.r_[y, y]
    crest, trough, bed = y.max(), y.min(), -float(wave.depth / wave.length)
    figure = Figure(figsize=(8, 2.6), layout="constrained")
    axes = figure.subplots()
    axes.fill_between(x, bed, y, color=WATER, lw=0)
    axes.plot(x, y, color=SURFACE, lw=2)
    axes.axhline(bed, color=BED, lw=3)
    axes.axhline(0, color="grey", lw=0.8, ls="--")
    label(axes, "the bed", (0.5, bed), (0, 5), BED)
    label(axes, "mean level", (1, 0), (0, -4), "dimgrey")
    label(axes, r"the surface $y=\eta(x,t)$", (1.1, 0.03), (3, 3), SURFACE)
    label(axes, "crest", (0, crest), (-8, 2))
    label(axes, "trough", (0.5, trough), (0, -5))

    arrow(axes, (0, 0), (0.22, 0), "->")
    label(axes, "$x$", (0.22, 0), (2, 3))
    arrow(axes, (0, 0), (0, 0.2), "->")
    label(axes, "$y$", (0, 0.2), (-6, -1))
    axes.plot([0, 0.52], [crest, crest], color="grey", lw=0.8, ls=":")
    arrow(axes, (0.5, trough), (0.5, crest))
    label(axes, "height $H$", (0.5, crest / 2), (5, 0))
    axes.plot([1, 1], [crest, 0.15], color="grey", lw=0.8, ls=":")
    arrow(axes, (0, 0.13), (1, 0.13))
    label(axes, r"wavelength $\lambda$", (0.5, 0.13), (0, 3))
    arrow(axes, (-0.08, bed), (-0.08, 0))
    label(axes, "depth $d$", (-0.08, bed / 2), (5, 0))
    arrow(axes, (1.12, 0.13), (1.36, 0.13), "->")
    label(axes, "phase speed $c$", (1.24, 0.13), (0, 3))
    axes.set(xlim=(-0.25, 1.5), ylim=(bed - 0.01, 0.21), aspect="equal")
    axes.set_axis_off()
    return figure


def draw_maps() -> Figure:
    """One grid in the solver's rectangle, in the plane of w, and in the water."""
    wave = solve(steepness="0.1", digits=DIGITS)
    slit_map = wave.state.map
    h, lowest = float(slit_map.h), -3.2

    def w_of(q: complex) -> complex:
        return 2 * cmath.atan(complex(slit_map.zeta(mpc(q))))

    def images(line: Sequence[complex]) -> list[numpy.ndarray]:
        """A line of the rectangle in each of the three planes."""
        w = [w_of(q) for q in line]
        z = [complex(wave.z(complex(each.real, min(each.imag, 0)))) for each in w]
        return [numpy.array(points) for points in (line, w, z)]

    across = numpy.linspace(-math.pi + INSET, math.pi - INSET, 81)
    down = numpy.linspace(0, -h + INSET, 26)
    figure = Figure(figsize=(9, 2.75), layout="constrained")
    panels = figure.subplots(1, 3)
    for axes, top in zip(panels, images(across + 0j)):
        floor = -h if axes is panels[0] else lowest
        axes.fill_between(top.real, floor, top.imag, color=WATER, lw=0)
        axes.plot(top.real, top.imag, color=SURFACE, lw=2, zorder=3)
        axes.set(xlim=(-3.3, 3.3), ylim=(lowest, 1.2), aspect="equal", yticks=[0])
        axes.set_xticks(*PI_TICKS)
    grid = [across + 1j * level for level in down[5:-1:5]]
    grid += [place + 1j * down for place in across[5:-1:5]]
    for line in grid:
        for axes, points in zip(panels, images(line)):
            axes.plot(points.real, points.imag, color=GRID, lw=0.6)
    for axes, points in zip(panels, images(across + 1j * down[-1])):
        axes.plot(points.real[1:-1], points.imag[1:-1], color=MARK, lw=2, zorder=3)

    rectangle, plane, water = panels
    rectangle.set(title="The rectangle in $q$", xlabel=r"$\mathrm{Re}\,q$")
    rectangle.set_ylabel(r"$\mathrm{Im}\,q$")
    rectangle.set_yticks([0, -h], ["$0$", "$-h$"])
    label(rectangle, "the surface", (0, 0), (0, 4), SURFACE)
    label(rectangle, "the floor", (0, -h), (0, -5), MARK)
    plane.set(title="The plane of $w = u + iv$", xlabel="$u$", ylabel="$v$")
    label(plane, "the slit starts at $-iv_0$", (0, 0), (0, 4), MARK)
    water.set(title="The water, $z = x + iy$", xlabel="$x$", ylabel="$y$")
    return figure


def draw_cut() -> Figure:
    """The cut of the paper's wave of speed 1.051, in w and in ζ, with the poles of a table."""
    wave = solve(speed="1.051", digits=12)
    v_c = float(branch_point(wave).v_c)
    chi_c = math.tanh(v_c / 2)
    poles = [float(chi) for chi in pade(wave, poles=8).chi]
    figure = Figure(figsize=(8, 3.2), layout="constrained")
    in_w, in_zeta = figure.subplots(1, 2)
    for axes, foot, top, floor in ((in_w, v_c, 1.6, -0.7), (in_zeta, chi_c, 1, -0.5)):
        axes.axhspan(floor, 0, color=WATER, lw=0)
        axes.axhline(0, color=SURFACE, lw=2)
        axes.plot([0, 0], [foot, top], color=MARK, lw=2)
        axes.plot(0, foot, "o", color=MARK)
        axes.plot(0, 0, "o", color=SURFACE, ms=4)
        label(axes, "the crest", (0, 0), (0, -5), SURFACE)
        axes.text(0.04, 0.04, "the fluid", color=SURFACE, transform=axes.transAxes)

    label(in_w, "branch point", (0, v_c), (7, 0), MARK)
    label(in_w, r"the cut, to $i\infty$", (0, 1.2), (7, 0), MARK)
    in_w.set(title="One period in $w = u + iv$", xlabel="$u$", ylabel="$v$")
    in_w.set(xlim=(-math.pi, math.pi), ylim=(-0.7, 1.6))
    in_w.set_xticks(*PI_TICKS)
    in_w.set_yticks([0, v_c, 1], ["$0$", "$v_c$", "$1$"])

    in_zeta.plot(0, 1, "o", color=MARK)
    in_zeta.plot([0] * len(poles), poles, "k_", ms=9, label="the poles of\na table of 8")
    in_zeta.legend(loc="upper left", handletextpad=0.1)
    label(in_zeta, "branch point", (0, chi_c), (9, 0), MARK)
    label(in_zeta, "the cut, with the\n" r"density $\rho(\chi)$ at $i\chi$", (0, 0.6), (9, 0), MARK)
    in_zeta.set(title=r"The plane of $\zeta = \tan(w/2)$", xlim=(-1.2, 1.2), ylim=(-0.5, 1.14))
    in_zeta.set(xlabel=r"$\mathrm{Re}\,\zeta$", ylabel=r"$\mathrm{Im}\,\zeta$", xticks=[-1, 0, 1])
    in_zeta.set_yticks([0, chi_c, 1], ["$0$", r"$\chi_c$", "$1$"])
    return figure


def draw_family() -> Figure:
    """Waves that grow steeper in deep water, and waves of one height that grow longer."""
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    steeper, longer = figure.subplots(2, height_ratios=(2, 3))
    steeper.plot([-0.5, 0.5], [0, 0], color=SHADES[0], label="flat")
    for steepness, shade in zip(("0.04", "0.08", "0.12"), SHADES[1:]):
        wave = solve(steepness=steepness, digits=DIGITS)
        steeper.plot(*profile(wave), color=shade, label=rf"$H/\lambda = {steepness}$")
    highest = solve(crest_speed="0.01", digits=DIGITS)  # within 1e-5 wavelengths of the limit
    steeper.plot(*profile(highest), color=MARK, label="the highest")
    steeper.set(
        title="Steeper waves in deep water, to scale", xlabel=r"$x/\lambda$", ylabel=r"$y/\lambda$"
    )
    steeper.set(xlim=(-0.5, 0.5), ylim=(-0.06, 0.11), aspect="equal")

    half_as_high = {"height": "0.5", "depth": 1, "gravity": 1, "digits": DIGITS}
    for length, shade in zip((6, 12, 24), SHADES[1:]):
        x, y = profile(solve(length=length, **half_as_high))
        longer.plot(x * length, y * length, color=shade, label=rf"$\lambda/d = {length}$")
    x = numpy.linspace(-12, 12, 241)
    y = solve(solitary=True, **half_as_high).sample(x)["eta"]
    longer.plot(x, y, color=MARK, label="solitary")
    longer.set(title="Longer waves over a bed, with $H/d = 0.5$", xlabel="$x/d$", ylabel="$y/d$")
    longer.set(xlim=(-12, 12))
    for axes in (steeper, longer):
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return figure


def main() -> None:
    drawings = {"wave": draw_wave, "maps": draw_maps, "cut": draw_cut, "family": draw_family}
    matplotlib.rcdefaults()  # a user's own style would change the bytes
    with matplotlib.rc_context(STYLE):
        for name, draw in drawings.items():
            path = Path(__file__).with_name(f"{name}.svg")
            draw().savefig(path, facecolor="white", metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
