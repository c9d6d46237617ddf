"""The paper, section by section, on mpmath alone. It shares no code with the fast engine.

Each function cites the printed number of its equation. Most take an mpmath context `mp` first, and
compute at its precision; `context` makes one. Those that take `digits` set their own. The modules
here are the paper's own methods. What we add to them is in `refinements`.

| Section | Module |
|---|---|
| 2 | `basic_equations`, with `fft` |
| 2.1 | `progressive_waves`, with `scalars` |
| 3 | `petviashvili`, with `conditions` and `acceptance` |
| 3.1 | `newton`, with `krylov` |
| 3.2 | `continuation` |
| 3.3 | `spectrum` |
| 4.1 | `pade`, with `samples` |
| 4.2 | `density` |
| 4.3 | `branch_point`, with `interpolation` |
| 5.1 to 5.3 | `jump` |
| 5.4 | `subtraction` |
| A | `integrals` |
| B | `agh` |

Examples:
    >>> from fractions import Fraction
    >>> from stokes_ref.paper import conditions, context, continuation, newton
    >>> mp = context(20)
    >>> speed = conditions.by_speed(mp, Fraction("1.005"))
    >>> wave = newton.newton(mp, speed, 128, 20, continuation.rough_wave(mp, speed))
    >>> mp.nstr(wave.steepness, 18)
    '0.0317911858300785502'
"""

from .tools import context

__all__ = ["context"]
