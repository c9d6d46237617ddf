"""The report's comparison of a printed value with its proven interval."""

import pytest

from validation.engines import is_enclosed


@pytest.mark.parametrize(
    ("printed", "ends", "is_inside"),
    [
        ("1.05", ("1.05", "1.06"), True),
        ("1.07", ("1.05", "1.06"), False),
        ("1.05", ("1.051", "1.051"), True),  # the true value rounds to it
        ("1.06", ("1.051", "1.054"), False),
        ("-2.57e-3", ("-0.002574", "-0.002573"), True),
        ("-2.58e-3", ("-0.002574", "-0.002573"), False),
    ],
)
def test_a_value_is_enclosed_only_if_a_number_of_the_interval_rounds_to_it(
    printed, ends, is_inside
):
    assert is_enclosed(printed, ends, 3) == is_inside
