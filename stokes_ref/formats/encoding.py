"""Bytes to text, as people's editors and spreadsheets save it."""

from __future__ import annotations

import codecs

from ..errors import FormatError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _wide_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:4096]
    for offset, name in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > len(head) // 4 and len(data) % 2 == 0:
            return name
    return None


def decode(data: bytes) -> str:
    """The text, with its line ends made plain.

    Bytes that are not UTF-8 are read as Windows-1252. Another code page can then garble a title
    or a unit, but never a number.
    """
    wide = _wide_encoding(data)
    try:
        text = data.decode(wide or "utf-8")
    except UnicodeDecodeError:
        if wide:
            raise FormatError(f"the file is damaged {wide.upper()}; save it again") from None
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise FormatError("the file is binary, or damaged; save the data as text")
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
