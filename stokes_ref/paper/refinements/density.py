"""The density between the poles, to any order, where (4.8) has the second."""

from __future__ import annotations

from bisect import bisect

from ...errors import InputError
from ..agh import Poles
from ..interpolation import taylor
from ..tools import Context, Number

END_POLES = 3  # at the top of the cut, among which the density is not given
MOST_NEIGHBOURS = 60  # on each side of χ, through which the rule's polynomials pass


def neighbours(poles: Poles, chi: Number) -> range:
    """The poles around χ, but none that is over half way from it to the singular end χ = 1."""
    below, count = bisect(poles.chi, chi), len(poles.chi)
    if count - below < END_POLES:
        raise InputError("χ is among the table's last poles; ask for more digits, or a lower χ")
    reach = min((count - below + 1) // 2, count // 6 + 2, MOST_NEIGHBOURS)
    return range(max(below - reach, 0), below + reach)


def density(mp: Context, poles: Poles, chi: Number) -> Number:
    """ρ at any χ inside the cut.

    (4.8a) is ρ = γ dn/dχ, with a difference of second order for the derivative. Both γ_n and n² are
    smooth functions of χ_n, right down to χ_c, where n = 0. So polynomials through them give the
    same formula to any order. This is the derivative rule; see Reinhardt (2018).
    """
    near = neighbours(poles, chi)
    nodes = [poles.chi[j] for j in near]
    square, slope = taylor(nodes, [mp.mpf(j + 1) ** 2 for j in near], chi, 1)
    if not square > 0:
        raise InputError("χ is off the cut, or too near its lower end; choose it higher")
    weight = taylor(nodes, [poles.gamma[j] / (j + 1) ** 2 for j in near], chi, 0)[0]
    return weight * slope * mp.sqrt(square) / 2
