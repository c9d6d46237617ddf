"""Checking other programs' waves, in stages that each return plain data."""
