"""The three formats: which waves each can hold, and its file. The readers have their formulas."""

from __future__ import annotations

import math
import struct
from typing import NamedTuple

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..errors import InputError
from ..numerics.precision import DOUBLE_BITS, ceiling, pi
from ..numerics.text import scientific, significant
from ..readers import swd
from ..readers.cof import cof_document
from ..readers.delimited import read_table
from ..readers.ledger import Ledger
from ..readers.sheet import Document
from ..readers.wave_properties import MARK, wave_properties_document
from ..wave.selection import STANDARD_GRAVITY
from ..wave.wave import Wave
from .series import SeriesInX, Sizes

SHOWN = 17  # digits, which tell any two doubles apart
LARGEST_COSH = 709  # the argument past which it overflows a double
RAMP_PERIODS = 2  # as in OpenFOAM's tutorial
PERIODS, LEAST_PERIODS, MOST_BYTES = 20, 5, 32 * 2**20  # of a .swd file
STEPS_TRIED = 128  # counts of steps in a period, of which one gives a dt that a single holds well
# A .swd reader's spline is worst in the first and the last step, where it makes up a neighbour.
# It is then off by 0.006 f‴dt³. This leaves room for the higher terms, with 4 steps to a mode.
SPLINE_ERROR = mpq(1, 80)


class File(NamedTuple):
    """What is written, the same as `verify` reads it, and the errors that the format adds."""

    content: str | bytes
    document: Document
    errors: Sizes
    notes: list[str]


def _text(value: mpfr) -> str:
    return significant(value, SHOWN)


def _stated(wave: Wave, *names: str) -> str:
    return ", ".join(
        f"{name} = {_text(wave.values[name])}" for name in names if name in wave.values
    )


def _current_errors(wave: Wave, series: SeriesInX) -> Sizes:
    """From a current that the reader finds in doubles, as c − Ū."""
    speeds = abs(wave.values["speed"]) + wave.values["mean_flow_speed"]
    error = 2 * speeds / wave.units.of("speed") / 2**DOUBLE_BITS
    return {
        "u": error / series.scales["u"],
        "potential": 2 * pi() * error / series.scales["potential"],
    }


def most_modes(name: str, wave: Wave, bits: int) -> int:
    """The modes that the format has the range for. Raises InputError if it can't hold the wave."""
    values = wave.values
    if name == "swd" and values["current"]:
        raise InputError(
            "a .swd file has no place for a current, not even a closed tank's; "
            "leave the current out, or choose another `format`"
        )
    if values["speed"] <= 0:
        raise InputError(
            "the wave is swept back, and the format's 2π/T moves it toward +x; "
            "choose a weaker `current`"
        )
    if name == "openfoam" and "depth" not in values:
        raise InputError("OpenFOAM's series needs a bed; give the tank's `depth`")
    k, room = 2 * pi() / values["length"], (126 if name == "swd" else 1022) - bits  # in octaves
    potential = values["height"] * values["mean_flow_speed"]
    sizes = [values[n] for n in ("height", "length", "period", "gravity", "depth") if n in values]
    sizes += [potential, potential / values["period"], values["height"] / values["period"]]
    if (room := room - max(abs(gmpy2.log2(size)) for size in [*sizes, values["ka"]])) < 1:
        raise InputError("the wave's sizes are past the range of the format; choose other units")
    most = room * math.log(2) / (k * values["crest"])  # B_j falls as exp(−jk·crest)
    if name == "openfoam":
        most = min(most, LARGEST_COSH / (k * (values["depth"] + values["crest"])))
    if most < 1:
        raise InputError("OpenFOAM's cosh kd overflows in such deep water; give a smaller `depth`")
    return int(gmpy2.floor(most))


def cof(wave: Wave, series: SeriesInX) -> File:
    """HOS-ocean's file. Its reader stops before the last line, which has what `verify` needs."""
    v, count = wave.values, str(series.modes)
    head = [v["length"], v["height"], 2 * pi() / v["length"], v["period"], v["speed"]]
    words = [*map(_text, [*head, v["mass_current"], v["current"]]), count, count]
    lines = ["".join(f"{word:>26}" for word in words[j : j + 3]) for j in (0, 3, 6)]
    b = [-v["mean_flow_speed"], *(term * wave.units.of("potential") for term in series.B[1:])]
    for terms in (b, [term * wave.units.of("length") for term in series.A]):
        lines += [f"{j:12}{scientific(term, SHOWN):>26}" for j, term in enumerate(terms)]
    if "depth" in v or wave.selection.gravity not in (None, STANDARD_GRAVITY):
        lines.append(f"# {_stated(wave, 'gravity', 'depth')}")
    text, notes = "\n".join(lines) + "\n", []
    if wave.selection.depth not in (None, 1) or wave.selection.gravity not in (None, 1):
        notes = ["the file is in the wave's units, but HOS-ocean takes g and any depth as 1"]
    errors = _current_errors(wave, series) if v["current"] else {}
    return File(text, cof_document(read_table(Ledger(text))), errors, notes)


