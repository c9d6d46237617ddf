"""The greatest slope of almost limiting waves.

The highest wave's sides slope at 30° beside its corner, but a wave just under it is steeper there.
Dyachenko, Hur and Silantyev, *Almost extreme waves* (arXiv:2211.02875), give the limit of the
greatest slope as 30.3787…°. It is a property of the crest alone, so a bed should not change it.
"""

from __future__ import annotations

from collections.abc import Iterator

from .claims import PaperClaim, Run, mp, ours, show, solve

PUBLISHED = "30.3787"


def claims(run: Run) -> Iterator[PaperClaim]:
    deep = ("1e-4", "1e-5") if run.quick else ("1e-4", "1e-6", "1e-8", "1e-27")
    for where, depth, speeds in (("in deep water", None, deep), ("at kd = 1", 1, ("1e-4",))):
        slopes = [solve(crest_speed=q, depth=depth, digits=16).max_slope_degrees for q in speeds]
        yield ours(
            f"the greatest slope {where} tends to the published {PUBLISHED}…°",
            f"{', '.join(show(slope, 16) for slope in slopes)} at Q = {', '.join(speeds)}",
            "each begins with the published digits",
            all(0 <= slope - mp.mpf(PUBLISHED) < mp.mpf("1e-4") for slope in slopes),
        )
