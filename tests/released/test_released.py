"""What was released keeps working: its names, its flags, its files and its pickles."""

import json
import pickle
import shutil
import subprocess
import sys

import pytest
from released import record
from support import DATA, digits, solved

import stokes_ref

RELEASED = json.loads((DATA / "released-v1.json").read_text())
PICKLES = sorted((DATA / "pickles-v1").iterdir())


def extends(now, then):
    """Whether every call that fitted the old parameters fits the new ones."""
    positional = [p for p in then if p[1].startswith("POSITIONAL")]
    return now[: len(positional)] == positional and all(p in now for p in then)


def test_public_names_keep_their_parameters():
    now = record.names()
    assert [n for n, then in RELEASED["names"].items() if not extends(now[n], then)] == []


def test_commands_keep_their_flags():
    now = record.flags()
    assert all(set(then) <= set(now[name]) for name, then in RELEASED["flags"].items())


@pytest.mark.parametrize("command", record.WRITERS)
def test_files_hold_the_released_digits(command, tmp_path):
    assert record.checksum(command, tmp_path) == RELEASED["checksums"][command]


@pytest.mark.parametrize("path", PICKLES, ids=lambda path: path.stem)
def test_a_released_pickle_opens_whole(path):
    name, result = path.name.split(".")[0], pickle.loads(path.read_bytes())
    shown, released = record.shown(result), RELEASED["results"][name]
    if name.endswith("report"):
        assert shown.pop("not_scored") == []  # a key that was added
    for check in shown["derivative_checks"] if name == "search" else ():  # and three that were
        assert [check.pop(key) for key in ("verdict", "sensitivity", "trials")] == [
            "inconclusive",
            None,
            [],
        ]
    assert shown == released
    now = record.members(result)
    assert [
        n for n, then in RELEASED["attributes"][name].items() if not extends(now[n], then)
    ] == []


@pytest.mark.parametrize("name", ["report", "table-report"])
def test_a_report_that_was_pickled_by_name_opens_whole(name):
    """The samples and their JSON were made at commit 098553b, from `record.results`."""
    path = DATA / "pickles-v2" / name
    report = pickle.loads(path.with_suffix(".pickle").read_bytes())
    assert report.as_dict() == json.loads(path.with_suffix(".json").read_text())
    assert str(report).startswith(report.verdict) and report.sheet.values


def test_a_wave_from_a_released_pickle_is_the_wave_of_today():
    old, new = (
        pickle.loads((DATA / "pickles-v1/wave.pickle").read_bytes()),
        solved(ka="0.3", digits=30),
    )
    assert old == new and str(old.velocity(1, -1)) == str(new.velocity(1, -1))
    assert digits(old.at_digits(40).speed, new.speed) > 30


def test_a_pole_table_has_the_released_poles():
    """Its file has a few more digits than the wave, so it may differ in those."""
    old = pickle.loads((DATA / "pickles-v1/pole-table.pickle").read_bytes())
    new = stokes_ref.pade(solved(ka="0.3", digits=30), 8)
    assert min(digits(a, b) for a, b in zip([*old.chi, *old.gamma], [*new.chi, *new.gamma])) > 29


def test_the_uniform_grid_gives_the_released_digits():
    """Its guard digits depend on the route of the iteration, so its file may differ in those."""
    now, then = (
        {**wave, "evidence": None}
        for wave in (
            solved(speed="1.005", digits=12, grid="uniform").as_dict(),
            RELEASED["results"]["uniform-wave"],
        )
    )
    assert now == then


def test_a_released_sweep_resumes(tmp_path):
    folder = shutil.copytree(DATA / "sweep-v1", tmp_path / "sweep")
    done = stokes_ref.sweep(folder, ka="0.1,0.2,0.3", digits=8, jobs=1)
    assert (done.reused, done.computed) == (2, 1)
    assert done.summary.read_text().startswith((DATA / "sweep-v1/summary.csv").read_text())


@pytest.mark.parametrize("path", PICKLES, ids=lambda path: path.stem)
def test_a_new_pickle_names_no_module_of_the_package(path):
    result = pickle.loads(path.read_bytes())
    data = pickle.dumps(result)
    assert b"stokes_ref." not in data
    assert record.shown(pickle.loads(data)) == record.shown(result)


def test_pickles_open_in_a_python_that_has_imported_nothing(tmp_path):
    (tmp_path / "new.pickle").write_bytes(pickle.dumps(solved(ka="0.3", digits=30)))
    script = "import pickle, sys; print(pickle.load(open(sys.argv[1], 'rb')))"
    for path in (
        tmp_path / "new.pickle",
        *(DATA / f"pickles-v1/{n}.pickle" for n in ("numbers", "report", "wave")),
    ):
        done = subprocess.run([sys.executable, "-c", script, path], capture_output=True)
        assert done.returncode == 0 and done.stdout, done.stderr
