"""Reading and writing whole files, with typed errors, a size limit and no half-written file."""

from __future__ import annotations

import hashlib
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..errors import FormatError, InputError

MAX_BYTES = 256 * 2**20
MAX_LINKS = 40  # as many as Linux follows
RIVAL_WRITERS = 20  # of one file at one time
PathLike = str | os.PathLike[str]


def read_bytes(path: PathLike) -> bytes:
    """The file's bytes; "-" is standard input."""
    try:
        if path == "-":
            if sys.stdin is None or sys.stdin.closed:
                raise InputError("standard input is closed; give a file, or pipe one in")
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


def _same_file(first: PathLike | int, second: PathLike | int) -> bool:
    try:
        return os.path.samestat(os.stat(first), os.stat(second))
    except (OSError, ValueError):
        return False


def is_input(output: PathLike, source: PathLike) -> bool:
    """Whether writing `output` would replace the file `source`, by any of its names."""
    return os.path.isfile(output) and _same_file(output, 0 if source == "-" else source)


def check_not_input(output: PathLike, *sources: object) -> None:
    """Refuse to write over a file that the same request reads. Other objects are passed over."""
    if any(isinstance(s, (str, os.PathLike)) and is_input(output, s) for s in sources):
        raise _unwritable(output, "it is also the input, which would be lost")


def _open_descriptor(path: PathLike) -> int | None:
    """The descriptor that a path such as /dev/stdout or /dev/fd/3 stands for."""
    link = Path(os.path.abspath(path))
    for _ in range(MAX_LINKS):
        folder = Path(os.path.realpath(link.parent))
        if link.name.isdecimal() and str(folder) in ("/dev/fd", f"/proc/{os.getpid()}/fd"):
            return int(link.name)
        if not os.path.islink(link):
            break
        link = folder / os.readlink(link)
    return next((fd for fd in (1, 2) if os.path.isfile(path) and _same_file(path, fd)), None)


def _is_stream(path: PathLike) -> bool:
    """Whether a path is written in place: a pipe, a device, or a file that is already open."""
    special = os.path.exists(path) and not os.path.isfile(path)
    return special or _open_descriptor(path) is not None


def _draft_prefix(target: Path) -> str:
    return f".stokes-ref-{hashlib.sha256(os.fsencode(target.name)).hexdigest()[:16]}"


@contextmanager
def _draft(target: Path) -> Iterator[tuple[Path, BinaryIO]]:
    """A new file beside the target, which is gone afterward unless it has been renamed.

    Any older draft of the target is removed.
    """
    remove_drafts(target.parent, [target.name])
    draft = target.with_name(f"{_draft_prefix(target)}-{os.urandom(6).hex()}.draft")
    try:
        with open(draft, "xb") as stream:
            yield draft, stream
    finally:
        with suppress(OSError):
            draft.unlink()


def remove_drafts(folder: Path, names: Iterable[str]) -> None:
    """Remove the drafts of these files that a run which was killed outright has left."""
    prefixes = {_draft_prefix(folder / name) for name in names}
    for draft in folder.glob(".stokes-ref-*.draft"):
        if draft.name.rpartition("-")[0] in prefixes:
            with suppress(OSError):  # it may be another user's
                draft.unlink()


def check_writable(path: PathLike) -> None:
    """Fail now, before a long computation, if the file could not be written."""
    if os.path.isdir(path):
        raise _unwritable(path, "it is a folder")
    if not os.path.isdir(Path(path).parent):
        raise _unwritable(path, "its folder does not exist")
    if os.path.exists(path) and _open_descriptor(path) is None and not os.access(path, os.W_OK):
        raise _unwritable(path, "permission is denied")
    if not _is_stream(path):
        try:
            with _draft(Path(os.path.realpath(path))):
                pass
        except OSError as error:
            raise _unwritable(path, error.strerror) from None


def make_folder(path: PathLike) -> Path:
    """Make a folder for output, if it is not there, and see that files can be made in it."""
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
        with _draft(Path(path, "trial")):
            return Path(path)
    except OSError as error:
        raise _unwritable(path, error.strerror) from None


def _replace(target: Path, data: bytes) -> None:
    """Put a new file in the target's place, with the owner and the mode of the old one."""
    with _draft(target) as (draft, stream):
        if target.exists():
            old = target.stat()
            if hasattr(os, "chown"):
                for owner in ((-1, old.st_gid), (old.st_uid, -1)):
                    with suppress(OSError):  # only root may give a file away
                        os.chown(draft, *owner)
            with suppress(OSError):  # some file systems have no modes
                draft.chmod(stat.S_IMODE(old.st_mode))
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())
        stream.close()
        os.replace(draft, target)


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Write the whole file or leave the old one as it was, even on Ctrl-C or a full disk.

    A pipe, a device or an open descriptor gets the content at its present position.
    """
    check_writable(path)
    data = content.encode() if isinstance(content, str) else content
    try:
        if (descriptor := _open_descriptor(path)) is not None:
            for stream in filter(None, (sys.stdout, sys.stderr)):
                stream.flush()
            with open(descriptor, "wb", closefd=False) as opened:
                opened.write(data)
        elif _is_stream(path):
            Path(path).write_bytes(data)
        else:
            for _ in range(RIVAL_WRITERS):  # each takes the others' drafts for a killed run's
                with suppress(FileNotFoundError):
                    return _replace(Path(os.path.realpath(path)), data)
            raise _unwritable(path, "other runs are writing it too")
    except OSError as error:
        raise _unwritable(path, error.strerror) from None
