"""Gold files held against certificates: a true file passes, and no changed one does."""

import shutil
import subprocess
import sys
import tempfile
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import product
from pathlib import Path

import gmpy2
import pytest
from support import solved

import stokes_ref
from stokes_ref.formats import gold as layout
from stokes_ref.numerics.text import exact_text, hexadecimal
from stokes_ref.proof import checker
from stokes_ref.proof.checker_files import GoldFile
from stokes_ref.proof.checker_gold import hold, statement
from stokes_ref.proof.checker_grid import scalar_names

from .test_grid_bounds import certificate, flow_of
from .test_grid_forgeries import lines_in, refitted, text_of

WAVE = {"height": 1, "length": 40, "gravity": 10, "depth": 8, "current": "0.75"}
UNPROVEN = ["scalars.max_slope_degrees", "spectrum.eta_k"]
QUICK = [("binary32", ".json"), ("decimal", ".h")]
FILES = [
    pytest.param(*pair, marks=[pytest.mark.slow] * (pair not in QUICK))
    for pair in product(["binary32", "binary64", "binary128", "decimal"], [".json", ".csv", ".h"])
]


@cache
def made(numbers, suffix):
    """A certificate and its gold file. A CSV file has the kinematics, and the others all tables."""
    with tempfile.TemporaryDirectory() as folder:
        proof, path = Path(folder, "proof.txt"), Path(folder, f"gold{suffix}")
        settings = {"type": numbers, "digits": 8 if numbers == "decimal" else None, "points": 4}
        settings |= {"data": ["kinematics"] if suffix == ".csv" else layout.TABLES, "times": "0.5"}
        stokes_ref.gold(path, prove=True, certificate=proof, **settings, **WAVE)
        return proof.read_bytes(), path.read_bytes()


@cache
def established(proof):
    proven, wave = checker.established(proof)
    for name in ("surface", "flow", "conformal") if wave else ():
        setattr(wave, name, cache(getattr(wave, name)))
    return proven, wave


def verdict(gold, proof=None):
    """What is proven of a file, or the reason for its rejection."""
    try:
        return hold(GoldFile(gold), *established(proof or made("binary32", ".json")[0]))
    except checker.Rejected as error:
        return error.args[0]


def file_of(name, row, numbers="binary32", suffix=".json", wave=WAVE):
    """A file of one row, which calls proven every column that can be."""
    words = " ".join(f"--{key.replace('_', '-')} {value}" for key, value in wave.items())
    words += " --digits 8" if numbers == "decimal" else f" --type {numbers}"
    command = f"stokes-ref gold {words} --points 4 --data {name} --prefix g"
    said, table = [statement(numbers, UNPROVEN)], {key: [cell] for key, cell in row.items()}
    content = layout.GoldData(3, command, numbers, said, {}, {name: table})
    return layout.as_text(content, suffix, "g").encode()


def passes(gold, proof=None):
    return isinstance(verdict(gold, proof), dict)


def neighbours(text, numbers="binary32"):
    """The numbers of the type just under and just over a cell, or over the value nearest to it."""
    if numbers == "decimal":
        unit = Decimal(1).scaleb(Decimal(text).as_tuple().exponent)
        return [f"{Decimal(text) + step:f}" for step in (-unit, unit)]
    with gmpy2.ieee(int(numbers[6:])) as context:
        x = gmpy2.mpfr(text)
        least = gmpy2.mpq(2) ** (context.emin - 1)
        near = [gmpy2.mpq(gmpy2.mpfr(f(x))) for f in (gmpy2.next_below, gmpy2.next_above)]
        near = [gmpy2.mpq(x) + s * max(abs(a - gmpy2.mpq(x)), least) for s, a in zip((-1, 1), near)]
    return [hexadecimal(a, context.precision) if "x" in text else exact_text(a) for a in near]


def nearest_float(value):
    return exact_text(gmpy2.mpq(gmpy2.mpfr(gmpy2.mpq(Fraction(str(value))), 24)))


