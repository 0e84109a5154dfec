"""Signs, in the roots of a fitted model, that it is the wrong model."""

from itertools import combinations
from math import gcd

import numpy as np

from tslib.arima.orders import Factor, Orders
from tslib.core import polynomial
from tslib.core.errors import warn

_BOUNDARY = 1.001  # a root of smaller modulus is as good as on the unit circle


def smallest_root(orders: Orders, coefs: np.ndarray) -> float:
    """Return the least modulus among the roots of the factors, each in its own variable."""
    return min((abs(_roots(f, coefs)).min(initial=np.inf) for f in orders.factors), default=np.inf)


def warn_of_doubts(orders: Orders, coefs: np.ndarray, nobs: int) -> None:
    """Warn of roots on the unit circle, and of AR and MA roots that nearly cancel."""
    for factor in orders.factors:
        roots = _roots(factor, coefs)
        # A lone coefficient c at lag k has roots of modulus c^(−1/k), near 1 whatever c is.
        on_circle = roots[np.abs(roots) < _BOUNDARY ** (len(factor.lags) / factor.lags[-1])]
        if len(on_circle):
            warn(
                f"{factor.name}(B) of the {orders} has a root on the unit circle, where standard "
                f"errors are unreliable. Try {_advice(orders, factor, on_circle)}."
            )
    for ar, ma in combinations(orders.factors, 2):
        if ar.period == ma.period:
            step = gcd(*ar.lags, *ma.lags)
            if _nearly_cancel(1 / _roots(ar, coefs, step), 1 / _roots(ma, coefs, step), nobs):
                warn(
                    f"{ar.name}(B) and {ma.name}(B) of the {orders} have factors that nearly "
                    "cancel, so their coefficients are poorly determined. Try lowering both orders."
                )


def _roots(factor: Factor, coefs: np.ndarray, step: int = 1) -> np.ndarray:
    """Return a factor's roots in its own variable, or in a power of it that divides every lag."""
    return polynomial.roots(factor.polynomial(coefs, period=1)[::step])


def _advice(orders: Orders, factor: Factor, on_circle: np.ndarray) -> str:
    name, taken = (
        ("difference", orders.d) if factor.period == 1 else ("seasonal difference", orders.D)
    )
    if (np.abs(on_circle - 1) < 0.01).any() and (factor.is_ar or taken):
        return f"one more {name}" if factor.is_ar else f"one {name} fewer, or fewer terms"
    return "other orders, or another number of differences"


def _nearly_cancel(ar: np.ndarray, ma: np.ndarray, nobs: int) -> bool:
    """Say whether some pair of factors does too little for `nobs` values to measure.

    The ratio (1 − bB)/(1 − aB) has ψ weights with Σ|ψ_j|² = |a − b|²/(1 − |a|²), and nobs times
    that is about what it adds to twice the log-likelihood. The smaller of |a| and |b| is used, so
    that AR and MA are treated alike. Factors are doubted if they are close and add no more than
    chance might.
    """
    distance = np.abs(ar[:, None] - ma)
    effect = nobs * distance**2 / (1 - np.minimum(np.abs(ar[:, None]), np.abs(ma)) ** 2 + 1e-12)
    return bool(((distance < 0.2) & (effect < 12)).any())
