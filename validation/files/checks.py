"""A file of the campaign is verified, and its report is held to the truth."""

from __future__ import annotations

import io
import json
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

from stokes_ref.cli.main import main as stokes_ref

from .trials import FileTrial

ALLOWED_EXCESS = 0.5  # the digits by which a spoiled file may score over its truth


def _verify(path: Path, words: list[str]) -> dict[str, Any]:
    """The report. Raises AssertionError if the file is refused, since each can be read."""
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as error:
        stokes_ref(["verify", str(path), *words, "--json"])
    if not out.getvalue():
        raise AssertionError(f"refused: {error.getvalue().strip()}")
    return json.loads(out.getvalue())


def check(file: FileTrial, path: Path) -> tuple[str, float]:
    """What became of a file, and by how much it scored over its truth.

    Raises AssertionError if it is misjudged. The search may find nothing, so a sound file must
    pass only if its wave and all its conventions are stated.
    """
    path.write_bytes(file.content)
    words = [*file.options, f"--require={max(2, file.truth - 1.5):.1f}"]
    report = _verify(path, words)
    excess = report["digits"] - file.truth
    if file.fault:
        if excess > ALLOWED_EXCESS:
            raise AssertionError(f"it scores {report['digits']}, and has {file.truth:.2f} digits")
        return "spoiled", excess
    if report["verdict"] == "pass":
        return "sound, passed", excess
    if not file.unstated and not file.is_fitted:
        raise AssertionError(
            f"all is stated, yet it is {report['verdict']} with {report['digits']} "
            f"of {file.truth:.1f} digits; hints {report['hints']}"
        )
    unstated = f"{file.unstated} unstated{', wave fitted' * file.is_fitted}"
    for cause in (cause for cause in report["causes"] if "options" in cause):
        again = _verify(path, [*words, *cause["options"]])
        if again["digits"] != cause["digits"]:
            raise AssertionError(f"the hint {cause} gives {again['digits']} digits")
        if again["verdict"] == "pass":
            return f"sound, passed with its hint, {unstated}", again["digits"] - file.truth
    return f"sound, no hint, {unstated}", excess
