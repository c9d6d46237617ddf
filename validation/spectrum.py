"""The Fourier tail, the scaling of v_c, and the limiting height (sections 3.3 and 3.4)."""

from __future__ import annotations

from collections.abc import Iterator

from stokes_ref import branch_point, limit
from stokes_ref.plotting import new_figure

from .claims import Claim, Run, line, logs, mp, number, show, solve

PUBLISHED = [  # who, the value, and its stated or implied error
    ("Schwartz (1974)", "0.1412", "1e-4"),
    ("Williams (1985)", "0.141063", "1e-6"),
    ("Gandzha and Lukomsky (2007)", "0.14106348398", "1e-11"),
    ("the paper, equation (Hmaxnew)", "0.1410633", "4e-7"),
]


def claims(run: Run) -> Iterator[Claim]:
    figure, (tail, scaling) = new_figure(2)
    for speed in ("1.051", "1.082"):
        wave = solve(speed=speed, digits=60)
        fit, v_c = branch_point(wave, "spectrum"), branch_point(wave).v_c
        terms = list(enumerate(wave.fourier_coefficients(400, "u")))[1:]
        tail.loglog(
            [k for k, _ in terms],
            [float(c * mp.exp(k * v_c)) for k, c in terms],
            label=f"c = {speed}",
        )
        yield Claim(
            f"c = {speed}: the tail falls like k^(−1−β) exp(−kv_c) with β = ½",
            "½",
            f"{show(fit.beta, fit.beta_digits or 1)}, with β left free",
            abs(fit.beta - 0.5) < 1e-6,
        )
    tail.set(xlabel="k", ylabel="ŷ_k exp(kv_c)", title="Slope −3/2")
    tail.legend()

    top = limit(30 if run.quick else 50)
    waves = [solve(crest_speed=f"1e-{n}", digits=34) for n in range(1, 8 if run.quick else 10)]
    gaps = [number(top.steepness) - wave.steepness for wave in waves]
    heights = [branch_point(wave.at_digits(15)).v_c for wave in waves]
    scaling.loglog(list(map(float, gaps)), list(map(float, heights)), "o-")
    scaling.set(xlabel="(H_max − H)/λ", ylabel="v_c", title="Slope 3/2")
    run.save(figure, "spectrum")
    before, delta = (line(logs(gaps[j:][:2]), logs(heights[j:][:2]))[0] for j in (-3, -2))
    yield Claim(
        "v_c ∝ (H_max − H)^δ, with δ = 3/2 a probable candidate",
        "1.48 ± 0.03",
        f"{show(delta, 11)} from the last two waves (v_c down to {show(heights[-1])}); "
        f"{show(before, 11)} from the two before",
        abs(delta - 1.5) < 1e-6,
    )
    for who, value, error in PUBLISHED:
        gap = abs(mp.mpf(value) - top.steepness)
        yield Claim(
            f"H_max/λ of {who} is right to {error}",
            value,
            f"{show(top.steepness, top.digits)}; it is off by {show(gap, 2)}",
            gap <= mp.mpf(error),
            known_wrong=who.startswith("Schwartz"),
        )
