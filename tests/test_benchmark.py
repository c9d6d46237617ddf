import pytest

from validation.benchmark import Run, Target

RUN = Run(units=30.0, seconds=1.0, peak=50.0, status=0)


@pytest.mark.parametrize("limit", ["units", "seconds", "peak"])
def test_each_limit_is_held_against_its_own_measure(limit):
    assert Target(**{limit: getattr(RUN, limit)}).met_by(RUN)
    assert not Target(**{limit: 0.99 * getattr(RUN, limit)}).met_by(RUN)


def test_a_failed_command_meets_no_target():
    assert not Target().met_by(RUN._replace(status=3))
