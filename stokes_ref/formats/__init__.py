"""Files: one reader for delimited text, and a module for each layout."""
