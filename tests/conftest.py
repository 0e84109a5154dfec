import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pytest

import tslib as ts

matplotlib.use("Agg")  # not through MPLBACKEND, which the notebooks' kernels would inherit


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


@pytest.fixture
def air():
    return np.log(ts.load("airpassengers"))


@pytest.fixture
def noise():
    return np.random.default_rng(7).standard_normal(300)
