"""All that the solver knows of deep water."""
