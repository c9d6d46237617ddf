import os
import signal
import subprocess
import sys
import threading
import time

import pytest
from support import INDEPENDENT, assert_last_digit, digits, mp

from stokes_ref import FormatError, InputError, catalogue, extrema, limit, load, sweep, verify
from stokes_ref.family import sweep as sweep_module
from stokes_ref.solver.deep import landmarks

RANGE = {"steepness": "0.1:0.14:9", "digits": 100}


@pytest.mark.parametrize("of", ["speed", "energy"])
def test_extrema_match_the_independent_values_and_the_shipped_ones(of):
    found, shipped = extrema(of, 3, 30), catalogue.read(f"extrema-{of}")["extrema"]
    for extremum, known in zip(found, INDEPENDENT[f"{of} extrema"]):
        for name, text in known.items():
            assert_last_digit(text, getattr(extremum, name))
    assert [e.as_dict()["steepness"] for e in found] == [e["steepness"] for e in shipped[:3]]
    ratios = [
        (mp.mpf(a["crest_speed"]) / mp.mpf(b["crest_speed"])) ** 2
        for a, b in zip(shipped, shipped[1:])
    ]
    assert len(shipped) == 10 and all(abs(ratio - 18.77) < 0.1 for ratio in ratios)


def test_the_limit_matches_the_independent_value():
    found = limit(21)
    for name, text in INDEPENDENT["limit"].items():
        assert_last_digit(text, getattr(found, name))
    with pytest.raises(InputError, match="at most 70"):
        limit(200)


def test_the_constants_that_check_input_are_the_commands_own():
    shipped = catalogue.read("limit")
    assert (shipped["steepness"], shipped["speed"]) == (
        landmarks.LIMIT_STEEPNESS,
        landmarks.LIMIT_SPEED,
    )
    for extremum, (q, c) in zip(extrema("speed", 2, 72), landmarks.SPEED_EXTREMA):
        assert_last_digit(q, extremum.crest_speed)
        assert_last_digit(c, extremum.speed)
    gaps = [mp.mpf(c) - mp.mpf(landmarks.LIMIT_SPEED) for _, c in landmarks.SPEED_EXTREMA[5:]]
    assert all(digits(a / b, gaps[-2] / gaps[-1]) > 8 for a, b in zip(gaps, gaps[1:]))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sweep")
    assert sweep(folder, jobs=1, **RANGE).computed == 9
    return folder


def wait_for_a_wave(folder):
    for _ in range(6000):
        if list(folder.glob("*.json")):
            return
        time.sleep(0.01)
    raise AssertionError("no wave was saved")


def test_the_summary_is_a_table_that_verify_reads(undisturbed):
    assert verify(undisturbed / "summary.csv", require=99)
    assert digits(load(undisturbed / "steepness-0.125.json").steepness, "0.125") > 100


@pytest.mark.parametrize("signal_number", [signal.SIGKILL, signal.SIGINT])
def test_a_killed_sweep_resumes_to_the_same_files(undisturbed, tmp_path, signal_number):
    command = [
        sys.executable,
        "-m",
        "stokes_ref",
        "sweep",
        "--steepness",
        RANGE["steepness"],
        "--digits",
        "100",
        "--jobs",
        "2",
        "-o",
        tmp_path,
    ]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        wait_for_a_wave(tmp_path)
        os.killpg(process.pid, signal_number)
        assert b"Traceback" not in process.communicate(timeout=60)[1]
    done = sweep(tmp_path, jobs=2, **RANGE)
    assert done.reused > 0 and done.computed > 0 and contents(tmp_path) == contents(undisturbed)


def test_a_cluster_that_loses_a_worker_gives_the_same_bytes(undisturbed, tmp_path):
    distributed = pytest.importorskip("distributed")
    settings = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with distributed.LocalCluster(**settings) as cluster, distributed.Client(cluster) as client:
        victim = next(iter(client.run(os.getpid).values()))
        killer = threading.Thread(
            target=lambda: (wait_for_a_wave(tmp_path), os.kill(victim, signal.SIGKILL))
        )
        killer.start()
        done = sweep(tmp_path, scheduler=cluster.scheduler_address, **RANGE)
        killer.join()
        assert victim not in client.run(os.getpid).values()
    assert not done.failed and contents(tmp_path) == contents(undisturbed)


def dies_on_one_wave(job, solve_job=sweep_module.solve_job):
    if job[0]["ka"] == "0.2":
        os._exit(1)
    return solve_job(job)


def test_one_failed_wave_costs_no_others(tmp_path, monkeypatch):
    monkeypatch.setattr(sweep_module, "solve_job", dies_on_one_wave)
    done = sweep(tmp_path, ka=["0.1", "0.2,0.3", "0.5"], digits=10, jobs=2)
    assert [path.name for path in done.files] == ["ka-0.1.json", "ka-0.3.json"]
    assert "limiting" in done.failed["--ka 0.5"] and "died" in done.failed["--ka 0.2"]


def test_a_damaged_file_is_solved_again_and_a_sound_one_is_never_overwritten(tmp_path):
    (path,) = sweep(tmp_path, ka="0.1", digits=20).files
    sound = path.read_text()
    path.write_text(sound[:100])
    assert sweep(tmp_path, ka="0.1", digits=20).computed == 1
    with pytest.raises(FormatError, match="another folder"):
        sweep(tmp_path, ka="0.1", digits=10)
    assert path.read_text() == sound
