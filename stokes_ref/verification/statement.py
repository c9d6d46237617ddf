"""What is stated of a file's wave and of its numbers' meaning, and the wave that this names."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from typing import Any

from gmpy2 import mpq

from ..errors import InputError, option
from ..formats.command import CURRENTS, SELECTORS
from ..numerics.precision import AMPLE_BITS, bits_for, pi, precision
from ..numerics.text import exact_parameter, parse, significant
from ..readers.header import Claim, by_role
from ..readers.sheet import Document
from ..wave.existence import select
from ..wave.selection import STANDARD_GRAVITY, Selection, exact_depth
from ..wave.units import WATER_KINDS, Units
from ..wave.wave import Wave
from .request import Conventions, Request

SPARE_PLACES = 20  # of an irrational number that chooses a wave, beyond the wave's digits
CONVENTION_NAMES = tuple(field.name for field in fields(Conventions))


@dataclass(frozen=True)
class Statement:
    """A wave and the conventions. With no length or period, the wavelength is 2π.

    Attributes:
        numbers: By their names in a header, and in the file's units. The conventions are here too.
        options: A wave as `solve` takes it. It goes before the numbers, which may add its water.
        scaled_by: The length that the file's format makes 1, with g: "wavenumber" or "depth".
        metres: The file's unit of length, if it names one.
    """

    numbers: dict[str, Any]
    options: dict[str, Any]
    scaled_by: str | None = None
    metres: mpq | None = None

    def changed(self, changes: dict[str, Any]) -> Statement:
        """The statement with other numbers. One that is set to None is taken out."""
        numbers = {**self.numbers, **changes}
        return replace(self, numbers={n: v for n, v in numbers.items() if v is not None})

    @property
    def conventions(self) -> Conventions:
        """What the file's numbers mean."""
        return Conventions(**{n: self.numbers[n] for n in CONVENTION_NAMES if n in self.numbers})

    @property
    def is_solitary(self) -> bool:
        """Whether the wave is. Where the numbers choose it, "solitary" is one of them."""
        return "solitary" in (self.options or self.numbers)

    @property
    def gravity(self) -> Any:
        """Unless it is stated, g is 1 beside a wavelength of 2π, and else the standard one."""
        is_sized = {"length", "period", "solitary"} & {*self.numbers, *self.options}
        return self.numbers.get("gravity", STANDARD_GRAVITY / (self.metres or 1) if is_sized else 1)

    def value(self, name: str) -> Any:
        """A number or a convention, with its default. The depth of deep water is None."""
        usual = {"gravity": self.gravity, "depth": None, **vars(Conventions())}
        return self.numbers.get(name, usual.get(name, 0))

    def sizes(self) -> dict[str, Any]:
        """The numbers, with a length, a depth and a height for ratios. At the working precision."""
        n = dict(self.numbers)
        if min(n.get("kd", 1), n.get("length_over_depth", 1)) <= 0:
            raise InputError("kd and λ/d must be positive; mend the file")
        if "depth" in n and "length_over_depth" in n:
            n["length"] = n["depth"] * n["length_over_depth"]
        length = n.get("length", 2 * pi())
        if "depth" not in n and {"kd", "length_over_depth"} & set(n):
            n["depth"] = length / (n.get("length_over_depth") or 2 * pi() / n["kd"])
        if "height_over_depth" in n:
            n["height"] = n["height_over_depth"] * n["depth"]
        return n

    def selection(self, digits: int) -> Selection:
        """The wave. Raises InputError if there is none."""

        def decimal(value: Any) -> Any:
            is_exact = isinstance(value, (int, str, mpq))
            return value if is_exact else parse(significant(value, digits + SPARE_PLACES))

        with precision(bits_for(digits + SPARE_PLACES) + AMPLE_BITS):
            n, given = self.sizes(), self.options
            wave = {} if given else {k: n[k] for k in (*SELECTORS, "branch", "solitary") if k in n}
            water = {k: n[k] for k in ("depth", *CURRENTS) if k in n}
            if "height" in wave and not {"length", "period", "solitary"} & set(n):
                wave = {"ka": wave["height"] / 2}
            if given and self.scaled_by:  # the file's numbers are in other units than the options
                water = {}
            elif "height" in (given or wave):
                size = {k: v for k, v in n.items() if k in ("length", "period") and not given}
                wave |= {**size, "gravity": mpq(self.gravity)}
            elif (units := Units(n.get("length"), self.gravity)) != Units():
                water = {k: v / units.of(WATER_KINDS[k]) for k, v in water.items()}
            if set(given) & set(CURRENTS):
                water = {k: v for k, v in water.items() if k not in CURRENTS}
            return select(**{k: decimal(v) for k, v in {**wave, **water}.items()} | given)

    def units(self, wave: Wave) -> Units:
        """The file's units, once the wave is solved."""
        if self.scaled_by:
            return units_scaled_by(wave, self.scaled_by)
        if wave.selection.name == "height":
            return wave.units
        with wave.state.working():
            length = self.sizes().get("length")
        return Units(length and mpq(length), mpq(self.gravity))


def units_scaled_by(wave: Wave, length: str) -> Units:
    """The units in which g is 1, and so is the "wavenumber" or the "depth"."""
    if length == "wavenumber":
        return Units()
    if wave.selection.depth is None:
        raise InputError("this file is scaled by the depth; give `depth` too")
    with wave.state.working():
        return Units(mpq(wave.values["length"] / wave.values["depth"]))


def firm_claims(document: Document) -> dict[str, Claim]:
    """The header's numbers that can mean only one thing, by their roles."""
    return by_role([claim for claim in document.claims if claim.firm])


def stated_by(document: Document, request: Request) -> Statement:
    """What the options and the file's format state. The header's conventions fill the gaps."""
    claims, given = firm_claims(document), request.of_the_wave()
    roles = {"time": "t", "level": "level", "density": "density"}
    numbers = {name: claims[role].number.value for name, role in roles.items() if role in claims}
    if numbers.get("density", 1) <= 0:
        del numbers["density"]
    numbers |= document.conventions
    if document.is_from_bed and (depth := exact_depth(given.get("depth"))):
        numbers.setdefault("level", depth)
    numbers |= request.conventions()
    for name, value in () if request.selector else given.items():
        value = 1 if name == "solitary" else value
        read = exact_depth(value) if name == "depth" else exact_parameter(value, option(name))
        numbers |= {} if read is None else {name: read}
    numbers |= {"gravity": mpq(1)} if document.scaled_by else {}
    numbers |= {"depth": mpq(1)} if document.scaled_by == "depth" else {}
    options = given if request.selector else document.options or {}
    if "solitary" in given and "solitary" not in options:  # the file names a periodic wave
        options = {}
    return Statement(numbers, options, document.scaled_by, document.metres)