def flow_row(x, y, wave=WAVE, names="u v pressure"):
    """The solver's flow at a point, in binary32."""
    flow = flow_of(solved(**wave, digits=40), x, y)
    return {"x": x, "y": y} | {name: nearest_float(flow[name]) for name in names.split()}


def scalars_row(wave):
    true, names = solved(**wave, digits=40), [*scalar_names(wave), "max_slope_degrees"]
    return {name: nearest_float(getattr(true, name)) for name in names}


@pytest.mark.parametrize("numbers, suffix", FILES)
def test_the_true_file_passes_with_any_line_ends_and_a_byte_order_mark(numbers, suffix, tmp_path):
    proof, gold = made(numbers, suffix)
    (tmp_path / "proof").write_bytes(proof)
    (tmp_path / "gold").write_bytes(b"\xef\xbb\xbf" + gold.replace(b"\n", b"\r\n"))
    found = stokes_ref.check(tmp_path / "proof", gold=tmp_path / "gold").gold
    assert found["unproven"] == UNPROVEN * (suffix != ".csv") and found["proven"] >= 24 * 8
    assert GoldFile(gold).tables == GoldFile((tmp_path / "gold").read_bytes()).tables


@pytest.mark.parametrize("numbers, suffix", FILES)
def test_one_changed_bit_or_last_digit_in_any_column_fails(numbers, suffix):
    proof, gold = made(numbers, suffix.replace("csv", "json"))
    for name, table in GoldFile(gold).tables.items():
        j = {"scalars": 0, "surface": 0, "flow": 5, "kinematics": 5}.get(name, 1)
        row = {key: cells[j] for key, cells in table.items()}
        assert passes(file_of(name, row, numbers, suffix), proof)
        for key in (key for key in row if f"{name}.{key}" not in UNPROVEN):
            for wrong in neighbours(row[key], "decimal" if key == "k" else numbers):
                found = verdict(file_of(name, row | {key: wrong}, numbers, suffix), proof)
                assert str(found).startswith("step 8: the gold file's"), (name, key, wrong)


@pytest.mark.parametrize("numbers, suffix", FILES)
def test_a_zero_with_a_minus_sign_fails(numbers, suffix):
    proof, gold = made(numbers, suffix.replace("csv", "json"))
    row = {key: cells[2] for key, cells in GoldFile(gold).tables["profile"].items()}  # the crest
    assert passes(file_of("profile", row, numbers, suffix), proof)
    for key, reason in (("x", "is no exact coordinate"), ("slope", "slope in row 1 of profile")):
        wrong = row | {key: f"-{row[key]}"}
        assert reason in verdict(file_of("profile", wrong, numbers, suffix), proof)


@pytest.mark.parametrize("numbers, suffix", [("binary32", ".json"), ("decimal", ".h")])
def test_a_value_that_is_rounded_to_fewer_digits_fails(numbers, suffix):
    proof, gold = made(numbers, suffix)
    for name, key in (("scalars", "speed"), ("profile", "eta"), ("kinematics", "dv/dt")):
        row = {n: cells[0] for n, cells in GoldFile(gold).tables[name].items()}
        row[key] = f"{Decimal(row[key]):.5e}"
        assert f"file's {key} " in verdict(file_of(name, row, numbers, suffix), proof)


def test_only_a_point_in_the_water_has_a_flow():
    eta = Fraction(str(solved(**WAVE, digits=40).elevation(5)))
    heights = [nearest_float(eta), *neighbours(nearest_float(eta))]
    under = max((y for y in heights if Fraction(y) < eta), key=Fraction)
    for y, beyond in ((under, neighbours(under)[1]), ("-8", neighbours("-8")[0]), ("0", "3")):
        row = flow_row("5", y) | ({"v": "0"} if y == "-8" else {})
        assert passes(file_of("flow", row))
        assert verdict(file_of("flow", row | {"y": beyond})).startswith("step 6: a point is not")
    assert "no exact coordinate" in verdict(file_of("flow", row | {"x": "5.00000001"}))


