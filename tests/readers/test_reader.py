import io
import random
import re
import sys

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from support import DATA, solved

from stokes_ref import FormatError, InputError, load, load_table, verify
from stokes_ref.formats import files
from stokes_ref.readers.documents import read_document


@pytest.fixture(scope="module")
def rows():
    wave = solved(ka="0.25", digits=20)
    return [(f"{j / 4:.16e}", f"{float(wave.elevation(j / 4)):.16e}") for j in range(-12, 13)]


def table(rows, header="x,eta", between=",", number=str, end="\n"):
    return end.join([header, *(between.join(map(number, row)) for row in rows)]) + end


def comma(text):
    return text.replace(".", ",")


VARIANTS = {
    "tabs": lambda r: table(r, "x\teta", "\t"),
    "spaces": lambda r: table(r, "   x [-]   eta [-]", "   "),
    "comma and space": lambda r: table(r, "x, eta", ", "),
    "decimal commas": lambda r: table(r, "x;eta", ";", comma),
    "decimal commas and tabs": lambda r: table(r, "x\teta", "\t", comma),
    "quoted decimal commas": lambda r: table(r, '"x","eta"', ",", lambda v: f'"{comma(v)}"'),
    "Fortran D": lambda r: table(r, number=lambda v: v.replace("e", "D")),
    "Fortran Q": lambda r: table(r, number=lambda v: v.replace("e", "Q")),
    "Fortran without E": lambda r: table(r, number=lambda v: re.sub(r"e(.)", r"\g<1>0", v)),
    "Mathematica": lambda r: table(
        [(f"{{{x}", f"{y}}},") for x, y in r], "", ", ", lambda v: v.replace("e", "`17.*^")
    ),
    "CRLF": lambda r: table(r, end="\r\n"),
    "CR": lambda r: table(r, end="\r"),
    "BOM": lambda r: table(r).encode("utf-8-sig"),
    "UTF-16": lambda r: table(r, "x,η").encode("utf-16"),
    "UTF-16 with no BOM": lambda r: table(r).encode("utf-16-be"),
    "code page": lambda r: table(r, "Höhe à 20°\nx,eta").encode("cp1252"),
    "comments": lambda r: table(r, "% one\n! two\n# x eta", " ", end=" # note\n\n"),
    "titles": lambda r: table(r, "Table 1\nRun of 2024, second try\n,,\nX,Surface Elevation,,"),
    "a row of units": lambda r: table(r, "x,eta\n[-],[-]"),
    "units without brackets": lambda r: table(r, "x,eta\nm,m"),
    "other order": lambda r: table([row[::-1] for row in r], "ETA,X"),
    "an index and a label": lambda r: table(
        [(j, *row, "a b") for j, row in enumerate(r)], ",x,eta,label"
    ),
    "no header": lambda r: table(r, ""),
    "unsorted": lambda r: table(random.Random(0).sample(r, len(r))),
}


def points(path):
    (sheet,) = read_document(path).sheets
    return sheet.kind, sorted(zip(sheet.values["x"], sheet.values["eta"])), sheet.rounding["eta"]


@pytest.mark.parametrize("name", VARIANTS)
def test_a_file_as_people_save_it_reads_as_the_clean_one(tmp_path, rows, name):
    content = VARIANTS[name](rows)
    (tmp_path / "clean").write_text(table(rows))
    (tmp_path / "other").write_bytes(content.encode() if isinstance(content, str) else content)
    assert points(tmp_path / "other") == points(tmp_path / "clean")


def test_hexadecimal_floats_on_standard_input(rows, monkeypatch):
    text = table(rows, number=lambda v: float(v).hex())
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    assert 15.9 < verify("-", ka="0.25").digits < 17


@pytest.mark.parametrize(
    "bad",
    [
        "0.5,nan",
        "0.5,",
        "0.5,1,2",
        "0.5,0.1234567x",
        "-Inf,0.1",
        "0.5,#N/A",
        "#DIV/0!,0.1",
        "0.5,1e99999",
        "0.5,*****",
        "oops,none",
    ],
)
@pytest.mark.parametrize("line", [2, 9, 27])
def test_a_bad_line_is_reported_and_never_skipped(tmp_path, rows, bad, line):
    lines = table(rows).splitlines()
    lines.insert(line - 1, bad)
    (tmp_path / "a").write_text("\n".join(lines))
    with pytest.raises(FormatError, match=f"line {line}[ :]"):
        read_document(tmp_path / "a")


def test_an_ambiguous_file_names_the_option_that_settles_it(tmp_path):
    (tmp_path / "a").write_text("0.1 1.00501256\n0.2 1.02020300\n")
    with pytest.raises(FormatError, match="--columns"):
        verify(tmp_path / "a")
    assert verify(tmp_path / "a", columns="ka,speed").digits > 6


def test_limits_are_refused(tmp_path):
    with open(tmp_path / "large", "wb") as stream:
        stream.truncate(files.MAX_BYTES + 1)
    (tmp_path / "long").write_text("x,eta\n0,0." + "1" * 30000)
    for name, words in (("large", "256 MB"), ("long", "line 2.*20000")):
        with pytest.raises(FormatError, match=words):
            verify(tmp_path / name)


PIECES = [
    *'0123456789,;.\t\n\n -e#="{}',
    "x",
    "eta",
    "chi",
    "gamma",
    "k",
    "u",
    "y",
    "c",
    "y0 = ",
    "nan",
    "\x00",
    "0.5",
    "0.25 0.125\n",
]
SOUND = [path.read_text() for path in sorted(DATA.glob("*-v1.*"))]


@st.composite
def spoiled_files(draw):
    text = draw(st.sampled_from(SOUND))
    start = draw(st.integers(0, 1000)) * len(text) // 1000
    return (
        text[:start]
        + "".join(draw(st.lists(st.sampled_from(PIECES), max_size=3)))
        + text[start + draw(st.integers(0, 60)) :]
    )


@settings(max_examples=400, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    (spoiled_files() | st.lists(st.sampled_from(PIECES), max_size=40).map("".join)).map(str.encode)
    | st.binary(max_size=40)
)
def test_any_file_gives_a_result_or_a_clear_error(tmp_path, content):
    (tmp_path / "a").write_bytes(content)
    for read in (read_document, load, load_table):
        try:
            assert read(tmp_path / "a") is not None
        except InputError as error:
            assert ";" in str(error) and "\n" not in str(error)
