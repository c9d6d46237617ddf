"""The time-dependent equations as residuals, and the integrals of the paper's appendix A."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from gmpy2 import mpq

from ..errors import InputError
from ..numerics.isolation import isolated
from ..numerics.mpnumbers import Mpf, mp_context, to_mp
from ..numerics.precision import pi, precision
from ..paper import basic_equations, integrals
from ..paper.progressive_waves import travelling_rate
from ..pickling import pickled_by_name
from ..solver.surface import fold
from ..wave.selection import refuse_depth
from ..wave.wave import Wave
from .operators import derivative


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
        self.x_u = basic_equations.x_u(context, self.y)
        self.x_t = basic_equations.x_tilde(context, self.y_t)

    @property
    def _mp(self) -> Any:
        return mp_context(self.digits)

    def kinematic_residual(self) -> list[Mpf]:
        """y_t x_u − x_t y_u + Ĥψ_u, equation (2.10)."""
        return basic_equations.kinematic_residual(self._mp, self.y, self.psi, self.y_t)

    def dynamic_residual(self) -> list[Mpf]:
        """ψ_t y_u − ψ_u y_t + g y y_u + Ĥ(ψ_t x_u − ψ_u x_t + g y x_u), equation (2.11)."""
        rates = self.y_t, self.psi_t
        return basic_equations.dynamic_residual(self._mp, self.y, self.psi, *rates, self.gravity)

    def hamiltonian(self) -> Mpf:
        """−½∫ψ Ĥψ_u du + ½g∫y² x_u du over one wavelength, equation (A 11)."""
        return integrals.hamiltonian(self._mp, self.y, self.psi, self.gravity)

    def mass(self) -> Mpf:
        """∫y x_u du, equation (2.17)."""
        return basic_equations.mass(self._mp, self.y)

    def horizontal_momentum(self) -> Mpf:
        """−∫ψ y_u du, equation (A 31)."""
        return integrals.horizontal_momentum(self._mp, self.y, self.psi)

    def vertical_momentum(self) -> Mpf:
        """∫ψ x_u du, equation (A 34)."""
        return integrals.vertical_momentum(self._mp, self.y, self.psi)


@isolated
def travelling_motion(wave: Wave, points: int) -> Motion:
    """A Stokes wave as a nondimensional Motion: ψ = cx̃, and ∂_t = −c∂_u."""
    refuse_depth(wave.selection.depth, "the paper's grid", wave.solitary)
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
    y_t, psi_t = (travelling_rate(mp_context(digits), f, speed) for f in (y, psi))
    return Motion(y, psi, y_t, psi_t, digits=digits)
