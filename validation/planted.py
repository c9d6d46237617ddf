"""Planted poles against the cut (section 4.1).

The wave c = 1.051 is sampled at 300 even steps of u. The fits are by `stokes_ref.agh`, the default
engine's copy of appendix B, with its iterations.
"""

from __future__ import annotations

from collections.abc import Iterator

from stokes_ref import agh, branch_point, follow_poles
from stokes_ref.plotting import new_figure

from .claims import ABOUT, PaperClaim, Run, mp, show, solve


def claims(run: Run) -> Iterator[PaperClaim]:
    wave, planted = solve(speed="1.051", digits=60), [mp.mpc("0.4", "0.5"), mp.mpc("-0.7", "0.2")]
    u = [mp.pi * (j - 149.5) / 150 for j in range(300)]
    zeta = [mp.tan(w / 2) for w in u]
    own = [mp.mpc(z) - w - mp.mpc(0, wave.trough) for w, z in zip(u, wave.z(u))]
    values = [f + sum(mp.mpf("1e-6") / (z - pole) for pole in planted) for z, f in zip(zeta, own)]
    fits = [agh(zeta, values, digits=60, poles=n) for n in (20, 30)]
    still, moving = follow_poles(*fits)
    figure, (panel,) = new_figure()
    for fit, marker in zip(fits, "o+"):
        panel.plot(
            [float(p.real) for p in fit.poles],
            [float(p.imag) for p in fit.poles],
            marker,
            mfc="none",
            label=f"N = {len(fit.poles)}",
        )
    panel.set(xlabel="Re ζ", ylabel="Im ζ")
    run.save(
        figure,
        "planted",
        "The two fits of the first row. Both have a pole at each planted place, 0.4 + 0.5i and "
        "−0.7 + 0.2i; their other poles differ, and mark the cut.",
    )
    miss = max(min(abs(pole - p) for p in still) for pole in planted)
    yield PaperClaim(
        "As N grows, planted poles stand still and the poles of the cut move",
        f"{len(still)} stand still, within {show(miss, 2)} of the 2 planted; {len(moving)} move",
        "just those 2, each nearer to its place than its residue of 1e-6",
        len(still) == 2 and miss < 1e-6,
    )
    turned = agh(zeta, [f * mp.expj(1) for f in own], digits=60, poles=30)  # no symmetry to use
    off, chi = max(abs(p.real) for p in turned.poles), sorted(p.imag for p in turned.poles)
    yield PaperClaim(
        "Free to lie anywhere, all the poles lie on the imaginary axis between iχ_c and i",
        f"30 poles lie within {show(off, 2)} of it, from χ = {show(chi[0], 5)} to "
        f"{show(chi[-1], 5)}",
        "1e-10, and between the ends",
        off < 1e-10 and branch_point(wave.at_digits(9)).chi_c < chi[0] and chi[-1] < 1,
    )
    rounded = [mp.mpc(show(f.real, 20), show(f.imag, 20)) for f in own]
    fit = agh(zeta, rounded, digits=20, poles=24)
    sizes = [abs(fit.residues[n]) for n in fit.spurious]
    yield PaperClaim(
        "Poles beyond the data's digits are spurious, with residues at the level of its rounding",
        f"{len(sizes)} of 24 on 20-digit data, with residues up to "
        f"{show(max(sizes, default=0), 2)}",
        f"{ABOUT} × 1e-20",
        bool(sizes) and max(sizes) < ABOUT * 1e-20,
    )
