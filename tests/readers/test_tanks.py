"""Gauges and probes: their places, a window, a heading, and the files of tanks' programs."""

import functools
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from support import mp, solved

from stokes_ref import InputError
from stokes_ref.readers import column
from stokes_ref.readers.documents import read_document
from stokes_ref.readers.placing import placed
from stokes_ref.verification import found
from stokes_ref.verification.request import Request
from stokes_ref.verifying import check

RUNS = Path(__file__).parent.parent / "data" / "runs"
WAVE = {"height": "2", "period": "6", "depth": "10"}
SOLVED_ONCE = functools.cache(found.solve_selection)
TIMES = [j / 2 for j in range(13)]


@functools.cache
def exact(x, y, t):
    """η, u, v and p, by moving the steady wave."""
    wave = solved(**WAVE, digits=16)
    x = mp.mpf(x) - mp.mpf(wave.speed) * t
    return [float(v) for v in (wave.elevation(x), *wave.velocity(x, y), wave.pressure(x, y))]


def eta(x, t):
    return exact(x, -5, t)[0]


def flow(x, y, t):
    return exact(x, y, t)[1:3]


def pressure(x, y, t):
    return exact(x, y, t)[3]


def lines(row, gap=" "):
    return "".join(gap.join(map(str, (t, *row(t)))) + "\n" for t in TIMES)


def vector(*parts):
    return "({} {} {})".format(*parts)


def velocity(x, z, t):
    u, w = flow(x, z, t)
    return vector(u, 0, w)


def gauges(t):
    return eta(3, t), eta(10, t)


@pytest.fixture
def verify(tmp_path, monkeypatch):
    monkeypatch.setattr(found, "solve_selection", SOLVED_ONCE)

    def report(file, columns=None, wave=WAVE, **options):
        if isinstance(file, str):
            (tmp_path / "a").write_text(file)
            file = tmp_path / "a"
        request = Request.of({"no_hints": True, "strict": True, **wave, **options})
        return check(read_document(file, columns, request.placing), request, 10)

    return report


@pytest.mark.parametrize(
    "names",
    ["t,eta1,eta2", "time,WG 1,WG 2", "t,eta,eta", "Time [s],left [m],right [m]", "t,h_0,h_1"],
)
def test_several_gauges_need_their_places(verify, names):
    text = f"{names}\n{lines(gauges, ',')}"
    report = verify(text, at="3,10")
    assert report and report.sheet.kind == "gauge" and len(report.sheet.lines) == 2 * len(TIMES)
    assert verify(text, at="10,3").verdict == "fail"
    for at in (None, 3, "3,10,20"):
        with pytest.raises(InputError, match="has 2 gauges"):
            verify(text, at=at)


@pytest.mark.parametrize("at", ["3, 10", [3, "10"], (Fraction(3), 10.0), np.array([3.0, 10.0])])
def test_places_are_text_a_list_or_an_array(verify, at):
    assert verify(lines(gauges), at=at)
    assert Request.of({"at": at}).followed_by({"level": 1}).placing.at == (3, 10)


def test_columns_name_gauges_or_leave_one_out(verify):
    text = "t,eta1,eta2,eta3\n" + lines(lambda t: (eta(3, t), 7, eta(10, t)), ",")
    assert verify(text, "t,eta,_,eta", at="3,10") and verify(text, "t,_,_,eta3", at=10)
    assert verify(text, at="3,5,10").worst.value.startswith("7")


@pytest.mark.parametrize("turn", [np.asarray, np.transpose])
def test_a_matrix_against_the_time_is_a_set_of_gauges(verify, tmp_path, turn):
    np.savez(tmp_path / "a.npz", t=TIMES, eta=turn(np.array([gauges(t) for t in TIMES])))
    assert verify(tmp_path / "a.npz", at=[3, 10])


@pytest.mark.slow
def test_many_gauges_give_their_wave_by_its_period(verify):
    places = [0, 41, 97, 150, 188, 260]
    text = lines(lambda t: [f"{eta(x, t):.5f}" for x in places])
    report = verify(text, wave={"depth": "10"}, at=places)
    assert report.digits > 4 and float(report.wave["height"]) == pytest.approx(2, abs=1e-3)


