"""Truncated power series, as lists of coefficients at the working precision."""

from __future__ import annotations

from .krylov import dot
from .precision import Number

Taylor = list[Number]


def product(f: Taylor, g: Taylor) -> Taylor:
    """fg, to the length of f."""
    return [dot(g, f[j::-1]) for j in range(len(f))]


def quotient(f: Taylor, g: Taylor) -> Taylor:
    """f/g, to the length of f."""
    result: Taylor = []
    later = g[1:]
    for term in f:
        result.append((term - dot(later, result[::-1])) / g[0])
    return result


def self_product(f: Taylor) -> Number:
    """Σ f_j f_(n−j) over the whole list, by its symmetry."""
    half = len(f) // 2
    return 2 * dot(f[:half], f[::-1]) + (f[half] ** 2 if len(f) % 2 else 0)


def square_root(f: Taylor) -> Taylor:
    """√f."""
    result = [f[0] ** 0.5]
    for term in f[1:]:
        result.append((term - self_product(result[1:])) / (2 * result[0]))
    return result


def value(f: Taylor, x: Number) -> Number:
    """The sum at x, by Horner's rule."""
    total = f[-1]
    for term in f[-2::-1]:
        total = total * x + term
    return total
