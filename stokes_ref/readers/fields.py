"""The fields of a line of delimited text: how they are split, and what stands for no number."""

from __future__ import annotations

import csv
import re
from dataclasses import dataclass

from ..errors import FormatError, InputError
from ..numerics.text import Written, scan, shorten

_RUN_TOGETHER = re.compile(r"([eEdD][+-]\d{2,3})(?=-\d*\.)")  # Fortran's fixed widths
_MISSING = re.compile(
    r"[+-]?([qs]?nan([qs%]|\(\w*\))?|inf(inity)?|∞|1\.#\w+)|<?(na|n/a|n\.a\.|nat|null|none|nil)>?"
    r"|missing|masked|undef(ined)?|indeterminate|complexinfinity|(over|under)flow"
    r"|[-+.\dEe]*\*{3,}[-+.\dEe*]*|#[A-Z/0]+[!?]?|#{3,}",
    re.I,
)
_BLANK = re.compile(r"[-–—?._*]*|err(or)?|fail(ed)?|bad|invalid|nodata|void|tbd|x{3,}", re.I)
_STARTS_A_NUMBER = re.compile(r"""[\s"'{\[(]*[+\-\u2212]?[.,]?\d""")


def is_missing(field: str) -> bool:
    """Whether a field is NaN, an infinity, an overflow, or a program's word for no number."""
    return _MISSING.fullmatch(field[:200]) is not None


def is_blank(field: str) -> bool:
    """Whether a field is empty, or a mark such as "-" that is a placeholder only among numbers."""
    return _BLANK.fullmatch(field) is not None


def starts_a_number(text: str) -> bool:
    """Whether the text begins as a number does."""
    return _STARTS_A_NUMBER.match(text) is not None


@dataclass(frozen=True)
class Dialect:
    """What separates the fields; None is any white space."""

    separator: str | None
    decimal_comma: bool = False

    def split(self, line: str) -> list[str]:
        """A line's fields, less any empty ones at its end."""
        if '"' in line:
            plain = line if self.separator else " ".join(line.split())
            try:
                fields = next(
                    csv.reader([plain], delimiter=self.separator or " ", skipinitialspace=True)
                )
            except csv.Error:
                fields = [line]
        else:
            fields = (line if self.separator else _RUN_TOGETHER.sub(r"\1 ", line)).split(
                self.separator
            )
        fields = [field.strip().strip("'") for field in fields]
        while fields and not fields[-1]:
            fields.pop()
        return fields

    def number(self, field: str) -> Written | None:
        """The number in a field, if there is one."""
        if not self.decimal_comma:
            return scan(field)
        return None if "." in field else scan(field.replace(",", "."))

    def finite(self, line: int, field: str) -> Written:
        """A field that must be a finite number."""
        try:
            number = self.number(field)
        except InputError as error:
            raise FormatError(f"line {line}: {error}") from None
        if number is None:
            fault = "is not finite" if is_missing(field) else "is not a number"
            raise FormatError(
                f"line {line}: {shorten(field)} {fault}; mend the line, or put # before it"
            )
        return number


TABS, SPACES = Dialect("\t"), Dialect(None)


def dialect_of(sample: list[str]) -> Dialect:
    """The dialect that most of the sampled rows show."""

    def most(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in sample) > len(sample)

    commas = sum(bool(re.search(r"\d,\d|,\d+[eEdD]", line)) for line in sample) > sum(
        "." in line for line in sample
    )
    for separator in ";|":
        if most(re.escape(separator) + r".*\d"):
            return Dialect(separator, commas)
    if most(r'"\s*,|,\s*"'):
        return Dialect(",", most(r'"[^",.]*\d,\d[^",.]*"'))
    if most(r",") and not (commas and most(r"\d\s+[+\-\u2212\"]*\d")):
        return Dialect(",")
    tabs = most(r"\t") and not any(re.search(r"\d +[+-]?\d", line) for line in sample)
    return Dialect("\t" if tabs and most(r"[a-zA-Z] [a-zA-Z]") else None, commas)
