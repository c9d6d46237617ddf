"""Files in other programs' layouts, written here from waves whose values are known."""

import gzip
import io
import pickle
import zipfile

import pytest
from support import mp, solved

from stokes_ref import FormatError, InputError, verify
from stokes_ref.readers import binary, limits
from stokes_ref.testing import assert_gauge, assert_pressure, assert_surface

SIZE = {"height": "0.3", "length": "5", "depth": "1", "gravity": "1"}
TITLE = "# Height/Depth: 0.300, Length/Depth:   5.00\n"


def wave():
    return solved(**SIZE, digits=16)


def written(path, content, name="a.res"):
    (path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return path / name


def potential_modes(count):
    """The B_j of Σ B_j sin jkx cosh jk(y + d)/cosh jkd, from the potential at y = −0.2."""
    k, points = 2 * mp.pi / 5, [(j + 0.5) / 16 for j in range(16)]
    values = [mp.mpf(wave().potential(2.5 * p, "-0.2")) for p in points]
    sines = [mp.fdot(values, [mp.sinpi(n * p) for p in points]) / 8 for n in range(1, count + 1)]
    return [b * mp.cosh(n * k) / mp.cosh(n * k * mp.mpf("0.8")) for n, b in enumerate(sines, 1)]


def test_fentons_surface_is_from_the_bed_and_ends_in_padding(tmp_path):
    rows = [f"{j / 8:8.4f} {1 + float(wave().elevation(j / 8)):.6f} 0" for j in range(-20, 21)]
    top = f"{TITLE}# Surface of wave - trough-crest-trough,\n# X/d, eta/d, & check\n"
    text = top + "0.\t0.\t0. # Dummy point to scale plot\n" + "\n".join(rows)
    report = verify(written(tmp_path, text), require=5)
    assert report and "padding" in report.notes[0] and len(report.sheet.lines) == 41
    assert not verify(written(tmp_path, text.replace("0.300", "0.310")))


def test_fentons_flowfield(tmp_path):
    lines, c = ["# Velocity and acceleration profiles and Bernoulli checks"], wave().speed
    for x in (0, 0.5, 1.5, 2.5):
        lines.append(f"# X/d = {x:8.4f}, Phase = {72 * x:6.1f}")
        for y in (-1, -0.6, -0.2):
            (u, v), (ut, vt) = wave().velocity(x, y), wave().local_acceleration(x, y)
            row = (1 + y, u, v, -c * u, ut, vt, -ut / c, -vt / c, 0)
            lines.append("\t".join(f"{float(value):.6f}" for value in row))
    report = verify(written(tmp_path, "\n".join(lines)), require=5, **SIZE)
    assert report and {"u", "v_t", "u_by_y", "potential_t"} <= set(report.column_digits)


@pytest.mark.parametrize(("error", "verdict"), [(0, "pass"), (0.01, "fail")])
def test_fentons_solution_and_its_summary(tmp_path, error, verdict):
    k, terms = 2 * mp.pi / 5, wave().fourier_coefficients(13)[1:]
    speed = float(wave().speed) + error
    lines = [
        TITLE + "# Solution non-dimensionalised by (1) g & wavenumber, and (2) g & mean depth",
        f"# Water depth (d)\t{float(k):.7f}\t1.0000000",
        f"# Wave speed (c)\t{speed * float(k) ** 0.5:.7f}\t{speed:.7f}",
    ]
    for j, (b, e) in enumerate(zip(potential_modes(12), terms), 1):
        lines.append(f"{j}\t{float(b * k**1.5):.7e}\t{float(k * e):.7e}")
    report = verify(written(tmp_path, "\n".join(lines)), require=5)
    assert report.verdict == verdict and (not error or report.worst.column == "speed")


@pytest.mark.parametrize(
    ("first", "counts"), [(1, "13 13"), (0, "12 12")], ids=["Fortran", "MATLAB"]
)
def test_cn_streams_cof_has_the_depth(tmp_path, first, counts):
    speed, period = float(wave().speed), float(wave().period)
    total, bernoulli = speed + float(wave().mass_current), float(wave().bernoulli_constant)
    numbers = f"5.0 0.3 {2 * float(mp.pi) / 5} {period} {speed} {total} 0.0"
    series = ([-speed, *potential_modes(12)], wave().fourier_coefficients(13))
    rows = [f"{j} {float(c):.11e}" for terms in series for j, c in enumerate(terms, first)]
    text = "\n".join([f"{numbers} {counts} {bernoulli} 1.0", *rows])
    report = verify(written(tmp_path, text, "waverf.cof"), require=5, gravity=1)
    assert report and not report.not_scored and float(report.wave["depth"]) == 1
    from_the_bed = text.replace(str(bernoulli), str(bernoulli + 1))
    assert not verify(written(tmp_path, from_the_bed, "waverf.cof"), gravity=1)


def profile():
    x = [j / 8 for j in range(40)]
    return x, [float(eta) for eta in wave().elevation(x)]


def test_gzip(tmp_path):
    text = "x,eta\n" + "".join(f"{x},{eta}\n" for x, eta in zip(*profile()))
    packed = gzip.compress(text.encode())
    assert verify(written(tmp_path, packed), require=13, **SIZE)
    with pytest.raises(FormatError, match="cut short"):
        verify(written(tmp_path, packed[:-20]))


def test_limits_hold_after_unpacking(tmp_path, monkeypatch):
    path = written(tmp_path, gzip.compress(b"1,2\n" * 1000))
    monkeypatch.setattr(limits, "MAX_ROWS", 999)
    with pytest.raises(FormatError, match="999 rows"):
        verify(path)
    monkeypatch.setattr(binary, "MAX_BYTES", 3999)
    with pytest.raises(FormatError, match="unpacks"):
        verify(path)


def test_columns_picks_among_arrays_and_nothing_is_unpickled(tmp_path):
    numpy, (x, eta) = pytest.importorskip("numpy"), profile()
    numpy.savez(tmp_path / "a.npz", grid=x, old=[2 * v for v in eta], new=eta)
    report = verify(tmp_path / "a.npz", columns="x=grid,eta=new", require=13, **SIZE)
    assert report and report.not_scored == ("old",)
    with pytest.raises(InputError, match="no variable"):
        verify(tmp_path / "a.npz", columns="x=grid,eta=none")
    numpy.save(tmp_path / "a.npy", numpy.array([{"x": 1}], dtype=object))
    with pytest.raises(FormatError, match="pickled"):
        verify(tmp_path / "a.npy")


def archive_of_text():
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("profile.csv", "")
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("make", "name"),
    [
        (lambda: b"PAR1" + bytes(50), "Parquet"),
        (lambda: b"CDF\x05" + bytes(50), "NetCDF"),
        (lambda: pickle.dumps([1.0, 2.0]), "pickle"),
        (archive_of_text, "zip archive"),
    ],
)
def test_another_binary_format_is_named(tmp_path, make, name):
    with pytest.raises(FormatError, match=name):
        verify(written(tmp_path, make()))


