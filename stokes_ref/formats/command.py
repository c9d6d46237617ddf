"""The options that choose a wave, as gold files and pole tables write them: a command line."""

from __future__ import annotations

import re
import shlex
from typing import Any

SELECTORS = ("steepness", "ka", "speed", "crest_speed", "height")
OPTIONS = (*SELECTORS, "branch", "length", "period", "gravity")


def flag(name: str) -> str:
    """An option's name on the command line."""
    return "--" + name.replace("_", "-")


def arguments(options: dict[str, Any]) -> str:
    """Keywords as the words of a command."""
    return " ".join(f"{flag(name)} {value}" for name, value in options.items())


def options_in(text: str) -> dict[str, Any] | None:
    """The wave that a file of this package names, as the options that made it."""
    match = re.search(r"(?:stokes-ref gold|Stokes wave from stokes_ref:) (--[-\w ./+]+)", text)
    if not match:
        return None
    words = shlex.split(match.group(1))
    given = dict(zip(words[::2], words[1::2]))
    options: dict[str, Any] = {name: given[flag(name)] for name in OPTIONS if flag(name) in given}
    if re.fullmatch(r"\d{1,3}", options.get("branch", "")):
        options["branch"] = int(options["branch"])
    return options or None