@pytest.mark.parametrize("x, even, odd", [(24000020, 16, 14), (24000060, 44, 46)])
def test_an_exact_potential_on_a_tie_has_only_its_even_neighbour(x, even, odd):
    """Under a trough the potential is the current times x. Floats of this size are 2 apart."""
    row = flow_row(str(x), "-2", names="u pressure ay dv/dt") | {"v": "0", "ax": "0", "du/dt": "0"}
    for last in (even, odd):
        row["potential"] = str(18000000 + last)
        assert abs(Fraction(3, 4) * x - int(row["potential"])) == 1
        assert passes(file_of("kinematics", row)) == (last == even)


def test_a_height_on_a_tie_and_the_limits_of_a_certificate_of_version_1():
    wave = {"height": exact_text(1 + gmpy2.mpq(3, 2**24)), "length": 40, "gravity": 10}
    proof = stokes_ref.prove(solved(**wave, digits=12)).certificate.encode()
    row, odd = scalars_row(wave), neighbours("1")[1]
    assert passes(file_of("scalars", row | {"height": neighbours(odd)[1]}, wave=wave), proof)
    assert "file's height" in verdict(file_of("scalars", row | {"height": odd}, wave=wave), proof)
    gold = file_of("flow", flow_row("5", "-1", wave), wave=wave)
    assert verdict(gold, proof).endswith("does not prove flow.pressure, flow.u, flow.v")
    assert passes(gold, certificate(**wave).encode())


@pytest.mark.parametrize("side, passing", [(-1, ["8"]), (0, []), (1, ["8.00000095"])])
def test_an_interval_that_holds_a_tie_proves_neither_neighbour(side, passing):
    """Beside a length, the current only adds to the speed. This one puts it near a tie."""
    speed = 8 + Fraction(1, 2**21) + Fraction(side, 10**15)
    wave = WAVE | {"current": speed - Fraction(str(solved(**WAVE, digits=40).mean_flow_speed))}
    lines = lines_in(made("binary32", ".json")[0].decode())
    lines["wave"][-1] = str(wave["current"])
    proof, row = text_of(refitted(lines)), scalars_row(wave)
    for text in ("8", "8.00000095"):
        found = verdict(file_of("scalars", row | {"speed": text}, wave=wave), proof)
        assert isinstance(found, dict) if text in passing else "file's speed" in found


def test_the_file_of_another_wave_depth_or_current_fails():
    row, still = flow_row("5", "-1"), {name: WAVE[name] for name in list(WAVE)[:4]}
    assert passes(file_of("flow", row, wave=WAVE | {"current": "3/4"}))
    others = [WAVE | {name: Fraction(WAVE[name]) + Fraction(1, 10**40)} for name in WAVE]
    for wave in (*others, still, still | {"mass_current": "0.75"}, WAVE | {"ka": "0.1"}):
        assert verdict(file_of("flow", row, wave=wave)).endswith("is of another wave")


def test_a_large_number_in_an_unproven_column_excuses_no_short_decimal():
    proof = made("decimal", ".h")[0]
    row = {"k": "1", "eta_k": "1e30", "y_k": "0.5"}
    assert "file's y_k" in verdict(file_of("spectrum", row, "decimal"), proof)
    row = {"x": "0", "eta": "1", "slope": "0", "y_k": "1e30"}
    assert "other columns" in verdict(file_of("profile", row, "decimal"), proof)


