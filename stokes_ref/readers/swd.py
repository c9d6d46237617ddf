"""Spectral wave data: the binary `.swd` files, of shape 1 (deep water) and 2 (a level bed).

Each time step has the complex amplitudes h, dh/dt, c and dc/dt of the modes from 0, in singles:

    η = Re Σ h_j exp(−ijkx),        φ = Re Σ c_j exp(−ijkx) cosh jk(y + d)/cosh jkd.

The layout is that of `swd_format.rst` in github.com/SpectralWaveData/spectral_wave_data.
"""

from __future__ import annotations

import math
import struct
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..errors import FormatError
from ..numerics.precision import AMPLE_BITS, log10, pi, precision
from ..numerics.text import Written, parse, significant
from .cof import MAX_MODES
from .header import Claim, claims_of, take_statements
from .ledger import Ledger, Unused
from .limits import check_numbers
from .sheet import Document, Sheet

MAGIC, VERSION = 37.0221, 100
OPENING = struct.Struct("<f3i30s20si")  # magic, version, shape, amp, program, date, size of a text
SIZES = struct.Struct("<2f2if2if")  # g, unit, steps cut off, steps, dt, order, highest mode, k
SINGLE_BITS = 24
LONGEST_TEXT = 100_000  # characters of the description that are read
_SERIES = {1: 4, 2: 4, 3: 2}  # in a step, by `amp`. With 2, c is the potential on the surface


@dataclass(frozen=True)
class Steps(Sheet):
    """The time steps, still packed. Their numbers, from 1, stand for lines."""

    body: bytes = field(default=b"", repr=False)
    amp: int = 1
    wavenumber: mpq = mpq(1)  # noqa: RUF009
    dt: mpq = mpq(1)  # noqa: RUF009
    cut_off: int = 0
    depth: float = math.inf

    def time(self, step: int) -> mpq:
        """The time of a step, from the start of the run that made it."""
        return (self.cut_off + step - 1) * self.dt

    def amplitudes(self, step: int) -> list[list[complex]]:
        """Those of h, dh/dt, and any c and dc/dt."""
        count = 2 * len(self.values["k"])
        start, layout = 4 * count * _SERIES[self.amp] * (step - 1), f"<{count * _SERIES[self.amp]}f"
        parts = struct.unpack_from(layout, self.body, start)
        if not math.isfinite(sum(parts)):
            raise FormatError(f"time step {step} holds a NaN or an infinity; write the file again")
        pairs = list(map(complex, parts[::2], parts[1::2]))
        return [pairs[j : j + count // 2] for j in range(0, len(pairs), count // 2)]


def is_swd(data: bytes) -> bool:
    """Whether the bytes open with the format's number."""
    return data.startswith(struct.pack("<f", MAGIC))


def _claim(role: str, single: float, meaning: Callable[[Any], Any] = mpq) -> Claim:
    """The shortest decimal that a single may stand for. `meaning` is its own inverse."""
    texts = [significant(meaning(single), digits) for digits in range(1, 11)]
    text = next((t for t in texts if mpfr(meaning(parse(t)), SINGLE_BITS) == single), texts[-1])
    place = math.ceil(log10(parse(text) * 4 / 2**SINGLE_BITS))  # half of it is a single's last bit
    return Claim(role, role, 0, text, Written(parse(text), 7, place))


def _first_shape(steps: Steps) -> Sheet:
    """The cosine series of the first step about its crest, from which the wave may be found."""
    h = list(map(mpc, steps.amplitudes(1)[0]))
    back = gmpy2.exp(mpc(0, -gmpy2.phase(h[1])))
    series = [mpq((term * back**j).real) for j, term in enumerate(h)]
    rounding = {"coefficient": max(map(abs, series)) / 2**SINGLE_BITS}
    return Sheet("harmonics", [1] * len(h), {**steps.values, "coefficient": series}, rounding)


def swd_document(data: bytes) -> Document:
    """The file's steps. Its header and its description give the claims."""
    try:
        _, version, shape, amp, _, _, size = OPENING.unpack_from(data)
        if version != VERSION or shape not in (1, 2) or amp not in _SERIES:
            raise FormatError(
                f"the .swd file has version {version}, shape {shape} and amp {amp}; "
                f"write it in version {VERSION}, with shape 1 or 2, and amp 1, 2 or 3"
            )
        start = OPENING.size + max(size, 0)
        g, unit, cut_off, count, dt, order, modes, k = SIZES.unpack_from(data, start)
        depth = struct.unpack_from(f"<{shape - 1}f", data, start + SIZES.size)
    except struct.error:
        raise FormatError("the .swd file is cut short in its header; write it again") from None
    if not all(0 < n < math.inf for n in (g, unit, cut_off + 1, count, dt, modes, k, *depth)):
        raise FormatError("a size in the .swd header is not a positive number; write it again")
    if modes > MAX_MODES:
        raise FormatError(
            f"the .swd file has over {MAX_MODES} modes, which is the limit; use fewer"
        )
    body = data[start + SIZES.size + 4 * len(depth) :]
    if len(body) != (announced := 8 * (modes + 1) * _SERIES[amp] * count):
        raise FormatError(
            f"the .swd file has {len(body)} bytes of time steps and announces {announced}; "
            "write it again"
        )
    check_numbers(len(body) // 4)
    numbers: Any = {"k": range(modes + 1)}
    steps = Steps(
        "potential", range(1, count + 1), numbers, {},
        body=body, amp=amp, wavenumber=mpq(k), dt=mpq(dt), cut_off=cut_off,
        depth=depth[0] if depth else math.inf,
    )  # fmt: skip
    ledger = Ledger(data[OPENING.size : start][:LONGEST_TEXT].decode(errors="replace"))
    said = claims_of(take_statements(ledger))
    with precision(AMPLE_BITS):
        claims = [_claim("gravity", g), _claim("length", k, lambda other: 2 * pi() / other)]
        claims += [_claim("depth", d) for d in depth]
        first = _first_shape(steps)
    claims += [c for c in said if depth or c.role != "depth" or c.number.value > 0]  # −1 is deep
    left = {
        "the rest of the description": ledger.unused() or size > LONGEST_TEXT,
        f"lscale = {unit:g}": unit != 1,
        f"order = {order}, since the exponentials are summed in full": order >= 0 and amp == 1,
        "the zeroth mode of c": any(series[0] for series in steps.amplitudes(count)[2:]),
        "dc/dt on the surface": amp == 2,
    }
    note = (
        f"of {count} time steps, the first and those that differ most from it as the wave "
        "moves were summed; a line is a time step, and dη/dt is held to the file's own η"
    )
    unused = [Unused(name) for name, is_left in left.items() if is_left]
    return Document("spectral wave data", [first, steps], claims, notes=[note], unused=unused)
