"""The paper's three solvers, and the push over the first maximum (sections 3 to 3.2).

They run on the uniform grid, as `stokes_ref.paper` has them, but on gmpy2's numbers. The paper
refers elsewhere for its form of Petviashvili's method; ours removes the mean and halves each step.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from stokes_ref import AccuracyError, uniform
from stokes_ref.plotting import new_figure

from .claims import MUCH, PaperClaim, Run, line, listed, mp, number, show, solve

REACH, LOWER = "0.1388", "0.0005"
APPROACH = (("1.06", 256), ("1.085", 512), ("1.092", 1024), ("1.0929", 2048))  # c, and the points


def _convergence(run: Run, panels: list[Any]) -> Iterator[PaperClaim]:
    digits, points = (16, 512) if run.quick else (32, 1024)
    slow = uniform.petviashvili("1.051", points, digits)
    start = uniform.petviashvili("1.051", 64, 2)
    fast = {
        name: f("1.051", points, digits, start)
        for name, f in (("Newton-CG", uniform.newton_cg), ("Newton-CR", uniform.newton_cr))
    }
    for (name, wave), style in zip({"Petviashvili": slow, **fast}.items(), ("-", "o-", "+--")):
        panel = panels[wave is not slow]
        panel.plot([float(mp.log10(r)) for r in wave.residuals], style, label=name)
        panel.locator_params(axis="x", integer=True)
        panel.set(xlabel="step", ylabel="log₁₀ R(y)")
        true = number(solve(speed="1.051", digits=40).steepness)
        units = abs(number(wave.steepness) - true) * 10**digits  # H/λ = 0.1…
        yield PaperClaim(
            f"{name} converges to the wave c = 1.051",
            f"after {len(wave.residuals) - 1} steps, H/λ is off by {show(units, 2)} of a unit in "
            f"the last of the {digits} digits asked for",
            "one unit",
            units < 1,
        )
    work = {name: wave.linear_steps + len(wave.residuals) for name, wave in fast.items()}
    yield PaperClaim(
        "Newton-CG and Newton-CR are much faster than Petviashvili",
        f"operator evaluations: {', '.join(f'{n} {w}' for n, w in work.items())}, Petviashvili "
        f"{len(slow.residuals)}",
        f"a factor of {MUCH}",
        max(work.values()) * MUCH < len(slow.residuals),
    )


def _reach(run: Run, panel: Any) -> Iterator[PaperClaim]:
    """Each run starts from a wave that is a little lower, as in the paper's continuation."""
    cases, heights, rates, misses = APPROACH[: 2 if run.quick else None], [], [], []
    for speed, points in cases:
        true = number(solve(speed=speed, digits=10).steepness)
        lower = solve(steepness=Fraction(show(true, 4)) - Fraction(LOWER), digits=10)
        start = uniform.GridWave(lower.speed, lower.fourier_coefficients(points // 2, "u"))
        wave = uniform.petviashvili(speed, points, 3, start)
        late = wave.residuals[len(wave.residuals) // 2 :]
        heights.append(true)
        rates.append(mp.log10(number(late[0]) / late[-1]) / (len(late) - 1))
        misses.append(abs(mp.fsum(map(number, wave.coefficients[1::2])) / mp.pi - true))
    panel.plot(list(map(float, heights)), list(map(float, rates)), "o-")
    panel.axvline(float(REACH), color="k", ls=":")
    panel.set(xlabel="H/λ", ylabel="digits that a step gains", ylim=(0, None))
    yield PaperClaim(
        "Petviashvili slows as the wave steepens",
        f"a digit takes {listed(int(mp.nint(1 / rate)) for rate in rates)} steps at H/λ = "
        f"{listed(show(height, 4) for height in heights)}",
        "more steps at each",
        rates == sorted(rates, reverse=True),
    )
    if run.quick:
        return
    end = heights[-1] - rates[-1] / line(heights[-2:], rates[-2:])[0]
    yield PaperClaim(
        f"Petviashvili reaches H/λ ≲ {REACH}, where that slowing stops it",
        f"the steepest run was at c = {speed}, on {points:,} points, from a wave lower by {LOWER}. "
        f"After {len(wave.residuals) - 1:,} steps it has R(y) = {show(wave.residuals[-1], 2)}, and "
        f"H/λ = {show(heights[-1], 5)} to within {show(misses[-1], 2)}. The line through the last "
        f"two rates falls to 0 at H/λ = {show(end, 5)}. Nothing steeper or finer was run",
        "each run, and that end, right to a unit of the fourth digit",
        max(*misses, abs(end - mp.mpf(REACH))) < 1e-4,
    )


def _push() -> Iterator[PaperClaim]:
    near, far = (solve(speed="1.0929", branch=n, digits=10) for n in (1, 2))
    wave = uniform.GridWave(near.speed, near.fourier_coefficients(1024, "u"))
    for text, alpha, kind in (
        ("so as to lower v_c by α", "0.003", "result"),
        ("by exp(αk) for k ≤ 0, as printed", "-0.003", "formula"),
    ):
        try:
            landed = uniform.continue_in_speed(
                uniform.push_spectrum(wave, alpha), "1.0929", 5
            ).steepness
        except AccuracyError:
            landed = mp.nan
        yield PaperClaim(
            f"Pushing the spectrum, {text}, carries the wave over the first maximum of c",
            f"α = 0.003 at c = 1.0929 gives H/λ = {show(landed, 4)}; the two waves have "
            f"{show(near.steepness, 4)} and {show(far.steepness, 4)}",
            "the second, to 4 digits",
            abs(landed - far.steepness) < 1e-4,
            known_wrong=kind == "formula",
            kind=kind,
        )


def claims(run: Run) -> Iterator[PaperClaim]:
    figure, panels = new_figure(3)
    yield from _convergence(run, panels)
    yield from _reach(run, panels[2])
    run.save(
        figure,
        "solvers",
        "Left and middle: the residuals of the three runs at c = 1.051; the two Newton methods "
        f"coincide. Right: Petviashvili's rate in the runs toward H/λ = {REACH}, which is dotted.",
    )
    yield from _push()