def test_a_long_record_is_lazy_and_the_same(verify, monkeypatch):
    short = verify(lines(gauges), at="3,10", start=1)
    monkeypatch.setattr(column, "LONG", 10)
    long = verify(lines(gauges), at="3,10", start=1)
    assert isinstance(long.sheet.values["eta"], column.Lazy) and long.as_dict() == short.as_dict()


def test_a_window_leaves_out_a_ramp_and_a_blow_up(verify):
    text = "t eta\n" + lines(lambda t: [eta(0, t) * min(t / 2, 1) if t <= 5 else "nan"])
    report = verify(text, start=2, end=5)
    assert report and list(report.sheet.lines) == list(range(6, 13))
    assert "7 of the 13 rows" in report.notes[0]
    assert verify(text, start="1.5", end=5).verdict == "fail"


def test_a_window_has_its_ends_though_they_are_floats():
    document = read_document(RUNS / "ramp-gauge.csv")
    placing = Request.of({"start": 0.1 * 3 + 0.2 + 1e-16, "end": 1 - 1e-16}).placing
    once = placed(document, placing)
    assert list(once.sheets[0].values["t"]) == [0.5, 0.75, 1] and placed(once, placing) == once


def test_the_periods_in_a_table_of_waves_are_no_times(verify):
    with pytest.raises(InputError, match="rows with times"):
        verify("H,T,c\n2,6,8.21\n2,7,1\n", end=6)


def test_a_window_picks_among_blocks(verify):
    blocks = (f"# t = {t}\n" + lines(lambda x: [eta(x, 1)]) for t in (0, 1, 2))
    text = "x eta\n" + "".join(blocks)
    assert verify(text, start=1, end=1) and verify(text, start=1).verdict == "fail"


@pytest.mark.parametrize(
    ("names", "row"),
    [
        ("t,u,w", lambda t: flow(3, -5, t)),
        ("t,u,v", lambda t: flow(3, -5, t)),
        ("t,u,w,v", lambda t: (*flow(3, -5, t), 0)),
        ("t,u,v,w", lambda t: (*flow(3, -5, t), 0)),
        ("t,eta,p", lambda t: (eta(3, t), pressure(3, -5, t))),
    ],
)
def test_a_probe_is_at_a_stated_height(verify, names, row):
    text = f"{names}\n{lines(row, ',')}"
    assert verify(text, at=3, at_y=-5) and verify(text, at=3, at_y=-4).verdict == "fail"


def test_probes_may_each_have_a_height(verify):
    text = "t u1 w1 u2 w2\n" + lines(lambda t: (*flow(3, -5, t), *flow(3, -10, t)))
    assert verify(text, at="3,3", at_y="5,0", level=10)


@pytest.mark.parametrize("degrees", [30, 90, 180, -120, 270, 360])
def test_a_heading_turns_places_and_velocities(verify, degrees):
    cos, sin = (float(f(mp.mpf(degrees) / 180)) for f in (mp.cospi, mp.sinpi))

    def row(t, sideways=0):
        u, w = flow(3, -5, t)
        place = 3 * cos - t * sin, 3 * sin + t * cos, -5
        return *place, u * cos - sideways * sin, u * sin + sideways * cos, w

    assert verify("t x y z u v w\n" + lines(row), heading=degrees)
    assert verify("t x z y u w v\n" + lines(row), heading=degrees, up="y")
    assert verify("t x y z u v w\n" + lines(row), heading=degrees + 1).verdict == "fail"
    report = verify("t x y z u v w\n" + lines(lambda t: row(t, 1 / 300)), heading=degrees)
    assert report.verdict == "fail" and report.worst.column == "across"


def test_a_wave_that_travels_back_needs_no_y(verify):
    assert verify(lines(gauges), at="-3,-10", heading=180)
    text = "t u w\n" + lines(lambda t: (-flow(3, -5, t)[0], flow(3, -5, t)[1]))
    assert verify(text, at=-3, at_y=-5, heading=180)


