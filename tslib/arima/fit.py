"""Fit a seasonal ARIMA model, and use the result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from tslib.arima.estimate import Estimate, maximum_likelihood
from tslib.arima.innovations import innovations
from tslib.arima.orders import Orders
from tslib.arima.predict import predict
from tslib.arima.sample import Design, Sample
from tslib.arima.summary import summarize
from tslib.arma import ARMA
from tslib.core.align import following
from tslib.core.checks import choice, count, flag
from tslib.core.display import Summary
from tslib.core.results import HypothesisTest
from tslib.core.series import Data
from tslib.core.timeindex import future
from tslib.diagnostics import portmanteau
from tslib.forecast import Forecast, symmetric_forecast
from tslib.plots.series import plot_series

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False, eq=False)
class ARIMAFit:
    """A fitted ARIMA model; see :func:`fit_arima`."""

    _sample: Sample
    _estimate: Estimate

    @property
    def data(self) -> pd.Series:
        """The series, oldest first, without missing ends."""
        return self._sample.series

    @property
    def order(self) -> tuple[int, int, int]:
        """(p, d, q)."""
        return self._orders.p, self._orders.d, self._orders.q

    @property
    def seasonal(self) -> tuple[int, int, int, int] | None:
        """(P, D, Q, s), or None if the model has no seasonal part."""
        orders = self._orders
        return (orders.P, orders.D, orders.Q, orders.s) if orders.s > 1 else None

    @cached_property
    def params(self) -> pd.Series:
        """The estimates, labelled `phi1` …, `theta1` …, `Phi1` …, `Theta1` …, `mean`, the regressors."""
        values = np.concatenate([self._estimate.coefs, self._estimate.beta])
        return pd.Series(values, self._orders.labels + self._sample.labels, name="estimate")

    @cached_property
    def cov(self) -> pd.DataFrame:
        """The covariance of the estimates, the inverse of the observed information."""
        return pd.DataFrame(self._estimate.covariance(), self.params.index, self.params.index)

    @cached_property
    def se(self) -> pd.Series:
        """The standard errors of the estimates."""
        return pd.Series(np.sqrt(np.diag(self.cov)), self.params.index, name="se")

    @property
    def intercept(self) -> float:
        r"""The constant :math:`\delta = \phi(1)\Phi(1)\mu`; zero without a constant."""
        return self.arma.intercept

    @property
    def sigma2(self) -> float:
        """The variance of the shocks, with divisor `nobs`."""
        return self._estimate.sigma2

    @property
    def loglik(self) -> float:
        """The exact Gaussian log-likelihood of the differenced series."""
        return self._estimate.loglik

    @property
    def nobs(self) -> int:
        """The number of values that the estimates rest on, after differencing and less gaps."""
        return self._estimate.top.nobs

    @property
    def aic(self) -> float:
        r""":math:`-2\ell + 2k`, where :math:`k` counts the estimates and :math:`\sigma^2`."""
        return -2 * self.loglik + 2 * (len(self.params) + 1)

    @property
    def bic(self) -> float:
        r""":math:`-2\ell + k \ln n`, with :math:`k` as in `aic` and :math:`n` = `nobs`."""
        return -2 * self.loglik + float(np.log(self.nobs)) * (len(self.params) + 1)

    @property
    def converged(self) -> bool:
        """Whether the search reached a peak of the likelihood."""
        return self._estimate.converged

    @cached_property
    def arma(self) -> ARMA:
        """The fitted process of the differenced series, seasonal factors multiplied out."""
        ar, ma = self._orders.polynomials(self._estimate.coefs)
        mean = self._estimate.beta[0] if self._sample.constant else 0.0
        return ARMA(0.0 - ar[1:], 0.0 - ma[1:], mean, self.sigma2)

    @cached_property
    def resid(self) -> pd.Series:
        r"""The one-step forecast errors, NaN in gaps and for the first d + sD values.

        As in R, each is scaled to the variance :math:`\sigma^2`. That shrinks the errors near
        the start and after a gap, where the forecast has little past to go on.
        """
        errors = innovations(self._orders, self._estimate.coefs, self._noise)
        return pd.Series(errors, self.data.index, name=self.data.name)

    @cached_property
    def fitted(self) -> pd.Series:
        """The series less `resid`, in levels."""
        return self.data - self.resid

    def forecast(self, h: int, level: float = 0.95, *, exog: Data | None = None) -> Forecast:
        r"""Forecast the series by its conditional mean, taking the estimates as true.

        With a long past the error variance is :math:`\sigma^2 \sum_{j<l} \psi_j^2`.

        Parameters
        ----------
        h : int
            How many steps ahead.
        level : float
            The probability of the prediction intervals.
        exog : Series, DataFrame or array, optional
            The regressors' future values, if the model has regressors.
        """
        h = count(h, "h")
        ahead = self._sample.extended(pd.Series(np.nan, future(self.data.index, h)), exog)
        mean, variance = predict(self._orders, self._estimate.coefs, self._noise, h)
        mean += ahead.regression(self._orders, self._estimate.beta)[-h:]
        return symmetric_forecast(self.data, mean, np.sqrt(self.sigma2 * variance), level)

    def update(self, new: Data | float, *, exog: Data | None = None) -> ARIMAFit:
        """Return the fit with later observations added and nothing re-estimated.

        `data`, `resid`, `fitted` and the forecasts take in the new values. The estimates and the
        figures that describe their fit (`sigma2`, `loglik`, `nobs`) stay as they are.

        Parameters
        ----------
        new : Series, array or float
            The values that directly follow the series.
        exog : Series, DataFrame or array, optional
            The regressors at those times, if the model has regressors.
        """
        return replace(self, _sample=self._sample.extended(following(self.data, new), exog))

    def ljung_box(self, lags: int) -> HypothesisTest:
        """Test the residuals for autocorrelation, on `lags` − p − q − P − Q degrees of freedom."""
        return portmanteau(self.resid.to_numpy(), lags, len(self._orders.labels))

    def summary(self) -> Summary:
        """Return the fitted equation, the estimates and the measures of fit as text."""
        return summarize(self, self._estimate, self._sample)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the series with its fitted values."""
        frame = pd.DataFrame({"Observed": self.data, "Fitted": self.fitted})
        return plot_series(frame, ylabel=self.data.name, title=str(self._orders), ax=ax)

    @property
    def _orders(self) -> Orders:
        return self._estimate.orders

    @property
    def _noise(self) -> np.ndarray:
        return self.data.to_numpy() - self._sample.regression(self._orders, self._estimate.beta)

    def __repr__(self) -> str:
        return self.summary()


