import json

import pytest
from hypothesis import settings

from stokes_ref.cli.main import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=100
)
settings.load_profile("seeded")


@pytest.fixture
def run(capsys):
    """Run the command; return its status, its output (parsed, with --json) and its stderr."""

    def command(*words):
        status = main(
            [
                part
                for word in words
                for part in (word.split() if isinstance(word, str) else [str(word)])
            ]
        )
        out, err = capsys.readouterr()
        return status, json.loads(out) if out.startswith("{\n") else out, err

    return command
