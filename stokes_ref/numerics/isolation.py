"""Keeping the caller's gmpy2 context out of the package, and the package out of it."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, wraps
from types import FunctionType
from typing import Any, TypeVar, cast

import gmpy2

Public = TypeVar("Public", bound=Callable[..., Any])
_SPECIAL = ("__call__", "__repr__", "__str__", "__bool__", "__eq__", "__reduce__")


def isolated(public: Public) -> Public:
    """Run a public function, or each public method of a class, in gmpy2's default context.

    The caller's precision, rounding, exponent range and traps then change nothing.
    """
    if isinstance(public, type):
        for name, member in list(vars(public).items()):
            if not name.startswith("_") or name in _SPECIAL:
                _isolate_member(public, name, member)
        return cast(Public, public)

    @wraps(public)
    def in_default_context(*arguments: Any, **keywords: Any) -> Any:
        __tracebackhide__ = True
        with gmpy2.context():
            return public(*arguments, **keywords)

    return cast(Public, in_default_context)


def _isolate_member(kind: type, name: str, member: Any) -> None:
    if isinstance(member, FunctionType):
        setattr(kind, name, isolated(member))
    elif isinstance(member, property) and member.fget:
        setattr(kind, name, property(isolated(member.fget), doc=member.__doc__))
    elif isinstance(member, cached_property):
        member.func = isolated(member.func)
