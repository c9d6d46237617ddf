"""The nondimensional wave: its equation, Newton's method, continuation and the evidence."""
