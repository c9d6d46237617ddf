"""What kind of data a set of columns makes, and what each column then means."""

from __future__ import annotations

from ..errors import FormatError, InputError
from .column import Column
from .names import SCALARS
from .sheet import ACROSS, SCORED, Kind
from .unnamed import SAMPLE, ambiguous, follows

ALONG_CRESTS = ACROSS["x"]  # a coordinate on which the wave does not depend
# The mean of y over u is −Σ j y_j²/2, which is as large as mode 2. The mean of η over x is zero.
LEAST_MEAN_IN_U = 1000  # mode 2 over mode 0, at most
_MOTION = {*SCORED["flow"], "vx", "w", "az", "dynamic_pressure", "surface_potential"}
_MOTION -= {*SCORED["profile"]}
_AS_SCALARS = {"coefficient": "ka", "potential": "potential_energy", "t": "period", "u": "current"}
Roles = dict[str, str]  # for each role that a name gave, its role in the sheet; "" for none


def _is_zero(columns: dict[str, Column], role: str) -> bool:
    return role not in columns or not any(columns[role].values)


def _varies(columns: dict[str, Column], role: str) -> bool:
    if role not in columns:
        return False
    first = columns[role].values[0]
    return any(value != first for value in columns[role].values)


def _is_y_up(columns: dict[str, Column]) -> bool:
    """Whether y is vertical though there is a z: nothing happens along z, and y is not zero."""
    if _varies(columns, "z") or not _is_zero(columns, "w") or _is_zero(columns, "y"):
        return False
    return not columns["z"].values[0] or _varies(columns, "v" if set(columns) & _MOTION else "y")


def _is_y_along_crests(columns: dict[str, Column]) -> bool:
    """Whether y is no height though there is no z, as in a map of the surface."""
    is_w_up = not _is_zero(columns, "w") and ("v" in columns or _is_zero(columns, "y"))
    return "surface_potential" in columns or ("y" in columns and is_w_up)


def _axes(columns: dict[str, Column], z_is_up: bool, is_stated: bool) -> Roles:
    """The roles of y and z, and of the components along them.

    A lone v or w is the vertical one, unless the options say which axis is.
    """
    roles = {"z": "y", "y": ALONG_CRESTS} if z_is_up else {"z": ALONG_CRESTS}
    if is_stated or {"v", "w"} <= set(columns):
        roles.update({"w": "v", "v": "across"} if z_is_up else {"w": "across"})
    if is_stated or {"ay", "az"} <= set(columns):
        roles["ay" if z_is_up else "az"] = ACROSS["ax"]
    return {"w": "v", "az": "ay", "vx": "u", **roles}


def _flow(columns: dict[str, Column], up: str | None) -> Roles:
    has = set(columns)
    if up:
        on_surface, z_is_up = up not in has, up == "z"
    else:
        on_surface = "eta" in has and "z" not in has and _is_y_along_crests(columns)
        z_is_up = on_surface or ("z" in has and not _is_y_up(columns))
    roles = _axes(columns, z_is_up, bool(up))
    roles["dynamic_pressure"] = "" if "pressure" in has else "pressure"
    return roles | ({"surface_potential": "potential"} if on_surface else {})


def _surface(columns: dict[str, Column], up: str | None) -> Roles:
    """The elevation is eta, or else the vertical coordinate, or else a "height"."""
    if "eta" in columns:
        return {"z" if up == "y" else "y": ALONG_CRESTS}
    if "z" in columns and (up == "z" if up else not _is_y_up(columns)):
        return {"z": "eta", "y": ALONG_CRESTS}
    return {"y": "eta", "z": ALONG_CRESTS} if "y" in columns else {"height": "eta"}


def missing_vertical(columns: dict[str, Column], up: str | None) -> str:
    """The name of the height that a flow's rows lack. Raises InputError if they lack none."""
    has = set(columns)
    if up is None and has & {"y", "z"}:
        up = "z" if "z" in has or _is_y_along_crests(columns) else "y"
    elif up is None:
        up = "y" if _is_zero(columns, "w") and not _is_zero(columns, "v") else "z"
    if up in has or not has & _MOTION - {"surface_potential"}:
        raise InputError(
            "`at_y` is for a flow whose rows have no height, and these have one; leave it out"
        )
    return up


def _is_conformal(columns: dict[str, Column]) -> bool:
    """Whether u is the conformal coordinate, and not a velocity."""
    has = set(columns)
    if "u_conformal" in has or {"u", "x_tilde"} <= has:
        return True
    if "u" not in has or has & {"z", "t", "phase", *_MOTION} - {"u"}:
        return False
    if "x" in has:
        return follows(columns["u"].thinned(SAMPLE), columns["x"].thinned(SAMPLE))
    return next(iter(columns)) == "u"


def _spectrum(columns: dict[str, Column]) -> Roles:
    """A bare coefficient is in u if its mean is clearly negative, and else in x."""
    if "coefficient" not in columns or set(columns) & {"eta_k", "y_k"}:
        return {"coefficient": ""}
    modes = dict(zip(columns["k"].values, columns["coefficient"].values))
    is_in_u = -modes.get(0, 0) * LEAST_MEAN_IN_U > abs(modes.get(2, 0))
    return {"coefficient": "y_k" if is_in_u else "eta_k"}


def kind_of(columns: dict[str, Column], up: str | None = None) -> tuple[Kind, Roles]:
    """The kind of sheet, and the roles that it calls by other names. `up` is y or z, if stated."""
    has = set(columns)
    heights, places = has & {"eta", *(up or "yz")}, has & {"x", "t", "phase"}
    if {"chi", "gamma"} <= has:
        return "poles", {}
    if "k" in has and has & set(SCORED["spectrum"]):
        return "spectrum", _spectrum(columns)
    if "k" in has and len(has) == 2 and has & {"eta", "y"}:
        return "spectrum", {"eta": "eta_k", "y": "y_k"}
    if heights and _is_conformal(columns):
        return "conformal", {"u_conformal": "u", **({} if "y" in has else {"eta": "y"})}
    if "surface_potential" in has and "eta" not in has:
        raise FormatError("the potential is on a surface that is not given; add a column eta")
    if has & _MOTION and heights:
        return "flow", _flow(columns, up)
    if has & _MOTION and places and not (has & _MOTION == {"u"} and "height" in has):
        raise FormatError(
            "the flow's rows do not say how high they are; give `at_y`, or add a column y or z"
        )
    if places and (heights or has == {*places, "height"} and "x" in has):
        return "profile" if "x" in has else "gauge", _surface(columns, up)
    if up and has & {"y", "z"}:
        raise InputError(f"{up} is up, and the rows have no {up}; check `up` and `heading`")
    if len({_AS_SCALARS.get(role, role) for role in has} & set(SCALARS)) > 1:
        return "scalars", _AS_SCALARS
    raise ambiguous(
        f"the columns ({', '.join(columns) or 'none known'}) make no known layout", "x,eta"
    )
