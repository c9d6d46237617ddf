"""No command loses a file that it did not write."""

import os
import stat
import subprocess
import sys

import pytest
from support import shell, solved

from stokes_ref import InputError, gold, load, sweep
from stokes_ref.formats.files import write_atomically


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_sweep_removes_only_its_own_drafts(tmp_path):
    theirs = [tmp_path / name for name in (".chapter.draft", ".12-34.draft")]
    for path in theirs:
        path.write_text("mine")
    crash = "import os, stokes_ref; os.fsync = os._exit; stokes_ref.sweep('.', ka='0.1', digits=5)"
    subprocess.run([sys.executable, "-c", crash])
    assert len(list(tmp_path.glob(".*.draft"))) == 3
    sweep(tmp_path, ka="0.1", digits=5)
    assert sorted(tmp_path.glob(".*.draft")) == sorted(theirs)


@pytest.mark.parametrize(
    "words",
    [
        "solve --ka 0.1 --digits 5 -o out.json",
        "gold --ka 0.1 --digits 5 --points 4 --prove --certificate c.txt -o out.csv",
        "limit --digits 1 --resume out.json",
    ],
)
def test_a_rerun_clears_the_draft_of_a_killed_run(run, tmp_path, words):
    crash = "import os; from stokes_ref.cli.main import process; os.fsync = os._exit; process()"
    subprocess.run([sys.executable, "-c", crash, *words.split()])
    assert len(list(tmp_path.glob(".*.draft"))) == 1
    assert run(words)[0] == 0 and not list(tmp_path.glob(".*"))


def test_a_writer_whose_draft_a_rival_removes_writes_again(tmp_path, monkeypatch):
    def rival(descriptor):
        monkeypatch.undo()
        write_atomically(tmp_path / "a", "theirs")

    monkeypatch.setattr(os, "fsync", rival)
    write_atomically(tmp_path / "a", "ours")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["ours"]


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("summary.csv", lambda text: "run,result\n1,2\n"),
        ("summary.csv", lambda text: text + "# checked on Monday\n"),
        ("summary.csv", lambda text: text.replace("0.10000,", "0.10001,")),
        ("summary.csv", lambda text: text.replace("\n", ",note\n")),
        ("ka-0.2.json", lambda text: '{"my": "results"}'),
    ],
)
def test_a_sweep_refuses_to_replace_what_it_did_not_write(tmp_path, name, change):
    text = change(sweep(tmp_path, ka="0.1", digits=5).summary.read_text())
    (tmp_path / name).write_text(text)
    before = sorted(tmp_path.iterdir())
    with pytest.raises(InputError, match=name):
        sweep(tmp_path, ka="0.1,0.2,0.3", digits=5, jobs=1)
    assert (tmp_path / name).read_text() == text and sorted(tmp_path.iterdir()) == before


def test_a_sweep_replaces_its_own_summary_when_a_wave_is_gone(tmp_path):
    sweep(tmp_path, ka="0.1,0.2", digits=5, jobs=1).files[0].unlink()
    assert sweep(tmp_path, ka="0.3", digits=5).summary.read_text().count("\n") == 2


@pytest.mark.parametrize(
    "words",
    [
        "pade --wave w.json --digits 8 -o w.json",
        "pade --wave w.json --digits 8 -o hard.json",
        "gold --wave w.json --digits 8 -o w.json",
        "solve --wave w.json --digits 8 -o w.json",
        "plot profile --wave w.json -o soft.png",
        "verify w.json --plot soft.png",
    ],
)
def test_no_output_replaces_an_input(run, tmp_path, words):
    solved(ka="0.1", digits=12).save("w.json")
    os.link("w.json", "hard.json")
    os.symlink("w.json", "soft.png")
    status, _, err = run(words)
    assert status == 2 and "input" in err and load("w.json") == solved(ka="0.1", digits=12)
    with pytest.raises(InputError, match="input"):
        gold("w.json", wave=tmp_path / "w.json", digits=8)


def test_a_wave_may_be_refined_in_place(run):
    solved(ka="0.1", digits=12).save("w.json")
    assert run("solve --wave w.json --digits 20 -o w.json")[0] == 0 and load("w.json").digits == 20


@pytest.mark.parametrize("target", ["/dev/stdout >>", "/dev/fd/3 3>>", "/dev/stderr 2>>", "log >>"])
def test_output_to_an_open_log_is_added_to_it(tmp_path, target):
    (tmp_path / "log").write_text("earlier\n")
    done = shell(f"stokes-ref solve --ka 0.1 --digits 12 -o {target} log")
    log = (tmp_path / "log").read_text()
    assert done.returncode == 0 and log.startswith('earlier\n{\n "format": "stokes_ref wave"')
    assert "\nspeed " in log + done.stdout


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o750])
def test_overwriting_keeps_the_mode(tmp_path, mode):
    (tmp_path / "w.json").touch()
    (tmp_path / "w.json").chmod(mode)
    solved(ka="0.1", digits=12).save("w.json")
    assert stat.S_IMODE((tmp_path / "w.json").stat().st_mode) == mode
