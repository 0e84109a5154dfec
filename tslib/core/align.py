"""Match series with one another: by time where they have times, row by row where they do not."""

from typing import Any

import numpy as np
import pandas as pd

from tslib.core.errors import InputError
from tslib.core.series import Data, as_floats, as_series, in_time_order
from tslib.core.timeindex import future, is_dated, spacing, span, when


def overlap(named: dict[str, Data]) -> list[pd.Series]:
    """Check several series and cut them to the times that they share. NaN inside is kept."""
    raw = {name: as_floats(data, name) for name, data in named.items()}
    guide = next((s for s in raw.values() if not _numbered_from_zero(s)), [*raw.values()][0]).index
    checked: list[pd.Series] = []
    for name, series in raw.items():
        if not _has_times(named[name], guide):
            if len(series) != len(guide):
                raise InputError(
                    f"{name} has {len(series)} rows and no dates, while the other series has "
                    f"{len(guide)}. Give both dates, or make the lengths equal."
                )
            series = series.set_axis(guide)
        series = as_series(series, name, allow_missing=True, allow_constant=True)
        checked.append(_on_calendar(series, checked[0].index, name) if checked else series)
    shared = checked[0].index
    for series in checked[1:]:
        shared = shared[shared.isin(series.index)]
    if len(shared) < 2:
        spans = "; ".join(f"{n} covers {span(s.index)}" for n, s in zip(raw, checked, strict=True))
        raise InputError(f"The series share fewer than two times: {spans}.")
    return [series.reindex(shared) for series in checked]


def values_at(data: Data, times: pd.Index, name: str) -> pd.Series:
    """Return the data at the given times, with NaN where it has none."""
    series = as_floats(data, name)
    if _has_times(data, times):
        return _on_calendar(in_time_order(series, name), times, name).reindex(times)
    if len(series) > len(times):
        raise InputError(
            f"{name} has {len(series)} rows and no dates, but there are only {len(times)} times "
            f"({span(times)}). Give it dates, or pass just the rows for those times."
        )
    return series.set_axis(times[: len(series)]).reindex(times)


def following(past: pd.Series, new: Data | float) -> pd.Series:
    """Return new observations, labelled with the times that come directly after `past`."""
    values = as_floats([new] if np.isscalar(new) else new, "new")
    if not len(values):
        raise InputError("new is empty. Pass the observations that follow the series.")
    times = future(past.index, len(values))
    if not _has_times(new, times) or spacing(past.index).kind == "labels":
        return values.set_axis(times)
    values = in_time_order(values, "new")
    trading = spacing(past.index).kind == "trading" and type(values.index) is type(past.index)
    if trading and values.index[0] > past.index[-1]:
        spacing(past.index.append(values.index))  # holidays cannot be foreseen: refuse gaps only
        return values
    matched = _on_calendar(values, times, "new")
    if not times.isin(matched.index).all():
        raise InputError(
            f"new must follow the series without a break, from {when(times[0])}, but it covers "
            f"{span(values.index)}. Use NaN for a value that is unknown."
        )
    return matched.reindex(times)


def _numbered_from_zero(data: Any) -> bool:
    return bool(data.index.equals(pd.RangeIndex(len(data))))


def _has_times(data: Data, other: pd.Index) -> bool:
    """Rows numbered from 0 count as times only if they contain all of the other's numbers."""
    if not isinstance(data, pd.Series | pd.DataFrame):
        return False
    if not _numbered_from_zero(data):
        return True
    return other.dtype.kind == "i" and bool(other.isin(data.index).all())


def _on_calendar(series: pd.Series, like: pd.Index, name: str) -> pd.Series:
    """Write the series' dates as `like` does, so that 2020-01, 2020-01-01 and 2020-01-31 meet."""
    own = series.index
    if not (is_dated(own) and is_dated(like)):
        return series
    units = [index.freq for index in (like, own) if isinstance(index, pd.PeriodIndex)]
    ours, theirs = (_as_periods(index, units[0] if units else "M") for index in (own, like))
    if ours.is_unique and theirs.is_unique and ours.freq == theirs.freq:
        if units or min(len(own), len(like)) > 1:
            at = theirs.get_indexer(ours)
            return series[at >= 0].set_axis(like[at[at >= 0]]) if (at >= 0).any() else series
    elif units:
        raise InputError(
            f"{name} ({span(own)}) has another frequency than the series it goes with "
            f"({span(like)}). Resample one of them."
        )
    return series


def _as_periods(index: pd.Index, unit: Any) -> pd.PeriodIndex:
    return index if isinstance(index, pd.PeriodIndex) else index.tz_localize(None).to_period(unit)
