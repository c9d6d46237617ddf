"""The density on the cut, and the three estimates of χ_c (sections 4.2, 4.3 and 5.3)."""

from __future__ import annotations

from collections.abc import Iterator

from stokes_ref import branch_point, branch_series, density, pade
from stokes_ref.plotting import new_figure

from .claims import (
    PADE_WAVE,
    STEEPEST,
    Claim,
    Run,
    line,
    logs,
    mp,
    number,
    shared_digits,
    show,
    solve,
)


def _from_poles(run: Run) -> Iterator[Claim]:
    figure, (errors, shapes) = new_figure(2)
    wave, rough = solve(**PADE_WAVE, digits=200), solve(**PADE_WAVE, digits=10)
    tables = [pade(wave, n) for n in ((24, 48, 96) if run.quick else (24, 48, 96, 192))]
    counts, worst = [len(t.chi) for t in tables], []
    for table, count in zip(tables, counts):
        chosen = [count * j // 6 for j in range(1, 5)]
        worst.append(
            max(
                abs(table.rho[n] - r)
                for n, r in zip(chosen, density(rough, [table.chi[n] for n in chosen]))
            )
        )
    slope = line(logs(counts), logs(worst))[0]
    errors.loglog(counts, list(map(float, worst)), "o-")
    errors.set(xlabel="N", ylabel="error of ρ from poles")
    yield Claim(
        "The density from poles converges like 1/N²",
        "exponent −2",
        f"{show(slope)}, against the continued density",
        abs(slope + 2) < 0.15,
    )

    last = [
        (t.rho[-1], density(rough, t.chi[-1]), 2 * t.gamma[-1] / (t.chi[-1] - t.chi[-2]))
        for t in tables
    ]
    yield Claim(
        "(rhoNN) gives the last pole's density accurately",
        "much more accurate than (rhokb)",
        "; ".join(
            f"N = {n}: {show(a)} for a true {show(true)} ((rhokb): {show(b)})"
            for n, (a, true, b) in zip(counts, last)
        ),
        all(abs(a - true) * 10 < abs(b - true) for a, true, b in last),
        known_wrong=True,
    )
    for options in (PADE_WAVE, {"speed": "1.0929"}, STEEPEST):
        table = pade(solve(**options, digits=30))
        shapes.loglog(
            list(map(float, table.chi)),
            list(map(float, table.rho)),
            label=f"H/λ = {show(table.steepness, 6)}",
        )
    shapes.loglog([1e-6, 1], [4e-5, 0.4], "k--", lw=1, label="slope 2/3")
    shapes.set(xlabel="χ", ylabel="ρ")
    shapes.legend()
    run.save(figure, "density")


def _continued(run: Run) -> Iterator[Claim]:
    places = ["1e-4", "1e-3"]
    slope = line(logs(places), logs(density(solve(**STEEPEST, digits=10), places)))[0]
    yield Claim(
        "ρ ∝ χ^(2/3) well inside the cut of a steep wave",
        "2/3",
        f"{show(slope, 4)} from χ = 1e-4 to 1e-3",
        abs(slope - 2 / 3) < 0.005,
    )

    powers = (2, 4, 8) if run.quick else (2, 4, 8, 16, 32)
    values = density(solve(**PADE_WAVE, digits=8), [1 - mp.mpf(10) ** -n for n in powers])
    slope = line(logs(powers[-2:]), logs([1 - v for v in values[-2:]]))[0]
    yield Claim(
        "ρ tends to 1 at χ = 1",
        "ρ(1) = 1",
        f"{', '.join(f'{show(v, 4)} at 1 − 1e-{n}' for n, v in zip(powers, values))}: 1 − ρ goes "
        f"like |ln(1 − χ)|^{show(slope, 2)}",
        values == sorted(values) and -1.2 < slope < -0.6,
    )

    wave = solve(speed="1.051", digits=40)
    series = branch_series(wave, 1)
    b1 = density(wave, number(series.chi_c) + mp.mpf("1e-20")) * mp.mpf("1e10")
    yield Claim(
        "b₁ = −a₁, equation (fintsol1ser)",
        "−a₁/b₁ = 1",
        f"{show(-series.a[1] / b1, 15)}, which is π",
        abs(series.a[1] / b1 + 1) < 1e-6,
        known_wrong=True,
    )


def claims(run: Run) -> Iterator[Claim]:
    yield from _from_poles(run)
    yield from _continued(run)
    wave = solve(**PADE_WAVE, digits=40)
    true = branch_point(wave).chi_c
    for method, stated in (("spectrum", 4), ("density", 4), ("series", 10)):
        fit = branch_point(wave, method)
        good = shared_digits(fit.chi_c, true)
        yield Claim(
            f"The {method} fit gives χ_c to about 1e-{stated}",
            f"{stated} digits",
            f"{good:.1f} digits, of which it claims {fit.digits}",
            good >= fit.digits >= stated,
        )
