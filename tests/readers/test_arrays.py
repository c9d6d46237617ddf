"""Files of named arrays, and workbooks: each variable is a column, a stated number, or listed."""

import json
import sys

import pytest

from stokes_ref import FormatError, InputError
from stokes_ref.readers import hdf5, limits
from stokes_ref.readers.documents import read_document

numpy, scipy = pytest.importorskip("numpy"), pytest.importorskip("scipy")
h5py, openpyxl = pytest.importorskip("h5py"), pytest.importorskip("openpyxl")

X, T = numpy.arange(4.0), numpy.array([0.0, 10.0, 20.0])
ETA = X / 8


def flattened(variables, mark, start=""):
    for name, value in variables.items():
        if isinstance(value, dict):
            yield from flattened(value, mark, f"{start}{name}{mark}")
        else:
            yield start + name, value


def write_json(path, variables):
    path.write_text(json.dumps(variables, default=lambda array: array.tolist()))


def write_npz(path, variables):
    with path.open("wb") as stream:
        numpy.savez(stream, **dict(flattened(variables, ".")))


def write_mat(path, variables):
    scipy.io.savemat(path, variables, appendmat=False)


def write_hdf5(path, variables):
    with h5py.File(path, "w") as file:
        file.update(flattened(variables, "/"))


def write_mat73(path, variables):
    """MATLAB stores each array transposed, with two axes at least, behind a header of its own."""
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in flattened(variables, "/"):
            is_text = isinstance(value, str)
            array = numpy.array([*map(ord, value)], "u2") if is_text else value
            file[name] = numpy.atleast_2d(array).T
            file[name].attrs["MATLAB_class"] = numpy.bytes_("char" if is_text else "double")
    with path.open("r+b") as stream:
        stream.write(b"MATLAB 7.3 MAT-file")


def octave_lines(variables):
    for name, value in variables.items():
        yield f"# name: {name}"
        if isinstance(value, dict):
            yield f"# type: scalar struct\n# ndims: 2\n 1 1\n# length: {len(value)}"
            yield from octave_lines(value)
        elif isinstance(value, str):
            yield f"# type: string\n# elements: 1\n# length: {len(value)}\n{value}"
        else:
            rows = numpy.atleast_2d(value).tolist()
            yield f"# type: matrix\n# rows: {len(rows)}\n# columns: {len(rows[0])}"
            yield from (" ".join(map(str, row)) for row in rows)


def write_octave(path, variables):
    path.write_text("\n".join(["# Created by Octave 8.4.0, 2024", *octave_lines(variables)]))


@pytest.fixture(params=[write_json, write_npz, write_mat, write_hdf5, write_mat73, write_octave])
def read(request, tmp_path):
    def document(variables, columns=None):
        request.param(tmp_path / "a", variables)
        return read_document(tmp_path / "a", columns)

    return document


def rows(document, *roles):
    return list(zip(*(document.sheets[0].values[role] for role in roles)))


def test_each_variable_has_a_role(read):
    run = {"H": 2.0, "steps": 40, "history": numpy.ones(7), "title": "try 3", "who": "me"}
    document = read({"x": X, "eta": ETA, "run": run})
    assert rows(document, "x", "eta") == list(zip(X, ETA))
    assert sorted(document.unused) == [("run.history", False), ("run.title", False)]
    claims = {claim.name: claim for claim in document.claims}
    assert {name: c.role for name, c in claims.items()} == {"run.H": "height", "run.steps": None}
    assert claims["run.H"].is_whole


def test_two_candidates_for_a_role_must_be_picked_between(read):
    both = {"old": {"x": X, "eta": 2 * ETA, "c": 9.5}, "new": {"x": X, "eta": ETA, "c": 1.5}}
    with pytest.raises(FormatError, match="both (x|eta); pick"):
        read(both)
    document = read(both, "x=new.x,eta=new.eta,_=old.x")
    assert rows(document, "x", "eta") == list(zip(X, ETA))
    assert sorted(document.unused) == [("old.eta", False), ("old.x", True)]
    assert {c.name: c.role for c in document.claims} == {"old.c": None, "new.c": "speed"}


