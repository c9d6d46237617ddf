"""What we add to the paper's methods so that they reach 200 digits. It too is on mpmath alone.

Read the paper's own modules first. Each module here refines its namesake there, which also answers
to its names.

| Section | Module | What it adds |
|---|---|---|
| 3.1 | `mapped_newton`, with `slit_map` and `scalars` | a grid that crowds toward the crest |
| 3.2 | `mapped_continuation` | steps in the crest speed, which pass every extremum of c |
| 3.3 | `spectrum` | any number of terms |
| 4.1 | `pade` | nodes and first poles from the map |
| 4.2 | `density` | a rule of any order |
| 4.3 | `branch_point` | values from inside the fluid, and any number of terms |
| 5.1, 5.3 | `jump` | the two sides of the cut, from that rule |
| 5.4 | `subtraction`, with `search` | a test for spikes, which is tried on planted ones |
"""
