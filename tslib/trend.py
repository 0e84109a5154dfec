"""Regression on time: a polynomial trend, with a season of dummies or harmonics."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.polynomial import Polynomial

from tslib.core.checks import MAX_DEGREE, choice, count, number
from tslib.core.display import Summary, digits, estimates, of, signed_sum, table
from tslib.core.errors import InputError
from tslib.core.leastsquares import LeastSquares, least_squares
from tslib.core.results import HypothesisTest, quantile
from tslib.core.series import Data, as_series
from tslib.core.timeindex import calendar_season, seasonal_period, span
from tslib.durbinwatson import durbin_watson_test
from tslib.forecast import Forecast, symmetric_forecast
from tslib.plots.series import plot_fitted

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MAX_POLYNOMIAL = 10


@dataclass(frozen=True)
class _Terms:
    """The regressors as functions of t. Powers are of t centred, which is far less collinear."""

    n: int
    degree: int
    dummies: int = 0  # the period, if the season is by dummies
    first_season: int = 0
    waves: tuple[tuple[float, int], ...] = ()  # (period, harmonic)

    def at(self, t: np.ndarray) -> dict[str, np.ndarray]:
        names = ["const", "t", *(f"t^{j}" for j in range(2, self.degree + 1))]
        columns = {names[j]: self._centred(t) ** j for j in range(self.degree + 1)}
        for season in range(1, self.dummies):
            columns[f"season{season + 1}"] = (t - 1 + self.first_season) % self.dummies == season
        several = len({period for period, _ in self.waves}) > 1
        for period, j in self.waves:
            suffix, angle = f"{j}_{period:g}" if several else j, 2 * np.pi * j * t / period
            if 2 * j != period:  # that sine is zero at every whole t
                columns[f"sin{suffix}"] = np.sin(angle)
            columns[f"cos{suffix}"] = np.cos(angle)
        return columns

    def matrix(self, t: np.ndarray) -> np.ndarray:
        return np.column_stack([*self.at(t).values()])

    def to_plain_powers(self, size: int) -> np.ndarray:
        """Return the matrix that turns coefficients of centred powers into those of 1, t, t², …."""
        result = np.eye(size)
        for j in range(self.degree + 1):
            result[: j + 1, j] = (self._centred(Polynomial([0, 1])) ** j).coef
        return result

    def _centred(self, t: Any) -> Any:
        return (2 * t - self.n - 1) / self.n


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class TrendFit:
    """A fitted trend; see :func:`fit_trend`.

    Attributes
    ----------
    params, se : Series
        The coefficients and their standard errors, which assume uncorrelated errors.
    data, fitted, resid : Series
        The series, the trend with its season, and their difference.
    sigma2 : float
        The unbiased estimate of the error variance.
    r2 : float
        The share of the variance that the fit explains.
    loglik, aic, bic : float
        The Gaussian log-likelihood, and criteria that count the variance as a parameter.
    nobs : int
        The length of the series.
    """

    params: pd.Series
    se: pd.Series
    data: pd.Series
    fitted: pd.Series
    resid: pd.Series
    sigma2: float
    r2: float
    loglik: float
    aic: float
    bic: float
    nobs: int
    _terms: _Terms
    _regression: LeastSquares

    def forecast(self, h: int, level: float = 0.95) -> Forecast:
        r"""Extend the trend `h` steps, with Student t prediction intervals.

        The error variance, :math:`\sigma^2 (1 + x^\top (X^\top X)^{-1} x)`, includes the
        uncertainty of the coefficients.
        """
        mean, leverage = self._curve(self.nobs + np.arange(1, count(h, "h") + 1))
        se = np.sqrt(self.sigma2 * (1 + leverage))
        return symmetric_forecast(self.data, mean, se, level, self._regression.df)

    def confidence_band(self, level: float = 0.95) -> pd.DataFrame:
        """Return the fitted curve, `mean`, with a confidence interval for it at each time."""
        mean, leverage = self._curve(np.arange(1, self.nobs + 1))
        width = quantile(level, self._regression.df) * np.sqrt(self.sigma2 * leverage)
        columns = {"mean": mean, "lower": mean - width, "upper": mean + width}
        return pd.DataFrame(columns, self.data.index)

    def durbin_watson(self, lag: int = 1, alternative: str = "positive") -> HypothesisTest:
        """Run :func:`durbin_watson` on the residuals, exactly for this fit's regressors."""
        return durbin_watson_test(self._regression, lag, alternative)

    def summary(self) -> Summary:
        """Return the fitted equation, the estimates and the measures of fit as text."""
        powers = self.params.iloc[: self._terms.degree + 1]
        terms = [(value, "" if name == "const" else name) for name, value in powers.items()]
        season = [(float(len(self.params) > len(powers)), "season_t"), (1, "e_t")]
        return table(
            f"Trend{of(self.data.name)}, {span(self.data.index)}, t = 1 to {self.nobs}\n"
            f"Z_t = {signed_sum(terms + season)}",
            estimates(self.params, self.se),
            f"sigma2 {digits(self.sigma2)}, R2 {self.r2:.4f}, nobs {self.nobs}",
            decimals={"t": 2},
            max_rows=None,
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the series with its fitted values."""
        return plot_fitted(self.data, self.fitted, None, ax)

    def _curve(self, t: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        x = self._terms.matrix(t)
        return x @ self._regression.coefs, ((x @ self._regression.to_coefs) ** 2).sum(axis=1)

    def __repr__(self) -> str:
        return self.summary()


def fit_trend(
    z: Data,
    degree: int = 1,
    season: str | None = None,
    harmonics: int = 1,
    *,
    period: float | Sequence[float] | None = None,
) -> TrendFit:
    r"""Regress a series on a polynomial in :math:`t = 1, \dots, n` and a fixed seasonal pattern.

    .. math:: Z_t = \beta_0 + \beta_1 t + \dots + \beta_k t^k + S_t + \varepsilon_t

    Parameters
    ----------
    z : Series or array
        The series.
    degree : int
        :math:`k`; 0 is the constant mean model.
    season : {None, "dummies", "harmonics"}
        :math:`S_t`. Dummies measure seasons 2 to s from season 1, which is January or the first
        quarter if there are dates. Harmonics are :math:`\sin` and :math:`\cos(2\pi j t/s)`.
    harmonics : int
        How many harmonics :math:`j = 1, 2, \dots` each period has.
    period : float or sequence of float, optional
        :math:`s`; inferred from the dates by default. Harmonics take several periods, which need
        not be whole numbers.

    Returns
    -------
    TrendFit
    """
    data = as_series(z)
    n, terms = len(data), _terms(data.index, degree, season, harmonics, period)
    labels = list(terms.at(np.arange(1)))
    data = as_series(data, min_length=len(labels) + 1)
    try:
        regression = least_squares(terms.matrix(np.arange(1, n + 1)), data.to_numpy())
    except np.linalg.LinAlgError:
        raise InputError(
            "Some of these terms repeat others, as when two periods share a harmonic. "
            "Use fewer harmonics or periods."
        ) from None
    plain, k = terms.to_plain_powers(len(labels)), len(labels) + 1
    variances = regression.s2 * ((plain @ regression.to_coefs) ** 2).sum(axis=1)
    loglik = -n / 2 * (np.log(2 * np.pi * regression.sse / n) + 1) if regression.sse else np.inf
    return TrendFit(
        params=pd.Series(plain @ regression.coefs, labels, name="estimate"),
        se=pd.Series(np.sqrt(variances), labels, name="se"),
        data=data,
        fitted=data - regression.resid,
        resid=pd.Series(regression.resid, data.index, name=data.name),
        sigma2=regression.s2,
        r2=float(1 - regression.sse / (n * data.var(ddof=0))),
        loglik=float(loglik),
        aic=float(-2 * loglik + 2 * k),
        bic=float(-2 * loglik + k * np.log(n)),
        nobs=n,
        _terms=terms,
        _regression=regression,
    )


def _terms(index: pd.Index, degree: int, season: str | None, harmonics: int, period: Any) -> _Terms:
    n, degree = len(index), count(degree, "degree", 0, _MAX_POLYNOMIAL)
    if season is None:
        if period is not None or harmonics != 1:
            raise InputError("period and harmonics need season='dummies' or season='harmonics'.")
        return _Terms(n, degree)
    if choice(season, "season", ("dummies", "harmonics")) == "dummies":
        s = seasonal_period(index, period)
        return _Terms(n, degree, s, calendar_season(index, s) or 0)
    given = [seasonal_period(index, None)] if period is None else np.ravel(period).tolist()
    if not given or min(number(s, "Each period") for s in given) < 2:
        raise InputError(f"Each period must be at least 2, not {period!r}.")
    highest = min(int(min(given) // 2), MAX_DEGREE)
    harmonics = count(harmonics, "harmonics", 1, highest, "half the shortest period")
    return _Terms(n, degree, waves=tuple((s, j + 1) for s in given for j in range(harmonics)))
