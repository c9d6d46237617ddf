"""The Fourier tail, the scaling of v_c, and the limiting height (sections 3.3 and 3.4).

The spectra are those of the uniform grid at 32 digits, by the paper's Newton-CG on gmpy2's numbers.
The paper quotes δ and H_max from earlier work, so they are only compared with the true values.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from stokes_ref import branch_point, limit
from stokes_ref.paper.spectrum import highest_mode
from stokes_ref.plotting import new_figure

from .claims import (
    PaperClaim,
    Run,
    agreement,
    exponent,
    line,
    logs,
    mp,
    number,
    shared_digits,
    show,
    solve,
)
from .printed import QUAD, as_printed, grid_wave

GANDZHA_LUKOMSKY = "0.14106348398"


def _tail(panel: Any) -> Iterator[PaperClaim]:
    for speed in ("1.051", "1.082"):
        wave = grid_wave(QUAD, speed=speed)
        y, k_max = list(map(number, wave.coefficients)), as_printed(highest_mode, QUAD, wave)
        modes = [k_max * j // 8 for j in (3, 4, 5)]
        law = mp.matrix([[1, -mp.log(k), -k] for k in modes])
        _, power, v_c = mp.lu_solve(law, logs([y[k] for k in modes]))
        ks = range(1, k_max)
        panel.loglog(ks, [float(y[k] * mp.exp(k * v_c)) for k in ks], label=f"c = {speed}")
        yield exponent(
            f"c = {speed}: the tail follows (3.3) with β = ½",
            power - 1,
            "1/2",
            f"from (3.3) at the modes {modes[0]}, {modes[1]} and {modes[2]}",
        )
    panel.set(xlabel="k", ylabel="ŷ_k exp(kv_c)")
    fit = branch_point(solve(speed="1.051", digits=20), "spectrum")
    yield agreement(
        "a fit with more terms gives β = ½", shared_digits(fit.beta, "0.5"), fit.beta_digits
    )

    y = solve(steepness="0.0994457", digits=40).fourier_coefficients(257, "u")
    yield PaperClaim(
        "256 modes are more than enough for H/λ = 0.0994457",
        f"mode 256 is {show(y[256], 2)}. If 256 is M, the points, then the last mode is "
        f"{show(y[128], 2)}, which would not do",
        "appendix C's M^(−1/2) × 1e-26, with 256 cosine modes",
        y[256] < 1e-26 / mp.sqrt(512),
    )


def _limit(run: Run, panel: Any) -> Iterator[PaperClaim]:
    top = limit(30 if run.quick else 50)
    waves = [solve(crest_speed=f"1e-{n}", digits=34) for n in range(1, 8 if run.quick else 10)]
    gaps = [number(top.steepness) - wave.steepness for wave in waves]
    heights = [branch_point(wave.at_digits(15)).v_c for wave in waves]
    panel.loglog(list(map(float, gaps)), list(map(float, heights)), "o-")
    panel.set(xlabel="(H_max − H)/λ", ylabel="v_c")
    delta, where = line(logs(gaps[-2:]), logs(heights[-2:]))[0], f"at v_c = {show(heights[-1], 2)}"
    yield PaperClaim(
        "The exponent δ of (1.1) is 1.48 ± 0.03",
        f"{show(delta, 9)}, {where}",
        "its stated error",
        abs(delta - 1.48) <= 0.03,
    )
    errors = {
        value: abs(mp.mpf(value) - top.steepness)
        for value in ("0.1410633", "0.141063", "0.1412", GANDZHA_LUKOMSKY)
    }
    yield PaperClaim(
        "H_max/λ = 0.1410633 ± 4e-7, equation (3.6)",
        f"{show(top.steepness, top.digits)}, which is {show(errors['0.1410633'], 2)} away",
        "its stated error",
        errors["0.1410633"] <= 4e-7,
    )
    yield PaperClaim(
        "Williams's 0.141063 is more accurate than Schwartz's 0.1412",
        f"they are off by {show(errors['0.141063'], 2)} and {show(errors['0.1412'], 2)}",
        "a smaller error",
        errors["0.141063"] < errors["0.1412"],
    )
    yield PaperClaim(
        f"The digits of Gandzha and Lukomsky's {GANDZHA_LUKOMSKY} are in doubt",
        f"to 11 digits the limit is {show(top.steepness, 11)}; theirs is off by "
        f"{show(errors[GANDZHA_LUKOMSKY], 2)}",
        "a wrong digit among the 11",
        show(top.steepness, 11) != GANDZHA_LUKOMSKY,
        known_wrong=True,
    )


def claims(run: Run) -> Iterator[PaperClaim]:
    figure, (tail, scaling) = new_figure(2)
    yield from _tail(tail)
    yield from _limit(run, scaling)
    run.save(
        figure,
        "spectrum",
        "Left: the two spectra, less the exponential of their fits; β = ½ is the slope −3/2. "
        "Right: the branch point as the wave nears its limit; δ is the slope at the lower end.",
    )
