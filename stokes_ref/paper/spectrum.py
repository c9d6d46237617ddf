"""The released name of `refinements.spectrum`."""

from .tools import refinements_of

__getattr__ = refinements_of(__name__)
