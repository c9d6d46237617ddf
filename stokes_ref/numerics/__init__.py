"""Arithmetic and algorithms that know nothing of waves."""
