"""The pole table of a Stokes wave."""

from __future__ import annotations

import math
from dataclasses import replace

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..engines import arithmetic, to_gmpy2
from ..errors import AccuracyError, InputError, option
from ..formats.poles import SPARE_TABLE_DIGITS
from ..numerics.isolation import isolated
from ..numerics.mpnumbers import to_mp
from ..numerics.precision import (
    AMPLE_BITS,
    CANCELLATION_BITS,
    PLANNING_BITS,
    ceiling,
    log10,
    pi,
    precision,
    smallness,
)
from ..numerics.text import scientific, whole_number
from ..paper.pade import Table, on_the_cut
from ..paper.refinements.pade import pade as paper_pade
from ..solver.deep.slitmap import SlitMap, h_for_slit
from ..solver.equation import State
from ..solver.surface import Surface
from ..sources import WaveSource
from ..wave.wave import Wave
from . import as_printed as printed
from .agh import (
    MAX_POLES,
    Fit,
    poles_and_residues,
    precision_for_poles,
    reweighted,
    size_from_poles,
)
from .continued import check_for_the_cut, for_the_cut, rough_branch_height
from .recurrence import FastRecurrence, WeightedSamples, gram_schmidt
from .table import PoleTable

GUARD_DIGITS = 6
EXTRA_DIGITS = 3  # past the wave's own, that a table of given size may reach
MAX_PASSES = 30
CUT_MAP_BITS = 40  # as many as a rough v_c has


def _sample(state: State, angles: list[mpfr]) -> WeightedSamples:
    """f = z̃ − iy₀ at these q, with the weights du of (B 1)."""
    surface, u_q = (
        Surface(state),
        state.map.u_q(PLANNING_BITS + smallness(state.crest_speed_squared) * 2),
    )
    trough = state.y.ends()[1]
    return WeightedSamples(
        [gmpy2.tan(surface.u(q) / 2) for q in angles],
        [mpc(surface.x_tilde(q), state.y(q) - trough) for q in angles],
        [u_q(q) for q in angles],
        symmetric=True,
    )


def _nodes_and_checks(state: State, count: int) -> tuple[WeightedSamples, ...]:
    """Midpoints in q to fit, and the points between them, from the crest on, to check."""
    nodes = 4 * count // 3 + 12
    return tuple(
        _sample(state, [pi() * (j + shift) / nodes for j in range(nodes)]) for shift in (0.5, 0)
    )


def first_poles(cut: SlitMap, count: int) -> list[mpfr]:
    """χ_n = dn((n − ½)K/N | 1 − χ_c²), which would be best for a constant density."""
    u_q = cut.u_q(AMPLE_BITS + CANCELLATION_BITS + cut.range_bits())
    return [u_q(pi() * (n + 0.5) / count) / u_q.ends()[1] for n in range(count)]


def _sign_changes(recurrence: FastRecurrence, cut: SlitMap, count: int) -> list[mpfr]:
    """A guess at each zero of Q. Finding N changes of sign shows that all lie on the cut."""
    for fineness in (2, 8, 32):
        grid = first_poles(cut, fineness * count)
        grid = [grid[0] - (1 - grid[0]) * grid[0] / 4, *grid, mpfr(1)]
        signs = [recurrence.denominator(chi) > 0 for chi in grid]
        guesses = [(a + b) / 2 for a, b, s, t in zip(grid, grid[1:], signs, signs[1:]) if s != t]
        if len(guesses) == count:
            return guesses
    raise AccuracyError("the table has poles off the cut; ask for fewer poles or more digits")


def _fit(state: State, cut: SlitMap, count: int, polish: bool) -> Fit:
    """One pass from the first poles is within a digit or two of the best; `polish` goes on."""
    samples, checks = _nodes_and_checks(state, count)
    size = size_from_poles(first_poles(cut, count), samples)
    recurrence = (
        reweighted(samples, count, size, False, MAX_PASSES)[0]
        if polish
        else gram_schmidt(samples, count, size, False)
    )
    fit = poles_and_residues(recurrence, _sign_changes(recurrence, cut, count), samples, checks)
    if not all(0 < c < 1 and g > 0 for c, g in zip(fit.chi, fit.gamma)):
        raise AccuracyError("the table has spurious poles; ask for fewer poles or more digits")
    return fit


