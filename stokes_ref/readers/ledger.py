"""The ledger of a text: readers take from it what they use, and what is left is listed.

Nothing has to be recognised to be listed, so a line that a reader forgets shows in the report.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from .limits import check_rows

SHOWN = 60  # characters of a line or a name that the report quotes
LONGEST_RUN = 3  # more lines than this in a row are listed as one range
MOST_LISTED = 20  # entries; the lines after them are listed as one


class Unused(NamedTuple):
    """A line, column or array that is not scored, as the report lists it.

    It is excused if it holds no number, or if the user left it out.
    """

    name: str
    is_excused: bool = False


def holds_number(text: str) -> bool:
    """Whether the text has a digit. No attempt is made to tell what the digit means."""
    return re.search(r"\d", text) is not None


def shortened(text: str) -> str:
    """A line or a name, fit for a list."""
    text = " ".join(text[: 10 * SHOWN].split())
    return text if len(text) <= SHOWN else text[: SHOWN - 3] + "..."


class Ledger:
    """What no reader has yet taken of each line of a text. Lines count from 1."""

    def __init__(self, text: str = "") -> None:
        check_rows(text.count("\n") // 2)  # there may be a blank line after each
        self._lines = text.split("\n")

    def left(self) -> Iterator[tuple[int, str]]:
        """Each line of which something is left, and what that is."""
        return ((n, text) for n, text in enumerate(self._lines, 1) if text and not text.isspace())

    def take(self, line: int, leaving: str = "") -> None:
        """Take a line, but for a part of it."""
        self._lines[line - 1] = leaving

    def take_matches(self, pattern: str) -> list[tuple[int, re.Match[str]]]:
        """Take each match of the pattern, and leave the rest of its line."""
        compiled, taken = re.compile(pattern), []
        for line, text in self.left():
            if matches := [(line, match) for match in compiled.finditer(text)]:
                self.take(line, compiled.sub(" ", text))
                taken += matches
        return taken

    def unused(self) -> list[Unused]:
        """The lines of which a number is left."""
        lines = [line for line, text in self.left() if holds_number(text)]
        names: list[str] = []
        for _, pairs in groupby(enumerate(lines), lambda pair: pair[1] - pair[0]):
            run = [line for _, line in pairs]
            if len(names) >= MOST_LISTED:
                names.append(f"more lines from {run[0]} to {lines[-1]}")
                break
            if len(run) > LONGEST_RUN:
                names.append(f"lines {run[0]}-{run[-1]}")
            else:
                names += [
                    f"line {n}: {shortened(self._lines[n - 1].lstrip(' #%!,;').rstrip(' ,;'))}"
                    for n in run
                ]
        return [Unused(name) for name in names]
