"""The banded route against the definition: dense multivariate normal algebra."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import toeplitz
from scipy.stats import multivariate_normal

import tslib as ts

pytestmark = pytest.mark.filterwarnings("ignore::tslib.FitWarning")
MODELS = [
    ((0, 0, 0), None),
    ((3, 0, 0), None),
    ((1, 0, 3), None),
    ((3, 0, 1), None),
    ((1, 0, 0), (1, 0, 1, 4)),
]


@pytest.mark.parametrize("gaps", [[], [1, 2, 17, 18, 19, 38]], ids=["whole", "gaps"])
@pytest.mark.parametrize("order, seasonal", MODELS)
def test_likelihood_residuals_and_forecasts_are_exact(order, seasonal, gaps):
    z = ts.ARMA([0.6], [-0.5], mean=4).simulate(40, seed=11).to_numpy(copy=True)
    z[gaps] = np.nan
    fit = ts.fit_arima(z, order, seasonal)
    seen, mean = np.flatnonzero(~np.isnan(z)), fit.params["mean"]
    cov = toeplitz(fit.arma.autocovariance(49))
    past, cross = cov[np.ix_(seen, seen)], cov[40:, seen]
    assert fit.loglik == pytest.approx(multivariate_normal(cov=past).logpdf(z[seen] - mean))
    standard = np.linalg.solve(np.linalg.cholesky(past), z[seen] - mean)
    assert_allclose(fit.resid[seen], standard * np.sqrt(fit.sigma2), atol=1e-8)
    weights, forecast = np.linalg.solve(past, cross.T).T, fit.forecast(10)
    assert_allclose(forecast.mean, mean + weights @ (z[seen] - mean))
    assert_allclose(forecast.se**2, np.diag(cov[40:, 40:] - weights @ cross.T))


def test_a_walk_with_a_gap_has_one_longer_step():
    fit = ts.fit_arima([0, 1, np.nan, np.nan, 4, 2], (0, 1, 0))
    sigma2 = (1 + 3**2 / 3 + 2**2) / 3
    assert (fit.nobs, fit.sigma2) == (3, pytest.approx(sigma2))
    assert fit.loglik == pytest.approx(-1.5 * (np.log(2 * np.pi * sigma2) + 1) - np.log(3) / 2)


def test_many_gaps_in_a_long_series():
    z = ts.ARMA([0.7], [-0.4]).simulate(5000, seed=1).cumsum()
    z[np.random.default_rng(2).choice(np.arange(1, 4999), 500, replace=False)] = np.nan
    fit = ts.fit_arima(z, (1, 1, 1))
    assert_allclose(fit.params, [0.7, -0.4], atol=0.04)
    assert fit.resid.count() == fit.nobs == 4499
    assert (fit.resid**2).mean() == pytest.approx(fit.sigma2)


def test_white_noise_errors_give_least_squares(noise):
    x = np.column_stack([np.arange(300), np.sin(np.arange(300))])
    fit, design = ts.fit_arima(noise, (0, 0, 0), exog=x), np.column_stack([np.ones(300), x])
    assert list(fit.params.index) == ["mean", "x1", "x2"]
    assert_allclose(fit.params, np.linalg.lstsq(design, noise, rcond=None)[0])
    assert_allclose(fit.cov, fit.sigma2 * np.linalg.inv(design.T @ design))


def test_intervals_cover_near_their_level():
    paths = ts.ARMA([0.6], mean=0.2).simulate(205, seed=3, paths=600).cumsum().to_numpy().T
    forecasts = [ts.fit_arima(z[:200], (1, 1, 0), constant=True).forecast(5) for z in paths]
    scores = [f.accuracy(z[200:])["coverage"] for f, z in zip(forecasts, paths, strict=True)]
    assert np.mean(scores) == pytest.approx(0.95, abs=0.02)
