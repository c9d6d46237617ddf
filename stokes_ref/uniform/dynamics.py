"""The time-dependent equations as residuals, and the integrals of the paper's appendix A."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from gmpy2 import mpq

from ..errors import InputError
from ..numerics.isolation import isolated
from ..numerics.mpnumbers import Mpf, mp_context, to_mp
from ..numerics.precision import pi, precision
from ..pickling import pickled_by_name
from ..solver.surface import fold
from ..wave.selection import refuse_depth
from ..wave.wave import Wave
from .operators import derivative, hilbert


@pickled_by_name
class Motion:
    """Any state of the surface, with its rates of change, as values on the grid.

    y is the elevation and ψ the potential on the surface; x̃ = −Ĥy. The wavelength is 2π.
    Rates that are left out are zero, which serves for the integrals.
    """

    def __init__(
        self,
        y: Sequence[Mpf],
        psi: Sequence[Mpf],
        y_t: Sequence[Mpf] | None = None,
        psi_t: Sequence[Mpf] | None = None,
        *,
        digits: int,
        gravity: Any = 1,
    ) -> None:
        context, rest = mp_context(digits), [0] * len(y)
        given = [rest if f is None else f for f in (y, psi, y_t, psi_t)]
        if len({len(f) for f in given}) > 1:
            raise InputError("y, psi and their rates differ in length; give them on one grid")
        self.y, self.psi, self.y_t, self.psi_t = ([context.convert(v) for v in f] for f in given)
        self.digits, self.gravity = digits, context.convert(gravity)
        self.y_u, self.psi_u = derivative(self.y, digits), derivative(self.psi, digits)
        self.x_u = [1 - v for v in hilbert(self.y_u, digits)]
        self.x_t = [-v for v in hilbert(self.y_t, digits)]

    def kinematic_residual(self) -> list[Mpf]:
        """y_t x_u − x_t y_u + Ĥψ_u, equation (fullconformal1)."""
        terms = zip(self.y_t, self.x_u, self.x_t, self.y_u, hilbert(self.psi_u, self.digits))
        return [y_t * x_u - x_t * y_u + h for y_t, x_u, x_t, y_u, h in terms]

    def dynamic_residual(self) -> list[Mpf]:
        """ψ_t y_u − ψ_u y_t + g y y_u + Ĥ(ψ_t x_u − ψ_u x_t + g y x_u), (fullconformal2)."""

        def side(f_u: list[Mpf], f_t: list[Mpf]) -> list[Mpf]:
            terms = zip(self.psi_t, self.psi_u, self.y, f_u, f_t)
            return [(psi_t + self.gravity * y) * a - psi_u * b for psi_t, psi_u, y, a, b in terms]

        across = hilbert(side(self.x_u, self.x_t), self.digits)
        return [a + b for a, b in zip(side(self.y_u, self.y_t), across)]

    def _integral(self, f: list[Mpf], g: list[Mpf]) -> Mpf:
        context = mp_context(self.digits)
        return 2 * context.pi * context.fdot(f, g) / len(f)

    def hamiltonian(self) -> Mpf:
        """−½∫ψ Ĥψ_u du + ½g∫y² x_u du over one wavelength, equation (Huvariable)."""
        kinetic = -self._integral(self.psi, hilbert(self.psi_u, self.digits))
        return (kinetic + self.gravity * self._integral([y * y for y in self.y], self.x_u)) / 2

    def mass(self) -> Mpf:
        """∫y x_u du, equation (yxucondition)."""
        return self._integral(self.y, self.x_u)

    def horizontal_momentum(self) -> Mpf:
        """−∫ψ y_u du, equation (Px)."""
        return -self._integral(self.psi, self.y_u)

    def vertical_momentum(self) -> Mpf:
        """∫ψ x_u du, equation (Py)."""
        return self._integral(self.psi, self.x_u)


@isolated
def travelling_motion(wave: Wave, points: int) -> Motion:
    """A Stokes wave as a nondimensional Motion: ψ = cx̃, and ∂_t = −c∂_u."""
    refuse_depth(wave.selection.depth, "the paper's grid")
    field, digits = wave.field(), wave.digits
    surface = field.flow.surface
    y, psi = [], []
    with precision(field.bits):
        for j in range(points):
            u, sign, _ = fold(pi() * mpq(2 * j - points, points))
            q = surface.u.inverse(u)
            y.append(to_mp(field.state.y(q), digits))
            psi.append(to_mp(sign * field.speed * surface.x_tilde(q), digits))
    speed = to_mp(field.speed, digits)
    y_t, psi_t = ([-speed * v for v in derivative(f, digits)] for f in (y, psi))
    return Motion(y, psi, y_t, psi_t, digits=digits)
