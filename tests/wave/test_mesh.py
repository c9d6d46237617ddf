"""Many points at once: `Wave.sample` and `eval --from`, against the wave at single points."""

import csv
import json
import math
import random

import numpy
import pytest
from gmpy2 import mpc, mpfr
from support import assert_last_digit, number, solved

from stokes_ref import InputError
from stokes_ref.formats.command import arguments
from stokes_ref.solver import patches, reference
from stokes_ref.solver.reference import Reference

GENTLE = "--ka 0.2 --digits 8"


def at_one_point(wave, x, y, t):
    if y is None:
        u, v = wave.velocity(x, eta := wave.elevation(x, t), t)
        names = ("slope", "surface_potential", "normal_flux")
        return {"eta": eta, "u": u, "v": v} | {n: getattr(wave, n)(x, t) for n in names}
    vectors = (*wave.velocity(x, y, t), *wave.acceleration(x, y, t))
    vectors += wave.local_acceleration(x, y, t)
    names = ("pressure", "potential", "stream_function")
    found = dict(zip(("u", "v", "ax", "ay", "du/dt", "dv/dt"), vectors))
    return found | {n: getattr(wave, n)(x, y, t) for n in names}


@pytest.fixture
def evaluate(run, tmp_path):
    def rows_of(text, options=GENTLE, name="a.csv"):
        if text is not None:
            (tmp_path / name).write_text(text)
        output = tmp_path / "b.csv"
        status, shown, err = run("eval --json", options, "--from", tmp_path / name, "-o", output)
        assert output.exists() == (status == 0)
        return shown, err, status or list(csv.DictReader(output.read_text().splitlines()))

    return rows_of


@pytest.mark.slow
@pytest.mark.parametrize("header", ["x,t", "x,y,t"])
@pytest.mark.parametrize(
    ("options", "digits"),
    [
        ({"height": 3, "period": 9, "depth": 10, "current": "-1.5"}, 16),
        ({"height": 1, "length": 20, "current": -9}, 30),
        ({"height": "1e-12", "length": 4, "depth": "0.5", "mass_current": 0}, 3),
        ({"crest_speed": "0.03"}, 10),
    ],
)
def test_every_digit_from_patches_is_right(evaluate, monkeypatch, options, digits, header):
    monkeypatch.setattr(reference, "MANY_ROWS", 0)
    wave, rng, lines = solved(digits=digits + 12, **options), random.Random(1), [header]
    length = float(wave.length)
    for j in range(12):
        t = 10 ** rng.uniform(-1, 5) * (j % 2)
        x = rng.choice([-length, length]) * 10 ** rng.uniform(-5, 1)
        top = float(wave.elevation(repr(x), repr(t)))
        y = top - min(top + float(wave.depth), 3 * length) * 10 ** rng.uniform(-6, 0)
        lines.append(",".join(map(repr, (x, y, t) if "y" in header else (x, t))))
    _, _, rows = evaluate("\n".join(lines), f"{arguments(options)} --digits {digits}")
    assert len(rows) == 12
    true = [at_one_point(wave, row["x"], row.get("y"), row["t"]) for row in rows]
    for row, values in zip(rows, true):
        assert set(row) == {*values, *header.split(",")}
        for name, value in values.items():
            if row[name] != "0":
                assert_last_digit(row[name], value)
            largest = max(abs(number(other[name])) for other in true)
            assert abs(number(row[name]) - number(value)) <= 10 * largest / 10**digits


@pytest.mark.parametrize("spoiled", ["_polynomial", "_shortened"])
def test_a_wrong_patch_is_not_used(monkeypatch, spoiled):
    sound = getattr(patches, spoiled)
    monkeypatch.setattr(patches, spoiled, lambda *given: [c * 1.000001 for c in sound(*given)])
    flow = solved(ka="0.2", digits=8).flow
    with flow.state.working():
        plain, fast = (Reference(flow, 40, rows) for rows in (0, 10**6))
        assert fast.on_surface(mpfr(1)) == plain.on_surface(mpfr(1))
        assert fast.flow(mpc(1, -1), True) == plain.flow(mpc(1, -1), True)


def test_a_sample_broadcasts_and_has_nan_in_the_air():
    wave = solved(ka="0.2", digits=20)
    x, y = numpy.array([0, 1.5, 3]), numpy.array([[0.1], [-1]])
    found = wave.sample(x, y, t=0.25)
    assert {(a.shape, a.dtype.name) for a in found.values()} == {((2, 3), "float64")}
    assert numpy.isnan(found["du/dt"]).tolist() == [[False, True, True], [False] * 3]
    for name, value in at_one_point(wave, 1.5, -1, 0.25).items():
        assert found[name][1, 1] == pytest.approx(float(value), rel=1e-15, abs=0)


