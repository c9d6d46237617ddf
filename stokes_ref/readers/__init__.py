"""Files that other programs wrote, read into one record. Start at `documents.py`."""