def test_the_cosine_has_the_digits_of_the_file(tmp_path):
    (tmp_path / "a").write_text(f"x,y,eta\n1,0,0.{'3' * 200}\n0,1,0.{'3' * 200}\n")
    document = read_document(tmp_path / "a", None, Request.of({"heading": 30}).placing)
    cos, sin = document.sheets[0].values["x"]
    assert abs(4 * cos**2 - 3) < 1e-200 and abs(2 * sin - 1) < 1e-200


@pytest.mark.parametrize(
    ("file", "options", "cause"),
    [
        ("ramp-gauge.csv", {"start": 60}, "no rows, since the times run from 0 to 59.75"),
        ("ramp-gauge.csv", {"start": 2, "end": 1}, "after"),
        ("ramp-gauge.csv", {"at": "0,1"}, "has 1 gauge, and `at` gives 2"),
        ("two-gauges.csv", {"at": {0, 10}}, "no order"),
        ("ramp-gauge.csv", {"at": []}, "empty"),
        ("ramp-gauge.csv", {"at": "0,,1"}, "not a finite number"),
        ("ramp-gauge.csv", {"at_y": -5}, "these have one"),
        ("ramp-gauge.csv", {"at": 5, "heading": 30}, "both horizontal coordinates"),
        ("ramp-gauge.csv", {"up": "x"}, "y or z"),
        ("two-gauges.csv", {"at": "0,10", "heading": 90}, "both horizontal coordinates"),
        ("oblique-30deg.csv", {"end": 1}, "rows with times"),
        ("probe-t-u-w.csv", {}, "give `at_y`"),
        ("probe-t-u-w.csv", {"at_y": "-10.01"}, "under the bed"),
        ("probe-t-u-w.csv", {"at_y": "-1,-2"}, "2 heights"),
        ("probe-t-u-w.csv", {"at_y": -5, "heading": 90}, "u can't be turned"),
        ("openfoam-probe-U", {"level": 10}, "under the bed"),
        ("openfoam-probe-U", {"at_y": -5}, "these have one"),
        ("surfaceElevation.dat", {"at": "0,15"}, "these have one"),
    ],
)
def test_rows_that_cannot_be_placed_get_their_cause(verify, file, options, cause):
    with pytest.raises(InputError, match=cause):
        verify(RUNS / file, **options)


PROBES = "# Probe 0 (3 0.005 -5)\n# Probe 1 (10 0.005 -10)\n"


@pytest.mark.parametrize(
    "header",
    [
        PROBES + "#   Probe   0   1\n#    Time\n",
        PROBES + "# Time   0   1  \n",
        "#   x   3   10\n#   y   0.005   0.005\n#   z   -5   -10\n#   Time\n",
    ],
)
def test_openfoams_probes(verify, header):
    text = header + lines(lambda t: (velocity(3, -5, t), velocity(10, -10, t)))
    assert verify(text) and verify(text + text) and verify(text, "t,u,v,w")
    assert verify(text.replace("-5", "-4", 1)).verdict == "fail"
    assert verify(header + lines(lambda t: (pressure(3, -5, t), pressure(10, -10, t))))
    assert verify(header + lines(gauges), "t,eta") and verify(header + lines(gauges), "t,_,eta")
    with pytest.raises(InputError, match="places 2 probes, and the rows have 3"):
        verify(header + lines(lambda t: (1.5, 2, 3)))
    with pytest.raises(InputError, match="moves a gauge"):
        verify(text + text.replace("-5", "-4", 1))


def test_y_is_up_for_probes_if_nothing_lies_along_z(verify):
    rows = lines(lambda t: [vector(*flow(3, -5, t), 0)])
    assert verify("# Probe 0 (3 -5 0)\n" + rows)
    rows = lines(lambda t: [pressure(3, -5, t)])
    assert verify("# Probe 0 (3 -5 0)\n" + rows)
    assert verify("# Probe 0 (3 -5 -1)\n" + rows, up="y")
    assert verify("# Probe 0 (3 -5 -1)\n" + rows).verdict == "fail"


