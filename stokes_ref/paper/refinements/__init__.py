"""What we add to the paper's methods so that they reach 200 digits. It too is on mpmath alone."""
