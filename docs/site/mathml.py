"""A hook of mkdocs: turns the pages' LaTeX into MathML, which a browser shows with no script.

Inline mathematics is $`x^2`$, and displayed mathematics is a fenced block of the language `math`.
A formula that can't be converted fails the build.
"""

from __future__ import annotations

import html
import re
from typing import Any
from xml.etree.ElementTree import Element, fromstring, tostring

from latex2mathml.converter import convert
from mkdocs.exceptions import PluginError

INLINE = re.compile(r"\$<code>([^<]*)</code>\$([.,;:)]*)")  # with the punctuation after it
DISPLAYED = re.compile(r'<pre class="math"><code>([^<]*)</code></pre>')
HALF_MARKED = re.compile(r"\$<code>|</code>\$")
ARGUMENTS = {"mfrac": 2, "msub": 2, "msup": 2, "mover": 2, "munder": 2, "msubsup": 3}
OPENING, CLOSING, BARS = set("([{⟨⌊⌈"), set(")]}⟩⌋⌉!"), set("|‖")
ACCENTS = {"^": "^", "~": "~", "¯": "‾"}
THIN = {"width": "0.167em"}


def on_page_content(content: str, page: Any, **_: Any) -> str:
    def converted(match: re.Match[str], display: str) -> str:
        latex = html.unescape(match[1])
        try:
            return mathml(latex, display)
        except Exception as error:  # latex2mathml's errors have no common base
            raise PluginError(f"{page.file.src_uri}: can't typeset {latex}: {error!r}") from error

    content = DISPLAYED.sub(lambda m: f'<div class="math">{converted(m, "block")}</div>', content)
    content = INLINE.sub(
        lambda m: f'<span class="math">{converted(m, "inline")}{m[2]}</span>', content
    )
    if found := HALF_MARKED.search(content):
        near = content[found.start() : found.end() + 40]
        raise PluginError(f"{page.file.src_uri}: a formula lacks one of its dollars: {near}")
    return content


def mathml(latex: str, display: str) -> str:
    """One formula. latex2mathml passes over most mistakes, so they are looked for here."""
    if len(re.findall(r"(?<!\\)\{", latex)) != len(re.findall(r"(?<!\\)\}", latex)):
        raise ValueError("its braces are not balanced")
    latex = latex.replace(r"\begin{aligned}", r"\begin{array}{rl}").replace("{aligned}", "{array}")
    latex = re.sub(r"\\mathrm(?=\{\w\})", r"\\text", latex)  # one letter would stay italic
    root = fromstring(re.sub(' xmlns="[^"]*"', "", convert(latex, display=display)))
    for node in root.iter():
        if "\\" in (node.text or "") or node.get("linebreak"):
            raise ValueError(f"{node.text or 'a line break'} is not known here")
        if len(node) != ARGUMENTS.get(node.tag, len(node)):
            raise ValueError(f"{node.tag} lacks an argument")
    for node in list(root.iter()):
        _mend_symbol(node)
    for row in [node for node in root.iter() if node.tag in ("mrow", "mtd")]:
        _space(row)
    return tostring(root, encoding="unicode", short_empty_elements=False)


def _mend_symbol(node: Element) -> None:
    """Make one symbol look in a browser as it does in TeX."""
    text, styles = node.text or "", {child.get("mathvariant") for child in node}
    if node.tag == "mrow" and styles in ({"normal"}, {"monospace"}):  # a word, letter by letter
        node.tag, node.text, node[:] = "mi", "".join(node.itertext()), []
        node.set("mathvariant", styles.pop())
    elif node.tag == "mo" and text.isalpha() and len(text) > 1:  # max, min and mod
        node.tag = "mi"
    elif node.tag == "mi" and "Α" <= text <= "Ω":
        node.set("mathvariant", "normal")
    elif text in OPENING | CLOSING | BARS | {"/", "."}:
        node.tag = "mo"
        node.attrib.update(lspace="0", rspace="0", stretchy=node.get("stretchy", "false"))
    elif text == "*":
        node.text = "∗"
    elif node.tag == "mover" and node[1].text in ACCENTS:
        node.set("accent", "false")  # Chromium sets a true accent so low that it touches the letter
        node[1].text, node[1].attrib = ACCENTS[node[1].text], {"stretchy": "false"}
    elif node.tag == "msup" and node[1].text in ("′", "″"):  # these glyphs are raised already
        node.tag = "mpadded"


def _base(node: Element) -> Element:
    return _base(node[0]) if node.tag in ("msub", "msup", "msubsup", "mpadded") else node


def _is_function(node: Element) -> bool:
    return node.tag == "mi" and len(node.text or "") > 1


def _space(row: Element) -> None:
    """Set a thin space beside a name such as cos, and none after a sign."""
    spaced = list(row[:1])
    for before, node in zip(row, row[1:]):
        left, right = _base(before), _base(node)
        ends_term = left.tag not in ("mo", "mspace") or left.text in CLOSING | BARS
        starts_term = right.tag not in ("mo", "mspace") or right.text in BARS
        is_enclosed = left.text in BARS or right.text in BARS and not _is_function(left)
        if right.text in ("−", "+", "±") and not ends_term:
            right.set("form", "prefix")
        if ends_term and starts_term and not is_enclosed and any(map(_is_function, (left, right))):
            spaced.append(Element("mspace", THIN))
        spaced.append(node)
    row[:] = spaced
