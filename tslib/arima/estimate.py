"""Maximise the likelihood, and measure its curvature at the top."""

from dataclasses import dataclass

import numpy as np

from tslib.arima.likelihood import Profile, profile
from tslib.arima.orders import Orders
from tslib.arima.sample import Design
from tslib.arima.starts import further_starts, hannan_rissanen
from tslib.core.errors import warn
from tslib.core.optimize import Minimum, hessian, minimize_squares

_SCREEN_LENGTH = 2_000  # rival starts are compared on this many values
_SCREEN_TOLERANCE = 1e-3
_BOUNDARY = 1.001  # a root of smaller modulus is as good as on the unit circle


@dataclass(frozen=True, eq=False)
class Estimate:
    """The estimates in the user's units, with what is needed for their standard errors."""

    orders: Orders
    design: Design
    coefs: np.ndarray
    converged: bool
    top: Profile

    @property
    def beta(self) -> np.ndarray:
        """The regression coefficients."""
        return self.design.offset + self.design.rotation @ self.top.beta

    @property
    def sigma2(self) -> float:
        """The variance of the shocks."""
        return float(self.top.sigma2 * self.design.scale**2)

    @property
    def loglik(self) -> float:
        """The log-likelihood of the differenced series."""
        return float(self.top.loglik - self.top.nobs * np.log(self.design.scale))

    def covariance(self) -> np.ndarray:
        """Invert the observed information of the ARMA and regression coefficients.

        The profile likelihood gives the ARMA block V. The regression coefficients have their GLS
        covariance, plus what they inherit from V through their slope in the ARMA coefficients.
        """
        k, rotation = len(self.coefs), self.design.rotation
        for step in (1e-4, 1e-5, 1e-6):  # a smaller step if one crosses a unit root
            try:
                information = hessian(lambda c: -self._at(c).loglik, self.coefs, step)
                np.linalg.cholesky(information)
                moved = [self._at(self.coefs + move).beta for move in step * np.eye(k)]
                break
            except np.linalg.LinAlgError:
                continue
        else:
            warn(
                "The likelihood is flat or not at a peak in some direction, so the standard "
                "errors are NaN. Try fewer AR or MA terms."
            )
            return np.full((k + len(rotation),) * 2, np.nan)
        slope = (np.reshape(moved, (k, len(rotation))) - self.top.beta).T / step
        loading = np.vstack([np.eye(k), rotation @ slope])
        result = loading @ np.linalg.inv(information) @ loading.T
        result[k:, k:] += self.top.sigma2 * rotation @ np.linalg.inv(self.top.gram) @ rotation.T
        return result

    def _at(self, coefs: np.ndarray) -> Profile:
        return profile(self.orders, coefs, self.design.columns, self.design.gaps)


def maximum_likelihood(orders: Orders, design: Design) -> Estimate:
    """Search from each start, polish the best, and warn if the result is doubtful."""

    def search(x: np.ndarray, length: int, tolerance: float = 1e-10) -> Minimum:
        columns = np.asfortranarray(design.columns[:length])
        gaps = design.gaps[design.gaps < length + orders.lost]
        return minimize_squares(
            lambda x: profile(orders, orders.constrain(x), columns, gaps).scaled_errors,
            x,
            tolerance,
        )

    n = len(design.columns)
    first = hannan_rissanen(orders, design.columns[:, 0])
    starts = [orders.unconstrain(c) for c in (first, *further_starts(orders, first))]
    if len(starts) > 1:
        screened = [search(x, _SCREEN_LENGTH, _SCREEN_TOLERANCE) for x in starts]
        winner = min(screened, key=lambda found: found.value)
        if n <= _SCREEN_LENGTH:
            starts = [winner.x]
        else:  # a short stretch can mislead, so the start from the whole series stays in
            starts = [starts[0]] + [winner.x] * (winner.value < screened[0].value - 0.01)
    best = min((search(x, n) for x in starts), key=lambda found: found.value)
    coefs = orders.constrain(best.x)
    _warn_if_doubtful(orders, coefs, best.converged)
    top = profile(orders, coefs, design.columns, design.gaps)
    return Estimate(orders, design, coefs, best.converged, top)


def _warn_if_doubtful(orders: Orders, coefs: np.ndarray, converged: bool) -> None:
    if not converged:
        warn(f"The search for the {orders} did not converge. Try fewer AR or MA terms.")
    for factor in orders.factors:
        if (np.abs(factor.roots(coefs)) < _BOUNDARY).any():
            difference = "difference" if factor.period == 1 else "seasonal difference"
            advice = f"one more {difference}" if factor.is_ar else f"one {difference} fewer"
            warn(
                f"{factor.name}(B) of the {orders} has a root on the unit circle, where standard "
                f"errors are unreliable. Try {advice}, or fewer terms."
            )