def test_a_probe_outside_the_mesh_is_listed(verify):
    header, nowhere = "# Probe 0 (99 0 0)  # Not Found\n# Probe 1 (3 0 -5)\n", vector(*[-1e300] * 3)
    report = verify(header + lines(lambda t: (nowhere, velocity(3, -5, t))), strict=False)
    assert report and report.not_scored == ("probe 0 (not found)",)
    assert verify(header + lines(lambda t: [velocity(3, -5, t)]))
    with pytest.raises(InputError, match="line 3: the program found no value"):
        verify(header + lines(lambda t: [velocity(3, -5, t) if t else nowhere]))
    with pytest.raises(InputError, match="none of its probes"):
        verify(header + lines(lambda t: (nowhere, nowhere)))


def test_openfoams_interface_height(verify):
    places = "# Location 0 : (3 0 0)\n# Location 1 : (10 0 -4)\n"
    header = (
        f"{places}# hB : Interface height above the boundary\n"
        "# hL : Interface height above the location\n# Location 0 1\n# Time hB hL hB hL\n"
    )

    def row(t, slip=0):
        heights = 10 + eta(3, t), eta(3, t), 10 + eta(10, t), 4 + eta(10, t) + slip * t
        return [f"{height:.12e}" for height in heights]

    assert verify(header + lines(row)) and verify(header + lines(row), level=10)
    assert verify(header + lines(lambda t: row(t, 1e-9))).not_scored == ("hL of location 1",)
    header = f"{places}# p : Interface position\n# Location 0 1\n# Time p p\n"
    assert verify(header + lines(lambda t: [f"( {x} 0 {eta(x, t)})" for x in (3, 10)]))


def test_waves2foams_gauges_under_a_heading(verify):
    text = "Time\ta\tb\n-1\t7\t8\n-2\t3\t10\n-3\t0\t0\n" + lines(gauges, "\t")
    assert verify(text + text, heading=90) and verify(text).verdict == "fail"
    assert verify("A title\n" + text.replace("-2\t", "\n-2.0\t"), heading=90)


@pytest.mark.parametrize("gap", ["\n", "\n\n\n"])
def test_reef3ds_gauges(verify, gap):
    header = f"number of gauges:  2\n\nx_coord     y_coord\n1\t 3\t 0.5{gap}2\t 10\t 0.5\n\n\n"
    text = f"{header}time\t P1\t P2\n\n" + lines(gauges, "  \t  ")
    assert verify(text) and verify(text + text)
    assert verify(text.replace(" 10\t", " 11\t")).verdict == "fail"


def test_reef3ds_probes(verify):
    header = "Point Probe ID:  0\n\nx_coord     y_coord     z_coord\n1\t 3\t 0.5\t -5\n\n\n"
    rows = lines(lambda t: (flow(3, -5, t)[0], 0, flow(3, -5, t)[1], pressure(3, -5, t), 0.1))
    report = verify(f"{header}t \t U \t V \t W \t P \t Kin\n{rows}", strict=False)
    assert report and report.not_scored == ("Kin",) and "pressure" in report.column_digits
    for names in ("", "t \t U \t V \t W \n"):
        assert verify(header + names + lines(lambda t: [pressure(3, -5, t)]))


def test_openfasts_channels(verify):
    header = (
        "\nPredictions were generated on 02-Mar-2024 at 10:11:12 using OpenFAST (v3.5.2)\n"
        " linked with  NWTC Subroutine Library; SeaState (v1.0)\n\nDescription: a test\n\n"
        "Time\tWave1Elev\tWave2Elev\tWave3Elev\tFVel1xi\tFVel1zi\tRotSpeed\n"
        "(s)\t(m)\t(m)\tINVALID\t(m/s)\t(m/s)\t(rpm)\n"
    )
    text = header + lines(lambda t: (*gauges(t), 0, *flow(3, -5, t), 12.1), "\t")
    report = verify(text, at="3,10", strict=False)
    assert report and report.not_scored == ("Wave3Elev", "FVel1xi", "FVel1zi", "RotSpeed")
    report = verify(text, at=3, at_y=-5, strict=False)
    assert report and set(report.column_digits) == {"eta", "u", "v"}
