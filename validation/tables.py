"""The four tables, and the steepest wave (appendix C; section 3.4).

These are the paper's own printed numbers.
"""

from __future__ import annotations

from collections.abc import Iterator

from stokes_ref import branch_point, catalogue

from .claims import ABOUT, STEEPEST, PaperClaim, Run, mp, number, show, solve


def claims(run: Run) -> Iterator[PaperClaim]:
    for speed, branch in catalogue.PAPER_WAVES.items():
        table, wave = (
            catalogue.read(f"paper/speed-{speed}"),
            solve(speed=speed, branch=branch, digits=40),
        )
        nodes = [mp.pi * (j + 0.5) / 200 for j in range(200)]
        true = list(map(number, wave.z(nodes)))
        error = mp.norm([number(table(u)) - z for u, z in zip(nodes, true)]) / mp.norm(true)
        yield PaperClaim(
            f"The table for c = {speed} recovers the wave to 1e-26",
            f"{show(error)} in the paper's measure err_pade, at 400 even steps of u",
            "1e-26",
            error < 1e-26,
        )
    fewest, most = (
        len(catalogue.read(f"paper/speed-{c}").chi) for c in ("1.005", STEEPEST["speed"])
    )
    yield PaperClaim(
        "Lowering v_c by six orders takes only ten times the poles",
        f"the first table has {fewest} poles, and the last has {most}",
        "at most 10 times as many",
        most <= 10 * fewest,
    )
    steepest = solve(**STEEPEST, digits=40)
    error = abs(mp.mpf("0.141057778854883208164928602256956") - steepest.steepness)
    yield PaperClaim(
        "The height (3.5) loses about 4 of its 32 digits to rounding",
        f"it is off by {show(error, 2)}",
        f"{ABOUT} × 1e-28",
        error < ABOUT * 1e-28,
        known_wrong=True,
    )
    error = abs(mp.mpf("5.93824419892803271779e-7") - branch_point(steepest).v_c)
    yield PaperClaim(
        "That wave has v_c = 5.93824419892803271779e-7",
        f"it is off by {show(error, 2)}",
        "the 1e-26 of the tables",
        error < 1e-26,
    )
