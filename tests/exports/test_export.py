"""Each file is summed here in doubles, by the formula of the program that it is for."""

import json
import pickle
import re
import struct
import warnings

import numpy as np
import pytest
from support import solved

from stokes_ref import FormatError, InputError, PrecisionWarning, export, verify
from stokes_ref.cli.main import main

DEEP = {"ka": "0.1"}
UNIT_DEPTH = {"height": "0.06", "length": 3, "depth": 1, "gravity": 1}
BED = {"height": "0.5", "length": 30, "depth": 9, "gravity": "9.81"}
TURNS = np.array([0, 0.002, 0.007, 0.021, 0.06, 0.13, 0.24, 0.37, 0.5, 0.71, 0.9, 0.97, 0.996])
slow = pytest.mark.slow


def hos_ocean(path, wave, x, y, t):
    words = path.read_text().split()
    _, _, k, period, c, _, _, n_phi, n_eta = map(float, words[:9])
    pairs = np.array(words[9 : 9 + 2 * int(n_phi + n_eta + 2)], float)[1::2]
    b, a = pairs[: int(n_phi) + 1], pairs[int(n_phi) + 1 :]
    j = np.arange(1, len(b))[:, None]
    angle, d = j * (k * x - 2 * np.pi / period * t), float(wave.depth)
    y = a[0] / 2 + a[1:] @ np.cos(angle)  # it sums the flow on its own surface
    cosh = sinh = np.exp(j * k * y)
    if d < np.inf:
        cosh, sinh = (f(j * k * (y + d)) / np.cosh(j * k * d) for f in (np.cosh, np.sinh))
    return {
        "eta": y,
        "potential": (c + b[0]) * x + b[1:] @ (cosh * np.sin(angle)),
        "u": c + b[0] + b[1:] @ (j * k * cosh * np.cos(angle)),
        "v": b[1:] @ (j * k * sinh * np.sin(angle)),
    }


def openfoam(path, wave, x, y, t):
    entries = dict(re.findall(r"(\w+)\s+([^;{}]+);", path.read_text()))
    b, e = (np.array(entries[name].strip("()").split(), float) for name in ("Bjs", "Ejs"))
    names = ("waveLength", "wavePeriod", "uMean", "waterDepthRef")
    length, period, mean, d = (float(entries[name]) for name in names)
    k, j = 2 * np.pi / length, np.arange(1, len(b) + 1)[:, None]
    angle = j * (k * x - 2 * np.pi / period * t + float(entries.get("wavePhase", 1.5 * np.pi)))
    cosh, sinh = (f(j * k * (y + d)) / np.cosh(j * k * d) for f in (np.cosh, np.sinh))
    unit = np.sqrt(float(wave.gravity) / k)
    return {
        "eta": e @ np.cos(angle) / k,
        "u": length / period - mean + unit * (b @ (j * cosh * np.cos(angle))),
        "v": unit * (b @ (j * sinh * np.sin(angle))),
    }


def unpacked(data):
    """The k, the depth and the dt of a .swd file, and where its steps start, with their array."""
    shape, start = struct.unpack_from("<i", data, 8)[0], 70 + struct.unpack_from("<i", data, 66)[0]
    _, _, _, count, dt, _, modes, k, d = struct.unpack_from("<ffiifiiff", data, start)
    start += 28 + 4 * shape
    steps = np.frombuffer(data, "<c8", offset=start).reshape(count, 4, modes + 1)
    return k, d if shape == 2 else np.inf, dt, start, steps


def spectral_wave_data(path, wave, x, y, t):
    """With the readers' quintic, whose curvature at a step comes from that step's neighbours."""
    k, d, dt, _, steps = unpacked(path.read_bytes())
    n, s = int(t / dt), t / dt % 1
    near = steps[max(n - 1, 0) : n + 3].astype(complex)
    f, rate = list(near[:, ::2]), list(dt * near[:, 1::2])
    if n == 0:
        f, rate = [f[0] + (rate[1] - 3 * rate[0]) / 2, *f], [2 * rate[0] - rate[1], *rate]
    bend = [2 * (f[i - 1] - 2 * f[i] + f[i + 1]) + (rate[i - 1] - rate[i + 1]) / 2 for i in (1, 2)]
    h, c = sum(
        (1 - r) ** 3 * ((1 + 3 * r + 6 * r * r) * a + (r + 3 * r * r) * b + r * r / 2 * bent)
        for r, a, b, bent in ((s, f[1], rate[1], bend[0]), (1 - s, f[2], -rate[2], bend[1]))
    )
    jk = k * np.arange(len(h))[:, None]
    turned, tanh = np.exp(-1j * jk * x), np.tanh(jk * min(d, 1e9))
    up, down = (1 + tanh) / 2 * np.exp(jk * y), (1 - tanh) / 2 * np.exp(-jk * y)
    return {
        "eta": (h @ turned).real,
        "potential": (c @ (turned * (up + down))).real,
        "u": (c @ (jk * turned * (up + down))).imag,
        "v": (c @ (jk * turned * (up - down))).real,
    }


