"""The examples in the README and the docs run as they stand; "..." matches any text."""

import doctest
import html
import re
import runpy
import shlex
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

from stokes_ref.cli.main import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "tables/README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"```(python|console)\n(.*?)```", re.S)
COMMAND = re.compile(r"^\$ (stokes-ref|grep) (.*)\n((?:(?!\$).*\n)*)", re.M)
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
        for program, command, expected in COMMAND.findall(block):
            if program == "grep":
                out = subprocess.check_output([program, *shlex.split(command)], encoding="utf-8")
            else:
                status, out = main(shlex.split(command)), capsys.readouterr().out
                assert status == expected.startswith("fail"), command
            assert doctest.OutputChecker().check_output(expected, out, FLAGS), f"{command}\n{out}"


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_formulas_are_written_so_that_github_shows_them_too(page):
    prose = re.sub(r"^```.*?^```$", "", page.read_text("utf-8"), flags=re.S | re.M)
    for line in prose.splitlines():
        formulas = re.findall(r"\$`([^`]+)`\$", line)
        assert line.count("$`") == len(formulas), f"broken across lines: {line}"
        assert not (formulas and line.startswith("#")), f"in a heading: {line}"
        assert not (line.startswith("|") and "|" in "".join(formulas)), f"a bar in a table: {line}"


@pytest.mark.parametrize("latex", [r"\nosuch x", r"\frac{a}", "{a", "a^", r"a \\ b", "a & b"])
def test_the_site_refuses_a_formula_that_it_cannot_typeset(latex):
    pytest.importorskip("latex2mathml")
    errors = pytest.importorskip("mkdocs.exceptions")
    typeset = runpy.run_path(str(ROOT / "docs/site/mathml.py"))["on_page_content"]
    page = SimpleNamespace(file=SimpleNamespace(src_uri="page.md"))
    assert "<msup>" in typeset("$<code>x^2</code>$", page)
    with pytest.raises(errors.PluginError, match="page.md: can't typeset"):
        typeset(f"$<code>{html.escape(latex)}</code>$", page)
