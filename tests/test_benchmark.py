import shlex
from pathlib import Path

import pytest

from validation import benchmark
from validation.benchmark import CASES, Target, Timing, case_commands

RUN = Timing(units=30.0, seconds=1.0, peak=50.0, status=0)


@pytest.mark.parametrize("limit", ["units", "seconds", "peak"])
def test_each_limit_is_held_against_its_own_measure(limit):
    assert Target(**{limit: getattr(RUN, limit)}).met_by(RUN)
    assert not Target(**{limit: 0.99 * getattr(RUN, limit)}).met_by(RUN)


def test_a_failed_command_meets_no_target():
    assert not Target().met_by(RUN._replace(status=3))


def test_each_case_is_a_file_with_its_options_written_out():
    commands = list(map(shlex.split, case_commands((CASES / "README.md").read_text("utf-8"))))
    assert len(commands) > 50 and all(Path(words[0]).is_file() for words in commands)
    gauge = next(words[1:] for words in commands if Path(words[0]).name == "gauge.csv")
    assert " ".join(gauge) == "--height 3 --length 60 --gravity 9.81"
    with pytest.raises(ValueError, match="define X"):
        case_commands("| `a.csv` | X | no pass |")


@pytest.mark.parametrize(
    ("units", "status", "met"), [(329, 1, True), (331, 1, False), (30, 0, False)]
)
def test_the_search_costs_what_it_adds_to_the_same_verdict(units, status, met, monkeypatch, capsys):
    def measure(words, _):
        is_slow = words == "verify other.csv"
        return RUN._replace(units=units, status=status) if is_slow else RUN._replace(status=1)

    monkeypatch.setattr(benchmark, "measure", measure)
    assert benchmark.search_rows(["other.csv"]) == met
    assert f"| `other.csv` | {units - 30} |" in capsys.readouterr().out