@pytest.mark.parametrize("turned", [False, True])
def test_a_matrix_over_t_and_x(read, turned):
    eta = T[:, None] + X
    document = read({"x": X, "t": T, "eta": eta.T if turned else eta})
    assert sorted(rows(document, "t", "x", "eta")) == [(t, x, t + x) for t in T for x in X]


def test_a_square_matrix_has_a_row_for_each_time(read):
    document = read({"x": X[:3], "t": T, "eta": T[:, None] + X[:3]})
    assert sorted(rows(document, "t", "x", "eta")) == [(t, x, t + x) for t in T for x in X[:3]]


def test_a_failed_number_is_refused(read):
    with pytest.raises(FormatError, match="'c' is 'nan'|'c' is 'NaN'"):
        read({"x": X, "eta": ETA, "c": float("nan")})


def test_complex_arrays_and_unnamed_cubes_are_listed(tmp_path):
    write_npz(tmp_path / "a", {"x": X, "eta": ETA, "z": 1j * X, "cube": numpy.ones((2, 2, 2))})
    assert read_document(tmp_path / "a").unused == [("z", False), ("cube", False)]


def test_json_may_not_have_a_key_twice(tmp_path):
    (tmp_path / "a").write_text('{"x": [0, 1], "eta": [9, 9], "eta": [1, 0]}')
    with pytest.raises(FormatError, match="twice"):
        read_document(tmp_path / "a")


def test_a_late_or_nested_member_of_a_record_is_listed(tmp_path):
    records = [{"x": j, "eta": j / 8, "probe": {"gain": 2}} for j in range(200)]
    records[-1]["late"] = 5
    write_json(tmp_path / "a", records)
    assert read_document(tmp_path / "a").unused == [("probe.gain", False), ("late", False)]


def write_netcdf3(path, eta, **attributes):
    with scipy.io.netcdf_file(path, "w") as file:
        file.depth = 10.0
        for name, values, unit in (("x", X[:3], "cm"), ("time", T, "minutes since 2020-01-01")):
            file.createDimension(name, 3)
            file.createVariable(name, "d", (name,))[:] = values
            file.variables[name].units = unit
        file.createVariable("eta", eta.dtype, ("x", "time"))[:] = eta
        for key, value in attributes.items():
            setattr(file.variables["eta"], key, value)


def write_netcdf4(path, eta, **attributes):
    with h5py.File(path, "w") as file:
        file.attrs["depth"], file["eta"] = 10.0, eta
        file["eta"].attrs.update(attributes)
        axes = (("x", X[:3], "cm"), ("time", T, "minutes since 2020-01-01"))
        for axis, (name, values, unit) in zip(file["eta"].dims, axes):
            file[name] = values
            file[name].attrs["units"] = unit
            file[name].make_scale(name)
            axis.attach_scale(file[name])


@pytest.mark.parametrize("write", [write_netcdf3, write_netcdf4])
def test_netcdf_names_its_axes_units_scales_and_gaps(tmp_path, write):
    packed = (2 * (X[:3, None] + T)).astype("i2")
    write(tmp_path / "a", packed, scale_factor=0.5, units="cm", valid_range=[0, 99])
    document = read_document(tmp_path / "a")
    assert rows(document, "x", "t", "eta") == [(x, 60 * t, x + t) for x in X[:3] for t in T]
    assert document.unused == [("eta.valid_range", False)] and document.metres * 100 == 1
    assert [(claim.role, claim.number.value) for claim in document.claims] == [("depth", 10)]
    write(tmp_path / "a", packed, _FillValue=numpy.int16(20))
    with pytest.raises(FormatError, match="line 2: 'nan' is not finite"):
        read_document(tmp_path / "a")


