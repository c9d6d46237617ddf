"""How much a file may hold. The limits bound the time and the memory that reading takes."""

from __future__ import annotations

from ..errors import FormatError

MAX_COLUMNS = 1000
MAX_ROWS = 2_000_000
MAX_NUMBERS = 12_000_000  # in all of a file's arrays or cells
MAX_VARIABLES = 10_000  # arrays, members and attributes
MAX_NESTING = 20  # of groups, structs and objects


def check_rows(count: int) -> None:
    """Refuse a file that has too many rows."""
    if count > MAX_ROWS:
        raise FormatError(f"the file has over {MAX_ROWS:,} rows, which is the limit; thin it out")


def check_numbers(count: int) -> None:
    """Refuse a file whose arrays are too large."""
    if count > MAX_NUMBERS:
        raise FormatError(
            f"the file has over {MAX_NUMBERS:,} numbers, which is the limit; thin it out"
        )


def check_variables(count: int, nesting: int = 0) -> None:
    """Refuse a file that has too many variables, or nests them too deeply."""
    if count > MAX_VARIABLES or nesting > MAX_NESTING:
        raise FormatError(
            f"the file has over {MAX_VARIABLES:,} variables or {MAX_NESTING} levels of them, "
            "which is the limit; save only those to verify"
        )


def too_large() -> FormatError:
    """The error for a file that is small only while it is packed."""
    return FormatError("the file unpacks to more than the limit of 256 MB; thin it out or split it")
