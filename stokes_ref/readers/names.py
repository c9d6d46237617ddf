"""The names that files give their columns, and the units that stand beside them."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from gmpy2 import mpq

from ..errors import InputError
from ..numerics.text import scan, shorten

# Each role, and the other names that files give it. Names are compared as `plain` leaves them.
_SERIES = {
    "x": "kx xcoord xcoordinate position distance abscissa points:0",
    "y": "ky ycoord ycoordinate points:1",
    "z": "kz zcoord zcoordinate points:2",
    "t": "time",
    "phase": "theta θ phaseangle",
    "eta": "η keta elevation surface surfaceelevation freesurface elev zeta ζ waveelevation "
    "freesurfaceelevation",
    "slope": "deta/dx dη/dx detadx etax",
    "eta_t": "deta/dt dη/dt detadt",
    "u": "",
    "u_conformal": "",
    "x_tilde": "xt x~ ~x xu",
    "vx": "ux uvel velocityx horizontalvelocity vitx u:0 velx",
    "v": "vy uy vvel velocityy vity u:1 vely",
    "w": "vz uz wvel velocityz verticalvelocity vitz u:2 velz",
    "pressure": "p p/rho p/ρ press pres totalpressure ptot ptotal",
    "dynamic_pressure": "pdyn pdynamic pd",
    "potential": "phi φ velocitypotential",
    "potential_t": "dphi/dt dphidt phit",
    "stream_function": "psi ψ",
    "ax": "",
    "ay": "",
    "az": "",
    "u_t": "du/dt dudt",
    "v_t": "dv/dt dvdt dw/dt dwdt wt",
    "u_by_x": "du/dx dudx",
    "u_by_y": "du/dy dudy du/dz dudz",
    "k": "n j m mode harmonic wavenumber",
    "coefficient": "coef coeff coefficients amplitude amp a ak aj an ck",
    "eta_k": "ηk etahat etaj etan",
    "y_k": "yhat yhatk yj yn",
    "chi": "χ chik chin χk χn",
    "gamma": "γ gammak gamman gammare γk γn",
}
_SCALARS = {
    "steepness": "h/l h/lambda h/λ s hoverlambda hoverl",
    "ka": "kh/2 eps epsilon ε",
    "speed": "c phasespeed celerity c/c0 velocity wavespeed",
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
    "period": "waveperiod",
    "gravity": "g",
    "branch": "",
    "depth": "d waterdepth meandepth",
    "kd": "",
    "height_over_depth": "h/d height/depth",
    "length_over_depth": "l/d lambda/d λ/d length/depth",
    "mean_flow_speed": "",
    "current": "euleriancurrent",
    "mass_current": "masstransportcurrent stokescurrent",
    "volume_flux": "",
    "bernoulli_constant": "",
    "bed_velocity_squared": "",
    "radiation_stress": "sxx",
    "energy_flux": "wavepower",
}
SCALARS = tuple(_SCALARS)
METRES = {
    "m": mpq(1),
    "cm": mpq(1, 100),
    "mm": mpq(1, 1000),
    "km": mpq(1000),
    "ft": mpq(3048, 10000),
}
_OTHER_UNITS = {"ms": mpq(1, 1000), "kpa": mpq(1000), "hpa": mpq(100), "mbar": mpq(100)}
_UNIT = re.compile(
    r"\s*(?:[\[(]([^\[\]()]*)[\])]|(?:[_ ]|\s*/\s*| in )(m|cm|mm|km|ft|m/s|k?Pa|s|deg|rad)$)"
)


def plain(name: str) -> str:
    """A name without its case, its spaces and its decoration."""
    name = unicodedata.normalize("NFKC", name).casefold().replace("\u0303", "tilde")
    return re.sub(r"""[\s_\-"'.$\\{}]""", "", name)


ROLE_OF = {
    plain(name): role
    for role, others in {**_SERIES, **_SCALARS}.items()
    for name in (role, *others.split())
}


