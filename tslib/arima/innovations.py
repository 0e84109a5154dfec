"""One-step errors of ARIMA noise, each scaled to the variance σ²."""

import numpy as np
from scipy.linalg import toeplitz

from tslib.arima.likelihood import whiten
from tslib.arima.orders import Orders
from tslib.core import polynomial
from tslib.core.covariance import arma_autocovariance


def innovations(orders: Orders, coefs: np.ndarray, noise: np.ndarray) -> np.ndarray:
    """Return an error for each time: NaN in a gap, and where the differences are starting up."""
    ar, ma = orders.polynomials(coefs)
    if np.isnan(noise).any():
        return _kalman(ar, ma, orders.differencing, noise)
    w = polynomial.apply(orders.differencing, noise[:, None])
    errors = whiten(ar, ma, orders.differencing, w, np.zeros(0))[0][:, 0]
    return np.concatenate([np.full(orders.lost, np.nan), errors])


def _kalman(
    ar: np.ndarray, ma: np.ndarray, differencing: np.ndarray, noise: np.ndarray
) -> np.ndarray:
    """Run the Kalman filter, whose state is the forecasts of the next r values.

    The likelihood fills a gap from both sides, so its errors near one are not one-step errors.
    The starting level is unknown; that part of the variance is infinite, and is kept apart in
    `diffuse` until d + sD values have settled it (Durbin and Koopman 2012, chapter 5).
    """
    full_ar, unsettled = np.convolve(ar, differencing), len(differencing) - 1
    r = max(len(full_ar) - 1, len(ma))
    transition = polynomial.continuations(full_ar, r, r + 1)[1:]
    psi = polynomial.expand(ma, full_ar, r - 1)
    later = polynomial.as_matrix(polynomial.expand(ma, ar, r - 1), r)[:, 1:]
    cumulate = polynomial.solve(differencing, np.eye(r))
    stationary = toeplitz(arma_autocovariance(ar, ma, r - 1)) - later @ later.T
    free = polynomial.continuations(differencing, unsettled, r) if unsettled else np.zeros((r, 0))
    state, variance, diffuse = np.zeros(r), cumulate @ stationary @ cumulate.T, free @ free.T

    errors = np.full(len(noise), np.nan)
    for t, value in enumerate(noise):
        if not np.isnan(value):
            surprise, own = value - state[0], variance[0]
            if unsettled and diffuse[0, 0] > 1e-8:
                gain = diffuse[0] / diffuse[0, 0]
                variance = variance + np.outer(gain, gain * own[0] - own) - np.outer(own, gain)
                diffuse, unsettled = diffuse - np.outer(gain, diffuse[0]), unsettled - 1
            else:
                gain, errors[t] = own / own[0], surprise / np.sqrt(own[0])
                variance = variance - np.outer(gain, own)
            state = state + gain * surprise
        state = transition @ state
        variance = transition @ variance @ transition.T
        variance = (variance + variance.T) / 2 + np.outer(psi, psi)
        if unsettled:
            diffuse = transition @ diffuse @ transition.T
    return errors
