"""Polynomials through given points, in Newton's form, and linear least squares."""

from __future__ import annotations

from collections.abc import Sequence

from .tools import Context, Number


def divided_differences(nodes: Sequence[Number], values: Sequence[Number]) -> list[Number]:
    """f[x₀], f[x₀, x₁], and so on. The last is the polynomial's leading coefficient."""
    table = list(values)
    for first, node in enumerate(nodes[:-1]):
        head = table[first]
        table[first + 1 :] = [
            (f - head) / (x - node) for f, x in zip(table[first + 1 :], nodes[first + 1 :])
        ]
    return table


def taylor(
    nodes: Sequence[Number], values: Sequence[Number], x: Number, order: int
) -> list[Number]:
    """The Taylor coefficients at x, up to `order`, of the polynomial through the points."""
    series: list[Number] = [0] * (order + 1)
    for node, difference in zip(nodes[::-1], divided_differences(nodes, values)[::-1]):
        series = [(x - node) * term + lower for term, lower in zip(series, [difference, *series])]
    return series


def interpolate(nodes: Sequence[Number], values: Sequence[Number], x: Number) -> Number:
    """The polynomial through the points, at x."""
    return taylor(nodes, values, x, 0)[0]


def least_squares(mp: Context, columns: list[list[Number]], values: list[Number]) -> list[Number]:
    """The real multiples of the columns whose sum is nearest the values, by Gram-Schmidt."""
    rest, rows = [*columns, values], []
    while len(rest) > 1:
        first, *rest = rest
        norm = mp.fdot(first, first, conjugate=True).real
        rows.append([mp.fdot(other, first, conjugate=True).real / norm for other in rest])
        rest = [[a - b * r for a, b in zip(other, first)] for other, r in zip(rest, rows[-1])]
    multiples: list[Number] = []
    for *row, value in rows[::-1]:
        multiples.insert(0, value - mp.fdot(row, multiples))
    return multiples
