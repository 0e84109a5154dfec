import numpy as np
import pandas as pd
import pytest

import tslib as ts
from tslib.core.timeindex import future, spacing


def dates(freq, start="2019-01-01", **options):
    """Dates that do not declare their frequency."""
    return pd.DatetimeIndex(pd.date_range(start, periods=40, freq=freq, **options), freq=None)


EVEN = {
    "months": (pd.period_range("2019-01", periods=40, freq="M"), 12),
    "quarters": (pd.period_range("2019Q2", periods=40, freq="Q"), 4),
    "years": (pd.period_range("1950", periods=40, freq="Y"), None),
    "day periods": (pd.period_range("2019-01-01", periods=40, freq="D"), 7),
    "month starts": (dates("MS"), 12),
    "month ends": (dates("ME"), 12),
    "mid-months": (dates("MS") + pd.Timedelta(days=14), 12),
    "quarter ends": (dates("QE"), 4),
    "year starts": (dates("YS"), None),
    "weeks": (dates("W"), 52),
    "four weeks": (dates("4W"), 13),
    "days over a clock change": (dates("D", "2019-03-01", tz="Europe/Paris"), 7),
    "hours over a clock change": (dates("h", "2019-03-30", tz="Europe/Paris"), 24),
    "integer years": (pd.Index(np.arange(1950, 1990)), None),
}


@pytest.mark.parametrize("index, period", EVEN.values(), ids=EVEN)
def test_index_is_continued_and_its_gap_is_named(index, period):
    assert spacing(index).period == period
    assert list(future(index[:27], 13)) == list(index[27:])
    absent = str(index[20])[:10]
    with pytest.raises(ts.InputError, match=f"so {absent}.* is absent"):
        spacing(index.delete(20))


def test_trading_days_skip_weekends_and_allow_holidays():
    days = dates("B")
    assert spacing(days).period == 5
    holidays = days.delete([5, 6, 7, 8, 9, 20])
    assert spacing(holidays).period is None
    assert list(future(holidays[:-6], 6)) == list(days[-6:])
    assert list(future(holidays[:-6].to_period("D"), 6)) == list(days[-6:].to_period("D"))
    with pytest.raises(ts.InputError, match="jumps from 2019-01-07"):
        spacing(days.delete(range(5, 30)))


def test_last_trading_days_of_months_are_monthly():
    index = dates("BME")
    assert spacing(index).period == 12
    assert list(future(index[:30], 10).to_period("M")) == list(index[30:].to_period("M"))


def test_decimal_years_and_labels():
    assert future(pd.Index(np.round(1990 + np.arange(24) / 12, 3)), 1)[0] == pytest.approx(1992)
    assert list(future(pd.Index(list("abc")), 2)) == [3, 4]
