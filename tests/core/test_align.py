import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tslib as ts


def test_series_meet_by_date_whatever_their_calendar(air):
    want = ts.ccf(air[12:100].to_numpy(), air[12:100].to_numpy() ** 2, 3).values
    starts, ends = air.to_timestamp(), air.set_axis(air.index.to_timestamp(how="end").normalize())
    for x, y in [(air, air), (air, starts), (ends, air), (starts, ends)]:
        assert_allclose(ts.ccf(x[:100], y[12:] ** 2, 3).values, want)
    with pytest.raises(ts.InputError, match="share fewer than two"):
        ts.ccf(air[:50], air[60:], 3)
    with pytest.raises(ts.InputError, match="another frequency"):
        ts.ccf(air, air.groupby(air.index.asfreq("Q")).mean(), 3)


def dates(freq, **options):
    return pd.DatetimeIndex(pd.date_range("2000", periods=66, freq=freq, **options), freq=None)


PAIRS = {
    "row numbers": (pd.RangeIndex(66),) * 2,
    "decimal years": (1990 + np.arange(66) / 12,) * 2,
    "durations": (pd.to_timedelta(np.arange(66), unit="min"),) * 2,
    "month ends and starts": (dates("ME"), dates("MS")),
    "last trading days": (dates("BME"),) * 2,
    "quarter starts and ends": (dates("QS"), dates("QE")),
    "years and integers": (pd.period_range("1901", periods=66, freq="Y"), np.arange(1901, 1967)),
    "time zones": (dates("h", tz="UTC"), dates("h", tz="UTC").tz_convert("Asia/Seoul")),
}


@pytest.mark.parametrize("h", [1, 6])
@pytest.mark.parametrize("own, other", PAIRS.values(), ids=PAIRS)
def test_regressors_actuals_and_updates_are_matched_by_time(noise, own, other, h):
    z, x = pd.Series(noise[:66], own), pd.Series(noise[100:166], other)
    plain = ts.fit_arima(noise[:60], (1, 0, 0), exog=noise[100:160])
    want = noise[60 : 60 + h] - plain.forecast(h, exog=noise[160 : 160 + h]).mean
    fit = ts.fit_arima(z.iloc[:60], (1, 0, 0), exog=x)
    assert_allclose(fit.forecast(h, exog=x).errors(z), want)
    assert_allclose(fit.update(z.iloc[60 : 60 + h], exog=x).data, noise[: 60 + h])


def test_row_numbers_are_labels_wherever_they_overlap(noise):
    z = pd.Series(noise)
    assert ts.ccf(z[:100], z[10:110], 0).values[0] == pytest.approx(1)
    with pytest.raises(ts.InputError, match="must follow the series"):
        ts.fit_arima(z[:100], (1, 0, 0)).update(z[:120])


def test_daily_values_do_not_pass_for_monthly_ones(air):
    daily = pd.Series(1.0, pd.date_range("1961-01-01", periods=90))
    with pytest.raises(ts.InputError, match="another frequency"):
        ts.fit_baseline(air.to_timestamp()).forecast(2).errors(daily)
