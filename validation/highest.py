"""Draws the highest wave at each depth beside Fenton's fit, into docs/highest.png.

It also prints the shipped table with the fit's error.
"""

from __future__ import annotations

import math
from pathlib import Path

from gmpy2 import mpq

from stokes_ref import catalogue
from stokes_ref.plotting import new_figure, save_figure
from stokes_ref.solver.finite.landmarks import limiting_wave


def fenton(depth: float) -> float:
    """H/d by Fenton's (1990) fit to Williams's tables."""
    x = 2 * math.pi / depth
    above = 0.141063 * x + 0.0095721 * x**2 + 0.0077829 * x**3
    return above / (1 + 0.0788340 * x + 0.0317567 * x**2 + 0.0093407 * x**3)


def main() -> None:
    rows = catalogue.read("limit-depth")["limits"]
    table = {float(row["depth"]): float(row["height_over_depth"]) for row in rows}
    depths = [0.05 * 200 ** (j / 400) for j in range(401)]
    curve = {depth: float(limiting_wave(mpq(depth)).height) / depth for depth in depths}
    figure, (whole, error) = new_figure(2)
    for points, style, label in ((curve, "C0-", "interpolated"), (table, "C0o", "the table")):
        lengths = [2 * math.pi / depth for depth in points]
        whole.semilogx(lengths, list(points.values()), style, ms=4, label=label)
        error.semilogx(lengths, [100 * (fenton(d) / h - 1) for d, h in points.items()], style, ms=4)
    whole.semilogx(
        [2 * math.pi / d for d in depths], list(map(fenton, depths)), "C1--", label="Fenton's fit"
    )
    whole.set(xlabel="λ/d", ylabel="H/d", title="The highest wave")
    whole.legend(loc="lower right")
    error.axhline(0, color="k", lw=1)
    error.set(xlabel="λ/d", ylabel="fit/true − 1, in percent", title="The error of the fit")
    save_figure(figure, Path(__file__).parent.parent / "docs" / "highest.png")
    for row, (depth, height) in zip(rows, table.items()):
        off = fenton(depth) / height - 1
        print(f"| {depth:g} | {row['height_over_depth']} | {row['speed']} | {off:+.3%} |")
    for pick in (min, max):
        depth = pick(curve, key=lambda d: fenton(d) / curve[d])
        print(f"{pick.__name__}: {fenton(depth) / curve[depth] - 1:+.3%} at kd = {depth:.3g}")


if __name__ == "__main__":
    main()
