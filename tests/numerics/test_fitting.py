"""The least-squares fitter, on problems whose answers are known in closed form."""

import math

from gmpy2 import mpfr

from stokes_ref.numerics.fitting import minimize, rms
from stokes_ref.numerics.precision import precision

FREE = (-math.inf, math.inf)


def valley(point):
    """Rosenbrock's, from his start (−1.2, 1). Its floor ends at (1, 1)."""
    x, y = point[0] - 1.2, point[1] + 1
    return [10 * (y - x * x), 1 - x]


def line(values):
    return lambda point: [v - point[0] - point[1] * j for j, v in enumerate(values)]


def test_it_follows_a_curved_valley():
    x, y = minimize(valley, [FREE] * 2, 1e-8, 1e-14).point
    assert abs(x - 2.2) < 1e-12 and abs(y) < 1e-12


def test_it_reaches_the_working_precision():
    with precision(400):
        end = minimize(lambda p: [(1 + p[0]) ** 2 - 2], [FREE], mpfr(2) ** -200, mpfr(2) ** -390)
        assert abs(1 + end.point[0] - mpfr(2) ** 0.5) < mpfr(2) ** -390


def test_a_variable_stops_at_its_bound_and_the_other_goes_on():
    end = minimize(line([0.0, 0.5, 1.0]), [FREE, (-0.1, 0.4)], 1e-8, 0)
    assert end.point[1] == 0.4 and abs(end.point[0] - 0.1) < 0.02


def test_a_point_that_is_out_of_reach_is_never_returned():
    def errors(point):
        return [point[0] - 0.9] if point[0] < 0.8 else None

    assert 0.7 < minimize(errors, [FREE], 1e-8, 0).point[0] < 0.8
    assert minimize(lambda _: None, [FREE], 1e-8, 0) is None


def test_the_worst_error_is_found_even_where_the_fit_has_taken_most_of_it():
    def errors(point):  # the last point lies far out, so a line goes almost through it
        return [v - point[0] * x for x, v in ((1, 0.1), (2, 0.2), (3, 0.3), (100, 11))]

    end = minimize(errors, [FREE], 1e-8, 0)
    place, rest = end.worst_error()
    assert place == 3 and rest < 1e-6 * rms(end.errors) and abs(end.errors[3]) < abs(end.errors[2])
