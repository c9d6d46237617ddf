"""Printed formulas, each tried as it stands."""

from __future__ import annotations

from collections.abc import Iterator

from stokes_ref import branch_point, catalogue, cut_integral, cut_sides, density, uniform
from stokes_ref.cut.table import pole_density

from .claims import Claim, Run, mp, number, shared_digits, show, solve


def _on_the_grid() -> Iterator[Claim]:
    wave = solve(speed="1.005", digits=30)
    motion = uniform.travelling_motion(wave, 128)
    worst = max(map(abs, motion.kinematic_residual() + motion.dynamic_residual()))
    yield Claim(
        "The wave satisfies (fullconformal1) and (fullconformal2)",
        "0",
        f"residuals under {show(worst, 2)} at 30 digits",
        worst < 1e-27,
    )

    def signed(values: list[object]) -> list[object]:
        return [-1j * v for v in uniform.derivative(values, 30)]

    y, c2 = motion.y, wave.speed**2
    ky, ky2 = signed(y), signed([v * v for v in y])
    printed = max(abs(c2 * k - v - k2 / 2 - v * k) for v, k, k2 in zip(y, ky, ky2))
    right = max(map(abs, uniform.stokes_residual(y, wave.speed, 30)))
    yield Claim(
        "k̂ has the symbol k, after (stokes_wave2)",
        "residual 0",
        f"{show(printed, 2)} with k, and {show(right, 2)} with |k|",
        printed < 1e-27,
        True,
    )
    for text, w in (("π/2, as printed after (branchcutdensity)", mp.pi / 2), ("π", mp.pi)):
        x_tilde = abs(wave.z(w).real - w)
        yield Claim(
            f"x̃ vanishes at w = {text}", "0", show(x_tilde, 2), x_tilde < 1e-29, known_wrong=w < 3
        )
    deep = wave.z((0, -50)).imag
    yield Claim(
        "ỹ = v + y is periodic and bounded, equation (xtildedef)",
        "bounded",
        f"at v = −50, v + y = {show(deep - 50)} and y − v = {show(deep + 50)}",
        abs(deep - 50) < 1,
        True,
    )


def _on_the_cut() -> Iterator[Claim]:
    wave, table = solve(speed="1.051", digits=30), catalogue.read("paper/speed-1.051")
    point = branch_point(wave)
    printed = mp.tan(mp.mpc(0, point.v_c) / 2)
    yield Claim(
        "χ_c = tan(iv_c/2), in the figure of the second map",
        "real",
        f"that is {show(printed.imag, 6)}i, and χ_c = {show(point.chi_c, 6)}",
        not printed.imag,
        True,
    )
    downward = pole_density(table.numbers[1][::-1], table.numbers[2][::-1])[12]
    true = density(wave.at_digits(6), table.chi[12])
    yield Claim(
        "(rhok) applies to the rows as the tables number them",
        "yes",
        f"{show(downward)} at the middle pole; {show(table.rho[12])} with the rows reversed; ρ = "
        f"{show(true)}",
        abs(number(downward) - true) < 0.01,
        known_wrong=True,
    )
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
    yield Claim(
        "The three printed terms of (fintsol1)",
        "exact",
        f"{min(good, 200):.0f} digits of 200",
        good > 199,
    )
    sides = cut_sides(wave.at_digits(10), "0.5")
    beside = table.z_tilde(("0.1", "0.5"))
    yield Claim(
        "z̃ has +πρ on the right of the cut, equation (branchcutdensitySokhotski)",
        "so signed",
        f"{show(sides.right, 4)} on the cut; the paper's table gives {show(beside, 4)} at 0.1 to "
        f"its right",
        abs(beside - sides.right) < abs(beside - sides.left) / 4,
    )
    w = mp.mpc(1, "0.7")
    good = shared_digits(table.sum_over_cuts(w), table(w))
    yield Claim(
        "The sum over periodic cuts, with b = π, is (branchcutdensity)",
        "equal",
        f"{min(good, 30):.0f} digits of 30",
        good > 29,
    )


def claims(run: Run) -> Iterator[Claim]:
    yield from _on_the_grid()
    yield from _on_the_cut()