def _fast(wave: Wave, cut: SlitMap, count: int, polish: bool) -> tuple[Wave, Fit]:
    """The wave to the digits that so many poles need, and their fit."""
    digits = ceiling(2 * cut.h * count / math.log(10)) + GUARD_DIGITS
    is_enough = digits <= wave.digits + GUARD_DIGITS + EXTRA_DIGITS
    finer = for_the_cut(wave, min(digits, wave.digits) if is_enough else digits)
    used = 4 * digits + AMPLE_BITS + 4 * ceiling(float(cut.h + 4 / cut.h))  # by a low or steep wave
    state = finer.state.rounded(min(finer.state.y.bits, used))
    with precision(state.y.bits * 9 // 8 + AMPLE_BITS), precision_for_poles(count):
        return finer, _fit(state, cut, count, polish)


def _by_the_paper(source: WaveSource, count: int, polish: bool) -> Fit:
    """The same from `stokes_ref.paper`, on mpmath."""
    with arithmetic("mpmath") as mp:
        table = paper_pade(mp, source, count, MAX_PASSES if polish else 1)
        if len(on_the_cut(table.poles).chi) < count:
            raise AccuracyError("the table has poles off the cut; ask for fewer poles")
    return _as_fit(table)


def _as_printed(wave: Wave, poles: int | None) -> PoleTable:
    """AGH on the paper's grid. The spare digits that a table prints stay within the wave's."""
    check_poles(poles)
    printed.check_size(wave, wave.digits, "table", poles)
    name = WaveSource(wave, "mpmath").name
    found, notes = printed.table(wave, poles)
    table = _table(wave, _as_fit(found), wave.digits - SPARE_TABLE_DIGITS)
    return replace(table, notes=table.notes | notes, wave_source=name, as_printed=True)


def _as_fit(table: Table) -> Fit:
    chi, gamma = (list(map(to_gmpy2, column)) for column in table.poles)
    return Fit(chi, gamma, 0, to_gmpy2(table.rms), to_gmpy2(table.largest))


def predicted_poles(cut: SlitMap, digits: float) -> int:
    """N at which exp(−2hN) is 10^−digits; h belongs to the map whose slit is the cut."""
    return max(1, ceiling(digits * math.log(10) / (2 * cut.h)))


def map_of_cut(wave: Wave, engine: str = "gmpy2") -> SlitMap:
    """The slit map with χ₀ = χ_c, to a few digits. For mpmath, the empirical χ₀ must do."""
    check_for_the_cut(wave)
    if engine == "mpmath":
        return SlitMap.for_crest_speed(wave.state.crest_speed_squared)
    height = rough_branch_height(wave)
    with precision(CUT_MAP_BITS):
        return SlitMap(mpq(h_for_slit(height)))


def check_poles(poles: int | None) -> None:
    """Refuse a number of poles that no wave could have."""
    if poles is not None:
        whole_number(poles, option("poles"), 1, MAX_POLES)


def plan(wave: Wave, digits: int, poles: int | None, engine: str = "gmpy2") -> tuple[SlitMap, int]:
    """The map of the cut, and the poles to fit. It needs only a few digits of the wave."""
    check_poles(poles)
    cut = map_of_cut(wave, engine)
    lead = 0.3 + min(2.0, 0.5 / float(cut.h))  # digits by which the largest error trails exp(−2hN)
    needed, most = (predicted_poles(cut, digits + lead + more) for more in (0, EXTRA_DIGITS))
    if poles is not None and poles > most:
        raise InputError(
            f"{digits} digits support at most {most} poles of this wave; "
            "ask for fewer poles or more digits"
        )
    if poles is None and needed > MAX_POLES:
        raise InputError(
            f"that would take {needed} poles, and the limit is {MAX_POLES}; ask for fewer digits"
        )
    return cut, poles or needed


@isolated
def pade(
    wave: Wave, poles: int | None = None, engine: str | None = None, as_printed: bool = False
) -> PoleTable:
    """The wave as a sum of poles on its cut, by the AGH algorithm. It is nondimensional.

    Without `poles` there are enough to make the largest error 10^−digits of the crest. The error
    is measured between the nodes. Raises InputError for more poles than the digits support.
    With the engine "mpmath", the wave is summed and fitted by `stokes_ref.paper`, on the slit map.
    `as_printed` fits it on the paper's grid, on mpmath, with the wave's digits as the working
    precision; the table then has about four fewer.

    Examples:
        >>> from stokes_ref import solve
        >>> wave = solve(speed="1.051", digits=20)
        >>> abs(pade(wave)(1 - 1j) - wave.z(1 - 1j)) < 1e-20
        True
    """
    check_for_the_cut(wave)
    engine = printed.chosen_engine(engine, as_printed)
    if as_printed:
        return _as_printed(wave, poles)
    cut, count = plan(wave, wave.digits, poles, engine)
    source = WaveSource(wave, engine)
    goal = log10(wave.solution.scalars["crest"]) - wave.digits
    for _ in range(6):
        if engine == "mpmath":
            finer, fit = wave, _by_the_paper(source, count, bool(poles))
        else:
            finer, fit = _fast(wave, cut, count, bool(poles))
        if poles or log10(fit.largest) < goal - 0.1:
            return replace(_table(finer, fit, wave.digits), wave_source=source.name)
        count += predicted_poles(cut, log10(fit.largest) - goal + 0.2)
    raise AccuracyError(
        f"the table's error stays at {scientific(fit.largest, 2)}; ask for fewer digits"
    )


def _table(wave: Wave, fit: Fit, most_digits: int) -> PoleTable:
    scalars = wave.solution.scalars
    digits = max(1, min(most_digits, math.floor(log10(scalars["crest"]) - log10(fit.largest))))
    chi, gamma = zip(
        *((to_mp(c, digits), to_mp(g, digits)) for c, g in sorted(zip(fit.chi, fit.gamma)))
    )
    name = wave.selection.arguments()
    plain = wave.selection.is_deep_and_still and not wave.selection.gravity
    name = name if len(name) < 200 and plain else "nondimensional"
    notes = {
        "title": f"Stokes wave from stokes_ref: {name}",
        "M": str(2 * wave.evidence.modes),
        "Residual": wave.evidence.bernoulli,
        "Amplitude at highest Fourier mode": wave.evidence.spectrum_tail,
    }
    y0, steepness, speed = (to_mp(scalars[n], digits) for n in ("trough", "steepness", "speed"))
    return PoleTable(
        y0, chi, gamma, digits, to_mp(fit.rms, 3), to_mp(fit.largest, 3), steepness, speed, notes
    )
