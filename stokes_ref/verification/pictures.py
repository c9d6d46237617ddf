"""The panels of a picture of a report, each drawn on matplotlib's axes. Floats only place ink."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

from ..numerics.precision import log10
from ..numerics.text import exact_text
from ..readers.sheet import COORDINATES
from .convergence import Convergence
from .drift import Drift
from .report import Report


def _legend(panel: Any) -> None:
    panel.legend(loc="upper left", bbox_to_anchor=(1, 1))


def _errors(report: Report, panel: Any) -> None:
    sheet, floor = report.sheet, -report.score.carried - 2
    places = [n for n in COORDINATES[sheet.kind] or ("steepness", "ka") if n in sheet.values]
    along = max(places, key=lambda name: len(set(sheet.values[name][:2000])), default=None)
    positions = (
        [float(max(min(v, 1e300), -1e300)) for v in sheet.values[along]] if along else sheet.lines
    )
    for name, errors in report.score.errors.items():
        if any(errors) or len(report.score.errors) == 1:
            panel.plot(
                positions,
                [max(log10(e), floor) for e in errors],
                ".",
                ms=4,
                label=name,
                rasterized=True,
            )
    panel.plot(
        positions[report.score.row],
        max(log10(report.score.largest), floor),
        "ro",
        mfc="none",
        ms=10,
        label=f"line {report.worst.line}",
    )
    panel.axhline(-report.score.carried, color="k", lw=1, ls=":", label="the file's rounding")
    panel.set(
        xlabel=along or "line",
        ylabel="log₁₀ relative error",
        title=f"{report.verdict}: {report.digits} correct digits",
    )
    _legend(panel)


def _course(
    drift: Drift, panel: Any, column: int, label: str, line: tuple[Any, Any], turn: float = 1
) -> None:
    """One of the errors in each stretch of the record, and the straight line that was fitted."""
    times, (first, rate) = [point[0] for point in drift.course], (float(n or 0) for n in line)
    (dots,) = panel.plot(times, [point[column] for point in drift.course], ".", label=label)
    ends = [0, float(drift.periods or 0)]
    panel.plot(ends, [first + turn * rate * end for end in ends], color=dots.get_color(), lw=1)
    panel.set(xlabel=drift.worded("periods since the first time"))
    _legend(panel)


def _phase(drift: Drift, panel: Any) -> None:
    turn = 1 if drift.is_solitary else math.tau
    _course(drift, panel, 3, "phase", (drift.phase_error, drift.speed_error), turn)
    panel.set(ylabel=drift.worded("radians ahead"), title="The drift, and its fitted line")


def _height(drift: Drift, panel: Any) -> None:
    _course(drift, panel, 2, "height", (drift.height_error, drift.height_change))
    _course(drift, panel, 1, "level", (drift.level_error, drift.level_change))
    panel.set(ylabel="error over H")


def _orders(run: Convergence, panel: Any) -> None:
    points = [
        (log10(n), log10(file.max_error) if file.max_error else math.nan)
        for n, file in zip(run.resolutions, run.files)
    ]
    panel.plot(*zip(*points), "o-")
    for (coarse, fine), order in zip(pairwise(points), run.orders):
        if order:
            middle = [(a + b) / 2 for a, b in zip(coarse, fine)]
            panel.annotate(f"order {order}", middle, (6, 6), textcoords="offset points")
    panel.set_xticks([n for n, _ in points], map(exact_text, run.resolutions))
    panel.set(xlabel="resolution N", ylabel="log₁₀ largest error", title="Convergence")


def panels(result: Report | Convergence) -> list[Callable[[Any], None]]:
    """What draws each panel, from the top."""
    if isinstance(result, Convergence):
        return [partial(_orders, result)]
    drift = result.drift
    drifts = (
        [partial(draw, drift) for draw in (_phase, _height)]
        if drift and len(drift.course) > 1
        else []
    )
    return [*drifts, partial(_errors, result)]
