"""The tables for simulators: surface and kinematics."""

import json
import shutil
import subprocess
from fractions import Fraction

import pytest
from support import DATA, assert_last_digit, mp, number, solved

from stokes_ref import InputError, gold, verify

BOTH = "surface,kinematics"
ON_A_CURRENT = {"height": 3, "period": 9, "depth": 10, "current": "-1.5"}


def tables(tmp_path, **options):
    gold(tmp_path / "a.json", **options)
    return json.loads((tmp_path / "a.json").read_text())


def test_the_surface_is_correctly_rounded_at_exact_fractions_of_a_wavelength(tmp_path):
    rows = tables(tmp_path, ka="0.3", type="binary64", data="surface", points=6)["surface"]
    wave = solved(ka="0.3", digits=32)
    assert list(rows[0]) == ["x", "eta", "slope", "surface_potential", "u", "v", "normal_flux"]
    for j in (1, 2, 4, 5):
        x = 2 * mp.pi * j / 6
        true = [x, wave.elevation(x), wave.slope(x), wave.surface_potential(x)]
        true += [*wave.velocity(x, wave.elevation(x)), wave.normal_flux(x)]
        assert [float(text) for text in rows[j].values()] == [float(number(v)) for v in true]
    odd = ("slope", "surface_potential", "v", "normal_flux")
    assert [float(rows[j][name]) for j in (0, 3) for name in odd] == [0] * 8


@pytest.mark.slow
def test_every_row_of_kinematics_is_true_at_its_own_place_and_time(tmp_path):
    data = tables(
        tmp_path, digits=12, data="flow,kinematics", points=4, times="0:1:4", **ON_A_CURRENT
    )
    wave, rows, flow = solved(digits=32, **ON_A_CURRENT), data["kinematics"], data["flow"]
    assert len(rows) == 4 * len(flow)
    assert [{key: row[key] for key in flow[0]} for row in rows[: len(flow)]] == flow
    for row in rows[::3]:
        at = row["x"], row["y"], row["t"]
        true = [*wave.velocity(*at), wave.pressure(*at), wave.potential(*at)]
        true += [*wave.acceleration(*at), *wave.local_acceleration(*at)]
        for text, value in zip(list(row.values())[3:], true, strict=True):
            assert_last_digit(text, value) if text != "0" else assert_last_digit("0e-14", value)


def test_on_an_axis_the_potential_of_a_current_is_rational_and_may_be_a_tie(tmp_path):
    current = 1 + Fraction(1, 2**24)  # Ux at x = 4 is halfway between two floats
    wave = {"height": "0.1", "length": 8, "current": current, "type": "binary32", "points": 4}
    assert float(tables(tmp_path, data="surface", **wave)["surface"][2]["surface_potential"]) == 4


def test_each_half_period_puts_a_crest_or_a_trough_at_the_origin(tmp_path):
    wave = {"height": 1, "period": 8, "current": 2, "type": "binary32", "points": 4}
    data = tables(tmp_path, data=BOTH, times=[2, 4], **wave)
    trough = data["surface"][4]
    assert [float(trough[name]) for name in ("t", "x", "v", "surface_potential")] == [4, 0, 0, -8]
    assert float(data["surface"][1]["slope"]) == 0  # the crest is at λ/4 after T/4
    under = [row for row in data["kinematics"] if (row["t"], row["x"]) == ("4", "0")]
    assert {float(row[name]) for row in under for name in ("v", "ax", "du/dt")} == {0}


def test_a_time_is_rounded_to_the_type_before_it_is_used(tmp_path):
    data = tables(tmp_path, ka="0.3", type="binary32", data="surface", points=4, times="1000.1")
    row = data["surface"][0]
    assert Fraction(row["t"]) == Fraction(round(Fraction("1000.1") * 2**14), 2**14)
    assert abs(float(row["eta"]) - solved(ka="0.3", digits=32).elevation(0, row["t"])) < 2e-8


@pytest.mark.slow
@pytest.mark.parametrize(
    ("suffix", "data"), [("json", BOTH), ("h", BOTH), ("csv", "surface"), ("csv", "kinematics")]
)
@pytest.mark.parametrize(("kind", "least"), [("decimal", 20), ("binary64", 14.5)])
def test_they_pass_verify_and_their_command_makes_them_again(
    run, tmp_path, monkeypatch, suffix, data, kind, least
):
    monkeypatch.chdir(tmp_path)
    settings = {"type": kind, "digits": 20 if kind == "decimal" else None, "points": 5}
    gold(f"a.{suffix}", data=data, times="-1:1e5:4", height=1, period=8, **settings)
    text = (tmp_path / f"a.{suffix}").read_text()
    assert verify(f"a.{suffix}", require=least, strict=True)
    assert run(text[text.index("stokes-ref gold") + 11 :].split("\n")[0].rstrip('",'))[0] == 0
    assert (tmp_path / f"gold.{suffix}").read_text() == text


def test_verify_scores_the_surface_on_the_exact_grid(tmp_path):
    wave = {"height": "0.001", "length": 10, "current": 1}  # Ux dwarfs the wave's own potential
    gold(path := tmp_path / "a.csv", type="binary32", data="surface", points=6, times="0,1", **wave)
    assert verify(path, require=6.5, strict=True)
    path.write_text(path.read_text().replace(",1.66666663e+00,", ",1.66666675e+00,"))
    assert not verify(path, require=6.5, no_hints=True)


@pytest.mark.skipif(shutil.which("cc") is None, reason="needs a C compiler")
def test_the_rates_have_names_in_c(tmp_path):
    gold(tmp_path / "gold.h", ka="0.1", type="binary32", data="kinematics", points=4, times=1)
    (tmp_path / "a.c").write_text(
        '#include "gold.h"\nint main(void) { return stokes_gold_kinematics_t[0] != 1\n'
        "|| !stokes_gold_kinematics_du_dt[0] || !stokes_gold_kinematics_dv_dt[0]; }\n"
    )
    subprocess.run(
        "cc -std=c99 -Wall -Werror a.c -o a && ./a", shell=True, cwd=tmp_path, check=True
    )


def test_only_a_file_with_these_tables_has_the_third_version(tmp_path):
    usual = tables(tmp_path, ka="0.1", digits=5, points=4)
    assert usual["version"] == 1 and not {"surface", "kinematics"} & set(usual)
    assert json.loads((DATA / "gold-v3.json").read_text())["version"] == 3
    assert verify(DATA / "gold-v3.json", require=12, strict=True)


@pytest.mark.parametrize(
    "options",
    [
        {"times": "1"},
        {"times": "1", "data": "flow"},
        *({"times": times, "data": "surface"} for times in ("", [], "0:1", "0:1:1e9", "1,nan")),
        {"times": "0:1:2000", "data": "surface", "points": 2000},
        {"times": "1e50", "data": "surface", "type": "binary32"},
        {"times": "1,1.00000001", "data": "surface", "type": "binary32"},
    ],
)
def test_bad_times(tmp_path, options):
    with pytest.raises(InputError):
        gold(tmp_path / "a.h", ka="0.1", **options)
    assert not list(tmp_path.iterdir())
