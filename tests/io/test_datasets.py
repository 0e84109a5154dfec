import pandas as pd
import pytest

import tslib as ts
from tests.cases import ROOT
from tslib.core.timeindex import spacing, when


def test_catalogue_and_folder_list_the_same_data():
    assert set(ts.catalog().index) == {path.stem for path in (ROOT / "data").glob("*.csv")}


@pytest.mark.parametrize("name", ts.catalog().index)
def test_data_matches_its_entry(name):
    data, entry = pd.DataFrame(ts.load(name)), ts.catalog().loc[name]
    assert (when(data.index[0]), when(data.index[-1])) == (entry["start"], entry["end"])
    assert (data.dtypes == "float64").all()
    period = {"monthly": 12, "quarterly": 4, "weekly": 52}.get(entry["frequency"])
    assert spacing(data.index).period == period
    assert entry.str.len().min() > 0
    assert any("가" <= letter <= "힣" for letter in ts.catalog("ko").loc[name, "description"])


def test_unknown_name_gets_a_suggestion():
    with pytest.raises(ts.InputError, match="Did you mean 'airpassengers'"):
        ts.load("AirPassenger")
