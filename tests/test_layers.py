"""No import runs against the layers of docs/code.md."""

import ast
import re
from pathlib import Path

import stokes_ref

PACKAGE = Path(stokes_ref.__file__).parent
LAYERS = [
    "errors progress",
    "pickling paper",
    "numerics",
    "formats",
    "readers",
    "solver",
    "solver.deep",
    "solver.finite",
    "solver.solitary",
    "wave",
    "engines",
    "uniform sources",
    "solving cut proof",
    "family gold_data",
    "verification",
    "diagnosis exports",
    "verifying",
    "testing catalogue plotting",
    "__init__",
    "cli",
    "__main__",
]
RANK = {name: rank for rank, names in enumerate(LAYERS) for name in names.split()}


def layer_of(parts):
    return next(name for n in (2, 1) if (name := ".".join(parts[:n]) or "__init__") in RANK)


def imports_in(path):
    """Every module of the package that a file imports, inside functions too."""
    folder = list(path.relative_to(PACKAGE).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (a.name.split(".")[1:] for a in node.names if a.name.startswith("stokes_"))
        elif isinstance(node, ast.ImportFrom) and (node.level or node.module.startswith("stokes_")):
            named = node.module.split(".") if node.module else []
            base = folder[: len(folder) + 1 - node.level] + named if node.level else named[1:]
            for alias in node.names:
                yield [*base, alias.name] if base or alias.name in RANK else []


def test_every_import_points_to_an_earlier_layer():
    found = {
        (layer_of(path.relative_to(PACKAGE).with_suffix("").parts), layer_of(target), path.name)
        for path in PACKAGE.rglob("*.py")
        for target in imports_in(path)
    }
    assert ("wave", "solver", "wave.py") in found
    assert [(a, b, file) for a, b, file in found if a != b and RANK[a] <= RANK[b]] == []


def test_the_solver_and_the_wave_spell_no_flag():
    for path in (*PACKAGE.glob("solver/**/*.py"), *PACKAGE.glob("wave/*.py")):
        assert not re.search(r"--[a-z]", path.read_text("utf-8")), path
