"""A hook of mkdocs: lets the theme's search work in pages that are opened as files.

Such a page may load scripts, but may neither fetch the index nor start a worker from a file. So
both are written as scripts. The theme's own plugin for this would load a script from the network.
"""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

WORKER_FROM_TEXT = """\
if (location.protocol === "file:") {
  const source = URL.createObjectURL(new Blob([%s], {type: "text/javascript"}));
  window.Worker = class extends Worker { constructor() { super(source); } };
}
"""


def on_config(config: Any) -> None:
    config.extra["polyfills"] = ["search/worker.js"]  # the theme loads these before its own script


def on_post_build(config: Any) -> None:
    site = Path(config.site_dir)
    (worker,) = site.glob("assets/javascripts/workers/search.*.min.js")
    index = (site / "search/search_index.json").read_text("utf-8")
    (site / "search/search_index.js").write_text(f"var __index = {index}", "utf-8")
    script = WORKER_FROM_TEXT % json.dumps(worker.read_text("utf-8"))
    (site / "search/worker.js").write_text(script, "utf-8")
