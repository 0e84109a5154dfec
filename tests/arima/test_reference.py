import numpy as np
import pandas as pd
import pytest

import tslib as ts
from tests.cases import cases, check, series, table

GROUPS = {"phi": "phi", "theta": "theta", "seasonal_phi": "Phi", "seasonal_theta": "Theta"}


def grouped(values, regressors):
    groups = {key: values.filter(regex=rf"^{name}\d") for key, name in GROUPS.items()}
    return {**groups, "mean": values.get("mean"), "beta": values[regressors]}


@cases("arima", method="ML")
def test_maximum_likelihood_agrees_with_r(case):
    spec, h = case["spec"], case["spec"]["horizon"]
    exog = table(case)[spec["xreg"]] if spec["xreg"] else None
    seasonal = (*spec["seasonal_order"], spec["period"])
    fit = ts.fit_arima(series(case), spec["order"], seasonal, spec["mean"], exog)
    forecast = fit.forecast(h, exog=None if exog is None else np.tile(exog.iloc[-1], (h, 1)))
    assert fit.converged
    check(
        case,
        **grouped(fit.params, spec["xreg"]),
        se=grouped(fit.se, spec["xreg"]),
        sigma2=fit.sigma2,
        loglik=fit.loglik,
        nobs=fit.nobs,
        forecast=forecast.mean,
        forecast_se=forecast.se,
    )


@cases("arima", method="CSS")
@pytest.mark.parametrize("method", ["css", "conditional_ml"])
def test_conditional_estimates_agree_with_r(case, method):
    spec = case["spec"]
    seasonal = (*spec["seasonal_order"], spec["period"])
    fit = ts.fit_arima(series(case), spec["order"], seasonal, spec["mean"], method=method)
    check(case, **grouped(fit.params, []), sigma2=fit.sigma2)


@cases("arima", kind="yule_walker")
def test_moments_agree_with_r(case):
    fit = ts.fit_arima(series(case), (case["spec"]["p"], 0, 0), method="moments")
    check(case, **grouped(fit.params, []), sigma2=fit.sigma2)


@cases("arima_gaps")
def test_gaps_under_differencing_agree_with_r(case):
    spec, z = case["spec"], series(case)
    z.iloc[np.subtract(spec["gaps"], 1)] = np.nan
    fit = ts.fit_arima(z, spec["order"], spec["seasonal"])
    forecast = fit.forecast(spec["horizon"])
    check(
        case,
        params=fit.params,
        sigma2=fit.sigma2,
        nobs=fit.nobs,
        last_resid=fit.resid.tail(116),
        forecast=forecast.mean,
        forecast_se=forecast.se,
    )


def test_airline_model(air):
    fit = ts.fit_arima(air, (0, 1, 1), (0, 1, 1, 12))
    assert fit.params.round(4).to_dict() == {"theta1": 0.4018, "Theta1": 0.5569}
    assert round(fit.loglik, 4) == 244.6965
    assert (fit.aic, fit.bic) == pytest.approx((-483.393, -474.767), abs=1e-3)
    assert fit.forecast(1).back_transform().mean.round(1).to_dict() == {pd.Period("1961-01"): 450.4}
