"""Finding a point of the fluid: the L of `interior.py` at which z or w takes a given value.

Everything here is nondimensional, on the half wavelength 0 ≤ x ≤ π.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import gmpy2
from gmpy2 import mpc, mpfr

from ..errors import ConvergenceError
from ..numerics.precision import ROUNDING_BITS, log2, precision
from ..numerics.roots import doubling
from .equation import State
from .interior import IMAGINARY, Interior
from .surface import FOUND_BITS, SEARCH_BITS, SEARCH_TOLERANCE, Surface, fold

Function = Callable[[Interior, mpc], tuple[mpc, mpc]]


class Flow:
    """Finds points of the fluid, and the flow there. Call it at `bits` of working precision.

    Attributes:
        speed_squared: Ū², the square of the wave's speed in the frame of the velocities.
        mean_y: Im z̃ on the bed, or far down.
    """

    def __init__(self, state: State) -> None:
        self.state, self.surface, self.bits = state, Surface(state), state.y.bits + ROUNDING_BITS
        with precision(self.bits):
            self.height, self.speed_squared = state.height(), state.mean_flow_squared
            self.mean_y = state.mean_y()

    @property
    def strip_depth(self) -> mpfr:
        """D, where the fluid is −D < Im w < 0, at the working precision. It may be ∞."""
        return self.state.map.strip_depth()

    @property
    def bed(self) -> mpfr:
        """The bed's y."""
        return self.mean_y - self.strip_depth

    def fold(self, x: mpfr) -> tuple[mpfr, int]:
        """The place in [0, π] that has the flow of x, and −1 if it is the mirror image."""
        return fold(x)[:2]

    def surface_u(self, u: mpfr) -> mpfr:
        """The value of `surface.u` at the point where Re w = u."""
        return u

    def x_tilde(self, q: mpfr) -> mpfr:
        """Re z̃ on the surface, which is the potential over Ū."""
        return self.surface.x_tilde(q)

    def x_tilde_q(self, q: mpfr) -> mpfr:
        """Its derivative by q."""
        return self.state.kappa_y(q)

    @cached_property
    def _rungs(self) -> list[Interior]:
        lost = self.surface.lost
        goods = [SEARCH_BITS, *doubling(FOUND_BITS, max(self.bits - lost, FOUND_BITS))]
        return [self.series(good + lost) for good in goods]

    def series(self, bits: int) -> Interior:
        """The series inside the fluid, cut to `bits`."""
        return self.state.water.interior(self.state, bits)

    @property
    def interior(self) -> Interior:
        """The series at full precision."""
        return self._rungs[-1]

    def invert_z(self, z: mpc) -> mpc:
        """L at a point of the fluid."""
        top = mpc(0, self.state.crest_speed_squared / 2 + self.state.y.ends()[0])
        return self._invert(lambda inside, L: inside.z(L), z, top, self.surface.x.inverse(z.real))

    def invert_w(self, w: mpc) -> mpc:
        """L at a point of the fluid in the plane of w."""
        top = mpc(0, self.state.crest_speed_squared**1.5)
        q = self.surface.u.inverse(self.surface_u(w.real))
        return self._invert(lambda inside, L: inside.w(L), w, top, q)

    def _invert(self, f: Function, value: mpc, corner: mpc, q: mpfr) -> mpc:
        """Solve f(L) = value by Newton's method, from the surface point q straight above.

        The first steps are taken on ln(corner − f), which is near linear under a sharp crest.
        """
        rough = self._rungs[0]
        if log2(value.real) < -2 * self.bits:  # MPC is very slow on parts of such unlike size
            value, q = mpc(0, value.imag), mpfr(0)
        if log2(value.imag) < -2 * self.bits:
            value = mpc(value.real)
        if value.imag < -rough.bits:
            far = mpc(-rough.bits)  # this far down, f − iL is constant
            L = far - IMAGINARY * (value - f(rough, far)[0])
        else:
            with precision(rough.bits):
                L = _descend(rough, f, value, corner, rough.on_surface(q))
        for interior in self._rungs[1:]:
            with precision(interior.bits + max(0, gmpy2.get_exp(abs(value) + 1))):
                here, slope = f(interior, L)
                L -= (here - value) / slope
        return L

    def at(self, L: mpc, all_of_it: bool) -> tuple[mpc, mpc, mpc]:
        """(u − iv)/Ū; and its derivative by z and the potential over Ū, or 0 if not wanted."""
        inside = self.interior
        if not all_of_it:
            return inside.velocity(L), 0, 0
        potential = inside.z_tilde(L) - IMAGINARY * self.mean_y
        return inside.velocity(L), inside.gradient(L), potential

    def least_size(self, y: mpfr, kind: str = "speed") -> mpfr:
        """A "speed" or an "acceleration" that is well under the wave's largest at this level.

        Over a bed the flow vanishes at some points, and its digits there count from this size.
        """
        return self.height * gmpy2.exp(min(y, 0)) / 16

    def potential_size(self) -> mpfr:
        """The size from which the digits of the wave's own potential count."""
        return self.state.y.ends()[0] * gmpy2.sqrt(self.speed_squared)

    def pressure(self, y: mpfr, velocity: mpc) -> mpfr:
        """p = ½B − y − ½Ū²/|z_w|², from (u − iv)/Ū."""
        square = self.speed_squared
        return square * (velocity.real - gmpy2.norm(velocity) / 2) - y + (self.state.B - square) / 2


def _descend(interior: Interior, f: Function, value: mpc, corner: mpc, L: mpc) -> mpc:
    """Damped Newton's method, kept inside the fluid, until the step is small beside the crest."""

    def miss(at: mpc) -> tuple[mpc, mpc]:
        here, slope = f(interior, at)
        return gmpy2.log((corner - here) / (corner - value)), slope / (here - corner)

    error, slope = miss(L)
    damping = mpfr(1)
    for _ in range(400):
        if abs(error) < SEARCH_TOLERANCE:
            return L - error / slope
        trial = interior.into_fluid(L - damping * error / slope)
        trial_error, trial_slope = miss(trial)
        if abs(trial_error) < abs(error):
            L, error, slope, damping = trial, trial_error, trial_slope, min(2 * damping, 1)
        else:
            damping /= 2
    raise ConvergenceError("the point was not found in the fluid; please report this case")
