"""OpenFOAM's dictionary `waveProperties`, with the model `streamFunction`.

With θ = kx − 2πt/T + wavePhase, and j from 1, its `streamFunctionWaveModel.C` sums

    kη = Σ E_j cos jθ,        u = λ/T − uMean + √(g/k) Σ j B_j cos jθ cosh jk(y + d)/cosh jkd.
"""

from __future__ import annotations

import re
from dataclasses import dataclass

from gmpy2 import mpq

from ..errors import FormatError, InputError
from ..numerics.precision import AMPLE_BITS, bits_for, pi, precision
from ..numerics.text import Written, scan, shorten, significant
from .cof import MAX_MODES
from .column import Column
from .header import Claim, claims_of, statements_in
from .ledger import Ledger
from .sheet import Document, Sheet, modes_sheet

MARK = "// stokes_ref:"  # opens the one comment that is read, since others may be old entries
LONGEST = 1_000_000  # characters
_NEEDED = {"waveHeight": "height", "waveLength": "length", "wavePeriod": "period"}
_NEEDED |= {"uMean": "mean_flow_speed"}
_ROLES = _NEEDED | {"waterDepthRef": "depth", "waterDepth": "depth"}
_COMMENT = re.compile(r"//.*|/\*[\s\S]*?(?:\*/|\Z)")
_MODEL = re.compile(r"\bwaveModel\s+streamFunction\s*;")
_ENTRY = re.compile(r"\s*(\w+)\b([^;]*);")
Entry = list[tuple[int, str, Written]]  # the line, the text and the value of each of its numbers


@dataclass(frozen=True)
class Velocities(Sheet):
    """The B_j, and the current λ/T − uMean that is added to their sum."""

    current: mpq = mpq(0)  # noqa: RUF009


def is_wave_properties(text: str) -> bool:
    """Whether the text names a wave model."""
    return re.search(r"(?:^|[{;])[ \t]*waveModel\s+\w+\s*;", text[:100_000], re.M) is not None


def _blank(match: re.Match[str]) -> str:
    return re.sub(r".", " ", match[0])


def _numbers(name: str, value: str, line: int) -> Entry:
    """The number of an entry, or its list, whose length may stand before it."""
    listed = re.fullmatch(r"\s*(?:(\d+)\s*)?\(([^()]*)\)\s*", value) if "js" in name else None
    start, end = listed.span(2) if listed else (0, len(value))
    words, numbers = list(re.compile(r"\S+").finditer(value, start, end)), []
    most = MAX_MODES if listed else int("js" not in name)
    if not 0 < len(words) <= most or (listed and listed[1] not in (None, str(len(words)))):
        kind = f"a list of 1 to {MAX_MODES} numbers" if "js" in name else "one number"
        raise FormatError(f"line {line}: {name} should be {kind} and a semicolon; mend it")
    for word in words:
        own = line + value.count("\n", 0, word.start())
        try:
            number = scan(word[0])
        except InputError as error:
            raise FormatError(f"line {own}: {error}") from None
        if number is None or (name in _ROLES and number.value <= 0):
            kind = "positive " * (name in _ROLES)
            raise FormatError(f"line {own}: {shorten(word[0])} is no {kind}number; mend {name}")
        numbers.append((own, word[0], number))
    return numbers


def _entries(text: str, ledger: Ledger) -> dict[str, Entry]:
    """The entries that make the wave, taken from the ledger with the dictionary's own counts."""
    code = _COMMENT.sub(_blank, text)
    if len(models := list(_MODEL.finditer(code))) != 1:
        raise FormatError(
            f"{len(models)} patches have the waveModel streamFunction; give a dictionary with one"
        )
    start, end = code.rfind("{", 0, models[0].start()) + 1, code.find("}", models[0].end())
    entries, left = {}, list(text)
    while entry := _ENTRY.match(code, start, max(end, 0)):
        name, start = entry[1], entry.end()
        is_zero = name in ("wavePhase", "waveAngle") and re.fullmatch(r"\s+0\.?0*\s*", entry[2])
        if name in (*_ROLES, "Bjs", "Ejs") or is_zero:
            line = code.count("\n", 0, entry.start(2)) + 1
            if name in entries:
                raise FormatError(f"line {line}: {name} is given twice; take one out")
            entries[name] = _numbers(name, entry[2], line)
            for j in range(*entry.span()):
                left[j] = text[j] if code[j].isspace() else " "
    if end < 0 or code[start:end].strip():
        line = code.count("\n", 0, len(code) - len(code[start:].lstrip())) + 1
        raise FormatError(f"line {line} is neither a plain entry nor the patch's end; mend it")
    for line, rest in enumerate("".join(left).split("\n"), 1):
        ledger.take(line, rest)
    ledger.take_matches(r"\b(?:nPaddle|version)\s+[\d.]+\s*;|\bVersion:\s+\S+")
    return entries


def wave_properties_document(text: str, ledger: Ledger) -> Document:
    """The two series of the patch that makes the wave, and its numbers as claims."""
    if len(text) > LONGEST:
        raise FormatError(f"the dictionary is over {LONGEST:,} characters long; give one patch")
    entries = _entries(text, ledger)
    if lacking := [name for name in (*_NEEDED, "Bjs", "Ejs") if name not in entries]:
        raise FormatError(f"the streamFunction patch has no {lacking[0]}; add it")
    claims = [
        Claim(name, role, *entries[name][0]) for name, role in _ROLES.items() if name in entries
    ]
    for line, comment in ledger.take_matches(rf"{MARK}(.*)"):
        statements, rest = statements_in(line, comment[1])
        claims += claims_of(statements)
        ledger.take(line, rest)
    _, length, period, flow = (claim.number.value for claim in claims[:4])
    places = [claim.last_place / claim.number.value for claim in claims[1:4]]
    current, doubt = length / period - flow, max(length / period, flow) * sum(places) / 2
    with precision(bits_for(max(n.digits for *_, n in entries["Ejs"])) + AMPLE_BITS):
        unit = mpq(length / (2 * pi()))
    e, b = (
        modes_sheet("harmonics", [n[0] for n in entry], Column.of(n[2] for n in entry).times(by), 1)
        for entry, by in ((entries["Ejs"], unit), (entries["Bjs"], mpq(1)))
    )
    flows = Velocities("potential", b.lines, b.values, {**b.rounding, "u": doubt}, current=current)
    notes = ["its wavePhase moves the crest from x = 0 at t = 0"] * ("wavePhase" not in entries)
    if not any(claim.role == "gravity" for claim in claims):
        notes.append("the dictionary has no g, so --gravity should be that of constant/g")
    if abs(current) > doubt and not any("current" in claim.name for claim in claims):
        notes.append(f"λ/T − uMean is {significant(current, 6)}; if that is meant, give --current")
    return Document("OpenFOAM waveProperties", [e, flows], claims, notes=notes)
