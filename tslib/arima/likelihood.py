"""The exact Gaussian likelihood of a regression with ARMA errors (Ansley 1979).

Applying φ(B) to all but the first p values of the differenced series leaves a vector u with a
banded covariance σ²Ω. With Ω = LLᵀ, the entries of e = L⁻¹u are the standardised one-step errors.
Least squares on them concentrates out the regression and σ² = eᵀe/n, which leaves

    ℓ = −(n/2)(ln 2πσ² + 1) − ½ ln|Ω|.

The two least-squares objectives are simplifications of it.
"""

from dataclasses import dataclass, replace
from math import exp, log, pi

import numpy as np
from scipy.linalg.lapack import dposv, dtbtrs

from tslib.arima.gaps import GapSystem
from tslib.arima.orders import Orders
from tslib.core import polynomial
from tslib.core.covariance import cholesky_band, covariance_band


@dataclass(frozen=True, eq=False)
class Profile:
    """The likelihood at given ARMA coefficients, maximised over the regression and σ²."""

    errors: np.ndarray
    beta: np.ndarray
    gram: np.ndarray
    logdet: float
    nobs: int

    @property
    def sigma2(self) -> float:
        """The maximum likelihood estimate of σ²."""
        return float(self.errors @ self.errors) / self.nobs

    @property
    def loglik(self) -> float:
        """ℓ."""
        return -0.5 * (self.nobs * (log(2 * pi * self.sigma2) + 1) + self.logdet)

    @property
    def scaled_errors(self) -> np.ndarray:
        """Errors whose least sum of squares is the greatest likelihood."""
        return self.errors * exp(self.logdet / (2 * self.nobs))


def profile(orders: Orders, coefs: np.ndarray, columns: np.ndarray, gaps: np.ndarray) -> Profile:
    """Evaluate the likelihood. `columns` holds the differenced series, then its regressors."""
    white, logdet = whiten(*orders.polynomials(coefs), orders.differencing, columns, gaps)
    return _regress(white, logdet, len(gaps))


def unconditional(
    orders: Orders, coefs: np.ndarray, columns: np.ndarray, gaps: np.ndarray
) -> Profile:
    """Drop the determinant. What is left, eᵀe, is the sum that backcasting converges to."""
    return replace(profile(orders, coefs, columns, gaps), logdet=0.0)


def conditional(
    orders: Orders, coefs: np.ndarray, columns: np.ndarray, gaps: np.ndarray
) -> Profile:
    """Take the first p values as given and the shocks before them as zero; there are no gaps."""
    ar, ma = orders.polynomials(coefs)
    return _regress(polynomial.solve(ma, polynomial.apply(ar, columns)), 0.0, len(gaps))


def _regress(white: np.ndarray, logdet: float, gaps: int) -> Profile:
    errors, regressors = white[:, 0], white[:, 1:]
    gram, beta = regressors.T @ regressors, np.zeros(0)
    if len(gram):
        _, beta, failed = dposv(gram, errors @ regressors)
        if failed:
            raise np.linalg.LinAlgError("the filtered regressors are collinear")
        errors = errors - regressors.dot(beta)
    return Profile(errors, beta, gram, logdet, len(errors) - gaps)


def whiten(
    ar: np.ndarray, ma: np.ndarray, differencing: np.ndarray, columns: np.ndarray, gaps: np.ndarray
) -> tuple[np.ndarray, float]:
    """Return L⁻¹u for each column, and the log-determinant."""
    band = covariance_band(ar, ma, len(columns))
    factor, u = cholesky_band(band), filter_after_start(ar, columns)
    if len(gaps):
        system = GapSystem(band, ar, differencing, gaps)
        u, logdet = system.corrected(u), system.logdet
    else:
        logdet = 2 * float(np.log(factor[0]).sum())
    return dtbtrs(factor, u, uplo="L")[0], logdet


def filter_after_start(ar: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Return u: the first p rows as they are, and φ(B) applied to the rest."""
    if len(ar) == 1:
        return columns
    u = columns.copy(order="F")
    u[len(ar) - 1 :] = polynomial.apply(ar, columns)
    return u
