"""The method of moments: give the model the sample's autocorrelations, one for each coefficient."""

import numpy as np
from scipy.linalg import matmul_toeplitz
from scipy.optimize import least_squares

from tslib.arima.orders import Orders, lags_of
from tslib.arima.starts import further_starts, hannan_rissanen
from tslib.core.covariance import arma_autocovariance, lagged_products
from tslib.core.errors import InputError


def match_autocorrelations(orders: Orders, w: np.ndarray) -> tuple[np.ndarray, bool]:
    """Solve ρ_k(φ, θ) = ρ̂_k, which for an AR model is Yule–Walker; say whether it is solved.

    If no stationary, invertible model has those autocorrelations, return the nearest.
    """
    lags = _matched_lags(orders)
    if not len(lags):
        return np.zeros(0), True
    if lags.max() >= len(w):
        raise InputError(f"The method of moments needs more than {lags.max()} differenced values.")
    products = lagged_products(w, w, lags.max())

    def misses(x: np.ndarray) -> np.ndarray:
        try:
            return (
                _acf(orders, orders.constrain(x), lags.max())[lags] - products[lags] / products[0]
            )
        except np.linalg.LinAlgError:
            return np.full(len(lags), 2.0)

    first, tries = hannan_rissanen(orders, w), []
    for guess in (first, *further_starts(orders, first)):
        tries.append(least_squares(misses, orders.unconstrain(guess), method="lm", xtol=1e-13))
        if solved := bool(tries[-1].cost < 1e-18):
            break
    return orders.constrain(min(tries, key=lambda found: found.cost).x), solved


def shock_variance(orders: Orders, coefs: np.ndarray, w: np.ndarray) -> float:
    """Return the σ² that gives the model the sample's variance."""
    return float(np.mean(w**2) / arma_autocovariance(*orders.polynomials(coefs), 0)[0])


def covariances(
    orders: Orders, coefs: np.ndarray, regressors: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the covariance of the coefficients, and that of the regression over σ².

    The first is Bartlett's formula for the ρ̂_k, carried through the equations that were solved.
    The second is that of least squares on orthonormal regressors, with ARMA errors.
    """
    n, lags = len(regressors), _matched_lags(orders)
    top = int(lags.max(initial=0))
    gamma = arma_autocovariance(*orders.polynomials(coefs), n + top)
    rho, j = gamma / gamma[0], np.arange(1, n + 1)[:, None]
    terms = rho[j + lags] + rho[abs(j - lags)] - 2 * rho[j] * rho[lags]
    moves = 1e-7 * np.eye(len(coefs))
    slopes = np.array([_acf(orders, coefs + move, top)[lags] - rho[lags] for move in moves]) / 1e-7
    influence = terms @ np.linalg.inv(slopes.reshape(len(lags), len(lags)))
    spread = matmul_toeplitz(gamma[:n], regressors) if regressors.size else regressors
    return influence.T @ influence / n, regressors.T @ spread


def _matched_lags(orders: Orders) -> np.ndarray:
    """Use the lags that have a coefficient; if AR and MA share one, add the next free lag."""
    chosen: list[int] = []
    for ar, ma, period in ((orders.p, orders.q, 1), (orders.P, orders.Q, orders.s)):
        for lag in (*lags_of(ma), *lags_of(ar)):
            while lag * period in chosen:
                lag += 1
            chosen.append(lag * period)
    return np.array(chosen, dtype=int)


def _acf(orders: Orders, coefs: np.ndarray, lags: int) -> np.ndarray:
    gamma = arma_autocovariance(*orders.polynomials(coefs), lags)
    return gamma / gamma[0]
