"""Why a file may be wrong. It runs after the verdict, and no verdict depends on it."""
