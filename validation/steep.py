"""The mpmath engine on steep waves.

These are the paper's other two waves, and one between them and the lower ones. The uniform grid
would be too large, so Newton-CG runs on the slit map. It starts from nothing on mpmath, as above.
"""

from __future__ import annotations

from collections.abc import Iterator

from .claims import STEEPEST, PaperClaim, Run
from .engines import from_nothing


def claims(run: Run) -> Iterator[PaperClaim]:
    yield from from_nothing(20 if run.quick else 60, minutes=10, steepness="0.1372")
    if not run.quick:
        yield from from_nothing(200, speed="1.0929")
        yield from from_nothing(200, **STEEPEST)
