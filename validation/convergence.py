"""The error of the pole tables against N, and its rate against v_c (section 4.1).

The paper's way is AGH on the whole uniform grid, with its iterations; it runs here on gmpy2's
numbers. Ours takes its nodes from the slit map, and so reaches more digits and steeper waves.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from stokes_ref import branch_point, pade
from stokes_ref.plotting import new_figure

from .claims import LAW, PADE_WAVE, PaperClaim, Run, line, logs, mp, number, ours, show, solve
from .printed import QUAD, table

CREST_SPEEDS = (
    "0.89",
    "0.6",
    "0.35",
    "0.2",
    "0.08",
    "0.03",
    "0.0085",
)  # as the paper's tables span
ON_THE_GRID = ((32, 5, 11), (32, 10, 22), (18, 8, 16), (8, 6, 11))  # digits, and two N for each


def _decay(panel: Any, counts: Sequence[int], errors: list[Any], *style: str) -> tuple[str, bool]:
    """The rate of (4.3) in words, and whether it is steady."""
    panel.plot(counts, [float(mp.log10(error)) for error in errors], style[0], label=style[1])
    sizes = logs(errors)
    slope = line(counts, sizes)[0]
    scatter = max(
        abs(line(counts[j:][:2], sizes[j:][:2])[0] / slope - 1) for j in range(len(counts) - 1)
    )
    return (
        f"p = {show(-slope, 4)} down to {show(errors[-1], 2)} at N = {counts[-1]}; between "
        f"successive tables it varies by {show(100 * scatter, 2)}%",
        scatter < LAW,
    )


def _against_n(run: Run, panel: Any) -> Iterator[PaperClaim]:
    counts = range(9, 34, 6)
    errors = [table(count, **PADE_WAVE).largest for count in counts]
    words, is_steady = _decay(panel, counts, errors, "o", f"the paper's way, {QUAD} digits")
    yield PaperClaim(
        "The error falls like exp(−pN), equation (4.3)", words, f"{LAW:.0%}", is_steady
    )

    wave = solve(**PADE_WAVE, digits=40 if run.quick else 200)
    counts = range(8, 37, 7) if run.quick else range(10, 201, 38)
    errors = [pade(wave, count).max_error for count in counts]
    words, is_steady = _decay(panel, counts, errors, "+-", f"ours, {wave.digits} digits")
    yield ours(f"it goes on so at {wave.digits} digits", words, f"{LAW:.0%}", is_steady)
    panel.set(xlabel="N", ylabel="log₁₀ largest error")


def _power_law(rates: list[Any], heights: list[Any]) -> list[Any]:
    """The multiple of v_c^(1/6) that is nearest to the rates."""
    constants = [p / mp.root(v, 6) for p, v in zip(rates, heights)]
    return [(min(constants) + max(constants)) / 2 * mp.root(v, 6) for v in heights]


def _miss(rates: list[Any], law: list[Any]) -> Any:
    return max(abs(p / q - 1) for p, q in zip(rates, law))


def _against_v_c(panel: Any) -> Iterator[PaperClaim]:
    heights, by_ours, by_the_map = [], [], []
    for q in CREST_SPEEDS:
        wave = solve(crest_speed=q, digits=40)
        coarse, fine, point = pade(wave.at_digits(16)), pade(wave), branch_point(wave.at_digits(12))
        heights.append(number(point.v_c))
        by_ours.append(mp.log(coarse.error / fine.error) / (len(fine.chi) - len(coarse.chi)))
        chi = number(point.chi_c)
        by_the_map.append(2 * mp.pi * mp.agm(1, chi) / mp.agm(1, mp.sqrt(1 - chi * chi)))
    by_the_paper = []
    for q, (digits, *counts) in zip(CREST_SPEEDS, ON_THE_GRID):
        errors = [table(count, digits, crest_speed=q).largest for count in counts]
        by_the_paper.append(-line(counts, logs(errors))[0])
    power, near = _power_law(by_ours, heights), heights[: len(by_the_paper)]
    for values, style, label in (
        (by_the_paper, "o", "the paper's way"),
        (by_ours, "k+", "ours"),
        (by_the_map, "-", "2h"),
        (power, "--", "∝ v_c^(1/6)"),
    ):
        panel.loglog(
            [float(v) for v in heights[: len(values)]], [*map(float, values)], style, label=label
        )
    panel.set(xlabel="v_c", ylabel="p")
    miss = _miss(by_the_paper, _power_law(by_the_paper, near))
    yield PaperClaim(
        "p ∝ v_c^(1/6) with high precision, equation (4.4)",
        f"for v_c from {show(near[0], 2)} to {show(near[-1], 2)}, p strays by "
        f"{show(100 * miss, 2)}% from the best such law",
        f"{LAW:.0%}",
        miss < LAW,
        known_wrong=True,
    )
    miss = _miss(by_ours, by_the_map)
    yield ours(
        "p is twice the height h of the slit map",
        f"down to v_c = {show(heights[-1], 2)}, p strays by {show(100 * miss, 2)}% from 2h, and by "
        f"{show(100 * _miss(by_ours, power), 2)}% from the best law (4.4)",
        f"{LAW:.0%}",
        miss < LAW,
    )


def claims(run: Run) -> Iterator[PaperClaim]:
    figure, (errors, rates) = new_figure(2)
    yield from _against_n(run, errors)
    yield from _against_v_c(rates)
    run.save(
        figure,
        "convergence",
        "Left: the largest error of the tables of the first two rows, for the paper's example "
        "H/λ = 0.12551…. Right: the rates of the last two rows, with both laws.",
    )
