"""The four tables, and the steepest wave (appendix C; section 3.4)."""

from __future__ import annotations

from collections.abc import Iterator

from stokes_ref import branch_point, catalogue, pade, verify

from .claims import STEEPEST, Claim, Run, mp, shared_digits, show, solve


def claims(run: Run) -> Iterator[Claim]:
    for speed, branch in catalogue.PAPER_WAVES.items():
        name, wave = f"paper/speed-{speed}", solve(speed=speed, branch=branch, digits=40)
        theirs = catalogue.read(name)
        ours, report = pade(wave, len(theirs.chi)), verify(catalogue.path(name), wave=wave)
        nodes = [mp.pi * (j + 0.5) / 200 for j in range(200)]
        rms = mp.sqrt(mp.fsum(abs(mp.mpc(theirs(u)) - wave.z(u)) ** 2 for u in nodes) / len(nodes))
        yield Claim(
            f"c = {speed}: the table's rms error is under 1e-26",
            f"{show(theirs.error)}, relative to z, with {len(theirs.chi)} poles",
            f"{show(rms)} at 200 even steps of u; our table of as many poles has "
            f"{show(ours.error)}",
            rms < 1e-26,
        )
        yield Claim(
            f"c = {speed}: the table recovers the wave to 1e-26 at every point",
            "at least 26 digits",
            f"{report.digits} digits of H",
            report.digits >= 26,
            known_wrong=branch > 1,
        )
        good = shared_digits(theirs.steepness, wave.steepness)
        yield Claim(
            f"c = {speed}: the printed H/λ is right but for 4 digits of rounding",
            show(theirs.steepness, 32),
            f"{show(wave.steepness, 32)}: {good:.1f} digits agree",
            good >= 28,
            known_wrong=branch > 1,
        )
    printed, found = "5.93824419892803271779e-7", branch_point(solve(**STEEPEST, digits=40)).v_c
    good = shared_digits(printed, found)
    yield Claim(
        "The steepest wave's v_c, to 19 digits or more",
        printed,
        f"{show(found, 30)}: {good:.1f} digits agree",
        good >= 19,
    )
