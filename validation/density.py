"""The density on the cut, and the three estimates of χ_c (sections 4.2, 4.3 and 5.3).

The paper's procedures run on its uniform grid at 32 digits, on gmpy2's numbers. The wave is its
example, H/λ = 0.12551…, unless a row names another. The true ρ and χ_c come from Bernoulli's
condition, and so do the rows on ρ(1) and (5.11), which the paper does not take from its poles.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from stokes_ref import branch_point, branch_series, catalogue, density
from stokes_ref.paper.agh import Poles
from stokes_ref.paper.branch_point import crest_fit, extrapolated_end
from stokes_ref.paper.density import (
    density_at_poles,
    end_density,
    inner_density,
    interpolated_density,
)
from stokes_ref.paper.pade import chi_of
from stokes_ref.paper.spectrum import middle_fit
from stokes_ref.plotting import new_figure

from .claims import (
    ABOUT,
    LAW,
    MUCH,
    PADE_WAVE,
    STEEPEST,
    PaperClaim,
    Run,
    agreement,
    exponent,
    line,
    listed,
    logs,
    mp,
    number,
    shared_digits,
    show,
    solve,
)
from .printed import QUAD, as_printed, grid_wave, table

COUNTS = (15, 21, 27, 33)  # of poles; the paper's N_max is the last
SERIES_SIZES = ((10, 31), (15, 35), (20, 39))  # terms and points, across the paper's ranges


def _authors_poles(speed: str) -> Poles:
    printed = catalogue.read(f"paper/speed-{speed}")
    return Poles(*(list(map(number, column)) for column in (printed.chi, printed.gamma)))


def _from_poles(panel: Any) -> Iterator[PaperClaim]:
    wave, worst, gains = solve(**PADE_WAVE, digits=10), [], []
    for count in COUNTS:
        poles = table(count, **PADE_WAVE).poles
        chosen = [0, *(count * j // 6 for j in range(1, 5)), -1]
        true, rho = density(wave, [poles.chi[n] for n in chosen]), density_at_poles(mp, poles)
        first, *inner, last = (abs(rho[n] - value) for n, value in zip(chosen, true))
        plain = [abs(a - b) for a, b in zip(end_density(poles), (true[0], true[-1]))]
        worst.append(max(inner))
        gains.append((plain[0] / first, plain[1] / last))
    panel.loglog(COUNTS, list(map(float, worst)), "o-")
    panel.set(xlabel="N", ylabel="error of ρ by (4.8a)")
    panel.set_xticks(COUNTS, list(map(str, COUNTS)))
    panel.set_xticks([], minor=True)
    yield exponent(
        "Away from the ends, (4.8) converges like 1/N²",
        line(logs(COUNTS), logs(worst))[0],
        "-2",
        f"against the true density, with N = {listed(COUNTS)}",
    )
    for (end, formula), factors in zip((("first", "(4.11)"), ("last", "(4.12)")), zip(*gains)):
        yield PaperClaim(
            f"At the {end} pole, {formula} is much more accurate than (4.8b)",
            f"{listed(show(gain, 2) for gain in factors)} times as accurate, with those N",
            f"a factor of {MUCH}",
            min(factors) >= MUCH,
        )


def _in_the_papers_measure() -> PaperClaim:
    """The table of N_max stands for the limit. Our spline of ρ² is a cubic through the nearest."""
    counts, finest, errors = (9, *COUNTS[:-1]), table(COUNTS[-1], **PADE_WAVE).poles, []
    for count in counts:
        poles = table(count, **PADE_WAVE).poles
        inner = zip(poles.chi[1:], inner_density(poles))
        misses = [rho**2 - interpolated_density(mp, finest, chi) ** 2 for chi, rho in inner]
        errors.append(mp.norm(misses) / (count - 2))
    slopes = [line(logs(n), logs(e))[0] for n, e in zip(pairwise(counts), pairwise(errors))]
    return PaperClaim(
        f"Figure 8's error, which is against N = {COUNTS[-1]}, goes like 1/N² for large N",
        f"the slopes between N = {listed(counts)} are {listed(show(s) for s in slopes)}",
        f"the last two within {LAW:.0%} of -2",
        all(abs(slope / 2 + 1) < LAW for slope in slopes[-2:]),
        known_wrong=True,
    )


def _two_thirds(panel: Any) -> Iterator[PaperClaim]:
    for speed in ("1.051", "1.0929", STEEPEST["speed"]):
        poles = _authors_poles(speed)
        rho = density_at_poles(mp, poles)
        panel.loglog(list(map(float, poles.chi)), list(map(float, rho)), label=f"c = {speed}")
    panel.loglog([1e-6, 1], [4e-5, 0.4], "k--", lw=1, label="slope 2/3")
    panel.set(xlabel="χ", ylabel="ρ")
    places = [mp.mpf("1e-4"), mp.mpf("1e-3")]
    yield exponent(
        "ρ ∝ χ^(2/3) well inside the cut of a steep wave",
        line(logs(places), logs([interpolated_density(mp, poles, chi) for chi in places]))[0],
        "2/3",
        "from χ = 1e-4 to 1e-3, by (4.8) on the paper's last table",
    )


def _continued(run: Run) -> Iterator[PaperClaim]:
    powers = (2, 4, 8) if run.quick else (2, 4, 8, 16, 32)
    values = density(solve(**PADE_WAVE, digits=8), [1 - mp.mpf(10) ** -n for n in powers])
    slope = line(logs(powers[-2:]), logs([1 - v for v in values[-2:]]))[0]
    yield PaperClaim(
        "ρ tends to 1 at χ = 1",
        f"{', '.join(f'{show(v, 4)} at 1 − 1e-{n}' for n, v in zip(powers, values))}: 1 − ρ goes "
        f"like |ln(1 − χ)|^{show(slope, 2)}",
        "ρ rises, and 1 − ρ falls like a power of the logarithm",
        values == sorted(values) and values[-1] < 1 and slope < -0.5,
    )

    wave = solve(speed="1.051", digits=40)
    series = branch_series(wave, 1)
    b1 = density(wave, number(series.chi_c) + mp.mpf("1e-20")) * mp.mpf("1e10")
    yield PaperClaim(
        "b₁ = −a₁, equation (5.11)",
        f"−a₁/b₁ = {show(-series.a[1] / b1, 15)}, with b₁ from the density",
        "1, to 10 digits",
        abs(series.a[1] / b1 + 1) < 1e-10,
        known_wrong=True,
        kind="formula",
    )


def _estimates() -> Iterator[PaperClaim]:
    """Each of the paper's three ways, on two waves; and then our form of it."""
    found = []
    for options, count in (({"speed": "1.051"}, 25), (PADE_WAVE, COUNTS[-1])):
        wave, true = grid_wave(QUAD, **options), branch_point(solve(**options, digits=40)).chi_c
        estimates = [
            chi_of(mp, number(as_printed(middle_fit, QUAD, wave))),
            extrapolated_end(table(count, **options).poles),
            *(as_printed(crest_fit, QUAD, wave, *sizes)[0] for sizes in SERIES_SIZES),
        ]
        found.append([shared_digits(estimate, true) for estimate in estimates])
    spectrum, poles, *fewer, series = zip(*found)

    def both(digits: tuple[float, ...]) -> str:
        return listed(f"{good:.1f}" for good in digits)

    others = "; ".join(f"{n} terms give {both(d)}" for (n, _), d in zip(SERIES_SIZES, fewer))
    for way, stated, digits, details in (
        ("Four terms of (3.4), in the middle of the spectrum, give", 4, spectrum, ""),
        (
            "Polynomial extrapolation of ρ gives",
            4,
            poles,
            ", by a cubic in ρ², with 25 and 33 poles",
        ),
        ("The fit of (4.13) near the crest gives", 10, series, f", with 20 terms; {others}"),
    ):
        yield PaperClaim(
            f"{way} χ_c to about 1e-{stated}",
            f"{both(digits)} digits for c = 1.051 and the example{details}",
            f"{ABOUT} × 1e-{stated}",
            10 ** -min(digits) < ABOUT * 10**-stated,
        )
    wave = solve(**PADE_WAVE, digits=20)
    for method in ("spectrum", "density", "series"):
        good = shared_digits(branch_point(wave, method).chi_c, true)
        yield agreement(
            f"the {method} fit takes terms enough for the digits asked for", good, wave.digits
        )


def claims(run: Run) -> Iterator[PaperClaim]:
    figure, (errors, shapes) = new_figure(2)
    yield from _from_poles(errors)
    yield _in_the_papers_measure()
    yield from _two_thirds(shapes)
    yield from _continued(run)
    yield from _estimates()
    run.save(
        figure,
        "density",
        "Left: the errors of the first row, each the largest at four poles in the lower two thirds "
        "of a table. Right: the density by (4.8), (4.11) and (4.12) from the paper's own tables.",
    )
