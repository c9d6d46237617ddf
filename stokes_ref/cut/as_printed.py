"""The paper's procedures as it prints them: on mpmath, on its grid, at the wave's digits.

They give few digits of χ_c and of ρ, and two runs of one may share digits that are wrong. So the
callers count the digits against our refined methods, with `right_digits`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from gmpy2 import mpfr, mpq

from ..engines import (
    arithmetic,
    fraction,
    in_the_papers_terms,
    on_uniform_grid,
    to_gmpy2,
)
from ..errors import AccuracyError, InputError
from ..formats.poles import SPARE_TABLE_DIGITS
from ..numerics.fft import power_of_two
from ..numerics.precision import PLANNING_BITS, ceiling, precision
from ..numerics.text import scientific, significant
from ..paper import branch_point, continuation, density, pade, spectrum, subtraction
from ..paper.acceptance import TAIL_MODES, resized
from ..paper.krylov import conjugate_gradient
from ..paper.progressive_waves import GridWave
from ..paper.refinements.pade import TruePole
from ..paper.refinements.search import Findings
from ..paper.refinements.subtraction import Check
from ..paper.samples import grid_samples
from ..paper.tools import LN_10, Context, Number
from ..solver.deep.slitmap import SlitMap, branch_height_floor
from ..wave.wave import Wave, check_engine
from .continued import check_for_the_cut

LEAST_DIGITS = 10  # with fewer, the spectrum has no middle and the table no row of poles
LEAST_MODES = 8  # whose middle has five for the fit to the spectrum and the series fit's start
LEAST_POINTS = 64  # the series fit takes 39
FITS = {"spectrum": 0, "series": 0, "density": 1, "table": 1, "search": 12}  # runs of AGH in each
LEAST_POLES = {"density": 6, "search": 12}  # for an inner cubic; and for a zigzag clear of the ends
MOST_WORK = 20_000_000  # runs × poles × modes × digits, which is a few minutes


def chosen_engine(engine: str | None, as_printed: bool) -> str:
    """The engine of a command on the cut."""
    if not isinstance(as_printed, bool):
        raise InputError("`as_printed` is True or False; give one of them")
    if engine is None:
        return "mpmath" if as_printed else "gmpy2"
    if check_engine(engine) != "mpmath" and as_printed:
        raise InputError("`as_printed` runs on mpmath; leave out `engine`")
    return engine


def right_digits(pairs: Sequence[tuple[mpfr, mpfr]], known: int) -> int:
    """The digits to which each value rounds as its reference does. That has `known` digits."""
    counts = range(known - 1, 0, -1)
    same = (n for n in counts if all(significant(a, n) == significant(b, n) for a, b in pairs))
    return next(same, 0)


def _sizes(wave: Wave, digits: int) -> tuple[int, int]:
    """The modes above the rounding, and the poles whose error stays a few digits above it."""
    q2 = wave.state.crest_speed_squared
    with precision(PLANNING_BITS):
        per_pole = 2 * SlitMap.for_crest_speed(q2).h / LN_10
        modes = ceiling(digits * LN_10 / branch_height_floor(q2))
        return modes, ceiling((digits - SPARE_TABLE_DIGITS) / per_pole)


def check_size(
    wave: Wave, digits: int, task: str, poles: int | None = None, fewest: int = LEAST_DIGITS
) -> None:
    """Refuse a task of FITS that can't run at these digits. It needs only a few of the wave's."""

    def is_too_long(digits: int) -> bool:
        modes, most = _sizes(wave, digits)
        work = FITS[task] * min(poles or most, most) * modes * digits
        return 2 * modes > continuation.MAX_POINTS or work > MOST_WORK

    check_for_the_cut(wave)
    (modes, most), least = _sizes(wave, digits), poles or LEAST_POLES.get(task, 1)
    if digits < fewest:
        raise InputError(f"`as_printed` needs {fewest} digits or more; the paper mostly had 32")
    if is_too_long(digits):
        fewer = next((n for n in range(digits, fewest - 1, -1) if not is_too_long(n)), 0)
        raise InputError(
            f"at {digits} digits the paper's grid needs about {2 * modes:,} points, which "
            f"would take too long; {f'ask for at most {fewer} digits, or ' * bool(fewer)}"
            "leave out `as_printed`"
        )
    if modes < LEAST_MODES and not FITS[task]:
        raise InputError(f"{digits} digits hold only {modes} modes of this wave; ask for more")
    if most < least:
        raise InputError(
            f"{digits} digits support only {most} poles of this wave, not {least}; "
            "ask for more digits"
        )


def on_the_grid(mp: Context, wave: Wave) -> GridWave:
    """The wave that the paper's Newton method accepts, on the least grid that resolves it."""
    enough = 2 * power_of_two(_sizes(wave, wave.digits)[0] + TAIL_MODES)
    y = (guess := on_uniform_grid(mp, wave, enough)).coefficients
    last = max(k for k, y_k in enumerate(y) if abs(y_k) * k * 10**wave.digits > y[1])
    points = max(power_of_two(2 * (last + TAIL_MODES)), LEAST_POINTS)
    condition = in_the_papers_terms(mp, wave.selection.condition())
    solver = continuation.newton_solver(mp, condition, conjugate_gradient)
    solved = continuation.on_a_fine_grid(solver, points, wave.digits, guess)
    return replace(solved, coefficients=resized(mp, solved.coefficients, solved.points))


