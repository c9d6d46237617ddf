"""The derivative-subtraction experiment (section 5.4).

The paper's procedure runs on its uniform grid, on gmpy2's numbers, with b₁, b₃ and b₅ fitted to ρ.
The wave has the paper's χ_c of about 0.01, but 32 digits and not its 200, which we reckon would
take hours. The paper does not say what sign it looked for. We look for a spike in the new density,
which at these digits shows only a strong singularity. The rows that are ours come from
`singularities`: the last with the mpmath engine, and the others with the default one.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from stokes_ref import branch_point, singularities
from stokes_ref.paper.pade import grid_table, on_the_cut
from stokes_ref.paper.samples import grid_samples
from stokes_ref.paper.subtraction import grid_check
from stokes_ref.plotting import new_figure

from .claims import PaperClaim, Run, listed, ours, show, solve, verdicts
from .printed import QUAD, as_printed, grid_wave

WAVE, POLES = {"crest_speed": "0.27"}, 39  # it has χ_c near 0.01; so many poles fit it to 1e-28
QUICK_WAVE, QUICK_POLES = {"speed": "1.051"}, 22
PLANTED = "0.2", "1e-8"  # χ and the size


def _by_the_paper(options: dict[str, str], count: int, panel: Any) -> Iterator[PaperClaim]:
    wave, chi_c = grid_wave(QUAD, **options), branch_point(solve(**options, digits=5)).chi_c
    table = as_printed(grid_table, QUAD, wave, count)
    on_cut = len(on_the_cut(table.poles).chi)
    yield PaperClaim(
        "The wave has a single cut and no pole (section 4.1)",
        f"for χ_c = {show(chi_c)}, on {wave.points:,} points, {on_cut} of {count} poles lie on the "
        f"cut with positive residues, and leave an error of {show(table.largest, 2)}",
        "all of them",
        on_cut == count,
    )
    checks = as_printed(grid_check, QUAD, as_printed(grid_samples, QUAD, wave), table.poles)
    for check in checks:
        sizes = [abs(float(rho)) for rho in check.rho]
        panel.loglog(list(map(float, check.chi)), sizes, ".-", label=f"m = {check.order}")
    panel.set(xlabel="χ", ylabel="|new density|")
    yield PaperClaim(
        "The densities of derivatives 1 to 3 show no singularity inside the cut",
        f"{listed(len(c.spikes) for c in checks)} spikes, on {listed(len(c.chi) for c in checks)} "
        "poles",
        "none",
        not any(check.spikes for check in checks),
    )
    yield PaperClaim(
        "A singularity inside the cut would show in the new density",
        "; ".join(
            f"m = {c.order} finds those of size {show(c.sensitivity, 1)} that are planted at "
            f"χ = {listed(show(chi, 2) for chi in c.trials)}"
            if c.sensitivity
            else f"m = {c.order} does not find all that are planted"
            for c in checks
        ),
        "for some m, planted branch points are all found",
        any(check.sensitivity for check in checks),
    )


def _by_ours(wave: Any, panel: Any) -> Iterator[PaperClaim]:
    search, planted = singularities(wave), singularities(wave, plant_branch=PLANTED)
    for result, style, label in ((search, "-", "the wave"), (planted, "--", "with a branch point")):
        check = result.derivative_checks[2]
        chi, roughness = (list(map(float, row)) for row in (check.chi[5:-5], check.roughness))
        panel.loglog(chi, roughness, style, label=label)
    panel.set(xlabel="χ", ylabel="relative tenth difference, m = 3")
    yield ours(
        "with more poles and high differences, the check still finds no singularity",
        verdicts(search),
        "clear for each m",
        all(check.verdict == "clear" for check in search.derivative_checks),
    )
    spikes = planted.derivative_checks[2].spikes
    yield ours(
        f"it finds a branch point of size {PLANTED[1]} that is planted at χ = {PLANTED[0]}",
        f"m = 3 has spikes at χ = {', '.join(show(chi, 2) for chi in spikes) or 'none'}",
        "one, within a tenth of that χ",
        len(spikes) == 1 and abs(spikes[0] / float(PLANTED[0]) - 1) < 0.1,
    )
    yield ours(
        "with the cut opened out, iχ_c and i are the only singularities in the ζ plane",
        f"{len(search.found)} others found; planted ones of size "
        f"{search.as_dict()['sensitivity']} were",
        "none, and the planted ones",
        not search.found and search.sensitivity is not None,
    )


def claims(run: Run) -> Iterator[PaperClaim]:
    options, count = (QUICK_WAVE, QUICK_POLES) if run.quick else (WAVE, POLES)
    figure, (densities, differences) = new_figure(2)
    yield from _by_the_paper(options, count, densities)
    yield from _by_ours(solve(**options, digits=30 if run.quick else 60), differences)
    search = singularities(solve(**options, digits=30 if run.quick else 200), engine="mpmath")
    yield ours(
        "on mpmath too, the check finds no singularity",
        f"{verdicts(search)}; the wave's source is “{search.wave_source}”",
        "clear for each m, and no pole",
        all(check.verdict == "clear" for check in search.derivative_checks) and not search.found,
    )
    run.save(
        figure,
        "subtraction",
        "Left: the size of the new densities by the paper's procedure, with a dot at each pole. "
        "Right: the roughness of the new density in our check, with and without the planted "
        "branch point.",
    )
