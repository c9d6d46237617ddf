"""Pickles that outlive the layout of the code.

A pickle of this release names one function, `stokes_ref._unpickle`, and gives it the name of a
kind of object with that object's fields. HOMES says where each kind lives today. Pickles of
release 1.0.0 name modules, and MOVED says which kinds they seek in modules that are gone.
"""

from __future__ import annotations

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

HOMES = {
    "family.expansion": ("Expansion",),
    "solver.deep.slitmap": ("SlitMap",),
    "solver.equation": ("State",),
    "solver.evidence": ("Evidence",),
    "solver.solution": ("Solution",),
    "verification.cause": ("Cause",),
    "verification.claims": ("ClaimCheck",),
    "verification.report": ("Report",),
    "verification.score": ("Score", "Worst"),
}
MOVED = {
    "checking": (),
    "checking.cause": ("Cause",),
    "checking.claims": ("ClaimCheck",),
    "checking.report": ("Report",),
    "checking.score": ("Score", "Worst"),
    "wave.equation": ("State",),
    "wave.evidence": ("Evidence",),
    "wave.expansion": ("Expansion",),
    "wave.slitmap": ("SlitMap",),
    "wave.solver": ("Solution",),
}


def find(name: str) -> Any:
    """The class or function of this name, wherever it lives today."""
    (home,) = (home for home, names in HOMES.items() if name in names)
    return getattr(import_module(f"{__package__}.{home}"), name)


class _MovedModule(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name not in MOVED[self.__name__.removeprefix(f"{__package__}.")]:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        return find(name)


def forward_moved_modules() -> None:
    """Let `pickle` import the modules that are gone. Nothing else is imported until it does."""
    for module in MOVED:
        sys.modules[f"{__package__}.{module}"] = _MovedModule(f"{__package__}.{module}")
