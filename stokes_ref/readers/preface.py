"""The lines that open the text files of this package. They are prose, and name the exact wave."""

from __future__ import annotations

import re
from itertools import islice
from typing import Any

from ..formats.command import options_in
from ..formats.gold import FORMAT
from .header import statements_in
from .ledger import Ledger
from .names import SCALARS

LONGEST = 60  # lines of a preface
_OPENING = re.compile(
    rf"{FORMAT}, version .*?\n[^\n]*Evidence \(an estimate\):[^=]*?\.(?=[\",; \t]*(\n|$))", re.S
)
_COMMAND = r"(?:stokes-ref gold|Stokes wave from stokes_ref:) --[-\w ./+,]+"
POLE_EVIDENCE = r"\b(M|Residual|Amplitude at highest Fourier mode|Pade error) = ([-+.\deE]+)"


def take_preface(ledger: Ledger) -> dict[str, Any] | None:
    """Take the preface, and give the options that it names; None if this package wrote none."""
    head = list(islice(ledger.left(), LONGEST))
    text = "\n".join(text[:1000] for _, text in head)
    if (options := options_in(text)) is None:
        return None
    if opening := _OPENING.search(text):
        first, last = (text.count("\n", 0, place) for place in opening.span())
        for line, prose in head[first : last + 1]:
            is_added = any(found.role in SCALARS for found in statements_in(line, prose)[0])
            ledger.take(line, prose if is_added else "")
    ledger.take_matches(f"{_COMMAND}|{POLE_EVIDENCE}")
    return options
