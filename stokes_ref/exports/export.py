"""`export`: a wave as series in x for another program, and the digits that the file holds."""

from __future__ import annotations

import os
import warnings
from dataclasses import dataclass
from typing import Any

from ..errors import InputError, PrecisionWarning
from ..formats.files import PathLike, check_not_input, check_writable, write_atomically
from ..numerics.isolation import isolated
from ..numerics.precision import bits_for, log10, precision
from ..numerics.text import whole_number
from ..pickling import pickled_by_name
from ..readers.sheet import Document
from ..solver.reference import Reference
from ..solving import given_wave, solve
from ..verification.found import Found
from ..verification.judgement import SPARE
from ..verification.report import floor_tenth
from ..verification.statement import Statement
from ..verification.sums import sampled
from ..wave.selection import refuse_solitary
from ..wave.wave import Wave
from .series import SeriesInX, enough_modes
from .writers import FORMATS, SHOWN, most_modes

MAX_MODES = 200  # the fit's time grows as the cube
_ENDINGS = {".cof": "cof", ".swd": "swd", "waveproperties": "openfoam"}


@isolated
@pickled_by_name
@dataclass(frozen=True)
class Export:
    """A file that `export` wrote.

    Attributes:
        modes: The highest mode of both series.
        digits: The least of those that the elevation, the potential and each velocity hold on the
            surface, when the other program sums the file. They are rounded down to a tenth.
        notes: What the other program must be told, or what it will find.
        warning: That few digits are left, if so.
    """

    file: str
    format: str
    modes: int
    digits: float
    notes: tuple[str, ...] = ()
    warning: str | None = None

    def as_dict(self) -> dict[str, Any]:
        """What `stokes-ref export --json` prints."""
        return {**vars(self), "notes": list(self.notes)}


def _format_of(path: PathLike, given: str | None) -> str:
    if not isinstance(path, (str, os.PathLike)) or "\0" in str(path):
        raise InputError("the file must be a path; give one")
    named = (name for end, name in _ENDINGS.items() if os.fspath(path).lower().endswith(end))
    if (name := next(named, None) if given is None else given) not in list(FORMATS):
        cause = "the file's name tells no format" if given is None else "there is no such format"
        raise InputError(f"{cause}; give `format` as one of {', '.join(FORMATS)}")
    return str(name)


def _digits_as_read(document: Document, wave: Wave) -> float:
    """The score that `verify` gives to the series that it reads back."""
    comparison = Found(Statement({}, wave.selection.options()), wave).comparison()
    with wave.state.working():
        samples = [sampled(sheet, comparison.viewer()) for sheet in document.sheets]
    return min(comparison.score(rows).digits for rows in samples)


def write_export(
    path: PathLike, format: str | None, modes: int | None, options: dict[str, Any]
) -> Export:
    """As `export`, with the wave among the options, and with no warning but the result's."""
    name = _format_of(path, format)
    modes = modes if modes is None else whole_number(modes, "`modes`", 1, MAX_MODES)
    if unknown := {"digits", "method", "grid", "engine"} & set(options):
        raise InputError(f"`{unknown.pop()}` is not an option of export; leave it out")
    check_writable(path)
    check_not_input(path, options["wave"])
    (write, bits, few), digits = FORMATS[name], SHOWN + SPARE
    if (saved := options.pop("wave")) is not None:
        options = {"wave": (saved := given_wave(saved, options))}
    refuse_solitary(saved.solitary if saved else options.get("solitary"), "a Fourier series")
    wave = solve(digits=digits, **options).on_slit_map(digits)
    shape = Reference(wave.flow, bits_for(digits))
    with precision(shape.bits):
        most = min(most_modes(name, wave, bits), MAX_MODES)
        if modes and modes > most:
            raise InputError(
                f"past {most} modes the terms of this wave overflow the format; give fewer `modes`"
            )
        series = SeriesInX(shape, modes or enough_modes(shape, bits, most), bits)
        file = write(wave, series)
        error = max(own + file.errors.get(q, 0) for q, own in series.errors.items())
    if not (held := floor_tenth(min(-log10(error), _digits_as_read(file.document, wave)))):
        raise InputError(
            "the file would hold no digit of this wave; choose another wave or `format`"
        )
    write_atomically(path, file.content)
    warning = None
    if held < few:
        remedy = (
            "give more `modes`" if modes and modes < most else "`gold` gives values to any digits"
        )
        warning = (
            f"with {series.modes} modes the file holds only {held} digits of this wave; {remedy}"
        )
    return Export(os.fspath(path), name, series.modes, held, tuple(file.notes), warning)


@isolated
def export(
    path: PathLike,
    *,
    format: str | None = None,
    modes: int | None = None,
    wave: Wave | PathLike | None = None,
    **options: Any,
) -> Export:
    """Write the wave that the options of `solve` choose as series in x, with a crest at x = t = 0.

    `format` is "cof" for HOS-ocean, "openfoam" or "swd"; by default the file's name tells it.
    Unless `modes` is given, there are enough for the format's precision, and at most 200.

    Gives a PrecisionWarning if under 8 digits are left, or 5 in singles. Raises InputError, and
    writes nothing, if the format can't hold the wave.
    """
    result = write_export(path, format, modes, {**options, "wave": wave})
    if result.warning:
        warnings.warn(result.warning, PrecisionWarning, stacklevel=3)
    return result
