"""Forecasts with their intervals, and how they compare with what happened."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import ndtri, stdtrit

from tslib.core.align import values_at
from tslib.core.checks import choice, count, probability
from tslib.core.display import of, table
from tslib.core.errors import InputError
from tslib.core.series import Data
from tslib.core.timeindex import future, span, when
from tslib.plots.results import draw_forecast

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Forecast:
    r"""Forecasts :math:`\hat Z_n(1), \dots, \hat Z_n(h)`, indexed by the times they are for.

    Attributes
    ----------
    mean : Series
        The point forecasts.
    se : Series
        Standard deviations of the forecast errors.
    lower, upper : Series
        The ends of the prediction intervals.
    level : float
        The probability with which each interval should cover its value.
    history : Series
        The series that was forecast.
    """

    mean: pd.Series
    se: pd.Series
    lower: pd.Series
    upper: pd.Series
    level: float
    history: pd.Series

    def to_frame(self) -> pd.DataFrame:
        """Return the columns `mean`, `se`, `lower` and `upper` as one table."""
        return pd.DataFrame({key: getattr(self, key) for key in ("mean", "se", "lower", "upper")})

    def errors(self, actual: Data) -> pd.Series:
        r"""Return the forecast errors :math:`e_n(l) = Z_{n+l} - \hat Z_n(l)`.

        Parameters
        ----------
        actual : Series or array
            What happened. A Series is matched by time; times that it lacks are left out.
        """
        return (self._actual(actual) - self.mean).dropna().rename("error")

    def accuracy(self, actual: Data) -> pd.Series:
        """Summarise the forecast errors against `actual`, as :meth:`errors` matches them.

        Returns
        -------
        Series
            The mean error `me`, the mean absolute error `mae`, the root mean squared error
            `rmse`, and `coverage`, the share of values inside their intervals.
        """
        values, e = self._actual(actual), self.errors(actual)
        inside = values.between(self.lower, self.upper)[e.index]
        scores = e.mean(), e.abs().mean(), np.sqrt((e**2).mean()), inside.mean()
        return pd.Series(scores, ["me", "mae", "rmse", "coverage"], name=self.history.name)

    def back_transform(self, *, point: str = "median") -> Forecast:
        r"""Turn a forecast of :math:`\ln Z` into a forecast of :math:`Z`.

        If :math:`\ln Z \sim N(m, s^2)`, then :math:`Z` has median :math:`e^m` and mean
        :math:`e^{m + s^2/2}`. The ends of the interval are exponentiated.

        Parameters
        ----------
        point : {"median", "mean"}
            Which of the two becomes the point forecast, `mean`.
        """
        choice(point, "point", ("median", "mean"))
        if max(self.history.max(), (self.upper + self.se**2).max()) > 300:
            raise InputError(
                "These values are too large to be logarithms. back_transform undoes a log, so "
                "fit the model to np.log(z); if you did, shorten the horizon."
            )
        mean = np.exp(self.mean + self.se**2 / 2)
        return replace(
            self,
            mean=mean if point == "mean" else np.exp(self.mean),
            se=mean * np.sqrt(np.expm1(self.se**2)),
            lower=np.exp(self.lower),
            upper=np.exp(self.upper),
            history=np.exp(self.history),
        )

    def plot(
        self, ax: Axes | None = None, *, actual: Data | None = None, last: int | None = None
    ) -> Axes:
        """Draw the series, the forecasts and their intervals.

        Parameters
        ----------
        ax : Axes, optional
            Where to draw.
        actual : Series or array, optional
            What happened, drawn as dots.
        last : int, optional
            How many past values to show; all of them by default.
        """
        shown = self.history if last is None else self.history.tail(count(last, "last"))
        dots = None if actual is None else self._actual(actual)
        return draw_forecast(shown, self.to_frame(), self.level, dots, ax)

    def _actual(self, actual: Data) -> pd.Series:
        values = values_at(actual, self.mean.index, self.history.index, "actual")
        if values.isna().all():
            raise InputError(f"actual has no value at the forecast times, {span(values.index)}.")
        return values

    def __repr__(self) -> str:
        origin = when(self.history.index[-1])
        title = f"Forecast{of(self.history.name)} from {origin}, {100 * self.level:g}% intervals"
        return table(title, self.to_frame())


def symmetric_forecast(
    history: pd.Series, mean: np.ndarray, se: np.ndarray, level: float, df: int | None = None
) -> Forecast:
    """Build mean ± quantile × se, with a normal quantile, or Student's t if `df` is given."""
    tail = (1 + probability(level, "level")) / 2
    width = se * (ndtri(tail) if df is None else stdtrit(df, tail))
    times = future(history.index, len(mean))
    columns = {"mean": mean, "se": se, "lower": mean - width, "upper": mean + width}
    series = {key: pd.Series(values, times, name=history.name) for key, values in columns.items()}
    return Forecast(**series, level=level, history=history)
