"""Spoil one number at a time, anywhere in a passing file of each format.

A number matters if it tells of the wave: it is another in the file of another wave, and the same
when this wave is solved to more digits. Counts, indices and a solver's records are not such. To
change a number that matters, by far more than the file's error, must lose digits or the pass. To
change any other must do that too, or else leave the score and the number of rows as they were.
"""

import json
import random
import re
from functools import cache, partial

import pytest
from support import solved

import stokes_ref
from stokes_ref.verification import found
from validation.files import binary_writers, programs, text_writers, writers
from validation.files.table import TrueTable

WAVE = {"height": "2.5", "length": "60", "depth": "20", "gravity": "9.81", "current": "0.3"}
OTHER = {"height": "2.6", "length": "62", "depth": "21", "gravity": "9.8", "current": "0.4"}
DIGITS = 10
SWITCHES = {"require": 7, "strict": True, "no_hints": True}
VISIBLE = 1e-6  # the least change that must be seen, in files whose larger numbers are near 1
MOST = 40  # numbers are spoiled in a file; in a longer one, a seeded choice
NUMBER = re.compile(r"(?<![\w.])\d+\.?\d*(?:[eEdD][-+]?\d+)?")
SOLVE_ONCE = cache(found.solve_selection)


@pytest.fixture(autouse=True)
def each_wave_is_solved_once(monkeypatch):
    monkeypatch.setattr(found, "solve_selection", SOLVE_ONCE)


def texts(values):
    return [f"{float(value):.{DIGITS - 1}e}" for value in values]


def table_of(wave, kind):
    """A few rows, between a header that names the wave and a footer that is only checked."""
    x = [round(float(wave.length) * part, 2) for part in (0.07, 0.31, 0.58, 0.83)]
    columns = {"x": x, "eta": wave.elevation(x)}
    if kind == "instants":
        t = [round(float(wave.period) * part, 2) for part in (0.1, 0.35) for _ in x]
        ahead = [-wave.speed * b + a for a, b in zip(x * 2, t)]
        columns = {"t": t, "x": x * 2, "eta": wave.elevation(ahead)}
    if kind == "flow":
        y = [round(-float(wave.depth) * part, 2) for part in (0.1, 0.2, 0.3, 0.4)]
        u, v = zip(*wave.velocity(x, y))
        columns = {"x": x, "y": y, "u": u, "v": v, "p": wave.pressure(x, y)}
    if kind == "units":
        columns = {"x [m]": x, "eta [mm]": [eta * 1000 for eta in columns["eta"]]}
    header = {name: f"{float(getattr(wave, name)):g}" for name in WAVE}
    footer = dict(zip(("speed", "period"), texts([wave.speed, wave.period])))
    return TrueTable({name: texts(values) for name, values in columns.items()}, header, footer)


def titled(table):
    """The stated numbers stand in a title that is no comment."""
    return text_writers.csv(table).replace(b"# ", b"A wave with ", 1)


def as_text(writer, kind, options, digits, _):
    return writer(table_of(solved(**options, digits=digits), kind)).decode()


def as_members(kind, options, digits, _):
    """The numbers of a binary file, as a text from which it is packed."""
    return json.dumps(table_of(solved(**options, digits=digits), kind))


def of_a_program(program, options, digits, _):
    wave = solved(**options, digits=digits)
    columns = programs.columns_of(program, wave, 12)
    terms = {name: texts(values) for name, (values, _) in columns.items()}
    return program.write(programs.numbers_of(wave), terms).decode()


def gold(suffix, options, digits, folder):
    """A CSV file holds one table: the flow, since a profile is the same for any g and current."""
    path, data = folder / f"gold.{suffix}", "flow" if suffix == "csv" else None
    stokes_ref.gold(path, **options, data=data, points=4, digits=digits - 10)
    return re.sub(r"(map_depth\W+)[\d.e+-]+", r"\1none", path.read_text("utf-8"))  # of the solver


