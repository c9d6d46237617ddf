"""Series in x for other programs."""
