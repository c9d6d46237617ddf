"""A seeded campaign of files for `verify`: sound ones must pass, and spoiled ones must not."""
