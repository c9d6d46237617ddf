"""Section 4.3: the series at the branch point."""

from __future__ import annotations

from .tools import Context, Number, refinements_of


def series(mp: Context, chi_c: Number, a: list[Number], zeta: Number) -> Number:
    """(4.13). Its phases make it i Σ a_j τ^j, where τ = √(χ_c + iζ)."""
    tau = mp.sqrt(chi_c + mp.j * zeta)
    return mp.j * mp.fsum(a_j * tau**j for j, a_j in enumerate(a))


__getattr__ = refinements_of(__name__)
