"""The derivative-subtraction experiment (section 5.4)."""

from __future__ import annotations

from collections.abc import Iterator

from stokes_ref import branch_point, singularities
from stokes_ref.plotting import new_figure

from .claims import Claim, Run, show, solve


def claims(run: Run) -> Iterator[Claim]:
    wave = solve(crest_speed="0.27", digits=60 if run.quick else 200)
    search = singularities(wave)
    spikes = sum(len(check.spikes) for check in search.derivative_checks)
    yield Claim(
        "With χ_c near 0.01, the densities of derivatives 1 to 3 show no singularity inside the "
        "cut",
        "none, at about 200 digits",
        f"{spikes} spikes at {wave.digits} digits, with χ_c = "
        f"{show(branch_point(wave.at_digits(5)).chi_c)}",
        spikes == 0,
    )
    yield Claim(
        "iχ_c and i are the only singularities in the ζ plane",
        "suggested",
        f"{len(search.found)} others found with the cut opened; trial singularities of size "
        f"{show(search.sensitivity, 1)} were found",
        not search.found,
    )
    wave = wave.at_digits(60 if run.quick else 100)
    planted = singularities(
        wave, plant_branch=("0.1", "1e-5"), plant_pole=("0" if run.quick else "0.3", "2", "1e-12")
    )
    places = {place.kind: place for place in planted.found}
    third = planted.derivative_checks[2]
    yield Claim(
        "A singularity inside the cut would show in the new density",
        "argued",
        f"a branch point of size 1e-5 at χ = 0.1, at {wave.digits} digits: spikes at "
        f"{[show(s, 2) for s in third.spikes]} for m = 3; "
        f"with the cut opened, {[tuple(p.as_dict().values())[:3] for p in planted.found]}, the "
        f"pole being of residue 1e-12",
        any(abs(s - 0.1) < 0.02 for s in third.spikes)
        and set(places) == {"pole", "branch point"}
        and abs(places["branch point"].imag - 0.1) < 0.002,
    )
    figure, (densities, differences) = new_figure(2)
    for check in search.derivative_checks:
        densities.loglog(
            list(map(float, check.chi)),
            [abs(float(r)) for r in check.rho],
            label=f"m = {check.derivative}",
        )
    for check, label in (
        (search.derivative_checks[2], "the wave"),
        (third, "with a branch point planted"),
    ):
        differences.loglog(
            list(map(float, check.chi[5:-5])), [float(r) for r in check.roughness], label=label
        )
    densities.set(xlabel="χ", ylabel="|new density| (1 − χ)^m")
    differences.set(xlabel="χ", ylabel="relative tenth difference, m = 3")
    densities.legend()
    differences.legend()
    run.save(figure, "subtraction")