def poles(options, digits, _):
    steepness = {"2.5": "0.05", "2.6": "0.051"}[options["height"]]
    text = stokes_ref.pade(solved(steepness=steepness, digits=digits), 6).as_text()
    return re.sub(r"(?m)^(\d\S+\t\S+)\t.*", r"\1", text)  # without ρ, which is not scored


def specimens():
    """Of each format: what makes its text, what packs that into bytes, and its options."""
    kinds = {text_writers.row_of_units: "units", text_writers.paraview: "flow"}
    kinds |= dict.fromkeys((text_writers.blocks, text_writers.tecplot_shared), "instants")
    usual = (*writers.WITH_COMMENTS, *writers.WITH_UNITS, *writers.WITHOUT_UNITS)
    for writer in (*usual, *kinds, text_writers.json_records, titled):
        kind, options = (
            kinds.get(writer, "profile"),
            WAVE if writer is text_writers.json_records else {},
        )
        if writer.__module__ == binary_writers.__name__ or writer is text_writers.gzipped:
            pack = partial(lambda write, text: write(TrueTable(*json.loads(text))), writer)
            yield writer.__name__, partial(as_members, kind), pack, options
        else:
            yield writer.__name__, partial(as_text, writer, kind), str.encode, options
    for program in programs.PROGRAMS:
        options = {name: WAVE[name] for name in program.options}
        if program.write is programs.fenton_surface:  # its third column is never scored
            options["strict"] = False
        yield program.write.__name__, partial(of_a_program, program), str.encode, options
    for suffix in ("json", "csv", "h"):
        yield f"gold_{suffix}", partial(gold, suffix), str.encode, {}
    yield "poles", poles, str.encode, {}


def value(token):
    return float(token.lower().replace("d", "e"))


def spoiled(token, rng):
    """The number with one of its first three significant digits changed by one."""
    mantissa = re.match(r"[\d.]+", token)[0]
    first = len(mantissa) - len(mantissa.lstrip("0.")) if value(token) else 0
    j = rng.choice([j for j in range(first, len(mantissa)) if token[j] != "."][:3])
    return f"{token[:j]}{'1234567898'[int(token[j])]}{token[j + 1 :]}"


def changes(text, other, finer, rng):
    """Each number's place, its spoiled text, and whether that change matters."""
    numbers = [list(NUMBER.finditer(each)) for each in (text, other, finer)]
    for own, theirs, same in zip(*numbers, strict=True):
        number, wrong = value(own[0]), spoiled(own[0], rng)
        tells = value(theirs[0]) != number and abs(value(same[0]) - number) < VISIBLE
        yield own.span(), wrong, tells and abs(value(wrong) - number) > VISIBLE


@pytest.mark.parametrize(
    ("make", "pack", "options"),
    [
        pytest.param(*rest, id=name, marks=[pytest.mark.slow] * (name not in ("csv", "blocks")))
        for name, *rest in specimens()
    ],
)
def test_each_change_that_matters_loses_digits_or_the_pass(make, pack, options, tmp_path):
    if pack is not str.encode:
        for library in ("scipy", "openpyxl", "h5py", "netCDF4"):
            pytest.importorskip(library)

    def verify(text):
        (tmp_path / "file").write_bytes(pack(text))
        return stokes_ref.verify(tmp_path / "file", **{**SWITCHES, **options})

    text, other, finer = (make(*wave, tmp_path) for wave in ((WAVE, 20), (OTHER, 20), (WAVE, 40)))
    sound, rng = verify(text), random.Random(1)
    assert sound, str(sound)
    every = list(changes(text, other, finer, rng))
    assert sum(matters for _, _, matters in every) >= 8
    unseen = []
    for (start, end), wrong, matters in rng.sample(every, min(len(every), MOST)):
        try:
            report = verify(text[:start] + wrong + text[end:])
        except stokes_ref.StokesError:
            continue
        is_same = all(report.as_dict()[key] == sound.as_dict()[key] for key in ("digits", "rows"))
        if report and report.digits >= sound.digits and (matters or not is_same):
            unseen.append(f"{text[max(start - 30, 0) : end]!r} as {wrong}")
    assert unseen == []