@pytest.mark.parametrize(
    "suffix, old, new, reason",
    [
        (".json", b"scalars.max_slope_degrees, ", b"", "does not prove scalars.max_slope_degrees"),
        (".json", b", spectrum.eta_k", b"", "does not prove spectrum.eta_k"),
        (".json", b"other sample points", b"proven points", "words of its own"),
        (".json", b'"speed":', b'"speed": "9", "speed":', "a name twice"),
        (".json", b'"flow":', b'"flow": [], "flow":', "a name twice"),
        (".json", b'"numbers": "binary32"', b'"numbers": "binary64"', "its type is not"),
        (".json", b"--depth 8", b"--depth 9 --depth 8", "a name twice"),
        (".json", b'"evidence": {', b'"evidence": {"all": "proven",', "words of its own"),
        (".json", b"Proven", b"Pr\\u043even", "a character that gold never writes"),
        (".json", b"--depth 8", b"xxdepth 8", "its command is not"),
        (".json", b'"volume_flux"', b'"flux"', "not those of its wave"),
        (".h", b"gold_trough", b"gold_crest", "a name twice"),
        (".h", b"char *const stokes_gold_speed", b"float stokes_gold_speed", "a line of C"),
        (".h", b"const int", b"const char", "a line of C"),
        (".h", b"\n#endif", b"\n#define stokes_gold_speed 9\n#endif", "a line of C"),
        (".h", b"\n#endif", b"\n#endif\n#define stokes_gold_speed 9", "its guard is changed"),
        (".h", b"\n */", b" */ int x; /*\n */", "its comment is not plain"),
        (".h", b"\n */", b" *\\\n/ int x; /*\n */", "a character that gold never writes"),
        (".h", b"\n#endif", b"\n#define STOKES_GOLD_FLOW_COUNT 9\n#endif", "a line of C"),
        (".h", b"PROFILE_COUNT 6", b"PROFILE_COUNT 5", "not as long as its count"),
    ],
)
def test_a_file_that_overstates_or_could_be_read_in_two_ways_fails(suffix, old, new, reason):
    proof, gold = made("decimal" if suffix == ".h" else "binary32", suffix)
    assert reason in verdict(gold.replace(old, new, 1), proof)


def test_a_coordinate_that_only_reads_back_to_a_float_is_not_exact():
    assert "no exact coordinate" in verdict(file_of("flow", flow_row("0.1", "-1")))


def test_a_point_far_up_in_the_air_fails():
    row = {"x": "5", "y": "1e999", "u": "0", "v": "0", "pressure": "0"}
    assert verdict(file_of("flow", row, "decimal")).startswith("step 6: a point is not")


def test_an_unproven_cell_of_a_csv_file_cannot_hide_its_neighbours():
    y_0 = GoldFile(made("binary32", ".json")[1]).tables["spectrum"]["y_k"][0]
    row = {"k": "0", "eta_k": "0", "y_k": y_0}
    assert passes(file_of("spectrum", row, suffix=".csv"))
    for cell in ('"0', "none", "0\f"):
        assert "unreadable" in verdict(file_of("spectrum", row | {"eta_k": cell}, suffix=".csv"))


def test_a_byte_order_mark_counts_toward_the_size(monkeypatch):
    gold = file_of("flow", flow_row("5", "-1"), suffix=".csv")
    monkeypatch.setattr("stokes_ref.proof.checker_files.MAX_GOLD", len(gold))
    assert passes(gold) and "too large" in verdict(b"\xef\xbb\xbf" + gold[:-2])


def test_a_csv_file_with_a_column_twice_fails():
    gold = file_of("flow", flow_row("5", "-1"), suffix=".csv")
    assert passes(gold) and "a name twice" in verdict(gold.replace(b"y,u,v", b"y,u,u"))


@pytest.mark.parametrize("x, status", [("5", 0), ("6", 1), ("five", 2)])
def test_the_files_of_the_checker_run_alone(x, status, tmp_path):
    for path in Path(checker.__file__).parent.glob("checker*.py"):
        shutil.copy(path, tmp_path)
    (tmp_path / "proof").write_bytes(made("binary32", ".json")[0])
    (tmp_path / "gold").write_bytes(file_of("flow", flow_row("5", "-1") | {"x": x}))
    words = [sys.executable, "-I", "-S", "-O", "checker.py", "proof", "--gold", "gold"]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, timeout=200)
    assert done.returncode == status and "Traceback" not in done.stderr
    assert ('"proven": 3' in done.stdout) == (status == 0)
