"""Units that a file states: in the names of its columns, and beside its header's numbers."""

from __future__ import annotations

import random

from .draws import UNIT_OF_GRAVITY, Data

METRES = {"mm": 0.001, "cm": 0.01, "ft": 0.3048}
_PER = {"speed": "/s", "current": "/s", "gravity": "/s^2", "height": "", "length": "", "depth": ""}


def _convert(data: Data, name: str, unit: float) -> None:
    data.columns[name] = [float(f"{value / unit:.15g}") for value in data.columns[name]]
    if name in data.scales:
        data.scales[name] = [scale / unit for scale in data.scales[name]]


def with_units(rng: random.Random, data: Data, is_headed: bool) -> tuple[str, dict[str, str]]:
    """The wave's unit of length and each column's unit, if they are stated. It converts the data.

    Options have no unit. So the elevation alone gets another only where they stay in metres,
    beside x, or where the header states everything with its unit.
    """
    own = UNIT_OF_GRAVITY.get(data.wave.get("gravity", ""), "")
    if not own or rng.random() < 0.6 or ("p" in data.columns and own != "m"):
        return "", {}
    units = dict.fromkeys(("x", "y", "z", "eta", "eta_k"), own) | dict.fromkeys("uvw", f"{own}/s")
    units |= {"u": own} if data.kind == "conformal" else {}
    units["t"] = rng.choice(["s", "ms"])
    if "t" in data.columns and units["t"] == "ms":
        _convert(data, "t", 0.001)
    is_free = "x" in data.columns or (is_headed and not data.conventions)
    if own == "m" and "eta" in data.columns and is_free and rng.random() < 0.7:
        units["eta"] = rng.choice(list(METRES))
        _convert(data, "eta", METRES[units["eta"]])
    return own, units


def stated_in(unit: str, numbers: dict[str, str]) -> dict[str, str]:
    """The numbers, each with its unit if there is a unit of length."""
    return {n: f"{v} {unit}{_PER[n]}" if unit and n in _PER else v for n, v in numbers.items()}