def test_hdf5_opens_no_other_file(tmp_path):
    write_hdf5(tmp_path / "other", {"eta": ETA})
    (tmp_path / "raw").write_bytes(ETA.tobytes())
    with h5py.File(tmp_path / "a", "w") as file:
        file.update(x=X, eta=ETA, u=h5py.ExternalLink(str(tmp_path / "other"), "eta"))
        file.create_dataset("v", (4,), "d", external=[(str(tmp_path / "raw"), 0, 32)])
        layout = h5py.VirtualLayout((4,), "d")
        layout[:] = h5py.VirtualSource(str(tmp_path / "other"), "eta", (4,))
        file.create_virtual_dataset("w", layout)
    document = read_document(tmp_path / "a")
    assert [name for name, _ in document.unused] == ["u", "v", "w"]
    assert set(document.sheets[0].values) == {"x", "eta"}


def test_hdf5_is_measured_before_it_is_read(tmp_path):
    with h5py.File(tmp_path / "a", "w") as file:
        file.create_dataset("eta", (10**12,), "d", chunks=(1000,))
    with pytest.raises(FormatError, match="12,000,000 numbers"):
        read_document(tmp_path / "a")


def test_a_group_inside_itself_is_refused(tmp_path):
    with h5py.File(tmp_path / "a", "w") as file:
        file["loop"] = file["/"]
    with pytest.raises(FormatError, match="levels"):
        read_document(tmp_path / "a")


@pytest.mark.parametrize("child", ["import os; os._exit(139)", "import time; time.sleep(60)"])
def test_a_crash_or_a_hang_of_the_library_is_a_refusal(tmp_path, monkeypatch, child):
    write_hdf5(tmp_path / "a", {"x": X, "eta": ETA})
    monkeypatch.setattr(hdf5, "_CHILD", child)
    monkeypatch.setattr(hdf5, "SECONDS", 0.5)
    with pytest.raises(FormatError, match="HDF5 file is damaged"):
        read_document(tmp_path / "a")


def test_a_missing_library_names_the_extra(tmp_path, monkeypatch):
    write_hdf5(tmp_path / "a", {"x": X, "eta": ETA})
    monkeypatch.setitem(sys.modules, "h5py", None)
    with pytest.raises(InputError, match=r"h5py.*\[arrays\]"):
        read_document(tmp_path / "a")


def write_workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, lines in sheets.items():
        sheet = book.create_sheet(title)
        for line in lines:
            sheet.append([None, *line])
    book.save(path)


TABLE = [("x [m]", "Surface elevation [m]"), *zip(X.tolist(), ETA.tolist())]


def test_a_workbook_is_read_as_a_text_is(tmp_path):
    top = [("Run 7",), ("H =", 2.5), ()]
    write_workbook(tmp_path / "a", notes=[("by me",)], old=[(1, 2)], data=[*top, *TABLE])
    document = read_document(tmp_path / "a")
    assert rows(document, "x", "eta") == list(zip(X, ETA)) and document.metres == 1
    assert [(claim.role, claim.number.value) for claim in document.claims] == [("height", 2.5)]
    expected = [("sheet notes", True), ("sheet old", False), ("line 1: Run 7", False)]
    assert document.unused == expected


@pytest.mark.parametrize("row", [(5, None), (None, 5), (5, "=B2/0"), (5, "#N/A")])
def test_a_workbooks_bad_row_is_refused(tmp_path, row):
    write_workbook(tmp_path / "a", data=[*TABLE[:3], row, *TABLE[3:]])
    with pytest.raises(FormatError, match="line 4[ :]"):
        read_document(tmp_path / "a")


def test_a_workbook_has_the_same_limits(tmp_path, monkeypatch):
    write_workbook(tmp_path / "a", data=TABLE)
    monkeypatch.setattr(limits, "MAX_NUMBERS", 9)
    with pytest.raises(FormatError, match="9 numbers"):
        read_document(tmp_path / "a")
