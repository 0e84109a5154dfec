"""The six pictures of a fit's residuals."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from tslib.core.results import quantile
from tslib.plots import style
from tslib.plots.results import draw_spikes
from tslib.plots.series import plot_series


def draw_panel(
    resid: pd.Series, correlograms: tuple[pd.Series, pd.Series], pvalues: pd.Series, ax: Any
) -> np.ndarray:
    """Draw the time plot, histogram, ACF, PACF, Q–Q plot and Ljung–Box p-values."""
    grid = style.grid(ax, 3, 2, (6.6, 6.4))
    over_time, histogram, first, second, qq, tests = grid.flat
    values = np.sort(resid.dropna().to_numpy())
    n, standard = len(values), (values - values.mean()) / values.std()

    plot_series(resid, ylabel="Residual", ax=over_time).axhline(0, color=style.GREY, lw=0.8)
    histogram.hist(standard, min(int(2 * n**0.4), 40), density=True, color=style.SKY)
    x = np.linspace(-3.5, 3.5, 100)
    histogram.plot(x, np.exp(-(x**2) / 2) / np.sqrt(2 * np.pi), color=style.ORANGE)
    style.label(histogram, "Standardised residual", "Density")

    for axes, correlations in zip((first, second), correlograms, strict=True):
        band = pd.Series(quantile(0.95) / np.sqrt(n), correlations.index)
        draw_spikes(correlations, band, "Lag", None, axes)

    normal = ndtri((np.arange(n) + 0.5) / n)
    qq.plot(normal, normal, color=style.ORANGE)
    qq.plot(normal, standard, ".", color=style.BLUE)
    style.label(qq, "Normal quantile", "Residual quantile")

    tests.plot(pvalues.index, pvalues.to_numpy(), "o", color=style.BLUE)
    tests.axhline(0.05, color=style.ORANGE, ls="--")
    tests.set_ylim(-0.05, 1.05)
    style.whole_ticks(tests)
    style.label(tests, "Lags tested", "Ljung–Box p-value")
    return grid
