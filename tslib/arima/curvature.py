"""Standard errors, from the curvature of the objective at its optimum."""

from collections.abc import Callable

import numpy as np

from tslib.arima.likelihood import Profile
from tslib.arima.orders import Orders
from tslib.core import polynomial
from tslib.core.optimize import hessian

_STEP = 2e-4


def covariance_at_optimum(
    objective: Callable[[np.ndarray], Profile], orders: Orders, coefs: np.ndarray
) -> np.ndarray:
    """Invert the observed information of the ARMA and regression coefficients.

    The profile likelihood gives the ARMA block V. The regression coefficients have their GLS
    covariance, plus what they inherit from V through their slope in the ARMA coefficients.
    AR factors are moved by their partial autocorrelations' tanh⁻¹, because near a unit root any
    fixed step in the coefficients themselves is too coarse.
    """
    stretched = [f for f in orders.factors if f.is_ar and not f.is_subset]
    centre, top, k = coefs.copy(), objective(coefs), len(coefs)
    for factor in stretched:
        if (partials := polynomial.to_partials(coefs[factor.where])) is None:
            raise np.linalg.LinAlgError("an AR root is on the unit circle")
        centre[factor.where] = np.arctanh(partials)

    def coefs_at(x: np.ndarray) -> np.ndarray:
        moved = x.copy()
        for factor in stretched:
            moved[factor.where] = polynomial.from_partials(np.tanh(x[factor.where]))
        return moved

    def estimates_at(x: np.ndarray) -> np.ndarray:
        return np.append(coefs_at(x), objective(coefs_at(x)).beta)

    information = hessian(lambda x: -objective(coefs_at(x)).loglik, centre, _STEP)
    np.linalg.cholesky(information)  # refuses a saddle
    changes = [estimates_at(centre + dx) - estimates_at(centre - dx) for dx in _STEP * np.eye(k)]
    slopes = np.reshape(changes, (k, k + len(top.beta))) / (2 * _STEP)
    result = slopes.T @ np.linalg.inv(information) @ slopes
    result[k:, k:] += top.sigma2 * np.linalg.inv(top.gram)
    return result
