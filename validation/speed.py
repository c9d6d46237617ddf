"""The speed against the steepness (section 3.2)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from gmpy2 import mpfr

from stokes_ref import extrema
from stokes_ref.plotting import new_figure, speed_curve
from stokes_ref.solver.deep.landmarks import LIMIT_SPEED, LIMIT_STEEPNESS

from .claims import STEEPEST, PaperClaim, Run, mp, number, show, solve


def _draw(run: Run, found: Sequence[Any]) -> None:
    squares = [mpfr(j) / 25 for j in range(24, 2, -1)] + [
        mpfr(0.1) * 0.8**j for j in range(40 if run.quick else 64)
    ]
    points = [(number(s), number(c)) for s, c in speed_curve(squares)]
    marks = [(number(e.steepness), number(e.speed)) for e in found if e.steepness < points[-1][0]]
    points = sorted(points + marks)
    top, limit = mp.mpf(LIMIT_STEEPNESS), mp.mpf(LIMIT_SPEED)
    figure, panels = new_figure(2, 2)
    for rows, style in ((points, "-"), (marks, "o")):
        for panel, start in zip(panels, (0, 0.136, 0.1407)):
            panel.plot(*zip(*((float(s), float(c)) for s, c in rows if s > start)), style, ms=4)
        magnified = [float((c - limit) * (1 / (30 * (top - s)) ** 1.15 + 1)) for s, c in rows]
        panels[3].semilogx([float(top - s) for s, _ in rows], magnified, style, ms=4)
    for panel in panels[:3]:
        panel.set(xlabel="H/λ", ylabel="c")
        panel.ticklabel_format(useOffset=False)
        panel.locator_params(nbins=5)
    panels[3].set(
        xlabel="(H_max − H)/λ", ylabel="(c − c_lim) × the paper's f_mag", ylim=(-0.02, 0.02)
    )
    panels[3].invert_xaxis()
    run.save(
        figure,
        "speed",
        "The speed along the family, in three closer and closer views, and then magnified as in "
        f"the paper. The dots are the first {len(marks)} of the extrema in the table.",
    )


def claims(run: Run) -> Iterator[PaperClaim]:
    found = extrema("speed", 4 if run.quick else 10, 30)
    _draw(run, found)
    steps = [b.speed - a.speed for a, b in zip(found, found[1:])]
    yield PaperClaim(
        "c oscillates as the wave nears its limit",
        f"{len(found)} extrema, at H/λ = {', '.join(show(e.steepness, 8) for e in found[:4])}, …; "
        f"each swing is {show(-steps[-2] / steps[-1], 4)} times smaller than the last",
        "maxima and minima alternate",
        all(a * b < 0 for a, b in zip(steps, steps[1:])),
    )
    steepest = solve(**STEEPEST, digits=20).steepness
    passed = sum(e.steepness < steepest for e in found)
    yield PaperClaim(
        "The paper's waves pass both maxima of c and one nontrivial minimum",
        f"{passed} extrema lie below its steepest wave, which has H/λ = {show(steepest, 8)}",
        "3 extrema",
        passed == 3,
    )
