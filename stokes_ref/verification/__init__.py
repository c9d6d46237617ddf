"""Checking other programs' waves."""
