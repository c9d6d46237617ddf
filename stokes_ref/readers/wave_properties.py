"""OpenFOAM's dictionary `waveProperties`, with the model `streamFunction`."""

from __future__ import annotations

import re

from ..errors import FormatError
from .ledger import Ledger
from .sheet import Document


def is_wave_properties(text: str) -> bool:
    """Whether the text names a wave model."""
    return re.search(r"^\s*waveModel\s+\w+\s*;", text[:100_000], re.M) is not None


def wave_properties_document(text: str, ledger: Ledger) -> Document:
    """The file's series."""
    raise FormatError("OpenFOAM's dictionary can't be read; give the surface as a table")
