"""The paper's own methods, on its uniform grid, at any precision.

A function on the grid is a list of its values at u_j = −π + 2πj/M, with M a power of two.
"""

from ..numerics.fft import fft, inverse_fft
from .continuation import continue_in_speed, push_spectrum
from .dynamics import Motion, travelling_motion
from .newton import newton_cg, newton_cr
from .operators import derivative, grid, hilbert, k_hat, projector, stokes_residual
from .petviashvili import petviashvili
from .spectral import GridWave

__all__ = [
    "GridWave",
    "Motion",
    "continue_in_speed",
    "derivative",
    "fft",
    "grid",
    "hilbert",
    "inverse_fft",
    "k_hat",
    "newton_cg",
    "newton_cr",
    "petviashvili",
    "projector",
    "push_spectrum",
    "stokes_residual",
    "travelling_motion",
]
