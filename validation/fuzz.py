"""Damage sound files at random, and read them: each must give a result or a clear error.

It reports the slowest read and the peak memory, and fails if either passes its bound.
"""

from __future__ import annotations

import argparse
import gzip
import io
import re
import resource
import signal
import sys
import tempfile
import time
import zipfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st

from stokes_ref import InputError
from stokes_ref.family.journal import Journal
from stokes_ref.proof import checker
from stokes_ref.readers.documents import read_document

DATA = Path(__file__).parent.parent / "tests" / "data"
SECONDS, MEGABYTES = 20, 1024
WORD = re.compile(rb"[^\s,;=:\[\]{}\"]+")
WORDS = [
    *b"0 -1 1 2 -0 1e-9999 1e9999 1e999999999 1/0 1/3 nan inf null true x eta k ZONE # - .".split(),
    *b'99999 4294967296 -99999999999 0x1p99999999 [ ] { } " , ; = \x00 \xff \xce\xb7'.split(),
    *(b"", b"\n", b"9" * 6000, b"f" * 6000, b"[" * 3000, b"1 " * 3000),
]

_WAYS_OF_TEXT = ["word", "word", "word", "line", "byte", "end"]
_WAYS_OF_BINARY = [*["byte"] * 8, "word", "end"]  # any change of length breaks all its offsets


def sound_files() -> list[Path]:
    """A file of each format that the tests have."""
    files = [*DATA.glob("*-v[0-9].*"), *DATA.glob("cases/*"), *DATA.glob("runs/*")]
    return sorted(path for path in files if path.stem not in ("README", "released-v1"))


@st.composite
def damaged(draw: Any, content: bytes) -> bytes:
    """The content with a few words, lines or bytes changed, more often near its start."""
    for _ in range(draw(st.integers(1, 3))):
        way = draw(st.sampled_from(_WAYS_OF_BINARY if b"\0" in content else _WAYS_OF_TEXT))
        pattern = {"word": WORD, "line": rb".*\n?", "byte": rb"(?s).", "end": rb"\b"}[way]
        spans = [match.span() for match in re.finditer(pattern, content)] or [(0, 0)]
        start, end = spans[round(draw(st.integers(0, 10**4)) ** 2 * (len(spans) - 1) / 10**8)]
        new = {
            "word": st.sampled_from(WORDS),
            "line": st.sampled_from([b"", content[start:end] * 2]),
            "byte": st.binary(min_size=1, max_size=1),
            "end": st.just(b""),
        }[way]
        content = content[:start] + draw(new) + content[end:] * (way != "end")
    return content


@st.composite
def damaged_inside(draw: Any, content: bytes) -> bytes:
    """A sound zip archive, such as a workbook, with one of its members damaged."""
    source, packed = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    victim = draw(st.sampled_from(source.namelist()))
    with zipfile.ZipFile(packed, "w") as archive:
        for name in source.namelist():
            member = source.read(name)
            archive.writestr(
                zipfile.ZipInfo(name), draw(damaged(member)) if name == victim else member
            )
    return packed.getvalue()


def damaged_files(paths: Sequence[Path]) -> Any:
    """A strategy for a sound file's name with damaged content. Some are packed, before or after."""

    def of(path: Path) -> Any:
        content = path.read_bytes()
        plain, packed = damaged(content), damaged(gzip.compress(content, mtime=0))
        ways = [plain] * 8 + [packed, plain.map(gzip.compress)]
        ways += [damaged_inside(content)] * 20 if content.startswith(b"PK") else []
        return st.tuples(st.just(path.name), st.sampled_from(ways).flatmap(lambda way: way))

    return st.sampled_from(paths).flatmap(of)


def read(path: Path) -> str:
    """Whether the file is read or refused. A refusal must be one line, with a remedy."""
    try:
        if path.name.startswith("certificate"):
            checker.check(path.read_bytes())
        elif path.name.startswith("limit-in-progress"):
            Journal(path, {"digits": 3, "solitary": False})
        elif path.name.startswith("proven"):
            checker.check((DATA / "certificate-v2.txt").read_bytes(), path.read_bytes())
        else:
            read_document(path)
    except checker.Rejected as error:
        assert error.args[1] in (checker.UNPROVEN, checker.UNREADABLE)
    except InputError as error:
        message = str(error)
        assert ";" in message and "\n" not in message and len(message) < 600, message
    else:
        return "read"
    return "refused"


def _too_slow(*_: Any) -> None:
    raise AssertionError(f"no answer in {SECONDS} seconds")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m validation.fuzz", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="sound files; default the tests'")
    parser.add_argument("--count", type=int, default=10000)
    parser.add_argument("--seed", type=int, default=1)
    args, outcomes, times = parser.parse_args(), Counter[str](), []
    signal.signal(signal.SIGALRM, _too_slow)

    @seed(args.seed)
    @settings(
        max_examples=args.count,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(damaged_files(args.files or sound_files()))
    def attempt(file: tuple[str, bytes]) -> None:
        path, start = Path(folder, file[0]), time.process_time()
        path.write_bytes(file[1])
        signal.alarm(SECONDS)
        try:
            outcomes[read(path)] += 1
        finally:
            signal.alarm(0)
        times.append(time.process_time() - start)

    with tempfile.TemporaryDirectory() as folder:
        attempt()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak //= 2**20 if sys.platform == "darwin" else 1024
    print(f"{outcomes['read']} read and {outcomes['refused']} refused")
    print(f"the slowest took {max(times):.1f} s, and the peak memory was {peak} MB")
    return 0 if peak < MEGABYTES else 1


if __name__ == "__main__":
    raise SystemExit(main())
