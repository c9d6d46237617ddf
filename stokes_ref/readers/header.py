"""The numbers that a file states, and which of them are claims about the wave.

A comment is a claim only if its name is unambiguous. "H/L" always is. A single letter is one only
in its usual case, and with no other word before it: "step T = 0.1" is not the period.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from gmpy2 import mpq

from ..errors import FormatError, InputError
from ..numerics.precision import log10
from ..numerics.text import Written, scan, shorten
from .fields import is_blank, is_missing
from .ledger import Ledger, Unused, shortened
from .names import LETTERS, ROLE_OF, SCALARS, plain
from .units import Unit, split_unit, unit_of

MAX_STATEMENTS, MAX_IN_A_LINE = 200_000, 1000  # those after them stay in the ledger
LONGEST_LABEL = 80  # characters before an "=" in which its name is looked for
_SIGN = re.compile(r"""[=:](?=\s*["']?((?:[^\s,;"'\])=:]|,(?=\d))+))""")
_UNIT_AFTER = re.compile(r""" ?[\[(]?([a-zA-Z°][\w/^*]*(?: s\^?-\d)?)[\])]?(?![\w/^*]|\s*[=:])""")
_GOES_ON = re.compile(r"\s*(?:[*×^π]|x ?10|pi\b|/\s*\d)|:\d|=")  # as "2 pi" and "12:30" do
_OTHER_SIGN = re.compile(r"(?<=[\w\])]) *(?:==|:=|=>|->)(?![=>])")
_WRAPPED = re.compile(r"= *(?:np\.float\d+)?[(\[]([-+.\w]+)[)\]]")  # as Python prints one number
_NO_SIGN = re.compile(
    r"(?P<label>\D*?[^\W\d][\])]?)(?P<gap>\s+is\s+|[\s,;|]+|\s*\.{2,}\s*)"
    r"(?P<value>[-+]?\.?\d[-+.\deE]*|NaN|nan)[\s,;|]*(?P<unit>[^\s\d,;|][^\s,;|]*|)[\s,;|]*"
)
_NAN = re.compile(r"[+-]?[qs]?nan(?![a-z])|(?-i:NaN)|.*\*{3}|1\.#(?:qnan|ind)", re.I)
_INFINITY = re.compile(r"[+-]?(?:inf|∞|1\.#inf)", re.I)
_ANYWHERE = ("steepness", "ka", "kd", "height_over_depth", "length_over_depth")
_NEVER = {"velocity", "eps", "epsilon", "ep", "pe", "ek", "ke", "c2", "ce", "cs", "ue", "vc"}
_FILLERS = {"a", "the", "with", "and", "for", "of", "at", "in", "wave", "stokes", "water", "mean"}
_FILLERS |= {"computed", "calculated", "final", "nonlinear"}
# The words after which a name is that of something else, as in "error of c" or "tank length L".
_OTHER_THINGS = {"error", "tolerance", "residual", "difference", "number"}
_OTHER_THINGS |= {"domain", "tank", "flume"}
# The names that a title may number, as in "Period 2".
_NUMBERED = ("period", "wave period", "height", "length", "depth", "speed", "branch")
_CONVENTIONS = {"time": "t", "density": "density", "rho": "density", "ρ": "density"}
_CONVENTIONS |= dict.fromkeys(
    ("meanlevel", "meanwaterlevel", "stillwaterlevel", "swl", "mwl"), "level"
)
_DOUBTFUL, _FIRM_BESIDE_A_HEIGHT = ("y0", "D", "C", "Q", "U"), ("L", "d", "h", "T")
# The words that say that there is no bed or no current, and so are not failed numbers.
_ABSENT = dict.fromkeys(("depth", "kd"), r"\+?(inf(inity)?|∞)|none|null|n/a|-+")
_ABSENT |= dict.fromkeys(("current", "mass_current", "branch"), r"none|null|n/a|-+")
# The power of length in each role that has one.
_LENGTHS = ("height", "length", "depth", "crest", "trough", "level")
_POWERS = dict.fromkeys((*_LENGTHS, "gravity", "speed", "crest_speed", "mean_flow_speed"), 1)
_POWERS |= {"current": 1, "mass_current": 1, "speed_squared": 2, "bed_velocity_squared": 2}
_POWERS |= {"momentum": 2, "volume_flux": 2, "bernoulli_constant": 2, "radiation_stress": 3}
_POWERS |= {"kinetic_energy": 3, "potential_energy": 3, "energy": 3, "energy_flux": 4}
_POWERS |= {"circulation": 2, "total_mass": 2, "total_momentum": 3}
_POWERS |= {"total_kinetic_energy": 4, "total_potential_energy": 4}


class Claim(NamedTuple):
    """A number that a file states, such as ``c = 1.051``.

    One with no role is only listed. One that is not `firm` may mean something else, so it counts
    only if it is true. `scaled_by` is the length that is 1, if that is not the file's unit.
    `number` is `factor` times what was written, and `unit` is the unit that was written.
    """

    name: str
    role: str | None
    line: int
    text: str
    number: Written
    firm: bool = True
    scaled_by: str | None = None
    unit: Unit | None = None
    factor: mpq = mpq(1)

    @property
    def metres(self) -> mpq | None:
        """The unit of length that was written beside the number, in metres."""
        return self.unit and self.unit.metres

    @property
    def is_whole(self) -> bool:
        """Whether the number was written with no decimals, in whatever unit."""
        return self.number.place >= _shift(self.factor)

    @property
    def last_place(self) -> mpq:
        """What the last written digit counts, in the file's units.

        `number.place` is the power of ten at or above it.
        """
        return mpq(10) ** (self.number.place - _shift(self.factor)) * self.factor

    def times(self, factor: mpq) -> Claim:
        """The claim in a unit that is `factor` times smaller."""
        value, digits, place = self.number
        place += _shift(self.factor * factor) - _shift(self.factor)
        number = Written(value * factor, digits, place)
        return self._replace(number=number, factor=self.factor * factor)


def _shift(factor: mpq) -> int:
    """The least power of ten that is not below the factor."""
    power = math.floor(log10(factor))
    return power + (mpq(10) ** power < factor)


class NamedValue(NamedTuple):
    """A name with a value, which is a number or a placeholder for one."""

    name: str
    role: str | None
    line: int
    text: str
    unit: str = ""


def _role_alone(name: str) -> str | None:
    key = plain(name)
    role = ROLE_OF.get(key) if len(key) > 1 and key not in _NEVER else None
    return LETTERS.get(name) or _CONVENTIONS.get(key) or (role if role in SCALARS else None)


def _is_of_another_thing(before: list[str]) -> bool:
    nouns = [word.lower() for word in before if word not in ("of", "in", "for", "the")]
    return bool(nouns) and nouns[-1] in _OTHER_THINGS


def _named(words: list[str]) -> tuple[str, str | None]:
    """The name at the end of these words, and its role. A name may spell out its symbol."""
    for count in range(min(len(words), 3), 0, -1):
        name, before = " ".join(words[-count:]), words[:-count]
        role = _role_alone(name)
        for first in range(len(before))[-2:]:
            spelled = _role_alone(" ".join(before[first:]))
            is_spelled = spelled and spelled in (role, LETTERS.get(name.swapcase()))
            if is_spelled and not _is_of_another_thing(before[:first]):
                return " ".join(words[first:]), spelled
        stands_alone = not before or before[-1].lower() in _FILLERS
        if role and (role in _ANYWHERE or (stands_alone and not _is_of_another_thing(before))):
            return name, role
    return " ".join(words[-3:]), None


def statement_of(label: str, line: int, text: str, unit: str = "") -> NamedValue:
    """What the words before a value name. A number among them ends what came before."""
    label = label.strip(" \t\"'")
    is_subscript = re.search(r"\b\w_\w+$", label)  # the s of H_s is no unit
    label, beside = (label, "") if is_subscript else split_unit(label)
    words = re.sub(r"""^.*(?:\s|^)[\d.]+\s|["'(\[&]|//|\bis\b""", " ", label).split()[-6:]
    return NamedValue(*_named(words), line, text, unit or beside)


def _number(line: int, text: str) -> Written | None:
    try:
        return scan(text if "." in text else text.replace(",", ".", 1))
    except InputError as error:
        raise FormatError(f"line {line}: {error}") from None


def _value(line: int, text: str, sign: re.Match[str]) -> tuple[str, str, int] | None:
    """The value after an "=" or a ":", its unit, and where they end."""
    value, end = sign[1], sign.end(1)
    if is_missing(value) or _NAN.match(value[:200]) or (sign[0] == "=" and is_blank(value)):
        return value, "", end
    joined = re.fullmatch(r"(.*[\d.])([a-zA-Z°][a-z/^23²]*)\.?", value[:200])
    if joined and not _number(line, value) and unit_of(joined[2]):
        value, unit = joined[1], joined[2]
    elif (after := _UNIT_AFTER.match(text, end)) and unit_of(after[1]):
        unit, end = after[1], after.end()
    else:
        value, unit = re.sub(r"(?<=\d)\.$", "", value), ""
    return (value, unit, end) if _number(line, value) and not _GOES_ON.match(text, end) else None


def statements_in(line: int, text: str) -> tuple[list[NamedValue], str]:
    """A line's statements, and the rest of it."""
    found, rest, start = [], [], 0
    for sign in islice(_SIGN.finditer(text), MAX_IN_A_LINE):
        if sign.start() < start or not (value := _value(line, text, sign)):
            continue
        near = text[max(start, sign.start() - LONGEST_LABEL) : sign.start()].rstrip()
        *earlier, label = re.split(r"[=:,;#%!\t]", near)
        statement = statement_of(label, line, *value[:2])
        if earlier and statement.role:  # as in "Wavelength, L = 75"
            longer = statement_of(f"{earlier[-1]} {label}", line, *value[:2])
            statement = longer if longer.role == statement.role else statement
        if re.search(r"[^\W\d]", statement.name):
            before = text[start : sign.start()]
            unit_in_label = statement.unit if not value[1] and unit_of(statement.unit) else ""
            for part in (unit_in_label, *statement.name.split()):
                before = "".join(before.rsplit(part, 1)) if part else before
            found.append(statement)
            rest.append(before.strip(" \t,;"))
            start = value[2]
    return found, " ".join([*rest, text[start:]])


def with_sign(text: str) -> str:
    """A line with a plain "=", if it states a number in another way.

    One that is only a name and a number does so, unless it could be a title such as "Period 2".
    """
    text = _WRAPPED.sub(r"= \1", _OTHER_SIGN.sub(" =", text))
    bare = _NO_SIGN.fullmatch(text) if len(text) <= LONGEST_LABEL else None
    if not bare or not unit_of(bare["unit"]):
        return text
    name, role, *_ = statement_of(bare["label"].lstrip("#%!/,;| \t"), 0, "")
    is_a_count = bare["value"].isdecimal() and not bare["gap"].strip(" ") and not bare["unit"]
    if role is None or (is_a_count and name.lower() in _NUMBERED):
        return text
    return f"{bare['label']} = {bare['value']} {bare['unit']}"


def take_statements(ledger: Ledger) -> list[NamedValue]:
    """Take every ``name = number`` that is left in the ledger."""
    taken: list[NamedValue] = []
    for line, text in ledger.left():
        found, rest = statements_in(line, with_sign(text))
        if len(taken) + len(found) > MAX_STATEMENTS:
            break
        if found:
            ledger.take(line, rest)
            taken += found
    return taken


def _is_absent(role: str | None, text: str) -> bool:
    return role in _ABSENT and re.fullmatch(_ABSENT[role], text, re.I) is not None


def failed(statements: list[NamedValue]) -> list[Unused]:
    """The statements of a NaN, an overflow or an infinity that `claims_of` does not refuse."""
    return [
        Unused(shortened(f"{name} = {text}"))
        for name, role, _, text, _ in statements
        if (_NAN.match(text) or _INFINITY.match(text)) and not _is_absent(role, text)
    ]


def claims_of(statements: list[NamedValue]) -> list[Claim]:
    """The statements as claims. L, d, h and T are firm only beside a height.

    Raises FormatError if a known name has a NaN, or a firm one has no finite number.
    """
    has_height = any(statement.role in ("height", *_ANYWHERE) for statement in statements)
    doubtful = (*_DOUBTFUL, *(() if has_height else _FIRM_BESIDE_A_HEIGHT))
    claims = []
    for name, role, line, text, unit in statements:
        is_firm = name.rpartition(".")[2] not in doubtful
        if number := _number(line, text):
            known = unit_of(unit) if unit else None
            claims.append(Claim(shortened(name), role, line, text, number, is_firm, unit=known))
        elif role and (is_firm or _NAN.match(text)) and not _is_absent(role, text):
            raise FormatError(
                f"{f'line {line}: ' if line else ''}{shorten(name)} is {shorten(text)}, "
                "which is not a finite number; mend it, or take it out"
            )
    return claims


def lengths_named(claims: Iterable[Claim]) -> set[mpq]:
    """The units of length that the claims about the wave name, in metres."""
    return {claim.metres for claim in claims if claim.role in _POWERS and claim.metres}


def in_unit(claims: list[Claim], metres: mpq) -> list[Claim]:
    """The claims in this unit of length, and in seconds.

    One with no unit takes that of the stated lengths, if they agree on one.
    """
    shared = lengths_named(claim for claim in claims if claim.role in _LENGTHS)
    theirs = shared.pop() if len(shared) == 1 else metres
    return [
        claim.times((claim.unit or Unit(theirs, _POWERS.get(claim.role or "", 0))).size_in(metres))
        for claim in claims
    ]


def by_role(claims: list[Claim]) -> dict[str, Claim]:
    """The longest claim of each role, among those in the file's own units; of equals, the first."""
    ordered = sorted(claims, key=lambda claim: -claim.number.digits)[::-1]
    return {c.role: c for c in ordered if c.role and c.scaled_by is None}
