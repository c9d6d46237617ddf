"""Which x goes with which y. NumPy itself says what the rule gives."""

import itertools
import subprocess
import sys

import pytest
from support import solved

from stokes_ref import InputError

numpy = pytest.importorskip("numpy")
pytestmark = pytest.mark.filterwarnings("error")
METHODS = "velocity acceleration local_acceleration pressure potential stream_function"
SHAPES = [(), (1,), (2,), (2, 1), (1, 2), (2, 2), (2, 1, 2)]


@pytest.fixture(scope="module")
def wave():
    return solved(ka="0.1", digits=8)


def points(*shape):
    return -1 - numpy.arange(numpy.prod(shape)).reshape(shape) / 8


def by_numpy(function, x, y):
    return numpy.array(numpy.frompyfunc(function, 2, 1)(x, y), dtype=object).tolist()


@pytest.mark.parametrize(("across", "up"), list(itertools.product(SHAPES, SHAPES)))
def test_arrays_follow_numpys_rule_and_so_does_a_list_beside_one(wave, across, up):
    x, y = points(*across), 2 * points(*up)
    true = by_numpy(wave.pressure, x, y)
    assert wave.pressure(x, y) == true
    assert not up or wave.pressure(x.tolist(), y) == true
    assert not across or wave.pressure(x, y.tolist()) == true


@pytest.mark.parametrize("name", METHODS.split())
def test_each_method_takes_x_along_the_rows_of_a_square_grid(wave, name):
    method, x, y = getattr(wave, name), points(2), points(2, 2)
    assert method(x, y) == [[method(x[j], y[i, j]) for j in range(2)] for i in range(2)]


@pytest.mark.parametrize("name", ["z", "complex_potential"])
def test_the_parts_of_w_are_broadcast(wave, name):
    method, u, v = getattr(wave, name), points(3), points(2, 1)
    assert method((u, v)) == method(u + 1j * v)


def test_nested_lists_are_paired(wave):
    p = wave.pressure
    assert p([0, 1], [[-1, -2], [-3, -4]]) == [[p(0, -1), p(0, -2)], [p(1, -3), p(1, -4)]]
    assert p(iter([0, 1]), [[-1], -2]) == [[p(0, -1)], p(1, -2)]
    with pytest.raises(InputError, match="differ in length"):
        p([0], [-1, -2])


@pytest.mark.parametrize("y", [points(2, 3), [[-1, -2], [-3]]], ids=["array", "ragged"])
def test_what_numpy_cannot_broadcast_is_paired_with_a_warning(wave, y):
    with pytest.warns(UserWarning, match="paired") as caught:
        result = wave.pressure(numpy.array([0, 1]), y)
    assert result == [[wave.pressure(x, v) for v in y[x]] for x in (0, 1)]
    assert [warning.filename for warning in caught] == [__file__]


def test_what_cannot_be_paired_either_is_refused(wave):
    with pytest.raises(InputError, match="differ in length"):
        wave.pressure(points(2), points(3))


def test_unusual_arrays(wave):
    assert wave.pressure(points(0), points(2, 1)) == [[], []]
    assert wave.pressure(numpy.array([[0, 1]]).view(numpy.matrix), -1) == wave.pressure(
        [[0, 1]], -1
    )
    with pytest.raises(InputError):
        wave.pressure(numpy.ma.array([0.0, 1.0], mask=[0, 1]), -1)


def test_a_single_precision_point_on_the_surface_keeps_its_rounding(wave):
    x = numpy.linspace(0.1, 3, 9, dtype="float32")
    eta = numpy.array(wave.elevation(x), dtype="float32")
    assert max(map(abs, wave.pressure(x, eta[None])[0])) < 1e-7


def test_lists_do_not_import_numpy():
    script = (
        "import sys, stokes_ref; stokes_ref.solve(ka='0.1', digits=8).velocity([0, 1], [[-1], -2]);"
        "sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
