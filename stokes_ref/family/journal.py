"""The finished waves of a long run of `limit`, kept in a file from which it can resume."""

from __future__ import annotations

import json
import os
from collections.abc import Callable
from typing import Any

import gmpy2
from gmpy2 import mpfr

from ..errors import FormatError, InputError
from ..formats.encoding import decode
from ..formats.files import PathLike, check_writable, read_bytes, write_atomically
from ..formats.saved import check_version, checksum, parse_json
from ..numerics.precision import LOG2_10, ceiling
from ..numerics.text import parse, scientific
from ..solver.extrapolation import LimitSample

FORMAT, VERSION = "stokes-ref limit in progress", 1


class Journal:
    """The rows of one request, each under the name of its wave. With no path it keeps no file.

    A row is entered only once its wave has passed its checks. The rows that are read back must
    still pass the comparison of the two sets.
    """

    def __init__(self, path: PathLike | None, request: dict[str, Any]) -> None:
        self._path, self._request = path, request
        self._rows: dict[str, list[str]] = {}
        if path is None:
            return
        named = isinstance(path, (str, os.PathLike)) and os.fspath(path) not in ("", "-")
        if not named or (os.path.exists(path) and not os.path.isfile(path)):
            raise InputError("`resume` must name a plain file; give a path, which may be new")
        check_writable(path)
        if os.path.exists(path) and os.path.getsize(path):
            self._read(path)
        else:
            self._write()

    def _read(self, path: PathLike) -> None:
        try:
            document = parse_json(decode(read_bytes(path)))
            if document.get("format") != FORMAT:
                raise FormatError("it is not a file that `limit` keeps")
            check_version(document, VERSION)
            if document.get("sha256") != checksum(document):
                raise FormatError("it is damaged: its checksum does not match")
            if not _are_rows(document.get("rows")):
                raise FormatError("it is damaged: a row is not four numbers")
            if document.get("request") != self._request:
                raise FormatError("it is from another request, which it states")
        except (FormatError, InputError) as error:
            cause = str(error).partition("; ")[0]
            raise FormatError(
                f"can't resume from {os.fspath(path)!r}: {cause}; give `resume` another file"
            ) from None
        self._rows = document["rows"]

    def _write(self) -> None:
        if self._path is not None:
            body = {"format": FORMAT, "version": VERSION, "request": self._request}
            body["rows"] = self._rows
            text = json.dumps({**body, "sha256": checksum(body)}, indent=1)
            write_atomically(self._path, text + "\n")

    def row(self, name: str, compute: Callable[[], LimitSample]) -> LimitSample:
        """The row of this name, at the working precision. It is computed if it is not there."""
        if name not in self._rows:
            digits = ceiling(gmpy2.get_context().precision / LOG2_10) + 1
            self._rows[name] = [scientific(value, digits) for value in compute()]
            self._write()
        return LimitSample(*(mpfr(parse(text)) for text in self._rows[name]))


def _are_rows(rows: Any) -> bool:
    return isinstance(rows, dict) and all(
        isinstance(row, list)
        and len(row) == len(LimitSample._fields)
        and all(isinstance(text, str) and parse(text) for text in row)
        for row in rows.values()
    )
