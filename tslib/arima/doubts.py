"""Signs, in the roots of a fitted model, that it is the wrong model."""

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
    roots = {factor.name: _roots(factor, coefs) for factor in orders.factors}
    for factor in orders.factors:
        on_circle = roots[factor.name][np.abs(roots[factor.name]) < _BOUNDARY]
        if len(on_circle):
            warn(
                f"{factor.name}(B) of the {orders} has a root on the unit circle, where standard "
                f"errors are unreliable. Try {_advice(orders, factor, on_circle)}."
            )
    for ar, ma in (("phi", "theta"), ("Phi", "Theta")):
        if ar in roots and ma in roots and _nearly_cancel(1 / roots[ar], 1 / roots[ma], nobs):
            warn(
                f"{ar}(B) and {ma}(B) of the {orders} have factors that nearly cancel, so their "
                "coefficients are poorly determined. Try lowering both orders by one."
            )


def _roots(factor: Factor, coefs: np.ndarray) -> np.ndarray:
    return polynomial.roots(factor.polynomial(coefs, period=1))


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
    that is about what it adds to twice the log-likelihood. Factors are doubted if they are close
    and add no more than chance might.
    """
    distance = np.abs(ar[:, None] - ma)
    effect = nobs * distance**2 / (1 - np.minimum(np.abs(ar[:, None]), np.abs(ma)) ** 2 + 1e-12)
    return bool(((distance < 0.2) & (effect < 12)).any())
