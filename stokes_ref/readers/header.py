"""The numbers that a file's header states, and which of them are claims about the wave.

A comment is a claim only if its name is unambiguous. "H/L" always is. A single letter is one only
in its usual case, and with no other word before it: "step T = 0.1" is not the period.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from gmpy2 import mpq

from ..errors import FormatError, InputError
from ..numerics.text import Written, scan
from .column import converted
from .names import METRES, ROLE_OF, SCALARS, plain

_PAIR = re.compile(
    r"""([^=:,;#%!\t]{1,80}?)["']?\s*[=:]\s*["']?([+\-\u2212]?\.?\d(?:[^\s,;"'\])]|,(?=\d))*)"""
    r"(?: ?((?:[cmk]?m|ft|s)(?:/s\^?[2²]?)?)(?=[\s,;.]|$)(?!\s*[=:]))?"
)
_LETTERS = {"H": "height", "T": "period", "c": "speed", "C": "speed", "g": "gravity", "t": "t"}
_LETTERS |= {"L": "length", "λ": "length", "d": "depth", "D": "depth", "h": "depth", "y0": "trough"}
_ANYWHERE = ("steepness", "ka", "kd", "height_over_depth", "length_over_depth")
_NEVER = {"s", "e", "q", "l", "velocity", "eps", "epsilon", "ε", "ep", "pe", "ek", "ke", "c2"}
_FILLERS = {"a", "the", "with", "and", "for", "of", "at", "in", "wave", "stokes", "water", "mean"}
_CONVENTIONS = {"time": "t", "density": "density", "rho": "density", "ρ": "density"}
_CONVENTIONS |= dict.fromkeys(
    ("meanlevel", "meanwaterlevel", "stillwaterlevel", "swl", "mwl"), "level"
)
_LENGTHS = ("height", "length", "depth", "crest", "trough", "level")


class Claim(NamedTuple):
    """A number that a header states, such as ``c = 1.051``.

    One with no role is only listed. One that is not `firm` may mean something else, so it counts
    only if it is true. `scaled_by` is the length that is 1, if that is not the file's unit.
    """

    name: str
    role: str | None
    line: int
    text: str
    number: Written
    firm: bool = True
    scaled_by: str | None = None
    metres: mpq | None = None


def _role(words: list[str]) -> tuple[str, str | None]:
    """The name at the end of these words, and its role."""
    for count in range(min(len(words), 3), 0, -1):
        name, before = " ".join(words[-count:]), [word.lower() for word in words[:-count]]
        key = plain(name)
        role = _LETTERS.get(name) or _CONVENTIONS.get(key)
        if role is None and len(key) > 1 and key not in _NEVER and ROLE_OF.get(key) in SCALARS:
            role = ROLE_OF[key]
        described = any(_role(words[j:-count])[1] == role for j in range(len(before))[-2:])
        if role and (role in _ANYWHERE or described or not before or before[-1] in _FILLERS):
            return name, role
    return " ".join(words[-3:]), None


def _claim(line: int, label: str, value: str, unit: str) -> Claim | None:
    if bracketed := re.search(r"[\[(]([a-zA-Z/^2 ]{1,8})[\])]\s*$", label):
        label, unit = label[: bracketed.start()], unit or bracketed[1]
    if "x" not in value and (suffix := re.search(r"([cmk]?m|ft|m/s(\^?2)?|s|\.)$", value)):
        value, unit = value[: suffix.start()], unit or suffix[0]
    try:
        number = scan(value if "." in value else value.replace(",", ".", 1))
    except InputError as error:
        raise FormatError(f"line {line}: {error}") from None
    words = re.sub(r"""^.*(?:\s|^)[\d.]+\s|["'(\[]|//""", " ", label).split()[-6:]
    if number is None or not words:
        return None
    return Claim(*_role(words), line, value, number, metres=METRES.get(unit))


def claims_in(preamble: list[tuple[int, str]]) -> list[Claim]:
    """Every ``name = number`` of the header. L, d, h and T are firm only beside a height."""
    pairs = ((line, pair) for line, text in preamble for pair in _PAIR.findall(text))
    claims = [claim for line, pair in pairs if (claim := _claim(line, *pair))]
    has_height = any(claim.role in ("height", *_ANYWHERE) for claim in claims)
    doubtful = ("y0", "D", "C", *(() if has_height else ("L", "d", "h", "T")))
    return [claim._replace(firm=claim.name not in doubtful) for claim in claims]


def in_unit(claims: list[Claim], metres: mpq) -> list[Claim]:
    """The claims, with each length that names its unit put into this one."""
    return [
        claim._replace(number=converted(claim.number, claim.metres / metres))
        if claim.metres and claim.role in _LENGTHS
        else claim
        for claim in claims
    ]


def by_role(claims: list[Claim]) -> dict[str, Claim]:
    """The longest claim of each role, among those in the file's own units; of equals, the first."""
    ordered = sorted(claims, key=lambda claim: -claim.number.digits)[::-1]
    return {c.role: c for c in ordered if c.role and c.scaled_by is None}
