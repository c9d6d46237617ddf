"""The examples in the README and the docs run as they stand; "..." matches any text."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

from stokes_ref.cli.main import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "tables/README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"```(python|console)\n(.*?)```", re.S)
SLOW = ("as-printed.md", "paper.md", "depth.md", "simulator.md")
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=page.name, marks=[pytest.mark.slow] * (page.name in SLOW))
        for page in PAGES
        if BLOCK.search(page.read_text("utf-8"))
    ],
)
def test_examples(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            if "raschii" in block:
                pytest.importorskip("raschii")
            test = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
            names = test.globs
            continue
        for command, expected in re.findall(r"^\$ stokes-ref (.*)\n((?:(?!\$).*\n)*)", block, re.M):
            status, out = main(shlex.split(command)), capsys.readouterr().out
            assert status == expected.startswith("fail"), command
            assert doctest.OutputChecker().check_output(expected, out, FLAGS), f"{command}\n{out}"


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
