"""Checking other programs' waves, and writing test data for them."""
