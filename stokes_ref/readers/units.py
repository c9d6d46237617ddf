"""The units that stand beside a name or a number."""

from __future__ import annotations

import re
from typing import NamedTuple

from gmpy2 import mpq


def _spelled(sizes: dict[str, str]) -> dict[str, mpq]:
    return {name: mpq(size) for names, size in sizes.items() for name in names.split()}


_METRES = _spelled(
    {
        "m meter meters metre metres": "1",
        "cm centimeter centimeters centimetre centimetres": "1/100",
        "mm millimeter millimeters millimetre millimetres": "1/1000",
        "km kilometer kilometers kilometre kilometres": "1000",
        "ft foot feet": "3048/10000",
        "inch inches": "254/10000",
    }
)
_SECONDS = _spelled(
    {
        "s sec secs second seconds": "1",
        "ms msec millisecond milliseconds": "1/1000",
        "min minute minutes": "60",
        "hr hour hours": "3600",
    }
)
_PASCALS = _spelled({"pa pascal n/m2 n/m^2": "1", "hpa mbar": "100", "kpa": "1000", "bar": "1e5"})
DEGREES, RADIANS = ("deg", "degree", "degrees", "°"), ("rad", "radian", "radians")
TURNS = ("turn", "turns", "cycle", "cycles")
_AS_THEY_ARE = ("", "-", "1", "1/s", "s-1", "s^-1", "kg/m3", "kg/m^3", "kg/m³", "kg m-3")
_POWER = r"(?:\^|\*\*)?"
_COMPOUND = re.compile(
    rf"([a-z]+)(?:{_POWER}([23]))?"
    rf"(?:\s*/\s*([a-z]+)(?:{_POWER}([23]))?|[ .*·]([a-z]+){_POWER}-([123]))?"
)
_SUFFIX = re.compile(
    r"\s*(?:[\[(]([^\[\]()]*)[\])]|(?:[_ ]|\s*/\s*| in )([cmk]?m|ft|m/s|k?Pa|m?s|deg|rad)$)"
)


class Unit(NamedTuple):
    """A unit: `factor` times a length to a `power`, in seconds. `metres` is None if none is named.

    A pascal counts as m²/s², which it is once it is divided by a density in kg/m³.
    """

    metres: mpq | None = None
    power: int = 0
    factor: mpq = mpq(1)

    def size_in(self, metres: mpq) -> mpq:
        """The unit's size, if lengths are in units of so many metres and times in seconds."""
        return self.factor * ((self.metres or 1) / metres) ** self.power


def unit_of(text: str) -> Unit | None:
    """The unit that the text names, such as "cm/s" or "m s-2"; None if it is not known."""
    text = text.strip().lower().partition(" since ")[0]  # NetCDF's times name their origin
    if text in (*_AS_THEY_ARE, *DEGREES, *RADIANS, *TURNS):
        return Unit()
    if text in _SECONDS:
        return Unit(factor=_SECONDS[text])
    if text in _PASCALS:
        return Unit(power=2, factor=_PASCALS[text])
    match = _COMPOUND.fullmatch(text.translate(str.maketrans("⁻¹²³", "-123")))
    if not match or match[1] not in _METRES:
        return None
    if (time := match[3] or match[5] or "s") not in _SECONDS:
        return None
    per_time = _SECONDS[time] ** -int(match[4] or match[6] or 1)
    return Unit(_METRES[match[1]], int(match[2] or 1), per_time)


def split_unit(text: str) -> tuple[str, str]:
    """A name and its unit, from ``Elevation [m]``, ``eta_mm`` or ``x / cm``."""
    text = re.sub(r"_(m_s|mps|m_per_s)$", "_m/s", text)
    match = _SUFFIX.search(text)
    unit = (match[1] or match[2] or "").strip().lower() if match else ""
    return _SUFFIX.sub("", text), unit
