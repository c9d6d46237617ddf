"""Reading and writing whole files, with typed errors, a size limit and no half-written file."""

from __future__ import annotations

import os
import sys
import threading
from pathlib import Path

from ..errors import FormatError, InputError

MAX_BYTES = 256 * 2**20
PathLike = str | os.PathLike[str]


def read_bytes(path: PathLike) -> bytes:
    """The file's bytes; "-" is standard input."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        elif Path(path).stat().st_size > MAX_BYTES:
            raise _too_large(path)
        else:
            with open(path, "rb") as stream:
                data = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"can't read {os.fspath(path)!r}: {error.strerror}; check the path"
        ) from None
    if len(data) > MAX_BYTES:
        raise _too_large(path)
    return data


def _too_large(path: PathLike) -> FormatError:
    return FormatError(f"{os.fspath(path)!r} is over the limit of 256 MB; thin it out or split it")


def _unwritable(path: PathLike, cause: str | None) -> InputError:
    return InputError(f"can't write {os.fspath(path)!r}: {cause}; choose another path")


def check_writable(path: PathLike) -> None:
    """Fail now, before a long computation, if the file could not be written."""
    target = Path(path)
    if os.path.isdir(target):
        raise _unwritable(path, "it is a folder")
    if not os.path.isdir(target.parent):
        raise _unwritable(path, "its folder does not exist")
    if not os.access(target if os.path.exists(target) else target.parent, os.W_OK):
        raise _unwritable(path, "permission is denied")


def make_folder(path: PathLike) -> Path:
    """Make a folder for output, if it is not there."""
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _unwritable(path, error.strerror) from None
    return Path(path)


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Write the whole file or leave the old one as it was, even on Ctrl-C or a full disk."""
    check_writable(path)
    data = content.encode() if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{os.getpid()}-{threading.get_ident()}.draft")
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
            Path(path).write_bytes(data)
            return
        try:
            with open(draft, "wb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise _unwritable(path, error.strerror) from None
