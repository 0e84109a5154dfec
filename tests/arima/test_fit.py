import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tslib as ts

AIRLINE = (0, 1, 1), (0, 1, 1, 12)


@pytest.fixture
def belts():
    data = ts.load("seatbelts")
    return np.log(data["drivers"]), data["petrol_price"]


def test_mean_and_intercept_are_told_apart():
    fit = ts.fit_arima(ts.ARMA([0.5], mean=10).simulate(5000, seed=1), (1, 0, 0))
    assert (fit.params["mean"], fit.intercept) == pytest.approx((10, 5), abs=0.2)
    assert f"intercept {fit.intercept:.4g}" in fit.summary()


def test_summary_says_whether_there_is_a_drift(noise):
    z = np.cumsum(0.5 + noise)
    assert "no drift" in ts.fit_arima(z, (1, 1, 0)).summary()
    fit = ts.fit_arima(z, (1, 1, 0), constant=True)
    assert "with drift" in fit.summary()
    assert fit.forecast(60).mean.diff().iloc[-1] == pytest.approx(fit.params["mean"])


def test_start_up_residuals_are_missing_and_fitted_values_are_levels(air):
    fit = ts.fit_arima(air, *AIRLINE)
    assert fit.resid[:13].isna().all() and fit.resid[13:].notna().all()
    assert_allclose((fit.fitted + fit.resid)[13:], air[13:])
    assert fit.ljung_box(24).pvalue == pytest.approx(ts.ljung_box(fit.resid, 24, 2).pvalue)


def test_a_mean_costs_no_degree_of_freedom():
    assert ts.fit_arima(ts.load("lakehuron"), (1, 0, 1)).ljung_box(12).df == 10


@pytest.mark.parametrize("scale, shift", [(1e-6, 0), (1e9, 0), (1, 1e6)])
@pytest.mark.parametrize("order", [(1, 0, 1), (1, 1, 1)])
def test_units_do_not_matter(scale, shift, order):
    z = ts.load("nile") / 100
    fit, other = ts.fit_arima(z, order), ts.fit_arima(scale * z + shift, order)
    assert_allclose(other.params[:2], fit.params[:2], atol=1e-5)
    assert_allclose(other.se[:2], fit.se[:2], rtol=1e-3)
    assert other.loglik == pytest.approx(fit.loglik - fit.nobs * np.log(scale))
    assert_allclose((other.forecast(4).upper - shift) / scale, fit.forecast(4).upper, rtol=1e-5)


def test_period_is_inferred(air):
    assert ts.fit_arima(air, (0, 1, 1), (0, 1, 1)).seasonal == (0, 1, 1, 12)


def test_update_follows_the_psi_weights(air):
    fit = ts.fit_arima(air[:-1], (2, 1, 0))
    before, later = fit.forecast(3).mean.to_numpy(), fit.update(air[-1:])
    psi = fit.arma.psi(2).cumsum().to_numpy()
    assert_allclose(later.forecast(2).mean, before[1:] + psi[1:] * (air.iloc[-1] - before[0]))
    assert later.params.equals(fit.params) and later.data.equals(air) and len(fit.data) == 143
    assert fit.update(air.iloc[-1]).data.equals(air)
    with pytest.raises(ts.InputError, match="from 1960-12"):
        fit.update(air[-2:])


def test_update_accepts_a_holiday():
    z = ts.load("krw_daily")["usd"]["2019-01":"2020-01"]
    assert ts.fit_arima(z[:"2019-12-24"], (0, 1, 0)).update(z["2019-12-25":]).data.equals(z)


def test_regressors_are_matched_by_date(belts):
    z, x = belts
    want = ts.fit_arima(z[12:180], (1, 0, 0), exog=x[12:180].to_numpy())
    fit = ts.fit_arima(z[:180], (1, 0, 0), exog=x[12:].to_timestamp()[::-1])
    assert_allclose(fit.params, want.params)
    assert_allclose(fit.forecast(5, exog=x).mean, want.forecast(5, exog=list(x[180:185])).mean)


def test_future_regressors_must_be_complete(belts):
    z, x = belts
    fit = ts.fit_arima(z[:190], (1, 0, 0), exog=x)
    with pytest.raises(ts.InputError, match="petrol_price.*1984-11 to 1984-12"):
        fit.forecast(2)
    with pytest.raises(ts.InputError, match="no value at 1985-01"):
        fit.forecast(3, exog=x)


@pytest.mark.parametrize(
    "exog, order, message",
    [
        (lambda x: (0 * x + 3).rename("level"), (0, 1, 1), "'level' is zero, or differencing"),
        (lambda x: pd.DataFrame({"a": x, "b": 2 * x + 1}), (1, 0, 0), r"'b'.*\['mean', 'a'\]"),
        (lambda x: x.mask(x.index == "1970-03"), (1, 0, 0), "no value at 1970-03"),
        (lambda x: x.rename("phi1"), (1, 0, 0), "name of another coefficient"),
        (lambda x: x.to_numpy()[1:], (1, 0, 0), "191 rows and no dates"),
    ],
)
def test_unusable_regressors_are_named(belts, exog, order, message):
    with pytest.raises(ts.InputError, match=message):
        ts.fit_arima(belts[0], order, exog=exog(belts[1]))


@pytest.mark.parametrize(
    "z, arguments, message",
    [
        ([7] * 20, [(1, 0, 0)], "constant"),
        (np.arange(1, 199, 2), [(1, 1, 0), None, True], "exact pattern"),
        (np.arange(30.0) ** 0.5, [(-1, 0, 0)], "order p must be .* 0 to 50"),
        (np.arange(30.0) ** 0.5, [(0, 0, 10**9)], "order q"),
        (np.arange(30.0) ** 0.5, [(1, 0)], r"\(p, d, q\)"),
        (np.arange(30.0) ** 0.5, [(1, 0, 0), (0, 1, 1)], "no seasonal period"),
        (np.arange(30.0) ** 0.5, [(1, 0, 0), None, "c"], "True or False"),
        (np.arange(20.0) ** 0.5, AIRLINE, "at least 27"),
        ([1, np.nan, 3, 5, 2, np.nan, 7, 1, 4, np.nan, 2], [(0, 0, 0), (0, 1, 0, 4)], "season"),
    ],
)
def test_bad_input_is_explained(z, arguments, message):
    with pytest.raises(ts.InputError, match=message):
        ts.fit_arima(z, *arguments)


def test_overdifferencing_warns_at_the_users_line(noise):
    with pytest.warns(ts.FitWarning, match="one difference fewer") as caught:
        fit = ts.fit_arima(noise, (0, 1, 1))
    assert caught[0].filename == __file__
    assert fit.converged and fit.params["theta1"] == pytest.approx(1, abs=1e-3)


def test_a_lone_spike_gives_a_finite_fit():
    fit = ts.fit_arima([0] * 70 + [20] + [0] * 69, (1, 0, 0))
    assert np.isfinite([*fit.params, *fit.se, *fit.forecast(3).upper]).all()


def test_fit_is_frozen_picklable_and_independent_of_its_input(air):
    fit = ts.fit_arima(air, *AIRLINE)
    want = fit.forecast(3).to_frame()
    air.iloc[-1] = 0
    assert pickle.loads(pickle.dumps(fit)).forecast(3).to_frame().equals(want)
    with pytest.raises(AttributeError):
        fit.sigma2 = 1
