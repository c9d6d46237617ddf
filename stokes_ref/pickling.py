"""Pickles that outlive the layout of the code.

A pickle names one function, `stokes_ref._unpickle`, and gives it the name of a kind of object
with that object's fields. HOMES says where each kind lives today. Pickles that were made at
commit 35cd1d6 name modules instead, and MOVED says what to give them for the names that are gone.
"""

from __future__ import annotations

import copyreg
import dataclasses
import sys
from importlib import import_module
from types import ModuleType
from typing import Any, TypeVar

from .errors import FormatError

HOMES = {
    "cut.agh": ("Rational",),
    "cut.continued": ("BranchSeries", "Sides"),
    "cut.estimates": ("BranchPoint",),
    "cut.singularities": ("Search", "Singularity"),
    "cut.subtraction": ("DerivativeCheck",),
    "cut.table": ("PoleTable",),
    "exports.export": ("Export",),
    "family.expansion": ("Expansion",),
    "family.extrema": ("Extremum",),
    "family.limit": ("Limit",),
    "family.sweep": ("Sweep",),
    "readers.column": ("Column",),
    "readers.sheet": ("Sheet",),
    "numerics.mpnumbers": ("real_number", "complex_number"),
    "proof.prover": ("Proof",),
    "solver.deep.slitmap": ("SlitMap",),
    "solver.evidence": ("Evidence",),
    "solver.solution": ("Solution",),
    "uniform.dynamics": ("Motion",),
    "uniform.solvers": ("GridWave",),
    "verification.claims": ("ClaimCheck",),
    "verification.convergence": ("Convergence",),
    "verification.drift": ("Drift", "Gauge"),
    "verification.report": ("Cause", "Report"),
    "verification.score": ("Score", "Worst"),
    "wave.loading": ("ReleasedState", "wave_from_text"),
}
MOVED = {
    "checking.cause.Cause": "Cause",
    "checking.claims.ClaimCheck": "ClaimCheck",
    "checking.report.Report": "Report",
    "checking.score.Score": "Score",
    "checking.score.Worst": "Worst",
    "formats.delimited.Column": "Column",
    "formats.sheet.Sheet": "Sheet",
    "numerics.precision._complex": "complex_number",
    "numerics.precision._real": "real_number",
    "uniform.spectral.GridWave": "GridWave",
    "wave.equation.State": "ReleasedState",
    "wave.evidence.Evidence": "Evidence",
    "wave.expansion.Expansion": "Expansion",
    "wave.slitmap.SlitMap": "SlitMap",
    "wave.solver.Solution": "Solution",
}
Class = TypeVar("Class", bound=type)


def _find(name: str) -> Any:
    for home, names in HOMES.items():
        if name in names:
            return getattr(import_module(f"{__package__}.{home}"), name)
    raise FormatError(f"the pickle holds a {name}, from a later release; upgrade stokes_ref")


def _unpickle(name: str, fields: dict[str, Any]) -> Any:
    kind = _find(name)
    if isinstance(kind, type) and not dataclasses.is_dataclass(kind) and tuple not in kind.__mro__:
        restored: Any = object.__new__(kind)
        vars(restored).update(fields)
        return restored
    return kind(**fields)


_unpickle.__module__ = __package__


def recipe(name: str, /, **fields: Any) -> tuple[Any, ...]:
    """What `__reduce__` returns for the object that `name`, in HOMES, makes from these fields."""
    return _unpickle, (name, fields)


def _fields(thing: Any) -> dict[str, Any]:
    if dataclasses.is_dataclass(thing):
        return {field.name: getattr(thing, field.name) for field in dataclasses.fields(thing)}
    return dict(thing._asdict() if hasattr(thing, "_asdict") else vars(thing))


def pickled_by_name(kind: Class) -> Class:
    """Pickle a class of HOMES as its name and its fields."""
    copyreg.pickle(kind, lambda thing: recipe(kind.__name__, **_fields(thing)))
    return kind


def moved(module: str, name: str) -> Any:
    """What stands today for a name that a module had. It serves as the module's `__getattr__`."""
    old = f"{module.removeprefix(f'{__package__}.')}.{name}"
    if old not in MOVED:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    return _find(MOVED[old])


class _GoneModule(ModuleType):
    def __getattr__(self, name: str) -> Any:
        return moved(self.__name__, name)


def forward_gone_modules() -> None:
    """Let `pickle` import the modules that are gone. Nothing else is imported until it does."""
    for module in {"checking", *(old.rpartition(".")[0] for old in MOVED)} - {"numerics.precision"}:
        sys.modules[f"{__package__}.{module}"] = _GoneModule(f"{__package__}.{module}")
