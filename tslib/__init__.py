"""The methods of the course 시계열분석 · Time Series Analysis.

The names below are the public interface; the modules that define them may be rearranged.
"""

from tslib.arima.fit import ARIMAFit, fit_arima
from tslib.arma import ARMA
from tslib.baseline import BaselineFit, fit_baseline
from tslib.core.errors import FitWarning, InputError
from tslib.core.results import HypothesisTest
from tslib.correlation import Correlogram, acf, autocovariance, ccf, pacf
from tslib.diagnostics import jarque_bera, ljung_box
from tslib.forecast import Forecast
from tslib.io.datasets import catalog, load
from tslib.mean import MeanEstimate, sample_mean
from tslib.plots.series import plot_lag, plot_seasonal, plot_series
from tslib.plots.style import use_style
from tslib.processes import brownian_motion, random_walk, white_noise

__version__ = "0.1.0"

__all__ = [
    "ARMA",
    "ARIMAFit",
    "BaselineFit",
    "Correlogram",
    "FitWarning",
    "Forecast",
    "HypothesisTest",
    "InputError",
    "MeanEstimate",
    "acf",
    "autocovariance",
    "brownian_motion",
    "catalog",
    "ccf",
    "fit_arima",
    "fit_baseline",
    "jarque_bera",
    "ljung_box",
    "load",
    "pacf",
    "plot_lag",
    "plot_seasonal",
    "plot_series",
    "random_walk",
    "sample_mean",
    "use_style",
    "white_noise",
]