def test_a_sample_of_the_surface_lies_in_the_fluid():
    wave = solved(ka="0.2", digits=60)
    surface = wave.sample(numpy.linspace(-4, 4, 20), t=1e9)
    flow = wave.sample(surface["x"], surface["eta"], 1e9)
    assert abs(flow["pressure"]).max() < 1e-16
    assert abs(flow["potential"] - surface["surface_potential"]).max() < 1e-16
    assert surface["eta"][0] == pytest.approx(float(wave.elevation(-4, 1e9)), abs=1e-16)
    assert wave.sample(0)["eta"].shape == () and wave.sample([], [])["u"].shape == (0,)


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        (([0, 1], [-1, -1.1]), r"index \(1,\).*under the bed"),
        (([0, 1], [-1, -1, -1]), "broadcast"),
        (([0, math.nan],), "x is nan"),
        ((numpy.ma.array([0, 1], mask=[0, 1]),), "masked"),
        (([1j],), "complex"),
    ],
)
def test_a_sample_refuses_bad_points(points, cause):
    with pytest.raises(InputError, match=cause):
        solved(ka="0.05", depth=1, digits=8).sample(*points)


def test_the_air_has_empty_cells_and_is_counted(evaluate):
    shown, _, (wet, dry) = evaluate("id,z,x\n7,0.1,0\n8,0.1,3\n")
    assert (shown["rows"], shown["in_air"]) == (2, 1) and all(wet.values())
    assert {name: cell for name, cell in dry.items() if cell} == {"x": "3", "y": "0.1"}


@pytest.mark.parametrize(
    ("name", "text", "more"),
    [
        ("a.csv", "x\n1.5\n", "--t 2"),
        ("a.csv", "1.5\n", "--t 2"),
        ("a.csv", "time;x\n2,0;1,5\n2,0;1,5\n", ""),
        ("a.txt", "# t = 2\nx\n15D-1\n", ""),
        ("a.txt", "x\n# t = 2\n1.5\n# t = 3\n1.5\n", ""),
        ("a.json", json.dumps({"x": [1.5, 2], "t": [2, 2]}), ""),
        ("a.json", json.dumps({"x": [1.5, 2]}), "--t 2"),
    ],
)
def test_points_come_in_any_format(evaluate, name, text, more):
    row = evaluate(text, f"{GENTLE} {more}", name)[2][0]
    assert (float(row["x"]), float(row["t"])) == (1.5, 2)
    assert_last_digit(row["eta"], solved(ka="0.2", digits=20).elevation(1.5, 2))


def test_points_come_as_arrays(evaluate, tmp_path):
    numpy.savez(tmp_path / "a.npz", x=[0.0, 1.0], y=[-1.0, -2.0], z=[0.0, 0.0])
    _, err, rows = evaluate(None, name="a.npz")
    assert [float(row["y"]) for row in rows] == [-1, -2] and "y was taken as the height" in err


@pytest.mark.parametrize(
    ("text", "more", "cause"),
    [
        ("x,y\n0,-1\n1,-3\n", "--depth 2", "line 3: y = -3.0000000 is under the bed"),
        ("x,y\n0,-1\n1,-2.001\n", "--depth 2", "line 3: y = -2.0010000 is under the bed"),
        ("x,y\n0,-1\n1,nan\n", "", "line 3"),
        ("x,y\n", "", "no rows of numbers; give a table of x"),
        ("y,t\n-1,0\n", "", "one column x"),
        ("t\n1\n2\n", "", "one column x"),
        ("1,2,3\n4,5,6\n", "", "no known names"),
        ("x [m],y [cm]\n1,-2\n", "", "different units"),
        ("x,t\n1,2\n", "--t 1", "their own t"),
        ("x\n1\n", "--x 1", "not with --x"),
    ],
)
def test_bad_points_write_nothing(evaluate, text, more, cause):
    _, err, status = evaluate(text, f"{GENTLE} {more}")
    assert status == 2 and cause in err


def test_the_output_is_never_the_input(run, tmp_path):
    (path := tmp_path / "a.csv").write_text("x\n1\n")
    assert run("eval --ka 0.2 --from", path, "-o", path)[0] == 2 and path.read_text() == "x\n1\n"
    assert run("eval --ka 0.2 --from", path)[0] == run("eval --ka 0.2 --x 1 -o", path)[0] == 2
