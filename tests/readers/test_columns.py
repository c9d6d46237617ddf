"""What a column means follows from its name and its neighbours, and never from a score."""

import math

import pytest

from stokes_ref import FormatError
from stokes_ref.readers.documents import read_document
from stokes_ref.readers.names import name_of


@pytest.fixture
def read(tmp_path):
    def document(names, rows, columns=None):
        lines = [names, *(",".join(map(str, row)) for row in rows)]
        (tmp_path / "a.csv").write_text("\n".join(lines), "utf-8")
        return read_document(tmp_path / "a.csv", columns)

    return document


def last_row(sheet):
    return {role: values[-1] for role, values in sheet.values.items()}


@pytest.mark.parametrize(
    ("role", "names"),
    [
        ("x", ["Points:0", "Points_0", "Points_X", "x-coordinate", "Position[i] (m)"]),
        ("z", ["Points:2", "Coordinates_2", "zcoord"]),
        (
            "vx",
            ["Velocity:0", "U:0", "U_0", "Velocity_X", "x-velocity", "Velocity[i] (m/s)", "vitx"],
        ),
        ("w", ["Velocity:2", "vel:2", "U[2]", "Uz"]),
        ("surface_potential", ["phis", "phi_s", "Surface potential"]),
        ("current", ["Uc", "U_c", "u_E", "Current speed [m/s]"]),
        ("vx", ["Velocity u [ m s^-1 ]", "u-velocity"]),
        ("period", ["Wave period T", "Period T (s)"]),
        ("volume_flux", ["Volume flux Q"]),
        ("v", ["v_mps", "v_m_s"]),
        (None, ["Pressure x", "Wavelength error"]),
        (None, ["Velocity:3", "U_Magnitude", "eta_1", "vtkValidPointMask"]),
    ],
)
def test_other_programs_names(role, names):
    assert {name_of(name).role for name in names} == {role}


@pytest.mark.parametrize(
    ("names", "roles"),
    [
        ("H,h,L,Q", "height depth length volume_flux"),
        ("h [m],H [m],T,U", "depth height period current"),
        ("h,L,c,Q", "height length speed crest_speed"),
        ("H/d,L/d,c,Q", "height_over_depth length_over_depth speed volume_flux"),
    ],
)
def test_a_letter_in_a_table_of_waves(read, names, roles):
    assert list(read(names, [(1.5, 2, 3, 4)]).sheets[0].values) == roles.split()


@pytest.mark.parametrize(
    ("names", "rows", "meant"),
    [
        ("x,y,z", [(0, 1, 0), (2, 3, 0)], {"x": 2, "eta": 3}),
        ("x,y,z", [(0, 1, 5), (2, 3, 5)], {"x": 2, "eta": 3}),
        ("x,y,z", [(0, 1, 4), (2, 3, 5)], {"x": 2, "eta": 5}),
        ("x,y,z,p", [(0, -1, 0, 7), (2, -1, 0, 8)], {"x": 2, "y": -1, "pressure": 8}),
        ("x,y,z,p", [(0, 1, -5, 7), (2, 3, -5, 8)], {"x": 2, "y": -5, "pressure": 8}),
        ("x,y,z,v,w", [(0, 1, 0, 0, 6), (2, 3, 0, 0, 6)], {"x": 2, "y": 0, "across": 0, "v": 6}),
        ("x,y,eta,phis", [(0, 9, 1, 2), (2, 9, 3, 4)], {"x": 2, "eta": 3, "potential": 4}),
    ],
)
def test_z_is_up_unless_nothing_happens_along_it(read, names, rows, meant):
    document = read(names, rows)
    assert last_row(document.sheets[0]) == meant and not document.unused


def test_the_surface_potential_beside_a_flow_is_a_sheet_of_its_own(read):
    below, surface = read("x,z,eta,phi,phis", [(0, -1, 1, 2, 3), (4, -2, 5, 6, 7)]).sheets
    assert last_row(below) == {"x": 4, "y": -2, "eta": 5, "potential": 6}
    assert last_row(surface) == {"x": 4, "eta": 5, "potential": 7}


def test_a_phase_does_not_hide_the_time(read):
    first, second = read("t,phase [deg],eta", [(0, 0, 1), (2, 180, -1)]).sheets
    assert last_row(first) == {"t": 2, "eta": -1}
    assert last_row(second) == {"phase": 0.5, "eta": -1}


@pytest.mark.parametrize("turn", [360, 2 * math.pi], ids=["degrees", "radians"])
@pytest.mark.parametrize(("turns", "points"), [(0.5, 10), (1, 721), (10, 150), (57, 400)])
def test_a_phase_with_no_unit_is_told_by_the_swings(read, turn, turns, points):
    phases = [turns * j / (points - 1) for j in range(points)]
    document = read("phase,eta", [(turn * p, math.cos(2 * math.pi * p)) for p in phases])
    assert float(last_row(document.sheets[0])["phase"]) == pytest.approx(turns)


@pytest.mark.parametrize(
    ("mean", "role", "words"), [(-0.005, "y_k", "in u"), (-1e-9, "eta_k", "in x")]
)
def test_a_bare_spectrum_is_in_u_if_its_mean_is_negative(read, mean, role, words):
    document = read("n,coefficient", [(0, mean), (1, 0.1), (2, 0.005), (3, 0.0004)])
    assert list(document.sheets[0].values) == ["k", role] and document.guessed == ("k", role)
    assert words in document.notes[0]


def test_guessed_roles_are_words_for_columns(read):
    rows = [(j, j / 2, math.cos(j / 2)) for j in range(12)]
    assert read("", rows).guessed == ("_", "x", "eta")
    assert read("", rows, "_,t,eta").guessed == read("i,x,eta", rows).guessed == ()


def test_a_comment_names_the_columns_if_half_of_its_words_are_names(read):
    rows = [(math.cos(j / 2), j / 2, 0) for j in range(12)]
    assert last_row(read("# eta, x, flag", rows).sheets[0])["x"] == 5.5
    with pytest.raises(FormatError, match="unnamed columns"):
        read("# eta, x, and so on", rows)