def openfoam(wave: Wave, series: SeriesInX) -> File:
    """A whole `constant/waveProperties`, for a tank with the patches `inlet` and `outlet`."""
    v = wave.values
    entries = {"alpha": "alpha.water", "waveModel": "streamFunction", "nPaddle": "1"}
    entries |= {"activeAbsorption": "yes", "rampTime": significant(RAMP_PERIODS * v["period"], 4)}
    entries |= {"waveAngle": "0", "wavePhase": "0", "waterDepthRef": _text(v["depth"])}
    entries |= {f"wave{name.title()}": _text(v[name]) for name in ("height", "period", "length")}
    entries["uMean"] = _text(v["mean_flow_speed"])
    inlet = [f"{name:17}{value};" for name, value in entries.items()]
    for name, terms in (("Bjs", series.B), ("Ejs", series.A)):
        inlet += [name, "(", *(f"{scientific(term, SHOWN):>27}" for term in terms[1:]), ");"]
    blocks = {
        "FoamFile": [
            "version 2.0;",
            "format ascii;",
            "class dictionary;",
            "object waveProperties;",
        ],
        "inlet": inlet,
        "outlet": ["alpha alpha.water;", "waveModel shallowWaterAbsorption;", "nPaddle 1;"],
    }
    current = "current" if wave.selection.mass_current is None else "mass_current"
    text = f"{MARK} {_stated(wave, 'gravity', current)}\n"
    for name, lines in blocks.items():
        text += "\n".join(["", name, "{", *(f"    {line}" for line in lines), "}\n"])
    g, depth = (significant(v[name], 6) for name in ("gravity", "depth"))
    note = f"the case needs g = {g} in constant/g, and still water {depth} deep"
    errors = {"u": _current_errors(wave, series)["u"]}
    return File(text, wave_properties_document(text, Ledger(text)), errors, [note])


def _step(wave: Wave, series: SeriesInX, turns: list[mpc]) -> bytes:
    """One time step of a .swd file, at which the modes have turned so far."""
    length, potential = wave.units.of("length"), mpc(0, wave.units.of("potential"))
    parts, rate = [], mpc(0, 2 * pi() / wave.values["period"])
    for unit, terms in ((length, series.A), (potential, series.B)):
        now = [unit * term * turn for term, turn in zip(terms, turns)]
        parts += now + [j * rate * term for j, term in enumerate(now)]
    return struct.pack(f"<{2 * len(parts)}f", *(x for z in parts for x in (z.real, z.imag)))


def spectral_wave_data(wave: Wave, series: SeriesInX) -> File:
    """Whole periods that are all alike, in steps so short that a spline adds little error."""
    v, modes, third = wave.values, series.modes, series.derivative(3)
    angle = gmpy2.cbrt(max(series.errors.values()) / (SPLINE_ERROR * max(third.values())))
    most = MOST_BYTES // (32 * (modes + 1))  # steps
    least = min(max(ceiling(2 * pi() / angle), 4 * modes), most // LEAST_PERIODS - STEPS_TRIED)

    def slip(exact: mpfr) -> mpfr:
        return abs(mpfr(exact, swd.SINGLE_BITS) / exact - 1)

    count = min(range(least, least + STEPS_TRIED), key=lambda n: slip(v["period"] / n))
    periods, dt, k = min(PERIODS, most // count), v["period"] / count, 2 * pi() / v["length"]
    roots = [gmpy2.exp(mpc(0, 2 * pi() * n / count)) for n in range(count)]
    turns = ([roots[j * n % count] for j in range(modes + 1)] for n in range(count))
    steps = [_step(wave, series, turned) for turned in turns]
    text = _stated(wave, "height", "length", "period", "gravity", "depth").encode()
    depth, program = [v["depth"]] if "depth" in v else [], "stokes_ref"
    names = program.encode().ljust(30), b"no date".ljust(20)
    data = swd.OPENING.pack(swd.MAGIC, swd.VERSION, 1 + len(depth), 1, *names, len(text)) + text
    data += swd.SIZES.pack(v["gravity"], 1, 0, periods * count + 1, dt, -1, modes, k)
    data += struct.pack(f"<{len(depth)}f", *depth) + b"".join(steps) * periods + steps[0]
    shift, first = 2 * pi() * (slip(k) + periods * slip(dt)), series.derivative(1)
    spline = SPLINE_ERROR * (2 * pi() / count) ** 3
    errors = {q: (shift + slip(k)) * first[q] + spline * third[q] for q in first}
    note = (
        f"it runs for {periods} periods, to t = {significant(periods * v['period'], 6)}, "
        f"in {count} steps a period; the digits hold between them, within a wavelength of x = 0"
    )
    return File(data, swd.swd_document(data), errors, [note])


# Each format's writer, the bits of its numbers, and the digits that are few beside those.
FORMATS = {
    "cof": (cof, DOUBLE_BITS, 8),
    "openfoam": (openfoam, DOUBLE_BITS, 8),
    "swd": (spectral_wave_data, swd.SINGLE_BITS, 5),
}
