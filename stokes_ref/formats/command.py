"""Keywords as the words of a command, the form in which files and sweeps name a wave."""

from __future__ import annotations

import re
import shlex
from itertools import pairwise
from typing import Any

SELECTORS = ("steepness", "ka", "speed", "crest_speed", "height")
CURRENTS = ("current", "mass_current")
NUMBERS = (*SELECTORS, "branch", "length", "period", "gravity", "depth", *CURRENTS)
OPTIONS = (*NUMBERS, "solitary")
_KEYWORDS = {
    *OPTIONS, "wave", "digits", "method", "grid", "poles", "count", "jobs", "scheduler",
    "type", "data", "points", "prefix", "finite_depth", "require", "level", "crest_at", "at",
    "density", "pressure", "frame", "engine", "prove", "strict", "no_hints", "columns",
    "at_y", "up", "heading", "start", "end", "resolutions", "times", "modes", "format", "t",
    "as_printed", "span", "resume", "certificate",
}  # fmt: skip


def flag(name: str) -> str:
    """An option's name on the command line."""
    return "--" + name.replace("_", "-")


def arguments(options: dict[str, Any]) -> str:
    """Keywords as the words of a command. One that is True is a bare flag."""
    return " ".join(flag(name) + f" {v}" * (v is not True) for name, v in options.items())


def options_in(text: str) -> dict[str, Any] | None:
    """The wave that a file of this package names, as the options that made it."""
    match = re.search(r"(?:stokes-ref gold|Stokes wave from stokes_ref:) (--[-\w ./+]+)", text)
    if not match:
        return None
    words = shlex.split(match.group(1))
    given = dict(pairwise(words))
    options: dict[str, Any] = {name: given[flag(name)] for name in NUMBERS if flag(name) in given}
    options |= {"solitary": True} if flag("solitary") in words else {}
    if re.fullmatch(r"\d{1,3}", options.get("branch", "")):
        options["branch"] = int(options["branch"])
    return options or None


def with_flags(message: str) -> str:
    """A message of the library, with the flag in place of each keyword that it quotes."""

    def spelled(match: re.Match[str]) -> str:
        return flag(match[1]) if match[1] in _KEYWORDS else match[0]

    return re.sub(r"`(\w+)`", spelled, message)
