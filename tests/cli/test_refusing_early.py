"""What can be refused without a long computation is refused before one."""

import builtins
import os

import pytest

from stokes_ref.progress import listening


def bits_reached(run, words):
    """Run a command that must exit with 2; return the most bits that Newton's method sought."""
    sought = [0]

    def note(message):
        if message.startswith("Newton at"):
            sought.append(int(message.split()[-2]))
            assert sought[-1] < 300, "a long computation began"

    with listening(note):
        status, _, err = run(words)
    assert status == 2, err
    return max(sought)


@pytest.mark.parametrize(
    "words",
    [
        "singularities --digits 3000",
        "singularities --plant-pole 0 x 1",
        "pade --poles 4001",
        "pade --poles 0",
        "density --chi 2",
        "density --chi -0.5",
        "eval --modes 0",
        "eval --w 0 1",
    ],
)
def test_what_no_wave_could_satisfy(run, words):
    assert bits_reached(run, f"{words} --ka 0.3") == 0


@pytest.mark.parametrize(
    "words",
    [
        "pade --ka 0.1 --poles 4000 --digits 3000",
        "pade --ka 0.44 --digits 5000",
        "density --ka 0.3 --chi 0.01 --digits 3000",
        "branch-point --ka 1e-60 --digits 3000",
        "branch-point --ka 0.001 --method series --digits 3000",
        "singularities --ka 0.3 --plant-branch 0.01 1 --digits 400",
        "eval --ka 0.3 --point 0 1 --digits 3000",
    ],
)
def test_what_a_few_digits_of_the_wave_show(run, words):
    assert 0 < bits_reached(run, words) < 300


@pytest.mark.parametrize(
    "words", ["sweep --ka 0.1 --jobs 1 -o {}", "gold --suite -o {}", "solve --ka 0.1 -o {}/w.json"]
)
def test_a_folder_in_which_no_file_can_be_made(run, words, tmp_path, monkeypatch):
    """Root may write anywhere, so the refusal of a read-only disk is imitated."""
    plain = builtins.open

    def read_only(path, mode="r", *more, **settings):
        if "r" not in mode and str(path).startswith(os.path.realpath(tmp_path)):
            raise OSError(30, "Read-only file system")
        return plain(path, mode, *more, **settings)

    monkeypatch.setattr(builtins, "open", read_only)
    assert bits_reached(run, words.format(tmp_path)) == 0
