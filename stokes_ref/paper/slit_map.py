"""The released name of `refinements.slit_map`."""

from .tools import refinements_of

__getattr__ = refinements_of(__name__)
