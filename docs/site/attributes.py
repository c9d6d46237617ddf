"""An extension of griffe, which reads the docstrings for the reference.

The package is inspected as it runs, so a field whose default is 0 would get the docstring of int.
"""

from __future__ import annotations

from typing import Any

from griffe import Attribute, Extension


class OwnDocstringsOnly(Extension):
    def on_attribute_instance(self, *, attr: Attribute, **_: Any) -> None:
        if "property" not in attr.labels:
            attr.docstring = None