def test_assertions_take_the_conventions():
    (x, eta), speed = profile(), float(wave().speed)
    assert_surface([v + 1 for v in x], [v + 1 for v in eta], digits=12, level=1, crest_at=1, **SIZE)
    times = [(0.5 - v) / speed for v in x]
    assert_gauge(times, eta, digits=12, at=0.5, **SIZE)
    with pytest.raises(AssertionError, match="--crest-at -0.5"):
        assert_gauge(times, eta, digits=12, **SIZE)
    dynamic = [1025 * (float(wave().pressure(v, -0.5)) - 0.5) for v in x[:9]]
    assert_pressure(x[:9], [-0.5] * 9, dynamic, digits=12, density=1025, kind="dynamic", **SIZE)


def test_the_header_of_a_transposed_table_is_held_to_account(tmp_path):
    rows = "\n".join(",".join(map(str, row)) for row in profile())
    for height, verdict in (("0.3", "pass"), ("0.4", "fail")):
        path = written(tmp_path, f"# H = {height}, L = 5, depth = 1\n{rows}")
        assert verify(path).verdict == verdict


@pytest.mark.parametrize("top", ["", ",0,1,2\n"])
def test_a_transposed_table_of_a_few_waves(tmp_path, top):
    speeds = [str(solved(ka=ka, digits=12).speed) for ka in ("0.1", "0.2", "0.3")]
    text = f"{top}ka,0.1,0.2,0.3\nspeed,{','.join(speeds)}\n"
    assert verify(written(tmp_path, text, "a.csv"), require=11)


def test_octaves_text_with_spaces_at_the_ends_of_its_lines(tmp_path):
    x = [j / 4 for j in range(21)]
    columns = {"x": x, "eta": [float(eta) for eta in wave().elevation(x)]}
    text = "".join(
        f"# name: {name} \n# type: matrix \n# rows: 1 \n# columns: 21 \n"
        f" {' '.join(map(repr, values))} \n \n"
        for name, values in columns.items()
    )
    assert verify(written(tmp_path, text, "a.txt"), **SIZE, require=14)
