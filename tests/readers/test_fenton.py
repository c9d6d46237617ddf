"""The variants of the files of Fenton's program. The numbers here need only be told apart."""

import math
from fractions import Fraction

import pytest

from stokes_ref import FormatError
from stokes_ref.readers.documents import read_document

DEEP = """\
# Solution by 2-term Fourier series
# Height/Length: 0.080,  57% of the maximum of H/L = 0.141
# Dimensionless Period T*sqrt(g/L):   2.43
# Current criterion: Euler,  Dimensionless value: 0.000
# Integral quantities - notation from Fenton (1988)
# (1) Quantity, (2) symbol, solution non-dimensionalised by (3) g & wavenumber
# Wave height                        (H)\t  0.5027
# Eulerian current                 (u1_)\t  0.0000
# Stokes current                   (u2_)\t  0.0304
# j, B[j], & E[j], j=1..N
 1\t0.25\t0.5
 2\t0.125\t0.0625
"""
FLAT = """\
# Solution non-dimensionalised by (1) g & wavenumber, and (2) g & mean depth
 1\t1.5\t1.0\t# Water depth                        (d)
 2\t0.3\t0.2\t# Wave height                        (H)
2\t# N, number of dimensionless Fourier coefficients - j, B[j], & E[j] below
 1\t0.25\t0.5
 2\t0.125\t0.0625
"""
FLOW = "# Velocity and acceleration profiles and Bernoulli checks\n"
ROW = "-1.5 1 2 3 4 5 6 7 0\n"


@pytest.fixture
def read(tmp_path):
    def document(text):
        (tmp_path / "a.res").write_bytes(text.encode("cp1252"))
        return read_document(tmp_path / "a.res")

    return document


def naming(document):
    """The roles of the numbers that may name the wave."""
    return {claim.role for claim in document.claims if claim.scaled_by is None}


@pytest.mark.parametrize("text", [DEEP, DEEP.replace("_)", ")")], ids=["u1_", "u1"])
def test_a_deep_solution(read, text):
    document = read(text)
    assert naming(document) == {"height", "current", None}
    (period,) = (claim for claim in document.claims if claim.role == "period")
    assert float(period.number.value) == pytest.approx(2.43 * math.sqrt(2 * math.pi))
    assert [name for name, _ in document.unused] == ["line 2: 57% of the maximum of H/L = 0.141"]


def test_a_flat_solution_leaves_nothing_unused(read):
    document = read(FLAT)
    assert naming(document) == {"depth", "height", "height_over_depth"} and not document.unused
    assert list(document.sheets[0].values["coefficient"]) == [0.5, 0.0625]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (DEEP.replace("2-term", "3-term"), 1),
        (DEEP.replace("0.080", "-nan"), 2),
        (DEEP.replace("0.5027", "0.5027 1 2"), 7),
        (FLAT.replace(" 2\t0.3", " 3\t0.3"), 3),
        (FLAT.replace("2\t# N", "3\t# N"), 4),
        (FLOW + ROW + "# Phase = 90.0°\n" + ROW, 3),
    ],
)
def test_its_counts_and_numbers_must_be_sound(read, text, line):
    with pytest.raises(FormatError, match=f"line {line}[ :]"):
        read(text)


def test_a_deep_flowfield_is_placed_by_its_phase(read):
    note = "# Note that increasing X/d and 'Phase' here describes half of a wave for\n# X/d >= 0.\n"
    document = read(f"{FLOW}{note}# Phase =    0.0°\n{ROW}# Phase =   22.5°\n{ROW}")
    (sheet,) = document.sheets
    assert list(sheet.values["phase"]) == [0, Fraction(1, 16)]
    assert document.scaled_by == "wavenumber" and document.unused == [("Bernoulli check", False)]


def test_both_places_of_a_flowfield_over_a_bed_are_scored(read):
    by_x, by_phase = read(f"{FLOW}# X/d =   2.0000, Phase =   90.0°\n{ROW}").sheets
    assert list(by_x.values["x"]) == [2] and list(by_phase.values["phase"]) == [0.25]
