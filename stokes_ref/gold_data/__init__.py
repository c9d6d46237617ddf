"""Test data for other projects."""
