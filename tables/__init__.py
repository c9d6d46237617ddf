"""The shipped data. `stokes_ref.catalogue` lists and loads it."""
