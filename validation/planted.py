"""Planted poles against the cut (section 4.1)."""

from __future__ import annotations

from collections.abc import Iterator

from stokes_ref import agh, follow_poles
from stokes_ref.plotting import new_figure

from .claims import Claim, Run, mp, show, solve


def claims(run: Run) -> Iterator[Claim]:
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
    panel.legend()
    run.save(figure, "planted")
    miss = max(min(abs(pole - p) for p in still) for pole in planted)
    yield Claim(
        "As N grows, planted poles stand still and the poles of the cut move",
        "yes",
        f"{len(still)} stand still, within {show(miss, 2)} of the 2 planted; {len(moving)} move",
        len(still) == 2 and miss < 1e-10,
    )
    rounded = [mp.mpc(show(f.real, 20), show(f.imag, 20)) for f in own]
    fit = agh(zeta, rounded, digits=20, poles=24)
    sizes = [abs(fit.residues[n]) for n in fit.spurious]
    yield Claim(
        "Poles beyond the data's digits are spurious, with residues at the level of its rounding",
        "yes",
        f"{len(sizes)} of 24 on 20-digit data, with residues up to "
        f"{show(max(sizes, default=0), 2)}",
        bool(sizes) and max(sizes) < 1e-17,
    )
