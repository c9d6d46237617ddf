"""What a file's header says: the names of its columns, and its claims about the wave."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from gmpy2 import mpq

from ..errors import FormatError, InputError
from ..numerics.text import Written, scan, shorten

# Each role, and the other names that files give it. Names are compared as `_plain` leaves them.
_ROLES = {
    "x": "kx xcoord xcoordinate position distance abscissa",
    "y": "z ky kz ycoord ycoordinate",
    "eta": "η keta elevation surface surfaceelevation freesurface elev zeta ζ",
    "slope": "deta/dx dη/dx",
    "u": "",
    "u_conformal": "",
    "x_tilde": "xt x~ ~x xu",
    "vx": "ux uvel velocityx horizontalvelocity",
    "v": "w vy uy vz uz vvel wvel velocityy verticalvelocity",
    "pressure": "p p/rho p/ρ",
    "potential": "phi φ",
    "stream_function": "psi ψ",
    "ax": "",
    "ay": "az",
    "k": "n j m mode harmonic wavenumber",
    "coefficient": "coef coeff coefficients amplitude amp a ak aj an ck",
    "eta_k": "ηk etahat etaj etan",
    "y_k": "yhat yhatk yj yn",
    "chi": "χ chik chin χk χn",
    "gamma": "γ gammak gamman gammare γk γn",
    "steepness": "h/l h/lambda h/λ s hoverlambda hoverl",
    "ka": "kh/2 eps epsilon ε",
    "speed": "c phasespeed celerity c/c0 velocity",
    "speed_squared": "c2 c^2 c**2 csquared",
    "crest": "crestheight crestelevation etamax",
    "trough": "y0 troughelevation etamin",
    "crest_speed": "q",
    "kinetic_energy": "kinetic ke ek ekin",
    "potential_energy": "pe ep epot",
    "energy": "e totalenergy",
    "momentum": "impulse",
    "max_slope_degrees": "maxslope",
    "height": "h waveheight",
    "length": "wavelength lambda λ l",
    "period": "t",
    "gravity": "g",
    "branch": "",
    "depth": "",
    "mean_flow_speed": "",
    "current": "",
    "mass_current": "",
    "volume_flux": "",
    "bernoulli_constant": "",
    "bed_velocity_squared": "",
    "radiation_stress": "",
    "energy_flux": "",
}
SCALARS = tuple(_ROLES)[tuple(_ROLES).index("steepness") :]
_IN_METRES = {
    "m": mpq(1),
    "cm": mpq(1, 100),
    "mm": mpq(1, 1000),
    "km": mpq(1000),
    "ft": mpq(3048, 10000),
}
_UNIT = re.compile(r"\s*(?:[\[(]([^\[\]()]*)[\])]|(?:[_ ]|\s*/\s*| in )(m|cm|mm|km|ft|m/s|Pa)$)")
_CLAIM = re.compile(
    r"""([^\s=:,;"'#%!]{1,40})["']?\s*[=:]\s*["']?([+\-\u2212]?\.?\d(?:[^\s,;"'\])]|,(?=\d))*)"""
)
_NOT_CLAIMS = {"s", "e", "q", "velocity"}  # too short to trust outside a row of names


def _plain(name: str) -> str:
    name = unicodedata.normalize("NFKC", name).casefold().replace("\u0303", "tilde")
    return re.sub(r"""[\s_\-"'.$\\{}]""", "", name)


_ROLE_OF = {
    _plain(name): role for role, others in _ROLES.items() for name in (role, *others.split())
}


class Name(NamedTuple):
    """A column's name: its role, if it has one that is known, and its unit."""

    text: str
    role: str | None
    unit: str = ""

    @property
    def metres(self) -> mpq | None:
        """The unit in metres, if it is a length."""
        return _IN_METRES.get(self.unit)


def name_of(text: str) -> Name:
    """Read one name, such as ``Elevation [m]``."""
    text = text.strip().strip("\"'")
    unit = _UNIT.search(text)
    role = _ROLE_OF.get(_plain(_UNIT.sub("", text)))
    return Name(text, role, (unit.group(1) or unit.group(2) or "").strip().lower() if unit else "")


def _ways_to_split(line: str) -> list[list[str]]:
    bare = re.sub(r"^[#%!/\s]*(?:columns?\s*[:=])?", "", line[:4000].strip(), flags=re.I)
    bare = re.sub(r'^"[#%!]+\s*', '"', bare)
    ways = [re.split(r"(?:^|\s)\d+[.:)]\s*", bare)[1:]]
    ways += [
        re.split(pattern, bare.rstrip(",;|\t ")) for pattern in (";", ",", r"\|", "\t", r"\s{2,}")
    ]
    ways.append(re.findall(r'"[^"]*"|[^\s\[(]+(?:\s*[\[(][^\[\]()]*[\])])?', bare))
    return ways


def names_in(line: str, width: int | None = None) -> list[Name] | None:
    """The names of the columns, if the line has them: at least half of them must be known."""
    if re.search(r"=\s*[+-]?\.?\d", line):
        return None
    best, most = None, 0
    for parts in _ways_to_split(line):
        if len(parts) != (width or len(parts)) or (width is None and len(parts) < 2):
            continue
        names = [name_of(part) for part in parts]
        known = sum(name.role is not None for name in names)
        if (
            known > most
            and known >= min(2, len(names) / 2)
            and not any(scan(p.strip()[:100]) for p in parts)
        ):
            best, most = names, known
    return best


def chosen_names(columns: str | list[str], width: int) -> list[Name]:
    """The names that --columns gives; "-" or "_" leaves a column out."""
    parts = re.split(r"[,;\s]+", columns.strip()) if isinstance(columns, str) else columns
    names = [name_of(part) for part in parts]
    for name in names:
        if name.role is None and name.text not in ("-", "_", "skip", "rho"):
            raise InputError(
                f"--columns has the unknown name {shorten(name.text)}; use {', '.join(_ROLES)} or _"
            )
    if len(names) != width:
        raise InputError(
            f"--columns has {len(names)} names for {width} columns; name each, _ to skip"
        )
    return names


class Claim(NamedTuple):
    """A number that the header states, such as ``c = 1.051``."""

    line: int
    text: str
    number: Written


def claims_in(preamble: list[tuple[int, str]]) -> dict[str, Claim]:
    """The header's ``name = number`` pairs, by role. The first of each counts."""
    claims: dict[str, Claim] = {}
    for line, text in preamble:
        text = re.sub(r"(?i)\b(crest|kinetic|potential|total) (speed|energy)", r"\1_\2", text)
        for key, value in _CLAIM.findall(re.sub(r"\s*[\[(][a-zA-Z/^2 ]{1,8}[\])]", "", text)):
            key = key.lstrip("([")
            role = None if _plain(key) in _NOT_CLAIMS else _ROLE_OF.get(_plain(key))
            value = re.sub(r"(?:m|m/s|m/s\^?2|s|\.)$", "", value) if "x" not in value else value
            try:
                number = scan(value if "." in value else value.replace(",", ".", 1))
            except InputError as error:
                raise FormatError(f"line {line}: {error}") from None
            if role in SCALARS and number is not None:
                claims.setdefault(role, Claim(line, value, number))
    if "height" not in claims and re.search(r"\bL\s*=", " ".join(text for _, text in preamble)):
        claims.pop("length", None)  # a lone L is the authors' map parameter
    return claims
