"""The Wave that users hold."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from gmpy2 import mpc, mpfr, mpq

from ..errors import AccuracyError, InputError
from ..formats import saved
from ..formats.files import PathLike, write_atomically
from ..numerics.isolation import isolated
from ..numerics.mpnumbers import Mpf, to_mp
from ..numerics.precision import PLANNING_BITS, ceiling, log10, pi, precision, to_fixed
from ..numerics.text import (
    MAX_DIGITS,
    check_digits,
    coordinate,
    exact,
    exact_complex,
    significant,
    whole_number,
)
from ..pickling import recipe
from ..solver.condition import WaveCondition
from ..solver.equation import State
from ..solver.evidence import SPARE_DIGITS, Evidence
from ..solver.finite.stripmap import StripMap
from ..solver.flow import Flow
from ..solver.solitary.flow import SolitaryFlow
from ..solver.solitary.solution import solve_solitary
from ..solver.solution import Solution, solve_mapped
from ..solver.spectrum import MAX_MODE, cosine_coefficients
from .arrays import each
from .existence import check_fits, explaining
from .field import FIELD_DIGITS, Field, FlowPoint
from .mesh import as_arrays
from .scalars import cancelled_digits, in_units, on_the_whole_line, reported, with_current
from .selection import Selection, refuse_solitary
from .units import Units

METHODS = ("newton-cg", "newton-cr", "petviashvili")
GRIDS = ("mapped", "uniform")
ENGINES = ("gmpy2", "mpmath")
Solver = Callable[[WaveCondition, int], Solution]
MAX_FAR = 1000  # decades of wavelengths, each of which costs one more digit of c or λ
DOUBLE_DIGITS = 17
SURPLUS_DIGITS = 30  # a wave with so many more than a mesh needs is slower than one solved anew


def check_engine(engine: str) -> str:
    """The name of an engine, if it is one."""
    if engine not in ENGINES:
        raise InputError(f"`engine` must be {' or '.join(ENGINES)}; choose one")
    return engine


def _scalar(name: str, meaning: str) -> Any:
    def read(wave: Wave) -> Mpf:
        if name not in wave.values:
            return to_mp(mpfr("inf"), wave.digits)
        return to_mp(wave.values[name], wave.digits)

    return property(read, doc=meaning)


def _total(name: str, meaning: str) -> Any:
    def read(wave: Wave) -> Mpf | None:
        return to_mp(wave.values[name], wave.digits) if wave.solitary else None

    return property(read, doc=f"{meaning}, for a solitary wave; else None.")


@isolated
@dataclass(frozen=True, repr=False, eq=False)
class Wave:
    """A Stokes wave, good to `digits`. Made by `solve` or `load`.

    A crest is at x = ct, the mean level is y = 0, and the wave moves toward +x. A wave chosen
    by its height is in the user's units, per unit density; any other has g = 1 and length 2π.
    The bed is at y = −depth. The speed, the period and velocities include the current; energies,
    momentum and the other integrals are those of the frame with no mean current.

    A solitary wave has y = 0 at the still level, and velocities in the still water's frame. Its
    length and period are infinite, every mean over them is 0, and it has totals instead.

    Scalars have `digits` significant digits. Values of the surface and the flow are good to
    10^−digits of the largest value. Coordinates may be arrays, and then the result is nested
    lists. If x, y or t is a NumPy array, all are broadcast by NumPy's rule. Nested lists are
    paired from the outside in, and so, with a warning, are arrays that NumPy can't broadcast.

    The flow's methods raise InputError for a point in the air or under the bed.

    Attributes:
        selection: The exact numbers that chose the wave.
        digits: The significant digits of each scalar.
        solution: The solver's own record, which is not for other programs to rely on.
        method: "newton-cg", "newton-cr" or "petviashvili".
        grid: "mapped", or "uniform" for the paper's grid.
        engine: "gmpy2", or "mpmath" if the paper's code solved it on mpmath.

    Examples:
        >>> from stokes_ref import solve
        >>> wave = solve(height=3, period=9, depth=10, digits=8)
        >>> print(wave.length, wave.crest)
        84.529454 1.899666
    """

    selection: Selection
    digits: int
    solution: Solution
    method: str = "newton-cg"
    grid: str = "mapped"
    engine: str = "gmpy2"

    steepness = _scalar("steepness", "H/λ, the height over the wavelength.")
    ka = _scalar("ka", "kH/2 = πH/λ, where k is the wavenumber.")
    speed = _scalar("speed", "The phase speed c, with the current; negative if it is swept back.")
    crest = _scalar("crest", "The crest's height above the mean level.")
    trough = _scalar("trough", "The trough's height, which is negative; the paper's y₀.")
    crest_speed = _scalar("crest_speed", "The fluid's speed at the crest, in the wave's frame.")
    kinetic_energy = _scalar(
        "kinetic_energy", "The mean kinetic energy, per unit area and density."
    )
    potential_energy = _scalar(
        "potential_energy", "The mean potential energy, per unit area and density."
    )
    energy = _scalar("energy", "The sum of the two energies.")
    momentum = _scalar("momentum", "The mean horizontal momentum, per unit area and density.")
    max_slope_degrees = _scalar(
        "max_slope_degrees", "The steepest angle of the surface, in degrees."
    )
    height = _scalar("height", "H, from trough to crest.")
    length = _scalar("length", "The wavelength λ.")
    period = _scalar("period", "The period λ/|c|.")
    gravity = _scalar("gravity", "The acceleration of gravity, g.")
    depth = _scalar("depth", "The mean depth d; infinite in deep water.")
    mean_flow_speed = _scalar("mean_flow_speed", "Ū, the wave's speed through the water.")
    current = _scalar("current", "The mean Eulerian current, c − Ū.")
    mass_current = _scalar("mass_current", "The mass-transport current; 0 in a closed tank.")
    volume_flux = _scalar("volume_flux", "The flux in the wave's frame; infinite in deep water.")
    bernoulli_constant = _scalar(
        "bernoulli_constant", "½(speed)² + gy on the surface, wave's frame."
    )
    bed_velocity_squared = _scalar("bed_velocity_squared", "The mean square velocity on the bed.")
    radiation_stress = _scalar("radiation_stress", "The mean excess flux of momentum, S_xx.")
    energy_flux = _scalar("energy_flux", "The mean flux of energy.")
    circulation = _total("circulation", "The step of the potential across the wave")
    total_mass = _total("total_mass", "∫η dx, the mass above the still level over the density")
    total_momentum = _total("total_momentum", "The horizontal momentum over the density")
    total_kinetic_energy = _total("total_kinetic_energy", "The kinetic energy over the density")
    total_potential_energy = _total("total_potential_energy", "½g∫η² dx")

    @property
    def solitary(self) -> bool:
        """Whether it is a solitary wave."""
        return self.selection.solitary

    @property
    def branch(self) -> int | None:
        """The stretch of monotone speed on which the wave lies; 1 rises from the flat surface.

        They are numbered in deep water only. Over a bed it is None.
        """
        return self.solution.branch

    @property
    def evidence(self) -> Evidence:
        """What supports the digits."""
        return self.solution.evidence

    @property
    def state(self) -> State:
        """The nondimensional series on its map, for the package's own use."""
        return self.solution.state

    @cached_property
    def flow(self) -> Flow:
        """The nondimensional flow, for the package's own use."""
        return (SolitaryFlow if self.solitary else Flow)(self.state)

    @cached_property
    def units(self) -> Units:
        """The wavelength and gravity that scale the state."""
        chosen = self.selection
        if chosen.gravity is None:
            return Units()
        with self.state.working():
            if self.solitary:
                length = mpq(2 * pi() * chosen.depth / self.solution.scalars["depth"])
                return Units(length, chosen.gravity)
            length = chosen.length or mpq(chosen.value / self.solution.scalars["steepness"])
        return Units(length, chosen.gravity)

    @cached_property
    def values(self) -> dict[str, mpfr]:
        """Every scalar as an mpfr, in the wave's units."""
        return self.values_in(self.units)

    def values_in(self, units: Units) -> dict[str, mpfr]:
        """The same for the wave of this shape in other units."""
        with self.state.working():
            if self.solitary:
                return on_the_whole_line(self.solution.scalars, units)
            return in_units(with_current(self.solution.scalars, self.selection, self.units), units)

    def as_dict(self) -> dict[str, Any]:
        """The scalars and the evidence as JSON, as the command `solve` prints them."""
        texts = {n: significant(self.values[n], self.digits) for n in reported(self.selection)}
        how = {"digits": self.digits, "method": self.method, "grid": self.grid}
        how.update({"engine": self.engine} if self.engine != "gmpy2" else {})
        kind = {"solitary": True} if self.solitary else {"branch": self.branch}
        return {**texts, **kind, **how, "evidence": self.evidence.as_dict()}

    def at_digits(self, digits: int) -> Wave:
        """The same wave at other digits. For more than it has, it is solved again."""
        if check_digits(digits) <= self.digits:
            return replace(self, digits=digits)
        return solve_selection(self.selection, digits)

    def on_slit_map(self, digits: int) -> Wave:
        """As `at_digits`, but always on a slit map, which the flow and the cut need."""
        if self.grid == "mapped":
            return self.at_digits(digits)
        return solve_selection(self.selection, digits)

    def as_text(self) -> str:
        """The text of the file that `save` writes."""
        state, bits = self.state, self.state.y.bits
        strip = (state.map.D, state.map.lead) if isinstance(state.map, StripMap) else None
        numbers = state.map.h, bits, to_fixed(state.B, bits), state.y.terms, strip
        return saved.dumps(saved.SavedWave(self.selection.options(), self.as_dict(), *numbers))

    def save(self, path: PathLike) -> None:
        """Write the wave, with all its digits and its evidence, to a file that `load` reads.

        The file is written whole or not at all. Raises InputError if it can't be written.
        """
        write_atomically(path, self.as_text())

    @cached_property
    def _fields(self) -> dict[int, Field]:
        return {}

    def field(self, x: mpq = 0, y: mpq = 0, t: mpq = 0) -> Field:
        """The evaluator for a point.

        Far from the first crest it needs more digits of c, and of a length found from a period.
        An error of phase counts beside the crest's width, which is about Q².
        """
        with precision(PLANNING_BITS):
            length, along, down = self.values["length"], abs(self.values["speed"] * t), 0
            if self.solitary:
                length = self.values["depth"]  # which is the scale of its crest
            if self.selection.period:
                along, down = along + abs(x), min(abs(y) / length, 10**9)  # deeper, the flow is 0
            width = self.state.q2 if self.solitary else self.state.crest_speed_squared
            far = log10(along / length / width + down + 1)
        spare = self.evidence.supported_digits - self.digits if self.grid == "mapped" else 0
        more = 0 if far + FIELD_DIGITS <= max(spare, SPARE_DIGITS) else 16 * ceiling(far / 16)
        if far > MAX_FAR or self.digits + more > MAX_DIGITS:
            raise InputError(
                "the time is too far off for the digits of the speed; give a nearer one"
                if abs(t) * abs(self.values["speed"]) > abs(x)
                else "the point is too far off for a wavelength that is found from a period; "
                "give `length`, or a nearer point"
            )
        if more not in self._fields:
            finer = self.on_slit_map(self.digits + more)
            self._fields[more] = Field(finer.flow, finer.units, self.digits, finer.values)
        return self._fields[more]

    def lean(self, digits: int) -> Wave:
        """The wave at no more than these digits, and with few to spare."""
        digits = min(digits, self.digits)
        if self.evidence.supported_digits > digits + SURPLUS_DIGITS:
            return solve_selection(self.selection, digits)
        return self.at_digits(digits)

    @cached_property
    def _for_doubles(self) -> Wave:
        return self.lean(DOUBLE_DIGITS)

    def point(self, x: Any, y: Any, t: Any = 0) -> FlowPoint:
        """The flow at one point, as mpfr numbers."""
        across, up, when = coordinate(x, "x"), coordinate(y, "y"), coordinate(t, "t")
        return self.field(across.value, up.value, when.value).point(across, up, when)

    def _out(self, value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(map(self._out, value))
        return to_mp(value, self.digits)

    def _on_surface(self, read: Callable[[Field, mpq, mpq], mpfr], x: Any, t: Any) -> Any:
        def one(place: Any, time: Any) -> Mpf:
            along, when = exact(place, "x"), exact(time, "t")
            return self._out(read(self.field(along, t=when), along, when))

        return each(one, x, t)

    def _in_fluid(self, read: Callable[[FlowPoint], Any], x: Any, y: Any, t: Any) -> Any:
        return each(lambda *at: self._out(read(self.point(*at))), x, y, t)

    def _conformal(self, read: Callable[[mpc, FlowPoint], mpc], w: Any, t: Any) -> Any:
        def one(value: Any, time: Any) -> Mpf:
            at = *exact_complex(value, "w"), exact(time, "t")
            return self._out(read(*self.field(*at).conformal(*at)))

        if isinstance(w, tuple):
            return each(lambda u, v, time: one((u, v), time), *w, t) if len(w) == 2 else one(w, t)
        return each(one, w, t)

    def elevation(self, x: Any, t: Any = 0) -> Any:
        """The height η of the surface above the mean level, at x and the time t.

        It is in the wave's units of length, and good to 10^−digits of the crest's height, however
        large x and t are. Each may be any real number, or an array.

        Examples:
            >>> from stokes_ref import solve
            >>> print(solve(steepness="0.1", digits=12).elevation(0))
            0.371744226687
        """
        return self._on_surface(Field.elevation, x, t)

    def slope(self, x: Any, t: Any = 0) -> Any:
        """The slope dη/dx of the surface at x, to 10^−digits of the steepest slope."""
        return self._on_surface(Field.slope, x, t)

    def surface_potential(self, x: Any, t: Any = 0) -> Any:
        """The `potential` on the surface, at x and the time t."""
        return self._on_surface(lambda f, *at: f.on_surface(*at).complex_potential.real, x, t)

    def normal_flux(self, x: Any, t: Any = 0) -> Any:
        """v − uη_x on the surface, to 10^−digits of its largest value; it equals ∂η/∂t.

        It is what the Dirichlet-Neumann operator makes of the `surface_potential`.
        """
        return self._on_surface(Field.normal_flux, x, t)

    def velocity(self, x: Any, y: Any, t: Any = 0) -> Any:
        """(u, v) in the fixed frame, with the current, to `digits` of the speeds at that level.

        Below 1.11e8 wavelengths the wave's part is 0. A point in the air or under the bed raises
        InputError. One that is outside by no more than its own rounding counts as on the edge.
        """
        return self._in_fluid(lambda p: p.velocity, x, y, t)

    def acceleration(self, x: Any, y: Any, t: Any = 0) -> Any:
        """The acceleration (Du/Dt, Dv/Dt) of the particle that is at (x, y).

        It is in the wave's units, and good to 10^−digits of the accelerations at that level.
        """
        return self._in_fluid(lambda p: p.acceleration, x, y, t)

    def local_acceleration(self, x: Any, y: Any, t: Any = 0) -> Any:
        """The rates (∂u/∂t, ∂v/∂t) that a meter fixed at (x, y) would see.

        They are in the wave's units, and good to 10^−digits of their size at that level.
        """
        return self._in_fluid(lambda p: p.local_acceleration, x, y, t)

    def pressure(self, x: Any, y: Any, t: Any = 0) -> Any:
        """The pressure at (x, y), divided by the density; so its unit is a speed squared.

        It is zero on the surface and has its hydrostatic part −gy. Like any field, it is good
        to 10^−digits of its largest value.
        """
        return self._in_fluid(lambda p: p.pressure, x, y, t)

    def potential(self, x: Any, y: Any, t: Any = 0) -> Any:
        """The velocity potential Φ at (x, y), with (u, v) = ∇Φ and Φ = 0 at x = t = 0.

        Its unit is a speed times a length. A current U adds Ux to it. It has the term
        −½(U² + `bed_velocity_squared`)t, which makes Φ_t + ½|∇Φ|² + gy + p zero.
        """
        return self._in_fluid(lambda p: p.complex_potential.real, x, y, t)

    def stream_function(self, x: Any, y: Any, t: Any = 0) -> Any:
        """The stream function Θ at (x, y), with u = Θ_y and v = −Θ_x, in the fixed frame.

        Its unit is a speed times a length. It is 0 on the bed; in deep water it tends to Uy, for a
        current U.
        """
        return self._in_fluid(lambda p: p.complex_potential.imag, x, y, t)

    def sample(self, x: Any, y: Any = None, t: Any = 0) -> dict[str, Any]:
        """Every field at many points, quickly, as a dict of NumPy arrays of doubles.

        x, y and t are broadcast by NumPy's rule, and are in the dict too. With no y its other keys
        are eta, slope, surface_potential, u, v and normal_flux, on the surface. With y they are
        u, v, pressure, potential, stream_function, ax, ay, du/dt and dv/dt, which are NaN in the
        air. Each is good to the wave's digits, or to a double's, of its largest value.

        Raises InputError for a point under the bed, or if NumPy is not installed.

        Examples:
            >>> from stokes_ref import solve
            >>> solve(steepness="0.1", digits=16).sample([0, 3], y=0)["u"].round(6).tolist()
            [0.304137, nan]
        """
        given = {"x": x, "t": t} if y is None else {"x": x, "y": y, "t": t}
        return as_arrays(self._for_doubles.field, given)

    def z(self, w: Any, t: Any = 0) -> Any:
        """The point x + iy to which the conformal map takes w = u + iv, in the wave's units.

        w is a complex number, an array of them, or a tuple (u, v) of numbers or arrays. The surface
        is v = 0, and the fluid lies below it, down to the bed's v = −D. Raises InputError for a w
        outside the fluid. At the time t the map is w + z̃(w − ct).
        """
        return self._conformal(lambda z, _: z, w, t)

    def complex_potential(self, w: Any, t: Any = 0) -> Any:
        """The complex potential Π = Φ + iΘ at the point `z(w)`, in the fixed frame."""
        return self._conformal(lambda _, point: point.complex_potential, w, t)

    def spectrum(self, count: int, variable: str = "x") -> list[mpfr]:
        """As `fourier_coefficients`, as mpfr numbers."""
        refuse_solitary(self.solitary, "a Fourier series")
        if variable not in ("x", "u"):
            raise InputError('the variable of a spectrum is "x" or "u"; choose one')
        field = self.field()
        angle = getattr(field.flow.surface, variable)
        terms = cosine_coefficients(field.state, angle, whole_number(count, "count", 1, MAX_MODE))
        with precision(field.bits):
            return [term * self.units.of("length") for term in terms]

    def fourier_coefficients(self, count: int, variable: str = "x") -> list[Mpf]:
        """The first `count` cosine coefficients of the surface, in the wave's units of length.

        They are the A_j of η = Σ A_j cos jkx, from j = 0, where k is the wavenumber. With
        `variable="u"` they are those of y = Σ A_j cos jku, in the conformal coordinate. Each is
        good to 10^−digits of the largest. Raises InputError for a mode that is past the size limit.
        """
        return [self._out(term) for term in self.spectrum(count, variable)]

    def _identity(self) -> tuple[Any, ...]:
        """What was asked for. The guard digits are left out, as they differ between releases."""
        return self.selection, self.digits, self.method, self.grid, self.engine

    def __reduce__(self) -> tuple[Any, ...]:
        return recipe("wave_from_text", text=self.as_text())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Wave) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash((self.selection, self.digits))

    def __repr__(self) -> str:
        shown = min(self.digits, 12)
        if self.solitary:
            sizes = (
                f"{n}={significant(self.values[n], shown)}" for n in ("height", "depth", "speed")
            )
            return f"<Wave solitary {' '.join(sizes)} digits={self.digits}>"
        steepness, speed = (significant(self.values[n], shown) for n in ("steepness", "speed"))
        return (
            f"<Wave steepness={steepness} speed={speed} branch={self.branch} digits={self.digits}>"
        )


def solve_selection(
    selection: Selection, digits: int, method: str = "newton-cg", solver: Solver | None = None
) -> Wave:
    """The selected wave. It is solved on a slit map, unless the uniform grid's `solver` is given.

    Where a current cancels the first digits of a scalar, it is solved again to as many more.
    """
    condition, working = selection.condition(), digits
    for _ in range(MAX_DIGITS.bit_length()):
        check_fits(selection, working)
        if selection.solitary:
            return Wave(selection, digits, solve_solitary(condition, digits))
        with explaining(selection):
            solution = (solver or partial(solve_mapped, selection.water()))(condition, working)
        wave = Wave(selection, digits, solution, method, "uniform" if solver else "mapped")
        supported = solution.evidence.supported_digits
        lost = math.floor(min(cancelled_digits(wave.values, selection), supported))
        if supported - lost >= digits + SPARE_DIGITS:
            evidence = replace(solution.evidence, supported_digits=supported - lost)
            return replace(wave, solution=replace(solution, evidence=evidence))
        if (working := digits + lost) > MAX_DIGITS:
            break
    raise AccuracyError("the current cancels too many digits of a speed; give it with fewer digits")
