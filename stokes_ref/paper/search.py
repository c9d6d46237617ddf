"""The released name of `refinements.search`."""

from .tools import refinements_of

__getattr__ = refinements_of(__name__)
