"""What the experiments share: claims, their verdicts, and a little arithmetic."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

import mpmath

import stokes_ref
from stokes_ref.numerics.mpnumbers import to_mp
from stokes_ref.plotting import save_figure

mp = mpmath.MPContext()
mp.dps = 250

solve = cache(stokes_ref.solve)

STEEPEST: dict[str, Any] = {"speed": "1.0922851405", "branch": 4}
PADE_WAVE: dict[str, Any] = {"steepness": "0.125510247666212033511898125908053"}


# What the paper's words are taken to mean, wherever it uses them.
MUCH = 2  # "much more" or "much faster": by at least this factor
ABOUT = 10  # "∼" or "about": within this factor, or better
LAW = 0.05  # "∝" or "scales as": the exponent, or the constant, is right to this share


@dataclass(frozen=True)
class PaperClaim:
    """A statement, what was measured, the threshold, and whether the measurement meets it.

    Its `kind` is "result" for what the paper reports, "formula" for what it prints, and "check"
    for a test of this package. `known_wrong` marks what docs/errata.md lists. It does not enter the
    verdict; a verdict that differs from it fails the run.
    """

    statement: str
    ours: str
    threshold: str
    holds: bool
    known_wrong: bool = False
    kind: str = "result"


def exponent(statement: str, measured: Any, stated: str, where: str) -> PaperClaim:
    """The claim that an exponent has the value of a fraction."""
    holds = abs(measured / mp.convert(Fraction(stated)) - 1) < LAW
    return PaperClaim(
        statement, f"{show(measured, 6)}, {where}", f"within {LAW:.0%} of {stated}", holds
    )


def ours(statement: str, measured: str, threshold: str, holds: bool) -> PaperClaim:
    """A check of what this package adds to the paper."""
    return PaperClaim(f"Ours: {statement}", measured, threshold, holds, kind="check")


def agreement(statement: str, good: float, digits: int, how: str = "") -> PaperClaim:
    """The check that a result of ours has so many digits."""
    return ours(statement, f"{good:.1f} digits{how}", f"{digits} digits", good >= digits)


@dataclass
class Run:
    """One experiment's settings, and the pictures that it has made."""

    quick: bool
    folder: Path
    pictures: dict[str, str] = field(default_factory=dict)  # each file's caption

    def save(self, figure: Any, name: str, caption: str) -> None:
        """Add a picture to the report. Each legend goes under its panel, clear of the curves."""
        for panel in figure.axes:
            if panel.get_legend_handles_labels()[0]:
                panel.legend(
                    loc="upper center", bbox_to_anchor=(0.5, -0.17), ncols=2, frameon=False
                )
        save_figure(figure, self.folder / f"{name}.png")
        self.pictures[f"{name}.png"] = caption


def number(x: Any) -> Any:
    """Any of the package's numbers in the experiments' own context."""
    return mp.convert(to_mp(x, 1) if hasattr(x, "as_mantissa_exp") else x)


def show(x: Any, digits: int = 3) -> str:
    """A number for the report."""
    return str(mp.nstr(number(x), digits, strip_zeros=False, min_fixed=-4)).rstrip(".")


def listed(values: Iterable[Any]) -> str:
    """Values as a list in words."""
    *first, last = map(str, values)
    return f"{', '.join(first)} and {last}" if first else last


def verdicts(search: Any) -> str:
    """Each derivative's verdict, with its sensitivity."""
    checks = [check.as_dict() for check in search.derivative_checks]
    words = (
        f"m = {c['derivative']}: {c['verdict']}, sensitivity {c['sensitivity']}" for c in checks
    )
    return f"{'; '.join(words)}; on {checks[0]['poles_on_cut']} poles, at {search.digits} digits"


def shared_digits(value: Any, true: Any) -> float:
    """−log₁₀ of the relative error."""
    return float(-mp.log10(abs(number(value) / number(true) - 1) + mp.eps))


def line(x: Sequence[Any], y: Sequence[Any]) -> tuple[Any, Any]:
    """The slope of the least-squares line, and the largest distance from it."""
    dx, dy = ([number(v) - mp.fsum(map(number, f)) / len(f) for v in f] for f in (x, y))
    slope = mp.fdot(dx, dy) / mp.fdot(dx, dx)
    return slope, max(abs(b - slope * a) for a, b in zip(dx, dy))


def logs(values: Sequence[Any]) -> list[Any]:
    """Natural logarithms of the sizes."""
    return [mp.log(abs(number(v))) for v in values]