def fit_arima(
    z: Data,
    order: Sequence[int],
    seasonal: Sequence[int] | None = None,
    constant: bool | None = None,
    exog: Data | None = None,
    method: str = "ml",
) -> ARIMAFit:
    r"""Fit a seasonal ARIMA model, with optional regressors, by exact maximum likelihood.

    .. math::

        \phi(B)\Phi(B^s)(W_t - \mu) = \theta(B)\Theta(B^s)\varepsilon_t, \qquad
        W_t = (1 - B)^d (1 - B^s)^D (Z_t - x_t^\top \beta)

    All four polynomials have minus signs, as in :math:`\theta(B) = 1 - \theta_1 B - \dots`, so
    the MA estimates are the negatives of those from R and statsmodels.

    Parameters
    ----------
    z : Series or array
        The series. NaN marks a missing value, which the likelihood skips.
    order : (int, int, int)
        (p, d, q).
    seasonal : (int, int, int, int), optional
        (P, D, Q, s). Leave out s to infer it from the dates.
    constant : bool, optional
        Whether to estimate :math:`\mu`, which after differencing is a drift. By default it is
        estimated only if nothing is differenced.
    exog : Series, DataFrame or array, optional
        Regressors :math:`x_t`. They are matched to `z` by date, and the dates that all share are
        used; without dates they are matched row by row.
    method : {"ml"}
        The estimator.

    Returns
    -------
    ARIMAFit

    Warns
    -----
    FitWarning
        If the search does not converge or a root lies on the unit circle.

    Examples
    --------
    >>> import numpy as np, tslib as ts
    >>> fit = ts.fit_arima(np.log(ts.load("airpassengers")), (0, 1, 1), (0, 1, 1, 12))
    >>> fit.params.round(4).to_dict()
    {'theta1': 0.4018, 'Theta1': 0.5569}
    """
    choice(method, "method", ("ml",))
    sample = Sample.read(z, exog)
    orders = Orders.parse(order, seasonal, sample.series.index)
    constant = not orders.lost if constant is None else flag(constant, "constant")
    sample = replace(sample, constant=constant)
    return ARIMAFit(sample, maximum_likelihood(orders, Design.build(sample, orders)))
