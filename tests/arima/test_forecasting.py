import numpy as np
import pytest
from numpy.testing import assert_allclose

import tslib as ts


@pytest.mark.filterwarnings("ignore::tslib.FitWarning")
@pytest.mark.parametrize(
    "order, seasonal, constant, first",
    [
        ((0, 0, 2), None, False, 3),
        ((0, 0, 2), None, True, 3),
        ((2, 0, 1), None, True, 1),
        ((1, 1, 3), None, True, 2),
        ((0, 2, 2), None, False, 1),
        ((0, 1, 1), (0, 1, 1, 12), False, 1),
        ((2, 0, 0), (1, 1, 2, 12), True, 1),
    ],
)
def test_eventual_function_gives_the_forecasts(air, order, seasonal, constant, first):
    fit = ts.fit_arima(air, order, seasonal, constant)
    function = fit.eventual_forecast()
    assert function.first == first
    assert_allclose(
        function.components(80).sum(axis=1), fit.forecast(80).mean[first - 1 :], atol=1e-7
    )


def test_eventual_function_of_an_ar1_with_drift(air):
    fit = ts.fit_arima(air, (1, 1, 0), constant=True)
    phi, drift = fit.params
    transient = -(air.diff().iloc[-1] - drift) * phi / (1 - phi)
    want = {"1": air.iloc[-1] - transient, "l": drift, f"{phi:.4g}^l": transient}
    assert fit.eventual_forecast().terms["coefficient"].to_dict() == pytest.approx(want)


def test_errors_of_a_random_walk_are_correlated_by_their_overlap(air):
    fit, h = ts.fit_arima(air, (0, 1, 0)), np.arange(1, 6)
    assert_allclose(
        fit.error_correlation(5), np.sqrt(np.minimum.outer(h, h) / np.maximum.outer(h, h))
    )


def test_pi_weights_of_the_ima_model_are_exponential():
    fit = ts.fit_arima(ts.load("nile"), (0, 1, 1))
    theta = fit.params["theta1"]
    assert_allclose(fit.pi(6), (1 - theta) * theta ** np.arange(6))


def test_seasonal_intervals_cover_near_their_level():
    ma = np.convolve([1, -0.4], [1, 0, 0, 0, -0.6])
    w = ts.ARMA(theta=-ma[1:]).simulate(248, seed=5, paths=500)
    paths = np.exp(0.01 * w.groupby(w.index % 4).cumsum().cumsum()).to_numpy().T
    fits = [ts.fit_arima(np.log(z[:240]), (0, 1, 1), (0, 1, 1, 4)) for z in paths]
    scores = [
        f.forecast(8).back_transform().accuracy(z[240:]) for f, z in zip(fits, paths, strict=True)
    ]
    assert np.mean([score["coverage"] for score in scores]) == pytest.approx(0.95, abs=0.02)
