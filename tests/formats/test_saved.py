import json
import os

import pytest
from support import DATA, digits, mp, solved

import stokes_ref
from stokes_ref import FormatError, InputError, load, load_table, pade, solve, verify
from stokes_ref.formats import saved


@pytest.mark.parametrize(
    "options",
    [
        {"speed": "1.051"},
        {"height": "1/3", "period": 2, "digits": 9},
        {"ka": "0.05", "digits": 20, "grid": "uniform"},
    ],
)
def test_a_saved_wave_comes_back_whole(tmp_path, options):
    wave = solved(**options)
    wave.save(tmp_path / "wave.json")
    again = load(tmp_path / "wave.json")
    assert (
        again == wave
        and again.solution == wave.solution
        and again.as_dict() == wave.as_dict()
        and again.elevation(1) == wave.elevation(1)
    )
    assert verify(tmp_path / "wave.json", require=wave.digits)


def test_version_1_files_still_open():
    wave = load(DATA / "wave-v1.json")
    assert wave.digits == 30 and digits(wave.period, 5) > 30 and digits(wave.height, 2) > 30
    assert digits(solve(wave=DATA / "wave-v1.json", digits=50).speed, wave.speed) > 30
    assert (
        digits(load_table(DATA / "poles-v1.dat")(0).imag, solve(steepness="0.05", digits=15).crest)
        > 12
    )
    assert all(verify(DATA / f"gold-v1.{suffix}", require=15) for suffix in ("json", "csv", "h"))


def resigned(change):
    def spoil(text):
        document = json.loads(text)
        change(document)
        return json.dumps({**document, "sha256": saved.checksum(document)})

    return spoil


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda text: text[: len(text) // 2], "damaged"),
        (lambda text: "", "damaged"),
        (lambda text: "[]", "no JSON object"),
        (lambda text: text.replace('"height": "2"', '"height": "3"'), "checksum"),
        (lambda text: text.replace('"version": 1', '"version": 99'), "upgrade"),
        (resigned(lambda d: d["summary"].update(digits=90)), "supports"),
        (resigned(lambda d: d["coefficients"].insert(3, "0")), "damaged"),
        (resigned(lambda d: d.update(map_depth="1e-9")), "out of range"),
        (resigned(lambda d: d["summary"]["evidence"].update(mass="=cmd()")), "not numbers"),
        (resigned(lambda d: d.pop("bits")), "missing"),
    ],
)
def test_a_damaged_file_gets_a_clear_error(tmp_path, spoil, words):
    (tmp_path / "bad.json").write_text(spoil((DATA / "wave-v1.json").read_text()))
    with pytest.raises(FormatError, match=words):
        load(tmp_path / "bad.json")


@pytest.mark.parametrize(
    ("fault", "raised"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, "full"), InputError)],
)
def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path, monkeypatch, fault, raised):
    def fail(_):
        raise fault

    (tmp_path / "wave.json").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        solved(speed="1.051").save(tmp_path / "wave.json")
    assert [p.read_text() for p in tmp_path.iterdir()] == ["old"]


def test_a_pole_table_is_written_in_the_authors_layout(tmp_path):
    table = pade(solved(speed="1.051", digits=40))
    table.save(tmp_path / "a.dat")
    lines = (tmp_path / "a.dat").read_text().splitlines()
    assert [line[:5] for line in lines[1:4]] == ["# M =", "# Amp", ""] and max(
        map(len, lines)
    ) < 256
    chi = [mp.mpf(line.split("\t")[0]) for line in lines[4:]]
    assert chi == sorted(chi, reverse=True) and all(line.count("\t") == 2 for line in lines[4:])
    again = load_table(tmp_path / "a.dat")
    assert again.digits == 40 and digits(again("0.3"), table("0.3")) > 42


def test_the_shipped_tables():
    names = stokes_ref.catalogue.names()
    assert sum(name.startswith("poles/steepness") for name in names) >= 40
    assert sum(stokes_ref.catalogue.path(name).stat().st_size for name in names) < 10**7
    summary = stokes_ref.catalogue.read("poles/summary").splitlines()[1:]
    assert sorted(f"poles/{line.split()[-1]}" for line in summary) == [
        n for n in names if n.startswith("poles/st")
    ]
    assert (
        stokes_ref.catalogue.read("waves/speed-1.051").as_dict()["steepness"]
        == solved(speed="1.051").as_dict()["steepness"]
    )


@pytest.mark.parametrize(
    "name", [n for n in stokes_ref.catalogue.names() if n.startswith(("poles/st", "waves/"))]
)
@pytest.mark.slow
def test_every_shipped_table_passes_at_its_digits(name):
    assert verify(stokes_ref.catalogue.path(name), require=40 if name.endswith(".dat") else 200)
