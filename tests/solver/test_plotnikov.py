"""The linear system of a Newton step."""

import pytest
from gmpy2 import mpz
from support import solved

from stokes_ref.numerics.preconditioner import ENTRY_BITS
from stokes_ref.numerics.series import Series
from stokes_ref.solver.deep import step as deep
from stokes_ref.solver.finite import step as finite
from stokes_ref.solver.plotnikov import SLACK


@pytest.mark.parametrize(
    ("linearisation", "depth", "scalars"),
    [(deep.DeepLinearisation, None, 1), (finite.StripLinearisation, 1, 2)],
)
def test_the_preconditioner_s_block_is_the_matrix_on_the_first_modes(linearisation, depth, scalars):
    state = solved(ka="0.3", depth=depth, digits=12).solution.state
    system = linearisation(state, 60).system
    for k, row in enumerate(system._leading_block(5)):
        unit = [mpz(j == k) << 40 for j in range(scalars + system.modes)]
        column = [entry >> 40 - ENTRY_BITS for entry in system._apply(unit)]
        assert len(row) == scalars + 5
        assert max(abs(a - b) for a, b in zip(row, column)) < 2 ** (ENTRY_BITS - 10)


@pytest.mark.parametrize("bits_per_mode", [1, 2, 3])
def test_a_right_side_is_met_on_all_modes_however_slowly_it_falls(bits_per_mode):
    """A wave's own modes fall by 2.0 bits each here, and a guess's may fall more slowly."""
    system = deep.DeepLinearisation(solved(steepness="0.1", digits=80).solution.state, 240).system
    bits = 60 + SLACK
    rows = [mpz(1) << bits >> bits_per_mode * k for k in range(system.modes)]
    met = system._apply(system.solution(Series(rows, bits), 60).terms)[1:]
    assert max(abs(a - b) for a, b in zip(rows, met, strict=True)) < 4 << SLACK
