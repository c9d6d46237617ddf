"""The flow inside the fluid.

With X = cos(q + ih) the fluid is the inside of an ellipse with foci ±1: the crest is X = cosh h
and infinite depth is X = −1. There, with Chebyshev's polynomials T_k,

    z̃ = i Σ a_k T_k(X)/cosh kh,
    w = i [ln 2(1 + X) − h + 4 Σ (−1)^k T_k(X)/(k(e^{2kh} + 1))].

Points are named by L = ln(1 + X), which keeps the digits of the velocity at any depth.
Everything here is nondimensional, on the half wavelength 0 ≤ x ≤ π.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import gmpy2
from gmpy2 import mpc, mpfr

from ..errors import ConvergenceError
from ..numerics import chebyshev
from ..numerics.precision import Number, log2, precision
from ..numerics.roots import doubling
from .equation import State, lost_bits
from .surface import Surface

IMAGINARY = mpc(0, 1)
DEEPEST = -700_000_000  # MPFR underflows near exp(−744,000,000), and digits there would be wrong


class Interior:
    """The two Chebyshev series of a wave, cut to `bits`."""

    def __init__(self, state: State, bits: int) -> None:
        self.bits, modes = bits, state.map.modes(bits)
        with precision(bits):
            self.h = mpfr(state.map.h)
            a = state.y.resized(min(modes, len(state.y))).coefficients()
            powers = state.map.decay(modes)
            self.z_tilde = [2 * c * p / (1 + p * p) for c, p in zip(a, powers)]
            self.w_regular = state.map.w_regular(bits)
            self.z_regular = [b + d for b, d in zip(self.z_tilde, self.w_regular)]
            self.z_regular += self.w_regular[len(self.z_tilde) :]

    def _derived(self, coefficients: list[mpfr]) -> list[mpfr]:
        with precision(self.bits):
            return chebyshev.derivative(coefficients)

    @cached_property
    def z_tilde_slope(self) -> list[mpfr]:
        """The derivative of `z_tilde` by X."""
        return self._derived(self.z_tilde)

    @cached_property
    def w_slope(self) -> list[mpfr]:
        """The derivative of `w_regular` by X."""
        return self._derived(self.w_regular)

    @cached_property
    def z_slope(self) -> list[mpfr]:
        """The derivative of `z_regular` by X."""
        return self._derived(self.z_regular)

    def z(self, place: mpc) -> tuple[mpc, mpc]:
        """z and dz/dL."""
        return _with_logarithm(self.z_regular, self.z_slope, place)

    def w(self, place: mpc) -> tuple[mpc, mpc]:
        """w and dw/dL."""
        return _with_logarithm(self.w_regular, self.w_slope, place)

    def velocity(self, place: mpc) -> mpc:
        """(u − iv)/c = 1 − 1/z_w = z̃_L/z_L."""
        grown = _beside_one(place)
        z_l = 1 + grown * chebyshev.value(self.z_slope, grown - 1)
        return _decay(place) * chebyshev.value(self.z_tilde_slope, grown - 1) / z_l

    def on_surface(self, q: Number) -> mpc:
        """L at the point q."""
        return gmpy2.log(2 * gmpy2.cos((q + IMAGINARY * self.h) / 2) ** 2)

    def into_fluid(self, place: mpc) -> mpc:
        """L itself if it lies in the half wavelength of fluid; else a point on its edge."""
        place = mpc(place.real, min(0, max(place.imag, -gmpy2.const_pi())))
        if place.real > self.h + 2:
            place = mpc(self.h + 2, place.imag)
        x = gmpy2.exp(place) - 1
        to_left, to_right = abs(x + 1), abs(x - 1)
        if to_left + to_right <= 2 * gmpy2.cosh(self.h):
            return place
        return self.on_surface(gmpy2.acos(max(-1, min((to_left - to_right) / 2, 1))))


def _decay(place: mpc) -> mpc:
    """1 + X, to which the flow is proportional at depth; 0 below DEEPEST."""
    return gmpy2.exp(place) if place.real > DEEPEST else mpc(0)


def _beside_one(place: mpc) -> mpc:
    """1 + X, or 0 where it is lost beside 1. MPC is very slow on parts of such unlike size."""
    return gmpy2.exp(place) if place.real > -gmpy2.get_context().precision else mpc(0)


def _with_logarithm(regular: list[mpfr], slope: list[mpfr], place: mpc) -> tuple[mpc, mpc]:
    grown = _beside_one(place)
    return (
        IMAGINARY * (place + chebyshev.value(regular, grown - 1)),
        IMAGINARY * (1 + grown * chebyshev.value(slope, grown - 1)),
    )


Function = Callable[[Interior, mpc], tuple[mpc, mpc]]


class Flow:
    """Finds points of the fluid, and the flow there. Call it at `bits` of working precision."""

    def __init__(self, state: State) -> None:
        self.state, self.surface, self.bits = state, Surface(state), state.y.bits + 8
        self._lost = lost_bits(state.crest_speed_squared) + 2 * len(state.y).bit_length()

    @cached_property
    def _rungs(self) -> list[Interior]:
        goods = doubling(40, max(self.bits - self._lost, 40))
        return [Interior(self.state, good + self._lost) for good in [48, *goods]]

    @property
    def interior(self) -> Interior:
        """The series at full precision."""
        return self._rungs[-1]

    def place_of_z(self, z: mpc) -> mpc:
        """L at a point of the fluid."""
        top = self.state.crest_speed_squared / 2 + self.state.y.ends()[0]
        return self._invert(Interior.z, z, mpc(0, top), self.surface.x.inverse(z.real))

    def place_of_w(self, w: mpc) -> mpc:
        """L at a point of the lower half-plane of w."""
        top = self.state.crest_speed_squared**1.5
        return self._invert(Interior.w, w, mpc(0, top), self.surface.u.inverse(w.real))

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
            far = mpc(-rough.bits)  # this deep, f − iL is constant
            place = far - IMAGINARY * (value - f(rough, far)[0])
        else:
            with precision(rough.bits):
                place = _descend(rough, f, value, corner, rough.on_surface(q))
        for interior in self._rungs[1:]:
            with precision(interior.bits + max(0, gmpy2.get_exp(abs(value) + 1))):
                here, slope = f(interior, place)
                place -= (here - value) / slope
        return place

    def z_tilde(self, place: mpc) -> mpc:
        """z − w."""
        return IMAGINARY * chebyshev.value(self.interior.z_tilde, _beside_one(place) - 1)

    def gradient(self, place: mpc) -> mpc:
        """The derivative of (u − iv)/c by z."""
        interior, grown = self.interior, _beside_one(place)
        _, b1, b2 = chebyshev.taylor(interior.z_tilde, grown - 1, 3)
        _, r1, r2 = chebyshev.taylor(interior.z_regular, grown - 1, 3)
        z_l, z_ll = 1 + grown * r1, grown * r1 + 2 * grown**2 * r2
        rate = ((b1 + 2 * grown * b2) * z_l - b1 * z_ll) / (IMAGINARY * z_l**3)
        return _decay(place) * rate

    def pressure(self, y: mpfr, velocity: mpc) -> mpfr:
        """p = −y + ½c²(1 − 1/|z_w|²), from (u − iv)/c."""
        return self.state.c2 * (velocity.real - gmpy2.norm(velocity) / 2) - y


def _descend(interior: Interior, f: Function, value: mpc, corner: mpc, place: mpc) -> mpc:
    """Damped Newton's method, kept inside the fluid, until the step is under 2⁻³⁰ of the crest."""

    def miss(at: mpc) -> tuple[mpc, mpc]:
        here, slope = f(interior, at)
        return gmpy2.log((corner - here) / (corner - value)), slope / (here - corner)

    error, slope = miss(place)
    damping = mpfr(1)
    for _ in range(400):
        if abs(error) < mpfr(2) ** -30:
            return place - error / slope
        trial = interior.into_fluid(place - damping * error / slope)
        trial_error, trial_slope = miss(trial)
        if abs(trial_error) < abs(error):
            place, error, slope, damping = trial, trial_error, trial_slope, min(2 * damping, 1)
        else:
            damping /= 2
    raise ConvergenceError("the point was not found in the fluid; please report this case")
