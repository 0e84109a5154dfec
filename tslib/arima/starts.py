"""Where the search for the ARMA coefficients begins."""

from typing import Any

import numpy as np

from tslib.arima.orders import Orders
from tslib.core import polynomial
from tslib.core.covariance import durbin_levinson, lagged_products


def hannan_rissanen(orders: Orders, w: np.ndarray) -> np.ndarray:
    """Regress w on its own lags and on the lagged residuals of a long autoregression."""
    n, shocks = len(w), w
    if orders.q or orders.Q:
        long = min(max(int(np.log(n) ** 1.5), 2 * orders.q, 2 * orders.s * orders.Q), n // 3)
        ar = polynomial.from_partials(durbin_levinson(lagged_products(w, w, long)))
        shocks = np.convolve(w, polynomial.lag_polynomial(ar))[:n]
    lagged = np.zeros((len(orders.labels), n))
    for factor in orders.factors:
        for j, row in enumerate(lagged[factor.where], start=1):
            lag = j * factor.period
            row[lag:] = (w if factor.is_ar else -shocks)[: n - lag]
    return np.linalg.lstsq(lagged @ lagged.T, lagged @ w, rcond=None)[0]


def further_starts(orders: Orders, first: np.ndarray) -> list[np.ndarray]:
    """Return more starts for a model whose likelihood may have several peaks.

    The rival peaks of a mixed model have an AR and an MA root that nearly cancel close to the
    unit circle, carving a narrow feature into the spectrum. So start from such pairs, at several
    frequencies.
    """
    starts = []
    by_name = {factor.name: factor.where for factor in orders.factors}
    for ar, ma, shared in (
        ("phi", "theta", min(orders.p, orders.q)),
        ("Phi", "Theta", min(orders.P, orders.Q, 1)),
    ):
        roots: list[Any] = [[1.0], [-1.0]] * (shared > 0)
        if shared > 1:
            roots += [np.exp([1j * a, -1j * a]) for a in np.pi * np.array([1, 2, 3, 4, 5]) / 6]
        for root in roots:
            start = first.copy()
            for name, radius in ((ar, 0.85), (ma, 0.95)):
                factor = polynomial.from_roots(np.divide(root, radius))
                start[by_name[name]] = 0.0
                start[by_name[name]][: len(root)] = -factor[1:]
            starts.append(start)
    return starts
