"""The kinds of data that are sampled along a wave: what each row should hold, and its scale."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import gmpy2

from ..errors import InputError
from ..readers.sheet import SCORED, Sheet
from .request import Conventions
from .view import Real, View


class Expected(NamedTuple):
    """A column's true values, in two parts. Only the wave's part sets the scale of an error."""

    wave: list[Real]
    rest: list[Real]  # from a level, a current, a moving frame or the water's weight
    scale: Real


def _beside(wave: list[Real], rest: Real, scale: Real) -> Expected:
    return Expected(wave, [rest] * len(wave), scale)


class Kind(ABC):
    """One kind of data."""

    along = "x"  # the column that runs along the wave

    @abstractmethod
    def expected(self, rows: Sheet, view: View) -> dict[str, Expected]:
        """The true values of the rows, by column."""

    def check(self, sheet: Sheet, conventions: Conventions) -> None:
        """Raise InputError if the rows can't be placed."""
        if conventions.at is not None and self.along in sheet.values:
            raise InputError("`at` is for rows that have no x, and these have one; leave it out")

    def places(self, rows: Sheet, view: View) -> list[tuple[float, ...]]:
        """Where each row lies in half a wavelength, to about a thousandth of it."""
        angles = view.angles(rows, self.along)
        return [(round(float(view.shape.fold(angle)[0] / view.width), 3),) for angle in angles]


class Profile(Kind):
    """The surface against x, time or phase."""

    def expected(self, rows: Sheet, view: View) -> dict[str, Expected]:
        shape, found = view.shape, {}
        folded = [shape.fold(angle) for angle in view.angles(rows)]
        if "eta" in rows.values:
            heights = [shape.elevation(x) * view.length for x, _ in folded]
            found["eta"] = _beside(heights, view.level, view.size("length"))
        if {"slope", "eta_t", "normal_flux"} & set(rows.values):
            slopes = [side * shape.slope(x) for x, side in folded]
            scale = max(view.size("number") / 4, *map(abs, slopes))
            found["slope"] = _beside(slopes, 0, scale)
            found["eta_t"] = _beside([-view.speed * s for s in slopes], 0, abs(view.speed) * scale)
            found["normal_flux"] = found["eta_t"]  # the kinematic condition
        return {role: column for role, column in found.items() if role in rows.values}


class Conformal(Kind):
    """The surface against the conformal coordinate u."""

    along = "u"

    def expected(self, rows: Sheet, view: View) -> dict[str, Expected]:
        folded = [view.shape.fold(angle) for angle in view.angles(rows, "u")]
        z = [view.shape.z_tilde(u) * view.length for u, _ in folded]
        across, scale = [side * v.real for v, (_, side) in zip(z, folded)], view.size("length")
        found = {
            "y": _beside([v.imag for v in z], view.level, scale),
            "x_tilde": _beside(across, 0, scale),
            "x": Expected(across, list(map(view.shape.number, rows.values["u"])), scale),
        }
        return {role: found[role] for role in rows.scored}


class Spectrum(Kind):
    """The surface's cosine coefficients, in x or in u."""

    along = "k"

    def expected(self, rows: Sheet, view: View) -> dict[str, Expected]:
        modes, found = [abs(int(k)) for k in rows.values["k"]], {}
        for role in rows.scored:
            terms = view.shape.modes("u" if role == "y_k" else "x", max(modes) + 1)
            level = [0 if k else view.level for k in modes]
            found[role] = Expected(
                [terms[k] * view.length for k in modes], level, view.size("length")
            )
        return found

    def places(self, rows: Sheet, view: View) -> list[tuple[float, ...]]:
        """Each mode that stands clear of the rounding tests the whole wave, as two points would."""
        role = rows.scored[0]
        pairs = zip(rows.values["k"], rows.values[role])
        count = len({k for k, c in pairs if k and abs(c) > 10 * rows.rounding[role]})
        return [(3.14 * j / (2 * count),) for j in range(2 * count - 1)]