def _table(mp: Context, wave: Wave, grid: GridWave, poles: int | None = None) -> pade.Table:
    """The table of so many poles, or of the most that leave none spurious."""
    most = _sizes(wave, wave.digits)[1]
    for count in [poles] if poles else range(most, 0, -1)[:3]:
        table = pade.grid_table(mp, grid, count)
        if len(pade.on_the_cut(table.poles).chi) == count:
            return table
    raise AccuracyError("the table has spurious poles; ask for fewer poles or more digits")


def table(wave: Wave, poles: int | None) -> tuple[pade.Table, dict[str, str]]:
    """Appendix B: the table, and what its file's header says of the grid."""
    with arithmetic("mpmath", wave.digits) as mp:
        grid = on_the_grid(mp, wave)
        sizes = {
            "Residual": grid.residuals[-1],
            "Amplitude at highest Fourier mode": abs(grid.coefficients[-1]),
        }
        notes = {name: scientific(to_gmpy2(size), 2) for name, size in sizes.items()}
        return _table(mp, wave, grid, poles), notes | {"M": str(grid.points)}


def densities(wave: Wave, chis: list[mpq]) -> list[mpfr]:
    """Section 4.2: ρ at each χ."""
    with arithmetic("mpmath", wave.digits) as mp:
        poles = _table(mp, wave, on_the_grid(mp, wave)).poles
        places = [mp.convert(fraction(chi)) for chi in chis]
        return [to_gmpy2(density.interpolated_density(mp, poles, chi)) for chi in places]


def branch_height(wave: Wave, method: str) -> mpfr:
    """Section 4.3: v_c by one of its three ways."""
    with arithmetic("mpmath", wave.digits) as mp:
        grid = on_the_grid(mp, wave)
        if method == "spectrum":
            return to_gmpy2(spectrum.middle_fit(mp, grid))
        if method == "series":
            return to_gmpy2(pade.v_of(mp, branch_point.crest_fit(mp, grid)[0]))
        return to_gmpy2(pade.v_of(mp, branch_point.extrapolated_end(_table(mp, wave, grid).poles)))


def _as_check(seen: subtraction.Examined) -> Check:
    rho = [(chi - 1) ** seen.order * rho for chi, rho in zip(seen.chi, seen.rho)]
    return replace(Check(*seen), rho=rho)


def search(mp: Context, wave: Wave, planted: Callable[[Number], Number]) -> Findings:
    """Sections 4.1 and 5.4, on the wave's samples with `planted` added.

    Poles that are found are taken away before the cut is checked, or they would hide its spikes.
    """
    grid, count = on_the_grid(mp, wave), _sizes(wave, wave.digits)[1]
    own, chi_c = grid_samples(mp, grid), pade.chi_of(mp, spectrum.middle_fit(mp, grid))

    def poles_of(added: Callable[[Number], Number]) -> list[TruePole]:
        is_symmetric = added(mp.one) == -added(-mp.one).conjugate()
        samples = (own if is_symmetric else own.mirrored()).plus(added)
        more, fewer = (pade.grid_poles(mp, samples, chi_c, n) for n in (count, count - 2))
        return [TruePole(*pole) for pole in pade.still_poles(more, fewer, chi_c)]

    def rest(zeta: Number) -> Number:
        return planted(zeta) - mp.fsum(p.gamma / (zeta - mp.j * p.chi) for p in poles)

    poles = poles_of(planted)
    samples = own.plus(lambda zeta: (rest(zeta) - rest(-zeta).conjugate()) / 2)
    checks = subtraction.grid_check(mp, samples, pade.grid_poles(mp, samples, chi_c, count))
    size = min((check.sensitivity for check in checks if check.sensitivity), default=None)
    trial = chi_c / 2
    seen = poles_of(lambda zeta: planted(zeta) + size / (zeta - mp.j * trial)) if size else []
    is_found = any(abs(pole.chi - trial) < trial / 20 for pole in seen)
    return Findings(poles, list(map(_as_check, checks)), size if is_found else None, wave.digits)
