"""Exact forecasts of ARIMA noise from a finite past."""

import numpy as np

from tslib.arima.gaps import GapSystem
from tslib.arima.likelihood import filter_after_start
from tslib.arima.orders import Orders
from tslib.arima.sample import bridged
from tslib.core import polynomial
from tslib.core.covariance import covariance_band


def predict(
    orders: Orders, coefs: np.ndarray, noise: np.ndarray, h: int
) -> tuple[np.ndarray, np.ndarray]:
    """Return the next h forecasts, and their error variances over σ².

    The first r values of the future are missing values like any other. Past r the MA terms are
    spent, and the AR recursion carries those forecasts on. The error variance is Σψ_j², from the
    shocks to come, plus what a finite past leaves unknown about the shocks so far.
    """
    ar, ma = orders.polynomials(coefs)
    full_ar = np.convolve(ar, orders.differencing)
    r = max(len(full_ar) - 1, len(ma) - 1, 1)
    extended = np.concatenate([noise, np.full(r, np.nan)])
    gaps = np.flatnonzero(np.isnan(extended))
    guess = bridged(extended, gaps)
    w = polynomial.apply(orders.differencing, guess[:, None])
    system = GapSystem(covariance_band(ar, ma, len(w)), ar, orders.differencing, gaps)
    first = guess[-r:] - system.errors(filter_after_start(ar, w))[-r:, 0]

    psi = polynomial.expand(ma, full_ar, max(h, r) - 1)
    shocks = polynomial.as_matrix(psi, r)
    unknown = system.covariance_of_last(r) - shocks @ shocks.T
    carry = polynomial.continuations(full_ar, r, h)
    return carry @ first, np.cumsum(psi[:h] ** 2) + ((carry @ unknown) * carry).sum(axis=1).clip(0)
