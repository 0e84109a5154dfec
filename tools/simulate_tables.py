"""Simulate the null distributions that tslib tabulates: `python -m tools.simulate_tables`.

Each quantile is estimated at several sample sizes n and smoothed by a cubic in n^-power, whose
coefficients go to `tslib/core/quantiles.csv`. It takes a few minutes.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.special import ndtr

from tools.pages import ROOT

Statistics = dict[str, np.ndarray]

REPLICATIONS = 500_000
SIZES = [10, 12, 15, 20, 25, 35, 50, 75, 100, 200, 400, 1000]
_LOWER = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.4]
PROBABILITIES = [*_LOWER, 0.5, *(round(1 - p, 4) for p in reversed(_LOWER))]


def dickey_fuller(shocks: np.ndarray) -> Statistics:
    """Regress each row's steps on its lagged level; return T(φ̂ − 1) and the joint F statistics."""
    n = shocks.shape[1]
    level = shocks.cumsum(axis=1) - shocks
    basis = np.linalg.qr(np.vander(np.arange(n), 2, increasing=True))[0]
    x, y = level @ basis, shocks @ basis
    result, total, sse = {}, (shocks**2).sum(axis=1), {}
    squares, products = (level**2).sum(axis=1), (level * shocks).sum(axis=1)
    for k, trend in enumerate(["n", "c", "ct"]):
        xx = squares - (x[:, :k] ** 2).sum(axis=1)
        xy = products - (x[:, :k] * y[:, :k]).sum(axis=1)
        result[f"coefficient_{trend}"] = n * xy / xx
        sse[trend] = total - (y[:, :k] ** 2).sum(axis=1) - xy**2 / xx
    result["phi1"] = (total / sse["c"] - 1) * (n - 2) / 2
    result["phi2"] = (total / sse["ct"] - 1) * (n - 3) / 3
    result["phi3"] = ((total - y[:, 0] ** 2) / sse["ct"] - 1) * (n - 3) / 2
    return result


def lilliefors(values: np.ndarray) -> Statistics:
    """Return √n times each row's Kolmogorov–Smirnov distance from its fitted normal."""
    n = values.shape[1]
    centred = np.sort(values, axis=1) - values.mean(axis=1, keepdims=True)
    fitted = ndtr(centred / values.std(axis=1, ddof=1, keepdims=True))
    return {
        "lilliefors": n**0.5 * (np.abs(fitted - (np.arange(n) + 0.5) / n).max(axis=1) + 0.5 / n)
    }


def tabulate(simulate: Callable[[np.ndarray], Statistics], power: float) -> pd.DataFrame:
    """Return a row of coefficients for each statistic and probability."""
    quantiles = []
    for n in SIZES:
        rng = np.random.default_rng(n)
        batches = [simulate(rng.standard_normal((1000, n))) for _ in range(REPLICATIONS // 1000)]
        draws = pd.concat(map(pd.DataFrame, batches))
        quantiles.append(draws.quantile(PROBABILITIES).unstack())
    design = np.vander(np.array(SIZES) ** -power, 4, increasing=True)
    coefficients = np.linalg.lstsq(design, np.array(quantiles), rcond=None)[0]
    table = pd.DataFrame(coefficients.T, quantiles[0].index, ["b0", "b1", "b2", "b3"])
    return table.assign(power=power).rename_axis(["statistic", "probability"])


if __name__ == "__main__":
    tables = pd.concat([tabulate(dickey_fuller, 1.0), tabulate(lilliefors, 0.5)])
    tables.to_csv(ROOT / "tslib" / "core" / "quantiles.csv", float_format="%.6g")
