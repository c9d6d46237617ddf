"""Making a Wave from its saved record."""

from __future__ import annotations

import os
from typing import Any

from gmpy2 import mpq

from ..errors import FormatError, InputError
from ..formats import saved
from ..formats.files import PathLike
from ..numerics.isolation import isolated
from ..numerics.precision import ROUNDING_BITS, from_fixed, precision
from ..numerics.series import Series, width
from ..numerics.text import check_digits
from ..solver.deep.slitmap import SlitMap
from ..solver.deep.water import DEEP
from ..solver.equation import State
from ..solver.evidence import Evidence, require, single_wave_checks
from ..solver.finite.stripmap import StripMap
from ..solver.maps import ConformalMap
from ..solver.solitary.solution import stored_solitary
from ..solver.solution import MAX_SIZE, stored_solution
from .existence import select
from .scalars import cancelled_digits
from .wave import GRIDS, METHODS, Wave, check_engine

LEAST_H = mpq(1, 50)  # a flatter map is costly, and only a long wave with many modes has one


def _map(record: saved.SavedWave) -> ConformalMap:
    """The record's map, if its sizes are such as the solver could have chosen."""
    h, bits, terms, strip = record.h, record.bits, record.coefficients, record.strip
    conformal = SlitMap(h) if strip is None else StripMap(h, *strip, resolution=bits)
    if (
        h <= 0
        or (h < LEAST_H and conformal.modes(bits) > 4 * len(terms))
        or (strip and not (h <= strip[0] and (strip[1] == 1 or (strip[1] > 1 and h == strip[0]))))
        or width(terms) > bits
        or max(conformal.modes(bits), len(terms)) * bits > 2 * MAX_SIZE
    ):
        raise FormatError("its sizes are out of range")
    return conformal


def from_record(record: saved.SavedWave) -> Wave:
    """The wave of a record. The checks that need no second wave are run again."""
    with saved.blaming_the_file():
        selection, summary, bits = select(**record.selection), record.summary, record.bits
        if summary["method"] not in METHODS or summary["grid"] not in GRIDS:
            raise FormatError("its method is unknown")
        with precision(bits + ROUNDING_BITS):
            y, constant = Series(record.coefficients, bits), from_fixed(record.bernoulli, bits)
        water = DEEP if selection.solitary else selection.water()  # that one follows from its map
        state, digits = State(water, _map(record), y, constant), check_digits(summary["digits"])
        evidence, condition = Evidence(**summary["evidence"]), selection.condition()
        stored = stored_solitary if selection.solitary else stored_solution
        solution = stored(state, condition, digits, evidence)
        engine = check_engine(summary.get("engine", "gmpy2"))
        wave = Wave(selection, digits, solution, summary["method"], summary["grid"], engine)
        if lost := int(cancelled_digits(wave.values, selection)):
            require(single_wave_checks(solution.state, condition), solution.state, digits + lost)
        return wave


@isolated
def wave_from_text(text: str) -> Wave:
    """The wave in a saved file's text, which is also what its pickle holds."""
    return from_record(saved.from_json(saved.parse_json(text)))


class ReleasedState:
    """The State in a pickle of version 1. It turns into one of today's as it is read."""

    def __setstate__(self, old: dict[str, Any]) -> None:
        self.__class__ = State  # type: ignore[assignment]
        vars(self).update(vars(State(DEEP, old["map"], old["y"], old["c2"])))


@isolated
def load(path: PathLike) -> Wave:
    """Read a wave that `Wave.save` or `solve -o` wrote, with the digits that it was saved with.

    Its checksum and its evidence are checked again, but for the recomputation. Raises FormatError
    if the file is damaged or comes from a later release.
    """
    if not isinstance(path, (str, os.PathLike)):
        raise InputError(f"a {type(path).__name__} is no saved wave; give the path of its file")
    return from_record(saved.read(path))
