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
from ..numerics.precision import to_fixed
from ..numerics.text import exact_text, parse, scan, whole_number
from .command import CURRENTS
from .encoding import decode
from .files import PathLike, read_bytes

FORMAT = "stokes_ref wave"
VERSION = 3  # the newest; each wave is written in the oldest that can hold it


class LaterVersionError(FormatError):
    """The file is sound, but comes from a later release."""


def checksum(document: dict[str, Any]) -> str:
    """The SHA-256 of all the keys but `sha256`."""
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
    strip: tuple[mpq, mpq] | None = None  # over a bed: its D, and the lead of the wave's decay


def version_for(options: dict[str, Any]) -> int:
    """The oldest version of a file that can hold the wave with these options."""
    return 3 if "solitary" in options else 2 if {"depth", *CURRENTS} & set(options) else 1


def _map_and_constant(wave: SavedWave) -> dict[str, Any]:
    constant = wave.bernoulli.digits(16)
    if wave.strip is None:
        return {"map_depth": exact_text(wave.h), "bits": wave.bits, "speed_squared": constant}
    h, D = (to_fixed(length, wave.bits).digits(16) for length in (wave.h, wave.strip[0]))
    lead = exact_text(wave.strip[1])
    return {"bits": wave.bits, "h": h, "strip_depth": D, "decay_lead": lead, "bernoulli": constant}


def _read_map_and_constant(document: dict[str, Any], bits: int) -> tuple[mpq, mpz, Any]:
    if "depth" not in document["selection"]:
        return parse(document["map_depth"]), mpz(document["speed_squared"], 16), None
    h, D = (mpq(mpz(document[key], 16), mpz(1) << bits) for key in ("h", "strip_depth"))
    return h, mpz(document["bernoulli"], 16), (D, parse(document["decay_lead"]))


def dumps(wave: SavedWave) -> str:
    """The text of a saved wave. The same wave always gives the same bytes."""
    document = {
        "format": FORMAT,
        "version": version_for(wave.selection),
        "selection": wave.selection,
        "summary": wave.summary,
        **_map_and_constant(wave),
        "coefficients": [term.digits(16) for term in wave.coefficients],
    }
    return json.dumps({**document, "sha256": checksum(document)}, indent=1) + "\n"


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
    if version not in range(1, newest + 1):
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
    if document.get("sha256") != checksum(document):
        raise FormatError("the file is damaged: its checksum does not match; solve the wave again")
    with blaming_the_file():
        summary = dict(document["summary"])
        if any(scan(str(value)) is None for value in summary["evidence"].values()):
            raise FormatError("its evidence is not numbers")  # it goes into other files
        bits = whole_number(document["bits"], "bits", 32, 1 << 17)
        h, constant, strip = _read_map_and_constant(document, bits)
        terms = [mpz(term, 16) for term in document["coefficients"]]
        return SavedWave(dict(document["selection"]), summary, h, bits, constant, terms, strip)


def is_remains(data: bytes) -> bool:
    """Whether a file that can't be read was a saved wave: it says so, or it was cut off early."""
    opening = json.dumps({"format": FORMAT}, indent=1).encode()
    return f'"{FORMAT}"'.encode() in data or opening.startswith(data.rstrip(b"\0"))


def read(path: PathLike) -> SavedWave:
    """The record in a file. Raises FormatError if it is damaged or from a later release."""
    return from_json(parse_json(decode(read_bytes(path))))