READERS = {"cof": hos_ocean, "openfoam": openfoam, "swd": spectral_wave_data}


def digits_held(path, name, options, periods=0):
    wave = solved(digits=20, **options)
    x, t = TURNS * float(wave.length), periods * float(wave.period)
    at_rest = [a - wave.speed * t for a in x.tolist()]
    eta = wave.elevation(at_rest)
    true = {"eta": eta, "potential": wave.potential(at_rest, eta)}
    true["u"], true["v"] = zip(*wave.velocity(at_rest, eta))
    own = {"u": [u - wave.current for u in true["u"]]}
    own["potential"] = [phi - wave.current * a for phi, a in zip(true["potential"], at_rest)]
    scales = {q: max(map(abs, own.get(q, true[q]))) for q in true} | {"eta": wave.height}
    sums = READERS[name](path, wave, x, np.array(eta, float), t)
    errors = [abs(a - b) / scales[q] for q in sums for a, b in zip(true[q], sums[q].tolist())]
    return -np.log10(float(max(errors)))


def quietly(path, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PrecisionWarning)
        return export(path, **options)


@pytest.mark.parametrize(
    "name, options, least",
    [
        ("cof", DEEP, 14),
        ("cof", UNIT_DEPTH, 14),
        ("openfoam", BED, 13),
        ("swd", DEEP, 6),
        pytest.param("swd", BED, 6, marks=slow),
        pytest.param("swd", {"ka": "0.35"}, 5, marks=slow),
        pytest.param("cof", {"height": 5, "period": 9, "current": "-1.5"}, 13, marks=slow),
        pytest.param("openfoam", {**BED, "mass_current": 0}, 13, marks=slow),
        pytest.param("openfoam", {"ka": "1e-6", "depth": 2, "current": "0.3"}, 8, marks=slow),
        pytest.param("cof", {"steepness": "0.14"}, 4, marks=slow),
    ],
)
def test_the_other_program_gets_the_digits_that_are_printed(tmp_path, name, options, least):
    done = quietly(tmp_path / "wave", format=name, **options)
    assert least <= done.digits <= digits_held(tmp_path / "wave", name, options) < done.digits + 2
    report = verify(tmp_path / "wave", require=done.digits, no_hints=True)
    assert report and report.digits < done.digits + 2


@pytest.mark.parametrize("name, options", [("cof", DEEP), ("openfoam", BED), ("swd", DEEP)])
def test_few_modes_get_a_warning_and_their_true_digits(tmp_path, name, options):
    with pytest.warns(PrecisionWarning, match="more `modes`"):
        done = export(tmp_path / "wave", format=name, modes=2, **options)
    assert done.modes == 2
    for periods in (0, 0.3):
        assert 0 <= digits_held(tmp_path / "wave", name, options, periods) - done.digits < 0.5


@slow
def test_too_many_modes_do_no_harm(tmp_path):
    usual, many = (quietly(tmp_path / "w.swd", ka="0.3", modes=n) for n in (None, 80))
    assert usual.modes < 40 and many.digits > usual.digits - 0.3


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exports")
    return export(folder / "w.swd", **DEEP), export(folder / "waveProperties", **BED), folder


def test_a_spline_between_the_time_steps_keeps_the_digits(files):
    done, _, folder = files
    _, _, dt, _, steps = unpacked((folder / "w.swd").read_bytes())
    step = dt / float(solved(digits=20, **DEEP).period)
    assert (len(steps) - 1) * step == pytest.approx(20)
    for periods in (0.4 * step, 7.5 * step, 19.77):
        assert digits_held(folder / "w.swd", "swd", DEEP, periods) >= done.digits


def test_the_result_is_json_and_can_be_pickled(files):
    done = files[1]
    assert json.loads(json.dumps(done.as_dict()))["digits"] == done.digits
    assert done.format == "openfoam" and pickle.loads(pickle.dumps(done)) == done


