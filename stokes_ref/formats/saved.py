"""Saved waves: JSON that holds the solver's integers, a version and a checksum."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq, mpz

from ..errors import FormatError, StokesError
from ..numerics.text import exact_text, parse, scan, whole_number
from .encoding import decode
from .files import PathLike, read_bytes

FORMAT = "stokes_ref wave"
VERSION = 1


class LaterVersionError(FormatError):
    """The file is sound, but comes from a later release."""


def _checksum(document: dict[str, Any]) -> str:
    body = {key: value for key, value in document.items() if key != "sha256"}
    return hashlib.sha256(
        json.dumps(body, sort_keys=True, separators=(",", ":")).encode()
    ).hexdigest()


@dataclass(frozen=True)
class SavedWave:
    """What a saved wave's file says. The integers are numbers times 2^bits."""

    selection: dict[str, Any]
    summary: dict[str, Any]
    h: mpq
    bits: int
    bernoulli: mpz
    coefficients: list[mpz]


def dumps(wave: SavedWave) -> str:
    """The text of a saved wave. The same wave always gives the same bytes."""
    document = {
        "format": FORMAT,
        "version": VERSION,
        "selection": wave.selection,
        "summary": wave.summary,
        "map_depth": exact_text(wave.h),
        "bits": wave.bits,
        "speed_squared": wave.bernoulli.digits(16),
        "coefficients": [term.digits(16) for term in wave.coefficients],
    }
    return json.dumps({**document, "sha256": _checksum(document)}, indent=1) + "\n"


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


@contextmanager
def blaming_the_file() -> Iterator[None]:
    """Report whatever goes wrong with a file's content as damage to the file."""
    try:
        yield
    except (LookupError, TypeError, ValueError, ArithmeticError, AttributeError) as error:
        ours = isinstance(error, StokesError)
        cause = str(error).split(";")[0] if ours else "a field is missing or malformed"
        raise FormatError(f"the file is damaged: {cause}; solve the wave again") from None


def from_json(document: dict[str, Any]) -> SavedWave:
    """The record in a file's JSON, once its format, version and checksum are seen to be right."""
    if document.get("format") != FORMAT:
        raise FormatError("the file is not a saved wave; write one with solve -o")
    check_version(document, VERSION)
    if document.get("sha256") != _checksum(document):
        raise FormatError("the file is damaged: its checksum does not match; solve the wave again")
    with blaming_the_file():
        summary = dict(document["summary"])
        if any(scan(str(value)) is None for value in summary["evidence"].values()):
            raise FormatError("its evidence is not numbers")  # it goes into other files
        return SavedWave(
            dict(document["selection"]),
            summary,
            parse(document["map_depth"]),
            whole_number(document["bits"], "bits", 32, 1 << 17),
            mpz(document["speed_squared"], 16),
            [mpz(term, 16) for term in document["coefficients"]],
        )


def is_remains(data: bytes) -> bool:
    """Whether a file that can't be read was a saved wave: it says so, or it was cut off early."""
    opening = json.dumps({"format": FORMAT}, indent=1).encode()
    return f'"{FORMAT}"'.encode() in data or opening.startswith(data.rstrip(b"\0"))


def read(path: PathLike) -> SavedWave:
    """The record in a file. Raises FormatError if it is damaged or from a later release."""
    return from_json(parse_json(decode(read_bytes(path))))