class FlowSamples(Kind):
    """Samples inside the fluid. Rows with an elevation and no y lie on the surface.

    A point outside the fluid is moved to its edge, and the distance counts as an error in y.
    """

    def check(self, sheet: Sheet, conventions: Conventions) -> None:
        super().check(sheet, conventions)
        if conventions.at is None and not {"x", "t", "phase"} & set(sheet.values):
            raise InputError(
                "the rows have no x; say where they are with `at`, 0 for under a crest"
            )

    def places(self, rows: Sheet, view: View) -> list[tuple[float, ...]]:
        levels = (round(float(y), 3) for y in self._levels(rows, view))
        return [(*place, y) for place, y in zip(super().places(rows, view), levels)]

    def _levels(self, rows: Sheet, view: View) -> list[Real]:
        """Rows on the surface are given a level above it, which is then brought down to it."""
        if "y" not in rows.values:
            return [view.shape.height] * len(rows.lines)
        return [(view.shape.number(y) - view.level) / view.length for y in rows.values["y"]]

    def expected(self, rows: Sheet, view: View) -> dict[str, Expected]:
        shape, angles = view.shape, view.angles(rows)
        folded, bed = [shape.fold(angle) for angle in angles], shape.bed
        levels = [
            max(y, bed) if y < shape.trough else min(y, shape.elevation(x))
            for y, (x, _) in zip(self._levels(rows, view), folded)
        ]
        found = Profile().expected(rows, view)
        if "y" in rows.values:
            found["y"] = _beside([y * view.length for y in levels], view.level, view.size("length"))
        roles = [role for role in rows.scored if role not in found]
        all_of_it = bool(set(roles) - {"u", "v", "across", "pressure", "potential_t"})
        points = (
            _at_point(view, (angle, y, t), side, *shape.flow(shape.pair(x, y), all_of_it))
            for angle, (x, side), y, t in zip(angles, folded, levels, view.times(rows))
        )
        columns = zip(*([point[role]() for role in roles] for point in points))
        parts = {role: list(zip(*column)) for role, column in zip(roles, columns)}
        fading = view.fading(max(levels)) / 4
        for role in roles:  # the parts of one vector share a scale
            group = [other for other in _VECTORS.get(role, (role,)) if other in parts]
            least = (
                view.size(SCORED["flow"][role])
                * fading
                * (view.flatness if _VERTICAL.issuperset(group) else 1)
                * (view.density if role == "pressure" else 1)
            )
            largest = max(abs(value) for other in group for value in parts[other][0])
            found[role] = Expected(list(parts[role][0]), list(parts[role][1]), max(largest, least))
        return found


_GROUPS = ("u v across", "ax ay", "u_t v_t", "u_by_x u_by_y", "potential stream_function")
_VERTICAL = {"v", "across", "ay", "v_t", "u_by_y", "stream_function"}
_VECTORS = {role: group.split() for group in _GROUPS for role in group.split()}


def _at_point(
    view: View, place: tuple[Real, Real, Real], side: int, orbital: Real, rate: Real, phi: Real
) -> dict[str, Callable[[], tuple[Real, Real]]]:
    """Each column of the flow at one point, as the wave's part and the rest."""
    shape, stated, c, (angle, level, t) = view.shape, view.conventions, view.speed, place
    if side < 0:
        orbital, rate, phi = orbital.conjugate(), -rate.conjugate(), -phi.conjugate()
    stream = view.current - (c if stated.frame == "wave" else 0)
    above = level - (shape.bed if gmpy2.is_finite(shape.bed) else 0)

    def own(kind: str, value: Real) -> Real:
        return shape.speed * value * view.unit(kind)

    def pressure() -> tuple[Real, Real]:
        """½B − y − ½Ū²/|z_w|², of which −y is hydrostatic."""
        a, b, unit = orbital.real, orbital.imag, view.density * view.unit("pressure")
        dynamic = shape.speed**2 * (a - (a * a + b * b) / 2) + shape.set_down
        return dynamic * unit, -level * unit * (stated.pressure == "total")

    def potential() -> tuple[Real, Real]:
        """In the fixed frame a current adds Ux, and the term in t is that of Bernoulli's law."""
        constant, growth = view.potential_offset
        if stated.frame == "fixed":
            growth += stream * (c - stream / 2) - shape.set_down * view.unit("pressure")
        return own("potential", phi.real), stream * angle * view.length + constant + growth * t

    def acceleration() -> Real:
        return -shape.speed * rate * (1 if level < -1e4 else 1 - orbital.conjugate())

    return {
        "u": lambda: (own("speed", orbital.real), stream),
        "v": lambda: (own("speed", -orbital.imag), 0),
        "across": lambda: (0, 0),
        "pressure": pressure,
        "potential": potential,
        "stream_function": lambda: (own("potential", phi.imag), stream * above * view.length),
        "potential_t": lambda: (-c * own("speed", orbital.real), -c * view.current),
        "u_by_x": lambda: (own("rate", rate.real), 0),
        "u_by_y": lambda: (own("rate", -rate.imag), 0),
        "u_t": lambda: (-c * own("rate", rate.real), 0),
        "v_t": lambda: (c * own("rate", rate.imag), 0),
        "ax": lambda: (own("acceleration", acceleration().real), 0),
        "ay": lambda: (own("acceleration", -acceleration().imag), 0),
    }


KINDS: dict[str, Kind] = {
    "profile": Profile(),
    "gauge": Profile(),
    "conformal": Conformal(),
    "spectrum": Spectrum(),
    "flow": FlowSamples(),
}
