"""The error of the pole tables against N, and its rate against v_c (section 4.1)."""

from __future__ import annotations

from collections.abc import Iterator

from stokes_ref import branch_point, pade
from stokes_ref.plotting import new_figure

from .claims import PADE_WAVE, Claim, Run, line, logs, mp, show, solve


def claims(run: Run) -> Iterator[Claim]:
    figure, (errors, rates) = new_figure(2)
    wave = solve(**PADE_WAVE, digits=40 if run.quick else 200)
    counts = list(range(4, 37, 4) if run.quick else range(10, 201, 38))
    tables = [pade(wave, count) for count in counts]
    slope, scatter = line(counts, logs([t.max_error for t in tables]))
    errors.plot(counts, [float(mp.log10(t.max_error)) for t in tables], "o-")
    errors.set(xlabel="N", ylabel="log₁₀ largest error", title="H/λ = 0.12551…")
    yield Claim(
        "The error falls like exp(−pN), equation (errinf)",
        "a straight line, to 1e-32",
        f"p = {show(-slope, 4)} down to {show(tables[-1].max_error, 2)}; ln of the error strays "
        f"from the line by {show(scatter, 2)}",
        scatter < 1,
    )
    yield Claim(
        "All poles lie on the imaginary axis between iχ_c and i",
        "yes",
        f"the {counts[-1]} poles span {show(tables[-1].chi[0], 6)} to "
        f"{show(tables[-1].chi[-1], 6)}",
        branch_point(wave.at_digits(20)).chi_c < tables[-1].chi[0] and tables[-1].chi[-1] < 1,
    )

    heights, measured, logarithmic = [], [], []
    for q in ("0.4", "0.15", "0.04", "0.01", "0.001", *([] if run.quick else ["1e-4", "1e-5"])):
        steep = solve(crest_speed=q, digits=40)
        coarse, fine, point = (
            pade(steep.at_digits(16)),
            pade(steep),
            branch_point(steep.at_digits(12)),
        )
        heights.append(point.v_c)
        measured.append(mp.log(coarse.error / fine.error) / (len(fine.chi) - len(coarse.chi)))
        logarithmic.append(mp.pi**2 / mp.log(4 / point.chi_c))
    power = [measured[1] * (v / heights[1]) ** (mp.mpf(1) / 6) for v in heights]
    for values, style, label in (
        (measured, "o", "measured"),
        (logarithmic, "-", "π²/ln(4/χ_c)"),
        (power, "--", "∝ v_c^(1/6)"),
    ):
        rates.loglog(list(map(float, heights)), list(map(float, values)), style, label=label)
    rates.set(xlabel="v_c", ylabel="p")
    rates.legend()
    run.save(figure, "convergence")
    misses = [max(abs(p / q - 1) for p, q in zip(measured, law)) for law in (power, logarithmic)]
    yield Claim(
        "p ∝ v_c^(1/6) with high precision, equation (errscaling)",
        "exponent 1/6",
        f"for v_c from {show(heights[0], 2)} to {show(heights[-1], 2)} p is up to "
        f"{show(misses[0] + 1, 2)} times that law, "
        f"and within {show(100 * misses[1], 2)}% of π²/ln(4/χ_c)",
        misses[0] < misses[1],
        known_wrong=True,
    )
