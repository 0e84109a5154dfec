"""Winters' recursion. Without a slope and a season it is simple exponential smoothing."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class State:
    """The level, the slope, and the seasonal factors of the coming s times, in order."""

    level: float
    slope: float = 0.0
    season: tuple[float, ...] = (0.0,)


def smooth(
    values: list[float], start: State, weights: Sequence[float], multiplicative: bool
) -> tuple[list[float], list[float], list[float], list[float]]:
    """Return the one-step forecasts and, after each value, the level, slope and seasonal factor.

    The last list begins with the starting factors. Plain floats make this loop faster than NumPy.
    """
    w_level, w_slope, w_season = weights
    level, slope, season = start.level, start.slope, list(start.season)
    forecasts, levels, slopes = [], [], []
    for t, z in enumerate(values):
        expected, factor = level + slope, season[t]
        if multiplicative:
            forecasts.append(expected * factor)
            new = expected + w_level * (z / factor - expected)
            season.append(factor + w_season * (z / new - factor))
        else:
            forecasts.append(expected + factor)
            new = expected + w_level * (z - factor - expected)
            season.append(factor + w_season * (z - new - factor))
        level, slope = new, slope + w_slope * (new - level - slope)
        levels.append(level)
        slopes.append(slope)
    return forecasts, levels, slopes, season


def project(
    state: State, weights: Sequence[float], multiplicative: bool, h: int
) -> tuple[np.ndarray, np.ndarray]:
    """Return h forecasts, and their error variances over that of a one-step error.

    An error moves the forecast j steps later by ω₁(1 + jω₂) through the trend, and by ω₃(1 − ω₁)
    through the season if j is a whole number of cycles. In the multiplicative method the errors
    are relative, and the effects are linear approximations.
    """
    (w_level, w_slope, w_season), j = weights, np.arange(h)
    trend, season = state.level + state.slope * (j + 1), np.resize(state.season, h)
    by_trend = w_level * (1 + j * w_slope)
    by_season = w_season * (1 - w_level) * (j % len(state.season) == 0)
    by_trend[0], by_season[0] = 1.0, 0.0
    if not multiplicative:
        return trend + season, np.cumsum((by_trend + by_season) ** 2)
    effects = (by_trend[: k + 1] * trend[k::-1] + by_season[: k + 1] * trend[k] for k in j)
    return trend * season, season**2 * np.array([effect @ effect for effect in effects])
