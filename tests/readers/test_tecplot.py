"""Tecplot's zones, in the layouts of its data format guide."""

import pytest

from stokes_ref import FormatError
from stokes_ref.readers.documents import read_document

TOP = 'TITLE = "wave"\nVARIABLES = "x"\n"eta"\n'
FIRST = "ZONE SOLUTIONTIME=0, I=3\n0 5\n1 6\n2 7\n"


@pytest.fixture
def read(tmp_path):
    def document(zones):
        (tmp_path / "a.dat").write_text(TOP + zones)
        return read_document(tmp_path / "a.dat")

    return document


@pytest.mark.parametrize(
    "second",
    [
        "ZONE SOLUTIONTIME=4, I=3\n0 8\n1 9\n2 10",
        'ZONE T="t = 4 s", I=3, F=POINT\n0,8,1,9\n2,10',
        "ZONE SOLUTIONTIME = 4, D=(1), I=3, J=1\n8\n9\n10",
        'ZONE T="later"\n STRANDID=1, SOLUTIONTIME=4\n I=3 VARSHARELIST=([1]=1)\n8 9 10',
        "ZONE SOLUTIONTIME=4, I=3, VARSHARELIST=([1-1]), DATAPACKING=BLOCK\n8 9\n10",
        "ZONE SOLUTIONTIME=4, I=3, DATAPACKING=BLOCK\n0 1 2 8\n9 10",
        "ZONE SOLUTIONTIME=4, I=3, F=BLOCK\n0 1 2\n8 9 10",
        "ZONE SOLUTIONTIME=4, N=3, E=2, F=FEPOINT, ET=LINESEG\n0 8\n1 9\n2 10\n1 2\n2 3",
        "ZONE SOLUTIONTIME=4, Nodes=3, Elements=1, DATAPACKING=BLOCK\n0 1 2\n8 9 10\n1 2 3",
    ],
)
def test_a_later_zone(read, second):
    document = read(FIRST + second)
    values = {role: list(column) for role, column in document.sheets[0].values.items()}
    assert values == {"t": [0, 0, 0, 4, 4, 4], "x": [0, 1, 2] * 2, "eta": [5, 6, 7, 8, 9, 10]}
    assert not document.unused and not document.claims


@pytest.mark.parametrize(
    "second",
    [
        "ZONE I=3\n0 8\n1 9\n2 10",
        "ZONE SOLUTIONTIME=4, I=2\n0 8\n1 9\n2 10",
        "ZONE SOLUTIONTIME=4, I=4\n0 8\n1 9\n2 10",
        "ZONE SOLUTIONTIME=4, I=3",
        "ZONE SOLUTIONTIME=NaN, I=3\n0 8\n1 9\n2 10",
        "ZONE SOLUTIONTIME=4, I=2, D=(1)\n8\n9",
        "ZONE SOLUTIONTIME=4, I=3, VARSHARELIST=([1]=2)\n8 9 10",
        "ZONE SOLUTIONTIME=4, N=2, E=1\n0 8\n1 9\n2 10",
    ],
)
def test_a_zone_must_be_what_it_announces(read, second):
    with pytest.raises(FormatError, match="line 8: "):
        read(FIRST + second)


def test_titles_and_auxiliary_data_are_held_to_account(read):
    document = read('DATASETAUXDATA H="2.5"\nZONE T="run 7", I=2\n0 5\n1 6 # was 9\n')
    assert [name for name, _ in document.unused] == ['line 5: "run 7"', "line 7: was 9"]
    assert [(claim.role, claim.number.value) for claim in document.claims] == [("height", 2.5)]