@pytest.mark.parametrize(
    "name, options, cause",
    [
        ("waveProperties", DEEP, "needs a bed"),
        ("waveProperties", {**DEEP, "depth": 800}, "overflows"),
        ("waveProperties", {**DEEP, "depth": 30, "modes": 30}, "past 23 modes"),
        ("waveProperties", {**BED, "current": -9}, "swept back"),
        ("w.cof", {**DEEP, "current": -2}, "swept back"),
        ("w.swd", {**BED, "mass_current": 0}, "no place for a current"),
        ("w.swd", {"height": "1e30", "length": "1e32"}, "past the range"),
        ("w.cof", {"ka": "1e-20", "current": 1}, "no digit"),
        ("w.txt", DEEP, "tells no format"),
        ("w.cof", {**DEEP, "format": "vtk"}, "no such format"),
        ("w.cof", {**DEEP, "modes": 0}, "from 1 to 200"),
        ("w.cof", {**DEEP, "digits": 5}, "not an option"),
    ],
)
def test_a_format_that_cannot_hold_the_wave_gives_the_cause(tmp_path, name, options, cause):
    with pytest.raises(InputError, match=cause):
        export(tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_the_command_takes_a_saved_wave_and_leaves_it_whole(tmp_path, capsys):
    solved(digits=8, **DEEP).save(saved := tmp_path / "wave.json")
    before, words = saved.read_bytes(), ["export", str(saved), "--format", "cof", "--json", "-o"]
    assert main([*words, str(saved)]) == 2 and saved.read_bytes() == before
    assert main([*words, str(tmp_path / "w"), "--modes", "3"]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["modes"] == 3 and "holds only" in err and "--modes" in err


@pytest.mark.parametrize(
    "name", ["waveHeight", "wavePeriod", "waveLength", "uMean", "waterDepthRef", "Bjs", "Ejs"]
)
def test_every_number_of_a_dictionary_counts(files, tmp_path, name):
    text = (files[2] / "waveProperties").read_text()
    spoiled = re.sub(rf"({name}[\s(]+)([^\s;]+)", lambda m: f"{m[1]}{float(m[2]) * 1.001!r}", text)
    (tmp_path / "w").write_text(spoiled)
    assert verify(tmp_path / "w", require=5, no_hints=True).verdict == "fail"


def test_a_dictionary_of_ones_own_needs_its_depth(files, tmp_path):
    text = (files[2] / "waveProperties").read_text()
    text = re.sub(r"//.*|(waterDepthRef|wavePhase).*", "/* waveHeight 2; */", text)
    (path := tmp_path / "w").write_text(text.replace("Ejs", f"Ejs {files[1].modes}"))
    report = verify(path, depth=9, gravity="9.81", require=13)
    assert report and "wavePhase" in report.notes[0]
    with pytest.raises(InputError, match="needs a bed"):
        verify(path)


@pytest.mark.parametrize(
    "old, new, cause",
    [
        ("streamFunction", "cnoidal", "0 patches"),
        ("shallowWaterAbsorption", "streamFunction", "2 patches"),
        ("uMean", "vMean", "no uMean"),
        ("waveAngle ", "uMean 1; waveAngle", "twice"),
        ("Bjs", "Bjs 3", "list of"),
        ("Ejs\n    (", "Ejs\n    ( nan", "no number"),
        ("waveHeight       ", "waveHeight -", "no positive number"),
        ("alpha  ", "#include <more>\n", "plain entry"),
    ],
)
def test_a_damaged_dictionary_is_refused(files, tmp_path, old, new, cause):
    (tmp_path / "w").write_text((files[2] / "waveProperties").read_text().replace(old, new))
    with pytest.raises(FormatError, match=cause):
        verify(tmp_path / "w")


@pytest.mark.parametrize("series, column", [*enumerate(["eta", "eta_t", "v", "potential_t"])])
def test_one_wrong_number_in_one_time_step_is_found(files, tmp_path, series, column):
    data = (files[2] / "w.swd").read_bytes()
    *_, start, steps = unpacked(data)
    steps = steps[:900].copy()
    steps[776, series, 3] += 1e-4j
    header = bytearray(data[:start])
    struct.pack_into("<i", header, start - 20, len(steps))
    (tmp_path / "w").write_bytes(header + steps.tobytes())
    report = verify(tmp_path / "w", require=5, no_hints=True)
    assert report.verdict == "fail" and report.worst.line == 777
    assert report.column_digits[column] < 3.4


@pytest.mark.parametrize(
    "spoil, cause",
    [
        (lambda data: data[:50], "cut short"),
        (lambda data: data[:-8], "announces"),
        (lambda data: data[:8] + struct.pack("<i", 5) + data[12:], "shape 5"),
        (lambda data: data[:-4] + struct.pack("<f", np.nan), "NaN"),
    ],
)
def test_a_damaged_swd_file_is_refused(files, tmp_path, spoil, cause):
    (tmp_path / "w").write_bytes(spoil((files[2] / "w.swd").read_bytes()))
    with pytest.raises(FormatError, match=cause):
        verify(tmp_path / "w")


@slow
def test_the_series_of_a_bed_is_wrong_in_a_file_for_deep_water(tmp_path):
    export(path := tmp_path / "w.swd", **BED)
    data = path.read_bytes()
    start = unpacked(data)[3]
    path.write_bytes(data[:8] + struct.pack("<i", 1) + data[12 : start - 4] + data[start:])
    assert verify(path, no_hints=True).verdict == "fail"


@slow
@pytest.mark.parametrize("depth, amp", [(9, 1), (-1, 1), (9, 2), (9, 3)])
def test_raschiis_files_pass(tmp_path, depth, amp):
    wave = pytest.importorskip("raschii").FentonWave(height=1, depth=depth, length=30, N=12)
    wave.write_swd(tmp_path / "w.swd", dt=0.1, nperiods=2, amp=amp)
    assert verify(tmp_path / "w.swd", require=5, no_hints=True)
