"""Small dense problems at the working precision: least squares and interpolation."""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import ConvergenceError
from .krylov import add_multiple, dot
from .precision import Number


def least_squares(columns: Sequence[list[Number]], values: list[Number]) -> list[Number]:
    """The real multiples of the columns whose sum is nearest to `values`; modified Gram-Schmidt."""
    rest = [*columns, values]
    upper = []
    for j in range(len(columns)):
        length = dot(rest[j], rest[j])
        if not length:
            raise ConvergenceError("the fit is singular; use fewer terms or more points")
        row = [dot(rest[j], later) / length for later in rest[j + 1 :]]
        rest[j + 1 :] = [add_multiple(v, -r, rest[j]) for v, r in zip(rest[j + 1 :], row)]
        upper.append(row)
    solution: list[Number] = []
    for row in reversed(upper):
        solution.insert(0, row[-1] - dot(row, solution))
    return solution


def divided_differences(nodes: Sequence[Number], values: Sequence[Number]) -> list[Number]:
    """f[x₀], f[x₀, x₁], …: the coefficients of Newton's interpolating polynomial."""
    row, result = list(values), [values[0]]
    for order in range(1, len(nodes)):
        row = [
            (b - a) / (far - near) for a, b, near, far in zip(row, row[1:], nodes, nodes[order:])
        ]
        result.append(row[0])
    return result


def newton_form(nodes: Sequence[Number], differences: Sequence[Number], x: Number) -> Number:
    """The interpolating polynomial at x, from its divided differences."""
    total = differences[-1]
    for node, difference in zip(nodes[-2::-1], differences[-2::-1]):
        total = total * (x - node) + difference
    return total


def interpolate(nodes: Sequence[Number], values: Sequence[Number], x: Number) -> Number:
    """The polynomial through the points, at x."""
    return newton_form(nodes, divided_differences(nodes, values), x)
