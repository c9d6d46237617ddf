"""Profiles near the crest (section 3.4)."""

from __future__ import annotations

from collections.abc import Iterator

from stokes_ref.plotting import new_figure, surface_points

from .claims import MUCH, STEEPEST, PaperClaim, Run, mp, show, solve


def claims(run: Run) -> Iterator[PaperClaim]:
    waves = [
        solve(**options, digits=20)
        for options in ({"speed": "1.082"}, {"speed": "1.091"}, STEEPEST)
    ]
    sharp = solve(crest_speed="1e-4", digits=20)
    figure, panels = new_figure(2)
    for wave in (*waves, sharp):
        x, y, _ = surface_points(wave)
        for panel in panels:
            panel.plot(
                [-v for v in x[::-1]] + x,
                y[::-1] + y,
                "k:" if wave is sharp else "-",
                label=f"H/λ = {show(wave.steepness, 6)}",
            )
            panel.set(xlabel="x/λ", ylabel="y/λ")
    panels[1].set(xlim=(-0.05, 0.05), ylim=(0.065, 0.097))
    run.save(
        figure,
        "profiles",
        "The paper's waves c = 1.082, 1.091 and 1.0922851405, whole and near the crest. The dotted "
        "wave has the crest speed Q = 1e-4, and stands for the limit.",
    )

    gaps = [abs(waves[2].elevation(x) - sharp.elevation(x)) for x in ("0", "0.01", "1")]
    yield PaperClaim(
        "A steep wave is near the limiting profile except beside the crest",
        f"the steepest wave differs from that with Q = 1e-4 by {', '.join(map(show, gaps))} at x "
        f"= 0, 0.01, 1",
        f"much less at each step from the crest: by a factor of {MUCH}",
        MUCH**2 * gaps[2] < MUCH * gaps[1] < gaps[0],
    )
    angle = 180 + 2 * mp.degrees(mp.atan(sharp.slope("1e-4")))
    yield PaperClaim(
        "The crest tends to a corner of 120°",
        f"{show(angle, 6)}° at x = 1e-4 for Q = 1e-4",
        "to the nearest degree",
        abs(angle - 120) < 0.5,
    )
