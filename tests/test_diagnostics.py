import numpy as np
import pytest

import tslib as ts


@pytest.mark.parametrize("test", [lambda z: ts.ljung_box(z, 10), ts.jarque_bera])
def test_size_is_near_five_percent(test):
    paths = ts.white_noise(400, paths=1500, seed=1).to_numpy().T
    assert np.mean([test(z).reject() for z in paths]) == pytest.approx(0.05, abs=0.015)


def test_result_has_table_values_and_prints_its_null(air):
    test = ts.ljung_box(air, 12, fitted_params=2)
    assert test.critical == pytest.approx({0.01: 23.209, 0.05: 18.307, 0.10: 15.987}, abs=1e-3)
    assert "no autocorrelation up to lag 12" in repr(test)
    assert "< 0.0001" in repr(test)
    with pytest.raises(ts.InputError, match="between 0 and 1"):
        test.reject(5)


def test_ljung_box_needs_degrees_of_freedom(noise):
    with pytest.raises(ts.InputError, match="no degrees of freedom"):
        ts.ljung_box(noise, 2, fitted_params=2)
