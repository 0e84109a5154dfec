"""Fit simple exponential smoothing and Winters' method."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from tslib.core.checks import choice, coefficients, number
from tslib.core.errors import InputError, warn
from tslib.core.optimize import minimize_squares
from tslib.core.series import Data, as_series, require_positive
from tslib.core.timeindex import seasonal_period
from tslib.smoothing.recursion import State, smooth
from tslib.smoothing.result import USE_ADDITIVE, SmoothingFit

_LABELS = ["level", "slope", "season"]
_GRID = [(0.1, 0.4, 0.8), (0.05, 0.4), (0.1, 0.6)]  # the search starts from the best two of these
_START_CYCLES = 3


def fit_ses(z: Data, weight: float | None = None, *, start: float | None = None) -> SmoothingFit:
    r"""Fit simple exponential smoothing, whose forecast at every horizon is the last level.

    .. math:: S_t = S_{t-1} + \omega (Z_t - S_{t-1})

    Parameters
    ----------
    z : Series or array
        The series.
    weight : float, optional
        :math:`\omega`, from 0 to 1. By default it minimises the sum of squared one-step errors.
    start : float, optional
        The level before the first value. By default the first value itself is the start, as in R.

    Returns
    -------
    SmoothingFit
    """
    data = as_series(z, min_length=3, allow_constant=True)
    state = State(data.iloc[0] if start is None else number(start, "start"))
    return _fit(data, "simple", state, [weight], skipped=int(start is None))


def fit_winters(
    z: Data,
    mode: str = "additive",
    weights: Sequence[float | None] | None = None,
    *,
    period: int | None = None,
    start: tuple[float, float, Sequence[float]] | None = None,
) -> SmoothingFit:
    r"""Fit Winters' method, which smooths a level, a slope and a season.

    .. math::

        T_t &= \omega_1 (Z_t - S_{t-s}) + (1 - \omega_1)(T_{t-1} + \beta_{t-1}) \\
        \beta_t &= \omega_2 (T_t - T_{t-1}) + (1 - \omega_2) \beta_{t-1} \\
        S_t &= \omega_3 (Z_t - T_t) + (1 - \omega_3) S_{t-s}

    The multiplicative method divides :math:`Z_t` by :math:`S_{t-s}` and :math:`T_t` instead.

    Parameters
    ----------
    z : Series or array
        The series.
    mode : {"additive", "multiplicative"}
        How the season acts on the trend.
    weights : (float, float, float), optional
        The weights of the level, slope and season, from 0 to 1. Those that are None, and by
        default all three, minimise the sum of squared one-step errors.
    period : int, optional
        :math:`s`; by default the length of the starting season, or else inferred from the dates.
    start : (float, float, sequence of float), optional
        The level and slope before the first value, and the seasonal factors for the first s
        values. By default they come from a regression of the first three cycles (or two) on a
        line and seasonal dummies.

    Returns
    -------
    SmoothingFit
    """
    multiplicative = choice(mode, "mode", ("additive", "multiplicative")) == "multiplicative"
    data = as_series(z, min_length=4, allow_constant=True)
    if multiplicative:
        require_positive(data, "z", USE_ADDITIVE)
    if start is None:
        s = seasonal_period(data.index, period)
        values = as_series(data, min_length=2 * s, allow_constant=True).to_numpy()
        state = _regression_start(values, s, multiplicative)
    else:
        state = _given_start(start, period, multiplicative)
    return _fit(data, mode, state, _three([None] * 3 if weights is None else weights, "weights"))


def _regression_start(values: np.ndarray, s: int, multiplicative: bool) -> State:
    """Fit a line and seasonal dummies to whole cycles; the slope is that of the cycles' means."""
    cycles = values[: s * min(len(values) // s, _START_CYCLES)].reshape(-1, s)
    t = np.arange(1, cycles.size + 1).reshape(-1, s)
    slope, level = np.polyfit(t.mean(axis=1), cycles.mean(axis=1) - values[0], 1)
    level += values[0]
    if multiplicative and min(level, level + slope * cycles.size) <= 0:
        level, slope = cycles[0].mean(), 0.0  # growth too steep for a positive line
    line = level + slope * t
    season = (cycles / line if multiplicative else cycles - line).mean(axis=0)
    season = season / season.mean() if multiplicative else season
    return State(float(level), float(slope), tuple(season.tolist()))


def _given_start(start: Any, period: int | None, multiplicative: bool) -> State:
    level, slope, season = _three(start, "start")
    state = State(
        number(level, "The starting level"),
        number(slope, "The starting slope"),
        coefficients(season, "the starting season"),
    )
    if len(state.season) < 2 or period not in (None, len(state.season)):
        raise InputError(
            f"start has {len(state.season)} seasonal factors; give one for each season."
        )
    if multiplicative and min(state.level, *state.season) <= 0:
        raise InputError(
            f"The starting level and seasonal factors must be positive. {USE_ADDITIVE}."
        )
    return state


def _three(value: Any, name: str) -> list[Any]:
    if not isinstance(value, tuple | list | np.ndarray | pd.Series) or len(value) != 3:
        raise InputError(f"{name} must be (level, slope, season), not {value!r}.")
    return list(value)


def _fit(
    data: pd.Series, mode: str, start: State, given: list[Any], skipped: int = 0
) -> SmoothingFit:
    """Choose the weights that are not given, each as sin² x so that 0 and 1 can be reached."""
    free = [i for i, weight in enumerate(given) if weight is None]
    weights, se = np.zeros((2, 3))
    for i, weight in enumerate(given):
        weights[i] = 0.0 if weight is None else number(weight, f"The {_LABELS[i]} weight")
        if not 0 <= weights[i] <= 1:
            raise InputError(f"The {_LABELS[i]} weight must lie from 0 to 1, not {weight!r}.")
    array, values, converged = data.to_numpy(), data.tolist(), True

    def errors(chosen: Any) -> np.ndarray:
        weights[free] = chosen
        try:
            return array - smooth(values, start, weights.tolist(), mode == "multiplicative")[0]
        except ZeroDivisionError:
            raise np.linalg.LinAlgError("the level reached zero") from None

    guesses = sorted(product(*(_GRID[i] for i in free)), key=lambda w: np.abs(errors(w)).sum())
    if free and np.abs(errors(guesses[0])).max() > 1e-12 * np.abs(array).max():
        searches = [
            minimize_squares(lambda x: errors(np.sin(x) ** 2), np.arcsin(np.sqrt(guess)))
            for guess in guesses[:2]
        ]
        best = min(searches, key=lambda found: found.value)
        chosen, converged = np.sin(best.x) ** 2, best.converged
        moved = np.array([errors(chosen + move) for move in 1e-7 * np.eye(len(free))])
        e = errors(chosen)
        inverse = np.linalg.pinv((moved - e).T / 1e-7, rcond=1e-6)
        se[free] = np.sqrt(e @ e / (len(e) - skipped - len(free)) * (inverse**2).sum(axis=1))
    if not converged:
        warn("The search for the smoothing weights did not converge. Try giving some of them.")
    labels = _LABELS[: len(given)]
    return SmoothingFit(
        mode=mode,
        data=data,
        params=pd.Series(weights[: len(given)], labels, name="weight"),
        se=pd.Series(se[: len(given)], labels, name="se"),
        converged=converged,
        _start=start,
        _skipped=skipped,
        _dynamic_params=len(free),
    )
