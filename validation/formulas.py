"""Printed formulas, each tried as it stands."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from stokes_ref import catalogue, cut_integral, cut_sides, uniform
from stokes_ref.paper.progressive_waves import momentum_residual

from .claims import MUCH, PaperClaim, Run, mp, shared_digits, show, solve

DIGITS = 30
NOISE = "1e-27"  # what the FFT leaves at those digits


def _vanishes(statement: str, values: list[Any], known_wrong: bool = False) -> PaperClaim:
    worst = max(map(abs, values))
    measured = f"{show(worst, 2)}, at {DIGITS} digits"
    return PaperClaim(statement, measured, NOISE, worst < mp.mpf(NOISE), known_wrong, "formula")


def _agrees(statement: str, good: float, digits: int) -> PaperClaim:
    measured = f"{min(good, digits):.0f} digits of {digits}"
    return PaperClaim(statement, measured, "all but the last", good > digits - 1, kind="formula")


def _on_the_grid() -> Iterator[PaperClaim]:
    wave = solve(speed="1.005", digits=DIGITS)
    motion = uniform.travelling_motion(wave, 128)
    y, c = motion.y, wave.speed
    yield _vanishes("(2.10) holds for the wave", motion.kinematic_residual())
    yield _vanishes("(2.11) holds for the wave", motion.dynamic_residual())
    yield _vanishes("(2.32) holds for the wave", momentum_residual(mp, y, c))
    yield _vanishes("(2.33) holds for the wave", uniform.stokes_residual(y, c, DIGITS))
    k_y, k_y2 = ([-1j * v for v in uniform.derivative(f, DIGITS)] for f in (y, [v * v for v in y]))
    printed = [c * c * k - v - k2 / 2 - v * k for v, k, k2 in zip(y, k_y, k_y2)]
    yield _vanishes("It holds with the symbol k for k̂, as printed after it", printed, True)
    x_tilde = wave.z(mp.pi / 2).real - mp.pi / 2
    yield _vanishes("x̃ = 0 at w = π/2, as printed after (4.5)", [x_tilde], True)


def _on_the_cut() -> Iterator[PaperClaim]:
    wave, table = solve(speed="1.051", digits=DIGITS), catalogue.read("paper/speed-1.051")
    chi, zeta = mp.mpf("0.2"), mp.mpc("0.7", "-0.1")
    root, tau = mp.sqrt(1 - chi), mp.sqrt(chi + 1j * zeta)
    angle = mp.atan(root / tau)
    terms = [
        2j * root - 2j * tau * angle,
        2 * root * (1j - 4j * chi + 3 * zeta) / 3 + 2j * tau**3 * angle,
        2 * root * (3j - 11j * chi + 23j * chi**2 + 5 * zeta - 35 * chi * zeta - 15j * zeta**2) / 15
        - 2j * tau**5 * angle,
    ]
    good = min(
        shared_digits(term, cut_integral(chi, [0] * n + [1], zeta, digits=200))
        for n, term in enumerate(terms)
    )
    yield _agrees("The three printed terms of (5.10) are the integral", good, 200)
    sides = cut_sides(wave.at_digits(10), "0.5")
    beside = table.z_tilde(("0.1", "0.5"))
    yield PaperClaim(
        "z̃ has +πρ on the right of the cut, equation (5.1)",
        f"{show(sides.right, 4)} on the cut; the paper's table gives {show(beside, 4)} at 0.1 to "
        f"its right",
        f"much nearer to the right side than to the left: by a factor of {MUCH}",
        MUCH * abs(beside - sides.right) < abs(beside - sides.left),
        kind="formula",
    )
    w = mp.mpc(1, "0.7")
    good = shared_digits(table.sum_over_cuts(w), table(w))
    yield _agrees("(5.3), with b = π, is (4.5)", good, DIGITS)


def claims(run: Run) -> Iterator[PaperClaim]:
    yield from _on_the_grid()
    yield from _on_the_cut()
