"""The names that files give their columns, and the role that each name stands for."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from ..errors import InputError
from ..numerics.text import shorten
from .units import split_unit

# Each role, and the other names that files give it. Names are compared as `plain` leaves them.
_SERIES = {
    "x": "kx position distance abscissa",
    "y": "ky",
    "z": "kz",
    "t": "time times solutiontime",
    "phase": "theta θ phaseangle",
    "eta": "η keta elevation surface surfaceelevation freesurface elev zeta ζ waveelevation "
    "freesurfaceelevation watersurfaceelevation seasurfaceelevation waterlevel wse",
    "slope": "deta/dx dη/dx detadx etax",
    "eta_t": "deta/dt dη/dt detadt",
    "normal_flux": "dno",
    "u": "",
    "u_conformal": "",
    "x_tilde": "xt x~ ~x xu",
    "vx": "uvel uvelocity velocityu horizontalvelocity",
    "v": "vy vvel vvelocity velocityv",
    "w": "vz wvel wvelocity velocityw verticalvelocity",
    "pressure": "p p/rho p/ρ press pres totalpressure ptot ptotal staticpressure",
    "dynamic_pressure": "pdyn pdynamic pd",
    "potential": "phi φ velocitypotential",
    "surface_potential": "phis φs phisurf phisurface phifs freesurfacepotential",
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
    "speed": "c phasespeed celerity wavecelerity phasevelocity c/c0 velocity wavespeed",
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
    "gravity": "g grav gravitationalacceleration",
    "branch": "",
    "depth": "d waterdepth meandepth stillwaterdepth",
    "kd": "",
    "height_over_depth": "h/d height/depth",
    "length_over_depth": "l/d lambda/d λ/d length/depth",
    "mean_flow_speed": "ubar ū meanfluidspeed",
    "current": "euleriancurrent uc ucur ucurr ucurrent vc vcurrent ue ce currentspeed "
    "currentvelocity",
    "mass_current": "masstransportcurrent stokescurrent cs",
    "volume_flux": "",
    "bernoulli_constant": "",
    "bed_velocity_squared": "ub2",
    "radiation_stress": "sxx",
    "energy_flux": "wavepower",
    "circulation": "",
    "total_mass": "excessmass",
    "total_momentum": "",
    "total_kinetic_energy": "",
    "total_potential_energy": "",
}
SCALARS = tuple(_SCALARS)
# Vectors, whose components are named as in "Points:0", "U_1", "Velocity[k]", "velx", "x-velocity".
_VECTORS = {
    "points point coordinates coordinate coords coord position pos": ("x", "y", "z"),
    "u velocity vel vit": ("vx", "v", "w"),
    "acceleration accel acc": ("ax", "ay", "az"),
}
# What a letter means in a header, where its case counts.
LETTERS = {"H": "height", "T": "period", "c": "speed", "C": "speed", "g": "gravity", "t": "t"}
LETTERS |= {"L": "length", "λ": "length", "d": "depth", "D": "depth", "h": "depth", "y0": "trough"}
LETTERS |= {"Q": "volume_flux", "U": "current"}
_COMPONENT = re.compile(r"(?<=[a-z])(?:[:_ ]([012])|\[([012ijk])\])(?!\w)", re.I)
# The names of numbered gauges and probes, less the number: common ones, and OpenFAST's.
_NUMBERED = {
    "eta": f"eta {_SERIES['eta']} gauge gage wavegauge wg g h probe waveprobe wp waveelev",
    "vx": "u ux vx fvelxi",
    "v": "v uy vy fvelyi",
    "w": "w uz vz fvelzi",
    "pressure": "p pressure",
    "dynamic_pressure": "pdyn fdynp",
    "u_t": "faccxi",
    "v_t": "facczi",
}
LEFT_OUT = ("_", "-", "skip", "rho")  # the words of --columns that leave a column out


def plain(name: str) -> str:
    """A name without its case, its spaces and its decoration."""
    name = unicodedata.normalize("NFKC", name).casefold().replace("\u0303", "tilde")
    return re.sub(r"""[\s_\-"'.$\\{}]""", "", name)


ROLE_OF = {
    name: role
    for stems, roles in _VECTORS.items()
    for stem in stems.split()
    for axis, role in zip("xyz", roles)
    for name in (stem + axis, f"{stem}:{axis}", axis + stem)
} | {
    plain(name): role
    for role, others in {**_SERIES, **_SCALARS}.items()
    for name in (role, *others.split())
}


class Name(NamedTuple):
    """A column's name: its role, if it has one that is known, and its unit."""

    text: str
    role: str | None = None
    unit: str = ""
    is_left_out: bool = False  # by the user
    gauge: str = ""  # which gauge or probe has the column, if the columns are of several


def _axis(component: re.Match[str]) -> str:
    return ":" + "xyzxyz"["012ijk".index((component[1] or component[2]).lower())]


def _spelled_out(name: str) -> str | None:
    """The role of words that are followed by their own symbol, as in "Wave period T"."""
    words, _, symbol = name.strip().rpartition(" ")
    role = ROLE_OF.get(plain(words))
    return role if role in (LETTERS.get(symbol), ROLE_OF.get(plain(symbol))) else None


def name_of(text: str) -> Name:
    """Read one name, such as ``Elevation [m]``."""
    text = text.strip().strip("\"'")
    if role := ROLE_OF.get(plain(text[:200])):  # as phi_s, whose s is no unit
        return Name(text, role)
    for spelling in (_COMPONENT.sub(_axis, text[:200]), text[:200]):
        bare, unit = split_unit(spelling)
        if role := ROLE_OF.get(plain(bare)) or _spelled_out(bare):
            break
    return Name(text, role, unit)


def _of_a_gauge(name: Name) -> Name:
    """The name as that of a numbered gauge, if it is one, as eta2 and Wave2Elev are."""
    parts = re.fullmatch(r"(\D+)(\d+)(\D*)", plain(split_unit(name.text[:200])[0]))
    if name.role or name.is_left_out or not parts:
        return name
    role = next((r for r, stems in _NUMBERED.items() if parts[1] + parts[3] in stems.split()), None)
    return name._replace(role=role, gauge=parts[2]) if role else name


def numbered(names: list[Name]) -> list[Name]:
    """The names of a record in time with no x, where a number or a repeat marks another gauge."""
    roles, when = [name.role for name in names if not name.gauge], {"t", "phase"}
    if "x" in roles or not when & set(roles):
        return names
    if set(roles) <= {*when, "k", None}:
        return list(map(_of_a_gauge, names))
    return [
        name._replace(gauge=str(sum(other.role == name.role for other in names[: j + 1])))
        if name.role not in (*when, *SCALARS, None) and roles.count(name.role) > 1
        else name
        for j, name in enumerate(names)
    ]


def listed(columns: str | list[str]) -> list[str]:
    """The words of --columns."""
    return re.split(r"[,;\s]+", columns.strip()) if isinstance(columns, str) else list(columns)


def chosen_name(word: str) -> Name:
    """One name of --columns."""
    name = _of_a_gauge(name_of(word))
    if name.role is None and name.text not in LEFT_OUT:
        raise InputError(
            f"--columns has the unknown name {shorten(name.text)}; "
            f"use {', '.join([*_SERIES, *SCALARS])} or _"
        )
    return name._replace(is_left_out=name.role is None)
