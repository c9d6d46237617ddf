"""The whole family of waves: its extrema, its limit, and sweeps along it."""
