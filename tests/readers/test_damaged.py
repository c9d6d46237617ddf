"""Damaged files of every format give a result or a clear error."""

import io

import pytest
from hypothesis import HealthCheck, given, settings

from stokes_ref import FormatError
from stokes_ref.readers.documents import read_document
from validation import fuzz

numpy, scipy = pytest.importorskip("numpy"), pytest.importorskip("scipy")


@settings(max_examples=150, suppress_health_check=list(HealthCheck))
@given(fuzz.damaged_files(fuzz.sound_files()))
def test_any_damage_gives_a_result_or_a_clear_error(tmp_path, file):
    (tmp_path / file[0]).write_bytes(file[1])
    assert fuzz.read(tmp_path / file[0]) in ("read", "refused")


def matlab_file(variables, **options):
    scipy.io.savemat(stream := io.BytesIO(), variables, **options)
    return stream.getvalue()


PROFILE = {"x": numpy.arange(5.0), "eta": numpy.arange(5.0) / 8}


@pytest.mark.parametrize(
    ("variables", "place", "byte"),
    [(PROFILE, 145, 8), (PROFILE, 176, 0), (PROFILE, 176, 14), ({"s": PROFILE}, 163, 14)],
    ids=["complex flag", "no type", "matrix for numbers", "huge struct"],
)
def test_a_byte_that_would_crash_scipy_is_refused_first(tmp_path, variables, place, byte):
    content = bytearray(matlab_file(variables))
    content[place] = byte
    (tmp_path / "a.mat").write_bytes(content)
    with pytest.raises(FormatError, match="MATLAB file is damaged"):
        read_document(tmp_path / "a.mat")


@pytest.mark.parametrize("packed", [False, True])
def test_other_kinds_of_variable_may_stand_beside_the_data(tmp_path, packed):
    others = {
        "title": "run 4",
        "nothing": numpy.zeros((0, 3)),
        "z": numpy.array([1j]),
        "cells": numpy.array([1, "a"], object),
        "matrix": scipy.sparse.csc_matrix((900, 900)),
        "settings": {"flag": True, "inner": {"n": numpy.int8(3)}},
    }
    (tmp_path / "a.mat").write_bytes(matlab_file(PROFILE | others, do_compression=packed))
    (sheet,) = read_document(tmp_path / "a.mat", "x,eta").sheets
    assert sheet.values["eta"] == list(PROFILE["eta"])
