import concurrent.futures.process
import csv
import os
import signal
import subprocess
import sys
import threading
import time
from types import SimpleNamespace

import pytest
from support import digits

from stokes_ref import FormatError, load, sweep, verify
from stokes_ref.family import workers

RANGE = {"steepness": "0.1:0.14:9", "digits": 100}
CLUSTER = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}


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


@pytest.mark.slow
def test_the_summary_is_a_table_that_verify_reads(undisturbed):
    assert verify(undisturbed / "summary.csv", require=99)
    assert digits(load(undisturbed / "steepness-0.125.json").steepness, "0.125") > 100


@pytest.mark.parametrize("signal_number", [signal.SIGKILL, signal.SIGINT])
@pytest.mark.slow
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


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_same_bytes(undisturbed, tmp_path):
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(n_workers=2, **CLUSTER) as cluster,
        distributed.Client(cluster) as client,
    ):
        victim = next(iter(client.run(os.getpid).values()))
        killer = threading.Thread(
            target=lambda: (wait_for_a_wave(tmp_path), os.kill(victim, signal.SIGKILL))
        )
        killer.start()
        done = sweep(tmp_path, scheduler=cluster.scheduler_address, **RANGE)
        killer.join()
        assert victim not in client.run(os.getpid).values()
    assert not done.failed and contents(tmp_path) == contents(undisturbed)


@pytest.mark.slow
def test_a_cluster_that_loses_its_last_worker_ends_the_sweep(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(workers, "NO_WORKER_SECONDS", 2)
    with distributed.LocalCluster(n_workers=1, **CLUSTER) as cluster:
        closer = threading.Thread(target=lambda: (wait_for_a_wave(tmp_path), cluster.scale(0)))
        closer.start()
        done = sweep(tmp_path, scheduler=cluster.scheduler_address, ka="0.3:0.44:30", digits=100)
        closer.join()
    assert done.exit_status == 3 and done.computed + len(done.failed) == 30
    assert done.files and any("last worker" in reason for reason in done.failed.values())


def test_a_refused_wave_costs_no_others(tmp_path):
    done = sweep(tmp_path, ka=["0.1", "0.2,0.3", "0.5"], digits=10, jobs=2)
    assert len(done.files) == 3 and "limiting" in done.failed["--ka 0.5"] and done.exit_status == 2


def test_a_worker_that_dies_costs_no_other_call_and_is_described():
    calls = {"exit": "__import__('os')._exit(7)", "sum": "1 + 1", "product": "2 * 3"}
    calls["kill"] = "__import__('signal').raise_signal(9)"
    outcomes = dict(workers.locally(eval, calls, 2))
    assert (outcomes["sum"], outcomes["product"]) == (2, 6)
    assert "status was 7" in outcomes["exit"].reason and "memory" not in outcomes["exit"].reason
    assert "memory" in outcomes["kill"].reason


@pytest.mark.slow
def test_more_workers_than_a_process_pool_may_have_on_windows(tmp_path, monkeypatch):
    monkeypatch.setattr(concurrent.futures.process, "sys", SimpleNamespace(platform="win32"))
    assert sweep(tmp_path, ka="0.001:0.062:62", digits=2, jobs=62).computed == 62


def test_a_damaged_file_is_solved_again_and_a_sound_one_is_never_overwritten(tmp_path):
    (path,) = sweep(tmp_path, ka="0.1", digits=20).files
    sound = path.read_text()
    path.write_text(sound[:100])
    assert sweep(tmp_path, ka="0.1", digits=20).computed == 1
    with pytest.raises(FormatError, match="another folder"):
        sweep(tmp_path, ka="0.1", digits=10)
    assert path.read_text() == sound


@pytest.mark.slow
def test_a_sweep_of_solitary_waves_resumes_and_is_kept_apart_from_periodic_ones(tmp_path):
    waves, folder = {"solitary": True, "height": 1, "digits": 5, "jobs": 1}, tmp_path / "solitary"
    done = sweep(folder, depth="100,1,inf", **waves)
    assert done.computed == 1 and list(done.failed) == ["--depth 1", "--depth inf"]
    done = sweep(folder, depth="100,200", **waves)
    assert (done.computed, done.reused) == (1, 1) and load(done.files[1]).solitary
    for row in csv.DictReader(done.summary.read_text().splitlines()):
        depth = int(float(row["depth"]))  # to first order the mass is √(16Hd³/3)
        assert digits(row["total_mass"], (16 * depth**3 / 3) ** 0.5) > 2
    periodic = {"ka": "0.1", "digits": 5}
    sweep(other := tmp_path / "periodic", **periodic)
    for target, options in ((folder, periodic), (other, {**waves, "depth": 100})):
        before = contents(target)
        with pytest.raises(FormatError, match="another folder"):
            sweep(target, **options)
        assert contents(target) == before
