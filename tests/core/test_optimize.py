import numpy as np
from numpy.testing import assert_allclose

from tslib.core.optimize import hessian, minimize_squares


def test_finds_the_bottom_of_rosenbrocks_valley():
    found = minimize_squares(
        lambda x: np.array([10 * (x[1] - x[0] ** 2), 1 - x[0], 1.0]), np.array([-1.2, 1.0])
    )
    assert found.converged
    assert_allclose(found.x, [1, 1], atol=1e-3)


def test_reports_a_search_that_ends_at_a_wall():
    def residuals(x):
        if x[0] > 1:
            raise np.linalg.LinAlgError
        return np.array([x[0] - 3, 1.0])

    assert not minimize_squares(residuals, np.zeros(1)).converged


def test_hessian_of_a_known_function():
    got = hessian(lambda x: np.exp(x[0]) * x[1] ** 2, np.array([0.0, 3.0]), 1e-4)
    assert_allclose(got, [[9, 6], [6, 2]], rtol=1e-5)
