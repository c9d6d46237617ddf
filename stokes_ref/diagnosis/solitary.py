"""The profiles of first order that are often taken for the solitary wave."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import gmpy2

from ..numerics.precision import log10
from ..readers.sheet import Sheet
from ..verification.judgement import Judgement
from ..verification.report import Cause


def sech_squared(judged: Judgement, rows: Sheet) -> Iterator[Cause]:
    """The elevation against each usual formula, at each usual speed."""
    if "eta" not in rows.values:
        return
    comparison, written = judged.found.comparison(), judged.scores[judged.worst].written
    with comparison.working(rows):
        view = comparison.viewer()
        H, d, unit = view.shape.height, -view.shape.bed, view.unit("speed")
        forms = {
            "Boussinesq's H sech²(√(3H/4d³) x)": d,
            "Rayleigh's H sech²(√(3H/4d²(d+H)) x)": d + H,
        }
        speeds = gmpy2.sqrt(d + H) * unit, (d + H / 2) / gmpy2.sqrt(d) * unit, view.speed
        causes = []
        for (name, depth), view.speed in product(forms.items(), speeds):
            rate = gmpy2.sqrt(3 * H / depth) / (2 * d)
            shares = ((eta - view.level) / view.size("length") for eta in rows.values["eta"])
            error = max(
                abs(s - gmpy2.sech(rate * x) ** 2) for s, x in zip(shares, view.angles(rows))
            )
            text = f"low-order theory: the elevation is {name}. Against that formula"
            causes.append(Cause("low-order", text, min(-log10(error), written)))
    yield max(causes, key=lambda cause: cause.digits)
