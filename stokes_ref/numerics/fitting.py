"""Nonlinear least squares, by the method of Levenberg and Marquardt.

The variables start at 0, and must be scaled so that a step of 1 is a large one. The numbers are
all floats or all mpfr. The damping is in proportion to the misfit (Yamashita and Fukushima 2001),
which bounds each step and still converges quadratically. A step may go uphill, up to the worst of
the last few misfits (Grippo, Lampariello and Lucidi 1986), which gets along a curved valley.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from .krylov import Vector, add_multiple, dot
from .linear import least_squares

MAX_STEPS = 40  # tried, whether or not they are taken
LEAST_DAMPING = 0.5  # times the misfit; no step is then longer than 1
PATIENCE = 4  # steps in a row that may fail to make progress
PROGRESS = 0.9  # the share of the misfit that a step must get under
STILL_LINEAR = 0.01  # after a step that leaves so little of the misfit, the slopes still serve

Errors = Callable[[Vector], Vector | None]  # None where the variables are out of reach
Bounds = Sequence[tuple[Any, Any]]


def rms(errors: Vector) -> Any:
    """The root of the mean square."""
    return (dot(errors, errors) / len(errors)) ** 0.5


def damped_least_squares(columns: Sequence[Vector], values: Vector, damping: Any) -> Vector:
    """The multiples of the columns that come nearest to the values, held back by the damping."""
    count = range(len(columns))
    held = [[*column, *(damping * (m == n) for m in count)] for n, column in enumerate(columns)]
    return least_squares(held, [*values, *(0 for _ in count)])


def _left(errors: Vector, slopes: Sequence[Vector], step: Vector) -> Vector:
    """The errors after a step, if they were linear."""
    for column, size in zip(slopes, step):
        errors = add_multiple(errors, size, column)
    return errors


class Minimum(NamedTuple):
    """Where a fit ended: its variables, its errors, and their slopes by each variable."""

    point: Vector
    errors: Vector
    slopes: list[Vector]
    nudge: Any

    def _apart_from(self, values: Vector, columns: Sequence[Vector]) -> Vector:
        """What the columns can't make of the values."""
        return _left(
            values, columns, [-c for c in damped_least_squares(columns, values, self.nudge**2)]
        )

    def stiffness(self, n: int) -> Any:
        """The misfit that a unit step of one variable makes, when the others follow it."""
        return rms(self._apart_from(self.slopes[n], self.slopes[:n] + self.slopes[n + 1 :]))

    def worst_error(self) -> tuple[int, Any]:
        """The error without which the others would be fitted best, and their misfit then."""
        errors, misfits = self._apart_from(self.errors, self.slopes), []
        for j in range(len(errors)):
            alone = self._apart_from([int(j == n) for n in range(len(errors))], self.slopes)
            misfits.append(rms(self._apart_from(errors, [alone])))
        return misfits.index(min(misfits)), min(misfits)


def _slopes(errors_at: Errors, point: Vector, errors: Vector, nudge: Any) -> list[Vector]:
    """By a difference to either side. A variable that can't be moved at all has no slope."""

    def column(n: int) -> Vector:
        for step in (nudge, -nudge):
            if moved := errors_at([x + step * (m == n) for m, x in enumerate(point)]):
                return [(b - a) / step for a, b in zip(errors, moved)]
        return [0 * nudge] * len(errors)

    return list(map(column, range(len(point))))


def _step(at: Minimum, bounds: Bounds, damping: Any) -> Vector:
    """The damped step. A variable that would pass its bound stops there, and the rest go on."""
    step, free = [0 * at.nudge] * len(bounds), list(range(len(bounds)))
    for _ in bounds:
        held = _left(at.errors, at.slopes, [0 if n in free else s for n, s in enumerate(step)])
        sizes = damped_least_squares([at.slopes[n] for n in free], [-e for e in held], damping)
        for n, size in zip(list(free), sizes):
            step[n] = max(bounds[n][0] - at.point[n], min(size, bounds[n][1] - at.point[n]))
        if not (stopped := [n for n, size in zip(free, sizes) if step[n] != size]):
            break
        free.remove(stopped[0])
    return step


def minimize(errors_at: Errors, bounds: Bounds, nudge: Any, enough: Any) -> Minimum | None:
    """The least rms of the errors within the bounds; None if the start is out of reach.

    Slopes are differences over `nudge`. The fit ends early at a misfit of `enough`.
    """
    point = [0 * nudge] * len(bounds)
    if (errors := errors_at(point)) is None:
        return None
    best = here = Minimum(point, errors, _slopes(errors_at, point, errors, nudge), nudge)
    misfits, damping, idle = [rms(errors)], LEAST_DAMPING, 0
    for _ in range(MAX_STEPS):
        if misfits[-1] <= enough or idle >= PATIENCE:
            break
        step = _step(here, bounds, damping * misfits[-1] * len(errors) ** 0.5)
        if rms(_left(here.errors, here.slopes, step)) > PROGRESS * misfits[-1]:
            break
        point, idle = add_multiple(here.point, 1, step), idle + 1
        moved = errors_at(point)
        if moved is None or rms(moved) >= max(misfits[-PATIENCE:]):
            damping *= 3
            continue
        misfits.append(rms(moved))
        is_linear = misfits[-1] < STILL_LINEAR * misfits[-2]
        slopes = here.slopes if is_linear else _slopes(errors_at, point, moved, nudge)
        here, damping = Minimum(point, moved, slopes, nudge), max(damping / 3, LEAST_DAMPING)
        idle *= misfits[-1] > PROGRESS * rms(best.errors)
        best = min(best, here, key=lambda minimum: rms(minimum.errors))
    return best
