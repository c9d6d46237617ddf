"""Saved waves: JSON that holds the solver's integers, a version and a checksum."""

from __future__ import annotations

import hashlib
import json
from typing import Any

from gmpy2 import mpq, mpz

from ..errors import AccuracyError, FormatError, InputError
from ..numerics.precision import from_fixed, precision, to_fixed
from ..numerics.series import Series, width
from ..numerics.text import exact_text, parse, scan, whole_number
from ..solver.deep.slitmap import SlitMap
from ..solver.equation import State
from ..solver.evidence import Evidence, own_checks, require
from ..solver.integrals import scalars
from ..solver.solution import MAX_SIZE, Solution, named_branch
from ..wave.selection import check_digits, select
from ..wave.wave import GRIDS, METHODS, Wave
from .encoding import decode
from .files import PathLike, read_bytes, write_atomically

FORMAT = "stokes_ref wave"
VERSION = 1


class LaterVersionError(FormatError):
    """The file is sound, but comes from a later release."""


def _checksum(document: dict[str, Any]) -> str:
    body = {key: value for key, value in document.items() if key != "sha256"}
    return hashlib.sha256(
        json.dumps(body, sort_keys=True, separators=(",", ":")).encode()
    ).hexdigest()


def dumps(wave: Wave) -> str:
    """The text of a saved wave. The same wave always gives the same bytes."""
    state, bits = wave.state, wave.state.y.bits
    document = {
        "format": FORMAT,
        "version": VERSION,
        "selection": wave.selection.options(),
        "summary": wave.as_dict(),
        "map_depth": exact_text(state.map.h),
        "bits": bits,
        "speed_squared": to_fixed(state.c2, bits).digits(16),
        "coefficients": [term.digits(16) for term in state.y.terms],
    }
    return json.dumps({**document, "sha256": _checksum(document)}, indent=1) + "\n"


def save(wave: Wave, path: PathLike) -> None:
    """Write a wave to a file, atomically."""
    write_atomically(path, dumps(wave))


def parse_json(text: str) -> dict[str, Any]:
    """The JSON object in a file."""
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise FormatError(
            f"the file is damaged, or is not one that stokes-ref wrote ({error}); write it again"
        ) from None
    if not isinstance(document, dict):
        raise FormatError("the file holds no JSON object; give one that stokes-ref wrote")
    return document


def check_version(document: dict[str, Any], newest: int) -> None:
    """Refuse a file from a later release."""
    version = document.get("version")
    if isinstance(version, int) and version > newest:
        raise LaterVersionError(
            f"the file has format version {version}, and this release reads up to {newest}; "
            "upgrade stokes_ref"
        )
    if version != newest:
        raise FormatError("the file is damaged: it has no valid version; write it again")


def _checked(document: dict[str, Any]) -> dict[str, Any]:
    if document.get("format") != FORMAT:
        raise FormatError("the file is not a saved wave; write one with solve -o")
    check_version(document, VERSION)
    if document.get("sha256") != _checksum(document):
        raise FormatError("the file is damaged: its checksum does not match; solve the wave again")
    return document


def read_checked(path: PathLike) -> dict[str, Any]:
    """A saved wave's JSON, once its format, version and checksum are seen to be right."""
    return _checked(parse_json(decode(read_bytes(path))))


def from_document(document: dict[str, Any]) -> Wave:
    """The wave in a saved file's JSON. The checks that need no second wave are run again."""
    _checked(document)
    try:
        return _rebuild(document)
    except (LookupError, TypeError, ValueError, ArithmeticError, AttributeError) as error:
        cause = (
            str(error).split(";")[0]
            if isinstance(error, (InputError, AccuracyError))
            else "a field is missing or malformed"
        )
        raise FormatError(f"the file is damaged: {cause}; solve the wave again") from None


def _evidence(fields: dict[str, Any]) -> Evidence:
    """The stored evidence. It goes into other files, so it must hold numbers and nothing else."""
    for value in fields.values():
        if scan(str(value)) is None:
            raise FormatError("its evidence is not numbers")
    return Evidence(**fields)


def _rebuild(document: dict[str, Any]) -> Wave:
    selection, summary = select(**document["selection"]), document["summary"]
    digits, bits = (
        check_digits(summary["digits"]),
        whole_number(document["bits"], "bits", 32, 1 << 17),
    )
    y = Series([mpz(term, 16) for term in document["coefficients"]], bits)
    slit = SlitMap(parse(document["map_depth"]))
    if (
        slit.h < mpq(1, 20)
        or width(y.terms) > bits
        or max(slit.modes(bits), len(y)) * bits > 2 * MAX_SIZE
    ):
        raise FormatError("its sizes are out of range")
    with precision(bits + 8):
        state = State(slit, y, from_fixed(mpz(document["speed_squared"], 16), bits))
    require(own_checks(state, selection.condition()), state, digits)
    solution = Solution(
        state,
        scalars(state),
        named_branch(state, selection, digits),
        _evidence(summary["evidence"]),
    )
    if summary["method"] not in METHODS or summary["grid"] not in GRIDS:
        raise FormatError("its method is unknown")
    return Wave(selection, digits, solution, summary["method"], summary["grid"])


def load(path: PathLike) -> Wave:
    """Read a wave that `Wave.save` or `solve -o` wrote.

    Raises FormatError if the file is damaged or comes from a later release.
    """
    return from_document(read_checked(path))