class Name(NamedTuple):
    """A column's name: its role, if it has one that is known, and its unit."""

    text: str
    role: str | None
    unit: str = ""

    @property
    def metres(self) -> mpq | None:
        """The length in the unit, in metres: that of cm for both cm and cm/s."""
        return METRES.get(re.sub(r"/s(\^?2|²)?$", "", self.unit))

    @property
    def factor(self) -> mpq:
        """A time's unit in seconds, or a pressure's in pascals; else 1."""
        return _OTHER_UNITS.get(self.unit, mpq(1))


def name_of(text: str) -> Name:
    """Read one name, such as ``Elevation [m]``."""
    text = text.strip().strip("\"'")
    unit = _UNIT.search(text)
    role = ROLE_OF.get(plain(_UNIT.sub("", text)))
    return Name(text, role, (unit.group(1) or unit.group(2) or "").strip().lower() if unit else "")


def ways_to_split(line: str) -> list[list[str]]:
    """A line of names or units, cut in each of the ways that files use."""
    line = line[:4000].rstrip()
    bare = re.sub(r"^[#%!/ ]*(?:(?:columns?|variables|units)\s*[:=] *)?", "", line, flags=re.I)
    bare = re.sub(r'^"[#%!]+\s*', '"', bare)
    ways = [re.split(r"(?:^|\s)\d+[.:)]\s*", bare)[1:]]
    ways += [re.split(mark, bare.rstrip(",;|\t ")) for mark in (";", ",", r"\|", "\t")]
    ways.append(re.split(r"\s{2,}", bare.strip()))
    ways.append(re.findall(r'"[^"]*"|[^\s\[(]+(?:\s*[\[(][^\[\]()]*[\])])?', bare))
    return [*ways, bare.split()]


def names_in(line: str, width: int | None = None) -> list[Name] | None:
    """The names of the columns, if the line has them: two must be known, or half, and differ."""
    if re.search(r"=\s*[+-]?\.?\d|\d\.\d+\S*[\s,;]+[+-]?\d+\.\d", line[:4000]):
        return None
    best, most = None, 0
    for parts in ways_to_split(line):
        if len(parts) != (width or len(parts)) or (width is None and len(parts) < 2):
            continue
        names = [name_of(part) for part in parts]
        roles = [name.role for name in names if name.role]
        is_title = len(roles) > 1 == len(set(roles)) and not re.search(r"[,;\t|]", line)
        if (
            len(set(roles)) > most
            and len(roles) >= min(2, len(names) / 2)
            and not is_title
            and not any(scan(p.strip()[:100]) for p in parts)
        ):
            best, most = names, len(set(roles))
    return best


def with_units(names: list[Name], line: str) -> list[Name] | None:
    """The names with the units of a row of units; None if the line is not one."""
    known = {*METRES, *_OTHER_UNITS, "", "-", "s", "sec", "pa", "deg", "°", "rad", "1"}
    for parts in ways_to_split(line):
        units = [part.strip().strip("\"'[]()").lower() for part in parts]
        if len(units) == len(names) and all(unit.partition("/")[0] in known for unit in units):
            return [name._replace(unit=name.unit or unit) for name, unit in zip(names, units)]
    return None


def listed(columns: str | list[str]) -> list[str]:
    """The words of --columns."""
    return re.split(r"[,;\s]+", columns.strip()) if isinstance(columns, str) else list(columns)


def chosen_names(columns: str | list[str], width: int) -> list[Name]:
    """The names that --columns gives; "-" or "_" leaves a column out."""
    names = [name_of(part) for part in listed(columns)]
    for name in names:
        if name.role is None and name.text not in ("-", "_", "skip", "rho"):
            raise InputError(
                f"--columns has the unknown name {shorten(name.text)}; "
                f"use {', '.join([*_SERIES, *SCALARS])} or _"
            )
    if len(names) != width:
        raise InputError(
            f"--columns has {len(names)} names for {width} columns; name each, _ to skip"
        )
    return names
