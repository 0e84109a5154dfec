"""The bundled data sets and their catalogue."""

import tomllib
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from tslib.core.checks import choice
from tslib.core.errors import InputError

_PERIODS = {"yearly": "Y", "quarterly": "Q", "monthly": "M"}


def load(name: str) -> pd.Series | pd.DataFrame:
    """Load a bundled data set. No network is needed.

    Parameters
    ----------
    name : str
        A name from :func:`catalog`, such as ``"airpassengers"``.

    Returns
    -------
    Series or DataFrame
        Floats, oldest first; a Series if there is one column. Years, quarters and months have
        a PeriodIndex, finer data a DatetimeIndex, and undated data is numbered from 1.
    """
    entries = _entries()
    if not isinstance(name, str) or name not in entries:
        close = get_close_matches(str(name).lower(), entries, n=1)
        hint = f" Did you mean {close[0]!r}?" if close else ""
        raise InputError(f"There is no data set {name!r}.{hint} The names: {', '.join(entries)}.")
    frame = pd.read_csv(_folder() / f"{name}.csv", index_col="time").astype(float)
    frequency = entries[name]["frequency"]
    if frequency in _PERIODS:
        frame.index = pd.PeriodIndex(frame.index.astype(str), freq=_PERIODS[frequency])
    elif frequency != "numbered":
        frame.index = pd.DatetimeIndex(frame.index, freq="infer")
    return frame["value"].rename(name) if frame.shape[1] == 1 else frame


def catalog(lang: str = "en") -> pd.DataFrame:
    """List the bundled data sets.

    Parameters
    ----------
    lang : {"en", "ko"}
        The language of the description, unit and terms.

    Returns
    -------
    DataFrame
        A row for each name that :func:`load` takes: what it measures, its unit, frequency and
        span, its publisher, the package it was copied from, and the terms stated there.
    """
    choice(lang, "lang", ("en", "ko"))
    rows = {
        name: {key: text[lang] if isinstance(text, dict) else text for key, text in entry.items()}
        for name, entry in _entries().items()
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("name")


def _folder() -> Path:
    """Return the data folder: inside the package in a wheel, beside it in a checkout."""
    here = Path(__file__).resolve().parent
    return here / "data" if (here / "data").is_dir() else here.parents[1] / "data"


@cache
def _entries() -> dict[str, dict[str, Any]]:
    return tomllib.loads((_folder() / "catalog.toml").read_text(encoding="utf-8"))
