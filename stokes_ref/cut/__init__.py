"""The branch cut: its poles, its density and its ends. All of it is nondimensional."""
