"""The command and the library work in surroundings that are not the usual ones."""

import json
import os
import subprocess
import sys

import pytest
from support import DATA, shell

import stokes_ref
from stokes_ref.errors import InputError


@pytest.mark.parametrize("method", ["spawn", "forkserver"])
def test_a_script_that_sweeps_needs_no_main_guard(tmp_path, method):
    (tmp_path / "script.py").write_text(
        f"import multiprocessing, stokes_ref\nmultiprocessing.set_start_method({method!r}, True)\n"
        "print(stokes_ref.sweep('out', ka='0.1,0.2', digits=5, jobs=2).computed)"
    )
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True)
    assert (done.stdout, done.stderr) == (b"2\n", b"")


@pytest.mark.parametrize("setting", ["module://absent", "absent", "usetex"])
@pytest.mark.slow
def test_matplotlibs_settings_do_not_stop_a_picture(tmp_path, setting):
    pytest.importorskip("matplotlib")
    (tmp_path / "matplotlibrc").write_text("text.usetex: True" * (setting == "usetex"))
    changed = {"PATH": "/absent"} if setting == "usetex" else {"MPLBACKEND": setting}
    done = shell(
        "stokes-ref plot profile --ka 0.1 --digits 5 -o a.png && "
        f"stokes-ref verify {DATA / 'gold-v1.csv'} --plot b.png",
        cwd=tmp_path,
        env={**os.environ, **changed},
    )
    assert done.returncode == 0, done.stderr
    assert all((tmp_path / f"{name}.png").read_bytes().startswith(b"\x89PNG") for name in "ab")


@pytest.mark.parametrize("words", ["verify -", "solve --wave -"])
def test_a_closed_stdin_is_one_line_and_status_2(words):
    done = shell(f"stokes-ref {words} <&-")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and "closed" in done.stderr


@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full"])
def test_without_a_stderr_the_output_is_whole_and_alone(redirection):
    done = shell(f"stokes-ref solve --speed 1.0929 --digits 5 --json {redirection}")
    assert json.loads(done.stdout)["speed"] == "1.0929" and done.returncode == 0
    refused = shell(f"stokes-ref solve --ka 9 {redirection}")
    assert (refused.returncode, refused.stdout) == (2, "")


def test_a_sweep_runs_with_every_stream_closed(tmp_path):
    done = shell(f"stokes-ref sweep --ka 0.1,0.2 --digits 5 --jobs 2 -o {tmp_path} <&- >&- 2>&-")
    assert done.returncode == 0 and len(list(tmp_path.iterdir())) == 3


def test_messages_name_keywords_in_python_and_flags_on_the_command_line(run):
    assert "--crest-speed must lie" in run("solve --crest-speed 2")[2]
    with pytest.raises(InputError, match="`crest_speed` must lie"):
        stokes_ref.solve(crest_speed=2)
