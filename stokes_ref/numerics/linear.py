"""Small dense problems at the working precision: least squares, interpolation and inverses."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Sequence

from gmpy2 import mpfr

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


def interpolate_locally(
    nodes: Sequence[Number], values: Sequence[Number], points: Sequence[Number], half: int
) -> list[Number]:
    """At each point, the polynomial through `half` of the rising nodes on either side of it.

    Newton's form is summed from its first term, so that one order of differences is held at a time.
    """
    firsts = [max(0, min(bisect(nodes, x) - half, len(nodes) - 2 * half)) for x in points]
    row, sums, factors = values, [values[j] for j in firsts], [1] * len(points)
    for order in range(1, 2 * half):
        row = [
            (b - a) / (far - near) for a, b, near, far in zip(row, row[1:], nodes, nodes[order:])
        ]
        factors = [f * (x - nodes[j + order - 1]) for f, x, j in zip(factors, points, firsts)]
        sums = [total + f * row[j] for total, f, j in zip(sums, factors, firsts)]
    return sums


def inverse(rows: list[list[Number]]) -> list[list[Number]]:
    """The inverse of a matrix, by Gauss and Jordan with row exchanges."""
    size = len(rows)
    rows = [row + [mpfr(i == j) for j in range(size)] for i, row in enumerate(rows)]
    for j in range(size):  # each column is dropped once it is cleared
        largest = max(range(j, size), key=lambda i: abs(rows[i][0]))
        rows[j], rows[largest] = rows[largest], rows[j]
        pivot = [value / rows[j][0] for value in rows[j][1:]]
        rows = [pivot if i == j else add_multiple(r[1:], -r[0], pivot) for i, r in enumerate(rows)]
    return rows
