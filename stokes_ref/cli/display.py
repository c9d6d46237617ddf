"""Results as plain text, and progress on a terminal."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..progress import listening


def _lines(data: dict[str, Any], indent: str) -> Iterator[str]:
    pad = max(map(len, data), default=0) + 2
    for key, value in data.items():
        if isinstance(value, dict):
            yield f"{indent}{key}"
            yield from _lines(value, indent + "  ")
        elif isinstance(value, list) and value:
            yield f"{indent}{key}"
            for j, item in enumerate(value):
                yield from [""] * bool(j and isinstance(item, dict))
                yield from (
                    _lines(item, indent + "  ") if isinstance(item, dict) else [f"{indent}  {item}"]
                )
        else:
            yield f"{indent}{key:<{pad}}{'none' if value in ([], None) else value}"


def as_text(data: dict[str, Any]) -> str:
    """A JSON object as lines of names and values."""
    return "\n".join(_lines(data, ""))


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show what is being computed on stderr, if that is a terminal and the wait passes a second."""
    if not sys.stderr.isatty():
        yield
        return
    from tqdm import tqdm

    with tqdm(bar_format="[{elapsed}] {desc}", delay=1, leave=False, miniters=1) as bar:

        def show(message: str) -> None:
            bar.set_description_str(message, refresh=False)
            bar.update()

        with listening(show):
            yield
