"""The command `export`."""

from __future__ import annotations

from argparse import Namespace

from ..errors import InputError
from .common import Result


def export(args: Namespace) -> Result:
    raise InputError("no format can be written; use gold")
