"""Stokes waves at any depth, to any number of digits.

It implements Dyachenko, Lushnikov and Korotkevich, *Branch cuts of Stokes wave on deep water.
Part I*. Start with `solve`. Names are imported on first use, so that the command starts fast.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import (
    AccuracyError,
    ConvergenceError,
    FloatError,
    FormatError,
    InputError,
    NotProvenError,
    PrecisionWarning,
    StokesError,
)
from .pickling import _unpickle as _unpickle  # every pickle names it here
from .pickling import forward_gone_modules

if TYPE_CHECKING:
    from . import catalogue, paper, testing, uniform
    from .cut.agh import Rational, agh, follow_poles
    from .cut.continued import branch_series, cut_sides
    from .cut.density import density
    from .cut.estimates import branch_point
    from .cut.halfpowers import cut_integral
    from .cut.pade import pade
    from .cut.singularities import singularities
    from .cut.table import PoleTable, load_table
    from .exports.export import Export, export
    from .family.expansion import expansion
    from .family.extrema import extrema
    from .family.limit import limit
    from .family.sweep import sweep
    from .gold_data.gold import gold, gold_suite
    from .plotting import plot, plot_errors
    from .proof.prover import Proof, check, prove
    from .solving import solve
    from .verification.convergence import Convergence
    from .verification.drift import Drift
    from .verification.report import Report
    from .verifying import verify
    from .wave.loading import load
    from .wave.wave import Wave

__version__ = "1.2.0"

forward_gone_modules()

_HOMES = {
    "exports.export": ("Export", "export"),
    "gold_data.gold": ("gold", "gold_suite"),
    "verification.convergence": ("Convergence",),
    "verification.drift": ("Drift",),
    "verification.report": ("Report",),
    "verifying": ("verify",),
    "cut.agh": ("Rational", "agh", "follow_poles"),
    "cut.continued": ("branch_series", "cut_sides"),
    "cut.density": ("density",),
    "cut.estimates": ("branch_point",),
    "cut.halfpowers": ("cut_integral",),
    "cut.pade": ("pade",),
    "cut.singularities": ("singularities",),
    "cut.table": ("PoleTable", "load_table"),
    "family.extrema": ("extrema",),
    "family.limit": ("limit",),
    "family.sweep": ("sweep",),
    "wave.loading": ("load",),
    "plotting": ("plot", "plot_errors"),
    "proof.prover": ("Proof", "check", "prove"),
    "solving": ("solve",),
    "family.expansion": ("expansion",),
    "wave.wave": ("Wave",),
}

__all__ = [
    "AccuracyError", "Convergence", "ConvergenceError", "Drift", "Export", "FloatError",
    "FormatError", "InputError",
    "NotProvenError", "PoleTable", "PrecisionWarning", "Proof", "Rational", "Report", "StokesError",
    "Wave", "agh", "branch_point", "branch_series", "catalogue", "check", "cut_integral",
    "cut_sides", "density", "expansion", "export", "extrema", "follow_poles", "gold", "gold_suite",
    "limit", "load", "load_table", "pade", "paper", "plot", "plot_errors", "prove", "singularities",
    "solve", "sweep", "testing", "uniform", "verify",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    if name in ("catalogue", "paper", "testing", "uniform"):
        return import_module(f".{name}", __name__)
    for home, public in _HOMES.items():
        if name in public:
            return getattr(import_module(f".{home}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
